//! What a Peer Up shows by itself.

use bmp::bgp::Capability;
use bmp::value::VrfTableName;
use bmp::{Encode, Endpoints, PeerUp};

use super::header::{ADDRESS, END, IDENTITY};
use super::judge::Judge;
use super::rule::Rule;

const BGP_PORT: u16 = 179;
const LOCAL_ADDRESS: std::ops::Range<usize> = END..END + 16;
const PORTS: std::ops::Range<usize> = END + 16..END + 20;

pub(super) fn check(judge: &mut Judge<'_, '_>, up: &PeerUp<'_>) {
    if up.peer.is_loc_rib() { check_loc_rib(judge, up) } else { check_peer(judge, up) }
}

fn check_peer(judge: &mut Judge<'_, '_>, up: &PeerUp<'_>) {
    let (peer, Endpoints { local_address, local_port, remote_port }) = (up.peer, up.endpoints);
    let ports = [local_port, remote_port];
    let seen_ports = || format!("the ports are {local_port} and {remote_port}");
    judge.require(
        Rule::PeerUpSwappedPort,
        ports.contains(&BGP_PORT) || !ports.contains(&BGP_PORT.swap_bytes()),
        PORTS,
        seen_ports,
    );
    let is_padded = peer.address().is_ipv6() || local_address.is_ipv4();
    judge.require(Rule::PeerAddressPadding, is_padded, LOCAL_ADDRESS, || {
        format!("the V flag is clear, and the local address is {local_address}")
    });

    let is_self = peer.address() == local_address && peer.bgp_id() == up.sent.bgp_id;
    let seen_self = || "this peer is the router itself".into();
    judge.require(Rule::LocRibLocalRoutes, !is_self && !peer.address().is_unspecified(), ADDRESS, seen_self);
    if is_self {
        judge.require(Rule::PeerUpSelfPorts, ports == [0, 0], PORTS, seen_ports);
    }
    let (asn, bgp_id) = (up.received.asn(), up.received.bgp_id);
    // A malformed capability may be the one that has the AS.
    if !up.received.parameters.into_iter().any(|parameter| parameter.is_malformed()) {
        let seen = || {
            format!(
                "the header has AS {} and ID {}, and the received OPEN has AS {asn} and ID {bgp_id}",
                peer.asn(),
                peer.bgp_id()
            )
        };
        judge.require(Rule::PeerIdentity, (peer.asn(), peer.bgp_id()) == (asn, bgp_id), IDENTITY, seen);
    }
}

fn check_loc_rib(judge: &mut Judge<'_, '_>, up: &PeerUp<'_>) {
    let Endpoints { local_address, local_port, remote_port } = up.endpoints;
    let seen = || format!("the local address is {local_address}, and the ports are {local_port} and {remote_port}");
    judge.require(Rule::LocRibEndpoints, up.endpoints == Endpoints::default(), LOCAL_ADDRESS.start..PORTS.end, seen);

    let sent = PORTS.end..PORTS.end + up.sent.encoded_len();
    let received = sent.end..sent.end + up.received.encoded_len();
    let is_wide = up.sent.capabilities().any(|capability| matches!(capability, Capability::FourOctetAs(_)));
    judge.require(Rule::LocRibFourOctetAs, is_wide, sent, || "the sent OPEN has no 4-octet AS capability".into());
    judge.require(Rule::LocRibOpenRepeated, up.sent == up.received, received, || "the two OPENs differ".into());
}

/// The default Loc-RIB's name.
pub(super) fn check_name(judge: &mut Judge<'_, '_>, peer: &bmp::Peer<'_>, tlvs: bmp::Tlvs<'_>) {
    let mut names = tlvs.filter_map(|tlv| Some((tlv.span(), tlv.get::<VrfTableName<'_>>()?.ok()?.text)));
    if let Some((span, first)) = names.clone().next().filter(|_| peer.distinguisher().0 == 0 && !peer.is_filtered()) {
        let is_global = names.any(|(_, name)| name == "global".into());
        judge.require(Rule::LocRibGlobalName, is_global, span, || format!("the name is {first:?}"));
    }
}
