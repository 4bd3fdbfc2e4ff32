//! `test --random`: seeded sessions, and their shrunk failures.

use crate::subjects::{DECODE, test, with_verdict};
use crate::{folder, run, shell};

#[test]
fn the_seed_decides_the_sessions() {
    let ran = run("test --random 30 --seed 7 --revision draft-20 --format json", b"").exits(0);
    assert_eq!(with_verdict(&ran, "pass"), (1..=30).map(|number| format!("random/seed-7/{number}")).collect());
    let bytes = |seed: u32| {
        let silent_after_control = format!("{DECODE} | head -3");
        let results = test(&silent_after_control, &format!("--revision v3 --filter random/seed-{seed}/1")).json();
        results["cases"][0]["evidence"]["bytes"].clone()
    };
    assert!(bytes(7) == bytes(7) && bytes(7) != bytes(8));
}

#[test]
fn a_failure_is_shrunk_and_saved_as_a_vector() {
    let folder = folder(&[]);
    let exec = format!(r#"--exec '{DECODE} | sed s/adj_rib_out_post/adj_rib_out_pre/' --revision v3"#);
    let bmpspec = |arguments: &str| shell(folder.path(), &format!("bmpspec test {arguments} --format json"), b"");
    let failed = with_verdict(&bmpspec(&format!("{exec} --random 12 --save saved.yaml")).exits(1), "fail");
    assert!(!failed.is_empty() && failed.len() < 12);

    let saved = "--vectors saved.yaml --filter saved/";
    let again = bmpspec(&format!("{exec} {saved}")).exits(1);
    assert_eq!(with_verdict(&again, "fail").len(), failed.len());
    for case in again.json()["cases"].as_array().unwrap() {
        // An Initiation, a Peer Up and one event of that view show the fault.
        assert!(case["evidence"]["expected"].as_array().unwrap().len() <= 3, "{case}");
    }
    assert_eq!(with_verdict(&bmpspec(saved).exits(0), "pass").len(), failed.len());
}

#[test]
fn nothing_is_saved_without_a_failure() {
    let folder = folder(&[("saved.yaml", b"earlier")]);
    shell(folder.path(), "bmpspec test --random 2 --save saved.yaml", b"").exits(0).says("nothing was saved");
    assert_eq!(std::fs::read(folder.path().join("saved.yaml")).unwrap(), b"earlier");
}
