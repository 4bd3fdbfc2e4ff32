//! The commands in the manual's `console` blocks print what the manual says that they do.

use std::path::Path;

use crate::shell;

const ROOT: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/..");

struct Example {
    command: String,
    /// A line `...` stands for any number of lines.
    shown: Vec<String>,
}

fn examples() -> Vec<Example> {
    let pages = Path::new(ROOT).join("docs").read_dir().unwrap().map(|entry| entry.unwrap().path());
    let pages = pages.filter(|path| path.extension().is_some_and(|extension| extension == "md"));
    let mut examples: Vec<Example> = Vec::new();
    for page in pages.chain([Path::new(ROOT).join("README.md")]) {
        let text = std::fs::read_to_string(page).unwrap();
        let blocks = text.split("```console\n").skip(1).map(|rest| rest.split("```").next().unwrap());
        for line in blocks.flat_map(str::lines) {
            match line.strip_prefix("$ ") {
                Some(command) => examples.push(Example { command: command.into(), shown: Vec::new() }),
                None => examples.last_mut().unwrap().shown.push(line.into()),
            }
        }
    }
    examples
}

fn fits(shown: &[String], printed: &[&str]) -> bool {
    match shown {
        [] => printed.is_empty(),
        [gap, rest @ ..] if gap == "..." => (0..=printed.len()).any(|skipped| fits(rest, &printed[skipped..])),
        [line, rest @ ..] => printed.first() == Some(&line.as_str()) && fits(rest, &printed[1..]),
    }
}

/// Those with a built-in subject are left out, since what they print depends on its version, and so are those of `cargo`.
#[test]
fn the_commands_of_the_manual_print_what_it_shows() {
    let mut examples = examples();
    examples.retain(|example| example.command.starts_with("bmpspec") && !example.command.contains("--subject"));
    assert!(examples.len() > 10);
    for Example { command, shown } in examples {
        let script = format!(r#"PATH=$(dirname "$BMPSPEC"):$PATH; exec 2>&1; {command}"#);
        let printed = shell(Path::new(ROOT), &script, b"").out;
        assert!(fits(&shown, &Vec::from_iter(printed.lines())), "`{command}` prints:\n{printed}");
    }
}
