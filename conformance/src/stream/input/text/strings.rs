//! Quoted strings with escapes, as C, Go, Python and Rust print them.

use std::str::Chars;

use super::line::{Pieces, number_of};

/// A piece for each string that has an escape, with those that are joined to it. `None` if the text has none.
pub(super) fn parse(text: &str) -> Option<Result<Pieces, String>> {
    let first_escape = ["\\x", "\\0", "\\3", "\\4"].iter().filter_map(|escape| text.find(escape)).min()?;
    let line_start = text[..first_escape].rfind('\n').map_or(0, |at| at + 1);
    let start = line_start + text[line_start..first_escape].find(['"', '\''])?;
    Some(strings(&text[start..]).map_err(|(rest, cause)| format!("line {} {cause}", number_of(rest, text))))
}

fn strings(mut rest: &str) -> Result<Pieces, (&str, &'static str)> {
    let mut pieces = Pieces::default();
    while let Some(start) = rest.find(['"', '\'', '#', '/']) {
        let between = &rest[..start];
        rest = &rest[start..];
        if rest.starts_with(['#', '/']) {
            let end = if rest.starts_with("/*") {
                "*/"
            } else if rest.starts_with("//") || rest.starts_with('#') {
                "\n"
            } else {
                "/"
            };
            rest = rest.split_once(end).map_or("", |(_, after)| after);
            continue;
        }
        if between.contains([';', ',', '=']) {
            pieces.cut();
        }
        rest = string(rest, &mut pieces.bytes).map_err(|cause| (rest, cause))?;
    }
    pieces.cut();
    Ok(pieces)
}

/// Adds the bytes of the string that `text` starts with, and returns what follows it.
fn string<'t>(text: &'t str, bytes: &mut Vec<u8>) -> Result<&'t str, &'static str> {
    let mut characters = text.chars();
    let quote = characters.next();
    loop {
        match characters.next() {
            None | Some('\n') => return Err("has a string that is not closed"),
            Some('\\') => escape(&mut characters, bytes).ok_or("has an escape that is not known")?,
            Some(char::REPLACEMENT_CHARACTER) => return Err("has U+FFFD in place of bytes that were lost in printing"),
            closing if closing == quote => return Ok(characters.as_str()),
            Some(character) => bytes.extend(character.encode_utf8(&mut [0; 4]).as_bytes()),
        }
    }
}

fn escape(characters: &mut Chars<'_>, bytes: &mut Vec<u8>) -> Option<()> {
    if characters.as_str().starts_with(|it: char| it.is_digit(8)) {
        bytes.push(number(characters, 8, 3)?.try_into().ok()?);
        return Some(());
    }
    match characters.next()? {
        'x' => bytes.push(number(characters, 16, 2)? as u8),
        // Go prints the bytes of UTF-8 as their character.
        letter @ ('u' | 'U') => {
            let character = char::from_u32(number(characters, 16, if letter == 'u' { 4 } else { 8 })?)?;
            bytes.extend(character.encode_utf8(&mut [0; 4]).as_bytes());
        }
        '\n' | '\r' => *characters = characters.as_str().trim_start().chars(),
        mark @ ('\\' | '"' | '\'' | '?') => bytes.push(mark as u8),
        letter => bytes.push(7 + "abtnvfr".find(letter)? as u8),
    }
    Some(())
}

/// A number of up to `most` digits.
fn number(characters: &mut Chars<'_>, radix: u32, most: usize) -> Option<u32> {
    let text = characters.as_str();
    let length = text.chars().take(most).take_while(|it| it.is_digit(radix)).count();
    *characters = text[length..].chars();
    u32::from_str_radix(&text[..length], radix).ok()
}
