//! Numbers that do not fit, and numbers that are taken.

use crate::model::{Entry, Revision, Standing, Table, standard};
use crate::parse::diagnostic::{Code, Problem, Problems};
use crate::parse::file::{Resolution, TableKind};

pub(super) fn table(revision: &Revision, table: &Table, problems: &mut Problems, acknowledged: &mut Vec<Problem>) {
    let width_fits = match table.kind {
        TableKind::Tlvs => matches!(table.width, Some(8 | 16)) && matches!(table.length_width, None | Some(8 | 16)),
        TableKind::Bits if table.width.is_none() => true,
        _ => matches!(table.width, Some(1..=32)),
    };
    if !width_fits {
        let message = "a table needs a `width` of 1 to 32 bits. The Type and Length of a TLV have 8 or 16";
        return problems.add(Code::Incomplete, &table.origin, message);
    }
    let is_indexed_as_usual = table.indexed == (table.name == standard::INDEXED_TABLE);
    let has_usual_form = table.header() == (2, 2) && table.enterprise && !table.length_counts_header;
    if table.is_standard() && !(has_usual_form && is_indexed_as_usual) {
        let message = format!("the codec frames `{}` itself, so the form of its TLVs cannot change", table.name);
        problems.add(Code::Layout, &table.origin, message);
    } else if table.kind != TableKind::Tlvs
        && (table.indexed || table.length_counts_header || table.length_width.is_some())
    {
        problems.add(Code::NoEffect, &table.origin, "only a table of TLVs has an Index or a Length");
    }
    let mut next = 0;
    for range in &table.ranges {
        if u64::from(range.from) < next || range.from > range.to || range.to > largest(table) {
            let message =
                format!("the range {} to {} is out of order, or past the table's width", range.from, range.to);
            problems.add(Code::Range, &table.origin.at(&["ranges"]), message);
        }
        next = u64::from(range.to) + 1;
    }

    let mut holder = None;
    for entry in table.entries.values() {
        let Some(code) = entry.code else { continue };
        let rival = if entry.standing == Standing::InForce { None } else { holder };
        holder = rival.or(Some(entry));
        let place = format!("in {}, `{}` has number {code} of `{}`", revision.name, entry.name, table.name);
        let reserved = entry.pen.is_none() && table.reserved.contains(&code);
        if let Some(reason) = out_of_range(revision, table, entry, code, reserved) {
            problems.add(Code::Range, &entry.numbered_at, format!("{place}, {reason}"));
        }
        match clash(entry, rival, reserved, revision.overlaid) {
            Ok(None) => {}
            Ok(Some(outcome)) => acknowledged.push(Problem {
                code: Code::Clash,
                origin: entry.numbered_at.clone(),
                message: format!("{place}, {outcome}"),
            }),
            Err(reason) => problems.add(Code::Clash, &entry.numbered_at, format!("{place}, {reason}")),
        }
    }
}

fn largest(table: &Table) -> u32 {
    match (table.kind, table.width.map(u32::from)) {
        (TableKind::Bits, Some(width)) => width - 1,
        (_, Some(width)) => u32::MAX >> (32 - width),
        (_, None) => u32::from(u16::MAX),
    }
}

fn out_of_range(revision: &Revision, table: &Table, entry: &Entry, code: u32, reserved: bool) -> Option<&'static str> {
    let e_bit =
        if table.kind == TableKind::Tlvs && table.enterprise { u32::from(revision.features.enterprise_bit) } else { 0 };
    let in_range = table.ranges.is_empty() || table.ranges.iter().any(|range| (range.from..=range.to).contains(&code));
    Some(match entry.pen {
        _ if code > largest(table) => "which does not fit the table's width",
        _ if table.kind == TableKind::Masks && code.count_ones() != 1 => "which is not a single bit",
        _ if code & e_bit != 0 => "which has the E-bit; give a vendor's TLV its 15-bit type and a `pen`",
        Some(_) if e_bit == 0 => "and a `pen`, but there is no E-bit here",
        Some(_) if code | e_bit == u32::from(revision.features.type_without_pen) => "which cannot have a PEN",
        None if !in_range && !reserved => "which is outside the table's ranges",
        _ => return None,
    })
}

/// How an entry's clash is resolved, or what is wrong with it.
fn clash(entry: &Entry, rival: Option<&Entry>, reserved: bool, overlaid: bool) -> Result<Option<String>, String> {
    let advice = "choose another, or say under `clash` how that is resolved";
    let Some(clash) = &entry.clash else {
        return match rival {
            Some(rival) => Err(format!("and so has `{}`; {advice}", rival.name)),
            None if reserved => Err(format!("which is reserved; {advice}")),
            None => Ok(None),
        };
    };
    let named = |rival: &Entry| clash.with.as_ref().is_none_or(|with| *with == rival.name);
    let outcome = match (clash.resolution, rival) {
        (Resolution::TakesReserved, None) if reserved => "which is reserved, and takes it".to_owned(),
        (Resolution::Yields, Some(rival)) if named(rival) => format!("and yields it to `{}`", rival.name),
        (Resolution::ByLength, Some(rival)) if named(rival) => format!("and shares it with `{}`", rival.name),
        // An overlay may well move the other entry away, and cannot take the admission back.
        (Resolution::Yields | Resolution::ByLength, None) if !reserved && (overlaid || clash.with.is_none()) => {
            return Ok(None);
        }
        (_, Some(rival)) => return Err(format!("and so has `{}`, which its `clash` does not cover", rival.name)),
        _ => return Err("and its `clash` admits to one that is not there".into()),
    };
    Ok(Some(format!("{outcome}. {}", clash.reason)))
}
