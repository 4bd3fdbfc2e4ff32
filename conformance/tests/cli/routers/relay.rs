//! A real router that speaks draft-20, through `bmpspec convert` and a stage that adds the optional TLVs.

use std::io::{Read, Write};
use std::net::{Shutdown, SocketAddr, TcpListener, TcpStream};
use std::process::{Command, Stdio};
use std::sync::atomic::{AtomicBool, Ordering};
use std::thread;
use std::time::Duration;

use super::exporter::indexed_tlv;
use super::model::own_address;
use crate::{BMPSPEC, folder, shell, wire};

/// Where the timestamp is in a message. Its TLVs follow.
const TIMESTAMP: std::ops::Range<usize> = 40..48;

/// Passes one session on, until either side ends it. Each route's TLVs get the index `first_index`.
fn relay(mut router: TcpStream, mut station: TcpStream, first_index: u16) {
    let mut convert = Command::new(BMPSPEC)
        .args(["convert", "-", "--revision", "v3", "--to", "draft-20"])
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::null())
        .spawn()
        .unwrap();
    let mut to_convert = convert.stdin.take().unwrap();
    let mut converted = convert.stdout.take().unwrap();
    let hang_up = router.try_clone().unwrap();
    // `io::copy` would splice, which keeps the pipe locked while it waits for the router.
    thread::spawn(move || while read_message(&mut router).is_some_and(|bytes| to_convert.write_all(&bytes).is_ok()) {});
    for position in 0u64.. {
        let Some(mut message) = read_message(&mut converted) else { break };
        // FRR sends one route a message, and dates all but its End-of-RIB.
        if message[5] == 0 && message[TIMESTAMP] != [0; 8] {
            let tlvs = [
                indexed_tlv(1, 0, &position.to_be_bytes()),
                indexed_tlv(3, first_index, &[&[2], &message[TIMESTAMP]].concat()),
                indexed_tlv(5, first_index, b"default"),
            ];
            message.splice(TIMESTAMP.end..TIMESTAMP.end, tlvs.concat());
        }
        if station.write_all(&wire::message(message[0], message[5], &message[6..])).is_err() {
            break;
        }
    }
    _ = hang_up.shutdown(Shutdown::Both);
    convert.wait().unwrap();
}

fn read_message(input: &mut impl Read) -> Option<Vec<u8>> {
    let mut message = vec![0; 6];
    input.read_exact(&mut message).ok()?;
    message.resize(u32::from_be_bytes(message[1..5].try_into().unwrap()) as usize, 0);
    input.read_exact(&mut message[6..]).ok().map(|()| message)
}

fn serve(listener: &TcpListener, station: SocketAddr, first_index: u16, is_done: &AtomicBool) {
    listener.set_nonblocking(true).unwrap();
    while !is_done.load(Ordering::Relaxed) {
        if let Ok((router, _)) = listener.accept()
            && let Ok(station) = TcpStream::connect(station)
        {
            thread::spawn(move || relay(router, station, first_index));
        }
        thread::sleep(Duration::from_millis(5));
    }
}

/// Runs a script in a folder where `frr.yaml` is FRR behind the relay.
fn behind_relay(first_index: u16, script: &str) -> crate::Ran {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let station = own_address();
    let subject = include_str!("../../../subjects/frr.yaml")
        .replace("port {port}", &format!("port {}", listener.local_addr().unwrap().port()))
        .replace("  at_once: 4\n", &format!("  station: {station}\n  table_name: default\nrevisions: [draft-20]\n"));
    let is_done = AtomicBool::new(false);
    thread::scope(|scope| {
        scope.spawn(|| serve(&listener, station, first_index, &is_done));
        let ran = shell(folder(&[("frr.yaml", subject.as_bytes())]).path(), script, b"");
        is_done.store(true, Ordering::Relaxed);
        ran
    })
}

#[test]
#[ignore = "needs FRR"]
fn frr_behind_a_relay_passes_in_draft_20() {
    for filter in ["router/tlvs/", "router/time/tlvs"] {
        let ran = behind_relay(1, &format!("bmpspec test --subject frr.yaml --filter {filter} --format json")).exits(0);
        for case in ran.json()["cases"].as_array().unwrap() {
            assert!(case["verdict"] == "pass" && case["revision"] == "draft-20", "{case}");
        }
    }
}

#[test]
#[ignore = "needs FRR"]
fn frr_behind_a_relay_with_wrong_indexes_fails() {
    behind_relay(2, "bmpspec test --subject frr.yaml --filter router/tlvs/table-name").exits(1).says("names no route");
}
