//! A NOTIFICATION in words, for someone who has to mend a router's configuration.

use bmp::Hex;
use bmp::bgp::Notification;

/// An error code's name, and the names of its subcodes from 1 on. An empty name is a number that is not in use.
type ErrorCode = (&'static str, &'static [&'static str]);

/// The error codes from 1 on (RFC 4271 §4.5). Later RFCs added OPEN subcodes from 7 on, and those of Cease.
const ERROR_CODES: [ErrorCode; 6] = [
    ("Message Header Error", &["Connection Not Synchronized", "Bad Message Length", "Bad Message Type"]),
    (
        "OPEN Message Error",
        &[
            "Unsupported Version Number",
            "Bad Peer AS",
            "Bad BGP Identifier",
            "Unsupported Optional Parameter",
            "",
            "Unacceptable Hold Time",
            "Unsupported Capability",
            "",
            "",
            "",
            "Role Mismatch",
        ],
    ),
    (
        "UPDATE Message Error",
        &[
            "Malformed Attribute List",
            "Unrecognized Well-known Attribute",
            "Missing Well-known Attribute",
            "Attribute Flags Error",
            "Attribute Length Error",
            "Invalid ORIGIN Attribute",
            "",
            "Invalid NEXT_HOP Attribute",
            "Optional Attribute Error",
            "Invalid Network Field",
            "Malformed AS_PATH",
        ],
    ),
    ("Hold Timer Expired", &[]),
    ("Finite State Machine Error", &[]),
    (
        "Cease",
        &[
            "Maximum Number of Prefixes Reached",
            "Administrative Shutdown",
            "Peer De-configured",
            "Administrative Reset",
            "Connection Rejected",
            "Other Configuration Change",
            "Connection Collision Resolution",
            "Out of Resources",
            "Hard Reset",
        ],
    ),
];

/// How much of its data is shown.
const SHOWN_BYTES: usize = 32;

/// Such as `NOTIFICATION 2/2 (OPEN Message Error: Bad Peer AS) with the data fbf4`.
pub(super) fn describe(notification: &Notification<'_>) -> String {
    let Notification { code, subcode, data } = *notification;
    let mut text = format!("NOTIFICATION {code}/{subcode}");
    if let Some((name, subcodes)) = numbered_from_one(&ERROR_CODES, code) {
        match numbered_from_one(subcodes, subcode).filter(|detail| !detail.is_empty()) {
            Some(detail) => text += &format!(" ({name}: {detail})"),
            None => text += &format!(" ({name})"),
        }
    }
    if !data.is_empty() {
        text += &format!(" with the data {}", Hex(&data[..data.len().min(SHOWN_BYTES)]));
    }
    text
}

fn numbered_from_one<T>(items: &[T], number: u8) -> Option<&T> {
    items.get(usize::from(number).checked_sub(1)?)
}
