//! Takes a router's BMP, records it, and keeps what it says of our peer.

use std::collections::BTreeMap;
use std::io::{self, Read};
use std::net::{IpAddr, Shutdown, SocketAddr, TcpListener, TcpStream};
use std::sync::mpsc::{Receiver, channel};
use std::time::Duration;

use bmp::code::PeerDownReason;
use bmp::value::{FamilyGauge, Gauge, Statistic};
use bmp::{Encode, Endpoints, Fault, Framer, Message, PeerDownData, PeerHeader, Rib, Session};

use super::table::Table;
use crate::error::{Context, Result, fail};
use crate::limits::past;

/// A router sends every route several times over, so its feed may be this many times a decoder's output.
const FEED_FACTOR: usize = 16;

pub(super) struct Up {
    pub(super) header: PeerHeader,
    pub(super) endpoints: Endpoints,
    pub(super) sent: Vec<u8>,
    pub(super) received: Vec<u8>,
}

/// What the current BMP session has said of our peer.
#[derive(Default)]
pub(super) struct Reported {
    pub(super) messages: usize,
    /// Its Peer Up, while it is up.
    pub(super) up: Option<Up>,
    /// The reason and any NOTIFICATION of the first Peer Down since it was last up.
    pub(super) down: Option<(PeerDownReason, Option<Vec<u8>>)>,
    pub(super) views: BTreeMap<Rib, Table>,
    /// The views that have had an End-of-RIB for IPv4 unicast.
    pub(super) complete: Vec<Rib>,
    pub(super) width_fault: Option<String>,
    /// The Adj-RIB-In gauges of the latest Stats Report, and how many reports there have been.
    pub(super) gauges: Vec<u64>,
    pub(super) reports: usize,
    pub(super) mirrored: Vec<Vec<u8>>,
}

struct Connection {
    socket: TcpStream,
    chunks: Receiver<Vec<u8>>,
    framer: Framer,
    session: Session,
}

pub(super) struct Station {
    address: SocketAddr,
    peer: IpAddr,
    most_bytes: usize,
    listener: Option<TcpListener>,
    connection: Option<Connection>,
    pub(super) reported: Reported,
    /// The bytes of each session.
    pub(super) recordings: Vec<Vec<u8>>,
}

impl Station {
    /// A station that does not listen yet.
    pub(super) fn new(address: SocketAddr, peer: IpAddr, output_bytes: usize) -> Self {
        let most_bytes = output_bytes.saturating_mul(FEED_FACTOR);
        Self {
            address,
            peer,
            most_bytes,
            listener: None,
            connection: None,
            reported: Reported::default(),
            recordings: Vec::new(),
        }
    }

    /// Ends any session, and waits for a new one from now on.
    pub(super) fn open(&mut self) -> Result<()> {
        if self.listener.is_none() {
            let listener = TcpListener::bind(self.address).context(format!("cannot listen on {}", self.address))?;
            self.listener.insert(listener).set_nonblocking(true)?;
        }
        (self.connection, self.reported) = (None, Reported::default());
        Ok(())
    }

    /// Takes in what arrives within a moment. Returns whether anything did.
    pub(super) fn poll(&mut self) -> Result<bool> {
        const MOMENT: Duration = Duration::from_millis(5);
        if let Some((socket, _)) = self.listener.as_ref().and_then(|listener| listener.accept().ok()) {
            self.accept(socket)?;
        }
        let (Some(connection), Some(recording)) = (&mut self.connection, self.recordings.last_mut()) else {
            std::thread::sleep(MOMENT);
            return Ok(false);
        };
        let start = recording.len();
        match connection.chunks.recv_timeout(MOMENT) {
            Ok(first) => {
                [first].into_iter().chain(connection.chunks.try_iter()).for_each(|chunk| recording.extend(chunk))
            }
            Err(_) => std::thread::sleep(MOMENT),
        }
        if recording.len() > self.most_bytes {
            return Err(fail!(
                "the router's feed, divided by {FEED_FACTOR}, is {}",
                past("output-bytes", self.most_bytes / FEED_FACTOR)
            ));
        }
        let mut fresh = &recording[start..];
        // Whatever is malformed is for `check` to tell of, from the recording.
        while let Ok(Some(frame)) = connection.framer.next_frame(&mut fresh) {
            self.reported.messages += 1;
            connection.session.decode(frame).inspect(|message| self.reported.learn(message, self.peer)).ok();
        }
        Ok(recording.len() > start)
    }

    fn accept(&mut self, socket: TcpStream) -> io::Result<()> {
        socket.set_nonblocking(false)?;
        let (mut reader, (send, chunks)) = (socket.try_clone()?.take(self.most_bytes as u64 + 1), channel());
        std::thread::spawn(move || {
            let mut buffer = vec![0; 1 << 16];
            while reader
                .read(&mut buffer)
                .is_ok_and(|length| length > 0 && send.send(buffer[..length].to_vec()).is_ok())
            {}
        });
        self.connection = Some(Connection { socket, chunks, framer: Framer::new(), session: Session::auto() });
        self.reported = Reported::default();
        self.recordings.push(Vec::new());
        Ok(())
    }
}

impl Drop for Connection {
    fn drop(&mut self) {
        // A reset, so that the router notices at once and not at its next write.
        _ = socket2::SockRef::from(&self.socket).set_linger(Some(Duration::ZERO));
        _ = self.socket.shutdown(Shutdown::Read);
    }
}

impl Reported {
    fn learn(&mut self, message: &Message<'_>, ours: IpAddr) {
        let Some(peer) = message.peer().filter(|peer| peer.address() == ours || peer.is_loc_rib()) else { return };
        let bytes = |value: &dyn Encode| value.to_bytes().unwrap_or_default();
        match message {
            Message::RouteMonitoring(monitoring) => {
                let Ok(update) = monitoring.update() else { return };
                self.views.entry(peer.rib()).or_default().apply(update);
                self.complete
                    .extend((update.end_of_rib() == Some(bmp::bgp::Family::IPV4_UNICAST)).then_some(peer.rib()));
                message.for_each_fault(|fault| {
                    if let (Fault::AsWidth(..), Rib::AdjRibInPre) = (fault, peer.rib()) {
                        self.width_fault = Some(fault.to_string());
                    }
                });
            }
            _ if peer.is_loc_rib() => {}
            Message::PeerUp(up) => {
                self.up = Some(Up {
                    header: peer.header(),
                    endpoints: up.endpoints,
                    sent: bytes(&up.sent),
                    received: bytes(&up.received),
                });
                self.down = None;
            }
            Message::PeerDown(down) if self.up.take().is_some() => {
                self.views.retain(|rib, _| *rib == Rib::LocRib);
                self.down =
                    Some((down.reason, matches!(down.data, PeerDownData::Notification(_)).then(|| bytes(&down.data))));
            }
            Message::StatsReport(report) => {
                let gauge = |statistic| match statistic {
                    Statistic::AdjRibIn(Gauge { value }) | Statistic::AdjRibInPre(Gauge { value }) => Some(value),
                    Statistic::FamilyAdjRibIn(FamilyGauge { afi: 1, safi: 1, value }) => Some(value),
                    Statistic::FamilyAdjRibInPre(FamilyGauge { afi: 1, safi: 1, value }) => Some(value),
                    _ => None,
                };
                self.gauges = report.statistics().filter_map(|tlv| gauge(tlv.get()?.ok()?)).collect();
                self.reports += 1;
            }
            Message::RouteMirroring(mirroring) => self.mirrored.extend(mirroring.pdu().map(|pdu| bytes(&pdu))),
            _ => {}
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_feed_may_be_as_long_as_the_limit() {
        let take = |length: usize| -> Result<()> {
            let loopback = IpAddr::from([127, 0, 0, 1]);
            let mut station = Station::new((loopback, 0).into(), loopback, 1000);
            station.open()?;
            let mut router = TcpStream::connect(station.listener.as_ref().unwrap().local_addr()?)?;
            io::Write::write_all(&mut router, &vec![0; length])?;
            for _ in 0..2000 {
                station.poll()?;
                if station.recordings.concat().len() == length {
                    return Ok(());
                }
            }
            panic!("the feed did not arrive")
        };
        take(16_000).unwrap();
        assert!(take(16_001).unwrap_err().to_string().contains("`--limit output-bytes=N` raises it"));
    }
}
