//! Stateless Parsing TLVs in the target's form, whatever the registry says that is.

use std::collections::BTreeSet;

use bmp::__peers::{Declaration, declarations};
use bmp::bgp::{AddPath, AsWidth, Capability, Family, LabelCount, Update};
use bmp::schema::{Condition, Field, FieldKind, Meaning, Role, TlvSpec, TlvTable};
use bmp::{Index, List, Message, Revision, Tlv, TlvId};
use serde_json::{Map, Value, json};

use super::losses::Losses;
use super::tlvs::{Carried, lose, write};
use crate::catalog::Catalog;
use crate::formats::json::read::value_from_json;

const TABLE: TlvTable = TlvTable::RouteMonitoring;

fn is_capability(spec: &TlvSpec) -> bool {
    Field::sole(spec.fields)
        .is_some_and(|field| matches!(field.kind, FieldKind::Capability | FieldKind::BareCapability) && !field.repeated)
}

/// Whether a TLV can be carried over as it is, and need not be restated.
pub(super) fn has_same_form(tlv: &Tlv<'_>, target: &Revision) -> bool {
    let pair = tlv.spec().and_then(|spec| Some((spec, target.spec(TABLE, spec.name)?)));
    pair.is_some_and(|(ours, theirs)| ours.layout == theirs.layout || (is_capability(ours) && is_capability(theirs)))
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
        if catalog.entry(target, TABLE.name(), spec.name).is_some_and(|entry| !entry.repeat && entry.per.is_empty()) {
            values.truncate(1);
        }
        let in_target = |value: &Value| {
            write(
                TlvId::Named(spec.name),
                &value_from_json(value, spec.fields, target).ok()?,
                TABLE,
                Index::All,
                target,
            )
            .ok()
        };
        carried.extend(values.iter().filter_map(in_target).map(|bytes| Carried { role: Role::Parsing, bytes }));
    }
    carried
}

/// There is at least one.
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
    let all = [
        // Some TLV has to be there, or the Peer Up would count.
        (with_ids.is_empty() && stacked.is_empty()).then_some(Capability::FourOctetAs(asn)),
        (!with_ids.is_empty()).then(|| Capability::AddPath(List::new(&with_ids))),
        (!stacked.is_empty()).then(|| Capability::MultipleLabels(List::new(&stacked))),
    ];
    all.into_iter().flatten().map(|capability| json!(capability)).collect()
}

/// The values of a layout of numbers that say yes to something or, if none does, one that says no.
fn numbers(layout: &'static [Field], usages: &[Usage]) -> Vec<Value> {
    let mut conditions = Vec::new();
    gather_conditions(layout, &mut conditions);
    let mut positive: Vec<Value> = Vec::new();
    let mut negative = None;
    for (&usage, &condition) in
        usages.iter().flat_map(|usage| conditions.iter().map(move |condition| (usage, condition)))
    {
        let mut filling = Filling { usage, condition, says_yes: false };
        match filling.record(layout) {
            value if filling.says_yes && !positive.contains(&value) => positive.push(value),
            value => negative = negative.or(Some(value)),
        }
    }
    if positive.is_empty() { negative.into_iter().collect() } else { positive }
}

fn gather_conditions(layout: &'static [Field], conditions: &mut Vec<Condition>) {
    for field in layout {
        let telling = field.means.iter().filter(|(meaning, _)| !matches!(meaning, Meaning::Afi | Meaning::Safi));
        conditions.extend(telling.map(|(_, condition)| *condition));
        if let (FieldKind::Record(inner), true) = (field.kind, conditions.is_empty()) {
            gather_conditions(inner, conditions);
        }
    }
}

/// Fills a layout with the truth about one family, under tags that make one condition hold.
struct Filling {
    usage: Usage,
    condition: Condition,
    says_yes: bool,
}

impl Filling {
    fn record(&mut self, layout: &'static [Field]) -> Value {
        let mut slots = [0; Field::SLOTS];
        for test in self.condition.0.first().copied().unwrap_or_default() {
            let lowest_bit = test.mask & test.mask.wrapping_neg();
            slots[usize::from(test.slot)] |= if test.outside {
                u32::from(test.from == 0) * test.to.saturating_add(1) * lowest_bit
            } else {
                test.from
            };
        }
        let mut fields = Map::new();
        for field in
            layout.iter().filter(|field| !field.is_computed && field.when.is_none_or(|when| when.holds(&slots)))
        {
            let meaning = field.means.iter().find(|(_, condition)| condition.holds(&slots));
            let one = match (field.kind, meaning) {
                (FieldKind::Record(inner), _) => self.record(inner),
                (FieldKind::Flags(_), _) => json!([]),
                (_, Some((meaning, _))) => json!(self.number(*meaning).min(u64::MAX >> (64 - field.width()))),
                _ => json!(field.slot.map_or(0, |slot| slots[usize::from(slot)])),
            };
            fields.insert(field.name.into(), if field.repeated { json!([one]) } else { one });
        }
        Field::sole(layout).and_then(|only| fields.get(only.name).cloned()).unwrap_or(fields.into())
    }

    fn number(&mut self, meaning: Meaning) -> u64 {
        let Usage { family, has_path_ids, has_stacks, as_width } = self.usage;
        let (holds, number) = match meaning {
            Meaning::Afi => return family.afi.into(),
            Meaning::Safi => return family.safi.into(),
            Meaning::FourOctetAs => return (as_width == AsWidth::Four).into(),
            Meaning::AddPathMode => (has_path_ids, AddPath::BOTH),
            Meaning::LabelStacks => (has_stacks, 1),
            Meaning::LabelCount => (has_stacks, u8::MAX),
            _ => (has_path_ids, 1),
        };
        self.says_yes |= holds;
        if holds { number.into() } else { (meaning == Meaning::LabelCount).into() }
    }
}

/// Something that a TLV says beyond what holds when nothing is said. With no family, it holds for all.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Claim {
    PathIds(Option<Family>),
    LabelStacks(Option<Family>),
    Capability(u8),
}

/// `None` if the TLV is malformed.
fn claims(tlv: &Tlv<'_>) -> Option<Vec<Claim>> {
    let mut claims = Vec::new();
    let is_sound = declarations(tlv, &mut |declaration| match declaration {
        Declaration::Capability(Capability::AddPath(entries)) => {
            claims.extend(entries.iter().map(|entry| Claim::PathIds(Some(entry.family))));
        }
        Declaration::Capability(Capability::MultipleLabels(entries)) => {
            claims.extend(entries.iter().map(|entry| Claim::LabelStacks(Some(entry.family))));
        }
        Declaration::Capability(other) => claims.push(Claim::Capability(other.code())),
        Declaration::PathIds(family, true) | Declaration::AddPathMode(family, 1..) => {
            claims.push(Claim::PathIds(family))
        }
        Declaration::LabelStacks(family, true) => claims.push(Claim::LabelStacks(family)),
        _ => {}
    });
    is_sound.then_some(claims)
}

/// Counts each restated TLV that said something which the converted message does not.
pub(super) fn count_losses(source: &Message<'_>, converted: &Message<'_>, losses: &mut Losses) {
    let is_parsing = |tlv: &Tlv<'_>| tlv.role() == Role::Parsing;
    let target = converted.revision();
    if !target.features.indexed_tlvs || source.tlvs().filter(is_parsing).all(|tlv| has_same_form(&tlv, target)) {
        return;
    }
    let kept: BTreeSet<Claim> = converted.tlvs().filter(is_parsing).filter_map(|tlv| claims(&tlv)).flatten().collect();
    let is_kept = |claim: &Claim| match *claim {
        _ if kept.contains(claim) => true,
        Claim::PathIds(Some(_)) => kept.contains(&Claim::PathIds(None)),
        Claim::LabelStacks(Some(_)) => kept.contains(&Claim::LabelStacks(None)),
        // It has been narrowed to the families of its UPDATE, whose routes are compared.
        Claim::PathIds(None) | Claim::LabelStacks(None) => true,
        Claim::Capability(_) => false,
    };
    for tlv in
        source.tlvs().filter(is_parsing).filter(|tlv| !claims(tlv).is_some_and(|claims| claims.iter().all(is_kept)))
    {
        lose(&tlv, TABLE, "which says what the form there cannot", losses);
    }
}
