//! `bmpspec registry` and `bmpspec generate`.

use std::collections::HashSet;
use std::path::Path;

use bmp_registry::{Registry, Revision, Source, Table, TableKind, iana, printable};

use super::args::{FileKind, RegistryCommand, Target};
use super::files;
use super::setting::Setting;
use crate::english::count;
use crate::error::{Context, Result, fail};
use crate::limits::Limits;
use crate::report;
use crate::trace::Trace;

#[derive(Clone, Copy)]
pub(super) struct CheckOptions {
    pub(super) lists_clashes: bool,
    pub(super) denies_warnings: bool,
}

pub(super) fn check(
    folder: Option<&Path>,
    overlays: Vec<Source>,
    options: CheckOptions,
    limits: &Limits,
) -> Result<bool> {
    let given = match folder {
        Some(path) if path.is_file() => vec![Source::read(path, limits.yaml)?],
        Some(path) => Source::read_folder(path, limits.yaml)?,
        None => Source::built_in(),
    };
    if given.is_empty() {
        return Err(fail!("there are no .yaml files in {}", folder.unwrap_or(Path::new("")).display()));
    }
    // Files that define no revision from nothing can only be meant as overlays.
    let is_root = |source: &Source| {
        let starts_from_nothing =
            |file: serde_json::Value| file["extends"].is_null() && !file["tables"]["message_type"]["kind"].is_null();
        source.parse().is_ok_and(starts_from_nothing)
    };
    let is_whole = given.iter().any(is_root) || given.iter().any(|source| source.name().ends_with("v3.yaml"));
    let (base, overlays) = if is_whole { (given, overlays) } else { (Source::built_in(), [given, overlays].concat()) };
    let own_files = Vec::from_iter(overlays.iter().map(|source| source.name().to_owned()));
    let (text, is_sound) = match Registry::load(base, overlays) {
        Ok(registry) => verdict(&registry, &own_files, options),
        Err(errors) => (format!("{errors}\n\n{}\n", count(errors.iter().count(), "error")), false),
    };
    files::print(&text).map(|()| is_sound)
}

/// The clashes of a user's own files are always listed.
fn verdict(registry: &Registry, own_files: &[String], options: CheckOptions) -> (String, bool) {
    let clashes = Vec::from_iter(registry.acknowledged());
    let warnings = Vec::from_iter(registry.warnings());
    let listed =
        Vec::from_iter(clashes.iter().filter(|clash| options.lists_clashes || own_files.contains(&clash.file)));
    let mut text =
        String::from_iter(listed.iter().copied().chain(&warnings).map(|diagnostic| format!("{diagnostic}\n\n")));
    text += &format!(
        "{} and {}: no errors, ",
        count(registry.revisions.len(), "revision"),
        count(registry.rules.len(), "rule")
    );
    text.extend(warnings.first().map(|_| format!("{}, ", count(warnings.len(), "warning"))));
    text += &format!("{} acknowledged", clashes.len());
    text += if listed.len() < clashes.len() { " (--clashes lists them)\n" } else { "\n" };
    (text, warnings.is_empty() || !options.denies_warnings)
}

pub(super) fn run(setting: &Setting, command: &RegistryCommand) -> Result<bool> {
    let (catalog, registry) = (&setting.catalog, setting.catalog.registry());
    let model = |name| catalog.revision(name).map(|revision| catalog.model(revision));
    let text = match command {
        RegistryCommand::Show { revision } => show(registry, model(revision)?),
        RegistryCommand::Diff { from, to } => diff(registry, model(from)?, model(to)?),
        RegistryCommand::Iana { file, revision } => {
            let differences = iana::compare(model(revision)?, &files::read(file, setting.limits.text_bytes)?)
                .context(file.display())?;
            if !differences.is_empty() {
                files::tell(&format!(
                    "{} from IANA; this is what {revision} lacks:",
                    count(differences.len(), "difference")
                ));
                return files::print(&iana::missing_yaml(&differences)).map(|()| false);
            }
            format!("# {revision} has no difference from IANA's tables\n")
        }
        RegistryCommand::Trace { file, yaml } => {
            let trace = Trace::of(registry, &files::read(file, setting.limits.text_bytes)?).context(file.display())?;
            let text = if *yaml { report::trace::yaml(&trace) } else { report::trace::text(registry, &trace) };
            return files::ignore_closed_pipe(files::print(&text)).map(|()| trace.is_accounted_for());
        }
        RegistryCommand::Schema { of } => String::from_utf8_lossy(&report::json(&match of {
            FileKind::Registry => bmp_registry::schema(),
            FileKind::Vectors => schemars::schema_for!(crate::suite::VectorFile),
            FileKind::Subject => schemars::schema_for!(crate::harness::subject::SubjectFile),
        })?)
        .into_owned(),
        RegistryCommand::Check { .. } => unreachable!("it runs before there is a catalog"),
    };
    files::print(&text).map(|()| true)
}

fn show(registry: &Registry, revision: &Revision) -> String {
    let mut lines = vec![format!("{}: version {}, {}", revision.name, revision.version, revision.spec)];
    lines.extend(revision.features.list().iter().map(|feature| format!("  {feature}")));
    for table in revision.tables.values() {
        lines.extend([String::new(), format!("{}: {} ({})", table.name, table.title, table.spec)]);
        lines.extend(
            Some([table.framing(), table.allocation()].concat().join("; "))
                .filter(|it| !it.is_empty())
                .map(|allocation| format!("  {allocation}")),
        );
        lines.extend(rows(registry, table));
    }
    lines.extend(records(registry, revision));
    lines.iter().map(|line| printable(line.trim_end()) + "\n").collect()
}

/// The layouts that only other layouts name.
fn records(registry: &Registry, revision: &Revision) -> Vec<String> {
    let tables = revision.tables.values();
    let entries =
        tables.flat_map(|table| table.entries.values().filter(|entry| registry.layout_of(table, entry).is_some()));
    let of_entries: HashSet<&str> = entries.clone().map(|entry| entry.layout.as_str()).collect();
    let records =
        registry.layouts_within(entries).into_iter().filter(|layout| !of_entries.contains(layout.name.as_str()));
    records
        .flat_map(|layout| {
            [String::new(), format!("{}: {} ({})", layout.name, layout.title, layout.spec), format!("  {layout}")]
        })
        .collect()
}

fn rows(registry: &Registry, table: &Table) -> Vec<String> {
    let width = table.entries.keys().map(String::len).max().unwrap_or(0);
    let row = |entry: &bmp_registry::Entry| {
        let layout = registry.layout_of(table, entry).map(ToString::to_string);
        let lengths = (table.kind == TableKind::Tlvs).then(|| format!("length {}", entry.lengths()));
        let details: Vec<String> = layout.into_iter().chain(lengths).chain(entry.notes()).collect();
        let details = if details.is_empty() { String::new() } else { format!(" [{}]", details.join("; ")) };
        format!("  {:>5}  {:width$}  {}{details}", table.number(entry), entry.name, entry.title)
    };
    table.entries.values().map(row).collect()
}

fn diff(registry: &Registry, old: &Revision, new: &Revision) -> String {
    let (breaking, other): (Vec<_>, Vec<_>) =
        registry.diff(old, new).into_iter().partition(|change| change.breaks_wire);
    let mut text = format!("From {} to {}: {}.\n", old.name, new.name, count(breaking.len() + other.len(), "change"));
    for (title, changes) in [("These break the wire", breaking), ("These leave the bytes as they are", other)] {
        text.extend(changes.first().map(|_| format!("\n{title}:\n")));
        text.extend(changes.iter().map(|change| format!("  {}\n", printable(&change.text))));
    }
    text
}

pub(super) fn generate(setting: &Setting, target: Target, revision: Option<&str>, output: Option<&Path>) -> Result<()> {
    let (catalog, registry) = (&setting.catalog, setting.catalog.registry());
    let revision = catalog.model(catalog.revision(revision.unwrap_or(bmp::revisions::DEFAULT.name))?);
    let text = match target {
        Target::Rust => bmp_codegen::rust(registry, &[revision]),
        Target::Wireshark => bmp_codegen::wireshark(registry, revision),
        Target::C => bmp_codegen::c_header(revision),
        Target::Markdown => bmp_codegen::markdown(registry, revision),
        Target::Rules => super::explain::rules_page(catalog)?,
    };
    setting.destination(output, &[])?.fill(text.as_bytes())
}
