//! Which packet of a capture each byte of a stream came in.

use std::collections::VecDeque;

use crate::stream::input::Stamp;

/// A stream may hold this many packets back before the oldest are taken for later ones.
const MOST_KEPT: usize = 1 << 14;

#[derive(Default)]
pub(super) struct Stamps {
    /// The packets whose bytes may yet be asked about, each with the offset that its bytes end at.
    packets: VecDeque<(u64, Stamp)>,
    pub(super) length: u64,
}

impl Stamps {
    pub(super) fn extend(&mut self, bytes: u64, packet: Option<Stamp>) {
        self.length += bytes;
        if self.packets.len() == MOST_KEPT {
            self.packets.pop_front();
        }
        self.packets.extend(packet.map(|packet| (self.length, packet)));
    }

    /// The packet with the byte at this offset. No earlier byte can be asked about after that.
    #[inline]
    pub(super) fn at(&mut self, offset: u64) -> Option<Stamp> {
        while self.packets.len() > 1 && self.packets[0].0 <= offset {
            self.packets.pop_front();
        }
        self.packets.front().map(|(_, packet)| *packet)
    }
}
