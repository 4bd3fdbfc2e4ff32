//! `bmpspec test` and `bmpspec matrix`.

use std::path::{Path, PathBuf};

use bmp::Revision;
use bmp_registry::Source;

use super::args::{Test, TextOrJson};
use super::files::{self, Destination, ignore_closed_pipe};
use super::setting::Setting;
use crate::english::count;
use crate::error::{Context, Result, fail};
use crate::harness::process::{self, quote};
use crate::harness::subject::Subject;
use crate::harness::{KnownFailures, Random, Results, Run};
use crate::report::{self, matrix, overview, results};
use crate::suite::Suite;

pub(super) fn run(setting: &Setting, args: &Test) -> Result<bool> {
    let Setting { catalog, limits, .. } = setting;
    let subject = match (&args.subject, &args.exec) {
        (Some(name), _) => Some(Subject::load(name, catalog, args.timeout, limits)?),
        (_, command) => command.as_ref().map(|command| Subject::command(command, args.timeout, limits)),
    };
    let misspellings = subject.as_ref().map(Subject::misspellings).unwrap_or_default();
    if let Some(first) = misspellings.first().filter(|_| args.deny.is_some()) {
        return Err(fail!("the subject file has a warning, which is denied: {first}"));
    }
    let mut inputs: Vec<&Path> =
        args.vectors.iter().map(PathBuf::as_path).chain(args.subject.as_deref().map(Path::new)).collect();
    inputs.extend(args.known_failures.as_deref());
    // Any word of the command may be the program under test.
    inputs.extend(
        args.exec.iter().flat_map(|command| command.split([' ', '\'', '"'])).filter(|word| *word != "-").map(Path::new),
    );
    files::ensure_distinct(args.reporting.report.iter().chain(&args.write_known_failures).chain(&args.save))?;
    let reports = setting.reports(&args.reporting, &inputs)?;
    let new_list =
        args.write_known_failures.as_deref().map(|path| setting.destination(Some(path), &inputs)).transpose()?;
    let saved = args.save.as_deref().map(|path| setting.destination(Some(path), &inputs)).transpose()?;
    let known = args.known_failures.as_deref().map(|path| KnownFailures::read(path, limits)).transpose()?;
    let suite = Suite::load(
        catalog,
        args.vectors.iter().map(|path| Source::read(path, limits.yaml)).collect::<Result<_, _>>()?,
    )?
    .within(limits);
    // Children lead their own groups, so the terminal's signal does not reach them.
    ctrlc::set_handler(|| process::abort()).context("cannot catch Ctrl-C")?;

    // Cases differ too much in length for an estimate of the time left.
    let bar = files::progress(0, "{pos}/{len}, {elapsed}");
    let run = Run {
        catalog,
        suite: &suite,
        subject: subject.as_ref(),
        revisions: revisions(setting, args, &suite, subject.as_ref())?,
        random: args.random.map(|sessions| Random { sessions, seed: args.seed }),
        deny_warnings: args.deny.is_some(),
        filter: args.filter.as_deref(),
        known: known.as_ref(),
        record_in: args.record.clone(),
        command: command(setting, args),
        progress: &|done, all| {
            bar.set_length(all as u64);
            bar.set_position(done as u64);
        },
    };
    let results = run.run();
    bar.finish_and_clear();
    misspellings
        .iter()
        .for_each(|misspelling| files::tell(&format!("warning: the subject file may have a typo: {misspelling}")));
    let (results, shrunk) = results?;
    if !results.is_set_up_broken() {
        saved.map(|destination| save(destination, &shrunk)).transpose()?;
        new_list.map(|destination| destination.fill(KnownFailures::of(&results).as_bytes())).transpose()?;
    }

    for (kind, destination) in reports {
        destination.fill(&kind.of_results(catalog, &results)?)?;
    }
    ignore_closed_pipe(match args.reporting.format {
        TextOrJson::Text => files::print(&results::text(catalog, &results)),
        TextOrJson::Json => {
            results
                .problems
                .iter()
                .for_each(|problem| files::tell(&format!("error: {}", bmp_registry::printable(problem))));
            setting.destination(None, &[])?.fill(&report::json(&results)?)
        }
    })?;
    Ok(results.passed)
}

/// The chosen revisions that the subject reads. If it reads none of them, all stay, to be reported as unsupported.
fn revisions(
    setting: &Setting,
    args: &Test,
    suite: &Suite<'_>,
    subject: Option<&Subject>,
) -> Result<Vec<&'static Revision>> {
    let mut revisions = setting.revisions(&args.revision)?;
    // A subject that lists no revisions has not claimed an optional extension.
    if revisions.len() == setting.catalog.revisions().len()
        && subject.is_some_and(|subject| subject.file.revisions.is_empty())
    {
        revisions.retain(|revision| !suite.is_side_line(revision));
    }
    if let Some(subject) = subject.filter(|subject| subject.file.router.is_none())
        && revisions.iter().any(|revision| subject.reads(revision.name))
    {
        revisions.retain(|revision| subject.reads(revision.name));
    }
    Ok(revisions)
}

/// With no failure, an earlier file is left as it is.
fn save(destination: Destination, vectors: &[String]) -> Result<()> {
    if vectors.is_empty() {
        files::tell("note: no session failed, so nothing was saved");
        return Ok(());
    }
    destination.fill(format!("format: 1\ncases:\n{}", vectors.join("\n")).as_bytes())?;
    files::tell(&format!(
        "note: saved {}; `--vectors FILE --filter saved/` runs them",
        count(vectors.len(), "shrunk session")
    ));
    Ok(())
}

/// The part of the command line that says what is tested, and how it is judged.
fn command(setting: &Setting, args: &Test) -> String {
    let path = |path: &PathBuf| path.display().to_string();
    let timeout = args.timeout.map(|timeout| timeout.as_secs_f64().to_string());
    let flags: [(&str, Vec<String>); 7] = [
        ("--subject", args.subject.iter().cloned().collect()),
        ("--exec", args.exec.iter().cloned().collect()),
        ("--overlay", setting.overlays.iter().map(path).collect()),
        ("--vectors", args.vectors.iter().map(path).collect()),
        ("--limit", setting.given_limits.clone()),
        ("--timeout", timeout.into_iter().collect()),
        ("--deny", args.deny.iter().cloned().collect()),
    ];
    let mut line = "bmpspec test".to_owned();
    for (flag, values) in flags {
        line.extend(values.iter().map(|value| format!(" {flag} {}", quote(value))));
    }
    line
}

pub(super) fn matrix(setting: &Setting, paths: &[PathBuf], output: Option<&Path>) -> Result<()> {
    let read = |path: &PathBuf| {
        let not_results = format!("{} is not the JSON of `bmpspec test`", path.display());
        match serde_json::from_str::<Results>(&files::read(path, setting.limits.text_bytes)?).context(not_results)? {
            results if results.format == Results::FORMAT => Ok(results),
            newer => Err(fail!(
                "{}: this release reads format {}, not format {}",
                path.display(),
                Results::FORMAT,
                newer.format
            )),
        }
    };
    let all = paths.iter().map(read).collect::<Result<Vec<_>>>()?;
    for (path, _) in paths.iter().zip(&all).filter(|(_, results)| results.is_set_up_broken()) {
        files::tell(&format!("warning: {} judged nothing, since its set-up was broken", path.display()));
    }
    let bytes = match output.map(|path| path.extension().unwrap_or_default().to_ascii_lowercase()) {
        Some(extension) if extension == "html" || extension == "htm" => matrix::html(&setting.catalog, &all)?,
        Some(extension) if extension == "svg" => overview::svg(&setting.catalog, &all)?,
        Some(extension) if extension != "md" => {
            return Err(fail!("the extension of -o chooses the form, and is .html, .md or .svg"));
        }
        _ => matrix::markdown(&setting.catalog, &all).into_bytes(),
    };
    setting.destination(output, &Vec::from_iter(paths.iter().map(PathBuf::as_path)))?.fill(&bytes)
}
