//! `check --listen`, `check --connect` and `replay`, all on loopback.

use std::collections::BTreeMap;
use std::io::{BufRead, BufReader, Read, Write};
use std::net::{Shutdown, TcpListener, TcpStream};
use std::process::{Child, Command, Stdio};
use std::time::Duration;

use crate::captures::{pcap, segment};
use crate::checking::faulty;
use crate::{BMPSPEC, folder, run, wire};

/// A station that stops by itself if a test does not stop it.
fn listen(more: &[&str]) -> (Child, String) {
    listen_as("check", more)
}

fn listen_as(command: &str, more: &[&str]) -> (Child, String) {
    let arguments = [command, "--listen", "0", "--duration", "60"].into_iter().chain(more.iter().copied());
    let mut child =
        Command::new(BMPSPEC).args(arguments).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    let (mut stderr, mut line) = (BufReader::new(child.stderr.take().unwrap()), String::new());
    stderr.read_line(&mut line).unwrap();
    std::thread::spawn(move || std::io::copy(&mut stderr, &mut std::io::sink()));
    let address = line.trim().strip_prefix("listening on ").unwrap().to_owned();
    assert!(address.starts_with("127.0.0.1:"));
    (child, address)
}

pub(crate) fn interrupt(child: &Child) {
    rustix::process::kill_process(rustix::process::Pid::from_child(child), rustix::process::Signal::INT).unwrap();
}

fn await_close(mut socket: &TcpStream) {
    socket.set_read_timeout(Some(Duration::from_secs(30))).unwrap();
    assert!(
        socket
            .read(&mut [0])
            .map_or_else(|error| error.kind() == std::io::ErrorKind::ConnectionReset, |length| length == 0)
    );
}

#[test]
fn a_hundred_sessions_at_once_give_the_findings_of_their_files() {
    let vectors = folder(&[]);
    run(&format!("vectors --fuzz --revision v3,draft-20 --out {}", vectors.path().display()), b"").exits(0);
    let mut paths: Vec<_> =
        vectors.path().join("corpus").read_dir().unwrap().map(|file| file.unwrap().path()).collect();
    paths.sort();
    // A station closes on a Termination or a bad header, and so does not see what a file has after one.
    let tools = bmpspec::Tools::new();
    let is_read_to_its_end = |bytes: &Vec<u8>| {
        let is_whole = tools.sessions(bytes.as_slice()).is_ok_and(|sessions| sessions == std::slice::from_ref(bytes));
        is_whole && bytes[5] == 4 && !tools.decode(bytes.as_slice(), "auto").unwrap().contains("\"termination\"")
    };
    let sessions: Vec<_> =
        paths.iter().step_by(7).map(|path| std::fs::read(path).unwrap()).filter(is_read_to_its_end).take(100).collect();
    assert_eq!(sessions.len(), 100);
    let add_up = |totals: &mut BTreeMap<String, u64>, verdict: &serde_json::Value| {
        verdict["findings"].as_array().unwrap().iter().for_each(|finding| {
            *totals.entry(finding["rule"].to_string()).or_default() += finding["count"].as_u64().unwrap()
        });
    };
    let mut from_files = BTreeMap::new();
    sessions.iter().for_each(|bytes| add_up(&mut from_files, &tools.check(bytes.as_slice(), "auto").unwrap()));

    let recordings = folder(&[]);
    let (station, address) = listen(&["--format", "json", "--record", recordings.path().to_str().unwrap()]);
    let mut routers: Vec<_> =
        sessions.iter().map(|bytes| (TcpStream::connect(&address).unwrap(), bytes.as_slice())).collect();
    for turn in 0..sessions.iter().map(Vec::len).max().unwrap() {
        for (number, (socket, rest)) in routers.iter_mut().enumerate() {
            socket.set_nodelay(true).unwrap();
            socket.write_all(rest.split_off(..(1 + 2 * ((turn + number) % 30)).min(rest.len())).unwrap()).unwrap();
        }
    }
    routers.iter().for_each(|(socket, _)| socket.shutdown(Shutdown::Write).unwrap());
    routers.iter().for_each(|(socket, _)| await_close(socket));
    interrupt(&station);
    let (verdict, mut live) =
        (serde_json::from_slice(&station.wait_with_output().unwrap().stdout).unwrap(), BTreeMap::new());
    add_up(&mut live, &verdict);
    assert!(live.len() > 15);
    assert_eq!(live, from_files);

    let recorded = recordings.path().read_dir().unwrap().map(|file| std::fs::read(file.unwrap().path()).unwrap());
    let sorted = |mut all: Vec<Vec<u8>>| {
        all.sort();
        all
    };
    assert_eq!(sorted(recorded.collect()), sorted(sessions));
}

#[test]
fn findings_come_at_once_and_one_router_disturbs_no_other() {
    let (mut station, address) = listen(&[]);
    let send = |bytes: &[u8]| {
        let mut socket = TcpStream::connect(&address).unwrap();
        socket.write_all(bytes).unwrap();
        socket
    };
    let _stalled = send(&wire::session(1)[..20]);
    await_close(&send(&wire::message(9, 4, &[])));
    await_close(&send(&[wire::initiation(b"r1"), wire::message(3, 5, &wire::hex("0001 0002 0000"))].concat()));
    let _open = send(&faulty());
    let mut lines = BufReader::new(station.stdout.take().unwrap()).lines().map(Result::unwrap);
    assert!(
        lines.any(|line| line.starts_with("error[header.version]"))
            && lines.any(|line| line.starts_with("error[peer.up-first]"))
    );
    interrupt(&station);
    assert!(lines.any(|line| line == "failed: 2 errors, 1 warning and 0 notes in 7 messages of 4 sessions"));
    assert_eq!(station.wait().unwrap().code(), Some(1));
}

#[test]
fn connecting_ends_when_the_router_closes() {
    let router = TcpListener::bind("127.0.0.1:0").unwrap();
    let port = router.local_addr().unwrap().port();
    std::thread::spawn(move || router.accept().unwrap().0.write_all(&faulty()));
    assert_eq!(
        run(&format!("check --connect {port} --duration 60 --format json"), b"").exits(1).findings(),
        [("peer.up-first".into(), 3)]
    );
    run("check --listen 0 --duration 50ms", b"").exits(2).says("no router sent anything");
}

#[test]
fn replay_gives_each_session_a_connection() {
    let station = TcpListener::bind("127.0.0.1:0").unwrap();
    let sessions = [wire::session(1), wire::session(2)];
    let capture = pcap(&[segment(1, 0, 0x18, &sessions[0]), segment(2, 0, 0x18, &sessions[1])]);
    for rate in ["", "--rate 500"] {
        run(&format!("replay - --to {} {rate}", station.local_addr().unwrap()), &capture)
            .exits(0)
            .says("sent 9 messages in 2 sessions");
        for session in &sessions {
            let mut bytes = Vec::new();
            station.accept().unwrap().0.read_to_end(&mut bytes).unwrap();
            assert_eq!(&bytes, session);
        }
    }
}

/// Sends one whole session, and waits until the station has seen its end.
fn visit(address: &str, session: &[u8]) {
    let mut socket = TcpStream::connect(address).unwrap();
    socket.write_all(session).unwrap();
    _ = socket.shutdown(Shutdown::Write);
    await_close(&socket);
}

fn verdict_of(station: Child) -> serde_json::Value {
    interrupt(&station);
    serde_json::from_slice(&station.wait_with_output().unwrap().stdout).unwrap()
}

#[test]
fn a_limit_costs_a_station_one_session() {
    let (station, address) = listen(&["--format", "json", "--limit", "sessions=3", "--limit", "peers=1"]);
    (0..5).for_each(|_| visit(&address, &wire::session(1)));
    let mut other_peer = wire::peer_up();
    other_peer[31] = 9;
    visit(&address, &[wire::session(1), other_peer].concat());
    visit(&address, &faulty());
    let open = [(); 3].map(|()| TcpStream::connect(&address).unwrap());
    await_close(&TcpStream::connect(&address).unwrap());
    drop(open);

    let verdict = verdict_of(station);
    assert_eq!(verdict["unlisted"], serde_json::json!({"sessions": 3, "messages": 12}));
    let findings = verdict["findings"].to_string();
    for words in ["peer.up-first", "1 session from the point at which the session's peers", "1 connection turned away"]
    {
        assert!(findings.contains(words), "no {words:?} in {findings}");
    }
}

#[test]
fn a_recording_is_judged_as_the_live_feed_was() {
    let recordings = folder(&[]);
    let (station, address) = listen(&["--format", "json", "--record", recordings.path().to_str().unwrap()]);
    visit(&address, &[wire::peer_up(), wire::end_of_rib()].concat());
    visit(&address, b"GET / HTTP/1.1\r\n\r\n");
    let live = verdict_of(station);
    let recorded = crate::shell(recordings.path(), "bmpspec check *.bmp --format json", b"").exits(1);
    assert_eq!(recorded.findings(), [("session.initiation-first".into(), 1), ("header.version".into(), 1)]);
    assert_eq!(recorded.json(), live);
}

#[test]
fn a_closed_output_loses_neither_the_failure_nor_the_report() {
    let reports = folder(&[]);
    let report = reports.path().join("report.json");
    let (mut station, address) = listen(&["--report", report.to_str().unwrap()]);
    drop(station.stdout.take());
    visit(&address, &faulty());
    visit(&address, &wire::session(1));
    interrupt(&station);
    assert_eq!(station.wait().unwrap().code(), Some(1));
    let report: serde_json::Value = serde_json::from_slice(&std::fs::read(report).unwrap()).unwrap();
    assert_eq!(report["sessions"].as_array().unwrap().len(), 2);
}

#[test]
fn decode_listens_too() {
    let (mut station, address) = listen_as("decode", &["--format", "events"]);
    let mut router = TcpStream::connect(&address).unwrap();
    router.write_all(&wire::session(1)).unwrap();
    assert!(BufReader::new(station.stdout.take().unwrap()).lines().any(|line| line.unwrap().contains("10.0.0.0/24")));
    interrupt(&station);
    assert_eq!(station.wait().unwrap().code(), Some(0));
}

#[test]
fn connecting_is_tried_until_the_router_answers() {
    // A socket that is bound refuses connections until it listens.
    let router = socket2::Socket::new(socket2::Domain::IPV4, socket2::Type::STREAM, None).unwrap();
    router.bind(&std::net::SocketAddr::from(([127, 0, 0, 1], 0)).into()).unwrap();
    let port = router.local_addr().unwrap().as_socket().unwrap().port();
    run(&format!("check --connect {port} --duration 100ms"), b"").exits(2).says("never answered");
    std::thread::spawn(move || {
        std::thread::sleep(Duration::from_secs(1));
        router.listen(1).unwrap();
        router.accept().unwrap().0.write_all(&wire::session(1))
    });
    run(&format!("check --connect {port} --duration 60"), b"").exits(0).says("4 messages");
}

/// Replays a file to a station that does `serve` with the connection.
fn replay<T: Send + 'static>(input: &[u8], flags: &str, serve: fn(TcpStream) -> T) -> (crate::Ran, T) {
    let station = TcpListener::bind("127.0.0.1:0").unwrap();
    let command = format!("replay - --to {} {flags}", station.local_addr().unwrap());
    let served = std::thread::spawn(move || serve(station.accept().unwrap().0));
    (run(&command, input), served.join().unwrap())
}

fn read_all(mut socket: TcpStream) -> Vec<u8> {
    let mut bytes = Vec::new();
    socket.read_to_end(&mut bytes).unwrap();
    bytes
}

#[test]
fn replay_sends_bad_bytes_as_they_are() {
    let route = wire::route(1);
    let bad = [wire::message(9, 4, &[]), wire::session(1), vec![3, 0, 0, 0, 1, 0], route.clone(), route[..20].into()]
        .concat();
    assert_eq!(replay(&bad, "", read_all).1, bad);
    assert_eq!(replay(&pcap(&[segment(1, 0, 0x02, &[]), segment(1, 1, 0x18, &bad)]), "", read_all).1, bad);
}

#[test]
fn replay_fails_if_the_station_leaves_most_unread() {
    let long = [wire::session(0), wire::route(1).repeat(20_000)].concat();
    let (ran, ()) = replay(&long, "", |mut socket| {
        socket.read_exact(&mut vec![0; 200_000]).unwrap();
        std::thread::sleep(Duration::from_millis(500));
    });
    assert!(!ran.exits(2).says("the station stopped reading").err.contains("sent 20"));
}

#[test]
fn replay_holds_the_connection_open() {
    let (ran, is_open) = replay(&wire::session(1), "--hold 3", |mut socket| {
        socket.read_exact(&mut vec![0; wire::session(1).len()]).unwrap();
        socket.set_read_timeout(Some(Duration::from_millis(300))).unwrap();
        socket.read(&mut [0]).is_err()
    });
    assert!(is_open && ran.code == 0);
}
