//! Small pieces of English.

use std::fmt::Display;

/// `1 message`, `2 messages`.
pub(crate) fn count(number: impl Display, noun: &str) -> String {
    let number = number.to_string();
    format!("{number} {noun}{}", if number == "1" { "" } else { "s" })
}

/// `a`, `a or b`, `a, b or c`.
pub(crate) fn either(items: impl IntoIterator<Item = impl Display>) -> String {
    let mut items: Vec<String> = items.into_iter().map(|item| item.to_string()).collect();
    match items.pop() {
        Some(last) if !items.is_empty() => format!("{} or {last}", items.join(", ")),
        last => last.unwrap_or_default(),
    }
}

/// A time from the wire, in UTC.
pub(crate) fn time(seconds: u32, microseconds: u32) -> String {
    let time = chrono::DateTime::from_timestamp(seconds.into(), 0).unwrap_or_default().naive_utc();
    if microseconds == 0 { time.to_string() } else { format!("{time}.{microseconds:06}") }
}

/// A peer as an operator would name it.
pub(crate) fn peer(peer: &bmp::Peer<'_>) -> String {
    let name =
        if peer.rib() == bmp::Rib::LocRib { format!("Loc-RIB {}", peer.bgp_id()) } else { peer.address().to_string() };
    let instance = if peer.distinguisher().0 == 0 { String::new() } else { format!(" in {}", peer.distinguisher()) };
    format!("{name} AS{}{instance}", peer.asn())
}

/// JSON with the control characters escaped that JSON itself allows and a terminal would obey.
pub(crate) fn defuse(json: &[u8]) -> std::borrow::Cow<'_, [u8]> {
    if json.is_ascii() && !json.contains(&0x7f) {
        return json.into();
    }
    let mut safe = String::with_capacity(json.len());
    for character in String::from_utf8_lossy(json).chars() {
        match character {
            '\u{7f}'..='\u{9f}' | '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}' => {
                safe += &format!("\\u{:04x}", character as u32)
            }
            _ => safe.push(character),
        }
    }
    safe.into_bytes().into()
}

/// Words in lines of at most 100 columns, each line after `indent`.
pub(crate) fn wrap(text: &str, indent: &str) -> String {
    let mut lines = vec![indent.to_owned()];
    for word in text.split_whitespace() {
        match lines.last_mut() {
            Some(line) if line == indent => *line += word,
            Some(line) if line.chars().count() + word.chars().count() < 100 => *line += &format!(" {word}"),
            _ => lines.push(format!("{indent}{word}")),
        }
    }
    lines.join("\n")
}
