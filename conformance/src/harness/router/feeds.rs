//! Puts all that the router sent through `check`.

use std::fs;
use std::path::Path;

use super::Scenario;
use super::outcome::Played;
use super::play::RouterUnderTest;
use crate::check::{Checker, Finding, Options, Verdict};
use crate::error::{Context, Result};
use crate::harness::plan::Run;
use crate::stream::feed::{Choice, Feed};
use crate::stream::input::{Origin, Start, Streams};

/// What `check` makes of the feeds.
pub(super) struct Feeds {
    pub(super) verdict: Verdict,
    /// The name of each session, in the verdict's order.
    names: Vec<String>,
}

impl Feeds {
    /// Also writes the feeds to their files, if that was asked for. `all_played` is in the order of `scenarios`.
    pub(super) fn check(
        run: &Run<'_>,
        tested: &RouterUnderTest<'_>,
        scenarios: &[Scenario],
        all_played: &[Played],
    ) -> Result<Self> {
        let limits = &tested.subject.limits;
        let choice = tested.revision.map_or(Choice::Auto, Choice::Claimed);
        let mut checker = Checker::new(run.catalog, Options::default(), limits)?;
        let mut feed = Feed::new(run.catalog, choice, limits, &mut checker);
        let mut names = Vec::new();
        for (scenario, played) in scenarios.iter().zip(all_played) {
            for (session, bytes) in played.recordings.iter().enumerate().filter(|(_, bytes)| !bytes.is_empty()) {
                let name = scenario.feed_name(session);
                if let Some(folder) = &run.record_in {
                    record(folder, &name, bytes)?;
                }
                let stream = feed.open(Origin::of_file(Start::Session));
                feed.data(stream, bytes)?;
                feed.close(stream)?;
                names.push(name);
            }
        }
        drop(feed);
        Ok(Self { verdict: checker.verdict(), names })
    }

    pub(super) fn finding(&self, rule: &str) -> Option<&Finding> {
        self.verdict.findings.iter().find(|finding| finding.rule == rule)
    }

    /// The name of the feed in which a finding was first made.
    pub(super) fn name_for(&self, finding: &Finding) -> &str {
        self.names.get(finding.session).map_or("", String::as_str)
    }
}

fn record(folder: &Path, name: &str, bytes: &[u8]) -> Result<()> {
    let path = folder.join(name);
    let written = fs::create_dir_all(folder).and_then(|()| fs::write(&path, bytes));
    written.context(format!("cannot write {}", path.display()))
}
