//! How one case is put to a running collector, and how its answer is read.

use std::net::Ipv4Addr;
use std::thread;
use std::time::Duration;

use bmp::Frame;

use super::connection::Connection;
use super::marker;
use super::output::Output;
use super::running::{BETWEEN_POLLS, Collector};
use crate::error::Result;
use crate::formats::events::Event;
use crate::harness::station::outcome::{ConnectionState, Outcome, Stop};
use crate::suite::compare::Held;
use crate::suite::{Case, Turn};

/// How long a collector gets to act on the end of a session, once it has read on past that.
const AFTER_HANG_UP: Duration = Duration::from_millis(50);

/// How things stand once a case has been sent.
struct Sent {
    sessions: Vec<Connection>,
    /// The session that had the last turn.
    last_session: usize,
    /// Whether the collector has closed that one.
    connection: ConnectionState,
    held: Held,
}

/// How things stand once its sessions have ended.
struct Closed {
    /// The prefix of the marker route that followed the last turn, if one could be sent.
    last_marker: Option<String>,
    /// Where in the output the next session's marker is.
    next_session_at: usize,
}

impl Closed {
    /// What the collector did by its own choice. That is unknown if the suite hung up in place of sending a marker.
    fn own_choice(&self, seen: ConnectionState) -> ConnectionState {
        if self.last_marker.is_some() { seen } else { ConnectionState::Unknown }
    }
}

impl Collector<'_> {
    pub(super) fn try_case(&mut self, case: &Case) -> Result<Outcome> {
        self.output.begin_case(self.subject.most_output(case));
        self.timeout = self.subject.timeout_for(case);
        self.cases_begun = self.cases_begun.wrapping_add(1);
        match self.observe(case) {
            Ok(outcome) | Err(Stop::Failed(outcome)) => Ok(outcome),
            Err(Stop::Error(error)) => Err(error),
        }
    }

    fn observe(&mut self, case: &Case) -> Result<Outcome, Stop> {
        let sent = self.send_turns(case)?;
        if self.output.is_table() { self.read_table(sent) } else { self.read_log(sent) }
    }

    /// A table is read while the sessions are open, since their routes may go with them.
    fn read_table(&mut self, sent: Sent) -> Result<Outcome, Stop> {
        let mut held = sent.held;
        if sent.connection == ConnectionState::Open {
            held.routes = self.settled_table()?;
        }
        let closed = self.close_sessions(sent.sessions, sent.last_session)?;
        Ok(Outcome::Table { held, connection: closed.own_choice(sent.connection) })
    }

    /// A log is read afterwards, up to the marker that follows the case.
    fn read_log(&mut self, sent: Sent) -> Result<Outcome, Stop> {
        let closed = self.close_sessions(sent.sessions, sent.last_session)?;
        let marker_at = closed.last_marker.as_ref().and_then(|prefix| marker::position(&self.output.events, prefix));
        // A log can lag behind the close, so the marker may have come after all.
        let connection = if marker_at.is_some() { ConnectionState::Open } else { closed.own_choice(sent.connection) };
        let events = self.take_logged_events(marker_at.unwrap_or(closed.next_session_at));
        Ok(Outcome::Answer { events, connection })
    }

    /// Ends the case's sessions, and sees that the collector still serves a new one.
    fn close_sessions(&mut self, mut sessions: Vec<Connection>, last_session: usize) -> Result<Closed, Stop> {
        for session in &sessions {
            self.hang_up(session)?;
        }
        let last_marker = sessions[last_session].marker.take();
        drop(sessions);
        let next_session_at = self.await_marker_in_new_session("report a route in the next session")?;
        Ok(Closed { last_marker, next_session_at })
    }

    /// Sends each turn in its session, until all are sent or the collector closes a connection.
    fn send_turns(&mut self, case: &Case) -> Result<Sent, Stop> {
        let mut sent =
            Sent { sessions: Vec::new(), last_session: 0, connection: ConnectionState::Open, held: Held::default() };
        for turn in &case.turns {
            if let Some(replaced) = turn.replaces {
                sent.held.left_over = self.end_early(&sent.sessions[replaced])?;
            }
            if turn.session == sent.sessions.len() {
                let source = match turn.replaces {
                    Some(replaced) => sent.sessions[replaced].source,
                    None => self.router_address(turn.session),
                };
                sent.sessions.push(self.connect(source)?);
            }
            sent.last_session = turn.session;
            sent.connection = self.send_turn(case, turn, &mut sent.sessions[turn.session])?;
            if sent.connection == ConnectionState::Closed {
                break;
            }
        }
        Ok(sent)
    }

    /// The case's own events among the first `end` of the log.
    fn take_logged_events(&mut self, end: usize) -> Vec<Event> {
        let mut events = std::mem::take(&mut self.output.events);
        events.truncate(end);
        events.retain(|event| !marker::is_from_marker(event));
        events
    }

    /// Collectors know routers by their addresses. For one with a table, each case has addresses of its own, so that
    /// its routers are not taken for those of an earlier case.
    fn router_address(&self, session: usize) -> Ipv4Addr {
        /// Each case gets the next /24 after 127.0.0.0/24, and this many stay well within 127.0.0.0/8.
        const SUBNETS: u16 = 0x8000;
        const ADDRESSES_IN_SUBNET: u32 = 256;
        let subnet = if self.output.is_table() { u32::from(self.cases_begun % SUBNETS) + 1 } else { 0 };
        Ipv4Addr::from_bits(Ipv4Addr::LOCALHOST.to_bits() + subnet * ADDRESSES_IN_SUBNET + session as u32)
    }

    /// Sends a turn, and waits until the collector has read it or closed the connection.
    fn send_turn(&mut self, case: &Case, turn: &Turn, session: &mut Connection) -> Result<ConnectionState, Stop> {
        session.send(case.wire.writes(&turn.bytes).into_iter().map(|(bytes, _)| bytes));
        // After bytes that do not frame, a marker would be taken for the rest of them.
        if ends_on_boundary(&case.wire.bytes[turn.bytes.clone()]) {
            session.send_marker(&mut self.markers)?;
        } else {
            session.marker = None;
            session.hang_up();
        }
        // A station that the case leaves free may ignore the rest of the session. The marker in the next session shows
        // whether it is still alive.
        let is_free = case.leaves_station_free();
        let timeout = if is_free { self.optional_timeout() } else { self.timeout };
        let goal = "report the marker route or close the connection";
        match self.watch_output(goal, timeout, |output| state_after_turn(output, session)) {
            Err(Stop::Failed(Outcome::Timeout(_))) if is_free => Ok(ConnectionState::Open),
            other => other,
        }
    }

    /// Ends a session in the middle of a case, and returns the routes that a table has after that.
    fn end_early(&mut self, session: &Connection) -> Result<Vec<Event>, Stop> {
        let logged_before = self.output.events.len();
        self.hang_up(session)?;
        thread::sleep(AFTER_HANG_UP);
        self.await_marker_in_new_session("report a route in the next session")?;
        if !self.output.is_table() {
            // What it says of a closed session's routes is its own choice.
            self.output.events.truncate(logged_before);
            return Ok(Vec::new());
        }
        // The session's own marker goes when its routes do, if they do.
        let prefix = session.marker.as_deref().unwrap_or_default();
        let is_gone = |output: &Output<'_>| marker::position(&output.events, prefix).is_none().then_some(());
        allow_timeout(self.watch_output("drop its routes", self.optional_timeout(), is_gone))?;
        self.settled_table()
    }

    /// The table, once two answers in a row have as many routes. The first may be made of parts from before the marker.
    fn settled_table(&mut self) -> Result<Vec<Event>, Stop> {
        let mut previous_count = None;
        self.watch_output("give the same number of routes twice", self.timeout, |output| {
            let count = output.events.len();
            let is_settled = output.query_error.is_none() && previous_count == Some(count);
            previous_count = Some(count);
            is_settled.then_some(())
        })?;
        Ok(self.output.events.iter().filter(|event| !marker::is_from_marker(event)).cloned().collect())
    }

    /// Closes our end of a session, and gives the collector a while to close its own.
    fn hang_up(&mut self, session: &Connection) -> Result<(), Stop> {
        session.hang_up();
        let timeout = self.optional_timeout();
        allow_timeout(self.retry("close", timeout, BETWEEN_POLLS, |_| Ok(session.is_closed().then_some(()))))
    }

    /// How long to wait for something that the collector need not do.
    fn optional_timeout(&self) -> Duration {
        self.timeout / 10
    }
}

/// Returns `None` while the collector has neither reported the session's marker nor closed the connection.
fn state_after_turn(output: &Output<'_>, session: &Connection) -> Option<ConnectionState> {
    if session.marker.as_ref().is_some_and(|prefix| marker::position(&output.events, prefix).is_some()) {
        Some(ConnectionState::Open)
    } else if session.is_closed() {
        Some(ConnectionState::Closed)
    } else {
        None
    }
}

/// Takes a timeout for success, after a wait for something that the collector need not do.
fn allow_timeout(result: Result<(), Stop>) -> Result<(), Stop> {
    match result {
        Err(Stop::Failed(Outcome::Timeout(_))) => Ok(()),
        other => other,
    }
}

/// Whether the bytes are whole messages, with nothing left over.
fn ends_on_boundary(mut bytes: &[u8]) -> bool {
    while let Some(length) = declared_length(bytes) {
        if length < Frame::HEADER_LEN || length > bytes.len() {
            return false;
        }
        bytes = &bytes[length..];
    }
    bytes.is_empty()
}

/// The Message Length of the common header. A message of an unknown version still says how long it is.
fn declared_length(message: &[u8]) -> Option<usize> {
    let (_version, rest) = message.split_first()?;
    Some(u32::from_be_bytes(*rest.first_chunk()?) as usize)
}
