//! What a collector shows: a log that grows, or a table that it is asked for.

use std::fs::File;
use std::io::{self, Read};
use std::path::PathBuf;
use std::time::Duration;

use crate::formats::events::Event;
use crate::harness::process::{self, Ending, Finished};
use crate::harness::station::outcome::{Outcome, Stop};
use crate::harness::subject::Subject;
use crate::limits::past;
use crate::suite::compare::shorten;
use crate::suite::expected::name;

pub(super) enum Source {
    Log(Log),
    /// The shell command that prints the table.
    Query(String),
}

/// A file that the collector appends lines to.
pub(super) struct Log {
    path: PathBuf,
    /// It is `None` until the collector has made the file.
    file: Option<File>,
    /// What has been read and not yet taken.
    pending: Vec<u8>,
}

impl Log {
    pub(super) fn new(path: PathBuf) -> Self {
        Self { path, file: None, pending: Vec::new() }
    }

    /// Reads up to `most` new bytes, and returns how many there were.
    fn read_more(&mut self, most: u64) -> io::Result<usize> {
        if self.file.is_none() {
            self.file = File::open(&self.path).ok();
        }
        match &mut self.file {
            Some(file) => file.take(most).read_to_end(&mut self.pending),
            None => Ok(0),
        }
    }

    /// Takes the lines that the last `new_bytes` bytes have completed.
    fn take_whole_lines(&mut self, new_bytes: usize) -> Option<Vec<u8>> {
        let start = self.pending.len() - new_bytes;
        let last_newline = start + self.pending[start..].iter().rposition(|&byte| byte == b'\n')?;
        Some(self.pending.drain(..=last_newline).collect())
    }
}

pub(super) struct Output<'a> {
    subject: &'a Subject,
    source: Source,
    /// A log's events since the case began, or the routes of the latest table.
    pub(super) events: Vec<Event>,
    /// How many bytes those came in.
    pub(super) printed_bytes: usize,
    most_bytes: usize,
    /// Why the latest query gave no table, if it gave none. A collector that is starting or busy may refuse one.
    pub(super) query_error: Option<String>,
    /// What the latest query printed, if that gave no route.
    answer_without_routes: Vec<u8>,
}

impl<'a> Output<'a> {
    pub(super) fn new(subject: &'a Subject, source: Source) -> Self {
        Self {
            subject,
            source,
            events: Vec::new(),
            printed_bytes: 0,
            most_bytes: subject.limits.output_bytes,
            query_error: None,
            answer_without_routes: Vec::new(),
        }
    }

    pub(super) fn is_table(&self) -> bool {
        matches!(self.source, Source::Query(_))
    }

    pub(super) fn begin_case(&mut self, most_bytes: usize) {
        self.events.clear();
        self.printed_bytes = 0;
        self.most_bytes = most_bytes;
    }

    /// Asks for the table again, or reads what is new in the log.
    pub(super) fn refresh(&mut self, timeout: Duration) -> Result<(), Stop> {
        match &mut self.source {
            Source::Query(script) => {
                let finished = process::run(script, Vec::new(), timeout, self.most_bytes)?;
                self.take_answer(finished)
            }
            Source::Log(log) => {
                let new_bytes = log.read_more(self.most_bytes as u64 + 1)?;
                self.printed_bytes += new_bytes;
                if self.printed_bytes > self.most_bytes {
                    return Err(too_much_output(self.most_bytes));
                }
                if let Some(lines) = log.take_whole_lines(new_bytes) {
                    self.events.extend(self.subject.mapping.events_of_lines(&lines).map_err(Outcome::Garbled)?);
                }
                Ok(())
            }
        }
    }

    fn take_answer(&mut self, query: Finished) -> Result<(), Stop> {
        let Finished { ending, stdout, stderr } = query;
        self.subject.check_installed(&ending, &stderr)?;
        let table = match ending {
            Ending::Flooded => return Err(too_much_output(self.most_bytes)),
            Ending::TimedOut => Err("it did not exit".into()),
            Ending::Exited(status) if !status.success() => Err(format!("it ended with {status}. {}", shorten(&stderr))),
            Ending::Exited(_) => self.subject.mapping.events_of_documents(&stdout),
        };
        self.printed_bytes = stdout.len();
        self.query_error = table.as_ref().err().cloned();
        self.events = table.unwrap_or_default();
        self.events.retain(|event| name(event) == "announce");
        self.answer_without_routes = if self.events.is_empty() { stdout } else { Vec::new() };
        Ok(())
    }

    /// What the query last said, for when a marker does not show in it. A log has nothing to add.
    pub(super) fn diagnosis(&self) -> String {
        if !self.is_table() {
            return String::new();
        }
        if let Some(error) = &self.query_error {
            return format!("; the query failed: {error}");
        }
        if let Some(route) = self.events.first() {
            let route = serde_json::Value::from(route.clone()).to_string();
            return format!("; the query's first route is {}", shorten(&route));
        }
        let why = self.subject.mapping.why_no_route(&self.answer_without_routes);
        let answer = String::from_utf8_lossy(&self.answer_without_routes);
        let on_one_line = Vec::from_iter(answer.split_whitespace()).join(" ");
        format!("; the query's answer {why}: {}", shorten(&on_one_line))
    }
}

fn too_much_output(most_bytes: usize) -> Stop {
    Outcome::Garbled(format!("its output is {}", past("output-bytes", most_bytes))).into()
}
