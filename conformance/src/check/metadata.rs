//! Timestamp, Sequence Number and Extended Flags (draft-20 §5.6).

use bmp::code::ExtendedPeerFlags;
use bmp::schema::Role;
use bmp::value::ExtendedFlags;
use bmp::{Decode, Message, Peer, Reader};

use super::header::{self, FLAGS};
use super::judge::Judge;
use super::rule::Rule;

/// How sequence numbers relate to positions so far.
#[derive(Default)]
pub(super) struct Sequence {
    /// The last number, and the position of its message.
    last: Option<(u64, u64)>,
    /// The lead of numbers over positions before the last jump, which one stray number returns to.
    earlier_lead: Option<u64>,
}

pub(super) fn check(judge: &mut Judge<'_, '_>, sequence: &mut Sequence, message: &Message<'_>, saw_all: bool) {
    check_timestamps(judge, message);
    sequence.check(judge, message, saw_all);
    check_flags(judge, message);
}

/// A revision can give these TLVs other layouts, so their fields go by name.
pub(super) fn check_timestamps(judge: &mut Judge<'_, '_>, message: &Message<'_>) {
    for tlv in message.tlvs() {
        let number = |field| Some(u32::try_from(tlv.field("timestamp", field)?.as_number()?).unwrap_or(u32::MAX));
        let Some(seconds) = number("seconds") else { continue };
        let microseconds = number("microseconds").unwrap_or(0);
        judge.require(Rule::TimestampZero, (seconds, microseconds) != (0, 0), tlv.span(), || {
            "the timestamp is zero".into()
        });
        header::check_time(judge, seconds, microseconds, tlv.span());
    }
}

impl Sequence {
    pub(super) fn check(&mut self, judge: &mut Judge<'_, '_>, message: &Message<'_>, saw_all: bool) {
        let numbered = message.tlvs().find_map(|tlv| Some((tlv, tlv.field("sequence_number", "number")?.as_number()?)));
        let Some((tlv, number)) = numbered else { return };
        let position = judge.place.message;
        let last = self.last.replace((number, position));
        if let Some((previous, at)) = last {
            let wraps = previous.checked_add(position - at).is_none() && number < previous;
            judge.require(Rule::SequenceOverflow, !wraps, tlv.span(), || {
                format!("the sequence number wraps from {previous} to {number}")
            });
        }
        // With the start unseen, the first number can only be believed.
        let Some(lead) = last.map(|(number, at)| number.wrapping_sub(at)).or(saw_all.then_some(0)) else { return };
        let (expected, new_lead) = (position.wrapping_add(lead), number.wrapping_sub(position));
        let holds = number == expected || Some(new_lead) == self.earlier_lead;
        let counts_only_carriers = !holds && number == last.map_or(0, |(number, _)| number.wrapping_add(1));
        let seen = || format!("the sequence number is {number}, where {expected} was due");
        judge.require(Rule::SequenceOtherCount, !counts_only_carriers, tlv.span(), seen);
        judge.require(Rule::SequencePosition, holds || counts_only_carriers, tlv.span(), seen);
        self.earlier_lead = (!holds).then_some(lead);
    }
}

fn check_flags(judge: &mut Judge<'_, '_>, message: &Message<'_>) {
    let tlv = message.tlvs().find(|tlv| tlv.role() == Role::PeerFlags);
    let extended = tlv.and_then(|tlv| Some((tlv.span(), tlv.get::<ExtendedFlags<'_>>()?.ok()?.flags)));
    if let Some((span, flags)) = extended.clone() {
        judge.require(Rule::FlagsXInTlv, flags.contains(ExtendedPeerFlags::EXTENDED), span, || {
            "the X flag is clear in the TLV".into()
        });
    }
    let in_header = || Peer::decode(&mut Reader::new(judge.bytes.get(header::TYPE.start..)?)).ok();
    let Some(peer) = message.peer().and_then(|_| in_header()) else { return };
    if tlv.is_some() {
        judge.require(Rule::FlagsXClear, peer.defers_flags(), FLAGS, || {
            "there are Extended Flags, and the X flag is clear".into()
        });
    }
    if peer.defers_flags() && message.tlvs().unparsed().is_empty() {
        judge.require(Rule::FlagsTlvMissing, tlv.is_some(), FLAGS, || {
            "the X flag is set, and there are no Extended Flags".into()
        });
    }
    if let Some((span, flags)) = extended.filter(|_| peer.defers_flags()) {
        let says = |peer: Peer<'_>| (peer.address(), peer.rib(), peer.as_width(), peer.is_filtered());
        let seen = || {
            format!(
                "the header has the flags {:#04x}, and the TLV has {}",
                peer.header().flags.0,
                bmp::Hex(&flags.0[..1])
            )
        };
        judge.require(Rule::FlagsDisagree, says(peer) == says(peer.under(flags)), span, seen);
    }
}
