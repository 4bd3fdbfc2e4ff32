//! Counts what does not fit when a session's messages are read in one revision.

use crate::bgp::{Capability, Pdu};
use crate::code::MessageType;
use crate::layout::FieldValue;
use crate::message::{Fault, Frame, Message};
use crate::schema::{Auto, FieldKind, Revision, Role};
use crate::tlv::{Index, Tlv};
use crate::wire::Error;

/// A revision that a session may be in, with the evidence against it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Candidate {
    pub(super) revision: &'static Revision,
    pub(super) misfit: Misfit,
    /// An unknown TLV is legal, so it is no misfit. It is counted because a revision that does not know a TLV cannot
    /// find fault with it either.
    pub(super) unknown_tlvs: u32,
    unknown_messages: u32,
    /// It has fallen so far behind another that it is no longer tried.
    pub(super) dropped: bool,
}

/// How badly the messages so far fit a revision. The fields are in order of weight.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Misfit {
    /// Messages whose UPDATE or statistics could not be found.
    pub(super) unreadable: u32,
    /// TLVs of the wrong length, index or look.
    pub(super) faults: u32,
    /// Codes and flags that have no meaning.
    oddities: u32,
}

impl Candidate {
    pub(super) fn new(revision: &'static Revision) -> Self {
        Self { revision, misfit: Misfit::default(), unknown_tlvs: 0, unknown_messages: 0, dropped: false }
    }

    /// Whether it is still tried on messages of this version.
    pub(super) fn is_in_play(&self, version: u8) -> bool {
        self.revision.version == version && !self.dropped
    }

    /// The lowest rank fits best. A revision's `auto` setting breaks a tie, or puts it behind all the others.
    pub(super) fn rank(&self) -> (bool, Misfit, Auto) {
        let auto = self.revision.auto;
        (auto == Auto::Never, self.misfit, auto)
    }

    /// How much of the session it does not know. Message types weigh more than TLVs.
    pub(super) fn unknowns(&self) -> (u32, u32) {
        (self.unknown_messages, self.unknown_tlvs)
    }

    /// Takes in what came of decoding a frame in this revision.
    pub(super) fn observe(&mut self, frame: Frame<'_>, decoded: Result<Message<'_>, Error>) {
        let is_of_extension = frame.message_type().0 > MessageType::ROUTE_MIRRORING.0;
        match decoded {
            Ok(Message::Unknown(..)) => self.unknown_messages = self.unknown_messages.saturating_add(1),
            // A revision that does not know a type finds no fault in it, so such faults tell nothing.
            _ if is_of_extension => {}
            Ok(message) => self.weigh(&message),
            Err(_) => self.misfit.unreadable += 1,
        }
    }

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
        misfit.unreadable = u32::from(is_unreadable(message));
        misfit.oddities += u32::from(contradicts_x_flag(message));
        for tlv in message.tlvs() {
            misfit.weigh_tlv(&tlv);
        }
        self.misfit.accumulate(misfit);
    }
}

impl Misfit {
    fn accumulate(&mut self, more: Self) {
        self.unreadable = self.unreadable.saturating_add(more.unreadable);
        self.faults = self.faults.saturating_add(more.faults);
        self.oddities = self.oddities.saturating_add(more.oddities);
    }

    /// Counts the signs that a TLV which fits its layout was still meant as another.
    fn weigh_tlv(&mut self, tlv: &Tlv<'_>) {
        let has_index = tlv.index().is_some_and(|index| index != Index::All);
        self.faults += u32::from(has_index && tlv.spec().is_some_and(|spec| spec.whole_message));
        let Some(Ok(fields)) = tlv.fields() else { return };
        for (field, value) in fields {
            match value {
                FieldValue::Text(text) if tlv.index().is_some() => {
                    self.faults += u32::from(text.0.iter().any(u8::is_ascii_control));
                }
                // With no length to go by, nearly any bytes are a capability of an unknown code. Code 0 is reserved.
                FieldValue::Capability(Capability::Other { code, .. }) if field.kind == FieldKind::BareCapability => {
                    self.faults += u32::from(code == 0);
                    self.oddities += 1;
                }
                FieldValue::Code(_, name) => self.oddities += u32::from(name.is_none()),
                FieldValue::Flags(flags) => self.oddities += u32::from(flags.iter().any(|flag| flag.name.is_none())),
                _ => {}
            }
        }
    }
}

/// Whether the message's UPDATE or statistics are not where the revision has them.
fn is_unreadable(message: &Message<'_>) -> bool {
    match message {
        // A broken UPDATE that starts with the BGP marker is at least in the right place.
        Message::RouteMonitoring(monitoring) => !Pdu::starts(monitoring.trailing()) && monitoring.update().is_err(),
        // A container's header, read as Stats Count, is a count that no message could hold.
        Message::StatsReport(stats) => stats.declared_count().is_none_or(|count| count > u16::MAX.into()),
        _ => false,
    }
}

/// Whether the message has the X flag and no Extended Flags TLV, or the TLV and no flag.
fn contradicts_x_flag(message: &Message<'_>) -> bool {
    let has_flag = message.peer().is_some_and(|peer| peer.defers_flags());
    let has_tlv = message.tlvs().with_role(Role::PeerFlags).is_some();
    has_flag != has_tlv
}
