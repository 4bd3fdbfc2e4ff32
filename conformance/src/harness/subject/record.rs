//! One item of a subject's JSON, and the values that a path finds from there.

use serde_json::Value;

/// The step of a path that stands for every item of a list or object.
const EVERY: &str = "*";

/// An item with all that holds it, outermost first.
#[derive(Clone)]
pub(super) struct Record<'a> {
    scopes: Vec<&'a Value>,
    /// The key or position that each `*` stood for.
    keys: Vec<Value>,
}

impl<'a> Record<'a> {
    pub(super) fn whole(document: &'a Value) -> Self {
        Self { scopes: vec![document], keys: Vec::new() }
    }

    /// Every item at a path of a document.
    pub(super) fn each(document: &'a Value, path: &str) -> Vec<Self> {
        let steps = path.split('.').filter(|step| !step.is_empty());
        steps.fold(vec![Self::whole(document)], |records, step| {
            records.iter().flat_map(|record| record.enter(step)).collect()
        })
    }

    pub(super) fn item(&self) -> &'a Value {
        self.scopes[self.scopes.len() - 1]
    }

    fn enter(&self, step: &str) -> Vec<Self> {
        let within = |key: Option<Value>, item: &'a Value| {
            let mut record = self.clone();
            record.scopes.push(item);
            record.keys.extend(key);
            record
        };
        match step {
            EVERY => items(self.item()).map(|(key, item)| within(Some(key), item)).collect(),
            _ => Vec::from_iter(child(self.item(), step).map(|item| within(None, item))),
        }
    }

    /// The value at a dotted path from the item, or else from what holds it. `*2` is what the second `*` stood for.
    pub(super) fn at(&self, path: &str) -> &Value {
        let key = || self.keys.get(path.strip_prefix(EVERY)?.parse::<usize>().ok()?.checked_sub(1)?);
        let steps = Vec::from_iter(path.split('.'));
        key().or_else(|| self.scopes.iter().rev().find_map(|scope| find(scope, &steps))).unwrap_or(&Value::Null)
    }
}

fn child<'a>(value: &'a Value, step: &str) -> Option<&'a Value> {
    value.get(step).or_else(|| value.get(step.parse::<usize>().ok()?))
}

fn items(value: &Value) -> impl Iterator<Item = (Value, &Value)> {
    let of_list = value.as_array().into_iter().flatten().enumerate().map(|(position, item)| (position.into(), item));
    of_list.chain(value.as_object().into_iter().flatten().map(|(key, item)| (key.as_str().into(), item)))
}

/// Here `*` is the first item that has the rest of the path.
fn find<'a>(value: &'a Value, steps: &[&str]) -> Option<&'a Value> {
    match steps {
        [] => Some(value).filter(|value| !value.is_null()),
        [EVERY, rest @ ..] if value.get(EVERY).is_none() => items(value).find_map(|(_, item)| find(item, rest)),
        [step, rest @ ..] => find(child(value, step)?, rest),
    }
}
