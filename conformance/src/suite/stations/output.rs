//! The quirks of a station that reads a message well and then files or prints it differently.

use serde_json::Value;

use super::numbers::distort_numbers;
use super::quirk::Quirk;
use super::report::{Event, set, text};

/// The keys that a station with `Quirk::NoExtraKeys` prints.
const REQUIRED_KEYS: &[&str] = &[
    "event",
    "session",
    "message",
    "peer_address",
    "peer_as",
    "peer_distinguisher",
    "rib",
    "prefix",
    "path_id",
    "as_path",
    "stat_type",
    "value",
    "tlvs",
];

pub(super) fn as_printed(mut events: Vec<Event>, quirk: Quirk) -> Vec<Event> {
    match quirk {
        Quirk::FirstTwoEvents => events.truncate(2),
        Quirk::DefaultRouteLost => events.retain(|event| !text(event, "prefix").ends_with("/0")),
        Quirk::EmptyAsPathRefused => events.retain(|event| event.get("as_path").is_none_or(|path| path != "")),
        Quirk::MedCarriedOver => carry_med_over(&mut events),
        _ => {}
    }
    for event in &mut events {
        edit(event, quirk);
        distort_numbers(event, quirk);
    }
    events
}

fn edit(event: &mut Event, quirk: Quirk) {
    let is_withdrawal = text(event, "event") == "withdraw";
    match quirk {
        Quirk::NoExtraKeys => event.retain(|key, _| REQUIRED_KEYS.contains(&key.as_str())),
        Quirk::WithdrawalsAlwaysPrePolicy if is_withdrawal => replace(event, "rib", "_post", "_pre"),
        Quirk::MulticastAsUnicast => replace(event, "family", "multicast", "unicast"),
        Quirk::PathIdZeroLeftOut => event.retain(|key, value| key != "path_id" || *value != 0),
        Quirk::VpnWithdrawalLosesDistinguisher if is_withdrawal && event.contains_key("rd") => set(event, "rd", "0:0"),
        Quirk::PeerDistinguisherOverwritesRoute if event.contains_key("rd") => {
            // A peer with no distinguisher leaves the route's alone, which is how the defect goes unnoticed.
            let peer_distinguisher = text(event, "peer_distinguisher").to_owned();
            if peer_distinguisher != "0:0" {
                set(event, "rd", peer_distinguisher);
            }
        }
        _ => {}
    }
}

fn replace(event: &mut Event, key: &str, from: &str, to: &str) {
    if let Some(Value::String(value)) = event.get_mut(key) {
        *value = value.replace(from, to);
    }
}

fn carry_med_over(events: &mut [Event]) {
    let mut last_med: Option<Value> = None;
    for event in events.iter_mut().filter(|event| text(event, "event") == "announce") {
        if let Some(med) = event.get("med") {
            last_med = Some(med.clone());
        } else if let Some(med) = &last_med {
            set(event, "med", med.clone());
        }
    }
}
