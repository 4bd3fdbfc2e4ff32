//! Tells of findings while a live feed is still running.

use super::finding::Finding;
use super::ledger::Ledger;

pub(crate) struct Teller<'a> {
    tell: &'a mut dyn FnMut(&Finding),
    /// How many more ticks must pass with a finding untold, before the feed counts as live.
    patience: u32,
    /// How many findings have been told.
    told: usize,
}

impl<'a> Teller<'a> {
    pub(crate) fn new(tell: &'a mut dyn FnMut(&Finding), patience: u32) -> Self {
        Self { tell, patience, told: 0 }
    }

    pub(super) fn tick(&mut self, ledger: &Ledger<'_>) {
        if self.patience > 0 && ledger.len() > 0 {
            self.patience -= 1;
        }
        if self.patience == 0 {
            for finding in ledger.since(self.told) {
                (self.tell)(finding);
            }
            self.told = ledger.len();
        }
    }

    /// Tells the rest, if the feed counts as live. `all` are in the order that they were found in.
    pub(super) fn finish(&mut self, all: &[Finding]) {
        if self.patience == 0 {
            for finding in &all[self.told..] {
                (self.tell)(finding);
            }
        }
    }
}
