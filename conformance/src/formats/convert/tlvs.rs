//! Carries one TLV from a revision to another.

use bmp::schema::{Role, TlvSpec, TlvTable};
use bmp::{Encode, Index, Message, Opaque, Revision, StatsReport, Tlv, TlvId};

use super::losses::Losses;
use super::values;
use crate::error::Result;

const STATS_COUNT_LEN: usize = 4;

/// A TLV in the target's form.
pub(super) struct Carried {
    pub(super) role: Role,
    /// The whole TLV, with its header.
    pub(super) bytes: Vec<u8>,
}

/// The TLVs of a message whose TLVs have no indexes. Its Stats TLV is left to [`statistics`].
pub(super) fn carry(message: &Message<'_>, target: &'static Revision, losses: &mut Losses) -> Vec<Carried> {
    let table = message.tlvs().table();
    let has_room = has_room_for_tlvs(message, target);
    let mut has_seen_stats = false;
    let mut carried = Vec::new();
    for tlv in message.tlvs() {
        let is_stats = tlv.role() == Role::Statistics;
        if is_stats && !has_seen_stats {
            has_seen_stats = true;
        } else if is_stats || !has_room {
            losses.add_tlv(&tlv, table, "with no place there");
        } else if let Some(translated) = translate(&tlv, table, Index::All, target, losses) {
            carried.push(translated);
        }
    }
    carried
}

fn has_room_for_tlvs(message: &Message<'_>, target: &Revision) -> bool {
    match message {
        Message::StatsReport(_) => target.features.stats_container,
        Message::PeerDown(down) => bmp::PeerDown::has_tlvs(down.reason, target),
        _ => true,
    }
}

/// Stats Count and the statistics, in a TLV if the target has one.
pub(super) fn statistics(stats: &StatsReport<'_>, target: &'static Revision, losses: &mut Losses) -> Result<Vec<u8>> {
    losses.add_bytes(stats.statistics().unparsed(), "statistics that overrun their message");
    let mut count = 0u32;
    let mut body = Vec::new();
    for statistic in stats.statistics() {
        let Some(carried) = translate(&statistic, TlvTable::Statistic, Index::All, target, losses) else { continue };
        if target.features.stats_container && STATS_COUNT_LEN + body.len() + carried.bytes.len() > u16::MAX.into() {
            losses.add("statistics beyond what a Stats TLV can hold");
        } else {
            body.extend(carried.bytes);
            count += 1;
        }
    }
    let body = [count.to_bytes()?, body].concat();
    if !target.features.stats_container {
        return Ok(body);
    }
    Ok(write(TlvId::Named("stats"), &body, TlvTable::StatsReport, Index::All, target)?)
}

pub(super) fn write(
    id: TlvId,
    bytes: &[u8],
    table: TlvTable,
    index: Index,
    target: &Revision,
) -> Result<Vec<u8>, bmp::BuildError> {
    let mut out = Vec::new();
    Opaque { id, bytes }.write_tlv(&mut out, target, table, index)?;
    Ok(out)
}

/// The TLV in the target's form. If it has none, that counts as a loss.
pub(super) fn translate(
    tlv: &Tlv<'_>,
    table: TlvTable,
    index: Index,
    target: &'static Revision,
    losses: &mut Losses,
) -> Option<Carried> {
    let (id, value) = if let Some(source_spec) = tlv.spec() {
        let Some(spec) = target.spec(table, source_spec.name) else {
            losses.add_tlv(tlv, table, "which has no number there unless an `--overlay` gives it one");
            return None;
        };
        let Some(value) = values::translate(tlv, spec, target) else {
            losses.add_tlv(tlv, table, "with a value that has no form there");
            return None;
        };
        (id_of(spec), value)
    } else {
        if target.specs(table).iter().any(|spec| spec.code == tlv.code() && spec.pen == tlv.pen()) {
            losses.add_tlv(tlv, table, "whose numbers mean something else there");
            return None;
        }
        let opaque = tlv.get::<Opaque<'_>>()?.ok()?;
        (opaque.id, tlv.bytes().to_vec())
    };
    let Ok(bytes) = write(id, &value, table, index, target) else {
        losses.add_tlv(tlv, table, "with no encoding there");
        return None;
    };
    Some(Carried { role: tlv.role(), bytes })
}

fn id_of(spec: &TlvSpec) -> TlvId {
    match spec.pen {
        Some(pen) => TlvId::Enterprise { pen, code: spec.code },
        None => TlvId::Numbered(spec.code),
    }
}
