//! Text stays text, and no file comes to harm.

use crate::checking::faulty;
use crate::{folder, shell, wire};

#[test]
fn a_routers_name_is_harmless_everywhere() {
    let name = b"\x1b[2J\x07\xc2\x9b\xff\x00<script>alert(1)</script>]]>\"'\n../$(touch pwned)\xe2\x80\xae\xef\xbf\xbf";
    let (session, folder) = ([wire::initiation(name), wire::route(1)].concat(), folder(&[]));
    let script = "cat >in; for form in text json events; do bmpspec decode in --format $form; done
        bmpspec check in --format json; bmpspec check in --report r.html --report r.xml; cat r.html r.xml";
    let ran = shell(folder.path(), script, &session);
    let printed = String::from_utf8(ran.bytes).unwrap() + &ran.err;
    assert!(printed.matches("alert(1)").count() > 6);
    assert!(
        !printed.contains(|letter: char| (letter.is_control() && letter != '\n') || letter == '\u{202e}'),
        "{printed}"
    );
    let read = |name| std::fs::read_to_string(folder.path().join(name)).unwrap();
    assert!(!read("r.html").contains("<script"));
    roxmltree::Document::parse(&read("r.xml")).unwrap();
    assert_eq!(folder.path().read_dir().unwrap().count(), 3);
    assert_eq!(crate::sessions(&session), [session]);
}

#[test]
fn a_subjects_output_is_harmless_too() {
    let folder = folder(&[(
        "events",
        br#"{"event":"initiation"}
        {"event":"<script>\u001b[2J\u009b","\u001b":"\uffff"}"#,
    )]);
    let script = "bmpspec test --exec 'cat events; printf \"\\033[2J\" >&2' --filter session/whole-life --revision v3 --report r.html --report r.xml; cat r.xml";
    let ran = shell(folder.path(), script, b"").says("<script>");
    assert!(!ran.out.contains(['\u{1b}', '\u{9b}', '\u{ffff}']));
    assert!(!shell(folder.path(), "cat r.html", b"").out.contains("<script>"));
}

#[test]
fn a_closed_pipe_is_quiet_and_a_full_disk_is_an_error() {
    let folder = folder(&[("in", &[wire::session(250), wire::route(1).repeat(5000)].concat())]);
    for command in [
        "decode in",
        "decode in --format json",
        "convert in --to draft-20",
        "convert in --to draft-20 --format pcap",
        "check in",
        "generate rust",
    ] {
        let piped = shell(
            folder.path(),
            &format!("{{ bmpspec {command}; echo $? >status; }} | head -c 1 >/dev/null; cat status"),
            b"",
        );
        assert_eq!((piped.out.as_str(), piped.err.as_str()), ("0\n", ""), "{command}");
        if cfg!(target_os = "linux") {
            shell(folder.path(), &format!("bmpspec {command} >/dev/full"), b"").exits(2).says("No space left");
        }
    }
}

#[test]
fn no_file_comes_to_harm() {
    let folder =
        folder(&[("in.json", &faulty()), ("old", b"precious"), ("lines", b"{\"type\":\"initiation\"}\nnot JSON\n")]);
    let failures = ["encode lines -o old", "convert lines --to v3 -o old", "convert in.json --to v9 -o old"];
    let self_harm = [
        "convert in.json --to v3 -o ./in.json",
        "convert - --to v3 -o in.json <in.json",
        "convert in.json --to v3 -o link",
        "check in.json --report in.json",
    ];
    shell(folder.path(), "ln -s in.json link", b"").exits(0);
    failures.iter().for_each(|command| _ = shell(folder.path(), &format!("bmpspec {command}"), b"").exits(2));
    self_harm.iter().for_each(|command| {
        _ = shell(folder.path(), &format!("bmpspec {command}"), b"").exits(2).says("it is an input")
    });
    let read = |name| std::fs::read(folder.path().join(name)).unwrap();
    assert_eq!(
        (read("old"), read("in.json"), folder.path().read_dir().unwrap().count()),
        (b"precious".into(), faulty(), 4)
    );
    shell(folder.path(), "bmpspec convert in.json --to v3 -o old", b"").exits(0);
    assert_eq!(read("old"), faulty());
}

#[test]
fn colour_is_only_for_those_who_want_it() {
    let coloured = |setting| {
        shell(folder(&[]).path(), &format!("unset NO_COLOR; export {setting}; bmpspec check -"), &faulty())
            .out
            .contains('\u{1b}')
    };
    assert_eq!(["A=1", "CLICOLOR_FORCE=1", "CLICOLOR_FORCE=1 NO_COLOR=1"].map(coloured), [false, true, false]);
}
