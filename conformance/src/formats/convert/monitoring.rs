//! Carries a Route Monitoring message's UPDATE and TLVs, whose forms differ by revision.

use bmp::schema::{Role, TlvTable};
use bmp::{Encode, Index, Message, Revision, RouteMonitoring, Tlv, TlvId};

use super::groups::Groups;
use super::losses::Losses;
use super::stateless;
use super::tlvs::{Carried, translate, write};
use crate::catalog::Catalog;

const TABLE: TlvTable = TlvTable::RouteMonitoring;
/// Where the type and the index are in a TLV's header. The drafts ask for TLVs sorted by these.
const TYPE_AND_INDEX: [usize; 4] = [0, 1, 4, 5];

/// All that follows the per-peer header.
pub(super) fn carry(
    monitoring: &RouteMonitoring<'_>,
    message: &Message<'_>,
    catalog: &Catalog,
    target: &'static Revision,
    losses: &mut Losses,
) -> Vec<Carried> {
    let pdu = pdu_bytes(monitoring, losses);
    if !target.features.indexed_tlvs {
        for tlv in all_but_first_pdu(message) {
            losses.add_tlv(&tlv, TABLE, "with no place there");
        }
        return vec![Carried { role: Role::Pdu, bytes: pdu }];
    }

    let mut carried = Vec::new();
    match write(TlvId::Named("bgp_message"), &pdu, TABLE, Index::All, target) {
        Ok(bytes) => carried.push(Carried { role: Role::Pdu, bytes }),
        Err(_) => losses.add_bytes(&pdu, "bytes in place of an UPDATE that no BGP Message TLV can hold"),
    }
    let groups = Groups::carry(message, last_index(monitoring), target, &mut carried, losses);

    // If one Stateless Parsing TLV has another form in the target, all give way to new ones.
    let must_restate = message.tlvs().any(|tlv| tlv.role() == Role::Parsing && !stateless::has_same_form(&tlv, target));
    if must_restate && let Ok(update) = monitoring.update() {
        carried.extend(stateless::restate(update, monitoring.peer.asn(), catalog, target));
    }

    for tlv in all_but_first_pdu(message) {
        match (tlv.role(), groups.index_in_target(&tlv)) {
            (Role::Group, _) => {}
            (Role::Parsing, _) if must_restate => {}
            (Role::Pdu, _) => losses.add_tlv(&tlv, TABLE, "after the first"),
            (_, None) => losses.add_tlv(&tlv, TABLE, "whose index names nothing"),
            (_, Some(index)) => carried.extend(translate(&tlv, TABLE, index, target, losses)),
        }
    }
    carried.sort_by_key(|tlv| TYPE_AND_INDEX.map(|position| tlv.bytes[position]));
    carried
}

/// The UPDATE or, if none can be read, the bytes in its place.
fn pdu_bytes(monitoring: &RouteMonitoring<'_>, losses: &mut Losses) -> Vec<u8> {
    let Ok(update) = monitoring.update() else { return monitoring.trailing().to_vec() };
    losses.add_bytes(monitoring.trailing(), "stray bytes after an UPDATE");
    update.to_bytes().unwrap_or_default()
}

/// The index of the UPDATE's last NLRI, or 0 if none has one.
fn last_index(monitoring: &RouteMonitoring<'_>) -> u16 {
    let Ok(update) = monitoring.update() else { return 0 };
    update.routes().filter_map(|route| route.index()).last().unwrap_or(0)
}

/// The first BGP Message TLV is left out, since it is carried as the UPDATE.
fn all_but_first_pdu<'a>(message: &Message<'a>) -> impl Iterator<Item = Tlv<'a>> {
    let mut has_seen_pdu = false;
    message.tlvs().filter(move |tlv| {
        let is_first_pdu = tlv.role() == Role::Pdu && !has_seen_pdu;
        has_seen_pdu |= is_first_pdu;
        !is_first_pdu
    })
}
