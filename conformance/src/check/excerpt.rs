//! The bytes that a finding shows.

use std::ops::Range;

use serde::Serialize;

use crate::stream::hex;

/// The guilty bytes, which are those that break a rule, and some around them.
#[derive(Clone, Debug, Serialize)]
pub(crate) struct Excerpt {
    /// Where `bytes` start in their message.
    pub(crate) from: usize,
    #[serde(serialize_with = "as_hex")]
    pub(crate) bytes: Vec<u8>,
    /// Where the guilty bytes are in their message.
    pub(crate) guilty: Range<usize>,
}

fn as_hex<S: serde::Serializer>(bytes: &[u8], serializer: S) -> Result<S::Ok, S::Error> {
    bmp::Hex(bytes).serialize(serializer)
}

impl Excerpt {
    const ROW_LEN: usize = 16;
    const MOST_ROWS: usize = 5;

    /// Whole rows, from the one before the guilty bytes. `None` if the message is empty.
    pub(super) fn new(message: &[u8], guilty: Range<usize>) -> Option<Self> {
        let last_byte = message.len().checked_sub(1)?;
        let guilty = guilty.start.min(last_byte)..guilty.end.min(message.len());
        let first_row = (guilty.start / Self::ROW_LEN).saturating_sub(1);
        let from = first_row * Self::ROW_LEN;
        let end_of_guilty_rows = guilty.end.max(guilty.start + 1).next_multiple_of(Self::ROW_LEN);
        let to = end_of_guilty_rows.min(from + Self::MOST_ROWS * Self::ROW_LEN).min(message.len());
        Some(Self { from, bytes: message[from..to].to_vec(), guilty })
    }

    /// The rows as text, each with a line of carets under it if it has guilty bytes.
    pub(crate) fn lines(&self) -> Vec<String> {
        let mut lines = Vec::new();
        for (offset, row) in self.plain_rows() {
            lines.push(format!("{offset:5} | {}", hex::spaced(row)));
            let carets = self.carets(offset..offset + row.len());
            if !carets.is_empty() {
                lines.push(format!("      | {carets}"));
            }
        }
        lines
    }

    /// For the HTML report: each row's offset, and its bytes with whether each is guilty.
    pub(crate) fn rows(&self) -> Vec<(usize, Vec<(u8, bool)>)> {
        let mut rows = Vec::new();
        for (offset, row) in self.plain_rows() {
            let marked = row.iter().zip(offset..).map(|(&byte, at)| (byte, self.guilty.contains(&at)));
            rows.push((offset, marked.collect()));
        }
        rows
    }

    /// Each row's offset, and its bytes.
    fn plain_rows(&self) -> impl Iterator<Item = (usize, &[u8])> {
        (self.from..).step_by(Self::ROW_LEN).zip(self.bytes.chunks(Self::ROW_LEN))
    }

    /// An unbroken line under the guilty bytes of a row.
    fn carets(&self, row: Range<usize>) -> String {
        let marks: String = row.map(|offset| if self.guilty.contains(&offset) { "^^ " } else { "   " }).collect();
        marks.trim_end().replace("^ ^", "^^^")
    }
}
