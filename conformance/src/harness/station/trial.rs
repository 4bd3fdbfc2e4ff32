//! Runs cases against our own codec, a decoder or a collector.

use std::collections::BTreeMap;

use bmp::Revision;

use super::outcome::{Done, Outcome};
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
        send(subject, &[&control], true, &mut |_, observed| {
            if !matches!(&observed.outcome, Outcome::Answer { events, .. } if Standard::shows_life(&control, events)) {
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
        let unread = |case: &Case| CaseResult {
            verdict: Verdict::Unsupported,
            reason: Some(format!("it does not read {}", case.revision.name)),
            ..judge::passed(case)
        };
        let mut results = Vec::from_iter(cases.iter().map(unread));
        let (positions, readable): (Vec<usize>, Vec<&Case>) =
            cases.iter().enumerate().filter(|(_, case)| subject.reads(case.revision.name)).unzip();
        for case in &readable {
            self.probe(subject, case.revision)?;
        }
        send(subject, &readable, false, &mut |position, observed| {
            let case = readable[position];
            results[positions[position]] =
                judge::of_subject(self.run, &self.standards[case.revision.name], case, observed);
            tick();
        })?;
        Ok(results)
    }

    /// Learns which extra keys the subject prints, from sessions that are the same whatever cases were chosen.
    fn probe(&mut self, subject: &Subject, revision: &'static Revision) -> Result<()> {
        if self.standards.contains_key(revision.name) {
            return Ok(());
        }
        let mut standard = subject.standard();
        let probes = self.run.suite.probes(revision)?;
        send(subject, &Vec::from_iter(&probes), false, &mut |_, observed| {
            if let Outcome::Answer { events, .. } = observed.outcome {
                standard.learn(&events);
            }
        })?;
        self.standards.insert(revision.name, standard);
        Ok(())
    }
}

/// With `is_first`, a program that cannot be run is an error and no crash.
fn send(subject: &Subject, cases: &[&Case], is_first: bool, done: Done<'_>) -> Result<()> {
    match (&subject.file.station, subject.file.decoder) {
        (Some(station), _) => collector::run(subject, station, cases, done),
        (_, Some(Decoder::Pdml)) => decoder::run_together(subject, cases, is_first, done),
        _ => decoder::run_each(subject, cases, is_first, done),
    }
}
