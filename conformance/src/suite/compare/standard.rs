//! What a subject is held to: the events and keys that it declares, and the extra keys that it is seen to print.

use std::collections::{BTreeMap, BTreeSet};

use indexmap::IndexMap;
use serde_json::Value;

use super::values::{is_same_tlv, is_same_value, list, tlvs_of};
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
// A station may ignore TLVs that it does not know, so it is held to them as it is to an extra key. These two are the
// names of such keys, for unknown TLVs without a PEN and with one.
const UNKNOWN_TLVS: &str = "unknown_tlvs";
const ENTERPRISE_TLVS: &str = "enterprise_tlvs";
/// The key of `only` that lists the types of TLV that a subject knows.
pub(super) const TLV_TYPE: &str = "tlv_type";

#[derive(Clone, Debug, Default)]
pub(crate) struct Standard {
    /// The keys of each event that the subject declares. With `None`, it declares the whole contract.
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
            for key in printed_keys(event) {
                // Few keys are new, and this spares allocating for the others.
                if !printed.contains(key) {
                    printed.insert(key.into());
                }
            }
        }
    }

    /// Whether events of this name are compared.
    pub(crate) fn has_event(&self, name: &str) -> bool {
        self.declared.as_ref().is_none_or(|events| events.contains_key(name))
    }

    /// Whether this key of these events is compared.
    pub(crate) fn has_key(&self, name: &str, key: &str) -> bool {
        let is_in_contract = CONTRACT.contains(&key);
        let is_printed = self.printed.get(name).is_some_and(|keys| keys.contains(key));
        let Some(declared_events) = &self.declared else { return is_in_contract || is_printed };
        let Some(declared_keys) = declared_events.get(name) else { return false };
        let needs_declaring = is_in_contract || key == "message" || key == UNKNOWN_TLVS;
        declared_keys.iter().any(|declared| declared == key) || (is_printed && !needs_declaring)
    }

    /// Whether the subject knows this value of a key.
    pub(super) fn knows(&self, key: &str, value: &Value) -> bool {
        self.only.get(key).is_none_or(|known| known.contains(value))
    }

    /// The first compared key in which two events of one name differ.
    pub(super) fn differing_key<'e>(&self, expected: &'e Expected, actual: &Event) -> Option<&'e str> {
        let (key, _) = expected.keys().find(|(key, value)| !self.is_same(expected.name(), key, value, actual))?;
        Some(key)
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
        let mut unmatched = Vec::from_iter(list(actual).iter().filter(|tlv| self.compares_tlv(name, tlv)));
        for wanted in list(expected).iter().filter(|tlv| self.compares_tlv(name, tlv)) {
            match unmatched.iter().position(|tlv| self.is_counterpart(wanted, tlv)) {
                Some(position) if is_same_tlv(wanted, unmatched[position]) => {
                    unmatched.remove(position);
                }
                None if self.may_leave_out(name, wanted) => {}
                _ => return false,
            }
        }
        unmatched.is_empty()
    }

    /// Whether `tlv` is the one to compare with `wanted`. Where order counts, any of the same known type is.
    fn is_counterpart(&self, wanted: &Value, tlv: &Value) -> bool {
        let is_next_of_its_type = self.keeps_tlv_order && wanted["type"].is_string() && tlv["type"] == wanted["type"];
        is_next_of_its_type || is_same_tlv(wanted, tlv)
    }

    /// A subject that declares nothing may leave out an unknown TLV, unless it was seen to print such TLVs.
    fn may_leave_out(&self, name: &str, tlv: &Value) -> bool {
        self.declared.is_none() && key_of_unknown_tlv(tlv).is_some_and(|key| !self.has_key(name, key))
    }

    /// Whether a TLV is of a type that the subject's file leaves in the comparison.
    fn compares_tlv(&self, name: &str, tlv: &Value) -> bool {
        match key_of_unknown_tlv(tlv) {
            Some(_) => self.declared.is_none() || self.has_key(name, UNKNOWN_TLVS),
            None => self.knows(TLV_TYPE, &tlv["type"]),
        }
    }
}

/// The keys that an event has values for, and those that its unknown TLVs count as.
fn printed_keys(event: &Event) -> impl Iterator<Item = &str> {
    let with_values = event.iter().filter(|(_, value)| !value.is_null()).map(|(key, _)| key.as_str());
    with_values.chain(tlvs_of(event).iter().filter_map(key_of_unknown_tlv))
}

/// The key that a TLV counts as, if its type is unknown. Events show an unknown type as a number.
fn key_of_unknown_tlv(tlv: &Value) -> Option<&str> {
    if !tlv["type"].is_number() {
        None
    } else if tlv["pen"].is_null() {
        Some(UNKNOWN_TLVS)
    } else {
        Some(ENTERPRISE_TLVS)
    }
}
