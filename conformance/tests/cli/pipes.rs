//! A pipe that stays open, a reader that leaves, and Ctrl-C.

use std::io::{BufRead, BufReader, Write};
use std::process::{Child, Command, Stdio};
use std::time::{Duration, Instant};

use crate::captures::{pcap, segment};
use crate::checking::faulty;
use crate::live::interrupt;
use crate::{BMPSPEC, folder, wire};

/// The command has been given `input`, and its pipe is still open. It stops by itself if the test does not stop it.
fn fed(arguments: &str, input: &[u8]) -> Child {
    let mut command = Command::new(BMPSPEC);
    command.args(arguments.split(' ')).args(["-", "--duration", "60"]);
    let mut child = command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::null()).spawn().unwrap();
    child.stdin.as_mut().unwrap().write_all(input).unwrap();
    child
}

#[test]
fn a_pipe_is_as_live_as_a_socket() {
    // With no SYN, a capture's first packets are held back in case earlier ones follow.
    for input in [faulty(), pcap(&[segment(1, 0, 0x18, &faulty())])] {
        let mut child = fed("check", &input);
        let _open = child.stdin.take();
        let mut lines = BufReader::new(child.stdout.take().unwrap()).lines().map(Result::unwrap);
        assert!(lines.any(|line| line.starts_with("error[peer.up-first]")));
        assert!(child.try_wait().unwrap().is_none(), "the finding came only at the end");
        interrupt(&child);
        assert!(lines.any(|line| line.starts_with("failed: 1 error")));
        assert_eq!(child.wait().unwrap().code(), Some(1));
    }
}

#[test]
fn decode_prints_what_a_pipe_has_brought_so_far() {
    let mut child = fed("decode --format events", &wire::session(1));
    let open = child.stdin.take();
    assert!(BufReader::new(child.stdout.take().unwrap()).lines().any(|line| line.unwrap().contains("end_of_rib")));
    assert!(child.try_wait().unwrap().is_none());
    drop(open);
    assert_eq!(child.wait().unwrap().code(), Some(0));
}

#[test]
fn a_closed_output_does_not_turn_a_failure_into_success() {
    for command in ["decode", "check"] {
        let mut child = fed(command, &[]);
        drop(child.stdout.take());
        child.stdin.take().unwrap().write_all(&[wire::session(1), wire::message(3, 2, &[0; 5])].concat()).unwrap();
        assert_eq!(child.wait().unwrap().code(), Some(1), "{command}");
    }
}

fn eventually<T>(attempt: impl Fn() -> Option<T>) -> T {
    let deadline = Instant::now() + Duration::from_secs(30);
    loop {
        match attempt() {
            Some(result) => return result,
            None if Instant::now() < deadline => std::thread::sleep(Duration::from_millis(20)),
            None => panic!("it did not happen"),
        }
    }
}

#[test]
#[cfg(target_os = "linux")]
fn ctrl_c_in_a_test_leaves_no_file_and_no_child() {
    let work = folder(&[]);
    let scratch = folder(&[]);
    let subject = "setsid sh -c 'echo $$ >id.new && mv id.new id && exec sleep 60' & sleep 60";
    let mut test = Command::new(BMPSPEC)
        .args([
            "test",
            "--revision",
            "v3",
            "--filter",
            "session/whole-life",
            "--timeout",
            "60",
            "--report",
            "r.json",
            "--exec",
            subject,
        ])
        .current_dir(work.path())
        .env("TMPDIR", scratch.path())
        .spawn()
        .unwrap();
    let id = eventually(|| std::fs::read_to_string(work.path().join("id")).ok());
    interrupt(&test);
    assert_eq!(test.wait().unwrap().code(), Some(130));
    // A process that has ended and is not yet waited for has no command line.
    eventually(|| std::fs::read(format!("/proc/{}/cmdline", id.trim())).unwrap_or_default().is_empty().then_some(()));
    assert_eq!([&work, &scratch].map(|folder| folder.path().read_dir().unwrap().count()), [1, 0]);
}
