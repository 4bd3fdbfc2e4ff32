//! Makes values of one TLV, and puts a value in a case.

use bmp_registry::{Entry, Field, FieldType, Layout, Registry, Revision, Subject, Table};
use serde_json::json;

use crate::stream::hex;
use crate::suite::file::Vector;
use crate::suite::generated::carrier::{self, Carrier, Owner};
use crate::suite::generated::choice::Choice;
use crate::suite::generated::framing::{self, TlvType};
use crate::suite::generated::record::SizeGoal;
use crate::suite::generated::sample::Sample;
use crate::suite::generated::sampler::Sampler;
use crate::suite::generated::scalars::Family;
use crate::suite::generated::template::{Content, Description, LAYOUTS_RULE, Template, add_rules};

const LENGTH_RULE: &str = "tlv.length";
const REPETITION_RULE: &str = "tlv.repeated";

pub(super) struct TlvCaseMaker<'a> {
    pub(super) registry: &'a Registry,
    pub(super) revision: &'a Revision,
    pub(super) table: &'a Table,
    pub(super) entry: &'a Entry,
    pub(super) code: u32,
}

impl<'a> TlvCaseMaker<'a> {
    pub(super) fn layout(&self) -> &'a Layout {
        &self.registry.layouts[&self.entry.layout]
    }

    pub(super) fn value(&self, choices: &[Choice<'a>], goal: SizeGoal) -> Option<Sample<'a>> {
        Sampler::for_tlv(self.registry, self.revision, self.table, choices).value(self.entry, goal, Family::Ipv4)
    }

    /// A value with `items` in each list, or with as few more as its length calls for.
    pub(super) fn small_value(&self, choices: &[Choice<'a>], items: usize) -> Option<Sample<'a>> {
        Sampler::for_tlv(self.registry, self.revision, self.table, choices).small_value(self.entry, items, Family::Ipv4)
    }

    /// A case that has the TLV once, with a value that fits its layout.
    pub(super) fn valid(&self, name: &str, title: &str, value: &Sample<'_>) -> Option<Vector> {
        self.with_copies(name, title, LENGTH_RULE, value, 1)
    }

    /// A case that has the TLV twice.
    pub(super) fn repeated(&self, value: &Sample<'_>) -> Option<Vector> {
        self.with_copies("repeated", "twice", REPETITION_RULE, value, 2)
    }

    fn with_copies(
        &self,
        name: &str,
        title: &str,
        exporter_rule: &str,
        value: &Sample<'_>,
        copies: usize,
    ) -> Option<Vector> {
        let tlvs = vec![self.own_tlv(0, value)?; copies];
        let shown = vec![value.shown_as_tlv(self.entry); copies];
        let carrier = Carrier { supplied: Some(self.entry), ..self.carrier(self.table) };
        let mut content = carrier.message(&tlvs, shown)?;

        // The message may have a mandatory TLV of this type already. Nothing says what a second one means, except
        // for a string that is not mandatory.
        let is_there_already = carrier::always_has(self.table, self.entry);
        let is_repeated = is_there_already || copies > 1;
        if is_there_already || (is_repeated && self.entry.layout != "string") {
            let event = carrier::event_with_tlvs(self.table, &mut content);
            event["free"] = json!("No specification says which of several such TLVs counts");
        }
        let finding = (is_repeated && !self.may_repeat(value)).then_some(REPETITION_RULE);
        let description = Description { name, title, station_rule: LAYOUTS_RULE, exporter_rule, finding };
        let mut vector = self.vector(&description, content);
        add_rules(&mut vector, value);
        Some(vector)
    }

    /// A code in a value may forbid the repetition that its TLV allows.
    fn may_repeat(&self, value: &Sample<'_>) -> bool {
        let mut codes = self.layout().fields.iter().filter_map(|field| self.code_in(value, field));
        self.entry.repeat && codes.all(|code| code.repeat)
    }

    /// The entry that a field of a value names, if the field is a code.
    fn code_in(&self, value: &Sample<'_>, field: &Field) -> Option<&'a Entry> {
        let FieldType::Code(table) = &field.kind else { return None };
        // A value with only one field is shown as that field.
        let name = value.shown.get(&field.name).unwrap_or(&value.shown).as_str()?;
        self.revision.tables[table].entries.get(name)
    }

    /// A case whose value has a length that the layout does not allow.
    pub(super) fn malformed(&self, name: &str, value: &Sample<'_>) -> Option<Vector> {
        let mut content = self.carrier(self.table).message(&[self.own_tlv(0, value)?], Vec::new())?;
        let event = carrier::event_with_tlvs(self.table, &mut content);
        event["free"] = json!("The TLV has a length that its layout does not allow");
        if self.table.name != "statistic" {
            content.events.push(json!({"event": "error"}));
        }
        let description = Description {
            name,
            title: &format!("of {} bytes", value.bytes.len()),
            station_rule: "station.malformed",
            exporter_rule: LENGTH_RULE,
            finding: Some(LENGTH_RULE),
        };
        Some(self.vector(&description, content))
    }

    /// The TLV in wire notation, in its own table and with its own PEN.
    pub(super) fn own_tlv(&self, index: u16, value: &Sample<'_>) -> Option<String> {
        self.tlv(self.table, self.entry.pen, index, value)
    }

    /// A TLV in wire notation that has this one's number, in any table and with any PEN.
    pub(super) fn tlv(&self, table: &Table, pen: Option<u32>, index: u16, value: &Sample<'_>) -> Option<String> {
        let header = framing::header(self.revision, table, TlvType { code: self.code, pen }, index, value.bytes.len())?;
        Some(format!("{} {}", hex::digits(&header), value.wire()))
    }

    pub(super) fn carrier<'t>(&'t self, table: &'t Table) -> Carrier<'t> {
        Carrier { registry: self.registry, revision: self.revision, table, code: self.code, supplied: None }
    }

    pub(super) fn vector(&self, description: &Description<'_>, content: Content) -> Vector {
        let template = Template { table: self.table.name.trim_end_matches("_tlv"), entry: self.entry };
        let mut vector = template.vector(description, content);
        if vector.survive.is_none() && self.is_in_message_with_rules() {
            vector.should = Some("The message's own rules may ask for more than the case has".into());
        }
        vector
    }

    /// Whether the TLV is in an extension's message that the registry declares rules for.
    fn is_in_message_with_rules(&self) -> bool {
        let Some(owner) = Owner::of(self.registry, self.revision, self.table) else { return false };
        self.revision.declared_rules.values().any(|subject| match subject {
            Subject::Message(name) => *name == owner.entry.name,
            Subject::Layout(name) => *name == owner.layout.name,
            _ => false,
        })
    }
}
