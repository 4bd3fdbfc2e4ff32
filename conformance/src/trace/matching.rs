//! Pairs the sentences of a text with the requirements of the nearest document that the registry has traced.

use std::cmp::Reverse;

use bmp_registry::{Registry, Requirement};

use super::document;
use super::fingerprint::Fingerprint;
use super::sentences::{self, Sentence};
use crate::error::{Result, fail};

/// A text that shares less than this part of a document's requirements is not a revision of it.
const LEAST_SHARE: usize = 4;

#[derive(Clone, Copy)]
pub(crate) enum Standing<'a> {
    Same(&'a Requirement),
    Reworded(&'a Requirement),
    New,
}

pub(crate) struct Traced<'a> {
    pub(crate) sentence: Sentence,
    pub(crate) fingerprint: Fingerprint,
    pub(crate) standing: Standing<'a>,
}

pub(crate) struct Trace<'a> {
    /// What the text calls itself.
    pub(crate) name: Option<String>,
    /// The document that it was compared with.
    pub(crate) base: Option<&'a str>,
    pub(crate) sentences: Vec<Traced<'a>>,
    /// That document's requirements which the text lacks.
    pub(crate) gone: Vec<&'a Requirement>,
}

impl<'a> Trace<'a> {
    pub(crate) fn of(registry: &'a Registry, text: &str) -> Result<Self> {
        if text.trim_start().starts_with(['<', '%']) {
            return Err(fail!("this is XML, HTML or PDF; give the plain text of the RFC or draft"));
        }
        let untraced = |sentence: Sentence| Traced {
            fingerprint: Fingerprint::of(&sentence.text),
            sentence,
            standing: Standing::New,
        };
        let sentences = Vec::from_iter(sentences::requirements(text).into_iter().map(untraced));
        if sentences.is_empty() {
            return Err(fail!("no sentence has a keyword of BCP 14, such as MUST, so there is nothing to trace"));
        }
        let mut trace = Self { name: document::name(text), base: None, sentences, gone: Vec::new() };
        let own = trace.name.as_ref().and_then(|name| registry.requirements.get_key_value(name));
        if let Some((base, requirements)) = own.or_else(|| trace.nearest(registry)) {
            trace.base = Some(base);
            trace.pair_with(requirements);
        }
        Ok(trace)
    }

    /// Whether the registry has traced this very document.
    pub(crate) fn is_known(&self) -> bool {
        self.base.is_some() && self.base == self.name.as_deref()
    }

    pub(crate) fn is_accounted_for(&self) -> bool {
        self.sentences.iter().all(|traced| matches!(traced.standing, Standing::Same(_)))
    }

    /// The document with the fewest differences, and the later of two with as few.
    fn nearest(&self, registry: &'a Registry) -> Option<(&'a String, &'a Vec<Requirement>)> {
        let has = |requirement: &&Requirement| {
            let known = Fingerprint::parse(&requirement.fingerprint);
            self.sentences.iter().any(|traced| Some(traced.fingerprint) == known)
        };
        let candidates = registry.requirements.iter().filter_map(|(name, requirements)| {
            let shared = requirements.iter().filter(has).count();
            let is_same_draft = self.name.as_deref().and_then(stem).is_some_and(|own| Some(own) == stem(name));
            let is_related = is_same_draft || shared * LEAST_SHARE >= requirements.len();
            let score = 2 * shared as isize - requirements.len() as isize;
            is_related.then_some(((is_same_draft, score, name), requirements))
        });
        candidates.max_by_key(|(rank, _)| *rank).map(|((.., name), requirements)| (name, requirements))
    }

    /// The closest pairs are made first, and each requirement stands for one sentence.
    fn pair_with(&mut self, requirements: &'a [Requirement]) {
        let mut pairs = Vec::new();
        for (old, requirement) in requirements.iter().enumerate() {
            let Some(known) = Fingerprint::parse(&requirement.fingerprint) else { continue };
            for (new, traced) in self.sentences.iter().enumerate() {
                let is_same = traced.fingerprint == known;
                let has_stayed = traced.sentence.section == requirement.section;
                let likeness = traced.fingerprint.likeness(known);
                pairs.extend(likeness.map(|likeness| (Reverse((is_same, likeness, has_stayed)), old, new)));
            }
        }
        pairs.sort();
        let mut unpaired = Vec::from_iter(requirements.iter().map(Some));
        for (Reverse((is_same, ..)), old, new) in pairs {
            if let Standing::New = self.sentences[new].standing
                && let Some(requirement) = unpaired[old].take()
            {
                self.sentences[new].standing =
                    if is_same { Standing::Same(requirement) } else { Standing::Reworded(requirement) };
            }
        }
        self.gone = unpaired.into_iter().flatten().collect();
    }
}

/// A draft's name without its revision.
fn stem(name: &str) -> Option<&str> {
    name.rsplit_once('-').map(|(stem, _)| stem)
}
