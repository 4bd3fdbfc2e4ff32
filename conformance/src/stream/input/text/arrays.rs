//! Arrays of bytes, as C, Go, Java, Python and Rust print them.

use super::line::{Pieces, not_hex, number_of};

/// No message is shorter, so a shorter list may be anything else that a log has in brackets.
const SHORTEST_MESSAGE: usize = 6;

/// The inside of the first array that is long enough to be a message, if the text has one.
pub(super) fn find_first(text: &str) -> Option<&str> {
    arrays(text).find(|array| {
        let leading_bytes = items(array).take(SHORTEST_MESSAGE).take_while(|item| is_byte(item));
        leading_bytes.count() == SHORTEST_MESSAGE
    })
}

/// Makes a piece of each array. `first` is what [`find_first`] found.
pub(super) fn parse(text: &str, first: &str) -> Result<Pieces, String> {
    let Some(radix) = radix_of_bare_numbers(text) else {
        let line = number_of(first, text);
        return Err(format!("line {line} has numbers that could be decimal or hex; print them with 0x"));
    };
    let mut pieces = Pieces::default();
    for array in arrays(text) {
        for item in items(array) {
            let byte = parse_byte(item, radix).ok_or_else(|| not_hex(number_of(item, text), item))?;
            pieces.bytes.push(byte);
        }
        pieces.end_piece();
    }
    Ok(pieces)
}

/// The radix of the numbers that have no `0x`, or `None` if it matters and nothing shows it.
fn radix_of_bare_numbers(text: &str) -> Option<u32> {
    if bare_numbers(text).any(looks_decimal) {
        Some(10)
    } else if bare_numbers(text).any(looks_hex) {
        Some(16)
    } else if bare_numbers(text).any(|number| number.len() > 1) {
        None
    } else {
        Some(10)
    }
}

fn bare_numbers(text: &str) -> impl Iterator<Item = &str> {
    arrays(text).flat_map(items).filter(|item| strip_hex_prefix(item).is_none())
}

fn looks_decimal(number: &str) -> bool {
    number.len() == 3 || number.starts_with('-')
}

fn looks_hex(number: &str) -> bool {
    let is_padded = number.len() == 2 && number.starts_with('0');
    is_padded || number.contains(|character: char| character.is_ascii_alphabetic())
}

/// What stands inside each array of bytes.
fn arrays(text: &str) -> impl Iterator<Item = &str> {
    innermost_brackets(text).filter(|inside| is_array(inside))
}

/// What stands in each pair of brackets or braces that has none inside it.
fn innermost_brackets(text: &str) -> impl Iterator<Item = &str> {
    let mut start = None;
    outside_comments(text).filter_map(move |(offset, character)| match character {
        '[' | '{' => {
            start = Some(offset + 1);
            None
        }
        ']' | '}' => start.take().map(|start| &text[start..offset]),
        _ => None,
    })
}

/// The characters that are in no comment, with their offsets.
fn outside_comments(text: &str) -> impl Iterator<Item = (usize, char)> {
    let mut comment_end = 0;
    text.char_indices().filter(move |&(offset, _)| {
        if offset >= comment_end {
            comment_end = offset + comment_length(&text[offset..]);
        }
        offset >= comment_end
    })
}

/// The length of the comment that `text` starts with, or 0 if it starts with none.
fn comment_length(text: &str) -> usize {
    let terminator = if text.starts_with("/*") {
        "*/"
    } else if text.starts_with("//") {
        "\n"
    } else {
        return 0;
    };
    match text[2..].find(terminator) {
        Some(length) => 2 + length + terminator.len(),
        None => text.len(),
    }
}

/// The items of an array, which space, commas and comments set apart.
fn items(array: &str) -> impl Iterator<Item = &str> {
    let mut characters = outside_comments(array).filter(|(_, character)| !is_separator(*character)).peekable();
    let items = std::iter::from_fn(move || {
        let (start, first) = characters.next()?;
        let mut end = start + first.len_utf8();
        while let Some((_, adjacent)) = characters.next_if(|(offset, _)| *offset == end) {
            end += adjacent.len_utf8();
        }
        Some(strip_type(&array[start..end]))
    });
    items.filter(|item| !item.is_empty())
}

fn is_separator(character: char) -> bool {
    character.is_whitespace() || character == ','
}

/// An item without Java's cast or Rust's suffix.
fn strip_type(item: &str) -> &str {
    item.trim_start_matches("(byte)").trim_end_matches("u8").trim_end_matches('_')
}

/// A lone number is the size in a declaration or a process ID, unless it is written as a byte.
fn is_array(inside: &str) -> bool {
    let mut items = items(inside);
    let Some(first) = items.next() else { return false };
    match items.next() {
        Some(second) => is_byte(first) && is_byte(second),
        None => first.starts_with("0x") && is_byte(first),
    }
}

fn is_byte(item: &str) -> bool {
    item.len() <= 4 && (parse_byte(item, 10).is_some() || parse_byte(item, 16).is_some())
}

/// `radix` is that of a number with no prefix and no minus sign.
fn parse_byte(item: &str, radix: u32) -> Option<u8> {
    if let Some(digits) = strip_hex_prefix(item) {
        u8::from_str_radix(digits, 16).ok()
    } else if item.starts_with('-') {
        item.parse::<i8>().ok().map(|signed| signed as u8)
    } else {
        u8::from_str_radix(item, radix).ok()
    }
}

fn strip_hex_prefix(item: &str) -> Option<&str> {
    item.strip_prefix("0x").or(item.strip_prefix("0X"))
}
