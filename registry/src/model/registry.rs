//! The registry once its files are merged: each revision whole, with nothing left to inherit.

use indexmap::{IndexMap, IndexSet};

use super::layout::{Field, FieldType, Layout};
use super::standard;
use crate::parse::diagnostic::{Origin, Problem};
use crate::parse::file::{Auto, Clash, IndexRule, Policy, Range, Role, TableKind};
use crate::parse::rule::{Requirement, Rule};
use crate::parse::source::Source;

/// Every revision, layout and rule, checked.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Registry {
    /// The revisions, oldest first: by how many others they extend.
    pub revisions: Vec<Revision>,
    /// The layouts, which all revisions share.
    pub layouts: IndexMap<String, Layout>,
    /// The rules, by ID.
    pub rules: IndexMap<String, Rule>,
    /// The requirements of each document that has been traced, by its name.
    pub requirements: IndexMap<String, Vec<Requirement>>,
    pub(crate) sources: Vec<Source>,
    pub(crate) acknowledged: Vec<Problem>,
    pub(crate) warnings: Vec<Problem>,
}

impl Registry {
    /// The revision of this name.
    pub fn revision(&self, name: &str) -> Option<&Revision> {
        self.revisions.iter().find(|revision| revision.name == name)
    }

    /// The message types of a revision that have a layout, each with its number.
    pub fn messages<'a>(&'a self, revision: &'a Revision) -> impl Iterator<Item = (u8, &'a Entry, &'a Layout)> {
        let types = revision.tables.get(standard::MESSAGE_TYPES).into_iter().flat_map(Table::numbered);
        types.filter_map(|(code, entry)| Some((code.try_into().ok()?, entry, self.layouts.get(&entry.layout)?)))
    }

    /// The layouts of some entries, and all that those hold as records, each once.
    pub fn layouts_within<'a>(&'a self, entries: impl Iterator<Item = &'a Entry>) -> Vec<&'a Layout> {
        let mut names: IndexSet<&str> = entries.map(|entry| entry.layout.as_str()).collect();
        let mut layouts = Vec::new();
        // The set grows while it is walked, so it is walked by position.
        let mut position = 0;
        while let Some(&name) = names.get_index(position) {
            position += 1;
            let Some(layout) = self.layouts.get(name) else { continue };
            for field in layout.fields.iter().flat_map(Field::choices) {
                if let FieldType::Record(inner) = &field.kind {
                    names.insert(inner);
                }
            }
            layouts.push(layout);
        }
        layouts
    }

    /// The layout of a TLV or a message type.
    pub fn layout_of(&self, table: &Table, entry: &Entry) -> Option<&Layout> {
        if table.has_layouts() { self.layouts.get(&entry.layout) } else { None }
    }

    /// Where `revision` states a rule, or `None` if the rule does not hold there.
    pub fn citation<'a>(&'a self, rule: &str, revision: &'a Revision) -> Option<&'a str> {
        match revision.sections.get(rule) {
            Some(section) => section.as_deref(),
            None => self.rules.get(rule)?.spec.as_deref(),
        }
    }
}

/// One revision of the protocol.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Revision {
    /// Such as `draft-20`.
    pub name: String,
    /// The document that defines it.
    pub spec: String,
    /// The common header's version byte.
    pub version: u8,
    /// The revisions that it extends, oldest first, and then itself.
    pub lineage: Vec<String>,
    /// Messages are built in it unless another is named.
    pub default: bool,
    /// Its BGP Message TLV has a stand-in number, or it needs an optional extension.
    pub provisional: bool,
    /// An overlay defined or changed it.
    pub overlaid: bool,
    /// An overlay defined it.
    pub from_overlay: bool,
    /// When detection may choose it.
    pub auto: Auto,
    /// The optional extensions that it has.
    pub extensions: Vec<String>,
    /// The rules that hold in it and have conditions of their own, by ID, with what each is applied to.
    pub declared_rules: IndexMap<String, Subject>,
    /// The shape of its messages.
    pub features: Features,
    /// Its tables, by name.
    pub tables: IndexMap<String, Table>,
    /// Where its document states each rule, by ID. `None` says that the rule does not hold in it.
    pub(crate) sections: IndexMap<String, Option<String>>,
    pub(crate) origin: Origin,
}

impl Revision {
    /// Whether this is the revision of that name, or extends it.
    pub fn descends_from(&self, name: &str) -> bool {
        self.lineage.iter().any(|ancestor| ancestor == name)
    }
}

/// What a rule's `in` names.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Subject {
    /// Each message of this type.
    Message(String),
    /// Each TLV of this name, in any table.
    Tlv(String),
    /// Each value or record of this layout.
    Layout(String),
}

/// The shape of a revision's messages.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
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
}

/// A table of numbers.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Table {
    /// Such as `peer_type`.
    pub name: String,
    /// Its title in the specification.
    pub title: String,
    /// Its ID in IANA's XML.
    pub iana: Option<String>,
    /// Where it is defined.
    pub spec: String,
    /// What its numbers are.
    pub kind: TableKind,
    /// The field's width in bits. Flags with none take the rest of the value.
    pub width: Option<u8>,
    /// The width of a TLV's Length, where that is not its Type's.
    pub length_width: Option<u8>,
    /// A TLV's Length also counts its Type, itself and any Index.
    pub length_counts_header: bool,
    /// Each TLV has an Index.
    pub indexed: bool,
    /// A TLV's Type has the E-bit, if the revision has one.
    pub enterprise: bool,
    /// Revisions number its entries differently.
    pub per_revision: bool,
    /// How numbers are assigned, where that is the same for all.
    pub policy: Option<Policy>,
    /// The numbers that can be assigned. With none, any that fits can.
    pub ranges: Vec<Range>,
    /// Numbers that are set aside.
    pub reserved: Vec<u32>,
    /// Its entries by name, in the order of their numbers.
    pub entries: IndexMap<String, Entry>,
    /// An overlay defined it.
    pub from_overlay: bool,
    pub(crate) origin: Origin,
}

impl Table {
    /// The entries that can be on the wire, each with its number. A flag's number is its bit, from the left.
    pub fn numbered(&self) -> impl Iterator<Item = (u32, &Entry)> {
        self.entries
            .values()
            .filter(|entry| entry.is_numbered())
            .filter_map(|entry| Some((self.number_or_bit(entry.code?), entry)))
    }

    /// The number itself or, for a mask, its bit from the left.
    fn number_or_bit(&self, code: u32) -> u32 {
        match (self.kind, self.width) {
            (TableKind::Masks, Some(width)) => u32::from(width).saturating_sub(code.trailing_zeros() + 1),
            _ => code,
        }
    }

    /// Whether an entry shares its number with another, so that the two are told apart by length.
    pub fn shares_number(&self, entry: &Entry) -> bool {
        // The entries are sorted, so the one that is known by its length is this one or the next.
        let position = self.entries.get_index_of(&entry.name).unwrap_or(0);
        let mut candidates = self.entries.values().skip(position).take(2);
        candidates.any(|other| other.standing == Standing::ByLength && other.has_same_number(entry))
    }

    /// The entry that its document recommends `holder`'s number for, and that yields it.
    pub fn rival(&self, holder: &Entry) -> Option<&Entry> {
        let position = self.entries.get_index_of(&holder.name)?;
        let (_, next) = self.entries.get_index(position + 1)?;
        let has_yielded = next.standing == Standing::Displaced && next.provisional;
        let is_rival = next.has_same_number(holder) && has_yielded && holder.standing == Standing::InForce;
        is_rival.then_some(next)
    }

    /// The sizes in bytes of a TLV's Type and Length.
    pub fn header(&self) -> (u8, u8) {
        let type_width = self.width.unwrap_or(0);
        (type_width / 8, self.length_width.unwrap_or(type_width) / 8)
    }

    /// Whether it holds the TLVs of one of the seven standard messages, or statistics.
    pub fn is_standard(&self) -> bool {
        standard::TLV_TABLES.contains(&self.name.as_str())
    }

    /// Whether the table holds flags.
    pub fn is_flags(&self) -> bool {
        matches!(self.kind, TableKind::Bits | TableKind::Masks)
    }

    /// Whether its entries have layouts, as TLVs and message types do.
    pub(crate) fn has_layouts(&self) -> bool {
        self.kind == TableKind::Tlvs || self.name == standard::MESSAGE_TYPES
    }
}

/// One row of a table.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Entry {
    /// Such as `bgp_message`.
    pub name: String,
    /// Its number as written, or `None` while it is TBD.
    pub code: Option<u32>,
    /// Whether the number is really its own.
    pub standing: Standing,
    /// The Private Enterprise Number of a vendor's TLV.
    pub pen: Option<u32>,
    /// What it is.
    pub title: String,
    /// Where it is defined.
    pub spec: String,
    /// The document leaves the number open, and this is a stand-in.
    pub provisional: bool,
    /// It is no longer to be sent.
    pub deprecated: bool,
    /// The admission that its number is taken.
    pub clash: Option<Clash>,
    /// The layout of a TLV's value, or of a message's body.
    pub layout: String,
    /// What the codec itself does with the TLV.
    pub role: Role,
    /// Every message has it.
    pub required: bool,
    /// A message may have several.
    pub repeat: bool,
    /// If it may not repeat, one is allowed for each value of these fields.
    pub per: Vec<String>,
    /// The indexes that it may take.
    pub index: IndexRule,
    /// The shortest value of a TLV, without Index or PEN.
    pub min_length: u16,
    /// The longest value of a TLV, without Index or PEN.
    pub max_length: u16,
    /// The statistic means something for a Loc-RIB.
    pub loc_rib: bool,
    #[cfg_attr(not(feature = "iana"), allow(dead_code))]
    pub(crate) iana_digest: Option<u32>,
    /// Where it was last changed.
    pub(crate) origin: Origin,
    /// Where it got its number.
    pub(crate) numbered_at: Origin,
    /// The layout that it had before it was first given another.
    pub(crate) first_layout: Option<String>,
}

impl Entry {
    /// Whether it has a number that can be on the wire.
    pub(crate) fn is_numbered(&self) -> bool {
        matches!(self.standing, Standing::InForce | Standing::ByLength)
    }

    pub(crate) fn has_same_number(&self, other: &Self) -> bool {
        self.pen == other.pen && self.code == other.code
    }
}

/// Whether an entry's number is really its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Standing {
    /// It is.
    InForce,
    /// It shares the number, and is told apart by its length.
    ByLength,
    /// Another entry has the number.
    Displaced,
    /// It has no number yet.
    Tbd,
}
