//! What a per-peer header shows by itself.

use std::net::IpAddr;
use std::ops::Range;

use bmp::code::{PeerDownReason, PeerFlags, PeerType};
use bmp::{Message, Peer, PeerHeader};

use super::judge::Judge;
use super::rule::Rule;
use super::tlvs::unknown_code;
use crate::formats::labels;

// Where the header's fields are in a message.
pub(super) const TYPE: Range<usize> = 6..7;
pub(super) const FLAGS: Range<usize> = 7..8;
const DISTINGUISHER: Range<usize> = 8..16;
pub(super) const ADDRESS: Range<usize> = 16..32;
pub(super) const IDENTITY: Range<usize> = 32..40;
const TIME: Range<usize> = 40..48;
pub(super) const END: usize = TIME.end;

/// 1990. No router has been up for twenty years, and none has a BGP route from before.
const EARLIEST_TIME: u32 = 631_152_000;

/// The header flags that a revision gives a meaning, for a peer and for a Loc-RIB.
#[derive(Clone, Copy, Default)]
pub(super) struct Meaningful([u8; 2]);

impl Meaningful {
    pub(super) fn of(revision: &bmp_registry::Revision) -> Self {
        Self(["peer_flags", "loc_rib_flags"].map(|name| {
            let flags = revision.tables.get(name).into_iter().flat_map(|table| table.numbered());
            flags.filter(|(_, flag)| !flag.deprecated).fold(0, |mask, (bit, _)| mask | 0x80 >> bit)
        }))
    }
}

/// For a header that may have flags of its own.
pub(super) fn check_of_extension(judge: &mut Judge<'_, '_>, peer: &Peer<'_>, message: &Message<'_>) {
    let named = peer.flags_table(judge.revision).map_or(&[][..], |table| table.entries);
    let meaningful = named.iter().fold(0, |mask, (bit, _)| mask | 0x80 >> bit);
    let mut header = peer.header();
    let spare = header.flags.0 & !meaningful;
    header.flags = if peer.address().is_ipv6() { PeerFlags::IPV6 } else { PeerFlags::default() };
    check_fields(judge, peer, header, spare, message);
}

pub(super) fn check(judge: &mut Judge<'_, '_>, meaningful: Meaningful, peer: &Peer<'_>, message: &Message<'_>) {
    let header = peer.header();
    check_fields(judge, peer, header, header.flags.0 & !meaningful.0[usize::from(peer.is_loc_rib())], message);
}

/// `spare` has the flags that are set and have no meaning.
#[inline]
fn check_fields(judge: &mut Judge<'_, '_>, peer: &Peer<'_>, header: PeerHeader, spare: u8, message: &Message<'_>) {
    check_time(judge, header.seconds, header.microseconds, TIME);
    let has_time = (header.seconds, header.microseconds) != (0, 0);
    judge.require(Rule::PeerTimestampMissing, has_time, TIME, || "the timestamp is zero".into());
    judge.require(Rule::PeerTimestampDeprecated, !has_time, TIME, || "the header has a timestamp".into());

    match header.peer_type {
        PeerType::LOC_RIB => check_loc_rib(judge, &header),
        PeerType::GLOBAL | PeerType::RD_INSTANCE | PeerType::LOCAL_INSTANCE => check_peer(judge, &header, message),
        // The flags and the distinguisher of another type may mean anything.
        other if other.name_in(judge.revision).is_some() => return,
        PeerType(code) => {
            let rule = unknown_code(judge, "peer_type", code.into(), Rule::CodeUnassigned);
            return judge.raise(rule, TYPE, || format!("peer type {code}"));
        }
    }
    judge.require(Rule::PeerReservedFlags, spare == 0, FLAGS, || {
        format!("the flags {spare:#04x} are set, and have no meaning")
    });
    if let Message::PeerDown(down) = message {
        check_reason(judge, peer, down.reason);
    }
}

#[inline]
pub(super) fn check_time(judge: &mut Judge<'_, '_>, seconds: u32, microseconds: u32, at: Range<usize>) {
    let is_plausible = seconds >= EARLIEST_TIME || (seconds, microseconds) == (0, 0);
    judge.require(Rule::PeerTimestampUptime, is_plausible, at.clone(), || {
        format!("the time is {}", labels::time(seconds, 0))
    });
    judge.require(Rule::PeerMicroseconds, microseconds < 1_000_000, at, || {
        format!("the microseconds are {microseconds}")
    });
}

#[inline]
fn check_peer(judge: &mut Judge<'_, '_>, header: &PeerHeader, message: &Message<'_>) {
    let PeerHeader { peer_type, flags, distinguisher, address, .. } = *header;
    if peer_type == PeerType::GLOBAL {
        judge.require(Rule::PeerDistinguisher, distinguisher.0 == 0, DISTINGUISHER, || {
            format!("a global peer has the distinguisher {distinguisher}")
        });
    } else if peer_type == PeerType::RD_INSTANCE {
        judge.require(Rule::PeerZeroDistinguisher, distinguisher.0 != 0, DISTINGUISHER, || {
            "an RD Instance Peer has a distinguisher of zero".into()
        });
    }
    match (address, flags.contains(PeerFlags::IPV6)) {
        (IpAddr::V6(address), true) => {
            // `::` and `::1` are real IPv6 addresses.
            let is_ipv4 = (2..=u32::MAX.into()).contains(&address.to_bits());
            judge.require(Rule::PeerAddressFamily, !is_ipv4, ADDRESS, || {
                format!("the V flag is set, and the address is {address}")
            });
        }
        _ => judge.require(Rule::PeerAddressPadding, address.is_ipv4(), ADDRESS, || {
            format!("the V flag is clear, and the address is {address}")
        }),
    }
    let rule = match message {
        Message::StatsReport(_) => Rule::StatsOFlag,
        Message::PeerUp(_) | Message::PeerDown(_) => Rule::PeerOFlag,
        _ => return,
    };
    judge.require(rule, !flags.contains(PeerFlags::ADJ_RIB_OUT), FLAGS, || "the O flag is set".into());
}

fn check_loc_rib(judge: &mut Judge<'_, '_>, header: &PeerHeader) {
    let PeerHeader { address, asn, bgp_id, .. } = *header;
    judge.require(Rule::LocRibAddress, address.is_unspecified(), ADDRESS, || format!("the peer address is {address}"));
    let is_named = asn != 0 && !bgp_id.is_unspecified();
    judge.require(Rule::LocRibIdentity, is_named, IDENTITY, || format!("the AS is {asn} and the BGP ID is {bgp_id}"));
}

fn check_reason(judge: &mut Judge<'_, '_>, peer: &Peer<'_>, reason: PeerDownReason) {
    let seen = || format!("Peer Down reason {}", reason.0);
    if peer.is_loc_rib() {
        judge.require(Rule::LocRibDownReason, reason == PeerDownReason::LOCAL_TLVS, END..END + 1, seen);
    } else {
        let rule = unknown_code(judge, "peer_down_reason", reason.0.into(), Rule::CodeUnassigned);
        judge.require(rule, reason.name_in(judge.revision).is_some(), END..END + 1, seen);
    }
}
