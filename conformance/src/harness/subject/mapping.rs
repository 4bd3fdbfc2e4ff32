//! Turns a subject's lines of JSON into events. It renames and reformats, and repairs nothing.

use regex_lite::Regex;
use serde_json::{Value, json};

use super::file::MapRule;
use crate::formats::events::Event;
use crate::suite::compare::shorten;

#[derive(Default)]
pub(crate) struct Mapping(Vec<(MapRule, Vec<Regex>)>);

impl Mapping {
    pub(crate) fn new(rules: &[MapRule]) -> Result<Self, String> {
        let compile =
            |(pattern, _): &(String, String)| Regex::new(pattern).map_err(|error| format!("in {pattern:?}, {error}"));
        let rules = rules
            .iter()
            .map(|rule| Ok((rule.clone(), rule.rewrite.values().map(compile).collect::<Result<_, String>>()?)));
        rules.collect::<Result<_, _>>().map(Self)
    }

    /// The event that a line stands for, if any. Where lines are mapped, those that are not JSON are only logging.
    pub(crate) fn event(&self, line: &[u8]) -> Result<Option<Event>, String> {
        let text = String::from_utf8_lossy(line);
        let text = text.trim_start_matches('\u{feff}').trim();
        match serde_json::from_str::<Value>(text) {
            Ok(line) if !self.0.is_empty() => {
                Ok(Some(self.apply(&line)).filter(|event| event.get("event").is_some_and(Value::is_string)))
            }
            Ok(Value::Object(event)) if event.get("event").is_some_and(Value::is_string) => Ok(Some(event)),
            _ if text.is_empty() || !self.0.is_empty() => Ok(None),
            _ => Err(format!("it printed a line that is no event: {}", shorten(text))),
        }
    }

    fn apply(&self, line: &Value) -> Event {
        let (mut event, mut tlvs) = (Event::new(), Vec::new());
        for (rule, patterns) in
            self.0.iter().filter(|(rule, _)| rule.when.iter().all(|(path, value)| at(line, path) == value))
        {
            event.extend(rule.set.iter().filter_map(|(key, template)| Some((key.clone(), fill(template, line)?))));
            tlvs.extend(
                rule.tlvs
                    .iter()
                    .filter_map(|(name, template)| Some(json!({"type": name, "value": fill(template, line)?}))),
            );
            for ((key, (_, replacement)), pattern) in rule.rewrite.iter().zip(patterns) {
                if let Some(Value::String(text)) = event.get_mut(key) {
                    *text = pattern.replace_all(text, replacement).into_owned();
                }
            }
        }
        event.entry("tlvs").or_insert(tlvs.into());
        event
    }
}

fn at<'a>(line: &'a Value, path: &str) -> &'a Value {
    let step = |value: &'a Value, key: &str| value.get(key).or_else(|| value.get(key.parse::<usize>().ok()?));
    path.split('.').try_fold(line, step).unwrap_or(&Value::Null)
}

/// A template with the line's values in it, or `None` if the line lacks one. A lone `{path}` keeps its value's type.
fn fill(template: &Value, line: &Value) -> Option<Value> {
    let Some(mut rest) = template.as_str() else { return Some(template.clone()) };
    let mut filled = String::new();
    while let Some((before, (path, after))) =
        rest.split_once('{').and_then(|(before, rest)| Some((before, rest.split_once('}')?)))
    {
        let value = Some(at(line, path)).filter(|value| !value.is_null())?;
        if filled.is_empty() && before.is_empty() && after.is_empty() {
            return Some(value.clone());
        }
        filled += before;
        filled += &value.as_str().map_or_else(|| value.to_string(), String::from);
        rest = after;
    }
    Some((filled + rest).into())
}
