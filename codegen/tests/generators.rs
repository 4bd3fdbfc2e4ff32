//! The snapshots show what the generators write, and guard it against change. The vectors show that it is right.

use bmp_codegen::{c_header, markdown, overlay_rust, rust, wireshark};
use bmp_registry::{Registry, Source};

fn with(overlay: &str) -> Registry {
    Registry::load(Source::built_in(), vec![Source::new("overlay", overlay)]).unwrap()
}

#[test]
fn draft_20() {
    let registry = Registry::built_in().unwrap();
    let revision = registry.revision("draft-20").unwrap();
    // Only the published revisions go in, so that adding one leaves these as they are.
    let mut published = registry.clone();
    published.revisions.retain(|other| revision.descends_from(&other.name));
    published.layouts.retain(|name, _| {
        published
            .revisions
            .iter()
            .flat_map(|revision| revision.tables.values())
            .any(|table| table.entries.values().any(|entry| entry.layout == *name))
    });
    insta::assert_snapshot!("draft_20.rs", rust(&published, &[revision]));
    insta::assert_snapshot!("draft_20.h", c_header(revision));
}

#[test]
fn an_overlay_gets_its_own_types() {
    let source = overlay_rust(&with(
        "format: 1
applies_to: [draft-20]
layouts:
  hop: {fields: [{name: address, type: ipv4}, {name: type, type: hop_type}]}
  trace: {title: Hops, fields: [{name: id, type: bytes, size: 3}, {name: hops, type: hop, repeated: true}]}
tables:
  hop_type: {kind: codes, width: 8, entries: {loose: {code: 1}}}
  route_monitoring_tlv: {entries: {trace: {pen: 32473, code: 1}}}",
    ));
    insta::assert_snapshot!("overlay.rs", &source[..source.find("    /// BMP Initiation Information TLVs").unwrap()]);
    assert!(source.contains("pub static DRAFT_20") && !source.contains("pub static DRAFT_21"));
}

#[test]
fn text_from_the_registry_stays_text() {
    let registry = with(
        r#"format: 1
since: draft-20
tables:
  route_monitoring_tlv:
    entries:
      group: {title: "a\" */ /* ]] --[[ \\\n#define EVIL\e[2J | <script>x</script> ??/ `\u202e"}"#,
    );
    let revision = registry.revision("draft-20").unwrap();
    let outputs = [
        rust(&registry, &[revision]),
        c_header(revision),
        wireshark(&registry, revision),
        markdown(&registry, revision),
    ];
    let [rust, c, lua, markdown] = outputs.map(|output| {
        assert!(!output.contains(['\u{1b}', '\u{202e}']));
        output.lines().find(|line| line.contains("define EVIL")).unwrap().to_owned()
    });
    assert!(rust.trim_start().starts_with("/// a") && !rust.contains("<script>"), "{rust}");
    assert!(c.starts_with("#define BMP_ROUTE_MONITORING_TLV_GROUP 4 /* a") && !c.contains("??"), "{c}");
    assert_eq!((c.matches("/*").count(), c.matches("*/").count()), (1, 1), "{c}");
    assert_eq!(lua.matches('"').count(), 6, "{lua}");
    assert_eq!(markdown.replace("\\|", "").matches('|').count(), 8, "{markdown}");
    assert!(!markdown.contains("<script>"), "{markdown}");
}
