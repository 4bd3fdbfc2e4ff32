//! The bytes of a case, as TCP writes and as annotated hex.

use std::collections::{BTreeMap, BTreeSet};
use std::ops::Range;

use crate::stream::hex;

const BYTES_PER_ROW: usize = 16;
/// How many rows are shown between one note and the next.
const MOST_ROWS: usize = 4;
/// How many lines are shown in all. The middle ones are left out.
const MOST_LINES: usize = 80;

/// A session's bytes, and what the notation said about them.
#[derive(Clone, Debug, Default)]
pub(crate) struct Wire {
    pub(crate) bytes: Vec<u8>,
    /// Where TCP writes end.
    pub(crate) cuts: Vec<usize>,
    /// What a capture missed, in order and with no overlap.
    pub(crate) lost: Vec<Range<usize>>,
    pub(super) notes: Vec<Note>,
}

/// The name of a part, or a comment.
#[derive(Clone, Debug)]
pub(super) struct Note {
    /// Where the bytes that it is about start.
    pub(super) offset: usize,
    pub(super) text: String,
}

impl Wire {
    /// The bytes of each TCP write in a part of it, with whether a capture missed that write.
    pub(crate) fn writes(&self, part: &Range<usize>) -> Vec<(&[u8], bool)> {
        let edges = self.write_edges(part);
        let mut losses = self.lost.iter().peekable();
        let mut writes = Vec::new();
        for (&start, &end) in edges.iter().zip(edges.iter().skip(1)) {
            // Both lists are in order, so a loss that ends before this write is of no further use.
            while losses.next_if(|lost| lost.end <= start).is_some() {}
            let is_lost = losses.peek().is_some_and(|lost| lost.contains(&start));
            writes.push((&self.bytes[start..end], is_lost));
        }
        writes
    }

    /// Each offset in a part at which a write starts or ends.
    fn write_edges(&self, part: &Range<usize>) -> BTreeSet<usize> {
        let of_losses = self.lost.iter().flat_map(|lost| [lost.start, lost.end]);
        let inner = of_losses.chain(self.cuts.iter().copied()).filter(|edge| part.contains(edge));
        inner.chain([part.start, part.end]).collect()
    }

    /// The bytes from `start` on as hex, a few to a line, with their notes.
    pub(crate) fn annotated(&self, start: usize) -> Vec<String> {
        let notes_by_offset = self.notes_from(start);
        let ends = notes_by_offset.keys().skip(1).copied().chain([self.bytes.len()]);
        let mut lines = Vec::new();
        for ((&offset, notes), end) in notes_by_offset.iter().zip(ends) {
            lines.extend(self.rows(offset..end, notes));
        }
        if lines.len() > MOST_LINES {
            let middle = MOST_LINES / 2..lines.len() - MOST_LINES / 2;
            lines.splice(middle, ["       ...".to_owned()]);
        }
        lines
    }

    /// The notes by offset. `start` is among the offsets, even if it has no note.
    fn notes_from(&self, start: usize) -> BTreeMap<usize, Vec<&str>> {
        let mut notes: BTreeMap<usize, Vec<&str>> = BTreeMap::from([(start, Vec::new())]);
        for note in &self.notes {
            if (start..self.bytes.len()).contains(&note.offset) {
                notes.entry(note.offset).or_default().push(&note.text);
            }
        }
        notes
    }

    /// The first rows of some bytes, with the notes beside the very first.
    fn rows(&self, span: Range<usize>, notes: &[&str]) -> Vec<String> {
        let mut lines = Vec::new();
        for (position, row) in self.bytes[span.clone()].chunks(BYTES_PER_ROW).enumerate() {
            let offset = span.start + position * BYTES_PER_ROW;
            if position == MOST_ROWS {
                lines.push(format!("{offset:5}  ... and {} bytes more", span.end - offset));
                break;
            }
            let note = if position == 0 { notes.join(", ") } else { String::new() };
            lines.push(format!("{offset:5}  {:47}  {note}", hex::spaced(row)).trim_end().to_owned());
        }
        lines
    }
}
