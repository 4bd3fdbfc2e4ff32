//! What the rules speak through: it counts each cause once, and keeps the evidence of the first time.

use std::collections::BTreeMap;
use std::net::IpAddr;
use std::ops::Range;

use bmp::{Peer, Revision};
use bmp_registry::Entry;
use indexmap::IndexMap;

use super::finding::{Excerpt, Finding, SessionSummary};
use super::rule::{Rule, Rules};
use crate::catalog::Catalog;
use crate::stream::feed::Place;

/// The same fault of the same router is one cause, whatever the session or peer.
#[derive(PartialEq, Eq, Hash)]
struct Cause<'a> {
    rule: Rule,
    about: &'a str,
    router: Option<IpAddr>,
    revision: &'static str,
}

#[derive(Default)]
pub(super) struct Ledger<'a> {
    /// Each with the last message that it was counted for.
    findings: IndexMap<Cause<'a>, (Finding, Place)>,
    pub(super) allow: Rules,
    pub(super) allowed: BTreeMap<&'static str, u64>,
}

impl Ledger<'_> {
    pub(super) fn len(&self) -> usize {
        self.findings.len()
    }

    pub(super) fn since(&self, position: usize) -> impl Iterator<Item = &Finding> {
        self.findings[position..].values().map(|(finding, _)| finding)
    }
}

/// Judges one message, or one event of a session.
pub(super) struct Judge<'j, 'a> {
    pub(super) catalog: &'a Catalog,
    pub(super) ledger: &'j mut Ledger<'a>,
    pub(super) session: &'j SessionSummary,
    /// The rules that hold in every revision that the session may be in.
    pub(super) in_force: Rules,
    pub(super) exercised: Rules,
    pub(super) revision: &'static Revision,
    pub(super) place: Place,
    pub(super) bytes: &'j [u8],
    pub(super) peer: Option<Peer<'j>>,
}

/// For a finding with no bytes to show.
pub(super) const NOWHERE: Range<usize> = 0..0;

impl<'a> Judge<'_, 'a> {
    /// Notes that the rule was put to the test, and raises it unless it `holds`.
    #[inline]
    pub(super) fn require(&mut self, rule: Rule, holds: bool, guilty: Range<usize>, seen: impl FnOnce() -> String) {
        self.require_of(None, rule, holds, guilty, seen);
    }

    /// The same for a rule that follows from an entry's data. Each entry is a cause of its own, with its own section.
    #[inline]
    pub(super) fn require_of(
        &mut self,
        entry: Option<&'a Entry>,
        rule: Rule,
        holds: bool,
        guilty: Range<usize>,
        seen: impl FnOnce() -> String,
    ) {
        self.exercised.add(rule.into());
        if !holds && self.is_new(rule, entry) {
            self.record(rule, entry, guilty, seen());
        }
    }

    pub(super) fn raise(&mut self, rule: Rule, guilty: Range<usize>, seen: impl FnOnce() -> String) {
        self.require(rule, false, guilty, seen);
    }

    fn cause(&self, rule: Rule, entry: Option<&'a Entry>) -> Cause<'a> {
        let (about, router) = (entry.map_or("", |entry| &entry.name), self.session.address.map(|address| address.ip()));
        Cause { rule, about, router, revision: self.revision.name }
    }

    /// Counts a breach, and returns whether it is the first of its cause.
    #[cold]
    fn is_new(&mut self, rule: Rule, entry: Option<&'a Entry>) -> bool {
        if !self.in_force.contains(rule) {
            return false;
        } else if self.ledger.allow.contains(rule) {
            *self.ledger.allowed.entry(rule.id()).or_default() += 1;
            return false;
        }
        let cause = self.cause(rule, entry);
        let Some((finding, last)) = self.ledger.findings.get_mut(&cause) else { return true };
        finding.count += u64::from(std::mem::replace(last, self.place) != self.place);
        false
    }

    #[cold]
    fn record(&mut self, rule: Rule, entry: Option<&'a Entry>, guilty: Range<usize>, seen: String) {
        let (registry, Place { session, message, offset }) = (self.catalog.registry(), self.place);
        let stated = &registry.rules[rule.id()];
        let spec =
            entry.map(|entry| entry.spec.as_str()).or(registry.citation(rule.id(), self.catalog.model(self.revision)));
        let router = match (self.session.address, &self.session.sys_name) {
            (Some(address), Some(name)) => Some(format!("{} \"{name}\"", address.ip())),
            (address, name) => {
                address.map(|it| it.ip().to_string()).or(name.as_ref().map(|name| format!("\"{name}\"")))
            }
        };
        let finding = Finding {
            rule: rule.id(),
            level: stated.level,
            spec: bmp_registry::printable(spec.unwrap_or_default()),
            count: 1,
            session,
            message,
            offset,
            router,
            peer: self.peer.as_ref().map(crate::formats::labels::peer),
            expected: stated.text.clone(),
            seen,
            excerpt: Excerpt::new(self.bytes, guilty.clone()).filter(|_| guilty != NOWHERE),
        };
        self.ledger.findings.insert(self.cause(rule, entry), (finding, self.place));
    }
}
