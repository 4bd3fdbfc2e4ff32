//! Finds a session's revision by reading its messages in each, and counting what does not fit.

use alloc::vec::Vec;
use core::cmp::Reverse;

use super::Limits;
use super::candidate::{Candidate, Misfit};
use super::decoder::Decoder;
use crate::code::MessageType;
use crate::message::Frame;
use crate::peer::Peer;
use crate::schema::{Auto, Revision, TlvTable};
use crate::tlv::Tlvs;

/// A revision is dropped once it has failed on this many more messages than another.
const LEAD: u32 = 3;
/// Route Monitoring messages with the same TLV types all say much the same, so only this many are tried.
const TRIES_PER_TYPE_SET: u8 = 8;

/// Weighs the evidence for each revision. [`Session::auto`](crate::Session::auto) has one inside.
///
/// With one of your own you can look ahead before decoding, or ask whether a revision really fits.
#[derive(Clone, Debug)]
pub struct Detector {
    candidates: Vec<Candidate>,
    /// The decoder that all the candidates are tried with.
    scratch: Decoder,
    /// How many Route Monitoring messages have been seen, by the [`type_set`] of their TLVs.
    tries: [u8; 256],
}

impl Detector {
    /// A detector that chooses among these revisions, which are given oldest first.
    pub fn new(revisions: &[&'static Revision]) -> Self {
        Self {
            candidates: revisions.iter().copied().map(Candidate::new).collect(),
            scratch: Decoder::new(Limits::default()),
            tries: [0; 256],
        }
    }

    /// Takes the session's next message into account. Returns whether that may have changed any answer.
    pub fn observe(&mut self, frame: Frame<'_>) -> bool {
        let version = frame.version();
        if self.is_final(version) || !self.is_worth_trying(frame) {
            return false;
        }
        for candidate in &mut self.candidates {
            if candidate.is_in_play(version) {
                let decoded = self.scratch.decode(frame, candidate.revision);
                candidate.observe(frame, decoded);
            }
        }
        self.drop_those_far_behind(version);
        true
    }

    /// The revisions of this version that fit best, oldest first. There are several where the bytes cannot decide.
    pub fn remaining(&self, version: u8) -> impl Iterator<Item = &'static Revision> {
        self.fittest(version).map(|candidate| candidate.revision)
    }

    /// The newest of the [remaining](Self::remaining) revisions, and a provisional one only if all are.
    ///
    /// One of an overlay goes before that if it knows more of the session's messages and TLVs.
    pub fn best(&self, version: u8) -> Option<&'static Revision> {
        // Of several that are equal, `max_by_key` takes the last, which is the newest.
        let newest = self.fittest(version).max_by_key(|candidate| !candidate.revision.provisional)?;
        let knowing_more =
            self.fittest(version).filter(|other| other.revision.from_overlay && other.unknowns() < newest.unknowns());
        let best = knowing_more.max_by_key(|other| Reverse(other.unknowns())).unwrap_or(newest);
        Some(best.revision)
    }

    /// Whether no later message of this version can change the choice.
    pub fn is_final(&self, version: u8) -> bool {
        let mut choices = self.in_play(version).filter(|candidate| candidate.revision.auto != Auto::Never);
        choices.nth(1).is_none()
    }

    /// The revision that the messages are evidently in, if that is another than `named`.
    pub fn instead_of(&self, named: &Revision) -> Option<&'static Revision> {
        let best = self.candidate_for(self.best(named.version)?)?;
        let named = self.candidate_for(named)?;
        let finds_more = best.misfit.unreadable == 0 && named.misfit.unreadable > 0;
        let explains_faults =
            best.misfit == Misfit::default() && named.misfit.faults > 0 && best.unknown_tlvs <= named.unknown_tlvs;
        (named.dropped || finds_more || explains_faults).then_some(best.revision)
    }

    fn candidate_for(&self, revision: &Revision) -> Option<&Candidate> {
        self.candidates.iter().find(|candidate| candidate.revision.name == revision.name)
    }

    fn in_play(&self, version: u8) -> impl Iterator<Item = &Candidate> {
        self.candidates.iter().filter(move |candidate| candidate.is_in_play(version))
    }

    /// The candidates that share the best rank, oldest first.
    fn fittest(&self, version: u8) -> impl Iterator<Item = &Candidate> {
        let best_rank = self.in_play(version).map(Candidate::rank).min();
        self.in_play(version).filter(move |candidate| Some(candidate.rank()) == best_rank)
    }

    fn drop_those_far_behind(&mut self, version: u8) {
        let fewest = self.in_play(version).map(|candidate| candidate.misfit.unreadable).min().unwrap_or(0);
        for candidate in &mut self.candidates {
            if candidate.revision.version == version && candidate.misfit.unreadable >= fewest.saturating_add(LEAD) {
                candidate.dropped = true;
            }
        }
    }

    /// Counts a Route Monitoring message among those like it, and says whether there have been few enough of them.
    ///
    /// Any other message is always worth trying.
    fn is_worth_trying(&mut self, frame: Frame<'_>) -> bool {
        let mut body = frame.body();
        if frame.message_type() != MessageType::ROUTE_MONITORING || body.read::<Peer<'_>>("").is_err() {
            return true;
        }
        let Some(revision) = self.in_play(frame.version()).next().map(|candidate| candidate.revision) else {
            return true;
        };
        let types = type_set(Tlvs::new(body, revision, TlvTable::RouteMonitoring));
        let tries = &mut self.tries[usize::from(types)];
        *tries = tries.saturating_add(1);
        *tries <= TRIES_PER_TYPE_SET
    }
}

/// Which types are among some TLVs, roughly: each sets one of eight bits.
fn type_set(tlvs: Tlvs<'_>) -> u8 {
    tlvs.without_specs().fold(0, |set, tlv| set | 1 << (tlv.code() % 8))
}
