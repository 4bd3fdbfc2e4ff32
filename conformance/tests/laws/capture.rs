//! A session comes out of a capture whole, however its segments went in.

use arbitrary::Arbitrary;

use super::{TOOLS, opened};

/// How a session is cut into segments, and in what order and how often those are captured.
#[derive(Arbitrary, Debug)]
pub struct Delivery {
    first_sequence: u32,
    has_syn: bool,
    /// Each segment's length, how far it reaches back over the one before, and how long it is delayed.
    segments: Vec<(u8, u8, u8)>,
}

pub fn reassembly_restores_the_stream(bytes: &[u8], delivery: &Delivery) {
    let session = opened(bytes);
    let (mut segments, mut at) = (Vec::new(), 0usize);
    let mut plan = delivery.segments.iter().copied().chain(std::iter::repeat((255, 0, 0)));
    while let Some((length, overlap, delay)) = plan.next().filter(|_| at < session.len()) {
        let end = session.len().min(at + usize::from(length) + 1);
        segments.push((segments.len() + usize::from(delay % 32), at.saturating_sub(overlap.into())..end));
        at = end;
    }
    segments.sort_by_key(|(turn, _)| *turn);

    // Big-endian, raw IP.
    let mut file = [0xa1b2_c3d4, 0x0002_0004, 0, 0, 0xffff, 101].map(u32::to_be_bytes).concat();
    // A packet that ends in its own file's header cannot be told from a cut one with the next file joined to it.
    if session.windows(file.len()).any(|window| window == file) {
        return;
    }
    let mut add = |sequence: u32, flags: u8, payload: &[u8]| {
        let length = 40 + payload.len() as u32;
        let headers = [
            0,
            0,
            length,
            length,
            0x4500_0000 | length,
            0,
            0x4006_0000,
            0xc000_0201,
            0xc000_0202,
            0x9c40_06fe,
            sequence,
            0,
        ];
        file.extend(
            headers
                .map(u32::to_be_bytes)
                .concat()
                .into_iter()
                .chain([0x50, flags, 0xff, 0xff, 0, 0, 0, 0])
                .chain(payload.iter().copied()),
        );
    };
    if delivery.has_syn {
        add(delivery.first_sequence.wrapping_sub(1), 0x02, &[]);
    }
    for (_, range) in segments {
        add(delivery.first_sequence.wrapping_add(range.start as u32), 0x18, &session[range]);
    }
    assert_eq!(TOOLS.sessions(file.as_slice()).unwrap(), TOOLS.sessions(session.as_slice()).unwrap());
}
