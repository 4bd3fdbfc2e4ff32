//! Turns a modelled session into wire notation and expected events, under one revision.

use std::sync::Arc;

use bmp_registry::{Registry, Revision};
use serde_json::{Value, json};

use super::bgp;
use super::numbers::{Numbers, Surroundings};
use super::route_tlvs::RouteTlvs;
use super::routes::{Tlv, Update, View};
use super::session::{Action, Peer, PeerKind, Reason, Session, Side, Statistic, Step};
use crate::formats::events::Event;
use crate::suite::expected::Expected;

const PEER_TLVS: &str = "peer_up_down_tlv";

pub(crate) struct Rendered {
    /// One line for each message.
    pub(crate) wire: String,
    pub(crate) events: Vec<Expected>,
    pub(crate) closes: bool,
    pub(crate) cut_every: Option<usize>,
}

/// `None` if the revision has no number for something that every session needs.
pub(crate) fn render(session: &Session, registry: &Registry, revision: &Revision) -> Option<Rendered> {
    let rendered = Rendered {
        wire: String::new(),
        events: Vec::new(),
        closes: session.termination.is_some(),
        cut_every: session.cut_every,
    };
    let mut renderer =
        Renderer { session, numbers: Numbers { registry, revision }, rendered, messages: 0, up: Vec::new() };
    renderer.initiation();
    session.steps.iter().try_for_each(|step| renderer.step(step))?;
    if let Some(reason) = session.termination {
        renderer.termination(reason)?;
    }
    Some(renderer.rendered)
}

struct Renderer<'a> {
    session: &'a Session,
    numbers: Numbers<'a>,
    rendered: Rendered,
    messages: u64,
    /// The peers that are up.
    up: Vec<usize>,
}

/// A per-peer header in wire notation, and the keys that it gives to events.
struct Header {
    wire: String,
    keys: Value,
}

fn merged(objects: impl IntoIterator<Item = Value>) -> Event {
    let mut event = Event::new();
    for object in objects {
        if let Value::Object(keys) = object {
            event.extend(keys);
        }
    }
    event
}

/// The names of the flags for a message about a peer, and perhaps one of its views.
fn flag_names(peer: &Peer, view: Option<View>) -> Vec<&'static str> {
    let flags = [
        ("filtered", peer.is_filtered),
        ("ipv6", peer.address.is_ipv6()),
        ("post_policy", view.is_some_and(View::is_post_policy)),
        ("two_byte_as", peer.has_two_byte_as),
        ("adj_rib_out", view.is_some_and(View::is_outbound)),
    ];
    flags.into_iter().filter(|flag| flag.1).map(|flag| flag.0).collect()
}

impl Renderer<'_> {
    fn message(&mut self, part: &str, body: &str) {
        self.rendered.wire += &format!("${part}( {body} )\n");
        self.messages += 1;
    }

    fn expect(&mut self, name: &str, keys: impl IntoIterator<Item = Value>) {
        let router = json!({"router": self.session.router.name});
        self.rendered.events.push(Expected::new(
            name,
            Event::new(),
            Arc::new(merged(keys.into_iter().chain([router]))),
        ));
    }

    fn header(&self, step: &Step, flags: &[&'static str]) -> Option<Header> {
        let peer = &self.session.peers[step.peer];
        let (type_name, flags_table) = match peer.kind {
            PeerKind::Global => ("global", "peer_flags"),
            PeerKind::RdInstance => ("rd_instance", "peer_flags"),
            PeerKind::LocalInstance => ("local_instance", "peer_flags"),
            PeerKind::LocRib => ("loc_rib", "loc_rib_flags"),
        };
        let wire = format!(
            "{:02x}{:02x} {:016x} {:0>32} {:08x} {:08x} {:08x} {:08x}",
            self.numbers.code("peer_type", type_name)?,
            self.numbers.flags(flags_table, flags)?,
            peer.distinguisher,
            bgp::address_digits(peer.address),
            peer.asn,
            peer.bgp_id.to_bits(),
            step.seconds,
            step.microseconds
        );
        let keys = json!({
            "peer_address": peer.address,
            "peer_as": peer.asn,
            "peer_distinguisher": bgp::distinguisher_text(peer.distinguisher),
            "peer_type": type_name,
            "peer_bgp_id": peer.bgp_id,
            "peer_flags": flags,
            "peer_seconds": step.seconds,
            "peer_microseconds": step.microseconds,
        });
        Some(Header { wire, keys })
    }

    /// The header of a message that is about no one view.
    fn plain_header(&self, step: &Step) -> Option<Header> {
        self.header(step, &flag_names(&self.session.peers[step.peer], None))
    }

    fn initiation(&mut self) {
        let router = &self.session.router;
        let names = [Tlv::Text("sys_descr", "modelled router".into()), Tlv::Text("sys_name", router.name.clone())];
        let (wire, shown) = self.numbers.plain_tlvs("initiation_tlv", &[&names[..], &router.tlvs].concat());
        self.message("initiation", &wire);
        self.expect("initiation", [json!({"tlvs": shown})]);
    }

    fn termination(&mut self, reason: &str) -> Option<()> {
        let value = format!("{:04x}", self.numbers.code("termination_reason", reason)?);
        let tlv = self.numbers.named("termination_tlv", "reason", value, json!(reason))?;
        self.message("termination", &format!("{:04x} len2( {} )", tlv.code, tlv.value));
        self.expect("termination", [json!({"tlvs": [tlv.shown]})]);
        Some(())
    }

    fn step(&mut self, step: &Step) -> Option<()> {
        if !self.up.contains(&step.peer) {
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

    fn peer_up(&mut self, step: &Step) -> Option<()> {
        let Session { router, peers, .. } = self.session;
        let peer = &peers[step.peer];
        if let Some(&earlier) = self.up.iter().find(|&&other| peers[other].is_same_as(peer)) {
            self.peer_down(&Step { peer: earlier, action: Action::Up, ..*step }, Reason::RemoteNoData, &[])?;
        }
        self.up.push(step.peer);

        let header = self.plain_header(step)?;
        let address = peer.local_address(router);
        let (local_port, remote_port) = peer.ports;
        let endpoints = format!("{:0>32} {local_port:04x} {remote_port:04x}", bgp::address_digits(address));
        let opens = [Side::Router, Side::Peer].map(|side| bgp::open(router, peer, side)).join(" ");
        let (tlvs, shown) = self.numbers.plain_tlvs(PEER_TLVS, &peer.tlvs);
        self.message("peer_up", &format!("{} {endpoints} {opens} {tlvs}", header.wire));
        let keys =
            json!({"local_address": address, "local_port": local_port, "remote_port": remote_port, "tlvs": shown});
        self.expect("peer_up", [header.keys, keys]);
        Some(())
    }

    fn peer_down(&mut self, step: &Step, reason: Reason, tlvs: &[Tlv]) -> Option<()> {
        let peer = &self.session.peers[step.peer];
        let mut keys = json!({"notification": null, "fsm_event": null});
        let mut tlvs = if self.numbers.revision.features.peer_down_tlvs { tlvs.to_vec() } else { Vec::new() };
        let (name, data) = match reason {
            _ if peer.kind == PeerKind::LocRib => {
                // It repeats the names of its Peer Up (RFC 9069 §5.3).
                tlvs.extend(peer.tlvs.iter().filter(|tlv| matches!(tlv, Tlv::Text("vrf_table_name", _))).cloned());
                ("local_tlvs", String::new())
            }
            Reason::Notification { from, code, subcode } => {
                keys["notification"] = json!([code, subcode]);
                let name = if from == Side::Router { "local_notification" } else { "remote_notification" };
                (name, format!("$pdu( 03 {code:02x} {subcode:02x} )"))
            }
            Reason::FsmEvent(event) => {
                keys["fsm_event"] = json!(event);
                ("local_fsm_event", format!("{event:04x}"))
            }
            Reason::RemoteNoData => ("remote_no_data", String::new()),
            Reason::Deconfigured => ("deconfigured", String::new()),
        };
        let header = self.plain_header(step)?;
        let code = self.numbers.code("peer_down_reason", name)?;
        let (tlvs, shown) = self.numbers.plain_tlvs(PEER_TLVS, &tlvs);
        self.message("peer_down", &format!("{} {code:02x} {data} {tlvs}", header.wire));
        self.expect("peer_down", [header.keys, json!({"reason": name, "tlvs": shown}), keys]);
        self.up.retain(|&other| other != step.peer);
        Some(())
    }

    fn route_mirroring(&mut self, step: &Step) -> Option<()> {
        let header = self.plain_header(step)?;
        let code = self.numbers.code("route_mirroring_tlv", "bgp_message")?;
        self.message("route_mirroring", &format!("{} {code:04x} len2( $pdu( 04 ) )", header.wire));
        self.expect("mirror", [header.keys, json!({"bgp_type": "keepalive", "tlvs": []})]);
        Some(())
    }

    fn stats_report(&mut self, step: &Step, statistics: &[Statistic]) -> Option<()> {
        let header = self.plain_header(step)?;
        let table = self.numbers.revision.tables.get("statistic")?;
        let mut wire = format!("{:08x}", statistics.len());
        for &Statistic { code, family, value } in statistics {
            let (_, entry) =
                table.numbered().find(|(known, entry)| *known == u32::from(code) && entry.pen.is_none())?;
            let (digits, keys) = match entry.layout.as_str() {
                "counter" => (format!("{:08x}", value as u32), json!({"value": value as u32, "family": null})),
                "gauge" => (format!("{value:016x}"), json!({"value": value, "family": null})),
                "family_gauge" => (
                    format!("{:04x}{:02x}{value:016x}", family.afi, family.safi),
                    json!({"value": value, "family": family.name}),
                ),
                _ => return None,
            };
            wire += &format!(" {code:04x} len2( {digits} )");
            self.expect(
                "stat",
                [json!({"stat_type": code, "stat_name": entry.name, "tlvs": []}), keys, header.keys.clone()],
            );
        }
        self.message("stats_report", &format!("{} $statistics( {wire} )", header.wire));
        Some(())
    }

    fn route_monitoring(&mut self, step: &Step, update: &Update) -> Option<()> {
        let Session { router, peers, .. } = self.session;
        let peer = &peers[step.peer];
        let mut flags = flag_names(peer, Some(update.view));
        let tlvs =
            RouteTlvs::new(self.numbers, router, peer, update, &Surroundings { message: self.messages, flags: &flags });
        flags.extend(tlvs.has_extended_flags.then_some("extended"));
        let header = self.header(step, &flags)?;
        let mut body = [tlvs.wire.clone(), format!("$carry( {} )", bgp::update(peer, update))];
        if update.is_before_tlvs {
            body.reverse();
        }
        self.message("route_monitoring", &format!("{} {}", header.wire, body.join(" ")));

        let place = json!({"rib": update.view.name(), "family": update.family.name, "tlvs": tlvs.of_all, "router": router.name});
        if update.is_end_of_rib() {
            self.expect("end_of_rib", [place, header.keys]);
            return Some(());
        }
        let shared = merged([bgp::absent_route_keys(), place, header.keys]);
        let mut sections = [withdrawals(peer, update, shared.clone()), announcements(peer, update, shared, &tlvs)];
        if !bgp::withdraws_first(update) {
            sections.reverse();
        }
        self.rendered.events.extend(sections.into_iter().flatten());
        Some(())
    }
}

fn withdrawals(peer: &Peer, update: &Update, shared: Event) -> Vec<Expected> {
    let shared = Arc::new(shared);
    let expected = |route| Expected::new("withdraw", bgp::route_keys(peer, update.family, route, true), shared.clone());
    update.withdrawn.iter().map(expected).collect()
}

fn announcements(peer: &Peer, update: &Update, shared: Event, tlvs: &RouteTlvs) -> Vec<Expected> {
    let shared = Arc::new(merged([shared.into(), bgp::attribute_keys(&update.attributes)]));
    let expected = |(position, route)| {
        let mut keys = bgp::route_keys(peer, update.family, route, false);
        if let Some(own) = tlvs.of_each.get(&position) {
            keys.insert("tlvs".into(), [&tlvs.of_all[..], own].concat().into());
        }
        Expected::new("announce", keys, shared.clone())
    };
    update.announced.iter().enumerate().map(expected).collect()
}
