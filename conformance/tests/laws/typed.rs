//! A message of typed values has the length that they predict, and decodes to them.

use std::collections::BTreeSet;
use std::fmt::Debug;
use std::net::IpAddr;

use arbitrary::Arbitrary;
use bmp::bgp::{AttributeValue, Capability, Family, NextHop, Notification, Open, Parameter, Prefix};
use bmp::code::{PeerDownReason, PeerFlags, PeerType};
use bmp::schema::Role;
use bmp::value::*;
use bmp::*;

#[derive(Arbitrary, Debug)]
pub struct Typed<'a> {
    revision: u8,
    peer: PeerHeader,
    body: Body<'a>,
}

#[derive(Arbitrary, Debug)]
enum Body<'a> {
    Initiation(Vec<InitiationTlv<'a>>),
    Termination(Vec<TerminationTlv<'a>>),
    Mirroring(Vec<RouteMirroringTlv<'a>>),
    PeerUp(Vec<Capability<'a>>, Vec<PeerUpDownTlv<'a>>),
    PeerDown(Notification<'a>, Vec<PeerUpDownTlv<'a>>),
    Stats(Vec<Statistic<'a>>, Vec<StatsReportTlv<'a>>),
    Monitoring(Routes<'a>, Vec<(Index, RouteMonitoringTlv<'a>)>),
}

#[derive(Arbitrary, Debug)]
struct Routes<'a> {
    // Sets, because a prefix that comes twice is a sign of misread path IDs.
    withdrawn: BTreeSet<Prefix>,
    announced: BTreeSet<Prefix>,
    path: Vec<u16>,
    attributes: Vec<AttributeValue<'a>>,
}

pub fn typed_messages_decode_to_themselves(typed: &Typed<'_>) {
    let revision = revisions::ALL[usize::from(typed.revision) % revisions::ALL.len()];
    let mut peer = typed.peer;
    // The wire has only the V flag to tell IPv4 from an IPv6 address that starts with twelve zeros.
    let is_ipv6 = peer.peer_type != PeerType::LOC_RIB && peer.flags.contains(PeerFlags::IPV6);
    let bits = match peer.address {
        IpAddr::V4(address) => address.to_ipv6_compatible().to_bits(),
        IpAddr::V6(address) => address.to_bits(),
    };
    peer.address =
        u32::try_from(bits).ok().filter(|_| !is_ipv6).map_or(IpAddr::V6(bits.into()), |bits| IpAddr::V4(bits.into()));
    let law = Law { revision, peer };
    match &typed.body {
        Body::Initiation(tlvs) => law.holds(plain(tlvs), 6, |encoder| encoder.initiation(), |_| {}),
        Body::Termination(tlvs) => law.holds(plain(tlvs), 6, |encoder| encoder.termination(), |_| {}),
        Body::Mirroring(tlvs) => law.holds(plain(tlvs), 48, |encoder| encoder.route_mirroring(&peer), |_| {}),
        Body::PeerUp(capabilities, tlvs) => {
            let parameters = [Parameter::Capabilities(List::new(capabilities))];
            let open = Open::new(peer.asn, peer.bgp_id, &parameters);
            let same = |message: &Message<'_>| {
                assert!(matches!(message, Message::PeerUp(up) if up.received.parameters == open.parameters))
            };
            law.holds(
                plain(tlvs),
                68 + 2 * open.encoded_len(),
                |it| it.peer_up(&peer, Endpoints::default(), &open, &open),
                same,
            );
        }
        Body::PeerDown(notification, tlvs) => {
            let (reason, data) = (PeerDownReason::LOCAL_NOTIFICATION, PeerDownData::Notification(*notification));
            let same = |message: &Message<'_>| assert!(matches!(message, Message::PeerDown(down) if down.data == data));
            law.holds(plain(tlvs), 49 + data.encoded_len(), |it| it.peer_down(&peer, reason, data), same);
        }
        Body::Stats(statistics, tlvs) => law.for_stats(statistics, tlvs),
        Body::Monitoring(routes, tlvs) => law.for_routes(routes, tlvs),
    }
}

fn plain<T: Copy>(tlvs: &[T]) -> Vec<(Index, T)> {
    tlvs.iter().map(|&tlv| (Index::All, tlv)).collect()
}

struct Law {
    revision: &'static Revision,
    peer: PeerHeader,
}

/// Whether a TLV reads as this value, and the length that the value predicts for it.
fn compare<'a, T: TlvValue<'a> + PartialEq + Debug>(tlv: &Tlv<'a>, value: &T) -> usize {
    match (value.id(), tlv.spec()) {
        // A number can be that of a known TLV, and two TLVs can share one.
        (TlvId::Named(_), Some(spec)) if !spec.shares_code => assert_eq!(tlv.get::<T>().unwrap().as_ref(), Ok(value)),
        (TlvId::Named(_), spec) => assert!(spec.is_some()),
        (id, _) => assert!(tlv.is(id)),
    }
    assert_eq!(tlv.bytes(), value.to_bytes().unwrap());
    4 + 2 * usize::from(tlv.index().is_some()) + tlv.pen().encoded_len() + value.encoded_len()
}

/// Values of two lifetimes can be compared only once both are the shorter.
trait Shorten {
    type Short<'s>: TlvValue<'s> + PartialEq + Debug
    where
        Self: 's;
    fn shorten(&self) -> Self::Short<'_>;
}

macro_rules! shorten {
    ($($name:ident),*) => {$(
        impl Shorten for $name<'_> {
            type Short<'s> = $name<'s> where Self: 's;
            fn shorten(&self) -> $name<'_> {
                *self
            }
        }
    )*};
}

shorten!(
    InitiationTlv,
    TerminationTlv,
    RouteMirroringTlv,
    PeerUpDownTlv,
    StatsReportTlv,
    RouteMonitoringTlv,
    Statistic
);

impl Law {
    /// `start` writes `length` bytes, and `same` checks them. TLVs that the revision refuses are left out.
    fn holds<T: Shorten>(
        &self,
        mut tlvs: Vec<(Index, T)>,
        length: usize,
        start: impl for<'e> Fn(&'e mut Encoder) -> MessageBuilder<'e>,
        same: impl Fn(&Message<'_>),
    ) {
        let build = |tlvs: &[(Index, T)]| {
            let mut encoder = Encoder::new(self.revision);
            let built = tlvs
                .iter()
                .fold(&mut start(&mut encoder), |it, (index, value)| it.tlv_at(*index, &value.shorten()))
                .finish();
            built.map(|()| encoder.into_bytes())
        };
        tlvs.retain(|tlv| build(std::slice::from_ref(tlv)).is_ok());
        let Ok(bytes) = build(&tlvs) else { return };
        let mut session = Session::new(self.revision);
        let message = session.decode(Frame::split(&mut bytes.as_slice()).unwrap().unwrap()).unwrap();
        assert!(message.peer().is_none_or(|peer| peer.header() == self.peer));
        same(&message);

        let read: Vec<_> = message.tlvs().filter(|tlv| tlv.span().start >= length).collect();
        assert_eq!(read.len(), tlvs.len());
        let mut predicted = length;
        for (tlv, (index, value)) in read.iter().zip(&tlvs) {
            assert_eq!(tlv.index().unwrap_or(Index::All).to_wire(self.revision), index.to_wire(self.revision));
            predicted += compare(tlv, &value.shorten());
        }
        assert_eq!(bytes.len(), predicted);
    }

    fn for_stats(&self, statistics: &[Statistic<'_>], tlvs: &[StatsReportTlv<'_>]) {
        fn start<'e>(encoder: &'e mut Encoder, peer: &PeerHeader, statistics: &[Statistic<'_>]) -> MessageBuilder<'e> {
            let mut message = encoder.stats_report(peer);
            message.statistics(|list| statistics.iter().for_each(|it| _ = list.push(it)));
            message
        }
        let fits = |it: &&Statistic<'_>| start(&mut Encoder::new(self.revision), &self.peer, &[**it]).finish().is_ok();
        // A Stats TLV of 8 bytes can be taken for a sequence number, so there is always one statistic more.
        let statistics: Vec<_> =
            statistics.iter().filter(fits).copied().chain([Statistic::LocRib(Gauge { value: 1 })]).collect();
        let size =
            |it: &Statistic<'_>| 4 + it.encoded_len() + 4 * usize::from(matches!(it.id(), TlvId::Enterprise { .. }));
        let length =
            52 + 4 * usize::from(self.revision.features.stats_container) + statistics.iter().map(size).sum::<usize>();
        self.holds(
            plain(tlvs),
            length,
            |it| start(it, &self.peer, &statistics),
            |message| {
                let Message::StatsReport(report) = message else { panic!("{message:?}") };
                assert_eq!(
                    (report.declared_count(), report.statistics().count()),
                    (Some(statistics.len() as u32), statistics.len())
                );
                report.statistics().zip(&statistics).for_each(|(tlv, value)| _ = compare(&tlv, &value.shorten()));
            },
        );
    }

    fn for_routes(&self, routes: &Routes<'_>, tlvs: &[(Index, RouteMonitoringTlv<'_>)]) {
        let of = |prefixes: &BTreeSet<Prefix>, is_ipv4| {
            Vec::from_iter(prefixes.iter().copied().filter(|it| it.address().is_ipv4() == is_ipv4))
        };
        let [withdrawn, unreached, reached, announced] = [
            (&routes.withdrawn, true),
            (&routes.withdrawn, false),
            (&routes.announced, false),
            (&routes.announced, true),
        ]
        .map(|(set, is_ipv4)| of(set, is_ipv4));
        let path = Vec::from_iter(routes.path.iter().copied().map(u32::from));
        let attributes = Vec::from_iter(routes.attributes.iter().copied().filter(|it| it.to_bytes().is_ok()));
        let build = |update: &mut bgp::UpdateBuilder<'_>| {
            withdrawn.iter().fold(&mut *update, |it, &prefix| it.withdraw(prefix)).as_sequence(&path);
            update.mp_unreach(Family::IPV6_UNICAST, unreached.clone()).mp_reach(
                Family::IPV6_UNICAST,
                NextHop::Ip(self.peer.address),
                reached.clone(),
            );
            attributes.iter().fold(&mut *update, |it, &value| it.attribute(value));
            announced.iter().fold(update, |it, &prefix| it.announce(prefix));
        };
        let start = for_any_encoder(|encoder| {
            let mut message = encoder.route_monitoring(&self.peer);
            message.update(build);
            message
        });
        let mut alone = Encoder::new(self.revision);
        if start(&mut alone).finish().is_err() {
            return;
        }
        self.holds(tlvs.to_vec(), alone.bytes().len(), start, |message| {
            let Message::RouteMonitoring(monitoring) = message else { panic!("{message:?}") };
            let update = monitoring.update().unwrap();
            assert!(update.attributes().skip(3).map(|it| it.value().unwrap()).eq(attributes.iter().copied()));
            // These TLVs can declare an encoding that the UPDATE was not written in.
            if !message.tlvs().any(|tlv| matches!(tlv.role(), Role::Parsing | Role::PeerFlags)) {
                assert!(update.as_path().unwrap().hops().eq(path.iter().copied()));
                let sent = [(&withdrawn, true), (&unreached, true), (&reached, false), (&announced, false)];
                let sent = sent.into_iter().flat_map(|(prefixes, is_withdrawn)| {
                    prefixes.iter().map(move |&it| (bgp::Nlri::from(it), is_withdrawn))
                });
                assert!(update.routes().map(|route| (route.nlri(), route.is_withdrawn())).eq(sent));
            }
        });
    }
}

/// Tells the compiler that a closure's builder borrows from its encoder.
fn for_any_encoder<F: for<'e> Fn(&'e mut Encoder) -> MessageBuilder<'e>>(start: F) -> F {
    start
}
