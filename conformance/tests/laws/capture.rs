//! A session comes out of a capture whole, however its segments went in.

use std::ops::Range;

use arbitrary::Arbitrary;

use super::common::{TOOLS, after_initiation};

/// The header of a big-endian pcap file whose link type is raw IP.
const FILE_HEADER: [u32; 6] = [0xa1b2_c3d4, 0x0002_0004, 0, 0, 0xffff, 101];
const SYN: u8 = 0x02;
const PSH_ACK: u8 = 0x18;

/// How a session is cut into segments, and in what order and how often those are captured.
#[derive(Arbitrary, Debug)]
pub struct Delivery {
    first_sequence: u32,
    has_syn: bool,
    segments: Vec<Segment>,
}

#[derive(Arbitrary, Clone, Copy, Debug)]
struct Segment {
    /// One less than the number of its new bytes.
    length: u8,
    /// How far it reaches back over the bytes before it.
    overlap: u8,
    /// How many places later it is captured, modulo 32.
    delay: u8,
}

/// What is left of a session after a delivery's own segments is sent in these.
const IN_ORDER: Segment = Segment { length: 255, overlap: 0, delay: 0 };

impl Delivery {
    /// The part of the session that each segment holds, in the order of capture.
    fn ranges(&self, session_len: usize) -> Vec<Range<usize>> {
        let mut segments = self.segments.iter().copied();
        let mut turns = Vec::new();
        let mut sent = 0_usize;
        while sent < session_len {
            let segment = segments.next().unwrap_or(IN_ORDER);
            let start = sent.saturating_sub(segment.overlap.into());
            let end = session_len.min(sent + usize::from(segment.length) + 1);
            let turn = turns.len() + usize::from(segment.delay % 32);
            turns.push((turn, start..end));
            sent = end;
        }
        turns.sort_by_key(|(turn, _)| *turn);
        turns.into_iter().map(|(_, range)| range).collect()
    }
}

pub fn reassembly_restores_the_stream(bytes: &[u8], delivery: &Delivery) {
    let session = after_initiation(bytes);
    let mut file = big_endian(&FILE_HEADER);
    // A packet that ends in its own file's header cannot be told from a cut one with the next file joined to it.
    if session.windows(file.len()).any(|window| window == file) {
        return;
    }
    if delivery.has_syn {
        file.extend(record(delivery.first_sequence.wrapping_sub(1), SYN, &[]));
    }
    for range in delivery.ranges(session.len()) {
        let sequence = delivery.first_sequence.wrapping_add(range.start as u32);
        file.extend(record(sequence, PSH_ACK, &session[range]));
    }
    assert_eq!(TOOLS.sessions(file.as_slice()).unwrap(), TOOLS.sessions(session.as_slice()).unwrap());
}

/// A pcap record of one TCP segment, from 192.0.2.1 port 40000 to 192.0.2.2 port 1790.
fn record(sequence: u32, flags: u8, payload: &[u8]) -> Vec<u8> {
    let length = 40 + payload.len() as u32;
    let record_header = big_endian(&[0, 0, length, length]);
    let ip_header = big_endian(&[0x4500_0000 | length, 0, 0x4006_0000, 0xc000_0201, 0xc000_0202]);
    let mut tcp_header = big_endian(&[0x9c40_06fe, sequence, 0]);
    tcp_header.extend([0x50, flags, 0xff, 0xff, 0, 0, 0, 0]);
    [record_header, ip_header, tcp_header, payload.to_vec()].concat()
}

fn big_endian(words: &[u32]) -> Vec<u8> {
    words.iter().flat_map(|word| word.to_be_bytes()).collect()
}
