//! Starts a session for each stream that shows some BMP, and keeps count of what their readers hold back.

use super::piece::Piece;
use super::reading::Reader;
use super::{Break, Choice, Sink};
use crate::catalog::Catalog;
use crate::error::{Result, fail};
use crate::limits::{Limits, past};
use crate::stream::input::{Origin, Stamp};

pub(super) struct Sessions<'a> {
    pub(super) catalog: &'a Catalog,
    choice: Choice,
    pub(super) limits: Limits,
    pub(super) sink: &'a mut dyn Sink,
    pub(super) is_live: bool,
    pub(super) started: usize,
    ended: usize,
    /// What all readers together hold back.
    pub(super) held_bytes: usize,
    /// Some session has had a whole message, or a header that is wrong.
    pub(super) has_anything_to_judge: bool,
}

impl<'a> Sessions<'a> {
    pub(super) fn new(catalog: &'a Catalog, choice: Choice, limits: &Limits, sink: &'a mut dyn Sink) -> Self {
        Self {
            catalog,
            choice,
            limits: *limits,
            sink,
            is_live: false,
            started: 0,
            ended: 0,
            held_bytes: 0,
            has_anything_to_judge: false,
        }
    }

    pub(super) fn start(&mut self, origin: Origin) -> Result<Box<Reader>> {
        // In a live feed, only the sessions that are open count towards the limit.
        let counted = if self.is_live { self.started - self.ended } else { self.started };
        if counted >= self.limits.sessions {
            return Err(fail!("the input's sessions are {}", past("sessions", self.limits.sessions)));
        }
        self.sink.open(origin);
        let reader = Reader::new(self.started, self.catalog, self.choice, self.limits.codec);
        self.started += 1;
        Ok(Box::new(reader))
    }

    pub(super) fn pass_on(&mut self, reader: &mut Reader, piece: Piece<'_>, packet: Option<Stamp>) -> Result<()> {
        self.has_anything_to_judge |= matches!(
            piece,
            Piece::Message { .. } | Piece::Break { what: Break::LostFraming { .. }, .. } | Piece::Stray(_)
        );
        self.held_bytes -= reader.held_bytes();
        let result = reader.take(piece, packet, self.sink);
        self.held_bytes += reader.held_bytes();
        result
    }

    /// Makes a reader pass on what it holds back.
    pub(super) fn release(&mut self, reader: &mut Reader) -> Result<()> {
        self.held_bytes -= reader.held_bytes();
        reader.release(self.sink)
    }

    pub(super) fn end(&mut self, reader: &mut Reader) -> Result<()> {
        self.held_bytes -= reader.held_bytes();
        self.ended += 1;
        reader.finish(self.sink)
    }
}
