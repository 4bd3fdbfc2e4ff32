//! Which packet of a capture each byte of a stream came in.

use std::collections::VecDeque;

use crate::stream::input::Stamp;

/// If a stream holds back more packets than this, the bytes of the oldest get the stamp of a later one.
const MOST_KEPT: usize = 1 << 14;

struct Packet {
    stamp: Stamp,
    /// The offset in the stream at which its bytes end.
    end: u64,
}

#[derive(Default)]
pub(super) struct Stamps {
    /// The packets whose bytes may yet be asked about.
    packets: VecDeque<Packet>,
    /// The length of the stream so far, with its gaps.
    pub(super) length: u64,
}

impl Stamps {
    pub(super) fn extend(&mut self, bytes: u64, packet: Option<Stamp>) {
        self.length += bytes;
        if self.packets.len() == MOST_KEPT {
            self.packets.pop_front();
        }
        if let Some(stamp) = packet {
            self.packets.push_back(Packet { stamp, end: self.length });
        }
    }

    /// The packet with the byte at this offset. No earlier byte can be asked about after that.
    #[inline]
    pub(super) fn at(&mut self, offset: u64) -> Option<Stamp> {
        while self.packets.len() > 1 && self.packets[0].end <= offset {
            self.packets.pop_front();
        }
        self.packets.front().map(|packet| packet.stamp)
    }
}
