//! Remembers each peer's OPENs, and works out from them how its UPDATEs are encoded.

use std::collections::HashMap;

use super::as_path::AsWidth;
use super::bgp::Capabilities;
use super::family::Family;
use super::peer_header::PeerHeader;
use super::quirk::Quirk;

/// The bits of ADD-PATH's Send/Receive field (RFC 7911 §4).
const RECEIVE: u8 = 1;
const SEND: u8 = 2;

/// What a station must know to read an UPDATE, and cannot tell from its bytes.
pub(super) struct Encoding {
    pub(super) path_ids: Vec<Family>,
    pub(super) label_stacks: Vec<Family>,
    pub(super) as_width: AsWidth,
}

impl Encoding {
    /// Reads Stateless Parsing TLVs as part of the router's own OPEN. The draft does not say whose they are.
    pub(super) fn stateless(capabilities: &Capabilities, header: &PeerHeader, quirk: Quirk) -> Self {
        let mut encoding = Self::declared(capabilities, header, quirk);
        if !header.is_loc_rib() {
            let router_role = if header.is_adj_rib_out() { SEND } else { RECEIVE };
            encoding.path_ids.retain(|family| capabilities.add_path_mode(*family) & router_role != 0);
        }
        encoding
    }

    /// Takes every capability that is listed to be in use, as it is for a Loc-RIB (RFC 9069 §5.2).
    fn declared(capabilities: &Capabilities, header: &PeerHeader, quirk: Quirk) -> Self {
        let is_two_byte = header.has_two_byte_as() && quirk != Quirk::AFlagIgnored;
        Self {
            path_ids: capabilities.add_path.iter().map(|entry| entry.family).collect(),
            label_stacks: capabilities.multiple_labels.clone(),
            as_width: if is_two_byte { AsWidth::TwoBytes } else { AsWidth::FourBytes },
        }
    }
}

#[derive(Eq, Hash, PartialEq)]
struct PeerKey {
    peer_type: u8,
    distinguisher: [u8; 8],
    address: [u8; 16],
    /// Only a Loc-RIB is identified by its BGP ID (RFC 9069 §6.1.1).
    bgp_id: Option<u32>,
    /// Only `Quirk::PeerKeyWithPolicyFlag` sets this.
    post_policy: bool,
}

#[derive(Default)]
struct Peer {
    sent: Capabilities,
    received: Capabilities,
    /// The view of each Peer Up, since some routers send one for every view.
    views: Vec<&'static str>,
}

pub(super) struct Peers {
    quirk: Quirk,
    up: HashMap<PeerKey, Peer>,
}

impl Peers {
    pub(super) fn new(quirk: Quirk) -> Self {
        Self { quirk, up: HashMap::new() }
    }

    pub(super) fn peer_up(&mut self, header: &PeerHeader, sent: Capabilities, received: Capabilities) {
        let peer = self.up.entry(self.key(header)).or_default();
        if header.is_loc_rib() {
            // A Loc-RIB may have one Peer Up for each family (RFC 9069 §6.1.1).
            peer.sent.merge(sent);
            peer.received.merge(received);
        } else if peer.views.is_empty() || self.quirk != Quirk::AddPathKeptAfterPeerDown {
            peer.sent = sent;
            peer.received = received;
        }
        peer.views.push(header.view());
    }

    pub(super) fn peer_down(&mut self, header: &PeerHeader) {
        match self.quirk {
            Quirk::AddPathKeptAfterPeerDown => {}
            Quirk::PeerDownForgetsAllPeers => self.forget_all(),
            _ => {
                self.up.remove(&self.key(header));
            }
        }
    }

    pub(super) fn forget_all(&mut self) {
        self.up.clear();
    }

    /// Returns the views that the peer has come up in, oldest first.
    pub(super) fn views(&self, header: &PeerHeader) -> &[&'static str] {
        self.up.get(&self.key(header)).map_or(&[], |peer| &peer.views)
    }

    pub(super) fn encoding(&self, header: &PeerHeader) -> Encoding {
        let Some(peer) = self.up.get(&self.key(header)) else {
            return Encoding::declared(&Capabilities::default(), header, self.quirk);
        };
        let mut encoding = Encoding::declared(&peer.sent, header, self.quirk);
        if header.is_loc_rib() && self.quirk != Quirk::LocRibAddPathNeedsDirection {
            return encoding;
        }
        let offered = peer.sent.add_path.iter().chain(&peer.received.add_path).map(|entry| entry.family);
        encoding.path_ids = offered.filter(|family| self.has_path_ids(peer, header, *family)).collect();
        encoding.label_stacks.retain(|family| peer.received.multiple_labels.contains(family));
        if self.quirk == Quirk::AsWidthFromOpens {
            let is_agreed = peer.sent.four_octet_as && peer.received.four_octet_as;
            encoding.as_width = if is_agreed { AsWidth::FourBytes } else { AsWidth::TwoBytes };
        }
        encoding
    }

    /// Path IDs flow from a speaker that offered to send them to one that offered to receive them (RFC 7911 §5).
    fn has_path_ids(&self, peer: &Peer, header: &PeerHeader, family: Family) -> bool {
        let router_mode = peer.sent.add_path_mode(family);
        let peer_mode = peer.received.add_path_mode(family);
        let router_role = if header.is_adj_rib_out() { SEND } else { RECEIVE };
        let peer_role = if header.is_adj_rib_out() { RECEIVE } else { SEND };
        let router_agrees = router_mode & router_role != 0;
        let peer_agrees = peer_mode & peer_role != 0;
        match self.quirk {
            Quirk::AddPathFromSentOpen => router_agrees,
            Quirk::AddPathFromReceivedOpen => peer_agrees,
            Quirk::AddPathDirectionIgnored => router_mode != 0 && peer_mode != 0,
            Quirk::AddPathNeedsBothDirections => (router_mode & peer_mode) == (SEND | RECEIVE),
            _ => router_agrees && peer_agrees,
        }
    }

    fn key(&self, header: &PeerHeader) -> PeerKey {
        let mut key = PeerKey {
            peer_type: header.peer_type,
            distinguisher: header.distinguisher,
            address: header.address(),
            bgp_id: header.is_loc_rib().then_some(header.bgp_id),
            post_policy: false,
        };
        match self.quirk {
            Quirk::PeerKeyWithoutType => key.peer_type = 0,
            Quirk::PeerKeyWithoutDistinguisher => key.distinguisher.fill(0),
            Quirk::PeerKeyWithoutAddress => key.address.fill(0),
            Quirk::PeerKeyShortAddress => key.address[..12].fill(0),
            Quirk::PeerKeyWithPolicyFlag => key.post_policy = header.is_post_policy(),
            _ => {}
        }
        key
    }
}
