//! What a subject is held to: the events and keys that it declares, and the extra keys that it is seen to print.

use std::collections::{BTreeMap, BTreeSet};

use indexmap::IndexMap;
use serde_json::Value;

use super::values::{is_same_tlv, is_same_value, list};
use crate::formats::events::Event;
use crate::suite::expected::{Expected, name};

pub(crate) const EVENTS: [&str; 11] = [
    "initiation",
    "peer_up",
    "announce",
    "withdraw",
    "end_of_rib",
    "stat",
    "peer_down",
    "mirror",
    "termination",
    "extension",
    "error",
];
/// The keys that a subject is held to unless it declares otherwise. Any other is extra.
const CONTRACT: [&str; 10] = [
    "peer_address",
    "peer_as",
    "peer_distinguisher",
    "rib",
    "prefix",
    "path_id",
    "as_path",
    "stat_type",
    "value",
    "tlvs",
];
/// A station may ignore TLVs that it does not know, so it is held to them as it is to an extra key.
const UNKNOWN_TLVS: &str = "unknown_tlvs";
const ENTERPRISE_TLVS: &str = "enterprise_tlvs";
/// The key of `only` that lists the types of TLV that a subject knows.
pub(super) const TLV_TYPE: &str = "tlv_type";

#[derive(Clone, Debug, Default)]
pub(crate) struct Standard {
    /// The keys of each event that it declares. With none, it declares the whole contract.
    declared: Option<IndexMap<String, Vec<String>>>,
    /// For some keys, the only values that it knows.
    pub(super) only: IndexMap<String, Vec<Value>>,
    /// The keys that it has been seen to print, by the event's name.
    printed: BTreeMap<String, BTreeSet<String>>,
    /// TLVs of one type must keep their order.
    pub(super) keeps_tlv_order: bool,
}

impl Standard {
    pub(crate) fn new(declared: Option<IndexMap<String, Vec<String>>>, only: IndexMap<String, Vec<Value>>) -> Self {
        Self { declared, only, ..Self::default() }
    }

    /// Holds the subject from now on to the extra keys that these events of its own have.
    pub(crate) fn learn(&mut self, events: &[Event]) {
        for event in events {
            let printed = self.printed.entry(name(event).into()).or_default();
            let keys = event.iter().filter(|(_, value)| !value.is_null()).map(|(key, _)| key.as_str());
            let mut keys = Vec::from_iter(keys);
            for tlv in event.get("tlvs").map_or(&[][..], list) {
                keys.extend(kind_of_unknown(tlv));
            }
            for key in keys {
                if !printed.contains(key) {
                    printed.insert(key.into());
                }
            }
        }
    }

    pub(crate) fn has_event(&self, name: &str) -> bool {
        self.declared.as_ref().is_none_or(|events| events.contains_key(name))
    }

    /// Whether this key of these events is compared.
    pub(crate) fn has_key(&self, name: &str, key: &str) -> bool {
        let is_printed = self.printed.get(name).is_some_and(|keys| keys.contains(key));
        match &self.declared {
            None => CONTRACT.contains(&key) || is_printed,
            Some(events) => events.get(name).is_some_and(|keys| {
                let is_extra = !CONTRACT.contains(&key) && !["message", UNKNOWN_TLVS].contains(&key);
                keys.iter().any(|declared| declared == key) || (is_extra && is_printed)
            }),
        }
    }

    pub(super) fn knows(&self, key: &str, value: &Value) -> bool {
        self.only.get(key).is_none_or(|known| known.contains(value))
    }

    /// The first compared key in which two events of one name differ.
    pub(super) fn differing_key<'e>(&self, expected: &'e Expected, actual: &Event) -> Option<&'e str> {
        let differs = |(key, value): &(&String, &Value)| !self.is_same(expected.name(), key, value, actual);
        expected.keys().find(differs).map(|(key, _)| key.as_str())
    }

    pub(super) fn fits(&self, expected: &Expected, actual: &Event) -> bool {
        expected.name() == name(actual) && self.differing_key(expected, actual).is_none()
    }

    /// Whether two events agree in those of `keys` that are expected and compared.
    pub(super) fn agrees_in(&self, keys: &[&str], expected: &Expected, actual: &Event) -> bool {
        keys.iter().all(|key| expected.get(key).is_none_or(|value| self.is_same(name(actual), key, value, actual)))
    }

    /// Whether an event has the expected value for a key, or is not held to it.
    pub(crate) fn is_same(&self, name: &str, key: &str, expected: &Value, event: &Event) -> bool {
        let actual = event.get(key).unwrap_or(&Value::Null);
        let is_same = match (key, actual) {
            ("tlvs", Value::Null | Value::Array(_)) => expected == actual || self.are_same_tlvs(name, expected, actual),
            _ => is_same_value(key, expected, actual),
        };
        is_same || !self.has_key(name, key)
    }

    fn are_same_tlvs(&self, name: &str, expected: &Value, actual: &Value) -> bool {
        let mut unmatched = Vec::from_iter(list(actual).iter().filter(|tlv| self.reads_tlv(name, tlv)));
        for wanted in list(expected).iter().filter(|tlv| self.reads_tlv(name, tlv)) {
            let is_candidate = |tlv: &&Value| {
                let is_next_of_its_type =
                    self.keeps_tlv_order && wanted["type"].is_string() && tlv["type"] == wanted["type"];
                is_next_of_its_type || is_same_tlv(wanted, tlv)
            };
            match unmatched.iter().position(is_candidate) {
                Some(position) if is_same_tlv(wanted, unmatched[position]) => _ = unmatched.remove(position),
                None if self.declared.is_none()
                    && kind_of_unknown(wanted).is_some_and(|kind| !self.has_key(name, kind)) => {}
                _ => return false,
            }
        }
        unmatched.is_empty()
    }

    /// Whether a TLV is of a type that the subject's file leaves in the comparison.
    fn reads_tlv(&self, name: &str, tlv: &Value) -> bool {
        match kind_of_unknown(tlv) {
            Some(_) => self.declared.is_none() || self.has_key(name, UNKNOWN_TLVS),
            None => self.knows(TLV_TYPE, &tlv["type"]),
        }
    }
}

fn kind_of_unknown(tlv: &Value) -> Option<&'static str> {
    tlv["type"].is_number().then(|| if tlv["pen"].is_null() { UNKNOWN_TLVS } else { ENTERPRISE_TLVS })
}
