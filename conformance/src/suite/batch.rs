//! Hands cases on a batch at a time, so that a large registry does not have all of them in memory.

use std::ops::ControlFlow;

use super::case::Case;
use super::not_applicable::NotApplicable;
use crate::error::Result;

/// This is low because the expected events of a case take several times the memory of its bytes.
const MOST_BYTES: usize = 24 << 20;
const MOST_CASES: usize = 10_000;

/// Takes one batch, and says whether it wants another.
pub(super) type Consumer<'c> = &'c mut dyn FnMut(Vec<Case>) -> Result<ControlFlow<()>>;

pub(super) struct Batcher<'c> {
    consume: Consumer<'c>,
    cases: Vec<Case>,
    bytes: usize,
    /// The consumer wants no more.
    pub(super) is_stopped: bool,
    pub(super) not_applicable: Vec<NotApplicable>,
}

impl<'c> Batcher<'c> {
    pub(super) fn new(consume: Consumer<'c>) -> Self {
        Self { consume, cases: Vec::new(), bytes: 0, is_stopped: false, not_applicable: Vec::new() }
    }

    pub(super) fn push(&mut self, case: Case) -> Result<()> {
        self.bytes += case.wire.bytes.len();
        self.cases.push(case);
        if self.bytes >= MOST_BYTES || self.cases.len() >= MOST_CASES {
            self.flush()?;
        }
        Ok(())
    }

    pub(super) fn flush(&mut self) -> Result<()> {
        let cases = std::mem::take(&mut self.cases);
        self.bytes = 0;
        if !self.is_stopped {
            self.is_stopped = (self.consume)(cases)?.is_break();
        }
        Ok(())
    }
}
