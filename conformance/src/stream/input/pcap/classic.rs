//! The packets of a pcap file.

use std::time::Duration;

use super::byte_order::ByteOrder;
use super::framing::{CUT_SHORT, Ending, LONGEST_RECORD, NANOSECOND_MAGIC, is_start};
use crate::error::Result;
use crate::stream::input::capture::{Capture, Frame};
use crate::stream::input::source::Source;

const FILE_HEADER: usize = 24;
const RECORD_HEADER: usize = 16;
/// Some old systems put more after a record's header, under the same magic numbers.
const RECORD_HEADER_SIZES: [usize; 4] = [RECORD_HEADER, 20, 24, 28];
/// How many bytes of records are looked at to find the size of their headers.
const SAMPLE: usize = 1 << 16;
/// How long a pipe is given to fill that sample.
const SAMPLE_TICKS: u32 = 10;
const LONGEST_LIKELY_PACKET: u32 = 1 << 18;

struct FileHeader {
    bytes: [u8; FILE_HEADER],
    link: u16,
    /// The fraction of a second in each record counts units of this many nanoseconds.
    nanoseconds_per_unit: u64,
}

impl FileHeader {
    fn parse(head: &[u8], order: ByteOrder) -> Option<Self> {
        Some(Self {
            bytes: *head.first_chunk()?,
            // The upper bits tell of a frame check sequence, which the lengths in IP leave out anyway.
            link: order.u32(head, 20)? as u16,
            nanoseconds_per_unit: if order.u32(head, 0)? == NANOSECOND_MAGIC { 1 } else { 1000 },
        })
    }
}

struct RecordHeader {
    seconds: u32,
    fraction: u32,
    captured_length: u32,
    original_length: u32,
}

impl RecordHeader {
    fn parse(head: &[u8], order: ByteOrder) -> Option<Self> {
        Some(Self {
            seconds: order.u32(head, 0)?,
            fraction: order.u32(head, 4)?,
            captured_length: order.u32(head, 8)?,
            original_length: order.u32(head, 12)?,
        })
    }

    fn time(&self, file: &FileHeader) -> Duration {
        let nanoseconds = u64::from(self.fraction) * file.nanoseconds_per_unit;
        Duration::from_secs(self.seconds.into()) + Duration::from_nanos(nanoseconds)
    }

    /// Whether its values are those of a real record, and not of other bytes that were taken for one.
    fn is_likely(&self) -> bool {
        (1..=LONGEST_LIKELY_PACKET).contains(&self.captured_length)
            && self.original_length <= LONGEST_LIKELY_PACKET
            && self.fraction < 1_000_000_000
    }
}

/// Reads up to the next file or the end of the input.
pub(super) fn read_file(source: &mut Source<'_>, order: ByteOrder, capture: &mut Capture<'_>) -> Result<Ending> {
    let Some(file) = FileHeader::parse(source.wait_for(FILE_HEADER), order) else { return Ok(CUT_SHORT) };
    source.skip(FILE_HEADER);
    let header_size = record_header_size(source.peek_briefly(SAMPLE, SAMPLE_TICKS), order);
    loop {
        let head = source.peek(header_size, &mut || capture.tick())?;
        if head.is_empty() || is_start(head) {
            return Ok(Ending::Clean);
        }
        let Some(record) = RecordHeader::parse(head, order) else { return Ok(CUT_SHORT) };
        let end = header_size + record.captured_length as usize;
        if end > LONGEST_RECORD {
            return Ok(Ending::Damaged("a record has an impossible length"));
        }
        let bytes = source.peek(end, &mut || capture.tick())?;
        if bytes.len() < end {
            return Ok(CUT_SHORT);
        }
        // The next file of a ring buffer has the same header as this one. If that header just fills up a record that
        // was cut, nothing after the record looks odd, so this case needs a test of its own.
        let ends_with_next_header = bytes[..end].ends_with(&file.bytes);
        if ends_with_next_header || runs_into_next_file(&record, bytes, end, order) {
            return Ok(CUT_SHORT);
        }
        capture.take(Frame {
            link: file.link,
            interface: 0,
            bytes: &bytes[header_size..end],
            original_length: record.original_length,
            time: Some(record.time(&file)),
        })?;
        source.skip(end);
    }
}

/// The size under which the most records follow from each other. Of sizes that do equally well, it is the smallest.
fn record_header_size(records: &[u8], order: ByteOrder) -> usize {
    let largest_first = RECORD_HEADER_SIZES.into_iter().rev();
    largest_first.max_by_key(|&size| count_chained_records(records, size, order)).unwrap_or(RECORD_HEADER)
}

/// How many likely records follow from each other if headers have this size. To end just where the file does is as
/// good as any number.
fn count_chained_records(records: &[u8], header_size: usize, order: ByteOrder) -> usize {
    const ENOUGH: usize = 16;
    const YEAR: u32 = 365 * 24 * 3600;
    let first_seconds = order.u32(records, 0).unwrap_or(0);
    let mut rest = records;
    for count in 0..ENOUGH {
        if rest.is_empty() || is_start(rest) {
            break;
        }
        let Some(record) = RecordHeader::parse(rest, order) else { return count };
        if !record.is_likely() || record.seconds.abs_diff(first_seconds) >= YEAR {
            return count;
        }
        let Some(next) = rest.get(header_size + record.captured_length as usize..) else { return count + 1 };
        rest = next;
    }
    ENOUGH
}

/// Whether a file that was cut inside this record has another joined to it, whose bytes are then not the packet's.
fn runs_into_next_file(record: &RecordHeader, bytes: &[u8], end: usize, order: ByteOrder) -> bool {
    const HOUR: u32 = 3600;
    let after = &bytes[end..];
    let Some(next) = RecordHeader::parse(after, order) else { return false };
    let is_followed_by_record = next.is_likely() && next.seconds.abs_diff(record.seconds) < HOUR;
    if is_followed_by_record || is_start(after) {
        return false;
    }
    (1..end).any(|offset| is_start(&bytes[offset..]))
}
