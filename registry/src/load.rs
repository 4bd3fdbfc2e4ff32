//! From files to a checked [`Registry`].

use indexmap::IndexMap;

use crate::check::{self, check_name};
use crate::merge::layouts::{Layout, Scope, built_in_type};
use crate::merge::revision::{Layer, absolute, merge};
use crate::model::{Registry, Revision, Table};
use crate::parse::diagnostic::{Code, Diagnostic, Diagnostics, Origin, Problem, Problems};
use crate::parse::file::{File, Rule};
use crate::parse::source::Source;

/// Each diagnostic reads its file again to find its line, and nobody mends more than this at once.
const MOST_ERRORS: usize = 50;

impl Registry {
    /// The registry that ships with this crate.
    pub fn built_in() -> Result<Self, Diagnostics> {
        Self::load(Source::built_in(), Vec::new())
    }

    /// A registry made of `base` files, with a user's `overlays` laid over them in order.
    pub fn load(base: Vec<Source>, overlays: Vec<Source>) -> Result<Self, Diagnostics> {
        let first_overlay = base.len();
        let sources: Vec<Source> = base.into_iter().chain(overlays).collect();
        let layers = parse(&sources, first_overlay)?;
        let mut problems = Problems::default();
        let mut revisions = revisions(&layers, &mut problems);
        let layouts = layouts(&layers, &revisions, &mut problems);
        let rules = rules(&layers, &mut problems);
        narrow_lengths(&mut revisions, &layouts);
        let mut registry = Self { revisions, layouts, rules, sources, acknowledged: Vec::new() };
        registry.acknowledged = check::registry(&registry, &mut problems);
        let errors: Vec<_> = problems.into_vec().iter().take(MOST_ERRORS).map(|it| registry.locate(it)).collect();
        if errors.is_empty() { Ok(registry) } else { Err(Diagnostics(errors)) }
    }

    /// The clashes that the files admit to.
    pub fn acknowledged(&self) -> impl Iterator<Item = Diagnostic> {
        self.acknowledged.iter().map(|problem| {
            let mut diagnostic = self.locate(problem);
            diagnostic.acknowledged = true;
            diagnostic
        })
    }

    fn locate(&self, problem: &Problem) -> Diagnostic {
        let source = &self.sources[problem.origin.source];
        let path: Vec<&str> = problem.origin.path.iter().map(String::as_str).collect();
        Diagnostic::new(problem.code, source, source.locate(&path), problem.message.clone())
    }
}

fn parse(sources: &[Source], first_overlay: usize) -> Result<Vec<Layer>, Diagnostics> {
    let (mut layers, mut errors) = (Vec::new(), Vec::new());
    for (index, source) in sources.iter().enumerate() {
        match source.parse::<File>() {
            Ok(file) => layers.push(Layer {
                document: file.spec.clone().or(file.revision.clone()).unwrap_or_else(|| "an overlay".into()),
                file,
                origin: Origin { source: index, path: Vec::new() },
                is_overlay: index >= first_overlay,
            }),
            Err(error) => errors.push(*error),
        }
    }
    if errors.is_empty() { Ok(layers) } else { Err(Diagnostics(errors)) }
}

fn revisions(layers: &[Layer], problems: &mut Problems) -> Vec<Revision> {
    let mut by_name: IndexMap<&str, &Layer> = IndexMap::new();
    for layer in layers {
        if let Some(name) = &layer.file.revision
            && by_name.insert(name, layer).is_some()
        {
            problems.add(Code::Duplicate, &layer.origin.at(&["revision"]), format!("{name} is already defined"));
        }
    }
    let mut chains: Vec<Vec<&Layer>> = by_name.values().filter_map(|own| ancestry(own, &by_name, problems)).collect();
    chains.sort_by_key(|chain| (chain.iter().any(|layer| layer.is_overlay), chain.len()));

    let mut revisions = Vec::new();
    for chain in chains {
        let lineage: Vec<String> = chain.iter().filter_map(|layer| layer.file.revision.clone()).collect();
        revisions.push(assemble(&chain, lineage.clone(), None, layers, problems));
        for option in layers.iter().filter(|layer| layer.file.optional && applies(&layer.file, &lineage)) {
            let name = format!("{}+{}", lineage[lineage.len() - 1], option.file.extension.as_deref().unwrap_or(""));
            let mut revision = assemble(&chain, [&lineage[..], &[name]].concat(), Some(option), layers, problems);
            (revision.default, revision.provisional) = (false, true);
            revisions.push(revision);
        }
    }
    for layer in layers {
        check::file(layer, &revisions, problems);
    }
    revisions
}

/// The files of a revision's ancestors, oldest first, and then its own.
fn ancestry<'a>(own: &'a Layer, all: &IndexMap<&str, &'a Layer>, problems: &mut Problems) -> Option<Vec<&'a Layer>> {
    let mut chain = vec![own];
    while let Some(parent) = &chain[0].file.extends {
        let origin = chain[0].origin.at(&["extends"]);
        match all.get(parent.as_str()) {
            None => problems.add(Code::Dangling, &origin, check::no_revision(parent, all.keys().copied())),
            Some(_) if chain.len() > all.len() => problems.add(Code::Dangling, &origin, "revisions extend in a circle"),
            Some(parent) => {
                chain.insert(0, parent);
                continue;
            }
        }
        return None;
    }
    Some(chain)
}

fn applies(file: &File, lineage: &[String]) -> bool {
    // What is said of a revision also holds with an optional extension turned on.
    let names =
        |target: &String| lineage.last().is_some_and(|own| own == target || own.starts_with(&format!("{target}+")));
    file.applies_to.iter().any(names) || file.since.as_ref().is_some_and(|since| lineage.contains(since))
}

fn assemble(
    chain: &[&Layer],
    lineage: Vec<String>,
    option: Option<&Layer>,
    all: &[Layer],
    problems: &mut Problems,
) -> Revision {
    // An extension joins at the revision that it starts from, so that later revisions can change it.
    let joins_early = |layer: &Layer| layer.file.extension.is_some() && layer.file.since.is_some();
    let patches = || all.iter().filter(|layer| !layer.file.optional && applies(&layer.file, &lineage));
    let mut layers = Vec::new();
    for &ancestor in chain {
        layers.push(ancestor);
        layers.extend(patches().filter(|layer| joins_early(layer) && layer.file.since == ancestor.file.revision));
    }
    layers.extend(option);
    layers.extend(patches().filter(|layer| !joins_early(layer)));
    merge(lineage.clone(), chain[chain.len() - 1], &layers, problems)
}

fn layouts(layers: &[Layer], revisions: &[Revision], problems: &mut Problems) -> IndexMap<String, Layout> {
    let all_tables = revisions.iter().flat_map(|revision| revision.tables.values());
    let tables: IndexMap<&str, &Table> = all_tables.map(|table| (table.name.as_str(), table)).collect();
    let written = layers.iter().flat_map(|layer| &layer.file.layouts).map(|(name, it)| (name.as_str(), it)).collect();
    let scope = Scope { layouts: &written, tables: &tables };

    // Names become Rust types, where underscores no longer tell them apart.
    let mut taken: std::collections::HashSet<String> = tables.keys().map(|name| name.replace('_', "")).collect();
    let mut layouts = IndexMap::new();
    for layer in layers {
        for (name, layout) in &layer.file.layouts {
            let origin = layer.origin.at(&["layouts", name]);
            check_name(name, &origin, problems);
            if built_in_type(name).is_some() || !taken.insert(name.replace('_', "")) {
                let message = format!("`{name}` already names a layout, table or type; a new layout needs a new name");
                problems.add(Code::Duplicate, &origin, message);
            }
            let layout = Layout {
                name: name.clone(),
                title: layout.title.clone().unwrap_or_else(|| name.replace('_', " ")),
                spec: absolute(layout.spec.as_ref().unwrap_or(&layer.document), &layer.document),
                fields: scope.fields(layout, &origin, problems),
                from_overlay: layer.is_overlay,
            };
            if layout.lengths().0 > u32::from(u16::MAX) {
                problems.add(Code::Layout, &origin, format!("`{name}` is longer than a TLV's length can count"));
            }
            layouts.entry(name.clone()).or_insert(layout);
        }
    }
    layouts.sort_keys();
    layouts
}

fn rules(layers: &[Layer], problems: &mut Problems) -> IndexMap<String, Rule> {
    let mut rules = IndexMap::new();
    for layer in layers {
        for (id, rule) in &layer.file.rules {
            if rules.insert(id.clone(), rule.clone()).is_some() {
                problems.add(Code::Duplicate, &layer.origin.at(&["rules", id]), format!("{id} is already defined"));
            }
        }
    }
    for layer in layers {
        for id in layer.file.sections.keys().filter(|&id| !rules.contains_key(id)) {
            problems.add(Code::Dangling, &layer.origin.at(&["sections", id]), format!("there is no rule {id}"));
        }
    }
    rules
}

fn narrow_lengths(revisions: &mut [Revision], layouts: &IndexMap<String, Layout>) {
    let tables = revisions.iter_mut().flat_map(|revision| revision.tables.values_mut());
    for table in tables.filter(|table| table.kind == crate::TableKind::Tlvs) {
        for entry in table.entries.values_mut() {
            let (min, max) = layouts.get(&entry.layout).map_or((0, u32::MAX), Layout::lengths);
            entry.min_length = entry.min_length.max(min.try_into().unwrap_or(u16::MAX));
            entry.max_length = entry.max_length.min(max.try_into().unwrap_or(u16::MAX));
        }
    }
}
