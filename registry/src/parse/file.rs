//! A registry file as it is written. The comments here are also the JSON Schema's descriptions.

use std::fmt;

use indexmap::IndexMap;
use serde::Deserialize;
use serde::de::{self, Deserializer, Visitor};

use super::layout::LayoutDefinition;
use super::rule::{Requirement, Rule};

file_types! {
    /// A revision, an extension, an overlay or a list of rules.
    pub(crate) struct File {
        /// The version of this file format: 1.
        pub(crate) format: Option<u32>,
        /// The name of the revision that this file defines.
        pub(crate) revision: Option<String>,
        /// The revision that this one starts from, perhaps with optional extensions, as in `draft-21+a+b`.
        pub(crate) extends: Option<String>,
        /// The name of the extension that this file defines.
        pub(crate) extension: Option<String>,
        /// The revisions that this extension or overlay changes.
        #[serde(default)]
        pub(crate) applies_to: Vec<String>,
        /// It changes this revision, and all that extend it.
        pub(crate) since: Option<String>,
        /// The extension is off unless asked for, as `REVISION+EXTENSION`.
        #[serde(default)]
        pub(crate) optional: bool,
        /// Messages are built in this revision unless another is named.
        #[serde(default)]
        pub(crate) default: bool,
        /// When `--revision auto` may choose this revision or optional extension.
        pub(crate) auto: Option<Auto>,
        /// The document that citations such as `§5.2` refer to.
        pub(crate) spec: Option<String>,
        /// The common header's version byte.
        pub(crate) version: Option<u8>,
        /// Changes to the shape of messages.
        #[serde(default)]
        pub(crate) features: FeaturesPatch,
        /// New layouts of values and messages. Each is defined once, for all revisions.
        #[serde(default)]
        pub(crate) layouts: IndexMap<String, LayoutDefinition>,
        /// New tables, and changes to inherited ones.
        #[serde(default)]
        pub(crate) tables: IndexMap<String, TablePatch>,
        /// Inherited tables that are gone.
        #[serde(default)]
        pub(crate) remove: Vec<String>,
        /// New rules, by ID.
        #[serde(default)]
        pub(crate) rules: IndexMap<String, Rule>,
        /// Where this document states each rule. `null` ends an inherited one.
        #[serde(default)]
        pub(crate) sections: IndexMap<String, Option<String>>,
        /// What accounts for each sentence of `spec` that has a BCP 14 keyword. `registry trace --yaml` writes these.
        #[serde(default)]
        pub(crate) requirements: Vec<Requirement>,
    }

    /// When detection may choose a revision.
    #[derive(Copy, Default, Eq, PartialOrd, Ord)]
    #[non_exhaustive]
    pub enum Auto {
        /// Whenever it fits as well as any other.
        #[default]
        Always,
        /// Only when it fits better than all the usual ones.
        IfBetter,
        /// Never: it has to be named.
        Never,
    }

    /// Changes to the shape of messages.
    #[derive(Default)]
    pub(crate) struct FeaturesPatch {
        /// Route Monitoring is made of indexed TLVs.
        pub(crate) indexed_tlvs: Option<bool>,
        /// TLVs may follow every Peer Down reason.
        pub(crate) peer_down_tlvs: Option<bool>,
        /// Statistics are inside a TLV.
        pub(crate) stats_container: Option<bool>,
        /// A Group TLV with index 0 has its ID at the start of its value.
        pub(crate) group_id_in_value: Option<bool>,
        /// The mask of the G-bit in an Index, or 0.
        pub(crate) group_bit: Option<u16>,
        /// The mask of the E-bit in a Type, or 0.
        pub(crate) enterprise_bit: Option<u16>,
        /// The one Type that has the E-bit and no PEN.
        pub(crate) type_without_pen: Option<u16>,
    }

    /// A table of numbers, or the keys of one that change.
    pub(crate) struct TablePatch {
        /// Its title in the specification.
        pub(crate) title: Option<String>,
        /// Its ID in IANA's XML.
        pub(crate) iana: Option<String>,
        /// Where it is defined.
        pub(crate) spec: Option<String>,
        /// What its numbers are.
        pub(crate) kind: Option<TableKind>,
        /// The width in bits of a code or of flags, up to 32, or of a TLV's Type, 8 or 16. Bits with no width take
        /// the rest of the value.
        pub(crate) width: Option<u8>,
        /// The width in bits of a TLV's Length, 8 or 16. The default is the Type's.
        pub(crate) length_width: Option<u8>,
        /// A TLV's Length also counts its Type, itself and any Index.
        pub(crate) length_counts_header: Option<bool>,
        /// Each TLV has an Index after its Length.
        pub(crate) indexed: Option<bool>,
        /// `false` if the top bit of a 16-bit Type is part of the type, even where the revision has the E-bit.
        pub(crate) enterprise: Option<bool>,
        /// Revisions number these codes differently, so Rust gets look-ups in place of constants.
        pub(crate) per_revision: Option<bool>,
        /// How numbers are assigned, where that is the same for all.
        pub(crate) policy: Option<Policy>,
        /// The numbers that can be assigned.
        pub(crate) ranges: Option<Vec<Range>>,
        /// Numbers that are set aside.
        pub(crate) reserved: Option<Vec<u32>>,
        /// Inherited entries that are gone.
        #[serde(default)]
        pub(crate) remove: Vec<String>,
        /// New entries, and changes to inherited ones, by name.
        #[serde(default)]
        pub(crate) entries: IndexMap<String, EntryPatch>,
    }

    /// An entry, or the keys of one that change.
    pub(crate) struct EntryPatch {
        /// Its number, or `tbd`. A new number drops the inherited `provisional` and `clash`.
        pub(crate) code: Option<Number>,
        /// The Private Enterprise Number of a vendor's TLV.
        pub(crate) pen: Option<u32>,
        /// What it is.
        pub(crate) title: Option<String>,
        /// Where it is defined.
        pub(crate) spec: Option<String>,
        /// The document leaves the number open, and this is a stand-in.
        pub(crate) provisional: Option<bool>,
        /// It is no longer to be sent.
        pub(crate) deprecated: Option<bool>,
        /// Admits that the number is taken, and says what happens.
        pub(crate) clash: Option<Clash>,
        /// The layout of a TLV's value or a message's body, if it has another name than the entry. A new one drops the
        /// inherited `min_length` and `max_length`.
        pub(crate) layout: Option<String>,
        /// What the codec itself does with the TLV.
        pub(crate) role: Option<Role>,
        /// Every message has it.
        pub(crate) required: Option<bool>,
        /// `false` if a message may have only one. On a code, this binds the TLVs that carry the code.
        pub(crate) repeat: Option<bool>,
        /// With `repeat: false`, one is allowed for each value of these fields.
        pub(crate) per: Option<Vec<String>>,
        /// The indexes that it may take. On a code, this binds the TLVs that carry the code.
        pub(crate) index: Option<IndexRule>,
        /// The shortest value, where the layout would allow less.
        pub(crate) min_length: Option<u16>,
        /// The longest value, where the layout would allow more.
        pub(crate) max_length: Option<u16>,
        /// The statistic means something for a Loc-RIB.
        pub(crate) loc_rib: Option<bool>,
        /// A digest of IANA's description, where `title` words it differently. `registry iana` prints it.
        pub(crate) iana_digest: Option<u32>,
    }

    /// What the numbers of a table are.
    #[derive(Copy, Eq)]
    #[non_exhaustive]
    pub enum TableKind {
        /// Values of a field.
        Codes,
        /// Flags, numbered from the leftmost bit.
        Bits,
        /// Flags, each given as its mask.
        Masks,
        /// Types of TLVs or statistics.
        Tlvs,
    }

    /// An allocation policy of RFC 8126.
    #[derive(Copy, Eq)]
    #[non_exhaustive]
    pub enum Policy {
        /// Section 4.9.
        StandardsAction,
        /// Section 4.8.
        IetfReview,
        /// Section 4.7.
        RfcRequired,
        /// Section 4.6.
        SpecificationRequired,
        /// Section 4.5.
        ExpertReview,
        /// Section 4.4.
        FirstComeFirstServed,
        /// Section 4.2.
        ExperimentalUse,
        /// Section 4.1.
        PrivateUse,
    }

    /// Numbers that share an allocation policy.
    #[derive(Copy, Eq)]
    #[non_exhaustive]
    pub struct Range {
        /// The first number.
        pub from: u32,
        /// The last number.
        pub to: u32,
        /// How they are assigned.
        pub policy: Policy,
    }

    /// An admission that an entry's number is taken.
    #[derive(Eq)]
    #[non_exhaustive]
    pub struct Clash {
        /// The entry that has the number. Without it, the admission holds for any, or for none.
        pub with: Option<String>,
        /// What happens.
        pub resolution: Resolution,
        /// Why.
        pub reason: String,
    }

    /// How a clash ends.
    #[derive(Copy, Eq)]
    #[non_exhaustive]
    pub enum Resolution {
        /// The other entry keeps the number, and this one has none.
        Yields,
        /// A TLV is this one when its length fits and it is not the message's only one of that type.
        ByLength,
        /// The number is only reserved, and this entry takes it.
        TakesReserved,
    }

    /// What the codec itself does with a TLV.
    #[derive(Copy, Eq)]
    #[non_exhaustive]
    pub enum Role {
        /// Nothing: it is information for the station.
        Information,
        /// It holds the BGP message.
        Pdu,
        /// It holds the statistics.
        Statistics,
        /// It defines a group of NLRIs.
        Group,
        /// It says how to read the UPDATE.
        Parsing,
        /// It replaces the per-peer header's flags.
        PeerFlags,
        /// It says that the message's BGP message is broken, and is shown as it was.
        ErroredPdu,
    }

    /// The indexes that a TLV may take.
    #[derive(Copy, Eq)]
    #[non_exhaustive]
    pub enum IndexRule {
        /// Any.
        Any,
        /// Only 0.
        Zero,
        /// Any, but it belongs only in messages whose TLVs have indexes.
        Needed,
    }
}

impl File {
    /// Whether it names revisions that it changes.
    pub(crate) fn has_targets(&self) -> bool {
        self.since.is_some() || !self.applies_to.is_empty()
    }
}

impl Role {
    /// The layout that the codec reads such a TLV by, if it has only one.
    pub(crate) fn layout(self) -> Option<&'static str> {
        match self {
            Self::Pdu => Some("bgp_message"),
            Self::Statistics => Some("stats"),
            Self::Group => Some("group"),
            Self::PeerFlags => Some("extended_flags"),
            Self::Information | Self::Parsing | Self::ErroredPdu => None,
        }
    }
}

/// A number, or `None` for `tbd`. It is read by hand, because an untagged enum would lose the line of a mistake.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Number(pub(crate) Option<u32>);

impl<'de> Deserialize<'de> for Number {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(Number(None))
    }
}

impl Visitor<'_> for Number {
    type Value = Self;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a number of at most 32 bits, with no quotes or leading zeros, or `tbd`")
    }

    fn visit_u64<E: de::Error>(self, number: u64) -> Result<Self, E> {
        match u32::try_from(number) {
            Ok(number) => Ok(Self(Some(number))),
            Err(_) => Err(E::invalid_value(de::Unexpected::Unsigned(number), &self)),
        }
    }

    fn visit_str<E: de::Error>(self, text: &str) -> Result<Self, E> {
        if !text.eq_ignore_ascii_case("tbd") {
            return Err(E::invalid_value(de::Unexpected::Str(text), &self));
        }
        Ok(Self(None))
    }
}

#[cfg(feature = "schema")]
impl schemars::JsonSchema for Number {
    fn schema_name() -> std::borrow::Cow<'static, str> {
        "Number".into()
    }

    fn json_schema(_: &mut schemars::SchemaGenerator) -> schemars::Schema {
        schemars::json_schema!({"oneOf": [{"type": "integer", "minimum": 0}, {"const": "tbd"}]})
    }
}

/// The JSON Schema of registry files and overlays.
#[cfg(feature = "schema")]
pub fn schema() -> schemars::Schema {
    schemars::schema_for!(File)
}
