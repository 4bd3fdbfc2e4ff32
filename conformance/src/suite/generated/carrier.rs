//! The message that carries some TLVs of a table, and its events.

use bmp_registry::{Entry, Field, FieldType, Layout, Registry, Revision, Role, Table};
use serde_json::{Value, json};

use super::choice::Choice;
use super::record::SizeGoal;
use super::sample::Sample;
use super::sampler::Sampler;
use super::scalars::Family;
use super::template::Content;
use super::{framing, messages, variants};
use crate::stream::hex;

/// An UPDATE that announces [`PREFIXES`].
const UPDATE: &str = "$announce( 18 c63364 18 cb0071 18 c00002 )";
const UPDATE_LENGTH: usize = 59;
const PREFIXES: [&str; 3] = ["198.51.100.0/24", "203.0.113.0/24", "192.0.2.0/24"];

/// The extension's message whose own TLVs are those of a table.
pub(super) struct Owner<'a> {
    code: u8,
    pub(super) entry: &'a Entry,
    pub(super) layout: &'a Layout,
    /// The field that holds those TLVs.
    tlvs_field: &'a Field,
}

impl<'a> Owner<'a> {
    pub(super) fn of(registry: &'a Registry, revision: &'a Revision, table: &Table) -> Option<Self> {
        for (code, entry, layout) in registry.messages(revision) {
            if !layout.is_standard()
                && let Some(tlvs_field) = layout.fields.iter().find(|field| holds_own_tlvs(field, table))
            {
                return Some(Self { code, entry, layout, tlvs_field });
            }
        }
        None
    }
}

fn holds_own_tlvs(field: &Field, table: &Table) -> bool {
    field.of_message && matches!(&field.kind, FieldType::Tlvs(name) if *name == table.name)
}

/// Whether the standard message that carries a table's TLVs has one of this entry in any case.
pub(super) fn always_has(table: &Table, entry: &Entry) -> bool {
    matches!(
        (table.name.as_str(), entry.name.as_str()),
        ("initiation_tlv", "sys_descr" | "sys_name") | ("termination_tlv", "reason")
    )
}

/// The event that shows the TLVs which a table's carrier was given.
pub(super) fn event_with_tlvs<'c>(table: &Table, content: &'c mut Content) -> &'c mut Value {
    // A Peer Up comes after the Peer Down that ends the opening's peer.
    let position = if table.name == "peer_up_down_tlv" { 1 } else { 0 };
    &mut content.events[position]
}

/// Puts TLVs of one type in a message.
pub(super) struct Carrier<'a> {
    pub(super) registry: &'a Registry,
    pub(super) revision: &'a Revision,
    /// The table that the TLVs are put in.
    pub(super) table: &'a Table,
    /// Their number.
    pub(super) code: u32,
    /// An entry that the caller supplies, though the message would otherwise get it for being required.
    pub(super) supplied: Option<&'a Entry>,
}

impl Carrier<'_> {
    /// `tlvs` are in wire notation, and `shown` is what they should be read as.
    pub(super) fn message(&self, tlvs: &[String], shown: Vec<Value>) -> Option<Content> {
        let count = tlvs.len();
        let tlvs = tlvs.join(" ");
        match self.table.name.as_str() {
            "initiation_tlv" => Some(initiation(&tlvs, shown)),
            "termination_tlv" => Some(termination(&tlvs, shown)),
            "peer_up_down_tlv" => Some(peer_up(&tlvs, shown)),
            "route_mirroring_tlv" => Some(route_mirroring(&tlvs, shown)),
            "route_monitoring_tlv" => Some(route_monitoring(&tlvs, shown)),
            "stats_report_tlv" => Some(stats_report(&tlvs, shown)),
            "statistic" => Some(self.statistics(&tlvs, count, &shown)),
            _ => self.extension(&tlvs, shown),
        }
    }

    /// A Stats Report with these statistics and one more, which shows that a station read past them.
    fn statistics(&self, statistics: &str, count: usize, shown: &[Value]) -> Content {
        let mut events = Vec::new();
        for known in shown.iter().filter(|statistic| statistic["type"].is_string()) {
            // A statistic with several fields has its number in the one that is called `value`.
            let value = known["value"].get("value").unwrap_or(&known["value"]);
            events.push(json!({"event": "stat", "stat_type": self.code, "value": value}));
        }
        events.push(json!({"event": "stat", "stat_type": 1, "value": 9}));
        let wire = format!("$stats_report( $peer $statistics( {:08x} {statistics} 0001 0004 00000009 ) )", count + 1);
        Content { wire, events }
    }

    /// An extension's message with the TLVs that it requires, these, and an UPDATE if it can have one.
    fn extension(&self, tlvs: &str, shown: Vec<Value>) -> Option<Content> {
        let owner = Owner::of(self.registry, self.revision, self.table)?;
        // The TLVs are put after the body, which would make a length in the body wrong.
        if owner.layout.fields.iter().any(|field| field.length_of.is_some()) {
            return None;
        }
        let body = self.shortest_body(&owner)?;
        let mut event = messages::event(owner.entry, owner.layout, &body);
        event["tlvs"].as_array_mut()?.extend(shown);

        let update = self.update_tlv();
        let events = if update.is_some() {
            event["route"] = "announce".into();
            for_each_route(&event)
        } else {
            vec![event]
        };
        let wire = format!("$message( {:02x} {} {tlvs} {} )", owner.code, body.wire(), update.unwrap_or_default());
        Some(Content { wire, events })
    }

    /// The shortest body of an extension's message that TLVs may follow.
    fn shortest_body<'s>(&'s self, owner: &Owner<'s>) -> Option<Sample<'s>> {
        let variants = variants::of(self.registry, self.revision, owner.layout);
        let with_tlvs =
            variants.into_iter().find(|variant| variant.words == [owner.tlvs_field.name.as_str(), "present"]);
        let mut choices = with_tlvs.unwrap_or_default().choices;
        if let Some(supplied) = self.supplied {
            choices.push(Choice::Without(supplied));
        }
        let sampler = Sampler::for_message(self.registry, self.revision, &choices);
        sampler.record(&owner.layout.name, SizeGoal::Each(0), Family::Ipv4)
    }

    /// The TLV that holds [`UPDATE`], if the table has one for that.
    fn update_tlv(&self) -> Option<String> {
        let tlv_type = framing::type_with_role(self.table, Role::Pdu)?;
        let header = framing::header(self.revision, self.table, tlv_type, 0, UPDATE_LENGTH)?;
        Some(format!("{} {UPDATE}", hex::digits(&header)))
    }
}

fn initiation(tlvs: &str, shown: Vec<Value>) -> Content {
    let mut all = vec![json!({"type": "sys_descr", "value": "d"}), json!({"type": "sys_name", "value": "n"})];
    all.extend(shown);
    Content {
        wire: format!("$initiation( 0001 len2( \"d\" ) 0002 len2( \"n\" ) {tlvs} )"),
        events: vec![json!({"event": "initiation", "tlvs": all})],
    }
}

fn termination(tlvs: &str, shown: Vec<Value>) -> Content {
    let mut all = vec![json!({"type": "reason", "value": "unspecified"})];
    all.extend(shown);
    Content {
        wire: format!("$termination( 0001 len2( 0001 ) {tlvs} )"),
        events: vec![json!({"event": "termination", "tlvs": all})],
    }
}

/// The opening has brought the peer up, so it goes down first.
fn peer_up(tlvs: &str, shown: Vec<Value>) -> Content {
    Content {
        wire: format!("$peer_down( $peer 04 ) $peer_up( $peer $endpoints $sent_open $received_open {tlvs} )"),
        events: vec![json!({"event": "peer_down"}), json!({"event": "peer_up", "tlvs": shown})],
    }
}

fn route_mirroring(tlvs: &str, shown: Vec<Value>) -> Content {
    Content {
        wire: format!("$route_mirroring( $peer {tlvs} 0000 len2( $pdu( 04 ) ) )"),
        events: vec![json!({"event": "mirror", "tlvs": shown})],
    }
}

fn route_monitoring(tlvs: &str, shown: Vec<Value>) -> Content {
    Content {
        wire: format!("$route_monitoring( $peer {tlvs} $carry( {UPDATE} ) )"),
        events: for_each_route(&json!({"event": "announce", "tlvs": shown})),
    }
}

fn stats_report(tlvs: &str, shown: Vec<Value>) -> Content {
    Content {
        wire: format!("$stats_report( $peer $statistics( 00000001 0000 0004 00000009 ) {tlvs} )"),
        events: vec![json!({"event": "stat", "stat_type": 0, "value": 9, "tlvs": shown})],
    }
}

/// One event for each route of [`UPDATE`], with the keys of `common`.
fn for_each_route(common: &Value) -> Vec<Value> {
    let mut events = Vec::new();
    for prefix in PREFIXES {
        let mut event = common.clone();
        event["prefix"] = prefix.into();
        event["family"] = "ipv4_unicast".into();
        events.push(event);
    }
    events
}
