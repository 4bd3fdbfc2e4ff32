//! OpenBMP's records, in which a collector publishes the messages of all its routers.

mod header;

use std::collections::BTreeMap;
use std::net::SocketAddr;

pub(super) use header::is_start;

use self::header::{Content, Router, SIGNATURE_LENGTH};
use super::source::Source;
use super::{Origin, Start, Streams, Unread};
use crate::error::Result;

/// This is longer than any message that is read by default, with room to spare.
const LONGEST_PAYLOAD: usize = 16 << 20;

/// The stream of each router, which goes on from one file to the next.
#[derive(Default)]
pub(super) struct Routers {
    open: BTreeMap<Router, usize>,
}

impl Routers {
    pub(super) fn read(&mut self, source: &mut Source<'_>, streams: &mut dyn Streams) -> Result<()> {
        while let Some(first) = source.peek(1, &mut || streams.tick())?.first() {
            // Kafka's consumers print a line break after each record.
            if first.is_ascii_whitespace() {
                source.skip(1);
                continue;
            }
            let was_whole = self.take_record(source, streams)?;
            if !was_whole {
                self.skip_damage(source, streams)?;
            }
        }
        Ok(())
    }

    /// Takes one record, if a whole one is next. Returns whether one was.
    fn take_record(&mut self, source: &mut Source<'_>, streams: &mut dyn Streams) -> Result<bool> {
        let Some(header) = header::peek(source) else { return Ok(false) };
        if header.payload_length > LONGEST_PAYLOAD {
            return Ok(false);
        }
        let end = header.length + header.payload_length;
        let bytes = source.peek(end, &mut || streams.tick())?;
        if bytes.len() < end || runs_into_next_record(bytes, end) {
            return Ok(false);
        }
        match header.content {
            Content::Bmp(router) => self.deliver(router, &bytes[header.length..end], streams)?,
            Content::Parsed => {
                streams.unread(Unread::new(1, "OpenBMP record", "of a parsed topic; only `bmp_raw` has BMP"));
            }
            Content::Heartbeat => {}
        }
        Ok(source.skip(end))
    }

    /// Passes over all that stands before the next record.
    fn skip_damage(&self, source: &mut Source<'_>, streams: &mut dyn Streams) -> Result<()> {
        let skipped = source.skip_to(SIGNATURE_LENGTH, is_start);
        streams.unread(Unread::new(skipped, "byte", "that are no whole OpenBMP record"));
        let is_at_end = source.wait_for(1).is_empty();
        if is_at_end {
            return Ok(());
        }
        // Any router may have lost a message there.
        for &stream in self.open.values() {
            streams.gap(stream, skipped, "an OpenBMP record is damaged")?;
        }
        Ok(())
    }

    fn deliver(&mut self, router: Router, payload: &[u8], streams: &mut dyn Streams) -> Result<()> {
        const INITIATION: u8 = bmp::code::MessageType::INITIATION.0;
        // An Initiation is the only sign that a router has connected again.
        if matches!(payload, [_, _, _, _, _, INITIATION, ..])
            && let Some(old) = self.open.remove(&router)
        {
            streams.close(old)?;
        }
        let address = router.address.map(|address| SocketAddr::new(address, 0));
        let origin = Origin { router: address, station_port: None, start: Start::Missed };
        let stream = *self.open.entry(router).or_insert_with(|| streams.open(origin));
        streams.data(stream, payload)
    }

    /// Closes every stream, in the order that they were opened.
    pub(super) fn finish(&mut self, streams: &mut dyn Streams) -> Result<()> {
        let mut open: Vec<usize> = std::mem::take(&mut self.open).into_values().collect();
        open.sort();
        for stream in open {
            streams.close(stream)?;
        }
        Ok(())
    }
}

/// Whether the record that claims to end at `end` was cut short, so that the next one starts inside it.
fn runs_into_next_record(bytes: &[u8], end: usize) -> bool {
    let after = bytes[end..].trim_ascii_start();
    if after.len() < SIGNATURE_LENGTH || is_start(after) {
        return false;
    }
    (1..end).any(|offset| is_start(&bytes[offset..]))
}
