use bmp::TlvValue;

#[derive(TlvValue)]
struct Unnamed(u8);

#[derive(TlvValue)]
#[bmp(pen = 32473)]
struct NoCode(u8);

#[derive(TlvValue)]
#[bmp(code = 65536)]
struct TooLarge(u8);

#[derive(TlvValue)]
#[bmp(code = 1, code = 2)]
struct Twice(u8);

#[derive(TlvValue)]
#[bmp(vendor = 1)]
struct UnknownKey(u8);

#[derive(TlvValue)]
#[bmp(code = 1)]
struct OnField(#[bmp(code = 1)] u8);

#[derive(TlvValue)]
#[bmp(code = 1)]
enum OnEnum {}

fn main() {}
