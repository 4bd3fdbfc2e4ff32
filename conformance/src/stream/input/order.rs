//! When a capture starts, since the names of a ring buffer's files do not say which came first.

use std::io::Read;
use std::time::Duration;

use super::detect::Inputs;
use super::{Origin, Stamp, Streams, Trial, Unread};
use crate::error::{Result, fail};
use crate::limits::Limits;

/// Enough for the headers of a capture and its first packet.
const SAMPLE: u64 = 1 << 20;

/// The time of an input's first packet, if it is a capture.
pub(crate) fn first_time(input: impl Read, limits: &Limits) -> Option<Duration> {
    let mut first = FirstStamp(None);
    _ = Inputs::new(limits, &mut first).read(&mut input.take(SAMPLE), None);
    first.0?.time
}

/// Stops the reading as soon as it can.
struct FirstStamp(Option<Stamp>);

impl Streams for FirstStamp {
    fn stamp(&mut self, packet: Stamp) {
        self.0.get_or_insert(packet);
    }

    fn open(&mut self, _: Origin) -> usize {
        0
    }

    fn data(&mut self, stream: usize, _: &[u8]) -> Result<()> {
        self.close(stream)
    }

    fn gap(&mut self, stream: usize, _: u64, _: &str) -> Result<()> {
        self.close(stream)
    }

    fn close(&mut self, _: usize) -> Result<()> {
        Err(fail!("enough has been read"))
    }

    fn tick(&mut self) -> Result<()> {
        Ok(())
    }

    fn unread(&mut self, _: Unread) {}

    fn try_raw(&self, _: &[u8]) -> Trial {
        Trial { first_message: None, interruption: None }
    }

    fn is_session(&self, _: usize) -> bool {
        false
    }

    fn is_over(&self, _: usize) -> bool {
        true
    }
}
