//! Whether mirrored UPDATEs are the ones that were sent.

use bmp::Hex;

use super::{Mismatch, Scene, Standing};

/// A router may mirror a sample of the messages, or none (RFC 7854 §4.7). Those that it does mirror are verbatim.
pub(super) fn verbatim(scene: &Scene<'_>) -> Standing {
    let mirrored = &scene.reported.mirrored;
    let was_sent = |bytes: &Vec<u8>| scene.peer.updates.iter().any(|sent| sent.bytes == *bytes);
    if let Some(altered) = mirrored.iter().find(|mirrored| !was_sent(&mirrored.update)) {
        let reason = format!("this UPDATE is mirrored, and the peer sent none like it: {}", Hex(&altered.update));
        return Standing::Broken(Mismatch::at(altered.envelope.message, reason));
    }
    match mirrored.len() {
        0 => awaiting_mirror(),
        count if count < scene.peer.updates.len() => Standing::MetSoFar,
        _ => Standing::Met,
    }
}

pub(super) fn awaiting_mirror() -> Standing {
    Standing::Awaiting("it mirrored no UPDATE, and need not (RFC 7854 §4.7)".into())
}
