//! Puts IP fragments together.

use std::collections::{BTreeMap, HashMap};
use std::net::IpAddr;

use etherparse::defrag::IpDefragBuf;
use etherparse::{IpFragOffset, IpNumber};

/// Each may take 64 KiB.
const MOST_DATAGRAMS: usize = 256;
/// After this many packets, an ID is more likely to have been used again than its fragments are to come.
const PATIENCE: u64 = 20_000;

/// The source, the destination, the protocol and the ID.
pub(super) type Datagram = (IpAddr, IpAddr, u8, u32);

pub(super) struct Fragment<'a> {
    pub(super) datagram: Datagram,
    /// In units of eight bytes.
    pub(super) offset: u16,
    pub(super) is_last: bool,
    pub(super) bytes: &'a [u8],
}

#[derive(Default)]
pub(super) struct Fragments {
    /// Each with the packet of its first fragment.
    waiting: HashMap<Datagram, (u64, IpDefragBuf)>,
    by_age: BTreeMap<u64, Datagram>,
    given_up: u64,
}

impl Fragments {
    /// Returns the datagram's payload, once it is whole.
    pub(super) fn add(&mut self, fragment: &Fragment<'_>, packet: u64) -> Option<Vec<u8>> {
        while let Some(oldest) =
            self.by_age.first_entry().filter(|it| it.key() + PATIENCE < packet || self.waiting.len() >= MOST_DATAGRAMS)
        {
            self.waiting.remove(&oldest.remove());
            self.given_up += 1;
        }
        let (since, buffer) = self.waiting.entry(fragment.datagram).or_insert_with(|| {
            self.by_age.insert(packet, fragment.datagram);
            (packet, IpDefragBuf::new(IpNumber(fragment.datagram.2), Vec::new(), Vec::new()))
        });
        buffer.add(IpFragOffset::try_new(fragment.offset).ok()?, !fragment.is_last, fragment.bytes).ok()?;
        if !buffer.is_complete() {
            return None;
        }
        self.by_age.remove(since);
        self.waiting.remove(&fragment.datagram).map(|(_, buffer)| buffer.take_bufs().0)
    }

    /// How many datagrams never became whole.
    pub(super) fn incomplete(&self) -> u64 {
        self.given_up + self.waiting.len() as u64
    }
}
