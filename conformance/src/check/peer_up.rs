//! What a Peer Up shows by itself.

use std::ops::Range;

use bmp::__peers::has_swapped_opens;
use bmp::bgp::{Capability, Open};
use bmp::{Encode, Endpoints, PeerUp};

use super::excuse::{Excuse, RECEIVED_OPEN};
use super::header::{ADDRESS, END, IDENTITY};
use super::judge::Judge;
use super::open;
use super::rule::Rule;

const BGP_PORT: u16 = 179;
const LOCAL_ADDRESS: Range<usize> = END..END + 16;
const PORTS: Range<usize> = END + 16..END + 20;
/// Where the sent OPEN starts.
pub(super) const OPENS: usize = PORTS.end;

pub(super) fn check(judge: &mut Judge<'_, '_>, up: &PeerUp<'_>) {
    let sent = OPENS..OPENS + up.sent.encoded_len();
    let received = sent.end..sent.end + up.received.encoded_len();
    if up.peer.is_loc_rib() {
        return check_loc_rib(judge, up, sent, received);
    }
    let is_self = up.peer.address() == up.endpoints.local_address && up.peer.bgp_id() == up.sent.bgp_id;
    let is_real = !is_self && !up.peer.address().is_unspecified();
    judge.require(Rule::LocRibLocalRoutes, is_real, ADDRESS, || "this peer is the router itself".into());
    check_endpoints(judge, up, is_self, is_real);

    let is_swapped = has_swapped_opens(up);
    judge.require(Rule::PeerUpSwappedOpens, !is_swapped, sent.start..received.end, || {
        format!(
            "the sent OPEN has the peer's AS {} and ID {}, and the received one has not",
            up.sent.asn(),
            up.sent.bgp_id
        )
    });
    if !is_swapped {
        check_identity(judge, up);
    }
    // The OPENs of a peer that stands for the router's own routes opened no session (RFC 7854 §8.2).
    if is_real {
        judge
            .excusing(RECEIVED_OPEN.filter(|_| is_swapped), |judge| open::check(judge, &up.sent, "sent", sent.clone()));
        judge.excusing(RECEIVED_OPEN, |judge| open::check(judge, &up.received, "received", received.clone()));
        let speaker = |open: &Open<'_>| (open.asn(), open.bgp_id);
        judge.excusing(RECEIVED_OPEN, |judge| {
            judge.require(Rule::PeerUpOpen, speaker(&up.sent) != speaker(&up.received), received, || {
                format!("both OPENs have AS {} and ID {}", up.sent.asn(), up.sent.bgp_id)
            });
        });
    }
}

fn check_endpoints(judge: &mut Judge<'_, '_>, up: &PeerUp<'_>, is_self: bool, is_real: bool) {
    let Endpoints { local_address, local_port, remote_port } = up.endpoints;
    let ports = [local_port, remote_port];
    let seen_ports = || format!("the ports are {local_port} and {remote_port}");
    let is_in_order = ports.contains(&BGP_PORT) || !ports.contains(&BGP_PORT.swap_bytes());
    judge.require(Rule::PeerUpSwappedPort, is_in_order, PORTS, seen_ports);
    let is_padded = up.peer.address().is_ipv6() || local_address.is_ipv4();
    judge.require(Rule::PeerAddressPadding, is_padded, LOCAL_ADDRESS, || {
        format!("the V flag is clear, and the local address is {local_address}")
    });
    if is_self {
        judge.require(Rule::PeerUpSelfPorts, ports == [0, 0], PORTS, seen_ports);
    } else if is_real {
        judge.require(Rule::PeerUpEndpoints, !ports.contains(&0), PORTS, seen_ports);
        judge.require(Rule::PeerUpEndpoints, !local_address.is_unspecified(), LOCAL_ADDRESS, || {
            format!("the local address is {local_address}")
        });
    }
}

fn check_identity(judge: &mut Judge<'_, '_>, up: &PeerUp<'_>) {
    // A malformed capability may be the one that has the AS.
    if up.received.parameters.into_iter().any(|parameter| parameter.is_malformed()) {
        return;
    }
    let is_same = (up.peer.asn(), up.peer.bgp_id()) == (up.received.asn(), up.received.bgp_id);
    judge.require(Rule::PeerIdentity, is_same, IDENTITY, || identities(up, &up.received, "received"));
}

fn identities(up: &PeerUp<'_>, open: &Open<'_>, which: &str) -> String {
    let header = format!("the header has AS {} and ID {}", up.peer.asn(), up.peer.bgp_id());
    format!("{header}, and the {which} OPEN has AS {} and ID {}", open.asn(), open.bgp_id)
}

fn check_loc_rib(judge: &mut Judge<'_, '_>, up: &PeerUp<'_>, sent: Range<usize>, received: Range<usize>) {
    let Endpoints { local_address, local_port, remote_port } = up.endpoints;
    let seen = || format!("the local address is {local_address}, and the ports are {local_port} and {remote_port}");
    judge.require(Rule::LocRibEndpoints, up.endpoints == Endpoints::default(), LOCAL_ADDRESS.start..PORTS.end, seen);

    let is_wide = up.sent.capabilities().any(|capability| matches!(capability, Capability::FourOctetAs(_)));
    judge.require(Rule::LocRibFourOctetAs, is_wide, sent.clone(), || {
        "the sent OPEN has no 4-octet AS capability".into()
    });
    judge.require(Rule::LocRibOpenRepeated, up.sent == up.received, received, || "the two OPENs differ".into());

    // A header with zeros, or an OPEN without the capability that holds the AS, is a fault of its own.
    let is_comparable = is_wide && up.peer.asn() != 0 && !up.peer.bgp_id().is_unspecified();
    let is_same = (up.peer.asn(), up.peer.bgp_id()) == (up.sent.asn(), up.sent.bgp_id);
    if is_comparable {
        judge.require(Rule::LocRibOpenIdentity, is_same, sent.clone(), || identities(up, &up.sent, "sent"));
    }
    if is_comparable && is_same {
        judge.excusing(Excuse::warning("a Loc-RIB's OPEN is made up"), |judge| {
            open::check(judge, &up.sent, "sent", sent)
        });
    }
}
