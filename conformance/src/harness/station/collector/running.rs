//! One process of a collector, and how a case is put to it.

use std::net::{Ipv4Addr, TcpListener};
use std::thread;
use std::time::{Duration, Instant};

use bmp::{Frame, Revision};

use super::connection::{Connection, dial};
use super::marker::{self, Markers};
use super::output::{Output, Source};
use crate::error::{Result, fail};
use crate::formats::events::Event;
use crate::harness::station::outcome::{Outcome, Stop};
use crate::harness::subject::file::Station;
use crate::harness::subject::stage::STDOUT;
use crate::harness::subject::{Stage, Subject};
use crate::suite::compare::Held;
use crate::suite::{Case, Turn};

const POLL: Duration = Duration::from_micros(500);
const BETWEEN_QUERIES: Duration = Duration::from_millis(10);
const LONGEST_PAUSE: Duration = Duration::from_millis(100);
/// How long a collector gets to act on the end of a session, once it has read on past that.
const AFTER_HANG_UP: Duration = Duration::from_millis(50);
/// A table with no route of a case that is longer than this has their remains, which slow every query.
const LONGEST_CLEAN_ANSWER: usize = 16 << 10;

pub(super) struct Collector<'a> {
    subject: &'a Subject,
    stage: Stage<'a>,
    pub(super) revision: &'static Revision,
    listener: Option<TcpListener>,
    output: Output<'a>,
    markers: Markers,
    /// How long the current case may take.
    timeout: Duration,
    cases: u16,
}

impl<'a> Collector<'a> {
    pub(super) fn start(subject: &'a Subject, station: &Station, revision: &'static Revision) -> Result<Self> {
        let mut stage = Stage::new(subject, revision.name)?;
        let listener = station.connects.then(|| TcpListener::bind((Ipv4Addr::LOCALHOST, stage.port))).transpose()?;
        listener.iter().try_for_each(|listener| listener.set_nonblocking(true))?;
        stage.start()?;
        let source = match &station.query {
            Some(query) => Source::Query(stage.script(query)),
            None => {
                let path = stage.path(station.output.as_deref().unwrap_or(STDOUT));
                Source::Log { path, file: None, unread: Vec::new() }
            }
        };
        let output = Output::new(subject, source);
        let markers = Markers::new(subject, revision);
        let mut collector =
            Self { subject, stage, revision, listener, output, markers, timeout: subject.timeout, cases: 0 };
        match collector.fence("report the marker route") {
            Ok(_) => Ok(collector),
            Err(Stop::Error(error)) => Err(error),
            Err(Stop::Failed(Outcome::Timeout(reason))) if station.query.is_some() => {
                Err(fail!("the set-up is broken: {reason}. {}", collector.stage.last_words()))
            }
            Err(Stop::Failed(Outcome::Crash(death) | Outcome::Garbled(death))) => {
                Err(fail!("the set-up is broken: {death}"))
            }
            Err(Stop::Failed(_)) => Err(collector
                .stage
                .set_up_error(&format!("take a {} session and report its route as an `announce`", revision.name))),
        }
    }

    pub(super) fn stderr(&self) -> String {
        self.stage.stderr()
    }

    /// Whether nothing is seen to be left of the last case. A collector may well keep a closed session's routes.
    pub(super) fn is_clean(&self) -> bool {
        let is_empty = self.output.events.iter().all(marker::is_ours) && self.output.printed <= LONGEST_CLEAN_ANSWER;
        is_empty || !self.output.is_table()
    }

    pub(super) fn try_case(&mut self, case: &Case) -> Result<Outcome> {
        self.output.begin_case(self.subject.most_output(case));
        self.timeout = self.subject.patience(case);
        self.cases = self.cases.wrapping_add(1);
        match self.observe(case) {
            Ok(outcome) | Err(Stop::Failed(outcome)) => Ok(outcome),
            Err(Stop::Error(error)) => Err(error),
        }
    }

    fn observe(&mut self, case: &Case) -> Result<Outcome, Stop> {
        let mut sessions: Vec<Connection> = Vec::new();
        let mut held = Held::default();
        let mut current = 0;
        let mut is_closed = false;
        for turn in &case.turns {
            if let Some(replaced) = turn.replaces {
                held.left_over = self.end_early(&sessions[replaced])?;
            }
            if turn.session == sessions.len() {
                let source = turn.replaces.map_or(self.address_of(turn.session), |replaced| sessions[replaced].source);
                sessions.push(self.connect(source)?);
            }
            current = turn.session;
            is_closed = self.take_turn(case, turn, &mut sessions[current])?;
            if is_closed {
                break;
            }
        }
        if self.output.is_table() && !is_closed {
            held.routes = self.settled_table()?;
        }
        sessions.iter().try_for_each(|session| self.hang_up(session))?;
        let last_marker = sessions[current].marker.take();
        drop(sessions);
        let fence = self.fence("report a route in the next session")?;
        if self.output.is_table() {
            return Ok(Outcome::Table { held, closed: last_marker.map(|_| is_closed) });
        }
        // A log can lag behind the close, so the marker may have come after all.
        let end = last_marker.as_ref().and_then(|prefix| marker::position(&self.output.events, prefix));
        let mut events = std::mem::take(&mut self.output.events);
        events.truncate(end.unwrap_or(fence));
        events.retain(|event| !marker::is_ours(event));
        Ok(Outcome::Answer { events, closed: last_marker.map(|_| is_closed && end.is_none()) })
    }

    /// Collectors know routers by their addresses. In a table, no case's routers are taken for those of an earlier one.
    fn address_of(&self, session: usize) -> Ipv4Addr {
        let case = if self.output.is_table() { u32::from(self.cases % 0x8000) + 1 } else { 0 };
        Ipv4Addr::from_bits(Ipv4Addr::LOCALHOST.to_bits() + (case << 8) + session as u32)
    }

    /// Sends a turn, and waits until the collector has read it. Returns whether it closed the connection instead.
    fn take_turn(&mut self, case: &Case, turn: &Turn, session: &mut Connection) -> Result<bool, Stop> {
        session.send(case.wire.writes(&turn.bytes).into_iter().map(|(bytes, _)| bytes));
        // After bytes that do not frame, a marker would be taken for the rest of them.
        if ends_on_boundary(&case.wire.bytes[turn.bytes.clone()]) {
            session.send_marker(&mut self.markers)?;
        } else {
            session.marker = None;
            session.hang_up();
        }
        // A station that is free may go deaf to the session. The fence shows whether it is still alive.
        let is_free = case.leaves_station_free();
        let patience = if is_free { self.timeout / 10 } else { self.timeout };
        let is_closed = self.watch("report the marker route or close the connection", patience, |output| {
            let has_marker =
                session.marker.as_ref().is_some_and(|prefix| marker::position(&output.events, prefix).is_some());
            if has_marker { Some(false) } else { session.is_closed().then_some(true) }
        });
        match is_closed {
            Err(Stop::Failed(Outcome::Timeout(_))) if is_free => Ok(false),
            is_closed => is_closed,
        }
    }

    /// Ends a session in the middle of a case, and returns the routes that a table has after that.
    fn end_early(&mut self, session: &Connection) -> Result<Vec<Event>, Stop> {
        let logged = self.output.events.len();
        self.hang_up(session)?;
        thread::sleep(AFTER_HANG_UP);
        self.fence("report a route in the next session")?;
        if !self.output.is_table() {
            // What it says of a closed session's routes is its own choice.
            self.output.events.truncate(logged);
            return Ok(Vec::new());
        }
        // The session's own marker goes when its routes do, if they do.
        let prefix = session.marker.as_deref().unwrap_or_default();
        let is_gone = |output: &Output<'_>| marker::position(&output.events, prefix).is_none().then_some(());
        allow_timeout(self.watch("drop its routes", self.timeout / 10, is_gone))?;
        self.settled_table()
    }

    /// The table, once two answers in a row agree. One answer may be made of parts from before and after the marker.
    fn settled_table(&mut self) -> Result<Vec<Event>, Stop> {
        let mut last = self.output.events.len();
        let mut asked = 0;
        self.watch("give the same number of routes twice", self.timeout, |output| {
            asked += 1;
            let before = std::mem::replace(&mut last, output.events.len());
            (asked > 1 && output.trouble.is_none() && before == last).then_some(())
        })?;
        Ok(self.output.events.iter().filter(|event| !marker::is_ours(event)).cloned().collect())
    }

    fn hang_up(&mut self, session: &Connection) -> Result<(), Stop> {
        session.hang_up();
        allow_timeout(self.wait("close", self.timeout / 10, POLL, |_| Ok(session.is_closed().then_some(()))))
    }

    /// Sends a marker in a session of its own, and returns its position among the events.
    fn fence(&mut self, what: &str) -> Result<usize, Stop> {
        let mut session = self.connect(Ipv4Addr::LOCALHOST)?;
        session.send_marker(&mut self.markers)?;
        self.watch(what, self.timeout, |output| marker::position(&output.events, session.marker.as_ref()?))
    }

    fn connect(&mut self, source: Ipv4Addr) -> Result<Connection, Stop> {
        let socket = self.wait("take a connection", self.timeout, POLL, |collector| match &collector.listener {
            Some(listener) => Ok(listener.accept().ok().map(|(socket, _)| socket)),
            None => Ok(dial(source, collector.stage.port)?),
        })?;
        Ok(Connection::new(socket, source, self.timeout)?)
    }

    /// Waits for something to show in the collector's log or table.
    fn watch<T>(
        &mut self,
        what: &str,
        patience: Duration,
        mut condition: impl FnMut(&Output<'_>) -> Option<T>,
    ) -> Result<T, Stop> {
        let pause = if self.output.is_table() { BETWEEN_QUERIES } else { POLL };
        let seen = self.wait(what, patience, pause, |collector| {
            collector.output.refresh(collector.timeout)?;
            Ok(condition(&collector.output))
        });
        seen.map_err(|stop| match stop {
            Stop::Failed(Outcome::Timeout(reason)) => Outcome::Timeout(reason + &self.output.diagnosis()).into(),
            other => other,
        })
    }

    fn wait<T>(
        &mut self,
        what: &str,
        patience: Duration,
        pause: Duration,
        mut attempt: impl FnMut(&mut Self) -> Result<Option<T>, Stop>,
    ) -> Result<T, Stop> {
        let start = Instant::now();
        loop {
            if let Some(value) = attempt(self)? {
                return Ok(value);
            } else if let Some(death) = self.stage.death() {
                return Err(Outcome::Crash(death?).into());
            } else if start.elapsed() > patience {
                return Err(Outcome::Timeout(format!("it did not {what} within {patience:?}")).into());
            }
            // A collector that is slow needs the processor more than it needs another question.
            thread::sleep(pause.max(start.elapsed() / 8).min(LONGEST_PAUSE));
        }
    }
}

/// For what a collector need not do.
fn allow_timeout(waited: Result<(), Stop>) -> Result<(), Stop> {
    match waited {
        Err(Stop::Failed(Outcome::Timeout(_))) => Ok(()),
        other => other,
    }
}

fn ends_on_boundary(mut bytes: &[u8]) -> bool {
    // A message of an unknown version still says how long it is.
    while let [_, a, b, c, d, ..] = *bytes
        && let length @ Frame::HEADER_LEN.. = u32::from_be_bytes([a, b, c, d]) as usize
        && bytes.split_off(..length).is_some()
    {}
    bytes.is_empty()
}
