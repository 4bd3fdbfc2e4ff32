//! The registry in words, for tables, diffs and generated documentation.

use std::fmt;

use crate::model::{Entry, Features, Field, Layout, Standing, Table};
use crate::parse::file::{IndexRule, Level, Policy, Range, Role, TableKind};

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

    /// How numbers are assigned, and which are set aside.
    pub fn allocation(&self) -> Vec<String> {
        let reserved = self.reserved.iter().map(u32::to_string).collect::<Vec<_>>().join(", ");
        let policies = self.policy.iter().map(Policy::to_string).chain(self.ranges.iter().map(Range::to_string));
        policies.chain((!reserved.is_empty()).then(|| format!("reserved: {reserved}"))).collect()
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
        let notes = [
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
        ];
        notes.into_iter().filter(|(holds, _)| *holds).map(|(_, note)| note.to_owned()).collect()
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
        let features = [
            (self.indexed_tlvs, "Route Monitoring is made of indexed TLVs"),
            (self.peer_down_tlvs, "TLVs may follow every Peer Down reason"),
            (self.stats_container, "statistics are inside a TLV"),
            (self.group_id_in_value, "a group's ID may lead its value"),
            (self.group_bit != 0, &group_bit),
            (self.enterprise_bit != 0, &enterprise_bit),
        ];
        features.into_iter().filter(|(on, _)| *on).map(|(_, feature)| feature.to_owned()).collect()
    }
}

impl fmt::Display for Layout {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.fields.iter().map(Field::to_string).collect::<Vec<_>>().join(", "))
    }
}

impl fmt::Display for Field {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let count = if self.optional {
            "optional "
        } else if self.repeated {
            "repeated "
        } else {
            ""
        };
        write!(f, "{}: {count}", self.name)?;
        match self.size {
            Some(size) if self.written_type == "bytes" => write!(f, "{size} bytes"),
            _ => f.write_str(&self.written_type),
        }
    }
}

impl fmt::Display for Range {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.from == self.to {
            true => write!(f, "{}: {}", self.from, self.policy),
            false => write!(f, "{}-{}: {}", self.from, self.to, self.policy),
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
