//! Finds the form of an input from its content, and reads it in that form.

use std::io::{self, Cursor, Read};

use bmp::revisions::VERSIONS;
use bmp_registry::{decode_text, printable};

use super::{Contents, Origin, Start, Streams, capture, dump};
use crate::english::count;
use crate::error::{Result, fail};
use crate::limits::{Limits, past};

/// Enough to tell text from bytes.
const SAMPLE: u64 = 4096;

/// Reads all of `input`, whose form is found from its content.
pub(crate) fn read(input: &mut dyn Read, limits: &Limits, streams: &mut dyn Streams) -> Result<Contents> {
    let head = peek(input, 2)?;
    let mut input = Cursor::new(&head).chain(input);
    match head[..] {
        [0x1f, 0x8b] => read_plain(&mut flate2::read::MultiGzDecoder::new(input), limits, streams),
        _ => read_plain(&mut input, limits, streams),
    }
}

fn peek(input: &mut dyn Read, length: u64) -> io::Result<Vec<u8>> {
    let mut head = Vec::new();
    input.take(length).read_to_end(&mut head).map(|_| head)
}

fn read_plain(input: &mut dyn Read, limits: &Limits, streams: &mut dyn Streams) -> Result<Contents> {
    let mut head = peek(input, 4)?;
    if let Some(format) = capture::Format::of(&head) {
        return capture::read(format, &mut Cursor::new(head).chain(input), limits, streams);
    }
    // A live pipe of BMP must not have to wait for a whole sample.
    if !head.first().is_some_and(|first| VERSIONS.contains(first)) {
        head.extend(peek(input, SAMPLE)?);
        if is_text(&head) {
            head.extend(peek(input, limits.text_bytes as u64)?);
            return read_text(&head, limits, streams);
        }
    }
    read_raw(&mut Cursor::new(head).chain(input), streams)
}

fn is_text(sample: &[u8]) -> bool {
    // The sample may end inside a character, and a dump's text column may be in some legacy code page.
    let whole = &sample[..sample.len() & !3];
    let text = decode_text(whole).unwrap_or_else(|_| String::from_utf8_lossy(whole).into_owned());
    let plain = text.chars().filter(|character| character.is_ascii_graphic() || character.is_whitespace()).count();
    !sample.is_empty()
        && plain * 4 >= text.chars().count() * 3
        && !text.chars().any(|it| it.is_ascii_control() && !it.is_whitespace())
}

fn read_text(bytes: &[u8], limits: &Limits, streams: &mut dyn Streams) -> Result<Contents> {
    if bytes.len() > limits.text_bytes {
        return Err(fail!("the input is text, and is {}", past("text-bytes", limits.text_bytes)));
    }
    let text = decode_text(bytes).unwrap_or_else(|_| String::from_utf8_lossy(bytes).into_owned());
    if text.trim_start().starts_with("{\"") {
        return Err(fail!("the input holds JSON, not BMP; `bmpspec encode` turns decoded JSON back into BMP"));
    }
    let dumped = dump::parse(&text, limits.text_bytes)
        .map_err(|error| fail!("the input is text, but not hex: {}", printable(&error)))?;
    let Contents { description, damage } = read_raw(&mut dumped.as_slice(), streams)?;
    Ok(Contents { description: format!("hex for {description}"), damage })
}

fn read_raw(input: &mut dyn Read, streams: &mut dyn Streams) -> Result<Contents> {
    let stream = streams.open(Origin { router: None, start: Start::File });
    let (mut buffer, mut first, mut total, mut damage) = (vec![0; 1 << 16], Vec::new(), 0, None);
    loop {
        let bytes = match input.read(&mut buffer) {
            Ok(0) => break,
            Ok(length) => &buffer[..length],
            Err(error) if error.kind() == io::ErrorKind::Interrupted => continue,
            Err(error) if error.kind() == io::ErrorKind::UnexpectedEof => {
                damage = Some("the compressed file is cut short".to_owned());
                break;
            }
            Err(error) => return Err(fail!("cannot read past byte {total} of the input: {error}")),
        };
        first.extend(bytes.iter().take(8usize.saturating_sub(total)));
        total += bytes.len();
        streams.data(stream, bytes)?;
        streams.pause()?;
    }
    streams.close(stream)?;
    Ok(Contents { description: describe(&first, total), damage })
}

fn describe(first: &[u8], total: usize) -> String {
    let kind = match first {
        [] => return "nothing".into(),
        [0xff, 0xff, 0xff, 0xff, ..] => ", as plain BGP does",
        [b'P', b'K', 3, 4, ..] => ", as a zip archive does",
        [b'B', b'Z', b'h', ..] | [0xfd, b'7', b'z', ..] | [0x28, 0xb5, 0x2f, 0xfd, ..] => {
            ", as a file does that is compressed, but not by gzip"
        }
        [_, _, _, _, 0, 12 | 13 | 16 | 17, 0, _] => ", as an MRT dump does",
        _ => "",
    };
    format!("{} that start with {}{kind}", count(total, "byte"), crate::stream::hex::spaced(first))
}
