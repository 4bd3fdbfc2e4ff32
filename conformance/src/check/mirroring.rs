//! What a Route Mirroring message shows by itself.

use bmp::schema::Role;
use bmp::{FieldValue, Message, Tlv};

use super::judge::Judge;
use super::rule::Rule;
use super::spans::{PEER_HEADER_END, PEER_TYPE};

pub(super) fn check(judge: &mut Judge<'_, '_>, message: &Message<'_>) {
    let tlvs = message.tlvs();
    let end = judge.bytes.len();
    let is_loc_rib = message.peer().is_some_and(|peer| peer.is_loc_rib());
    judge.require(Rule::LocRibMirroring, !is_loc_rib, PEER_TYPE, || "a Loc-RIB sends Route Mirroring".into());
    judge.require(Rule::MirrorEmpty, end > PEER_HEADER_END, PEER_TYPE.start..PEER_HEADER_END, || {
        "there are no TLVs".into()
    });

    let pdu = tlvs.clone().find(|tlv| tlv.role() == Role::Pdu);
    if let Some(pdu) = pdu {
        let is_last = !tlvs.clone().any(|tlv| tlv.span().start == pdu.span().end);
        judge.require(Rule::MirrorPduLast, is_last, pdu.span().end..end, || "a TLV follows the BGP Message".into());
    }
    if let Some(information) = tlvs.clone().find(says_errored_pdu)
        && tlvs.unparsed().is_empty()
    {
        judge.require(Rule::MirrorErroredPdu, pdu.is_some(), information.span(), || "there is no BGP Message".into());
    }
}

fn says_errored_pdu(tlv: &Tlv<'_>) -> bool {
    matches!(tlv.field("information", "code"), Some(FieldValue::Code(_, Some("errored_pdu"))))
}
