//! `--format events`: one flat line for each thing that a station should learn.

use std::net::IpAddr;
use std::ops::Range;

use bmp::bgp::{AttributeValue, Destination, Family, Route, Update};
use bmp::schema::Role;
use bmp::{Extension, FieldValue, Fields, Hex, Index, Message, Peer, PeerDown, PeerDownData, PeerUp};
use bmp::{Revision, Rib, RouteMonitoring, Tlv};
use serde_json::{Map, Value, json};

use crate::error::Result;
use crate::stream::feed::{Break, Item, Place};

pub(crate) type Event = Map<String, Value>;

type Emit<'e> = &'e mut dyn FnMut(Event) -> Result<()>;
/// Chooses among a message's routes, each with its position.
type IsWanted<'w> = &'w dyn Fn(usize, &Route<'_>) -> bool;

/// Adds keys to an event, but none whose value is null.
macro_rules! set {
    ($event:expr, $($key:expr => $value:expr),* $(,)?) => {{$(
        match json!($value) {
            Value::Null => {}
            value => {
                $event.insert($key.into(), value);
            }
        }
    )*}};
}

fn new_event(name: &str, place: Place, router: Option<&str>) -> Event {
    let mut event = Event::new();
    set!(event, "event" => name, "session" => place.session, "message" => place.message, "router" => router);
    event
}

fn error_event(place: Place, router: Option<&str>, detail: &str) -> Event {
    let mut event = new_event("error", place, router);
    set!(event, "detail" => detail);
    event
}

pub(crate) fn of_break(place: Place, router: Option<&str>, what: &Break) -> Option<Event> {
    matches!(what, Break::LostFraming { .. }).then(|| error_event(place, router, &what.to_string()))
}

/// All that can be learnt from a message, and then why it is malformed, if it is.
pub(crate) fn of_message(
    item: &Item<'_, '_>,
    router: Option<&str>,
    malformation: Option<String>,
    is_wanted: IsWanted<'_>,
    emit: Emit<'_>,
) -> Result<()> {
    if let Ok(message) = item.decoded {
        // The name is set later. It has a value now so that it stays the first key.
        let common = new_event("", item.place, router);
        emit_message(message, common, is_wanted, emit)?;
    }
    if let Some(detail) = malformation {
        emit(error_event(item.place, router, &detail))?;
    }
    Ok(())
}

fn emit_message(message: &Message<'_>, mut event: Event, is_wanted: IsWanted<'_>, emit: Emit<'_>) -> Result<()> {
    let revision = message.revision();
    if let Some(peer) = message.peer() {
        describe_peer(&mut event, &peer, revision);
    }
    match message {
        Message::RouteMonitoring(monitoring) => return emit_routes(monitoring, event, is_wanted, emit),
        Message::StatsReport(stats) => {
            set!(event, "event" => "stat", "tlvs" => tlvs(message.tlvs()));
            return stats.statistics().filter_map(|stat| statistic(&event, &stat)).try_for_each(emit);
        }
        Message::Extension(extension) => return emit_extension(extension, message, event, is_wanted, emit),
        Message::Initiation(_) => set!(event, "event" => "initiation"),
        Message::Termination(_) => set!(event, "event" => "termination"),
        Message::PeerUp(up) => describe_peer_up(&mut event, up),
        Message::PeerDown(down) => describe_peer_down(&mut event, down, revision),
        Message::RouteMirroring(mirroring) if mirroring.peer.rib() != Rib::LocRib => {
            set!(event, "event" => "mirror", "bgp_type" => mirroring.pdu().map(|pdu| pdu.kind));
        }
        _ => return Ok(()),
    }
    set!(event, "tlvs" => tlvs(message.tlvs()));
    emit(event)
}

fn describe_peer_up(event: &mut Event, up: &PeerUp<'_>) {
    set!(event,
        "event" => "peer_up",
        "local_address" => up.endpoints.local_address,
        "local_port" => up.endpoints.local_port,
        "remote_port" => up.endpoints.remote_port,
    );
}

fn describe_peer_down(event: &mut Event, down: &PeerDown<'_>, revision: &Revision) {
    set!(event, "event" => "peer_down", "reason" => name_or_number(down.reason.name_in(revision), down.reason.0));
    match down.data {
        PeerDownData::Notification(notification) => {
            set!(event, "notification" => [notification.code, notification.subcode]);
        }
        PeerDownData::FsmEvent(number) => set!(event, "fsm_event" => number),
        _ => {}
    }
}

/// One event for each route that the message is about, or one for the message if there is none.
fn emit_extension(
    extension: &Extension<'_>,
    message: &Message<'_>,
    mut common: Event,
    is_wanted: IsWanted<'_>,
    emit: Emit<'_>,
) -> Result<()> {
    if extension.peer().is_some_and(|peer| !names_view(&peer, message.revision())) {
        common.shift_remove("rib");
    }
    set!(common, "event" => "extension", "type" => extension.spec().name, "fields" => own_fields(extension));
    if let Some(monitoring) = extension.routes()
        && monitoring.routes().next().is_some()
    {
        return emit_routes(monitoring, common, is_wanted, &mut |mut event| {
            // What would be the name of the event, such as `announce`, goes under `route`.
            let action = event.insert("event".into(), "extension".into());
            set!(event, "route" => action);
            emit(event)
        });
    }
    // With no NLRIs to count, a TLV with an index applies to nothing.
    let counts_nlris = can_hold_pdu(message);
    let applies = |tlv: &Tlv<'_>| !counts_nlris || tlv.index().is_none_or(|index| index == Index::All);
    set!(common, "tlvs" => tlvs(message.tlvs().filter(applies)));
    emit(common)
}

/// Whether the message's table of TLVs has one for a BGP message.
fn can_hold_pdu(message: &Message<'_>) -> bool {
    let space = message.revision().space(message.tlvs().table_name());
    space.is_some_and(|space| space.specs.iter().any(|spec| spec.role == Role::Pdu))
}

/// Whether a header's flags say which table it is about. An extension's own flags may not.
pub(crate) fn names_view(peer: &Peer<'_>, revision: &Revision) -> bool {
    let flags = peer.flags_table(revision).map_or(&[][..], |table| table.entries);
    peer.is_loc_rib() || flags.iter().any(|(_, name)| *name == "post_policy")
}

/// An extension's fields, but for its per-peer header, its TLVs and the UPDATE that its routes are from.
pub(crate) fn own_fields(extension: &Extension<'_>) -> Event {
    let update = extension.routes().and_then(|routes| routes.update().ok()).map(Update::span);
    let fields = extension.fields().with_spans();
    let shown =
        fields.filter(|(field, _, span)| !field.of_message && !field.is_computed && Some(span) != update.as_ref());
    shown.map(|(field, value, _)| (field.name.to_owned(), json!(value))).collect()
}

fn name_or_number(name: Option<&str>, number: u8) -> Value {
    name.map_or(json!(number), Value::from)
}

fn describe_peer(event: &mut Event, peer: &Peer<'_>, revision: &Revision) {
    set!(event,
        "peer_address" => peer.address(),
        "peer_as" => peer.asn(),
        "peer_distinguisher" => peer.distinguisher(),
        "rib" => peer.rib().name(),
        "peer_type" => name_or_number(peer.peer_type().name_in(revision), peer.peer_type().0),
        "peer_bgp_id" => peer.bgp_id(),
        "peer_flags" => peer.header_flags(revision),
        "peer_seconds" => peer.header().seconds,
        "peer_microseconds" => peer.header().microseconds,
    );
}

fn statistic(report: &Event, stat: &Tlv<'_>) -> Option<Event> {
    let fields = stat.fields()?.ok()?;
    let mut event = report.clone();
    set!(event,
        "stat_type" => stat.code(),
        "pen" => stat.pen(),
        "stat_name" => stat.spec()?.name,
        "family" => family_in(&fields),
        "value" => number_in(&fields, "value").map_or_else(|| json!(fields), Value::from),
    );
    Some(event)
}

fn number_in(fields: &Fields<'_>, name: &str) -> Option<u64> {
    fields.clone().find_map(|(field, value)| match value {
        FieldValue::Number(number) if field.name == name => Some(number),
        _ => None,
    })
}

fn family_in(fields: &Fields<'_>) -> Option<Family> {
    let afi = number_in(fields, "afi")?.try_into().ok()?;
    let safi = number_in(fields, "safi")?.try_into().ok()?;
    Some(Family { afi, safi })
}

fn emit_routes(
    monitoring: &RouteMonitoring<'_>,
    mut common: Event,
    is_wanted: IsWanted<'_>,
    emit: Emit<'_>,
) -> Result<()> {
    let Ok(update) = monitoring.update() else { return Ok(()) };
    if let Some(family) = update.end_of_rib() {
        set!(common, "event" => "end_of_rib", "family" => family, "tlvs" => tlvs(monitoring.tlvs_for_all()));
        return emit(common);
    }
    let attributes = attributes(update);
    let for_all = Vec::from_iter(with_offsets(monitoring.tlvs_for_all()));
    let mp_next_hop = mp_next_hop(update);
    let mut positions = 0..;
    for section in update.sections() {
        let mut shared = if section.is_withdrawal() { Event::new() } else { attributes.clone() };
        if let Some(next_hop) = &mp_next_hop
            && next_hop.section == section.span()
        {
            shared.shift_remove("next_hop");
            set!(shared, "next_hop" => next_hop.address);
        }
        for (route, position) in section.routes().zip(&mut positions) {
            if !is_wanted(position, &route) {
                continue;
            }
            let mut event = common.clone();
            describe_route(&mut event, &route);
            event.extend(shared.clone());
            let own = with_offsets(monitoring.indexed_tlvs_for(&route));
            set!(event, "tlvs" => in_wire_order(for_all.iter().cloned().chain(own)));
            emit(event)?;
        }
    }
    Ok(())
}

/// The next hop of MP_REACH_NLRI, which takes the place of NEXT_HOP for the routes in that attribute.
struct MpNextHop {
    /// Where those routes are in the message.
    section: Range<usize>,
    address: Option<IpAddr>,
}

fn mp_next_hop(update: &Update<'_>) -> Option<MpNextHop> {
    update.attributes().find_map(|attribute| {
        let Ok(AttributeValue::MpReach(reach)) = attribute.value() else { return None };
        Some(MpNextHop { section: update.section_in(&attribute)?.span(), address: reach.next_hop.address() })
    })
}

pub(crate) fn describe_route(event: &mut Event, route: &Route<'_>) {
    let nlri = route.nlri();
    set!(event,
        "event" => if route.is_withdrawn() { "withdraw" } else { "announce" },
        "family" => route.family(),
        "prefix" => route.prefix(),
        "nlri" => if let Destination::Opaque(bytes) = nlri.destination { Some(Hex(bytes)) } else { None },
        "path_id" => route.path_id(),
        "rd" => nlri.rd,
    );
    if !route.is_withdrawn() && !nlri.labels.is_empty() {
        let labels: Vec<u32> = nlri.labels.iter().map(|label| label.value()).collect();
        set!(event, "labels" => labels);
    }
}

/// The attributes that events show. Of two of a type, the first counts (RFC 7606 §3).
pub(crate) fn attributes(update: &Update<'_>) -> Event {
    let mut event = Event::new();
    for value in update.attributes().filter_map(|attribute| attribute.value().ok()) {
        let shown = match value {
            AttributeValue::Origin(origin) => json!(origin),
            AttributeValue::AsPath(path) => json!(path.to_string()),
            AttributeValue::NextHop(address) => json!(address),
            AttributeValue::Med(number) | AttributeValue::LocalPref(number) => json!(number),
            AttributeValue::Aggregator(aggregator) => json!(aggregator),
            AttributeValue::Communities(list) => json!(list),
            AttributeValue::ExtendedCommunities(list) => json!(list),
            AttributeValue::LargeCommunities(list) => json!(list),
            _ => continue,
        };
        event.entry(value.kind().name().unwrap_or_default()).or_insert(shown);
    }
    event
}

/// The TLVs that events show, in wire order. Those that only give the message its structure are left out.
pub(crate) fn tlvs<'a>(all: impl Iterator<Item = Tlv<'a>>) -> Vec<Event> {
    in_wire_order(with_offsets(all))
}

fn in_wire_order(placed: impl Iterator<Item = (usize, Event)>) -> Vec<Event> {
    let mut placed = Vec::from_iter(placed);
    placed.sort_by_key(|(offset, _)| *offset);
    placed.into_iter().map(|(_, tlv)| tlv).collect()
}

/// The TLVs that events show, each with its offset.
fn with_offsets<'a>(all: impl Iterator<Item = Tlv<'a>>) -> impl Iterator<Item = (usize, Event)> {
    let shown = all.filter(|tlv| !tlv.role().is_structural() && !tlv.lacks_pen());
    shown.filter_map(|tlv| Some((tlv.span().start, describe_tlv(&tlv)?)))
}

/// `None` if the value does not fit its layout.
fn describe_tlv(tlv: &Tlv<'_>) -> Option<Event> {
    let (name, value) = match (tlv.spec(), tlv.fields()) {
        (_, Some(Err(_))) => return None,
        (Some(spec), Some(Ok(fields))) => (json!(spec.name), tlv_value(&fields)),
        _ => (json!(tlv.code()), json!(Hex(tlv.bytes()))),
    };
    let mut described = Event::new();
    set!(described, "type" => name, "pen" => tlv.pen(), "value" => value);
    Some(described)
}

fn tlv_value(fields: &Fields<'_>) -> Value {
    match fields.only() {
        Some(FieldValue::Text(text)) => json!(text.to_string_lossy()),
        _ => json!(fields),
    }
}
