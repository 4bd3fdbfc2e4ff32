//! What all generated cases have in common.

use bmp_registry::Entry;
use serde_json::Value;

use super::sample::Sample;
use crate::formats::events::Event;
use crate::suite::file::Vector;

/// The rule that a station reads a value as its layout says.
pub(super) const LAYOUTS_RULE: &str = "station.layouts";

/// A size that values are made in.
pub(super) struct Size {
    pub(super) name: &'static str,
    pub(super) title: &'static str,
    /// How many items each list has, and how many bytes each text.
    pub(super) items: usize,
}

pub(super) const SHORTEST: Size = Size { name: "shortest", title: "at its shortest", items: 0 };
pub(super) const FEW: Size = Size { name: "few", title: "with a few of everything", items: 2 };
pub(super) const MANY: Size = Size { name: "many", title: "with long lists and texts", items: 200 };

/// A session's bytes after its opening, in wire notation, and their events.
pub(super) struct Content {
    pub(super) wire: String,
    pub(super) events: Vec<Value>,
}

/// What sets a case apart from the others of its entry.
pub(super) struct Description<'a> {
    /// The last part of its ID.
    pub(super) name: &'a str,
    /// The last part of its title.
    pub(super) title: &'a str,
    pub(super) station_rule: &'a str,
    pub(super) exporter_rule: &'a str,
    /// The rule that `check` raises.
    pub(super) finding: Option<&'a str>,
}

/// What the cases of one entry have in common.
pub(super) struct Template<'a> {
    /// The table's name as IDs and titles have it.
    pub(super) table: &'a str,
    pub(super) entry: &'a Entry,
}

impl Template<'_> {
    pub(super) fn id(&self, name: &str) -> String {
        format!("generated/{}/{}/{name}", self.table, self.entry.name).replace('_', "-")
    }

    pub(super) fn vector(&self, description: &Description<'_>, content: Content) -> Vector {
        let Description { name, title, station_rule, exporter_rule, finding } = *description;
        Vector {
            id: self.id(name),
            title: format!("{} in {}, {title}", self.entry.name, self.table),
            rules: vec![station_rule.into(), exporter_rule.into()],
            spec: (station_rule == LAYOUTS_RULE).then(|| self.entry.spec.clone()),
            survive: content.events.iter().find_map(|event| event["free"].as_str().map(String::from)),
            wire: content.wire,
            events: content.events.into_iter().filter_map(into_event).collect(),
            findings: finding.into_iter().map(String::from).collect(),
            ..Vector::default()
        }
    }
}

fn into_event(value: Value) -> Option<Event> {
    match value {
        Value::Object(event) => Some(event),
        _ => None,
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
