//! What every kind of input is turned into.

use std::net::SocketAddr;
use std::time::Duration;

use crate::error::Result;

/// How often a live input stops waiting for bytes, so that timeouts can run and output can be written.
pub(crate) const TICK: Duration = Duration::from_millis(10);

/// What is known of the first byte of a stream.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Start {
    /// It is the first of a connection to a station.
    Session,
    /// It is the first of a captured connection, which may be of any protocol.
    Connection,
    /// The capture began after the connection did.
    Missed,
    /// It is the first of a file, which may or may not start where the session did.
    File,
}

/// Where a stream comes from.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Origin {
    pub(crate) router: Option<SocketAddr>,
    /// In a capture, the port that it goes to.
    pub(crate) station_port: Option<u16>,
    pub(crate) start: Start,
}

impl Origin {
    /// The origin of a stream that has no addresses.
    pub(crate) fn of_file(start: Start) -> Self {
        Self { router: None, station_port: None, start }
    }
}

/// Something of the input that may have held BMP, and was not read.
pub(crate) struct Unread {
    pub(crate) count: u64,
    pub(crate) unit: &'static str,
    /// The words after the count and its unit.
    pub(crate) cause: String,
}

impl Unread {
    pub(crate) fn new(count: u64, unit: &'static str, cause: impl Into<String>) -> Self {
        Self { count, unit, cause: cause.into() }
    }
}

/// What the start of a file would be as a raw stream.
pub(crate) struct Trial {
    /// Where its first message is, if it has one.
    pub(crate) first_message: Option<u64>,
    /// Where other bytes first stand between its messages, if they do.
    pub(crate) interruption: Option<u64>,
}

/// A packet of a capture.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Stamp {
    /// Packets are numbered from 1, as in Wireshark.
    pub(crate) number: u64,
    /// The time since 1970, if the capture gives it.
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
    /// A live input has run for another [`TICK`].
    fn tick(&mut self) -> Result<()>;
    /// Notes a part of the input that was not read.
    fn unread(&mut self, unread: Unread);
    /// Tries bytes as a raw stream, and keeps nothing of them.
    fn try_raw(&self, sample: &[u8]) -> Trial;
    /// Whether the stream has shown some BMP.
    fn is_session(&self, stream: usize) -> bool;
    /// Whether a station would have closed the stream's connection by now.
    fn is_over(&self, stream: usize) -> bool;
}
