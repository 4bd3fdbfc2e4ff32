//! The commands as functions of bytes in memory.

use std::io::{self, Read};

use bmp_registry::Source;
use serde_json::Value;

use crate::catalog::Catalog;
use crate::check::{self, Checker, Options};
use crate::error::Result;
use crate::findings::Verdict;
use crate::formats::convert::Converter;
use crate::formats::{Filter, Form, Printer, Remarks};
use crate::limits::Limits;
use crate::stream::feed::{Break, Choice, Feed, Item, Outcome, Place, Sink};
use crate::suite::Suite;
use crate::suite::own::OwnCodec;

/// What the commands do, without files or a terminal.
///
/// An `input` is whatever the commands read: a capture, a raw stream or hex. A `revision` is a name, or `auto`.
pub struct Tools {
    catalog: Catalog,
    limits: Limits,
}

impl Default for Tools {
    fn default() -> Self {
        Self::new()
    }
}

impl Tools {
    /// Tools with the built-in registry.
    pub fn new() -> Self {
        Self { catalog: Catalog::built_in(), limits: Limits::default() }
    }

    /// Tools with an overlay's YAML laid over the registry. Its tables stay in memory until the program ends.
    pub fn with_overlay(yaml: &[u8]) -> Result<Self> {
        Ok(Self { catalog: Catalog::with_overlays(vec![Source::new("overlay", yaml)])?, ..Self::new() })
    }

    /// The whole messages of each session.
    pub fn sessions(&self, mut input: impl Read) -> Result<Vec<Vec<u8>>> {
        let mut sessions = Sessions(Vec::new());
        self.feed(&mut input, Choice::Auto, &mut sessions).map(|()| sessions.0)
    }

    /// The lines of `decode --format json`.
    pub fn decode(&self, input: impl Read, revision: &str) -> Result<String> {
        self.print(input, revision, Form::Json)
    }

    /// The lines of `decode --format events`.
    pub fn events(&self, input: impl Read, revision: &str) -> Result<String> {
        self.print(input, revision, Form::Events)
    }

    /// The tree of `decode --format text`.
    pub fn tree(&self, input: impl Read, revision: &str) -> Result<String> {
        self.print(input, revision, Form::Text)
    }

    /// The bytes of each session that the lines of [`decode`](Self::decode) describe, in the order of their numbers.
    pub fn encode(&self, mut lines: &[u8]) -> Result<Vec<Vec<u8>>> {
        let mut sessions = std::collections::BTreeMap::<usize, Vec<u8>>::new();
        crate::formats::json::read::read(&mut lines, &self.catalog, &self.limits, &mut |session, bytes| {
            sessions.entry(session).or_default().extend(bytes);
            Ok(())
        })?;
        Ok(sessions.into_values().collect())
    }

    /// The object of `check --format json`. [`findings`](Self::findings) has its main parts as types.
    pub fn check(&self, mut input: impl Read, revision: &str) -> Result<Value> {
        Ok(serde_json::to_value(self.judge(&mut input, revision)?)?)
    }

    /// What `check` finds.
    pub fn findings(&self, mut input: impl Read, revision: &str) -> Result<Verdict> {
        self.judge(&mut input, revision).map(Verdict::of)
    }

    /// Each session in the `target` revision, and each kind of thing that the target could not carry.
    pub fn convert(&self, mut input: impl Read, revision: &str, target: &str) -> Result<(Vec<Vec<u8>>, Vec<String>)> {
        let mut sessions = Sessions(Vec::new());
        let mut remarks = io::sink();
        let mut emit = |session, bytes: &[u8]| sessions.add(session, bytes);
        let mut converter =
            Converter::new(&self.catalog, self.catalog.revision(target)?, &mut emit, Remarks::new(&mut remarks));
        self.feed(&mut input, Choice::named(&self.catalog, revision, Choice::Exactly)?, &mut converter)?;
        let losses = converter.losses.0.into_keys().collect();
        Ok((sessions.0, losses))
    }

    /// Runs the vectors of a YAML file against our own codec, and returns the ID of each that fails, with the reason.
    pub fn run_vectors(&self, yaml: &[u8]) -> Result<Vec<(String, String)>> {
        let (cases, _) =
            Suite::only(&self.catalog, Source::new("vectors", yaml))?.written(self.catalog.revisions(), &|_| true)?;
        let mut codec = OwnCodec::new(&self.catalog);
        let mut failures = Vec::new();
        for case in &cases {
            if let (_, Some(failure)) = codec.run(case)? {
                failures.push((case.id.clone(), failure.reason));
            }
        }
        Ok(failures)
    }

    fn judge(&self, input: &mut dyn Read, revision: &str) -> Result<check::Verdict> {
        let mut checker = Checker::new(&self.catalog, Options::default(), &self.limits)?;
        let choice = Choice::named(&self.catalog, revision, Choice::Claimed)?;
        let Outcome { unread, failure } = Feed::new(&self.catalog, choice, &self.limits, &mut checker).read(input);
        let verdict = checker.verdict_with(&unread);
        let Some(failure) = failure else { return Ok(verdict) };
        // Sessions that were all cut short still have findings to show.
        let has_only_empty_sessions =
            !verdict.sessions.is_empty() && verdict.sessions.iter().all(|session| session.messages == 0);
        if has_only_empty_sessions { Ok(verdict.failed_by(&failure)) } else { Err(failure) }
    }

    fn print(&self, mut input: impl Read, revision: &str, form: Form) -> Result<String> {
        let mut out = Vec::new();
        let mut remarks = io::sink();
        let filter = Filter::default();
        let mut printer = Printer::new(form, &filter, &self.limits, &mut out, &mut remarks);
        self.feed(&mut input, Choice::named(&self.catalog, revision, Choice::Exactly)?, &mut printer)?;
        Ok(String::from_utf8_lossy(&out).into_owned())
    }

    fn feed(&self, input: &mut dyn Read, choice: Choice, sink: &mut dyn Sink) -> Result<()> {
        Feed::new(&self.catalog, choice, &self.limits, sink).read(input).into_result().map(|_| ())
    }
}

struct Sessions(Vec<Vec<u8>>);

impl Sessions {
    fn add(&mut self, session: usize, bytes: &[u8]) -> Result<()> {
        self.0.resize(self.0.len().max(session + 1), Vec::new());
        self.0[session].extend(bytes);
        Ok(())
    }
}

impl Sink for Sessions {
    fn message(&mut self, item: &Item<'_, '_>) -> Result<()> {
        self.add(item.place.session, item.frame.bytes())
    }

    fn broken(&mut self, _: Place, _: &Break) -> Result<()> {
        Ok(())
    }
}
