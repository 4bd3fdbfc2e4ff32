//! The shape of a revision's tables.
//!
//! The generator fills these in. Each struct may gain fields, so one that is made by hand ends in `..BLANK`.

use core::fmt;

pub use crate::tlv_table::TlvTable;

/// Keeps a struct open to new fields while `..BLANK` still works in other crates.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct MayGrow(());

/// One revision of the protocol: its numbers, layouts and features. See [`revisions`](crate::revisions).
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Revision {
    /// Such as `draft-20`.
    pub name: &'static str,
    /// The common header's version byte.
    pub version: u8,
    /// Its numbers are stand-ins, so detection picks it only when nothing else fits as well.
    pub provisional: bool,
    /// The shape of its messages.
    pub features: Features,
    /// The TLVs of each [`TlvTable`], in the order of their numbers.
    pub tlvs: &'static [&'static [TlvSpec]],
    /// Its tables of codes and flags.
    pub tables: &'static [CodeTable],
    #[doc(hidden)]
    pub may_grow: MayGrow,
}

impl Revision {
    /// A revision with nothing in it.
    pub const BLANK: Self = Self {
        name: "",
        version: 0,
        provisional: false,
        features: Features::BLANK,
        tlvs: &[],
        tables: &[],
        may_grow: MayGrow(()),
    };

    /// The TLVs that have a number in one table.
    #[inline]
    pub fn specs(&self, table: TlvTable) -> &'static [TlvSpec] {
        self.tlvs.get(table as usize).copied().unwrap_or_default()
    }

    /// The TLV of this name, if it has a number in that table.
    #[inline]
    pub fn spec(&self, table: TlvTable, name: &str) -> Option<&'static TlvSpec> {
        self.specs(table).iter().find(|spec| spec.name == name)
    }

    /// The table of codes or flags of this name.
    #[inline]
    pub fn table(&self, name: &str) -> Option<&'static CodeTable> {
        self.tables.iter().find(|table| table.name == name)
    }

    /// The number of a code, or the bit of a flag.
    pub fn code(&self, table: &str, name: &str) -> Option<u32> {
        self.table(table)?.entries.iter().find(|entry| entry.1 == name).map(|entry| entry.0)
    }
}

impl fmt::Debug for Revision {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name)
    }
}

/// The shape of a revision's messages.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Features {
    /// Route Monitoring is made of indexed TLVs.
    pub indexed_tlvs: bool,
    /// TLVs may follow every Peer Down reason.
    pub peer_down_tlvs: bool,
    /// Statistics are inside a TLV.
    pub stats_container: bool,
    /// A Group TLV with index 0 has its ID at the start of its value.
    pub group_id_in_value: bool,
    /// The mask of the G-bit in an Index, or 0.
    pub group_bit: u16,
    /// The mask of the E-bit in a Type, or 0.
    pub enterprise_bit: u16,
    /// The one Type that has the E-bit and no PEN.
    pub type_without_pen: u16,
    #[doc(hidden)]
    pub may_grow: MayGrow,
}

impl Features {
    /// No features.
    pub const BLANK: Self = Self {
        indexed_tlvs: false,
        peer_down_tlvs: false,
        stats_container: false,
        group_id_in_value: false,
        group_bit: 0,
        enterprise_bit: 0,
        type_without_pen: 0,
        may_grow: MayGrow(()),
    };
}

/// A TLV or statistic as one revision has it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TlvSpec {
    /// Its name, which is the same in every revision.
    pub name: &'static str,
    /// Its type, without the E-bit.
    pub code: u16,
    /// The Private Enterprise Number of a vendor's TLV.
    pub pen: Option<u32>,
    /// What the codec itself does with it.
    pub role: Role,
    /// The shortest value.
    pub min_length: u16,
    /// The longest value.
    pub max_length: u16,
    /// Its index is always 0.
    pub whole_message: bool,
    /// Two TLVs have this type. The second is meant where its length fits and the message has another of the type.
    pub shares_code: bool,
    /// The TLV that a draft recommends this type for too. It is meant where the bytes can only be that one's.
    pub rival: Option<&'static TlvSpec>,
    /// It is another's rival, so it is read under this type and never written.
    pub has_yielded: bool,
    /// The layout of its value.
    pub fields: &'static [Field],
    #[doc(hidden)]
    pub may_grow: MayGrow,
}

impl TlvSpec {
    /// An ordinary TLV with no name and no fields.
    pub const BLANK: Self = Self {
        name: "",
        code: 0,
        pen: None,
        role: Role::Information,
        min_length: 0,
        max_length: u16::MAX,
        whole_message: false,
        shares_code: false,
        rival: None,
        has_yielded: false,
        fields: &[],
        may_grow: MayGrow(()),
    };

    #[inline]
    pub(crate) fn allows(&self, length: usize) -> bool {
        (usize::from(self.min_length)..=usize::from(self.max_length)).contains(&length)
    }
}

/// What the codec itself does with a TLV.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Role {
    /// Nothing: it is information for the station.
    Information,
    /// It replaces the per-peer header's flags.
    PeerFlags,
    /// It holds the BGP message.
    Pdu,
    /// It holds the statistics.
    Statistics,
    /// It defines a group of NLRIs.
    Group,
    /// It says how to read the UPDATE.
    Parsing,
}

impl Role {
    /// Whether such a TLV only gives a message its structure, and says nothing about a route or a peer.
    #[inline]
    pub fn is_structural(self) -> bool {
        !matches!(self, Self::Information | Self::PeerFlags)
    }
}

/// One field of a TLV's value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Field {
    /// Its name.
    pub name: &'static str,
    /// What it holds.
    pub kind: FieldKind,
    /// The size of one, in bytes. With none, it takes the rest of the value.
    pub size: Option<u16>,
    /// The value may end before it.
    pub optional: bool,
    /// It repeats to the end of the value.
    pub repeated: bool,
    #[doc(hidden)]
    pub may_grow: MayGrow,
}

impl Field {
    /// Plain bytes, to the end of the value.
    pub const BLANK: Self =
        Self { name: "", kind: FieldKind::Bytes, size: None, optional: false, repeated: false, may_grow: MayGrow(()) };
}

/// What a field holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum FieldKind {
    /// An unsigned number.
    Number,
    /// An IPv4 or IPv6 address.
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
    /// Several fields of fixed size.
    Record(&'static [Field]),
}

/// The names of codes or flags.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct CodeTable {
    /// Such as `peer_type`.
    pub name: &'static str,
    /// The specification gives these flags as masks, so they are listed from the right.
    pub masks: bool,
    /// Each number with its name. A flag's number is its bit, counted from the left.
    pub entries: &'static [(u32, &'static str)],
    #[doc(hidden)]
    pub may_grow: MayGrow,
}

impl CodeTable {
    /// A table with nothing in it.
    pub const BLANK: Self = Self { name: "", masks: false, entries: &[], may_grow: MayGrow(()) };

    /// The name of a code, or of a flag's bit.
    #[inline]
    pub fn name_of(&self, number: u32) -> Option<&'static str> {
        self.entries.iter().find(|entry| entry.0 == number).map(|entry| entry.1)
    }
}
