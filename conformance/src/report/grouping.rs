//! Findings by router and by rule.

use std::cmp::Reverse;

use bmp_registry::Level;
use indexmap::IndexMap;

use crate::check::{Finding, SessionSummary, Verdict};

pub(super) struct RouterRow {
    pub(super) router: String,
    pub(super) errors: usize,
    pub(super) warnings: usize,
    pub(super) messages: u64,
}

/// The findings of one rule at one level.
pub(super) struct Group<'a> {
    pub(super) first: &'a Finding,
    pub(super) others: Vec<&'a Finding>,
}

/// The worst routers come first. Like a finding, a router is known by its address.
pub(super) fn by_router(verdict: &Verdict) -> Vec<RouterRow> {
    let address = |session: &SessionSummary| session.address.map(|address| address.ip());
    let mut rows = IndexMap::new();
    for session in &verdict.sessions {
        let blank = || RouterRow { router: "unnamed".into(), errors: 0, warnings: 0, messages: 0 };
        let row = rows.entry(address(session)).or_insert_with(blank);
        if let Some(router) = session.router().filter(|_| row.messages == 0 || session.sys_name.is_some()) {
            row.router = router;
        }
        row.messages += session.messages;
    }
    for finding in &verdict.findings {
        let Some(session) = verdict.session_of(finding) else { continue };
        let row = &mut rows[&address(session)];
        row.errors += usize::from(finding.level == Level::Error);
        row.warnings += usize::from(finding.level == Level::Warning);
    }
    let mut rows = Vec::from_iter(rows.into_values());
    rows.sort_by_key(|row| Reverse((row.errors, row.warnings)));
    rows
}

pub(super) fn by_rule(verdict: &Verdict) -> Vec<Group<'_>> {
    let mut groups: IndexMap<_, Group<'_>> = IndexMap::new();
    for finding in &verdict.findings {
        let group = groups.entry((finding.level, &finding.rule, &finding.spec));
        group.and_modify(|group| group.others.push(finding)).or_insert(Group { first: finding, others: Vec::new() });
    }
    groups.into_values().collect()
}
