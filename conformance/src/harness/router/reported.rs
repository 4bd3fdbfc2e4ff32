//! What the current BMP session has said of our peer.

use std::collections::BTreeMap;
use std::net::IpAddr;

use bmp::bgp::{Family, PduType};
use bmp::code::PeerDownReason;
use bmp::{Encode, Endpoints, Fault, FieldValue, Index, Message, PeerDownData, PeerHeader, Rib, RouteMonitoring, Tlv};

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
    pub(super) complete: Vec<Rib>,
    /// A message before policy whose AS numbers are not as wide as it says, and what shows that.
    pub(super) width_fault: Option<(usize, String)>,
    pub(super) monitored: Vec<Monitored>,
    /// How often each route has been in an Adj-RIB-In's messages, and the one that has most often.
    repeats: BTreeMap<RouteKey, usize>,
    pub(super) most_repeated: Option<(RouteKey, usize)>,
    pub(super) reports: Vec<Report>,
    pub(super) mirrored: Vec<Mirrored>,
    /// The position of each message that has a sequence number, with that number.
    pub(super) sequence_numbers: Vec<(usize, u64)>,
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
    /// Each Timestamp TLV of a known type, with the name of that type.
    pub(super) timestamps: Vec<(&'static str, Time)>,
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
    /// From the TLVs whose index is past its last route.
    pub(super) strays: Claims,
}

pub(super) struct MonitoredRoute {
    pub(super) key: RouteKey,
    pub(super) is_withdrawn: bool,
    /// From the TLVs that name it by index or group, and those for all routes.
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
        let number = message.tlvs().find_map(|tlv| tlv.field("sequence_number", "number")?.as_number());
        self.sequence_numbers.extend(number.map(|number| (position, number)));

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
            _ if peer.is_loc_rib() => {}
            Message::PeerUp(up) => {
                let sent_open = bytes_of(&up.sent);
                let received_open = bytes_of(&up.received);
                self.up = Some(Up { envelope, endpoints: up.endpoints, sent_open, received_open });
                self.down = None;
            }
            Message::PeerDown(down) => {
                let Some(up) = self.up.take() else { return };
                self.views.retain(|view, _| *view == Rib::LocRib);
                let notification = matches!(down.data, PeerDownData::Notification(_)).then(|| bytes_of(&down.data));
                self.down = Some(Down { envelope, up, reason: down.reason, notification });
            }
            Message::StatsReport(report) => {
                let statistics = report.statistics().filter_map(|tlv| Statistic::of(&tlv)).collect();
                self.reports.push(Report { envelope, statistics });
            }
            Message::RouteMirroring(mirroring) if matches!(peer.rib(), Rib::AdjRibInPre | Rib::AdjRibInPost) => {
                let update = mirroring.pdu().filter(|pdu| pdu.kind == PduType::UPDATE);
                self.mirrored.extend(update.map(|pdu| Mirrored { envelope, update: bytes_of(&pdu) }));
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

    /// The Stats Reports and the Peer Down that followed it.
    pub(super) fn after_last_up(&self) -> impl Iterator<Item = &Envelope> {
        let reports = self.reports.iter().map(|report| &report.envelope);
        let envelopes = reports.chain(self.down.iter().map(|down| &down.envelope));
        envelopes.filter(|envelope| self.last_up().is_some_and(|up| up.envelope.message < envelope.message))
    }

    fn note_width_fault(&mut self, message: &Message<'_>, position: usize, view: Rib) {
        message.for_each_fault(|fault| {
            if let (Fault::AsWidth(..), Rib::AdjRibInPre) = (fault, view) {
                self.width_fault = Some((position, fault.to_string()));
            }
        });
    }

    fn learn_routes(&mut self, message: &Message<'_>, monitoring: &RouteMonitoring<'_>, envelope: Envelope) {
        let Ok(update) = monitoring.update() else { return };
        let view = monitoring.peer.rib();
        self.views.entry(view).or_default().apply(update, Some(envelope.message));
        if update.end_of_rib() == Some(Family::IPV4_UNICAST) {
            self.complete.push(view);
        }
        let routes = monitoring.routes().filter_map(|route| {
            let claims = Claims::of(monitoring.tlvs_for(&route));
            Some(MonitoredRoute { key: RouteKey::of(&route)?, is_withdrawn: route.is_withdrawn(), claims })
        });
        let routes = Vec::from_iter(routes);
        if matches!(view, Rib::AdjRibInPre | Rib::AdjRibInPost) {
            routes.iter().for_each(|route| self.count_repeat(route.key));
        }
        let count = monitoring.routes().count();
        let is_stray = |tlv: &Tlv<'_>| matches!(tlv.index(), Some(Index::Nlri(index)) if usize::from(index) > count);
        let strays = Claims::of(message.tlvs().filter(is_stray));
        self.monitored.push(Monitored { envelope, view, routes, strays });
    }

    fn count_repeat(&mut self, route: RouteKey) {
        let count = self.repeats.entry(route).or_default();
        *count += 1;
        if self.most_repeated.is_none_or(|(_, most)| *count > most) {
            self.most_repeated = Some((route, *count));
        }
    }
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
            let name = tlv.field("vrf_table_name", "text").and_then(|value| value.as_text());
            claims.table_names.extend(name.map(|text| text.to_string_lossy().into_owned()));
            claims.timestamps.extend(timestamp_in(&tlv));
        }
        claims
    }
}

fn timestamp_in(tlv: &Tlv<'_>) -> Option<(&'static str, Time)> {
    let FieldValue::Code(_, Some(kind)) = tlv.field("timestamp", "kind")? else { return None };
    let number = |field| tlv.field("timestamp", field)?.as_number();
    Some((kind, clock::timestamp(number("seconds")?, number("microseconds").unwrap_or(0))?))
}

impl Statistic {
    fn of(tlv: &Tlv<'_>) -> Option<Self> {
        let name = tlv.spec()?.name;
        let number = |field| tlv.field(name, field)?.as_number();
        let family = || Some(Family { afi: number("afi")?.try_into().ok()?, safi: number("safi")?.try_into().ok()? });
        Some(Self { name, code: tlv.code(), family: family(), value: number("value")? })
    }
}

fn bytes_of(value: &dyn Encode) -> Vec<u8> {
    value.to_bytes().unwrap_or_default()
}
