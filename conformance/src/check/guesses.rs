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
    messages: u64,
    last: Place,
}

#[derive(Default)]
pub(super) struct Guesses {
    pending: Vec<Pending>,
    proved: Vec<(Rib, Rule)>,
}

impl Guesses {
    /// Raises the rule that a fault breaks, now or when the view has said more.
    pub(super) fn judge(&mut self, judge: &mut Judge<'_, '_>, view: Rib, rule: Rule, fault: &Fault<'_>) {
        let position = self.pending.iter().position(|pending| pending.view == view && pending.rule == rule);
        let is_proved = self.proved.contains(&(view, rule));
        if fault.is_guess() && !is_proved {
            return self.postpone(judge, position, view, rule, fault);
        }
        if let Some(Pending { first, seen, messages, .. }) = position.map(|position| self.pending.remove(position)) {
            let seen = format!("{seen}; message {} of this view fits only the undeclared way", judge.place.message);
            judge.raise_earlier(rule, first, messages, seen);
        }
        self.proved.extend((!is_proved).then_some((view, rule)));
        judge.raise(rule, fault.span(), || fault.to_string());
    }

    fn postpone(&mut self, judge: &Judge<'_, '_>, position: Option<usize>, view: Rib, rule: Rule, fault: &Fault<'_>) {
        if let Some(pending) = position.map(|position| &mut self.pending[position]) {
            pending.messages += u64::from(pending.last != judge.place);
            pending.last = judge.place;
        } else {
            let first = judge.evidence(fault.span());
            self.pending.push(Pending { view, rule, first, seen: fault.to_string(), messages: 1, last: judge.place });
        }
    }

    /// Warns of those that nothing decided.
    pub(super) fn end(&mut self, judge: &mut Judge<'_, '_>) {
        for Pending { rule, first, seen, messages, .. } in std::mem::take(self).pending {
            judge.excusing(Excuse::warning("nothing in this view fits only the undeclared way"), |judge| {
                judge.raise_earlier(rule, first, messages, seen)
            });
        }
    }
}
