//! `bmpspec test`.

use std::path::Path;

use bmp::Revision;
use bmp_registry::printable;

use super::args::{Test, TextOrJson};
use super::destination::{self, Destination};
use super::environment::{Environment, ReportFile};
use super::status::Status;
use super::{files, terminal};
use crate::catalog::Catalog;
use crate::english::count;
use crate::error::{Context, Result, fail};
use crate::harness::process::{self, quote};
use crate::harness::subject::Subject;
use crate::harness::{KnownFailures, Random, Results, Run, RunOutput};
use crate::report;
use crate::suite::Suite;

pub(super) fn run(environment: &Environment, args: &Test) -> Result<Status> {
    let Environment { catalog, limits, .. } = environment;
    let subject = load_subject(environment, args)?;
    let misspellings = subject.as_ref().map(Subject::misspellings).unwrap_or_default();
    if args.deny.is_some()
        && let Some(first) = misspellings.first()
    {
        return Err(fail!("the subject file has a warning, which is denied: {first}"));
    }
    let outputs = OutputFiles::open(environment, args)?;
    let known = match &args.known_failures {
        Some(path) => Some(KnownFailures::read(path, limits)?),
        None => None,
    };
    let suite = Suite::load(catalog, files::read_yaml(&args.vectors, limits)?)?.within(limits);
    // Children lead their own groups, so the terminal's signal does not reach them.
    ctrlc::set_handler(|| process::abort()).context("cannot catch Ctrl-C")?;

    let revisions = chosen_revisions(environment, args, &suite, subject.as_ref())?;
    let output = run_with_progress(environment, args, &suite, subject.as_ref(), revisions, known.as_ref());
    // These are printed even if the run gave an error, which a typo may well explain.
    for misspelling in &misspellings {
        terminal::remark(&format!("warning: the subject file may have a typo: {misspelling}"));
    }
    let output = output?;
    outputs.write(catalog, &output)?;
    terminal::ignore_closed_pipe(print_results(catalog, args.reporting.format, &output.results))?;
    Ok(Status::passed_if(output.results.passed))
}

/// Returns `None` if our own codec is to be tested.
fn load_subject(environment: &Environment, args: &Test) -> Result<Option<Subject>> {
    let Environment { catalog, limits, .. } = environment;
    if let Some(name) = &args.subject {
        return Ok(Some(Subject::load(name, catalog, args.timeout, limits)?));
    }
    Ok(args.exec.as_ref().map(|command| Subject::command(command, args.timeout, limits)))
}

fn run_with_progress(
    environment: &Environment,
    args: &Test,
    suite: &Suite<'_>,
    subject: Option<&Subject>,
    revisions: Vec<&'static Revision>,
    known: Option<&KnownFailures>,
) -> Result<RunOutput> {
    // Cases differ too much in length for an estimate of the time left.
    let bar = terminal::progress_bar(0, "{pos}/{len}, {elapsed}");
    let run = Run {
        catalog: &environment.catalog,
        suite,
        subject,
        revisions,
        random: args.random.map(|sessions| Random { sessions, seed: args.seed }),
        deny_warnings: args.deny.is_some(),
        filter: args.filter.as_deref(),
        known,
        record_in: args.record.clone(),
        command: rerun_command(environment, args),
        progress: &|done, all| {
            bar.set_length(all as u64);
            bar.set_position(done as u64);
        },
    };
    let output = run.run();
    bar.finish_and_clear();
    output
}

/// The chosen revisions that the subject reads. If it reads none of them, all stay, to be reported as unsupported.
fn chosen_revisions(
    environment: &Environment,
    args: &Test,
    suite: &Suite<'_>,
    subject: Option<&Subject>,
) -> Result<Vec<&'static Revision>> {
    let mut revisions = environment.revisions(&args.revision)?;
    let Some(subject) = subject else { return Ok(revisions) };
    // A subject that lists no revisions has not claimed an optional extension.
    let are_all_chosen = revisions.len() == environment.catalog.revisions().len();
    if are_all_chosen && subject.file.revisions.is_empty() {
        revisions.retain(|revision| !suite.is_built_in_extension(revision));
    }
    if subject.file.router.is_none() && revisions.iter().any(|revision| subject.reads(revision.name)) {
        revisions.retain(|revision| subject.reads(revision.name));
    }
    Ok(revisions)
}

/// The part of the command line that says what is tested, and how it is judged.
fn rerun_command(environment: &Environment, args: &Test) -> String {
    let mut line = "bmpspec test".to_owned();
    let mut add = |flag: &str, value: &str| line += &format!(" {flag} {}", quote(value));
    if let Some(subject) = &args.subject {
        add("--subject", subject);
    }
    if let Some(command) = &args.exec {
        add("--exec", command);
    }
    for path in &environment.overlays {
        add("--overlay", &path.display().to_string());
    }
    for path in &args.vectors {
        add("--vectors", &path.display().to_string());
    }
    for limit in &environment.given_limits {
        add("--limit", limit);
    }
    if let Some(timeout) = args.timeout {
        add("--timeout", &timeout.as_secs_f64().to_string());
    }
    if let Some(level) = &args.deny {
        add("--deny", level);
    }
    line
}

/// The files that a run writes. They are opened before it starts.
struct OutputFiles {
    reports: Vec<ReportFile>,
    known_failures: Option<Destination>,
    shrunk_sessions: Option<Destination>,
}

impl OutputFiles {
    fn open(environment: &Environment, args: &Test) -> Result<Self> {
        destination::ensure_distinct(args.reporting.report.iter().chain(&args.write_known_failures).chain(&args.save))?;
        let inputs = input_paths(args);
        let reports = environment.reports(&args.reporting, &inputs)?;
        let mut outputs = Self { reports, known_failures: None, shrunk_sessions: None };
        if let Some(path) = &args.write_known_failures {
            outputs.known_failures = Some(environment.destination(Some(path), &inputs)?);
        }
        if let Some(path) = &args.save {
            outputs.shrunk_sessions = Some(environment.destination(Some(path), &inputs)?);
        }
        Ok(outputs)
    }

    fn write(self, catalog: &Catalog, output: &RunOutput) -> Result<()> {
        let RunOutput { results, shrunk } = output;
        // A broken set-up says nothing about the cases, so it leaves the earlier files as they are.
        if !results.is_set_up_broken() {
            if let Some(destination) = self.shrunk_sessions {
                save_shrunk(destination, shrunk)?;
            }
            if let Some(destination) = self.known_failures {
                destination.write_and_commit(KnownFailures::list_for(results).as_bytes())?;
            }
        }
        for ReportFile { kind, destination } in self.reports {
            destination.write_and_commit(&kind.of_results(catalog, results)?)?;
        }
        Ok(())
    }
}

/// The files that no output may replace.
fn input_paths(args: &Test) -> Vec<&Path> {
    let mut inputs = files::as_paths(&args.vectors);
    if let Some(subject) = &args.subject {
        inputs.push(Path::new(subject));
    }
    if let Some(path) = &args.known_failures {
        inputs.push(path);
    }
    if let Some(command) = &args.exec {
        // Any word of the command may be the program under test.
        let words = command.split([' ', '\'', '"']).filter(|word| *word != "-");
        inputs.extend(words.map(Path::new));
    }
    inputs
}

/// With no failure, an earlier file is left as it is.
fn save_shrunk(destination: Destination, vectors: &[String]) -> Result<()> {
    if vectors.is_empty() {
        terminal::remark("note: no session failed, so nothing was saved");
        return Ok(());
    }
    destination.write_and_commit(format!("format: 1\ncases:\n{}", vectors.join("\n")).as_bytes())?;
    let sessions = count(vectors.len(), "shrunk session");
    terminal::remark(&format!("note: saved {sessions}; `--vectors FILE --filter saved/` runs them"));
    Ok(())
}

fn print_results(catalog: &Catalog, format: TextOrJson, results: &Results) -> Result<()> {
    match format {
        TextOrJson::Text => terminal::print(&report::results::text(catalog, results)),
        TextOrJson::Json => {
            for problem in &results.problems {
                terminal::remark(&format!("error: {}", printable(problem)));
            }
            Destination::stdout().write_and_commit(&report::json(results)?)
        }
    }
}
