//! The fields of a TLV's value.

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
