//! Finds a session's revision by reading its messages in each, and counting what does not fit.

use alloc::vec::Vec;
use core::cmp::Reverse;

use super::Limits;
use super::decoder::Decoder;
use crate::bgp::Capability;
use crate::code::MessageType;
use crate::layout::FieldValue;
use crate::message::{Fault, Frame, Message};
use crate::peer::Peer;
use crate::schema::{Auto, FieldKind, Revision, Role, TlvTable};
use crate::tlv::{Index, Tlv, Tlvs};

/// A revision is dropped once it has failed on this many more messages than another.
const LEAD: u32 = 3;
/// Route Monitoring messages with the same TLV types all say much the same, so only this many are tried.
const TRIES_PER_SHAPE: u8 = 8;

/// How badly the messages so far fit a revision. The fields are in order of weight.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
struct Misfit {
    /// Messages whose UPDATE or statistics could not be found.
    unreadable: u32,
    /// TLVs of the wrong length, index or look.
    faults: u32,
    /// Codes and flags that have no meaning.
    oddities: u32,
}

#[derive(Clone, Copy, Debug)]
struct Candidate {
    revision: &'static Revision,
    misfit: Misfit,
    /// An unknown TLV is legal, so it is no misfit. But a revision explains nothing by not knowing a TLV.
    unknown_tlvs: u32,
    unknown_messages: u32,
    dropped: bool,
}

/// Weighs the evidence for each revision. [`Session::auto`](crate::Session::auto) has one inside.
///
/// With one of your own you can look ahead before decoding, or ask whether a revision really fits.
#[derive(Clone, Debug)]
pub struct Detector {
    candidates: Vec<Candidate>,
    scratch: Decoder,
    tries: [u8; 256],
}

impl Detector {
    /// A detector that chooses among these revisions, which are given oldest first.
    pub fn new(revisions: &[&'static Revision]) -> Self {
        let candidate = |&revision| Candidate {
            revision,
            misfit: Misfit::default(),
            unknown_tlvs: 0,
            unknown_messages: 0,
            dropped: false,
        };
        Self {
            candidates: revisions.iter().map(candidate).collect(),
            scratch: Decoder::new(Limits::default()),
            tries: [0; 256],
        }
    }

    /// Takes the session's next message into account. Returns whether that may have changed any answer.
    pub fn observe(&mut self, frame: Frame<'_>) -> bool {
        let version = frame.version();
        if self.is_final(version) || !self.is_news(frame) {
            return false;
        }
        for candidate in self.candidates.iter_mut().filter(|it| it.revision.version == version && !it.dropped) {
            match self.scratch.decode(frame, candidate.revision) {
                Ok(Message::Unknown(..)) => candidate.unknown_messages = candidate.unknown_messages.saturating_add(1),
                // A revision that does not know a type finds no fault in it, so such faults tell nothing.
                _ if frame.message_type().0 > MessageType::ROUTE_MIRRORING.0 => {}
                Ok(message) => candidate.weigh(&message),
                Err(_) => candidate.misfit.unreadable += 1,
            }
        }
        let fewest = self.alive(version).map(|it| it.misfit.unreadable).min().unwrap_or(0);
        for candidate in self.candidates.iter_mut().filter(|it| it.revision.version == version) {
            candidate.dropped |= candidate.misfit.unreadable >= fewest.saturating_add(LEAD);
        }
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
        let newest = self.fittest(version).max_by_key(|candidate| !candidate.revision.provisional)?;
        let unknown = |candidate: &Candidate| (candidate.unknown_messages, candidate.unknown_tlvs);
        let wiser =
            self.fittest(version).filter(|other| other.revision.from_overlay && unknown(other) < unknown(newest));
        Some(wiser.max_by_key(|other| Reverse(unknown(other))).unwrap_or(newest).revision)
    }

    fn fittest(&self, version: u8) -> impl Iterator<Item = &Candidate> {
        let rank = |candidate: &Candidate| {
            let auto = candidate.revision.auto;
            (auto == Auto::Never, candidate.misfit, auto)
        };
        let least = self.alive(version).map(rank).min();
        self.alive(version).filter(move |candidate| Some(rank(candidate)) == least)
    }

    /// Whether no later message of this version can change the choice.
    pub fn is_final(&self, version: u8) -> bool {
        self.alive(version).filter(|candidate| candidate.revision.auto != Auto::Never).nth(1).is_none()
    }

    /// The revision that the messages are evidently in, if that is another than `named`.
    pub fn instead_of(&self, named: &Revision) -> Option<&'static Revision> {
        let find = |name| self.candidates.iter().find(|it| it.revision.name == name);
        let (named, best) = (find(named.name)?, find(self.best(named.version)?.name)?);
        let finds_more = best.misfit.unreadable == 0 && named.misfit.unreadable > 0;
        let explains_faults =
            best.misfit == Misfit::default() && named.misfit.faults > 0 && best.unknown_tlvs <= named.unknown_tlvs;
        (named.dropped || finds_more || explains_faults).then_some(best.revision)
    }

    fn alive(&self, version: u8) -> impl Iterator<Item = &Candidate> {
        self.candidates.iter().filter(move |it| it.revision.version == version && !it.dropped)
    }

    fn is_news(&mut self, frame: Frame<'_>) -> bool {
        let (mut body, revision) = (frame.body(), self.alive(frame.version()).next().map(|it| it.revision));
        let (MessageType::ROUTE_MONITORING, Ok(_), Some(revision)) =
            (frame.message_type(), body.read::<Peer<'_>>(""), revision)
        else {
            return true;
        };
        let types = Tlvs::new(body, revision, TlvTable::RouteMonitoring).unnamed().map(|tlv| tlv.code());
        let shape = types.fold(0u8, |shape, code| shape | 1 << (code % 8));
        let tries = &mut self.tries[usize::from(shape)];
        *tries = tries.saturating_add(1);
        *tries <= TRIES_PER_SHAPE
    }
}

impl Candidate {
    fn weigh(&mut self, message: &Message<'_>) {
        let mut misfit = Misfit::default();
        message.for_each_fault(|fault| match fault {
            Fault::TlvUnknown(..) => self.unknown_tlvs = self.unknown_tlvs.saturating_add(1),
            // What is inside the UPDATE is the same in every revision.
            Fault::Update(_) | Fault::Attribute(..) | Fault::Nlri(_) | Fault::UnknownFamily(_) => {}
            Fault::PathIds(_) | Fault::AsWidth(..) | Fault::Capability { .. } | Fault::SecondPdu(_) => {}
            Fault::PathIdsInDoubt(_) | Fault::AsWidthInDoubt(..) | Fault::WithdrawnLabels(_) => {}
            _ => misfit.faults += 1,
        });
        misfit.unreadable = u32::from(match message {
            Message::RouteMonitoring(monitoring) => {
                !crate::bgp::Pdu::starts(monitoring.trailing()) && monitoring.update().is_err()
            }
            // A container's header, read as Stats Count, is a count that no message could hold.
            Message::StatsReport(stats) => stats.declared_count().is_none_or(|count| count > u16::MAX.into()),
            _ => false,
        });
        let defers_flags = message.peer().is_some_and(|peer| peer.defers_flags());
        misfit.oddities += u32::from(defers_flags != message.tlvs().with_role(Role::PeerFlags).is_some());
        message.tlvs().for_each(|tlv| weigh_value(&tlv, &mut misfit));

        let Misfit { unreadable, faults, oddities } = &mut self.misfit;
        for (total, more) in [(unreadable, misfit.unreadable), (faults, misfit.faults), (oddities, misfit.oddities)] {
            *total = total.saturating_add(more);
        }
    }
}

fn weigh_value(tlv: &Tlv<'_>, misfit: &mut Misfit) {
    let has_index = tlv.index().is_some_and(|index| index != Index::All);
    misfit.faults += u32::from(has_index && tlv.spec().is_some_and(|spec| spec.whole_message));
    for (field, value) in tlv.fields().and_then(Result::ok).into_iter().flatten() {
        match value {
            FieldValue::Text(text) if tlv.index().is_some() => {
                misfit.faults += u32::from(text.0.iter().any(u8::is_ascii_control))
            }
            // With no length to go by, nearly any bytes are a capability of an unknown code. Code 0 is reserved.
            FieldValue::Capability(Capability::Other { code, .. }) if field.kind == FieldKind::BareCapability => {
                misfit.faults += u32::from(code == 0);
                misfit.oddities += 1;
            }
            FieldValue::Code(_, name) => misfit.oddities += u32::from(name.is_none()),
            FieldValue::Flags(flags) => misfit.oddities += u32::from(flags.iter().any(|flag| flag.name.is_none())),
            _ => {}
        }
    }
}
