//! The `bmpspec` command.

mod args;
mod check;
mod delivery;
mod destination;
mod dictionary;
mod environment;
mod explain;
mod export;
mod files;
mod generate;
mod matrix;
mod registry;
mod replay;
mod rules;
mod rules_page;
mod sources;
mod status;
mod stopping;
mod terminal;
mod test;
mod transcode;
mod writer;

use std::ffi::OsString;
use std::io::ErrorKind;
use std::process::ExitCode;

use args::{Cli, Command, RegistryCommand};
use bmp_registry::printable;
use clap::{CommandFactory, Parser};
use destination::Destination;
use environment::Environment;
use status::Status;

use crate::catalog::Catalog;
use crate::error::{Error, Result};
use crate::limits::Limits;

/// The exit status when a case failed or the input is at fault.
const FAILED: u8 = 1;
/// The exit status when the command could not run.
const COULD_NOT_RUN: u8 = 2;

/// Runs the `bmpspec` command. The first argument is the program's name.
pub fn main(arguments: impl IntoIterator<Item = impl Into<OsString> + Clone>) -> ExitCode {
    let outcome = match Cli::try_parse_from(arguments) {
        Ok(cli) => run(cli),
        Err(usage_error) if usage_error.use_stderr() => {
            _ = usage_error.print();
            return COULD_NOT_RUN.into();
        }
        // Clap hands back `--help` and `--version` as errors too.
        Err(help) => help.print().map(|()| Status::Passed).map_err(Error::from),
    };
    exit_code(outcome)
}

fn exit_code(outcome: Result<Status>) -> ExitCode {
    match outcome {
        Ok(Status::Passed) => ExitCode::SUCCESS,
        Ok(Status::Failed) => FAILED.into(),
        // Whoever was reading has seen enough.
        Err(Error::Io(error)) if error.kind() == ErrorKind::BrokenPipe => ExitCode::SUCCESS,
        Err(Error::Yaml(diagnostics)) => {
            terminal::remark(&diagnostics);
            COULD_NOT_RUN.into()
        }
        Err(error) => {
            terminal::remark(&format!("error: {}", printable(&error.to_string())));
            COULD_NOT_RUN.into()
        }
    }
}

fn run(cli: Cli) -> Result<Status> {
    let mut limits = Limits::default();
    for setting in &cli.limit {
        limits.set(setting)?;
    }
    let overlays = files::read_yaml(&cli.overlay, &limits)?;
    // For this one command, a mistake in an overlay is a result and no error, so it runs before the catalog is made.
    if let Command::Registry(RegistryCommand::Check { dir, clashes, deny }) = &cli.command {
        let options = registry::CheckOptions { lists_clashes: *clashes, denies_warnings: deny.is_some() };
        return registry::check_files(dir.as_deref(), overlays, options, &limits);
    }
    let catalog = Catalog::with_overlays(overlays)?;
    if catalog.has_overlays() {
        for warning in catalog.registry().warnings() {
            terminal::remark(&warning.to_string());
        }
    }
    let environment = Environment { catalog, limits, overlays: cli.overlay, given_limits: cli.limit };
    dispatch(&environment, cli.command)
}

fn dispatch(environment: &Environment, command: Command) -> Result<Status> {
    match command {
        Command::Test(test) => test::run(environment, &test),
        Command::Check(check) => check::run(environment, &check),
        Command::Decode { sources, revision, format, filter } => {
            transcode::decode(environment, &sources, &revision, format, &filter)
        }
        Command::Encode { input, output } => transcode::encode(environment, &input, &output),
        Command::Convert { inputs, revision, to, output } => {
            transcode::convert(environment, &inputs, &revision, &to, &output)
        }
        Command::Replay { inputs, to, rate, hold } => replay::run(environment, &inputs, &to, rate, hold),
        Command::Vectors { out, revision, fuzz } => {
            let purpose = if fuzz { export::Purpose::Fuzzer } else { export::Purpose::Runner };
            export::run(environment, &out, &revision, purpose)
        }
        Command::Explain { id, revision } => explain::run(environment, id.as_deref(), revision.as_deref()),
        Command::Matrix { results, output } => matrix::run(environment, &results, output.as_deref()),
        Command::Registry(command) => registry::run(environment, &command),
        Command::Generate { target, revision, output } => {
            generate::run(environment, target, revision.as_deref(), output.as_deref())
        }
        Command::Completions { shell } => print_completions(shell),
    }
}

fn print_completions(shell: clap_complete::Shell) -> Result<Status> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Cli::command(), "bmpspec", &mut script);
    Destination::stdout().write_and_commit(&script)?;
    Ok(Status::Passed)
}
