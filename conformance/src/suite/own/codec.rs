//! Our own codec as the subject of the suite.

use std::collections::BTreeSet;

use super::decoder::Decoder;
use super::findings;
use crate::catalog::Catalog;
use crate::error::Result;
use crate::formats::events::Event;
use crate::suite::case::Case;
use crate::suite::compare::{Difference, exact_difference};

/// The bytes that come before a case's own, under one revision.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Opening {
    revision: &'static str,
    bytes: Vec<u8>,
}

/// Our own codec as the subject of any number of cases.
pub(crate) struct OwnCodec<'a> {
    catalog: &'a Catalog,
    /// The openings that were built again to the same bytes. Thousands of cases share a few, so once is enough.
    rebuilt_openings: BTreeSet<Opening>,
}

impl<'a> OwnCodec<'a> {
    pub(crate) fn new(catalog: &'a Catalog) -> Self {
        Self { catalog, rebuilt_openings: BTreeSet::new() }
    }

    /// The events that we give, and the first way in which we fail the case, if we do.
    pub(crate) fn run(&mut self, case: &Case) -> Result<(Vec<Event>, Option<Difference>)> {
        let opening = Opening { revision: case.revision.name, bytes: case.wire.bytes[..case.own_start].to_vec() };
        let rebuild_from = if self.rebuilt_openings.contains(&opening) { case.own_start as u64 } else { 0 };
        let mut decoder = Decoder::rebuilding_from(self.catalog, rebuild_from);
        decoder.read(case)?;
        if decoder.rebuild_failure.is_none() {
            self.rebuilt_openings.insert(opening);
        }

        let failure = if let Some(difference) = exact_difference(&case.events, &decoder.events) {
            Some(difference)
        } else if let Some(reason) = decoder.rebuild_failure {
            Some(Difference::of_whole_case(reason))
        } else {
            findings::first_mismatch(self.catalog, case)?.map(Difference::of_whole_case)
        };
        Ok((decoder.events, failure))
    }
}
