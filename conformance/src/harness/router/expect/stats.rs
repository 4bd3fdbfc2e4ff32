//! Whether the counts in Stats Reports agree with the routes.

use std::ops::RangeInclusive;

use bmp::bgp::Family;

use super::{Mismatch, Scene, Standing, routes};
use crate::harness::router::policy;
use crate::harness::router::reported::{Report, Statistic};
use crate::harness::router::table::Table;

/// Which statistics are judged.
#[derive(Clone, Copy, PartialEq)]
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
    if counted == Counted::Sent
        && let Some(reason) = routes::not_passed_on(scene)
    {
        return Standing::Awaiting(reason);
    }
    let last_update = scene.source.updates.last().map_or(scene.peer.connected_at, |update| update.sent_at);
    let reports =
        Vec::from_iter(scene.reported.reports.iter().filter(|report| report.envelope.arrived_at > last_update));
    let Some(last_report) = reports.last() else { return awaiting_report() };

    let judged = latest_of_each_kind(scene, &reports, counted);
    if judged.is_empty() {
        let reason = "its Stats Reports have no count of these routes".into();
        let has_had_a_period = last_report.envelope.arrived_at > last_update + scene.router.stats_period();
        return if has_had_a_period { Standing::Unsupported(reason) } else { Standing::Awaiting(reason) };
    }
    let Some(wrong) = judged.iter().find(|judged| !judged.is_right()) else { return Standing::Met };
    let has_had_time = wrong.report.envelope.arrived_at > last_update + scene.timeout;
    if has_had_time { Standing::Broken(wrong.mismatch()) } else { Standing::NotYet(wrong.mismatch()) }
}

/// A statistic whose true value the scenario knows.
struct Judged<'a> {
    report: &'a Report,
    statistic: &'a Statistic,
    due: Due,
}

impl Judged<'_> {
    fn is_of_kind(&self, other: &Statistic) -> bool {
        self.statistic.name == other.name && self.statistic.family == other.family
    }

    fn is_right(&self) -> bool {
        self.due.values.iter().any(|values| values.contains(&self.statistic.value))
    }

    fn mismatch(&self) -> Mismatch {
        let Statistic { code, value, .. } = self.statistic;
        Mismatch::at(self.report.envelope.message, format!("{}, and statistic {code} says {value}", self.due.truth))
    }
}

/// A router may spread its statistics over several reports, so the latest of each kind counts.
fn latest_of_each_kind<'a>(scene: &Scene<'_>, reports: &[&'a Report], counted: Counted) -> Vec<Judged<'a>> {
    let mut latest: Vec<Judged<'a>> = Vec::new();
    for &report in reports.iter().rev() {
        for statistic in &report.statistics {
            let has_later = latest.iter().any(|judged| judged.is_of_kind(statistic));
            if !has_later && let Some(due) = due(scene, statistic, counted) {
                latest.push(Judged { report, statistic, due });
            }
        }
    }
    latest
}

pub(super) fn awaiting_report() -> Standing {
    Standing::Awaiting("it sent no Stats Report, and need not (RFC 7854 §4.8)".into())
}

/// `None` for a statistic that the scenario cannot know.
fn due(scene: &Scene<'_>, statistic: &Statistic, counted: Counted) -> Option<Due> {
    let received = count_routes(&scene.peer.sent, statistic.family);
    let accepted = count_routes(&policy::apply(&scene.peer.sent), statistic.family);
    let rejected = received - accepted;
    let sent = count_routes(&scene.peer.received, statistic.family);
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

/// Counts the routes of one family, or else of all.
fn count_routes(table: &Table, family: Option<Family>) -> u64 {
    table.routes.keys().filter(|key| family.is_none_or(|family| family == key.family)).count() as u64
}
