//! A made-up value: its bytes, and all that they should be read as.

use std::collections::BTreeMap;

use bmp_registry::Entry;
use serde_json::{Value, json};

use crate::check::Fact;
use crate::stream::hex;

#[derive(Clone)]
pub(super) struct Sample<'a> {
    pub(super) bytes: Vec<u8>,
    /// The value as events show it.
    pub(super) shown: Value,
    /// The value as rules see it.
    pub(super) fact: Fact<'a>,
    /// The rules that it puts to the test, and whether it keeps each.
    pub(super) rules: BTreeMap<&'a str, bool>,
    /// It ends in the bytes of a tag that has no case, which would swallow whatever came after.
    pub(super) takes_rest: bool,
}

impl<'a> Sample<'a> {
    pub(super) fn new(bytes: Vec<u8>, shown: impl Into<Value>, fact: Fact<'a>) -> Self {
        Self { bytes, shown: shown.into(), fact, rules: BTreeMap::new(), takes_rest: false }
    }

    /// Something that rules can only ask the presence of.
    pub(super) fn plain(bytes: Vec<u8>, shown: impl Into<Value>) -> Self {
        let fact = Fact::Opaque { has_contents: !bytes.is_empty() };
        Self::new(bytes, shown, fact)
    }

    /// Bytes that are no value.
    pub(super) fn filler(length: usize) -> Self {
        Self::plain(vec![0xee; length], Value::Null)
    }

    /// A rule that is tested in several places is kept only if it is kept in all of them.
    pub(super) fn note_rule(&mut self, rule: &'a str, is_kept: bool) {
        *self.rules.entry(rule).or_insert(true) &= is_kept;
    }

    /// Takes over the rules of a value inside this one.
    pub(super) fn inherit_rules(&mut self, inner: &Self) {
        for (rule, is_kept) in &inner.rules {
            self.note_rule(rule, *is_kept);
        }
    }

    pub(super) fn broken_rules(&self) -> impl Iterator<Item = &'a str> {
        self.rules.iter().filter(|(_, is_kept)| !**is_kept).map(|(rule, _)| *rule)
    }

    /// The TLV that has this value, as events and JSON show it.
    pub(super) fn shown_as_tlv(&self, entry: &Entry) -> Value {
        let mut tlv = json!({"type": entry.name, "value": self.shown});
        if let Some(pen) = entry.pen {
            tlv["pen"] = json!(pen);
        }
        tlv
    }

    /// The bytes in wire notation. If they are one long run of the same byte, they are written with `times`.
    pub(super) fn wire(&self) -> String {
        const LONG_RUN: usize = 16;
        // Comparing the bytes with themselves, shifted by one, is a quick way to see that they are all the same.
        if let [first, rest @ ..] = &self.bytes[..]
            && rest.len() >= LONG_RUN
            && rest == &self.bytes[..rest.len()]
        {
            return format!("times{}( {first:02x} )", self.bytes.len());
        }
        hex::digits(&self.bytes)
    }
}

/// A number in `size` bytes, the most significant first. `None` if it needs more, or if `size` is over eight.
pub(super) fn to_be_bytes(number: u64, size: usize) -> Option<Vec<u8>> {
    let bytes = number.to_be_bytes();
    let (dropped, kept) = bytes.split_at_checked(bytes.len().checked_sub(size)?)?;
    dropped.iter().all(|byte| *byte == 0).then(|| kept.to_vec())
}
