//! What a per-peer header shows by itself.

use std::net::IpAddr;
use std::ops::Range;

use bmp::code::{PeerDownReason, PeerFlags, PeerType};
use bmp::{Message, Peer, PeerHeader};

use super::judge::Judge;
use super::rule::Rule;
use super::spans::{
    PEER_ADDRESS, PEER_DISTINGUISHER, PEER_FLAGS, PEER_HEADER_END, PEER_IDENTITY, PEER_TYPE, TIMESTAMP,
};
use super::{codes, timestamps};

/// Where the reason is in a Peer Down.
const REASON: Range<usize> = PEER_HEADER_END..PEER_HEADER_END + 1;

/// Masks of the header flags that a revision gives a meaning.
#[derive(Clone, Copy, Default)]
pub(super) struct DefinedFlags {
    of_peer: u8,
    of_loc_rib: u8,
}

impl DefinedFlags {
    pub(super) fn of(revision: &bmp_registry::Revision) -> Self {
        Self { of_peer: mask_of_table(revision, "peer_flags"), of_loc_rib: mask_of_table(revision, "loc_rib_flags") }
    }
}

fn mask_of_table(revision: &bmp_registry::Revision, name: &str) -> u8 {
    let Some(table) = revision.tables.get(name) else { return 0 };
    table.numbered().filter(|(_, flag)| !flag.deprecated).fold(0, |mask, (bit, _)| mask | 0x80 >> bit)
}

pub(super) fn check(judge: &mut Judge<'_, '_>, defined: DefinedFlags, peer: &Peer<'_>, message: &Message<'_>) {
    let header = peer.header();
    let mask = if peer.is_loc_rib() { defined.of_loc_rib } else { defined.of_peer };
    check_fields(judge, peer, header, header.flags.0 & !mask, message);
}

/// An extension may give the header flags of its own. Of the usual ones, only the V flag can then be inferred.
pub(super) fn check_in_extension(judge: &mut Judge<'_, '_>, peer: &Peer<'_>, message: &Message<'_>) {
    let named = peer.flags_table(judge.revision).map_or(&[][..], |table| table.entries);
    let mask = named.iter().fold(0, |mask, (bit, _)| mask | 0x80 >> bit);
    let mut header = peer.header();
    let undefined_flags = header.flags.0 & !mask;
    header.flags = if peer.address().is_ipv6() { PeerFlags::IPV6 } else { PeerFlags::default() };
    check_fields(judge, peer, header, undefined_flags, message);
}

/// `undefined_flags` has the flags that are set and have no meaning.
#[inline]
fn check_fields(
    judge: &mut Judge<'_, '_>,
    peer: &Peer<'_>,
    header: PeerHeader,
    undefined_flags: u8,
    message: &Message<'_>,
) {
    timestamps::check_time(judge, header.seconds, header.microseconds, TIMESTAMP);
    let has_time = header.seconds != 0 || header.microseconds != 0;
    judge.require(Rule::PeerTimestampMissing, has_time, TIMESTAMP, || "the timestamp is zero".into());
    judge.require(Rule::PeerTimestampDeprecated, !has_time, TIMESTAMP, || "the header has a timestamp".into());

    match header.peer_type {
        PeerType::LOC_RIB => check_loc_rib(judge, &header),
        PeerType::GLOBAL | PeerType::RD_INSTANCE | PeerType::LOCAL_INSTANCE => check_peer(judge, &header, message),
        // The flags and the distinguisher of another type may mean anything.
        other if other.name_in(judge.revision).is_some() => return,
        PeerType(code) => {
            let rule = codes::rule_for_unknown(judge, "peer_type", code.into(), Rule::CodeUnassigned);
            judge.raise(rule, PEER_TYPE, || format!("peer type {code}"));
            return;
        }
    }
    judge.require(Rule::PeerReservedFlags, undefined_flags == 0, PEER_FLAGS, || {
        format!("the flags {undefined_flags:#04x} are set, and have no meaning")
    });
    if let Message::PeerDown(down) = message {
        check_reason(judge, peer, down.reason);
    }
}

#[inline]
fn check_peer(judge: &mut Judge<'_, '_>, header: &PeerHeader, message: &Message<'_>) {
    check_distinguisher(judge, header);
    check_address(judge, header);
    check_o_flag(judge, header, message);
}

#[inline]
fn check_distinguisher(judge: &mut Judge<'_, '_>, header: &PeerHeader) {
    let PeerHeader { peer_type, distinguisher, .. } = *header;
    if peer_type == PeerType::GLOBAL {
        judge.require(Rule::PeerDistinguisher, distinguisher.0 == 0, PEER_DISTINGUISHER, || {
            format!("a global peer has the distinguisher {distinguisher}")
        });
    } else if peer_type == PeerType::RD_INSTANCE {
        judge.require(Rule::PeerZeroDistinguisher, distinguisher.0 != 0, PEER_DISTINGUISHER, || {
            "an RD Instance Peer has a distinguisher of zero".into()
        });
    }
}

#[inline]
fn check_address(judge: &mut Judge<'_, '_>, header: &PeerHeader) {
    let PeerHeader { flags, address, .. } = *header;
    match (address, flags.contains(PeerFlags::IPV6)) {
        (IpAddr::V6(address), true) => {
            // `::` and `::1` are real IPv6 addresses.
            let is_ipv4 = (2..=u32::MAX.into()).contains(&address.to_bits());
            judge.require(Rule::PeerAddressFamily, !is_ipv4, PEER_ADDRESS, || {
                format!("the V flag is set, and the address is {address}")
            });
        }
        _ => judge.require(Rule::PeerAddressPadding, address.is_ipv4(), PEER_ADDRESS, || {
            format!("the V flag is clear, and the address is {address}")
        }),
    }
}

#[inline]
fn check_o_flag(judge: &mut Judge<'_, '_>, header: &PeerHeader, message: &Message<'_>) {
    let rule = match message {
        Message::StatsReport(_) => Rule::StatsOFlag,
        Message::PeerUp(_) | Message::PeerDown(_) => Rule::PeerOFlag,
        _ => return,
    };
    judge.require(rule, !header.flags.contains(PeerFlags::ADJ_RIB_OUT), PEER_FLAGS, || "the O flag is set".into());
}

fn check_loc_rib(judge: &mut Judge<'_, '_>, header: &PeerHeader) {
    let PeerHeader { address, asn, bgp_id, .. } = *header;
    judge.require(Rule::LocRibAddress, address.is_unspecified(), PEER_ADDRESS, || {
        format!("the peer address is {address}")
    });
    let is_named = asn != 0 && !bgp_id.is_unspecified();
    judge.require(Rule::LocRibIdentity, is_named, PEER_IDENTITY, || {
        format!("the AS is {asn} and the BGP ID is {bgp_id}")
    });
}

fn check_reason(judge: &mut Judge<'_, '_>, peer: &Peer<'_>, reason: PeerDownReason) {
    let seen = || format!("Peer Down reason {}", reason.0);
    if peer.is_loc_rib() {
        judge.require(Rule::LocRibDownReason, reason == PeerDownReason::LOCAL_TLVS, REASON, seen);
    } else {
        let rule = codes::rule_for_unknown(judge, "peer_down_reason", reason.0.into(), Rule::CodeUnassigned);
        judge.require(rule, reason.name_in(judge.revision).is_some(), REASON, seen);
    }
}
