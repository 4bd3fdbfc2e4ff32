//! When a capture starts, since the names of a ring buffer's files do not say which came first.

use std::io::Read;
use std::time::Duration;

use super::detect::Inputs;
use super::{Origin, Stamp, Streams, Trial, Unread};
use crate::error::{Error, Result, fail};
use crate::limits::Limits;

/// This is enough for the headers of a capture and its first packet.
const SAMPLE: u64 = 1 << 20;

/// The time of an input's first packet, if it is a capture.
pub(crate) fn first_time(input: impl Read, limits: &Limits) -> Option<Duration> {
    let mut first = FirstStamp { stamp: None };
    // The reading is stopped with an error, which is no fault of the input.
    _ = Inputs::new(limits, &mut first).read(&mut input.take(SAMPLE), None);
    first.stamp?.time
}

/// Keeps the stamp of the first packet, and stops the reading as soon as it can.
struct FirstStamp {
    stamp: Option<Stamp>,
}

fn stop_reading() -> Error {
    fail!("enough has been read")
}

impl Streams for FirstStamp {
    fn stamp(&mut self, packet: Stamp) {
        self.stamp.get_or_insert(packet);
    }

    fn open(&mut self, _: Origin) -> usize {
        0
    }

    fn data(&mut self, _: usize, _: &[u8]) -> Result<()> {
        Err(stop_reading())
    }

    fn gap(&mut self, _: usize, _: u64, _: &str) -> Result<()> {
        Err(stop_reading())
    }

    fn close(&mut self, _: usize) -> Result<()> {
        Err(stop_reading())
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
