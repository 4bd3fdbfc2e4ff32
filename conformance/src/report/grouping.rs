//! Findings by router and by rule.

use std::cmp::Reverse;
use std::net::IpAddr;

use bmp_registry::Level;
use indexmap::IndexMap;
use indexmap::map::Entry;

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
    let mut rows = IndexMap::new();
    for session in &verdict.sessions {
        let blank = || RouterRow { router: "unnamed".into(), errors: 0, warnings: 0, messages: 0 };
        let row = rows.entry(address(session)).or_insert_with(blank);
        // A later session renames its router only if it has a sysName.
        let may_name = row.messages == 0 || session.sys_name.is_some();
        if may_name && let Some(router) = session.router() {
            row.router = router;
        }
        row.messages += session.messages;
    }
    for finding in &verdict.findings {
        let Some(session) = verdict.session_of(finding) else { continue };
        let row = &mut rows[&address(session)];
        match finding.level {
            Level::Error => row.errors += 1,
            Level::Warning => row.warnings += 1,
            Level::Note => {}
        }
    }
    let mut rows = Vec::from_iter(rows.into_values());
    rows.sort_by_key(|row| Reverse((row.errors, row.warnings)));
    rows
}

fn address(session: &SessionSummary) -> Option<IpAddr> {
    session.address.map(|address| address.ip())
}

pub(super) fn by_rule(verdict: &Verdict) -> Vec<Group<'_>> {
    let mut groups: IndexMap<_, Group<'_>> = IndexMap::new();
    for finding in &verdict.findings {
        match groups.entry((finding.level, &finding.rule, &finding.spec)) {
            Entry::Occupied(group) => group.into_mut().others.push(finding),
            Entry::Vacant(place) => {
                place.insert(Group { first: finding, others: Vec::new() });
            }
        }
    }
    groups.into_values().collect()
}
