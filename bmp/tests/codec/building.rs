//! Typed values give the bytes that the specifications draw, and a value that does not fit gives an error.

use bmp::bgp::*;
use bmp::code::*;
use bmp::revisions::{DRAFT_12, DRAFT_17, DRAFT_19, DRAFT_20, DRAFT_21, V3};
use bmp::value::{self, FamilyGauge, Reason, SequenceNumber, StatelessParsing, Statistic, Timestamp, VrfTableName};
use bmp::*;

use crate::{MARKER, PEER, hex, peer};

fn prefix(text: &str) -> Prefix {
    text.parse().unwrap()
}

fn built(
    revision: &'static Revision,
    build: impl FnOnce(&mut Encoder) -> Result<(), BuildError>,
) -> Result<Vec<u8>, BuildError> {
    let mut encoder = Encoder::new(revision);
    let result = build(&mut encoder);
    assert!(result.is_ok() || encoder.bytes().is_empty(), "a failed message leaves no trace");
    result.map(|()| encoder.into_bytes())
}

fn update(build: impl FnOnce(&mut UpdateBuilder<'_>)) -> Result<Vec<u8>, BuildError> {
    let mut out = Vec::new();
    UpdateBuilder::write(&mut out, AsWidth::Four, build).map(|()| out)
}

#[track_caller]
fn refused<T: std::fmt::Debug>(result: Result<T, BuildError>, cause: &str) {
    assert_eq!(result.unwrap_err().to_string(), cause);
}

#[test]
fn a_message_like_appendix_a() {
    let both = [AddPath { family: Family::IPV4_UNICAST, mode: AddPath::BOTH }];
    let bytes = built(&DRAFT_20, |encoder| {
        encoder
            .route_monitoring(&peer())
            .group(0x0b, &[1, 2])
            .tlv(&StatelessParsing { capability: Capability::AddPath(List::new(&both)) })
            .update(|update| {
                update.attribute(AttributeValue::Origin(Origin::IGP)).as_sequence(&[64500]);
                update.announce(Nlri { path_id: Some(1), ..prefix("198.51.100.0/24").into() });
                update.announce(Nlri { path_id: Some(2), ..prefix("0.0.0.0/0").into() });
            })
            .tlv_at(Index::Group(0x0b), &Opaque { id: TlvId::Enterprise { pen: 32473, code: 7 }, bytes: &[0xa1] })
            .tlv_at(Index::Nlri(2), &VrfTableName { text: "red".into() })
            .finish()
    });
    let expected = format!(
        "04 00000091 00 {PEER}  0004 0004 800b 0001 0002  0006 0006 0000 45 04 0001 01 03
         0007 0031 0000 {MARKER} 0031 02 0000 000d 40010100 400206 0201 0000fbf4 00000001 18c63364 00000002 00
         8007 0005 800b 00007ed9 a1  0005 0003 0002 726564"
    );
    assert_eq!(bytes, Ok(hex(&expected)));
}

#[test]
fn one_call_takes_each_revisions_form() {
    let end_of_rib = format!("{MARKER} 0017 02 0000 0000");
    let monitoring = |revision| {
        built(revision, |builder| {
            builder.route_monitoring(&peer()).update(|builder| _ = builder.end_of_rib(Family::IPV4_UNICAST)).finish()
        })
    };
    assert_eq!(monitoring(&V3), Ok(hex(&format!("03 00000047 00 {PEER} {end_of_rib}"))));
    assert_eq!(monitoring(&DRAFT_17), Ok(hex(&format!("04 0000004d 00 {PEER} 0001 0017 0000 {end_of_rib}"))));

    let group = |revision| {
        built(revision, |builder| builder.route_monitoring(&peer()).group(9, &[1, 2]).finish()).unwrap()[48..].to_vec()
    };
    assert_eq!(group(&DRAFT_12), hex("0005 0006 0000 0009 0001 0002"));
    assert_eq!(group(&DRAFT_19), hex("0002 0004 8009 0001 0002"));

    let gauge = Statistic::FamilyLocRib(FamilyGauge { afi: 2, safi: 1, value: 5 });
    let stats = |revision| {
        built(revision, |builder| builder.stats_report(&peer()).statistics(|builder| _ = builder.push(&gauge)).finish())
            .unwrap()[48..]
            .to_vec()
    };
    assert_eq!(stats(&DRAFT_19), hex("00000001 000a 000b 0002 01 0000000000000005"));
    assert_eq!(stats(&DRAFT_20), hex("0001 0013 00000001 000a 000b 0002 01 0000000000000005"));

    assert_eq!(
        [&V3, &DRAFT_20, &DRAFT_21].map(TimestampType::export),
        [None, Some(TimestampType(1)), Some(TimestampType(2))]
    );
    assert_eq!(Encoder::default().revision().name, "draft-20");
}

#[test]
fn the_other_messages() {
    let termination =
        built(&V3, |builder| builder.termination().tlv(&Reason { code: TerminationReason::OUT_OF_RESOURCES }).finish());
    assert_eq!(termination, Ok(hex("03 0000000c 05 0001 0002 0002")));

    let data = PeerDownData::Notification(Notification { code: 6, subcode: 2, data: &[1] });
    let down = built(&DRAFT_21, |builder| {
        builder
            .peer_down(&peer(), PeerDownReason::REMOTE_NOTIFICATION, data)
            .tlv(&SequenceNumber { number: 3 })
            .finish()
    });
    assert_eq!(
        down,
        Ok(hex(&format!("04 00000053 02 {PEER} 03 {MARKER} 0016 03 06 02 01  0005 0008 0000000000000003")))
    );

    let capabilities = [Capability::multiprotocol(Family::IPV6_UNICAST), Capability::FourOctetAs(65540)];
    let parameters = [Parameter::Capabilities(List::new(&capabilities))];
    let open = Open::new(65540, [192, 0, 2, 2].into(), &parameters);
    let up = built(&V3, |builder| {
        builder.peer_up(&PeerHeader::loc_rib(65540, [192, 0, 2, 2]), Endpoints::default(), &open, &open).finish()
    });
    let open = format!("{MARKER} 002b 01 04 5ba0 00b4 c0000202 0e 02 0c 0104 0002 00 01 4104 00010004");
    let zeros = |bytes| "00".repeat(bytes);
    assert_eq!(
        up,
        Ok(hex(&format!("03 0000009a 03  03 00 {} 00010004 c0000202 {} {open} {open}", zeros(24), zeros(28))))
    );
}

#[test]
fn the_header_decides_what_follows_it() {
    let narrow = PeerHeader { flags: PeerFlags::TWO_BYTE_AS, ..peer() };
    let bytes = built(&V3, |builder| {
        builder.route_monitoring(&narrow).update(|builder| _ = builder.as_sequence(&[64500])).finish()
    });
    assert_eq!(bytes.unwrap()[71..], hex("400204 0201 fbf4"));

    // RFC 9069 §5.1.
    let filtered = PeerHeader { flags: LocRibFlags::FILTERED.into(), ..PeerHeader::loc_rib(1, [0; 4]) };
    assert_eq!((filtered.to_bytes().unwrap()[..2].to_vec(), filtered.encoded_len()), (hex("03 80"), 42));
    assert_eq!(Endpoints::default().encoded_len(), 20);
}

#[test]
fn long_values_take_their_long_forms() {
    let attribute = |length| {
        update(|builder| _ = builder.attribute(AttributeValue::Other(AttributeType(99), &vec![0; length]))).unwrap()
            [23..27]
            .to_vec()
    };
    assert_eq!([attribute(255), attribute(256)], [hex("c0 63 ff 00"), hex("d0 63 0100")]);

    let path = update(|builder| _ = builder.as_sequence(&[1; 256])).unwrap();
    assert_eq!([&path[23..29], &path[29 + 255 * 4..]], [hex("50 02 0404 02 ff"), hex("02 01 00000001")]);

    // RFC 9072 §2.
    let open = |length| {
        Open::new(1, [0; 4].into(), &[Parameter::Other { code: 9, value: &vec![0; length] }]).to_bytes().unwrap()
            [28..35]
            .to_vec()
    };
    assert_eq!([open(253), open(254)], [hex("ff 09 fd 00000000"), hex("ff ff 0101 09 00fe")]);
}

#[test]
fn nothing_is_cut_down_to_fit() {
    let padded =
        |length| update(|builder| _ = builder.attribute(AttributeValue::Other(AttributeType(99), &vec![0; length])));
    assert_eq!(padded(65508).unwrap().len(), 65535);
    refused(padded(65509), "UPDATE has a length of 65536, and must have at most 65535");
    refused(padded(65536), "attribute has a length of 65536, and must have at most 65535");

    let tlv = |id, length| {
        built(&DRAFT_20, |builder| builder.initiation().tlv(&Opaque { id, bytes: &vec![0; length] }).finish())
    };
    let vendors = TlvId::Enterprise { pen: 1, code: 1 };
    assert!(tlv(TlvId::Numbered(9), 65535).is_ok() && tlv(vendors, 65531).is_ok());
    refused(tlv(TlvId::Numbered(9), 65536), "TLV value has a length of 65536, and must have at most 65535");
    refused(tlv(vendors, 65532), "TLV value has a length of 65532, and must have at most 65531");
    for code in [0x7fff, 0x8000] {
        refused(tlv(TlvId::Enterprise { pen: 1, code }, 0), "enterprise type is too large to have a PEN");
    }
    refused(tlv(TlvId::Numbered(0x8001), 4), "TLV type has the E-bit, so it needs a PEN");

    let name = |text: &str| {
        built(&DRAFT_20, |builder| builder.route_monitoring(&peer()).tlv(&VrfTableName { text: text.into() }).finish())
    };
    refused(name(""), "vrf_table_name has a length of 0, and must have at least 1");
    refused(name(&"x".repeat(256)), "vrf_table_name has a length of 256, and must have at most 255");

    refused(
        update(|builder| _ = builder.as_width(AsWidth::Two).as_sequence(&[65536])),
        "AS number is above 65535, where AS numbers have two bytes",
    );
    refused(
        update(|builder| _ = builder.as_path([(SegmentKind::SET, &[1; 256][..])])),
        "AS path segment has a length of 256, and must have at most 255",
    );
    refused(
        Capability::Other { code: 9, value: &[0; 256] }.to_bytes(),
        "capability value has a length of 256, and must have at most 255",
    );
    assert_eq!([Label::new(0xfffff, true), Label::new(0x100000, true)], [Some(Label([0xff, 0xff, 0xf1])), None]);
}

#[test]
fn what_a_revision_lacks_is_refused() {
    let short = Timestamp { kind: TimestampType(1), seconds: 1, microseconds: None };
    let stamp = |revision| built(revision, |builder| builder.route_monitoring(&peer()).tlv(&short).finish());
    assert!(stamp(&DRAFT_21).is_ok());
    refused(stamp(&DRAFT_20), "timestamp has a length of 5, and must have 9");
    refused(stamp(&DRAFT_19), "draft-19 has no timestamp in this message");
    refused(stamp(&V3), "v3 has no TLVs in this message");

    let vendors = Opaque { id: TlvId::Enterprise { pen: 1, code: 1 }, bytes: &[] };
    refused(
        built(&DRAFT_17, |builder| builder.initiation().tlv(&vendors).finish()),
        "draft-17 has no enterprise TLVs in this message",
    );
    refused(
        built(&DRAFT_20, |builder| builder.initiation().tlv_at(Index::Nlri(1), &vendors).finish()),
        "draft-20 has no indexes in this message",
    );
    refused(
        built(&DRAFT_20, |builder| builder.initiation().tlv(&SequenceNumber { number: 0 }).finish()),
        "draft-20 has no sequence_number in this message",
    );
}

#[test]
fn what_would_be_misread_is_refused() {
    refused(Index::Nlri(0).to_wire(&DRAFT_20), "index counts from 1");
    refused(Index::Group(0).to_wire(&DRAFT_12), "index counts from 1");
    refused(Index::Nlri(0x8000).to_wire(&DRAFT_20), "index reaches into the G-bit");
    let no_data =
        built(&V3, |builder| builder.peer_down(&peer(), PeerDownReason::LOCAL_FSM_EVENT, PeerDownData::None).finish());
    refused(no_data, "Peer Down has data that does not go with its reason");

    let (v4, v6, wrong) =
        (prefix("192.0.2.0/24"), prefix("2001:db8::/32"), "NLRI does not have the form of its address family");
    refused(update(|builder| _ = builder.announce(v6)), wrong);
    refused(update(|builder| _ = builder.mp_unreach(Family::IPV4_VPN, [v4])), wrong);
    refused(update(|builder| _ = builder.mp_unreach(Family::EVPN, [v4])), wrong);
    let opaque = |bytes| Nlri { destination: Destination::Opaque(bytes), ..v4.into() };
    refused(update(|builder| _ = builder.mp_unreach(Family::EVPN, [opaque(&[1, 2, 0])])), wrong);
    refused(update(|builder| _ = builder.announce(opaque(&[0]))), wrong);
    refused(
        update(|builder| _ = builder.announce(v4).withdraw(v4)),
        "UPDATE takes withdrawals, then attributes, then announcements",
    );

    refused(
        AttributeValue::Communities(List::default()).to_bytes(),
        "attribute is an empty list, which is malformed; leave it out",
    );

    #[derive(Encode)]
    struct Tail(Option<u8>, Option<u8>);
    refused(Tail(None, Some(1)).to_bytes(), "Tail needs the optional field before it");
}

#[test]
fn an_unfinished_message_is_discarded() {
    let mut encoder = Encoder::new(&V3);
    encoder.initiation().finish().unwrap();
    encoder.initiation().tlv(&value::SysName { text: "r1".into() });
    encoder.termination().finish().unwrap();
    assert_eq!(encoder.bytes(), hex("03 00000006 04  03 00000006 05"));
}
