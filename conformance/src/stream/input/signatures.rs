//! What the first bytes of an input say, and the way out for files that we do not read.

const CONVERT: &str = "`editcap -F pcapng IN OUT` makes one that can be read";
const UNPACK: &str = "unpack it, and give the files in it";

/// The first bytes of the other formats that Wireshark reads.
const CAPTURES: [(&[u8], &str); 13] = [
    (b"snoop\0\0\0", "snoop"),
    (b"RTSS", "Network Monitor"),
    (b"GMBU", "Network Monitor"),
    (b"TRSNIFF data", "Sniffer"),
    (b"XCP\0", "NetXRay"),
    (b"\xaa\xaa\xaa\xaa\x20\0\0\0", "5View"),
    (b"\x01\x10\x4c\x00\x01\x05", "LANalyzer"),
    (b"TR\0d\0\0\0\0", "nettl"),
    (b"ObserverPktBuffer", "Observer"),
    (b"\x05VNF", "Visual Networks"),
    (b"iptrace ", "iptrace"),
    (b"\x7fver", "Peek"),
    (b"+---------+-------", "K12 text"),
];

/// Where each signature stands, what has it, and the way out.
const ARCHIVES: [(usize, &[u8], &str, &str); 7] = [
    (257, b"ustar", "a tar archive", UNPACK),
    (0, b"PK\x03\x04", "a zip archive", UNPACK),
    (0, b"7z\xbc\xaf", "a 7z archive", UNPACK),
    (0, b"!<arch>\n", "an ar archive", UNPACK),
    (0, b"\x02\x21\x4c\x18", "an lz4 file of the legacy format", "`lz4cat FILE |` unpacks it for an input of `-`"),
    (0, b"BZh", "a bzip2 file", "`bzcat FILE |` unpacks it for an input of `-`"),
    (0, b"\xfd7zXZ", "an xz file", "`xzcat FILE |` unpacks it for an input of `-`"),
];

/// Why an input that starts with these bytes is not read, if it is known to be something else.
pub(super) fn refusal(head: &[u8]) -> Option<String> {
    let capture = CAPTURES.iter().find(|(magic, _)| head.starts_with(magic));
    let archive = ARCHIVES.iter().find(|(at, magic, ..)| head.get(*at..).is_some_and(|rest| rest.starts_with(magic)));
    let capture = capture.map(|(_, name)| format!("the input is a capture in the {name} format; {CONVERT}"));
    capture.or(archive.map(|(_, _, name, way_out)| format!("the input starts as {name} does; {way_out}")))
}

/// What bytes with no BMP in them may be, as the end of a sentence.
pub(super) fn guess(first: &[u8]) -> &'static str {
    match first {
        [0xff, 0xff, 0xff, 0xff, ..] => ", as plain BGP does",
        [_, _, _, _, 0, 12 | 13 | 16 | 17, 0, _, ..] => ", as an MRT dump does",
        _ => "",
    }
}

/// For a file that has BMP between other bytes.
pub(super) fn unknown_container(first_message: u64, interruption: u64) -> String {
    format!(
        "the input is no raw stream: its first message is at byte {first_message}, and other bytes stand at byte \
         {interruption}, as in a format that is not known here. If it is a capture, {CONVERT}. If it is raw BMP after \
         all, `tail -c +{}` cuts it to its first message",
        first_message + 1
    )
}

/// Whether these bytes start with a BMP version, and a length below 16 MiB.
pub(super) fn starts_as_bmp(bytes: &[u8]) -> bool {
    matches!(bytes, [version, 0, ..] if bmp::revisions::VERSIONS.contains(version))
}
