//! The rules report to a judge, which counts each cause once and keeps the evidence of the first time.
//!
//! | A rule that | Calls |
//! |---|---|
//! | Has tested something, as most do | [`require`](Judge::require) |
//! | Is reached only when it is broken | [`raise`](Judge::raise) |
//! | Tests what the registry says of one TLV or message type | [`require_for_entry`](Judge::require_for_entry) |
//! | Has its conditions in the registry, and no Rust | [`require_declared`](Judge::require_declared) |
//! | Only now knows that earlier messages were wrong | [`raise_earlier`](Judge::raise_earlier) |

use std::ops::Range;

use bmp::{Peer, Revision};
use bmp_registry::{Entry, Level};

use super::excerpt::Excerpt;
use super::excuse::Excuse;
use super::finding::Finding;
use super::ledger::{Cause, Ledger};
use super::rule::{Rule, Rules};
use super::spans::NOWHERE;
use super::verdict::SessionSummary;
use crate::catalog::Catalog;
use crate::formats::labels;
use crate::stream::feed::Place;

/// All that a finding shows of a message. It can be kept until later messages decide whether there is one.
pub(super) struct Evidence {
    pub(super) place: Place,
    peer: Option<String>,
    excerpt: Option<Excerpt>,
}

/// What counting a breach of a rule has shown.
#[derive(PartialEq)]
enum Breach {
    /// `--allow` names its rule.
    Allowed,
    /// It has been added to an earlier finding.
    Repeated,
    /// It needs a finding of its own.
    First,
}

/// Levels are ordered from the gravest to the mildest.
fn milder(a: Level, b: Level) -> Level {
    a.max(b)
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

impl<'a> Judge<'_, 'a> {
    /// Marks the rule as exercised, and raises it unless it `holds`.
    ///
    /// `guilty` is where the bytes that break it are in the message. `seen` says what they have instead, and is called
    /// only for the first finding of a cause.
    #[inline]
    pub(super) fn require(&mut self, rule: Rule, holds: bool, guilty: Range<usize>, seen: impl FnOnce() -> String) {
        self.require_for_entry(None, rule, holds, guilty, seen);
    }

    /// Like [`require`](Self::require), but each entry is a cause of its own, and the finding cites the entry's section.
    #[inline]
    pub(super) fn require_for_entry(
        &mut self,
        entry: Option<&'a Entry>,
        rule: Rule,
        holds: bool,
        guilty: Range<usize>,
        seen: impl FnOnce() -> String,
    ) {
        self.exercised.insert(rule);
        if holds || !self.in_force.contains(rule) {
            return;
        }
        if self.count_breach(rule.id(), entry, self.place, 1) == Breach::First {
            self.record(rule.id(), entry, self.evidence(guilty), 1, seen());
        }
    }

    /// Like [`require`](Self::require), for a rule that is known only by its ID.
    pub(super) fn require_declared(
        &mut self,
        id: &'a str,
        holds: bool,
        guilty: Range<usize>,
        seen: impl FnOnce() -> String,
    ) {
        self.ledger.declared_is_exercised.insert(id, true);
        if !holds && self.count_breach(id, None, self.place, 1) == Breach::First {
            self.record(id, None, self.evidence(guilty), 1, seen());
        }
    }

    /// Raises a rule that is known to be broken.
    pub(super) fn raise(&mut self, rule: Rule, guilty: Range<usize>, seen: impl FnOnce() -> String) {
        self.require(rule, false, guilty, seen);
    }

    /// Raises a rule for this many earlier messages, of which `first` is the first.
    pub(super) fn raise_earlier(&mut self, rule: Rule, first: Evidence, messages: u64, seen: String) {
        self.exercised.insert(rule);
        if self.in_force.contains(rule) && self.count_breach(rule.id(), None, first.place, messages) == Breach::First {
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
        let shifted = guilty.start + self.shift..guilty.end + self.shift;
        let excerpt = if guilty == NOWHERE { None } else { Excerpt::new(self.bytes, shifted) };
        Evidence { place: self.place, peer: self.peer.as_ref().map(labels::peer), excerpt }
    }

    fn cause(&self, rule: &'a str, entry: Option<&'a Entry>) -> Cause<'a> {
        let stated = self.catalog.registry().rules[rule].level;
        Cause {
            rule,
            level: self.excuse.map_or(stated, |excuse| milder(excuse.level, stated)),
            entry: entry.map_or("", |entry| &entry.name),
            router: self.session.address.map(|address| address.ip()),
            revision: self.revision.name,
        }
    }

    #[cold]
    fn count_breach(&mut self, rule: &'a str, entry: Option<&'a Entry>, place: Place, messages: u64) -> Breach {
        if self.ledger.count_if_allowed(rule, messages) {
            return Breach::Allowed;
        }
        let cause = self.cause(rule, entry);
        if self.ledger.count_if_known(&cause, place, messages) { Breach::Repeated } else { Breach::First }
    }

    #[cold]
    fn record(&mut self, rule: &'a str, entry: Option<&'a Entry>, evidence: Evidence, count: u64, mut seen: String) {
        let registry = self.catalog.registry();
        let stated = &registry.rules[rule];
        let cause = self.cause(rule, entry);
        let is_lowered = cause.level != stated.level;
        if let Some(excuse) = self.excuse
            && is_lowered
            && !excuse.because.is_empty()
        {
            seen = format!("{seen}; {}", excuse.because);
        }
        let citation = match entry {
            Some(entry) => entry.spec.as_str(),
            None => registry.citation(rule, self.catalog.model(self.revision)).unwrap_or_default(),
        };
        let Evidence { place, peer, excerpt } = evidence;
        let finding = Finding {
            rule: rule.into(),
            of_input: false,
            level: cause.level,
            spec: bmp_registry::printable(citation),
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
        self.ledger.insert(cause, finding, place);
    }
}
