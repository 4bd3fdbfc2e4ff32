//! The model router's BMP, in version 3 or in draft-20.

use std::io::Write;
use std::net::TcpStream;
use std::sync::LazyLock;
use std::time::{Duration, SystemTime};

use super::bgp::{self, Family, Key, Path, with_length};
use super::faults::Quirk;
use crate::wire;

pub(super) const POST_POLICY: u8 = 0x40;
pub(super) const TWO_BYTE_AS: u8 = 0x20;
pub(super) const RIB_OUT: u8 = 0x10;
/// 64497:100.
pub(super) const VRF_RD: u64 = 0xfbf1_0000_0064;

pub(super) static LOC_RIB: LazyLock<Header> = LazyLock::new(|| Header {
    peer_type: 3,
    flags: 0,
    distinguisher: 0,
    address: [0; 4],
    as_and_id: wire::hex("0000fbf1 cb007102"),
});

/// A per-peer header, but for its timestamp.
#[derive(Clone)]
pub(super) struct Header {
    pub(super) peer_type: u8,
    pub(super) flags: u8,
    pub(super) distinguisher: u64,
    pub(super) address: [u8; 4],
    pub(super) as_and_id: Vec<u8>,
}

pub(super) struct Exporter {
    pub(super) quirk: Quirk,
    pub(super) is_v4: bool,
    pub(super) station: Option<TcpStream>,
    pub(super) sequence_number: u64,
}

impl Exporter {
    pub(super) fn begin(&mut self, station: TcpStream) {
        self.station = Some(station);
        if self.quirk != Quirk::SequenceGoesOn {
            self.sequence_number = 0;
        }
        self.send(4, &wire::hex("0001 0001 64  0002 0001 6d"));
    }

    fn send(&mut self, kind: u8, body: &[u8]) {
        if let Some(station) = &mut self.station {
            _ = station.write_all(&wire::message(if self.is_v4 { 4 } else { 3 }, kind, body));
            self.sequence_number += 1;
        }
    }

    fn timestamp(&self, time: SystemTime) -> Vec<u8> {
        let since_1970 = time.duration_since(SystemTime::UNIX_EPOCH).unwrap();
        let shown = match self.quirk {
            Quirk::ZeroTimestamps => Duration::ZERO,
            Quirk::ClockSlightlyAhead => since_1970 + Duration::from_millis(50),
            Quirk::DatedInTheFuture => since_1970 + Duration::from_secs(3600),
            _ => since_1970,
        };
        [(shown.as_secs() as u32).to_be_bytes(), shown.subsec_micros().to_be_bytes()].concat()
    }

    /// Sends a message that has a per-peer header.
    pub(super) fn send_about(&mut self, kind: u8, header: &Header, time: SystemTime, body: &[u8]) {
        let identity = [&header.distinguisher.to_be_bytes()[..], &[0; 12], &header.address, &header.as_and_id].concat();
        self.send(kind, &[&[header.peer_type, header.flags][..], &identity, &self.timestamp(time), body].concat());
    }

    /// Reports routes that have one path, or that are all withdrawn, each with the time of its last change.
    pub(super) fn monitor(
        &mut self,
        header: &Header,
        family: Family,
        routes: &[(Key, SystemTime)],
        path: Option<&Path>,
    ) {
        let keys = Vec::from_iter(routes.iter().map(|(key, _)| key.clone()));
        let update = bgp::update(family, &keys, path);
        let oldest = routes.iter().map(|(_, time)| *time).min().unwrap_or(SystemTime::now());
        if !self.is_v4 {
            return self.send_about(0, header, oldest, &update);
        }
        let mut tlvs = indexed_tlv(1, 0, &self.sequence_number.to_be_bytes());
        let first_index = u16::from(self.quirk != Quirk::IndexesFromZero);
        for ((_, time), index) in routes.iter().zip(first_index..) {
            const ADJ_RIB_IN_TIME: u8 = 2;
            tlvs.extend(indexed_tlv(3, index, &[&[ADJ_RIB_IN_TIME][..], &self.timestamp(*time)].concat()));
        }
        let is_red = (header.distinguisher != 0) != (self.quirk == Quirk::WrongTableName);
        tlvs.extend(indexed_tlv(5, 0, if is_red { b"red" } else { b"global" }));
        tlvs.extend(indexed_tlv(7, 0, &update));
        self.send_about(0, header, oldest, &tlvs);
    }

    /// Each statistic is its type and its value.
    pub(super) fn report(&mut self, header: &Header, statistics: &[(u8, Vec<u8>)]) {
        let mut body = (statistics.len() as u32).to_be_bytes().to_vec();
        body.extend(statistics.iter().flat_map(|(kind, value)| tlv(*kind, value)));
        self.send_about(1, header, SystemTime::now(), &if self.is_v4 { tlv(1, &body) } else { body });
    }
}

pub(super) fn tlv(kind: u8, value: &[u8]) -> Vec<u8> {
    [vec![0, kind], with_length(value)].concat()
}

pub(super) fn indexed_tlv(kind: u8, index: u16, value: &[u8]) -> Vec<u8> {
    [&[0, kind][..], &(value.len() as u16).to_be_bytes(), &index.to_be_bytes(), value].concat()
}
