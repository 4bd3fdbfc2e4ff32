//! A stream reads the same, however it is cut into chunks.

use std::io::{self, Read};

use bmp::Framer;
use serde_json::Value;

use super::common::TOOLS;

pub fn chunks_make_no_difference(bytes: &[u8], sizes: &[u8]) {
    assert_eq!(split_into_frames(bytes, repeated(sizes)), split_into_frames(bytes, std::iter::repeat(usize::MAX)));
    assert_eq!(check(in_chunks(bytes, sizes)), check(bytes));
    assert_eq!(TOOLS.decode(in_chunks(bytes, sizes), "auto").ok(), TOOLS.decode(bytes, "auto").ok());
}

/// Sizes without end, of which none is zero.
fn repeated(sizes: &[u8]) -> impl Iterator<Item = usize> {
    sizes.iter().map(|&size| usize::from(size) + 1).chain([1]).cycle()
}

/// What a framer made of a stream.
#[derive(Debug, PartialEq)]
struct Framed {
    frames: Vec<Vec<u8>>,
    /// The bytes that were left over, or the error that stopped it.
    end: Result<Vec<u8>, bmp::Error>,
}

fn split_into_frames(mut rest: &[u8], mut sizes: impl Iterator<Item = usize>) -> Framed {
    let mut framer = Framer::new();
    let mut frames = Vec::new();
    while !rest.is_empty() {
        let size = sizes.next().unwrap().min(rest.len());
        let mut chunk = &rest[..size];
        rest = &rest[size..];
        loop {
            match framer.next_frame(&mut chunk) {
                Ok(Some(frame)) => frames.push(frame.bytes().to_vec()),
                Ok(None) => break,
                Err(error) => return Framed { frames, end: Err(error) },
            }
        }
    }
    Framed { frames, end: Ok(framer.pending().to_vec()) }
}

fn check(input: impl Read) -> Result<Value, String> {
    TOOLS.check(input, "auto").map_err(|error| error.to_string())
}

fn in_chunks(bytes: &[u8], sizes: &[u8]) -> impl Read {
    Chunked { rest: bytes, sizes: repeated(sizes) }
}

/// A reader that gives no more than the next of `sizes` at a time.
struct Chunked<'a, I> {
    rest: &'a [u8],
    sizes: I,
}

impl<I: Iterator<Item = usize>> Read for Chunked<'_, I> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let size = self.sizes.next().unwrap_or(1).min(buffer.len());
        self.rest.read(&mut buffer[..size])
    }
}
