//! `bmpspec replay`.

use std::collections::{HashMap, VecDeque};
use std::io;
use std::net::SocketAddr;
use std::path::PathBuf;
use std::thread;
use std::time::{Duration, Instant};

use bmp::code::MessageType;

use super::delivery::{Afterwards, Delivery, StationEnd};
use super::environment::Environment;
use super::sources::Files;
use super::status::Status;
use super::{stopping, terminal};
use crate::english::count;
use crate::error::{Context, Result};
use crate::formats::Remarks;
use crate::stream::feed::{Break, Choice, Feed, Item, Place, Reading, Sink};
use crate::stream::input::{TICK, address};

/// How long a station is given to close its end, which shows that it has read everything.
const GRACE: Duration = Duration::from_secs(2);
/// How many ended sessions may wait for that at once.
const MOST_ENDING: usize = 256;
const BUFFER_SIZE: usize = 1 << 16;
const REFUSED: &str = "the station stopped reading";

pub(super) fn run(
    environment: &Environment,
    inputs: &[PathBuf],
    to: &str,
    rate: Option<f64>,
    hold: Option<Duration>,
) -> Result<Status> {
    let Environment { catalog, limits, .. } = environment;
    let mut stderr = io::stderr();
    let mut replay = Replay {
        station: address(to)?,
        rate,
        hold,
        start: None,
        sent: 0,
        sessions: 0,
        open: HashMap::new(),
        ending: VecDeque::new(),
        remarks: Remarks::new(&mut stderr),
    };
    // Bytes go out as they came in, so any revision will do. With one named, no message is held back for detection.
    let choice = Choice::Exactly(bmp::revisions::DEFAULT);
    let feed = Feed::new(catalog, choice, limits, &mut replay);
    let unread = Files::new(inputs).read(feed, limits).into_result()?;
    replay.finish()?;
    Ok(Status::passed_if(replay.remarks.finish(&unread)))
}

struct Replay<'a> {
    station: SocketAddr,
    /// How many messages are sent in a second.
    rate: Option<f64>,
    hold: Option<Duration>,
    /// When the first message went out, if there is a rate to keep.
    start: Option<Instant>,
    sent: u64,
    sessions: usize,
    open: HashMap<usize, Delivery>,
    /// The sessions that have no more to send, oldest first.
    ending: VecDeque<EndingSession>,
    remarks: Remarks<'a>,
}

struct EndingSession {
    end: Place,
    delivery: Delivery,
}

impl EndingSession {
    fn await_close(self, deadline: Instant) -> Result<StationEnd> {
        let Self { end, delivery } = self;
        delivery.await_close(deadline).context(format_args!("{end}: {REFUSED}, and did not get all that was sent"))
    }
}

impl Replay<'_> {
    fn send(&mut self, place: Place, bytes: &[u8], afterwards: Afterwards) -> Result<()> {
        let mut delivery = match self.open.remove(&place.session) {
            Some(delivery) => delivery,
            None => self.connect()?,
        };
        delivery.send(bytes, afterwards).context(format_args!("{place}: {REFUSED}"))?;
        self.open.insert(place.session, delivery);
        Ok(())
    }

    fn connect(&mut self) -> Result<Delivery> {
        self.sessions += 1;
        // A buffer would spoil the rate.
        let buffer_size = if self.rate.is_some() { 0 } else { BUFFER_SIZE };
        Delivery::connect(self.station, buffer_size).context(format!("cannot connect to {}", self.station))
    }

    /// Sleeps until the next message is due.
    fn keep_rate(&mut self) {
        let Some(rate) = self.rate else { return };
        let due = Duration::try_from_secs_f64(self.sent as f64 / rate).unwrap_or(Duration::MAX);
        let start = self.start.get_or_insert_with(Instant::now);
        thread::sleep(due.saturating_sub(start.elapsed()));
    }

    fn finish(&mut self) -> Result<()> {
        if let Some(hold) = self.hold {
            self.hold_open(hold);
        }
        self.await_all_closes()?;
        if self.hold.is_none() {
            terminal::remark(&self.summary());
        }
        Ok(())
    }

    fn summary(&self) -> String {
        format!("sent {} in {} to {}", count(self.sent, "message"), count(self.sessions, "session"), self.station)
    }

    /// Keeps the connections open for this long, or until Ctrl-C, and then ends them.
    fn hold_open(&self, hold: Duration) {
        let is_over = stopping::watch(Some(hold));
        terminal::remark(&format!("{}, and holding on", self.summary()));
        while !is_over() {
            thread::sleep(TICK);
        }
        for session in &self.ending {
            session.delivery.end();
        }
    }

    fn await_all_closes(&mut self) -> Result<()> {
        let deadline = Instant::now() + GRACE;
        let mut unclosed = 0;
        while let Some(session) = self.ending.pop_front() {
            if session.await_close(deadline)? == StationEnd::StillOpen {
                unclosed += 1;
            }
        }
        if unclosed > 0 {
            let connections = count(unclosed, "connection");
            terminal::remark(&format!(
                "note: the station has not closed {connections}, so its last bytes may still wait there unread"
            ));
        }
        Ok(())
    }
}

impl Sink for Replay<'_> {
    fn message(&mut self, item: &Item<'_, '_>) -> Result<()> {
        self.keep_rate();
        self.sent += 1;
        let afterwards = match item.frame.message_type() {
            MessageType::TERMINATION => Afterwards::MayClose,
            _ => Afterwards::MustReadOn,
        };
        self.send(item.place, item.frame.bytes(), afterwards)
    }

    fn wants_strays(&self) -> bool {
        true
    }

    fn stray(&mut self, place: Place, bytes: &[u8]) -> Result<()> {
        self.send(place, bytes, Afterwards::MayClose)
    }

    fn broken(&mut self, place: Place, what: &Break) -> Result<()> {
        self.remarks.broken(place, what);
        Ok(())
    }

    fn close(&mut self, end: Place, _: &Reading) -> Result<()> {
        let Some(mut delivery) = self.open.remove(&end.session) else { return Ok(()) };
        delivery.drain().context(format_args!("{end}: {REFUSED}, and did not get all that was sent"))?;
        if self.hold.is_none() {
            delivery.end();
            if self.ending.len() >= MOST_ENDING
                && let Some(oldest) = self.ending.pop_front()
            {
                oldest.await_close(Instant::now())?;
            }
        }
        self.ending.push_back(EndingSession { end, delivery });
        Ok(())
    }

    fn pause(&mut self) -> Result<()> {
        self.open.values_mut().try_for_each(Delivery::flush).context(REFUSED)
    }
}
