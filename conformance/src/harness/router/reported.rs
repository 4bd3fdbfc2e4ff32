//! What the current BMP session has said of our peer.

use std::collections::BTreeMap;
use std::net::IpAddr;

use bmp::bgp::{Family, PduType};
use bmp::code::PeerDownReason;
use bmp::{
    Encode, Endpoints, Fault, FieldValue, Index, Message, PeerDown, PeerDownData, PeerHeader, PeerUp, Rib,
    RouteMonitoring, Tlv,
};

use super::clock::{self, Time};
use super::table::{RouteKey, Table};

#[derive(Default)]
pub(super) struct Reported {
    /// How many messages the session has had, about any peer.
    pub(super) messages: usize,
    /// Its Peer Up, while it is up.
    pub(super) up: Option<Up>,
    /// The first Peer Down since it was last up.
    pub(super) down: Option<Down>,
    pub(super) views: BTreeMap<Rib, Table>,
    /// The views that have had an End-of-RIB for IPv4 unicast.
    pub(super) views_with_end_of_rib: Vec<Rib>,
    /// The latest message before policy whose AS numbers are not as wide as it says.
    pub(super) width_fault: Option<WidthFault>,
    pub(super) monitored: Vec<Monitored>,
    /// How often each route has been in an Adj-RIB-In's messages.
    repeats: BTreeMap<RouteKey, usize>,
    pub(super) most_repeated: Option<Repeated>,
    pub(super) reports: Vec<Report>,
    pub(super) mirrored: Vec<Mirrored>,
    pub(super) sequence_numbers: Vec<SequenceNumber>,
}

pub(super) struct WidthFault {
    /// The position of its message in the session.
    pub(super) message: usize,
    pub(super) description: String,
}

#[derive(Clone, Copy)]
pub(super) struct Repeated {
    pub(super) route: RouteKey,
    pub(super) count: usize,
}

pub(super) struct SequenceNumber {
    /// The position of its message in the session.
    pub(super) message: usize,
    pub(super) number: u64,
}

/// What is kept of every message about our peer.
pub(super) struct Envelope {
    /// Its position in the session, from 0.
    pub(super) message: usize,
    pub(super) arrived_at: Time,
    pub(super) header: PeerHeader,
    /// What its TLVs say of the message as a whole.
    pub(super) claims: Claims,
}

/// The values of the TLVs whose truth a BGP peer can know.
#[derive(Default)]
pub(super) struct Claims {
    pub(super) table_names: Vec<String>,
    /// Each Timestamp TLV of a known type.
    pub(super) timestamps: Vec<TimestampTlv>,
}

pub(super) struct TimestampTlv {
    /// The name of its type.
    pub(super) kind: &'static str,
    pub(super) time: Time,
}

pub(super) struct Up {
    pub(super) envelope: Envelope,
    pub(super) endpoints: Endpoints,
    pub(super) sent_open: Vec<u8>,
    pub(super) received_open: Vec<u8>,
}

pub(super) struct Down {
    pub(super) envelope: Envelope,
    /// The Peer Up that it ends.
    pub(super) up: Up,
    pub(super) reason: PeerDownReason,
    pub(super) notification: Option<Vec<u8>>,
}

/// A Route Monitoring message.
pub(super) struct Monitored {
    pub(super) envelope: Envelope,
    pub(super) view: Rib,
    pub(super) routes: Vec<MonitoredRoute>,
    /// What the TLVs say whose index is past its last route.
    pub(super) claims_for_no_route: Claims,
}

pub(super) struct MonitoredRoute {
    pub(super) key: RouteKey,
    pub(super) is_withdrawn: bool,
    /// What the TLVs say that name it by index or group, or that are for all routes.
    pub(super) claims: Claims,
}

/// A Stats Report.
pub(super) struct Report {
    pub(super) envelope: Envelope,
    pub(super) statistics: Vec<Statistic>,
}

pub(super) struct Statistic {
    /// Its name in the registry.
    pub(super) name: &'static str,
    pub(super) code: u16,
    pub(super) family: Option<Family>,
    pub(super) value: u64,
}

/// An UPDATE of our peer's, as a Route Mirroring message has it.
pub(super) struct Mirrored {
    pub(super) envelope: Envelope,
    pub(super) update: Vec<u8>,
}

impl Reported {
    /// Takes in the session's next message. `None` is one that could not be read.
    pub(super) fn learn(&mut self, message: Option<&Message<'_>>, our_address: IpAddr, arrived_at: Time) {
        let position = self.messages;
        self.messages += 1;
        let Some(message) = message else { return };
        if let Some(number) = message.tlvs().find_map(|tlv| number_in(&tlv, "sequence_number", "number")) {
            self.sequence_numbers.push(SequenceNumber { message: position, number });
        }

        let Some(peer) = message.peer().filter(|peer| peer.address() == our_address || peer.is_loc_rib()) else {
            return;
        };
        let claims = match message {
            Message::RouteMonitoring(monitoring) => Claims::of(monitoring.tlvs_for_all()),
            _ => Claims::of(message.tlvs()),
        };
        let envelope = Envelope { message: position, arrived_at, header: peer.header(), claims };
        match message {
            Message::RouteMonitoring(monitoring) => {
                self.note_width_fault(message, position, peer.rib());
                self.learn_routes(message, monitoring, envelope);
            }
            // Only the routes of a Loc-RIB can be our peer's. Its other messages are about the router itself.
            _ if peer.is_loc_rib() => {}
            Message::PeerUp(up) => self.learn_peer_up(up, envelope),
            Message::PeerDown(down) => self.learn_peer_down(down, envelope),
            Message::StatsReport(report) => {
                let statistics = report.statistics().filter_map(|tlv| Statistic::of(&tlv)).collect();
                self.reports.push(Report { envelope, statistics });
            }
            Message::RouteMirroring(mirroring) if matches!(peer.rib(), Rib::AdjRibInPre | Rib::AdjRibInPost) => {
                if let Some(update) = mirroring.pdu().filter(|pdu| pdu.kind == PduType::UPDATE) {
                    self.mirrored.push(Mirrored { envelope, update: bytes_of(&update) });
                }
            }
            _ => {}
        }
    }

    /// The routes of all views together.
    pub(super) fn route_count(&self) -> usize {
        self.views.values().map(|table| table.routes.len()).sum()
    }

    /// The latest Peer Up, whether or not it stands.
    pub(super) fn last_up(&self) -> Option<&Up> {
        self.up.as_ref().or(self.down.as_ref().map(|down| &down.up))
    }

    /// The Stats Reports and the Peer Down that followed the latest Peer Up.
    pub(super) fn after_last_up(&self) -> impl Iterator<Item = &Envelope> {
        let reports = self.reports.iter().map(|report| &report.envelope);
        let envelopes = reports.chain(self.down.iter().map(|down| &down.envelope));
        envelopes.filter(|envelope| self.last_up().is_some_and(|up| up.envelope.message < envelope.message))
    }

    fn learn_peer_up(&mut self, up: &PeerUp<'_>, envelope: Envelope) {
        let sent_open = bytes_of(&up.sent);
        let received_open = bytes_of(&up.received);
        self.up = Some(Up { envelope, endpoints: up.endpoints, sent_open, received_open });
        self.down = None;
    }

    fn learn_peer_down(&mut self, down: &PeerDown<'_>, envelope: Envelope) {
        let Some(up) = self.up.take() else { return };
        self.views.retain(|view, _| *view == Rib::LocRib);
        let notification = match down.data {
            PeerDownData::Notification(_) => Some(bytes_of(&down.data)),
            _ => None,
        };
        self.down = Some(Down { envelope, up, reason: down.reason, notification });
    }

    fn note_width_fault(&mut self, message: &Message<'_>, position: usize, view: Rib) {
        message.for_each_fault(|fault| {
            if view == Rib::AdjRibInPre && matches!(fault, Fault::AsWidth(..)) {
                self.width_fault = Some(WidthFault { message: position, description: fault.to_string() });
            }
        });
    }

    fn learn_routes(&mut self, message: &Message<'_>, monitoring: &RouteMonitoring<'_>, envelope: Envelope) {
        let Ok(update) = monitoring.update() else { return };
        let view = monitoring.peer.rib();
        self.views.entry(view).or_default().apply(update, Some(envelope.message));
        if update.end_of_rib() == Some(Family::IPV4_UNICAST) {
            self.views_with_end_of_rib.push(view);
        }
        let routes = routes_of(monitoring);
        if matches!(view, Rib::AdjRibInPre | Rib::AdjRibInPost) {
            for route in &routes {
                self.count_repeat(route.key);
            }
        }
        let count = monitoring.routes().count();
        let names_no_route =
            |tlv: &Tlv<'_>| matches!(tlv.index(), Some(Index::Nlri(index)) if usize::from(index) > count);
        let claims_for_no_route = Claims::of(message.tlvs().filter(names_no_route));
        self.monitored.push(Monitored { envelope, view, routes, claims_for_no_route });
    }

    fn count_repeat(&mut self, route: RouteKey) {
        let count = self.repeats.entry(route).or_default();
        *count += 1;
        if self.most_repeated.is_none_or(|most| *count > most.count) {
            self.most_repeated = Some(Repeated { route, count: *count });
        }
    }
}

fn routes_of(monitoring: &RouteMonitoring<'_>) -> Vec<MonitoredRoute> {
    let mut routes = Vec::new();
    for route in monitoring.routes() {
        let Some(key) = RouteKey::of(&route) else { continue };
        let claims = Claims::of(monitoring.tlvs_for(&route));
        routes.push(MonitoredRoute { key, is_withdrawn: route.is_withdrawn(), claims });
    }
    routes
}

impl Envelope {
    /// The time in its per-peer header, unless that is zero.
    pub(super) fn timestamp(&self) -> Option<Time> {
        clock::timestamp(self.header.seconds.into(), self.header.microseconds.into())
    }
}

impl Claims {
    fn of<'a>(tlvs: impl Iterator<Item = Tlv<'a>>) -> Self {
        let mut claims = Self::default();
        for tlv in tlvs {
            if let Some(name) = tlv.field("vrf_table_name", "text").and_then(|value| value.as_text()) {
                claims.table_names.push(name.to_string_lossy().into_owned());
            }
            if let Some(timestamp) = TimestampTlv::of(&tlv) {
                claims.timestamps.push(timestamp);
            }
        }
        claims
    }
}

impl TimestampTlv {
    fn of(tlv: &Tlv<'_>) -> Option<Self> {
        let FieldValue::Code(_, Some(kind)) = tlv.field("timestamp", "kind")? else { return None };
        let seconds = number_in(tlv, "timestamp", "seconds")?;
        let microseconds = number_in(tlv, "timestamp", "microseconds").unwrap_or(0);
        Some(Self { kind, time: clock::timestamp(seconds, microseconds)? })
    }
}

impl Statistic {
    fn of(tlv: &Tlv<'_>) -> Option<Self> {
        let name = tlv.spec()?.name;
        Some(Self { name, code: tlv.code(), family: family_in(tlv, name), value: number_in(tlv, name, "value")? })
    }
}

fn family_in(tlv: &Tlv<'_>, tlv_name: &str) -> Option<Family> {
    let afi = number_in(tlv, tlv_name, "afi")?.try_into().ok()?;
    let safi = number_in(tlv, tlv_name, "safi")?.try_into().ok()?;
    Some(Family { afi, safi })
}

/// The number in a field of a TLV, if the TLV has this name.
fn number_in(tlv: &Tlv<'_>, tlv_name: &str, field: &str) -> Option<u64> {
    tlv.field(tlv_name, field)?.as_number()
}

fn bytes_of(value: &dyn Encode) -> Vec<u8> {
    value.to_bytes().unwrap_or_default()
}
