//! Whether an event rests on a number that the registry marks `provisional`, since its draft leaves it open.

use bmp_registry::{Field, FieldType, Registry, Revision, Role, Table};
use serde_json::Value;

use super::expected::Expected;

const ROUTE_TLVS: &str = "route_monitoring_tlv";

/// The numbers of one revision.
pub(super) struct Numbers<'a> {
    pub(super) registry: &'a Registry,
    pub(super) revision: &'a Revision,
}

impl<'a> Numbers<'a> {
    /// Why the event rests on a number that a station cannot be blamed for not knowing, if it does.
    pub(super) fn why_provisional(&self, event: &Expected) -> Option<String> {
        if event.name() == "extension" {
            return self.why_message_type_is_provisional(event);
        }
        let table = self.revision.tables.get(table_of_event(event.name())?)?;
        let provisional_container = table.entries.values().find(|entry| entry.role == Role::Pdu && entry.provisional);
        let name = match provisional_container {
            Some(container) => &container.name,
            None => event.tlvs().iter().find_map(|tlv| self.provisional_part(table, tlv))?,
        };
        Some(format!("The draft does not settle the number or the form of {name} here"))
    }

    fn why_message_type_is_provisional(&self, event: &Expected) -> Option<String> {
        let name = event.get("type")?.as_str()?;
        let entry = self.revision.tables.get("message_type")?.entries.get(name)?;
        entry.provisional.then(|| format!("The draft does not settle the number of the {name} message"))
    }

    /// The name of what is provisional in a TLV: its type, or the table of a code in its value.
    fn provisional_part(&self, table: &'a Table, tlv: &Value) -> Option<&'a String> {
        let entry = table.entries.get(tlv["type"].as_str()?)?;
        if entry.provisional || (table.name != ROUTE_TLVS && self.is_provisional_outside_routes(&entry.name)) {
            return Some(&entry.name);
        }
        let fields = &self.registry.layouts[&entry.layout].fields;
        fields.iter().find_map(|field| self.table_of_provisional_code(field, &tlv["value"]))
    }

    /// Some TLVs are for all messages. If the draft leaves the place of one open in any message but Route Monitoring,
    /// that TLV has a settled form in Route Monitoring alone.
    fn is_provisional_outside_routes(&self, tlv_name: &str) -> bool {
        let mut other_tables = self.revision.tables.values().filter(|table| table.name != ROUTE_TLVS);
        other_tables.any(|table| table.entries.get(tlv_name).is_some_and(|entry| entry.provisional))
    }

    /// The table of a field, if the field is a code and has a provisional one in this TLV's value.
    fn table_of_provisional_code(&self, field: &'a Field, tlv_value: &Value) -> Option<&'a String> {
        let FieldType::Code(table) = &field.kind else { return None };
        // A value with only one field is shown as that field.
        let code = tlv_value.get(&field.name).unwrap_or(tlv_value).as_str()?;
        let entry = self.revision.tables.get(table)?.entries.get(code)?;
        entry.provisional.then_some(table)
    }
}

/// The table of the TLVs that an event can have.
fn table_of_event(name: &str) -> Option<&'static str> {
    Some(match name {
        "initiation" => "initiation_tlv",
        "peer_up" | "peer_down" => "peer_up_down_tlv",
        "announce" | "withdraw" | "end_of_rib" => ROUTE_TLVS,
        "stat" => "stats_report_tlv",
        "mirror" => "route_mirroring_tlv",
        "termination" => "termination_tlv",
        _ => return None,
    })
}
