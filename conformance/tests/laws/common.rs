//! What several laws need.

use std::sync::LazyLock;

use bmp::{Revision, revisions};
use bmpspec::Tools;

pub(super) static TOOLS: LazyLock<Tools> = LazyLock::new(Tools::new);

/// Puts a sound Initiation first, so that what follows is read as BMP whatever it looks like.
pub(super) fn after_initiation(bytes: &[u8]) -> Vec<u8> {
    let version = bytes.first().copied().filter(|version| revisions::VERSIONS.contains(version)).unwrap_or(3);
    let initiation = [version, 0, 0, 0, 16, 4, 0, 1, 0, 1, b'd', 0, 2, 0, 1, b'n'];
    [&initiation[..], bytes].concat()
}

/// The revision that any byte stands for.
pub(super) fn choose_revision(choice: u8) -> &'static Revision {
    revisions::ALL[usize::from(choice) % revisions::ALL.len()]
}
