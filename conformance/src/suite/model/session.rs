//! A modelled session: a router, its peers, and what it reports about them.

use std::net::{IpAddr, Ipv4Addr, Ipv6Addr};

use super::routes::{Family, Route, Tlv, Update};

/// A session stays valid when any part is taken out, since a peer gets a Peer Up whenever a step finds it down.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Session {
    pub(super) router: Router,
    pub(super) peers: Vec<Peer>,
    pub(super) steps: Vec<Step>,
    /// The name of the reason in its Termination, if it has one.
    pub(super) termination: Option<&'static str>,
    /// It is sent in TCP writes of this many bytes.
    pub(super) cut_every: Option<usize>,
}

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Router {
    pub(super) name: String,
    pub(super) asn: u32,
    pub(super) bgp_id: Ipv4Addr,
    /// The Initiation's TLVs besides sysDescr and sysName.
    pub(super) tlvs: Vec<Tlv>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum PeerKind {
    Global,
    RdInstance,
    LocalInstance,
    LocRib,
}

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Peer {
    pub(super) kind: PeerKind,
    pub(super) distinguisher: u64,
    pub(super) address: IpAddr,
    pub(super) asn: u32,
    pub(super) bgp_id: Ipv4Addr,
    pub(super) ports: Ports,
    /// A Loc-RIB's F flag.
    pub(super) is_filtered: bool,
    /// It lacks the 4-octet AS capability, and its paths are passed on as they are.
    pub(super) has_two_byte_as: bool,
    pub(super) families: Vec<Family>,
    /// The families for which both sides send and receive path IDs.
    pub(super) add_path: Vec<Family>,
    /// An offer of ADD-PATH that the other side does not match, so that the family has no path IDs.
    pub(super) one_sided_add_path: Option<AddPathOffer>,
    /// Both sides have the Multiple Labels capability for the families with labels.
    pub(super) has_label_stacks: bool,
    /// How many capabilities of unassigned types come before the others.
    pub(super) unassigned_capabilities: u8,
    /// Each capability has an optional parameter of its own. Otherwise all share one.
    pub(super) has_parameter_per_capability: bool,
    /// The TLVs of its Peer Up.
    pub(super) tlvs: Vec<Tlv>,
}

/// The TCP ports of a BGP session, of which the local one is the router's.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Ports {
    pub(super) local: u16,
    pub(super) remote: u16,
}

impl Ports {
    pub(super) const BGP: u16 = 179;
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct AddPathOffer {
    pub(super) side: Side,
    pub(super) family: Family,
}

/// The sender of one of a Peer Up's two OPENs.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Side {
    Router,
    Peer,
}

impl Side {
    pub(super) const BOTH: [Self; 2] = [Self::Router, Self::Peer];
}

#[derive(Clone, Debug, PartialEq)]
pub(super) struct Step {
    /// A position in [`Session::peers`].
    pub(super) peer: usize,
    pub(super) seconds: u32,
    pub(super) microseconds: u32,
    pub(super) action: Action,
}

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Action {
    /// The peer comes up, if it is down, and does nothing else.
    Up,
    Update(Box<Update>),
    Report(Vec<Statistic>),
    MirrorKeepalive,
    Down(Reason, Vec<Tlv>),
}

/// `family` and the high bits of `value` are used only where the type's layout has room for them.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Statistic {
    pub(super) code: u16,
    pub(super) family: Family,
    pub(super) value: u64,
}

/// Why a peer went down. A Loc-RIB has a reason of its own, whatever this says.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Reason {
    Notification { from: Side, code: u8, subcode: u8 },
    FsmEvent(u16),
    RemoteNoData,
    Deconfigured,
}

impl Router {
    pub(super) const AS: u32 = 64501;

    /// The router of every session that is not seeded.
    pub(super) fn usual() -> Self {
        Self { name: "r1".into(), asn: Self::AS, bgp_id: Ipv4Addr::new(192, 0, 2, 2), tlvs: Vec::new() }
    }
}

impl Session {
    pub(super) fn new(peers: Vec<Peer>) -> Self {
        Self { router: Router::usual(), peers, steps: Vec::new(), termination: None, cut_every: None }
    }

    /// Adds a step, a little later than the one before.
    pub(super) fn add_step(&mut self, peer: usize, action: Action) {
        let count = self.steps.len() as u32;
        self.steps.push(Step { peer, seconds: 1_700_000_000 + count, microseconds: 250_000 + count, action });
    }

    pub(super) fn send(&mut self, peer: usize, update: Update) {
        self.add_step(peer, Action::Update(Box::new(update)));
    }
}

impl Peer {
    pub(super) const AS: u32 = 64500;

    /// An external peer with these families and nothing else.
    pub(super) fn new(address: impl Into<IpAddr>, families: &[Family]) -> Self {
        Self {
            kind: PeerKind::Global,
            distinguisher: 0,
            address: address.into(),
            asn: Self::AS,
            bgp_id: Ipv4Addr::new(192, 0, 2, 1),
            ports: Ports { local: Ports::BGP, remote: 40000 },
            is_filtered: false,
            has_two_byte_as: false,
            families: families.to_vec(),
            add_path: Vec::new(),
            one_sided_add_path: None,
            has_label_stacks: false,
            unassigned_capabilities: 0,
            has_parameter_per_capability: false,
            tlvs: Vec::new(),
        }
    }

    pub(super) fn loc_rib(router: &Router, distinguisher: u64, families: &[Family]) -> Self {
        Self {
            kind: PeerKind::LocRib,
            distinguisher,
            asn: router.asn,
            bgp_id: router.bgp_id,
            ports: Ports { local: 0, remote: 0 },
            ..Self::new(Ipv4Addr::UNSPECIFIED, families)
        }
    }

    /// Whether the two are one peer at different times (RFC 7854 §4.2, RFC 9069 §6.1.1).
    pub(super) fn has_same_identity(&self, other: &Self) -> bool {
        self.kind == other.kind
            && self.distinguisher == other.distinguisher
            && self.address == other.address
            && (self.kind != PeerKind::LocRib || self.bgp_id == other.bgp_id)
    }

    pub(super) fn is_internal(&self, router: &Router) -> bool {
        self.asn == router.asn
    }

    pub(super) fn has_path_ids(&self, family: Family) -> bool {
        self.add_path.contains(&family)
    }

    /// The labels of a route that go in its announcement.
    pub(super) fn labels_on_wire<'r>(&self, route: &'r Route) -> &'r [u32] {
        if self.has_label_stacks { &route.labels } else { &route.labels[..1] }
    }

    pub(super) fn local_address(&self, router: &Router) -> IpAddr {
        if self.kind == PeerKind::LocRib {
            return Ipv4Addr::UNSPECIFIED.into();
        }
        match self.address {
            IpAddr::V4(_) => router.bgp_id.into(),
            IpAddr::V6(_) => Ipv6Addr::from_bits(0x2001_0db8_ffff << 80 | u128::from(router.bgp_id.to_bits())).into(),
        }
    }
}
