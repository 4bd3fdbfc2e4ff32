//! Seeded TLVs, for each kind of message.

use super::dice::Dice;
use super::values::text;
use crate::suite::model::routes::Tlv;
use crate::suite::model::session::Peer;

pub(super) fn of_initiation(dice: &mut Dice) -> Vec<Tlv> {
    let mut tlvs = dice.list(0, 2, string);
    if dice.one_in(4) {
        tlvs.push(unknown(dice));
    }
    tlvs
}

pub(super) fn of_peer_up(dice: &mut Dice) -> Vec<Tlv> {
    let mut tlvs = Vec::new();
    if dice.one_in(3) {
        tlvs.push(string(dice));
    }
    if dice.one_in(4) {
        tlvs.push(Tlv::Text("admin_label", text(dice)));
    }
    if dice.one_in(6) {
        tlvs.push(unknown(dice));
    }
    tlvs
}

pub(super) fn of_peer_down(dice: &mut Dice) -> Vec<Tlv> {
    dice.none_or_one(3, string)
}

/// The TLVs that apply to all the routes of a Route Monitoring message.
pub(super) fn of_route_monitoring(dice: &mut Dice, peer: &Peer) -> Vec<Tlv> {
    let mut tlvs = Vec::new();
    if dice.one_in(3) {
        tlvs.push(Tlv::SequenceNumber);
    }
    // A filtered Loc-RIB gets none, since the F flag is a different bit in the header and in this TLV (reading 12).
    if dice.one_in(5) && !peer.is_filtered {
        tlvs.push(Tlv::ExtendedFlags);
    }
    if dice.one_in(4) {
        tlvs.push(timestamp(dice, &["trigger", "export"]));
    }
    if dice.one_in(6) {
        tlvs.push(of_route(dice));
    }
    tlvs
}

/// A TLV that may apply to a single route.
pub(super) fn of_route(dice: &mut Dice) -> Tlv {
    match dice.between(1, 4) {
        1 => timestamp(dice, &["adj_rib_in", "loc_rib", "adj_rib_out"]),
        2 => unknown(dice),
        _ => table_name(dice),
    }
}

pub(super) fn table_name(dice: &mut Dice) -> Tlv {
    Tlv::Text("vrf_table_name", text(dice))
}

fn string(dice: &mut Dice) -> Tlv {
    Tlv::Text("string", text(dice))
}

fn timestamp(dice: &mut Dice, kinds: &[&'static str]) -> Tlv {
    let seconds = (dice.number(32) as u32).max(1_700_000_000);
    let kind = dice.pick(kinds);
    let microseconds = dice.between(0, 999_999);
    Tlv::Timestamp { kind, seconds, microseconds }
}

fn unknown(dice: &mut Dice) -> Tlv {
    let pen = dice.maybe(2, |dice| dice.pick(&[9, 32473, 0x8000_0001]));
    // A TLV with a PEN may have the number of a known type, which then means something else.
    let code = if pen.is_some() && dice.one_in(2) { dice.between(0, 7) } else { dice.between(1000, 32000) };
    let value = dice.list(0, 6, |dice| dice.next() as u8);
    Tlv::Unknown { code: code as u16, pen, value }
}
