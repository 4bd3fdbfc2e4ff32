//! Hex digits with any of the usual separators.

use super::line::{Line, Pieces, excerpt, not_hex};

/// Makes a piece of each line.
pub(super) fn parse<'a>(lines: impl Iterator<Item = Line<'a>>) -> Result<Pieces, String> {
    let mut reader = Reader::default();
    let mut last_line = 0;
    for line in lines {
        reader.take_line(line)?;
        last_line = line.number;
    }
    if reader.high_nibble.is_some() {
        return Err(format!("line {last_line} ends with half a byte"));
    }
    Ok(reader.pieces)
}

#[derive(Default)]
struct Reader {
    pieces: Pieces,
    /// The first digit of a byte whose second has yet to come.
    high_nibble: Option<u8>,
}

impl Reader {
    fn take_line(&mut self, line: Line<'_>) -> Result<(), String> {
        let data = data_of(line.text).replace("\\x", " ");
        if let Some(cause) = self.ambiguity(&data) {
            return Err(format!("line {} {cause}", line.number));
        }
        for word in data.split(is_separator) {
            self.take_word(word, line.number)?;
        }
        self.pieces.end_piece();
        Ok(())
    }

    fn take_word(&mut self, word: &str, line_number: usize) -> Result<(), String> {
        let digits = word.trim_start_matches("0x").trim_start_matches("0X");
        // A word such as `0x5` is a whole byte.
        let lacks_leading_zero = digits.len() == 1 && word.len() == 3;
        if lacks_leading_zero && self.high_nibble.is_none() {
            self.high_nibble = Some(0);
        }
        for (offset, digit) in digits.char_indices() {
            let Some(nibble) = digit.to_digit(16) else {
                return Err(not_hex(line_number, &digits[offset.saturating_sub(8)..]));
            };
            match self.high_nibble.take() {
                Some(high) => self.pieces.bytes.push(high << 4 | nibble as u8),
                None => self.high_nibble = Some(nibble as u8),
            }
        }
        Ok(())
    }

    /// Why a line's digits may not be the bytes that they seem to be.
    fn ambiguity(&self, line: &str) -> Option<String> {
        let mut words = line.split_whitespace();
        let first = words.next()?;
        let second = words.next()?;
        let is_first_line = self.pieces.bytes.is_empty();
        if is_time(first, second) {
            Some(not_data("a time", first))
        } else if is_first_line && is_label(first, second) {
            Some(not_data("a label", first))
        } else if is_first_line && is_swapped_header(first, second) {
            Some(
                "has words whose two bytes may be swapped, as `od -x` prints them; `od -tx1` prints single bytes"
                    .into(),
            )
        } else {
            None
        }
    }
}

/// A line without its comment, and without any declaration before a brace.
fn data_of(mut line: &str) -> &str {
    for comment_start in ["/*", "//", "#"] {
        if let Some((before, _)) = line.split_once(comment_start) {
            line = before;
        }
    }
    line.rsplit_once('{').map_or(line, |(_, after)| after)
}

fn is_separator(character: char) -> bool {
    character.is_whitespace() || ":,;-}\"'\\".contains(character)
}

/// Whether the first word of a line is a date or a time. The second tells `12:34:56` from three bytes.
fn is_time(first: &str, second: &str) -> bool {
    let shape: String =
        first.chars().take(24).map(|character| if character.is_ascii_digit() { '9' } else { character }).collect();
    let shape = shape.trim_start_matches('[');
    shape.starts_with("9999-99-99") || shape.starts_with("99:99:99.") || (shape == "99:99:99" && !second.contains(':'))
}

/// Whether a message starts at the second word of a line, and not at the first.
fn is_label(first: &str, second: &str) -> bool {
    !starts_message(first) && starts_message(second) && second.len() >= 12
}

fn starts_message(word: &str) -> bool {
    ["0300", "0400", "03:00", "04:00"].iter().any(|start| word.starts_with(start))
}

/// Whether two words are the start of a common header, with the bytes of each swapped.
fn is_swapped_header(first: &str, second: &str) -> bool {
    ["0003", "0004"].contains(&first) && second.len() == 4 && second.ends_with("00")
}

fn not_data(what: &str, word: &str) -> String {
    format!("starts with {what}, \"{}\", which is not data; cut that off each line", excerpt(word))
}
