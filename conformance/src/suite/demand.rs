//! How firmly a case's outcome is required of a station, and by what.

use bmp_registry::{self as registry, Field, FieldType, Registry, Revision, Role, Side, Table};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};
use serde_json::Value;

use super::expected::{Expected, required};
use super::file::Vector;

/// What the registry has in place of a section for a rule that is only good practice.
pub(super) const UNSTATED: &str = "No specification";
/// The rule of every case that asks only for survival.
const SURVIVAL: &str = "station.malformed";
const ROUTE_TLVS: &str = "route_monitoring_tlv";

/// How firmly an outcome is required.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize, JsonSchema)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Level {
    /// A MUST or a layout requires it, under every defensible reading.
    #[default]
    Must,
    /// It rests on a SHOULD, on good practice, or on one reading among several.
    Should,
    /// Only a crash or a hang fails.
    Survive,
}

impl Level {
    pub(crate) const ALL: [Self; 3] = [Self::Must, Self::Should, Self::Survive];

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Must => "must",
            Self::Should => "should",
            Self::Survive => "survive",
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Demand {
    pub(crate) level: Level,
    /// Why it is less than a `must`.
    pub(crate) because: Option<String>,
    /// The station's rules, with the one that decides the level first.
    pub(crate) rules: Vec<String>,
    /// The section that requires the outcome.
    pub(crate) spec: String,
}

/// All that a case's demand follows from.
pub(super) struct DemandInputs<'a> {
    pub(super) registry: &'a Registry,
    pub(super) revision: &'a Revision,
    pub(super) vector: &'a Vector,
    /// The events after the opening's.
    pub(super) own_events: &'a [Expected],
}

impl<'a> DemandInputs<'a> {
    pub(super) fn demand(&self) -> Demand {
        let mut rules = self.station_rules();
        let (level, because) = self.level_and_reason(&rules);
        self.put_deciding_rule_first(&mut rules, level);
        let spec = self.section(&rules[0]).into();
        Demand { level, because, rules, spec }
    }

    /// Those of the vector's rules that bind a station and hold in this revision.
    fn station_rules(&self) -> Vec<String> {
        self.vector.rules.iter().filter(|rule| self.binds_station(rule)).cloned().collect()
    }

    fn binds_station(&self, rule: &str) -> bool {
        self.registry.rules[rule].side == Side::Station && self.registry.citation(rule, self.revision).is_some()
    }

    fn level_and_reason(&self, rules: &[String]) -> (Level, Option<String>) {
        if let Some(because) = self.why_survival_is_enough(rules) {
            (Level::Survive, Some(because))
        } else if let Some(because) = self.why_less_than_must(rules) {
            (Level::Should, Some(because))
        } else {
            (Level::Must, None)
        }
    }

    /// Adds the rule if it is missing, so that `rules` is not empty afterwards.
    fn put_deciding_rule_first(&self, rules: &mut Vec<String>, level: Level) {
        if level == Level::Survive {
            rules.retain(|rule| rule != SURVIVAL);
            rules.insert(0, SURVIVAL.into());
        } else if rules.is_empty() {
            let first_event = self.own_events.first().map_or("", Expected::name);
            rules.push(rule_of_event(first_event).into());
        } else {
            // A weak rule lowers the level, so the weak ones go first.
            rules.sort_by_key(|rule| self.why_rule_is_weak(rule).is_none());
        }
    }

    /// The section that requires the outcome. The vector's own counts only if the rule is a MUST.
    fn section(&self, deciding_rule: &str) -> &'a str {
        if let Some(own) = &self.vector.spec
            && self.why_rule_is_weak(deciding_rule).is_none()
        {
            return own;
        }
        self.registry.citation(deciding_rule, self.revision).unwrap_or(&self.revision.spec)
    }

    fn why_survival_is_enough(&self, rules: &[String]) -> Option<String> {
        if let Some(because) = &self.vector.survive {
            return Some(because.clone());
        }
        let why_free = self.own_events.iter().find_map(|event| event.free.as_ref())?;
        let asks_nothing = required(self.own_events).is_empty() && self.vector.never.is_empty() && !self.vector.closes;
        let has_no_other_rule = rules.first().is_none_or(|rule| rule == SURVIVAL);
        (asks_nothing || has_no_other_rule).then(|| why_free.clone())
    }

    fn why_less_than_must(&self, rules: &[String]) -> Option<String> {
        if let Some(because) = &self.vector.should {
            return Some(because.clone());
        }
        if let Some(because) = rules.iter().find_map(|rule| self.why_rule_is_weak(rule)) {
            return Some(because);
        }
        if rules.is_empty() && !self.vector.findings.is_empty() {
            return Some("The exporter is at fault, and no specification says what a station does then".into());
        }
        let features = self.revision.features;
        let has_groups = rules.iter().any(|rule| rule == "station.groups");
        if has_groups && features.group_id_in_value && features.group_bit != 0 {
            return Some("The draft's text and its example put a group's ID in different places (reading 6)".into());
        }
        required(self.own_events).iter().find_map(|event| self.why_number_is_unsettled(event))
    }

    /// Why a rule is less than a MUST, if it is.
    fn why_rule_is_weak(&self, rule: &str) -> Option<String> {
        let section = self.registry.citation(rule, self.revision)?;
        if section == UNSTATED {
            Some("It is good practice, which no specification asks for".into())
        } else if self.registry.rules[rule].level == registry::Level::Error {
            None
        } else {
            Some(format!("{section} has it as a SHOULD"))
        }
    }

    /// Why the event rests on a number that a station cannot be blamed for not knowing, if it does.
    fn why_number_is_unsettled(&self, event: &Expected) -> Option<String> {
        if event.name() == "extension" {
            return self.why_message_type_is_unsettled(event);
        }
        let table = self.revision.tables.get(table_of_event(event.name())?)?;
        let unsettled_container = table.entries.values().find(|entry| entry.role == Role::Pdu && entry.provisional);
        let name = match unsettled_container {
            Some(container) => &container.name,
            None => event.tlvs().iter().find_map(|tlv| self.unsettled_part(table, tlv))?,
        };
        Some(format!("The draft does not settle the number or the form of {name} here"))
    }

    fn why_message_type_is_unsettled(&self, event: &Expected) -> Option<String> {
        let name = event.get("type")?.as_str()?;
        let entry = self.revision.tables.get("message_type")?.entries.get(name)?;
        entry.provisional.then(|| format!("The draft does not settle the number of the {name} message"))
    }

    /// The name of what is unsettled in a TLV: its type, or the table of a code in its value.
    fn unsettled_part(&self, table: &'a Table, tlv: &Value) -> Option<&'a String> {
        let entry = table.entries.get(tlv["type"].as_str()?)?;
        if entry.provisional || (table.name != ROUTE_TLVS && self.is_unsettled_outside_routes(&entry.name)) {
            return Some(&entry.name);
        }
        let fields = &self.registry.layouts[&entry.layout].fields;
        fields.iter().find_map(|field| self.table_of_unsettled_code(field, &tlv["value"]))
    }

    /// Some TLVs are for all messages. If the draft leaves the place of one open in any message but Route Monitoring,
    /// that TLV has a settled form in Route Monitoring alone.
    fn is_unsettled_outside_routes(&self, tlv_name: &str) -> bool {
        let mut other_tables = self.revision.tables.values().filter(|table| table.name != ROUTE_TLVS);
        other_tables.any(|table| table.entries.get(tlv_name).is_some_and(|entry| entry.provisional))
    }

    /// The table of a field, if the field is a code and has a provisional one in this TLV's value.
    fn table_of_unsettled_code(&self, field: &'a Field, tlv_value: &Value) -> Option<&'a String> {
        let FieldType::Code(table) = &field.kind else { return None };
        // A value with only one field is shown as that field.
        let code = tlv_value.get(&field.name).unwrap_or(tlv_value).as_str()?;
        let entry = self.revision.tables.get(table)?.entries.get(code)?;
        entry.provisional.then_some(table)
    }
}

/// The rule of a case that names no rule for stations.
fn rule_of_event(name: &str) -> &'static str {
    match name {
        "initiation" => "station.initiation",
        "peer_up" => "station.peer-up",
        "end_of_rib" => "station.end-of-rib",
        "stat" => "station.stats",
        "peer_down" => "station.peer-down",
        "mirror" => "station.mirroring",
        "termination" => "station.termination",
        "extension" => "station.layouts",
        "error" => SURVIVAL,
        _ => "station.routes",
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
