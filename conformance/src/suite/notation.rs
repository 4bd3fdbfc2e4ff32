//! Assembles the wire notation of vectors (`docs/vectors.md`). It shares no code with the codec.

use indexmap::IndexMap;

use super::token::{Token, next_token};
use super::wire::{Note, Wire};
use crate::limits::past;
use crate::stream::hex;

/// This is deeper than any real vector, and shallow enough for the stack.
const DEEPEST: usize = 64;
/// What it costs to remember a mark, which is a note, a cut or a loss.
const COST_OF_MARK: usize = 32;
/// The parts that only wrap others. Their notes would say nothing but their names, several times over.
const WRAPPERS: [&str; 6] = ["message", "VERSION", "carry", "indexed", "pdu", "time"];

/// Parts by name. The first map that has a name wins.
pub(super) type Parts<'a> = &'a [&'a IndexMap<String, String>];

/// How much notation a file may expand to. Parts and `times` multiply it, as aliases do YAML.
pub(super) struct Budget {
    limit: usize,
    spent: usize,
}

impl Budget {
    pub(super) fn new(limit: usize) -> Self {
        Self { limit, spent: 0 }
    }

    /// The budget for notation that is the suite's own, and no user's.
    pub(super) fn unlimited() -> Self {
        Self::new(usize::MAX)
    }

    fn spend(&mut self, bytes: usize) -> Result<(), String> {
        self.spent = self.spent.saturating_add(bytes);
        if self.spent > self.limit {
            return Err(format!("the file, once expanded, is {}", past("vector-bytes", self.limit)));
        }
        Ok(())
    }
}

/// Assembles `text` onto the end of `wire`.
pub(super) fn append(wire: &mut Wire, text: &str, parts: Parts<'_>, budget: &mut Budget) -> Result<(), String> {
    Assembler { parts, wire, budget }.assemble(text, Nesting { argument: None, depth: 0 })
}

/// Ends a TCP write after every `size` bytes.
pub(super) fn cut_every(wire: &mut Wire, size: usize, budget: &mut Budget) -> Result<(), String> {
    let cuts = (0..wire.bytes.len()).step_by(size);
    budget.spend(COST_OF_MARK.saturating_mul(cuts.len()))?;
    wire.cuts.extend(cuts);
    Ok(())
}

/// The argument that a part was called with, which `...` stands for.
struct Argument<'a> {
    text: &'a str,
    /// What `...` stands for within `text`.
    outer: Option<&'a Argument<'a>>,
}

/// Where some text stands among parts and parentheses.
#[derive(Clone, Copy)]
struct Nesting<'a> {
    /// The argument of the part that the text is in, if it is in one.
    argument: Option<&'a Argument<'a>>,
    depth: usize,
}

struct Assembler<'a> {
    parts: Parts<'a>,
    wire: &'a mut Wire,
    budget: &'a mut Budget,
}

impl Assembler<'_> {
    fn assemble(&mut self, mut text: &str, nesting: Nesting<'_>) -> Result<(), String> {
        if nesting.depth > DEEPEST {
            return Err(format!("the parts nest more than {DEEPEST} deep; does one hold itself?"));
        }
        self.budget.spend(text.len() + 1)?;
        // A comment is about the bytes of its line.
        let mut line_start = self.wire.bytes.len();
        while let Some(token) = next_token(&mut text)? {
            match token {
                Token::LineEnd => line_start = self.wire.bytes.len(),
                Token::Cut => self.cut()?,
                Token::Comment(comment) => self.note(line_start, comment.trim())?,
                Token::Quoted(quoted) => self.wire.bytes.extend(quoted.as_bytes()),
                Token::Word { word, inside } => {
                    self.word(word, inside, Nesting { depth: nesting.depth + 1, ..nesting })?;
                }
            }
        }
        Ok(())
    }

    fn cut(&mut self) -> Result<(), String> {
        self.budget.spend(COST_OF_MARK)?;
        self.wire.cuts.push(self.wire.bytes.len());
        Ok(())
    }

    fn note(&mut self, offset: usize, text: &str) -> Result<(), String> {
        self.budget.spend(COST_OF_MARK)?;
        self.wire.notes.push(Note { offset, text: text.into() });
        Ok(())
    }

    fn marks(&self) -> usize {
        self.wire.cuts.len() + self.wire.lost.len() + self.wire.notes.len()
    }

    fn word(&mut self, word: &str, inside: Option<&str>, nesting: Nesting<'_>) -> Result<(), String> {
        if let Some(name) = word.strip_prefix('$') {
            return self.part(name, inside.unwrap_or(""), nesting);
        }
        match (word, inside) {
            ("...", None) => self.argument(nesting),
            ("", None) => Err("a `)` closes nothing".into()),
            (_, None) => self.hex(word),
            ("lost", Some(inside)) => self.lost(inside, nesting),
            (_, Some(inside)) => match repetitions(word) {
                Some(count) => self.repeated(count, inside, nesting),
                None => self.with_length(word, inside, nesting),
            },
        }
    }

    /// Assembles `$name( ... )`.
    fn part(&mut self, name: &str, argument: &str, nesting: Nesting<'_>) -> Result<(), String> {
        let Some(part) = self.parts.iter().find_map(|parts| parts.get(name)) else {
            return Err(format!("there is no part ${name}"));
        };
        let is_wrapper = WRAPPERS.contains(&name) || name.ends_with("_after_flags");
        if !is_wrapper {
            self.note(self.wire.bytes.len(), name)?;
        }
        let argument = Argument { text: argument, outer: nesting.argument };
        self.assemble(part, Nesting { argument: Some(&argument), depth: nesting.depth })
    }

    /// Assembles what `...` stands for.
    fn argument(&mut self, nesting: Nesting<'_>) -> Result<(), String> {
        let argument = nesting.argument.ok_or("`...` is only for parts")?;
        self.assemble(argument.text, Nesting { argument: argument.outer, depth: nesting.depth })
    }

    fn hex(&mut self, digits: &str) -> Result<(), String> {
        let bytes = hex::parse(digits).ok_or_else(|| format!("{digits:?} is not whole bytes of hex"))?;
        self.wire.bytes.extend(bytes);
        Ok(())
    }

    /// Assembles `lost( ... )`.
    fn lost(&mut self, inside: &str, nesting: Nesting<'_>) -> Result<(), String> {
        let start = self.wire.bytes.len();
        let earlier_losses = self.wire.lost.len();
        self.assemble(inside, nesting)?;
        // This loss covers any that are inside it, and losses must not overlap.
        self.wire.lost.truncate(earlier_losses);
        self.budget.spend(COST_OF_MARK)?;
        self.wire.lost.push(start..self.wire.bytes.len());
        Ok(())
    }

    /// Assembles `times300( ... )`. Bytes with no marks are assembled once and copied, at the same cost to the budget.
    fn repeated(&mut self, count: u32, inside: &str, nesting: Nesting<'_>) -> Result<(), String> {
        if count == 0 {
            return Ok(());
        }
        let start = self.wire.bytes.len();
        let spent_before = self.budget.spent;
        let marks_before = self.marks();
        self.assemble(inside, nesting)?;

        let copies = count as usize - 1;
        if self.marks() > marks_before {
            for _ in 0..copies {
                self.assemble(inside, nesting)?;
            }
            return Ok(());
        }
        let cost_of_one = self.budget.spent - spent_before;
        self.budget.spend(cost_of_one.saturating_mul(copies))?;
        let copied = self.wire.bytes[start..].repeat(copies);
        self.wire.bytes.extend_from_slice(&copied);
        Ok(())
    }

    /// Assembles `len2( ... )`, `len2-2( ... )` and the like.
    fn with_length(&mut self, word: &str, inside: &str, nesting: Nesting<'_>) -> Result<(), String> {
        let Some(LengthField { size, adjustment }) = LengthField::parse(word) else {
            return Err(format!("`{word}(` is not len1, len2, len4, timesN, lost or a $part"));
        };
        let field_start = self.wire.bytes.len();
        let field_end = field_start + size;
        self.wire.bytes.resize(field_end, 0);
        self.assemble(inside, nesting)?;

        let length = (self.wire.bytes.len() - field_end) as i64 + i64::from(adjustment);
        if !(0..1 << (8 * size)).contains(&length) {
            return Err(format!("a length of {length} does not fit {word}"));
        }
        self.wire.bytes[field_start..field_end].copy_from_slice(&length.to_be_bytes()[8 - size..]);
        Ok(())
    }
}

/// The count in a word such as `times300`.
fn repetitions(word: &str) -> Option<u32> {
    word.strip_prefix("times")?.parse().ok()
}

/// What a word such as `len2-2` says.
struct LengthField {
    /// The size of the field in bytes.
    size: usize,
    /// What is added to the true length.
    adjustment: i32,
}

impl LengthField {
    fn parse(word: &str) -> Option<Self> {
        let (size, adjustment) = word.strip_prefix("len")?.split_at_checked(1)?;
        let size = match size {
            "1" => 1,
            "2" => 2,
            "4" => 4,
            _ => return None,
        };
        let adjustment = if adjustment.is_empty() { 0 } else { adjustment.parse().ok()? };
        Some(Self { size, adjustment })
    }
}
