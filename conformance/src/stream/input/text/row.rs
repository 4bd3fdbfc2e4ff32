//! One row of a hex dump: an offset, some words of hex, and perhaps a column of text.

use crate::stream::hex;

/// How many words a row of single bytes usually has.
const FULL_ROW: usize = 16;

pub(super) struct Row<'a> {
    /// The digits of the offset, whose radix only the whole dump can show.
    pub(super) offset: &'a str,
    /// What the offset is if it is in hex.
    pub(super) offset_as_hex: usize,
    /// After an offset with a colon, groups of digits are in the order of the bytes. Otherwise they are words in the
    /// order of some machine.
    pub(super) has_colon: bool,
    pub(super) words: Vec<Vec<u8>>,
}

impl<'a> Row<'a> {
    pub(super) fn parse(line: &'a str) -> Option<Self> {
        let (first, rest) = split_first_word(line);
        let offset = first.trim_start_matches("0x").trim_end_matches(':');
        if !(4..=16).contains(&offset.len()) {
            return None;
        }
        let offset_as_hex = usize::from_str_radix(offset, 16).ok()?;
        let has_colon = first.ends_with(':');
        // The text column is set off by more space than there is between bytes, or by a bar or a bracket.
        let column_gap = if has_colon { "  " } else { "   " };
        let before_bar = rest.trim_start().split(['|', '>']).next()?;
        let hex_column = before_bar.split(column_gap).next()?;
        Some(Self { offset, offset_as_hex, has_colon, words: parse_words(hex_column)? })
    }

    pub(super) fn has_machine_words(&self) -> bool {
        !self.has_colon && self.words.first().is_some_and(|word| word.len() > 1)
    }

    pub(super) fn is_full(&self) -> bool {
        self.words.len() == FULL_ROW
    }

    /// Whether this is the first row of a dump.
    pub(super) fn is_first(&self) -> bool {
        self.offset.bytes().all(|digit| digit == b'0') && !self.words.is_empty()
    }
}

/// After a full row, a second space or a word that is not hex starts the text column.
fn parse_words(mut text: &str) -> Option<Vec<Vec<u8>>> {
    let mut words = Vec::new();
    while !text.trim().is_empty() {
        let is_full = words.len() == FULL_ROW;
        if is_full && text.starts_with(' ') {
            break;
        }
        let (word, rest) = split_first_word(text.trim_start());
        match hex::parse(word) {
            Some(bytes) => words.push(bytes),
            None if is_full => break,
            None => return None,
        }
        text = rest;
    }
    Some(words)
}

fn split_first_word(text: &str) -> (&str, &str) {
    text.split_once(char::is_whitespace).unwrap_or((text, ""))
}
