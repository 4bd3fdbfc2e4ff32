//! The fields of a layout.

use super::may_grow::MayGrow;

/// One field of a value or a message.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Field {
    /// Its name. A case of a union has the union's.
    pub name: &'static str,
    /// The name of the case that it is, if it is one.
    pub case: Option<&'static str>,
    /// What it holds.
    pub kind: FieldKind,
    /// The size of one in bytes, if that is always the same. It is rounded up for one that has `bits`.
    pub size: Option<u16>,
    /// Its width, if it starts or ends inside a byte.
    pub bits: Option<u8>,
    /// The value may end before it.
    pub optional: bool,
    /// It is a list. With no `length` or `count`, that runs to the end of the value.
    pub repeated: bool,
    /// Where the bytes of the whole field are counted.
    pub length: Option<Amount>,
    /// How many items a list has.
    pub count: Option<Amount>,
    /// It is there only if this holds.
    pub when: Option<Condition>,
    /// Whether the addresses in it are IPv6.
    pub ipv6_if: Option<Condition>,
    /// It is the length of its record, or of the rest of that.
    pub length_of: Option<Covers>,
    /// It is a length or a count, which follows from other fields and is not shown.
    pub is_computed: bool,
    /// Where a reader keeps its number, if a later field needs that.
    pub slot: Option<u8>,
    /// It is a message's own per-peer header, or its own TLVs.
    pub of_message: bool,
    /// What it says of an UPDATE, and under which condition.
    pub means: &'static [(Meaning, Condition)],
    #[doc(hidden)]
    pub may_grow: MayGrow,
}

impl Field {
    /// How many fields of one layout can have a slot.
    pub const SLOTS: usize = 16;

    /// Plain bytes, to the end of the value.
    pub const BLANK: Self = Self {
        name: "",
        case: None,
        kind: FieldKind::Bytes,
        size: None,
        bits: None,
        optional: false,
        repeated: false,
        length: None,
        count: None,
        when: None,
        ipv6_if: None,
        length_of: None,
        is_computed: false,
        slot: None,
        of_message: false,
        means: &[],
        may_grow: MayGrow(()),
    };

    /// The width of a number, a code or flags.
    pub fn width(&self) -> u8 {
        self.bits.unwrap_or_else(|| self.size.unwrap_or(8).min(8) as u8 * 8)
    }

    /// A layout's only field that is shown, if that is always there. JSON has it in place of an object.
    pub fn sole(layout: &[Self]) -> Option<&Self> {
        let mut shown = layout.iter().filter(|field| !field.is_computed);
        let first = shown.next()?;
        let is_always_there = !first.optional && first.when.is_none();
        (is_always_there && shown.next().is_none()).then_some(first)
    }
}

/// What a field holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum FieldKind {
    /// An unsigned number.
    Number,
    /// An IPv4 or IPv6 address, as its size says.
    Address,
    /// Text.
    Text,
    /// Plain bytes.
    Bytes,
    /// A whole BGP message.
    Pdu,
    /// A BGP capability, with its code and length.
    Capability,
    /// A code of the table of this name.
    Code(&'static str),
    /// Flags of the table of this name.
    Flags(&'static str),
    /// Several fields.
    Record(&'static [Field]),
    /// Text that ends in a NUL.
    NulText,
    /// An address of 4 or 16 bytes, as a flag says.
    FlaggedAddress,
    /// An address of 16 bytes, of which IPv4 has the last four.
    PaddedAddress,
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
    PeerHeader(Option<&'static str>),
    /// TLVs of the table of this name.
    Tlvs(&'static str),
    /// One of several things, as an earlier field says.
    Union(&'static Union),
    /// No bytes, for a case of a union.
    Nothing,
}

/// The cases that a tag chooses among.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Union {
    /// The slot of the tag.
    pub tag: u8,
    /// Each value of the tag, with what it stands for.
    pub cases: &'static [(u32, Field)],
    /// What any other value stands for.
    pub otherwise: Field,
}

impl Union {
    /// A union of these parts.
    pub const fn new(tag: u8, cases: &'static [(u32, Field)], otherwise: Field) -> Self {
        Self { tag, cases, otherwise }
    }

    /// The case that the numbers in a layout's slots choose.
    pub fn case(&self, slots: &[u32]) -> &Field {
        let tag = in_slot(slots, self.tag);
        match self.cases.iter().find(|(value, _)| *value == tag) {
            Some((_, case)) => case,
            None => &self.otherwise,
        }
    }
}

/// A count of bytes or items: the number in a slot `times` a factor, `plus` a constant.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Amount {
    /// With none, the amount is the constant.
    pub slot: Option<u8>,
    /// The factor.
    pub times: u16,
    /// The constant.
    pub plus: i32,
}

impl Amount {
    /// An amount of these parts.
    pub const fn new(slot: Option<u8>, times: u16, plus: i32) -> Self {
        Self { slot, times, plus }
    }

    /// The number in its slot, before the factor and the constant are applied.
    pub(crate) fn number(&self, slots: &[u32]) -> u64 {
        self.slot.map_or(0, |slot| in_slot(slots, slot).into())
    }
}

/// A condition on earlier fields. It holds if all the tests of any one of its alternatives do.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Condition(pub &'static [&'static [Test]]);

impl Condition {
    /// Whether it holds of the numbers in a layout's slots.
    pub fn holds(&self, slots: &[u32]) -> bool {
        self.0.iter().any(|tests| tests.iter().all(|test| test.passes(slots)))
    }
}

/// Whether some bits of the number in a slot are in a range.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Test {
    /// The slot.
    pub slot: u8,
    /// The bits that count.
    pub mask: u32,
    /// The range's first number.
    pub from: u32,
    /// The range's last number.
    pub to: u32,
    /// It holds outside the range, and not inside.
    pub outside: bool,
}

impl Test {
    /// A test of these parts.
    pub const fn new(slot: u8, mask: u32, from: u32, to: u32, outside: bool) -> Self {
        Self { slot, mask, from, to, outside }
    }

    fn passes(&self, slots: &[u32]) -> bool {
        let number = in_slot(slots, self.slot) & self.mask;
        let is_inside = (self.from..=self.to).contains(&number);
        is_inside != self.outside
    }
}

/// What a length covers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Covers {
    /// All of its layout, itself included.
    Record,
    /// The fields after it.
    Rest,
}

/// What a number in a Stateless Parsing TLV says of the UPDATE.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Meaning {
    /// The rest is about this AFI.
    Afi,
    /// The rest is about this SAFI.
    Safi,
    /// Unless it is 0, NLRIs have path IDs.
    PathIds,
    /// The router's ADD-PATH mode.
    AddPathMode,
    /// Unless it is 0, NLRIs may have several labels.
    LabelStacks,
    /// The most labels that an NLRI may have.
    LabelCount,
    /// AS numbers have 4 bytes, or 2 if it is 0.
    FourOctetAs,
}

fn in_slot(slots: &[u32], slot: u8) -> u32 {
    slots.get(usize::from(slot)).copied().unwrap_or(0)
}
