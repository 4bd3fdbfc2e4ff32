//! Other people's implementations: how each is started, fed and understood.

use std::path::{Path, PathBuf};
use std::time::Duration;

use bmp_registry::Source;

use super::file::{self, SubjectFile};
use super::mapping::Mapping;
use crate::catalog::Catalog;
use crate::english::either;
use crate::error::{Result, fail};
use crate::harness::process::Ending;
use crate::limits::Limits;
use crate::suite::Case;
use crate::suite::compare::{EVENTS, Standard};

const BUILT_IN: [(&str, &str); 6] = [
    ("bird", include_str!("../../../subjects/bird.yaml")),
    ("frr", include_str!("../../../subjects/frr.yaml")),
    ("gobgp", include_str!("../../../subjects/gobgp.yaml")),
    ("pmacct", include_str!("../../../subjects/pmacct.yaml")),
    ("rotonda", include_str!("../../../subjects/rotonda.yaml")),
    ("tshark", include_str!("../../../subjects/tshark.yaml")),
];

const DEFAULT_TIMEOUT: Duration = Duration::from_secs(8);
/// In seconds.
const LONGEST_TIMEOUT: f64 = 86_400.0;

/// What the shell exits with when it cannot run a program.
const CANNOT_RUN: [i32; 2] = [126, 127];

pub(crate) struct Subject {
    pub(crate) file: SubjectFile,
    /// The folder of its file.
    pub(super) here: PathBuf,
    pub(crate) mapping: Mapping,
    pub(crate) timeout: Duration,
    pub(crate) limits: Limits,
}

impl Subject {
    /// A command that keeps the contract of `--exec`.
    pub(crate) fn command(command: &str, timeout: Option<Duration>, limits: &Limits) -> Self {
        let mut file = SubjectFile::default();
        (file.name, file.command, file.decoder) = (command.into(), Some(command.into()), Some(file::Decoder::Raw));
        let timeout = timeout.unwrap_or(DEFAULT_TIMEOUT);
        Self { file, here: PathBuf::new(), mapping: Mapping::default(), timeout, limits: *limits }
    }

    /// A built-in subject, or a subject file.
    pub(crate) fn load(name: &str, catalog: &Catalog, timeout: Option<Duration>, limits: &Limits) -> Result<Self> {
        let path = Path::new(name);
        let source = match BUILT_IN.iter().find(|built_in| built_in.0 == name) {
            Some((name, text)) => Source::new(format!("conformance/subjects/{name}.yaml"), *text),
            None if path.is_file() => Source::read(path, limits.yaml)?,
            None => return Err(fail!("{name:?} is no file, and not {}", either(BUILT_IN.map(|built_in| built_in.0)))),
        };
        let file: SubjectFile = source.parse()?;
        if let Some((key, complaint)) = mistake(&file, catalog) {
            return Err(source.complain(&[key], complaint).into());
        }
        if let Some((key, complaint)) = file.router.as_ref().and_then(|router| router.mistake(file.version.is_some())) {
            return Err(source.complain(&["router", key], complaint).into());
        }
        let mapping = Mapping::new(&file.each, &file.map).map_err(|complaint| source.complain(&["map"], complaint))?;
        let here = std::path::absolute(path)?.parent().map(Path::to_owned).unwrap_or_default();
        let timeout = timeout.or(file.timeout.map(Duration::from_secs_f64)).unwrap_or(DEFAULT_TIMEOUT);
        Ok(Self { file, here, mapping, timeout, limits: *limits })
    }

    /// What its file names that does not exist.
    pub(crate) fn misspellings(&self) -> Vec<String> {
        super::spelling::misspellings(&self.file)
    }

    pub(crate) fn standard(&self) -> Standard {
        Standard::new(self.file.events.clone(), self.file.only.clone())
    }

    /// The command that prints its table, if it is judged by that.
    pub(crate) fn query(&self) -> Option<&str> {
        self.file.station.as_ref()?.query.as_deref()
    }

    /// Why it cannot be given a case at all, if it cannot.
    pub(crate) fn obstacle(&self, case: &Case) -> Option<String> {
        let takes_several = self.file.station.as_ref().is_some_and(|station| !station.connects);
        if !self.reads(case.revision.name) {
            Some(format!("it does not read {}", case.revision.name))
        } else if case.sessions() > 1 && !takes_several {
            Some("only a collector that listens can be given several sessions".into())
        } else {
            None
        }
    }

    /// How much it may print for a case.
    pub(crate) fn most_output(&self, case: &Case) -> usize {
        self.limits.output_bytes.saturating_mul(length_factor(case).into())
    }

    /// How long it may take over a case.
    pub(crate) fn patience(&self, case: &Case) -> Duration {
        self.timeout.saturating_mul(length_factor(case).into())
    }

    pub(crate) fn reads(&self, revision: &str) -> bool {
        self.file.revisions.is_empty() || self.file.revisions.iter().any(|name| name == revision)
    }

    pub(crate) fn check_installed(&self, ending: &Ending, stderr: &str) -> Result<()> {
        match ending {
            Ending::Exited(status) if status.code().is_some_and(|code| CANNOT_RUN.contains(&code)) => {
                let advice =
                    self.file.install.as_ref().map_or(String::new(), |install| format!(". To install it: {install}"));
                Err(fail!("the subject cannot be run: {stderr}{advice}"))
            }
            _ => Ok(()),
        }
    }
}

/// What the file's keys say that cannot be, and the key to point at.
fn mistake(file: &SubjectFile, catalog: &Catalog) -> Option<(&'static str, String)> {
    let kinds = [file.decoder.is_some(), file.station.is_some(), file.router.is_some()];
    let is_running = file.router.as_ref().is_some_and(|router| router.bgp.is_some() && router.station.is_some());
    let is_plain_name = |name: &&String| Path::new(name).file_name().is_some_and(|last| last == name.as_str());
    let mut names = file.files.keys().chain(file.station.iter().flat_map(|station| &station.output));
    let mut events = file.events.iter().flat_map(|events| events.keys());
    let asked = file.station.as_ref().filter(|station| station.query.is_some());
    Some(if kinds.iter().filter(|&&is_kind| is_kind).count() != 1 {
        ("name", "a subject has exactly one of `decoder`, `station` and `router`".into())
    } else if file.command.is_none() && !is_running {
        ("name", "a subject needs a `command`, unless it is a running router with `bgp` and `station` addresses".into())
    } else if let Some(name) = names.find(|name| !is_plain_name(name)) {
        ("files", format!("{name:?} must be a file's name, with no folder"))
    } else if let Some(event) = events.find(|event| !EVENTS.contains(&event.as_str())) {
        ("events", format!("{event:?} is not {}", either(EVENTS)))
    } else if asked.is_some() && file.events.as_ref().is_some_and(|events| !events.contains_key("announce")) {
        ("events", "a table is made of `announce` events, so list their keys".into())
    } else if asked.is_some_and(|station| station.output.is_some()) {
        ("station", "a station has `query` or `output`, not both".into())
    } else if file.timeout.is_some_and(|seconds| !(0.001..=LONGEST_TIMEOUT).contains(&seconds)) {
        ("timeout", format!("write a number of seconds from 0.001 to {LONGEST_TIMEOUT}"))
    } else {
        file.revisions.iter().find_map(|name| Some(("revisions", catalog.revision(name).err()?.to_string())))?
    })
}

/// No specification sets a speed, so a long session gets more time and room, in step with its length.
fn length_factor(case: &Case) -> u8 {
    const STEP: usize = 4096;
    const MOST: usize = 8;
    (1 + case.wire.bytes.len() / STEP).min(MOST) as u8
}
