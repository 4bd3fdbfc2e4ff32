//! Runs cases against our own codec, a decoder or a collector.

use std::borrow::Cow;
use std::collections::BTreeMap;

use bmp::Revision;

use super::outcome::{Observed, OnObserved};
use super::pass::Pass;
use super::{collector, decoder, judge};
use crate::error::Result;
use crate::harness::plan::Run;
use crate::harness::results::{CaseResult, Verdict};
use crate::harness::subject::Subject;
use crate::harness::subject::file::Decoder;
use crate::suite::Case;
use crate::suite::compare::Standard;
use crate::suite::own::OwnCodec;

/// A case in the form that the subject is given it.
struct Runnable<'a> {
    /// Its place among the results.
    position: usize,
    case: Cow<'a, Case>,
}

pub(super) struct CaseRunner<'a> {
    run: &'a Run<'a>,
    own_codec: OwnCodec<'a>,
    /// What the subject is held to under each revision that it has been probed in.
    standards: BTreeMap<&'static str, Standard>,
}

impl<'a> CaseRunner<'a> {
    pub(super) fn new(run: &'a Run<'a>) -> Self {
        Self { run, own_codec: OwnCodec::new(run.catalog), standards: BTreeMap::new() }
    }

    /// The control case's result, if the subject shows no sign of life in it.
    pub(super) fn failed_control(&self, revision: &'static Revision) -> Result<Option<CaseResult>> {
        let Some(subject) = self.run.subject else { return Ok(None) };
        let control = self.run.suite.control(revision)?;
        let mut failed = None;
        send(subject, &[&control], Pass::Control, &mut |_, observed| {
            if Standard::has_any_expected_event(&control, observed.outcome.events()) {
                return;
            }
            let result = judge::of_subject(self.run, &subject.standard(), &control, observed);
            if result.verdict.is_failure() {
                failed = Some(result);
            }
        })?;
        if let Some(CaseResult { evidence: Some(evidence), .. }) = &mut failed {
            evidence.rerun = format!("{} --revision {}", self.run.command, revision.name);
        }
        Ok(failed)
    }

    /// The result of each case, in their order. `tick` is called as each is done.
    pub(super) fn results(&mut self, cases: &[Case], tick: &mut dyn FnMut()) -> Result<Vec<CaseResult>> {
        match self.run.subject {
            Some(subject) => self.results_of_subject(subject, cases, tick),
            None => self.results_of_own_codec(cases, tick),
        }
    }

    fn results_of_own_codec(&mut self, cases: &[Case], tick: &mut dyn FnMut()) -> Result<Vec<CaseResult>> {
        let mut results = Vec::new();
        for case in cases {
            let (events, difference) = self.own_codec.run(case)?;
            tick();
            results.push(judge::of_own_codec(self.run, case, &events, difference));
        }
        Ok(results)
    }

    fn results_of_subject(
        &mut self,
        subject: &Subject,
        cases: &[Case],
        tick: &mut dyn FnMut(),
    ) -> Result<Vec<CaseResult>> {
        // Each case counts as unsupported until it has been run.
        let mut results = Vec::new();
        let mut runnable = Vec::new();
        for (position, case) in cases.iter().enumerate() {
            let obstacle = subject.obstacle(case);
            if obstacle.is_none() {
                self.probe(subject, case.revision)?;
                runnable.push(Runnable { position, case: as_given_to(subject, case) });
            }
            results.push(CaseResult { verdict: Verdict::Unsupported, reason: obstacle, ..judge::passed(case) });
        }
        let in_doubt = self.run_main_pass(subject, &runnable, &mut results, tick)?;
        self.rerun_alone(subject, &in_doubt, &mut results, tick)?;
        Ok(results)
    }

    /// Returns the cases that failed on a process which had served others.
    fn run_main_pass<'r, 'c>(
        &self,
        subject: &Subject,
        runnable: &'r [Runnable<'c>],
        results: &mut [CaseResult],
        tick: &mut dyn FnMut(),
    ) -> Result<Vec<&'r Runnable<'c>>> {
        let cases = Vec::from_iter(runnable.iter().map(|runnable| &*runnable.case));
        let mut in_doubt = Vec::new();
        send(subject, &cases, Pass::Main, &mut |number, observed| {
            let is_shared = observed.is_shared;
            let result = self.judge(cases[number], observed);
            if is_shared && result.verdict.is_failure() {
                in_doubt.push(&runnable[number]);
            } else {
                tick();
            }
            results[runnable[number].position] = result;
        })?;
        Ok(in_doubt)
    }

    /// What another case left behind must not be blamed on these, so each gets a fresh process.
    fn rerun_alone(
        &self,
        subject: &Subject,
        in_doubt: &[&Runnable<'_>],
        results: &mut [CaseResult],
        tick: &mut dyn FnMut(),
    ) -> Result<()> {
        let cases = Vec::from_iter(in_doubt.iter().map(|runnable| &*runnable.case));
        send(subject, &cases, Pass::Alone, &mut |number, observed| {
            let result = &mut results[in_doubt[number].position];
            let mut alone = self.judge(cases[number], observed);
            if !alone.verdict.is_failure() {
                alone.after_others = result.reason.take();
            }
            *result = alone;
            tick();
        })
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

/// A collector that is judged by its table is not sent the Termination, after which it may drop the routes.
fn as_given_to<'a>(subject: &Subject, case: &'a Case) -> Cow<'a, Case> {
    if subject.query().is_some()
        && let Some(shortened) = case.before_termination()
    {
        return Cow::Owned(shortened);
    }
    Cow::Borrowed(case)
}

fn send(subject: &Subject, cases: &[&Case], pass: Pass, on_observed: OnObserved<'_>) -> Result<()> {
    match (&subject.file.station, subject.file.decoder) {
        (Some(station), _) => collector::run(subject, station, cases, pass, on_observed),
        (_, Some(Decoder::Pdml)) => decoder::run_together(subject, cases, pass, on_observed),
        _ => decoder::run_each(subject, cases, pass, on_observed),
    }
}
