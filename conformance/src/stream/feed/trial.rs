//! Tries the start of a file as a raw stream.

use super::Break;
use super::piece::Piece;
use super::resync::{Revisions, has_known_type, holds_message};
use super::splitter::Splitter;
use crate::stream::input::{Origin, Start, Trial};

pub(super) fn try_raw(sample: &[u8], revisions: Revisions, limits: bmp::Limits) -> Trial {
    let mut trial = Trial { first_message: None, interruption: None };
    let mut emit = |piece: Piece<'_>| {
        note(piece, sample, revisions, &mut trial);
        Ok(())
    };
    let mut splitter = Splitter::new(revisions, Origin::of_file(Start::File), limits);
    // A splitter fails only if `emit` does.
    _ = splitter.data(sample, &mut emit);
    _ = splitter.finish(&mut emit);
    trial
}

fn note(piece: Piece<'_>, sample: &[u8], revisions: Revisions, trial: &mut Trial) {
    match piece {
        Piece::Message { offset, .. } => {
            trial.first_message.get_or_insert(offset);
        }
        // A file may start with a message whose header is bad.
        Piece::Break { offset: 0, what: Break::LostFraming { .. } } => {
            trial.first_message.get_or_insert(0);
        }
        Piece::Break { offset, what: Break::LostFraming { .. } } => {
            trial.interruption.get_or_insert(offset);
        }
        Piece::Break { offset, what: Break::CutShort { .. } }
            if !could_be_cut_message(&sample[offset as usize..], revisions) =>
        {
            trial.interruption.get_or_insert(offset);
        }
        _ => {}
    }
}

/// Whether the last bytes of a stream could be the start of a message, and are not other bytes that only look like a
/// header.
fn could_be_cut_message(bytes: &[u8], revisions: Revisions) -> bool {
    bytes.first_chunk().is_none_or(|header| has_known_type(header, revisions)) && !holds_message(bytes, revisions)
}
