//! Pairs the sentences of a text with the requirements of the nearest document that the registry has traced.

use std::cmp::Reverse;

use bmp_registry::{Registry, Requirement};

use super::document;
use super::fingerprint::Fingerprint;
use super::sentences::{self, Sentence};
use crate::error::{Result, fail};

/// A text that shares fewer than one in this many of a document's requirements is not a revision of it.
const LEAST_SHARE: usize = 4;

/// How a sentence compares with the registry's requirements.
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

/// How near a traced document is to the text. The greatest is the nearest, and the fields count in this order.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Nearness<'a> {
    is_same_draft: bool,
    /// The number of its requirements that the text has, less the number that it lacks.
    score: isize,
    name: &'a str,
}

/// How close a sentence is to a requirement. The greatest is the closest, and the fields count in this order.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Closeness {
    is_same: bool,
    likeness: u32,
    is_in_same_section: bool,
}

/// A requirement and a sentence that may be the same, by their indexes. The closest pair sorts first.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Pair {
    closeness: Reverse<Closeness>,
    requirement: usize,
    sentence: usize,
}

impl Traced<'_> {
    fn unpaired(sentence: Sentence) -> Self {
        Self { fingerprint: Fingerprint::of(&sentence.text), sentence, standing: Standing::New }
    }
}

impl<'a> Trace<'a> {
    pub(crate) fn of(registry: &'a Registry, text: &str) -> Result<Self> {
        if text.trim_start().starts_with(['<', '%']) {
            return Err(fail!("this is XML, HTML or PDF; give the plain text of the RFC or draft"));
        }
        let sentences: Vec<_> = sentences::requirements(text).into_iter().map(Traced::unpaired).collect();
        if sentences.is_empty() {
            return Err(fail!("no sentence has a keyword of BCP 14, such as MUST, so there is nothing to trace"));
        }
        let mut trace = Self { name: document::name(text), base: None, sentences, gone: Vec::new() };
        if let Some(base) = trace.own_document(registry).or_else(|| trace.nearest_document(registry)) {
            trace.base = Some(base);
            trace.pair_with(&registry.requirements[base]);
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

    /// The traced document that has the text's own name.
    fn own_document(&self, registry: &'a Registry) -> Option<&'a str> {
        let (name, _) = registry.requirements.get_key_value(self.name.as_ref()?)?;
        Some(name)
    }

    /// The document with the fewest differences, and the later of two with as few.
    fn nearest_document(&self, registry: &'a Registry) -> Option<&'a str> {
        let related = registry.requirements.iter().filter_map(|(name, requirements)| self.nearness(name, requirements));
        related.max().map(|nearest| nearest.name)
    }

    /// Returns `None` if the text is no revision of this document.
    fn nearness(&self, name: &'a str, requirements: &[Requirement]) -> Option<Nearness<'a>> {
        let shared = requirements.iter().filter(|requirement| self.has_sentence_of(requirement)).count();
        let lacking = requirements.len() - shared;
        let own_stem = self.name.as_deref().and_then(stem);
        let is_same_draft = own_stem.is_some() && own_stem == stem(name);
        if !is_same_draft && shared * LEAST_SHARE < requirements.len() {
            return None;
        }
        Some(Nearness { is_same_draft, score: shared as isize - lacking as isize, name })
    }

    fn has_sentence_of(&self, requirement: &Requirement) -> bool {
        let Some(known) = Fingerprint::parse(&requirement.fingerprint) else { return false };
        self.sentences.iter().any(|traced| traced.fingerprint == known)
    }

    /// The closest pairs are made first, and each requirement stands for one sentence.
    fn pair_with(&mut self, requirements: &'a [Requirement]) {
        let mut pairs = self.possible_pairs(requirements);
        pairs.sort();
        let mut unpaired: Vec<Option<&Requirement>> = requirements.iter().map(Some).collect();
        for pair in pairs {
            let Reverse(closeness) = pair.closeness;
            let traced = &mut self.sentences[pair.sentence];
            if let Standing::New = traced.standing
                && let Some(requirement) = unpaired[pair.requirement].take()
            {
                traced.standing =
                    if closeness.is_same { Standing::Same(requirement) } else { Standing::Reworded(requirement) };
            }
        }
        self.gone = unpaired.into_iter().flatten().collect();
    }

    fn possible_pairs(&self, requirements: &[Requirement]) -> Vec<Pair> {
        let mut pairs = Vec::new();
        for (requirement_index, requirement) in requirements.iter().enumerate() {
            let Some(known) = Fingerprint::parse(&requirement.fingerprint) else { continue };
            for (sentence_index, traced) in self.sentences.iter().enumerate() {
                let Some(likeness) = traced.fingerprint.likeness(known) else { continue };
                let closeness = Reverse(Closeness {
                    is_same: traced.fingerprint == known,
                    likeness,
                    is_in_same_section: traced.sentence.section == requirement.section,
                });
                pairs.push(Pair { closeness, requirement: requirement_index, sentence: sentence_index });
            }
        }
        pairs
    }
}

/// A draft's name without its revision.
fn stem(name: &str) -> Option<&str> {
    name.rsplit_once('-').map(|(stem, _)| stem)
}
