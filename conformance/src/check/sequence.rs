//! The Sequence Number TLV (draft-20 §5.6), which should count every message of its session.

use bmp::{Message, Tlv};

use super::judge::Judge;
use super::rule::Rule;
use super::session::History;

/// A sequence number, and the position of its message in the session.
#[derive(Clone, Copy)]
struct Numbered {
    number: u64,
    position: u64,
}

impl Numbered {
    /// How far the number is ahead of the position. That stays the same while the router counts as it should.
    fn lead(self) -> u64 {
        self.number.wrapping_sub(self.position)
    }
}

#[derive(Default)]
pub(super) struct Sequence {
    last: Option<Numbered>,
    /// The lead before the last number, if that one jumped. If it was a stray, the next number returns to this lead.
    lead_before_jump: Option<u64>,
}

impl Sequence {
    pub(super) fn check(&mut self, judge: &mut Judge<'_, '_>, message: &Message<'_>, history: History) {
        let Some((tlv, number)) = find_number(message) else { return };
        let current = Numbered { number, position: judge.place.message };
        let previous = self.last.replace(current);
        if let Some(previous) = previous {
            check_overflow(judge, &tlv, previous, current);
        }
        let lead = match (previous, history) {
            (Some(previous), _) => previous.lead(),
            (None, History::Complete) => 0,
            // With the start unseen, the first number can only be believed.
            (None, History::Partial) => return,
        };
        let expected = current.position.wrapping_add(lead);
        let holds = number == expected || Some(current.lead()) == self.lead_before_jump;
        // A router may count only the messages that have the TLV.
        let next_by_tlvs = previous.map_or(0, |previous| previous.number.wrapping_add(1));
        let counts_only_tlvs = !holds && number == next_by_tlvs;
        let seen = || format!("the sequence number is {number}, where {expected} was due");
        judge.require(Rule::SequenceOtherCount, !counts_only_tlvs, tlv.span(), seen);
        judge.require(Rule::SequencePosition, holds || counts_only_tlvs, tlv.span(), seen);
        self.lead_before_jump = if holds { None } else { Some(lead) };
    }
}

fn find_number<'a>(message: &Message<'a>) -> Option<(Tlv<'a>, u64)> {
    message.tlvs().find_map(|tlv| Some((tlv, tlv.field("sequence_number", "number")?.as_number()?)))
}

fn check_overflow(judge: &mut Judge<'_, '_>, tlv: &Tlv<'_>, previous: Numbered, current: Numbered) {
    let messages_since = current.position - previous.position;
    let wraps = previous.number.checked_add(messages_since).is_none() && current.number < previous.number;
    judge.require(Rule::SequenceOverflow, !wraps, tlv.span(), || {
        format!("the sequence number wraps from {} to {}", previous.number, current.number)
    });
}
