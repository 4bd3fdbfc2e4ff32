//! `bmpspec vectors`: the cases for those who have a runner, or a fuzzer, of their own.

use std::collections::BTreeSet;
use std::fs;
use std::ops::ControlFlow;
use std::path::Path;

use schemars::JsonSchema;
use serde::Serialize;

use super::environment::Environment;
use super::status::Status;
use super::{dictionary, terminal};
use crate::english::count;
use crate::error::{Context, Result};
use crate::formats::Capture;
use crate::formats::events::Event;
use crate::report::json;
use crate::suite::expected::Expected;
use crate::suite::{Case, Level, NotApplicable, Suite};

/// Longer seeds only slow a fuzzer down.
const LONGEST_SEED: usize = 4096;

/// One case under one revision. Its bytes are in the `.bmp` and `.pcap` files beside this one.
#[derive(Serialize, JsonSchema)]
struct Exported<'a> {
    /// The version of this format: 1.
    format: u32,
    id: &'a str,
    revision: &'a str,
    title: &'a str,
    /// How firmly its outcome is required. Of a `survive` case, only no crash and no hang are.
    level: Level,
    /// The section that requires it.
    spec: &'a str,
    /// The rules that it covers.
    rules: &'a [String],
    /// It was made by a program, and not written from a specification.
    generated: bool,
    /// The offsets at which TCP writes end.
    cuts: BTreeSet<usize>,
    /// A station must close the connection after these bytes.
    closes: bool,
    /// What a station should learn, in order. Only the keys given are compared, and null means absent. A station may
    /// leave out an event that has `optional`, and may do anything but crash from one that has `free`.
    events: Vec<Event>,
    /// Other lists of events that are as right.
    alternatives: Vec<Vec<Event>>,
    /// No event may have all the keys of one of these.
    never: &'a [Event],
    /// A station may report `error` events beside the others.
    may_complain: bool,
    /// The rules that the exporter of these bytes has broken.
    findings: &'a [String],
}

/// What the cases are exported for.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Purpose {
    /// Each case is written as raw bytes, pcap and JSON, with a schema for the JSON.
    Runner,
    /// The short cases are written as a seed corpus, with a dictionary.
    Fuzzer,
}

impl Purpose {
    fn wants(self, case: &Case) -> bool {
        let is_too_long = self == Self::Fuzzer && case.wire.bytes.len() > LONGEST_SEED;
        case.is_for_stations() && case.sessions() == 1 && !is_too_long
    }
}

pub(super) fn run(
    environment: &Environment,
    path: &Path,
    revision_names: &[String],
    purpose: Purpose,
) -> Result<Status> {
    let revisions = environment.revisions(revision_names)?;
    let folder = Folder { environment, path };
    let suite = Suite::load(&environment.catalog, Vec::new())?;
    let mut sessions = 0;
    let not_applicable = suite.in_batches(&revisions, &|_| true, &mut |cases| {
        for case in cases.iter().filter(|case| purpose.wants(case)) {
            match purpose {
                Purpose::Runner => folder.write_case(case)?,
                Purpose::Fuzzer => folder.write_seed(case)?,
            }
            sessions += 1;
        }
        Ok(ControlFlow::Continue(()))
    })?;
    match purpose {
        Purpose::Runner => folder.write("schema.json", &json(&schemars::schema_for!(Exported<'_>))?)?,
        Purpose::Fuzzer => folder.write("bmp.dict", dictionary::text(&revisions).as_bytes())?,
    }
    for line in NotApplicable::summary(&not_applicable) {
        terminal::remark(&bmp_registry::printable(&line));
    }
    terminal::remark(&format!("wrote {} to {}", count(sessions, "session"), path.display()));
    Ok(Status::Passed)
}

/// The folder that is written into.
struct Folder<'a> {
    environment: &'a Environment,
    path: &'a Path,
}

impl Folder<'_> {
    fn write(&self, name: &str, bytes: &[u8]) -> Result<()> {
        let file = self.path.join(name);
        let parent = file.parent().unwrap_or(self.path);
        fs::create_dir_all(parent).context(format!("cannot write in {}", self.path.display()))?;
        self.environment.destination(Some(&file), &[])?.write_and_commit(bytes)
    }

    fn write_case(&self, case: &Case) -> Result<()> {
        let mut capture = Capture::new(Vec::new())?;
        for (bytes, is_lost) in case.writes() {
            capture.write(0, bytes, is_lost)?;
        }
        let stem = file_stem(case);
        self.write(&format!("{stem}.bmp"), &case.wire.bytes)?;
        self.write(&format!("{stem}.pcap"), &capture.finish()?)?;
        self.write(&format!("{stem}.json"), &json(&exported(case))?)
    }

    fn write_seed(&self, case: &Case) -> Result<()> {
        self.write(&format!("corpus/{}", file_stem(case).replace('/', "-")), &case.wire.bytes)
    }
}

fn file_stem(case: &Case) -> String {
    format!("{}/{}", case.revision.name, case.id)
}

fn exported(case: &Case) -> Exported<'_> {
    let Case { id, title, rules, generated, closes, findings, .. } = case;
    let cuts = case.wire.cuts.iter().copied().filter(|cut| (1..case.wire.bytes.len()).contains(cut)).collect();
    Exported {
        format: 1,
        id,
        revision: case.revision.name,
        title,
        level: case.demand.level,
        spec: &case.demand.spec,
        rules,
        generated: *generated,
        cuts,
        closes: *closes,
        events: in_full(&case.events),
        alternatives: case.alternatives.iter().map(|(_, events)| in_full(events)).collect(),
        never: &case.never,
        may_complain: case.may_complain,
        findings,
    }
}

fn in_full(events: &[Expected]) -> Vec<Event> {
    events.iter().map(Expected::in_full).collect()
}
