//! Takes a written case from the revision that it was written for to one that extends or overlays that.
//!
//! Numbers that moved are changed in its bytes. A case that rests on anything else that changed does not apply.

mod uses;

use std::collections::HashMap;

use bmp::Revision;
use bmp_registry::{self as registry, Entry, Level, Registry, Role, Table, TableKind};

use self::uses::{Number, Uses};
use super::case::{Case, Findings};
use super::file::Vector;
use super::own::{self, ORDER_RULES, REVISION_RULE};
use crate::catalog::Catalog;
use crate::error::Result;

/// Why a case does not apply.
pub(super) type Reason = String;

/// A revision, with the registry that it is in.
#[derive(Clone, Copy)]
pub(super) struct Side<'a> {
    pub(super) catalog: &'a Catalog,
    pub(super) revision: &'static Revision,
}

impl<'a> Side<'a> {
    pub(super) fn model(&self) -> &'a registry::Revision {
        self.catalog.model(self.revision)
    }

    fn registry(&self) -> &'a Registry {
        self.catalog.registry()
    }

    /// How grave a breach of a rule is here, if the rule holds.
    fn level_of(&self, rule: &str) -> Option<Level> {
        self.registry().citation(rule, self.model()).and(self.registry().rules.get(rule)).map(|rule| rule.level)
    }
}

pub(super) struct Move<'a> {
    pub(super) from: Side<'a>,
    pub(super) to: Side<'a>,
}

impl Move<'_> {
    /// What stands in the way before the case is even made.
    pub(super) fn obstacle(&self, vector: &Vector) -> Option<Reason> {
        let is_gone = |rule: &&String| {
            !self.to.registry().rules.contains_key(*rule)
                || (self.from.level_of(rule).is_some() && self.to.level_of(rule).is_none())
        };
        if self.from.revision.version != self.to.revision.version {
            return Some("the version byte is another".into());
        }
        vector.rules.iter().chain(&vector.findings).find(is_gone).map(|rule| format!("the rule {rule} no longer holds"))
    }

    /// `case` has the bytes of the old revision, and all else of the new one.
    pub(super) fn apply(&self, mut case: Case) -> Result<Result<Case, Reason>> {
        let uses = Uses::of(self.from.catalog, self.from.revision, &case)?;
        let moved = match self.renumber(&uses, &mut case) {
            Ok(moved) => moved,
            Err(reason) => return Ok(Err(reason)),
        };
        let reason = if case.names(REVISION_RULE) && !self.has_same_tlvs() {
            Some("it tells revisions apart by their numbers".into())
        } else if moved && ORDER_RULES.into_iter().any(|rule| case.names(rule)) {
            Some("it is about the order of numbers that moved".into())
        } else {
            self.changed_feature(&uses).or_else(|| self.newly_required(&uses))
        };
        if let Some(reason) = reason {
            return Ok(Err(reason));
        }
        if moved && case.compared_findings == Findings::ErrorsAndWarnings {
            case.compared_findings = Findings::AllButOrder;
        }
        self.spare_new_rules(case)
    }

    /// Why a case that was made with the new revision's own numbers is no valid session of it, if it is not.
    pub(super) fn lack(&self, case: &Case) -> Result<Option<Reason>> {
        let mut tables = self.to.model().tables.values().filter(|table| table.is_standard());
        if tables.all(|table| self.new_requirements(table).next().is_none()) {
            return Ok(None);
        }
        Ok(self.newly_required(&Uses::of(self.to.catalog, self.to.revision, case)?))
    }

    /// Whether any number moved.
    fn renumber(&self, uses: &Uses, case: &mut Case) -> Result<bool, Reason> {
        let mut known: HashMap<Number, u32> = HashMap::new();
        let mut moved = false;
        for (number, at) in &uses.numbers {
            let code = match known.get(number) {
                Some(code) => *code,
                None => *known.entry(*number).or_insert(self.new_code(number)?),
            };
            if code == number.code {
                continue;
            }
            let name = number.name.unwrap_or_default();
            // Events name a statistic by its number.
            let bytes = at.clone().filter(|_| number.table != "statistic").and_then(|at| case.wire.bytes.get_mut(at));
            let bytes = bytes.ok_or_else(|| format!("{name} has moved in {}", number.table))?;
            // The bits beside the number, such as the E-bit, stay.
            let difference = (code ^ number.code).to_le_bytes();
            bytes.iter_mut().rev().zip(difference).for_each(|(byte, difference)| *byte ^= difference);
            moved = true;
        }
        Ok(moved)
    }

    /// The number that means in the new revision what this one meant in the old.
    fn new_code(&self, number: &Number) -> Result<u32, Reason> {
        let Some(old) = self.from.model().tables.get(number.table) else { return Ok(number.code) };
        let table = number.table;
        let new = self.to.model().tables.get(table).ok_or_else(|| format!("there is no table {table}"))?;
        let form = |table: &Table| {
            (table.width, table.length_width, table.length_counts_header, table.indexed, table.enterprise)
        };
        if form(old) != form(new) {
            return Err(format!("{table} has another form"));
        }
        let Some(entry) = number.name.and_then(|name| old.entries.get(name)) else {
            let holder = numbers(new).find(|(code, entry)| (*code, entry.pen) == (number.code, number.pen));
            return match holder {
                Some((_, holder)) => {
                    Err(format!("it takes {} in {table} to be unassigned, and that is {}", number.code, holder.name))
                }
                None if old.reserved.contains(&number.code) != new.reserved.contains(&number.code) => {
                    Err(format!("{table} reserves other numbers"))
                }
                None => Ok(number.code),
            };
        };
        let name = &entry.name;
        let successor =
            new.entries.get(name).filter(|it| it.code.is_some()).ok_or_else(|| format!("{table} has no {name}"))?;
        if !self.means_the_same(entry, successor) || old.shares_number(entry) != new.shares_number(successor) {
            return Err(format!("{name} is defined otherwise in {table}"));
        }
        match numbers(new).find(|(_, entry)| entry.name == *name) {
            Some((code, _)) => Ok(code),
            // It has yielded its number, and is read where the holder's value does not fit.
            None if successor.code == entry.code && self.holder(old, entry) == self.holder(new, successor) => {
                Ok(number.code)
            }
            None => Err(format!("{name} shares its number otherwise in {table}")),
        }
    }

    fn holder<'t>(&self, table: &'t Table, guest: &Entry) -> Option<&'t String> {
        table.numbered().find(|(code, _)| Some(*code) == guest.code).map(|(_, holder)| &holder.name)
    }

    fn means_the_same(&self, old: &Entry, new: &Entry) -> bool {
        let terms = |it: &Entry| {
            (it.standing, it.pen, it.role, it.required, it.repeat, it.index, it.min_length, it.max_length, it.loc_rib)
        };
        let old_layouts = self.from.registry().layouts_within([old].into_iter());
        let new_layouts = self.to.registry().layouts_within([new].into_iter());
        let has_same_fields =
            old_layouts.iter().map(|layout| &layout.fields).eq(new_layouts.iter().map(|layout| &layout.fields));
        terms(old) == terms(new) && old.per == new.per && has_same_fields
    }

    fn has_same_tlvs(&self) -> bool {
        fn of_tlvs<'a>(side: &Side<'a>) -> Vec<(u32, &'a String)> {
            let tables = side.model().tables.values().filter(|table| table.is_standard());
            tables.flat_map(Table::numbered).map(|(code, entry)| (code, &entry.name)).collect()
        }
        of_tlvs(&self.from) == of_tlvs(&self.to) && self.from.model().features == self.to.model().features
    }

    fn changed_feature(&self, uses: &Uses) -> Option<Reason> {
        let old = self.from.model().features;
        let new = self.to.model().features;
        let has_group = uses.has_group || uses.index_bits & new.group_bit != 0;
        let has_enterprise_type =
            uses.has_enterprise_type || uses.type_bits & (new.enterprise_bit | old.enterprise_bit) != 0;
        let features = [
            ("indexed_tlvs", old.indexed_tlvs != new.indexed_tlvs && uses.has_message("route_monitoring")),
            ("peer_down_tlvs", old.peer_down_tlvs != new.peer_down_tlvs && uses.has_message("peer_down")),
            ("stats_container", old.stats_container != new.stats_container && uses.has_message("stats_report")),
            ("group_id_in_value", old.group_id_in_value != new.group_id_in_value && has_group),
            ("group_bit", old.group_bit != new.group_bit && has_group),
            ("enterprise_bit", old.enterprise_bit != new.enterprise_bit && has_enterprise_type),
            ("type_without_pen", old.type_without_pen != new.type_without_pen && has_enterprise_type),
        ];
        features.into_iter().find(|(_, matters)| *matters).map(|(name, _)| format!("the feature {name} has changed"))
    }

    fn new_requirements<'t>(&self, table: &'t Table) -> impl Iterator<Item = &'t Entry> {
        let old = self.from.model().tables.get(&table.name);
        let was_required =
            move |entry: &Entry| old.and_then(|old| old.entries.get(&entry.name)).is_some_and(|it| it.required);
        let is_new = move |entry: &&Entry| entry.required && entry.role == Role::Information && !was_required(entry);
        table.numbered().map(|(_, entry)| entry).filter(is_new)
    }

    fn newly_required(&self, uses: &Uses) -> Option<Reason> {
        uses.lists.iter().find_map(|(table, present)| {
            let mut required = self.new_requirements(self.to.model().tables.get(*table)?);
            let missing = required.find(|entry| !present.contains(entry.name.as_str()))?;
            Some(format!("{table} now requires {}", missing.name))
        })
    }

    /// The case's author could not foresee what a new rule finds. With an error, its exporter is no longer a right one.
    fn spare_new_rules(&self, mut case: Case) -> Result<Result<Case, Reason>> {
        let is_new =
            |rule: &&String| self.to.level_of(rule).is_some_and(|level| self.from.level_of(rule) != Some(level));
        case.spared_rules = self.to.registry().rules.keys().filter(is_new).cloned().collect();
        if case.spared_rules.is_empty() {
            return Ok(Ok(case));
        }
        let findings = own::check(self.to.catalog, &case)?.findings;
        let is_unforeseen = |rule: &String| case.spared_rules.contains(rule) && !case.findings.contains(rule);
        Ok(match findings.iter().find(|finding| finding.level == Level::Error && is_unforeseen(&finding.rule)) {
            Some(finding) => Err(format!("it breaks the rule {}, which is new", finding.rule)),
            None => Ok(case),
        })
    }
}

/// Each entry with the number that the codec reports for it, which in a table of masks is the mask.
fn numbers(table: &Table) -> impl Iterator<Item = (u32, &Entry)> {
    table
        .numbered()
        .map(|(position, entry)| (entry.code.filter(|_| table.kind == TableKind::Masks).unwrap_or(position), entry))
}
