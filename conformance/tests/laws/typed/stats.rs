//! The law for a Stats Report.

use bmp::value::{Gauge, Statistic, StatsReportTlv};
use bmp::{Encode, Encoder, Message, MessageBuilder, TlvId, TlvValue};

use super::law::{BOTH_HEADERS_LEN, Law, Shorten, TLV_HEADER_LEN, assert_reads_as, unindexed};

const STATS_COUNT_LEN: usize = 4;
const ENTERPRISE_NUMBER_LEN: usize = 4;

pub(super) fn check(law: &Law, statistics: &[Statistic<'_>], tlvs: &[StatsReportTlv<'_>]) {
    let mut statistics = statistics.to_vec();
    statistics.retain(|&statistic| can_be_encoded(law, statistic));
    // A Stats TLV of 8 bytes can be taken for a sequence number, so there is always one statistic more.
    statistics.push(Statistic::LocRib(Gauge { value: 1 }));

    let container_len = if law.revision.features.stats_container { TLV_HEADER_LEN } else { 0 };
    let statistics_len: usize = statistics.iter().map(statistic_len).sum();
    let length = BOTH_HEADERS_LEN + container_len + STATS_COUNT_LEN + statistics_len;
    law.holds(
        unindexed(tlvs),
        length,
        |encoder| start(encoder, law, &statistics),
        |message| assert_has_statistics(message, &statistics),
    );
}

fn start<'e>(encoder: &'e mut Encoder, law: &Law, statistics: &[Statistic<'_>]) -> MessageBuilder<'e> {
    let mut message = encoder.stats_report(&law.peer);
    message.statistics(|list| {
        for statistic in statistics {
            list.push(statistic);
        }
    });
    message
}

fn can_be_encoded(law: &Law, statistic: Statistic<'_>) -> bool {
    start(&mut Encoder::new(law.revision), law, &[statistic]).finish().is_ok()
}

fn statistic_len(statistic: &Statistic<'_>) -> usize {
    let enterprise_len = if matches!(statistic.id(), TlvId::Enterprise { .. }) { ENTERPRISE_NUMBER_LEN } else { 0 };
    TLV_HEADER_LEN + enterprise_len + statistic.encoded_len()
}

fn assert_has_statistics(message: &Message<'_>, statistics: &[Statistic<'_>]) {
    let Message::StatsReport(report) = message else { panic!("{message:?}") };
    assert_eq!(report.declared_count(), Some(statistics.len() as u32));
    assert_eq!(report.statistics().count(), statistics.len());
    for (tlv, value) in report.statistics().zip(statistics) {
        assert_reads_as(&tlv, &value.shorten());
    }
}
