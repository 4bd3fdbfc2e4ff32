//! Whether restated Stateless Parsing TLVs still say all that those of the source did.

use std::collections::BTreeSet;

use bmp::__peers::{Declaration, declarations};
use bmp::bgp::{Capability, Family};
use bmp::schema::{Role, TlvTable};
use bmp::{Message, Tlv};

use super::losses::Losses;
use super::stateless::has_same_form;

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
    let target = converted.revision();
    if !target.features.indexed_tlvs || source.tlvs().filter(is_stateless).all(|tlv| has_same_form(&tlv, target)) {
        return;
    }
    let kept: BTreeSet<Claim> =
        converted.tlvs().filter(is_stateless).filter_map(|tlv| claims(&tlv)).flatten().collect();
    for tlv in source.tlvs().filter(is_stateless) {
        let is_whole = claims(&tlv).is_some_and(|claims| claims.iter().all(|claim| is_kept(*claim, &kept)));
        if !is_whole {
            losses.add_tlv(&tlv, TlvTable::RouteMonitoring, "which says what the form there cannot");
        }
    }
}

fn is_stateless(tlv: &Tlv<'_>) -> bool {
    tlv.role() == Role::Parsing
}

fn is_kept(claim: Claim, kept: &BTreeSet<Claim>) -> bool {
    if kept.contains(&claim) {
        return true;
    }
    match claim {
        Claim::PathIds(Some(_)) => kept.contains(&Claim::PathIds(None)),
        Claim::LabelStacks(Some(_)) => kept.contains(&Claim::LabelStacks(None)),
        // A claim for all families has been narrowed to those of its UPDATE, whose routes are compared anyway.
        Claim::PathIds(None) | Claim::LabelStacks(None) => true,
        Claim::Capability(_) => false,
    }
}
