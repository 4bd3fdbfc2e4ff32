//! The subcommands that read a registry which has loaded.

use std::path::Path;

use bmp_registry::{Registry, Revision, iana, printable};

use super::show;
use crate::catalog::Catalog;
use crate::cli::args::{FileKind, RegistryCommand};
use crate::cli::environment::Environment;
use crate::cli::status::Status;
use crate::cli::{files, terminal};
use crate::english::count;
use crate::error::{Context, Result};
use crate::harness::subject::SubjectFile;
use crate::report;
use crate::suite::VectorFile;
use crate::trace::Trace;

pub(crate) fn run(environment: &Environment, command: &RegistryCommand) -> Result<Status> {
    let catalog = &environment.catalog;
    let registry = catalog.registry();
    match command {
        RegistryCommand::Show { revision } => print(&show::text(registry, model(catalog, revision)?)),
        RegistryCommand::Diff { from, to } => print(&diff(registry, model(catalog, from)?, model(catalog, to)?)),
        RegistryCommand::Iana { file, revision } => compare_with_iana(environment, file, revision),
        RegistryCommand::Trace { file, yaml } => {
            let specification = files::read_text(file, &environment.limits)?;
            let trace = Trace::of(registry, &specification).context(file.display())?;
            let text = if *yaml { report::trace::yaml(&trace) } else { report::trace::text(registry, &trace) };
            terminal::ignore_closed_pipe(terminal::print(&text))?;
            Ok(Status::passed_if(trace.is_accounted_for()))
        }
        RegistryCommand::Schema { of } => print(&schema(*of)?),
        RegistryCommand::Check { .. } => unreachable!("it runs before there is a catalog"),
    }
}

fn print(text: &str) -> Result<Status> {
    terminal::print(text)?;
    Ok(Status::Passed)
}

fn model<'a>(catalog: &'a Catalog, name: &str) -> Result<&'a Revision> {
    Ok(catalog.model(catalog.revision(name)?))
}

fn diff(registry: &Registry, old: &Revision, new: &Revision) -> String {
    let changes = registry.diff(old, new);
    let mut text = format!("From {} to {}: {}.\n", old.name, new.name, count(changes.len(), "change"));
    let (breaking, harmless): (Vec<_>, Vec<_>) = changes.into_iter().partition(|change| change.breaks_wire);
    for (title, changes) in [("These break the wire", breaking), ("These leave the bytes as they are", harmless)] {
        if !changes.is_empty() {
            text += &format!("\n{title}:\n");
        }
        for change in changes {
            text += &format!("  {}\n", printable(&change.text));
        }
    }
    text
}

fn compare_with_iana(environment: &Environment, file: &Path, revision: &str) -> Result<Status> {
    let model = model(&environment.catalog, revision)?;
    let xml = files::read_text(file, &environment.limits)?;
    let differences = iana::compare(model, &xml).context(file.display())?;
    if differences.is_empty() {
        return print(&format!("# {revision} has no difference from IANA's tables\n"));
    }
    terminal::remark(&format!("{} from IANA; this is what {revision} lacks:", count(differences.len(), "difference")));
    terminal::print(&iana::missing_yaml(&differences))?;
    Ok(Status::Failed)
}

fn schema(kind: FileKind) -> Result<String> {
    let schema = match kind {
        FileKind::Registry => bmp_registry::schema(),
        FileKind::Vectors => schemars::schema_for!(VectorFile),
        FileKind::Subject => schemars::schema_for!(SubjectFile),
    };
    Ok(String::from_utf8_lossy(&report::json(&schema)?).into_owned())
}
