//! Rows of hex after offsets, as Wireshark, tcpdump, `xxd`, `hexdump` and `od` print them.

use bmp::revisions::VERSIONS;

use super::line::{self, Line, Pieces, not_hex};
use super::row::Row;
use crate::limits::past;

/// `od` counts in octal unless it is told otherwise, and any of them can be told to count in decimal.
const RADIXES: [u32; 3] = [16, 8, 10];
/// How many lines of a packet's summary may come before the first row.
const LONGEST_SUMMARY: usize = 2000;

#[derive(Default)]
pub(super) struct Dump {
    /// There is a piece for each dump in the text.
    pub(super) pieces: Pieces,
    /// The complaint about the first line that belongs to no dump.
    pub(super) stray_line: Option<String>,
}

/// Whether the text is a dump, whose lines start with offsets and not with data.
pub(super) fn has_offsets(text: &str) -> bool {
    let mut rows = line::all(text).map(|line| Row::parse(line.text));
    let Some(first) = rows.next().flatten() else {
        let mut after_summary = rows.take(LONGEST_SUMMARY).flatten();
        return after_summary.any(|row| row.is_first() && (row.has_colon || row.is_full()));
    };
    if first.has_colon {
        return true;
    }
    // The programs that print machine words print offsets of six or seven digits.
    if first.has_machine_words() && !matches!(first.offset.len(), 6 | 7) {
        return false;
    }
    // No message starts with zeros, and no two lines of a message differ by just a row's length.
    let second = rows.next().flatten();
    first.is_first() || second.is_some_and(|second| are_one_row_apart(&first, &second))
}

fn are_one_row_apart(first: &Row<'_>, second: &Row<'_>) -> bool {
    let step = second.offset_as_hex.checked_sub(first.offset_as_hex);
    !first.words.is_empty() && matches!(step, Some(16 | 32))
}

pub(super) fn parse<'a>(lines: impl Iterator<Item = Line<'a>> + Clone, limit: usize) -> Result<Dump, String> {
    let word_order = word_order(lines.clone())?;
    // In the wrong radix, rows overlap or leave holes.
    for radix in RADIXES {
        let mut reader = Reader::new(radix, word_order, limit);
        if reader.read(lines.clone()).is_ok() && !reader.has_overlap {
            return Ok(reader.dump);
        }
    }
    let mut reader = Reader::new(16, word_order, limit);
    reader.read(lines)?;
    Ok(reader.dump)
}

/// How the bytes of each word are printed.
#[derive(Clone, Copy, PartialEq)]
enum WordOrder {
    Forwards,
    Backwards,
}

/// Only the start of a message in the first row can show the order of machine words.
fn word_order<'a>(mut lines: impl Iterator<Item = Line<'a>>) -> Result<WordOrder, String> {
    let Some((number, row)) = lines.find_map(|line| Some((line.number, Row::parse(line.text)?))) else {
        return Ok(WordOrder::Forwards);
    };
    if !row.has_machine_words() {
        return Ok(WordOrder::Forwards);
    }
    match row.words[0][..] {
        [_, _, _] => Err(format!("line {number} has octal words, as plain `od` prints them; `od -tx1` prints hex")),
        [.., 0, version] if VERSIONS.contains(&version) => Ok(WordOrder::Backwards),
        [version, 0, ..] if VERSIONS.contains(&version) => Ok(WordOrder::Forwards),
        _ => Err(format!(
            "line {number} has words of several bytes, which `od -x` and `hexdump` swap, and no message at its start \
             shows their order; `od -tx1` and `hexdump -C` print single bytes"
        )),
    }
}

/// What is being dumped. After a frame, tshark shows once more the bytes that it has put together from several.
#[derive(Clone, Copy)]
enum Section {
    Frame,
    /// The title of such reassembled bytes was the line before.
    ReassembledTitle,
    Reassembled,
}

fn is_reassembled_title(line: &str) -> bool {
    line.ends_with("):") && line.contains(" byte") && !line.starts_with("Frame ")
}

#[derive(Clone, Copy)]
struct PreviousRow {
    offset: usize,
    /// Where its bytes start among all that have been read.
    start: usize,
}

struct Reader {
    /// The radix of the offsets.
    radix: u32,
    word_order: WordOrder,
    limit: usize,
    dump: Dump,
    previous: Option<PreviousRow>,
    /// A `*` has said that the previous row is repeated up to the next offset.
    is_repeating: bool,
    has_overlap: bool,
}

impl Reader {
    fn new(radix: u32, word_order: WordOrder, limit: usize) -> Self {
        Self {
            radix,
            word_order,
            limit,
            dump: Dump::default(),
            previous: None,
            is_repeating: false,
            has_overlap: false,
        }
    }

    fn read<'a>(&mut self, lines: impl Iterator<Item = Line<'a>>) -> Result<(), String> {
        let mut section = Section::Frame;
        for line in lines {
            if line.text == "*" {
                self.is_repeating = true;
                continue;
            }
            let Some(row) = Row::parse(line.text) else {
                section = if is_reassembled_title(line.text) { Section::ReassembledTitle } else { Section::Frame };
                self.dump.stray_line.get_or_insert_with(|| not_hex(line.number, line.text));
                continue;
            };
            match section {
                Section::ReassembledTitle => section = Section::Reassembled,
                Section::Reassembled if !row.is_first() => {}
                Section::Reassembled | Section::Frame => {
                    section = Section::Frame;
                    self.take_row(&row, line)?;
                }
            }
        }
        self.dump.pieces.end_piece();
        Ok(())
    }

    fn take_row(&mut self, row: &Row<'_>, line: Line<'_>) -> Result<(), String> {
        let offset = usize::from_str_radix(row.offset, self.radix).map_err(|_| not_hex(line.number, line.text))?;
        match self.previous {
            Some(previous) if offset > previous.offset => {
                self.fit_previous_row(previous, offset, row)
                    .map_err(|cause| format!("line {} {cause}", line.number))?;
            }
            // A new dump starts again from a lower offset.
            _ => self.dump.pieces.end_piece(),
        }
        let bytes = &mut self.dump.pieces.bytes;
        self.previous = Some(PreviousRow { offset, start: bytes.len() });
        self.is_repeating = false;
        for word in &row.words {
            match self.word_order {
                WordOrder::Forwards => bytes.extend(word),
                WordOrder::Backwards => bytes.extend(word.iter().rev()),
            }
        }
        Ok(())
    }

    /// Cuts or repeats the bytes of the previous row, so that they end at `offset`, where `row` starts.
    fn fit_previous_row(&mut self, previous: PreviousRow, offset: usize, row: &Row<'_>) -> Result<(), String> {
        let bytes = &mut self.dump.pieces.bytes;
        let printed = bytes.split_off(previous.start);
        let length = offset - previous.offset;
        if length > self.limit.saturating_sub(previous.start) {
            return Err(format!("is {}", past("text-bytes", self.limit)));
        }
        if printed.is_empty() || (length > printed.len() && !self.is_repeating) {
            return Err(format!("has offset {offset:#x}, so bytes before it are missing"));
        }
        // A last machine word is filled up with zeros, and then a row with only an offset gives the true length.
        let may_be_padded = self.word_order == WordOrder::Backwards && row.words.is_empty();
        if length < printed.len() && !may_be_padded {
            self.has_overlap = true;
        }
        bytes.extend(printed.iter().cycle().take(length));
        Ok(())
    }
}
