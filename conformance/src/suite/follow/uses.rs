//! Finds each number of the registry that a case's bytes use.

use std::collections::BTreeSet;
use std::ops::Range;

use bmp::schema::{Field, FieldKind, Role};
use bmp::{FieldValue, Fields, Flags, Index, Message, Peer, Revision, Tlv, Tlvs};

use crate::catalog::Catalog;
use crate::error::Result;
use crate::stream::feed::{Break, Choice, Item, Place, Sink};
use crate::suite::case::Case;
use crate::suite::catalog_revision::CatalogRevision;
use crate::suite::own;

// These offsets count from the start of a message.
const MESSAGE_TYPE_OFFSET: usize = 5;
const PEER_HEADER_OFFSET: usize = 6;
const PEER_DOWN_REASON_OFFSET: usize = 48;

/// A number of a table, and the entry that it was read as.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Number {
    pub(super) table: &'static str,
    pub(super) code: u32,
    pub(super) pen: Option<u32>,
    pub(super) name: Option<&'static str>,
}

/// One place where a case has a number.
pub(super) struct Occurrence {
    pub(super) number: Number,
    /// Its bytes in the case, if it has whole ones to itself.
    pub(super) span: Option<Range<usize>>,
}

/// The types that one list of TLVs has.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct TlvList {
    pub(super) table: &'static str,
    pub(super) names: BTreeSet<&'static str>,
}

#[derive(Default)]
pub(super) struct Uses {
    pub(super) occurrences: Vec<Occurrence>,
    pub(super) lists: BTreeSet<TlvList>,
    pub(super) has_group: bool,
    pub(super) has_enterprise_type: bool,
    /// Every bit that is set in the Type of some TLV.
    pub(super) type_bits: u16,
    /// Every bit that is set in some Index that names an NLRI.
    pub(super) index_bits: u16,
}

impl Uses {
    /// What the case's bytes use when they are read as a revision.
    pub(super) fn of(read_as: CatalogRevision<'_>, case: &Case) -> Result<Self> {
        let CatalogRevision { catalog, revision } = read_as;
        let mut finder = Finder { catalog, revision, case, message_start: 0, uses: Self::default() };
        own::replay(catalog, case, Choice::Trusted(revision), &mut finder)?;
        Ok(finder.uses)
    }

    pub(super) fn has_message(&self, name: &str) -> bool {
        let mut numbers = self.occurrences.iter().map(|occurrence| occurrence.number);
        numbers.any(|number| number.table == "message_type" && number.name == Some(name))
    }
}

struct Finder<'a> {
    catalog: &'a Catalog,
    revision: &'static Revision,
    case: &'a Case,
    /// Where the message at hand starts in the case.
    message_start: usize,
    uses: Uses,
}

impl Sink for Finder<'_> {
    fn message(&mut self, item: &Item<'_, '_>) -> Result<()> {
        self.message_start = self.offset_in_case(item.place);
        self.revision = item.revision;
        let message_type = item.frame.message_type();
        self.add_byte("message_type", message_type.0, message_type.name_in(item.revision), MESSAGE_TYPE_OFFSET);
        if let Ok(message) = item.decoded {
            self.visit_body(message);
        }
        Ok(())
    }

    fn broken(&mut self, _: Place, _: &Break) -> Result<()> {
        Ok(())
    }
}

impl Finder<'_> {
    /// A place counts the bytes of its own session, and the case has those of all its sessions, turn by turn.
    fn offset_in_case(&self, place: Place) -> usize {
        let mut offset = place.offset as usize;
        for turn in self.case.turns.iter().filter(|turn| turn.session == place.session) {
            if offset < turn.bytes.len() {
                return turn.bytes.start + offset;
            }
            offset -= turn.bytes.len();
        }
        self.case.wire.bytes.len()
    }

    /// `span` counts from the start of the message.
    fn add(&mut self, number: Number, span: Option<Range<usize>>) {
        let span = span.map(|span| self.message_start + span.start..self.message_start + span.end);
        self.uses.occurrences.push(Occurrence { number, span });
    }

    /// Adds a number that is one byte of the message.
    fn add_byte(&mut self, table: &'static str, code: u8, name: Option<&'static str>, offset: usize) {
        self.add(Number { table, code: code.into(), pen: None, name }, Some(offset..offset + 1));
    }

    fn visit_body(&mut self, message: &Message<'_>) {
        match message {
            // The fields of an extension's message take in its per-peer header and its TLVs.
            Message::Extension(extension) => {
                self.visit_fields(extension.fields());
                return;
            }
            Message::StatsReport(report) => self.visit_tlvs(report.statistics()),
            Message::PeerDown(down) => {
                let name = down.reason.name_in(self.revision);
                self.add_byte("peer_down_reason", down.reason.0, name, PEER_DOWN_REASON_OFFSET);
            }
            _ => {}
        }
        if let Some(peer) = message.peer() {
            self.visit_peer(&peer, PEER_HEADER_OFFSET);
        }
        self.visit_tlvs(message.tlvs());
    }

    /// `offset` is that of the per-peer header, whose first byte is the peer's type.
    fn visit_peer(&mut self, peer: &Peer<'_>, offset: usize) {
        let peer_type = peer.peer_type();
        self.add_byte("peer_type", peer_type.0, peer_type.name_in(self.revision), offset);
        if let Some(table) = peer.flags_table(self.revision) {
            self.visit_flags(table.name, &peer.header_flags(self.revision));
        }
    }

    fn visit_flags(&mut self, table: &'static str, flags: &Flags<'_>) {
        for flag in flags.iter() {
            self.add(Number { table, code: flag.number, pen: None, name: flag.name }, None);
        }
    }

    fn visit_tlvs(&mut self, tlvs: Tlvs<'_>) {
        let table = tlvs.table_name();
        let Some(model) = self.catalog.model(self.revision).tables.get(table) else { return };
        let (type_size, _) = model.header();
        let names = tlvs.clone().filter_map(|tlv| tlv.spec().map(|spec| spec.name)).collect();
        self.uses.lists.insert(TlvList { table, names });
        for tlv in tlvs {
            self.visit_tlv(&tlv, table, type_size.into());
        }
    }

    fn visit_tlv(&mut self, tlv: &Tlv<'_>, table: &'static str, type_size: usize) {
        let number = Number { table, code: tlv.code().into(), pen: tlv.pen(), name: tlv.spec().map(|spec| spec.name) };
        let start = tlv.span().start;
        self.add(number, Some(start..start + type_size));

        self.uses.type_bits |= tlv.code();
        self.uses.has_enterprise_type |= tlv.pen().is_some() || tlv.lacks_pen();
        self.uses.has_group |= tlv.role() == Role::Group || matches!(tlv.index(), Some(Index::Group(_)));
        if let Some(Index::Nlri(index)) = tlv.index() {
            self.uses.index_bits |= index;
        }

        let is_value_searched = !tlv.role().is_structural() || tlv.role() == Role::Parsing;
        if is_value_searched && let Some(Ok(fields)) = tlv.fields() {
            self.visit_fields(fields);
        }
    }

    fn visit_fields(&mut self, fields: Fields<'_>) {
        for (field, value, span) in fields.with_spans() {
            match value {
                FieldValue::List(items) => {
                    for (item, item_span) in items.with_spans() {
                        self.visit_value(field, item, item_span);
                    }
                }
                value => self.visit_value(field, value, span),
            }
        }
    }

    fn visit_value(&mut self, field: &'static Field, value: FieldValue<'_>, span: Range<usize>) {
        match (value, field.kind) {
            (FieldValue::Code(code, name), FieldKind::Code(table)) => {
                let has_whole_bytes = field.bits.is_none();
                self.add(Number { table, code, pen: None, name }, has_whole_bytes.then_some(span));
            }
            (FieldValue::Flags(flags), FieldKind::Flags(table)) => self.visit_flags(table, &flags),
            (FieldValue::Record(fields), _) => self.visit_fields(fields),
            (FieldValue::Tlvs(tlvs), _) => self.visit_tlvs(tlvs),
            (FieldValue::Peer(peer, _), _) => self.visit_peer(&peer, span.start),
            _ => {}
        }
    }
}
