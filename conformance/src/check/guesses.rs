//! Bytes that fit two ways. They are a warning, and an error once their view sends bytes that fit only the undeclared
//! way, earlier or later (reading 8 in `docs/readings.md`).

use bmp::{Fault, Rib};

use super::excuse::Excuse;
use super::judge::{Evidence, Judge};
use super::rule::Rule;
use crate::stream::feed::Place;

/// The guesses of one view under one rule.
struct Pending {
    view: Rib,
    rule: Rule,
    first: Evidence,
    seen: String,
    /// How many messages there were, and the place of the last.
    messages: u64,
    last: Place,
}

#[derive(Default)]
pub(super) struct Guesses {
    pending: Vec<Pending>,
    /// The rules that each view has broken beyond doubt.
    proved: Vec<(Rib, Rule)>,
}

impl Guesses {
    /// Raises the rule that a fault breaks, now or when the view has said more.
    pub(super) fn judge(&mut self, judge: &mut Judge<'_, '_>, view: Rib, rule: Rule, fault: &Fault<'_>) {
        let is_proved = self.proved.contains(&(view, rule));
        if fault.is_guess() && !is_proved {
            self.postpone(judge, view, rule, fault);
            return;
        }
        if let Some(position) = self.position_of(view, rule) {
            let Pending { first, seen, messages, .. } = self.pending.remove(position);
            let seen = format!("{seen}; message {} of this view fits only the undeclared way", judge.place.message);
            judge.raise_earlier(rule, first, messages, seen);
        }
        if !is_proved {
            self.proved.push((view, rule));
        }
        judge.raise(rule, fault.span(), || fault.to_string());
    }

    fn position_of(&self, view: Rib, rule: Rule) -> Option<usize> {
        self.pending.iter().position(|pending| pending.view == view && pending.rule == rule)
    }

    fn postpone(&mut self, judge: &Judge<'_, '_>, view: Rib, rule: Rule, fault: &Fault<'_>) {
        if let Some(position) = self.position_of(view, rule) {
            let pending = &mut self.pending[position];
            if pending.last != judge.place {
                pending.messages += 1;
                pending.last = judge.place;
            }
        } else {
            let first = judge.evidence(fault.span());
            self.pending.push(Pending { view, rule, first, seen: fault.to_string(), messages: 1, last: judge.place });
        }
    }

    /// Warns of the guesses that nothing decided.
    pub(super) fn end(&mut self, judge: &mut Judge<'_, '_>) {
        let excuse = Excuse::warning("nothing in this view fits only the undeclared way");
        for Pending { rule, first, seen, messages, .. } in std::mem::take(self).pending {
            judge.excusing(Some(excuse), |judge| judge.raise_earlier(rule, first, messages, seen));
        }
    }
}
