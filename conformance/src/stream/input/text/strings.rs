//! Quoted strings with escapes, as C, Go, Python and Rust print them.

use std::str::Chars;

use super::line::{Pieces, number_of};

/// Where the first string with an escaped byte starts, if the text has one.
pub(super) fn find_first(text: &str) -> Option<usize> {
    let first_escape = ["\\x", "\\0", "\\3", "\\4"].iter().filter_map(|escape| text.find(escape)).min()?;
    let line_start = text[..first_escape].rfind('\n').map_or(0, |newline| newline + 1);
    let quote = text[line_start..first_escape].find(['"', '\''])?;
    Some(line_start + quote)
}

/// Makes a piece of each string from `start` on, together with those that are joined to it.
pub(super) fn parse(text: &str, start: usize) -> Result<Pieces, String> {
    let mut pieces = Pieces::default();
    let mut rest = &text[start..];
    while let Some(offset) = rest.find(['"', '\'', '#', '/']) {
        let between = &rest[..offset];
        rest = &rest[offset..];
        if rest.starts_with(['#', '/']) {
            rest = skip_comment(rest);
            continue;
        }
        if between.contains([';', ',', '=']) {
            pieces.end_piece();
        }
        rest =
            read_string(rest, &mut pieces.bytes).map_err(|cause| format!("line {} {cause}", number_of(rest, text)))?;
    }
    pieces.end_piece();
    Ok(pieces)
}

/// What follows the comment that `text` starts with, or the slash if that starts no comment.
fn skip_comment(text: &str) -> &str {
    let terminator = if text.starts_with("/*") {
        "*/"
    } else if text.starts_with("//") || text.starts_with('#') {
        "\n"
    } else {
        "/"
    };
    text.split_once(terminator).map_or("", |(_, after)| after)
}

/// Adds the bytes of the string that `text` starts with, and returns what follows it.
fn read_string<'t>(text: &'t str, bytes: &mut Vec<u8>) -> Result<&'t str, &'static str> {
    let mut characters = text.chars();
    let quote = characters.next();
    loop {
        match characters.next() {
            None | Some('\n') => return Err("has a string that is not closed"),
            Some('\\') => read_escape(&mut characters, bytes).ok_or("has an escape that is not known")?,
            Some(char::REPLACEMENT_CHARACTER) => return Err("has U+FFFD in place of bytes that were lost in printing"),
            closing if closing == quote => return Ok(characters.as_str()),
            Some(character) => push_utf8(character, bytes),
        }
    }
}

/// Adds the bytes of the escape whose backslash has just been read. Returns `None` if it is not known.
fn read_escape(characters: &mut Chars<'_>, bytes: &mut Vec<u8>) -> Option<()> {
    if characters.as_str().starts_with(|first: char| first.is_digit(8)) {
        let octal = read_number(characters, 8, 3)?;
        bytes.push(octal.try_into().ok()?);
        return Some(());
    }
    match characters.next()? {
        'x' => bytes.push(read_number(characters, 16, 2)? as u8),
        // Go prints the bytes of UTF-8 as their character.
        'u' => push_utf8(char::from_u32(read_number(characters, 16, 4)?)?, bytes),
        'U' => push_utf8(char::from_u32(read_number(characters, 16, 8)?)?, bytes),
        // The string goes on after the next line's indentation.
        '\n' | '\r' => *characters = characters.as_str().trim_start().chars(),
        mark @ ('\\' | '"' | '\'' | '?') => bytes.push(mark as u8),
        'a' => bytes.push(0x07),
        'b' => bytes.push(0x08),
        't' => bytes.push(b'\t'),
        'n' => bytes.push(b'\n'),
        'v' => bytes.push(0x0b),
        'f' => bytes.push(0x0c),
        'r' => bytes.push(b'\r'),
        _ => return None,
    }
    Some(())
}

fn read_number(characters: &mut Chars<'_>, radix: u32, most_digits: usize) -> Option<u32> {
    let text = characters.as_str();
    let length = text.chars().take(most_digits).take_while(|character| character.is_digit(radix)).count();
    *characters = text[length..].chars();
    u32::from_str_radix(&text[..length], radix).ok()
}

fn push_utf8(character: char, bytes: &mut Vec<u8>) {
    bytes.extend(character.encode_utf8(&mut [0; 4]).as_bytes());
}
