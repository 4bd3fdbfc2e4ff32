//! Whether each timestamp lies between its event and the arrival of its message.

use super::{Mismatch, Scene, Standing, mirror, session, stats, tlvs};
use crate::harness::router::clock::Time;
use crate::harness::router::reported::{Envelope, Monitored, MonitoredRoute, TimestampTlv};
use crate::harness::router::updates::Change;

// The types of Timestamp TLV that date a whole message. The others date a route.
const TRIGGER: &str = "trigger";
const EXPORT: &str = "export";

const ALL_ZERO: &str = "its timestamps are zero, which says that it does not know the time";

/// Something that happened on the BGP side, which a timestamp cannot be earlier than.
#[derive(Clone)]
struct Event {
    time: Time,
    /// Such as "the peer connected".
    what: String,
}

/// A timestamp, and the two times that it must lie between.
struct Dated<'a> {
    /// Such as "the timestamp".
    name: String,
    timestamp: Time,
    event: Event,
    envelope: &'a Envelope,
}

impl<'a> Dated<'a> {
    fn by_header(envelope: &'a Envelope, event: Event) -> Option<Self> {
        Some(Self { name: "the timestamp".into(), timestamp: envelope.timestamp()?, event, envelope })
    }

    fn by_tlv(envelope: &'a Envelope, tlv: &TimestampTlv, event: Event) -> Self {
        Self { name: format!("the Timestamp TLV of type {}", tlv.kind), timestamp: tlv.time, event, envelope }
    }

    fn fault(&self, tolerance: Time) -> Option<Mismatch> {
        let too_early = self.event.time.saturating_sub(self.timestamp);
        let too_late = self.timestamp.saturating_sub(self.envelope.arrived_at);
        let fault = if too_early > tolerance {
            format!("{:.1} s before {}", too_early.as_secs_f64(), self.event.what)
        } else if too_late > tolerance {
            format!("{:.1} s after its message arrived", too_late.as_secs_f64())
        } else {
            return None;
        };
        let reason = format!("{} is {fault}, and `clock_tolerance` allows {tolerance:?}", self.name);
        Some(Mismatch::at(self.envelope.message, reason))
    }
}

/// `if_none` says why nothing can be judged if there is no timestamp.
fn judge<'a>(scene: &Scene<'_>, all: impl IntoIterator<Item = Dated<'a>>, if_none: &str) -> Standing {
    let all = Vec::from_iter(all);
    match all.iter().find_map(|dated| dated.fault(scene.router.tolerance())) {
        Some(mismatch) => Standing::Broken(mismatch),
        None if all.is_empty() => Standing::Unsupported(if_none.into()),
        None => Standing::Met,
    }
}

/// The last time that the source announced or withdrew a route before a message about it arrived.
fn event_of_route(scene: &Scene<'_>, route: &MonitoredRoute, envelope: &Envelope) -> Option<Event> {
    let times = scene.source.history.get(&route.key.destination())?;
    let time = *times.iter().rfind(|&&time| time <= envelope.arrived_at)?;
    let verb = if route.is_withdrawn { "withdrew" } else { "announced" };
    Some(Event { time, what: format!("the peer {verb} {}", route.key) })
}

/// A message has one header for all its routes, so that need only be no earlier than the oldest of them.
fn event_of_message(scene: &Scene<'_>, monitored: &Monitored) -> Option<Event> {
    let events = monitored.routes.iter().map(|route| event_of_route(scene, route, &monitored.envelope));
    events.collect::<Option<Vec<_>>>()?.into_iter().min_by_key(|event| event.time)
}

fn connection(scene: &Scene<'_>) -> Event {
    Event { time: scene.peer.connected_at, what: "the peer connected".into() }
}

fn departure(scene: &Scene<'_>) -> Event {
    match scene.peer.departure {
        Some(departed) => Event { time: departed.time, what: "the peer left".into() },
        None => connection(scene),
    }
}

pub(super) fn of_routes(scene: &Scene<'_>, change: Change) -> Standing {
    let has_change = |route: &MonitoredRoute| route.is_withdrawn == (change == Change::Withdraw);
    let messages = scene.monitored().filter(|monitored| monitored.routes.iter().all(has_change));
    let dated =
        messages.filter_map(|monitored| Dated::by_header(&monitored.envelope, event_of_message(scene, monitored)?));
    judge(scene, dated, ALL_ZERO)
}

pub(super) fn of_peer_up(scene: &Scene<'_>) -> Standing {
    session::once_up(scene, |up| judge(scene, Dated::by_header(&up.envelope, connection(scene)), ALL_ZERO))
}

pub(super) fn of_peer_down(scene: &Scene<'_>) -> Standing {
    session::once_down(scene, |down| judge(scene, Dated::by_header(&down.envelope, departure(scene)), ALL_ZERO))
}

pub(super) fn of_stats(scene: &Scene<'_>) -> Standing {
    match scene.reported.after_last_up().last() {
        Some(envelope) => judge(scene, Dated::by_header(envelope, connection(scene)), ALL_ZERO),
        None => stats::awaiting_report(),
    }
}

pub(super) fn of_mirrored(scene: &Scene<'_>) -> Standing {
    if scene.reported.mirrored.is_empty() {
        return mirror::awaiting_mirror();
    }
    let time = scene.peer.updates.first().map(|update| update.sent_at).unwrap_or_default();
    let event = Event { time, what: "the peer sent its first UPDATE".into() };
    let dated =
        scene.reported.mirrored.iter().filter_map(|mirrored| Dated::by_header(&mirrored.envelope, event.clone()));
    judge(scene, dated, ALL_ZERO)
}

/// The Timestamp TLVs of every message about the peer or its routes. One under a wrong index dates the wrong route.
pub(super) fn in_tlvs(scene: &Scene<'_>) -> Standing {
    for monitored in scene.monitored_anywhere() {
        if !monitored.claims_for_no_route.timestamps.is_empty() {
            return tlvs::index_names_no_route(monitored, "Timestamp");
        }
    }
    let mut all = dated_about_peer(scene);
    for monitored in scene.monitored_anywhere() {
        if let Some(trigger) = event_of_message(scene, monitored) {
            all.extend(dated_as_a_whole(scene, &monitored.envelope, &trigger));
        }
        all.extend(dated_routes(scene, monitored));
    }
    judge(scene, all, "it sent no Timestamp TLV, and need not")
}

/// The Timestamp TLVs of the latest Peer Up, and of the Stats Reports and the Peer Down after it.
fn dated_about_peer<'a>(scene: &Scene<'a>) -> Vec<Dated<'a>> {
    let mut all = Vec::new();
    let up = scene.reported.last_up().map(|up| &up.envelope);
    for envelope in up.into_iter().chain(scene.reported.after_last_up()) {
        let is_down = scene.reported.down.as_ref().is_some_and(|down| down.envelope.message == envelope.message);
        let trigger = if is_down { departure(scene) } else { connection(scene) };
        all.extend(dated_as_a_whole(scene, envelope, &trigger));
    }
    all
}

/// The Timestamp TLVs that date the routes which a message announces.
fn dated_routes<'a>(scene: &Scene<'_>, monitored: &'a Monitored) -> Vec<Dated<'a>> {
    let mut all = Vec::new();
    // A withdrawal may well give the time at which its route had been installed.
    for route in monitored.routes.iter().filter(|route| !route.is_withdrawn) {
        let Some(event) = event_of_route(scene, route, &monitored.envelope) else { continue };
        for tlv in route.claims.timestamps.iter().filter(|tlv| ![TRIGGER, EXPORT].contains(&tlv.kind)) {
            all.push(Dated::by_tlv(&monitored.envelope, tlv, event.clone()));
        }
    }
    all
}

/// The Timestamp TLVs that date a message, and none of its routes.
fn dated_as_a_whole<'a>(scene: &Scene<'_>, envelope: &'a Envelope, trigger: &Event) -> Vec<Dated<'a>> {
    let opening = Event { time: scene.station_opened_at, what: "the station was there to be sent it".into() };
    let mut all = Vec::new();
    for tlv in &envelope.claims.timestamps {
        let event = match tlv.kind {
            EXPORT if opening.time > trigger.time => &opening,
            EXPORT | TRIGGER => trigger,
            _ => continue,
        };
        all.push(Dated::by_tlv(envelope, tlv, event.clone()));
    }
    all
}
