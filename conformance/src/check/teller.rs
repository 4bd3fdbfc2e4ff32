//! Tells of findings while a live feed is still running.

use super::finding::Finding;
use super::judge::Ledger;

pub(crate) struct Teller<'a> {
    tell: &'a mut dyn FnMut(&Finding),
    /// How many more ticks must pass with a finding untold, before the feed counts as live.
    patience: u32,
    told: usize,
}

impl<'a> Teller<'a> {
    pub(crate) fn new(tell: &'a mut dyn FnMut(&Finding), patience: u32) -> Self {
        Self { tell, patience, told: 0 }
    }

    pub(super) fn tick(&mut self, ledger: &Ledger<'_>) {
        if self.patience > 0 {
            self.patience -= u32::from(ledger.len() > 0);
        }
        if self.patience == 0 {
            ledger.since(self.told).for_each(&mut *self.tell);
            self.told = ledger.len();
        }
    }

    /// `all` are in the order that they were found in.
    pub(super) fn finish(&mut self, all: &[Finding]) {
        if self.patience == 0 {
            all[self.told..].iter().for_each(&mut *self.tell);
        }
    }
}
