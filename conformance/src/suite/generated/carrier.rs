//! The message that carries some TLVs of a table, and its events.

use bmp_registry::{Entry, Field, FieldType, Layout, Registry, Revision, Role, Table};
use serde_json::{Value, json};

use super::draft::Goal;
use super::outline::Carried;
use super::sampler::{Choice, Sampler};
use super::{framing, messages, variants};
use crate::stream::hex;

const PREFIXES: [&str; 3] = ["198.51.100.0/24", "203.0.113.0/24", "192.0.2.0/24"];
const UPDATE: &str = "$announce( 18 c63364 18 cb0071 18 c00002 )";

/// The table that a TLV is put in, and the TLV's number.
pub(super) struct Carrier<'a> {
    pub(super) registry: &'a Registry,
    pub(super) revision: &'a Revision,
    pub(super) table: &'a Table,
    pub(super) code: u32,
    /// An entry that the caller supplies, though the message would otherwise get it for being required.
    pub(super) supplied: Option<&'a Entry>,
}

/// The extension's message whose own TLVs are those of a table, with the field that they are.
pub(super) fn owner<'a>(
    registry: &'a Registry,
    revision: &'a Revision,
    table: &Table,
) -> Option<(u8, &'a Entry, &'a Layout, &'a Field)> {
    let is_own =
        |field: &&Field| field.of_message && matches!(&field.kind, FieldType::Tlvs(name) if *name == table.name);
    let mut messages = registry.messages(revision).filter(|(.., layout)| !layout.is_standard());
    messages.find_map(|(code, entry, layout)| Some((code, entry, layout, layout.fields.iter().find(is_own)?)))
}

/// Whether the standard message that carries a table's TLVs has one of these of its own.
pub(super) fn always_has(table: &Table, entry: &Entry) -> bool {
    matches!(
        (table.name.as_str(), entry.name.as_str()),
        ("initiation_tlv", "sys_descr" | "sys_name") | ("termination_tlv", "reason")
    )
}

pub(super) fn with_role(table: &Table, role: Role) -> Option<u32> {
    table.numbered().find(|(_, entry)| entry.role == role).map(|(code, _)| code)
}

impl Carrier<'_> {
    /// `tlvs` are in wire notation, and `shown` is what each should be read as.
    pub(super) fn message(&self, tlvs: &[String], shown: Vec<Value>) -> Option<Carried> {
        let count = tlvs.len();
        let tlvs = tlvs.join(" ");
        let after = |fixed: &[Value]| Value::from([fixed, &shown].concat());
        let (wire, events) = match self.table.name.as_str() {
            "initiation_tlv" => {
                let fixed = [json!({"type": "sys_descr", "value": "d"}), json!({"type": "sys_name", "value": "n"})];
                (
                    format!("$initiation( 0001 len2( \"d\" ) 0002 len2( \"n\" ) {tlvs} )"),
                    vec![json!({"event": "initiation", "tlvs": after(&fixed)})],
                )
            }
            "termination_tlv" => {
                let fixed = [json!({"type": "reason", "value": "unspecified"})];
                (
                    format!("$termination( 0001 len2( 0001 ) {tlvs} )"),
                    vec![json!({"event": "termination", "tlvs": after(&fixed)})],
                )
            }
            "peer_up_down_tlv" => (
                format!("$peer_down( $peer 04 ) $peer_up( $peer $endpoints $sent_open $received_open {tlvs} )"),
                vec![json!({"event": "peer_down"}), json!({"event": "peer_up", "tlvs": shown})],
            ),
            "route_mirroring_tlv" => (
                format!("$route_mirroring( $peer {tlvs} 0000 len2( $pdu( 04 ) ) )"),
                vec![json!({"event": "mirror", "tlvs": shown})],
            ),
            "route_monitoring_tlv" => (
                format!("$route_monitoring( $peer {tlvs} $carry( {UPDATE} ) )"),
                for_each_route(&json!({"event": "announce", "tlvs": shown})),
            ),
            "stats_report_tlv" => (
                format!("$stats_report( $peer $statistics( 00000001 0000 0004 00000009 ) {tlvs} )"),
                vec![json!({"event": "stat", "stat_type": 0, "value": 9, "tlvs": shown})],
            ),
            "statistic" => {
                let known = shown.iter().filter(|it| it["type"].is_string());
                let stat = |it: &Value| json!({"event": "stat", "stat_type": self.code, "value": it["value"].get("value").unwrap_or(&it["value"])});
                let last = json!({"event": "stat", "stat_type": 1, "value": 9});
                (
                    format!("$stats_report( $peer $statistics( {:08x} {tlvs} 0001 0004 00000009 ) )", count + 1),
                    known.map(stat).chain([last]).collect(),
                )
            }
            _ => return self.extension(&tlvs, shown),
        };
        Some(Carried { wire, events })
    }

    /// An extension's message with the TLVs that it requires, these, and an UPDATE if it can have one.
    fn extension(&self, tlvs: &str, shown: Vec<Value>) -> Option<Carried> {
        let (code, message, layout, own) = owner(self.registry, self.revision, self.table)?;
        if layout.fields.iter().any(|field| field.length_of.is_some()) {
            return None;
        }
        let forms = variants::of(self.registry, self.revision, layout);
        let with_tlvs = forms.iter().find(|form| form.words == [own.name.as_str(), "present"]);
        let mut choices = with_tlvs.map(|form| form.choices.clone()).unwrap_or_default();
        choices.extend(self.supplied.map(Choice::Without));
        let body =
            Sampler::new(self.registry, self.revision, &choices, false).record(&layout.name, Goal::Each(0), false)?;
        let mut event = messages::event(message, layout, &body);
        event["tlvs"].as_array_mut()?.extend(shown);
        let (update, events) = match self.update() {
            Some(update) => {
                event["route"] = "announce".into();
                (update, for_each_route(&event))
            }
            None => (String::new(), vec![event]),
        };
        Some(Carried { wire: format!("$message( {code:02x} {} {tlvs} {update} )", body.wire()), events })
    }

    /// The TLV with an UPDATE of three routes, if the table has one for that.
    fn update(&self) -> Option<String> {
        const UPDATE_LENGTH: usize = 59;
        let header =
            framing::header(self.revision, self.table, (with_role(self.table, Role::Pdu)?, None), 0, UPDATE_LENGTH)?;
        Some(format!("{} {UPDATE}", hex::digits(&header)))
    }
}

fn for_each_route(common: &Value) -> Vec<Value> {
    let event = |prefix: &str| {
        let mut event = common.clone();
        event["prefix"] = prefix.into();
        event["family"] = "ipv4_unicast".into();
        event
    };
    PREFIXES.map(event).into()
}
