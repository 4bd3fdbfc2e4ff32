//! Comparing revisions with each other, and with IANA.

use bmp_registry::Registry;

#[test]
fn diff_tells_what_breaks_the_wire() {
    let registry = Registry::built_in().unwrap();
    let [old, new] = ["draft-20", "draft-21"].map(|name| registry.revision(name).unwrap());
    let changes = registry.diff(old, new);
    let breaks = |text: &str| changes.iter().find(|change| change.text == text).map(|change| change.breaks_wire);
    assert_eq!(breaks("route_monitoring_tlv: bgp_message moves from 7 to 4"), Some(true));
    assert_eq!(breaks("route_monitoring_tlv: timestamp has a length of 5 to 9, not 9"), Some(true));
    assert_eq!(breaks("route_monitoring_tlv: sequence_number is now: at most once"), Some(false));
    assert_eq!(breaks("extended_peer_flags: extended is new, as 7"), Some(false));
    assert_eq!(registry.diff(new, new), []);
}

#[cfg(feature = "iana")]
#[test]
fn iana_differences_come_with_the_yaml_that_mends_them() {
    use bmp_registry::{Source, iana};

    let xml = r#"<registry xmlns="http://www.iana.org/assignments"><registry id="peer-flags-loc-rib">
        <registration_rule>Standards Action</registration_rule>
        <record><value>0</value><description>F flag</description></record>
        <record><value>1</value><description>Q flag</description><xref data="rfc9999"/></record>
        <record><value>2</value><description>Reserved</description></record>
        <record><value>3-7</value><description>Unassigned</description></record>
    </registry></registry>"#;
    let of_the_table = |registry: &Registry, xml: &str| {
        let mut differences = iana::compare(registry.revision("v3").unwrap(), xml).unwrap();
        differences.retain(|difference| difference.table == "loc_rib_flags");
        differences
    };
    let yaml = iana::missing_yaml(&of_the_table(&Registry::built_in().unwrap(), xml));
    assert!(yaml.contains(r#"q_flag: {code: 1, title: "Q flag", spec: "RFC 9999"}"#), "{yaml}");

    let mended =
        Registry::load(Source::built_in(), vec![Source::new("new", format!("format: 1\napplies_to: [v3]\n{yaml}"))])
            .unwrap();
    assert!(of_the_table(&mended, xml).is_empty());
    assert!(of_the_table(&mended, &xml.replace("F flag", "G flag"))[0].text.contains("now describes 0"));
    assert!(iana::compare(&mended.revisions[0], "<html/>").is_err());
}
