//! What is remembered of an open session, and the order in which the rules see each of its messages.

use bmp::{Message, Revision};

use super::dump::DumpEnd;
use super::header::DefinedFlags;
use super::judge::Judge;
use super::peers::Peers;
use super::rule::{Rule, Rules};
use super::sequence::Sequence;
use super::session::{BREAK_RULES, Order};
use super::spans::{MESSAGE_TYPE, NOWHERE};
use super::{
    declared, extended_flags, extension, faults, header, mirroring, numbering, peer_up, stats, timestamps, tlv_order,
    tlvs, update,
};
use crate::stream::feed::{Break, Item};
use crate::stream::input::Start;

pub(super) struct State {
    pub(super) revision: &'static Revision,
    /// The rules that hold in every revision that the session may be in.
    pub(super) in_force: Rules,
    pub(super) order: Order,
    defined_flags: DefinedFlags,
    has_declared_rules: bool,
    peers: Peers,
    sequence: Sequence,
}

impl State {
    /// `revision` stands in until a message shows the real one.
    pub(super) fn new(revision: &'static Revision, start: Start, most_peers: u32) -> Self {
        Self {
            revision,
            // Until a message shows the revision, only a break can be judged, and that is the same in all.
            in_force: Rules::of(BREAK_RULES),
            order: Order::new(start),
            defined_flags: DefinedFlags::default(),
            has_declared_rules: false,
            peers: Peers::new(most_peers),
            sequence: Sequence::default(),
        }
    }

    pub(super) fn set_revision(
        &mut self,
        revision: &'static Revision,
        model: &bmp_registry::Revision,
        in_force: Rules,
    ) {
        self.revision = revision;
        self.in_force = in_force;
        self.defined_flags = DefinedFlags::of(model);
        self.has_declared_rules = !model.declared_rules.is_empty();
    }

    #[inline]
    pub(super) fn check(&mut self, judge: &mut Judge<'_, '_>, item: &Item<'_, '_>) {
        let would_be_read = self.order.check(judge, item.frame);
        if !would_be_read {
            return;
        }
        match item.decoded {
            Ok(message) => self.check_decoded(judge, message),
            Err(error) => {
                judge.raise(Rule::MessageLayout, error.span(), || error.to_string());
                if let Some(peer) = judge.peer {
                    self.peers.note_unreadable(judge, item.frame.message_type(), &peer);
                }
            }
        }
        if self.has_declared_rules {
            declared::check_message(judge, item.frame);
        }
    }

    fn check_decoded(&mut self, judge: &mut Judge<'_, '_>, message: &Message<'_>) {
        let history = self.order.history();
        if let Message::Extension(extension) = message {
            extension::check(judge, extension, message);
            self.sequence.check(judge, message, history);
            return;
        }
        if let Some(peer) = message.peer() {
            header::check(judge, self.defined_flags, &peer, message);
        }
        let mut known = self.peers.check(judge, message, history);
        let has_tlvs = judge.revision.features.indexed_tlvs || !matches!(message, Message::RouteMonitoring(_));
        if has_tlvs && numbering::raise_if_indexed(judge, message.tlvs()) {
            return;
        }
        faults::check(judge, message, &mut known);
        match message {
            Message::RouteMonitoring(monitoring) => update::check(judge, monitoring, &known),
            Message::PeerUp(up) => peer_up::check(judge, up),
            Message::StatsReport(report) => stats::check(judge, report, &known),
            Message::RouteMirroring(_) => mirroring::check(judge, message),
            _ => {}
        }
        if has_tlvs {
            self.check_tlvs(judge, message);
        }
    }

    fn check_tlvs(&mut self, judge: &mut Judge<'_, '_>, message: &Message<'_>) {
        let blamed_for_missing = if matches!(message, Message::Unknown(..)) { None } else { Some(MESSAGE_TYPE) };
        numbering::check(judge, message.tlvs());
        tlvs::check(judge, message.tlvs(), blamed_for_missing);
        tlv_order::check(judge, message);
        timestamps::check_tlvs(judge, message);
        self.sequence.check(judge, message, self.order.history());
        extended_flags::check(judge, message);
    }

    pub(super) fn check_break(&mut self, judge: &mut Judge<'_, '_>, what: &Break) {
        self.order.check_break(judge, what);
        if !matches!(what, Break::CutShort { .. }) {
            self.peers.forget_all(judge);
            self.sequence = Sequence::default();
        }
    }

    pub(super) fn check_end(&mut self, judge: &mut Judge<'_, '_>) {
        self.order.raise_mismatch(judge, NOWHERE, "");
        let ending = if self.order.is_terminated() { DumpEnd::Termination } else { DumpEnd::EndOfInput };
        self.peers.end(judge, ending);
    }
}
