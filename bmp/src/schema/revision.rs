//! A revision and its tables.

use core::fmt;

use super::field::Field;
use super::may_grow::MayGrow;
use crate::tlv_table::TlvTable;

/// One revision of the protocol: its numbers, layouts and features. See [`revisions`](crate::revisions).
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Revision {
    /// Such as `draft-20`.
    pub name: &'static str,
    /// The common header's version byte.
    pub version: u8,
    /// Its numbers are stand-ins, so detection picks it only when nothing else fits as well.
    pub provisional: bool,
    /// When detection may choose it.
    pub auto: Auto,
    /// An overlay defined it, so detection prefers it where it knows more of a stream.
    pub from_overlay: bool,
    /// The shape of its messages.
    pub features: Features,
    /// The TLVs of each [`TlvTable`], in the order of their numbers.
    pub tlvs: &'static [&'static [TlvSpec]],
    /// Its tables of codes and flags.
    pub tables: &'static [CodeTable],
    /// Its message types that have a layout.
    pub messages: &'static [MessageSpec],
    /// The tables of TLVs that extensions add, which have no variant in [`TlvTable`].
    pub spaces: &'static [TlvSpace],
    #[doc(hidden)]
    pub may_grow: MayGrow,
}

impl Revision {
    /// A revision with nothing in it.
    pub const BLANK: Self = Self {
        name: "",
        version: 0,
        provisional: false,
        auto: Auto::Always,
        from_overlay: false,
        features: Features::BLANK,
        tlvs: &[],
        tables: &[],
        messages: &[],
        spaces: &[],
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

    /// The message type of this number, if it has a layout.
    pub fn message(&self, code: u8) -> Option<&'static MessageSpec> {
        self.messages.iter().find(|message| message.code == code)
    }

    /// The table of codes or flags of this name.
    #[inline]
    pub fn table(&self, name: &str) -> Option<&'static CodeTable> {
        self.tables.iter().find(|table| table.name == name)
    }

    /// The number of a code, or the bit of a flag.
    pub fn code(&self, table: &str, name: &str) -> Option<u32> {
        let entries = self.table(table)?.entries;
        entries.iter().find(|(_, known)| *known == name).map(|(number, _)| *number)
    }
}

impl fmt::Debug for Revision {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name)
    }
}

/// When detection may choose a revision.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Auto {
    /// Whenever it fits as well as any other.
    Always,
    /// Only when it fits better than all the usual ones.
    IfBetter,
    /// Only when there is no other.
    Never,
}

/// A message type as one revision has it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct MessageSpec {
    /// Its name.
    pub name: &'static str,
    /// Its number.
    pub code: u8,
    /// The name of its layout.
    pub layout: &'static str,
    /// The layout of all that follows the common header.
    pub fields: &'static [Field],
    #[doc(hidden)]
    pub may_grow: MayGrow,
}

impl MessageSpec {
    /// A message with no name and no fields.
    pub const BLANK: Self = Self { name: "", code: 0, layout: "", fields: &[], may_grow: MayGrow(()) };
}

/// A table of TLVs, and how they are framed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TlvSpace {
    /// Its name in the registry.
    pub name: &'static str,
    /// Its TLVs, in the order of their numbers.
    pub specs: &'static [TlvSpec],
    /// The size of the Type: 1 or 2.
    pub type_size: u8,
    /// The size of the Length: 1 or 2.
    pub length_size: u8,
    /// The Length also counts the Type, itself and any Index.
    pub length_counts_header: bool,
    /// An Index follows the Length.
    pub indexed: bool,
    /// The Type has the E-bit, if the revision has one.
    pub enterprise: bool,
    #[doc(hidden)]
    pub may_grow: MayGrow,
}

impl TlvSpace {
    /// An empty table of TLVs with a Type and a Length of two bytes each.
    pub const BLANK: Self = Self {
        name: "",
        specs: &[],
        type_size: 2,
        length_size: 2,
        length_counts_header: false,
        indexed: false,
        enterprise: true,
        may_grow: MayGrow(()),
    };

    /// The bytes of Type, Length and Index.
    #[inline]
    pub(crate) fn header_len(&self) -> usize {
        usize::from(self.type_size) + usize::from(self.length_size) + 2 * usize::from(self.indexed)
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
    /// Another TLV for which a draft recommends this type. A value that only fits that TLV is read as that TLV.
    pub rival: Option<&'static TlvSpec>,
    /// It is the [`rival`](Self::rival) of the TLV that has this type, so it is read under the type and never written.
    pub has_yielded: bool,
    /// The name of its layout. Another revision may give the same TLV another layout.
    pub layout: &'static str,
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
        layout: "",
        fields: &[],
        may_grow: MayGrow(()),
    };

    /// Whether its value has the layout of this name. A TLV that names no layout matches every name.
    #[inline]
    pub fn has_layout(&self, name: &str) -> bool {
        self.layout == name || self.layout.is_empty()
    }

    /// Whether its value may have this length.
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
    /// It says that the message's BGP message is broken, and is shown as it was.
    ErroredPdu,
}

impl Role {
    /// Whether such a TLV only gives a message its structure, and says nothing about a route or a peer.
    #[inline]
    pub fn is_structural(self) -> bool {
        !matches!(self, Self::Information | Self::PeerFlags | Self::ErroredPdu)
    }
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
        self.entries.iter().find(|(known, _)| *known == number).map(|(_, name)| *name)
    }
}
