//! `--format events`: one flat line for each thing that a station should learn.

use bmp::bgp::{AttributeValue, Destination, Family, Route, Update};
use bmp::schema::Role;
use bmp::{Extension, FieldValue, Hex, Index, Message, Peer, PeerDownData, Revision, Rib, RouteMonitoring, Tlv};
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
            value => _ = $event.insert($key.into(), value),
        }
    )*}};
}

fn new(name: &str, place: Place, router: Option<&str>) -> Event {
    let mut event = Event::new();
    set!(event, "event" => name, "session" => place.session, "message" => place.message, "router" => router);
    event
}

fn error(place: Place, router: Option<&str>, detail: &str) -> Event {
    let mut event = new("error", place, router);
    set!(event, "detail" => detail);
    event
}

pub(crate) fn of_break(place: Place, router: Option<&str>, what: &Break) -> Option<Event> {
    matches!(what, Break::LostFraming { .. }).then(|| error(place, router, &what.to_string()))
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
        learn(message, new("", item.place, router), is_wanted, emit)?;
    }
    malformation.map_or(Ok(()), |detail| emit(error(item.place, router, &detail)))
}

fn learn(message: &Message<'_>, mut event: Event, is_wanted: IsWanted<'_>, emit: Emit<'_>) -> Result<()> {
    let revision = message.revision();
    if let Some(peer) = message.peer() {
        describe_peer(&mut event, &peer, revision);
    }
    match message {
        Message::RouteMonitoring(monitoring) => return learn_routes(monitoring, event, is_wanted, emit),
        Message::StatsReport(stats) => {
            set!(event, "event" => "stat", "tlvs" => tlvs(message.tlvs()));
            return stats.statistics().filter_map(|stat| statistic(&event, &stat)).try_for_each(emit);
        }
        Message::Extension(extension) => return learn_extension(extension, message, event, is_wanted, emit),
        Message::Initiation(_) => set!(event, "event" => "initiation"),
        Message::Termination(_) => set!(event, "event" => "termination"),
        Message::PeerUp(up) => {
            let bmp::Endpoints { local_address, local_port, remote_port } = up.endpoints;
            set!(event, "event" => "peer_up", "local_address" => local_address, "local_port" => local_port, "remote_port" => remote_port);
        }
        Message::PeerDown(down) => {
            set!(event, "event" => "peer_down", "reason" => named(down.reason.name_in(revision), down.reason.0));
            match down.data {
                PeerDownData::Notification(it) => set!(event, "notification" => [it.code, it.subcode]),
                PeerDownData::FsmEvent(number) => set!(event, "fsm_event" => number),
                _ => {}
            }
        }
        Message::RouteMirroring(mirroring) if mirroring.peer.rib() != Rib::LocRib => {
            set!(event, "event" => "mirror", "bgp_type" => mirroring.pdu().map(|pdu| pdu.kind));
        }
        _ => return Ok(()),
    }
    set!(event, "tlvs" => tlvs(message.tlvs()));
    emit(event)
}

/// One event for each route that the message is about, or one for the message if there is none.
fn learn_extension(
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
    match extension.routes().filter(|routes| routes.routes().next().is_some()) {
        Some(routes) => learn_routes(routes, common, is_wanted, &mut |mut event| {
            let action = event.insert("event".into(), "extension".into());
            set!(event, "route" => action);
            emit(event)
        }),
        None => {
            // With no NLRIs to count, a TLV with an index applies to nothing.
            let has_pdu = |space: bmp::schema::TlvSpace| space.specs.iter().any(|spec| spec.role == Role::Pdu);
            let counts_nlris = message.revision().space(message.tlvs().table_name()).is_some_and(has_pdu);
            let applies = |tlv: &Tlv<'_>| !counts_nlris || tlv.index().is_none_or(|index| index == Index::All);
            set!(common, "tlvs" => tlvs(message.tlvs().filter(applies)));
            emit(common)
        }
    }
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

fn named(name: Option<&str>, number: u8) -> Value {
    name.map_or(json!(number), Value::from)
}

fn describe_peer(event: &mut Event, peer: &Peer<'_>, revision: &Revision) {
    set!(event,
        "peer_address" => peer.address(),
        "peer_as" => peer.asn(),
        "peer_distinguisher" => peer.distinguisher(),
        "rib" => peer.rib().name(),
        "peer_type" => named(peer.peer_type().name_in(revision), peer.peer_type().0),
        "peer_bgp_id" => peer.bgp_id(),
        "peer_flags" => peer.header_flags(revision),
        "peer_seconds" => peer.header().seconds,
        "peer_microseconds" => peer.header().microseconds,
    );
}

fn statistic(report: &Event, stat: &Tlv<'_>) -> Option<Event> {
    let fields = stat.fields()?.ok()?;
    let number = |name| {
        fields.clone().find_map(|(field, value)| {
            matches!(value, FieldValue::Number(_) if field.name == name).then_some(json!(value))
        })
    };
    let family = || {
        Some(Family {
            afi: number("afi")?.as_u64()?.try_into().ok()?,
            safi: number("safi")?.as_u64()?.try_into().ok()?,
        })
    };
    let mut event = report.clone();
    set!(event, "stat_type" => stat.code(), "pen" => stat.pen(), "stat_name" => stat.spec()?.name, "family" => family());
    set!(event, "value" => number("value").unwrap_or_else(|| json!(fields)));
    Some(event)
}

fn learn_routes(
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
    let (attributes, for_all) = (attributes(update), Vec::from_iter(placed(monitoring.tlvs_for_all())));
    let mp_next_hop = update.attributes().find_map(|attribute| match attribute.value() {
        Ok(AttributeValue::MpReach(reach)) => Some((update.section_in(&attribute)?.span(), reach.next_hop.address())),
        _ => None,
    });
    let mut positions = 0..;
    for section in update.sections() {
        let mut shared = if section.is_withdrawal() { Event::new() } else { attributes.clone() };
        if let Some((_, next_hop)) = mp_next_hop.as_ref().filter(|(span, _)| *span == section.span()) {
            shared.shift_remove("next_hop");
            set!(shared, "next_hop" => next_hop);
        }
        for (route, _) in section.routes().zip(&mut positions).filter(|(route, position)| is_wanted(*position, route)) {
            let mut event = common.clone();
            describe_route(&mut event, &route);
            event.extend(shared.clone());
            let own = placed(monitoring.indexed_tlvs_for(&route));
            set!(event, "tlvs" => in_wire_order(for_all.iter().cloned().chain(own)));
            emit(event)?;
        }
    }
    Ok(())
}

pub(crate) fn describe_route(event: &mut Event, route: &Route<'_>) {
    let nlri = route.nlri();
    let labels: Vec<u32> = nlri.labels.iter().map(|label| label.value()).filter(|_| !route.is_withdrawn()).collect();
    set!(event,
        "event" => if route.is_withdrawn() { "withdraw" } else { "announce" },
        "family" => route.family(),
        "prefix" => route.prefix(),
        "nlri" => if let Destination::Opaque(bytes) = nlri.destination { Some(Hex(bytes)) } else { None },
        "path_id" => route.path_id(),
        "rd" => nlri.rd,
        "labels" => Some(labels).filter(|labels| !labels.is_empty()),
    );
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

/// The TLVs that say something, in wire order.
pub(crate) fn tlvs<'a>(all: impl Iterator<Item = Tlv<'a>>) -> Vec<Event> {
    in_wire_order(placed(all))
}

fn in_wire_order(placed: impl Iterator<Item = (usize, Event)>) -> Vec<Event> {
    let mut placed = Vec::from_iter(placed);
    placed.sort_by_key(|(offset, _)| *offset);
    placed.into_iter().map(|(_, tlv)| tlv).collect()
}

/// The TLVs that say something, each with its offset.
fn placed<'a>(all: impl Iterator<Item = Tlv<'a>>) -> impl Iterator<Item = (usize, Event)> {
    all.filter(|tlv| !tlv.role().is_structural() && !tlv.lacks_pen()).filter_map(|tlv| {
        let mut described = Event::new();
        let (name, value) = match tlv.fields().transpose().ok()?.zip(tlv.spec()) {
            None => (json!(tlv.code()), json!(Hex(tlv.bytes()))),
            Some((fields, spec)) => match fields.only() {
                Some(FieldValue::Text(text)) => (json!(spec.name), json!(text.to_string_lossy())),
                _ => (json!(spec.name), json!(fields)),
            },
        };
        set!(described, "type" => name, "pen" => tlv.pen(), "value" => value);
        Some((tlv.span().start, described))
    })
}
