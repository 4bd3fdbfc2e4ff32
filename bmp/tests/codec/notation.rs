//! Values as text, in both directions.

use std::fmt::{Debug, Display};
use std::str::FromStr;

use bmp::bgp::{Community, Distinguisher, ExtendedCommunity, Family, LargeCommunity, Prefix};
use bmp::{Hex, Text};

#[track_caller]
fn spelled<T: FromStr<Err: Debug> + Display + PartialEq + Debug>(pairs: &[(T, &str)], refused: &[&str]) {
    for (value, text) in pairs {
        assert_eq!((&value.to_string()[..], &text.parse::<T>().unwrap()), (*text, value));
    }
    refused.iter().for_each(|text| assert!(text.parse::<T>().is_err(), "{text}"));
}

#[test]
fn distinguishers() {
    let pairs = [
        (0x0000_fbf4_ffff_ffff, "64500:4294967295"),
        (0x0001_c000_0201_0007, "192.0.2.1:7"),
        (0x0002_0001_0000_0007, "65536:7"),
        (0x0002_0000_ffff_0007, "65535L:7"),
        (0x0003_0000_0000_00ab, "0x00030000000000ab"),
    ];
    spelled(
        &pairs.map(|(bits, text)| (Distinguisher(bits), text)),
        &["", "1", "65536:65536", "192.0.2.1:65536", "1:2:3"],
    );
}

#[test]
fn communities() {
    spelled(&[(Community(0xfbf4_000a), "64500:10")], &["65536:1", "1", "1:2:3"]);
    spelled(&[(LargeCommunity(u32::MAX, 0, 1000), "4294967295:0:1000")], &["1:2", "1:2:3:4"]);
    let pairs = [
        (0x0002_fbf4_0000_0001, "rt:64500:1"),
        (0x0103_c000_0201_0001, "soo:192.0.2.1:1"),
        (0x0302_0000_0000_0008, "0x0302000000000008"),
    ];
    spelled(&pairs.map(|(bits, text)| (ExtendedCommunity(bits), text)), &["rt:0x1", "64500:1"]);
}

#[test]
fn prefixes_and_families() {
    let v6 = Prefix::new([0x2001, 0xdb8, 0, 0, 0, 0, 0, 0], 32).unwrap();
    spelled(
        &[(Prefix::new([10, 0, 100, 0], 24).unwrap(), "10.0.100.0/24"), (v6, "2001:db8::/32")],
        &["10.0.0.0", "10.0.0.0/33", "10.0.0.1/24", "::/129"],
    );
    assert_eq!("192.0.2.255/25".parse::<Prefix>().unwrap().masked().to_string(), "192.0.2.128/25");
    assert_eq!("2001:db8:ff00::/33".parse::<Prefix>().unwrap().masked().to_string(), "2001:db8:8000::/33");
    spelled(&[(Family::EVPN, "evpn"), (Family { afi: 1, safi: 241 }, "1/241")], &["1/256", "ipv5"]);
}

#[test]
fn text_is_safe_to_print() {
    assert_eq!(Text(b"r1's \x1b[2J\n\xff caf\xc3\xa9 \xe2\x80\xae").to_string(), r"r1's \u{1b}[2J\n\xff café \u{202e}");
    assert_eq!(Hex(&[0xab; 40]).to_string(), "ab".repeat(40));
}

/// The standard library is the other implementation.
#[test]
fn addresses_and_numbers_are_spelled_as_std_does() {
    for zeros in 0..=u8::MAX {
        let groups = [1, 0x20, 0x300, 0x4000, 0xf, 0xffff, 0xabc, 0x10];
        let address = std::net::Ipv6Addr::from(std::array::from_fn(|at| groups[at] * u16::from(zeros >> at & 1)));
        assert_eq!(Prefix::new(address, 128).unwrap().to_string(), format!("{address}/128"));
    }
    for number in (0..10).flat_map(|power| [10u32.pow(power) - 1, 10u32.pow(power), 10u32.pow(power) + 7]) {
        assert_eq!(LargeCommunity(number, u32::MAX, number).to_string(), format!("{number}:{}:{number}", u32::MAX));
    }
}

#[test]
fn a_refusal_shows_the_form_that_is_wanted() {
    assert_eq!("1".parse::<Community>().unwrap_err().to_string(), "expected a community such as 64500:1");
}

#[test]
fn debug_output_is_fit_to_read() {
    let body = "0000 001f 400206 0201 0000fbf4  800e13 0001 04 04 c0000201 00 48 000640 000c81 c63364";
    let bytes = crate::hex(&crate::update(body));
    let update = bmp::bgp::Update::decode(&mut bmp::Reader::new(&bytes), Default::default()).unwrap();
    let parameters = [bmp::bgp::Parameter::Other { code: 9, value: &[] }];
    let shown: [(&dyn Debug, _); 6] = [
        (&update.as_path().unwrap(), r#""64500""#),
        (
            &update.routes().next().unwrap(),
            "Announced(Nlri { path_id: None, labels: [Label(100, 0b0000), Label(200, 0b0001)], rd: None, \
             destination: Prefix(198.51.100.0/24) })",
        ),
        (&bmp::bgp::FamilySet::from_iter([Family::EVPN, Family::IPV4_VPN]), "{ipv4_vpn, evpn}"),
        (&bmp::bgp::Parameters::new(&parameters), "[Other { code: 9, value: [] }]"),
        (&bmp::revisions::DRAFT_20, "draft-20"),
        (&Text(b"a\"\xff"), r#""a\"\xff""#),
    ];
    shown.iter().for_each(|(value, text)| assert_eq!(format!("{value:?}"), *text));
}
