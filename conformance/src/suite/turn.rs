//! The sessions of a case take turns to send.

use std::ops::Range;

use super::file::LaterTurn;

/// Some of a case's bytes, which go over one session. Most cases have one turn.
#[derive(Clone, Debug)]
pub(crate) struct Turn {
    /// Sessions are numbered from 0, in the order that they open.
    pub(crate) session: usize,
    /// The session of the same router that ends just before this one opens.
    pub(crate) replaces: Option<usize>,
    pub(crate) bytes: Range<usize>,
}

/// Why the sessions cannot take these turns, if they cannot.
pub(super) fn impossibility(turns: &[LaterTurn]) -> Option<String> {
    let mut is_open = vec![true];
    for LaterTurn { session, replaces, .. } in turns {
        let is_new = usize::from(*session) == is_open.len();
        if is_new {
            is_open.push(true);
        }
        let mut named = [session].into_iter().chain(replaces);
        if let Some(number) = named.find(|&&number| is_open.get(usize::from(number)) != Some(&true)) {
            return Some(format!("in `then`, session {number} is neither open nor the next to open"));
        }
        match replaces {
            Some(replaced) if is_new && replaced != session => is_open[usize::from(*replaced)] = false,
            Some(_) => return Some("in `then`, only a new session `replaces` an earlier one".into()),
            None => {}
        }
    }
    None
}
