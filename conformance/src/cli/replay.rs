//! `bmpspec replay`.

use std::collections::{HashMap, VecDeque};
use std::io;
use std::net::SocketAddr;
use std::path::PathBuf;
use std::thread;
use std::time::{Duration, Instant};

use super::delivery::Delivery;
use super::files;
use super::setting::Setting;
use super::sources::{Files, stopping};
use crate::english::count;
use crate::error::{Context, Result};
use crate::formats::Remarks;
use crate::stream::feed::{Break, Choice, Feed, Item, Place, Reading, Sink};
use crate::stream::input::{TICK, address};

/// How long a station is given to close its end, which shows that it has read everything.
const GRACE: Duration = Duration::from_secs(2);
/// How many ended sessions may wait for that at once.
const MOST_ENDING: usize = 256;
const REFUSED: &str = "the station stopped reading";

pub(super) fn run(
    setting: &Setting,
    inputs: &[PathBuf],
    to: &str,
    rate: Option<f64>,
    hold: Option<Duration>,
) -> Result<bool> {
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
    // Bytes go out as they came in, so any revision will do, and naming one holds nothing back.
    let choice = Choice::Exactly(bmp::revisions::DEFAULT);
    let feed = Feed::new(&setting.catalog, choice, &setting.limits, &mut replay);
    let unread = Files::new(inputs).read(feed, &setting.limits).into_result()?;
    replay.finish()?;
    Ok(replay.remarks.finish(&unread))
}

struct Replay<'a> {
    station: SocketAddr,
    rate: Option<f64>,
    hold: Option<Duration>,
    start: Option<Instant>,
    sent: u64,
    sessions: usize,
    open: HashMap<usize, Delivery>,
    /// The sessions that have no more to send, each with its end.
    ending: VecDeque<(Place, Delivery)>,
    remarks: Remarks<'a>,
}

impl Replay<'_> {
    fn send(&mut self, place: Place, bytes: &[u8], invites_close: bool) -> Result<()> {
        let mut delivery = match self.open.remove(&place.session) {
            Some(delivery) => delivery,
            None => {
                self.sessions += 1;
                Delivery::connect(self.station, self.rate.is_none())
                    .context(format!("cannot connect to {}", self.station))?
            }
        };
        delivery.send(bytes, invites_close).context(format_args!("{place}: {REFUSED}"))?;
        self.open.insert(place.session, delivery);
        Ok(())
    }

    fn finish(&mut self) -> Result<()> {
        let summary =
            format!("sent {} in {} to {}", count(self.sent, "message"), count(self.sessions, "session"), self.station);
        if let Some(hold) = self.hold {
            let is_over = stopping(Some(hold));
            files::tell(&format!("{summary}, and holding on"));
            while !is_over() {
                thread::sleep(TICK);
            }
            self.ending.iter().for_each(|(_, delivery)| delivery.end());
        }
        let deadline = Instant::now() + GRACE;
        let mut unclosed = 0;
        while !self.ending.is_empty() {
            unclosed += usize::from(!self.see_off_oldest(deadline)?);
        }
        if unclosed > 0 {
            let connections = count(unclosed, "connection");
            files::tell(&format!(
                "note: the station has not closed {connections}, so its last bytes may still wait there unread"
            ));
        }
        if self.hold.is_none() {
            files::tell(&summary);
        }
        Ok(())
    }

    /// Returns whether the station has closed it.
    fn see_off_oldest(&mut self, deadline: Instant) -> Result<bool> {
        let Some((end, delivery)) = self.ending.pop_front() else { return Ok(true) };
        delivery.await_close(deadline).context(format_args!("{end}: {REFUSED}, and did not get all that was sent"))
    }
}

impl Sink for Replay<'_> {
    fn message(&mut self, item: &Item<'_, '_>) -> Result<()> {
        if let Some(rate) = self.rate {
            let due = Duration::try_from_secs_f64(self.sent as f64 / rate).unwrap_or(Duration::MAX);
            thread::sleep(due.saturating_sub(self.start.get_or_insert_with(Instant::now).elapsed()));
        }
        self.sent += 1;
        self.send(item.place, item.frame.bytes(), item.frame.message_type() == bmp::code::MessageType::TERMINATION)
    }

    fn wants_strays(&self) -> bool {
        true
    }

    fn stray(&mut self, place: Place, bytes: &[u8]) -> Result<()> {
        self.send(place, bytes, true)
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
            if self.ending.len() >= MOST_ENDING {
                self.see_off_oldest(Instant::now())?;
            }
        }
        self.ending.push_back((end, delivery));
        Ok(())
    }

    fn pause(&mut self) -> Result<()> {
        self.open.values_mut().try_for_each(Delivery::flush).context(REFUSED)
    }
}
