//! What the registry's tables say about a code point, beyond its name.

use super::excuse::Excuse;
use super::judge::Judge;
use super::rule::Rule;

/// The rule that a number with no name breaks. It is `otherwise` unless the table reserves the number.
pub(super) fn rule_for_unknown(judge: &Judge<'_, '_>, table: &str, number: u32, otherwise: Rule) -> Rule {
    let table = judge.catalog.model(judge.revision).tables.get(table);
    if table.is_some_and(|table| table.reserved.contains(&number)) { Rule::CodeReserved } else { otherwise }
}

/// For a fault that rests on a code's number, where the draft leaves the numbers of its table open (reading 10 in
/// `docs/readings.md`).
pub(super) fn excuse_if_provisional(judge: &Judge<'_, '_>, table: &str) -> Option<Excuse> {
    let table = judge.catalog.model(judge.revision).tables.get(table)?;
    let is_open = table.entries.values().all(|entry| entry.provisional);
    is_open.then_some(Excuse::note("the draft leaves these numbers open"))
}
