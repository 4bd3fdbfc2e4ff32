//! Sums up what an input held that was not read.

use std::collections::{BTreeMap, BTreeSet};

use indexmap::IndexMap;

use crate::english::count;
use crate::stream::input::Unread;

/// Beyond these, all causes count as one.
const MOST_CAUSES: usize = 100;

/// The words after a count.
#[derive(PartialEq, Eq, Hash)]
struct Label {
    unit: &'static str,
    cause: String,
}

/// A number of things, and the bytes in all of them.
#[derive(Default)]
struct Total {
    count: u64,
    bytes: u64,
}

impl Total {
    fn add(&mut self, bytes: u64) {
        self.count += 1;
        self.bytes += bytes;
    }
}

#[derive(Default)]
pub(super) struct Tally {
    counts: IndexMap<Label, u64>,
    /// The ports that BMP went to.
    station_ports: BTreeSet<u16>,
    /// The connections that showed no BMP, by the port that they went to.
    without_bmp: BTreeMap<u16, Total>,
    /// The gaps in all sessions, with the bytes in and around them.
    gaps: Total,
}

impl Tally {
    pub(super) fn add(&mut self, unread: Unread) {
        if unread.count == 0 {
            return;
        }
        let mut label = Label { unit: unread.unit, cause: unread.cause };
        if self.counts.len() >= MOST_CAUSES && !self.counts.contains_key(&label) {
            label.cause = "for other causes".into();
        }
        *self.counts.entry(label).or_default() += unread.count;
    }

    pub(super) fn add_station_port(&mut self, port: u16) {
        self.station_ports.insert(port);
    }

    pub(super) fn add_connection_without_bmp(&mut self, port: u16, bytes: u64) {
        if bytes > 0 {
            self.without_bmp.entry(port).or_default().add(bytes);
        }
    }

    pub(super) fn add_gap(&mut self, bytes: u64) {
        self.gaps.add(bytes);
    }

    /// A sentence for each cause.
    pub(super) fn sentences(mut self) -> Vec<String> {
        self.sum_up_gaps();
        self.sum_up_connections_without_bmp();
        let counts = self.counts.into_iter();
        counts.map(|(label, number)| format!("not read: {} {}", count(number, label.unit), label.cause)).collect()
    }

    /// A single gap needs no sum, since its own finding says as much.
    fn sum_up_gaps(&mut self) {
        if self.gaps.count > 1 {
            self.add(Unread::new(self.gaps.bytes, "byte", format!("in and around {} gaps", self.gaps.count)));
        }
    }

    /// Only those that went to a station's port are worth a mention. The rest are other traffic.
    fn sum_up_connections_without_bmp(&mut self) {
        for (port, connections) in std::mem::take(&mut self.without_bmp) {
            if self.station_ports.contains(&port) {
                let bytes = count(connections.bytes, "byte");
                let cause = format!("of {bytes} to the station's port {port}, with no message to be found");
                self.add(Unread::new(connections.count, "connection", cause));
            }
        }
    }
}
