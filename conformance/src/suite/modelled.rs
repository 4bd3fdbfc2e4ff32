//! Cases from the model: each view with each family, peers that look alike, lists of every size, and seeded sessions.

use std::num::NonZeroUsize;

use bmp::Revision;
use serde_json::Value;

use super::case::{Case, Setting};
use super::file::Vector;
use super::model::{self, Draw, Recipe, Session};
use super::wire::Budget;
use crate::catalog::Catalog;
use crate::error::{Context, Result};

/// The seed of the sessions in the default suite, and of `--random` with no `--seed`.
pub(crate) const DEFAULT_SEED: u64 = 1;
const DEFAULT_DRAWS: u32 = 100;

/// Those of the default suite.
pub(super) fn recipes() -> Vec<Recipe> {
    let draws = (1..=DEFAULT_DRAWS).map(|number| Draw { seed: DEFAULT_SEED, number }.recipe());
    let planned = [model::crossed(), model::look_alikes(), model::sizes(), vec![model::half_withdrawn()]];
    planned.into_iter().flatten().chain(draws).collect()
}

/// Whether the default suite runs its modelled cases under a revision that was not asked for by name.
///
/// They are long, and little in them changes between drafts. So they run under the standard, and the default draft.
pub(super) fn runs_unasked(catalog: &Catalog, revision: &Revision) -> bool {
    catalog.default_for(revision.version).is_some_and(|default| default.name == revision.name)
}

/// A session as a vector with no events, and as the case that has them. `None` if the revision cannot say it.
pub(super) fn case(setting: &Setting<'_>, recipe: &Recipe, session: &Session) -> Result<Option<(Vector, Case)>> {
    let catalog = setting.catalog;
    let Some(rendered) = model::render(session, catalog.registry(), catalog.model(setting.revision)) else {
        return Ok(None);
    };
    let has_route_tlvs = || rendered.events.iter().any(|event| event.is_route() && !event.tlvs().is_empty());
    if recipe.needs_route_tlvs && !has_route_tlvs() {
        return Ok(None);
    }
    let owned = |words: &[&str]| words.iter().map(|&word| word.to_owned()).collect();
    let vector = Vector {
        id: recipe.id.clone(),
        title: recipe.title.clone(),
        rules: owned(&recipe.rules),
        about: Some(owned(&recipe.about)),
        opening: Some("none".into()),
        wire: rendered.wire,
        cut_every: rendered.cut_every.and_then(NonZeroUsize::new),
        any_warnings: true,
        closes: rendered.closes,
        ..Vector::default()
    };
    let case = setting.case_with(&vector, rendered.events, &mut Budget::new(usize::MAX)).context(&recipe.id)?;
    Ok(Some((vector, Case { generated: true, ..case })))
}

/// A modelled case as an item of `cases` in a file of vectors. JSON is YAML too.
pub(super) fn as_yaml(vector: &Vector, case: &Case) -> String {
    let name = format!("{}-{}", vector.id.replace('/', "-"), case.revision.name.replace('+', "-"));
    let mut lines = vec![
        format!("id: saved/{name}"),
        format!("title: {}", Value::from(format!("{}, shrunk", vector.title))),
        format!("rules: [{}]", vector.rules.join(", ")),
        format!("about: [{}]", vector.about.clone().unwrap_or_default().join(", ")),
        format!("revisions: [{}]", case.revision.name),
        "opening: none".into(),
        "any_warnings: true".into(),
    ];
    lines.extend(vector.cut_every.map(|size| format!("cut_every: {size}")));
    lines.extend(vector.closes.then(|| "closes: true".into()));
    lines.push("wire: |".into());
    lines.extend(vector.wire.lines().map(|message| format!("  {message}")));
    lines.push("events:".into());
    lines.extend(case.events.iter().map(|event| format!("  - {}", Value::from(event.in_full()))));
    format!("  - {}\n", lines.join("\n    "))
}
