//! Hex as it is pasted: plain, or as Wireshark, `xxd`, `hexdump` or `od` print it.

use crate::limits::past;
use crate::stream::hex;

/// The bytes that `text` spells, or the line where it stops spelling any.
pub(super) fn parse(text: &str, limit: usize) -> Result<Vec<u8>, String> {
    let numbered = text.lines().zip(1usize..).map(|(line, number)| (number, line.trim()));
    let lines = numbered.filter(|(_, line)| !line.is_empty() && !line.starts_with('#') && !line.starts_with("```"));
    let first_two: Vec<&str> = lines.clone().take(2).map(|(_, line)| line).collect();
    if has_offsets(&first_two) { with_offsets(lines, limit) } else { plain(lines) }
}

/// A line's offset, whether a colon ends that, and the rest of the line.
fn split_offset(line: &str) -> Option<(usize, bool, &str)> {
    let (word, rest) = line.split_once(char::is_whitespace).unwrap_or((line, ""));
    let digits = word.trim_start_matches("0x").trim_end_matches(':');
    let offset = usize::from_str_radix(digits, 16).ok().filter(|_| (4..=16).contains(&digits.len()))?;
    Some((offset, word.ends_with(':'), rest.trim_start()))
}

fn has_offsets(lines: &[&str]) -> bool {
    let width = |text: &str| text.split_whitespace().next().map_or(0, str::len);
    let Some((first, colon, rest)) = lines.first().and_then(|line| split_offset(line)) else { return false };
    let step = lines.get(1).and_then(|line| split_offset(line)?.0.checked_sub(first));
    // No message starts with zeros, and no two lines of one differ by a row's length.
    colon || (!rest.is_empty() && (first == 0 || step == Some(16)) && (width(rest) == 2 || width(lines[0]) == 7))
}

fn with_offsets<'a>(lines: impl Iterator<Item = (usize, &'a str)>, limit: usize) -> Result<Vec<u8>, String> {
    let mut bytes = Vec::new();
    // The offset of the row before, and where its bytes are.
    let mut previous: Option<(usize, usize)> = None;
    let mut repeats = false;
    for (number, line) in lines {
        if line == "*" {
            repeats = true;
            continue;
        }
        let (offset, colon, rest) = split_offset(line).ok_or_else(|| not_hex(number, line))?;
        // A new dump starts again from a lower offset.
        if let Some((before, start)) = previous.filter(|&(before, _)| offset > before) {
            let (row, length) = (bytes.split_off(start), offset - before);
            if length > limit.saturating_sub(start) {
                return Err(format!("line {number} is {}", past("text-bytes", limit)));
            } else if row.is_empty() || (length > row.len() && !repeats) {
                return Err(format!("line {number} has offset {offset:#x}, so bytes before it are missing"));
            }
            bytes.extend(row.iter().cycle().take(length));
        }
        (previous, repeats) = (Some((offset, bytes.len())), false);
        read_row(rest, colon, &mut bytes).ok_or_else(|| not_hex(number, line))?;
    }
    Ok(bytes)
}

fn read_row(row: &str, from_xxd: bool, bytes: &mut Vec<u8>) -> Option<()> {
    // The text column is set off by more space than there is between bytes, or by a bar.
    let row = row.split('|').next()?;
    let words = row.split(if from_xxd { "  " } else { "   " }).next()?.split_whitespace();
    for (position, word) in words.enumerate() {
        if !from_xxd && position == 16 {
            break;
        }
        let mut word = hex::parse(word)?;
        // Without `-C`, hexdump prints little-endian words.
        if !from_xxd && word.len() == 2 {
            word.reverse();
        }
        bytes.extend(word);
    }
    Some(())
}

/// Digits with any of the usual separators, a C array or an escaped string.
fn plain<'a>(lines: impl Iterator<Item = (usize, &'a str)>) -> Result<Vec<u8>, String> {
    let (mut digits, mut last) = (String::new(), 0);
    for (number, line) in lines {
        let code = ["/*", "//", "#"].iter().fold(line, |line, comment| line.split(comment).next().unwrap_or(""));
        let code = code.rsplit('{').next().unwrap_or("").replace("\\x", " ");
        for word in code.split(|it: char| it.is_whitespace() || ":,;-}\"'\\".contains(it)) {
            let word = word.trim_start_matches("0x").trim_start_matches("0X");
            if !word.bytes().all(|byte| byte.is_ascii_hexdigit()) {
                return Err(not_hex(number, word));
            }
            digits += word;
        }
        last = number;
    }
    hex::parse(&digits).ok_or_else(|| format!("line {last} ends with half a byte"))
}

fn not_hex(line: usize, text: &str) -> String {
    format!("line {line} has \"{}\"", text.chars().take(40).collect::<String>())
}
