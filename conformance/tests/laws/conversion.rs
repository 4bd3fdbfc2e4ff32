//! Conversion between any two revisions keeps the routes.

use serde_json::Value;

use super::common::{TOOLS, after_initiation, choose_revision};

const ROUTE_EVENTS: [&str; 3] = ["announce", "withdraw", "end_of_rib"];

pub const ROUTE_KEYS: [&str; 12] = [
    "event",
    "message",
    "peer_address",
    "peer_as",
    "peer_distinguisher",
    "rib",
    "family",
    "prefix",
    "path_id",
    "rd",
    "nlri",
    "as_path",
];

/// The routes stay the same, or the conversion says that it could not keep them so.
pub fn conversion_keeps_the_routes(bytes: &[u8], from: u8, to: u8) {
    let from = choose_revision(from).name;
    let to = choose_revision(to).name;
    let input = after_initiation(bytes);
    let (converted, losses) = TOOLS.convert(input.as_slice(), from, to).unwrap();
    if losses.iter().any(|loss| loss.contains("read differently")) {
        return;
    }
    let after = routes(&converted[0], to, &ROUTE_KEYS);
    let before = routes(&input, from, &ROUTE_KEYS);
    assert_eq!(after, before, "{from} to {to}, which lost {losses:?}");
}

/// The routes of a session, each as its values for the given keys.
pub fn routes(session: &[u8], revision: &str, keys: &[&str]) -> Vec<Vec<Value>> {
    let events = TOOLS.events(session, revision).unwrap();
    let mut routes = Vec::new();
    for line in events.lines() {
        let event: Value = serde_json::from_str(line).unwrap();
        if ROUTE_EVENTS.contains(&event["event"].as_str().unwrap()) {
            routes.push(Vec::from_iter(keys.iter().map(|key| event[key].clone())));
        }
    }
    routes
}
