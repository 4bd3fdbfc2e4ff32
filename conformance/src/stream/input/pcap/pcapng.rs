//! The packets of a pcapng section.
//!
//! Only the options about time are read, so no other can make a file unreadable.

use std::time::Duration;

use super::byte_order::ByteOrder;
use super::framing::{CUT_SHORT, Ending, LONGEST_RECORD, SIGNATURE_LENGTH, is_start};
use crate::error::Result;
use crate::stream::input::capture::{Capture, Frame};
use crate::stream::input::source::Source;

const MOST_INTERFACES: usize = 1 << 16;
/// A block has at least its type, and its length at both ends.
const SHORTEST_BLOCK: usize = 12;

const INTERFACE_DESCRIPTION: u32 = 1;
const OBSOLETE_PACKET: u32 = 2;
const SIMPLE_PACKET: u32 = 3;
const ENHANCED_PACKET: u32 = 6;

const END_OF_OPTIONS: u16 = 0;
const TIME_RESOLUTION: u16 = 9;
const TIME_OFFSET: u16 = 14;

/// Reads up to the next section or the end of the input.
pub(super) fn read_section(source: &mut Source<'_>, order: ByteOrder, capture: &mut Capture<'_>) -> Result<Ending> {
    let mut section = Section { order, interfaces: Vec::new() };
    let start = source.offset;
    loop {
        let is_first = source.offset == start;
        let head = source.peek(SIGNATURE_LENGTH, &mut || capture.tick())?;
        if head.is_empty() || (is_start(head) && !is_first) {
            return Ok(Ending::Clean);
        }
        let Some(block_type) = order.u32(head, 0) else { return Ok(CUT_SHORT) };
        let Some(length) = order.u32(head, 4) else { return Ok(CUT_SHORT) };
        let end = (length as usize).next_multiple_of(4);
        if !(SHORTEST_BLOCK..=LONGEST_RECORD).contains(&end) {
            return Ok(Ending::Damaged("a block has an impossible length"));
        }
        let block = source.peek(end, &mut || capture.tick())?;
        let Some(trailing_length) = order.u32(block, end - 4) else { return Ok(CUT_SHORT) };
        if trailing_length != length {
            return Ok(Ending::Damaged("a block's two lengths differ"));
        }
        section.take_block(block_type, &block[8..end - 4], capture)?;
        source.skip(end);
    }
}

struct Section {
    order: ByteOrder,
    interfaces: Vec<Interface>,
}

impl Section {
    fn take_block(&mut self, block_type: u32, body: &[u8], capture: &mut Capture<'_>) -> Result<()> {
        let frame = match block_type {
            ENHANCED_PACKET | OBSOLETE_PACKET => self.timed_packet(block_type, body),
            SIMPLE_PACKET => self.simple_packet(body),
            INTERFACE_DESCRIPTION if self.interfaces.len() < MOST_INTERFACES => {
                self.interfaces.push(Interface::parse(body, self.order));
                return Ok(());
            }
            _ => return Ok(()),
        };
        match frame {
            Some(frame) => capture.take(frame)?,
            None => capture.report_unreadable_packet("that are damaged, or from an interface that is not described"),
        }
        Ok(())
    }

    /// A Simple Packet Block has no time, and is always from the first interface.
    fn simple_packet<'b>(&self, body: &'b [u8]) -> Option<Frame<'b>> {
        let original_length = self.order.u32(body, 0)?;
        let padded = &body[4..];
        let bytes = &padded[..padded.len().min(original_length as usize)];
        Some(Frame { link: self.interfaces.first()?.link, interface: 0, bytes, original_length, time: None })
    }

    /// An Enhanced Packet Block and the obsolete Packet Block differ only in the size of their interface ID.
    fn timed_packet<'b>(&self, block_type: u32, body: &'b [u8]) -> Option<Frame<'b>> {
        let order = self.order;
        let id = if block_type == OBSOLETE_PACKET { order.u16(body, 0)?.into() } else { order.u32(body, 0)? };
        let interface = self.interfaces.get(id as usize)?;
        let timestamp = u128::from(order.u32(body, 4)?) << 32 | u128::from(order.u32(body, 8)?);
        let captured_length = order.u32(body, 12)? as usize;
        Some(Frame {
            link: interface.link,
            interface: id,
            bytes: body.get(20..)?.get(..captured_length)?,
            original_length: order.u32(body, 16)?,
            time: interface.time_of(timestamp),
        })
    }
}

struct Interface {
    link: u16,
    units_per_second: u128,
    offset_seconds: i64,
}

impl Interface {
    fn parse(body: &[u8], order: ByteOrder) -> Self {
        let link = order.u16(body, 0).unwrap_or(u16::MAX);
        let mut interface = Self { link, units_per_second: 1_000_000, offset_seconds: 0 };
        let mut options = body.get(8..).unwrap_or_default();
        while let Some(code) = order.u16(options, 0)
            && let Some(length) = order.u16(options, 2)
        {
            match (code, options.get(4)) {
                (END_OF_OPTIONS, _) => break,
                (TIME_RESOLUTION, Some(&resolution)) => interface.units_per_second = units_per_second(resolution),
                (TIME_OFFSET, _) => interface.offset_seconds = order.i64(options, 4).unwrap_or(0),
                _ => {}
            }
            let padded_length = usize::from(length).next_multiple_of(4);
            options = options.get(4 + padded_length..).unwrap_or_default();
        }
        interface
    }

    /// The time since 1970, or `None` if the interface's offset puts it out of range.
    fn time_of(&self, timestamp: u128) -> Option<Duration> {
        let units = self.units_per_second;
        let seconds = ((timestamp / units) as u64).checked_add_signed(self.offset_seconds)?;
        let nanoseconds = (timestamp % units * 1_000_000_000 / units) as u32;
        Some(Duration::new(seconds, nanoseconds))
    }
}

/// The top bit of the option says whether the other bits are a power of two or a power of ten.
fn units_per_second(resolution: u8) -> u128 {
    let power = resolution & 0x7f;
    if resolution & 0x80 == 0 { 10u128.saturating_pow(power.into()) } else { 1 << power }
}
