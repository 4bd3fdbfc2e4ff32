//! What the rules speak through: it counts each cause once, and keeps the evidence of the first time.

use std::collections::{BTreeMap, HashSet};
use std::net::IpAddr;
use std::ops::Range;

use bmp::{Peer, Revision};
use bmp_registry::{Entry, Level};
use indexmap::IndexMap;

use super::excuse::Excuse;
use super::finding::{Excerpt, Finding, SessionSummary};
use super::rule::{Rule, Rules};
use crate::catalog::Catalog;
use crate::formats::labels;
use crate::stream::feed::Place;

/// The same fault of the same router is one cause, whatever the session or peer.
#[derive(PartialEq, Eq, Hash)]
struct Cause<'a> {
    rule: &'a str,
    level: Level,
    about: &'a str,
    router: Option<IpAddr>,
    revision: &'static str,
}

#[derive(Default)]
pub(super) struct Ledger<'a> {
    /// Each with the last message that it was counted for.
    findings: IndexMap<Cause<'a>, (Finding, Place)>,
    pub(super) allow: HashSet<&'a str>,
    pub(super) allowed: BTreeMap<String, u64>,
    /// The rules with conditions of their own that are in force, and whether each has been put to the test.
    pub(super) declared: IndexMap<&'a str, bool>,
}

impl Ledger<'_> {
    pub(super) fn len(&self) -> usize {
        self.findings.len()
    }

    pub(super) fn truncate(&mut self, length: usize) {
        self.findings.truncate(length);
    }

    pub(super) fn since(&self, position: usize) -> impl Iterator<Item = &Finding> {
        self.findings[position..].values().map(|(finding, _)| finding)
    }
}

/// All that a finding shows of a message. It can be kept until later messages decide whether there is one.
pub(super) struct Evidence {
    pub(super) place: Place,
    peer: Option<String>,
    excerpt: Option<Excerpt>,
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
    /// What [`excusing`](Self::excusing) has in force.
    pub(super) excuse: Option<Excuse>,
    /// What [`shifted`](Self::shifted) adds to the place of each finding.
    pub(super) shift: usize,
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
        self.exercised.insert(rule);
        if !holds && self.in_force.contains(rule) && self.is_new(rule.id(), entry, self.place, 1) {
            self.record(rule.id(), entry, self.evidence(guilty), 1, seen());
        }
    }

    /// The same for a rule that has conditions of its own in the registry.
    pub(super) fn require_declared(
        &mut self,
        id: &'a str,
        holds: bool,
        guilty: Range<usize>,
        seen: impl FnOnce() -> String,
    ) {
        self.ledger.declared.insert(id, true);
        if !holds && self.is_new(id, None, self.place, 1) {
            self.record(id, None, self.evidence(guilty), 1, seen());
        }
    }

    pub(super) fn raise(&mut self, rule: Rule, guilty: Range<usize>, seen: impl FnOnce() -> String) {
        self.require(rule, false, guilty, seen);
    }

    /// Raises a rule for this many earlier messages, of which `first` is the first.
    pub(super) fn raise_earlier(&mut self, rule: Rule, first: Evidence, messages: u64, seen: String) {
        self.exercised.insert(rule);
        if self.in_force.contains(rule) && self.is_new(rule.id(), None, first.place, messages) {
            self.record(rule.id(), None, first, messages, seen);
        }
    }

    /// Applies `rules`, and lowers what they find by the excuse, if there is one.
    #[inline]
    pub(super) fn excusing(&mut self, excuse: Option<Excuse>, rules: impl FnOnce(&mut Self)) {
        let outer = self.excuse;
        self.excuse = excuse.or(outer);
        rules(self);
        self.excuse = outer;
    }

    /// Applies `rules` to a part that stands this many bytes later than they expect.
    pub(super) fn shifted(&mut self, shift: usize, rules: impl FnOnce(&mut Self)) {
        self.shift = shift;
        rules(self);
        self.shift = 0;
    }

    #[cold]
    pub(super) fn evidence(&self, guilty: Range<usize>) -> Evidence {
        let excerpt =
            Excerpt::new(self.bytes, guilty.start + self.shift..guilty.end + self.shift).filter(|_| guilty != NOWHERE);
        Evidence { place: self.place, peer: self.peer.as_ref().map(labels::peer), excerpt }
    }

    fn cause(&self, rule: &'a str, entry: Option<&'a Entry>) -> Cause<'a> {
        let stated = self.catalog.registry().rules[rule].level;
        Cause {
            rule,
            level: self.excuse.map_or(stated, |excuse| excuse.level.max(stated)),
            about: entry.map_or("", |entry| &entry.name),
            router: self.session.address.map(|address| address.ip()),
            revision: self.revision.name,
        }
    }

    /// Counts a breach, and returns whether it is the first of its cause.
    #[cold]
    fn is_new(&mut self, rule: &'a str, entry: Option<&'a Entry>, place: Place, messages: u64) -> bool {
        if self.ledger.allow.contains(rule) {
            *self.ledger.allowed.entry(rule.into()).or_default() += messages;
            return false;
        }
        let cause = self.cause(rule, entry);
        let Some((finding, last)) = self.ledger.findings.get_mut(&cause) else { return true };
        finding.count += messages - u64::from(std::mem::replace(last, place) == place);
        false
    }

    #[cold]
    fn record(&mut self, rule: &'a str, entry: Option<&'a Entry>, evidence: Evidence, count: u64, mut seen: String) {
        let registry = self.catalog.registry();
        let stated = &registry.rules[rule];
        let cause = self.cause(rule, entry);
        if let Some(excuse) = self.excuse.filter(|excuse| cause.level != stated.level && !excuse.because.is_empty()) {
            seen = format!("{seen}; {}", excuse.because);
        }
        let of_rule = registry.citation(rule, self.catalog.model(self.revision));
        let Evidence { place, peer, excerpt } = evidence;
        let finding = Finding {
            rule: rule.into(),
            of_input: false,
            level: cause.level,
            spec: bmp_registry::printable(entry.map(|entry| entry.spec.as_str()).or(of_rule).unwrap_or_default()),
            count,
            session: place.session,
            message: place.message,
            offset: place.offset,
            packet: place.packet.map(|packet| packet.number),
            time: place.packet.and_then(|packet| labels::capture_time(packet.time?)),
            router: self.session.router(),
            peer,
            expected: stated.text.clone(),
            seen,
            excerpt,
        };
        self.ledger.findings.insert(cause, (finding, place));
    }
}
