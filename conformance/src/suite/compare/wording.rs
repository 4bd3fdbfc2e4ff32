//! Differences between events, in words.

use serde_json::Value;

use crate::formats::compact;
use crate::formats::events::Event;
use crate::suite::expected::{Expected, name};

const LONGEST: usize = 300;
/// How much of two long values is shown before the place where they part.
const CONTEXT: usize = 40;

pub(crate) fn shorten(text: &str) -> String {
    let short = bmp_registry::printable(&text.chars().take(LONGEST).collect::<String>());
    if text.chars().count() > LONGEST { short + "..." } else { short }
}

/// Such as `announce of 192.0.2.0/24`.
fn title(expected: &Expected) -> String {
    let subject = ["prefix", "stat_type"].iter().find_map(|key| expected.get(key).filter(|value| !value.is_null()));
    subject.map_or(expected.name().to_owned(), |value| format!("{} of {}", expected.name(), compact(value)))
}

pub(super) fn missing(expected: &Expected, instead: Option<&Event>) -> String {
    match instead {
        Some(event) => format!("the {} is missing, and {} is in its place", title(expected), shorten(name(event))),
        None => format!("the {} is missing", title(expected)),
    }
}

pub(super) fn extra(event: &Event) -> String {
    format!("this event should not be there: {}", shorten(&Value::from(event.clone()).to_string()))
}

pub(super) fn wrong_key(expected: &Expected, actual: &Event, key: &str) -> String {
    let text =
        |value: Option<&Value>| value.filter(|value| !value.is_null()).map_or("nothing".into(), Value::to_string);
    let wanted = text(expected.get(key));
    let found = text(actual.get(key));
    let alike = wanted.chars().zip(found.chars()).take_while(|(one, other)| one == other).count();
    let shown = |text: &str| match alike.saturating_sub(CONTEXT) {
        skipped if alike + CONTEXT > LONGEST => {
            format!("...{}", shorten(&text.chars().skip(skipped).collect::<String>()))
        }
        _ => shorten(text),
    };
    format!("in the {}, {key} should be {}, and is {}", title(expected), shown(&wanted), shown(&found))
}
