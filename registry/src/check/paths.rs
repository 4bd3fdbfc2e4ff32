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
    /// A per-peer header, with the table of its flags if it has its own.
    Peer {
        own_flags: Option<&'a str>,
    },
    /// A number, with the table that names its values if there is one.
    Number {
        codes: Option<&'a Table>,
        width: u8,
    },
    /// Something that can only be there or not.
    Other,
}

/// Which entries of a table a path may name.
#[derive(Clone, Copy)]
pub(super) enum Entries {
    /// An entry with no number counts too, though no message can have it.
    All,
    Numbered,
}

/// Follows paths in one revision.
pub(super) struct Paths<'a> {
    pub(super) registry: &'a Registry,
    pub(super) revision: &'a Revision,
    pub(super) entries: Entries,
}

impl<'a> Paths<'a> {
    /// Checks that a term can be tested in this layout. The error says why not.
    pub(super) fn check_term(&self, layout: &'a Layout, term: &Term) -> Result<(), String> {
        let places = self.follow(layout, &term.path)?;
        match &term.comparison {
            Some(comparison) => self.check_operand(places, &comparison.operand, &term.path.join(".")),
            None => Ok(()),
        }
    }

    /// Every place that a path can lead to. There can be several, since a union has several cases.
    fn follow(&self, layout: &'a Layout, path: &[String]) -> Result<Vec<Place<'a>>, String> {
        let mut places = vec![Place::Record(layout)];
        for (position, name) in path.iter().enumerate() {
            places = self.with_contents(places).into_iter().flat_map(|place| self.step(place, name)).collect();
            if places.is_empty() {
                return Err(explain_dead_end(layout, &path[..position], name));
            }
        }
        Ok(places)
    }

    fn check_operand(&self, places: Vec<Place<'a>>, operand: &Operand, path: &str) -> Result<(), String> {
        let places = self.with_contents(places);
        if places.iter().any(|&place| self.can_compare(place, operand)) {
            return Ok(());
        }
        let leads_to_number = places.iter().any(|place| matches!(place, Place::Number { .. }));
        Err(match operand {
            Operand::Name(name) => format!("`{path}` has no code `{name}`. A flag is written `{path}.{name}`"),
            Operand::Numbers(range) if leads_to_number => {
                format!("{} does not fit the bits of `{path}`", range.start())
            }
            Operand::Numbers(_) => format!("`{path}` is no number or code, so it cannot be compared"),
        })
    }

    fn can_compare(&self, place: Place<'a>, operand: &Operand) -> bool {
        let Place::Number { codes, width } = place else { return false };
        match operand {
            Operand::Name(name) => codes.is_some_and(|table| self.entry(table, name).is_some()),
            Operand::Numbers(range) => range.start().unbounded_shr(width.into()) == 0,
        }
    }

    /// Adds what the places also stand for: a list for its items, and a layout with one field for that field.
    fn with_contents(&self, mut places: Vec<Place<'a>>) -> Vec<Place<'a>> {
        let mut opened = HashSet::new();
        // The list grows while it is walked, so it is walked by position.
        let mut position = 0;
        while let Some(&place) = places.get(position) {
            match place {
                Place::List(field) => places.extend(self.places_of_item(field)),
                Place::Record(layout) if opened.insert(&layout.name) => {
                    if let Some(field) = layout.sole_field() {
                        places.extend(self.places_of_field(field));
                    }
                }
                _ => {}
            }
            position += 1;
        }
        drop_repeated_records(&mut places);
        places
    }

    /// Where one name leads from a place.
    fn step(&self, place: Place<'a>, name: &str) -> Vec<Place<'a>> {
        match (place, name) {
            (Place::Record(layout), _) => self.step_into_record(layout, name),
            (Place::List(field), "first" | "last") => self.places_of_item(field),
            (Place::List(_), "count") => vec![Place::Number { codes: None, width: 64 }],
            (Place::Tlvs(table), _) => Vec::from_iter(self.value_of_tlv(table, name)),
            (Place::Flags(table), _) if self.entry(table, name).is_some() => vec![Place::Other],
            (Place::Peer { own_flags }, _) => self.step_into_peer_header(own_flags, name),
            _ => Vec::new(),
        }
    }

    /// A name can be that of a field, or that of a TLV in any field of TLVs.
    fn step_into_record(&self, layout: &'a Layout, name: &str) -> Vec<Place<'a>> {
        let mut places = Vec::new();
        for field in layout.fields.iter().filter(|field| field.name == name && !field.is_computed) {
            places.extend(self.places_of_field(field));
        }
        for place in layout.fields.iter().flat_map(|field| self.places_of_field(field)) {
            if let Place::Tlvs(table) = place
                && let Some(value) = self.value_of_tlv(table, name)
            {
                places.push(value);
            }
        }
        places
    }

    fn step_into_peer_header(&self, own_flags: Option<&str>, name: &str) -> Vec<Place<'a>> {
        match name {
            "flags" => match own_flags {
                Some(table) => self.places_of_flags(&[table]),
                None => self.places_of_flags(&["peer_flags", "loc_rib_flags"]),
            },
            "type" => vec![Place::Number { codes: self.table("peer_type"), width: 8 }],
            "as" | "distinguisher" | "seconds" | "microseconds" => vec![Place::Number { codes: None, width: 64 }],
            _ => Vec::new(),
        }
    }

    fn places_of_flags(&self, tables: &[&str]) -> Vec<Place<'a>> {
        tables.iter().filter_map(|name| self.table(name)).map(Place::Flags).collect()
    }

    fn value_of_tlv(&self, table: &'a Table, name: &str) -> Option<Place<'a>> {
        let entry = self.entry(table, name)?;
        self.registry.layouts.get(&entry.layout).map(Place::Record)
    }

    fn places_of_field(&self, field: &'a Field) -> Vec<Place<'a>> {
        if field.repeated && !matches!(field.kind, FieldType::Tlvs(_)) {
            vec![Place::List(field)]
        } else {
            self.places_of_item(field)
        }
    }

    fn places_of_item(&self, field: &'a Field) -> Vec<Place<'a>> {
        let place = match &field.kind {
            FieldType::Union(_) => {
                return field.choices().into_iter().flat_map(|case| self.places_of_field(case)).collect();
            }
            FieldType::Number | FieldType::Distinguisher => Some(Place::Number { codes: None, width: field.width() }),
            FieldType::Code(name) => Some(Place::Number { codes: self.table(name), width: field.width() }),
            FieldType::Flags(name) => self.table(name).map(Place::Flags),
            FieldType::Tlvs(name) => self.table(name).map(Place::Tlvs),
            FieldType::Record(name) => self.registry.layouts.get(name).map(Place::Record),
            FieldType::PeerHeader(own_flags) => Some(Place::Peer { own_flags: own_flags.as_deref() }),
            _ => Some(Place::Other),
        };
        Vec::from_iter(place)
    }

    fn table(&self, name: &str) -> Option<&'a Table> {
        self.revision.tables.get(name)
    }

    fn entry(&self, table: &'a Table, name: &str) -> Option<&'a Entry> {
        let entry = table.entries.get(name)?;
        match self.entries {
            Entries::All => Some(entry),
            Entries::Numbered => entry.is_numbered().then_some(entry),
        }
    }
}

fn drop_repeated_records(places: &mut Vec<Place<'_>>) {
    let mut seen = HashSet::new();
    places.retain(|&place| match place {
        Place::Record(layout) => seen.insert(&layout.name),
        _ => true,
    });
}

/// Why `name` leads nowhere after the names that were `followed` from `layout`.
fn explain_dead_end(layout: &Layout, followed: &[String], name: &str) -> String {
    if followed.is_empty() && layout.fields.iter().any(|field| field.name == name) {
        return format!("`{name}` is a length or a count, which rules do not see. A list has `.count`");
    }
    let holder = if followed.is_empty() { layout.name.clone() } else { followed.join(".") };
    format!("`{holder}` has no field, TLV or flag `{name}`")
}
