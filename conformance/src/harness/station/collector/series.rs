//! Which process takes which case.

use super::running::Collector;
use crate::error::Result;
use crate::harness::station::outcome::{Observed, OnObserved, Outcome};
use crate::harness::station::pass::Pass;
use crate::harness::subject::Subject;
use crate::harness::subject::file::Station;
use crate::suite::Case;

pub(crate) fn run(
    subject: &Subject,
    station: &Station,
    cases: &[&Case],
    pass: Pass,
    on_observed: OnObserved<'_>,
) -> Result<()> {
    let mut by_revision = Vec::from_iter(cases.iter().enumerate());
    by_revision.sort_by_key(|(_, case)| case.revision.name);
    let may_share = pass != Pass::Alone && !station.fresh;
    let mut running: Option<Collector<'_>> = None;
    for (position, case) in by_revision {
        // A collector for another revision is stopped here, before the next one starts.
        let reusable = running.take().filter(|collector| collector.revision.name == case.revision.name);
        let is_shared = reusable.is_some();
        let mut collector = match reusable {
            Some(collector) => collector,
            None => Collector::start(subject, station, case.revision)?,
        };
        let outcome = collector.try_case(case)?;
        let stderr = collector.stderr();
        // One that crashed or hung starts afresh, so that the next case does not pay for it.
        let has_answered = matches!(outcome, Outcome::Answer { .. } | Outcome::Table { .. });
        if may_share && has_answered && collector.is_clean() {
            running = Some(collector);
        } else {
            drop(collector);
        }
        on_observed(position, Observed { outcome, stderr, is_shared });
    }
    Ok(())
}
