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
    rules: Vec<(MapRule, Vec<Regex>)>,
}

impl Mapping {
    pub(crate) fn new(each: &[String], rules: &[MapRule]) -> Result<Self, String> {
        let compile =
            |(pattern, _): &(String, String)| Regex::new(pattern).map_err(|error| format!("in {pattern:?}, {error}"));
        let rules = rules
            .iter()
            .map(|rule| Ok((rule.clone(), rule.rewrite.values().map(compile).collect::<Result<_, String>>()?)));
        Ok(Self { each: each.to_vec(), rules: rules.collect::<Result<_, String>>()? })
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

    /// The events in JSON documents, each over any number of lines. A list stands for its items, unless there is `each`.
    pub(crate) fn events_of_documents(&self, bytes: &[u8]) -> Result<Vec<Event>, String> {
        let text = String::from_utf8_lossy(bytes);
        let text = text.trim_start_matches('\u{feff}');
        let mut events = Vec::new();
        for document in serde_json::Deserializer::from_str(text).into_iter() {
            match document.map_err(|error| format!("it is not JSON ({error}): {}", shorten(text.trim())))? {
                Value::Array(items) if self.each.is_empty() => {
                    items.iter().try_for_each(|item| self.add_events(item, &mut events))?;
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
        match self.each.is_empty() || documents.any(has_item) {
            true => "gave no `announce`",
            false => "has nothing at the paths of `each`",
        }
    }

    fn add_events(&self, document: &Value, events: &mut Vec<Event>) -> Result<(), String> {
        let whole = self.each.is_empty().then(|| Record::whole(document));
        let is_named = |event: &Event| event.get("event").is_some_and(Value::is_string);
        for record in whole.into_iter().chain(self.each.iter().flat_map(|path| Record::each(document, path))) {
            if self.rules.is_empty() {
                let event = record.item().as_object().filter(|event| is_named(event));
                events.push(event.ok_or_else(|| no_event(&record.item().to_string()))?.clone());
            } else {
                events.extend(Some(self.apply(&record)).filter(is_named));
            }
        }
        Ok(())
    }

    fn apply(&self, record: &Record<'_>) -> Event {
        let mut event = Event::new();
        let mut tlvs = Vec::new();
        let matches = |rule: &MapRule| rule.when.iter().all(|(path, value)| record.at(path) == value);
        for (rule, patterns) in self.rules.iter().filter(|(rule, _)| matches(rule)) {
            for (key, template) in &rule.set {
                event.extend(fill(template, record).map(|value| (key.clone(), as_text(key, &value).unwrap_or(value))));
            }
            for (name, template) in &rule.tlvs {
                tlvs.extend(fill(template, record).map(|value| json!({"type": name, "value": value})));
            }
            for ((key, (_, replacement)), pattern) in rule.rewrite.iter().zip(patterns) {
                if let Some(Value::String(text)) = event.get_mut(key) {
                    *text = pattern.replace_all(text, replacement).into_owned();
                }
            }
        }
        for (_, value) in event.iter_mut().filter(|(key, _)| NUMBERS.contains(&key.as_str())) {
            if let Some(number) = value.as_str().and_then(|text| text.parse::<u64>().ok()) {
                *value = number.into();
            }
        }
        event.entry("tlvs").or_insert(tlvs.into());
        event
    }
}

fn no_event(text: &str) -> String {
    format!("it printed a line that is no event: {}", shorten(text))
}

fn word(value: &Value) -> String {
    value.as_str().map_or_else(|| value.to_string(), String::from)
}

/// An AS path that is a list of hops, with sets as lists within it, or a distinguisher that is a list of its bytes.
fn as_text(key: &str, value: &Value) -> Option<Value> {
    let list = value.as_array()?;
    let hop = |hop: &Value| match hop.as_array() {
        Some(set) => format!("{{{}}}", Vec::from_iter(set.iter().map(word)).join(" ")),
        None => word(hop),
    };
    match key {
        "as_path" => Some(Vec::from_iter(list.iter().map(hop)).join(" ").into()),
        "peer_distinguisher" | "rd" => {
            Some(json!(Distinguisher(u64::from_be_bytes(serde_json::from_value(value.clone()).ok()?))))
        }
        _ => None,
    }
}

/// A template with the record's values in it, or `None` if it lacks one. A lone `{path}` keeps its value's type.
fn fill(template: &Value, record: &Record<'_>) -> Option<Value> {
    let Some(mut rest) = template.as_str() else { return Some(template.clone()) };
    let mut filled = String::new();
    while let Some((before, (path, after))) =
        rest.split_once('{').and_then(|(before, rest)| Some((before, rest.split_once('}')?)))
    {
        let value = Some(record.at(path)).filter(|value| !value.is_null())?;
        if filled.is_empty() && before.is_empty() && after.is_empty() {
            return Some(value.clone());
        }
        filled += before;
        filled += &word(value);
        rest = after;
    }
    Some((filled + rest).into())
}
