//! The part of the law that is the same for every type of message: its peer, its TLVs and its length.

use std::fmt::Debug;

use bmp::value::{
    InitiationTlv, PeerUpDownTlv, RouteMirroringTlv, RouteMonitoringTlv, Statistic, StatsReportTlv, TerminationTlv,
};
use bmp::{
    BuildError, Encode, Encoder, Frame, Index, Message, MessageBuilder, PeerHeader, Revision, Session, Tlv, TlvId,
    TlvValue,
};

pub(super) const COMMON_HEADER_LEN: usize = 6;
/// The common header and the per-peer header.
pub(super) const BOTH_HEADERS_LEN: usize = COMMON_HEADER_LEN + 42;
/// A TLV's type and length.
pub(super) const TLV_HEADER_LEN: usize = 4;

pub(super) struct Law {
    pub(super) revision: &'static Revision,
    pub(super) peer: PeerHeader,
}

impl Law {
    /// Builds a message, decodes it, and compares the two. TLVs that the revision refuses are left out.
    ///
    /// `start` writes the `length` bytes that come before the TLVs, and `check_body` checks what they decode to.
    pub(super) fn holds<T: Shorten>(
        &self,
        mut tlvs: Vec<(Index, T)>,
        length: usize,
        start: impl for<'e> Fn(&'e mut Encoder) -> MessageBuilder<'e>,
        check_body: impl Fn(&Message<'_>),
    ) {
        tlvs.retain(|tlv| {
            let mut trial = Encoder::new(self.revision);
            finish_with(start(&mut trial), std::slice::from_ref(tlv)).is_ok()
        });
        let mut encoder = Encoder::new(self.revision);
        if finish_with(start(&mut encoder), &tlvs).is_err() {
            return;
        }
        let bytes = encoder.into_bytes();

        let mut session = Session::new(self.revision);
        let frame = Frame::split(&mut bytes.as_slice()).unwrap().unwrap();
        let message = session.decode(frame).unwrap();
        assert!(message.peer().is_none_or(|peer| peer.header() == self.peer));
        check_body(&message);

        let decoded: Vec<_> = message.tlvs().filter(|tlv| tlv.span().start >= length).collect();
        assert_eq!(decoded.len(), tlvs.len());
        let mut predicted = length;
        for (tlv, (index, value)) in decoded.iter().zip(&tlvs) {
            assert_eq!(tlv.index().unwrap_or(Index::All).to_wire(self.revision), index.to_wire(self.revision));
            assert_reads_as(tlv, &value.shorten());
            predicted += header_len(tlv) + value.shorten().encoded_len();
        }
        assert_eq!(bytes.len(), predicted);
    }
}

pub(super) fn unindexed<T: Copy>(tlvs: &[T]) -> Vec<(Index, T)> {
    tlvs.iter().map(|&tlv| (Index::All, tlv)).collect()
}

fn finish_with<T: Shorten>(mut message: MessageBuilder<'_>, tlvs: &[(Index, T)]) -> Result<(), BuildError> {
    for (index, value) in tlvs {
        message.tlv_at(*index, &value.shorten());
    }
    message.finish()
}

pub(super) fn assert_reads_as<'a, T: TlvValue<'a> + PartialEq + Debug>(tlv: &Tlv<'a>, value: &T) {
    match (value.id(), tlv.spec()) {
        // The value is compared only if its type is certain. A TLV that is given by number can have the number of a
        // known one, and two named TLVs can share a number.
        (TlvId::Named(_), Some(spec)) if !spec.shares_code => assert_eq!(tlv.get::<T>().unwrap().as_ref(), Ok(value)),
        (TlvId::Named(_), spec) => assert!(spec.is_some()),
        (id, _) => assert!(tlv.is(id)),
    }
    assert_eq!(tlv.bytes(), value.to_bytes().unwrap());
}

/// The length of all that comes before a TLV's value: its type and length, and any index and enterprise number.
fn header_len(tlv: &Tlv<'_>) -> usize {
    let index_len = if tlv.index().is_some() { 2 } else { 0 };
    TLV_HEADER_LEN + index_len + tlv.pen().encoded_len()
}

/// Gives a value a shorter lifetime. A made-up value borrows from the input and a decoded one from the message, and
/// generic code can compare them only if their lifetimes are the same.
pub(super) trait Shorten {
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
