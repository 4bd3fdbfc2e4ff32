//! Cases from the model: each view with each family, peers that look alike, lists of every size, and seeded sessions.

use std::num::NonZeroUsize;

use bmp::Revision;
use serde_json::Value;

use super::builder::CaseBuilder;
use super::case::Case;
use super::expected::Expected;
use super::file::Vector;
use super::model::{self, Draw, Recipe, Session};
use super::notation::Budget;
use crate::catalog::Catalog;
use crate::error::{Context, Result};

/// The seed of the sessions in the default suite, and of `--random` with no `--seed`.
pub(crate) const DEFAULT_SEED: u64 = 1;
const DEFAULT_DRAWS: u32 = 100;

/// The recipes of the default suite.
pub(super) fn recipes() -> Vec<Recipe> {
    let mut recipes = model::crossed();
    recipes.extend(model::look_alikes());
    recipes.extend(model::sizes());
    recipes.push(model::half_withdrawn());
    for number in 1..=DEFAULT_DRAWS {
        recipes.push(Draw { seed: DEFAULT_SEED, number }.recipe());
    }
    recipes
}

/// Whether the default suite runs its modelled cases under a revision that was not asked for by name.
///
/// They are long, and little in them changes between drafts. So they run under the standard, and the default draft.
pub(super) fn runs_by_default(catalog: &Catalog, revision: &Revision) -> bool {
    catalog.default_for(revision.version).is_some_and(|default| default.name == revision.name)
}

/// A session of the model under one revision.
pub(super) struct ModelledCase {
    pub(super) case: Case,
    /// The vector that the case was built from. It has no events, since the model gives those to the case.
    vector: Vector,
}

impl ModelledCase {
    /// `None` if the revision cannot express the session.
    pub(super) fn new(builder: &CaseBuilder<'_>, recipe: &Recipe, session: &Session) -> Result<Option<Self>> {
        let catalog = builder.catalog;
        let Some(rendered) = model::render(session, catalog.registry(), catalog.model(builder.revision)) else {
            return Ok(None);
        };
        if recipe.needs_route_tlvs && !has_route_tlvs(&rendered.events) {
            return Ok(None);
        }
        let vector = Vector {
            id: recipe.id.clone(),
            title: recipe.title.clone(),
            rules: to_strings(&recipe.rules),
            about: Some(to_strings(&recipe.about)),
            opening: Some("none".into()),
            wire: rendered.wire,
            cut_every: rendered.cut_every.and_then(NonZeroUsize::new),
            any_warnings: true,
            closes: rendered.closes,
            ..Vector::default()
        };
        let case = builder.build_with_events(&vector, rendered.events, &mut Budget::unlimited()).context(&recipe.id)?;
        Ok(Some(Self { case: Case { generated: true, ..case }, vector }))
    }

    /// The case as an item of `cases` in a file of vectors. The title and the events are in JSON, which is YAML too.
    pub(super) fn to_yaml(&self) -> String {
        let Self { case, vector } = self;
        let name = format!("{}-{}", vector.id.replace('/', "-"), case.revision.name.replace('+', "-"));
        let mut lines = vec![
            format!("id: saved/{name}"),
            format!("title: {}", Value::from(format!("{}, shrunk", vector.title))),
            format!("rules: [{}]", vector.rules.join(", ")),
            format!("about: [{}]", vector.about.as_deref().unwrap_or_default().join(", ")),
            format!("revisions: [{}]", case.revision.name),
            "opening: none".into(),
            "any_warnings: true".into(),
        ];
        if let Some(size) = vector.cut_every {
            lines.push(format!("cut_every: {size}"));
        }
        if vector.closes {
            lines.push("closes: true".into());
        }
        lines.push("wire: |".into());
        lines.extend(vector.wire.lines().map(|message| format!("  {message}")));
        lines.push("events:".into());
        lines.extend(case.events.iter().map(|event| format!("  - {}", Value::from(event.in_full()))));
        format!("  - {}\n", lines.join("\n    "))
    }
}

fn has_route_tlvs(events: &[Expected]) -> bool {
    events.iter().any(|event| event.is_route() && !event.tlvs().is_empty())
}

fn to_strings(words: &[&str]) -> Vec<String> {
    words.iter().map(|&word| word.to_owned()).collect()
}
