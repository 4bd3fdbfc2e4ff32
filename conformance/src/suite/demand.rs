//! How firmly a case's outcome is required of a station, and by what. The manual calls that the case's level.

use bmp_registry::{Level as RuleLevel, Registry, Revision, Side};
use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::expected::{Expected, required};
use super::file::Vector;
use super::provisional::Numbers;

/// What the registry has in place of a section for a rule that is only good practice.
pub(super) const UNSTATED: &str = "No specification";
/// The rule of every case that asks only for survival.
const SURVIVAL: &str = "station.malformed";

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

/// A case's level, with the rules and the section that it follows from.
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
            let (weak, strong): (Vec<_>, Vec<_>) =
                rules.drain(..).partition(|rule| self.why_rule_is_weak(rule).is_some());
            *rules = [weak, strong].concat();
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
        let numbers = Numbers { registry: self.registry, revision: self.revision };
        required(self.own_events).iter().find_map(|event| numbers.why_provisional(event))
    }

    /// Why a rule is less than a MUST, if it is.
    fn why_rule_is_weak(&self, rule: &str) -> Option<String> {
        let section = self.registry.citation(rule, self.revision)?;
        if section == UNSTATED {
            Some("It is good practice, which no specification asks for".into())
        } else if self.registry.rules[rule].level == RuleLevel::Error {
            None
        } else {
            Some(format!("{section} has it as a SHOULD"))
        }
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
