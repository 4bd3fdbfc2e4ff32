//! Judges an exporter by its feed. The codec reads all that can be read, and the rules here say what is wrong with it.

mod declared;
mod dump;
mod excuse;
mod extension;
mod facts;
mod faults;
mod finding;
mod guesses;
mod header;
mod judge;
mod metadata;
mod mismatch;
mod names;
mod next_hop;
mod numbering;
mod open;
mod order;
mod path_ids;
mod peer_up;
mod peers;
mod rule;
mod session;
mod stats;
mod teller;
mod tlvs;
mod update;

use std::collections::BTreeMap;

use bmp::code::MessageType;
use bmp::{Frame, Message, Revision};
use bmp_registry::{Level, Subject};
pub(crate) use facts::Fact;
pub(crate) use finding::{Finding, SessionSummary, Unlisted, Verdict};
use judge::{Judge, Ledger};
use rule::{Rule, Rules};
pub(crate) use teller::Teller;

use crate::catalog::Catalog;
use crate::error::{Result, fail};
use crate::limits::{Limits, past};
use crate::stream::feed::{Break, Item, Place, Reading, Sink};
use crate::stream::input::{Origin, Start};

const UNREAD: &str = "capture.unread";

#[derive(Clone, Debug, Default)]
pub(crate) struct Options {
    /// Rule IDs, or `topic.*`.
    pub(crate) allow: Vec<String>,
    pub(crate) deny_warnings: bool,
    /// A file is known to start where its session did.
    pub(crate) whole_session: bool,
}

/// All that is remembered of an open session.
struct State {
    revision: &'static Revision,
    in_force: Rules,
    flags: header::Meaningful,
    has_declared_rules: bool,
    order: session::Order,
    peers: peers::Peers,
    sequence: metadata::Sequence,
}

pub(crate) struct Checker<'a> {
    catalog: &'a Catalog,
    options: Options,
    limits: Limits,
    ledger: Ledger<'a>,
    /// The open ones have a state.
    sessions: BTreeMap<usize, (SessionSummary, Option<Box<State>>)>,
    opened: usize,
    unlisted: Unlisted,
    /// An error came when there was no more room for findings.
    has_unkept_error: bool,
    in_force: Rules,
    exercised: Rules,
    teller: Option<Teller<'a>>,
}

impl<'a> Checker<'a> {
    pub(crate) fn new(catalog: &'a Catalog, options: Options, limits: &Limits) -> Result<Self> {
        let mut ledger = Ledger::default();
        for pattern in &options.allow {
            let declared = catalog.registry().rules.iter().filter(|(_, rule)| rule.subject.is_some());
            let all = Rule::ALL.iter().map(|rule| rule.id()).chain(declared.map(|(id, _)| id.as_str())).chain([UNREAD]);
            let matches = |id: &&str| pattern.strip_suffix('*').map_or(id == pattern, |start| id.starts_with(start));
            let matching = Vec::from_iter(all.filter(matches));
            if matching.is_empty() {
                return Err(fail!("--allow {pattern}: `check` has no such rule; `bmpspec explain` lists them"));
            }
            ledger.allow.extend(matching);
        }
        let (in_force, exercised) = Default::default();
        Ok(Self {
            catalog,
            options,
            limits: *limits,
            ledger,
            sessions: BTreeMap::new(),
            opened: 0,
            unlisted: Unlisted::default(),
            has_unkept_error: false,
            in_force,
            exercised,
            teller: None,
        })
    }

    pub(crate) fn telling(self, teller: Teller<'a>) -> Self {
        Self { teller: Some(teller), ..self }
    }

    pub(crate) fn verdict(self) -> Verdict {
        self.verdict_with(&[])
    }

    /// `unread` has a sentence for each part of the input that was not read.
    pub(crate) fn verdict_with(mut self, unread: &[String]) -> Verdict {
        let mut findings: Vec<Finding> = self.ledger.since(0).cloned().collect();
        for finding in &mut findings {
            // A capture that starts late can give a router's name after its first fault.
            finding.router = self.sessions[&finding.session].0.router();
        }
        for sentence in unread {
            self.ledger.declared.insert(UNREAD, true);
            if self.ledger.allow.contains(UNREAD) {
                *self.ledger.allowed.entry(UNREAD.into()).or_default() += 1;
            } else {
                findings.push(Finding::of_input(UNREAD, &self.catalog.registry().rules[UNREAD], sentence));
            }
        }
        self.teller.iter_mut().for_each(|teller| teller.finish(&findings));
        findings.sort_by_key(|finding| (finding.level, finding.session, finding.offset));
        let ids = |exercised| {
            let built_in = self.in_force.iter().map(|rule| (rule.id(), self.exercised.contains(rule)));
            let all = built_in.chain(self.ledger.declared.iter().map(|(id, was_tested)| (*id, *was_tested)));
            all.filter(|(_, was_tested)| *was_tested == exercised).map(|(id, _)| id.to_owned()).collect()
        };
        let mut verdict = Verdict {
            format: 1,
            exercised: ids(true),
            not_exercised: ids(false),
            sessions: self.sessions.into_values().map(|(summary, _)| summary).collect(),
            unlisted: Some(self.unlisted).filter(|unlisted| unlisted.sessions > 0),
            findings,
            allowed: self.ledger.allowed,
            deny_warnings: self.options.deny_warnings,
            failure: None,
            passed: false,
        };
        verdict.passed = !self.has_unkept_error && !verdict.findings.iter().any(|finding| verdict.is_failure(finding));
        verdict
    }

    /// Runs rules at a place, and passes on whatever is new.
    #[inline]
    fn judge<'j>(
        &mut self,
        place: Place,
        bytes: &'j [u8],
        peer: Option<bmp::Peer<'j>>,
        rules: impl FnOnce(&mut Judge<'_, 'a>, &mut State),
    ) -> Result<()> {
        let Some((session, Some(state))) = self.sessions.get_mut(&place.session) else { return Ok(()) };
        let (known, State { revision, in_force, .. }) = (self.ledger.len(), &**state);
        let (catalog, ledger, exercised) = (self.catalog, &mut self.ledger, self.exercised);
        let mut judge = Judge {
            catalog,
            ledger,
            session,
            in_force: *in_force,
            exercised,
            revision,
            place,
            bytes,
            peer,
            excuse: None,
            shift: 0,
        };
        rules(&mut judge, state);
        self.exercised = judge.exercised;
        if self.ledger.len() == known {
            return Ok(());
        } else if self.ledger.len() > self.limits.findings {
            self.has_unkept_error |=
                self.ledger.since(self.limits.findings).any(|finding| finding.level == Level::Error);
            self.ledger.truncate(self.limits.findings);
            session.has_finding |= self.ledger.len() > known;
            return Err(fail!("{place}: the findings are {}", past("findings", self.limits.findings)));
        }
        session.has_finding = true;
        Ok(())
    }

    fn rules_of(&self, revisions: &[&'static Revision]) -> Rules {
        let registry = self.catalog.registry();
        let models = Vec::from_iter(revisions.iter().map(|revision| self.catalog.model(revision)));
        let holds_in_all = |rule: &Rule| models.iter().all(|model| registry.citation(rule.id(), model).is_some());
        Rule::ALL.iter().copied().filter(holds_in_all).collect()
    }
}

impl Sink for Checker<'_> {
    fn open(&mut self, origin: Origin) {
        let start = if self.options.whole_session { Start::Session } else { origin.start };
        let state = State {
            revision: self.catalog.revisions()[0],
            // Until a message shows the revision, only a break can be judged, and that is the same in all.
            in_force: Rules::of(session::BREAKS),
            flags: header::Meaningful::default(),
            has_declared_rules: false,
            order: session::Order::new(start),
            peers: peers::Peers::new(self.limits.codec.peers),
            sequence: metadata::Sequence::default(),
        };
        let summary = SessionSummary { session: self.opened, address: origin.router, ..SessionSummary::default() };
        self.in_force.add(state.in_force);
        self.sessions.insert(self.opened, (summary, Some(Box::new(state))));
        self.opened += 1;
    }

    fn reading(&mut self, session: usize, reading: &Reading) {
        let in_force = self.rules_of(&reading.remaining);
        let (Some((summary, Some(state))), Some(revision)) = (self.sessions.get_mut(&session), reading.revision) else {
            return;
        };
        (state.revision, state.in_force) = (revision, in_force);
        let model = self.catalog.model(revision);
        state.flags = header::Meaningful::of(model);
        state.has_declared_rules = !model.declared_rules.is_empty();
        for id in model.declared_rules.keys() {
            self.ledger.declared.entry(id).or_insert(false);
        }
        state.order.mismatch = reading.mismatch;
        summary.revision = Some(revision.name);
        summary.remaining =
            reading.remaining.iter().map(|it| it.name).filter(|_| reading.remaining.len() > 1).collect();
        self.in_force.add(in_force);
    }

    fn message(&mut self, item: &Item<'_, '_>) -> Result<()> {
        let Some((summary, _)) = self.sessions.get_mut(&item.place.session) else { return Ok(()) };
        summary.messages += 1;
        if let Ok(Message::Initiation(tlvs)) = item.decoded {
            let name = tlvs.clone().find_map(|tlv| tlv.field("sys_name", "text")?.as_text());
            summary.sys_name =
                name.map(|name| name.to_string().chars().take(255).collect()).or(summary.sys_name.take());
        }
        let leading_peer =
            |_| item.frame.body().read("").ok().filter(|_| item.frame.message_type() <= MessageType::ROUTE_MIRRORING);
        let peer = item.decoded.as_ref().map_or_else(leading_peer, Message::peer);
        self.judge(item.place, item.frame.bytes(), peer, |judge, state| {
            if !state.order.check(judge, item.frame) {
                return;
            }
            match item.decoded {
                Ok(message) => check_message(judge, state, message),
                Err(error) => {
                    judge.raise(Rule::MessageLayout, error.span(), || error.to_string());
                    peer.inspect(|peer| state.peers.unreadable(judge, item.frame.message_type(), peer));
                }
            }
            if state.has_declared_rules {
                check_declared(judge, item.frame);
            }
        })
    }

    fn broken(&mut self, place: Place, what: &Break) -> Result<()> {
        let header = if let Break::LostFraming { header, .. } = what { &header[..] } else { &[] };
        self.judge(place, header, None, |judge, state| {
            state.order.broken(judge, what);
            if !matches!(what, Break::CutShort { .. }) {
                state.peers.forget_all(judge);
                state.sequence = metadata::Sequence::default();
            }
        })
    }

    fn close(&mut self, end: Place, _: &Reading) -> Result<()> {
        let judged = self.judge(end, &[], None, |judge, state| {
            state.order.tell_mismatch(judge, judge::NOWHERE, "");
            let ending = if state.order.is_terminated() { dump::Ending::Termination } else { dump::Ending::EndOfInput };
            state.peers.end(judge, ending);
        });
        let Some((summary, _)) = self.sessions.remove(&end.session) else { return judged };
        // Only a live feed has more sessions than the limit.
        if end.session < self.limits.sessions || summary.has_finding {
            self.sessions.insert(end.session, (summary, None));
        } else {
            self.unlisted.sessions += 1;
            self.unlisted.messages += summary.messages;
        }
        judged
    }

    fn pause(&mut self) -> Result<()> {
        self.teller.iter_mut().for_each(|teller| teller.tick(&self.ledger));
        Ok(())
    }
}

/// The rules that are about a whole message, of any type.
fn check_declared(judge: &mut Judge<'_, '_>, frame: Frame<'_>) {
    let name = frame.message_type().name_in(judge.revision);
    if let Some(Ok(fields)) = frame.fields(judge.revision) {
        declared::check(
            judge,
            |subject| matches!(subject, Subject::Message(about) if Some(about.as_str()) == name),
            &fields,
            &(5..6),
        );
    }
}

fn check_message(judge: &mut Judge<'_, '_>, state: &mut State, message: &Message<'_>) {
    let saw_all = state.order.saw_all();
    if let Message::Extension(extension) = message {
        extension::check(judge, extension, message);
        return state.sequence.check(judge, message, saw_all);
    }
    if let Some(peer) = message.peer() {
        header::check(judge, state.flags, &peer, message);
    }
    let mut known = state.peers.check(judge, message, saw_all);
    let has_tlvs = judge.revision.features.indexed_tlvs || !matches!(message, Message::RouteMonitoring(_));
    if has_tlvs && numbering::frame_with_indexes(judge, message.tlvs()) {
        return;
    }
    faults::check(judge, message, &mut known);
    match message {
        Message::RouteMonitoring(monitoring) => update::check(judge, monitoring, &known),
        Message::PeerUp(up) => peer_up::check(judge, up),
        Message::StatsReport(report) => stats::check_report(judge, report, &known),
        Message::RouteMirroring(_) => stats::check_mirroring(judge, message),
        _ => {}
    }
    if has_tlvs {
        numbering::check(judge, message.tlvs());
        tlvs::check(judge, message.tlvs(), (!matches!(message, Message::Unknown(..))).then_some(5..6));
        order::check(judge, message);
        metadata::check(judge, &mut state.sequence, message, saw_all);
    }
}
