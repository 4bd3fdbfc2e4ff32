//! Plays a list of scenarios, several at once where the subject allows that.

use std::sync::Mutex;
use std::sync::mpsc::channel;
use std::thread;

use bmp::schema::TlvTable;

use super::Scenario;
use super::outcome::{Played, Stop};
use super::play::{RouterUnderTest, play};
use crate::error::{Result, fail};

/// What became of each scenario, in their order. `progress` is told how many are done.
pub(super) fn play_all(
    tested: &RouterUnderTest<'_>,
    scenarios: &[Scenario],
    progress: &dyn Fn(usize),
) -> Result<Vec<Played>> {
    let mut all = play_until_one_works(tested, scenarios)?;
    let remaining = &scenarios[all.len()..];
    // A scenario with `patience` keeps the machine busy, and would hold others up, so it is a batch by itself.
    for batch in remaining.chunk_by(|one, next| one.patience.is_none() && next.patience.is_none()) {
        let done_before = all.len();
        all.extend(play_side_by_side(tested, batch, &|done| progress(done_before + done))?);
    }
    Ok(all)
}

/// The first scenarios go one at a time, since a router that cannot be reached would fail them all alike.
fn play_until_one_works(tested: &RouterUnderTest<'_>, scenarios: &[Scenario]) -> Result<Vec<Played>> {
    let mut all = Vec::new();
    for scenario in scenarios {
        let played = play_if_supported(tested, scenario)?;
        match &played.result {
            Err(Stop::Crashed(_)) if played.has_peered => {}
            Err(Stop::Unreachable(reason) | Stop::Crashed(reason)) => {
                return Err(fail!("the set-up is broken: {reason}"));
            }
            _ => {}
        }
        let has_worked = !played.recordings.is_empty();
        all.push(played);
        if has_worked {
            break;
        }
    }
    Ok(all)
}

fn play_side_by_side(
    tested: &RouterUnderTest<'_>,
    scenarios: &[Scenario],
    progress: &dyn Fn(usize),
) -> Result<Vec<Played>> {
    let waiting = Mutex::new(scenarios.iter().enumerate());
    let take_next = || waiting.lock().ok()?.next();
    let mut finished = Vec::new();
    thread::scope(|scope| -> Result<()> {
        let (sender, results) = channel();
        for _ in 0..tested.router.copies_at_once() {
            let sender = sender.clone();
            scope.spawn(move || {
                while let Some((position, scenario)) = take_next() {
                    let played = play_if_supported(tested, scenario);
                    if sender.send((position, played)).is_err() {
                        break;
                    }
                }
            });
        }
        drop(sender);
        for (position, played) in results {
            finished.push((position, played?));
            progress(finished.len());
        }
        Ok(())
    })?;
    finished.sort_by_key(|(position, _)| *position);
    Ok(finished.into_iter().map(|(_, played)| played).collect())
}

fn play_if_supported(tested: &RouterUnderTest<'_>, scenario: &Scenario) -> Result<Played> {
    if let Some(reason) = obstacle(tested, scenario) {
        return Ok(Played::unsupported(reason));
    }
    let played = play(tested, scenario)?;
    if matches!(played.result, Err(Stop::Crashed(_))) && !played.has_peered {
        // Another program may have taken one of its ports between our choosing it and the router's start.
        return play(tested, scenario);
    }
    Ok(played)
}

/// Why a scenario cannot be played with this router, if it cannot.
fn obstacle(tested: &RouterUnderTest<'_>, scenario: &Scenario) -> Option<String> {
    if let Some(need) = scenario.needs.iter().find(|need| !tested.router.offers.contains(need)) {
        return Some(format!("it does not offer {}", serde_json::json!(need)));
    }
    let tlv = scenario.tlv.as_ref()?;
    match tested.revision {
        None => Some("`revisions` in the subject file does not name the one revision that it speaks".into()),
        Some(revision) if revision.spec(TlvTable::RouteMonitoring, tlv).is_none() => {
            Some(format!("{} has no {tlv} TLV for routes", revision.name))
        }
        Some(_) => None,
    }
}
