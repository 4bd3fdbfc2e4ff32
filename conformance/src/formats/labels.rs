//! Times and peers, as people read them.

/// A time from the wire, in UTC.
pub(crate) fn time(seconds: u32, microseconds: u32) -> String {
    let time = chrono::DateTime::from_timestamp(seconds.into(), 0).unwrap_or_default().naive_utc();
    if microseconds == 0 { time.to_string() } else { format!("{time}.{microseconds:06}") }
}

/// A peer as an operator would name it.
pub(crate) fn peer(peer: &bmp::Peer<'_>) -> String {
    let name =
        if peer.rib() == bmp::Rib::LocRib { format!("Loc-RIB {}", peer.bgp_id()) } else { peer.address().to_string() };
    let instance = if peer.distinguisher().0 == 0 { String::new() } else { format!(" in {}", peer.distinguisher()) };
    format!("{name} AS{}{instance}", peer.asn())
}

/// When a packet was captured, in the form of RFC 3339. `None` if that is beyond any calendar.
pub(crate) fn capture_time(since_1970: std::time::Duration) -> Option<String> {
    let time = chrono::DateTime::from_timestamp(since_1970.as_secs().try_into().ok()?, since_1970.subsec_nanos())?;
    Some(time.to_rfc3339_opts(chrono::SecondsFormat::Micros, true))
}
