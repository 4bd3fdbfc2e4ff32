//! What a file of vectors must keep to, beyond its schema.

use std::collections::HashSet;

use bmp_registry::{Registry, Source};

use super::file::{LaterTurn, Vector, VectorFile};
use crate::error::Result;

/// `ids` holds the IDs of the files before this one, and gains this one's.
pub(super) fn file<'f>(
    source: &Source,
    file: &'f VectorFile,
    registry: &Registry,
    ids: &mut HashSet<&'f str>,
) -> Result<()> {
    for (position, vector) in file.cases.iter().enumerate() {
        if let Err(complaint) = check_vector(vector, registry, ids) {
            return Err(source.complain(&["cases", &position.to_string()], complaint).into());
        }
    }
    Ok(())
}

fn check_vector<'f>(vector: &'f Vector, registry: &Registry, ids: &mut HashSet<&'f str>) -> Result<(), String> {
    if !ids.insert(&vector.id) {
        return Err(format!("{} is already a case", vector.id));
    }
    check_keys(vector)?;
    check_names(vector, registry)?;
    check_turns(&vector.then)
}

/// Checks the form of each key, and that the keys go together.
fn check_keys(vector: &Vector) -> Result<(), String> {
    // IDs become file names.
    if !vector.id.split('/').all(is_word) {
        return Err("an ID is lower-case words, with `-` and `/` between them".into());
    }
    if vector.rules.is_empty() {
        return Err("a case covers at least one rule".into());
    }
    if vector.should.is_some() && vector.survive.is_some() {
        return Err("a case has `should` or `survive`, not both".into());
    }
    if !vector.never.iter().all(|event| event.contains_key("event")) {
        return Err("each item of `never` needs an `event`".into());
    }
    if !vector.then.is_empty() && !vector.alternatives.is_empty() {
        return Err("a case has `then` or `alternatives`, not both".into());
    }
    if !vector.levels.keys().all(|rule| vector.findings.contains(rule)) {
        return Err("each rule of `levels` is one of `findings`".into());
    }
    Ok(())
}

fn is_word(word: &str) -> bool {
    !word.is_empty() && word.bytes().all(|byte| matches!(byte, b'a'..=b'z' | b'0'..=b'9' | b'-'))
}

/// Checks that the registry has each rule, revision and extension that the vector names.
fn check_names(vector: &Vector, registry: &Registry) -> Result<(), String> {
    for rule in vector.rules.iter().chain(&vector.findings) {
        if !registry.rules.contains_key(rule) {
            return Err(format!("there is no rule {rule}"));
        }
    }
    for revision in vector.named_revisions() {
        if registry.revision(revision).is_none() {
            return Err(format!("there is no revision {revision}"));
        }
    }
    if let Some(extension) = &vector.extension
        && !registry.revisions.iter().any(|revision| revision.extensions.contains(extension))
    {
        return Err(format!("there is no optional extension {extension}"));
    }
    Ok(())
}

/// Checks that the sessions can take these turns.
fn check_turns(turns: &[LaterTurn]) -> Result<(), String> {
    // Session 0 has sent the vector's own bytes, so it is open.
    let mut is_open = vec![true];
    for turn in turns {
        let session = usize::from(turn.session);
        let is_new = session == is_open.len();
        if is_new {
            is_open.push(true);
        }
        check_open(&is_open, session)?;

        let Some(replaced) = turn.replaces.map(usize::from) else { continue };
        check_open(&is_open, replaced)?;
        if !is_new || replaced == session {
            return Err("in `then`, only a new session `replaces` an earlier one".into());
        }
        is_open[replaced] = false;
    }
    Ok(())
}

fn check_open(is_open: &[bool], session: usize) -> Result<(), String> {
    if is_open.get(session) != Some(&true) {
        return Err(format!("in `then`, session {session} is neither open nor the next to open"));
    }
    Ok(())
}
