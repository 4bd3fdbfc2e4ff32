//! What a command says on standard error about its input.

use std::collections::HashMap;
use std::hash::{BuildHasher, Hash};
use std::io::Write;
use std::mem::discriminant;

use bmp::Fault;

use crate::english::{count, either};
use crate::stream::feed::{Break, Item, Place, Reading};

/// How many warnings of one kind are shown before the rest are only counted.
const SHOWN: u64 = 3;

/// Tells of everything that was skipped or worked around, and keeps track of whether any of it was malformed.
pub(crate) struct Remarks<'a> {
    out: &'a mut dyn Write,
    /// How often each kind of fault has come.
    counts: HashMap<u64, u64>,
    malformed: bool,
}

impl<'a> Remarks<'a> {
    pub(crate) fn new(out: &'a mut dyn Write) -> Self {
        Self { out, counts: HashMap::new(), malformed: false }
    }

    /// Returns why the message is malformed, if it is.
    pub(crate) fn message(&mut self, item: &Item<'_, '_>) -> Option<String> {
        let mut malformation = None;
        match item.decoded {
            Ok(message) => message.for_each_fault(|fault| match fault {
                // Unknown types are in the output for anyone to see.
                Fault::TlvUnknown(..) => {}
                _ => {
                    self.remark(discriminant(&fault), fault.is_malformed(), item.place, &fault);
                    malformation = malformation.take().or_else(|| fault.is_malformed().then(|| fault.to_string()));
                }
            }),
            Err(error) => {
                self.remark((), true, item.place, error);
                malformation = Some(error.to_string());
            }
        }
        malformation
    }

    pub(crate) fn broken(&mut self, place: Place, what: &Break) {
        self.say(matches!(what, Break::LostFraming { .. }), &format!("{place}: {what}"));
    }

    pub(crate) fn close(&mut self, session: usize, reading: &Reading) {
        for hint in reading.hints.values().flatten() {
            _ = writeln!(self.out, "note: session {session} has messages of an unknown type; {hint}");
        }
        if let Some((named, fits)) = reading.mismatch {
            self.say(
                fits.version > named.version,
                &format!("session {session} does not fit {}; it fits {}", named.name, fits.name),
            );
        } else if let (Some(revision), [_, _, ..]) = (reading.revision, &reading.remaining[..]) {
            let remaining = either(reading.remaining.iter().map(|revision| revision.name));
            _ = writeln!(self.out, "note: session {session} could be {remaining}, and was read as {}", revision.name);
        }
    }

    /// Returns whether all was well.
    pub(crate) fn finish(&mut self, unread: &[String]) -> bool {
        unread.iter().for_each(|sentence| self.say(false, &bmp_registry::printable(sentence)));
        let more: u64 = self.counts.values().map(|count| count.saturating_sub(SHOWN)).sum();
        if more > 0 {
            _ = writeln!(
                self.out,
                "note: and {} of the same kinds; `bmpspec check` sums them up",
                count(more, "more fault")
            );
        }
        !self.malformed
    }

    fn say(&mut self, is_error: bool, text: &str) {
        self.malformed |= is_error;
        _ = writeln!(self.out, "{}: {text}", if is_error { "error" } else { "warning" });
    }

    fn remark(&mut self, kind: impl Hash, is_error: bool, place: Place, cause: &dyn std::fmt::Display) {
        let kind = self.counts.hasher().hash_one(kind);
        let count = self.counts.entry(kind).or_default();
        *count += 1;
        self.malformed |= is_error;
        if *count <= SHOWN {
            self.say(is_error, &format!("{place}: {cause}"));
        }
    }
}
