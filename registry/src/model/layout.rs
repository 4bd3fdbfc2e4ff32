//! The fields of a value or a message.

use super::standard;
use crate::parse::layout::{Extent, Meaning};

/// The fields of a TLV's value, of a record inside one, or of a message after its common header.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Layout {
    /// Such as `timestamp`.
    pub name: String,
    /// What it says.
    pub title: String,
    /// Where it is defined.
    pub spec: String,
    /// The fields, in wire order.
    pub fields: Vec<Field>,
    /// An overlay defined it.
    pub from_overlay: bool,
}

/// One field of a layout, or one case of a union.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Field {
    /// Its name in Rust and JSON.
    pub name: String,
    /// What it says.
    pub title: Option<String>,
    /// What it holds.
    pub kind: FieldType,
    /// The size of one in bytes, if that is always the same. It is rounded up for one that has `bits`.
    pub size: Option<u16>,
    /// Its width, if it starts or ends inside a byte.
    pub bits: Option<u8>,
    /// The value may end before it.
    pub optional: bool,
    /// It is a list.
    pub repeated: bool,
    /// Its text ends in a NUL.
    pub ends_in_nul: bool,
    /// Where the bytes of the whole field are counted.
    pub length: Option<Amount>,
    /// How many items a list has.
    pub count: Option<Amount>,
    /// It is there only if this holds.
    pub when: Option<Condition>,
    /// Whether the addresses in it are IPv6.
    pub ipv6_if: Option<Condition>,
    /// It is the length of its record, or of the rest of that.
    pub length_of: Option<Extent>,
    /// It is a length or a count, which follows from other fields and is not shown.
    pub is_computed: bool,
    /// Where a reader keeps its number, if a later field needs that.
    pub slot: Option<u8>,
    /// It is a message's own per-peer header, or its own TLVs.
    pub of_message: bool,
    /// The least that a number may be.
    pub min: Option<u64>,
    /// The most that a number may be.
    pub max: Option<u64>,
    /// If there are any, the only numbers or codes that it may be.
    pub values: Vec<u64>,
    /// What it says of an UPDATE, and under which condition.
    pub means: Vec<(Meaning, Condition)>,
    /// Its `type` as the file spells it.
    pub(crate) written_type: String,
    /// The bytes that one item of it can take.
    pub(crate) item: Measure,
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
    /// The fields of this layout.
    Record(String),
    /// An address of 4 or 16 bytes, as a flag says.
    FlaggedAddress,
    /// An address of 16 bytes, of which IPv4 has the last four.
    PaddedAddress,
    /// An address whose family its length gives.
    AnyAddress,
    /// A length in bits, and the bytes that it needs.
    Prefix,
    /// A length in bits, and a padded address.
    PaddedPrefix,
    /// A route distinguisher.
    Distinguisher,
    /// BGP path attributes.
    Attributes,
    /// A BGP capability's code and value, with no length between them.
    BareCapability,
    /// A per-peer header, with the table of its flags if it has its own.
    PeerHeader(Option<String>),
    /// TLVs of this table.
    Tlvs(String),
    /// One of several things, as an earlier field says.
    Union(Box<Union>),
    /// No bytes, for a case of a union.
    Nothing,
}

/// The cases that a tag chooses among.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Union {
    /// The field that is the tag.
    pub tag: Reference,
    /// Each value of the tag, with what it stands for.
    pub cases: Vec<(u32, Field)>,
    /// What any other value stands for.
    pub otherwise: Field,
}

/// An earlier field of the same layout.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Reference {
    /// Its name.
    pub name: String,
    /// Its [`slot`](Field::slot).
    pub slot: u8,
}

/// A count of bytes or items: an earlier field's number `times` a factor, `plus` a constant.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Amount {
    /// With none, the amount is the constant.
    pub field: Option<Reference>,
    /// The factor.
    pub times: u16,
    /// The constant.
    pub plus: i32,
}

/// A condition on earlier fields. It holds if all the tests of any one alternative do.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Condition {
    /// What stands between the `or`s.
    pub alternatives: Vec<Vec<Test>>,
    /// The condition as it was written. It is empty for a constant.
    pub(crate) text: String,
}

/// Whether some bits of an earlier field are in a range.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Test {
    /// The field.
    pub field: Reference,
    /// The bits that count.
    pub mask: u32,
    /// The range's first number.
    pub from: u32,
    /// The range's last number.
    pub to: u32,
    /// It holds outside the range, and not inside.
    pub outside: bool,
}

/// The fewest and the most bytes that a field or a layout can take.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Measure {
    pub(crate) least: u32,
    pub(crate) most: u32,
    /// Only the end of what holds it tells where it ends.
    pub(crate) is_open: bool,
}

impl Measure {
    pub(crate) const OPEN: Self = Self { least: 0, most: u32::MAX, is_open: true };

    pub(crate) const fn between(least: u32, most: u32) -> Self {
        Self { least, most, is_open: false }
    }

    pub(crate) const fn exactly(size: u32) -> Self {
        Self::between(size, size)
    }
}

impl Condition {
    /// It has one alternative, with no test that could fail.
    pub(crate) fn always() -> Self {
        Self { alternatives: vec![Vec::new()], text: String::new() }
    }

    /// It has no alternative that could hold.
    pub(crate) fn never() -> Self {
        Self { alternatives: Vec::new(), text: String::new() }
    }
}

impl Field {
    /// The width of a number, a code or flags.
    pub fn width(&self) -> u8 {
        self.bits.unwrap_or_else(|| self.size.unwrap_or(0).min(8) as u8 * 8)
    }

    /// The field itself or, for a union, each of its cases.
    pub fn choices(&self) -> Vec<&Self> {
        match &self.kind {
            FieldType::Union(union) => union.cases.iter().map(|(_, case)| case).chain([&union.otherwise]).collect(),
            _ => vec![self],
        }
    }

    /// Whether only the end of what holds it tells where one item of it ends.
    pub fn takes_rest(&self) -> bool {
        self.item.is_open
    }

    /// Whether it is a number, a code or flags.
    pub(crate) fn is_numeric(&self) -> bool {
        matches!(self.kind, FieldType::Number | FieldType::Code(_) | FieldType::Flags(_))
    }

    /// Whether it is flags whose table has no `width`, which take the rest of the value.
    pub(crate) fn is_flags_without_width(&self) -> bool {
        matches!(self.kind, FieldType::Flags(_)) && self.size.is_none()
    }

    /// The bytes that the whole field can take, with all its items.
    pub(crate) fn measure(&self) -> Measure {
        let mut measure = match &self.count {
            Some(Amount { field: None, plus, .. }) => {
                let count = plus.unsigned_abs();
                Measure::between(self.item.least.saturating_mul(count), self.item.most.saturating_mul(count))
            }
            Some(_) => Measure::between(0, u32::MAX),
            None if self.repeated => Measure::OPEN,
            None => self.item,
        };
        measure.is_open = self.optional || (measure.is_open && self.length.is_none());
        if self.optional || self.when.is_some() {
            measure.least = 0;
        }
        measure
    }
}

impl Layout {
    /// The shortest and the longest value that the fields allow.
    pub fn lengths(&self) -> (u32, u32) {
        let measure = self.measure();
        (measure.least, measure.most.min(u16::MAX.into()))
    }

    /// Whether only the end of what holds it tells where it ends.
    pub fn takes_rest(&self) -> bool {
        self.measure().is_open
    }

    /// Whether it is that of one of the seven messages that the codec has readers and types of its own for.
    pub fn is_standard(&self) -> bool {
        standard::is_layout(&self.name)
    }

    /// Its only field that is shown, if that is always there. JSON has that in place of an object.
    pub fn sole_field(&self) -> Option<&Field> {
        let mut shown = self.fields.iter().filter(|field| !field.is_computed);
        let first = shown.next()?;
        let is_always_there = !first.optional && first.when.is_none();
        if is_always_there && shown.next().is_none() { Some(first) } else { None }
    }

    /// Whether one of its fields says where it ends.
    pub(crate) fn has_own_length(&self) -> bool {
        self.fields.iter().any(|field| field.length_of.is_some())
    }

    pub(crate) fn measure(&self) -> Measure {
        let packed_bits: u32 = self.fields.iter().filter_map(|field| field.bits).map(u32::from).sum();
        let mut sum = Measure::exactly(packed_bits / 8);
        for measure in self.fields.iter().filter(|field| field.bits.is_none()).map(Field::measure) {
            sum.least = sum.least.saturating_add(measure.least);
            sum.most = sum.most.saturating_add(measure.most);
            sum.is_open |= measure.is_open;
        }
        if self.has_own_length() {
            sum.is_open = false;
        }
        sum
    }
}
