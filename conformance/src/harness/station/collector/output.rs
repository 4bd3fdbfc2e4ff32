//! What a collector shows: a log that grows, or a table that it is asked for.

use std::fs::File;
use std::io::Read;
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
    Log {
        path: PathBuf,
        file: Option<File>,
        /// What has come since the last whole line.
        unread: Vec<u8>,
    },
    /// The shell command that prints the table.
    Query(String),
}

pub(super) struct Output<'a> {
    subject: &'a Subject,
    source: Source,
    /// A log's events since the case began, or the routes of the latest table.
    pub(super) events: Vec<Event>,
    /// The bytes that those came in, and how many they may be.
    pub(super) printed: usize,
    most: usize,
    /// Why the latest query gave no table, if it gave none. A collector that is starting or busy may refuse one.
    pub(super) trouble: Option<String>,
    /// What the latest query printed, if that gave no route.
    fruitless: Vec<u8>,
}

impl<'a> Output<'a> {
    pub(super) fn new(subject: &'a Subject, source: Source) -> Self {
        Self {
            subject,
            source,
            events: Vec::new(),
            printed: 0,
            most: subject.limits.output_bytes,
            trouble: None,
            fruitless: Vec::new(),
        }
    }

    pub(super) fn is_table(&self) -> bool {
        matches!(self.source, Source::Query(_))
    }

    pub(super) fn begin_case(&mut self, most: usize) {
        self.events.clear();
        self.printed = 0;
        self.most = most;
    }

    pub(super) fn refresh(&mut self, patience: Duration) -> Result<(), Stop> {
        match &mut self.source {
            Source::Query(script) => {
                let finished = process::run(script, Vec::new(), patience, self.most)?;
                self.take_answer(finished)
            }
            Source::Log { path, file, unread } => {
                *file = file.take().or_else(|| File::open(path).ok());
                let Some(file) = file else { return Ok(()) };
                let start = unread.len();
                self.printed += file.take(self.most as u64 + 1).read_to_end(unread)?;
                if self.printed > self.most {
                    return Err(flood(self.most));
                }
                let Some(end) = unread[start..].iter().rposition(|&byte| byte == b'\n') else { return Ok(()) };
                let lines = Vec::from_iter(unread.drain(..=start + end));
                self.events.extend(self.subject.mapping.events_of_lines(&lines).map_err(Outcome::Garbled)?);
                Ok(())
            }
        }
    }

    fn take_answer(&mut self, Finished { ending, stdout, stderr }: Finished) -> Result<(), Stop> {
        self.subject.check_installed(&ending, &stderr)?;
        let table = match ending {
            Ending::Flooded => return Err(flood(self.most)),
            Ending::TimedOut => Err("it did not exit".into()),
            Ending::Exited(status) if !status.success() => Err(format!("it ended with {status}. {}", shorten(&stderr))),
            Ending::Exited(_) => self.subject.mapping.events_of_documents(&stdout),
        };
        self.printed = stdout.len();
        self.trouble = table.as_ref().err().cloned();
        self.events = table.unwrap_or_default();
        self.events.retain(|event| name(event) == "announce");
        self.fruitless = if self.events.is_empty() { stdout } else { Vec::new() };
        Ok(())
    }

    /// What the query last said, for when a marker does not show in it.
    pub(super) fn diagnosis(&self) -> String {
        match (&self.trouble, self.events.first()) {
            _ if !self.is_table() => String::new(),
            (Some(trouble), _) => format!("; the query failed: {trouble}"),
            (None, None) => {
                let answer =
                    Vec::from_iter(String::from_utf8_lossy(&self.fruitless).split_whitespace().map(String::from));
                let why = self.subject.mapping.why_no_route(&self.fruitless);
                format!("; the query's answer {why}: {}", shorten(&answer.join(" ")))
            }
            (None, Some(route)) => {
                format!("; the query's first route is {}", shorten(&serde_json::Value::from(route.clone()).to_string()))
            }
        }
    }
}

fn flood(most: usize) -> Stop {
    Outcome::Garbled(format!("its output is {}", past("output-bytes", most))).into()
}
