//! Which process takes which case.

use super::running::Collector;
use crate::error::Result;
use crate::harness::station::outcome::{Done, Observed, Outcome};
use crate::harness::subject::Subject;
use crate::harness::subject::file::Station;
use crate::suite::Case;

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Processes {
    /// One serves many cases, while nothing is seen to be left of them.
    Shared,
    OneForEachCase,
}

pub(crate) fn run(
    subject: &Subject,
    station: &Station,
    cases: &[&Case],
    processes: Processes,
    done: Done<'_>,
) -> Result<()> {
    let mut order: Vec<_> = cases.iter().enumerate().collect();
    order.sort_by_key(|(_, case)| case.revision.name);
    let may_share = processes == Processes::Shared && !station.fresh;
    let mut running: Option<Collector<'_>> = None;
    for (position, case) in order {
        let reusable = running.take().filter(|collector| collector.revision.name == case.revision.name);
        let is_shared = reusable.is_some();
        let mut collector = reusable.map_or_else(|| Collector::start(subject, station, case.revision), Ok)?;
        let outcome = collector.try_case(case)?;
        let stderr = collector.stderr();
        // One that crashed or hung starts afresh, so that the next case does not pay for it.
        let has_answered = matches!(outcome, Outcome::Answer { .. } | Outcome::Table { .. });
        running = (may_share && has_answered && collector.is_clean()).then_some(collector);
        done(position, Observed { outcome, stderr, is_shared });
    }
    Ok(())
}
