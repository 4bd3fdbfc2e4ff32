//! Reports findings while a live feed is still running.

use super::finding::Finding;
use super::ledger::Ledger;

pub(crate) struct LiveReporter<'a> {
    report: &'a mut dyn FnMut(&Finding),
    /// How many more ticks must pass with a finding unreported, before the feed counts as live.
    patience: u32,
    /// How many findings have been reported.
    reported: usize,
}

impl<'a> LiveReporter<'a> {
    pub(crate) fn new(report: &'a mut dyn FnMut(&Finding), patience: u32) -> Self {
        Self { report, patience, reported: 0 }
    }

    pub(super) fn tick(&mut self, ledger: &Ledger<'_>) {
        if self.patience > 0 && ledger.len() > 0 {
            self.patience -= 1;
        }
        if self.patience == 0 {
            for finding in ledger.since(self.reported) {
                (self.report)(finding);
            }
            self.reported = ledger.len();
        }
    }

    /// Reports the rest, if the feed counts as live. `all` are in the order that they were found in.
    pub(super) fn finish(&mut self, all: &[Finding]) {
        if self.patience == 0 {
            for finding in &all[self.reported..] {
                (self.report)(finding);
            }
        }
    }
}
