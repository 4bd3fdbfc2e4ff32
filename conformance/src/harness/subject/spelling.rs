//! Names in a subject file that mean nothing, and so would silently leave something unjudged.

use bmp::Rib;
use bmp::bgp::Family;
use serde_json::Value;

use super::file::SubjectFile;

/// Those of `docs/output.md`, and the two that only subject files have.
const KEYS: &str = "event session message router tlvs detail unknown_tlvs tlv_type \
    peer_address peer_as peer_distinguisher peer_type peer_bgp_id peer_flags peer_seconds peer_microseconds rib \
    prefix path_id family rd labels nlri as_path next_hop origin med local_pref aggregator \
    communities large_communities extended_communities \
    local_address local_port remote_port reason notification fsm_event stat_type stat_name value pen bgp_type \
    type fields route";

const VIEWS: [Rib; 5] = [Rib::AdjRibInPre, Rib::AdjRibInPost, Rib::AdjRibOutPre, Rib::AdjRibOutPost, Rib::LocRib];

/// A sentence for each. They are no errors, since format 1 allowed them.
pub(super) fn misspellings(file: &SubjectFile) -> Vec<String> {
    let declared = file.events.iter().flatten().flat_map(|(_, keys)| keys).map(|key| ("events", key, &Value::Null));
    let limited = file.only.iter().flat_map(|(key, values)| values.iter().map(move |value| ("only", key, value)));
    let mapped = file.map.iter().flat_map(|rule| &rule.set).map(|(key, value)| ("map", key, value));
    let all = declared.chain(limited).chain(mapped);
    let mut found =
        Vec::from_iter(all.filter_map(|(place, key, value)| Some(format!("in `{place}`, {}", mistake(key, value)?))));
    found.dedup();
    found
}

fn mistake(key: &str, value: &Value) -> Option<String> {
    if !KEYS.split(' ').any(|known| known == key) {
        return Some(format!("{key:?} is no key of any event, and is not compared"));
    }
    let text = value.as_str().filter(|text| !text.contains('{'))?;
    match key {
        "family" if text.parse::<Family>().is_err() => Some(format!("{text:?} is no family, such as ipv4_unicast")),
        "rib" if !VIEWS.iter().any(|view| view.name() == text) => {
            Some(format!("{text:?} is not {}", crate::english::either(VIEWS.map(Rib::name))))
        }
        _ => None,
    }
}
