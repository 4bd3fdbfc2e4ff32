//! The notation of vectors (`docs/vectors.md`). It shares no code with the codec.

use std::ops::Range;

use indexmap::IndexMap;

use crate::limits::past;
use crate::stream::hex;

/// Deeper than any real vector, and shallow enough for the stack.
const DEEPEST: usize = 64;
/// What it costs to remember a note, a cut or a loss.
const MARK: usize = 32;

/// How much notation a file may expand to. Parts and `times` multiply it, as aliases do YAML.
pub(super) struct Budget {
    limit: usize,
    spent: usize,
}

impl Budget {
    pub(super) fn new(limit: usize) -> Self {
        Self { limit, spent: 0 }
    }

    fn spend(&mut self, bytes: usize) -> Result<(), String> {
        self.spent = self.spent.saturating_add(bytes);
        if self.spent > self.limit {
            return Err(format!("the file, once expanded, is {}", past("vector-bytes", self.limit)));
        }
        Ok(())
    }
}

/// A session's bytes, and what the notation said about them.
#[derive(Clone, Debug, Default)]
pub(crate) struct Wire {
    pub(crate) bytes: Vec<u8>,
    /// Where TCP writes end.
    pub(crate) cuts: Vec<usize>,
    /// What a capture missed, in order and with no overlap.
    pub(crate) lost: Vec<Range<usize>>,
    /// The name of the part, or the comment, that starts at each offset.
    notes: Vec<(usize, String)>,
}

/// Parts by name. The first map that has a name wins.
pub(super) type Parts<'a> = &'a [&'a IndexMap<String, String>];

/// The text that stands for `...`, with what `...` stands for in that.
#[derive(Clone, Copy)]
struct Argument<'a> {
    text: &'a str,
    outer: Option<&'a Argument<'a>>,
}

struct Assembler<'a> {
    parts: Parts<'a>,
    wire: Wire,
    budget: &'a mut Budget,
}

impl Wire {
    pub(super) fn assemble(text: &str, parts: Parts<'_>, budget: &mut Budget) -> Result<Self, String> {
        Self::default().followed_by(text, parts, budget)
    }

    pub(super) fn followed_by(self, text: &str, parts: Parts<'_>, budget: &mut Budget) -> Result<Self, String> {
        let mut assembler = Assembler { parts, wire: self, budget };
        assembler.run(text, None, 0).map(|()| assembler.wire)
    }

    pub(super) fn cut_every(&mut self, size: usize, budget: &mut Budget) -> Result<(), String> {
        let cuts = (0..self.bytes.len()).step_by(size);
        budget.spend(MARK.saturating_mul(cuts.len())).map(|()| self.cuts.extend(cuts))
    }

    fn marks(&self) -> usize {
        self.cuts.len() + self.lost.len() + self.notes.len()
    }

    /// The bytes of each TCP write in a part of it, with whether a capture missed it.
    pub(crate) fn writes(&self, part: &Range<usize>) -> Vec<(&[u8], bool)> {
        let edges = self.lost.iter().flat_map(|lost| [lost.start, lost.end]).chain(self.cuts.iter().copied());
        let edges: std::collections::BTreeSet<usize> =
            edges.filter(|edge| part.contains(edge)).chain([part.start, part.end]).collect();
        let mut lost = self.lost.iter().peekable();
        let write = |(&from, &to): (&usize, &usize)| {
            while lost.next_if(|lost| lost.end <= from).is_some() {}
            (&self.bytes[from..to], lost.peek().is_some_and(|lost| lost.contains(&from)))
        };
        edges.iter().zip(edges.iter().skip(1)).map(write).collect()
    }

    /// The bytes from `start` on as hex, a few to a line, with their notes.
    pub(crate) fn annotated(&self, start: usize) -> Vec<String> {
        const ROW: usize = 16;
        const MOST_LINES: usize = 80;
        let mut notes: std::collections::BTreeMap<usize, Vec<&str>> = [(start, Vec::new())].into();
        for (offset, note) in self.notes.iter().filter(|(offset, _)| (start..self.bytes.len()).contains(offset)) {
            notes.entry(*offset).or_default().push(note);
        }
        let ends = notes.keys().skip(1).copied().chain([self.bytes.len()]);
        let mut lines = Vec::new();
        for ((&from, notes), to) in notes.iter().zip(ends) {
            let mut rows = self.bytes[from..to].chunks(ROW).zip((from..).step_by(ROW));
            for (row, at) in rows.by_ref().take(4) {
                let note = if at == from { notes.join(", ") } else { String::new() };
                lines.push(format!("{at:5}  {:47}  {note}", hex::spaced(row)).trim_end().to_owned());
            }
            lines.extend(rows.next().map(|(_, at)| format!("{at:5}  ... and {} bytes more", to - at)));
        }
        if lines.len() > MOST_LINES {
            lines.splice(MOST_LINES / 2..lines.len() - MOST_LINES / 2, ["       ...".to_owned()]);
        }
        lines
    }
}

impl Assembler<'_> {
    fn run(&mut self, mut text: &str, argument: Option<&Argument<'_>>, depth: usize) -> Result<(), String> {
        if depth > DEEPEST {
            return Err(format!("the parts nest more than {DEEPEST} deep; does one hold itself?"));
        }
        self.budget.spend(text.len() + 1)?;
        let mut line_start = self.wire.bytes.len();
        loop {
            text = text.trim_start_matches(|it: char| it.is_whitespace() && it != '\n');
            let Some(first) = text.chars().next() else { return Ok(()) };
            let rest = &text[first.len_utf8()..];
            text = match first {
                '\n' => {
                    line_start = self.wire.bytes.len();
                    rest
                }
                '|' => {
                    self.budget.spend(MARK)?;
                    self.wire.cuts.push(self.wire.bytes.len());
                    rest
                }
                '#' => {
                    let (comment, rest) = rest.split_at(rest.find('\n').unwrap_or(rest.len()));
                    self.budget.spend(MARK)?;
                    self.wire.notes.push((line_start, comment.trim().into()));
                    rest
                }
                '"' => {
                    let (quoted, rest) = rest.split_once('"').ok_or("a quote is not closed")?;
                    self.wire.bytes.extend(quoted.as_bytes());
                    rest
                }
                _ => {
                    let (word, rest) = text.split_at(
                        text.find(|it: char| it.is_whitespace() || "()|#\"".contains(it)).unwrap_or(text.len()),
                    );
                    let (inside, rest) = rest
                        .strip_prefix('(')
                        .map_or(Ok((None, rest)), |rest| enclosed(rest).map(|(a, b)| (Some(a), b)))?;
                    self.word(word, inside, argument, depth + 1)?;
                    rest
                }
            };
        }
    }

    fn word(
        &mut self,
        word: &str,
        inside: Option<&str>,
        outer: Option<&Argument<'_>>,
        depth: usize,
    ) -> Result<(), String> {
        let start = self.wire.bytes.len();
        if let Some(name) = word.strip_prefix('$') {
            let part = self
                .parts
                .iter()
                .find_map(|parts| parts.get(name))
                .ok_or_else(|| format!("there is no part {word}"))?;
            // Parts that only wrap would say nothing but their names, several times over.
            if !["message", "VERSION", "carry", "indexed", "pdu", "time"].contains(&name)
                && !name.ends_with("_after_flags")
            {
                self.budget.spend(MARK)?;
                self.wire.notes.push((start, name.into()));
            }
            return self.run(part, Some(&Argument { text: inside.unwrap_or(""), outer }), depth);
        }
        match (word, inside) {
            ("...", None) => {
                outer.map_or(Err("`...` is only for parts".into()), |it| self.run(it.text, it.outer, depth))
            }
            ("", None) => Err("a `)` closes nothing".into()),
            (_, None) => hex::parse(word)
                .map(|bytes| self.wire.bytes.extend(bytes))
                .ok_or_else(|| format!("{word:?} is not whole bytes of hex")),
            ("lost", Some(inside)) => {
                let earlier = self.wire.lost.len();
                self.run(inside, outer, depth)?;
                self.wire.lost.truncate(earlier);
                self.budget.spend(MARK).map(|()| self.wire.lost.push(start..self.wire.bytes.len()))
            }
            (_, Some(inside)) => match word.strip_prefix("times").and_then(|count| count.parse::<u32>().ok()) {
                Some(count) => self.repeated(count, inside, outer, depth),
                None => self.measured(word, inside, outer, depth),
            },
        }
    }

    /// `times300( ... )`. Plain bytes are assembled once and copied, at the same cost to the budget.
    fn repeated(&mut self, count: u32, inside: &str, outer: Option<&Argument<'_>>, depth: usize) -> Result<(), String> {
        let Some(copies) = count.checked_sub(1) else { return Ok(()) };
        let start = self.wire.bytes.len();
        let spent_before = self.budget.spent;
        let marks_before = self.wire.marks();
        self.run(inside, outer, depth)?;
        if self.wire.marks() > marks_before {
            return (0..copies).try_for_each(|_| self.run(inside, outer, depth));
        }
        self.budget.spend((self.budget.spent - spent_before).saturating_mul(copies as usize))?;
        let copied = self.wire.bytes[start..].repeat(copies as usize);
        self.wire.bytes.extend_from_slice(&copied);
        Ok(())
    }

    /// `len2-2( ... )`.
    fn measured(&mut self, word: &str, inside: &str, outer: Option<&Argument<'_>>, depth: usize) -> Result<(), String> {
        let parse = |(width, adjustment): (&str, &str)| {
            let width = width.parse::<usize>().ok().filter(|width| [1, 2, 4].contains(width))?;
            Some((width, if adjustment.is_empty() { 0 } else { adjustment.parse::<i32>().ok()? }))
        };
        let parsed = word.strip_prefix("len").and_then(|rest| rest.split_at_checked(1)).and_then(parse);
        let (width, adjustment) =
            parsed.ok_or_else(|| format!("`{word}(` is not len1, len2, len4, timesN, lost or a $part"))?;
        let start = self.wire.bytes.len();
        self.wire.bytes.resize(start + width, 0);
        self.run(inside, outer, depth)?;
        let length = (self.wire.bytes.len() - start - width) as i64 + i64::from(adjustment);
        if !(0..1 << (8 * width)).contains(&length) {
            return Err(format!("a length of {length} does not fit {word}"));
        }
        self.wire.bytes[start..start + width].copy_from_slice(&length.to_be_bytes()[8 - width..]);
        Ok(())
    }
}

/// The text up to the parenthesis that closes one just opened, and the text after it.
fn enclosed(text: &str) -> Result<(&str, &str), String> {
    let (mut depth, mut skip_to) = (0, None);
    for (position, byte) in text.bytes().enumerate() {
        match (skip_to, byte) {
            (Some(end), _) => skip_to = skip_to.filter(|_| byte != end),
            (_, b'#') => skip_to = Some(b'\n'),
            (_, b'"') => skip_to = Some(b'"'),
            (_, b'(') => depth += 1,
            (_, b')') if depth == 0 => return Ok((&text[..position], &text[position + 1..])),
            (_, b')') => depth -= 1,
            _ => {}
        }
    }
    Err("a `(` is not closed".into())
}
