//! The `bmpspec` command.

mod args;
mod check;
mod delivery;
mod explain;
mod export;
mod files;
mod registry;
mod replay;
mod setting;
mod sources;
mod test;
mod transcode;

use std::ffi::OsString;
use std::io::ErrorKind;
use std::process::ExitCode;

use args::{Cli, Command};
use bmp_registry::{Source, printable};
use clap::{CommandFactory, Parser};
use files::Destination;
use setting::Setting;

use crate::catalog::Catalog;
use crate::error::{Error, Result};
use crate::limits::Limits;

/// Runs the `bmpspec` command. The first argument is the program's name.
pub fn main(arguments: impl IntoIterator<Item = impl Into<OsString> + Clone>) -> ExitCode {
    let outcome = match Cli::try_parse_from(arguments) {
        Ok(cli) => run(cli),
        Err(error) if error.use_stderr() => return error.print().map_or(2, |()| 2).into(),
        Err(help) => help.print().map(|()| true).map_err(Error::from),
    };
    match outcome {
        Ok(all_is_well) => u8::from(!all_is_well).into(),
        // Whoever was reading has seen enough.
        Err(Error::Io(error)) if error.kind() == ErrorKind::BrokenPipe => ExitCode::SUCCESS,
        Err(error) => {
            files::tell(&if let Error::Yaml(diagnostics) = error {
                diagnostics
            } else {
                format!("error: {}", printable(&error.to_string()))
            });
            2.into()
        }
    }
}

/// Returns whether all is well.
fn run(Cli { command, overlay: overlays, limit }: Cli) -> Result<bool> {
    let mut limits = Limits::default();
    limit.iter().try_for_each(|setting| limits.set(setting))?;
    let sources = overlays.iter().map(|path| Source::read(path, limits.yaml)).collect::<Result<Vec<_>, _>>()?;
    // For this one command, a mistake in an overlay is a result.
    if let Command::Registry(args::RegistryCommand::Check { dir, clashes, deny }) = &command {
        let options = registry::CheckOptions { lists_clashes: *clashes, denies_warnings: deny.is_some() };
        return registry::check(dir.as_deref(), sources, options, &limits);
    }
    let setting = &Setting { catalog: Catalog::with_overlays(sources)?, limits, overlays, given_limits: limit };
    if setting.catalog.has_overlays() {
        setting.catalog.registry().warnings().for_each(|warning| files::tell(&warning.to_string()));
    }
    match command {
        Command::Test(test) => test::run(setting, &test),
        Command::Check(check) => check::run(setting, &check),
        Command::Decode { sources, revision, format, filter } => {
            transcode::decode(setting, &sources, &revision, format, &filter)
        }
        Command::Encode { input, output } => transcode::encode(setting, &input, &output),
        Command::Convert { inputs, revision, to, output } => {
            transcode::convert(setting, &inputs, &revision, &to, &output)
        }
        Command::Replay { inputs, to, rate, hold } => replay::run(setting, &inputs, &to, rate, hold),
        Command::Vectors { out, revision, fuzz } => {
            export::run(setting, &out, &setting.revisions(&revision)?, fuzz).map(|()| true)
        }
        Command::Explain { id, revision } => explain::run(setting, id.as_deref(), revision.as_deref()).map(|()| true),
        Command::Matrix { results, output } => test::matrix(setting, &results, output.as_deref()).map(|()| true),
        Command::Registry(command) => registry::run(setting, &command),
        Command::Generate { target, revision, output } => {
            registry::generate(setting, target, revision.as_deref(), output.as_deref()).map(|()| true)
        }
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut Cli::command(), "bmpspec", &mut script);
            Destination::new(None, &[])?.fill(&script).map(|()| true)
        }
    }
}
