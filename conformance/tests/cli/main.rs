//! The `bmpspec` command, run as its users run it.

mod api;
mod captures;
mod checking;
mod collector;
mod containers;
mod converting;
mod evidence;
mod extensions;
mod following;
mod growth;
mod imports;
mod inputs;
mod json;
mod layout;
mod limits;
mod live;
mod manual;
mod pasted;
mod pipes;
mod promises;
mod queries;
mod random;
mod registry;
mod routers;
mod rustdoc;
mod safety;
mod shared;
mod subjects;
mod table;
mod tracing;
mod verdicts;
mod wireshark;
#[allow(dead_code, unreachable_pub, reason = "the laws use the rest")]
#[path = "../laws/wrapping.rs"]
mod wrapping;

use std::io::Write;
use std::path::Path;
use std::process::{Command, Stdio};

use serde_json::Value;

const BMPSPEC: &str = env!("CARGO_BIN_EXE_bmpspec");

struct Ran {
    code: i32,
    bytes: Vec<u8>,
    out: String,
    err: String,
}

impl Ran {
    #[track_caller]
    fn exits(self, code: i32) -> Self {
        assert_eq!(self.code, code, "stdout: {:.2000}\nstderr: {:.2000}", self.out, self.err);
        self
    }

    #[track_caller]
    fn says(self, words: &str) -> Self {
        assert!(
            self.err.contains(words) || self.out.contains(words),
            "no {words:?} in\nstdout: {:.3000}\nstderr: {:.2000}",
            self.out,
            self.err
        );
        self
    }

    fn json(&self) -> Value {
        serde_json::from_str(&self.out).unwrap()
    }

    fn lines(&self) -> Vec<Value> {
        self.out.lines().map(|line| serde_json::from_str(line).unwrap()).collect()
    }

    /// The rule and count of each finding of `check --format json`.
    fn findings(&self) -> Vec<(String, u64)> {
        let pair = |finding: &Value| (finding["rule"].as_str().unwrap().to_owned(), finding["count"].as_u64().unwrap());
        self.json()["findings"].as_array().unwrap().iter().map(pair).collect()
    }
}

fn execute(command: &mut Command, input: &[u8]) -> Ran {
    let mut child = command
        .env("BMPSPEC", BMPSPEC)
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn()
        .unwrap();
    let mut stdin = child.stdin.take().unwrap();
    let output = std::thread::scope(|scope| {
        scope.spawn(move || stdin.write_all(input));
        child.wait_with_output().unwrap()
    });
    let [out, err] = [&output.stdout, &output.stderr].map(|bytes| String::from_utf8_lossy(bytes).into_owned());
    Ran { code: output.status.code().unwrap_or(-1), bytes: output.stdout, out, err }
}

/// Runs `bmpspec` with arguments that have no spaces in them.
fn run(arguments: &str, input: &[u8]) -> Ran {
    execute(Command::new(BMPSPEC).args(arguments.split_whitespace()), input)
}

/// Runs a shell script in a folder. `bmpspec` is the command under test.
fn shell(folder: &Path, script: &str, input: &[u8]) -> Ran {
    execute(
        Command::new("sh").current_dir(folder).arg("-c").arg(format!("bmpspec() {{ \"$BMPSPEC\" \"$@\"; }}; {script}")),
        input,
    )
}

/// A scratch folder with these files in it.
fn folder(files: &[(&str, &[u8])]) -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    files.iter().for_each(|(name, bytes)| std::fs::write(folder.path().join(name), bytes).unwrap());
    folder
}

/// Messages from RFC 7854, in hex.
mod wire {
    pub(crate) const PEER: &str =
        "0000 0000000000000000 000000000000000000000000c0000201 0000fbf4 c0000201 6553f100 00000000";

    pub(crate) fn hex(text: &str) -> Vec<u8> {
        let digits: String = text.split_whitespace().collect();
        (0..digits.len()).step_by(2).map(|at| u8::from_str_radix(&digits[at..at + 2], 16).unwrap()).collect()
    }

    pub(crate) fn message(version: u8, kind: u8, body: &[u8]) -> Vec<u8> {
        [&[version][..], &(body.len() as u32 + 6).to_be_bytes(), &[kind], body].concat()
    }

    pub(crate) fn initiation(name: &[u8]) -> Vec<u8> {
        message(3, 4, &[&hex("0001 0001 64  0002")[..], &(name.len() as u16).to_be_bytes(), name].concat())
    }

    pub(crate) fn pdu(kind: u8, body: &str) -> String {
        format!("{} {:04x} {kind:02x} {body}", "ff".repeat(16), 19 + hex(body).len())
    }

    pub(crate) fn peer_up() -> Vec<u8> {
        let open = |tail| format!("{} 001d 01 04 {tail} 00", "ff".repeat(16));
        message(
            3,
            3,
            &hex(&format!(
                "{PEER} {} c0000202 00b3 9c40 {} {}",
                "00".repeat(12),
                open("fbf5 00b4 c0000202"),
                open("fbf4 00b4 c0000201")
            )),
        )
    }

    /// The UPDATE that announces 10.0.`number`.0/24.
    pub(crate) fn update(number: u8) -> String {
        format!("{} 002f 02 0000 0014 40010100 4002060201 0000fbf4 400304c0000201 180a00{number:02x}", "ff".repeat(16))
    }

    pub(crate) fn route(number: u8) -> Vec<u8> {
        message(3, 0, &hex(&format!("{PEER} {}", update(number))))
    }

    pub(crate) fn end_of_rib() -> Vec<u8> {
        message(3, 0, &hex(&format!("{PEER} {} 0017 02 00000000", "ff".repeat(16))))
    }

    /// A session that breaks no rule.
    pub(crate) fn session(routes: u8) -> Vec<u8> {
        [initiation(b"r1"), peer_up(), (0..routes).flat_map(route).collect(), end_of_rib()].concat()
    }
}

/// The sessions of an input, as `decode` and `encode` give them back.
fn sessions(input: &[u8]) -> Vec<Vec<u8>> {
    bmpspec::Tools::new().encode(&run("decode - --format json", input).exits(0).bytes).unwrap()
}
