//! Writes one TLV.

use alloc::vec::Vec;

use super::index::Index;
use super::single::{Opaque, PEN_LEN, TlvId, TlvValue, needs_pen};
use crate::schema::{Revision, Space, TlvSpace, TlvSpec, TlvTable};
use crate::wire::{BuildError, Encode, Scope};

/// Appends a TLV of a typed value.
#[inline]
pub(crate) fn write_value<'v>(
    out: &mut Vec<u8>,
    revision: &Revision,
    space: Space,
    index: Index,
    value: &impl TlvValue<'v>,
    scope: Scope,
) -> Result<(), BuildError> {
    let form = space.form(revision);
    let spec = spec_of(value.id(), &form, revision)?;
    if let Some(layout) = value.layout().filter(|layout| !spec.has_layout(layout)) {
        return Err(BuildError::Unsupported { what: layout, revision: revision.name });
    }
    write_framed(out, revision, &form, &spec, index, |out| value.encode_in(out, scope))
}

/// Appends a TLV whose value `write` appends. `index` is for the tables that have indexes.
#[inline]
pub(crate) fn write_tlv(
    out: &mut Vec<u8>,
    revision: &Revision,
    space: Space,
    id: TlvId,
    index: Index,
    write: impl FnOnce(&mut Vec<u8>) -> Result<(), BuildError>,
) -> Result<(), BuildError> {
    let form = space.form(revision);
    write_framed(out, revision, &form, &spec_of(id, &form, revision)?, index, write)
}

/// The revision's spec for a named TLV, or one that allows any value for a numbered one.
#[inline]
fn spec_of(id: TlvId, form: &TlvSpace, revision: &Revision) -> Result<TlvSpec, BuildError> {
    match id {
        TlvId::Named(name) => {
            let spec = form.specs.iter().find(|spec| spec.name == name);
            spec.copied().ok_or(BuildError::Unsupported { what: name, revision: revision.name })
        }
        TlvId::Numbered(code) => Ok(TlvSpec { name: "TLV value", code, ..TlvSpec::BLANK }),
        TlvId::Enterprise { pen, code } => Ok(TlvSpec { name: "TLV value", code, pen: Some(pen), ..TlvSpec::BLANK }),
    }
}

/// The Type field, with the E-bit if the TLV has a PEN.
#[inline]
fn type_field(spec: &TlvSpec, form: &TlvSpace, revision: &Revision) -> Result<u16, BuildError> {
    let e_bit = if form.enterprise { revision.features.enterprise_bit } else { 0 };
    match spec.pen {
        None if form.type_size == 1 && spec.code > u8::MAX.into() => {
            Err(BuildError::Invalid { field: "TLV type", reason: "does not fit one byte" })
        }
        None => Ok(spec.code),
        Some(_) if e_bit == 0 => Err(BuildError::Unsupported { what: "enterprise TLVs", revision: revision.name }),
        Some(_) if spec.code & e_bit != 0 || spec.code | e_bit == revision.features.type_without_pen => {
            Err(BuildError::Invalid { field: "enterprise type", reason: "is too large to have a PEN" })
        }
        Some(_) => Ok(spec.code | e_bit),
    }
}

/// Appends the header, lets `write` append the value, and then checks the length and fills it in.
#[inline]
fn write_framed(
    out: &mut Vec<u8>,
    revision: &Revision,
    form: &TlvSpace,
    spec: &TlvSpec,
    index: Index,
    write: impl FnOnce(&mut Vec<u8>) -> Result<(), BuildError>,
) -> Result<(), BuildError> {
    let code = type_field(spec, form, revision)?;
    if form.type_size == 1 {
        (code as u8).encode(out)?
    } else {
        code.encode(out)?
    }
    let length_at = out.len();
    if form.length_size == 1 {
        0u8.encode(out)?
    } else {
        0u16.encode(out)?
    }
    match index {
        _ if form.indexed => index.to_wire(revision)?.encode(out)?,
        Index::All => {}
        _ => return Err(BuildError::Unsupported { what: "indexes", revision: revision.name }),
    }
    spec.pen.encode(out)?;
    let value_start = out.len();
    write(out)?;

    let length = out.len() - value_start;
    let counted_besides_value = spec.pen.encoded_len() + if form.length_counts_header { form.header_len() } else { 0 };
    let largest = if form.length_size == 1 { u8::MAX.into() } else { u16::MAX };
    let most = usize::from(spec.max_length).min(usize::from(largest) - counted_besides_value);
    if !spec.allows(length) || length > most {
        return Err(BuildError::Length { field: spec.name, length, least: spec.min_length.into(), most });
    }
    if form.enterprise && needs_pen(spec.code, revision) && length >= PEN_LEN {
        return Err(BuildError::Invalid { field: "TLV type", reason: "has the E-bit, so it needs a PEN" });
    }
    let [high, low] = ((length + counted_besides_value) as u16).to_be_bytes();
    if form.length_size == 1 {
        out[length_at] = low
    } else {
        out[length_at..][..2].copy_from_slice(&[high, low])
    }
    Ok(())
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
        self.write_tlv_of(out, revision, table.name(), index)
    }

    /// The same for the table of this name, which may be an extension's.
    pub fn write_tlv_of(
        &self,
        out: &mut Vec<u8>,
        revision: &Revision,
        table: &str,
        index: Index,
    ) -> Result<(), BuildError> {
        let space = Space::named(revision, table)
            .ok_or(BuildError::Unsupported { what: "such TLVs", revision: revision.name })?;
        write_tlv(out, revision, space, self.id, index, |out| self.encode(out))
    }
}
