//! What one peer has sent in each view and family: its first routes, End-of-RIB, and withdrawals.

use bmp::Rib;
use bmp::bgp::{Family, FamilySet, Section, Update};

use super::judge::{Evidence, Judge};
use super::rule::{Rule, Rules};
use super::spans::NOWHERE;

/// Fewer withdrawals than this can be the stray ones that RFC 7854 §9 expects.
const MANY_WITHDRAWALS: u32 = 8;

/// Why no more routes will come.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum DumpEnd {
    /// A Peer Down ends a dump as well as End-of-RIB does (RFC 7854 §3.3).
    PeerDown,
    Termination,
    EndOfInput,
}

/// The routes of one family in one view.
struct Dump {
    view: Rib,
    family: Family,
    has_end_of_rib: bool,
    has_withdrawn: bool,
    first_announcement: Option<Evidence>,
    /// How many routes were withdrawn before the first announcement.
    withdrawals: u32,
    first_withdrawal: Option<Evidence>,
}

#[derive(Default)]
pub(super) struct Dumps(Vec<Dump>);

impl Dumps {
    #[inline]
    pub(super) fn note(&mut self, judge: &Judge<'_, '_>, view: Rib, update: &Update<'_>) {
        if let Some(family) = update.end_of_rib()
            && let Some(dump) = self.find_or_add(view, family)
        {
            dump.has_end_of_rib = true;
        }
        for section in update.sections().filter(|section| !section.span().is_empty()) {
            if let Some(dump) = self.find_or_add(view, section.family()) {
                dump.note(judge, &section);
            }
        }
    }

    /// Only known families are followed, which bounds the list.
    #[inline]
    fn find_or_add(&mut self, view: Rib, family: Family) -> Option<&mut Dump> {
        if let Some(position) = self.0.iter().position(|dump| dump.view == view && dump.family == family) {
            return self.0.get_mut(position);
        }
        let is_known = family.name().is_some();
        if !is_known {
            return None;
        }
        self.0.push(Dump::new(view, family));
        self.0.last_mut()
    }

    /// Judges the views that have ended, and forgets them.
    pub(super) fn end(&mut self, judge: &mut Judge<'_, '_>, ending: DumpEnd, has_ended: impl Fn(Rib) -> bool) {
        let post_policy = self.0.iter().filter(|dump| dump.view == Rib::AdjRibInPost);
        let only_announced =
            FamilySet::from_iter(post_policy.filter(|dump| dump.only_announces()).map(|dump| dump.family));
        for dump in self.0.extract_if(.., |dump| has_ended(dump.view)) {
            dump.end(judge, ending, only_announced);
        }
    }

    /// A Peer Down for some part of a peer may have ended any of its dumps.
    pub(super) fn excuse_all(&mut self) {
        for dump in &mut self.0 {
            dump.has_end_of_rib = true;
        }
    }
}

impl Dump {
    fn new(view: Rib, family: Family) -> Self {
        Self {
            view,
            family,
            has_end_of_rib: false,
            has_withdrawn: false,
            first_announcement: None,
            withdrawals: 0,
            first_withdrawal: None,
        }
    }

    #[inline]
    fn note(&mut self, judge: &Judge<'_, '_>, section: &Section<'_>) {
        self.has_withdrawn |= section.is_withdrawal();
        if self.first_announcement.is_some() {
            return;
        }
        if section.is_withdrawal() {
            self.withdrawals = self.withdrawals.saturating_add(section.routes().count() as u32);
            self.first_withdrawal.get_or_insert_with(|| judge.evidence(NOWHERE));
        } else {
            self.first_announcement = Some(judge.evidence(NOWHERE));
        }
    }

    fn only_announces(&self) -> bool {
        self.first_announcement.is_some() && !self.has_withdrawn
    }

    /// `only_announced` has the families that the peer's view after policy announces and never withdraws.
    fn end(mut self, judge: &mut Judge<'_, '_>, ending: DumpEnd, only_announced: FamilySet) {
        if let Some(first) = self.first_announcement.take() {
            self.check_end_of_rib(judge, first, ending);
        } else if let Some(first) = self.first_withdrawal.take() {
            self.check_lone_withdrawals(judge, first, only_announced);
        }
    }

    fn check_end_of_rib(&self, judge: &mut Judge<'_, '_>, first: Evidence, ending: DumpEnd) {
        judge.exercised.add(Rules::of(&[Rule::PeerEndOfRib, Rule::PeerEndOfRibUnseen, Rule::PeerOnlyWithdrawals]));
        if self.has_end_of_rib {
            return;
        }
        let (rule, end) = match ending {
            DumpEnd::PeerDown => return,
            DumpEnd::Termination => (Rule::PeerEndOfRib, "the Termination"),
            DumpEnd::EndOfInput => (Rule::PeerEndOfRibUnseen, "the end of the input"),
        };
        let routes = self.describe();
        let seen = format!("this peer's {routes} start here, and no End-of-RIB for them comes before {end}");
        judge.raise_earlier(rule, first, 1, seen);
    }

    fn check_lone_withdrawals(&self, judge: &mut Judge<'_, '_>, first: Evidence, only_announced: FamilySet) {
        judge.exercised.add(Rules::of(&[Rule::PeerOnlyWithdrawals, Rule::PeerWithdrawalView]));
        let routes = self.describe();
        // Such withdrawals look like those of the view after policy, sent without the L flag.
        let lacks_l_flag =
            self.view == Rib::AdjRibInPre && !self.has_end_of_rib && only_announced.contains(self.family);
        if lacks_l_flag {
            let seen = format!("this peer's {routes} are only withdrawn, and those after policy only announced");
            judge.raise_earlier(Rule::PeerWithdrawalView, first, 1, seen);
        } else if self.withdrawals >= MANY_WITHDRAWALS {
            let seen = format!("this peer's {routes} are {} withdrawals and no announcement", self.withdrawals);
            judge.raise_earlier(Rule::PeerOnlyWithdrawals, first, 1, seen);
        }
    }

    fn describe(&self) -> String {
        format!("{} routes in {}", self.family, self.view.name())
    }
}
