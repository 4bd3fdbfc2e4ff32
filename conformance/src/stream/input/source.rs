//! An input that can be looked ahead in, and that tells when it is kept waiting.

use std::io::{self, BufRead, ErrorKind, Read};

use crate::error::Result;

const CHUNK: usize = 1 << 16;

/// This is called for each [`TICK`](super::TICK) that a pipe has nothing to give.
pub(super) type OnTick<'t> = &'t mut dyn FnMut() -> Result<()>;

/// What came of one read.
#[derive(PartialEq)]
enum Attempt {
    /// The input gave bytes, or ended.
    Answered,
    /// A pipe has had nothing to give for a tick.
    Tick,
}

pub(super) struct Source<'a> {
    input: &'a mut dyn Read,
    buffer: Vec<u8>,
    /// The part of the buffer that is read and not yet used.
    unused: std::ops::Range<usize>,
    has_ended: bool,
    /// A read has asked for more than there was.
    pub(super) has_run_out: bool,
    /// How many bytes have been used.
    pub(super) offset: u64,
    /// Why it ended, if that was not at its end.
    pub(super) failure: Option<io::Error>,
}

impl<'a> Source<'a> {
    pub(super) fn new(input: &'a mut dyn Read) -> Self {
        Self { input, buffer: Vec::new(), unused: 0..0, has_ended: false, has_run_out: false, offset: 0, failure: None }
    }

    /// The next `length` bytes and perhaps more, or all that are left.
    pub(super) fn peek(&mut self, length: usize, on_tick: OnTick<'_>) -> Result<&[u8]> {
        while self.unused.len() < length && !self.has_ended {
            if self.read_more() == Attempt::Tick {
                on_tick()?;
            }
        }
        Ok(self.buffered())
    }

    /// Like [`peek`](Self::peek), but it gives up on a pipe that keeps it waiting for this many ticks after the first
    /// byte.
    pub(super) fn peek_briefly(&mut self, length: usize, mut ticks: u32) -> &[u8] {
        while self.unused.len() < length && !self.has_ended && (ticks > 0 || self.unused.is_empty()) {
            if self.read_more() == Attempt::Tick && !self.unused.is_empty() {
                ticks -= 1;
            }
        }
        self.buffered()
    }

    /// The same as [`peek`](Self::peek), for when there is nothing to do meanwhile.
    pub(super) fn wait_for(&mut self, length: usize) -> &[u8] {
        while self.unused.len() < length && !self.has_ended {
            self.read_more();
        }
        self.buffered()
    }

    /// What has been read from the input, and not yet used.
    pub(super) fn buffered(&self) -> &[u8] {
        &self.buffer[self.unused.clone()]
    }

    pub(super) fn has_ended(&self) -> bool {
        self.has_ended
    }

    /// Passes over bytes, whether or not they have been read yet. Returns whether there were that many.
    pub(super) fn skip(&mut self, mut length: usize) -> bool {
        while length > 0 && !self.wait_for(1).is_empty() {
            let step = length.min(self.unused.len());
            self.consume(step);
            length -= step;
        }
        length == 0
    }

    /// Passes over at least one byte, up to the next place that `is_start` accepts. That is shown `width` bytes or
    /// more,
    /// if so many are left. Returns how many bytes were passed over.
    pub(super) fn skip_to(&mut self, width: usize, is_start: impl Fn(&[u8]) -> bool) -> u64 {
        let start = self.offset;
        while self.skip(1) {
            if is_start(self.wait_for(width)) {
                break;
            }
        }
        self.offset - start
    }

    fn read_more(&mut self) -> Attempt {
        self.make_room();
        match self.input.read(&mut self.buffer[self.unused.end..]) {
            Ok(0) => self.has_ended = true,
            Ok(length) => self.unused.end += length,
            Err(error) if error.kind() == ErrorKind::Interrupted => return Attempt::Tick,
            Err(error) => {
                self.failure = Some(error);
                self.has_ended = true;
            }
        }
        Attempt::Answered
    }

    /// Makes sure that a chunk fits after the unused bytes.
    fn make_room(&mut self) {
        if self.buffer.len() - self.unused.end < CHUNK {
            self.buffer.copy_within(self.unused.clone(), 0);
            self.unused = 0..self.unused.len();
            self.buffer.resize(self.buffer.len().max(self.unused.end + 2 * CHUNK), 0);
        }
    }
}

impl BufRead for Source<'_> {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        if self.wait_for(1).is_empty()
            && let Some(failure) = self.failure.take()
        {
            return Err(failure);
        }
        Ok(self.buffered())
    }

    fn consume(&mut self, length: usize) {
        self.unused.start += length;
        self.offset += length as u64;
    }
}

impl Read for Source<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let length = self.fill_buf()?.read(buffer)?;
        self.has_run_out |= length == 0 && !buffer.is_empty();
        self.consume(length);
        Ok(length)
    }
}
