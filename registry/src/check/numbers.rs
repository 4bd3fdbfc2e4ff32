//! Numbers that do not fit, and numbers that are taken.

use crate::model::{Entry, Revision, Standing, Table, standard};
use crate::parse::diagnostic::{Code, Problem, Problems};
use crate::parse::file::{Clash, Resolution, TableKind};

/// Checks a table's form, its ranges and the number of each entry. A clash that is admitted goes to `acknowledged`.
pub(super) fn check_table(
    revision: &Revision,
    table: &Table,
    problems: &mut Problems,
    acknowledged: &mut Vec<Problem>,
) {
    if !has_valid_width(table) {
        let message = "a table needs a `width` of 1 to 32 bits. The Type and Length of a TLV have 8 or 16";
        problems.add(Code::Incomplete, &table.origin, message);
        return;
    }
    check_framing(table, problems);
    check_ranges(table, problems);
    check_entries(revision, table, problems, acknowledged);
}

fn has_valid_width(table: &Table) -> bool {
    match table.kind {
        TableKind::Tlvs => matches!(table.width, Some(8 | 16)) && matches!(table.length_width, None | Some(8 | 16)),
        TableKind::Bits if table.width.is_none() => true,
        _ => matches!(table.width, Some(1..=32)),
    }
}

fn check_framing(table: &Table, problems: &mut Problems) {
    let is_indexed_as_usual = table.indexed == (table.name == standard::INDEXED_TABLE);
    let has_usual_header = table.header() == (2, 2) && table.enterprise && !table.length_counts_header;
    let has_keys_of_tlvs = table.indexed || table.length_counts_header || table.length_width.is_some();
    if table.is_standard() && !(has_usual_header && is_indexed_as_usual) {
        let message = format!("the codec frames `{}` itself, so the form of its TLVs cannot change", table.name);
        problems.add(Code::Layout, &table.origin, message);
    } else if table.kind != TableKind::Tlvs && has_keys_of_tlvs {
        problems.add(Code::NoEffect, &table.origin, "only a table of TLVs has an Index or a Length");
    }
}

fn check_ranges(table: &Table, problems: &mut Problems) {
    let mut first_free = 0;
    for range in &table.ranges {
        if u64::from(range.from) < first_free || range.from > range.to || range.to > largest_number(table) {
            let message =
                format!("the range {} to {} is out of order, or past the table's width", range.from, range.to);
            problems.add(Code::Range, &table.origin.at(&["ranges"]), message);
        }
        first_free = u64::from(range.to) + 1;
    }
}

fn largest_number(table: &Table) -> u32 {
    match (table.kind, table.width.map(u32::from)) {
        (TableKind::Bits, Some(width)) => width - 1,
        (_, Some(width)) => u32::MAX >> (32 - width),
        (_, None) => u32::from(u16::MAX),
    }
}

fn check_entries(revision: &Revision, table: &Table, problems: &mut Problems, acknowledged: &mut Vec<Problem>) {
    // The entries are sorted, so those that want a number come right after the one that has it.
    let mut last_in_force = None;
    for entry in table.entries.values() {
        let Some(code) = entry.code else { continue };
        let rival = if entry.standing == Standing::InForce {
            last_in_force = Some(entry);
            None
        } else {
            last_in_force
        };
        let claim = Claim { revision, table, entry, code, rival };
        if let Err(reason) = claim.check_range() {
            problems.add(Code::Range, &entry.numbered_at, claim.message(reason));
        }
        match claim.clash() {
            ClashOutcome::NoClash => {}
            ClashOutcome::Acknowledged(resolution) => {
                let origin = entry.numbered_at.clone();
                acknowledged.push(Problem { code: Code::Clash, origin, message: claim.message(&resolution) });
            }
            ClashOutcome::Unresolved(reason) => problems.add(Code::Clash, &entry.numbered_at, claim.message(&reason)),
        }
    }
}

/// An entry's claim to a number.
struct Claim<'a> {
    revision: &'a Revision,
    table: &'a Table,
    entry: &'a Entry,
    code: u32,
    /// The other entry that has the number, if one does.
    rival: Option<&'a Entry>,
}

/// Each text is an ending for [`Claim::message`].
enum ClashOutcome {
    NoClash,
    Acknowledged(String),
    Unresolved(String),
}

impl Claim<'_> {
    fn message(&self, ending: &str) -> String {
        let Self { revision, table, entry, code, .. } = self;
        format!("in {}, `{}` has number {code} of `{}`, {ending}", revision.name, entry.name, table.name)
    }

    fn is_reserved(&self) -> bool {
        self.entry.pen.is_none() && self.table.reserved.contains(&self.code)
    }

    fn is_assignable(&self) -> bool {
        let ranges = &self.table.ranges;
        ranges.is_empty() || ranges.iter().any(|range| (range.from..=range.to).contains(&self.code))
    }

    /// The mask of the E-bit, or 0 if this table has none in this revision.
    fn enterprise_bit(&self) -> u32 {
        let can_have_it = self.table.kind == TableKind::Tlvs && self.table.enterprise;
        if can_have_it { u32::from(self.revision.features.enterprise_bit) } else { 0 }
    }

    fn check_range(&self) -> Result<(), &'static str> {
        let enterprise_bit = self.enterprise_bit();
        let has_pen = self.entry.pen.is_some();
        if self.code > largest_number(self.table) {
            return Err("which does not fit the table's width");
        }
        if self.table.kind == TableKind::Masks && self.code.count_ones() != 1 {
            return Err("which is not a single bit");
        }
        if self.code & enterprise_bit != 0 {
            return Err("which has the E-bit; give a vendor's TLV its 15-bit type and a `pen`");
        }
        if has_pen && enterprise_bit == 0 {
            return Err("and a `pen`, but there is no E-bit here");
        }
        if has_pen && self.code | enterprise_bit == u32::from(self.revision.features.type_without_pen) {
            return Err("which cannot have a PEN");
        }
        if !has_pen && !self.is_assignable() && !self.is_reserved() {
            return Err("which is outside the table's ranges");
        }
        Ok(())
    }

    fn clash(&self) -> ClashOutcome {
        let advice = "choose another, or say under `clash` how that is resolved";
        match (&self.entry.clash, self.rival) {
            (Some(admission), Some(rival)) => resolve_with_rival(admission, rival),
            (Some(admission), None) => self.resolve_without_rival(admission),
            (None, Some(rival)) => ClashOutcome::Unresolved(format!("and so has `{}`; {advice}", rival.name)),
            (None, None) if self.is_reserved() => ClashOutcome::Unresolved(format!("which is reserved; {advice}")),
            (None, None) => ClashOutcome::NoClash,
        }
    }

    fn resolve_without_rival(&self, admission: &Clash) -> ClashOutcome {
        // An overlay may well move the other entry away, and cannot take the admission back.
        let may_lack_rival = self.revision.overlaid || admission.with.is_none();
        match admission.resolution {
            Resolution::TakesReserved if self.is_reserved() => {
                ClashOutcome::Acknowledged(format!("which is reserved, and takes it. {}", admission.reason))
            }
            Resolution::Yields | Resolution::ByLength if !self.is_reserved() && may_lack_rival => ClashOutcome::NoClash,
            _ => ClashOutcome::Unresolved("and its `clash` admits to one that is not there".into()),
        }
    }
}

fn resolve_with_rival(admission: &Clash, rival: &Entry) -> ClashOutcome {
    let name = &rival.name;
    let reason = &admission.reason;
    let covers_rival = admission.with.as_ref().is_none_or(|with| with == name);
    match admission.resolution {
        Resolution::Yields if covers_rival => {
            ClashOutcome::Acknowledged(format!("and yields it to `{name}`. {reason}"))
        }
        Resolution::ByLength if covers_rival => {
            ClashOutcome::Acknowledged(format!("and shares it with `{name}`. {reason}"))
        }
        _ => ClashOutcome::Unresolved(format!("and so has `{name}`, which its `clash` does not cover")),
    }
}
