//! Puts IP fragments together.

use std::collections::{BTreeMap, HashMap};
use std::net::IpAddr;

use etherparse::defrag::IpDefragBuf;
use etherparse::{IpFragOffset, IpNumber};

/// How many datagrams may wait for fragments. Each may take 64 KiB.
const MOST_DATAGRAMS: usize = 256;
/// After this many packets, an ID is more likely to have been used again than its fragments are to come.
const LONGEST_WAIT: u64 = 20_000;

/// What all fragments of one datagram have in common.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct DatagramId {
    pub(super) source: IpAddr,
    pub(super) destination: IpAddr,
    pub(super) protocol: u8,
    pub(super) identification: u32,
}

pub(super) struct Fragment<'a> {
    pub(super) datagram: DatagramId,
    /// This counts units of eight bytes.
    pub(super) offset: u16,
    pub(super) is_last: bool,
    pub(super) bytes: &'a [u8],
}

struct PartialDatagram {
    /// The number of the packet that brought the first of its fragments.
    first_packet: u64,
    buffer: IpDefragBuf,
}

#[derive(Default)]
pub(super) struct Fragments {
    waiting: HashMap<DatagramId, PartialDatagram>,
    /// The same datagrams, by their first packet.
    by_age: BTreeMap<u64, DatagramId>,
    given_up: u64,
}

impl Fragments {
    /// Returns the datagram's payload, once it is whole.
    pub(super) fn add(&mut self, fragment: &Fragment<'_>, packet: u64) -> Option<Vec<u8>> {
        self.give_up_oldest(packet);
        let partial = self.waiting.entry(fragment.datagram).or_insert_with(|| {
            self.by_age.insert(packet, fragment.datagram);
            let buffer = IpDefragBuf::new(IpNumber(fragment.datagram.protocol), Vec::new(), Vec::new());
            PartialDatagram { first_packet: packet, buffer }
        });
        let offset = IpFragOffset::try_new(fragment.offset).ok()?;
        partial.buffer.add(offset, !fragment.is_last, fragment.bytes).ok()?;
        if !partial.buffer.is_complete() {
            return None;
        }
        self.by_age.remove(&partial.first_packet);
        let whole = self.waiting.remove(&fragment.datagram)?;
        let (payload, _) = whole.buffer.take_bufs();
        Some(payload)
    }

    /// Drops the datagrams that have waited too long, and makes room for one more.
    fn give_up_oldest(&mut self, current_packet: u64) {
        while let Some(oldest) = self.by_age.first_entry() {
            let is_stale = oldest.key() + LONGEST_WAIT < current_packet;
            if !is_stale && self.waiting.len() < MOST_DATAGRAMS {
                break;
            }
            self.waiting.remove(&oldest.remove());
            self.given_up += 1;
        }
    }

    /// How many datagrams never became whole.
    pub(super) fn incomplete(&self) -> u64 {
        self.given_up + self.waiting.len() as u64
    }
}
