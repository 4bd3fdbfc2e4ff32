//! Stats Report (RFC 7854 §4.8, draft-20 §5.4).

use crate::peer::Peer;
use crate::schema::{Revision, Role, TlvTable};
use crate::tlv::Tlvs;
use crate::wire::{Cause, Error, Reader};

/// A Stats Report.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct StatsReport<'a> {
    /// The peer that the statistics are about.
    pub peer: Peer<'a>,
    pub(crate) tlvs: Tlvs<'a>,
    /// Stats Count and the statistics, or why there are none.
    pub(crate) body: Result<(u32, Tlvs<'a>), Error>,
}

impl<'a> StatsReport<'a> {
    pub(crate) fn decode(peer: Peer<'a>, reader: Reader<'a>, revision: &'static Revision) -> Result<Self, Error> {
        let read_body = |mut body: Reader<'a>, peer: Peer<'_>| {
            Ok((body.read("stats count")?, Tlvs::new(body, revision, TlvTable::Statistic).under(peer.inherited())))
        };
        if !revision.features.stats_container {
            let tlvs = Tlvs::new(Reader::default(), revision, TlvTable::StatsReport);
            return Ok(Self { peer, tlvs, body: Ok(read_body(reader, peer)?) });
        }
        let (peer, tlvs) = peer.with(Tlvs::new(reader, revision, TlvTable::StatsReport));
        let container =
            tlvs.with_role(Role::Statistics).ok_or_else(|| Error::new(reader.offset(), "stats", Cause::Missing));
        Ok(Self { peer, body: container.and_then(|tlv| read_body(tlv.reader(), peer)), tlvs })
    }

    /// The statistics, whatever Stats Count says. Each reads as a [`Statistic`](crate::value::Statistic).
    pub fn statistics(&self) -> Tlvs<'a> {
        let none = |_| Tlvs::new(Reader::default(), self.tlvs.revision(), TlvTable::Statistic);
        self.body.as_ref().map_or_else(none, |(_, statistics)| statistics.clone())
    }

    /// Stats Count, unless the Stats TLV is missing or too short for it.
    pub fn declared_count(&self) -> Option<u32> {
        self.body.as_ref().ok().map(|(count, _)| *count)
    }
}
