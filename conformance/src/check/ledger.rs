//! The findings of a whole run, one for each cause, and the count of what `--allow` let pass.

use std::collections::{BTreeMap, HashSet};
use std::net::IpAddr;

use bmp_registry::Level;
use indexmap::IndexMap;

use super::finding::Finding;
use super::rule::Rule;
use crate::catalog::Catalog;
use crate::error::{Result, fail};
use crate::stream::feed::Place;

/// The rule for a part of the input that was not read. It belongs to no session, so it is not a [`Rule`].
pub(super) const UNREAD: &str = "capture.unread";

/// The same fault of the same router is one cause, whatever the session or peer.
#[derive(PartialEq, Eq, Hash)]
pub(super) struct Cause<'a> {
    pub(super) rule: &'a str,
    pub(super) level: Level,
    /// The name of the registry's entry that the rule follows from. It is empty if there is none.
    pub(super) entry: &'a str,
    pub(super) router: Option<IpAddr>,
    pub(super) revision: &'static str,
}

struct Counted {
    finding: Finding,
    /// The last message that it was counted for.
    last: Place,
}

#[derive(Default)]
pub(super) struct Ledger<'a> {
    findings: IndexMap<Cause<'a>, Counted>,
    allowed_rules: HashSet<&'a str>,
    /// How often each allowed rule was broken.
    pub(super) allowed_counts: BTreeMap<String, u64>,
    /// The rules in force whose conditions the registry gives, and whether each has been exercised.
    pub(super) declared_is_exercised: IndexMap<&'a str, bool>,
}

impl<'a> Ledger<'a> {
    /// An empty ledger that only counts the rules which match these patterns. Each pattern must match some rule.
    pub(super) fn allowing(patterns: &[String], catalog: &'a Catalog) -> Result<Self> {
        let mut ledger = Self::default();
        for pattern in patterns {
            let matching = Vec::from_iter(rule_ids(catalog).filter(|id| matches_pattern(id, pattern)));
            if matching.is_empty() {
                return Err(fail!("--allow {pattern}: `check` has no such rule; `bmpspec explain` lists them"));
            }
            ledger.allowed_rules.extend(matching);
        }
        Ok(ledger)
    }

    pub(super) fn len(&self) -> usize {
        self.findings.len()
    }

    pub(super) fn truncate(&mut self, length: usize) {
        self.findings.truncate(length);
    }

    /// The findings from this position on, in the order that they were found in.
    pub(super) fn since(&self, position: usize) -> impl Iterator<Item = &Finding> {
        self.findings[position..].values().map(|counted| &counted.finding)
    }

    /// Returns whether the rule is allowed.
    pub(super) fn count_if_allowed(&mut self, rule: &str, messages: u64) -> bool {
        let is_allowed = self.allowed_rules.contains(rule);
        if is_allowed {
            *self.allowed_counts.entry(rule.into()).or_default() += messages;
        }
        is_allowed
    }

    /// Returns whether the cause has a finding already. A message that shows it several times counts once.
    pub(super) fn count_if_known(&mut self, cause: &Cause<'a>, place: Place, messages: u64) -> bool {
        let Some(counted) = self.findings.get_mut(cause) else { return false };
        counted.finding.count += if counted.last == place { messages - 1 } else { messages };
        counted.last = place;
        true
    }

    pub(super) fn insert(&mut self, cause: Cause<'a>, finding: Finding, place: Place) {
        self.findings.insert(cause, Counted { finding, last: place });
    }
}

/// The IDs of all rules that `check` can raise.
fn rule_ids(catalog: &Catalog) -> impl Iterator<Item = &str> {
    let declared = catalog.registry().rules.iter().filter(|(_, rule)| rule.subject.is_some());
    Rule::ALL.iter().map(|rule| rule.id()).chain(declared.map(|(id, _)| id.as_str())).chain([UNREAD])
}

fn matches_pattern(id: &str, pattern: &str) -> bool {
    match pattern.strip_suffix('*') {
        Some(start) => id.starts_with(start),
        None => id == pattern,
    }
}
