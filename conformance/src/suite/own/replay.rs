//! Plays the sessions of a case into a sink.

use crate::catalog::Catalog;
use crate::error::Result;
use crate::limits::Limits;
use crate::stream::feed::{Choice, Feed, Sink};
use crate::stream::input::{Origin, Streams};
use crate::suite::case::Case;

pub(crate) fn replay(catalog: &Catalog, case: &Case, choice: Choice, sink: &mut dyn Sink) -> Result<()> {
    let mut feed = Feed::new(catalog, choice, &Limits::default(), sink);
    let mut streams = Vec::new();
    for turn in &case.turns {
        if let Some(replaced) = turn.replaces {
            feed.close(streams[replaced])?;
        }
        if turn.session == streams.len() {
            streams.push(feed.open(Origin::of_file(case.start)));
        }
        let stream = streams[turn.session];
        for (bytes, is_lost) in case.wire.writes(&turn.bytes) {
            if is_lost {
                feed.gap(stream, bytes.len() as u64, "they were not captured")?;
            } else {
                feed.data(stream, bytes)?;
            }
        }
    }
    for stream in streams {
        feed.close(stream)?;
    }
    Ok(())
}
