//! Hex digits with any of the usual separators.

use super::line::{Line, Pieces, not_hex};

/// A piece for each line.
pub(super) fn parse<'a>(lines: impl Iterator<Item = Line<'a>>) -> Result<Pieces, String> {
    let mut pieces = Pieces::default();
    let mut half = None;
    let mut last = 0;
    for Line { number, text } in lines {
        let code = ["/*", "//", "#"].iter().fold(text, |line, comment| line.split(comment).next().unwrap_or(""));
        let code = code.rsplit('{').next().unwrap_or("").replace("\\x", " ");
        if let Some(cause) = ambiguity(&code, pieces.bytes.is_empty()) {
            return Err(format!("line {number} {cause}"));
        }
        for word in code.split(|it: char| it.is_whitespace() || ":,;-}\"'\\".contains(it)) {
            let digits = word.trim_start_matches("0x").trim_start_matches("0X");
            if digits.len() == 1 && word.len() == 3 {
                half = half.or(Some(0));
            }
            for (at, digit) in digits.char_indices() {
                let digit = digit.to_digit(16).ok_or_else(|| not_hex(number, &digits[at.saturating_sub(8)..]))? as u8;
                match half.take() {
                    Some(high) => pieces.bytes.push(high << 4 | digit),
                    None => half = Some(digit),
                }
            }
        }
        pieces.cut();
        last = number;
    }
    half.map_or(Ok(pieces), |_| Err(format!("line {last} ends with half a byte")))
}

/// Why a line's digits may not be the bytes that they seem to be.
fn ambiguity(line: &str, is_first: bool) -> Option<String> {
    let mut words = line.split_whitespace();
    let first = words.next()?;
    let second = words.next()?;
    let shape: String = first.chars().take(24).map(|it| if it.is_ascii_digit() { '9' } else { it }).collect();
    let shape = shape.trim_start_matches('[');
    let is_time = shape.starts_with("9999-99-99")
        || shape.starts_with("99:99:99.")
        || (shape == "99:99:99" && !second.contains(':'));
    let starts_message = |word: &str| ["0300", "0400", "03:00", "04:00"].iter().any(|start| word.starts_with(start));
    if is_time || (is_first && !starts_message(first) && starts_message(second) && second.len() >= 12) {
        let what = if is_time { "a time" } else { "a label" };
        Some(format!(
            "starts with {what}, \"{}\", which is not data; cut that off each line",
            first.chars().take(40).collect::<String>()
        ))
    } else if is_first && ["0003", "0004"].contains(&first) && second.len() == 4 && second.ends_with("00") {
        Some("has words whose two bytes may be swapped, as `od -x` prints them; `od -tx1` prints single bytes".into())
    } else {
        None
    }
}
