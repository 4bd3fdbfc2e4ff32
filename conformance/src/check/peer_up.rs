//! What a Peer Up shows by itself.

use std::ops::Range;

use bmp::__peers::has_swapped_opens;
use bmp::bgp::{Capability, Open};
use bmp::{Encode, Endpoints, PeerUp};

use super::excuse::{Excuse, RECEIVED_OPEN};
use super::judge::Judge;
use super::open;
use super::rule::Rule;
use super::spans::{PEER_ADDRESS, PEER_HEADER_END, PEER_IDENTITY};

const BGP_PORT: u16 = 179;
const LOCAL_ADDRESS: Range<usize> = PEER_HEADER_END..PEER_HEADER_END + 16;
const PORTS: Range<usize> = PEER_HEADER_END + 16..PEER_HEADER_END + 20;
pub(super) const SENT_OPEN_START: usize = PORTS.end;

/// Who the peer of a Peer Up is, if it is no Loc-RIB.
#[derive(Clone, Copy, PartialEq)]
enum Party {
    /// Another BGP speaker.
    Neighbour,
    /// The router itself, by its own address and BGP ID.
    Router,
    /// The header has no address.
    Unspecified,
}

impl Party {
    fn of(up: &PeerUp<'_>) -> Self {
        if up.peer.address() == up.endpoints.local_address && up.peer.bgp_id() == up.sent.bgp_id {
            Self::Router
        } else if up.peer.address().is_unspecified() {
            Self::Unspecified
        } else {
            Self::Neighbour
        }
    }
}

pub(super) fn check(judge: &mut Judge<'_, '_>, up: &PeerUp<'_>) {
    let sent = SENT_OPEN_START..SENT_OPEN_START + up.sent.encoded_len();
    let received = sent.end..sent.end + up.received.encoded_len();
    if up.peer.is_loc_rib() {
        check_loc_rib(judge, up, sent, received);
    } else {
        check_peer(judge, up, sent, received);
    }
}

/// `sent` and `received` are where the two OPENs are.
fn check_peer(judge: &mut Judge<'_, '_>, up: &PeerUp<'_>, sent: Range<usize>, received: Range<usize>) {
    let party = Party::of(up);
    judge.require(Rule::LocRibLocalRoutes, party == Party::Neighbour, PEER_ADDRESS, || {
        "this peer is the router itself".into()
    });
    check_endpoints(judge, up, party);

    let is_swapped = has_swapped_opens(up);
    judge.require(Rule::PeerUpSwappedOpens, !is_swapped, sent.start..received.end, || {
        let asn = up.sent.asn();
        format!("the sent OPEN has the peer's AS {asn} and ID {}, and the received one has not", up.sent.bgp_id)
    });
    if !is_swapped {
        check_identity(judge, up);
    }
    // The OPENs of a peer that stands for the router's own routes opened no session (RFC 7854 §8.2).
    if party == Party::Neighbour {
        judge.excusing(is_swapped.then_some(RECEIVED_OPEN), |judge| open::check(judge, &up.sent, "sent", sent));
        judge.excusing(Some(RECEIVED_OPEN), |judge| check_received_open(judge, up, received));
    }
}

fn check_received_open(judge: &mut Judge<'_, '_>, up: &PeerUp<'_>, span: Range<usize>) {
    open::check(judge, &up.received, "received", span.clone());
    let is_same_speaker = up.sent.asn() == up.received.asn() && up.sent.bgp_id == up.received.bgp_id;
    judge.require(Rule::PeerUpOpen, !is_same_speaker, span, || {
        format!("both OPENs have AS {} and ID {}", up.sent.asn(), up.sent.bgp_id)
    });
}

fn check_endpoints(judge: &mut Judge<'_, '_>, up: &PeerUp<'_>, party: Party) {
    let Endpoints { local_address, local_port, remote_port } = up.endpoints;
    let ports = [local_port, remote_port];
    let seen_ports = || format!("the ports are {local_port} and {remote_port}");
    let is_in_network_order = ports.contains(&BGP_PORT) || !ports.contains(&BGP_PORT.swap_bytes());
    judge.require(Rule::PeerUpSwappedPort, is_in_network_order, PORTS, seen_ports);
    let is_padded = up.peer.address().is_ipv6() || local_address.is_ipv4();
    judge.require(Rule::PeerAddressPadding, is_padded, LOCAL_ADDRESS, || {
        format!("the V flag is clear, and the local address is {local_address}")
    });
    if party == Party::Router {
        judge.require(Rule::PeerUpSelfPorts, ports == [0, 0], PORTS, seen_ports);
    } else if party == Party::Neighbour {
        judge.require(Rule::PeerUpEndpoints, !ports.contains(&0), PORTS, seen_ports);
        judge.require(Rule::PeerUpEndpoints, !local_address.is_unspecified(), LOCAL_ADDRESS, || {
            format!("the local address is {local_address}")
        });
    }
}

fn check_identity(judge: &mut Judge<'_, '_>, up: &PeerUp<'_>) {
    // A malformed capability may be the one that has the AS.
    if open::has_malformed_parameter(&up.received) {
        return;
    }
    let is_same = header_agrees_with(up, &up.received);
    judge.require(Rule::PeerIdentity, is_same, PEER_IDENTITY, || describe_identities(up, &up.received, "received"));
}

fn header_agrees_with(up: &PeerUp<'_>, open: &Open<'_>) -> bool {
    up.peer.asn() == open.asn() && up.peer.bgp_id() == open.bgp_id
}

fn describe_identities(up: &PeerUp<'_>, open: &Open<'_>, direction: &str) -> String {
    let header = format!("the header has AS {} and ID {}", up.peer.asn(), up.peer.bgp_id());
    format!("{header}, and the {direction} OPEN has AS {} and ID {}", open.asn(), open.bgp_id)
}

fn check_loc_rib(judge: &mut Judge<'_, '_>, up: &PeerUp<'_>, sent: Range<usize>, received: Range<usize>) {
    let Endpoints { local_address, local_port, remote_port } = up.endpoints;
    let seen = || format!("the local address is {local_address}, and the ports are {local_port} and {remote_port}");
    judge.require(Rule::LocRibEndpoints, up.endpoints == Endpoints::default(), LOCAL_ADDRESS.start..PORTS.end, seen);

    let has_four_octet_as = up.sent.capabilities().any(|capability| matches!(capability, Capability::FourOctetAs(_)));
    judge.require(Rule::LocRibFourOctetAs, has_four_octet_as, sent.clone(), || {
        "the sent OPEN has no 4-octet AS capability".into()
    });
    judge.require(Rule::LocRibOpenRepeated, up.sent == up.received, received, || "the two OPENs differ".into());

    // A header with zeros, or an OPEN without the capability that holds the AS, is a fault of its own.
    let is_comparable = has_four_octet_as && up.peer.asn() != 0 && !up.peer.bgp_id().is_unspecified();
    if !is_comparable {
        return;
    }
    let is_same = header_agrees_with(up, &up.sent);
    judge.require(Rule::LocRibOpenIdentity, is_same, sent.clone(), || describe_identities(up, &up.sent, "sent"));
    if is_same {
        let excuse = Excuse::warning("a Loc-RIB's OPEN is made up");
        judge.excusing(Some(excuse), |judge| open::check(judge, &up.sent, "sent", sent));
    }
}
