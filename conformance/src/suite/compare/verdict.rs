//! What a subject's events for one case come to.

use super::matching::{Difference, Implied, Matcher};
use super::standard::Standard;
use super::wording;
use crate::formats::events::Event;
use crate::suite::case::Case;
use crate::suite::demand::Level;
use crate::suite::expected::{Expected, name};

#[derive(Debug, PartialEq)]
pub(crate) enum Comparison {
    Same,
    /// The case has a family or the like that the subject does not know.
    Unknown(String),
    /// Nothing is seen to be wrong, but the subject does not report what the case is about.
    Unreported(String),
    Different(Difference),
}

impl Standard {
    /// The standard for one case. A key that the subject prints there is expected on all such events of it.
    pub(crate) fn for_case(&self, case: &Case, actual: &[Event]) -> Self {
        let mut standard = self.clone();
        standard.learn(actual);
        standard.keeps_tlv_order = case.rules.iter().any(|rule| rule == "station.string-order");
        standard
    }

    pub(crate) fn compare(&self, case: &Case, actual: &[Event]) -> Comparison {
        if case.demand.level == Level::Survive {
            return Comparison::Same;
        }
        let standard = self.for_case(case, actual);
        if let Some(reason) = standard.unknown_value(case) {
            return Comparison::Unknown(reason);
        }
        let has_no_alternative = |_: &Difference| {
            case.alternatives.iter().all(|(_, events)| standard.difference(case, events, actual).is_some())
        };
        let difference = standard.difference(case, &case.events, actual).filter(has_no_alternative);
        match difference.or_else(|| standard.forbidden(case, actual)) {
            Some(difference) => Comparison::Different(difference),
            None => standard.unreported(case).map_or(Comparison::Same, Comparison::Unreported),
        }
    }

    /// Whether `actual` has any event that the case expects, which shows that a subject is alive.
    pub(crate) fn shows_life(case: &Case, actual: &[Event]) -> bool {
        case.events.iter().any(|expected| actual.iter().any(|event| name(event) == expected.name()))
    }

    fn difference(&self, case: &Case, expected: &[Expected], actual: &[Event]) -> Option<Difference> {
        let when = |implied| Matcher::new(self, actual, implied, case.may_complain).difference(expected);
        let plain = when(Implied::Unreported)?;
        let with_implied = when(Implied::Reported)?;
        // The reading that gets further is the one that the station follows.
        Some(if with_implied.expected_at > plain.expected_at { with_implied } else { plain })
    }

    pub(super) fn forbidden(&self, case: &Case, actual: &[Event]) -> Option<Difference> {
        let has_all = |event: &Event, pattern: &Event| {
            let name = name(pattern);
            let mut keys = pattern.iter().filter(|(key, _)| *key != "event");
            self::name(event) == name
                && self.has_event(name)
                && keys.all(|(key, value)| self.has_key(name, key) && self.is_same(name, key, value, event))
        };
        let actual_at = actual.iter().position(|event| case.never.iter().any(|pattern| has_all(event, pattern)))?;
        Some(Difference { reason: wording::extra(&actual[actual_at]), expected_at: case.events.len(), actual_at })
    }
}
