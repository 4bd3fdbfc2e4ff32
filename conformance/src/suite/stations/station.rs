//! Reads a session, one message after another.

use super::config::Config;
use super::cursor::Cursor;
use super::framing::{Message, message_at, resynchronize};
use super::messages::{initiation, peer_down, peer_up, route_mirroring, termination};
use super::monitoring::route_monitoring;
use super::output::as_printed;
use super::peers::Peers;
use super::quirk::Quirk;
use super::report::{Event, Fault, Report, error_event, new_event, set, text};
use super::rib::pass_through_rib;
use super::stats::stats_report;

const ROUTE_MONITORING: u8 = 0;
const STATS_REPORT: u8 = 1;
const PEER_DOWN: u8 = 2;
const PEER_UP: u8 = 3;
const INITIATION: u8 = 4;
const TERMINATION: u8 = 5;
const ROUTE_MIRRORING: u8 = 6;

/// Returns the events that a station with the quirk prints for a session. The revision is `v3` or `draft-20`.
pub(crate) fn read(session: &[u8], revision: &str, quirk: Quirk) -> Vec<Event> {
    let version = if revision == "v3" { 3 } else { 4 };
    let config = Config { version, quirk };
    let mut station = Station { config, peers: Peers::new(quirk), router: None, message_number: 0, events: Vec::new() };
    let mut offset = 0;
    while offset < session.len() {
        let Some(next_offset) = station.step(session, offset) else { break };
        offset = next_offset;
    }
    as_printed(pass_through_rib(station.events, quirk), quirk)
}

struct Station {
    config: Config,
    peers: Peers,
    /// The latest sysName.
    router: Option<String>,
    message_number: usize,
    events: Vec<Event>,
}

impl Station {
    /// Reads what is at the offset. Returns a later offset to go on from, or `None` to end the session.
    fn step(&mut self, session: &[u8], offset: usize) -> Option<usize> {
        let message = match message_at(session, offset, self.config) {
            Ok(message) => message,
            Err(fault) => {
                self.record_fault(fault, offset);
                return if self.stops_at(fault) { None } else { resynchronize(session, offset, self.config) };
            }
        };
        let mut report = Report::default();
        if let Err(fault) = self.dispatch(&message, &mut report) {
            report.note(fault);
        }
        for event in report.events {
            self.record(event);
        }
        if let Some(fault) = report.fault {
            self.record_fault(fault, offset);
            if self.stops_at(fault) {
                return None;
            }
        }
        self.message_number += 1;
        let is_last = message.message_type == TERMINATION && self.config.quirk == Quirk::StopsAtTermination;
        if is_last { None } else { Some(message.end) }
    }

    fn dispatch(&mut self, message: &Message, report: &mut Report) -> Result<(), Fault> {
        let config = self.config;
        let body = Cursor::new(message.body);
        if message.message_type == INITIATION && config.quirk == Quirk::InitiationForgetsPeers {
            self.peers.forget_all();
        }
        match message.message_type {
            ROUTE_MONITORING => route_monitoring(body, config, &self.peers, report),
            STATS_REPORT => stats_report(body, config, report),
            PEER_DOWN => peer_down(body, config, &mut self.peers, report),
            PEER_UP => peer_up(body, config, &mut self.peers, report),
            INITIATION => initiation(body, config, &mut self.router, report),
            TERMINATION => termination(body, config, report),
            ROUTE_MIRRORING => route_mirroring(body, config, report),
            _ if config.quirk == Quirk::UnknownMessageEndsSession => Err(Fault::Fatal("unknown message type")),
            _ => Ok(()),
        }
    }

    fn stops_at(&self, fault: Fault) -> bool {
        matches!(fault, Fault::Fatal(_)) || self.config.quirk == Quirk::StopsAtFirstFault
    }

    fn record_fault(&mut self, fault: Fault, offset: usize) {
        let (Fault::Malformed(cause) | Fault::Fatal(cause)) = fault;
        self.record(error_event(&format!("in the message at byte {offset}, {cause}")));
    }

    /// Adds an event, with the keys that all events have at its front.
    fn record(&mut self, keys: Event) {
        let mut event = new_event(text(&keys, "event"));
        set(&mut event, "session", 0);
        set(&mut event, "message", self.message_number);
        if let Some(router) = &self.router {
            set(&mut event, "router", router.as_str());
        }
        event.extend(keys);
        self.events.push(event);
    }
}
