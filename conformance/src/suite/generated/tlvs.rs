//! Boundary cases for one TLV.

use bmp_registry::{Entry, Field, FieldType, IndexRule, Layout, Registry, Revision, Role, Subject, Table};
use serde_json::{Value, json};

use super::carrier::{self, Carrier};
use super::draft::Goal;
use super::outline::{Carried, Outline, SIZES, add_rules};
use super::sample::Sample;
use super::sampler::{Choice, Sampler, shown_tlv};
use super::{framing, scalars, variants};
use crate::stream::hex;
use crate::suite::file::Vector;

/// The longest value that leaves room for a PEN, and for a container's header.
const LONGEST: u16 = 65_000;
const MALFORMED: &str = "The TLV has a length that its layout does not allow";
/// The PEN that RFC 5612 sets aside for examples.
const EXAMPLE_PEN: u32 = 32473;

pub(super) struct TlvCases<'a> {
    pub(super) registry: &'a Registry,
    pub(super) revision: &'a Revision,
    pub(super) table: &'a Table,
    pub(super) entry: &'a Entry,
    pub(super) code: u32,
}

impl<'a> TlvCases<'a> {
    pub(super) fn vectors(&self) -> Vec<Vector> {
        let is_flat = self.is_flat(self.layout());
        let shortest = if is_flat {
            self.sampler(&[]).value(self.entry, Goal::AtLeast(self.entry.min_length.into()), false)
        } else {
            self.sampler(&[]).small_value(self.entry, 0, false)
        };
        let Some(shortest) = shortest else { return Vec::new() };
        let title = format!("of {} bytes, its shortest", shortest.bytes.len());
        let mut vectors = vec![self.valid("shortest", &title, &[&shortest], "tlv.length")];
        vectors.extend(if is_flat { self.lengths(&shortest) } else { self.sizes() });
        vectors.extend([
            self.valid("repeated", "twice", &[&shortest, &shortest], "tlv.repeated"),
            self.misplaced(&shortest),
            self.largest(),
        ]);
        if self.revision.features.enterprise_bit != 0 && self.table.enterprise {
            let is_free =
                |pen: &u32| !self.table.numbered().any(|(code, it)| (code, it.pen) == (self.code, Some(*pen)));
            let other_pen = (0..).map(|bits| self.entry.pen.unwrap_or(EXAMPLE_PEN) ^ bits).find(is_free);
            let title = "with the E-bit and another owner's PEN";
            vectors.push(self.unknown("e-bit", title, self.table, other_pen, &shortest));
        }
        if self.table.indexed && self.entry.index != IndexRule::Zero {
            vectors.extend(self.indexes(&shortest));
        }
        for variant in variants::of(self.registry, self.revision, self.layout()) {
            let Some(value) = self.sampler(&variant.choices).small_value(self.entry, 1, false) else { continue };
            vectors.push(self.valid(
                &variant.words.join("-"),
                &format!("with {}", variant.words.join(" ")),
                &[&value],
                "tlv.length",
            ));
        }
        vectors.into_iter().flatten().collect()
    }

    fn layout(&self) -> &'a Layout {
        &self.registry.layouts[&self.entry.layout]
    }

    fn sampler<'c>(&self, choices: &'c [Choice<'a>]) -> Sampler<'a, 'c> {
        Sampler::new(self.registry, self.revision, choices, self.table.indexed)
    }

    /// Whether a value's length alone says which fields it has.
    fn is_flat(&self, layout: &Layout) -> bool {
        layout.fields.iter().all(|field| {
            let is_plain = match &field.kind {
                FieldType::Record(inner) => self.is_flat(&self.registry.layouts[inner]),
                FieldType::Utf8 | FieldType::Ascii | FieldType::Bytes | FieldType::Flags(_) => !field.ends_in_nul,
                FieldType::Number | FieldType::Address | FieldType::Code(_) | FieldType::Distinguisher => true,
                _ => false,
            };
            is_plain
                && field.slot.is_none()
                && field.bits.is_none()
                && !field.is_computed
                && field.count.is_none()
                && field.length.is_none()
        })
    }

    /// For a flat layout: the longest value, and one byte beyond each end.
    fn lengths(&self, shortest: &Sample<'_>) -> Vec<Option<Vector>> {
        let room = (1 << (8 * u32::from(self.table.header().1.min(2)))) - 1;
        let most =
            self.entry.max_length.min(LONGEST).min(if room < LONGEST.into() { room as u16 - 16 } else { LONGEST });
        let longest = self.sampler(&[]).value(self.entry, Goal::AtMost(most.into()), false);
        let longest = longest.as_ref().unwrap_or(shortest);
        let length = longest.bytes.len();
        vec![
            self.valid("longest", &format!("of {length} bytes"), &[longest], "tlv.length")
                .filter(|_| length > shortest.bytes.len()),
            shortest.bytes.len().checked_sub(1).and_then(|length| self.invalid("one-short", &Sample::filler(length))),
            self.invalid("one-long", &Sample::filler(length + 1)).filter(|_| self.entry.max_length == most),
        ]
    }

    /// For any other: short and long lists, and a sound value with a byte less or more.
    fn sizes(&self) -> Vec<Option<Vector>> {
        let value = |items| {
            self.sampler(&[]).value(self.entry, Goal::Each(items), false).filter(|it| it.bytes.len() <= LONGEST.into())
        };
        let valid =
            |(name, title, items): &(&str, &str, usize)| self.valid(name, title, &[&value(*items)?], "tlv.length");
        let mut vectors = Vec::from_iter(SIZES[1..].iter().map(valid));
        vectors.push(
            self.entry
                .min_length
                .checked_sub(1)
                .and_then(|length| self.invalid("one-short", &Sample::filler(length.into()))),
        );
        if let Some(Sample { bytes, .. }) = value(2).filter(|_| !self.layout().takes_rest()) {
            let with = |bytes: &[u8]| Sample::plain(bytes.into(), Value::Null);
            vectors.push(bytes.split_last().and_then(|(_, rest)| self.invalid("cut", &with(rest))));
            vectors.push(self.invalid("stray-byte", &with(&[&bytes[..], &[0]].concat())));
        }
        vectors
    }

    /// Every bit of a lone number set. Where there are several, one may bound another.
    fn largest(&self) -> Option<Vector> {
        let [field @ Field { kind: FieldType::Number, .. }] = &self.layout().fields[..] else { return None };
        let number = field.values.iter().copied().max().or(field.max).unwrap_or(scalars::largest(field));
        let choices = [Choice::Number(field, number)];
        let value = self.sampler(&choices).value(self.entry, Goal::AtLeast(self.entry.min_length.into()), false)?;
        self.valid("largest", "with its largest value", &[&value], "tlv.length")
    }

    fn tlv(&self, table: &Table, pen: Option<u32>, index: u16, value: &Sample<'_>) -> Option<String> {
        let header = framing::header(self.revision, table, (self.code, pen), index, value.bytes.len())?;
        Some(format!("{} {}", hex::digits(&header), value.wire()))
    }

    fn carrier<'t>(&'t self, table: &'t Table) -> Carrier<'t> {
        Carrier { registry: self.registry, revision: self.revision, table, code: self.code, supplied: None }
    }

    fn vector(&self, name: &str, title: &str, rules: [&str; 2], carried: Carried, findings: &[&str]) -> Vector {
        let mut vector = Outline { table: self.table.name.trim_end_matches("_tlv"), entry: self.entry }
            .vector(name, title, rules, carried, findings);
        let owner = carrier::owner(self.registry, self.revision, self.table);
        let binds_owner = |subject: &Subject| match (subject, owner) {
            (Subject::Message(name), Some((_, message, ..))) => *name == message.name,
            (Subject::Layout(name), Some((_, _, layout, _))) => *name == layout.name,
            _ => false,
        };
        if vector.survive.is_none() && self.revision.declared_rules.values().any(binds_owner) {
            vector.should = Some("The message's own rules may ask for more than the case has".into());
        }
        vector
    }

    /// The event that the TLV shows in.
    fn own_event<'e>(&self, carried: &'e mut Carried) -> &'e mut Value {
        &mut carried.events[usize::from(self.table.name == "peer_up_down_tlv")]
    }

    fn valid(&self, name: &str, title: &str, values: &[&Sample<'_>], rule: &str) -> Option<Vector> {
        let tlvs: Vec<_> =
            values.iter().map(|value| self.tlv(self.table, self.entry.pen, 0, value)).collect::<Option<_>>()?;
        let mut carried = Carrier { supplied: Some(self.entry), ..self.carrier(self.table) }
            .message(&tlvs, values.iter().map(|value| shown_tlv(self.entry, value)).collect())?;
        // The message has a mandatory TLV already, and nothing says what a second one means.
        let is_there_already = carrier::always_has(self.table, self.entry);
        let is_second = is_there_already || values.len() > 1;
        if is_there_already || (is_second && self.entry.layout != "string") {
            self.own_event(&mut carried)["free"] = json!("No specification says which of several such TLVs counts");
        }
        let findings: &[&str] = if is_second && !self.may_repeat(values[0]) { &["tlv.repeated"] } else { &[] };
        let mut vector = self.vector(name, title, ["station.layouts", rule], carried, findings);
        add_rules(&mut vector, values[0]);
        Some(vector)
    }

    /// A code in a value may forbid what its TLV allows.
    fn may_repeat(&self, value: &Sample<'_>) -> bool {
        let forbids = |field: &Field| {
            let FieldType::Code(table) = &field.kind else { return false };
            let name = value.shown.get(&field.name).unwrap_or(&value.shown).as_str();
            name.and_then(|name| self.revision.tables[table].entries.get(name)).is_some_and(|code| !code.repeat)
        };
        self.entry.repeat && !self.layout().fields.iter().any(forbids)
    }

    fn invalid(&self, name: &str, value: &Sample<'_>) -> Option<Vector> {
        let mut carried =
            self.carrier(self.table).message(&[self.tlv(self.table, self.entry.pen, 0, value)?], Vec::new())?;
        self.own_event(&mut carried)["free"] = json!(MALFORMED);
        carried.events.extend((self.table.name != "statistic").then(|| json!({"event": "error"})));
        let title = format!("of {} bytes", value.bytes.len());
        Some(self.vector(name, &title, ["station.malformed", "tlv.length"], carried, &["tlv.length"]))
    }

    /// The same number in a table that does not assign it.
    fn misplaced(&self, value: &Sample<'_>) -> Option<Vector> {
        let is_of_message = |table: &&Table| table.is_standard() && table.name != "statistic";
        let is_free = |table: &&Table| {
            !table.reserved.contains(&self.code)
                && !table.numbered().any(|(code, it)| (code, it.pen) == (self.code, self.entry.pen))
        };
        let table = self
            .revision
            .tables
            .values()
            .filter(is_of_message)
            .rfind(is_free)
            .filter(|_| is_of_message(&self.table))?;
        self.unknown("misplaced", &format!("put in {}", table.name), table, self.entry.pen, value)
    }

    fn unknown(&self, name: &str, title: &str, table: &Table, pen: Option<u32>, value: &Sample<'_>) -> Option<Vector> {
        let has_no_room_for_pen = self.code | u32::from(self.revision.features.enterprise_bit)
            == u32::from(self.revision.features.type_without_pen);
        if pen.is_some() && has_no_room_for_pen {
            return None;
        }
        let mut shown = json!({"type": self.code, "value": hex::digits(&value.bytes)});
        pen.inspect(|pen| shown["pen"] = json!(pen));
        let rule = if name == "e-bit" { "station.enterprise" } else { "station.unknown-tlv" };
        let carried = self.carrier(table).message(&[self.tlv(table, pen, 0, value)?], vec![shown])?;
        Some(self.vector(name, title, [rule, "tlv.unknown"], carried, &["tlv.unknown"]))
    }

    /// The TLV that makes the first and the last NLRI a group.
    fn group(&self, id: u16) -> Option<String> {
        let code = carrier::with_role(self.table, Role::Group)?;
        let has_id_in_value = self.revision.features.group_bit == 0;
        let members = [id, 1, 3].map(u16::to_be_bytes);
        let value = members[usize::from(!has_id_in_value)..].as_flattened();
        framing::tlv(self.revision, self.table, (code, None), if has_id_in_value { 0 } else { id }, value)
            .map(|tlv| hex::digits(&tlv))
    }

    fn indexes(&self, value: &Sample<'_>) -> Vec<Option<Vector>> {
        let group_id = self.revision.features.group_bit | 9;
        let none = || Some(String::new());
        let kinds = [
            ("index-first", "for the first NLRI", 1, [true, false, false], "station.index", none()),
            ("index-last", "for the last NLRI", 3, [false, false, true], "station.index", none()),
            ("index-group", "for a group", group_id, [true, false, true], "station.groups", self.group(group_id)),
            ("index-past-end", "for one NLRI too many", 4, [false; 3], "station.bad-index", none()),
        ];
        let vector =
            |(name, title, index, applies, rule, before): (&str, &str, u16, [bool; 3], &str, Option<String>)| {
                self.registry.citation(rule, self.revision).and(carrier::with_role(self.table, Role::Pdu))?;
                let mut carried = self
                    .carrier(self.table)
                    .message(&[before?, self.tlv(self.table, self.entry.pen, index, value)?], Vec::new())?;
                for (event, _) in carried.events.iter_mut().zip(applies).filter(|(_, applies)| *applies) {
                    event["tlvs"].as_array_mut()?.push(shown_tlv(self.entry, value));
                }
                let findings: &[&str] = if applies.contains(&true) { &[] } else { &["index.range"] };
                Some(self.vector(name, title, [rule, "index.range"], carried, findings))
            };
        kinds.into_iter().map(vector).collect()
    }
}
