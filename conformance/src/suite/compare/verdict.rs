//! What a subject's events for one case come to.

use super::difference::{Comparison, Difference};
use super::matching::{Errors, ImpliedEvents, Matcher};
use super::standard::Standard;
use super::wording;
use crate::formats::events::Event;
use crate::suite::case::Case;
use crate::suite::demand::Level;
use crate::suite::expected::{Expected, name};

impl Standard {
    /// The standard for one case. A key that the subject prints there is expected on all such events of it.
    pub(crate) fn for_case(&self, case: &Case, actual: &[Event]) -> Self {
        let mut standard = self.clone();
        standard.learn(actual);
        standard.keeps_tlv_order = case.covers("station.string-order");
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
        if let Some(difference) = standard.difference(case, &case.events, actual)
            && !standard.fits_an_alternative(case, actual)
        {
            return Comparison::Different(difference);
        }
        if let Some(difference) = standard.forbidden_event(case, actual) {
            return Comparison::Different(difference);
        }
        match standard.unreported(case) {
            Some(reason) => Comparison::Unreported(reason),
            None => Comparison::Same,
        }
    }

    /// Whether `actual` has any event that the case expects, which shows that a subject is alive.
    pub(crate) fn has_any_expected_event(case: &Case, actual: &[Event]) -> bool {
        case.events.iter().any(|expected| actual.iter().any(|event| name(event) == expected.name()))
    }

    fn fits_an_alternative(&self, case: &Case, actual: &[Event]) -> bool {
        case.alternatives.iter().any(|(_, events)| self.difference(case, events, actual).is_none())
    }

    /// A station may report implied events or not, so there is a difference only if neither reading fits.
    fn difference(&self, case: &Case, expected: &[Expected], actual: &[Event]) -> Option<Difference> {
        let errors = if case.may_complain { Errors::Ignored } else { Errors::Compared };
        let without_implied = Matcher::new(self, actual, ImpliedEvents::Unreported, errors).difference(expected)?;
        let with_implied = Matcher::new(self, actual, ImpliedEvents::Reported, errors).difference(expected)?;
        // The reading that gets further is the one that the station follows.
        Some(if with_implied.expected_at > without_implied.expected_at { with_implied } else { without_implied })
    }

    /// The first event that the case's `never` rules out.
    pub(super) fn forbidden_event(&self, case: &Case, actual: &[Event]) -> Option<Difference> {
        let actual_at =
            actual.iter().position(|event| case.never.iter().any(|pattern| self.matches_pattern(event, pattern)))?;
        Some(Difference { reason: wording::extra(&actual[actual_at]), expected_at: case.events.len(), actual_at })
    }

    /// Whether an event has all the keys of a pattern, and the subject is held to each of them.
    fn matches_pattern(&self, event: &Event, pattern: &Event) -> bool {
        let event_name = name(pattern);
        if name(event) != event_name || !self.has_event(event_name) {
            return false;
        }
        let mut keys = pattern.iter().filter(|(key, _)| *key != "event");
        keys.all(|(key, value)| self.has_key(event_name, key) && self.is_same(event_name, key, value, event))
    }
}
