//! The three forms of `decode`.

use std::collections::HashMap;
use std::hash::{BuildHasher, Hash};
use std::io::Write;
use std::mem::discriminant;

use bmp::Fault;

use super::routers::RouterNames;
use super::{events, json, tree};
use crate::english::{count, either};
use crate::error::Result;
use crate::stream::feed::{Break, Item, Place, Reading, Sink};
use crate::stream::input::Origin;

#[derive(Clone, Copy, Debug, PartialEq, clap::ValueEnum)]
pub(crate) enum Form {
    /// A tree for people
    Text,
    /// One lossless line for each message
    Json,
    /// One flat line for each thing that a station should learn
    Events,
}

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
    pub(crate) fn finish(&mut self, damage: Option<String>) -> bool {
        damage.inspect(|damage| self.say(false, damage));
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

pub(crate) struct Printer<'a> {
    form: Form,
    out: &'a mut dyn Write,
    /// Whole lines, not yet written. Serializing into a `Vec` is much faster than into a `dyn Write`.
    buffer: Vec<u8>,
    only_session: Option<usize>,
    routers: RouterNames,
    pub(crate) sessions: usize,
    pub(crate) remarks: Remarks<'a>,
}

impl<'a> Printer<'a> {
    pub(crate) fn new(
        form: Form,
        only_session: Option<usize>,
        out: &'a mut dyn Write,
        remarks: &'a mut dyn Write,
    ) -> Self {
        Self {
            form,
            out,
            buffer: Vec::new(),
            only_session,
            routers: RouterNames::default(),
            sessions: 0,
            remarks: Remarks::new(remarks),
        }
    }

    fn skips(&self, session: usize) -> bool {
        self.only_session.is_some_and(|only| only != session)
    }

    fn event(&mut self, event: &events::Event) -> Result<()> {
        json::serializer::write(&mut self.buffer, event)?;
        self.end_line()
    }

    fn end_line(&mut self) -> Result<()> {
        self.buffer.push(b'\n');
        if self.buffer.len() < 1 << 16 { Ok(()) } else { self.pause() }
    }
}

impl Sink for Printer<'_> {
    fn open(&mut self, _: Origin) {
        self.sessions += 1;
    }

    fn message(&mut self, item: &Item<'_, '_>) -> Result<()> {
        if self.skips(item.place.session) {
            return Ok(());
        }
        let malformation = self.remarks.message(item);
        match self.form {
            Form::Json => {
                json::write_line(&mut self.buffer, item, malformation.as_deref()).and_then(|()| self.end_line())
            }
            Form::Events => {
                self.routers.observe(item);
                let router = self.routers.of(item.place.session).map(String::from);
                events::of_message(item, router.as_deref(), malformation, &mut |event| self.event(&event))
            }
            Form::Text => tree::draw(item, &mut |line| {
                self.buffer.extend_from_slice(line.as_bytes());
                self.end_line()
            }),
        }
    }

    fn broken(&mut self, place: Place, what: &Break) -> Result<()> {
        if self.skips(place.session) {
            return Ok(());
        }
        self.remarks.broken(place, what);
        let error = events::of_break(place, self.routers.of(place.session), what);
        error.filter(|_| self.form == Form::Events).map_or(Ok(()), |event| self.event(&event))
    }

    fn close(&mut self, end: Place, reading: &Reading) -> Result<()> {
        self.routers.forget(end.session);
        if !self.skips(end.session) {
            self.remarks.close(end.session, reading);
        }
        self.pause()
    }

    fn pause(&mut self) -> Result<()> {
        self.out.write_all(&self.buffer)?;
        self.buffer.clear();
        Ok(self.out.flush()?)
    }
}
