//! Each mistake is refused with its number, its line and its cause.

use bmp_registry::{Registry, Source, YamlLimits};

fn load(overlay: impl Into<Vec<u8>>) -> Result<Registry, bmp_registry::Diagnostics> {
    Registry::load(Source::built_in(), vec![Source::new("mine.yaml", overlay)])
}

/// The body starts on line 3.
#[track_caller]
fn refuses(body: &str, code: u8, line: usize, cause: &str) {
    let errors = load(format!("format: 1\napplies_to: [draft-20]\n{body}")).expect_err("it should be refused");
    let first = errors.iter().next().unwrap();
    assert_eq!((first.code, first.file.as_str(), first.line), (code, "mine.yaml", line), "{errors}");
    assert!(first.message.contains(cause), "{errors}");
}

/// The entry is on line 6.
fn entry(table: &str, entry: &str) -> String {
    format!("tables:\n  {table}:\n    entries:\n      {entry}\n")
}

/// The fields are on lines 6 and on.
fn layout(fields: &[&str]) -> String {
    fields.iter().fold("layouts:\n  mine:\n    fields:\n".into(), |text, field| format!("{text}      - {{{field}}}\n"))
}

const MONITORING: &str = "route_monitoring_tlv";

#[test]
fn unreadable_yaml() {
    refuses(&entry(MONITORING, "group: {cod: 9}"), 1, 6, "unknown field `cod`");
    refuses(&entry(MONITORING, "group: {code: nine}"), 1, 6, "a number of at most 32 bits");
    refuses(&entry(MONITORING, "group: {code: 010}"), 1, 6, "leading zeros");
    refuses(&entry(MONITORING, "group: {code: 9}\n      group: {code: 10}"), 1, 7, "`group` is repeated");
    refuses(&entry(MONITORING, "<<: {group: {code: 9}}"), 1, 6, "merge keys");
    refuses("tables:\n\tpeer_type: {}\n", 1, 4, "tabs");
    assert!(load("format: 2\nnovelty: 1").unwrap_err().to_string().contains("reads format 1, not format 2"));
    assert!(load("").unwrap_err().to_string().contains("empty"));
    assert_eq!(load(&b"format: 1\n# caf\xe9\n"[..]).unwrap_err().iter().next().unwrap().line, 2);
}

#[test]
fn bad_and_repeated_names() {
    refuses(&entry(MONITORING, "My-Tlv: {code: 9, layout: gauge}"), 3, 6, "is no name");
    refuses(&entry(MONITORING, "self: {code: 9, layout: gauge}"), 3, 6, "Rust cannot use");
    refuses("layouts:\n  time_stamp: {fields: []}\n", 4, 4, "already names a layout");
    refuses(&layout(&["name: a, type: u8", "name: a, type: u8"]), 4, 7, "two fields named `a`");
    let twice = ["a", "b"].map(|name| Source::new(name, "format: 1\nrevision: mine\nextends: v3"));
    assert!(Registry::load(Source::built_in(), twice.into()).unwrap_err().to_string().contains("R004"));
}

#[test]
fn dangling_references() {
    refuses(&entry(MONITORING, "mine: {code: 9}"), 5, 6, "no layout `mine`");
    refuses(&entry("termination_tlv", "raeson: {code: 9}"), 5, 6, "another entry of `termination_tlv`: string, reason");
    refuses(&entry("route_monitoring", "group: {code: 9}"), 5, 4, "has no table `route_monitoring`");
    refuses(&entry(MONITORING, "timestamp: {per: [minutes]}"), 5, 6, "no field `minutes`");
    refuses(&entry(MONITORING, "stateless_flag: {code: 9}"), 5, 6, "needs the table `stateless_flag_type`");
    refuses(&layout(&["name: a, type: u65"]), 5, 6, "`u65` is no table");
    refuses("remove: [nothing]\n", 5, 3, "no `nothing` to remove");
    refuses("sections:\n  no.rule: §1\n", 5, 4, "no rule no.rule");
    refuses("since: draft-99\n", 5, 3, "no revision draft-99. There are v3, draft-12");
    assert!(load("format: 1\nrevision: a\nextends: b").unwrap_err().to_string().contains("draft-20, draft-21"));
    assert!(load("format: 1\nrevision: a\nextends: a").unwrap_err().to_string().contains("in a circle"));
}

#[test]
fn incomplete_files() {
    refuses(&entry(MONITORING, "mine: {layout: gauge}"), 6, 6, "needs a `code`");
    refuses("tables:\n  mine: {kind: codes, width: 33}\n", 6, 4, "needs a `width`");
    assert!(load("applies_to: [v3]").unwrap_err().to_string().contains("needs `format: 1`"));
    assert!(
        load(format!("format: 1\n{}", entry(MONITORING, "group: {code: 9}")))
            .unwrap_err()
            .to_string()
            .contains("applies_to")
    );
    let no_pdu =
        format!("format: 1\nrevision: mine\nextends: draft-20\n{}", entry(MONITORING, "bgp_message: {code: tbd}"));
    assert!(load(no_pdu).unwrap_err().to_string().contains("needs a numbered `bgp_message`"));
}

#[test]
fn clashes() {
    refuses(&entry(MONITORING, "group: {code: 7}"), 7, 6, "and so has `bgp_message`");
    refuses(&entry(MONITORING, "bgp_message: {code: 4}"), 7, 6, "and so has `group`");
    refuses(&entry("initiation_tlv", "mine: {code: 4, layout: gauge}"), 7, 6, "which is reserved");
    let wrong_rival = "group: {code: 7, clash: {with: timestamp, resolution: yields, reason: r}}";
    refuses(&entry(MONITORING, wrong_rival), 7, 6, "does not cover");
}

#[test]
fn numbers_out_of_range() {
    refuses(&entry(MONITORING, "group: {code: 70000}"), 8, 6, "does not fit the table's width");
    refuses(&entry(MONITORING, "group: {code: 0x8001}"), 8, 6, "has the E-bit");
    refuses(&entry(MONITORING, "mine: {code: 0x7fff, pen: 1, layout: gauge}"), 8, 6, "cannot have a PEN");
    refuses(&entry("peer_flags", "mine: {code: 8}"), 8, 6, "does not fit");
    refuses(&entry("path_status_flags", "mine: {code: 0x3000}"), 8, 6, "not a single bit");
    refuses(
        "tables:\n  mine: {kind: codes, width: 8, ranges: [{from: 1, to: 5, policy: private_use}], entries: {a: {code: 6}}}",
        8,
        4,
        "outside",
    );
    let in_v3 =
        format!("format: 1\napplies_to: [v3]\n{}", entry("initiation_tlv", "mine: {code: 1, pen: 1, layout: gauge}"));
    assert!(load(in_v3).unwrap_err().to_string().contains("no E-bit here"));
}

#[test]
fn impossible_layouts() {
    refuses(&layout(&["name: a, type: utf8", "name: b, type: u8"]), 9, 7, "takes the rest");
    refuses(&layout(&["name: a, type: u8, repeated: true", "name: b, type: u8"]), 9, 7, "takes the rest");
    refuses(&layout(&["name: a, type: u8, optional: true", "name: b, type: u8"]), 9, 7, "must be optional too");
    refuses(&layout(&["name: a, type: utf8, repeated: true"]), 9, 6, "needs a fixed size");
    refuses(&layout(&["name: a, type: u8, max: 256"]), 9, 6, "cannot hold");
    refuses(&layout(&["name: a, type: u8, size: 2"]), 9, 6, "only `bytes`");
    refuses(&layout(&["name: a, type: mine"]), 9, 6, "holds itself");
    let fields = Vec::from_iter((0..65).map(|number| format!("name: f{number}, type: u8")));
    let fields = Vec::from_iter(fields.iter().map(String::as_str));
    load(format!("format: 1\n{}", layout(&fields[..64]))).unwrap();
    refuses(&layout(&fields), 9, 5, "at most 64 fields");
    refuses(&entry(MONITORING, "sequence_number: {max_length: 7}"), 9, 6, "allows no length");
    refuses(&entry(MONITORING, "timestamp: {role: pdu}"), 9, 6, "only `bgp_message`");
}

#[test]
fn what_rust_types_fix_cannot_vary() {
    refuses(&entry("peer_type", "global: {code: 9}"), 10, 6, "the same numbers everywhere");
}

/// The first warning of a file that loads.
fn warning(text: &str) -> String {
    load(format!("format: 1\napplies_to: [draft-20]\n{text}")).unwrap().warnings().next().unwrap().to_string()
}

#[test]
fn a_key_with_no_effect_is_a_warning() {
    for (text, cause) in [
        (entry("message_type", "mine: {code: 200}"), "stays bytes"),
        (entry("message_type", "peer_up: {layout: gauge}"), "reads the seven standard messages itself"),
        (entry("initiation_tlv", "mine: {code: 9, layout: gauge, index: zero}"), "not `indexed`"),
        (entry("peer_type", "mine: {code: 9, min_length: 1}"), "`min_length` has no effect"),
        (entry(MONITORING, "mine: {code: 9, layout: gauge, role: parsing}"), "says nothing of how to read an UPDATE"),
        (
            "layouts: {mine: {fields: [{name: peer, type: peer_header, flags: own}]}}
tables: {own: {kind: bits, width: 8, entries: {v6: {code: 0}}}, message_type: {entries: {mine: {code: 200}}}}"
                .into(),
            "no flag named `ipv6`",
        ),
        ("tables:\n  mine: {kind: tlvs, width: 16}\n".into(), "nothing is read by it"),
        ("rules:\n  my.rule: {level: error, side: exporter, spec: §1, text: t}\n".into(), "cannot apply my.rule"),
    ] {
        let warning = warning(&text);
        assert!(warning.starts_with("warning[R011]") && warning.contains(cause), "{warning}");
    }
    assert_eq!(Registry::built_in().unwrap().warnings().count(), 0);
}

#[test]
fn an_overlay_that_has_the_name_of_a_newer_built_in_revision_still_loads() {
    let registry = load("format: 1\nrevision: draft-18\nextends: draft-17").unwrap();
    let bgp_message = |name| registry.revision(name).unwrap().tables[MONITORING].entries["bgp_message"].code;
    assert_eq!((bgp_message("draft-18"), bgp_message("draft-19")), (Some(1), Some(4)));
    assert!(registry.warnings().any(|warning| warning.to_string().starts_with("warning[R012]")));
}

#[test]
fn fields_refer_only_to_what_can_decide() {
    refuses(&layout(&["name: a, type: bytes, size: b", "name: b, type: u8"]), 5, 6, "`b`");
    refuses(&layout(&["name: a, type: u4", "name: b, type: ipv4"]), 9, 7, "starts inside a byte");
    refuses(&layout(&["name: a, type: u8", "name: b, type: u8, when: (a == 1)"]), 1, 7, "no brackets");
    refuses(&layout(&["name: a, type: u8", "name: b, switch: a"]), 6, 7, "`switch` and its `cases`");
}

#[test]
fn a_rule_names_only_what_can_be() {
    let rule = |test: &str| {
        format!("rules:\n  my.rule: {{level: error, side: exporter, spec: §1, text: t, in: timestamp, forbid: {test}}}")
    };
    refuses(&rule("minutes"), 5, 4, "has no field, TLV or flag `minutes`");
    refuses(&rule("kind == 256"), 5, 4, "256 does not fit the bits of `kind`");
    refuses(&rule("kind == never"), 5, 4, "has no code `never`");
}

#[test]
fn what_was_pasted_is_named() {
    let error = |text: &str| load(text.to_owned()).unwrap_err().to_string();
    assert!(error("```yaml\nformat: 1\napplies_to: [v3]\n```\n").contains("fence"));
    assert!(error("format: 1\napplies_to:\u{a0}[v3]\n").contains("no-break space"));
    assert!(error("format: 1\nrevision: mine\n").contains("`extends`"));
}

#[test]
fn draft_20_has_the_clashes_that_it_admits_to() {
    let registry = Registry::built_in().unwrap();
    let clashes: Vec<_> = registry.acknowledged().filter(|clash| clash.file.ends_with("draft-20.yaml")).collect();
    // Section 9 against IANA: Stats 1, Initiation 1 to 3, Termination 1, Peer Up 1 to 3 and Route Mirroring 1.
    assert_eq!(clashes.len(), 9);

    let without_admission = |source: Source| {
        let text = String::from_utf8_lossy(source.bytes())
            .replace("clash: {with: sys_name, resolution: yields, reason: *assigned}", "");
        Source::new(source.name(), text)
    };
    let errors =
        Registry::load(Source::built_in().into_iter().map(without_admission).collect(), Vec::new()).unwrap_err();
    assert!(
        errors.to_string().contains("`extended_flags` has number 2 of `initiation_tlv`, and so has `sys_name`"),
        "{errors}"
    );
}

#[test]
fn files_load_the_same_however_they_are_saved() {
    let text =
        format!("# é\nformat: 1\napplies_to: [draft-20]\n{}", entry(MONITORING, "path_status: {code: 0x10}  # free"));
    let units = |text: &str, bytes: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes).collect::<Vec<_>>();
    let marked = format!("\u{feff}{}", text.replace('\n', "\r\n"));
    let forms = [
        marked.clone().into_bytes(),
        text.replace('\n', "\r").into_bytes(),
        units(&marked, u16::to_le_bytes),
        units(&marked, u16::to_be_bytes),
        units(&text, u16::to_le_bytes),
        marked.chars().flat_map(|character| u32::from(character).to_le_bytes()).collect(),
    ];
    for form in forms {
        let registry = load(form).unwrap();
        assert_eq!(registry.revision("draft-20").unwrap().tables[MONITORING].entries["path_status"].code, Some(16));
    }
}

#[test]
fn limits_hold_just_above_and_not_just_below() {
    let limits = YamlLimits::default();
    let verdict = |text: String| {
        Source::new("f", text).parse::<serde::de::IgnoredAny>().map(|_| ()).map_err(|error| (error.code, error.message))
    };
    let names = |text, limit: &str| {
        assert!(matches!(verdict(text), Err((2, message)) if message.contains(&format!("--limit {limit}=N"))))
    };

    let padded = |size: usize| format!("a: 1\n#{}", "x".repeat(size - 6));
    assert_eq!(verdict(padded(limits.bytes)), Ok(()));
    names(padded(limits.bytes + 1), "yaml-bytes");

    let nested = |depth: usize| "[".repeat(depth) + &"]".repeat(depth);
    assert_eq!(verdict(nested(limits.depth)), Ok(()));
    names(nested(limits.depth + 1), "yaml-depth");
    names(nested(400_000), "yaml-depth");

    let list = |values: usize| format!("[{}]", "1,".repeat(values - 1));
    assert_eq!(verdict(list(limits.values)), Ok(()));
    names(list(limits.values + 1), "yaml-values");
    let wide = format!("a: &a [{}]\nb: [{}]", "1,".repeat(2000), "*a,".repeat(2000));
    names(wide, "yaml-values");
}
