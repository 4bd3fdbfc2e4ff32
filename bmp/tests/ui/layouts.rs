use bmp::{Decode, Encode, List, Text};

#[derive(Decode)]
struct AfterText<'a> {
    name: Text<'a>,
    count: u8,
}

#[derive(Encode)]
struct AfterList<'a>(List<'a, u16>, u8);

#[derive(Decode)]
struct AfterOptional {
    first: Option<u8>,
    second: u8,
}

fn main() {}
