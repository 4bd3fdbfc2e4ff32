//! Every list that a station stores, at a size that real routers send and at one near its limit.

use std::net::Ipv4Addr;

use super::recipe::Recipe;
use super::routes::{Attributes, Family, Route, Segment, Tlv, Update, View};
use super::session::{Action, Peer, Reason, Session, Statistic};

/// One kind of list. Each of `sizes` makes a case.
struct Series {
    name: &'static str,
    /// What follows the size in a title.
    counted: &'static str,
    sizes: &'static [u16],
    rule: &'static str,
    /// The key of an event that shows whether the station kept the whole list.
    key: &'static str,
    make: fn(u16) -> Session,
}

/// Lets each series take one line of the tables below.
const fn series(
    name: &'static str,
    counted: &'static str,
    sizes: &'static [u16],
    rule: &'static str,
    key: &'static str,
    make: fn(u16) -> Session,
) -> Series {
    Series { name, counted, sizes, rule, key, make }
}

// Where a message has room, the largest size of a series sets the top bit of the list's length or count.
#[rustfmt::skip]
const OF_ALL_REVISIONS: &[Series] = &[
    series("nlris", "prefixes in one UPDATE", &[40, 8200], "station.routes", "prefix", |size| announced(Family::IPV4, size)),
    series("ipv6-nlris", "IPv6 prefixes in one MP_REACH_NLRI", &[40, 300], "station.families", "prefix", |size| announced(Family::IPV6, size)),
    series("withdrawals", "withdrawals in one UPDATE", &[40, 300], "station.routes", "prefix", |size| withdrawn(Family::IPV4, size)),
    series("path-withdrawals", "withdrawals with path IDs in one UPDATE", &[4100], "station.add-path", "path_id", path_withdrawals),
    series("vpn-withdrawals", "VPN withdrawals in one MP_UNREACH_NLRI", &[40, 300], "station.families", "prefix", |size| withdrawn(Family::IPV4_VPN, size)),
    series("ipv4-lengths", "IPv4 prefixes, one of each length", &[33], "station.routes", "prefix", |_| every_length(Family::IPV4)),
    series("ipv6-lengths", "IPv6 prefixes, one of each length", &[129], "station.families", "prefix", |_| every_length(Family::IPV6)),
    series("paths", "paths to one prefix", &[20, 260], "station.add-path", "path_id", paths),
    series("labels", "labels in a stack", &[4, 9], "station.label-stacks", "labels", labels),
    series("as-hops", "AS numbers in a path", &[20, 255, 8200], "station.attributes", "as_path", as_hops),
    series("two-byte-as-hops", "2-byte AS numbers in a path", &[20, 300], "station.as-width", "as_path", two_byte_as_hops),
    series("as-set", "members of an AS_SET", &[20, 255], "station.attributes", "as_path", as_set),
    series("as-segments", "segments in a path", &[5, 300], "station.attributes", "as_path", as_segments),
    series("communities", "communities", &[70, 8200], "station.attributes", "communities", communities),
    series("large-communities", "large communities", &[25, 2750], "station.attributes", "large_communities", large_communities),
    series("extended-communities", "extended communities", &[35, 4100], "station.attributes", "extended_communities", route_targets),
    series("attributes", "unknown attributes before the known ones", &[20, 100], "station.attributes", "as_path", unknown_attributes),
    series("capabilities", "unknown capabilities before ADD-PATH", &[20, 60], "station.peer-up", "path_id", capabilities),
    series("statistics", "statistics in one report", &[46], "station.stats", "value", |_| statistics()),
    series("strings", "strings in an Initiation", &[20, 300], "station.string-order", "tlvs", strings),
    series("admin-labels", "labels in a Peer Up", &[20, 300], "station.string-order", "tlvs", admin_labels),
    series("peers", "peers, every third with ADD-PATH", &[20, 1100], "station.peer-identity", "path_id", peers),
    series("messages", "Route Monitoring messages", &[300], "station.framing", "prefix", messages),
];

#[rustfmt::skip]
const OF_ROUTE_TLVS: &[Series] = &[
    series("indexes", "NLRIs, each with a TLV of its own", &[40, 300], "station.index", "tlvs", indexes),
    series("last-index", "NLRIs, with a TLV for the last", &[1100], "station.index", "tlvs", last_index),
    series("tlvs-of-a-route", "TLVs for one NLRI", &[20, 300], "station.index", "tlvs", tlvs_of_a_route),
    series("tlv-bytes", "bytes in an unknown TLV", &[300, 33_000], "station.unknown-tlv", "prefix", tlv_bytes),
    series("groups", "groups in one message", &[20, 260], "station.groups", "tlvs", groups),
    series("group-members", "members of one group", &[20, 300], "station.groups", "tlvs", group_members),
];

impl Series {
    fn recipe(&self, size: u16) -> Recipe {
        let id = format!("sizes/{}-{size}", self.name);
        let title = format!("{size} {}", self.counted);
        let make = self.make;
        Recipe::new(id, title, &[self.rule], &[self.key], move || make(size))
    }
}

pub(crate) fn sizes() -> Vec<Recipe> {
    let mut recipes = Vec::new();
    for series in OF_ALL_REVISIONS {
        for &size in series.sizes {
            recipes.push(series.recipe(size));
        }
    }
    for series in OF_ROUTE_TLVS {
        for &size in series.sizes {
            recipes.push(Recipe { needs_route_tlvs: true, ..series.recipe(size) });
        }
    }
    recipes
}

fn peer(family: Family) -> Peer {
    Peer::new(Ipv4Addr::new(192, 0, 2, 1), &[family])
}

fn announcing(family: Family, routes: impl IntoIterator<Item = Route>) -> Update {
    Update { announced: routes.into_iter().collect(), ..Update::new(View::InPre, family, Peer::AS) }
}

fn numbered(family: Family, count: u16) -> impl Iterator<Item = Route> {
    (0..count).map(move |number| Route::numbered(family, number))
}

/// Sends the UPDATEs and then one more route, which shows that the station still reads the session correctly.
fn session(peer: Peer, updates: impl IntoIterator<Item = Update>) -> Session {
    let family = peer.families[0];
    let mut session = Session::new(vec![peer]);
    for update in updates {
        session.send(0, update);
    }
    session.send(0, announcing(family, [Route::numbered(family, u16::MAX)]));
    session
}

fn announced(family: Family, count: u16) -> Session {
    session(peer(family), [announcing(family, numbered(family, count))])
}

fn withdrawn(family: Family, count: u16) -> Session {
    let withdrawal = Update { withdrawn: numbered(family, count).collect(), ..announcing(family, []) };
    session(peer(family), [announcing(family, numbered(family, count)), withdrawal])
}

fn path_withdrawals(count: u16) -> Session {
    let mut session = withdrawn(Family::IPV4, count);
    session.peers[0].add_path = vec![Family::IPV4];
    session
}

fn every_length(family: Family) -> Session {
    let routes =
        (0..=family.address_bits()).map(|length| Route::new(0xdfff_ffff_ffff_ffff_ffff_ffff_ffff_ffff, length));
    session(peer(family), [announcing(family, routes)])
}

fn paths(count: u16) -> Session {
    let routes = (1..=count).map(|number| Route { path_id: number.into(), ..Route::numbered(Family::IPV4, 0) });
    session(Peer { add_path: vec![Family::IPV4], ..peer(Family::IPV4) }, [announcing(Family::IPV4, routes)])
}

fn labels(count: u16) -> Session {
    let family = Family::IPV4_LABELLED;
    let labels = (0x8_0000..).take(count.into()).collect();
    let route = Route { labels, ..Route::numbered(family, 0) };
    session(Peer { has_label_stacks: true, ..peer(family) }, [announcing(family, [route])])
}

fn with_attributes(peer: Peer, change: impl FnOnce(&mut Attributes)) -> Session {
    let mut update = announcing(Family::IPV4, numbered(Family::IPV4, 1));
    change(&mut update.attributes);
    session(peer, [update])
}

/// The peer's AS and then others from `first` up, in segments that are as long as they can be.
fn long_path(first: u32, count: u16) -> Vec<Segment> {
    let hops = Vec::from_iter([Peer::AS].into_iter().chain(first..).take(count.into()));
    hops.chunks(255).map(|hops| Segment::Sequence(hops.to_vec())).collect()
}

fn as_hops(count: u16) -> Session {
    with_attributes(peer(Family::IPV4), |attributes| attributes.as_path = long_path(4_200_000_000, count))
}

fn two_byte_as_hops(count: u16) -> Session {
    with_attributes(Peer { has_two_byte_as: true, ..peer(Family::IPV4) }, |attributes| {
        attributes.as_path = long_path(64512, count)
    })
}

fn as_set(count: u16) -> Session {
    with_attributes(peer(Family::IPV4), |attributes| {
        attributes.as_path.push(Segment::Set((64512..).take(count.into()).collect()))
    })
}

fn set_or_sequence(asn: u32) -> Segment {
    if asn.is_multiple_of(2) { Segment::Set(vec![asn]) } else { Segment::Sequence(vec![asn]) }
}

/// The path has one segment to start with. Sets and sequences follow it in turn.
fn as_segments(count: u16) -> Session {
    with_attributes(peer(Family::IPV4), |attributes| {
        attributes.as_path.extend((64512..).map(set_or_sequence).take(usize::from(count) - 1))
    })
}

fn communities(count: u16) -> Session {
    with_attributes(peer(Family::IPV4), |attributes| {
        attributes.communities = (0xfbf4_8000..).take(count.into()).collect()
    })
}

fn large_communities(count: u16) -> Session {
    with_attributes(peer(Family::IPV4), |attributes| {
        attributes.large_communities =
            (0..u32::from(count)).map(|number| [4_200_000_000, 0x8000_0000, number]).collect()
    })
}

fn route_targets(count: u16) -> Session {
    with_attributes(peer(Family::IPV4), |attributes| {
        attributes.route_targets = (0xfbf4_8000_0000..).take(count.into()).collect()
    })
}

fn unknown_attributes(count: u16) -> Session {
    with_attributes(peer(Family::IPV4), |attributes| {
        attributes.unknown_lengths = (0..count).map(|number| number * 3).collect();
        attributes.is_reversed = true;
    })
}

fn capabilities(count: u16) -> Session {
    session(Peer { unassigned_capabilities: count as u8, add_path: vec![Family::IPV4], ..peer(Family::IPV4) }, [])
}

/// Every statistic of RFC 7854 and RFC 8671, for each family where it has one.
fn statistics() -> Session {
    const BY_FAMILY: [u16; 4] = [9, 10, 16, 17];
    let mut statistics = Vec::new();
    for code in 0..=17 {
        let families: &[Family] = if BY_FAMILY.contains(&code) { &Family::ALL } else { &[Family::IPV4] };
        for &family in families {
            statistics.push(Statistic { code, family, value: 0x1000_0000_8000_0000 + statistics.len() as u64 });
        }
    }
    let mut session = Session::new(vec![Peer::new(Ipv4Addr::new(192, 0, 2, 1), &Family::ALL)]);
    session.add_step(0, Action::Report(statistics));
    session
}

/// The texts count down, so that a station that sorts them is caught.
fn texts(name: &'static str, count: u16) -> Vec<Tlv> {
    (0..count).rev().map(|number| Tlv::Text(name, format!("n{number}"))).collect()
}

fn strings(count: u16) -> Session {
    let mut session = Session::new(Vec::new());
    session.router.tlvs = texts("string", count);
    session
}

fn admin_labels(count: u16) -> Session {
    let mut session = Session::new(vec![Peer { tlvs: texts("admin_label", count), ..peer(Family::IPV4) }]);
    session.add_step(0, Action::Up);
    session
}

fn numbered_peer(number: u16) -> Peer {
    let mut peer = Peer::new(Ipv4Addr::from_bits(0xac10_0001 + u32::from(number)), &[Family::IPV4]);
    if number.is_multiple_of(3) {
        peer.add_path.push(Family::IPV4);
    }
    peer
}

/// All come up and one goes down. Then the first four and the last four send routes, so each must still be remembered.
fn peers(count: u16) -> Session {
    let mut session = Session::new((0..count).map(numbered_peer).collect());
    let count = usize::from(count);
    for peer in 0..count {
        session.add_step(peer, Action::Up);
    }
    session.add_step(count / 2, Action::Down(Reason::RemoteNoData, Vec::new()));
    for peer in (0..4).chain(count - 4..count) {
        session.send(peer, announcing(Family::IPV4, numbered(Family::IPV4, 2)));
    }
    session
}

/// The route that ends every session is the last of the `count` messages.
fn messages(count: u16) -> Session {
    session(peer(Family::IPV4), numbered(Family::IPV4, count - 1).map(|route| announcing(Family::IPV4, [route])))
}

/// `count` routes in one UPDATE, each with the table names that `names` gives for its position.
fn named_routes(count: u16, names: impl Fn(u16) -> Vec<u16>) -> Session {
    let mut routes = Vec::new();
    for position in 0..count {
        let tlvs = names(position).into_iter().map(table_name).collect();
        routes.push(Route { tlvs, ..Route::numbered(Family::IPV4, position) });
    }
    session(peer(Family::IPV4), [announcing(Family::IPV4, routes)])
}

fn table_name(number: u16) -> Tlv {
    Tlv::Text("vrf_table_name", format!("n{number}"))
}

fn indexes(count: u16) -> Session {
    named_routes(count, |position| vec![position])
}

fn last_index(count: u16) -> Session {
    named_routes(count, |position| if position + 1 == count { vec![position] } else { Vec::new() })
}

/// The second of two routes has all the TLVs.
fn tlvs_of_a_route(count: u16) -> Session {
    named_routes(2, |position| if position == 0 { Vec::new() } else { (0..count).collect() })
}

fn tlv_bytes(count: u16) -> Session {
    let tlv = Tlv::Unknown { code: 1000, pen: None, value: vec![0x5a; count.into()] };
    session(peer(Family::IPV4), [Update { tlvs: vec![tlv], ..announcing(Family::IPV4, numbered(Family::IPV4, 1)) }])
}

/// Each route is in a group with the one before it, and in another with the one after.
fn groups(count: u16) -> Session {
    named_routes(count, |position| vec![position, (position + 1) % count])
}

/// Every route but the first is in the group.
fn group_members(count: u16) -> Session {
    named_routes(count + 1, |position| if position == 0 { Vec::new() } else { vec![0] })
}
