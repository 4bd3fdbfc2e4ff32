//! What every kind of input is turned into.

use std::net::SocketAddr;
use std::time::Duration;

use crate::error::Result;

/// What is known of the first byte of a stream.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Start {
    /// It is the first of a connection to a station.
    Session,
    /// It is the first of a captured connection, which may be of any protocol.
    Connection,
    /// The capture began after the connection did.
    Missed,
    /// It is the first of a file, which does not say.
    File,
}

/// Where a stream comes from.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Origin {
    pub(crate) router: Option<SocketAddr>,
    pub(crate) start: Start,
}

/// A packet of a capture.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Stamp {
    /// From 1, as Wireshark counts.
    pub(crate) number: u64,
    /// Since 1970, if the capture says.
    pub(crate) time: Option<Duration>,
}

/// Takes the bytes of any number of streams, each in order.
pub(crate) trait Streams {
    /// Returns the new stream's ID.
    fn open(&mut self, origin: Origin) -> usize;
    /// The data and gaps that follow are from this packet.
    fn stamp(&mut self, _packet: Stamp) {}
    fn data(&mut self, stream: usize, bytes: &[u8]) -> Result<()>;
    /// This many bytes are missing, for this reason.
    fn gap(&mut self, stream: usize, length: u64, reason: &str) -> Result<()>;
    fn close(&mut self, stream: usize) -> Result<()>;
    /// Nothing more has arrived for now.
    fn pause(&mut self) -> Result<()>;
    /// Whether a station would have closed the stream's connection by now.
    fn is_over(&self, stream: usize) -> bool;
}

/// What an input turned out to be.
pub(crate) struct Contents {
    /// In words, for when there was no BMP in it.
    pub(crate) description: String,
    /// Why it could not be read to its end.
    pub(crate) damage: Option<String>,
}
