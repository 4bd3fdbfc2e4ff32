//! Whether the counts in Stats Reports agree with the routes.

use std::ops::RangeInclusive;

use super::{Mismatch, Scene, Standing, routes};
use crate::harness::router::policy;
use crate::harness::router::reported::Statistic;
use crate::harness::router::table::Table;

/// Which statistics are judged.
#[derive(Clone, Copy)]
pub(super) enum Counted {
    /// Those of the Adj-RIB-In. RFC 7854 does not say on which side of policy its two gauges count, so either will do.
    Received,
    /// Those two gauges, held to count before policy, as RFC 4271 §3.2 defines the Adj-RIB-In.
    ReceivedBeforePolicy,
    /// The gauges of the Adj-RIB-Out after policy.
    Sent,
}

/// The values that a statistic may have, and the truth in words.
struct Due {
    values: Vec<RangeInclusive<u64>>,
    truth: String,
}

pub(super) fn agree(scene: &Scene<'_>, counted: Counted) -> Standing {
    if let (Counted::Sent, Some(reason)) = (counted, routes::not_passed_on(scene)) {
        return Standing::Awaiting(reason);
    }
    let last_update = scene.source.updates.last().map_or(scene.peer.connected_at, |(_, sent_at)| *sent_at);
    let reports =
        Vec::from_iter(scene.reported.reports.iter().filter(|report| report.envelope.arrived_at > last_update));
    let Some(last_report) = reports.last() else { return awaiting_report() };

    // A router may spread its statistics over several reports, so the latest of each kind counts.
    let mut judged = Vec::new();
    for report in reports.iter().rev() {
        for statistic in &report.statistics {
            let kind = (statistic.name, statistic.family);
            let Some(due) = due(scene, statistic, counted).filter(|_| !judged.contains(&kind)) else { continue };
            judged.push(kind);
            if !due.values.iter().any(|values| values.contains(&statistic.value)) {
                let reason = format!("{}, and statistic {} says {}", due.truth, statistic.code, statistic.value);
                let mismatch = Mismatch::at(report.envelope.message, reason);
                let has_had_time = report.envelope.arrived_at > last_update + scene.timeout;
                return if has_had_time { Standing::Broken(mismatch) } else { Standing::NotYet(mismatch) };
            }
        }
    }
    let reason = "its Stats Reports have no count of these routes".into();
    match judged.is_empty() {
        true if last_report.envelope.arrived_at > last_update + scene.router.stats_period() => {
            Standing::Unsupported(reason)
        }
        true => Standing::Awaiting(reason),
        false => Standing::Met,
    }
}

pub(super) fn awaiting_report() -> Standing {
    Standing::Awaiting("it sent no Stats Report, and need not (RFC 7854 §4.8)".into())
}

/// `None` for a statistic that the scenario cannot know.
fn due(scene: &Scene<'_>, statistic: &Statistic, counted: Counted) -> Option<Due> {
    let count = |table: &Table| {
        table.routes.keys().filter(|key| statistic.family.is_none_or(|family| family == key.family)).count() as u64
    };
    let received = count(&scene.peer.sent);
    let accepted = count(&policy::apply(&scene.peer.sent));
    let rejected = received - accepted;
    let sent = count(&scene.peer.received);
    let values = match (counted, statistic.name.trim_start_matches("family_")) {
        (Counted::Received, "adj_rib_in") => vec![received..=received, accepted..=accepted],
        (Counted::ReceivedBeforePolicy, "adj_rib_in") | (Counted::Received, "adj_rib_in_pre") => {
            vec![received..=received]
        }
        (Counted::Received, "adj_rib_in_post" | "accepted_in") => vec![accepted..=accepted],
        (Counted::Received, "rejected_in") => vec![rejected..=rejected],
        // It is a counter, which may have run since an earlier session.
        (Counted::Received, "rejected_prefixes") if rejected > 0 => vec![rejected..=u64::MAX],
        (Counted::Sent, "adj_rib_out_post") => vec![sent..=sent],
        _ => return None,
    };
    let routes = statistic.family.map_or("routes".into(), |family| format!("routes of {family}"));
    let truth = match counted {
        Counted::Sent => format!("the peer received {sent} {routes}"),
        _ if rejected > 0 => format!("the peer sent {received} {routes}, of which the policy rejects {rejected}"),
        _ => format!("the peer sent {received} {routes}"),
    };
    Some(Due { values, truth })
}
