//! Peer Up (RFC 7854 §4.10) and Peer Down (RFC 7854 §4.9, RFC 9069 §5.3, draft-20 §5.3).

use alloc::vec::Vec;
use core::net::{IpAddr, Ipv4Addr};

use crate::bgp::{Notification, Open};
use crate::code::PeerDownReason;
use crate::field::{padded, unpadded};
use crate::peer::Peer;
use crate::schema::{Revision, TlvTable};
use crate::tlv::Tlvs;
use crate::wire::{BuildError, Encode, Error, Reader};

/// The router's end of a BGP session, and the peer's port. The default is a Loc-RIB's: all zero.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "arbitrary", derive(arbitrary::Arbitrary))]
pub struct Endpoints {
    /// The router's address. It decodes as IPv6 if the V flag is set or IPv4's padding is not zero.
    pub local_address: IpAddr,
    /// The router's port.
    pub local_port: u16,
    /// The peer's port.
    pub remote_port: u16,
}

impl Default for Endpoints {
    fn default() -> Self {
        Self { local_address: Ipv4Addr::UNSPECIFIED.into(), local_port: 0, remote_port: 0 }
    }
}

impl Encode for Endpoints {
    fn encoded_len(&self) -> usize {
        20
    }

    fn encode(&self, out: &mut Vec<u8>) -> Result<(), BuildError> {
        padded(self.local_address).encode(out)?;
        self.local_port.encode(out)?;
        self.remote_port.encode(out)
    }
}

/// A Peer Up message.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct PeerUp<'a> {
    /// The peer.
    pub peer: Peer<'a>,
    /// The ends of its BGP session.
    pub endpoints: Endpoints,
    /// The OPEN that the router sent.
    pub sent: Open<'a>,
    /// The OPEN that the router received.
    pub received: Open<'a>,
    pub(crate) tlvs: Tlvs<'a>,
}

impl<'a> PeerUp<'a> {
    pub(crate) fn decode(peer: Peer<'a>, mut reader: Reader<'a>, revision: &'static Revision) -> Result<Self, Error> {
        let address = reader.read("local address")?;
        let local_port = reader.read("local port")?;
        let remote_port = reader.read("remote port")?;
        let sent = reader.read("sent OPEN")?;
        let received = reader.read("received OPEN")?;
        let (peer, tlvs) = peer.with_tlvs(Tlvs::new(reader, revision, TlvTable::PeerUpDown));
        let endpoints = Endpoints { local_address: unpadded(address, peer.is_ipv6()), local_port, remote_port };
        Ok(Self { peer, endpoints, sent, received, tlvs })
    }
}

/// What follows the reason of a Peer Down, before any TLVs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum PeerDownData<'a> {
    /// Nothing.
    None,
    /// The NOTIFICATION that ended the session.
    Notification(Notification<'a>),
    /// The event of BGP's state machine that ended it, or 0 (RFC 4271 §8.1).
    FsmEvent(u16),
}

impl PeerDownData<'_> {
    /// Empty data of the kind that follows this reason.
    pub(crate) fn blank_for(reason: PeerDownReason) -> Self {
        match reason {
            PeerDownReason::LOCAL_NOTIFICATION | PeerDownReason::REMOTE_NOTIFICATION => {
                Self::Notification(Notification { code: 0, subcode: 0, data: &[] })
            }
            PeerDownReason::LOCAL_FSM_EVENT => Self::FsmEvent(0),
            _ => Self::None,
        }
    }
}

impl Encode for PeerDownData<'_> {
    fn encoded_len(&self) -> usize {
        match self {
            Self::None => 0,
            Self::Notification(notification) => notification.encoded_len(),
            Self::FsmEvent(event) => event.encoded_len(),
        }
    }

    fn encode(&self, out: &mut Vec<u8>) -> Result<(), BuildError> {
        match self {
            Self::None => Ok(()),
            Self::Notification(notification) => notification.encode(out),
            Self::FsmEvent(event) => event.encode(out),
        }
    }
}

/// A Peer Down message.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct PeerDown<'a> {
    /// The peer.
    pub peer: Peer<'a>,
    /// Why it went down.
    pub reason: PeerDownReason,
    /// The data of that reason.
    pub data: PeerDownData<'a>,
    pub(crate) tlvs: Tlvs<'a>,
    pub(crate) trailing: Reader<'a>,
}

impl<'a> PeerDown<'a> {
    pub(crate) fn decode(peer: Peer<'a>, mut reader: Reader<'a>, revision: &'static Revision) -> Result<Self, Error> {
        let reason = reader.read("reason")?;
        let data = match PeerDownData::blank_for(reason) {
            PeerDownData::Notification(_) => PeerDownData::Notification(reader.read("NOTIFICATION")?),
            PeerDownData::FsmEvent(_) => PeerDownData::FsmEvent(reader.read("FSM event")?),
            PeerDownData::None => PeerDownData::None,
        };
        let has_tlvs = Self::has_tlvs(reason, revision);
        let tlvs = if has_tlvs { reader } else { Reader::default() };
        let trailing = if has_tlvs { Reader::default() } else { reader };
        let (peer, tlvs) = peer.with_tlvs(Tlvs::new(tlvs, revision, TlvTable::PeerUpDown));
        Ok(Self { peer, reason, data, tlvs, trailing })
    }

    /// Whether TLVs may follow this reason in a revision.
    pub fn has_tlvs(reason: PeerDownReason, revision: &Revision) -> bool {
        revision.features.peer_down_tlvs || reason == PeerDownReason::LOCAL_TLVS
    }

    /// Bytes after the data, where the revision allows no TLVs.
    pub fn trailing(&self) -> &'a [u8] {
        self.trailing.remaining()
    }
}
