//! The fields of one layout, resolved in wire order.

use super::constraints;
use super::fields::FieldResolver;
use super::refusal::Refusal;
use super::scope::{Scope, WrittenLayout};
use crate::model::Field;
use crate::parse::diagnostic::{Code, Origin, Problems};
use crate::parse::layout::FieldDefinition;
use crate::parse::names::check_name;

/// Layouts are shared and nest, so with no bound a short file could describe billions of fields.
const MOST_FIELDS: usize = 64;

/// Stops at the first mistake, since what follows may only seem wrong because of it.
pub(super) fn resolve_fields<'a>(
    scope: &Scope<'a>,
    layout: WrittenLayout<'a>,
    origin: &Origin,
    problems: &mut Problems,
) -> Vec<Field> {
    if layout.definition.fields.len() > MOST_FIELDS {
        let message = format!("a layout has at most {MOST_FIELDS} fields; gather some in a layout of their own");
        problems.add(Code::Layout, &origin.at(&["fields"]), message);
        return Vec::new();
    }
    let mut resolver = FieldResolver::new(scope, layout.layer);
    // This counts the bits since the last whole byte.
    let mut bit_offset = 0;
    for (position, written) in layout.definition.fields.iter().enumerate() {
        let origin = origin.at(&["fields", &position.to_string()]);
        let Some(name) = &written.name else {
            problems.add(Code::Incomplete, &origin, "a field needs a `name`");
            return resolver.resolved;
        };
        check_name(name, &origin, problems);
        if resolver.resolved.iter().any(|field| field.name == *name) {
            problems.add(Code::Duplicate, &origin, format!("there are two fields named `{name}`"));
        }
        match resolve_next(&mut resolver, name, written, bit_offset) {
            Ok(field) => {
                bit_offset = (bit_offset + field.bits.unwrap_or(0)) % 8;
                resolver.resolved.push(field);
            }
            Err(Refusal { code, key, message }) => {
                problems.add(code, &origin.at(key.as_slice()), message);
                return resolver.resolved;
            }
        }
    }
    if bit_offset > 0 {
        let spare_bits = 8 - bit_offset;
        let message = format!("these fields end inside a byte. Add one of type `u{spare_bits}` for the spare bits");
        problems.add(Code::Layout, &origin.at(&["fields"]), message);
    }
    resolver.resolved
}

fn resolve_next(
    resolver: &mut FieldResolver<'_, '_>,
    name: &str,
    written: &FieldDefinition,
    bit_offset: u8,
) -> Result<Field, Refusal> {
    let mut field = resolver.resolve(name, written)?;
    constraints::check_position(&field, &resolver.resolved, bit_offset)?;
    // A field that starts inside a byte is read by its bits, even if they make whole bytes.
    if bit_offset > 0 {
        field.bits = Some(field.width());
    }
    Ok(field)
}
