//! Value layouts, and the checks that make each one possible to read back.

use std::collections::HashSet;

use indexmap::IndexMap;

use crate::check::check_name;
use crate::model::Table;
use crate::parse::diagnostic::{Code, Origin, Problems};
use crate::parse::file::{FieldDefinition, LayoutDefinition, TableKind};

/// The fields of a TLV's value.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Layout {
    /// Such as `timestamp`.
    pub name: String,
    /// What the value says.
    pub title: String,
    /// Where it is defined.
    pub spec: String,
    /// The fields, in wire order.
    pub fields: Vec<Field>,
    /// An overlay defined it.
    pub from_overlay: bool,
}

/// One field of a value.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Field {
    /// Its name in Rust and JSON.
    pub name: String,
    /// What it says.
    pub title: Option<String>,
    /// What it holds.
    pub kind: FieldType,
    /// The size of one, in bytes. With none, it takes the rest of the value.
    pub size: Option<u16>,
    /// The value may end before it.
    pub optional: bool,
    /// It repeats to the end of the value.
    pub repeated: bool,
    /// The least that a number may be.
    pub min: Option<u64>,
    /// The most that a number may be.
    pub max: Option<u64>,
    pub(crate) written_type: String,
}

/// What a field holds.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum FieldType {
    /// An unsigned number.
    Number,
    /// An IPv4 or IPv6 address.
    Address,
    /// UTF-8 text.
    Utf8,
    /// ASCII text.
    Ascii,
    /// Plain bytes.
    Bytes,
    /// A whole BGP message.
    Pdu,
    /// A BGP capability, with its code and length.
    Capability,
    /// A code of this table.
    Code(String),
    /// Flags of this table.
    Flags(String),
    /// The fields of this layout, which are plain and of fixed size.
    Record(String),
}

impl Layout {
    /// The shortest and the longest value that the fields allow.
    pub fn lengths(&self) -> (u32, u32) {
        const BGP_HEADER: u32 = 19;
        const CAPABILITY_HEADER: u32 = 2;
        let longest = u32::from(u16::MAX);
        let (min, max) = self.fields.iter().fold((0u32, 0u32), |(min, max), field| {
            let (least, most) = match (field.size.map(u32::from), &field.kind) {
                _ if field.repeated => (0, longest),
                (Some(size), _) => (if field.optional { 0 } else { size }, size),
                (None, FieldType::Pdu) => (BGP_HEADER, longest),
                (None, FieldType::Capability) => (CAPABILITY_HEADER, CAPABILITY_HEADER + u32::from(u8::MAX)),
                (None, _) => (0, longest),
            };
            (min.saturating_add(least), max.saturating_add(most))
        });
        (min, max.min(longest))
    }
}

/// Layouts are shared and nest, so with no bound a short file could describe billions of fields.
const MOST_FIELDS: usize = 64;

/// What a field's `type` can name, besides the built-in types.
pub(crate) struct Scope<'a> {
    pub(crate) layouts: &'a IndexMap<&'a str, &'a LayoutDefinition>,
    pub(crate) tables: &'a IndexMap<&'a str, &'a Table>,
}

impl Scope<'_> {
    pub(crate) fn fields(&self, layout: &LayoutDefinition, origin: &Origin, problems: &mut Problems) -> Vec<Field> {
        if layout.fields.len() > MOST_FIELDS {
            let message = format!("a layout has at most {MOST_FIELDS} fields; gather some in a layout of their own");
            problems.add(Code::Layout, &origin.at(&["fields"]), message);
            return Vec::new();
        }
        let mut fields: Vec<Field> = Vec::new();
        let mut names = HashSet::new();
        for (position, written) in layout.fields.iter().enumerate() {
            let origin = origin.at(&["fields", &position.to_string()]);
            check_name(&written.name, &origin, problems);
            if !names.insert(&written.name) {
                problems.add(Code::Duplicate, &origin, format!("there are two fields named `{}`", written.name));
            }
            let (kind, size) = match self.resolve(written, true) {
                Ok(resolved) => resolved,
                Err((code, message)) => {
                    problems.add(code, &origin.at(&["type"]), message);
                    continue;
                }
            };
            let FieldDefinition { name, title, optional, repeated, min, max, r#type: written_type, .. } =
                written.clone();
            let field = Field { name, title, kind, size, optional, repeated, min, max, written_type };
            if let Some(reason) = impossible(&field, written, fields.last()) {
                problems.add(Code::Layout, &origin, format!("`{}` {reason}", field.name));
            }
            fields.push(field);
        }
        fields
    }

    fn resolve(&self, field: &FieldDefinition, may_nest: bool) -> Result<(FieldType, Option<u16>), (Code, String)> {
        let name = field.r#type.as_str();
        if let Some((kind, size)) = built_in_type(name) {
            return Ok((kind, size.or(field.size)));
        }
        if let Some(table) = self.tables.get(name).filter(|table| table.kind != TableKind::Tlvs) {
            let kind = if table.is_flags() { FieldType::Flags } else { FieldType::Code };
            return Ok((kind(name.into()), table.width.map(|bits| u16::from(bits / 8))));
        }
        let Some(record) = self.layouts.get(name) else {
            let types = "u8, u16, u32, u64, ipv4, ipv6, utf8, ascii, bytes, bgp_pdu or bgp_capability";
            return Err((
                Code::Dangling,
                format!("`{name}` is no table of codes or flags, no layout, and not {types}"),
            ));
        };
        let fixed_size = |inner: &FieldDefinition| match may_nest && !inner.optional && !inner.repeated {
            true => self.resolve(inner, false).ok()?.1,
            false => None,
        };
        let size =
            record.fields.iter().take(MOST_FIELDS).try_fold(0u16, |sum, inner| sum.checked_add(fixed_size(inner)?));
        match size {
            Some(1..) => Ok((FieldType::Record(name.into()), size)),
            _ => Err((Code::Layout, format!("`{name}` can be a field only if its own are plain and of fixed size"))),
        }
    }
}

pub(crate) fn built_in_type(name: &str) -> Option<(FieldType, Option<u16>)> {
    Some(match name {
        "u8" => (FieldType::Number, Some(1)),
        "u16" => (FieldType::Number, Some(2)),
        "u32" => (FieldType::Number, Some(4)),
        "u64" => (FieldType::Number, Some(8)),
        "ipv4" => (FieldType::Address, Some(4)),
        "ipv6" => (FieldType::Address, Some(16)),
        "utf8" => (FieldType::Utf8, None),
        "ascii" => (FieldType::Ascii, None),
        "bytes" => (FieldType::Bytes, None),
        "bgp_pdu" => (FieldType::Pdu, None),
        "bgp_capability" => (FieldType::Capability, None),
        _ => return None,
    })
}

/// Why a reader could not tell where this field is, or what it may hold.
fn impossible(field: &Field, written: &FieldDefinition, previous: Option<&Field>) -> Option<&'static str> {
    let largest = field.size.map_or(0, |size| u64::MAX >> (64 - 8 * u32::from(size.clamp(1, 8))));
    let bounded = field.min.is_some() || field.max.is_some();
    Some(match previous {
        Some(previous) if previous.repeated || previous.size.is_none() => {
            "follows a field that takes the rest of the value"
        }
        Some(previous) if previous.optional && !field.optional => {
            "follows an optional field, so it must be optional too"
        }
        _ if written.size.is_some() && field.kind != FieldType::Bytes => "has a `size`, which only `bytes` can have",
        _ if field.size == Some(0) => "has a size of zero",
        _ if field.optional && field.repeated => "cannot be optional and repeated; repeated already allows none",
        _ if (field.optional || field.repeated) && field.size.is_none() => {
            "needs a fixed size to be optional or repeated"
        }
        _ if bounded && field.kind != FieldType::Number => "has `min` or `max`, which only numbers can have",
        _ if field.max > Some(largest) || field.min > field.max.or(Some(largest)) => {
            "has a range that its type cannot hold"
        }
        _ => return None,
    })
}
