//! What decoding and encoding allocate. Memory stands in for time, which a test cannot measure steadily.

use allocation_counter::measure;
use bmp::bgp::{AttributeValue, Community, Origin, Prefix};
use bmp::value::VrfTableName;
use bmp::{Encoder, Frame, Framer, Index, List, Message, Revision, Session, revisions};

use crate::peer;

fn build(encoder: &mut Encoder, routes: u16, groups: u16, members: &[u16], tlvs_per_group: u16) {
    let has_tlvs = encoder.revision().features.indexed_tlvs;
    let mut message = encoder.route_monitoring(&peer());
    for id in (1..=groups).filter(|_| has_tlvs) {
        message.group(id, members);
        (0..tlvs_per_group).for_each(|_| _ = message.tlv_at(Index::Group(id), &VrfTableName { text: "x".into() }));
    }
    message.update(|update| {
        update.attribute(AttributeValue::Origin(Origin::IGP)).as_sequence(&[64500, 64510]);
        update.attribute(AttributeValue::Communities(List::new(&[Community::new(64500, 1)])));
        (0..routes)
            .map(u16::to_be_bytes)
            .for_each(|[high, low]| _ = update.announce(Prefix::new([10, high, low, 0], 24).unwrap()));
    });
    message.finish().unwrap();
}

/// Visits everything, and returns the count of matches of TLVs to routes.
fn visit(session: &mut Session, frame: Frame<'_>) -> usize {
    let message = session.decode(frame).unwrap();
    assert!(message.malformation().is_none());
    let Message::RouteMonitoring(monitoring) = message else { panic!("it was built as Route Monitoring") };
    monitoring
        .routes()
        .map(|route| monitoring.tlvs_for(&route).filter(|tlv| tlv.get::<VrfTableName<'_>>().is_some()).count())
        .sum()
}

#[test]
fn an_ordinary_message_allocates_nothing() {
    for (revision, matches) in [(&revisions::V3, 0), (&revisions::DRAFT_20, 4)] as [(&Revision, _); 2] {
        let (mut encoder, mut framer, mut session) = (Encoder::new(revision), Framer::new(), Session::auto());
        let mut round = || {
            encoder.clear();
            build(&mut encoder, 5, 2, &[1, 3], 1);
            let (mut first, mut second) = encoder.bytes().split_at(20);
            assert_eq!(framer.next_frame(&mut first), Ok(None));
            assert_eq!(visit(&mut session, framer.next_frame(&mut second).unwrap().unwrap()), matches);
        };
        // The first messages size the buffers, and settle the revision.
        (0..5).for_each(|_| round());
        assert_eq!(measure(|| (0..100).for_each(|_| round())).count_total, 0, "{revision:?}");
    }
}

#[test]
fn a_huge_length_allocates_nothing() {
    let mut limits = bmp::Limits::default();
    limits.message_bytes = u32::MAX;
    let mut framer = Framer::with_limits(limits);
    assert!(measure(|| assert_eq!(framer.next_frame(&mut &[3, 255, 255, 255, 255, 4][..]), Ok(None))).bytes_total <= 8);
    assert_eq!(
        measure(|| assert!(Framer::new().next_frame(&mut &[3, 255, 255, 255, 255, 4][..]).is_err())).bytes_total,
        0
    );
}

#[test]
fn a_large_group_id_costs_no_more_than_a_small_one() {
    let cost = |id| {
        let mut encoder = Encoder::default();
        encoder.route_monitoring(&peer()).group(id, &[1, 2]).update(|_| {}).finish().unwrap();
        let frame = Frame::split(&mut encoder.bytes()).unwrap().unwrap();
        measure(|| assert!(Session::auto().decode(frame).is_ok())).bytes_total
    };
    assert_eq!(cost(0x7fff), cost(1));
}

#[test]
fn groups_are_never_expanded() {
    let (mut many, mut wide) = (Encoder::default(), Encoder::default());
    build(&mut many, 15_000, 15_000, &[1, 15_000], 1);
    let (mut session, frame) = (Session::new(many.revision()), Frame::split(&mut many.bytes()).unwrap().unwrap());
    assert!(measure(|| assert_eq!(visit(&mut session, frame), 30_000)).bytes_max < 16 * many.bytes().len() as u64);

    // 225 million matches, of which one route's are asked for.
    build(&mut wide, 15_000, 1, &Vec::from_iter(1..=15_000), 15_000);
    let (mut session, frame) = (Session::new(wide.revision()), Frame::split(&mut wide.bytes()).unwrap().unwrap());
    let cost = measure(|| {
        let Ok(Message::RouteMonitoring(monitoring)) = session.decode(frame) else {
            panic!("it was built as Route Monitoring")
        };
        assert_eq!(monitoring.tlvs_for(&monitoring.routes().last().unwrap()).count(), 15_000);
    });
    assert!(cost.bytes_max < 16 * wide.bytes().len() as u64);
}
