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
fn our_routes(frame: Frame<'_>) -> Option<Routes> {
    let mut session = Session::new(&revisions::V3);
    let message = session.decode(frame).ok()?;
    let mut is_faultless = true;
    message.for_each_fault(|_| is_faultless = false);
    let Message::RouteMonitoring(monitoring) = message else { return None };
    if !is_faultless || !has_usual_next_hop(monitoring.update().ok()?) {
        return None;
    }
    let mut routes = Routes::new();
    for route in monitoring.routes() {
        // With no capability to go by, we read the path IDs and label stacks that fit, and NetGauze never does.
        if route.path_id().is_some() || route.nlri().labels.len() > 1 {
            return None;
        }
        // Only prefixes are compared. NetGauze has no type for FlowSpec or VPLS, and takes a byte too few for a route
        // target that ends inside a byte.
        let prefix = route.prefix()?;
        routes.push((route.is_withdrawn(), Some((prefix.address(), prefix.length()))));
    }
    Some(routes)
}

/// For some families NetGauze reads a next hop of the usual length, whatever the length field says.
fn has_usual_next_hop(update: &Update<'_>) -> bool {
    let Some(AttributeValue::MpReach(reach)) = update.attribute(AttributeType::MP_REACH) else { return true };
    let family = reach.family.to_string();
    let is_ipv6 = family.starts_with("ipv6");
    let is_vpn = family.ends_with("_vpn");
    match reach.next_hop {
        NextHop::Ip(address) => !is_vpn && address.is_ipv6() == is_ipv6,
        NextHop::LinkLocal(..) => !is_vpn && is_ipv6,
        NextHop::Vpn(address) => is_vpn && address.is_ipv6() == is_ipv6,
        _ => false,
    }
}

fn their_routes(frame: Frame<'_>) -> Option<Routes> {
    let message = BmpMessage::parse(&mut SliceReader::new(frame.bytes()), &mut BmpParsingContext::default()).ok()?;
    let BmpMessage::V3(v3::BmpMessageValue::RouteMonitoring(monitoring)) = message else { return None };
    let BgpMessage::Update(update) = monitoring.update_message() else { return None };
    let mut routes = Routes::new();
    netgauze::each_route(update, |route, is_withdrawn| routes.push((is_withdrawn, masked_prefix(route))));
    Some(routes)
}

/// NetGauze keeps the host bits that RFC 4271 §4.3 calls irrelevant.
fn masked_prefix(route: Route) -> Option<(IpAddr, u8)> {
    let (address, length) = route.prefix?;
    let network = ipnet::IpNet::new(address, length).ok()?;
    Some((network.network(), network.prefix_len()))
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let mut rest = bytes;
    while let Ok(Some(frame)) = Frame::split(&mut rest) {
        if let Some(ours) = our_routes(frame)
            && frame.version() == revisions::V3.version
            && let Some(theirs) = their_routes(frame)
        {
            assert_eq!(ours, theirs, "{}", bmp::Hex(frame.bytes()));
        }
    }
});
