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
    let arguments = ["check", "--listen", "0", "--duration", "60"].iter().chain(more);
    let mut child =
        Command::new(BMPSPEC).args(arguments).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    let (mut stderr, mut line) = (BufReader::new(child.stderr.take().unwrap()), String::new());
    stderr.read_line(&mut line).unwrap();
    std::thread::spawn(move || std::io::copy(&mut stderr, &mut std::io::sink()));
    let address = line.trim().strip_prefix("listening on ").unwrap().to_owned();
    assert!(address.starts_with("127.0.0.1:"));
    (child, address)
}

fn interrupt(child: &Child) {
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
        verdict["findings"]
            .as_array()
            .unwrap()
            .iter()
            .for_each(|it| *totals.entry(it["rule"].to_string()).or_default() += it["count"].as_u64().unwrap());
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
    run("check --listen 0 --duration 50ms", b"").exits(0).says("no router sent anything");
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
