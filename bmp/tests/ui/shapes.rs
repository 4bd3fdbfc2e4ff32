use bmp::{Decode, Encode};

#[derive(Decode)]
enum Choice {
    One(u8),
}

#[derive(Encode)]
enum Bare {
    Nothing,
}

#[derive(Encode)]
union Either {
    number: u8,
}

#[derive(Decode)]
struct Generic<T>(T);

fn main() {}
