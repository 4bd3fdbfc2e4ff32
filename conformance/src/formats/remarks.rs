//! What a command says on standard error about its input.

use std::collections::HashMap;
use std::fmt::Display;
use std::hash::{BuildHasher, Hash};
use std::io::Write;
use std::mem::discriminant;

use bmp::{Fault, Message};

use crate::english::{count, either};
use crate::stream::feed::{Break, Item, Place, Reading};

/// How many warnings of one kind are shown before the rest are only counted.
const SHOWN: u64 = 3;

#[derive(Clone, Copy, PartialEq)]
enum Severity {
    Warning,
    /// The input is malformed.
    Error,
}

/// Tells of everything that was skipped or worked around, and keeps track of whether any of it was malformed.
pub(crate) struct Remarks<'a> {
    out: &'a mut dyn Write,
    /// How often each kind of fault has come, by a hash of the kind.
    counts: HashMap<u64, u64>,
    malformed: bool,
}

impl<'a> Remarks<'a> {
    pub(crate) fn new(out: &'a mut dyn Write) -> Self {
        Self { out, counts: HashMap::new(), malformed: false }
    }

    /// Returns why the message is malformed, if it is.
    pub(crate) fn message(&mut self, item: &Item<'_, '_>) -> Option<String> {
        match item.decoded {
            Ok(message) => self.remark_on_faults(message, item.place),
            Err(error) => {
                // All messages that cannot be decoded are of one kind.
                self.remark((), Severity::Error, item.place, error);
                Some(error.to_string())
            }
        }
    }

    /// Returns the first fault that makes the message malformed.
    fn remark_on_faults(&mut self, message: &Message<'_>, place: Place) -> Option<String> {
        let mut malformation = None;
        message.for_each_fault(|fault| {
            // Unknown types are in the output for anyone to see.
            if matches!(fault, Fault::TlvUnknown(..)) {
                return;
            }
            let severity = if fault.is_malformed() { Severity::Error } else { Severity::Warning };
            self.remark(discriminant(&fault), severity, place, &fault);
            if fault.is_malformed() && malformation.is_none() {
                malformation = Some(fault.to_string());
            }
        });
        malformation
    }

    pub(crate) fn broken(&mut self, place: Place, what: &Break) {
        let severity = if matches!(what, Break::LostFraming { .. }) { Severity::Error } else { Severity::Warning };
        self.say(severity, &format!("{place}: {what}"));
    }

    pub(crate) fn close(&mut self, session: usize, reading: &Reading) {
        for hint in reading.hints.values().flatten() {
            _ = writeln!(self.out, "note: session {session} has messages of an unknown type; {hint}");
        }
        if let Some((named, fits)) = reading.mismatch {
            let severity = if fits.version > named.version { Severity::Error } else { Severity::Warning };
            self.say(severity, &format!("session {session} does not fit {}; it fits {}", named.name, fits.name));
        } else if let Some(revision) = reading.revision
            && reading.remaining.len() > 1
        {
            let remaining = either(reading.remaining.iter().map(|revision| revision.name));
            _ = writeln!(self.out, "note: session {session} could be {remaining}, and was read as {}", revision.name);
        }
    }

    /// Returns whether all was well.
    pub(crate) fn finish(&mut self, unread: &[String]) -> bool {
        for sentence in unread {
            self.say(Severity::Warning, &bmp_registry::printable(sentence));
        }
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

    fn say(&mut self, severity: Severity, text: &str) {
        self.malformed |= severity == Severity::Error;
        let label = match severity {
            Severity::Warning => "warning",
            Severity::Error => "error",
        };
        _ = writeln!(self.out, "{label}: {text}");
    }

    /// Counts a fault, and tells of it if it is among the first of its kind.
    fn remark(&mut self, kind: impl Hash, severity: Severity, place: Place, cause: &dyn Display) {
        let kind = self.counts.hasher().hash_one(kind);
        let count = self.counts.entry(kind).or_default();
        *count += 1;
        self.malformed |= severity == Severity::Error;
        if *count <= SHOWN {
            self.say(severity, &format!("{place}: {cause}"));
        }
    }
}
