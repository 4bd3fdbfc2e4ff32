//! One written field becomes a resolved one.

use super::built_in::{self, blank};
use super::limits;
use super::references::Earlier;
use super::scope::{Refusal, Scope};
use crate::model::{Amount, Condition, Field, FieldType, Measure, Union};
use crate::parse::diagnostic::Code;
use crate::parse::expression;
use crate::parse::layer::Layer;
use crate::parse::layout::{FieldDefinition, Word};

const OTHERWISE: &str = "otherwise";

/// The fields of one layout so far.
pub(super) struct Fields<'s, 'a> {
    pub(super) scope: &'s Scope<'a>,
    pub(super) layer: &'a Layer,
    pub(super) done: Vec<Field>,
}

impl<'a> Fields<'_, 'a> {
    fn earlier(&mut self, key: &'static str) -> Earlier<'_, 'a> {
        Earlier { scope: self.scope, fields: &mut self.done, key }
    }

    pub(super) fn resolve(&mut self, name: &str, written: &FieldDefinition) -> Result<Field, Refusal> {
        let mut field = Field {
            name: name.into(),
            title: written.title.clone(),
            optional: written.optional,
            repeated: written.repeated || written.count.is_some(),
            length_of: written.length_of,
            is_computed: written.length_of.is_some(),
            min: written.min,
            max: written.max,
            ..self.item(written)?
        };
        self.apply_size(&mut field, written)?;
        if let Some(Word(count)) = &written.count {
            field.count = Some(match constant(count) {
                Some(count) => Amount { field: None, times: 1, plus: count.into() },
                None => self.earlier("count").amount(count)?,
            });
        }
        if let Some(when) = &written.when {
            field.when = Some(self.earlier("when").condition(when)?);
        }
        if let Some(ipv6_if) = &written.ipv6_if {
            field.ipv6_if = Some(self.earlier("ipv6_if").condition(ipv6_if)?);
        }
        for Word(word) in &written.values {
            let value = self.earlier("values").value(&field, word)?;
            field.values.push(value);
        }
        for (meaning, when) in written.means.iter().flat_map(|meanings| &meanings.0) {
            let when = when.as_ref().map(|when| self.earlier("means").condition(when)).transpose()?;
            field.means.push((*meaning, when.unwrap_or(Condition::constant(true))));
        }
        limits::of_field(&field, written).map(|()| field)
    }

    fn item(&mut self, written: &FieldDefinition) -> Result<Field, Refusal> {
        let mut field = match (&written.r#type, &written.switch, written.cases.is_empty()) {
            (Some(name), None, true) => self.scope.resolve(name, self.layer)?,
            (None, Some(tag), false) => self.union(tag, written)?,
            _ => {
                let message = "a field has either a `type`, or a `switch` and its `cases`".into();
                return Err(Refusal { code: Code::Incomplete, key: None, message });
            }
        };
        if let (FieldType::PeerHeader(own_flags), Some(name)) = (&mut field.kind, &written.flags) {
            if !self.scope.table(name).is_some_and(|table| table.is_flags() && table.width == Some(8)) {
                return Err(Refusal::of_key(
                    Code::Dangling,
                    "flags",
                    format!("`{name}` is no table of flags of width 8"),
                ));
            }
            *own_flags = Some(name.clone());
        }
        Ok(field)
    }

    fn apply_size(&mut self, field: &mut Field, written: &FieldDefinition) -> Result<(), Refusal> {
        let Some(Word(size)) = &written.size else { return Ok(()) };
        let Some(size) = constant(size) else {
            field.length = Some(self.earlier("size").amount(size)?);
            return Ok(());
        };
        if !matches!(field.kind, FieldType::Bytes | FieldType::Utf8 | FieldType::Ascii) || field.ends_in_nul {
            let message =
                format!("`{}` has a number as its `size`, which only `bytes` and plain text can have", field.name);
            return Err(Refusal { code: Code::Layout, key: None, message });
        }
        field.size = Some(size);
        field.item = Measure::exactly(size.into());
        Ok(())
    }

    fn union(&mut self, tag_name: &str, written: &FieldDefinition) -> Result<Field, Refusal> {
        let (tag_field, tag) = self.earlier("switch").decider(tag_name)?;
        let bytes = built_in::named("bytes").expect("it is built in");
        let otherwise = Field { name: OTHERWISE.into(), written_type: "bytes".into(), ..bytes };
        let mut union = Union { tag, cases: Vec::new(), otherwise };
        for (key, case) in &written.cases {
            let name = expression::number(key).map_or(key.clone(), |number| format!("case_{number}"));
            let field = self.case(&name, &case.0)?;
            if key == OTHERWISE {
                union.otherwise = field;
                continue;
            }
            let value = self.earlier("cases").value(&tag_field, key)? as u32;
            if union.cases.iter().any(|(other, _)| *other == value) {
                return Err(Refusal::of_key(Code::Duplicate, "cases", format!("there are two cases for {value}")));
            }
            union.cases.push((value, field));
        }
        let mut measure = union.otherwise.measure();
        // With no length around it, a tag that nobody described can only take all that is left. That is no mistake.
        measure.is_open &= written.cases.contains_key(OTHERWISE);
        for case in union.cases.iter().map(|(_, case)| case.measure()) {
            measure.least = measure.least.min(case.least);
            measure.most = measure.most.max(case.most);
            measure.is_open |= case.is_open;
        }
        Ok(Field { size: None, ..blank(FieldType::Union(Box::new(union)), measure) })
    }

    /// A case sees no other field, so that it can be a variant of an enum.
    fn case(&self, name: &str, written: &FieldDefinition) -> Result<Field, Refusal> {
        let within = |refusal: Refusal| Refusal { key: Some("cases"), ..refusal };
        limits::of_case_keys(name, written).map_err(within)?;
        let field = Fields { done: Vec::new(), ..*self }.resolve(name, written).map_err(within)?;
        limits::of_case(&field).map(|()| field).map_err(within)
    }
}

fn constant(word: &str) -> Option<u16> {
    expression::number(word)?.try_into().ok()
}
