//! The routes that show how far a collector has read.

use std::net::Ipv4Addr;

use bmp::bgp::{AttributeValue, Capability, Family, Open, Origin, Parameter, Prefix, UpdateBuilder};
use bmp::code::PeerFlags;
use bmp::value::{SysDescr, SysName};
use bmp::{Encoder, Endpoints, List, PeerHeader, Revision, Rib};
use serde_json::Value;

use crate::error::Result;
use crate::formats::events::Event;
use crate::harness::subject::Subject;

/// The marker's peer and routes are in the range for benchmarks (RFC 2544), where no vector has a host route.
const PEER: Ipv4Addr = Ipv4Addr::new(198, 19, 255, 254);
const FIRST_ROUTE: Ipv4Addr = Ipv4Addr::new(198, 18, 0, 0);
const AS: u32 = 65551;
const ROUTER_NAME: &str = "bmpspec marker";

/// The first message that a session needs before it can carry a marker.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub(super) enum Needs {
    Initiation,
    PeerUp,
    Nothing,
}

pub(super) struct Marker {
    /// The Route Monitoring message, after any that the session needs first.
    pub(super) bytes: Vec<u8>,
    pub(super) prefix: String,
}

pub(super) struct Markers {
    revision: &'static Revision,
    peer: PeerHeader,
    sent: u16,
}

impl Markers {
    pub(super) fn new(subject: &Subject, revision: &'static Revision) -> Self {
        let mut peer = PeerHeader { seconds: 1_700_000_000, ..PeerHeader::new(PEER, AS, PEER) };
        // A collector that knows no pre-policy view would not report a marker there.
        if subject.file.only.get("rib").is_some_and(|views| !views.contains(&Rib::AdjRibInPre.name().into())) {
            peer.flags = PeerFlags::POST_POLICY;
        }
        Self { revision, peer, sent: 0 }
    }

    /// A marker whose route has not been sent before.
    pub(super) fn next(&mut self, needs: Needs) -> Result<Marker> {
        self.sent = self.sent.wrapping_add(1);
        let address = Ipv4Addr::from_bits(FIRST_ROUTE.to_bits() + u32::from(self.sent));
        let prefix = Prefix::new(address, 32).expect("a /32 has no host part");
        let mut encoder = Encoder::new(self.revision);
        if needs <= Needs::Initiation {
            let text = ROUTER_NAME.into();
            encoder.initiation().tlv(&SysDescr { text }).tlv(&SysName { text }).finish()?;
        }
        if needs <= Needs::PeerUp {
            self.write_peer_up(&mut encoder)?;
        }
        encoder.route_monitoring(&self.peer).update(|update| announce(update, prefix)).finish()?;
        Ok(Marker { bytes: encoder.into_bytes(), prefix: prefix.to_string() })
    }

    fn write_peer_up(&self, encoder: &mut Encoder) -> Result<()> {
        let capabilities = [Capability::multiprotocol(Family::IPV4_UNICAST), Capability::FourOctetAs(AS)];
        let parameters = [Parameter::Capabilities(List::new(&capabilities))];
        let sent = Open::new(AS, FIRST_ROUTE, &parameters);
        let received = Open::new(AS, PEER, &parameters);
        let endpoints = Endpoints { local_address: FIRST_ROUTE.into(), local_port: 179, remote_port: 40000 };
        encoder.peer_up(&self.peer, endpoints, &sent, &received).finish()?;
        Ok(())
    }
}

fn announce(update: &mut UpdateBuilder<'_>, prefix: Prefix) {
    update
        .attribute(AttributeValue::Origin(Origin::IGP))
        .as_sequence(&[AS])
        .attribute(AttributeValue::NextHop(PEER))
        .announce(prefix);
}

/// Where the marker with this prefix is announced.
pub(super) fn position(events: &[Event], prefix: &str) -> Option<usize> {
    events
        .iter()
        .rposition(|event| event.get("prefix").is_some_and(|found| found == prefix) && event["event"] == "announce")
}

/// Whether an event comes from a marker and not from a case.
pub(super) fn is_from_marker(event: &Event) -> bool {
    let is_marker_route = host_route(event).is_some_and(|address| address.octets()[..2] == FIRST_ROUTE.octets()[..2]);
    is_marker_route || event.values().any(names_router_or_peer)
}

/// The address of the event's prefix, if that is an IPv4 /32.
fn host_route(event: &Event) -> Option<Ipv4Addr> {
    event.get("prefix")?.as_str()?.strip_suffix("/32")?.parse().ok()
}

/// Whether the markers' router or peer is named anywhere in a value.
fn names_router_or_peer(value: &Value) -> bool {
    match value {
        Value::String(text) => text.contains(ROUTER_NAME) || text.parse() == Ok(PEER),
        Value::Array(items) => items.iter().any(names_router_or_peer),
        Value::Object(fields) => fields.values().any(names_router_or_peer),
        _ => false,
    }
}
