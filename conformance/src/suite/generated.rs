//! Boundary cases for every TLV that the registry describes, so that a new revision or an overlay is tested at once.
//!
//! The bytes and the expected values both come from the layout. Neither passes through the codec.

use std::collections::HashSet;

use bmp_registry::{Entry, Field, FieldType, IndexRule, Registry, Revision, Role, Table, TableKind};
use indexmap::IndexMap;
use serde_json::{Value, json};

use super::file::Vector;
use super::wire::{Budget, Wire};
use crate::formats::events::Event;

/// The longest value that leaves room for a PEN, and for a container's header.
const LONGEST: u16 = 65_000;
const MALFORMED: &str = "The TLV has a length that its layout does not allow";
const PREFIXES: [&str; 3] = ["198.51.100.0/24", "203.0.113.0/24", "192.0.2.0/24"];
/// The PEN that RFC 5612 sets aside for examples.
const EXAMPLE_PEN: u32 = 32473;

/// The parts that `common.yaml` spells out for each published revision.
pub(super) fn parts(revision: &Revision) -> IndexMap<String, String> {
    let code = |table: &str, name: &str| Some(format!("{:04x}", revision.tables.get(table)?.entries.get(name)?.code?));
    let carry = code("route_monitoring_tlv", "bgp_message")
        .filter(|_| revision.features.indexed_tlvs)
        .map(|code| format!("{code} $indexed( 0000 ... )"));
    let statistics = code("stats_report_tlv", "stats")
        .filter(|_| revision.features.stats_container)
        .map(|code| format!("{code} len2( ... )"));
    let parts = [
        ("VERSION", Some(format!("{:02x}", revision.version))),
        ("carry", carry),
        ("statistics", statistics),
        ("GROUP", code("route_monitoring_tlv", "group")),
    ];
    parts.into_iter().map(|(name, part)| (name.to_owned(), part.unwrap_or_else(|| "...".into()))).collect()
}

pub(super) fn vectors(registry: &Registry, revision: &Revision) -> Vec<Vector> {
    let mut vectors = Vec::new();
    for table in revision.tables.values().filter(|table| table.kind == TableKind::Tlvs) {
        let mut shapes = HashSet::new();
        // Dozens of statistics differ only in their numbers, which written vectors pin.
        let mut is_new = |entry: &Entry| {
            table.name != "statistic" || entry.pen.is_some() || shapes.insert((entry.layout.clone(), entry.repeat))
        };
        for (code, entry) in table
            .numbered()
            .filter(|(_, entry)| entry.role == Role::Information && !table.shares_number(entry) && is_new(entry))
        {
            vectors.extend(
                Subject { registry, revision, table, entry, code, has_largest_numbers: false }
                    .vectors()
                    .into_iter()
                    .flatten(),
            );
        }
    }
    vectors
}

/// A value in wire notation, and as events show it.
#[derive(Clone)]
struct Sample {
    wire: String,
    length: usize,
    shown: Value,
}

struct Subject<'a> {
    registry: &'a Registry,
    revision: &'a Revision,
    table: &'a Table,
    entry: &'a Entry,
    code: u32,
    has_largest_numbers: bool,
}

impl Subject<'_> {
    fn vectors(&self) -> Vec<Option<Vector>> {
        let Entry { min_length, max_length, pen, .. } = *self.entry;
        let (Some(shortest), Some(longest)) = (self.sample(min_length), self.sample(max_length.min(LONGEST))) else {
            return Vec::new();
        };
        let filler = |length: usize| Sample { wire: format!("times{length}( ee )"), length, shown: Value::Null };
        let mut vectors = vec![
            self.valid("shortest", &format!("of {} bytes, its shortest", shortest.length), &[&shortest], "tlv.length"),
            self.valid("longest", &format!("of {} bytes", longest.length), &[&longest], "tlv.length")
                .filter(|_| longest.length > shortest.length),
            shortest.length.checked_sub(1).and_then(|length| self.invalid("one-short", &filler(length))),
            self.invalid("one-long", &filler(longest.length + 1)).filter(|_| max_length < LONGEST),
            self.valid("repeated", "twice", &[&shortest, &shortest], "tlv.repeated"),
            self.misplaced(&shortest),
            self.largest(),
        ];
        if self.revision.features.enterprise_bit != 0 {
            let other_pen = pen.map_or(EXAMPLE_PEN, |pen| pen ^ 1);
            vectors.push(self.unknown(
                "e-bit",
                "with the E-bit and another owner's PEN",
                self.table,
                Some(other_pen),
                &shortest,
            ));
        }
        if self.is_indexed() && self.entry.index != IndexRule::Zero {
            vectors.extend(self.indexes(&shortest));
        }
        vectors
    }

    /// Every bit of a lone number set. Where there are several, one may bound another.
    fn largest(&self) -> Option<Vector> {
        let [Field { kind: FieldType::Number, .. }] = &self.registry.layouts[&self.entry.layout].fields[..] else {
            return None;
        };
        let value = Subject { has_largest_numbers: true, ..*self }.sample(self.entry.min_length)?;
        self.valid("largest", "with its largest value", &[&value], "tlv.length")
    }

    fn is_indexed(&self) -> bool {
        self.table.name == "route_monitoring_tlv"
    }

    /// A value that is as near to `length` as the layout allows.
    fn sample(&self, length: u16) -> Option<Sample> {
        self.record(&self.entry.layout, length.into(), length == self.entry.min_length)
    }

    fn record(&self, layout: &str, target: usize, at_least: bool) -> Option<Sample> {
        let fields = &self.registry.layouts[layout].fields;
        let (mut wire, mut length, mut shown) = (String::new(), 0, Event::new());
        for field in fields {
            let (room, size) = (target.saturating_sub(length), usize::from(field.size.unwrap_or(1)));
            let count = if at_least { room.div_ceil(size) } else { room / size };
            if field.optional && count == 0 {
                break;
            }
            let one = self.field(field, count)?;
            let count = if field.repeated { count } else { 1 };
            wire += &format!("times{count}( {} ) ", one.wire);
            length += count * one.length;
            shown.insert(field.name.clone(), if field.repeated { vec![one.shown; count].into() } else { one.shown });
        }
        let only = matches!(&fields[..], [only] if !only.optional).then(|| shown.values().next().cloned()).flatten();
        Some(Sample { wire, length, shown: only.unwrap_or(shown.into()) })
    }

    /// One item of a field. `room` is the length of one that has no size.
    fn field(&self, field: &Field, room: usize) -> Option<Sample> {
        let length = field.size.map_or(room, usize::from);
        let number = |number: u64| format!("{number:0width$x}", width = 2 * length);
        let (wire, shown) = match &field.kind {
            FieldType::Number => {
                // Small enough to pass for an AFI, a SAFI or microseconds, which no layout says that a number is.
                let usual = if length < 4 { length as u64 } else { 0x0001_0203_0405_0607 >> (64 - 8 * length) };
                let value = if self.has_largest_numbers { u64::MAX >> (64 - 8 * length) } else { usual };
                let value = value.clamp(field.min.unwrap_or(0), field.max.unwrap_or(u64::MAX));
                (number(value), json!(value))
            }
            FieldType::Address if length == 4 => ("c0000207".into(), json!("192.0.2.7")),
            FieldType::Address => ("20010db8 times11( 00 ) 07".into(), json!("2001:db8::7")),
            FieldType::Utf8 | FieldType::Ascii => (format!("times{length}( 78 )"), json!("x".repeat(length))),
            FieldType::Bytes => (format!("times{length}( ab )"), json!("ab".repeat(length))),
            FieldType::Flags(_) => (format!("times{length}( 00 )"), json!([])),
            FieldType::Code(table) => {
                // A code that may stand wherever and as often as the TLV itself, if there is one.
                let mut codes = self.revision.tables[table].numbered();
                let wanted = if self.is_indexed() { IndexRule::Needed } else { IndexRule::Zero };
                let (code, entry) = codes.find(|(_, entry)| [IndexRule::Any, wanted].contains(&entry.index))?;
                (number(code.into()), json!(entry.name))
            }
            FieldType::Record(layout) => return self.record(layout, length, true),
            _ => return None,
        };
        Some(Sample { wire, length, shown })
    }

    fn tlv(&self, table: &Table, pen: Option<u32>, index: u16, value: &Sample) -> String {
        let code = self.code | pen.map_or(0, |_| self.revision.features.enterprise_bit.into());
        let pen = pen.map_or(String::new(), |pen| format!("{pen:08x}"));
        match table.name.as_str() {
            "route_monitoring_tlv" => format!("{code:04x} $indexed( {index:04x} {pen} {} )", value.wire),
            _ => format!("{code:04x} len2( {pen} {} )", value.wire),
        }
    }

    fn shown(&self, value: &Sample) -> Value {
        let mut tlv = json!({"type": self.entry.name, "value": value.shown});
        self.entry.pen.inspect(|pen| tlv["pen"] = json!(pen));
        tlv
    }

    /// The message of `table` with these TLVs in it, and its events. `shown` is what each TLV should be read as.
    fn message(&self, table: &Table, tlvs: &[String], shown: Vec<Value>) -> Option<(String, Vec<Value>)> {
        let (count, tlvs) = (tlvs.len(), tlvs.join(" "));
        let with = |fixed: Value| Value::from([fixed.as_array().cloned().unwrap_or_default(), shown.clone()].concat());
        Some(match table.name.as_str() {
            "initiation_tlv" => (
                format!("$initiation( 0001 len2( \"d\" ) 0002 len2( \"n\" ) {tlvs} )"),
                vec![
                    json!({"event": "initiation", "tlvs": with(json!([{"type": "sys_descr", "value": "d"}, {"type": "sys_name", "value": "n"}]))}),
                ],
            ),
            "termination_tlv" => (
                format!("$termination( 0001 len2( 0001 ) {tlvs} )"),
                vec![
                    json!({"event": "termination", "tlvs": with(json!([{"type": "reason", "value": "unspecified"}]))}),
                ],
            ),
            "peer_up_down_tlv" => (
                format!("$peer_down( $peer 04 ) $peer_up( $peer $endpoints $sent_open $received_open {tlvs} )"),
                vec![json!({"event": "peer_down"}), json!({"event": "peer_up", "tlvs": shown})],
            ),
            "route_mirroring_tlv" => (
                format!("$route_mirroring( $peer {tlvs} 0000 len2( $pdu( 04 ) ) )"),
                vec![json!({"event": "mirror", "tlvs": shown})],
            ),
            "route_monitoring_tlv" => (
                routes(&tlvs),
                PREFIXES.map(|prefix| json!({"event": "announce", "prefix": prefix, "family": "ipv4_unicast", "tlvs": shown})).into(),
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
            _ => return None,
        })
    }

    fn vector(
        &self,
        name: &str,
        title: &str,
        rules: [&str; 2],
        (wire, events): (String, Vec<Value>),
        findings: &[&str],
    ) -> Vector {
        let table = self.table.name.trim_end_matches("_tlv");
        Vector {
            id: format!("generated/{table}/{}/{name}", self.entry.name).replace('_', "-"),
            title: format!("{} in {table}, {title}", self.entry.name),
            rules: rules.map(String::from).into(),
            spec: (rules[0] == "station.layouts").then(|| self.entry.spec.clone()),
            survive: events.iter().find_map(|event| event["free"].as_str().map(String::from)),
            wire,
            events: events.into_iter().filter_map(|event| event.as_object().cloned()).collect(),
            findings: findings.iter().map(|&rule| rule.into()).collect(),
            ..Vector::default()
        }
    }

    fn valid(&self, name: &str, title: &str, values: &[&Sample], rule: &str) -> Option<Vector> {
        let tlvs: Vec<_> = values.iter().map(|value| self.tlv(self.table, self.entry.pen, 0, value)).collect();
        let (wire, mut events) =
            self.message(self.table, &tlvs, values.iter().map(|value| self.shown(value)).collect())?;
        // The message has a mandatory TLV already, and nothing says what a second one means.
        if self.entry.required || (values.len() > 1 && self.entry.layout != "string") {
            let position = usize::from(self.table.name == "peer_up_down_tlv");
            events[position]["free"] = json!("No specification says which of several such TLVs counts");
        }
        let binds = |field: &Field| matches!(&field.kind, FieldType::Code(table) if self.code_in(table, &values[0].shown[&field.name]).is_some_and(|it| !it.repeat));
        let may_repeat = self.entry.repeat && !self.registry.layouts[&self.entry.layout].fields.iter().any(binds);
        let is_repeated = !may_repeat && (values.len() > 1 || self.entry.required);
        Some(self.vector(
            name,
            title,
            ["station.layouts", rule],
            (wire, events),
            if is_repeated { &["tlv.repeated"] } else { &[] },
        ))
    }

    fn code_in(&self, table: &str, name: &Value) -> Option<&Entry> {
        self.revision.tables[table].entries.get(name.as_str()?)
    }

    fn invalid(&self, name: &str, value: &Sample) -> Option<Vector> {
        let (wire, mut events) =
            self.message(self.table, &[self.tlv(self.table, self.entry.pen, 0, value)], Vec::new())?;
        events[usize::from(self.table.name == "peer_up_down_tlv")]["free"] = json!(MALFORMED);
        events.extend((self.table.name != "statistic").then(|| json!({"event": "error"})));
        Some(self.vector(
            name,
            &format!("of {} bytes", value.length),
            ["station.malformed", "tlv.length"],
            (wire, events),
            &["tlv.length"],
        ))
    }

    /// The same number in a table that does not assign it.
    fn misplaced(&self, value: &Sample) -> Option<Vector> {
        let is_free = |table: &&Table| {
            !table.reserved.contains(&self.code)
                && !table.numbered().any(|(code, it)| (code, it.pen) == (self.code, self.entry.pen))
        };
        let mut others = self
            .revision
            .tables
            .values()
            .filter(|it| it.kind == TableKind::Tlvs && it.name != "statistic" && self.table.name != "statistic");
        let table = others.rfind(is_free)?;
        self.unknown("misplaced", &format!("put in {}", table.name), table, self.entry.pen, value)
    }

    fn unknown(&self, name: &str, title: &str, table: &Table, pen: Option<u32>, value: &Sample) -> Option<Vector> {
        let bytes = Wire::assemble(&value.wire, &[], &mut Budget::new(usize::MAX)).ok()?.bytes;
        let mut shown =
            json!({"type": self.code, "value": bytes.iter().map(|byte| format!("{byte:02x}")).collect::<String>()});
        pen.inspect(|pen| shown["pen"] = json!(pen));
        let rule = if name == "e-bit" { "station.enterprise" } else { "station.unknown-tlv" };
        Some(self.vector(
            name,
            title,
            [rule, "tlv.unknown"],
            self.message(table, &[self.tlv(table, pen, 0, value)], vec![shown])?,
            &["tlv.unknown"],
        ))
    }

    fn indexes(&self, value: &Sample) -> Vec<Option<Vector>> {
        let group_bit = self.revision.features.group_bit;
        let group = if group_bit == 0 {
            "$GROUP $indexed( 0000 0009 0001 0003 )".into()
        } else {
            format!("$GROUP $indexed( {:04x} 0001 0003 )", group_bit | 9)
        };
        let kinds = [
            ("index-first", "for the first NLRI", 1, [true, false, false], "station.index", ""),
            ("index-last", "for the last NLRI", 3, [false, false, true], "station.index", ""),
            ("index-group", "for a group", group_bit | 9, [true, false, true], "station.groups", group.as_str()),
            ("index-past-end", "for one NLRI too many", 4, [false; 3], "station.bad-index", ""),
        ];
        let vector = |(name, title, index, applies, rule, before): (&str, &str, u16, [bool; 3], &str, &str)| {
            let event = |(prefix, applies): (&str, bool)| json!({"event": "announce", "prefix": prefix, "family": "ipv4_unicast", "tlvs": Vec::from_iter(applies.then(|| self.shown(value)))});
            let message = (
                routes(&format!("{before} {}", self.tlv(self.table, self.entry.pen, index, value))),
                PREFIXES.into_iter().zip(applies).map(event).collect(),
            );
            let holds = self.registry.citation(rule, self.revision).is_some();
            holds.then(|| {
                self.vector(
                    name,
                    title,
                    [rule, "index.range"],
                    message,
                    if applies.contains(&true) { &[] } else { &["index.range"] },
                )
            })
        };
        kinds.into_iter().map(vector).collect()
    }
}

fn routes(tlvs: &str) -> String {
    format!("$route_monitoring( $peer {tlvs} $carry( $announce( 18 c63364 18 cb0071 18 c00002 ) ) )")
}
