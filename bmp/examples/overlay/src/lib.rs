//! Typed values for ACME's TLVs, and draft-20 as ACME speaks it.

include!(concat!(env!("OUT_DIR"), "/acme.rs"));

#[cfg(test)]
mod tests {
    use bmp::{Encoder, Frame, PeerHeader, Session};

    use crate::code::{PathStatusFlags, ProbeKind};
    use crate::revisions::DRAFT_20;
    use crate::value::{Latency, PathStatus, RouteMonitoringTlv};

    #[test]
    fn the_overlays_tlvs_are_typed() -> Result<(), Box<dyn std::error::Error>> {
        let latency = Latency { probe: ProbeKind::TWAMP, microseconds: 900, jitter: None };
        let status = PathStatus { status: PathStatusFlags::BEST, reason: None };
        let mut encoder = Encoder::new(&DRAFT_20);
        encoder.route_monitoring(&PeerHeader::loc_rib(64500, [192, 0, 2, 1])).tlv(&latency).tlv(&status).finish()?;
        assert_eq!(bmp::Hex(&encoder.bytes()[48..]).to_string(), "80010009000000007ed9020000038400080004000000000002");

        let mut session = Session::new(&DRAFT_20);
        let message = session.decode(Frame::split(&mut encoder.bytes())?.unwrap())?;
        let values: Vec<RouteMonitoringTlv<'_>> = message.tlvs().filter_map(|tlv| tlv.get()?.ok()).collect();
        assert_eq!(values, [RouteMonitoringTlv::Latency(latency), RouteMonitoringTlv::PathStatus(status)]);
        Ok(())
    }
}
