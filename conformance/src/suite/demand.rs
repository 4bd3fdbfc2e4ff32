//! How firmly a case's outcome is required of a station, and by what.

use bmp_registry::{self as registry, FieldType, Registry, Revision, Role, Side, Table};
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

/// A vector under one revision, with its own events: those after the opening's.
pub(super) struct Grounds<'a> {
    pub(super) registry: &'a Registry,
    pub(super) revision: &'a Revision,
    pub(super) vector: &'a Vector,
    pub(super) events: &'a [Expected],
}

impl Grounds<'_> {
    pub(super) fn demand(&self) -> Demand {
        let mut rules = self.station_rules();
        let (level, because) = if let Some(because) = self.why_survival_is_enough(&rules) {
            (Level::Survive, Some(because))
        } else if let Some(because) = self.why_less_than_must(&rules) {
            (Level::Should, Some(because))
        } else {
            (Level::Must, None)
        };
        match level {
            Level::Survive => {
                rules.retain(|rule| rule != SURVIVAL);
                rules.insert(0, SURVIVAL.into());
            }
            _ if rules.is_empty() => rules.push(rule_of_event(self.events.first().map_or("", Expected::name)).into()),
            _ => rules.sort_by_key(|rule| self.weakness_of(rule).is_none()),
        }
        let of_rule = self.registry.citation(&rules[0], self.revision).unwrap_or(&self.revision.spec);
        let own = self.vector.spec.as_deref().filter(|_| self.weakness_of(&rules[0]).is_none());
        Demand { level, because, spec: own.unwrap_or(of_rule).into(), rules }
    }

    fn station_rules(&self) -> Vec<String> {
        let holds = |id: &&String| {
            self.registry.rules[*id].side == Side::Station && self.registry.citation(id, self.revision).is_some()
        };
        self.vector.rules.iter().filter(holds).cloned().collect()
    }

    fn why_survival_is_enough(&self, rules: &[String]) -> Option<String> {
        let freedom = self.events.iter().find_map(|event| event.free.clone());
        let asks_nothing = required(self.events).is_empty() && self.vector.never.is_empty() && !self.vector.closes;
        let has_no_other_rule = rules.first().is_none_or(|rule| rule == SURVIVAL);
        self.vector.survive.clone().or(freedom.filter(|_| asks_nothing || has_no_other_rule))
    }

    fn why_less_than_must(&self, rules: &[String]) -> Option<String> {
        let features = self.revision.features;
        let has_groups = rules.iter().any(|rule| rule == "station.groups");
        if let Some(because) = self.vector.should.clone().or_else(|| rules.iter().find_map(|id| self.weakness_of(id))) {
            Some(because)
        } else if rules.is_empty() && !self.vector.findings.is_empty() {
            Some("The exporter is at fault, and no specification says what a station does then".into())
        } else if has_groups && features.group_id_in_value && features.group_bit != 0 {
            Some("The draft's text and its example put a group's ID in different places (reading 6)".into())
        } else {
            required(self.events).iter().find_map(|event| self.unsettled_number(event))
        }
    }

    fn weakness_of(&self, rule: &str) -> Option<String> {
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
    fn unsettled_number(&self, event: &Expected) -> Option<String> {
        if let Some(name) = event.get("type").and_then(Value::as_str).filter(|_| event.name() == "extension") {
            let is_open = self.revision.tables.get("message_type")?.entries.get(name)?.provisional;
            return is_open.then(|| format!("The draft does not settle the number of the {name} message"));
        }
        let table = self.revision.tables.get(table_of_event(event.name())?)?;
        let is_open_container = |entry: &&registry::Entry| entry.role == Role::Pdu && entry.provisional;
        let name = match table.entries.values().find(is_open_container) {
            Some(container) => &container.name,
            None => event.tlvs().iter().find_map(|tlv| self.unsettled_part(table, tlv))?,
        };
        Some(format!("The draft does not settle the number or the form of {name} here"))
    }

    fn unsettled_part<'t>(&'t self, table: &'t Table, tlv: &Value) -> Option<&'t String> {
        let entry = table.entries.get(tlv["type"].as_str()?)?;
        // A TLV for all messages whose place in some of them is open has no settled form outside Route Monitoring.
        let is_open_in = |other: &Table| {
            other.name != ROUTE_TLVS && other.entries.get(&entry.name).is_some_and(|twin| twin.provisional)
        };
        if entry.provisional || (table.name != ROUTE_TLVS && self.revision.tables.values().any(is_open_in)) {
            return Some(&entry.name);
        }
        self.registry.layouts[&entry.layout].fields.iter().find_map(|field| {
            let FieldType::Code(codes) = &field.kind else { return None };
            let value = tlv["value"].get(&field.name).unwrap_or(&tlv["value"]);
            self.revision.tables.get(codes)?.entries.get(value.as_str()?)?.provisional.then_some(codes)
        })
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
