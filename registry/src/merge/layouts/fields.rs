//! One written field becomes a resolved one.

use super::built_in::{self, blank};
use super::constraints;
use super::references::EarlierFields;
use super::refusal::Refusal;
use super::scope::Scope;
use crate::model::{Amount, Condition, Field, FieldType, Measure, Union};
use crate::parse::diagnostic::Code;
use crate::parse::expression::{self, small_number};
use crate::parse::layer::Layer;
use crate::parse::layout::{FieldDefinition, Meanings, Word};

/// The case of a union that stands for every other value of the tag.
const OTHERWISE: &str = "otherwise";

/// Resolves the fields of one layout, each in the light of those before it.
pub(super) struct FieldResolver<'s, 'a> {
    scope: &'s Scope<'a>,
    layer: &'a Layer,
    /// The layout's fields so far.
    pub(super) resolved: Vec<Field>,
}

impl<'s, 'a> FieldResolver<'s, 'a> {
    pub(super) fn new(scope: &'s Scope<'a>, layer: &'a Layer) -> Self {
        Self { scope, layer, resolved: Vec::new() }
    }

    /// The fields so far, for `key` to refer to. A mistake is blamed on that key.
    fn earlier(&mut self, key: &'static str) -> EarlierFields<'_, 'a> {
        EarlierFields { scope: self.scope, fields: &mut self.resolved, key }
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
        self.apply_peer_flags(&mut field, written)?;
        self.apply_size(&mut field, written)?;
        self.apply_count(&mut field, written)?;
        self.apply_conditions(&mut field, written)?;
        self.apply_values(&mut field, written)?;
        self.apply_meanings(&mut field, written)?;
        constraints::check_field(&field, written)?;
        Ok(field)
    }

    /// One item of the field's type, or its union.
    fn item(&mut self, written: &FieldDefinition) -> Result<Field, Refusal> {
        let has_cases = !written.cases.is_empty();
        match (&written.r#type, &written.switch) {
            (Some(name), None) if !has_cases => self.scope.resolve(name, self.layer),
            (None, Some(tag)) if has_cases => self.union(tag, written),
            _ => Err(Refusal::of_field(Code::Incomplete, "a field has either a `type`, or a `switch` and its `cases`")),
        }
    }

    fn apply_peer_flags(&self, field: &mut Field, written: &FieldDefinition) -> Result<(), Refusal> {
        let FieldType::PeerHeader(own_flags) = &mut field.kind else { return Ok(()) };
        let Some(name) = &written.flags else { return Ok(()) };
        if !self.scope.table(name).is_some_and(|table| table.is_flags() && table.width == Some(8)) {
            let message = format!("`{name}` is no table of flags of width 8");
            return Err(Refusal::of_key(Code::Dangling, "flags", message));
        }
        *own_flags = Some(name.clone());
        Ok(())
    }

    /// A number is the size of one item, while an earlier field gives the length of the whole field.
    fn apply_size(&mut self, field: &mut Field, written: &FieldDefinition) -> Result<(), Refusal> {
        let Some(Word(size)) = &written.size else { return Ok(()) };
        let Some(size) = small_number(size) else {
            field.length = Some(self.earlier("size").amount(size)?);
            return Ok(());
        };
        if !matches!(field.kind, FieldType::Bytes | FieldType::Utf8 | FieldType::Ascii) || field.ends_in_nul {
            let message =
                format!("`{}` has a number as its `size`, which only `bytes` and plain text can have", field.name);
            return Err(Refusal::of_field(Code::Layout, message));
        }
        field.size = Some(size);
        field.item = Measure::exactly(size.into());
        Ok(())
    }

    fn apply_count(&mut self, field: &mut Field, written: &FieldDefinition) -> Result<(), Refusal> {
        let Some(Word(count)) = &written.count else { return Ok(()) };
        let count = match small_number(count) {
            Some(constant) => Amount { field: None, times: 1, plus: constant.into() },
            None => self.earlier("count").amount(count)?,
        };
        field.count = Some(count);
        Ok(())
    }

    fn apply_conditions(&mut self, field: &mut Field, written: &FieldDefinition) -> Result<(), Refusal> {
        if let Some(when) = &written.when {
            field.when = Some(self.earlier("when").condition(when)?);
        }
        if let Some(ipv6_if) = &written.ipv6_if {
            field.ipv6_if = Some(self.earlier("ipv6_if").condition(ipv6_if)?);
        }
        Ok(())
    }

    fn apply_values(&mut self, field: &mut Field, written: &FieldDefinition) -> Result<(), Refusal> {
        for Word(word) in &written.values {
            let value = self.earlier("values").value(field, word)?;
            field.values.push(value);
        }
        Ok(())
    }

    fn apply_meanings(&mut self, field: &mut Field, written: &FieldDefinition) -> Result<(), Refusal> {
        let Some(Meanings(meanings)) = &written.means else { return Ok(()) };
        for (meaning, when) in meanings {
            let condition = match when {
                Some(when) => self.earlier("means").condition(when)?,
                None => Condition::always(),
            };
            field.means.push((*meaning, condition));
        }
        Ok(())
    }

    fn union(&mut self, tag_name: &str, written: &FieldDefinition) -> Result<Field, Refusal> {
        let (tag_field, tag) = self.earlier("switch").deciding_field(tag_name)?;
        let mut union = Union { tag, cases: Vec::new(), otherwise: default_case() };
        for (key, case) in &written.cases {
            let field =
                self.case(&case_name(key), &case.0).map_err(|refusal| Refusal { key: Some("cases"), ..refusal })?;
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
        let measure = measure_union(&union, written);
        Ok(Field { size: None, ..blank(FieldType::Union(Box::new(union)), measure) })
    }

    /// A case sees no other field, so that it can be a variant of an enum.
    fn case(&self, name: &str, written: &FieldDefinition) -> Result<Field, Refusal> {
        constraints::check_case_keys(name, written)?;
        let field = FieldResolver::new(self.scope, self.layer).resolve(name, written)?;
        constraints::check_case(&field)?;
        Ok(field)
    }
}

/// What `otherwise` is if the file does not say.
fn default_case() -> Field {
    let bytes = built_in::named("bytes").expect("it is built in");
    Field { name: OTHERWISE.into(), written_type: "bytes".into(), ..bytes }
}

fn case_name(key: &str) -> String {
    match expression::number(key) {
        Some(number) => format!("case_{number}"),
        None => key.to_owned(),
    }
}

fn measure_union(union: &Union, written: &FieldDefinition) -> Measure {
    let mut measure = union.otherwise.measure();
    // With no length around the union, a tag that nobody described can only take all that is left. That is no
    // mistake in the layout, so fields may still follow.
    if !written.cases.contains_key(OTHERWISE) {
        measure.is_open = false;
    }
    for (_, case) in &union.cases {
        let case = case.measure();
        measure.least = measure.least.min(case.least);
        measure.most = measure.most.max(case.most);
        measure.is_open |= case.is_open;
    }
    measure
}
