//! Arrays of bytes, as C, Go, Java, Python and Rust print them.

use super::line::{Pieces, not_hex, number_of};

/// No message is shorter, so a shorter list may be anything else that a log has in brackets.
const CONVINCING: usize = 6;

/// A piece for each array. `None` if the text has none.
pub(super) fn parse(text: &str) -> Option<Result<Pieces, String>> {
    let arrays = || innermost_brackets(text).filter(|inside| is_array(inside));
    let first = arrays()
        .find(|inside| items(inside).take(CONVINCING).take_while(|item| is_byte(item)).count() == CONVINCING)?;
    let bare = || arrays().flat_map(items).filter(|item| !item.starts_with("0x") && !item.starts_with("0X"));
    let is_hex =
        |item: &str| item.contains(|it: char| it.is_ascii_alphabetic()) || (item.len() == 2 && item.starts_with('0'));
    let is_decimal = |item: &str| item.len() == 3 || item.starts_with('-');
    let radix = match (bare().any(is_hex), bare().any(is_decimal)) {
        (true, false) => 16,
        (false, false) if bare().any(|item| item.len() > 1) => {
            return Some(Err(format!(
                "line {} has numbers that could be decimal or hex; print them with 0x",
                number_of(first, text)
            )));
        }
        _ => 10,
    };
    let mut pieces = Pieces::default();
    for array in arrays() {
        for item in items(array) {
            match byte(item, radix) {
                Some(byte) => pieces.bytes.push(byte),
                None => return Some(Err(not_hex(number_of(item, text), item))),
            }
        }
        pieces.cut();
    }
    Some(Ok(pieces))
}

/// What stands in each pair of brackets or braces that has none inside it, but for the size in a declaration.
fn innermost_brackets(text: &str) -> impl Iterator<Item = &str> {
    let mut start = None;
    code(text).filter_map(move |(at, character)| match character {
        '[' | '{' => {
            start = Some(at + 1);
            None
        }
        ']' | '}' => start.take().map(|start| &text[start..at]),
        _ => None,
    })
}

/// The characters that are in no comment.
fn code(text: &str) -> impl Iterator<Item = (usize, char)> {
    let mut resume = 0;
    text.char_indices().filter(move |&(at, _)| {
        if at >= resume {
            let rest = &text[at..];
            let end =
                [("/*", "*/"), ("//", "\n")].into_iter().find(|(start, _)| rest.starts_with(start)).map(|(_, end)| end);
            resume = end.map_or(at, |end| rest[2..].find(end).map_or(text.len(), |length| at + 2 + length + end.len()));
        }
        at >= resume
    })
}

fn items(array: &str) -> impl Iterator<Item = &str> {
    let mut characters = code(array).peekable();
    let is_part = |character: char| !character.is_whitespace() && character != ',';
    std::iter::from_fn(move || {
        let (start, first) = characters.find(|(_, character)| is_part(*character))?;
        let mut end = start + first.len_utf8();
        while let Some((_, next)) = characters.next_if(|(at, character)| *at == end && is_part(*character)) {
            end += next.len_utf8();
        }
        Some(array[start..end].trim_start_matches("(byte)").trim_end_matches("u8").trim_end_matches('_'))
    })
    .filter(|item| !item.is_empty())
}

/// A lone number is a size or a process ID, unless it is written as a byte.
fn is_array(inside: &str) -> bool {
    let mut items = items(inside);
    match (items.next(), items.next()) {
        (Some(first), Some(second)) => is_byte(first) && is_byte(second),
        (Some(only), None) => only.starts_with("0x") && is_byte(only),
        _ => false,
    }
}

fn is_byte(item: &str) -> bool {
    byte(item, 10).or(byte(item, 16)).is_some() && item.len() <= 4
}

fn byte(item: &str, radix: u32) -> Option<u8> {
    match item.strip_prefix("0x").or(item.strip_prefix("0X")) {
        Some(digits) => u8::from_str_radix(digits, 16).ok(),
        None if item.starts_with('-') => item.parse::<i8>().ok().map(|signed| signed as u8),
        None => u8::from_str_radix(item, radix).ok(),
    }
}
