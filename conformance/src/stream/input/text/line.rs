//! What all forms of text share: numbered lines going in, and pieces of bytes coming out.

/// A line of the text, without the space around it, and its number from 1.
#[derive(Clone, Copy)]
pub(super) struct Line<'a> {
    pub(super) number: usize,
    pub(super) text: &'a str,
}

/// The lines that are neither empty, nor comments, nor Markdown's fences.
pub(super) fn all(text: &str) -> impl Iterator<Item = Line<'_>> + Clone {
    let lines = text.lines().zip(1..).map(|(text, number)| Line { number, text: text.trim() });
    lines.filter(|line| !line.text.is_empty() && !line.text.starts_with('#') && !line.text.starts_with("```"))
}

/// The complaint about a line that has this text where hex should be.
pub(super) fn not_hex(line: usize, text: &str) -> String {
    format!("line {line} has \"{}\"", excerpt(text))
}

/// As much of a text as a complaint quotes.
pub(super) fn excerpt(text: &str) -> String {
    text.chars().take(40).collect()
}

/// The number of the line that `rest`, which is a part of `text`, starts on.
pub(super) fn number_of(rest: &str, text: &str) -> usize {
    let offset = rest.as_ptr().addr() - text.as_ptr().addr();
    text[..offset].matches('\n').count() + 1
}

/// Bytes in runs, such as one for each array. They are either packets or the parts of one stream.
#[derive(Default)]
pub(super) struct Pieces {
    pub(super) bytes: Vec<u8>,
    /// Where in `bytes` each piece ends.
    ends: Vec<u32>,
}

impl Pieces {
    /// Ends a piece, unless it would be empty.
    pub(super) fn end_piece(&mut self) {
        let end = self.bytes.len() as u32;
        if end > self.ends.last().copied().unwrap_or(0) {
            self.ends.push(end);
        }
    }

    pub(super) fn count(&self) -> usize {
        self.ends.len()
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = &[u8]> {
        let starts = std::iter::once(0).chain(self.ends.iter().copied());
        starts.zip(&self.ends).map(|(start, end)| &self.bytes[start as usize..*end as usize])
    }
}
