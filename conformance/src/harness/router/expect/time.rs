//! Whether each timestamp lies between its event and the arrival of its message.

use super::{Mismatch, Scene, Standing, mirror, session, stats, tlvs};
use crate::harness::router::clock::Time;
use crate::harness::router::reported::{Envelope, Monitored, MonitoredRoute};
use crate::harness::router::updates::Change;

/// The types of Timestamp TLV that date a whole message. The others date a route.
const OF_THE_MESSAGE: [&str; 2] = ["trigger", "export"];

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

    fn by_tlv(envelope: &'a Envelope, (kind, timestamp): (&str, Time), event: Event) -> Self {
        Self { name: format!("the Timestamp TLV of type {kind}"), timestamp, event, envelope }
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
    let time = scene.peer.departure.map_or(scene.peer.connected_at, |(_, time)| time);
    let event = Event { time, what: "the peer left".into() };
    session::once_down(scene, |down| judge(scene, Dated::by_header(&down.envelope, event), ALL_ZERO))
}

pub(super) fn of_stats(scene: &Scene<'_>) -> Standing {
    // A router may also report on a peer that is down.
    let since_up =
        |envelope: &&Envelope| scene.reported.up.as_ref().is_some_and(|up| up.envelope.message < envelope.message);
    match scene.reported.reports.last().map(|report| &report.envelope).filter(since_up) {
        Some(envelope) => judge(scene, Dated::by_header(envelope, connection(scene)), ALL_ZERO),
        None => stats::awaiting_report(),
    }
}

pub(super) fn of_mirrored(scene: &Scene<'_>) -> Standing {
    if scene.reported.mirrored.is_empty() {
        return mirror::awaiting_mirror();
    }
    let (_, time) = scene.peer.updates.first().cloned().unwrap_or_default();
    let event = Event { time, what: "the peer sent its first UPDATE".into() };
    let dated =
        scene.reported.mirrored.iter().filter_map(|mirrored| Dated::by_header(&mirrored.envelope, event.clone()));
    judge(scene, dated, ALL_ZERO)
}

/// The Timestamp TLVs of the Peer Up and of each announcement. One under a wrong index dates the wrong route.
pub(super) fn in_tlvs(scene: &Scene<'_>) -> Standing {
    if let Some(monitored) = scene.monitored().find(|monitored| !monitored.strays.timestamps.is_empty()) {
        return tlvs::stray(monitored, "Timestamp");
    }
    let mut all = Vec::new();
    if let Some(up) = &scene.reported.up {
        let timestamps = up.envelope.claims.timestamps.iter().filter(|(kind, _)| OF_THE_MESSAGE.contains(kind));
        all.extend(timestamps.map(|&timestamp| Dated::by_tlv(&up.envelope, timestamp, connection(scene))));
    }
    for monitored in scene.monitored() {
        for route in monitored.routes.iter().filter(|route| !route.is_withdrawn) {
            for &(kind, time) in &route.claims.timestamps {
                let event = match OF_THE_MESSAGE.contains(&kind) {
                    true => event_of_message(scene, monitored),
                    false => event_of_route(scene, route, &monitored.envelope),
                };
                all.extend(event.map(|event| Dated::by_tlv(&monitored.envelope, (kind, time), event)));
            }
        }
    }
    judge(scene, all, "it sent no Timestamp TLV, and need not")
}
