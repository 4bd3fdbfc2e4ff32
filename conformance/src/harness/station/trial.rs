//! Runs cases against our own codec, a decoder or a collector.

use std::borrow::Cow;
use std::collections::BTreeMap;

use bmp::Revision;

use super::collector::Processes;
use super::outcome::{Done, Observed};
use super::{collector, decoder, judge};
use crate::error::Result;
use crate::harness::plan::Run;
use crate::harness::results::{CaseResult, Verdict};
use crate::harness::subject::Subject;
use crate::harness::subject::file::Decoder;
use crate::suite::Case;
use crate::suite::compare::Standard;
use crate::suite::own::OwnCodec;

pub(super) struct Trial<'a> {
    run: &'a Run<'a>,
    own_codec: OwnCodec<'a>,
    /// What the subject is held to under each revision that it has been probed in.
    standards: BTreeMap<&'static str, Standard>,
}

impl<'a> Trial<'a> {
    pub(super) fn new(run: &'a Run<'a>) -> Self {
        Self { run, own_codec: OwnCodec::new(run.catalog), standards: BTreeMap::new() }
    }

    /// The control case's result, if the subject shows no sign of life in it.
    pub(super) fn failed_control(&self, revision: &'static Revision) -> Result<Option<CaseResult>> {
        let Some(subject) = self.run.subject else { return Ok(None) };
        let control = self.run.suite.control(revision)?;
        let mut failed = None;
        send(subject, &[&control], Pass::Control, &mut |_, observed| {
            if !Standard::shows_life(&control, observed.outcome.events()) {
                let result = judge::of_subject(self.run, &subject.standard(), &control, observed);
                failed = result.verdict.is_failure().then_some(result);
            }
        })?;
        if let Some(evidence) = failed.as_mut().and_then(|result| result.evidence.as_mut()) {
            evidence.rerun = format!("{} --revision {}", self.run.command, revision.name);
        }
        Ok(failed)
    }

    /// The result of each case, in their order. `tick` is called as each is done.
    pub(super) fn results(&mut self, cases: &[Case], tick: &mut dyn FnMut()) -> Result<Vec<CaseResult>> {
        let Some(subject) = self.run.subject else {
            let result = |case| {
                let (events, difference) = self.own_codec.run(case)?;
                tick();
                Ok(judge::of_own_codec(self.run, case, &events, difference))
            };
            return cases.iter().map(result).collect();
        };
        let mut results = Vec::new();
        let mut runnable = Vec::new();
        for (position, case) in cases.iter().enumerate() {
            let reason = subject.obstacle(case);
            if reason.is_none() {
                self.probe(subject, case.revision)?;
                let shortened = subject.query().and_then(|_| case.before_termination());
                runnable.push((position, shortened.map_or(Cow::Borrowed(case), Cow::Owned)));
            }
            results.push(CaseResult { verdict: Verdict::Unsupported, reason, ..judge::passed(case) });
        }

        let mut in_doubt = Vec::new();
        send(
            subject,
            &Vec::from_iter(runnable.iter().map(|(_, case)| &**case)),
            Pass::Main,
            &mut |number, observed| {
                let (position, case) = &runnable[number];
                let is_shared = observed.is_shared;
                results[*position] = self.judge(case, observed);
                if is_shared && results[*position].verdict.is_failure() {
                    in_doubt.push((*position, &**case));
                } else {
                    tick();
                }
            },
        )?;
        // What another case left behind must not be blamed on this one.
        send(
            subject,
            &Vec::from_iter(in_doubt.iter().map(|(_, case)| *case)),
            Pass::Alone,
            &mut |number, observed| {
                let (position, case) = in_doubt[number];
                let alone = self.judge(case, observed);
                let after_others = results[position].reason.take().filter(|_| !alone.verdict.is_failure());
                results[position] = CaseResult { after_others, ..alone };
                tick();
            },
        )?;
        Ok(results)
    }

    fn judge(&self, case: &Case, observed: Observed) -> CaseResult {
        judge::of_subject(self.run, &self.standards[case.revision.name], case, observed)
    }

    /// Learns which extra keys the subject prints, from sessions that are the same whatever cases were chosen.
    fn probe(&mut self, subject: &Subject, revision: &'static Revision) -> Result<()> {
        if self.standards.contains_key(revision.name) {
            return Ok(());
        }
        let mut standard = subject.standard();
        let probes = self.run.suite.probes(revision)?;
        send(subject, &Vec::from_iter(&probes), Pass::Main, &mut |_, observed| {
            standard.learn(observed.outcome.events())
        })?;
        self.standards.insert(revision.name, standard);
        Ok(())
    }
}

#[derive(Clone, Copy, PartialEq)]
enum Pass {
    /// The very first, in which a program that cannot be run is an error and no crash.
    Control,
    Main,
    /// Each case on a fresh process.
    Alone,
}

fn send(subject: &Subject, cases: &[&Case], pass: Pass, done: Done<'_>) -> Result<()> {
    let is_first = pass == Pass::Control;
    let processes = if pass == Pass::Alone { Processes::OneForEachCase } else { Processes::Shared };
    match (&subject.file.station, subject.file.decoder) {
        (Some(station), _) => collector::run(subject, station, cases, processes, done),
        (_, Some(Decoder::Pdml)) => decoder::run_together(subject, cases, is_first, done),
        _ => decoder::run_each(subject, cases, is_first, done),
    }
}
