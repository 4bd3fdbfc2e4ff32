//! One process of a collector: how it is started, reached and waited for.

use std::io;
use std::net::{Ipv4Addr, TcpListener};
use std::thread;
use std::time::{Duration, Instant};

use bmp::Revision;

use super::connection::{Connection, dial};
use super::marker::{self, Markers};
use super::output::{Log, Output, Source};
use crate::error::{Error, Result, fail};
use crate::harness::station::outcome::{Outcome, Stop};
use crate::harness::subject::deployment::STDOUT;
use crate::harness::subject::file::Station;
use crate::harness::subject::{Deployment, Subject};

pub(super) const BETWEEN_POLLS: Duration = Duration::from_micros(500);
const BETWEEN_QUERIES: Duration = Duration::from_millis(10);
const LONGEST_PAUSE: Duration = Duration::from_millis(100);
/// A longer answer has the remains of earlier cases even if it has none of their routes, and those slow every query.
const LONGEST_CLEAN_ANSWER: usize = 16 << 10;

pub(super) struct Collector<'a> {
    pub(super) subject: &'a Subject,
    deployment: Deployment<'a>,
    pub(super) revision: &'static Revision,
    /// The suite listens only for a collector that connects.
    listener: Option<TcpListener>,
    pub(super) output: Output<'a>,
    pub(super) markers: Markers,
    /// How long the current case may take.
    pub(super) timeout: Duration,
    pub(super) cases_begun: u16,
}

impl<'a> Collector<'a> {
    /// Starts the process, and waits until it has reported a first marker.
    pub(super) fn start(subject: &'a Subject, station: &Station, revision: &'static Revision) -> Result<Self> {
        let mut deployment = Deployment::new(subject, revision.name)?;
        let listener = if station.connects { Some(listen(deployment.port)?) } else { None };
        deployment.start()?;
        let source = match &station.query {
            Some(query) => Source::Query(deployment.script(query)),
            None => Source::Log(Log::new(deployment.path(station.output.as_deref().unwrap_or(STDOUT)))),
        };
        let mut collector = Self {
            subject,
            deployment,
            revision,
            listener,
            output: Output::new(subject, source),
            markers: Markers::new(subject, revision),
            timeout: subject.timeout,
            cases_begun: 0,
        };
        match collector.await_marker_in_new_session("report the marker route") {
            Ok(_) => Ok(collector),
            Err(stop) => Err(collector.set_up_error(stop)),
        }
    }

    fn set_up_error(&mut self, stop: Stop) -> Error {
        match stop {
            Stop::Error(error) => error,
            Stop::Failed(Outcome::Timeout(reason)) if self.output.is_table() => {
                fail!("the set-up is broken: {reason}. {}", self.deployment.latest_output())
            }
            Stop::Failed(Outcome::Crash(reason) | Outcome::Garbled(reason)) => fail!("the set-up is broken: {reason}"),
            Stop::Failed(_) => {
                let goal = format!("take a {} session and report its route as an `announce`", self.revision.name);
                self.deployment.set_up_error(&goal)
            }
        }
    }

    pub(super) fn stderr(&self) -> String {
        self.deployment.stderr()
    }

    /// Whether nothing is seen to be left of the last case. A collector may well keep a closed session's routes.
    pub(super) fn is_clean(&self) -> bool {
        if !self.output.is_table() {
            return true;
        }
        self.output.events.iter().all(marker::is_from_marker) && self.output.printed_bytes <= LONGEST_CLEAN_ANSWER
    }

    /// Sends a marker in a session of its own, and returns its position among the events once it shows. The collector
    /// is then alive, and has done with what came before.
    pub(super) fn await_marker_in_new_session(&mut self, goal: &str) -> Result<usize, Stop> {
        let mut session = self.connect(Ipv4Addr::LOCALHOST)?;
        session.send_marker(&mut self.markers)?;
        self.watch_output(goal, self.timeout, |output| marker::position(&output.events, session.marker.as_ref()?))
    }

    pub(super) fn connect(&mut self, source: Ipv4Addr) -> Result<Connection, Stop> {
        let socket =
            self.retry("take a connection", self.timeout, BETWEEN_POLLS, |collector| match &collector.listener {
                Some(listener) => Ok(listener.accept().ok().map(|(socket, _)| socket)),
                None => Ok(dial(source, collector.deployment.port)?),
            })?;
        Ok(Connection::new(socket, source, self.timeout)?)
    }

    /// Waits until `find` finds something in the collector's log or table.
    pub(super) fn watch_output<T>(
        &mut self,
        goal: &str,
        timeout: Duration,
        mut find: impl FnMut(&Output<'_>) -> Option<T>,
    ) -> Result<T, Stop> {
        let pause = if self.output.is_table() { BETWEEN_QUERIES } else { BETWEEN_POLLS };
        let found = self.retry(goal, timeout, pause, |collector| {
            collector.output.refresh(collector.timeout)?;
            Ok(find(&collector.output))
        });
        match found {
            Err(Stop::Failed(Outcome::Timeout(reason))) => {
                Err(Outcome::Timeout(reason + &self.output.diagnosis()).into())
            }
            other => other,
        }
    }

    /// Repeats `attempt` until it gives a value, the collector exits, or time is up. `goal` is a phrase for the message
    /// of a timeout, such as "take a connection".
    pub(super) fn retry<T>(
        &mut self,
        goal: &str,
        timeout: Duration,
        pause: Duration,
        mut attempt: impl FnMut(&mut Self) -> Result<Option<T>, Stop>,
    ) -> Result<T, Stop> {
        let start = Instant::now();
        loop {
            if let Some(value) = attempt(self)? {
                return Ok(value);
            }
            if let Some(report) = self.deployment.take_exit_report()? {
                return Err(Outcome::Crash(report).into());
            }
            if start.elapsed() > timeout {
                return Err(Outcome::Timeout(format!("it did not {goal} within {timeout:?}")).into());
            }
            // The pauses grow, since a slow collector needs the processor more than it needs another question.
            thread::sleep(pause.max(start.elapsed() / 8).min(LONGEST_PAUSE));
        }
    }
}

fn listen(port: u16) -> io::Result<TcpListener> {
    let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, port))?;
    listener.set_nonblocking(true)?;
    Ok(listener)
}
