//! Writes the BMP messages of a session, each with the events that it should give.

use std::sync::Arc;

use bmp_registry::{Registry, Revision};
use serde_json::{Value, json};

use super::events::{merged, route_events};
use super::notation::padded_address_digits;
use super::numbers::{EnclosingMessage, Numbers};
use super::open::open;
use super::peer_header::{PeerHeader, flag_names};
use super::route_tlvs::RouteTlvs;
use super::update;
use crate::formats::events::Event;
use crate::suite::expected::Expected;
use crate::suite::model::routes::{Tlv, Update};
use crate::suite::model::session::{Action, Peer, PeerKind, Ports, Reason, Session, Side, Statistic, Step};

const PEER_TLVS: &str = "peer_up_down_tlv";

pub(crate) struct Rendered {
    /// The wire notation, with one line for each message.
    pub(crate) wire: String,
    pub(crate) events: Vec<Expected>,
    pub(crate) closes: bool,
    pub(crate) cut_every: Option<usize>,
}

/// Returns `None` if the revision has no number for something that every session needs.
pub(crate) fn render(session: &Session, registry: &Registry, revision: &Revision) -> Option<Rendered> {
    let mut renderer = Renderer {
        session,
        numbers: Numbers { registry, revision },
        wire: String::new(),
        events: Vec::new(),
        message_count: 0,
        peers_up: Vec::new(),
    };
    renderer.initiation();
    for step in &session.steps {
        renderer.step(step)?;
    }
    if let Some(reason) = session.termination {
        renderer.termination(reason)?;
    }
    Some(Rendered {
        wire: renderer.wire,
        events: renderer.events,
        closes: session.termination.is_some(),
        cut_every: session.cut_every,
    })
}

/// Its methods return `None` where the revision has no number for something that the message needs.
struct Renderer<'a> {
    session: &'a Session,
    numbers: Numbers<'a>,
    wire: String,
    events: Vec<Expected>,
    message_count: u64,
    /// The positions of the peers that are up.
    peers_up: Vec<usize>,
}

impl Renderer<'_> {
    /// `part` is the part of the wire notation that puts a common header before the body.
    fn write_message(&mut self, part: &str, body: &str) {
        self.wire += &format!("${part}( {body} )\n");
        self.message_count += 1;
    }

    /// Expects an event with the keys of these JSON objects, and the router's name.
    fn expect_event(&mut self, name: &str, objects: impl IntoIterator<Item = Value>) {
        let mut keys = merged(objects);
        keys.insert("router".into(), self.session.router.name.clone().into());
        self.events.push(Expected::new(name, Event::new(), Arc::new(keys)));
    }

    /// The per-peer header of a message that is about the peer as a whole.
    fn header_without_view(&self, step: &Step) -> Option<PeerHeader> {
        let peer = &self.session.peers[step.peer];
        PeerHeader::new(self.numbers, peer, step, &flag_names(peer, None))
    }

    fn initiation(&mut self) {
        let router = &self.session.router;
        let mut tlvs =
            vec![Tlv::Text("sys_descr", "modelled router".into()), Tlv::Text("sys_name", router.name.clone())];
        tlvs.extend_from_slice(&router.tlvs);
        let tlvs = self.numbers.unindexed_tlvs("initiation_tlv", &tlvs);
        self.write_message("initiation", &tlvs.wire);
        self.expect_event("initiation", [json!({"tlvs": tlvs.shown})]);
    }

    fn termination(&mut self, reason: &str) -> Option<()> {
        let value = format!("{:04x}", self.numbers.code("termination_reason", reason)?);
        let tlv = self.numbers.named_tlv("termination_tlv", "reason", value, json!(reason))?;
        self.write_message("termination", &format!("{:04x} len2( {} )", tlv.code, tlv.value));
        self.expect_event("termination", [json!({"tlvs": [tlv.shown]})]);
        Some(())
    }

    fn step(&mut self, step: &Step) -> Option<()> {
        if !self.peers_up.contains(&step.peer) {
            self.take_down_same_identity(step)?;
            self.peer_up(step)?;
        }
        match &step.action {
            Action::Up => Some(()),
            Action::Update(update) => self.route_monitoring(step, update),
            Action::Report(statistics) => self.stats_report(step, statistics),
            Action::MirrorKeepalive => self.route_mirroring(step),
            Action::Down(reason, tlvs) => self.peer_down(step, *reason, tlvs),
        }
    }

    /// Two peers with one identity cannot be up together, so the earlier goes down before the step's peer comes up.
    fn take_down_same_identity(&mut self, step: &Step) -> Option<()> {
        let peers = &self.session.peers;
        let peer = &peers[step.peer];
        if let Some(&earlier) = self.peers_up.iter().find(|&&other| peers[other].has_same_identity(peer)) {
            self.step(&Step { peer: earlier, action: Action::Down(Reason::RemoteNoData, Vec::new()), ..*step })?;
        }
        Some(())
    }

    fn peer_up(&mut self, step: &Step) -> Option<()> {
        let Session { router, peers, .. } = self.session;
        let peer = &peers[step.peer];
        let header = self.header_without_view(step)?;
        let address = peer.local_address(router);
        let Ports { local, remote } = peer.ports;
        let endpoints = format!("{} {local:04x} {remote:04x}", padded_address_digits(address));
        let sent_open = open(router, peer, Side::Router);
        let received_open = open(router, peer, Side::Peer);
        let tlvs = self.numbers.unindexed_tlvs(PEER_TLVS, &peer.tlvs);
        let body = format!("{} {endpoints} {sent_open} {received_open} {}", header.wire, tlvs.wire);
        self.write_message("peer_up", &body);

        let keys = json!({"local_address": address, "local_port": local, "remote_port": remote, "tlvs": tlvs.shown});
        self.expect_event("peer_up", [header.keys, keys]);
        self.peers_up.push(step.peer);
        Some(())
    }

    fn peer_down(&mut self, step: &Step, reason: Reason, tlvs: &[Tlv]) -> Option<()> {
        let peer = &self.session.peers[step.peer];
        let header = self.header_without_view(step)?;
        let reason = EncodedReason::new(peer, reason);
        let code = self.numbers.code("peer_down_reason", reason.name)?;
        let tlvs = self.numbers.unindexed_tlvs(PEER_TLVS, &self.peer_down_tlvs(peer, tlvs));
        self.write_message("peer_down", &format!("{} {code:02x} {} {}", header.wire, reason.data, tlvs.wire));

        let keys = json!({
            "reason": reason.name,
            "tlvs": tlvs.shown,
            "notification": reason.notification,
            "fsm_event": reason.fsm_event,
        });
        self.expect_event("peer_down", [header.keys, keys]);
        self.peers_up.retain(|&other| other != step.peer);
        Some(())
    }

    fn peer_down_tlvs(&self, peer: &Peer, wanted: &[Tlv]) -> Vec<Tlv> {
        let mut tlvs = if self.numbers.revision.features.peer_down_tlvs { wanted.to_vec() } else { Vec::new() };
        if peer.kind == PeerKind::LocRib {
            // A Loc-RIB's Peer Down repeats the table names of its Peer Up (RFC 9069 §5.3).
            tlvs.extend(peer.tlvs.iter().filter(|tlv| matches!(tlv, Tlv::Text("vrf_table_name", _))).cloned());
        }
        tlvs
    }

    fn route_mirroring(&mut self, step: &Step) -> Option<()> {
        let header = self.header_without_view(step)?;
        let code = self.numbers.code("route_mirroring_tlv", "bgp_message")?;
        self.write_message("route_mirroring", &format!("{} {code:04x} len2( $pdu( 04 ) )", header.wire));
        self.expect_event("mirror", [header.keys, json!({"bgp_type": "keepalive", "tlvs": []})]);
        Some(())
    }

    fn stats_report(&mut self, step: &Step, statistics: &[Statistic]) -> Option<()> {
        let header = self.header_without_view(step)?;
        let table = self.numbers.revision.tables.get("statistic")?;
        let mut wire = format!("{:08x}", statistics.len());
        for &statistic in statistics {
            let code = statistic.code;
            let (_, entry) =
                table.numbered().find(|(known, entry)| *known == u32::from(code) && entry.pen.is_none())?;
            let data = StatData::new(statistic, entry.layout.as_str())?;
            wire += &format!(" {code:04x} len2( {} )", data.wire);
            let type_keys = json!({"stat_type": code, "stat_name": entry.name, "tlvs": []});
            self.expect_event("stat", [type_keys, data.keys, header.keys.clone()]);
        }
        self.write_message("stats_report", &format!("{} $statistics( {wire} )", header.wire));
        Some(())
    }

    fn route_monitoring(&mut self, step: &Step, update: &Update) -> Option<()> {
        let Session { router, peers, .. } = self.session;
        let peer = &peers[step.peer];
        let mut flags = flag_names(peer, Some(update.view));
        let message = EnclosingMessage { position: self.message_count, flags: &flags };
        let tlvs = RouteTlvs::new(self.numbers, router, peer, update, &message);
        if tlvs.has_extended_flags {
            flags.push("extended");
        }
        let header = PeerHeader::new(self.numbers, peer, step, &flags)?;
        let bgp_message = format!("$carry( {} )", update::update(peer, update));
        let body = if update.is_before_tlvs {
            format!("{} {bgp_message} {}", header.wire, tlvs.wire)
        } else {
            format!("{} {} {bgp_message}", header.wire, tlvs.wire)
        };
        self.write_message("route_monitoring", &body);

        let keys = json!({
            "rib": update.view.name(),
            "family": update.family.name,
            "tlvs": tlvs.of_all_routes,
            "router": router.name,
        });
        if update.is_end_of_rib() {
            self.expect_event("end_of_rib", [keys, header.keys]);
        } else {
            self.events.extend(route_events(peer, update, [keys, header.keys], &tlvs));
        }
        Some(())
    }
}

/// The Reason and Data fields of a Peer Down.
#[derive(Default)]
struct EncodedReason {
    /// The registry's name for the reason.
    name: &'static str,
    /// The Data field, in wire notation.
    data: String,
    /// The code and the subcode, if the data is a NOTIFICATION.
    notification: Option<[u8; 2]>,
    fsm_event: Option<u16>,
}

impl EncodedReason {
    fn new(peer: &Peer, reason: Reason) -> Self {
        if peer.kind == PeerKind::LocRib {
            return Self { name: "local_tlvs", ..Self::default() };
        }
        match reason {
            Reason::Notification { from, code, subcode } => Self {
                name: if from == Side::Router { "local_notification" } else { "remote_notification" },
                data: format!("$pdu( 03 {code:02x} {subcode:02x} )"),
                notification: Some([code, subcode]),
                fsm_event: None,
            },
            Reason::FsmEvent(event) => Self {
                name: "local_fsm_event",
                data: format!("{event:04x}"),
                notification: None,
                fsm_event: Some(event),
            },
            Reason::RemoteNoData => Self { name: "remote_no_data", ..Self::default() },
            Reason::Deconfigured => Self { name: "deconfigured", ..Self::default() },
        }
    }
}

/// The Stat Data field of one statistic.
struct StatData {
    wire: String,
    /// The keys that it gives to the event.
    keys: Value,
}

impl StatData {
    /// Returns `None` for a layout that the model does not know.
    fn new(statistic: Statistic, layout: &str) -> Option<Self> {
        let Statistic { family, value, .. } = statistic;
        match layout {
            "counter" => {
                let value = value as u32;
                Some(Self { wire: format!("{value:08x}"), keys: json!({"value": value, "family": null}) })
            }
            "gauge" => Some(Self { wire: format!("{value:016x}"), keys: json!({"value": value, "family": null}) }),
            "family_gauge" => Some(Self {
                wire: format!("{:04x}{:02x}{value:016x}", family.afi, family.safi),
                keys: json!({"value": value, "family": family.name}),
            }),
            _ => None,
        }
    }
}
