//! A message of typed values has the length that they predict, and decodes to them.

mod law;
mod monitoring;
mod stats;

use std::net::IpAddr;

use arbitrary::Arbitrary;
use bmp::bgp::{Capability, Notification, Open, Parameter};
use bmp::code::{PeerDownReason, PeerFlags, PeerType};
use bmp::value::{
    InitiationTlv, PeerUpDownTlv, RouteMirroringTlv, RouteMonitoringTlv, Statistic, StatsReportTlv, TerminationTlv,
};
use bmp::{Encode, Endpoints, Index, List, Message, PeerDownData, PeerHeader};

use super::common::choose_revision;
use law::{BOTH_HEADERS_LEN, COMMON_HEADER_LEN, Law, unindexed};
use monitoring::Routes;

#[derive(Arbitrary, Debug)]
pub struct Typed<'a> {
    revision: u8,
    peer: PeerHeader,
    body: Body<'a>,
}

#[derive(Arbitrary, Debug)]
enum Body<'a> {
    Initiation(Vec<InitiationTlv<'a>>),
    Termination(Vec<TerminationTlv<'a>>),
    Mirroring(Vec<RouteMirroringTlv<'a>>),
    PeerUp(Vec<Capability<'a>>, Vec<PeerUpDownTlv<'a>>),
    PeerDown(Notification<'a>, Vec<PeerUpDownTlv<'a>>),
    Stats(Vec<Statistic<'a>>, Vec<StatsReportTlv<'a>>),
    Monitoring(Routes<'a>, Vec<(Index, RouteMonitoringTlv<'a>)>),
}

pub fn typed_messages_decode_to_themselves(typed: &Typed<'_>) {
    let mut peer = typed.peer;
    peer.address = address_as_decoded(&peer);
    let law = Law { revision: choose_revision(typed.revision), peer };
    match &typed.body {
        Body::Initiation(tlvs) => law.holds(unindexed(tlvs), COMMON_HEADER_LEN, |encoder| encoder.initiation(), |_| {}),
        Body::Termination(tlvs) => {
            law.holds(unindexed(tlvs), COMMON_HEADER_LEN, |encoder| encoder.termination(), |_| {});
        }
        Body::Mirroring(tlvs) => {
            law.holds(unindexed(tlvs), BOTH_HEADERS_LEN, |encoder| encoder.route_mirroring(&peer), |_| {});
        }
        Body::PeerUp(capabilities, tlvs) => check_peer_up(&law, capabilities, tlvs),
        Body::PeerDown(notification, tlvs) => check_peer_down(&law, *notification, tlvs),
        Body::Stats(statistics, tlvs) => stats::check(&law, statistics, tlvs),
        Body::Monitoring(routes, tlvs) => monitoring::check(&law, routes, tlvs),
    }
}

/// The wire has only the V flag to tell IPv4 from an IPv6 address that starts with twelve zeros.
fn address_as_decoded(peer: &PeerHeader) -> IpAddr {
    let has_v_flag = peer.peer_type != PeerType::LOC_RIB && peer.flags.contains(PeerFlags::IPV6);
    let bits = match peer.address {
        IpAddr::V4(address) => address.to_ipv6_compatible().to_bits(),
        IpAddr::V6(address) => address.to_bits(),
    };
    match u32::try_from(bits) {
        Ok(low_bits) if !has_v_flag => IpAddr::V4(low_bits.into()),
        _ => IpAddr::V6(bits.into()),
    }
}

fn check_peer_up(law: &Law, capabilities: &[Capability<'_>], tlvs: &[PeerUpDownTlv<'_>]) {
    /// The local address and the two ports.
    const ENDPOINTS_LEN: usize = 20;
    let parameters = [Parameter::Capabilities(List::new(capabilities))];
    let open = Open::new(law.peer.asn, law.peer.bgp_id, &parameters);
    let check_body = |message: &Message<'_>| {
        assert!(matches!(message, Message::PeerUp(up) if up.received.parameters == open.parameters));
    };
    let length = BOTH_HEADERS_LEN + ENDPOINTS_LEN + 2 * open.encoded_len();
    law.holds(
        unindexed(tlvs),
        length,
        |encoder| encoder.peer_up(&law.peer, Endpoints::default(), &open, &open),
        check_body,
    );
}

fn check_peer_down(law: &Law, notification: Notification<'_>, tlvs: &[PeerUpDownTlv<'_>]) {
    const REASON_LEN: usize = 1;
    let reason = PeerDownReason::LOCAL_NOTIFICATION;
    let data = PeerDownData::Notification(notification);
    let check_body = |message: &Message<'_>| assert!(matches!(message, Message::PeerDown(down) if down.data == data));
    let length = BOTH_HEADERS_LEN + REASON_LEN + data.encoded_len();
    law.holds(unindexed(tlvs), length, |encoder| encoder.peer_down(&law.peer, reason, data), check_body);
}
