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
        let mut records = vec![Self::whole(document)];
        for step in path.split('.').filter(|step| !step.is_empty()) {
            records = records.iter().flat_map(|record| record.follow(step)).collect();
        }
        records
    }

    pub(super) fn item(&self) -> &'a Value {
        self.scopes[self.scopes.len() - 1]
    }

    /// The records that one step of a path leads to.
    fn follow(&self, step: &str) -> Vec<Self> {
        if step == EVERY {
            return items(self.item()).map(|(key, item)| self.with_item(Some(key), item)).collect();
        }
        match child(self.item(), step) {
            Some(item) => vec![self.with_item(None, item)],
            None => Vec::new(),
        }
    }

    fn with_item(&self, key: Option<Value>, item: &'a Value) -> Self {
        let mut record = self.clone();
        record.scopes.push(item);
        record.keys.extend(key);
        record
    }

    /// The value at a dotted path from the item, or else from what holds it. `*2` is what the second `*` stood for.
    pub(super) fn at(&self, path: &str) -> &Value {
        if let Some(key) = self.numbered_key(path) {
            return key;
        }
        let steps = Vec::from_iter(path.split('.'));
        self.scopes.iter().rev().find_map(|scope| find(scope, &steps)).unwrap_or(&Value::Null)
    }

    /// The key that a path such as `*2` names. The numbers start at 1.
    fn numbered_key(&self, path: &str) -> Option<&Value> {
        let number: usize = path.strip_prefix(EVERY)?.parse().ok()?;
        self.keys.get(number.checked_sub(1)?)
    }
}

/// A member of an object by its key, or of a list by its position.
fn child<'a>(value: &'a Value, step: &str) -> Option<&'a Value> {
    value.get(step).or_else(|| value.get(step.parse::<usize>().ok()?))
}

/// The members of a list or an object, each with its position or key.
fn items(value: &Value) -> impl Iterator<Item = (Value, &Value)> {
    let of_list = value.as_array().into_iter().flatten().enumerate().map(|(position, item)| (position.into(), item));
    let of_object = value.as_object().into_iter().flatten().map(|(key, item)| (key.as_str().into(), item));
    of_list.chain(of_object)
}

/// The value at a path, unless it is null. Here `*` stands for the first item that has the rest of the path.
fn find<'a>(value: &'a Value, steps: &[&str]) -> Option<&'a Value> {
    match steps {
        [] if value.is_null() => None,
        [] => Some(value),
        [EVERY, rest @ ..] if value.get(EVERY).is_none() => items(value).find_map(|(_, item)| find(item, rest)),
        [step, rest @ ..] => find(child(value, step)?, rest),
    }
}
