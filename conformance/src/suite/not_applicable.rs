//! The cases that do not apply under a revision, and why.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use bmp::Revision;
use serde::{Deserialize, Serialize};

use crate::english::count;

const SHOWN_REASONS: usize = 8;

/// Why a case does not apply.
pub(super) type Reason = String;

/// A case that cannot follow to a revision which extends or overlays its own.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct NotApplicable {
    pub(crate) id: String,
    pub(crate) revision: String,
    pub(crate) reason: String,
}

impl NotApplicable {
    pub(super) fn new(id: String, revision: &Revision, reason: Reason) -> Self {
        Self { id, revision: revision.name.into(), reason }
    }

    /// For each revision a line with its count, and a line for each of its most common reasons.
    pub(crate) fn summary(all: &[Self]) -> Vec<String> {
        let mut by_revision: BTreeMap<&str, BTreeMap<&str, usize>> = BTreeMap::new();
        for case in all {
            let cases_by_reason = by_revision.entry(&case.revision).or_default();
            *cases_by_reason.entry(&case.reason).or_default() += 1;
        }
        by_revision.into_iter().flat_map(|(revision, cases_by_reason)| lines_of(revision, cases_by_reason)).collect()
    }
}

fn lines_of(revision: &str, cases_by_reason: BTreeMap<&str, usize>) -> Vec<String> {
    let total: usize = cases_by_reason.values().sum();
    let mut reasons = Vec::from_iter(cases_by_reason);
    reasons.sort_by_key(|(_, cases)| Reverse(*cases));

    let mut lines = vec![format!("note: {} did not apply under {revision}", count(total, "case"))];
    for (reason, cases) in reasons.iter().take(SHOWN_REASONS) {
        lines.push(format!("  {cases}: {reason}"));
    }
    if reasons.len() > SHOWN_REASONS {
        let others = count(reasons.len() - SHOWN_REASONS, "more reason");
        lines.push(format!("  and {others}, which the JSON of `test` has"));
    }
    lines
}
