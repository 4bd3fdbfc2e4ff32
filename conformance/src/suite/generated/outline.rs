//! What all generated cases have in common.

use bmp_registry::Entry;
use serde_json::Value;

use super::sample::Sample;
use crate::suite::file::Vector;

/// The name and title of each size of case, and how many items its lists have.
pub(super) const SIZES: [(&str, &str, usize); 3] = [
    ("shortest", "at its shortest", 0),
    ("few", "with a few of everything", 2),
    ("many", "with long lists and texts", 200),
];

/// A session's bytes after its opening, and their events.
pub(super) struct Carried {
    pub(super) wire: String,
    pub(super) events: Vec<Value>,
}

/// What the cases of one entry have in common.
pub(super) struct Outline<'a> {
    pub(super) table: &'a str,
    pub(super) entry: &'a Entry,
}

impl Outline<'_> {
    pub(super) fn id(&self, name: &str) -> String {
        format!("generated/{}/{}/{name}", self.table, self.entry.name).replace('_', "-")
    }

    pub(super) fn vector(
        &self,
        name: &str,
        title: &str,
        rules: [&str; 2],
        carried: Carried,
        findings: &[&str],
    ) -> Vector {
        Vector {
            id: self.id(name),
            title: format!("{} in {}, {title}", self.entry.name, self.table),
            rules: rules.map(String::from).into(),
            spec: (rules[0] == "station.layouts").then(|| self.entry.spec.clone()),
            survive: carried.events.iter().find_map(|event| event["free"].as_str().map(String::from)),
            wire: carried.wire,
            events: carried
                .events
                .into_iter()
                .filter_map(|event| if let Value::Object(keys) = event { Some(keys) } else { None })
                .collect(),
            findings: findings.iter().map(|&rule| rule.into()).collect(),
            ..Vector::default()
        }
    }
}

/// Makes a case cover the rules that its value puts to the test.
pub(super) fn add_rules(vector: &mut Vector, value: &Sample<'_>) {
    vector.rules.extend(value.rules.keys().map(|&rule| rule.into()));
    vector.findings.extend(value.broken_rules().map(String::from));
    if vector.survive.is_none() && value.broken_rules().next().is_some() {
        vector.survive = Some("The value breaks a rule, and nothing says what a station does then".into());
    }
}
