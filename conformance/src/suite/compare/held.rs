//! Whether the routes that a collector holds are those that a case leaves standing. Both are taken as sets.

use std::collections::BTreeMap;

use serde_json::Value;

use super::matching::Difference;
use super::standard::Standard;
use super::table::{Row, expected_rows};
use super::values::{ROUTE_IDENTITY, canonical_prefix};
use super::verdict::Comparison;
use super::wording;
use crate::english::count;
use crate::formats::events::Event;
use crate::suite::case::Case;
use crate::suite::demand::Level;
use crate::suite::expected::Expected;

/// The rule that a route which went with its session stays gone.
const CLOSED_SESSION: &str = "station.closed-session";

/// What a collector answered.
#[derive(Default)]
pub(crate) struct Held {
    /// At the end of the case.
    pub(crate) routes: Vec<Event>,
    /// After a session had ended, and before its router came back.
    pub(crate) left_over: Vec<Event>,
}

/// The two tables, sorted into what agrees and what does not.
#[derive(Default)]
pub(crate) struct Tables<'a> {
    pub(crate) in_both: Vec<(&'a Expected, &'a Event)>,
    pub(crate) missing: Vec<&'a Expected>,
    pub(crate) extra: Vec<&'a Event>,
}

impl Standard {
    pub(crate) fn compare_table(&self, case: &Case, held: &Held) -> Comparison {
        if case.demand.level == Level::Survive {
            return Comparison::Same;
        }
        let standard = self.for_case(case, &held.routes);
        if let Some(reason) = standard.unknown_value(case) {
            return Comparison::Unknown(reason);
        } else if let Some(difference) = standard.forbidden(case, &held.routes) {
            return Comparison::Different(difference);
        } else if case.closes || case.leaves_station_free() {
            return Comparison::Unreported("the session may end in this case, and its table with it".into());
        }
        match standard.first_difference(&standard.tables(case, held)) {
            Some(reason) => Comparison::Different(Difference { reason, expected_at: 0, actual_at: 0 }),
            None => standard.not_in_table(case).map_or(Comparison::Same, Comparison::Unreported),
        }
    }

    pub(crate) fn tables<'a>(&self, case: &'a Case, held: &'a Held) -> Tables<'a> {
        let mut by_prefix: BTreeMap<String, Vec<usize>> = BTreeMap::new();
        for (position, route) in held.routes.iter().enumerate() {
            by_prefix.entry(self.prefix_key(route.get("prefix"))).or_default().push(position);
        }
        let must_stay_gone = case.rules.iter().any(|rule| rule == CLOSED_SESSION);
        let mut is_expected = vec![false; held.routes.len()];
        let mut tables = Tables::default();
        for Row { possible, may_be_absent, is_stale } in expected_rows(case) {
            let Some(&latest) = possible.last() else { continue };
            let fits = |route: &Event| possible.iter().any(|announcement| self.fits(announcement, route));
            if is_stale && must_stay_gone && !held.left_over.iter().any(fits) {
                continue;
            }
            let candidates = by_prefix.get(&self.prefix_key(latest.get("prefix"))).into_iter().flatten();
            let found = Vec::from_iter(candidates.filter(|&&position| fits(&held.routes[position])));
            found.iter().for_each(|&&position| is_expected[position] = true);
            match found.first() {
                Some(&&position) => tables.in_both.push((latest, &held.routes[position])),
                None if may_be_absent => {}
                None => tables.missing.push(latest),
            }
        }
        let extra = held.routes.iter().zip(is_expected).filter(|(_, is_expected)| !is_expected);
        tables.extra = extra.map(|(route, _)| route).collect();
        tables
    }

    fn prefix_key(&self, prefix: Option<&Value>) -> String {
        prefix
            .and_then(Value::as_str)
            .filter(|_| self.has_key("announce", "prefix"))
            .map_or(String::new(), canonical_prefix)
    }

    fn first_difference(&self, Tables { missing, extra, .. }: &Tables<'_>) -> Option<String> {
        let reason = match (missing.first(), extra.first()) {
            (Some(expected), _) => {
                let alike = |keys: &[&str]| extra.iter().find(|route| self.agrees_in(keys, expected, route));
                let nearest = alike(&ROUTE_IDENTITY).or_else(|| alike(&["prefix", "nlri"]));
                match nearest.and_then(|route| Some((route, self.differing_key(expected, route)?))) {
                    Some((route, key)) => wording::wrong_key(expected, route, key),
                    None => format!("its table lacks {}", wording::route(&expected.in_full())),
                }
            }
            (None, Some(route)) => format!("its table should not hold {}", wording::route(route)),
            (None, None) => return None,
        };
        Some(match (missing.len(), extra.len()) {
            (0 | 1, 0 | 1) => reason,
            (missing, extra) => {
                format!("{reason}; in all it lacks {}, and has {extra} too many", count(missing, "route"))
            }
        })
    }
}
