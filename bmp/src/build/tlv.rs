//! Writes TLVs and statistics.

use alloc::vec::Vec;

use crate::schema::{Revision, TlvSpec, TlvTable};
use crate::tlv::{Index, Opaque, PEN_LEN, TlvId, TlvValue};
use crate::wire::{BuildError, Encode, patch_length};

/// Appends a TLV whose value `write` appends. `index` is for the one table that has indexes.
#[inline(always)]
pub(super) fn write_tlv(
    out: &mut Vec<u8>,
    (revision, table): (&Revision, TlvTable),
    id: TlvId,
    index: Index,
    write: impl FnOnce(&mut Vec<u8>) -> Result<(), BuildError>,
) -> Result<(), BuildError> {
    let unsupported = |what| BuildError::Unsupported { what, revision: revision.name };
    let spec = match id {
        TlvId::Named(name) => *revision.spec(table, name).ok_or(unsupported(name))?,
        TlvId::Numbered(code) => TlvSpec { name: "TLV value", code, ..TlvSpec::BLANK },
        TlvId::Enterprise { pen, code } => TlvSpec { name: "TLV value", code, pen: Some(pen), ..TlvSpec::BLANK },
    };
    let e_bit = if spec.pen.is_some() { revision.features.enterprise_bit } else { 0 };
    if spec.pen.is_some() && e_bit == 0 {
        return Err(unsupported("enterprise TLVs"));
    } else if spec.pen.is_some() && (spec.code & e_bit != 0 || spec.code | e_bit == revision.features.type_without_pen)
    {
        return Err(BuildError::Invalid { field: "enterprise type", reason: "is too large to have a PEN" });
    }

    let length_at = out.len() + 2;
    (u32::from(spec.code | e_bit) << 16).encode(out)?;
    match index {
        _ if table == TlvTable::RouteMonitoring => index.to_wire(revision)?.encode(out)?,
        Index::All => {}
        _ => return Err(unsupported("indexes")),
    }
    spec.pen.encode(out)?;
    let start = out.len();
    write(out)?;

    let length = out.len() - start;
    let most = usize::from(spec.max_length).min(usize::from(u16::MAX) - spec.pen.encoded_len());
    if !spec.allows(length) || length > most {
        return Err(BuildError::Length { field: spec.name, length, least: spec.min_length.into(), most });
    }
    let bare_e_bit =
        spec.code & revision.features.enterprise_bit != 0 && spec.code != revision.features.type_without_pen;
    if bare_e_bit && length >= PEN_LEN {
        return Err(BuildError::Invalid { field: "TLV type", reason: "has the E-bit, so it needs a PEN" });
    }
    patch_length(out, length_at, spec.name, length + spec.pen.encoded_len())
}

impl Opaque<'_> {
    /// Appends it as one TLV of a table, outside any message. After an error, `out` may end in part of it.
    pub fn write_tlv(
        &self,
        out: &mut Vec<u8>,
        revision: &Revision,
        table: TlvTable,
        index: Index,
    ) -> Result<(), BuildError> {
        write_tlv(out, (revision, table), self.id, index, |out| self.encode(out))
    }
}

/// Collects the statistics of a Stats Report, and counts them.
pub struct Statistics<'o> {
    out: &'o mut Vec<u8>,
    revision: &'static Revision,
    count: u32,
    declared: Option<u32>,
    result: Result<(), BuildError>,
}

impl<'o> Statistics<'o> {
    pub(super) fn write(
        out: &'o mut Vec<u8>,
        revision: &'static Revision,
        build: impl FnOnce(&mut Self),
    ) -> Result<(), BuildError> {
        let count_at = out.len();
        0u32.encode(out)?;
        let mut statistics = Self { out, revision, count: 0, declared: None, result: Ok(()) };
        build(&mut statistics);
        let count = statistics.declared.unwrap_or(statistics.count);
        statistics.out[count_at..][..4].copy_from_slice(&count.to_be_bytes());
        statistics.result
    }

    /// Adds a [`Statistic`](crate::value::Statistic), or a vendor's.
    pub fn push<'v>(&mut self, value: &impl TlvValue<'v>) -> &mut Self {
        let place = (self.revision, TlvTable::Statistic);
        self.result =
            self.result.and_then(|()| write_tlv(self.out, place, value.id(), Index::All, |out| value.encode(out)));
        self.count = self.count.saturating_add(1);
        self
    }

    /// Adds bytes, unchecked, and makes Stats Count say `count` whatever is true.
    pub fn raw(&mut self, bytes: &[u8], count: u32) -> &mut Self {
        self.out.extend_from_slice(bytes);
        self.declared = Some(count);
        self
    }
}
