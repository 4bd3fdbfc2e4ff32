//! Statistics Reports (RFC 7854 §4.8, draft §5.4).

use std::collections::HashSet;

use super::config::Config;
use super::cursor::{Cursor, number};
use super::family::Family;
use super::names::{STATISTICS, StatLayout};
use super::peer_header::PeerHeader;
use super::quirk::Quirk;
use super::report::{Event, Fault, Report, set};
use super::tlv::{E_BIT, Kind, Registry, Tlv, mandatory, read_tlvs};
use super::tlv_values::describe_tlvs;

pub(super) fn stats_report(mut body: Cursor, config: Config, report: &mut Report) -> Result<(), Fault> {
    let mut header = PeerHeader::read(&mut body, config)?;
    let mut tlvs = Vec::new();
    if config.is_v4() {
        tlvs = read_tlvs(body, Registry::StatsReport, config, report)?;
        header.apply_extended_flags(&tlvs);
        recover_short_stats(&mut tlvs);
        body = mandatory(&tlvs, Kind::Stats, report)?;
    }
    read_statistics(body, &header, &tlvs, config, report)
}

/// Reads the Stats Count and the statistics after it, and reports an event for each that is known.
fn read_statistics(
    mut body: Cursor,
    header: &PeerHeader,
    tlvs: &[Tlv],
    config: Config,
    report: &mut Report,
) -> Result<(), Fault> {
    let quirk = config.quirk;
    let declared_count = body.u32()?;
    let mut count = 0;
    let mut seen_types = HashSet::new();
    while !body.is_empty() {
        if quirk == Quirk::StatsCount8Bits && count == (declared_count & 0xff) {
            return Ok(());
        }
        let stat_type = body.u16()?;
        let data = body.take_after_u16()?;
        count += 1;
        if quirk == Quirk::OneStatPerType && !seen_types.insert(stat_type) {
            continue;
        }
        if let Some(statistic) = read_statistic(stat_type, Cursor::new(data), config)? {
            let mut event = header.event("stat");
            event.extend(statistic);
            set(&mut event, "tlvs", describe_tlvs(tlvs, quirk));
            report.events.push(event);
        }
    }
    if count == declared_count { Ok(()) } else { Err(Fault::Malformed("the Stats Count is wrong")) }
}

/// A Stats TLV with one empty statistic has the type and the length of a Sequence Number. So in a report with no Stats
/// TLV, the first Sequence Number is taken for one.
fn recover_short_stats(tlvs: &mut [Tlv]) {
    if tlvs.iter().all(|tlv| tlv.kind != Kind::Stats)
        && let Some(tlv) = tlvs.iter_mut().find(|tlv| tlv.kind == Kind::SequenceNumber)
    {
        tlv.kind = Kind::Stats;
    }
}

/// Returns `None` for an unknown type or unexpected data, which must both be ignored.
fn read_statistic(mut stat_type: u16, mut data: Cursor, config: Config) -> Result<Option<Event>, Fault> {
    let quirk = config.quirk;
    if quirk == Quirk::EnterpriseStatAsRegistered && config.is_v4() && stat_type & E_BIT != 0 {
        stat_type &= !E_BIT;
        let _pen = data.u32()?;
    }
    let Some(&(name, layout)) = STATISTICS.get(usize::from(stat_type)) else {
        let is_refused = quirk == Quirk::UnknownStatEndsReport;
        return if is_refused { Err(Fault::Malformed("unknown statistic")) } else { Ok(None) };
    };

    let mut keys = Event::new();
    set(&mut keys, "stat_type", stat_type);
    set(&mut keys, "stat_name", name);
    match (layout, data.rest().len()) {
        (StatLayout::Counter, 4) | (StatLayout::Gauge, 8) => {}
        (StatLayout::FamilyGauge, 11) if quirk == Quirk::FamilyGaugesRefused => {
            return Err(Fault::Malformed("a statistic is neither 4 nor 8 bytes long"));
        }
        (StatLayout::FamilyGauge, 11) => set(&mut keys, "family", Family::read(&mut data)?.name()),
        _ => return Ok(None),
    }
    let value = number(data.rest());
    match quirk {
        Quirk::CountersSigned if layout == StatLayout::Counter => set(&mut keys, "value", value as i32),
        _ => set(&mut keys, "value", value),
    }
    Ok(Some(keys))
}
