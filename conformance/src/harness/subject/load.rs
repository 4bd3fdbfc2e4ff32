//! A subject that has been loaded and checked, and what it can be given.

use std::path::{Path, PathBuf};
use std::time::Duration;

use bmp_registry::Source;

use super::file::{self, SubjectFile};
use super::mapping::Mapping;
use super::mistakes;
use crate::catalog::Catalog;
use crate::english::either;
use crate::error::{Result, fail};
use crate::harness::process::Ending;
use crate::limits::Limits;
use crate::suite::Case;
use crate::suite::compare::Standard;

const BUILT_IN: [(&str, &str); 6] = [
    ("bird", include_str!("../../../subjects/bird.yaml")),
    ("frr", include_str!("../../../subjects/frr.yaml")),
    ("gobgp", include_str!("../../../subjects/gobgp.yaml")),
    ("pmacct", include_str!("../../../subjects/pmacct.yaml")),
    ("rotonda", include_str!("../../../subjects/rotonda.yaml")),
    ("tshark", include_str!("../../../subjects/tshark.yaml")),
];

const DEFAULT_TIMEOUT: Duration = Duration::from_secs(8);

/// What the shell exits with when it cannot run a program.
const CANNOT_RUN: [i32; 2] = [126, 127];

pub(crate) struct Subject {
    pub(crate) file: SubjectFile,
    /// The folder of its file, which `{here}` stands for.
    pub(super) file_folder: PathBuf,
    pub(crate) mapping: Mapping,
    pub(crate) timeout: Duration,
    pub(crate) limits: Limits,
}

impl Subject {
    /// A command that keeps the contract of `--exec`.
    pub(crate) fn command(command: &str, timeout: Option<Duration>, limits: &Limits) -> Self {
        let mut file = SubjectFile::default();
        file.name = command.into();
        file.command = Some(command.into());
        file.decoder = Some(file::Decoder::Raw);
        let timeout = timeout.unwrap_or(DEFAULT_TIMEOUT);
        Self { file, file_folder: PathBuf::new(), mapping: Mapping::default(), timeout, limits: *limits }
    }

    /// A built-in subject, or a subject file.
    pub(crate) fn load(name: &str, catalog: &Catalog, timeout: Option<Duration>, limits: &Limits) -> Result<Self> {
        let source = find_source(name, limits)?;
        let file: SubjectFile = source.parse()?;
        if let Err(mistake) = mistakes::check_file(&file, catalog) {
            return Err(source.complain(&[mistake.key], mistake.complaint).into());
        }
        if let Err(mistake) = mistakes::check_router(&file) {
            return Err(source.complain(&["router", mistake.key], mistake.complaint).into());
        }
        let mapping = Mapping::new(&file.each, &file.map).map_err(|complaint| source.complain(&["map"], complaint))?;
        let file_folder = std::path::absolute(name)?.parent().map(Path::to_owned).unwrap_or_default();
        let timeout = timeout.or(file.timeout.map(Duration::from_secs_f64)).unwrap_or(DEFAULT_TIMEOUT);
        Ok(Self { file, file_folder, mapping, timeout, limits: *limits })
    }

    /// A sentence for each key or value in its file that means nothing.
    pub(crate) fn misspellings(&self) -> Vec<String> {
        super::spelling::misspellings(&self.file)
    }

    /// What its answers are held to: the events, keys and values that its file says it reports.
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
    pub(crate) fn timeout_for(&self, case: &Case) -> Duration {
        self.timeout.saturating_mul(length_factor(case).into())
    }

    pub(crate) fn reads(&self, revision: &str) -> bool {
        self.file.revisions.is_empty() || self.file.revisions.iter().any(|name| name == revision)
    }

    /// Fails if the shell could not run its program at all.
    pub(crate) fn check_installed(&self, ending: &Ending, stderr: &str) -> Result<()> {
        let Ending::Exited(status) = ending else { return Ok(()) };
        if !status.code().is_some_and(|code| CANNOT_RUN.contains(&code)) {
            return Ok(());
        }
        match &self.file.install {
            Some(install) => Err(fail!("the subject cannot be run: {stderr}. To install it: {install}")),
            None => Err(fail!("the subject cannot be run: {stderr}")),
        }
    }
}

/// A built-in subject goes before a file of the same name.
fn find_source(name: &str, limits: &Limits) -> Result<Source> {
    if let Some((_, text)) = BUILT_IN.iter().find(|(built_in_name, _)| *built_in_name == name) {
        return Ok(Source::new(format!("conformance/subjects/{name}.yaml"), *text));
    }
    let path = Path::new(name);
    if !path.is_file() {
        let built_in_names = BUILT_IN.map(|(built_in_name, _)| built_in_name);
        return Err(fail!("{name:?} is no file, and not {}", either(built_in_names)));
    }
    Ok(Source::read(path, limits.yaml)?)
}

/// No specification sets a speed, so a long session gets more time and room, in step with its length.
fn length_factor(case: &Case) -> u8 {
    const STEP: usize = 4096;
    const MOST: usize = 8;
    (1 + case.wire.bytes.len() / STEP).min(MOST) as u8
}
