//! Spreads the cases for a decoder over the cores.

use std::collections::HashMap;
use std::collections::hash_map::Entry;
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::mpsc::{Sender, channel};
use std::thread;

use super::outcome::{Observed, OnObserved};
use crate::error::Result;
use crate::harness::subject::{Deployment, Subject};
use crate::suite::Case;

const MOST_THREADS: usize = 8;

/// Runs cases of one revision, and returns what was seen of each.
type RunBatch<'a> = &'a (dyn Fn(&Deployment<'_>, &[&Case]) -> Result<Vec<Observed>> + Sync);

/// The work that the threads share.
struct Queue<'a> {
    subject: &'a Subject,
    cases: &'a [&'a Case],
    /// The positions of the cases in each batch.
    batches: Vec<Vec<usize>>,
    next_batch: AtomicUsize,
    run_batch: RunBatch<'a>,
}

struct FinishedBatch<'a> {
    positions: &'a [usize],
    observed: Result<Vec<Observed>>,
}

/// Gives each core batches of up to `batch_size` cases of one revision.
pub(super) fn run(
    subject: &Subject,
    cases: &[&Case],
    batch_size: usize,
    on_observed: OnObserved<'_>,
    run_batch: RunBatch<'_>,
) -> Result<()> {
    let batches = batches(cases, batch_size);
    let queue = &Queue { subject, cases, batches, next_batch: AtomicUsize::new(0), run_batch };
    let threads = thread::available_parallelism().map_or(1, usize::from).min(MOST_THREADS);
    thread::scope(|scope| {
        // An error drops the receiver before the threads are joined, which makes them stop.
        let (sender, finished) = channel();
        for _ in 0..threads {
            let sender = sender.clone();
            scope.spawn(move || queue.work(&sender));
        }
        drop(sender);
        for batch in finished {
            for (&position, observed) in batch.positions.iter().zip(batch.observed?) {
                on_observed(position, observed);
            }
        }
        Ok(())
    })
}

fn batches(cases: &[&Case], batch_size: usize) -> Vec<Vec<usize>> {
    let mut positions = Vec::from_iter(0..cases.len());
    positions.sort_by_key(|&position| cases[position].revision.name);
    let by_revision = positions.chunk_by(|&one, &next| cases[one].revision.name == cases[next].revision.name);
    by_revision.flat_map(|positions| positions.chunks(batch_size)).map(Vec::from).collect()
}

impl<'a> Queue<'a> {
    /// Runs batches until none is left, or nobody takes the results.
    fn work<'q>(&'q self, sender: &Sender<FinishedBatch<'q>>) {
        let mut deployments = HashMap::new();
        while let Some(positions) = self.batches.get(self.next_batch.fetch_add(1, Ordering::Relaxed)) {
            let observed = self.observe(positions, &mut deployments);
            if sender.send(FinishedBatch { positions, observed }).is_err() {
                return;
            }
        }
    }

    /// `deployments` has the thread's own deployment for each revision that it has met.
    fn observe(
        &self,
        positions: &[usize],
        deployments: &mut HashMap<&'static str, Deployment<'a>>,
    ) -> Result<Vec<Observed>> {
        let cases = Vec::from_iter(positions.iter().map(|&position| self.cases[position]));
        let revision = cases[0].revision.name;
        let deployment = match deployments.entry(revision) {
            Entry::Occupied(entry) => entry.into_mut(),
            Entry::Vacant(entry) => entry.insert(Deployment::new(self.subject, revision)?),
        };
        (self.run_batch)(deployment, &cases)
    }
}
