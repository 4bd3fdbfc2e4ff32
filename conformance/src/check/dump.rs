//! What one peer has sent in each view and family: its first routes, End-of-RIB, and withdrawals.

use bmp::Rib;
use bmp::bgp::{Family, FamilySet, Update};

use super::judge::{Evidence, Judge, NOWHERE};
use super::rule::{Rule, Rules};

/// Fewer withdrawals than this can be the stray ones that RFC 7854 §9 expects.
const MANY_WITHDRAWALS: u32 = 8;

/// Why no more routes will come.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Ending {
    /// It ends a dump as well as End-of-RIB does (RFC 7854 §3.3).
    PeerDown,
    Termination,
    EndOfInput,
}

struct Dump {
    view: Rib,
    family: Family,
    has_end_of_rib: bool,
    has_withdrawn: bool,
    first_announcement: Option<Evidence>,
    /// Those before the first announcement.
    withdrawals: u32,
    first_withdrawal: Option<Evidence>,
}

#[derive(Default)]
pub(super) struct Dumps(Vec<Dump>);

impl Dumps {
    #[inline]
    pub(super) fn note(&mut self, judge: &Judge<'_, '_>, view: Rib, update: &Update<'_>) {
        if let Some(dump) = update.end_of_rib().and_then(|family| self.of(view, family)) {
            dump.has_end_of_rib = true;
        }
        for section in update.sections().filter(|section| !section.span().is_empty()) {
            let Some(dump) = self.of(view, section.family()) else { continue };
            dump.has_withdrawn |= section.is_withdrawal();
            if dump.first_announcement.is_some() {
                continue;
            } else if section.is_withdrawal() {
                dump.withdrawals = dump.withdrawals.saturating_add(section.routes().count() as u32);
                dump.first_withdrawal.get_or_insert_with(|| judge.evidence(NOWHERE));
            } else {
                dump.first_announcement = Some(judge.evidence(NOWHERE));
            }
        }
    }

    /// Only known families are followed, which bounds the list.
    #[inline]
    fn of(&mut self, view: Rib, family: Family) -> Option<&mut Dump> {
        if let Some(position) = self.0.iter().position(|dump| dump.view == view && dump.family == family) {
            return self.0.get_mut(position);
        }
        family.name()?;
        let dump = Dump {
            view,
            family,
            has_end_of_rib: false,
            has_withdrawn: false,
            first_announcement: None,
            withdrawals: 0,
            first_withdrawal: None,
        };
        self.0.push(dump);
        self.0.last_mut()
    }

    /// Judges the views that have ended, and forgets them.
    pub(super) fn end(&mut self, judge: &mut Judge<'_, '_>, ending: Ending, has_ended: impl Fn(Rib) -> bool) {
        let only_announces =
            |dump: &&Dump| dump.view == Rib::AdjRibInPost && dump.first_announcement.is_some() && !dump.has_withdrawn;
        let never_withdrawn = FamilySet::from_iter(self.0.iter().filter(only_announces).map(|dump| dump.family));
        for dump in self.0.extract_if(.., |dump| has_ended(dump.view)) {
            let lacks_flag =
                dump.view == Rib::AdjRibInPre && !dump.has_end_of_rib && never_withdrawn.contains(dump.family);
            dump.end(judge, ending, lacks_flag);
        }
    }

    /// A Peer Down for some part of a peer may have ended any of its dumps.
    pub(super) fn excuse_all(&mut self) {
        self.0.iter_mut().for_each(|dump| dump.has_end_of_rib = true);
    }
}

impl Dump {
    /// `lacks_flag` says that any withdrawals here look like those of the view after policy.
    fn end(self, judge: &mut Judge<'_, '_>, ending: Ending, lacks_flag: bool) {
        let routes = format!("{} routes in {}", self.family, self.view.name());
        if let Some(first) = self.first_announcement {
            judge.exercised.add(Rules::of(&[Rule::PeerEndOfRib, Rule::PeerEndOfRibUnseen, Rule::PeerOnlyWithdrawals]));
            let (rule, end) = match ending {
                _ if self.has_end_of_rib => return,
                Ending::PeerDown => return,
                Ending::Termination => (Rule::PeerEndOfRib, "the Termination"),
                Ending::EndOfInput => (Rule::PeerEndOfRibUnseen, "the end of the input"),
            };
            let seen = format!("this peer's {routes} start here, and no End-of-RIB for them comes before {end}");
            judge.raise_earlier(rule, first, 1, seen);
        } else if let Some(first) = self.first_withdrawal {
            judge.exercised.add(Rules::of(&[Rule::PeerOnlyWithdrawals, Rule::PeerWithdrawalView]));
            if lacks_flag {
                let seen = format!("this peer's {routes} are only withdrawn, and those after policy only announced");
                judge.raise_earlier(Rule::PeerWithdrawalView, first, 1, seen);
            } else if self.withdrawals >= MANY_WITHDRAWALS {
                let seen = format!("this peer's {routes} are {} withdrawals and no announcement", self.withdrawals);
                judge.raise_earlier(Rule::PeerOnlyWithdrawals, first, 1, seen);
            }
        }
    }
}
