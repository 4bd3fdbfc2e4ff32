//! Rows of hex after offsets, as Wireshark, tcpdump, `xxd`, `hexdump` and `od` print them.

use bmp::revisions::VERSIONS;

use super::line::{self, Line, Pieces, not_hex};
use crate::limits::past;
use crate::stream::hex;

/// `od` counts in octal unless it is told otherwise, and any of them can be told to count in decimal.
const RADIXES: [u32; 3] = [16, 8, 10];

struct Row<'a> {
    offset: &'a str,
    /// Then groups of digits are in the order of the bytes. Otherwise they are words in the order of some machine.
    has_colon: bool,
    words: Vec<Vec<u8>>,
}

impl<'a> Row<'a> {
    fn of(line: &'a str) -> Option<Self> {
        let (first, rest) = line.split_once(char::is_whitespace).unwrap_or((line, ""));
        let offset = first.trim_start_matches("0x").trim_end_matches(':');
        usize::from_str_radix(offset, 16).ok().filter(|_| (4..=16).contains(&offset.len()))?;
        let has_colon = first.ends_with(':');
        // The text column is set off by more space than there is between bytes, or by a bar or a bracket.
        let mut cells =
            rest.trim_start().split(['|', '>']).next()?.split(if has_colon { "  " } else { "   " }).next()?;
        let mut words = Vec::new();
        while !(cells.trim().is_empty() || words.len() == 16 && cells.starts_with(' ')) {
            let (word, rest) = cells.trim_start().split_once(char::is_whitespace).unwrap_or((cells.trim_start(), ""));
            match hex::parse(word) {
                Some(word) => words.push(word),
                None if words.len() == 16 => break,
                None => return None,
            }
            cells = rest;
        }
        Some(Self { offset, has_colon, words })
    }

    fn has_machine_words(&self) -> bool {
        !self.has_colon && self.words.first().is_some_and(|word| word.len() > 1)
    }

    /// Whether this is the first row of a dump.
    fn is_first(&self) -> bool {
        self.offset.bytes().all(|digit| digit == b'0') && !self.words.is_empty()
    }
}

pub(super) fn has_offsets(text: &str) -> bool {
    let mut rows = line::all(text).map(|line| Row::of(line.text));
    let Some(first) = rows.next().flatten() else {
        // A summary of the packet may come first.
        return rows.take(2000).flatten().any(|row| row.is_first() && (row.has_colon || row.words.len() == 16));
    };
    let position = |row: &Row<'_>| usize::from_str_radix(row.offset, 16).ok();
    let step = rows.next().flatten().and_then(|second| position(&second)?.checked_sub(position(&first)?));
    // No message starts with zeros, and no two lines of one differ by a row's length.
    let counts = first.is_first() || (!first.words.is_empty() && matches!(step, Some(0x10 | 0x20)));
    first.has_colon || (counts && (!first.has_machine_words() || matches!(first.offset.len(), 6 | 7)))
}

/// A piece for each dump, and the complaint about the first line that belongs to none.
pub(super) fn parse<'a>(
    lines: impl Iterator<Item = Line<'a>> + Clone,
    limit: usize,
) -> Result<(Pieces, Option<String>), String> {
    let is_swapped = is_swapped(lines.clone())?;
    let read = |radix| Reader { radix, is_swapped, limit, ..Reader::default() }.read(lines.clone());
    // In the wrong radix, rows overlap or leave holes.
    let exact = RADIXES.into_iter().filter_map(|radix| read(radix).ok()).find(|reader| !reader.has_overlap);
    exact.map_or_else(|| read(RADIXES[0]), Ok).map(|reader| (reader.pieces, reader.stray_line))
}

/// Whether each word has its bytes backwards, which only the start of a message can show.
fn is_swapped<'a>(mut lines: impl Iterator<Item = Line<'a>>) -> Result<bool, String> {
    let Some((line, row)) =
        lines.find_map(|line| Some((line, Row::of(line.text)?))).filter(|(_, row)| row.has_machine_words())
    else {
        return Ok(false);
    };
    match row.words[0][..] {
        [_, _, _] => {
            Err(format!("line {} has octal words, as plain `od` prints them; `od -tx1` prints hex", line.number))
        }
        [.., 0, version] if VERSIONS.contains(&version) => Ok(true),
        [version, 0, ..] if VERSIONS.contains(&version) => Ok(false),
        _ => Err(format!(
            "line {} has words of several bytes, which `od -x` and `hexdump` swap, and no message at its start shows their order; \
             `od -tx1` and `hexdump -C` print single bytes",
            line.number
        )),
    }
}

/// After a frame, tshark shows once more the bytes that it has put together from several.
#[derive(Clone, Copy)]
enum Source {
    Frame,
    NextIsDerived,
    Derived,
}

#[derive(Default)]
struct Reader {
    radix: u32,
    is_swapped: bool,
    limit: usize,
    pieces: Pieces,
    stray_line: Option<String>,
    /// The offset of the row before, and where its bytes are.
    previous: Option<(usize, usize)>,
    repeats: bool,
    has_overlap: bool,
}

impl Reader {
    fn read<'a>(mut self, lines: impl Iterator<Item = Line<'a>>) -> Result<Self, String> {
        let mut source = Source::Frame;
        for line in lines {
            match (Row::of(line.text), source) {
                (Some(_), Source::NextIsDerived) => source = Source::Derived,
                (Some(row), Source::Derived) if !row.is_first() => {}
                (Some(row), _) => {
                    source = Source::Frame;
                    self.row(&row, line)?;
                }
                (None, _) if line.text == "*" => self.repeats = true,
                (None, _) => {
                    let is_derived =
                        line.text.ends_with("):") && line.text.contains(" byte") && !line.text.starts_with("Frame ");
                    source = if is_derived { Source::NextIsDerived } else { Source::Frame };
                    self.stray_line.get_or_insert_with(|| not_hex(line.number, line.text));
                }
            }
        }
        self.pieces.cut();
        Ok(self)
    }

    fn row(&mut self, row: &Row<'_>, line: Line<'_>) -> Result<(), String> {
        let number = line.number;
        let offset = usize::from_str_radix(row.offset, self.radix).map_err(|_| not_hex(number, line.text))?;
        let bytes = &mut self.pieces.bytes;
        match self.previous.filter(|&(before, _)| offset > before) {
            Some((before, start)) => {
                let earlier = bytes.split_off(start);
                let length = offset - before;
                if length > self.limit.saturating_sub(start) {
                    return Err(format!("line {number} is {}", past("text-bytes", self.limit)));
                } else if earlier.is_empty() || (length > earlier.len() && !self.repeats) {
                    return Err(format!("line {number} has offset {offset:#x}, so bytes before it are missing"));
                }
                // A last word is filled up with zeros.
                self.has_overlap |= length < earlier.len() && !(self.is_swapped && row.words.is_empty());
                bytes.extend(earlier.iter().cycle().take(length));
            }
            // A new dump starts again from a lower offset.
            None => self.pieces.cut(),
        }
        self.previous = Some((offset, self.pieces.bytes.len()));
        self.repeats = false;
        for word in &row.words {
            if self.is_swapped { self.pieces.bytes.extend(word.iter().rev()) } else { self.pieces.bytes.extend(word) }
        }
        Ok(())
    }
}
