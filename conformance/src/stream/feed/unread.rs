//! Sums up what an input held that was not read.

use std::collections::{BTreeMap, BTreeSet};

use indexmap::IndexMap;

use crate::english::count;
use crate::stream::input::Unread;

/// Beyond these, all causes count as one.
const MOST_CAUSES: usize = 100;

#[derive(Default)]
pub(super) struct Tally {
    counts: IndexMap<(&'static str, String), u64>,
    /// The ports that BMP went to.
    stations: BTreeSet<u16>,
    /// By their port, the connections that showed none, and their bytes.
    silent: BTreeMap<u16, (u64, u64)>,
    /// The gaps in all sessions, and the bytes in and around them.
    gaps: (u64, u64),
}

impl Tally {
    pub(super) fn add(&mut self, Unread { count, unit, cause }: Unread) {
        let mut key = (unit, cause);
        if self.counts.len() >= MOST_CAUSES && !self.counts.contains_key(&key) {
            key.1 = "for other causes".into();
        }
        if count > 0 {
            *self.counts.entry(key).or_default() += count;
        }
    }

    pub(super) fn add_connection(&mut self, port: u16, has_bmp: bool, bytes: u64) {
        if has_bmp {
            self.stations.insert(port);
        } else if bytes > 0 {
            let (connections, total) = self.silent.entry(port).or_default();
            *connections += 1;
            *total += bytes;
        }
    }

    pub(super) fn add_gap(&mut self, bytes: u64) {
        self.gaps.0 += 1;
        self.gaps.1 += bytes;
    }

    /// A sentence for each cause.
    pub(super) fn sentences(mut self) -> Vec<String> {
        // One gap has a finding that says all of this.
        if let (gaps @ 2.., bytes) = self.gaps {
            self.add(Unread::new(bytes, "byte", format!("in and around {gaps} gaps")));
        }
        for (port, (connections, bytes)) in std::mem::take(&mut self.silent) {
            if self.stations.contains(&port) {
                let cause =
                    format!("of {} to the station's port {port}, with no message to be found", count(bytes, "byte"));
                self.add(Unread::new(connections, "connection", cause));
            }
        }
        self.counts
            .into_iter()
            .map(|((unit, cause), number)| format!("not read: {} {cause}", count(number, unit)))
            .collect()
    }
}
