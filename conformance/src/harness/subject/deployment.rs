//! A subject's scratch folder, free ports and running process.

use std::fs::{self, File};
use std::io::{Read, Seek, SeekFrom};
use std::path::PathBuf;
use std::process::Stdio;
use std::time::Duration;

use tempfile::TempDir;

use super::Subject;
use super::ports::Ports;
use crate::error::{Error, Result, fail};
use crate::harness::leftovers;
use crate::harness::process::{self, Ending, KEPT_STDERR, Process, quote};

pub(crate) const STDOUT: &str = "stdout.log";
const STDERR: &str = "stderr.log";
/// How many bytes from the end of the subject's output an error quotes.
const QUOTED_OUTPUT: usize = 300;

const VERSION_TIMEOUT: Duration = Duration::from_secs(60);
const MOST_VERSION_OUTPUT: usize = 1 << 16;

/// One copy of a subject, with all that it needs to run. Dropping it stops the process, removes the folder and frees
/// the ports, in that order.
pub(crate) struct Deployment<'a> {
    subject: &'a Subject,
    // Fields are dropped in the order of their declaration, so the process must come before the folder and the ports.
    process: Option<Process>,
    folder: TempDir,
    pub(crate) port: u16,
    pub(crate) bgp_port: u16,
    _ports: Ports,
    placeholders: Vec<Placeholder>,
}

struct Placeholder {
    /// Its name with the braces, such as `{port}`.
    name: &'static str,
    value: String,
}

impl<'a> Deployment<'a> {
    /// Writes the subject's files into a new folder, and starts nothing.
    pub(crate) fn new(subject: &'a Subject, revision: &str) -> Result<Self> {
        let folder = leftovers::scratch_folder()?;
        let ports = Ports::find()?;
        let [port, bgp_port, api_port] = ports.numbers;
        let placeholders = vec![
            Placeholder { name: "{revision}", value: revision.to_owned() },
            Placeholder { name: "{port}", value: port.to_string() },
            Placeholder { name: "{bgp_port}", value: bgp_port.to_string() },
            Placeholder { name: "{api_port}", value: api_port.to_string() },
            Placeholder { name: "{dir}", value: folder.path().display().to_string() },
            Placeholder { name: "{here}", value: subject.file_folder.display().to_string() },
        ];
        let deployment = Self { subject, process: None, folder, port, bgp_port, _ports: ports, placeholders };
        for (name, text) in &subject.file.files {
            fs::write(deployment.path(name), deployment.fill(text, str::to_owned))?;
        }
        Ok(deployment)
    }

    pub(crate) fn path(&self, name: &str) -> PathBuf {
        self.folder.path().join(name)
    }

    /// A command with its placeholders replaced.
    pub(crate) fn script(&self, command: &str) -> String {
        self.fill(command, quote)
    }

    /// Replaces placeholders in one pass, so that none is found inside another's value.
    fn fill(&self, mut text: &str, escape: fn(&str) -> String) -> String {
        let mut filled = String::new();
        while let Some((start, placeholder)) = self.first_placeholder(text) {
            filled += &text[..start];
            filled += &escape(&placeholder.value);
            text = &text[start + placeholder.name.len()..];
        }
        filled + text
    }

    /// The placeholder that comes first in `text`, and where it starts.
    fn first_placeholder(&self, text: &str) -> Option<(usize, &Placeholder)> {
        let found =
            self.placeholders.iter().filter_map(|placeholder| Some((text.find(placeholder.name)?, placeholder)));
        found.min_by_key(|(start, _)| *start)
    }

    /// Starts the subject's command, if it has one, in the background.
    pub(crate) fn start(&mut self) -> Result<()> {
        let Some(command) = &self.subject.file.command else { return Ok(()) };
        let stdout = File::create(self.path(STDOUT))?;
        let stderr = File::create(self.path(STDERR))?;
        self.process = Some(Process::spawn(&self.script(command), Stdio::null(), stdout.into(), stderr.into())?);
        Ok(())
    }

    /// Says how the subject ended, the first time that it is found to have. The error is for one that could not be run.
    pub(crate) fn take_exit_report(&mut self) -> Result<Option<String>> {
        let Some(mut process) = self.process.take_if(Process::has_exited) else { return Ok(None) };
        let Some(status) = process.stop() else { return Ok(None) };
        let output = self.latest_output();
        self.subject.check_installed(&Ending::Exited(status), &output)?;
        Ok(Some(format!("it ended with {status}. {output}")))
    }

    /// An error for a subject that did not get as far as `goal`, which is a phrase such as "take a session".
    pub(crate) fn set_up_error(&mut self, goal: &str) -> Error {
        match self.take_exit_report() {
            Err(error) => error,
            Ok(Some(report)) => fail!("the set-up is broken: before it could {goal}, {report}"),
            Ok(None) => fail!("the set-up is broken: the subject did not {goal} in time. {}", self.latest_output()),
        }
    }

    /// The last few lines of its standard error, or else of its standard output.
    pub(crate) fn latest_output(&self) -> String {
        self.end_of(STDERR, QUOTED_OUTPUT).or_else(|| self.end_of(STDOUT, QUOTED_OUTPUT)).unwrap_or_default()
    }

    /// The end of what the subject has written to standard error.
    pub(crate) fn stderr(&self) -> String {
        self.end_of(STDERR, KEPT_STDERR).unwrap_or_default()
    }

    fn end_of(&self, name: &str, length: usize) -> Option<String> {
        let mut file = File::open(self.path(name)).ok()?;
        let mut bytes = Vec::new();
        // A shorter file is read from its start.
        _ = file.seek(SeekFrom::End(-(length as i64)));
        file.take(length as u64).read_to_end(&mut bytes).ok()?;
        let text = String::from_utf8_lossy(&bytes).trim().to_owned();
        if text.is_empty() { None } else { Some(text) }
    }
}

impl Subject {
    /// The first line that its `version` command prints. Some programs print it on standard error.
    pub(crate) fn version(&self) -> Result<Option<String>> {
        let Some(command) = &self.file.version else { return Ok(None) };
        let deployment = Deployment::new(self, "")?;
        let finished = process::run(&deployment.script(command), Vec::new(), VERSION_TIMEOUT, MOST_VERSION_OUTPUT)?;
        self.check_installed(&finished.ending, &finished.stderr)?;
        let stdout = String::from_utf8_lossy(&finished.stdout);
        let has_succeeded = matches!(finished.ending, Ending::Exited(status) if status.success());
        let stderr = if has_succeeded { finished.stderr.as_str() } else { "" };
        let mut lines = stdout.lines().chain(stderr.lines()).map(str::trim);
        Ok(lines.find(|line| !line.is_empty()).map(bmp_registry::printable))
    }
}
