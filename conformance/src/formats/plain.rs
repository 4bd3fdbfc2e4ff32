//! JSON values as plain text for people.

use bmp_registry::printable;
use serde_json::{Map, Value};

/// A field's lines: one for a plain value, and one more for each record or TLV in it, indented by its depth.
pub(super) fn outline(name: &str, value: &Value) -> Vec<String> {
    if !holds_records(value) {
        return vec![format!("{}: {}", printable(name), bare(value))];
    }
    let heading = format!("{}: {}", printable(name), bare(&plain_fields(value)));
    let mut lines = vec![heading.trim_end().to_owned()];
    for (title, part) in nested_parts(value) {
        for (position, line) in outline(&title, part).into_iter().enumerate() {
            lines.push(if position == 0 { line } else { format!("   {line}") });
        }
    }
    lines
}

/// The fields of an object that fit on its own line. A list has none.
fn plain_fields(value: &Value) -> Value {
    let mut plain = Map::new();
    if let Value::Object(fields) = value {
        for (key, field) in fields.iter().filter(|(_, field)| !holds_records(field)) {
            plain.insert(key.clone(), field.clone());
        }
    }
    plain.into()
}

/// The items or fields that get lines of their own, each with its title.
fn nested_parts(value: &Value) -> Vec<(String, &Value)> {
    match value {
        Value::Array(items) => items.iter().zip(1..).map(|(item, number)| titled(item, number)).collect(),
        Value::Object(fields) => {
            fields.iter().filter(|(_, field)| holds_records(field)).map(|(key, field)| (key.clone(), field)).collect()
        }
        _ => Vec::new(),
    }
}

fn holds_records(value: &Value) -> bool {
    match value {
        Value::Array(items) => items.iter().any(Value::is_object),
        Value::Object(fields) => fields.values().any(holds_records),
        _ => false,
    }
}

/// A TLV or an attribute goes by its type, and any other item by its number.
fn titled(item: &Value, number: usize) -> (String, &Value) {
    match item.as_object() {
        Some(keys) if keys.contains_key("type") && keys.contains_key("value") => {
            let others = keys.iter().filter(|(key, _)| !["type", "value"].contains(&key.as_str()));
            let others: String = others.map(|(key, value)| format!(" ({key} {})", bare(value))).collect();
            (bare(&item["type"]) + &others, &item["value"])
        }
        _ => (number.to_string(), item),
    }
}

/// A value on one line, with no quotes, and safe for a terminal.
pub(crate) fn compact(value: &Value) -> String {
    match value {
        Value::Array(_) => format!("[{}]", bare(value)),
        Value::Object(_) => format!("({})", bare(value)),
        _ => bare(value),
    }
}

/// Like [`compact`], but with no brackets around the whole.
pub(super) fn bare(value: &Value) -> String {
    match value {
        Value::Null => String::new(),
        Value::String(text) if text.is_empty() => "\"\"".into(),
        Value::String(text) => printable(text),
        Value::Array(items) => items.iter().map(compact).collect::<Vec<_>>().join(" "),
        Value::Object(fields) => {
            let described = fields.iter().map(|(key, field)| format!("{} {}", printable(key), compact(field)));
            described.collect::<Vec<_>>().join(", ")
        }
        other => other.to_string(),
    }
}
