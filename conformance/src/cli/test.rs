//! `bmpspec test` and `bmpspec matrix`.

use std::path::{Path, PathBuf};

use bmp_registry::Source;

use super::args::{Test, TextOrJson};
use super::files::{self, ignore_closed_pipe};
use super::setting::Setting;
use crate::error::{Context, Result, fail};
use crate::harness::process::{self, quote};
use crate::harness::subject::Subject;
use crate::harness::{KnownFailures, Results, Run};
use crate::report::{self, matrix, results};
use crate::suite::Suite;

/// What a shell reports for a program that Ctrl-C ended.
const INTERRUPTED: i32 = 130;

pub(super) fn run(setting: &Setting, args: &Test) -> Result<bool> {
    let Setting { catalog, limits, .. } = setting;
    let subject = match (&args.subject, &args.exec) {
        (Some(name), _) => Some(Subject::load(name, catalog, args.timeout, limits)?),
        (_, command) => command.as_ref().map(|command| Subject::command(command, args.timeout, limits)),
    };
    let mut inputs: Vec<&Path> =
        args.vectors.iter().map(PathBuf::as_path).chain(args.subject.as_deref().map(Path::new)).collect();
    inputs.extend(args.known_failures.as_deref());
    let reports = setting.reports(&args.reporting, &inputs)?;
    let new_list =
        args.write_known_failures.as_deref().map(|path| setting.destination(Some(path), &inputs)).transpose()?;
    let known = args.known_failures.as_deref().map(|path| KnownFailures::read(path, limits)).transpose()?;
    let suite = Suite::load(
        catalog,
        args.vectors.iter().map(|path| Source::read(path, limits.yaml)).collect::<Result<_, _>>()?,
    )?
    .within(limits);
    // Children lead their own groups, so the terminal's signal does not reach them.
    ctrlc::set_handler(|| process::abort(INTERRUPTED)).context("cannot catch Ctrl-C")?;

    // Cases differ too much in length for an estimate of the time left.
    let bar = files::progress(0, "{pos}/{len}, {elapsed}");
    let run = Run {
        catalog,
        suite: &suite,
        subject: subject.as_ref(),
        revisions: setting.revisions(&args.revision)?,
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
    let results = results?;

    for (kind, destination) in reports {
        destination.fill(&kind.of_results(catalog, &results)?)?;
    }
    new_list.map(|destination| destination.fill(KnownFailures::of(&results).as_bytes())).transpose()?;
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

/// The part of the command line that says what is tested, and with which cases.
fn command(setting: &Setting, args: &Test) -> String {
    let paths =
        |flag, paths: &[PathBuf]| Vec::from_iter(paths.iter().map(move |path| (flag, path.display().to_string())));
    let subject =
        [("--subject", &args.subject), ("--exec", &args.exec)].map(|(flag, value)| Some((flag, value.clone()?)));
    let flags = subject
        .into_iter()
        .flatten()
        .chain(paths("--overlay", &setting.overlays))
        .chain(paths("--vectors", &args.vectors));
    flags.fold("bmpspec test".into(), |line, (flag, value)| format!("{line} {flag} {}", quote(&value)))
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
    let bytes = match output.map(|path| path.extension().unwrap_or_default().to_ascii_lowercase()) {
        Some(extension) if extension == "html" || extension == "htm" => matrix::html(&setting.catalog, &all)?,
        Some(extension) if extension != "md" => {
            return Err(fail!("the extension of -o chooses the form, and is .html or .md"));
        }
        _ => matrix::markdown(&setting.catalog, &all).into_bytes(),
    };
    setting.destination(output, &Vec::from_iter(paths.iter().map(PathBuf::as_path)))?.fill(&bytes)
}
