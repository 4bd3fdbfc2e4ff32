//! A small router that has every offer, written from the RFCs. Its peers are 127.0.0.2, the second peer 127.0.0.3,
//! and 127.0.0.4 in a VRF.

use std::collections::BTreeMap;
use std::io::{ErrorKind, Read, Write};
use std::net::{IpAddr, Ipv4Addr, Shutdown, SocketAddr, TcpListener, TcpStream};
use std::sync::atomic::{AtomicBool, AtomicU8, Ordering};
use std::sync::{Arc, Mutex};
use std::thread;
use std::time::{Duration, SystemTime};

use super::bgp::{self, Key, Path};
use super::exporter::{Exporter, Header, LOC_RIB, POST_POLICY, RIB_OUT, TWO_BYTE_AS, VRF_RD, tlv};
use super::faults::Quirk;

const FIRST: u8 = 2;
const SECOND: u8 = 3;
const IN_VRF: u8 = 4;
const TICK: Duration = Duration::from_millis(5);
const TICKS_PER_REPORT: u32 = 20;

type Table = BTreeMap<Key, (Path, SystemTime)>;

struct Peer {
    socket: TcpStream,
    header: Header,
    peer_up: Vec<u8>,
    up_since: SystemTime,
    received: Table,
}

struct Router {
    quirk: Quirk,
    booted: SystemTime,
    exporter: Exporter,
    /// By the last byte of their addresses.
    peers: BTreeMap<u8, Peer>,
}

/// A model router that runs until this is dropped.
pub(super) struct Running {
    pub(super) bgp: SocketAddr,
    pub(super) station: SocketAddr,
    is_stopped: Arc<AtomicBool>,
}

impl Drop for Running {
    fn drop(&mut self) {
        self.is_stopped.store(true, Ordering::Relaxed);
    }
}

/// An address on loopback that no other test uses.
pub(super) fn own_address() -> SocketAddr {
    static COUNT: AtomicU8 = AtomicU8::new(1);
    let address = Ipv4Addr::new(127, 19, std::process::id() as u8, COUNT.fetch_add(1, Ordering::Relaxed));
    (address, 11019).into()
}

pub(super) fn start(quirk: Quirk, is_v4: bool) -> Running {
    let station = own_address();
    let listener = TcpListener::bind((station.ip(), 0)).unwrap();
    listener.set_nonblocking(true).unwrap();
    let running = Running { bgp: listener.local_addr().unwrap(), station, is_stopped: Arc::default() };
    let exporter = Exporter { quirk, is_v4, station: None, sequence_number: 0 };
    let router = Arc::new(Mutex::new(Router { quirk, booted: SystemTime::now(), exporter, peers: BTreeMap::new() }));
    let is_stopped = running.is_stopped.clone();
    thread::spawn(move || {
        for tick in (0..).take_while(|_| !is_stopped.load(Ordering::Relaxed)) {
            if let Ok((socket, _)) = listener.accept() {
                let router = router.clone();
                thread::spawn(move || serve_peer(socket, &router, quirk));
            }
            router.lock().unwrap().tend_station(station, tick % TICKS_PER_REPORT == 0);
            thread::sleep(TICK);
        }
    });
    running
}

fn serve_peer(mut socket: TcpStream, router: &Mutex<Router>, quirk: Quirk) -> Option<()> {
    let their_open = bgp::read_pdu(&mut socket)?;
    if quirk == Quirk::RefusesTheAs {
        return socket.write_all(&bgp::pdu(bgp::NOTIFICATION, &[2, 2])).ok();
    }
    let has_path_ids = bgp::has_capability(&their_open, 69);
    let our_open = bgp::open(has_path_ids);
    socket.write_all(&[our_open.clone(), bgp::pdu(bgp::KEEPALIVE, &[])].concat()).ok()?;
    bgp::read_pdu(&mut socket)?;
    let number = router.lock().unwrap().peer_up(socket.try_clone().ok()?, &our_open, &their_open);
    let reason = loop {
        match bgp::read_pdu(&mut socket) {
            Some(_) if quirk == Quirk::EndsTheSession => {
                _ = socket.write_all(&bgp::pdu(bgp::NOTIFICATION, &[6, 1]));
                break vec![2, 0, 0];
            }
            Some(update) if update[18] == bgp::UPDATE => router.lock().unwrap().receive(number, &update, has_path_ids),
            Some(notification) => break [vec![3], notification].concat(),
            None => break vec![4],
        }
    };
    router.lock().unwrap().peer_down(number, &reason);
    socket.shutdown(Shutdown::Both).ok()
}

fn is_within(key: &Key, range: [u8; 3]) -> bool {
    key.family == bgp::IPV4 && key.bytes.starts_with(&range)
}

/// The documented import policy.
fn import(key: &Key, path: &Path) -> Option<Path> {
    let mut path = path.clone();
    if is_within(key, [198, 19, 255]) {
        path.attributes.insert(bgp::MED, (0x80, 500u32.to_be_bytes().to_vec()));
    }
    (!is_within(key, [198, 19, 254])).then_some(path)
}

/// What goes to another AS.
fn export(path: &Path) -> Path {
    let mut path = path.clone();
    path.attributes.remove(&bgp::MED);
    let (_, as_path) = path.attributes.get_mut(&bgp::AS_PATH).unwrap();
    as_path[1] += 1;
    as_path.splice(2..2, 64497u32.to_be_bytes());
    path
}

impl Router {
    fn tend_station(&mut self, address: SocketAddr, is_report_due: bool) {
        if let Some(station) = &mut self.exporter.station {
            station.set_nonblocking(true).unwrap();
            let is_open = station.read(&mut [0]).is_err_and(|error| error.kind() == ErrorKind::WouldBlock);
            station.set_nonblocking(false).unwrap();
            if !is_open {
                self.exporter.station = None;
            } else if is_report_due {
                self.send_statistics();
            }
        } else if let Ok(station) = TcpStream::connect(address) {
            self.exporter.begin(station);
            let open = bgp::open(false);
            self.exporter.send_about(3, &LOC_RIB, self.booted, &[&[0; 20][..], &open, &open].concat());
            for number in Vec::from_iter(self.peers.keys().copied()) {
                self.dump(number);
            }
        }
    }

    fn peer_up(&mut self, socket: TcpStream, our_open: &[u8], their_open: &[u8]) -> u8 {
        let ours = socket.local_addr().unwrap();
        let theirs = socket.peer_addr().unwrap();
        let (IpAddr::V4(local), IpAddr::V4(remote)) = (ours.ip(), theirs.ip()) else { panic!("it listens on IPv4") };
        let number = remote.octets()[3];
        let (peer_type, distinguisher) = match (number, self.quirk) {
            (IN_VRF, Quirk::VrfIsLocalInstance) => (2, 7),
            (IN_VRF, quirk) if quirk != Quirk::VrfPeerIsGlobal => (1, VRF_RD),
            _ => (0, 0),
        };
        let flags = if bgp::has_capability(their_open, 65) { 0 } else { TWO_BYTE_AS };
        let as_and_id = [&[0, 0], &their_open[20..22], &their_open[24..28]].concat();
        let header = Header { peer_type, flags, distinguisher, address: remote.octets(), as_and_id };
        let ports = [ours.port().to_be_bytes(), theirs.port().to_be_bytes()].concat();
        let peer_up = [&[0; 12][..], &local.octets(), &ports, our_open, their_open].concat();
        self.peers
            .insert(number, Peer { socket, header, peer_up, up_since: SystemTime::now(), received: Table::new() });
        self.dump(number);
        number
    }

    fn peer_down(&mut self, number: u8, reason: &[u8]) {
        if number == SECOND {
            for key in Vec::from_iter(self.peers[&SECOND].received.keys().cloned()) {
                self.receive_route(SECOND, key, None, SystemTime::now());
            }
        }
        let Some(peer) = self.peers.remove(&number) else { return };
        self.exporter.send_about(2, &peer.header, SystemTime::now(), reason);
    }

    /// Routes with one path go in one message.
    fn dump(&mut self, number: u8) {
        let peer = &self.peers[&number];
        let header = peer.header.clone();
        let time = if self.quirk == Quirk::PeerUpDatedAtBoot { self.booted } else { peer.up_since };
        self.exporter.send_about(3, &header, time, &peer.peer_up);
        let routes = Vec::from_iter(peer.received.clone());
        for run in routes.chunk_by(|(_, (a, _)), (_, (b, _))| a == b).flat_map(|run| run.chunks(100)) {
            let dated = Vec::from_iter(run.iter().map(|(key, (_, time))| (key.clone(), *time)));
            for alike in dated.chunk_by(|(a, _), (b, _)| a.bytes[..3] == b.bytes[..3]) {
                self.report_change(number, alike, Some(&run[0].1.0));
            }
        }
        for flags in [0, POST_POLICY] {
            self.exporter.monitor(&Header { flags: header.flags | flags, ..header.clone() }, bgp::IPV4, &[], None);
        }
    }

    fn receive(&mut self, number: u8, update: &[u8], has_path_ids: bool) {
        let now = SystemTime::now();
        self.mirror(number, update);
        for (key, path) in bgp::parse_update(update, has_path_ids) {
            self.receive_route(number, key, path, now);
        }
    }

    fn receive_route(&mut self, number: u8, key: Key, path: Option<Path>, now: SystemTime) {
        let Some(peer) = self.peers.get_mut(&number) else { return };
        let time = if self.quirk == Quirk::DatedAtSessionStart { peer.up_since } else { now };
        match &path {
            Some(path) => peer.received.insert(key.clone(), (path.clone(), time)),
            None => peer.received.remove(&key),
        };
        if let (SECOND, Some(first)) = (number, self.peers.get_mut(&FIRST))
            && self.quirk != Quirk::PassesNothingOn
        {
            let exported = path.as_ref().map(export);
            _ = first.socket.write_all(&bgp::update(key.family, std::slice::from_ref(&key), exported.as_ref()));
        }
        self.report_change(number, &[(key, time)], path.as_ref());
    }

    fn mirror(&mut self, number: u8, update: &[u8]) {
        let Some(peer) = self.peers.get(&number) else { return };
        let mut update = update.to_vec();
        match self.quirk {
            Quirk::MirrorsNothing => return,
            Quirk::MirrorsSample if !peer.received.is_empty() => return,
            Quirk::MirrorsAltered => *update.last_mut().unwrap() ^= 0x40,
            _ => {}
        }
        self.exporter.send_about(6, &peer.header, SystemTime::now(), &tlv(0, &update));
    }

    /// Reports routes that policy treats alike, in every view.
    fn report_change(&mut self, number: u8, routes: &[(Key, SystemTime)], path: Option<&Path>) {
        let key = &routes[0].0;
        let imported = path.and_then(|path| import(key, path));
        let mut header = self.peers[&number].header.clone();
        if self.quirk == Quirk::VrfRoutesAreGlobal {
            header = Header { peer_type: 0, distinguisher: 0, ..header };
        }
        let before = match self.quirk {
            Quirk::RejectedMissingBefore => imported.as_ref().and(path),
            Quirk::ChangeShowsBefore => imported.as_ref().or(path),
            _ => path,
        };
        let after = match self.quirk {
            Quirk::RejectedShowsAfter => imported.as_ref().or(path),
            Quirk::ChangeMissingAfter => imported.as_ref().and(path),
            _ => imported.as_ref(),
        };
        self.report_view(&header, routes, before);
        self.report_view(&Header { flags: header.flags | POST_POLICY, ..header.clone() }, routes, after);
        // The model selects no best path, and does not widen AS numbers.
        let is_plain = number != IN_VRF && key.path_id.is_none() && header.flags == 0;
        if is_plain && (key.family == bgp::IPV4 || self.quirk != Quirk::LocRibLacksIpv6) {
            self.report_view(&LOC_RIB, routes, imported.as_ref());
        }
        if number == SECOND {
            self.report_sent(routes, path);
        }
    }

    fn report_sent(&mut self, routes: &[(Key, SystemTime)], path: Option<&Path>) {
        let Some(header) = self.peers.get(&FIRST).map(|first| first.header.clone()) else { return };
        let exported = match (self.quirk, path) {
            (Quirk::PassesNothingOn, _) | (Quirk::RibOutLacksWithdrawals, None) => return,
            (Quirk::RibOutLacksOwnAs, _) => path.cloned(),
            _ => path.map(export),
        };
        let flags = if self.quirk == Quirk::RibOutLacksOFlag { 0 } else { RIB_OUT };
        self.report_view(&Header { flags, ..header.clone() }, routes, path);
        self.report_view(&Header { flags: flags | POST_POLICY, ..header }, routes, exported.as_ref());
    }

    fn report_view(&mut self, header: &Header, routes: &[(Key, SystemTime)], path: Option<&Path>) {
        let mut routes = routes.to_vec();
        let mut path = path.cloned();
        for (key, _) in &mut routes {
            match (self.quirk, &mut path) {
                (Quirk::OwnPathIds, _) => key.path_id = key.path_id.map(|id| 100 - id),
                (Quirk::AddsLocalPref, Some(path)) => {
                    _ = path.attributes.insert(bgp::LOCAL_PREF, (0x40, vec![0, 0, 0, 100]))
                }
                (Quirk::VpnAsWithdrawals, _) if key.is_vpn() => path = None,
                (Quirk::VpnLosesRd, _) if key.is_vpn() => key.bytes[..8].fill(0),
                (Quirk::VpnLosesLabel, Some(path)) if key.is_vpn() => path.label = vec![0, 0, 1],
                _ => {}
            }
        }
        self.exporter.monitor(header, routes[0].0.family, &routes, path.as_ref());
    }

    fn send_statistics(&mut self) {
        let gauge = |count: usize| (count as u64).to_be_bytes().to_vec();
        let sent = self.peers.get(&SECOND).map_or(0, |second| second.received.len());
        let Some(peer) = self.peers.get(&FIRST) else { return };
        let received = peer.received.len();
        let accepted = peer.received.keys().filter(|key| !is_within(key, [198, 19, 254])).count();
        let rejected = if self.quirk == Quirk::RejectionsNotCounted { 0 } else { received - accepted };
        let in_rib = if self.quirk == Quirk::CountsAfterPolicy { accepted } else { received };
        let statistics = [
            (0, (rejected as u32).to_be_bytes().to_vec()),
            (7, gauge(in_rib)),
            (15, gauge(sent)),
            (18, gauge(received)),
            (20, gauge(accepted)),
        ];
        self.exporter.report(&peer.header, &statistics);
    }
}
