//! Runs the checks of each merged revision, in the order that gives the clearest errors.

use std::collections::HashSet;

use super::{nesting, numbers, stability, tlvs};
use crate::model::{Registry, Revision};
use crate::parse::diagnostic::{Code, Problem, Problems};
use crate::parse::file::TableKind;
use crate::parse::names::check_name;

/// Checks every revision, and returns the clashes that are acknowledged.
pub(crate) fn registry(registry: &Registry, problems: &mut Problems) -> Vec<Problem> {
    let mut acknowledged = Vec::new();
    for revision in &registry.revisions {
        check_revision(registry, revision, problems, &mut acknowledged);
    }
    stability::check_across_revisions(registry, problems);
    // A revision with an extension repeats the clashes of the one without.
    let mut seen = HashSet::new();
    acknowledged.retain(|clash| seen.insert(clash.origin.clone()));
    acknowledged
}

fn check_revision(registry: &Registry, revision: &Revision, problems: &mut Problems, acknowledged: &mut Vec<Problem>) {
    if revision.version == 0 {
        problems.add(Code::Incomplete, &revision.origin, "a revision needs a `version` above 0");
    }
    for table in revision.tables.values() {
        check_name(&table.name, &table.origin, problems);
        numbers::check_table(revision, table, problems, acknowledged);
        for entry in table.entries.values() {
            check_name(&entry.name, &entry.origin, problems);
            if table.kind == TableKind::Tlvs {
                tlvs::check_entry(registry, table, entry, problems);
            }
        }
    }
    nesting::check_revision(registry, revision, problems);
    // This comes after the tables, since a clash can be what took the number of a TLV that a feature needs.
    tlvs::check_features(revision, problems);
}
