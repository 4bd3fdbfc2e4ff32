//! Subjects that routers reach over TCP.
//!
//! BMP has no replies. So each case ends with a marker route, and is over when the marker shows in the
//! subject's output or the subject closes the connection. A marker on a connection of its own then
//! shows that all output of the case is in, before the next begins.

use std::fs::File;
use std::io::{self, Read, Write};
use std::net::{Ipv4Addr, Shutdown, TcpListener, TcpStream};
use std::thread;
use std::time::{Duration, Instant};

use bmp::bgp::{AttributeValue, Capability, Family, Open, Origin, Parameter, Prefix};
use bmp::value::{SysDescr, SysName};
use bmp::{Encoder, Endpoints, Frame, List, PeerHeader, Revision};

use super::outcome::{Done, Observed, Outcome};
use crate::error::Result;
use crate::formats::events::Event;
use crate::harness::subject::file::Station;
use crate::harness::subject::stage::STDOUT;
use crate::harness::subject::{Stage, Subject};
use crate::limits::past;
use crate::suite::Case;

const POLL: Duration = Duration::from_micros(500);
/// Long enough for a station to read one TCP write before the next comes.
const BETWEEN_WRITES: Duration = Duration::from_millis(1);
/// The marker's peer and routes are in the range for benchmarks (RFC 2544), where no vector has a host route.
const MARKER_PEER: Ipv4Addr = Ipv4Addr::new(198, 19, 255, 254);
const FIRST_MARKER: Ipv4Addr = Ipv4Addr::new(198, 18, 0, 0);
const MARKER_AS: u32 = 65551;
const MARKER_NAME: &str = "bmpspec marker";

pub(crate) fn run(subject: &Subject, station: &Station, cases: &[&Case], done: Done<'_>) -> Result<()> {
    let mut order: Vec<_> = cases.iter().enumerate().collect();
    order.sort_by_key(|(_, case)| case.revision.name);
    let mut running: Option<Collector<'_>> = None;
    for (position, case) in order {
        let reusable = running.take().filter(|collector| collector.revision.name == case.revision.name);
        let mut collector = reusable.map_or_else(|| Collector::start(subject, station, case.revision), Ok)?;
        let outcome = collector.try_case(case)?;
        let stderr = collector.stage.stderr();
        // One that crashed or hung starts afresh, so that the next case does not pay for it.
        running = matches!(outcome, Outcome::Answer { .. }).then_some(collector);
        done(position, Observed { outcome, stderr });
    }
    Ok(())
}

struct Collector<'a> {
    subject: &'a Subject,
    stage: Stage<'a>,
    revision: &'static Revision,
    listener: Option<TcpListener>,
    output_name: &'a str,
    output: Option<File>,
    /// The output since the last whole line, and how much this case has had.
    unread: Vec<u8>,
    printed: usize,
    most_output: usize,
    /// How long the current case may take.
    timeout: Duration,
    events: Vec<Event>,
    markers: u32,
}

/// Why waiting ended before its condition came true.
type Waited<T> = Result<Result<T, Outcome>>;

impl<'a> Collector<'a> {
    fn start(subject: &'a Subject, station: &'a Station, revision: &'static Revision) -> Result<Self> {
        let mut stage = Stage::new(subject, revision.name)?;
        let listener = station.connects.then(|| TcpListener::bind((Ipv4Addr::LOCALHOST, stage.port))).transpose()?;
        listener.iter().try_for_each(|listener| listener.set_nonblocking(true))?;
        stage.start()?;
        let output_name = station.output.as_deref().unwrap_or(STDOUT);
        let mut collector = Self {
            subject,
            stage,
            revision,
            listener,
            output_name,
            output: None,
            unread: Vec::new(),
            printed: 0,
            timeout: subject.timeout,
            most_output: subject.limits.output_bytes,
            events: Vec::new(),
            markers: 0,
        };
        match collector.fence()? {
            Ok(_) => Ok(collector),
            Err(Outcome::Crash(death) | Outcome::Garbled(death)) => {
                Err(crate::error::fail!("the set-up is broken: {death}"))
            }
            Err(_) => Err(collector
                .stage
                .set_up_error(&format!("take a {} session and report its route as an `announce`", revision.name))),
        }
    }

    fn try_case(&mut self, case: &Case) -> Result<Outcome> {
        (self.printed, self.events) = (0, Vec::new());
        self.timeout = self.subject.patience(case);
        self.most_output = self.subject.most_output(case);
        Ok(self.observe(case)?.unwrap_or_else(|failure| failure))
    }

    fn observe(&mut self, case: &Case) -> Waited<Outcome> {
        let mut socket = match self.connect()? {
            Ok(socket) => socket,
            Err(failure) => return Ok(Err(failure)),
        };
        // A station that has closed the connection refuses the rest, which is one of the answers.
        for (position, (bytes, _)) in case.wire.writes().into_iter().enumerate() {
            thread::sleep(if position == 0 { Duration::ZERO } else { BETWEEN_WRITES });
            _ = socket.write_all(bytes);
        }
        // After bytes that do not frame, a marker would be taken for the rest of them.
        let marker = ends_on_boundary(&case.wire.bytes).then(|| self.marker(false)).transpose()?;
        match &marker {
            Some((bytes, _)) => _ = socket.write_all(bytes),
            None => _ = socket.shutdown(Shutdown::Write),
        }
        let is_free = case.leaves_station_free();
        let prefix = marker.map(|(_, prefix)| prefix);
        // A station that is free may go deaf to the session. The fence shows whether it is still alive.
        let patience = if is_free { self.timeout / 10 } else { self.timeout };
        let ended = self.wait("report the marker route or close the connection", patience, |it| {
            let end = prefix.as_ref().and_then(|prefix| it.position_of(prefix));
            end.map(|end| (Some(end), false)).or_else(|| is_closed(&socket).then_some((None, true)))
        })?;
        let (end, closed) = match ended {
            Err(Outcome::Timeout(_)) if is_free => (None, false),
            Err(failure) => return Ok(Err(failure)),
            Ok(ended) => ended,
        };
        _ = socket.shutdown(Shutdown::Write);
        if let Err(failure @ Outcome::Crash(_)) =
            self.wait("close", self.timeout / 10, |_| is_closed(&socket).then_some(()))?
        {
            return Ok(Err(failure));
        }
        drop(socket);
        let fence = match self.fence()? {
            Ok(fence) => fence,
            Err(failure) => return Ok(Err(failure)),
        };
        // Output can lag behind the close, so the marker may have come after all.
        let late = prefix.as_ref().and_then(|prefix| self.position_of(prefix));
        let mut events = std::mem::take(&mut self.events);
        events.truncate(end.or(late).unwrap_or(fence));
        events.retain(|event| !is_ours(event));
        Ok(Ok(Outcome::Answer { events, closed: prefix.map(|_| closed && late.is_none()) }))
    }

    /// Sends a marker in a session of its own, and returns its position among the events.
    fn fence(&mut self) -> Waited<usize> {
        let mut socket = match self.connect()? {
            Ok(socket) => socket,
            Err(failure) => return Ok(Err(failure)),
        };
        let (bytes, prefix) = self.marker(true)?;
        _ = socket.write_all(&bytes);
        self.wait("report a route in the next session", self.timeout, |it| it.position_of(&prefix))
    }

    fn position_of(&self, prefix: &str) -> Option<usize> {
        self.events
            .iter()
            .rposition(|event| event.get("prefix").is_some_and(|it| it == prefix) && event["event"] == "announce")
    }

    /// A Peer Up and one route that has not been sent before, and that route's prefix.
    fn marker(&mut self, opens_session: bool) -> Result<(Vec<u8>, String)> {
        self.markers += 1;
        let prefix = Prefix::new(Ipv4Addr::from_bits(FIRST_MARKER.to_bits() + self.markers % (1 << 16)), 32)
            .expect("a /32 has no host part");
        let peer = PeerHeader { seconds: 1_700_000_000, ..PeerHeader::new(MARKER_PEER, MARKER_AS, MARKER_PEER) };
        let capabilities = [Capability::multiprotocol(Family::IPV4_UNICAST), Capability::FourOctetAs(MARKER_AS)];
        let parameters = [Parameter::Capabilities(List::new(&capabilities))];
        let (sent, received) =
            (Open::new(MARKER_AS, FIRST_MARKER, &parameters), Open::new(MARKER_AS, MARKER_PEER, &parameters));
        let mut encoder = Encoder::new(self.revision);
        if opens_session {
            encoder
                .initiation()
                .tlv(&SysDescr { text: MARKER_NAME.into() })
                .tlv(&SysName { text: MARKER_NAME.into() })
                .finish()?;
        }
        encoder
            .peer_up(
                &peer,
                Endpoints { local_address: FIRST_MARKER.into(), local_port: 179, remote_port: 40000 },
                &sent,
                &received,
            )
            .finish()?;
        let route = |update: &mut bmp::bgp::UpdateBuilder<'_>| {
            update
                .attribute(AttributeValue::Origin(Origin::IGP))
                .as_sequence(&[MARKER_AS])
                .attribute(AttributeValue::NextHop(MARKER_PEER))
                .announce(prefix);
        };
        encoder.route_monitoring(&peer).update(route).finish()?;
        Ok((encoder.into_bytes(), prefix.to_string()))
    }

    fn connect(&mut self) -> Waited<TcpStream> {
        let socket = self.wait("take a connection", self.timeout, |it| match &it.listener {
            Some(listener) => listener.accept().ok().map(|(socket, _)| socket),
            // Retried on a free port, a connection can get that same port as its own, and so reach itself.
            None => TcpStream::connect((Ipv4Addr::LOCALHOST, it.stage.port))
                .ok()
                .filter(|socket| socket.local_addr().ok() != socket.peer_addr().ok()),
        })?;
        if let Ok(socket) = &socket {
            socket.set_nonblocking(false)?;
            socket.set_nodelay(true)?;
            socket.set_write_timeout(Some(self.timeout))?;
        }
        Ok(socket)
    }

    fn wait<T>(&mut self, what: &str, patience: Duration, mut condition: impl FnMut(&Self) -> Option<T>) -> Waited<T> {
        let deadline = Instant::now() + patience;
        loop {
            if let Err(garbled) = self.read_output()? {
                return Ok(Err(Outcome::Garbled(garbled)));
            } else if let Some(value) = condition(self) {
                return Ok(Ok(value));
            } else if let Some(death) = self.stage.death() {
                return Ok(Err(Outcome::Crash(death?)));
            } else if Instant::now() > deadline {
                return Ok(Err(Outcome::Timeout(format!("it did not {what} within {patience:?}"))));
            }
            thread::sleep(POLL);
        }
    }

    fn read_output(&mut self) -> Result<Result<(), String>> {
        self.output = self.output.take().or_else(|| File::open(self.stage.path(self.output_name)).ok());
        let (Some(output), most) = (&mut self.output, self.most_output) else { return Ok(Ok(())) };
        let fresh = output.take(most as u64 + 1).read_to_end(&mut self.unread)?;
        self.printed += fresh;
        if self.printed > most {
            return Ok(Err(format!("its output is {}", past("output-bytes", most))));
        }
        let Some(end) = self.unread[self.unread.len() - fresh..].iter().rposition(|&byte| byte == b'\n') else {
            return Ok(Ok(()));
        };
        let lines: Vec<u8> = self.unread.drain(..self.unread.len() - fresh + end + 1).collect();
        Ok(lines
            .split(|&byte| byte == b'\n')
            .try_for_each(|line| self.subject.mapping.event(line).map(|event| self.events.extend(event))))
    }
}

/// Whether an event comes from a marker and not from a case.
fn is_ours(event: &Event) -> bool {
    let text = serde_json::Value::from(event.clone()).to_string();
    let prefix = event.get("prefix").and_then(|prefix| prefix.as_str()?.strip_suffix("/32")?.parse::<Ipv4Addr>().ok());
    let is_marker = prefix.is_some_and(|address| address.octets()[..2] == FIRST_MARKER.octets()[..2]);
    is_marker || text.contains(MARKER_NAME) || text.contains(&format!("\"{MARKER_PEER}\""))
}

fn ends_on_boundary(mut bytes: &[u8]) -> bool {
    // A message of an unknown version still says how long it is.
    while let [_, a, b, c, d, ..] = *bytes
        && let length @ Frame::HEADER_LEN.. = u32::from_be_bytes([a, b, c, d]) as usize
        && bytes.split_off(..length).is_some()
    {}
    bytes.is_empty()
}

fn is_closed(mut socket: &TcpStream) -> bool {
    _ = socket.set_nonblocking(true);
    let read = socket.read(&mut [0; 256]);
    _ = socket.set_nonblocking(false);
    read.map_or_else(
        |error| !matches!(error.kind(), io::ErrorKind::WouldBlock | io::ErrorKind::Interrupted),
        |length| length == 0,
    )
}
