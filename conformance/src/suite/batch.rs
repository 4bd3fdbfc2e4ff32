//! Hands cases on a batch at a time, so that a large registry does not have all of them in memory.

use std::collections::BTreeMap;
use std::ops::ControlFlow;

use serde::{Deserialize, Serialize};

use super::case::Case;
use crate::english::count;
use crate::error::Result;

/// The expected events of a case take several times the memory of its bytes.
const MOST_BYTES: usize = 24 << 20;
const MOST_CASES: usize = 10_000;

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
        if self.bytes >= MOST_BYTES || self.cases.len() >= MOST_CASES { self.flush() } else { Ok(()) }
    }

    pub(super) fn flush(&mut self) -> Result<()> {
        let cases = std::mem::take(&mut self.cases);
        self.bytes = 0;
        self.is_stopped = self.is_stopped || (self.consume)(cases)?.is_break();
        Ok(())
    }
}

/// A case that cannot follow to a revision which extends or overlays its own.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct NotApplicable {
    pub(crate) id: String,
    pub(crate) revision: String,
    pub(crate) reason: String,
}

impl NotApplicable {
    /// For each revision a line with its count, and a line for each of its most common reasons.
    pub(crate) fn summary(all: &[Self]) -> Vec<String> {
        const SHOWN_REASONS: usize = 8;
        let mut revisions: BTreeMap<&str, BTreeMap<&str, usize>> = BTreeMap::new();
        for case in all {
            *revisions.entry(&case.revision).or_default().entry(&case.reason).or_default() += 1;
        }
        let mut lines = Vec::new();
        for (revision, reasons) in revisions {
            let mut reasons = Vec::from_iter(reasons);
            reasons.sort_by_key(|(_, cases)| std::cmp::Reverse(*cases));
            let total: usize = reasons.iter().map(|(_, cases)| cases).sum();
            lines.push(format!("note: {} did not apply under {revision}", count(total, "case")));
            lines.extend(reasons.iter().take(SHOWN_REASONS).map(|(reason, cases)| format!("  {cases}: {reason}")));
            if reasons.len() > SHOWN_REASONS {
                lines.push(format!(
                    "  and {}, which the JSON of `test` has",
                    count(reasons.len() - SHOWN_REASONS, "more reason")
                ));
            }
        }
        lines
    }
}
