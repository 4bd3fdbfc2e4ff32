//! Where NetGauze and we both accept a version 3 message, we agree on its routes.

#![no_main]

#[allow(dead_code, reason = "version 4 is not compared")]
#[path = "../../conformance/third-party/src/netgauze.rs"]
mod netgauze;
#[allow(dead_code, reason = "path IDs are not compared")]
#[path = "../../conformance/third-party/src/route.rs"]
mod route;

use std::net::IpAddr;

use bmp::bgp::{AttributeType, AttributeValue, NextHop, Update};
use bmp::{Frame, Message, Session, revisions};
use netgauze_bgp_pkt::BgpMessage;
use netgauze_bmp_pkt::wire::deserializer::BmpParsingContext;
use netgauze_bmp_pkt::{BmpMessage, v3};
use netgauze_parse_utils::reader::SliceReader;
use netgauze_parse_utils::traits::ParseFromWithOneInput;
use route::Route;

/// Whether each route is withdrawn, and its prefix if it has one.
type Routes = Vec<(bool, Option<(IpAddr, u8)>)>;

/// Each message is read with no Peer Up, since NetGauze has another reading of ADD-PATH's direction.
fn ours(frame: Frame<'_>) -> Option<Routes> {
    let mut session = Session::new(&revisions::V3);
    let message = session.decode(frame).ok()?;
    let mut is_faultless = true;
    message.for_each_fault(|_| is_faultless = false);
    let Message::RouteMonitoring(monitoring) = message else { return None };
    // With no capability to go by, we read the path IDs and label stacks that fit, and NetGauze never does.
    let is_inferred = |route: bmp::bgp::Route<'_>| route.path_id().is_some() || route.nlri().labels.len() > 1;
    // Only prefixes are compared. It has no type for FlowSpec or VPLS, and takes a byte too few for a route target
    // that ends inside a byte.
    let is_opaque = |route: bmp::bgp::Route<'_>| route.prefix().is_none();
    let is_comparable = is_faultless
        && has_usual_next_hop(monitoring.update().ok()?)
        && !monitoring.routes().any(|route| is_inferred(route) || is_opaque(route));
    let plain =
        |route: bmp::bgp::Route<'_>| (route.is_withdrawn(), route.prefix().map(|it| (it.address(), it.length())));
    is_comparable.then(|| monitoring.routes().map(plain).collect())
}

/// For some families NetGauze reads a next hop of the usual length, whatever the length field says.
fn has_usual_next_hop(update: &Update<'_>) -> bool {
    let Some(AttributeValue::MpReach(reach)) = update.attribute(AttributeType::MP_REACH) else { return true };
    let family = reach.family.to_string();
    let suits =
        |address: IpAddr, is_vpn| address.is_ipv6() == family.starts_with("ipv6") && is_vpn == family.ends_with("_vpn");
    match reach.next_hop {
        NextHop::Ip(address) => suits(address, false),
        NextHop::LinkLocal(address, _) => suits(address.into(), false),
        NextHop::Vpn(address) => suits(address, true),
        _ => false,
    }
}

fn theirs(frame: Frame<'_>) -> Option<Routes> {
    let message = BmpMessage::parse(&mut SliceReader::new(frame.bytes()), &mut BmpParsingContext::default()).ok()?;
    let BmpMessage::V3(v3::BmpMessageValue::RouteMonitoring(monitoring)) = message else { return None };
    let BgpMessage::Update(update) = monitoring.update_message() else { return None };
    let mut routes = Routes::new();
    netgauze::each_route(update, |Route { prefix, .. }, is_withdrawn| {
        // It keeps the host bits that RFC 4271 §4.3 calls irrelevant.
        let network = prefix.and_then(|(address, length)| ipnet::IpNet::new(address, length).ok());
        routes.push((is_withdrawn, network.map(|it| (it.network(), it.prefix_len()))));
    });
    Some(routes)
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut rest = bytes;
    while let Ok(Some(frame)) = Frame::split(&mut rest) {
        if let Some(ours) = ours(frame).filter(|_| frame.version() == revisions::V3.version)
            && let Some(theirs) = theirs(frame)
        {
            assert_eq!(ours, theirs, "{}", bmp::Hex(frame.bytes()));
        }
    }
});
