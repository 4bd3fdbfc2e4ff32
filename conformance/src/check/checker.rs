//! Takes the sessions of a feed, has each message judged, and gives the verdict.

use std::collections::BTreeMap;

use bmp::code::MessageType;
use bmp::{Message, Peer, Revision};
use bmp_registry::Level;

use super::finding::Finding;
use super::judge::Judge;
use super::ledger::{Ledger, UNREAD};
use super::live_reporter::LiveReporter;
use super::rule::{Rule, Rules};
use super::state::State;
use super::verdict::{SessionSummary, Unlisted, Verdict};
use crate::catalog::Catalog;
use crate::error::{Result, fail};
use crate::limits::{Limits, past};
use crate::stream::feed::{Break, Item, Place, Reading, Sink};
use crate::stream::input::{Origin, Start};

/// The longest sysName that RFC 1213 allows.
const LONGEST_SYS_NAME: usize = 255;

#[derive(Clone, Debug, Default)]
pub(crate) struct Options {
    /// Rule IDs, or `topic.*`.
    pub(crate) allow: Vec<String>,
    pub(crate) deny_warnings: bool,
    /// A file is known to start where its session did.
    pub(crate) whole_session: bool,
}

struct Session {
    summary: SessionSummary,
    /// `None` once the session has closed.
    state: Option<Box<State>>,
}

pub(crate) struct Checker<'a> {
    catalog: &'a Catalog,
    options: Options,
    limits: Limits,
    ledger: Ledger<'a>,
    sessions: BTreeMap<usize, Session>,
    /// How many sessions there have been, which is the number of the next.
    opened: usize,
    unlisted: Unlisted,
    /// An error came when there was no more room for findings.
    has_unkept_error: bool,
    /// The rules that have been in force in any session.
    in_force: Rules,
    exercised: Rules,
    reporter: Option<LiveReporter<'a>>,
}

impl<'a> Checker<'a> {
    pub(crate) fn new(catalog: &'a Catalog, options: Options, limits: &Limits) -> Result<Self> {
        let ledger = Ledger::allowing(&options.allow, catalog)?;
        Ok(Self {
            catalog,
            options,
            limits: *limits,
            ledger,
            sessions: BTreeMap::new(),
            opened: 0,
            unlisted: Unlisted::default(),
            has_unkept_error: false,
            in_force: Rules::default(),
            exercised: Rules::default(),
            reporter: None,
        })
    }

    pub(crate) fn reporting_live(self, reporter: LiveReporter<'a>) -> Self {
        Self { reporter: Some(reporter), ..self }
    }

    pub(crate) fn verdict(self) -> Verdict {
        self.verdict_with(&[])
    }

    /// `unread` has a sentence for each part of the input that was not read.
    pub(crate) fn verdict_with(mut self, unread: &[String]) -> Verdict {
        let mut findings = self.findings_of_sessions();
        self.add_unread(unread, &mut findings);
        if let Some(reporter) = &mut self.reporter {
            reporter.finish(&findings);
        }
        findings.sort_by_key(|finding| (finding.level, finding.session, finding.offset));

        let mut verdict = Verdict {
            format: 1,
            exercised: self.rule_ids().filter(|(_, is_exercised)| *is_exercised).map(|(id, _)| id.into()).collect(),
            not_exercised: self.rule_ids().filter(|(_, is_exercised)| !is_exercised).map(|(id, _)| id.into()).collect(),
            sessions: self.sessions.into_values().map(|session| session.summary).collect(),
            unlisted: (self.unlisted.sessions > 0).then_some(self.unlisted),
            findings,
            allowed: self.ledger.allowed_counts,
            deny_warnings: self.options.deny_warnings,
            failure: None,
            passed: false,
        };
        verdict.passed = !self.has_unkept_error && !verdict.findings.iter().any(|finding| verdict.is_failure(finding));
        verdict
    }

    fn findings_of_sessions(&self) -> Vec<Finding> {
        let mut findings: Vec<Finding> = self.ledger.since(0).cloned().collect();
        for finding in &mut findings {
            // A capture that starts late can give a router's name after its first fault.
            finding.router = self.sessions[&finding.session].summary.router();
        }
        findings
    }

    fn add_unread(&mut self, unread: &[String], findings: &mut Vec<Finding>) {
        for sentence in unread {
            self.ledger.declared_is_exercised.insert(UNREAD, true);
            if !self.ledger.count_if_allowed(UNREAD, 1) {
                findings.push(Finding::of_input(UNREAD, &self.catalog.registry().rules[UNREAD], sentence));
            }
        }
    }

    /// The ID of each rule that has been in force, and whether it was exercised.
    fn rule_ids(&self) -> impl Iterator<Item = (&str, bool)> {
        let built_in = self.in_force.iter().map(|rule| (rule.id(), self.exercised.contains(rule)));
        let declared = self.ledger.declared_is_exercised.iter().map(|(id, is_exercised)| (*id, *is_exercised));
        built_in.chain(declared)
    }

    /// Applies `rules` at a place in an open session. Fails if the findings then pass their limit.
    #[inline]
    fn judge<'j>(
        &mut self,
        place: Place,
        bytes: &'j [u8],
        peer: Option<Peer<'j>>,
        rules: impl FnOnce(&mut Judge<'_, 'a>, &mut State),
    ) -> Result<()> {
        let Some(Session { summary, state: Some(state) }) = self.sessions.get_mut(&place.session) else {
            return Ok(());
        };
        let findings_before = self.ledger.len();
        let mut judge = Judge {
            catalog: self.catalog,
            ledger: &mut self.ledger,
            session: summary,
            in_force: state.in_force,
            exercised: self.exercised,
            revision: state.revision,
            place,
            bytes,
            peer,
            excuse: None,
            shift: 0,
        };
        rules(&mut judge, state);
        self.exercised = judge.exercised;

        if self.ledger.len() == findings_before {
            return Ok(());
        }
        let limit = self.limits.findings;
        if self.ledger.len() <= limit {
            summary.has_finding = true;
            return Ok(());
        }
        self.has_unkept_error |= self.ledger.since(limit).any(|finding| finding.level == Level::Error);
        self.ledger.truncate(limit);
        summary.has_finding |= self.ledger.len() > findings_before;
        Err(fail!("{place}: the findings are {}", past("findings", limit)))
    }

    /// The rules that all of these revisions have.
    fn common_rules(&self, revisions: &[&'static Revision]) -> Rules {
        let registry = self.catalog.registry();
        let models = Vec::from_iter(revisions.iter().map(|revision| self.catalog.model(revision)));
        let holds_in_all = |rule: &Rule| models.iter().all(|model| registry.citation(rule.id(), model).is_some());
        Rule::ALL.iter().copied().filter(holds_in_all).collect()
    }
}

impl Sink for Checker<'_> {
    fn open(&mut self, origin: Origin) {
        let start = if self.options.whole_session { Start::Session } else { origin.start };
        let state = State::new(self.catalog.revisions()[0], start, self.limits.codec.peers);
        let summary = SessionSummary { session: self.opened, address: origin.router, ..SessionSummary::default() };
        self.in_force.add(state.in_force);
        self.sessions.insert(self.opened, Session { summary, state: Some(Box::new(state)) });
        self.opened += 1;
    }

    fn reading(&mut self, session: usize, reading: &Reading) {
        let in_force = self.common_rules(&reading.remaining);
        let Some(Session { summary, state: Some(state) }) = self.sessions.get_mut(&session) else { return };
        let Some(revision) = reading.revision else { return };
        let model = self.catalog.model(revision);

        state.set_revision(revision, model, in_force);
        state.order.mismatch = reading.mismatch;
        summary.revision = Some(revision.name);
        summary.remaining.clear();
        if reading.remaining.len() > 1 {
            summary.remaining.extend(reading.remaining.iter().map(|remaining| remaining.name));
        }

        self.in_force.add(in_force);
        for id in model.declared_rules.keys() {
            self.ledger.declared_is_exercised.entry(id).or_insert(false);
        }
    }

    fn message(&mut self, item: &Item<'_, '_>) -> Result<()> {
        let Some(Session { summary, .. }) = self.sessions.get_mut(&item.place.session) else { return Ok(()) };
        summary.messages += 1;
        if let Ok(Message::Initiation(tlvs)) = item.decoded
            && let Some(name) = tlvs.clone().find_map(|tlv| tlv.field("sys_name", "text")?.as_text())
        {
            summary.sys_name = Some(name.to_string().chars().take(LONGEST_SYS_NAME).collect());
        }
        self.judge(item.place, item.frame.bytes(), peer_of(item), |judge, state| state.check(judge, item))
    }

    fn broken(&mut self, place: Place, what: &Break) -> Result<()> {
        let header = if let Break::LostFraming { header, .. } = what { &header[..] } else { &[] };
        self.judge(place, header, None, |judge, state| state.check_break(judge, what))
    }

    fn close(&mut self, end: Place, _: &Reading) -> Result<()> {
        let judged = self.judge(end, &[], None, |judge, state| state.check_end(judge));
        let Some(Session { summary, .. }) = self.sessions.remove(&end.session) else { return judged };
        // Only a live feed has more sessions than the limit.
        if end.session < self.limits.sessions || summary.has_finding {
            self.sessions.insert(end.session, Session { summary, state: None });
        } else {
            self.unlisted.sessions += 1;
            self.unlisted.messages += summary.messages;
        }
        judged
    }

    fn pause(&mut self) -> Result<()> {
        if let Some(reporter) = &mut self.reporter {
            reporter.tick(&self.ledger);
        }
        Ok(())
    }
}

/// A standard message that cannot be decoded may still start with a whole per-peer header.
#[inline]
fn peer_of<'a>(item: &Item<'_, 'a>) -> Option<Peer<'a>> {
    match item.decoded {
        Ok(message) => message.peer(),
        Err(_) if item.frame.message_type() <= MessageType::ROUTE_MIRRORING => item.frame.body().read("").ok(),
        Err(_) => None,
    }
}
