//! What users have written against, or stored, keeps working.
//!
//! The files in `tests/stored` only ever gain lines, so a failure here is a break and not something to update.

use std::collections::BTreeSet;
use std::path::Path;

use crate::{run, shell, wire};

#[track_caller]
fn still_has(released: &str, now: impl IntoIterator<Item = String>) {
    let now = BTreeSet::from_iter(now);
    assert_eq!(
        Vec::from_iter(released.lines().filter(|line| !now.contains(*line))),
        [""; 0],
        "these were released, and are gone"
    );
}

fn stored(script: &str) -> crate::Ran {
    shell(&Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/stored"), script, b"").exits(0)
}

/// Each command, and each of its flags, from the completions.
fn flags() -> Vec<String> {
    let script = run("completions elvish", b"").out;
    let mut command = "";
    let mut flags = Vec::new();
    for line in script.lines().map(str::trim) {
        command = line.strip_prefix("&'").and_then(|rest| rest.split('\'').next()).unwrap_or(command);
        let word = line.strip_prefix("cand ").and_then(|rest| rest.split(' ').next());
        flags.extend(
            word.filter(|_| !command.contains("help")).map(|word| format!("{} {word}", command.replace(';', " "))),
        );
    }
    flags
}

#[test]
fn flags_and_commands() {
    still_has(include_str!("../stored/flags.txt"), flags());
}

#[test]
fn every_command_has_an_example() {
    for command in flags()
        .iter()
        .filter_map(|line| line.strip_prefix("bmpspec "))
        .filter(|word| !word.contains('-') && !word.ends_with("help"))
    {
        run(&format!("{command} --help"), b"").exits(0).says("\nExample");
    }
}

#[test]
fn public_items() {
    let items = crate::api::items();
    // A release copies this over the stored list.
    std::fs::write(concat!(env!("CARGO_TARGET_TMPDIR"), "/public-items.txt"), items.join("\n") + "\n").unwrap();
    still_has(include_str!("../stored/public-items.txt"), items);
}

/// `public_items` reads the source, and so misses what macros make.
#[test]
#[ignore = "needs rustdoc's JSON, which `.ci/run api` writes"]
fn public_paths() {
    let target = Path::new(env!("CARGO_TARGET_TMPDIR"));
    let paths = crate::rustdoc::public_paths(&target.join("../doc/bmp.json"));
    // A release adds these to the stored list.
    std::fs::write(target.join("public-paths.txt"), paths.join("\n") + "\n").unwrap();
    still_has(include_str!("../stored/public-paths.txt"), paths);
}

#[test]
fn rule_ids() {
    still_has(
        include_str!("../stored/rule-ids.txt"),
        run("explain", b"").out.lines().map(|line| line.split(' ').next().unwrap().into()),
    );
}

#[test]
fn case_ids() {
    // A list of known failures that names every released case is stale as soon as one is gone.
    let stale = |list: &str, subject: &str| {
        let ran = shell(
            crate::folder(&[("s.yaml", subject.as_bytes())]).path(),
            &format!(
                "cat >known; bmpspec test --known-failures known {}",
                if subject.is_empty() {
                    "--filter session/whole-life"
                } else {
                    "--subject s.yaml --filter router/stats/routes"
                }
            ),
            list.as_bytes(),
        );
        Vec::from_iter(ran.exits(1).out.lines().filter(|line| line.contains("no such case")).map(String::from))
    };
    let router = "format: 1\nname: n\ncommand: exit\nrouter: {peer_address: 127.0.0.2, peer_as: 1, next_hop: 192.0.2.1, offers: []}";
    let (routers, stations): (Vec<_>, Vec<_>) =
        include_str!("../stored/case-ids.txt").lines().partition(|id| id.starts_with("router/"));
    assert_eq!([stale(&stations.join("\n"), ""), stale(&routers.join("\n"), router)].concat(), [""; 0]);
    assert_eq!(stale("session/gone", "").len(), 1);
}

/// The subject file and the list of known failures are opened in `subjects.rs`.
#[test]
fn stored_files_open_whole() {
    stored("bmpspec test --vectors vectors.yaml --filter stored/");
    stored("bmpspec registry show draft-20 --overlay overlay.yaml").says("1 of PEN 32473");
    stored("bmpspec matrix results.json").says("station.routes");
    let bytes = wire::hex(include_str!("../stored/decoded.hex"));
    assert_eq!(stored("bmpspec encode decoded.jsonl").bytes, bytes);
}

/// Whether `now` has all that `then` had. A stored `null` stands for wording, which is free to change.
fn covers(now: &serde_json::Value, then: &serde_json::Value) -> bool {
    match (now, then) {
        (_, serde_json::Value::Object(then)) => {
            then.iter().all(|(key, then)| now.get(key).is_some_and(|now| covers(now, then)))
        }
        (serde_json::Value::Array(now), serde_json::Value::Array(then)) => {
            now.len() >= then.len() && now.iter().zip(then).all(|(now, then)| covers(now, then))
        }
        (_, serde_json::Value::Null) => true,
        _ => now == then,
    }
}

/// Every key that was released is still there, with the same value.
#[test]
fn json_keys() {
    for (form, released) in [("json", "decoded.jsonl"), ("events", "events.jsonl")] {
        let now =
            stored(&format!("bmpspec encode decoded.jsonl --format pcap | bmpspec decode - --format {form}")).lines();
        assert!(covers(&now.into(), &stored(&format!("cat {released}")).lines().into()), "{form}");
    }
}

#[test]
fn later_samples_open_whole() {
    stored(
        "bmpspec registry check --deny warnings --overlay overlay-extension.yaml --overlay overlay-requirements.yaml",
    );
    stored("bmpspec test --vectors vectors-levels.yaml --filter stored/").says("4 cases");
    stored("bmpspec matrix results-levels.json").says("should");
    assert_eq!(
        stored("bmpspec encode decoded-extension.jsonl").bytes,
        wire::hex(include_str!("../stored/decoded-extension.hex"))
    );
    // Each file is taken, and its command is run.
    for subject in ["subject-collector.yaml", "subject-router.yaml"] {
        stored(&format!("! bmpspec test --subject {subject}")).says("exit status: 3");
    }
}

#[test]
fn later_json_keys() {
    let extension = "bmpspec encode decoded-extension.jsonl --format pcap | bmpspec decode - --revision draft-21+rel";
    let session = "tail -n +3 decoded.jsonl | bmpspec encode - --format pcap";
    for (command, released) in [
        (format!("{extension} --format json"), "decoded-extension.jsonl"),
        (format!("{extension} --format events"), "events-extension.jsonl"),
        ("bmpspec encode decoded.jsonl | bmpspec decode - --format events".into(), "events-dated.jsonl"),
        (format!("{session} | bmpspec check - --format json | tr -d '\\n'"), "findings.json"),
    ] {
        let now = stored(&command).lines();
        assert!(covers(&now.into(), &stored(&format!("cat {released}")).lines().into()), "{released}");
    }
}
