//! `bmpspec replay`.

use std::collections::HashMap;
use std::io::{self, BufWriter, Write};
use std::net::{SocketAddr, TcpStream};
use std::path::Path;
use std::time::{Duration, Instant};

use super::files;
use super::setting::Setting;
use crate::english::count;
use crate::error::{Context, Result};
use crate::formats::Remarks;
use crate::stream::feed::{Break, Choice, Feed, Item, Place, Reading, Sink};
use crate::stream::input::address;

/// How long a station may take to answer, or go without reading.
const PATIENCE: Duration = Duration::from_secs(60);

pub(super) fn run(setting: &Setting, input: &Path, to: &str, rate: Option<f64>) -> Result<bool> {
    let mut stderr = io::stderr();
    let (station, remarks) = (address(to)?, Remarks::new(&mut stderr));
    let mut replay = Replay { station, rate, start: None, sent: 0, sessions: 0, connections: HashMap::new(), remarks };
    // Bytes go out as they came in, so any revision will do, and naming one holds nothing back.
    let choice = Choice::Exactly(bmp::revisions::DEFAULT);
    let damage =
        Feed::new(&setting.catalog, choice, &setting.limits, &mut replay).read(&mut files::open(input, false)?)?;
    files::tell(&format!(
        "sent {} in {} to {station}",
        count(replay.sent, "message"),
        count(replay.sessions, "session")
    ));
    Ok(replay.remarks.finish(damage))
}

struct Replay<'a> {
    station: SocketAddr,
    rate: Option<f64>,
    start: Option<Instant>,
    sent: u64,
    sessions: usize,
    connections: HashMap<usize, BufWriter<TcpStream>>,
    remarks: Remarks<'a>,
}

impl Replay<'_> {
    fn connect(&mut self) -> Result<BufWriter<TcpStream>> {
        let socket = TcpStream::connect_timeout(&self.station, PATIENCE)
            .context(format!("cannot connect to {}", self.station))?;
        socket.set_write_timeout(Some(PATIENCE))?;
        socket.set_nodelay(true)?;
        self.sessions += 1;
        Ok(BufWriter::with_capacity(if self.rate.is_some() { 0 } else { 1 << 16 }, socket))
    }
}

const REFUSED: &str = "the station stopped reading";

impl Sink for Replay<'_> {
    fn message(&mut self, item: &Item<'_, '_>) -> Result<()> {
        let connection = self.connections.remove(&item.place.session).map_or_else(|| self.connect(), Ok)?;
        if let Some(rate) = self.rate {
            let due = Duration::try_from_secs_f64(self.sent as f64 / rate).unwrap_or(Duration::MAX);
            std::thread::sleep(due.saturating_sub(self.start.get_or_insert_with(Instant::now).elapsed()));
        }
        self.sent += 1;
        self.connections
            .entry(item.place.session)
            .or_insert(connection)
            .write_all(item.frame.bytes())
            .context(format_args!("{}: {REFUSED}", item.place))
    }

    fn broken(&mut self, place: Place, what: &Break) -> Result<()> {
        self.remarks.broken(place, what);
        Ok(())
    }

    fn close(&mut self, end: Place, _: &Reading) -> Result<()> {
        self.connections
            .remove(&end.session)
            .map_or(Ok(()), |mut connection| connection.flush().context(format_args!("{end}: {REFUSED}")))
    }

    fn pause(&mut self) -> Result<()> {
        self.connections.values_mut().try_for_each(Write::flush).context(REFUSED)
    }
}
