//! Finds the JSON objects in an input, within the limits on its size.

use std::io::{BufRead, Read};

use serde_json::Value;

use super::messages;
use crate::catalog::Catalog;
use crate::error::{Context, Error, Result, fail};
use crate::limits::{Limits, past};

/// Takes the number of a session, and the bytes of one of its messages.
type Emit<'e> = &'e mut dyn FnMut(usize, &[u8]) -> Result<()>;

/// The part of the input that a text is.
#[derive(Clone, Copy)]
enum Extent {
    Whole,
    Line(u64),
}

/// Encodes every line, and gives each message to `emit` with its session.
pub(crate) fn read(input: &mut dyn BufRead, catalog: &Catalog, limits: &Limits, emit: Emit<'_>) -> Result<()> {
    if must_be_read_whole(input.fill_buf()?) {
        read_whole(input, catalog, limits, emit)
    } else {
        read_lines(input, catalog, limits, emit)
    }
}

/// Whether the start of a file shows that it is not UTF-8, or that its objects are spread over lines as by `jq .`.
fn must_be_read_whole(head: &[u8]) -> bool {
    let has_wide_characters = head.iter().take(4).any(|byte| matches!(byte, 0 | 0xfe | 0xff));
    has_wide_characters || head.starts_with(b"{\n") || head.starts_with(b"{\r\n")
}

fn read_whole(input: &mut dyn BufRead, catalog: &Catalog, limits: &Limits, emit: Emit<'_>) -> Result<()> {
    let mut bytes = Vec::new();
    let length = input.take(limits.text_bytes as u64 + 1).read_to_end(&mut bytes)?;
    if length > limits.text_bytes {
        return Err(fail!("the input is {}", past("text-bytes", limits.text_bytes)));
    }
    let text =
        bmp_registry::decode_text(&bytes).map_err(|line| fail!("line {line} is not text; `encode` reads JSON"))?;
    encode_text(&text, Extent::Whole, catalog, limits, emit)
}

fn read_lines(input: &mut dyn BufRead, catalog: &Catalog, limits: &Limits, emit: Emit<'_>) -> Result<()> {
    let mut line = Vec::new();
    for number in 1u64.. {
        line.clear();
        let length = input.take(limits.text_bytes as u64 + 1).read_until(b'\n', &mut line)?;
        if length == 0 {
            break;
        }
        if length > limits.text_bytes {
            return Err(fail!("line {number} is {}", past("text-bytes", limits.text_bytes)));
        }
        let text = std::str::from_utf8(&line).map_err(|_| fail!("line {number} is not UTF-8; `encode` reads JSON"))?;
        encode_text(text.trim_start_matches('\u{feff}'), Extent::Line(number), catalog, limits, emit)?;
    }
    Ok(())
}

fn encode_text(text: &str, extent: Extent, catalog: &Catalog, limits: &Limits, emit: Emit<'_>) -> Result<()> {
    if most_values(text) > limits.json_values {
        let place = match extent {
            Extent::Whole => "an object".into(),
            Extent::Line(line) => format!("line {line}"),
        };
        return Err(fail!("the values of {place} are {}", past("json-values", limits.json_values)));
    }
    for (parsed, position) in serde_json::Deserializer::from_str(text).into_iter::<Value>().zip(1..) {
        let value = parsed.map_err(|error| not_json(&error, extent))?;
        let place = match extent {
            Extent::Whole => format!("object {position}"),
            Extent::Line(line) => format!("line {line}"),
        };
        let (session, bytes) = messages::encode(&value, catalog, limits).context(place)?;
        emit(session, &bytes)?;
    }
    Ok(())
}

fn not_json(error: &serde_json::Error, extent: Extent) -> Error {
    match extent {
        Extent::Whole => fail!("the input is not JSON: {error}"),
        Extent::Line(line) if error.is_eof() => {
            fail!("line {line} is not JSON: it ends inside a value. Give each object one line, as `jq -c` does")
        }
        // The parser saw this line alone, so it takes it for line 1.
        Extent::Line(line) => fail!("line {line} is not JSON: {}", error.to_string().replace("line 1 ", "")),
    }
}

/// The most values that one of the text's documents has inside it. Each takes far more memory than its text.
fn most_values(text: &str) -> usize {
    let mut bytes = text.bytes();
    let mut depth = 0usize;
    let mut values = 0;
    let mut most = 0;
    while let Some(byte) = bytes.next() {
        match byte {
            b'"' => skip_rest_of_string(&mut bytes),
            b'[' | b'{' => {
                values = if depth == 0 { 1 } else { values + 1 };
                depth += 1;
            }
            b']' | b'}' => depth = depth.saturating_sub(1),
            b',' => values += 1,
            _ => {}
        }
        most = most.max(values);
    }
    most
}

fn skip_rest_of_string(bytes: &mut std::str::Bytes<'_>) {
    while bytes.find(|byte| matches!(byte, b'"' | b'\\')) == Some(b'\\') {
        // The character after a backslash cannot end the string.
        bytes.next();
    }
}
