//! Stateless Parsing TLVs in the target's form, whatever the registry says that is.

use std::collections::BTreeSet;

use bmp::bgp::{AddPath, AsWidth, Capability, Family, LabelCount, Update};
use bmp::schema::{Condition, Field, FieldKind, Meaning, Role, Test, TlvSpec, TlvTable};
use bmp::{Index, List, Revision, Tlv, TlvId};
use serde_json::{Map, Value, json};

use super::tlvs::{Carried, write};
use crate::catalog::Catalog;
use crate::formats::json::read::value_from_json;

const TABLE: TlvTable = TlvTable::RouteMonitoring;

fn is_capability(spec: &TlvSpec) -> bool {
    Field::sole(spec.fields)
        .is_some_and(|field| matches!(field.kind, FieldKind::Capability | FieldKind::BareCapability) && !field.repeated)
}

/// Whether a TLV can be carried over as it is, and need not be restated.
pub(super) fn has_same_form(tlv: &Tlv<'_>, target: &Revision) -> bool {
    let Some(in_source) = tlv.spec() else { return false };
    let Some(in_target) = target.spec(TABLE, in_source.name) else { return false };
    in_source.layout == in_target.layout || (is_capability(in_source) && is_capability(in_target))
}

/// How the NLRIs of one family are written in an UPDATE.
#[derive(Clone, Copy)]
struct Usage {
    family: Family,
    has_path_ids: bool,
    has_stacks: bool,
    as_width: AsWidth,
}

/// Says how the UPDATE is to be read, in each form that the target has.
pub(super) fn restate(update: &Update<'_>, asn: u32, catalog: &Catalog, target: &'static Revision) -> Vec<Carried> {
    let usages = usages(update);
    let mut carried = Vec::new();
    for spec in target.specs(TABLE).iter().filter(|spec| spec.role == Role::Parsing) {
        let mut values = if is_capability(spec) { capabilities(&usages, asn) } else { numbers(spec.fields, &usages) };
        let entry = catalog.entry(target, TABLE.name(), spec.name);
        let may_come_only_once = entry.is_some_and(|entry| !entry.repeat && entry.per.is_empty());
        if may_come_only_once {
            values.truncate(1);
        }
        carried.extend(values.iter().filter_map(|value| encode(value, spec, target)));
    }
    carried
}

fn encode(value: &Value, spec: &TlvSpec, target: &'static Revision) -> Option<Carried> {
    let value = value_from_json(value, spec.fields, target).ok()?;
    let bytes = write(TlvId::Named(spec.name), &value, TABLE, Index::All, target).ok()?;
    Some(Carried { role: Role::Parsing, bytes })
}

/// One for each family of the UPDATE. An UPDATE with no routes counts as IPv4 unicast.
fn usages(update: &Update<'_>) -> Vec<Usage> {
    let declared = update.declared();
    let mut families: BTreeSet<Family> = update.sections().map(|section| section.family()).collect();
    if families.is_empty() {
        families.insert(Family::IPV4_UNICAST);
    }
    let usage = |family| Usage {
        family,
        has_path_ids: declared.path_ids.contains(family),
        has_stacks: update.routes().any(|route| route.family() == family && route.nlri().labels.len() > 1),
        as_width: declared.as_width,
    };
    families.into_iter().map(usage).collect()
}

fn capabilities(usages: &[Usage], asn: u32) -> Vec<Value> {
    let with_ids = usages.iter().filter(|usage| usage.has_path_ids);
    let with_ids = Vec::from_iter(with_ids.map(|usage| AddPath { family: usage.family, mode: AddPath::BOTH }));
    let stacked = usages.iter().filter(|usage| usage.has_stacks);
    let stacked = Vec::from_iter(stacked.map(|usage| LabelCount { family: usage.family, count: u8::MAX }));
    let mut capabilities = Vec::new();
    if !with_ids.is_empty() {
        capabilities.push(json!(Capability::AddPath(List::new(&with_ids))));
    }
    if !stacked.is_empty() {
        capabilities.push(json!(Capability::MultipleLabels(List::new(&stacked))));
    }
    // Some TLV has to be there, or a station would go by the Peer Up.
    if capabilities.is_empty() {
        capabilities.push(json!(Capability::FourOctetAs(asn)));
    }
    capabilities
}

/// For a layout of numbers: each value that declares path IDs or label stacks or, if none does, one that denies them.
fn numbers(layout: &'static [Field], usages: &[Usage]) -> Vec<Value> {
    let mut conditions = Vec::new();
    gather_conditions(layout, &mut conditions);
    let mut positive: Vec<Value> = Vec::new();
    let mut negative = None;
    for &usage in usages {
        for &condition in &conditions {
            let mut filler = Filler { usage, condition, is_positive: false };
            let value = filler.record(layout);
            if filler.is_positive && !positive.contains(&value) {
                positive.push(value);
            } else if negative.is_none() {
                negative = Some(value);
            }
        }
    }
    if positive.is_empty() { negative.into_iter().collect() } else { positive }
}

/// Adds the conditions under which a field says more than which family is meant.
fn gather_conditions(layout: &'static [Field], conditions: &mut Vec<Condition>) {
    for field in layout {
        let beyond_family = field.means.iter().filter(|(meaning, _)| !matches!(meaning, Meaning::Afi | Meaning::Safi));
        conditions.extend(beyond_family.map(|(_, condition)| *condition));
        if conditions.is_empty()
            && let FieldKind::Record(inner) = field.kind
        {
            gather_conditions(inner, conditions);
        }
    }
}

/// The slots of a layout whose tags make the condition's first alternative hold.
fn slots_for(condition: Condition) -> [u32; Field::SLOTS] {
    let mut slots = [0; Field::SLOTS];
    for test in condition.0.first().copied().unwrap_or_default() {
        slots[usize::from(test.slot)] |= number_that_passes(test);
    }
    slots
}

fn number_that_passes(test: &Test) -> u32 {
    if !test.outside {
        return test.from;
    }
    // Zero is outside any range that does not start with it.
    if test.from != 0 {
        return 0;
    }
    let lowest_bit = test.mask & test.mask.wrapping_neg();
    test.to.saturating_add(1) * lowest_bit
}

/// Fills a layout with the usage of one family, under tags that make one condition hold.
struct Filler {
    usage: Usage,
    condition: Condition,
    /// Some field has declared path IDs or label stacks.
    is_positive: bool,
}

impl Filler {
    fn record(&mut self, layout: &'static [Field]) -> Value {
        let slots = slots_for(self.condition);
        let mut fields = Map::new();
        for field in layout {
            if field.is_computed || field.when.is_some_and(|when| !when.holds(&slots)) {
                continue;
            }
            let item = self.item(field, &slots);
            fields.insert(field.name.into(), if field.repeated { json!([item]) } else { item });
        }
        let sole_value = Field::sole(layout).and_then(|sole| fields.get(sole.name).cloned());
        sole_value.unwrap_or(fields.into())
    }

    fn item(&mut self, field: &Field, slots: &[u32]) -> Value {
        let meaning = field.means.iter().find(|(_, condition)| condition.holds(slots));
        match (field.kind, meaning) {
            (FieldKind::Record(inner), _) => self.record(inner),
            (FieldKind::Flags(_), _) => json!([]),
            (_, Some((meaning, _))) => {
                let largest = u64::MAX >> (64 - field.width());
                json!(self.number(*meaning).min(largest))
            }
            _ => json!(field.slot.map_or(0, |slot| slots[usize::from(slot)])),
        }
    }

    fn number(&mut self, meaning: Meaning) -> u64 {
        let Usage { family, has_path_ids, has_stacks, as_width } = self.usage;
        match meaning {
            Meaning::Afi => family.afi.into(),
            Meaning::Safi => family.safi.into(),
            Meaning::FourOctetAs => (as_width == AsWidth::Four).into(),
            Meaning::AddPathMode => self.declare(has_path_ids, AddPath::BOTH, 0),
            Meaning::LabelStacks => self.declare(has_stacks, 1, 0),
            Meaning::LabelCount => self.declare(has_stacks, u8::MAX, 1),
            _ => self.declare(has_path_ids, 1, 0),
        }
    }

    fn declare(&mut self, is_used: bool, if_used: u8, if_unused: u8) -> u64 {
        self.is_positive |= is_used;
        u64::from(if is_used { if_used } else { if_unused })
    }
}
