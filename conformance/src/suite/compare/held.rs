//! Whether the routes that a collector holds are those that a case leaves standing. Both are taken as sets.

use std::collections::BTreeMap;

use serde_json::Value;

use super::difference::{Comparison, Difference};
use super::standard::Standard;
use super::table::{Row, expected_rows};
use super::values::{ROUTE_IDENTITY, canonical_prefix};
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
    /// Its routes at the end of the case.
    pub(crate) routes: Vec<Event>,
    /// Its routes after a session had ended, and before that session's router came back.
    pub(crate) left_over: Vec<Event>,
}

/// The expected table and the collector's, sorted into what agrees and what does not.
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
        }
        if let Some(difference) = standard.forbidden_event(case, &held.routes) {
            return Comparison::Different(difference);
        }
        if case.closes || case.leaves_station_free() {
            return Comparison::Unreported("the session may end in this case, and its table with it".into());
        }
        if let Some(reason) = standard.describe_differences(&standard.tables(case, held)) {
            return Comparison::Different(Difference::of_whole_case(reason));
        }
        match standard.not_in_table(case) {
            Some(reason) => Comparison::Unreported(reason),
            None => Comparison::Same,
        }
    }

    pub(crate) fn tables<'a>(&self, case: &'a Case, held: &'a Held) -> Tables<'a> {
        let positions_by_prefix = self.positions_by_prefix(&held.routes);
        let must_stay_gone = case.covers(CLOSED_SESSION);
        let mut is_expected = vec![false; held.routes.len()];
        let mut tables = Tables::default();
        for row in expected_rows(case) {
            let Some(&latest) = row.announcements.last() else { continue };
            // A collector may keep a route whose session has ended, but not bring back one that it had dropped.
            if row.is_stale && must_stay_gone && !held.left_over.iter().any(|route| self.fits_row(&row, route)) {
                continue;
            }
            let candidates = positions_by_prefix.get(&self.prefix_key(latest.get("prefix"))).into_iter().flatten();
            let found =
                Vec::from_iter(candidates.copied().filter(|&position| self.fits_row(&row, &held.routes[position])));
            for &position in &found {
                is_expected[position] = true;
            }
            match found.first() {
                Some(&position) => tables.in_both.push((latest, &held.routes[position])),
                None if row.may_be_absent => {}
                None => tables.missing.push(latest),
            }
        }
        for (route, is_expected) in held.routes.iter().zip(is_expected) {
            if !is_expected {
                tables.extra.push(route);
            }
        }
        tables
    }

    fn fits_row(&self, row: &Row<'_>, route: &Event) -> bool {
        row.announcements.iter().any(|announcement| self.fits(announcement, route))
    }

    fn positions_by_prefix(&self, routes: &[Event]) -> BTreeMap<String, Vec<usize>> {
        let mut positions: BTreeMap<String, Vec<usize>> = BTreeMap::new();
        for (position, route) in routes.iter().enumerate() {
            positions.entry(self.prefix_key(route.get("prefix"))).or_default().push(position);
        }
        positions
    }

    /// The key is empty for a route with no prefix, and for all routes if prefixes are not compared.
    fn prefix_key(&self, prefix: Option<&Value>) -> String {
        match prefix {
            Some(Value::String(prefix)) if self.has_key("announce", "prefix") => canonical_prefix(prefix),
            _ => String::new(),
        }
    }

    /// The first difference between the tables in words, and how many there are if there are more.
    fn describe_differences(&self, tables: &Tables<'_>) -> Option<String> {
        let Tables { missing, extra, .. } = tables;
        let first = match missing.first() {
            Some(expected) => self.describe_missing(expected, extra),
            None => format!("its table should not hold {}", wording::route(extra.first()?)),
        };
        if missing.len() <= 1 && extra.len() <= 1 {
            return Some(first);
        }
        Some(format!("{first}; in all it lacks {}, and has {} too many", count(missing.len(), "route"), extra.len()))
    }

    /// A route that seems to be missing may be among the extra ones, with a wrong key.
    fn describe_missing(&self, expected: &Expected, extra: &[&Event]) -> String {
        let same_route = extra.iter().find(|route| self.agrees_in(&ROUTE_IDENTITY, expected, route));
        let nearest =
            same_route.or_else(|| extra.iter().find(|route| self.agrees_in(&["prefix", "nlri"], expected, route)));
        if let Some(route) = nearest
            && let Some(key) = self.differing_key(expected, route)
        {
            return wording::wrong_key(expected, route, key);
        }
        format!("its table lacks {}", wording::route(&expected.in_full()))
    }
}
