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

pub(crate) struct Stage<'a> {
    subject: &'a Subject,
    // Declared before the folder, so that it is stopped before that is removed.
    process: Option<Process>,
    folder: TempDir,
    pub(crate) port: u16,
    pub(crate) bgp_port: u16,
    _ports: Ports,
    values: Vec<(&'static str, String)>,
}

impl<'a> Stage<'a> {
    pub(crate) fn new(subject: &'a Subject, revision: &str) -> Result<Self> {
        let folder = leftovers::scratch_folder()?;
        let ports = Ports::find()?;
        let [port, bgp_port, api_port] = ports.numbers;
        let values = vec![
            ("{revision}", revision.to_owned()),
            ("{port}", port.to_string()),
            ("{bgp_port}", bgp_port.to_string()),
            ("{api_port}", api_port.to_string()),
            ("{dir}", folder.path().display().to_string()),
            ("{here}", subject.here.display().to_string()),
        ];
        let stage = Self { subject, process: None, folder, port, bgp_port, _ports: ports, values };
        for (name, text) in &subject.file.files {
            fs::write(stage.path(name), stage.fill(text, str::to_owned))?;
        }
        Ok(stage)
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
        while let Some((at, (name, value))) = self.values.iter().filter_map(|it| Some((text.find(it.0)?, it))).min() {
            filled += &(text[..at].to_owned() + &escape(value));
            text = &text[at + name.len()..];
        }
        filled + text
    }

    /// Starts the subject's command, if it has one, in the background.
    pub(crate) fn start(&mut self) -> Result<()> {
        if let Some(command) = &self.subject.file.command {
            let (stdout, stderr) = (File::create(self.path(STDOUT))?, File::create(self.path(STDERR))?);
            self.process = Some(Process::spawn(&self.script(command), Stdio::null(), stdout.into(), stderr.into())?);
        }
        Ok(())
    }

    /// How the subject ended, if it has. The error says that it could not be run at all.
    pub(crate) fn death(&mut self) -> Option<Result<String>> {
        let status = self.process.take_if(Process::has_exited)?.stop()?;
        let words = self.last_words();
        Some(
            self.subject
                .check_installed(&Ending::Exited(status), &words)
                .map(|()| format!("it ended with {status}. {words}")),
        )
    }

    /// An error for a subject that did not get as far as `what`.
    pub(crate) fn set_up_error(&mut self, what: &str) -> Error {
        match self.death() {
            Some(Err(error)) => error,
            Some(Ok(death)) => fail!("the set-up is broken: before it could {what}, {death}"),
            None => fail!("the set-up is broken: the subject did not {what} in time. {}", self.last_words()),
        }
    }

    pub(crate) fn last_words(&self) -> String {
        self.end_of(STDERR, 300).or_else(|| self.end_of(STDOUT, 300)).unwrap_or_default()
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
        Some(String::from_utf8_lossy(&bytes).trim().to_owned()).filter(|text| !text.is_empty())
    }
}

impl Subject {
    /// The first line that its `version` command prints. Some programs print it on standard error.
    pub(crate) fn version(&self) -> Result<Option<String>> {
        let Some(command) = &self.file.version else { return Ok(None) };
        let stage = Stage::new(self, "")?;
        let finished = process::run(&stage.script(command), Vec::new(), Duration::from_secs(60), 1 << 16)?;
        self.check_installed(&finished.ending, &finished.stderr)?;
        let stdout = String::from_utf8_lossy(&finished.stdout);
        let has_succeeded = matches!(finished.ending, Ending::Exited(status) if status.success());
        let stderr = if has_succeeded { finished.stderr.as_str() } else { "" };
        let mut lines = stdout.lines().chain(stderr.lines()).map(str::trim);
        Ok(lines.find(|line| !line.is_empty()).map(bmp_registry::printable))
    }
}
