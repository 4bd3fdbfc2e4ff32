//! A small collector that keeps a table, rightly or with one quirk about state.
//!
//! It runs in the test's own threads. Its subject file's command only asks for a new one, by leaving a note in a folder.

use std::collections::BTreeMap;
use std::fs;
use std::io::Read;
use std::net::{TcpListener, TcpStream};
use std::path::{Path, PathBuf};
use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::thread::{self, Scope};
use std::time::Duration;

use bmp::bgp::Route;
use bmp::revisions::V3;
use bmp::{Framer, Message, Peer, Rib, RouteMonitoring, Session};
use serde_json::{Value, json};

use crate::{Ran, folder, shell};

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Quirk {
    None,
    /// Right: it keeps a closed session's routes, until they are replaced.
    KeepsClosedSessions,
    /// Right in any one case: it takes no route from a router with the tenth address that it sees.
    WearsOut,
    KeepsFirstAnnouncement,
    IgnoresWithdrawals,
    WithdrawsEveryPath,
    WithdrawsFromEveryView,
    WithdrawsFromEveryFamily,
    IgnoresPeerDown,
    PeerDownClearsOneView,
    PeerDownClearsEveryPeer,
    PeerUpRevivesRoutes,
    MergesDistinguishers,
    LosesDefaultRoutes,
    HoldsAtMost4096,
    MergesRouters,
    SharesCapabilities,
    CloseClearsEveryRouter,
    ReconnectionRevivesRoutes,
}

const SUBJECT: &str = r#"
format: 1
name: small
command: echo $$ {port} {dir} >{here}/note && mv {here}/note {here}/request; exec sleep 600
station:
  query: cat {dir}/table.json
revisions: [v3]
events:
  announce: [peer_address, peer_distinguisher, rib, prefix, path_id, as_path]
only:
  family: [ipv4_unicast, ipv6_unicast, ipv4_multicast, ipv6_multicast, ipv4_vpn, ipv6_vpn, ipv4_labelled, ipv6_labelled]
each: [table.*.*]
map:
  - set: {event: announce, prefix: "{*1}", family: "{afi_safi}", rd: "{rd}", path_id: "{id}", as_path: "{path}"}
  - set: {peer_address: "{from.address}", peer_distinguisher: "{from.vrf}", rib: "{from.view}"}
"#;

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Key {
    router: String,
    peer: String,
    rib: Rib,
    family: String,
    prefix: String,
    rd: Option<u64>,
    path_id: Option<u32>,
}

struct Collector {
    quirk: Quirk,
    folder: PathBuf,
    routes: BTreeMap<Key, Value>,
    /// What went with a peer or a session, for the quirks that bring it back.
    removed: BTreeMap<Key, Value>,
    shared_session: Session,
    addresses: Vec<String>,
}

/// Runs `bmpspec test` on the collector, with `more` at the end of its file. Also returns how often it was started.
pub(crate) fn test(quirk: Quirk, more: &str, arguments: &str) -> (Ran, usize) {
    let subject = SUBJECT.replace("table.json\n", &format!("table.json\n{more}\n"));
    let folder = folder(&[("small.yaml", subject.as_bytes())]);
    let request = folder.path().join("request");
    let is_over = AtomicBool::new(false);
    let starts = AtomicUsize::new(0);
    let ran = thread::scope(|scope| {
        scope.spawn(|| {
            while !is_over.load(Ordering::Relaxed) {
                if let Ok(note) = fs::read_to_string(&request) {
                    fs::remove_file(&request).unwrap();
                    starts.fetch_add(1, Ordering::Relaxed);
                    let [process, port, dir] = Vec::from_iter(note.trim().splitn(3, ' '))[..] else { panic!("{note}") };
                    start(scope, quirk, Path::new("/proc").join(process), port, Path::new(dir));
                }
                thread::sleep(Duration::from_millis(1));
            }
        });
        let ran = shell(folder.path(), &format!("bmpspec test --subject small.yaml --format json {arguments}"), b"");
        is_over.store(true, Ordering::Relaxed);
        ran
    });
    (ran, starts.into_inner())
}

/// It serves until the runner ends the process that asked for it.
fn start<'s>(scope: &'s Scope<'s, '_>, quirk: Quirk, process: PathBuf, port: &str, folder: &Path) {
    let listener = TcpListener::bind(format!("127.0.0.1:{port}")).unwrap();
    listener.set_nonblocking(true).unwrap();
    let folder = folder.to_owned();
    scope.spawn(move || {
        let collector = &Mutex::new(Collector {
            quirk,
            folder: folder.clone(),
            routes: BTreeMap::new(),
            removed: BTreeMap::new(),
            shared_session: Session::new(&V3),
            addresses: Vec::new(),
        });
        thread::scope(|sessions| {
            while process.exists() {
                match listener.accept() {
                    Ok((socket, from)) => _ = sessions.spawn(move || serve(collector, socket, &from.ip().to_string())),
                    Err(_) => thread::sleep(Duration::from_millis(1)),
                }
            }
        });
        // A table that was written while the runner removed the folder keeps it there.
        _ = fs::remove_dir_all(folder);
    });
}

fn serve(collector: &Mutex<Collector>, mut socket: TcpStream, router: &str) {
    let mut framer = Framer::new();
    let mut session = Session::new(&V3);
    let mut buffer = vec![0; 1 << 20];
    'session: while let Ok(length @ 1..) = socket.read(&mut buffer) {
        let mut chunk = &buffer[..length];
        let mut collector = collector.lock().unwrap();
        while let Some(frame) = framer.next_frame(&mut chunk).transpose() {
            let Ok(frame) = frame else { break 'session };
            let mut shared = (collector.quirk == Quirk::SharesCapabilities).then(|| collector.shared_session.clone());
            if let Ok(message) = shared.as_mut().unwrap_or(&mut session).decode(frame) {
                collector.take(router, &message);
            }
            shared.into_iter().for_each(|shared| collector.shared_session = shared);
        }
        collector.publish();
    }
    let mut collector = collector.lock().unwrap();
    match collector.quirk {
        Quirk::KeepsClosedSessions => {}
        // The runner's own sessions, from 127.0.0.1, end at any moment, and would take a case's marker with them.
        Quirk::CloseClearsEveryRouter if router != "127.0.0.1" => collector.remove(|_| true),
        _ => collector.remove(|key| key.router == router),
    }
    collector.publish();
}

impl Collector {
    fn take(&mut self, address: &str, message: &Message<'_>) {
        if !self.addresses.iter().any(|known| known == address) {
            self.addresses.push(address.into());
        }
        let router = if self.quirk == Quirk::MergesRouters && address != "127.0.0.1" { "any" } else { address };
        let is_worn_out = self.quirk == Quirk::WearsOut && self.addresses.get(9).is_some_and(|tenth| tenth == address);
        let Some(peer) = message.peer() else { return };
        let name = self.name_of(&peer);
        let is_of_peer = |key: &Key| key.router == router && key.peer == name;
        match (message, self.quirk) {
            (Message::RouteMonitoring(_), _) if is_worn_out && name.contains("192.0.2.") => {}
            (Message::RouteMonitoring(monitoring), _) => self.update(router, monitoring),
            (Message::PeerDown(_), Quirk::IgnoresPeerDown) => {}
            (Message::PeerDown(_), Quirk::PeerDownClearsOneView) => {
                self.remove(|key| is_of_peer(key) && key.rib == peer.rib())
            }
            (Message::PeerDown(_), Quirk::PeerDownClearsEveryPeer) => self.remove(|key| key.router == router),
            (Message::PeerDown(_), quirk) => {
                self.remove(is_of_peer);
                self.removed.retain(|_, _| quirk != Quirk::ReconnectionRevivesRoutes);
            }
            (Message::PeerUp(_), Quirk::PeerUpRevivesRoutes | Quirk::ReconnectionRevivesRoutes) => {
                let (revived, rest) =
                    std::mem::take(&mut self.removed).into_iter().partition(|(key, _)| is_of_peer(key));
                self.removed = rest;
                self.routes.extend::<BTreeMap<_, _>>(revived);
            }
            _ => {}
        }
    }

    fn name_of(&self, peer: &Peer<'_>) -> String {
        let host = if peer.rib() == Rib::LocRib { peer.bgp_id().into() } else { peer.address() };
        let distinguisher = if self.quirk == Quirk::MergesDistinguishers { 0 } else { peer.distinguisher().0 };
        format!("{} {distinguisher} {host}", peer.peer_type().0)
    }

    fn update(&mut self, router: &str, monitoring: &RouteMonitoring<'_>) {
        let peer = &monitoring.peer;
        let path = monitoring.update().ok().and_then(|update| Some(update.as_path()?.to_string()));
        let from = json!({"address": peer.address(), "vrf": peer.distinguisher(), "view": peer.rib().name()});
        for route in monitoring.routes() {
            let Some(key) = self.key_of(router, peer, &route) else { continue };
            let is_ignored = match self.quirk {
                Quirk::KeepsFirstAnnouncement => self.routes.contains_key(&key),
                Quirk::LosesDefaultRoutes => key.prefix.ends_with("/0"),
                Quirk::HoldsAtMost4096 => self.routes.len() >= 4096 && !key.prefix.ends_with("/32"),
                _ => false,
            };
            if route.is_withdrawn() {
                self.withdraw(&key);
            } else if !is_ignored {
                let entry = json!({"from": from, "afi_safi": key.family, "rd": route.nlri().rd, "id": key.path_id, "path": path});
                self.routes.insert(key, entry);
            }
        }
    }

    fn key_of(&self, router: &str, peer: &Peer<'_>, route: &Route<'_>) -> Option<Key> {
        Some(Key {
            router: router.into(),
            peer: self.name_of(peer),
            rib: peer.rib(),
            family: route.family().to_string(),
            prefix: route.prefix()?.to_string(),
            rd: route.nlri().rd.map(|rd| rd.0),
            path_id: route.path_id(),
        })
    }

    fn withdraw(&mut self, withdrawn: &Key) {
        let like = withdrawn.clone();
        match self.quirk {
            Quirk::IgnoresWithdrawals => {}
            Quirk::WithdrawsEveryPath => {
                self.routes.retain(|key, _| Key { path_id: like.path_id, ..key.clone() } != like)
            }
            Quirk::WithdrawsFromEveryView => self.routes.retain(|key, _| Key { rib: like.rib, ..key.clone() } != like),
            Quirk::WithdrawsFromEveryFamily => {
                self.routes.retain(|key, _| Key { family: like.family.clone(), ..key.clone() } != like);
            }
            _ => _ = self.routes.remove(withdrawn),
        }
    }

    fn remove(&mut self, goes: impl Fn(&Key) -> bool) {
        let (gone, kept): (BTreeMap<_, _>, _) =
            std::mem::take(&mut self.routes).into_iter().partition(|(key, _)| goes(key));
        self.routes = kept;
        self.removed.extend(gone);
    }

    /// The folder may be gone by now, and then nobody asks any more.
    fn publish(&self) {
        let mut table: BTreeMap<&str, Vec<&Value>> = BTreeMap::new();
        self.routes.iter().for_each(|(key, entry)| table.entry(&key.prefix).or_default().push(entry));
        let next = self.folder.join("next.json");
        _ = fs::write(&next, serde_json::to_vec_pretty(&BTreeMap::from([("table", table)])).unwrap());
        _ = fs::rename(next, self.folder.join("table.json"));
    }
}
