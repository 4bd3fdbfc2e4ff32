//! Turns a subject's JSON into events. It renames and reformats, and repairs nothing.

use bmp::bgp::Distinguisher;
use regex_lite::Regex;
use serde_json::{Value, json};

use super::file::MapRule;
use super::record::Record;
use crate::formats::events::Event;
use crate::suite::compare::shorten;

/// Keys that a subject may give as text, such as what is left of `AS64500`.
const NUMBERS: [&str; 6] = ["peer_as", "path_id", "med", "local_pref", "stat_type", "value"];

#[derive(Default)]
pub(crate) struct Mapping {
    each: Vec<String>,
    rules: Vec<CompiledRule>,
}

struct CompiledRule {
    written: MapRule,
    /// The pattern of each entry of `rewrite`, in their order.
    patterns: Vec<Regex>,
}

impl CompiledRule {
    fn new(written: &MapRule) -> Result<Self, String> {
        let mut patterns = Vec::new();
        for (pattern, _) in written.rewrite.values() {
            patterns.push(Regex::new(pattern).map_err(|error| format!("in {pattern:?}, {error}"))?);
        }
        Ok(Self { written: written.clone(), patterns })
    }

    fn matches(&self, record: &Record<'_>) -> bool {
        self.written.when.iter().all(|(path, value)| record.at(path) == value)
    }

    fn set_keys(&self, record: &Record<'_>, event: &mut Event) {
        for (key, template) in &self.written.set {
            if let Some(value) = fill(template, record) {
                event.insert(key.clone(), list_as_text(key, &value).unwrap_or(value));
            }
        }
    }

    fn add_tlvs(&self, record: &Record<'_>, tlvs: &mut Vec<Value>) {
        for (name, template) in &self.written.tlvs {
            if let Some(value) = fill(template, record) {
                tlvs.push(json!({"type": name, "value": value}));
            }
        }
    }

    fn rewrite(&self, event: &mut Event) {
        for ((key, (_, replacement)), pattern) in self.written.rewrite.iter().zip(&self.patterns) {
            if let Some(Value::String(text)) = event.get_mut(key) {
                *text = pattern.replace_all(text, replacement).into_owned();
            }
        }
    }
}

impl Mapping {
    pub(crate) fn new(each: &[String], rules: &[MapRule]) -> Result<Self, String> {
        let rules = rules.iter().map(CompiledRule::new).collect::<Result<_, _>>()?;
        Ok(Self { each: each.to_vec(), rules })
    }

    /// The events in lines of JSON. Where lines are mapped, those that are not JSON are only logging.
    pub(crate) fn events_of_lines(&self, lines: &[u8]) -> Result<Vec<Event>, String> {
        let mut events = Vec::new();
        for line in String::from_utf8_lossy(lines).split('\n') {
            let text = line.trim_start_matches('\u{feff}').trim();
            match serde_json::from_str(text) {
                Ok(value) => self.add_events(&value, &mut events)?,
                Err(_) if text.is_empty() || !self.rules.is_empty() => {}
                Err(_) => return Err(no_event(text)),
            }
        }
        Ok(events)
    }

    /// The events in JSON documents, each over any number of lines. Without `each`, a list stands for its items.
    pub(crate) fn events_of_documents(&self, bytes: &[u8]) -> Result<Vec<Event>, String> {
        let text = String::from_utf8_lossy(bytes);
        let text = text.trim_start_matches('\u{feff}');
        let mut events = Vec::new();
        for document in serde_json::Deserializer::from_str(text).into_iter() {
            match document.map_err(|error| format!("it is not JSON ({error}): {}", shorten(text.trim())))? {
                Value::Array(items) if self.each.is_empty() => {
                    for item in &items {
                        self.add_events(item, &mut events)?;
                    }
                }
                document => self.add_events(&document, &mut events)?,
            }
        }
        Ok(events)
    }

    /// Why documents that are JSON gave no route.
    pub(crate) fn why_no_route(&self, bytes: &[u8]) -> &'static str {
        let mut documents = serde_json::Deserializer::from_slice(bytes).into_iter::<Value>().map_while(Result::ok);
        let has_item = |document: Value| self.each.iter().any(|path| !Record::each(&document, path).is_empty());
        if self.each.is_empty() || documents.any(has_item) {
            "gave no `announce`"
        } else {
            "has nothing at the paths of `each`"
        }
    }

    fn add_events(&self, document: &Value, events: &mut Vec<Event>) -> Result<(), String> {
        if self.each.is_empty() {
            return self.add_event(&Record::whole(document), events);
        }
        for record in self.each.iter().flat_map(|path| Record::each(document, path)) {
            self.add_event(&record, events)?;
        }
        Ok(())
    }

    /// With no rules, the record must be an event already. With rules, it is passed over unless they name an event.
    fn add_event(&self, record: &Record<'_>, events: &mut Vec<Event>) -> Result<(), String> {
        if self.rules.is_empty() {
            match record.item().as_object() {
                Some(event) if is_named(event) => events.push(event.clone()),
                _ => return Err(no_event(&record.item().to_string())),
            }
        } else {
            let event = self.apply_rules(record);
            if is_named(&event) {
                events.push(event);
            }
        }
        Ok(())
    }

    fn apply_rules(&self, record: &Record<'_>) -> Event {
        let mut event = Event::new();
        let mut tlvs = Vec::new();
        for rule in self.rules.iter().filter(|rule| rule.matches(record)) {
            rule.set_keys(record, &mut event);
            rule.add_tlvs(record, &mut tlvs);
            rule.rewrite(&mut event);
        }
        parse_numbers(&mut event);
        event.entry("tlvs").or_insert(tlvs.into());
        event
    }
}

fn is_named(event: &Event) -> bool {
    event.get("event").is_some_and(Value::is_string)
}

fn parse_numbers(event: &mut Event) {
    for (_, value) in event.iter_mut().filter(|(key, _)| NUMBERS.contains(&key.as_str())) {
        if let Some(number) = value.as_str().and_then(|text| text.parse::<u64>().ok()) {
            *value = number.into();
        }
    }
}

fn no_event(text: &str) -> String {
    format!("it printed a line that is no event: {}", shorten(text))
}

/// A value as text, in which a string has no quotes.
fn unquoted(value: &Value) -> String {
    value.as_str().map_or_else(|| value.to_string(), String::from)
}

/// The text of an AS path that is given as a list of hops, or of a distinguisher that is given as a list of its bytes.
fn list_as_text(key: &str, value: &Value) -> Option<Value> {
    let list = value.as_array()?;
    match key {
        "as_path" => Some(Vec::from_iter(list.iter().map(hop_as_text)).join(" ").into()),
        "peer_distinguisher" | "rd" => {
            let bytes: [u8; 8] = serde_json::from_value(value.clone()).ok()?;
            Some(json!(Distinguisher(u64::from_be_bytes(bytes))))
        }
        _ => None,
    }
}

/// A hop that is itself a list is an AS_SET.
fn hop_as_text(hop: &Value) -> String {
    match hop.as_array() {
        Some(set) => format!("{{{}}}", Vec::from_iter(set.iter().map(unquoted)).join(" ")),
        None => unquoted(hop),
    }
}

/// A template with the record's values in it, or `None` if it lacks one. A lone `{path}` keeps its value's type.
fn fill(template: &Value, record: &Record<'_>) -> Option<Value> {
    let Some(mut rest) = template.as_str() else { return Some(template.clone()) };
    let mut filled = String::new();
    while let Some((before, from_path)) = rest.split_once('{')
        && let Some((path, after)) = from_path.split_once('}')
    {
        let value = record.at(path);
        if value.is_null() {
            return None;
        }
        if filled.is_empty() && before.is_empty() && after.is_empty() {
            return Some(value.clone());
        }
        filled += before;
        filled += &unquoted(value);
        rest = after;
    }
    Some((filled + rest).into())
}
