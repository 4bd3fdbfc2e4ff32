//! The registry in words, for tables, diffs and generated documentation.

use std::fmt;

use crate::model::{Amount, Condition, Entry, Features, Field, FieldType, Layout, Standing, Table};
use crate::parse::file::{IndexRule, Policy, Range, Role, TableKind};
use crate::parse::layout::{Extent, Meaning};
use crate::parse::rule::Level;

/// The texts whose conditions hold.
fn those_that_hold(texts: &[(bool, &str)]) -> Vec<String> {
    texts.iter().filter(|(holds, _)| *holds).map(|&(_, text)| text.to_owned()).collect()
}

impl Table {
    /// An entry's number as the specification writes it.
    pub fn number(&self, entry: &Entry) -> String {
        match (entry.code, entry.pen) {
            (None, _) => "TBD".into(),
            (Some(code), Some(pen)) => format!("{code} of PEN {pen}"),
            (Some(code), None) if self.kind == TableKind::Masks => format!("{code:#x}"),
            (Some(code), None) => code.to_string(),
        }
    }

    /// Each way in which its TLVs are framed otherwise than with a 16-bit Type and Length.
    pub fn framing(&self) -> Vec<String> {
        if self.kind != TableKind::Tlvs {
            return Vec::new();
        }
        let (type_size, length_size) = self.header();
        those_that_hold(&[
            (type_size == 1, "the Type has one byte"),
            (length_size == 1, "the Length has one byte"),
            (self.length_counts_header, "the Length counts the header"),
            (self.indexed, "each TLV has an Index"),
            (!self.enterprise && type_size == 2, "the Type has no E-bit"),
        ])
    }

    /// How numbers are assigned, and which are set aside.
    pub fn allocation(&self) -> Vec<String> {
        let mut notes = Vec::new();
        if let Some(policy) = self.policy {
            notes.push(policy.to_string());
        }
        notes.extend(self.ranges.iter().map(Range::to_string));
        if !self.reserved.is_empty() {
            let numbers = Vec::from_iter(self.reserved.iter().map(u32::to_string));
            notes.push(format!("reserved: {}", numbers.join(", ")));
        }
        notes
    }
}

impl Entry {
    /// The lengths that a TLV's value may have.
    pub fn lengths(&self) -> String {
        match (self.min_length, self.max_length) {
            (0, u16::MAX) => "any".into(),
            (min, u16::MAX) => format!("{min} or more"),
            (min, max) if min == max => min.to_string(),
            (min, max) => format!("{min} to {max}"),
        }
    }

    /// Each way in which the entry is out of the ordinary.
    pub fn notes(&self) -> Vec<String> {
        let once =
            if self.per.is_empty() { "at most once".into() } else { format!("once per {}", self.per.join(" and ")) };
        those_that_hold(&[
            (self.standing == Standing::Displaced, "unusable: the number is taken"),
            (self.standing == Standing::ByLength, "told apart by length"),
            (self.provisional, "provisional"),
            (self.deprecated, "deprecated"),
            (self.required, "mandatory"),
            (!self.repeat, once.as_str()),
            (self.index == IndexRule::Zero, "index 0 only"),
            (self.index == IndexRule::Needed, "indexed messages only"),
            (self.role == Role::Parsing, "guides parsing"),
            (self.loc_rib, "for a Loc-RIB too"),
        ])
    }
}

impl Features {
    /// Each feature that is on.
    pub fn list(&self) -> Vec<String> {
        let group_bit = format!("the G-bit ({:#x}) marks a group's index", self.group_bit);
        let enterprise_bit = format!(
            "the E-bit ({:#x}) marks a type with a PEN, except for type {}",
            self.enterprise_bit, self.type_without_pen
        );
        those_that_hold(&[
            (self.indexed_tlvs, "Route Monitoring is made of indexed TLVs"),
            (self.peer_down_tlvs, "TLVs may follow every Peer Down reason"),
            (self.stats_container, "statistics are inside a TLV"),
            (self.group_id_in_value, "a group's ID may lead its value"),
            (self.group_bit != 0, group_bit.as_str()),
            (self.enterprise_bit != 0, enterprise_bit.as_str()),
        ])
    }
}

impl fmt::Display for Layout {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.fields.iter().map(Field::to_string).collect::<Vec<_>>().join(", "))
    }
}

impl fmt::Display for Field {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}: {}", self.name, self.holds())?;
        for note in self.notes() {
            write!(f, " ({note})")?;
        }
        Ok(())
    }
}

impl Field {
    /// What it holds, and how often.
    pub fn holds(&self) -> String {
        let item = self.describe_item();
        match &self.count {
            Some(count) => format!("{count} times {item}"),
            None if self.repeated => format!("repeated {item}"),
            None if self.optional => format!("optional {item}"),
            None => item,
        }
    }

    fn describe_item(&self) -> String {
        match (&self.kind, self.size) {
            (FieldType::Union(union), _) => {
                let cases = Vec::from_iter(self.choices().into_iter().map(Field::to_string));
                format!("by {}, one of [{}]", union.tag.name, cases.join("; "))
            }
            (FieldType::Bytes, Some(size)) => format!("{size} bytes"),
            (FieldType::Utf8 | FieldType::Ascii, Some(size)) => format!("{size} bytes of {}", self.written_type),
            _ => self.written_type.clone(),
        }
    }

    /// What else the layout says of it.
    pub fn notes(&self) -> Vec<String> {
        let mut notes = Vec::new();
        self.add_notes_on_form(&mut notes);
        self.add_notes_on_value(&mut notes);
        notes
    }

    fn add_notes_on_form(&self, notes: &mut Vec<String>) {
        if let Some(length) = &self.length {
            notes.push(format!("{length} bytes"));
        }
        if let Some(when) = &self.when {
            notes.push(format!("only when {}", when.text));
        }
        if let Some(condition) = &self.ipv6_if
            && is_written(condition)
        {
            notes.push(format!("IPv6 if {}", condition.text));
        }
        match self.length_of {
            Some(Extent::Record) => notes.push("the length of the whole".into()),
            Some(Extent::Rest) => notes.push("the length of the rest".into()),
            None => {}
        }
        if let FieldType::PeerHeader(Some(flags)) = &self.kind {
            notes.push(format!("with {flags}"));
        }
    }

    fn add_notes_on_value(&self, notes: &mut Vec<String>) {
        if let Some(min) = self.min {
            notes.push(format!("at least {min}"));
        }
        if let Some(max) = self.max {
            notes.push(format!("at most {max}"));
        }
        if !self.values.is_empty() {
            let values = Vec::from_iter(self.values.iter().map(u64::to_string));
            notes.push(format!("one of {}", values.join(", ")));
        }
        for (meaning, condition) in &self.means {
            if is_written(condition) {
                notes.push(format!("gives {meaning} when {}", condition.text));
            } else {
                notes.push(format!("gives {meaning}"));
            }
        }
    }
}

/// Whether a file spells the condition out. One that a type or a default implies is not shown.
fn is_written(condition: &Condition) -> bool {
    !condition.text.is_empty()
}

impl fmt::Display for Amount {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Some(field) = &self.field else { return write!(f, "{}", self.plus) };
        f.write_str(&field.name)?;
        if self.times != 1 {
            write!(f, " * {}", self.times)?;
        }
        match self.plus {
            0 => Ok(()),
            plus => write!(f, " {} {}", if plus < 0 { '-' } else { '+' }, plus.abs()),
        }
    }
}

impl fmt::Display for Meaning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Afi => "the AFI",
            Self::Safi => "the SAFI",
            Self::PathIds => "whether there are path IDs",
            Self::AddPathMode => "the ADD-PATH mode",
            Self::LabelStacks => "whether labels may be stacked",
            Self::LabelCount => "the count of labels",
            Self::FourOctetAs => "whether AS numbers have 4 bytes",
        })
    }
}

impl fmt::Display for Range {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if self.from == self.to {
            write!(f, "{}: {}", self.from, self.policy)
        } else {
            write!(f, "{}-{}: {}", self.from, self.to, self.policy)
        }
    }
}

impl fmt::Display for Policy {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::StandardsAction => "Standards Action",
            Self::IetfReview => "IETF Review",
            Self::RfcRequired => "RFC Required",
            Self::SpecificationRequired => "Specification Required",
            Self::ExpertReview => "Expert Review",
            Self::FirstComeFirstServed => "First Come First Served",
            Self::ExperimentalUse => "Experimental Use",
            Self::PrivateUse => "Private Use",
        })
    }
}

impl fmt::Display for Level {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Error => "error",
            Self::Warning => "warning",
            Self::Note => "note",
        })
    }
}
