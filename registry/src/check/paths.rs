//! Whether the names in a rule's condition lead anywhere. `docs/registry.md` says how they are followed.

use std::collections::HashSet;

use crate::model::{Entry, Field, FieldType, Layout, Registry, Revision, Table};
use crate::parse::expression::{Operand, Term};

/// What a path has led to so far.
#[derive(Clone, Copy)]
enum Place<'a> {
    Record(&'a Layout),
    List(&'a Field),
    Tlvs(&'a Table),
    Flags(&'a Table),
    /// With the table of its flags, if it has its own.
    Peer(Option<&'a str>),
    /// A number, with the table that names its values, and its width.
    Number(Option<&'a Table>, u8),
    /// Something that can only be there or not.
    Other,
}

pub(super) struct Paths<'a> {
    pub(super) registry: &'a Registry,
    pub(super) revision: &'a Revision,
    /// An entry with no number counts, though no message can have it.
    pub(super) allows_tbd: bool,
}

impl<'a> Paths<'a> {
    /// Why a term cannot be tested in this layout, if it cannot.
    pub(super) fn mistake(&self, layout: &'a Layout, term: &Term) -> Option<String> {
        let mut places = vec![Place::Record(layout)];
        for (position, step) in term.path.iter().enumerate() {
            places = self.with_contents(places).into_iter().flat_map(|place| self.step(place, step)).collect();
            if places.is_empty() && position == 0 && layout.fields.iter().any(|field| field.name == *step) {
                return Some(format!("`{step}` is a length or a count, which rules do not see. A list has `.count`"));
            } else if places.is_empty() {
                let holder = if position == 0 { layout.name.clone() } else { term.path[..position].join(".") };
                return Some(format!("`{holder}` has no field, TLV or flag `{step}`"));
            }
        }
        let operand = &term.comparison.as_ref()?.operand;
        let suits = |place: Place<'_>| match (place, operand) {
            (Place::Number(Some(table), _), Operand::Name(name)) => self.entry(table, name).is_some(),
            (Place::Number(_, width), Operand::Numbers(range)) => range.start().unbounded_shr(width.into()) == 0,
            _ => false,
        };
        let path = term.path.join(".");
        let places = self.with_contents(places);
        match operand {
            _ if places.iter().copied().any(suits) => None,
            Operand::Numbers(range) if places.iter().any(|place| matches!(place, Place::Number(..))) => {
                Some(format!("{} does not fit the bits of `{path}`", range.start()))
            }
            Operand::Name(name) => Some(format!("`{path}` has no code `{name}`. A flag is written `{path}.{name}`")),
            Operand::Numbers(_) => Some(format!("`{path}` is no number or code, so it cannot be compared")),
        }
    }

    /// A list stands for its items too, and a layout with one field for that field.
    fn with_contents(&self, mut places: Vec<Place<'a>>) -> Vec<Place<'a>> {
        let mut opened = HashSet::new();
        let mut next = 0;
        while let Some(&place) = places.get(next) {
            match place {
                Place::List(field) => places.extend(self.items(field)),
                Place::Record(layout) if opened.insert(&layout.name) => {
                    places.extend(layout.sole_field().into_iter().flat_map(|field| self.places(field)));
                }
                _ => {}
            }
            next += 1;
        }
        let mut seen = HashSet::new();
        places.retain(|place| if let Place::Record(layout) = place { seen.insert(&layout.name) } else { true });
        places
    }

    fn step(&self, place: Place<'a>, name: &str) -> Vec<Place<'a>> {
        let table = |name: &str| self.revision.tables.get(name);
        match (place, name) {
            (Place::Record(layout), _) => {
                let shown = layout.fields.iter().filter(|field| field.name == name && !field.is_computed);
                let lists = layout.fields.iter().flat_map(|field| self.places(field));
                let tlvs = lists.filter(|place| matches!(place, Place::Tlvs(_))).flat_map(|tlvs| self.step(tlvs, name));
                shown.flat_map(|field| self.places(field)).chain(tlvs).collect()
            }
            (Place::List(field), "first" | "last") => self.items(field),
            (Place::List(_), "count") => vec![Place::Number(None, 64)],
            (Place::Tlvs(table), _) => {
                let layout = self.entry(table, name).and_then(|entry| self.registry.layouts.get(&entry.layout));
                layout.map(Place::Record).into_iter().collect()
            }
            (Place::Flags(table), _) => self.entry(table, name).map(|_| Place::Other).into_iter().collect(),
            (Place::Peer(Some(own)), "flags") => table(own).map(Place::Flags).into_iter().collect(),
            (Place::Peer(None), "flags") => {
                ["peer_flags", "loc_rib_flags"].into_iter().filter_map(table).map(Place::Flags).collect()
            }
            (Place::Peer(_), "type") => vec![Place::Number(table("peer_type"), 8)],
            (Place::Peer(_), "as" | "distinguisher" | "seconds" | "microseconds") => vec![Place::Number(None, 64)],
            _ => Vec::new(),
        }
    }

    fn places(&self, field: &'a Field) -> Vec<Place<'a>> {
        if field.repeated && !matches!(field.kind, FieldType::Tlvs(_)) {
            vec![Place::List(field)]
        } else {
            self.items(field)
        }
    }

    fn items(&self, field: &'a Field) -> Vec<Place<'a>> {
        let table = |name: &str| self.revision.tables.get(name);
        let place = match &field.kind {
            FieldType::Union(_) => return field.choices().into_iter().flat_map(|case| self.places(case)).collect(),
            FieldType::Number | FieldType::Distinguisher => Some(Place::Number(None, field.width())),
            FieldType::Code(name) => Some(Place::Number(table(name), field.width())),
            FieldType::Flags(name) => table(name).map(Place::Flags),
            FieldType::Tlvs(name) => table(name).map(Place::Tlvs),
            FieldType::Record(name) => self.registry.layouts.get(name).map(Place::Record),
            FieldType::PeerHeader(own) => Some(Place::Peer(own.as_deref())),
            _ => Some(Place::Other),
        };
        place.into_iter().collect()
    }

    fn entry(&self, table: &'a Table, name: &str) -> Option<&'a Entry> {
        table.entries.get(name).filter(|entry| self.allows_tbd || entry.is_numbered())
    }
}
