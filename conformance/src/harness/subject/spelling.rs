//! Names in a subject file that mean nothing, and so would silently leave something unjudged.

use bmp::Rib;
use bmp::bgp::Family;
use serde_json::Value;

use super::file::SubjectFile;

/// The keys of events in `docs/output.md`, and the two that only subject files have.
const KEYS: &str = "event session message router tlvs detail unknown_tlvs tlv_type \
    peer_address peer_as peer_distinguisher peer_type peer_bgp_id peer_flags peer_seconds peer_microseconds rib \
    prefix path_id family rd labels nlri as_path next_hop origin med local_pref aggregator \
    communities large_communities extended_communities \
    local_address local_port remote_port reason notification fsm_event stat_type stat_name value pen bgp_type \
    type fields route";

const VIEWS: [Rib; 5] = [Rib::AdjRibInPre, Rib::AdjRibInPost, Rib::AdjRibOutPre, Rib::AdjRibOutPost, Rib::LocRib];

/// Returns a sentence for each such name. They are warnings and not errors, since format 1 allows them.
pub(super) fn misspellings(file: &SubjectFile) -> Vec<String> {
    let mut found = Vec::new();
    let mut check = |place: &str, key: &str, value: &Value| {
        if let Some(mistake) = mistake(key, value) {
            found.push(format!("in `{place}`, {mistake}"));
        }
    };
    if let Some(events) = &file.events {
        for key in events.values().flatten() {
            check("events", key, &Value::Null);
        }
    }
    for (key, values) in &file.only {
        for value in values {
            check("only", key, value);
        }
    }
    for (key, value) in file.map.iter().flat_map(|rule| &rule.set) {
        check("map", key, value);
    }
    found.dedup();
    found
}

fn mistake(key: &str, value: &Value) -> Option<String> {
    if !KEYS.split(' ').any(|known| known == key) {
        return Some(format!("{key:?} is no key of any event, and is not compared"));
    }
    // A value with a `{path}` in it is known only once the subject runs.
    let text = value.as_str().filter(|text| !text.contains('{'))?;
    match key {
        "family" if text.parse::<Family>().is_err() => Some(format!("{text:?} is no family, such as ipv4_unicast")),
        "rib" if !VIEWS.iter().any(|view| view.name() == text) => {
            Some(format!("{text:?} is not {}", crate::english::either(VIEWS.map(Rib::name))))
        }
        _ => None,
    }
}
