//! The packets of pcap and pcapng files, of which any number may follow each other.
//!
//! No option is read but those about time, so none can make a file unreadable.

use std::time::Duration;

use super::capture::{Capture, Frame};
use super::source::Source;
use crate::error::Result;

const FILE_HEADER: usize = 24;
const RECORD_HEADER: usize = 16;
/// Some old systems put more after a record's header, under the same magic numbers.
const RECORD_HEADERS: [usize; 4] = [RECORD_HEADER, 20, 24, 28];
/// Far more than any link's frame.
const LONGEST_RECORD: usize = 16 << 20;
const MOST_INTERFACES: usize = 1 << 16;

const SECTION: u32 = 0x0a0d_0d0a;
const INTERFACE: u32 = 1;
const OLD_PACKET: u32 = 2;
const SIMPLE_PACKET: u32 = 3;
const PACKET: u32 = 6;
const TIME_RESOLUTION: u16 = 9;
const TIME_OFFSET: u16 = 14;

#[derive(Clone, Copy)]
struct Order {
    is_big: bool,
}

impl Order {
    /// The order in which the four bytes at `at` spell a number that `is_magic`.
    fn of(bytes: &[u8], at: usize, is_magic: fn(u32) -> bool) -> Option<Self> {
        [true, false].map(|is_big| Self { is_big }).into_iter().find(|order| order.u32(bytes, at).is_some_and(is_magic))
    }

    fn number(self, bytes: &[u8], at: usize, size: usize) -> Option<u64> {
        let bytes = bytes.get(at..)?.get(..size)?.iter();
        let add = |number: u64, byte: &u8| number << 8 | u64::from(*byte);
        Some(if self.is_big { bytes.fold(0, add) } else { bytes.rev().fold(0, add) })
    }

    fn u16(self, bytes: &[u8], at: usize) -> Option<u16> {
        self.number(bytes, at, 2).map(|number| number as u16)
    }

    fn u32(self, bytes: &[u8], at: usize) -> Option<u32> {
        self.number(bytes, at, 4).map(|number| number as u32)
    }
}

fn pcap_order(head: &[u8]) -> Option<Order> {
    let order = Order::of(head, 0, |magic| matches!(magic, 0xa1b2_c3d4 | 0xa1b2_3c4d | 0xa1b2_cd34))?;
    (order.u16(head, 4)? == 2).then_some(order)
}

fn section_order(head: &[u8]) -> Option<Order> {
    Order::of(head, 8, |magic| magic == 0x1a2b_3c4d).filter(|_| head.starts_with(&SECTION.to_be_bytes()))
}

/// How many bytes [`is_start`] needs.
pub(super) const SIGNATURE: usize = 12;

pub(super) fn is_start(head: &[u8]) -> bool {
    pcap_order(head).or(section_order(head)).is_some()
}

/// Reads to the end of the input. After damage, it goes on at the next file that was joined to this one.
pub(super) fn read(source: &mut Source<'_>, capture: &mut Capture<'_>) -> Result<()> {
    while !source.wait_for(SIGNATURE).is_empty() {
        let damage = match (pcap_order(source.at_hand()), section_order(source.at_hand())) {
            (Some(order), _) => read_pcap(source, order, capture)?,
            (_, Some(order)) => Section { order, interfaces: Vec::new() }.read(source, capture)?,
            _ => Some("no header is where one should be"),
        };
        if let Some(cause) = damage {
            let skipped = source.skip_to(SIGNATURE, is_start);
            capture.damaged(cause, skipped);
        }
    }
    Ok(())
}

const CUT_SHORT: Option<&str> = Some("it ends inside a record");

/// Reads up to the next file or the end. Returns what is wrong, if it stopped before that.
fn read_pcap(source: &mut Source<'_>, order: Order, capture: &mut Capture<'_>) -> Result<Option<&'static str>> {
    let header = source.wait_for(FILE_HEADER);
    // The upper bits tell of a frame check sequence, which the lengths in IP leave out anyway.
    let Some(link) = order.u32(header, 20).map(|field| field as u16) else { return Ok(CUT_SHORT) };
    let nanoseconds = if order.u32(header, 0) == Some(0xa1b2_3c4d) { 1 } else { 1000 };
    let header = header[..FILE_HEADER].to_vec();
    source.skip(FILE_HEADER);
    let header_size = record_header_size(source.peek_briefly(1 << 16, 10), order);
    loop {
        let head = source.peek(header_size, &mut || capture.tick())?;
        if head.is_empty() || is_start(head) {
            return Ok(None);
        }
        let [Some(seconds), Some(fraction), Some(length), Some(original)] = [0, 4, 8, 12].map(|at| order.u32(head, at))
        else {
            return Ok(CUT_SHORT);
        };
        let end = header_size + length as usize;
        if end > LONGEST_RECORD {
            return Ok(Some("a record has an impossible length"));
        }
        let bytes = source.peek(end, &mut || capture.tick())?;
        // The next piece of a ring has this very header. Where that just fills the record up, nothing after it looks odd.
        if bytes.len() < end || bytes[..end].ends_with(&header) || runs_into_next_file(bytes, end, order) {
            return Ok(CUT_SHORT);
        }
        let time = Duration::from_secs(seconds.into()) + Duration::from_nanos(u64::from(fraction) * nanoseconds);
        capture.take(Frame { link, interface: 0, bytes: &bytes[header_size..end], original, time: Some(time) })?;
        source.skip(end);
    }
}

/// The length of the record whose header is here, if that is a likely one.
fn likely_length(head: &[u8], order: Order) -> Option<usize> {
    let length = order.u32(head, 8).filter(|length| (1..=1 << 18).contains(length))?;
    (order.u32(head, 4)? < 1_000_000_000 && order.u32(head, 12)? <= 1 << 18).then_some(length as usize)
}

/// The size under which the most records follow from each other.
fn record_header_size(records: &[u8], order: Order) -> usize {
    const ENOUGH: usize = 16;
    const YEAR: u32 = 365 * 24 * 3600;
    let is_timely = |head: &[u8]| {
        order.u32(records, 0).zip(order.u32(head, 0)).is_some_and(|(first, this)| first.abs_diff(this) < YEAR)
    };
    let chain = |size: &usize| {
        let mut rest = records;
        for count in 0..ENOUGH {
            if rest.is_empty() || is_start(rest) {
                break;
            }
            let Some(length) = likely_length(rest, order).filter(|_| is_timely(rest)) else { return count };
            let Some(next) = rest.get(size + length..) else { return count + 1 };
            rest = next;
        }
        ENOUGH
    };
    RECORD_HEADERS.into_iter().rev().max_by_key(chain).unwrap_or(RECORD_HEADER)
}

/// Whether a file that was cut inside this record has another joined to it, whose bytes are then not the packet's.
fn runs_into_next_file(bytes: &[u8], end: usize, order: Order) -> bool {
    const HOUR: u32 = 3600;
    let next = &bytes[end..];
    let is_soon = order.u32(bytes, 0).zip(order.u32(next, 0)).is_some_and(|(now, then)| now.abs_diff(then) < HOUR);
    let is_odd = next.len() >= RECORD_HEADER && !(is_soon && likely_length(next, order).is_some()) && !is_start(next);
    is_odd && (1..end).any(|at| is_start(&bytes[at..]))
}

struct Interface {
    link: u16,
    /// Time is counted in this many parts of a second.
    units: u128,
    offset_seconds: i64,
}

struct Section {
    order: Order,
    interfaces: Vec<Interface>,
}

impl Section {
    /// Reads up to the next section or the end. Returns what is wrong, if it stopped before that.
    fn read(&mut self, source: &mut Source<'_>, capture: &mut Capture<'_>) -> Result<Option<&'static str>> {
        let start = source.offset;
        loop {
            let is_first = source.offset == start;
            let head = source.peek(SIGNATURE, &mut || capture.tick())?;
            if head.is_empty() || (is_start(head) && !is_first) {
                return Ok(None);
            }
            let (Some(kind), Some(length)) = (self.order.u32(head, 0), self.order.u32(head, 4)) else {
                return Ok(CUT_SHORT);
            };
            let end = (length as usize).next_multiple_of(4);
            if !(SIGNATURE..=LONGEST_RECORD).contains(&end) {
                return Ok(Some("a block has an impossible length"));
            }
            let block = source.peek(end, &mut || capture.tick())?;
            match self.order.u32(block, end - 4) {
                None => return Ok(CUT_SHORT),
                Some(again) if again != length => return Ok(Some("a block's two lengths differ")),
                Some(_) => self.block(kind, &block[8..end - 4], capture)?,
            }
            source.skip(end);
        }
    }

    fn block(&mut self, kind: u32, body: &[u8], capture: &mut Capture<'_>) -> Result<()> {
        match kind {
            INTERFACE if self.interfaces.len() < MOST_INTERFACES => self.interfaces.push(self.interface(body)),
            PACKET | OLD_PACKET | SIMPLE_PACKET => match self.frame(kind, body) {
                Some(frame) => capture.take(frame)?,
                None => capture.unreadable("that are damaged, or from an interface that is not described"),
            },
            _ => {}
        }
        Ok(())
    }

    fn interface(&self, body: &[u8]) -> Interface {
        let order = self.order;
        let mut interface =
            Interface { link: order.u16(body, 0).unwrap_or(u16::MAX), units: 1_000_000, offset_seconds: 0 };
        let mut options = body.get(8..).unwrap_or_default();
        while let (Some(code @ 1..), Some(length)) = (order.u16(options, 0), order.u16(options, 2)) {
            match (code, options.get(4)) {
                (TIME_RESOLUTION, Some(power @ 0x80..)) => interface.units = 1 << (power & 0x7f),
                (TIME_RESOLUTION, Some(power)) => interface.units = 10u128.saturating_pow((*power).into()),
                (TIME_OFFSET, _) => interface.offset_seconds = order.number(options, 4, 8).unwrap_or(0) as i64,
                _ => {}
            }
            options = options.get(4 + usize::from(length).next_multiple_of(4)..).unwrap_or_default();
        }
        interface
    }

    fn frame<'b>(&self, kind: u32, body: &'b [u8]) -> Option<Frame<'b>> {
        let order = self.order;
        if kind == SIMPLE_PACKET {
            let original = order.u32(body, 0)?;
            let bytes = &body[4..body.len().min((original as usize).saturating_add(4))];
            return Some(Frame { link: self.interfaces.first()?.link, interface: 0, bytes, original, time: None });
        }
        let interface = if kind == OLD_PACKET { order.u16(body, 0)?.into() } else { order.u32(body, 0)? };
        let described = self.interfaces.get(interface as usize)?;
        let count = u128::from(order.u32(body, 4)?) << 32 | u128::from(order.u32(body, 8)?);
        let seconds = ((count / described.units) as u64).checked_add_signed(described.offset_seconds);
        let nanoseconds = (count % described.units * 1_000_000_000 / described.units) as u32;
        let time = seconds.map(|seconds| Duration::new(seconds, nanoseconds));
        let bytes = body.get(20..)?.get(..order.u32(body, 12)? as usize)?;
        Some(Frame { link: described.link, interface, bytes, original: order.u32(body, 16)?, time })
    }
}
