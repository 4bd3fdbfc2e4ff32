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
    pub(super) body: Result<StatsBody<'a>, Error>,
}

/// What follows the per-peer header, or is the value of the Stats TLV in a revision that has one.
#[derive(Clone, Debug)]
pub(super) struct StatsBody<'a> {
    pub(super) declared_count: u32,
    pub(super) statistics: Tlvs<'a>,
}

impl<'a> StatsBody<'a> {
    fn read(mut reader: Reader<'a>, peer: &Peer<'_>, revision: &'static Revision) -> Result<Self, Error> {
        let declared_count = reader.read("stats count")?;
        let statistics = Tlvs::new(reader, revision, TlvTable::Statistic).under(peer.inherited());
        Ok(Self { declared_count, statistics })
    }
}

impl<'a> StatsReport<'a> {
    pub(crate) fn decode(peer: Peer<'a>, reader: Reader<'a>, revision: &'static Revision) -> Result<Self, Error> {
        if !revision.features.stats_container {
            let tlvs = Tlvs::new(Reader::default(), revision, TlvTable::StatsReport);
            let body = StatsBody::read(reader, &peer, revision)?;
            return Ok(Self { peer, tlvs, body: Ok(body) });
        }
        let (peer, tlvs) = peer.with_tlvs(Tlvs::new(reader, revision, TlvTable::StatsReport));
        let body = match tlvs.with_role(Role::Statistics) {
            Some(container) => StatsBody::read(container.reader(), &peer, revision),
            None => Err(Error::new(reader.offset(), "stats", Cause::Missing)),
        };
        Ok(Self { peer, tlvs, body })
    }

    /// The statistics, whatever Stats Count says. Each reads as a [`Statistic`](crate::value::Statistic).
    pub fn statistics(&self) -> Tlvs<'a> {
        match &self.body {
            Ok(body) => body.statistics.clone(),
            Err(_) => Tlvs::new(Reader::default(), self.tlvs.revision(), TlvTable::Statistic),
        }
    }

    /// Stats Count, unless the Stats TLV is missing or too short for it.
    pub fn declared_count(&self) -> Option<u32> {
        self.body.as_ref().ok().map(|body| body.declared_count)
    }
}
