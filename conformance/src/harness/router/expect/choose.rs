//! The comparison that each expectation stands for.

use super::routes::{self, Compared};
use super::stats::{self, Counted};
use super::{Scene, Standing, mirror, session, time, tlvs};
use crate::harness::router::scenario::Expectation;
use crate::harness::router::updates::Change;

pub(crate) fn standing(expectation: Expectation, scene: &Scene<'_>) -> Standing {
    match expectation {
        Expectation::PeerUp => session::once_up(scene, |_| Standing::Met),
        Expectation::Opens => session::opens(scene),
        Expectation::Addresses => session::addresses(scene),
        Expectation::Ports => session::ports(scene),
        Expectation::Instance => session::instance(scene),
        Expectation::PeerDown => session::peer_down(scene),

        Expectation::Routes => routes::follow_the_peer(scene),
        Expectation::Paths => routes::paths_stay_apart(scene),
        Expectation::AsPath => routes::attributes(scene, Compared::AsPath),
        Expectation::Attributes => routes::attributes(scene, Compared::Others),
        Expectation::NothingAdded => routes::attributes(scene, Compared::Defaults),
        Expectation::Labels => routes::attributes(scene, Compared::Labels),
        Expectation::AsWidth => routes::as_width(scene),
        Expectation::EndOfRib => routes::end_of_rib(scene),
        Expectation::SentRoutes => routes::sent(scene, Compared::Nothing),
        Expectation::SentAttributes => routes::sent(scene, Compared::Everything),

        Expectation::Stats => stats::agree(scene, Counted::Received),
        Expectation::StatsBeforePolicy => stats::agree(scene, Counted::ReceivedBeforePolicy),
        Expectation::SentStats => stats::agree(scene, Counted::Sent),
        Expectation::Mirror => mirror::verbatim(scene),

        Expectation::AnnouncementTimes => time::of_routes(scene, Change::Announce),
        Expectation::WithdrawalTimes => time::of_routes(scene, Change::Withdraw),
        Expectation::PeerUpTime => time::of_peer_up(scene),
        Expectation::PeerDownTime => time::of_peer_down(scene),
        Expectation::StatsTime => time::of_stats(scene),
        Expectation::MirrorTime => time::of_mirrored(scene),
        Expectation::TimestampTlvs => time::in_tlvs(scene),
        Expectation::TableNames => tlvs::table_names(scene),
        Expectation::SequenceNumbers => tlvs::sequence_numbers(scene),
    }
}
