//! Takes a written case from the revision that it was written for to one that extends or overlays that.
//!
//! Numbers that moved are changed in its bytes. A case that rests on anything else that changed does not apply.

mod renumber;
mod uses;

use bmp_registry::{Entry, Level, Role, Table};

use self::renumber::Renumbering;
use self::uses::Uses;
use super::case::{Case, ComparedFindings};
use super::catalog_revision::CatalogRevision;
use super::file::Vector;
use super::not_applicable::Reason;
use super::own::{self, ORDER_RULES, REVISION_RULE};
use crate::error::Result;

/// The step from an old revision to a new one. A method that gives a [`Reason`] says why a case cannot take it.
pub(super) struct Migration<'a> {
    pub(super) from: CatalogRevision<'a>,
    pub(super) to: CatalogRevision<'a>,
}

impl Migration<'_> {
    /// What stands in the way before the case is even made.
    pub(super) fn obstacle(&self, vector: &Vector) -> Option<Reason> {
        if self.from.revision.version != self.to.revision.version {
            return Some("the version byte is another".into());
        }
        let rule = vector.rules.iter().chain(&vector.findings).find(|rule| self.is_rule_gone(rule))?;
        Some(format!("the rule {rule} no longer holds"))
    }

    /// Changes a case to suit the new revision, or says why that cannot be done.
    ///
    /// `case` comes with the bytes of the old revision, and all else of the new one.
    pub(super) fn adapt(&self, case: &mut Case) -> Result<Option<Reason>> {
        let uses = Uses::of(self.from, case)?;
        let renumbering = Renumbering { from: self.from, to: self.to };
        let has_moved_numbers = match renumbering.apply(&uses, &mut case.wire.bytes) {
            Ok(changed) => changed > 0,
            Err(reason) => return Ok(Some(reason)),
        };
        if case.names(REVISION_RULE) && !self.has_same_tlvs() {
            return Ok(Some("it tells revisions apart by their numbers".into()));
        }
        if has_moved_numbers && ORDER_RULES.into_iter().any(|rule| case.names(rule)) {
            return Ok(Some("it is about the order of numbers that moved".into()));
        }
        if let Some(reason) = self.changed_feature(&uses).or_else(|| self.unmet_requirement(&uses)) {
            return Ok(Some(reason));
        }

        // TLVs that were sorted by their old numbers may be out of order now.
        if has_moved_numbers && case.compared_findings == ComparedFindings::ErrorsAndWarnings {
            case.compared_findings = ComparedFindings::AllButOrder;
        }
        // The case's author could not foresee what a new rule finds.
        case.newer_rules = self.to.registry().rules.keys().filter(|rule| self.is_rule_new(rule)).cloned().collect();
        self.broken_new_rule(case)
    }

    /// Says which newly required TLV a case lacks. The case was made with the new revision's own numbers.
    pub(super) fn missing_tlv(&self, case: &Case) -> Result<Option<Reason>> {
        // This spares decoding the case, since most revisions require nothing new.
        if standard_tables(self.to).all(|table| self.newly_required(table).next().is_none()) {
            return Ok(None);
        }
        Ok(self.unmet_requirement(&Uses::of(self.to, case)?))
    }

    fn is_rule_gone(&self, rule: &str) -> bool {
        !self.to.registry().rules.contains_key(rule)
            || (self.from.level_of(rule).is_some() && self.to.level_of(rule).is_none())
    }

    /// Whether a rule holds now, and did not hold before or had another level.
    fn is_rule_new(&self, rule: &str) -> bool {
        self.to.level_of(rule).is_some_and(|level| self.from.level_of(rule) != Some(level))
    }

    /// If a new rule finds an error in a case, the case no longer shows the exporter that its author meant.
    fn broken_new_rule(&self, case: &Case) -> Result<Option<Reason>> {
        if case.newer_rules.is_empty() {
            return Ok(None);
        }
        for finding in own::check(self.to.catalog, case)?.findings {
            let is_unforeseen = case.newer_rules.contains(&finding.rule) && !case.findings.contains(&finding.rule);
            if finding.level == Level::Error && is_unforeseen {
                return Ok(Some(format!("it breaks the rule {}, which is new", finding.rule)));
            }
        }
        Ok(None)
    }

    fn has_same_tlvs(&self) -> bool {
        standard_tlvs(self.from) == standard_tlvs(self.to) && self.from.model().features == self.to.model().features
    }

    /// The first feature that has changed and that the case's bytes depend on.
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
        let (name, _) = features.into_iter().find(|(_, matters)| *matters)?;
        Some(format!("the feature {name} has changed"))
    }

    /// The first TLV that is newly required, and that some list of TLVs in the case lacks.
    fn unmet_requirement(&self, uses: &Uses) -> Option<Reason> {
        for list in &uses.lists {
            let Some(table) = self.to.model().tables.get(list.table) else { continue };
            if let Some(missing) = self.newly_required(table).find(|entry| !list.names.contains(entry.name.as_str())) {
                return Some(format!("{} now requires {}", list.table, missing.name));
            }
        }
        None
    }

    /// The informational TLVs of a table that the new revision requires, and the old one did not.
    fn newly_required<'t>(&self, table: &'t Table) -> impl Iterator<Item = &'t Entry> {
        let entries = table.numbered().map(|(_, entry)| entry);
        entries
            .filter(move |entry| entry.required && entry.role == Role::Information && !self.was_required(table, entry))
    }

    fn was_required(&self, table: &Table, entry: &Entry) -> bool {
        let Some(old_table) = self.from.model().tables.get(&table.name) else { return false };
        old_table.entries.get(&entry.name).is_some_and(|old_entry| old_entry.required)
    }
}

fn standard_tables(revision: CatalogRevision<'_>) -> impl Iterator<Item = &Table> {
    revision.model().tables.values().filter(|table| table.is_standard())
}

/// The number and the name of each TLV of the standard messages.
fn standard_tlvs(revision: CatalogRevision<'_>) -> Vec<(u32, &String)> {
    standard_tables(revision).flat_map(Table::numbered).map(|(code, entry)| (code, &entry.name)).collect()
}
