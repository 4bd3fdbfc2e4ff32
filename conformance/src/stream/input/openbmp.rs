//! OpenBMP's two wrappers, in which a collector publishes the messages of all its routers.

use std::collections::BTreeMap;
use std::net::IpAddr;

use super::source::Source;
use super::{Origin, Start, Streams, Unread};
use crate::error::Result;

const BINARY: &[u8] = b"OBMP";
const TEXT: &[u8] = b"V: 1.";
/// How many bytes [`is_start`] needs.
const SIGNATURE: usize = 5;
const LONGEST_TEXT_HEADER: usize = 1024;
/// Longer than any message that is read by default, with room to spare.
const LONGEST_PAYLOAD: usize = 16 << 20;

pub(super) fn is_start(head: &[u8]) -> bool {
    head.starts_with(BINARY) || head.starts_with(TEXT)
}

/// A router's hash, and its address.
type Router = (Vec<u8>, Option<IpAddr>);

struct Header {
    length: usize,
    payload_length: usize,
    holds: Holds,
}

enum Holds {
    Bmp(Router),
    /// The collector's own heartbeat.
    Nothing,
    /// What the collector made of the messages.
    Parsed,
}

/// The stream of each router, which goes on from one file to the next.
#[derive(Default)]
pub(super) struct Routers(BTreeMap<Router, usize>);

impl Routers {
    pub(super) fn read(&mut self, source: &mut Source<'_>, streams: &mut dyn Streams) -> Result<()> {
        while let Some(first) = source.peek(1, &mut || streams.tick())?.first() {
            // Kafka's consumers print a line break after each record.
            if first.is_ascii_whitespace() {
                source.skip(1);
            } else if !self.record(source, streams)? {
                let skipped = source.skip_to(SIGNATURE, is_start);
                streams.unread(Unread::new(skipped, "byte", "that are no whole OpenBMP record"));
                // Any router may have lost a message there.
                let was_last = source.wait_for(1).is_empty();
                let mut open = self.0.values().filter(|_| !was_last);
                open.try_for_each(|stream| streams.gap(*stream, skipped, "an OpenBMP record is damaged"))?;
            }
        }
        Ok(())
    }

    /// Takes one record, if a whole one is next.
    fn record(&mut self, source: &mut Source<'_>, streams: &mut dyn Streams) -> Result<bool> {
        let header =
            if source.wait_for(SIGNATURE).starts_with(BINARY) { binary_header(source) } else { text_header(source) };
        let Some(header) = header.filter(|header| header.payload_length <= LONGEST_PAYLOAD) else { return Ok(false) };
        let end = header.length + header.payload_length;
        let bytes = source.peek(end, &mut || streams.tick())?;
        // A record that was cut short runs on into the next.
        let is_followed_well =
            |rest: &[u8]| rest.trim_ascii_start().len() < SIGNATURE || is_start(rest.trim_ascii_start());
        let holds_next = || (1..end).any(|at| is_start(&bytes[at..]));
        let Some(payload) = bytes.get(header.length..end).filter(|_| is_followed_well(&bytes[end..]) || !holds_next())
        else {
            return Ok(false);
        };
        match header.holds {
            Holds::Bmp(router) => self.deliver(router, payload, streams)?,
            Holds::Parsed => {
                streams.unread(Unread::new(1, "OpenBMP record", "of a parsed topic; only `bmp_raw` has BMP"))
            }
            Holds::Nothing => {}
        }
        Ok(source.skip(end))
    }

    fn deliver(&mut self, router: Router, payload: &[u8], streams: &mut dyn Streams) -> Result<()> {
        const INITIATION: u8 = bmp::code::MessageType::INITIATION.0;
        // Nothing else shows that a router has connected again.
        if matches!(payload, [_, _, _, _, _, INITIATION, ..])
            && let Some(old) = self.0.remove(&router)
        {
            streams.close(old)?;
        }
        let origin =
            Origin { router: router.1.map(|address| (address, 0).into()), station_port: None, start: Start::Missed };
        let stream = *self.0.entry(router).or_insert_with(|| streams.open(origin));
        streams.data(stream, payload)
    }

    pub(super) fn finish(&mut self, streams: &mut dyn Streams) -> Result<()> {
        let mut open = Vec::from_iter(std::mem::take(&mut self.0).into_values());
        open.sort();
        open.into_iter().try_for_each(|stream| streams.close(stream))
    }
}

fn binary_header(source: &mut Source<'_>) -> Option<Header> {
    const OF_A_ROUTER: u8 = 0x80;
    const IPV6: u8 = 0x40;
    const RAW_BMP: u8 = 12;
    const COLLECTOR_NAME: usize = 38;
    let &[.., a, b, c, d, e, f, flags, kind] = source.wait_for(14).first_chunk::<14>()?;
    let length = usize::from(u16::from_be_bytes([a, b])).max(14);
    let payload_length = u32::from_be_bytes([c, d, e, f]) as usize;
    let header = source.wait_for(length).get(..length)?;
    if flags & OF_A_ROUTER == 0 || kind != RAW_BMP {
        return Some(Header {
            length,
            payload_length,
            holds: if flags & OF_A_ROUTER == 0 { Holds::Nothing } else { Holds::Parsed },
        });
    }
    let (name_length, rest) = header.get(COLLECTOR_NAME..)?.split_first_chunk()?;
    let (hash, rest) = rest.get(u16::from_be_bytes(*name_length).into()..)?.split_first_chunk::<16>()?;
    let address = if flags & IPV6 == 0 {
        IpAddr::from(*rest.first_chunk::<4>()?)
    } else {
        IpAddr::from(*rest.first_chunk::<16>()?)
    };
    Some(Header { length, payload_length, holds: Holds::Bmp((hash.to_vec(), Some(address))) })
}

fn text_header(source: &mut Source<'_>) -> Option<Header> {
    source.at_hand().starts_with(TEXT).then_some(())?;
    let ends_at = |length: &usize| source.wait_for(*length).get(..*length).is_some_and(|head| head.ends_with(b"\n\n"));
    let length = (SIGNATURE..LONGEST_TEXT_HEADER).find(ends_at)?;
    let header = std::str::from_utf8(&source.at_hand()[..length]).ok()?;
    let value = |key: &str| header.lines().find_map(|line| line.strip_prefix(key)?.strip_prefix(':')).map(str::trim);
    let holds = match (value("R_HASH").or(value("R_HASH_ID")), value("R_IP")) {
        (None, None) => Holds::Parsed,
        (hash, address) => Holds::Bmp((hash.unwrap_or_default().into(), address.and_then(|it| it.parse().ok()))),
    };
    Some(Header { length, payload_length: value("L")?.parse().ok()?, holds })
}
