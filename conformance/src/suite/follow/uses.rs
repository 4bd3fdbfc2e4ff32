//! Finds each number of the registry that a case's bytes use.

use std::collections::BTreeSet;
use std::ops::Range;

use bmp::schema::FieldKind;
use bmp::{FieldValue, Fields, Flags, Index, Message, Peer, Revision, Tlvs};

use crate::catalog::Catalog;
use crate::error::Result;
use crate::stream::feed::{Break, Choice, Item, Place, Sink};
use crate::suite::{Case, own};

/// Where the per-peer header has its type, and a Peer Down its reason.
const PEER_TYPE: usize = 6;
const REASON: usize = 48;

/// A number of a table, and the entry that it was read as.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(super) struct Number {
    pub(super) table: &'static str,
    pub(super) code: u32,
    pub(super) pen: Option<u32>,
    pub(super) name: Option<&'static str>,
}

#[derive(Default)]
pub(super) struct Uses {
    /// Each with its bytes in the case, if it has whole ones to itself.
    pub(super) numbers: Vec<(Number, Option<Range<usize>>)>,
    /// Each different list of TLVs, as its table and the names in it.
    pub(super) lists: BTreeSet<(&'static str, BTreeSet<&'static str>)>,
    pub(super) has_group: bool,
    pub(super) has_enterprise_type: bool,
    /// Every bit that is set in some Type, and in some Index.
    pub(super) type_bits: u16,
    pub(super) index_bits: u16,
}

impl Uses {
    /// What the case's bytes use when they are read as `revision` of `catalog`.
    pub(super) fn of(catalog: &Catalog, revision: &'static Revision, case: &Case) -> Result<Self> {
        let mut finder = Finder { catalog, revision, case, start: 0, uses: Self::default() };
        own::feed(catalog, case, Choice::Trusted(revision), &mut finder)?;
        Ok(finder.uses)
    }

    pub(super) fn has_message(&self, name: &str) -> bool {
        self.numbers.iter().any(|(number, _)| number.table == "message_type" && number.name == Some(name))
    }
}

struct Finder<'a> {
    catalog: &'a Catalog,
    revision: &'static Revision,
    case: &'a Case,
    /// Where the message at hand starts in the case.
    start: usize,
    uses: Uses,
}

impl Sink for Finder<'_> {
    fn message(&mut self, item: &Item<'_, '_>) -> Result<()> {
        self.start = self.offset_in_case(item.place);
        self.revision = item.revision;
        let message_type = item.frame.message_type();
        self.add("message_type", message_type.0.into(), message_type.name_in(item.revision), Some(5..6));
        let Ok(message) = item.decoded else { return Ok(()) };
        match message {
            Message::Extension(extension) => {
                self.fields(extension.fields());
                return Ok(());
            }
            Message::StatsReport(report) => self.tlvs(report.statistics()),
            Message::PeerDown(down) => {
                self.add(
                    "peer_down_reason",
                    down.reason.0.into(),
                    down.reason.name_in(item.revision),
                    Some(REASON..REASON + 1),
                );
            }
            _ => {}
        }
        message.peer().inspect(|peer| self.peer(peer, PEER_TYPE));
        self.tlvs(message.tlvs());
        Ok(())
    }

    fn broken(&mut self, _: Place, _: &Break) -> Result<()> {
        Ok(())
    }
}

impl Finder<'_> {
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

    /// `at` counts from the start of the message.
    fn add(&mut self, table: &'static str, code: u32, name: Option<&'static str>, at: Option<Range<usize>>) {
        self.push(Number { table, code, pen: None, name }, at);
    }

    fn push(&mut self, number: Number, at: Option<Range<usize>>) {
        self.uses.numbers.push((number, at.map(|at| self.start + at.start..self.start + at.end)));
    }

    fn peer(&mut self, peer: &Peer<'_>, start: usize) {
        let peer_type = peer.peer_type();
        self.add("peer_type", peer_type.0.into(), peer_type.name_in(self.revision), Some(start..start + 1));
        if let Some(table) = peer.flags_table(self.revision) {
            self.flags(table.name, &peer.header_flags(self.revision));
        }
    }

    fn flags(&mut self, table: &'static str, flags: &Flags<'_>) {
        flags.iter().for_each(|flag| self.add(table, flag.number, flag.name, None));
    }

    fn tlvs(&mut self, tlvs: Tlvs<'_>) {
        let table = tlvs.table_name();
        let Some(described) = self.catalog.model(self.revision).tables.get(table) else { return };
        let type_size = usize::from(described.header().0);
        self.uses.lists.insert((table, tlvs.clone().filter_map(|tlv| Some(tlv.spec()?.name)).collect()));
        for tlv in tlvs {
            let number =
                Number { table, code: tlv.code().into(), pen: tlv.pen(), name: tlv.spec().map(|spec| spec.name) };
            self.push(number, Some(tlv.span().start..tlv.span().start + type_size));
            self.uses.type_bits |= tlv.code();
            self.uses.has_enterprise_type |= tlv.pen().is_some() || tlv.lacks_pen();
            self.uses.has_group |=
                tlv.role() == bmp::schema::Role::Group || matches!(tlv.index(), Some(Index::Group(_)));
            if let Some(Index::Nlri(index)) = tlv.index() {
                self.uses.index_bits |= index;
            }
            if let Some(Ok(fields)) =
                tlv.fields().filter(|_| !tlv.role().is_structural() || tlv.role() == bmp::schema::Role::Parsing)
            {
                self.fields(fields);
            }
        }
    }

    fn fields(&mut self, fields: Fields<'_>) {
        for (field, value, span) in fields.with_spans() {
            match value {
                FieldValue::List(items) => items.with_spans().for_each(|(item, span)| self.value(field, item, span)),
                value => self.value(field, value, span),
            }
        }
    }

    fn value(&mut self, field: &'static bmp::schema::Field, value: FieldValue<'_>, span: Range<usize>) {
        match (value, field.kind) {
            (FieldValue::Code(code, name), FieldKind::Code(table)) => {
                self.add(table, code, name, field.bits.is_none().then_some(span))
            }
            (FieldValue::Flags(flags), FieldKind::Flags(table)) => self.flags(table, &flags),
            (FieldValue::Record(fields), _) => self.fields(fields),
            (FieldValue::Tlvs(tlvs), _) => self.tlvs(tlvs),
            (FieldValue::Peer(peer, _), _) => self.peer(&peer, span.start),
            _ => {}
        }
    }
}
