//! What the first bytes of an input say, and advice for files that we do not read.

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

/// A kind of archive or compressed file that is not unpacked here.
struct Archive {
    /// Where the signature stands in the file.
    offset: usize,
    signature: &'static [u8],
    name: &'static str,
    advice: &'static str,
}

const ARCHIVES: [Archive; 7] = [
    Archive { offset: 257, signature: b"ustar", name: "a tar archive", advice: UNPACK },
    Archive { offset: 0, signature: b"PK\x03\x04", name: "a zip archive", advice: UNPACK },
    Archive { offset: 0, signature: b"7z\xbc\xaf", name: "a 7z archive", advice: UNPACK },
    Archive { offset: 0, signature: b"!<arch>\n", name: "an ar archive", advice: UNPACK },
    Archive {
        offset: 0,
        signature: b"\x02\x21\x4c\x18",
        name: "an lz4 file of the legacy format",
        advice: "`lz4cat FILE |` unpacks it for an input of `-`",
    },
    Archive {
        offset: 0,
        signature: b"BZh",
        name: "a bzip2 file",
        advice: "`bzcat FILE |` unpacks it for an input of `-`",
    },
    Archive {
        offset: 0,
        signature: b"\xfd7zXZ",
        name: "an xz file",
        advice: "`xzcat FILE |` unpacks it for an input of `-`",
    },
];

impl Archive {
    fn matches(&self, head: &[u8]) -> bool {
        head.get(self.offset..).is_some_and(|rest| rest.starts_with(self.signature))
    }
}

/// Why an input that starts with these bytes is not read, if it is known to be something else.
pub(super) fn refusal(head: &[u8]) -> Option<String> {
    if let Some((_, name)) = CAPTURES.iter().find(|(signature, _)| head.starts_with(signature)) {
        return Some(format!("the input is a capture in the {name} format; {CONVERT}"));
    }
    let archive = ARCHIVES.iter().find(|archive| archive.matches(head))?;
    Some(format!("the input starts as {} does; {}", archive.name, archive.advice))
}

/// What bytes with no BMP in them may be, as the end of a sentence.
pub(super) fn resemblance(first: &[u8]) -> &'static str {
    match first {
        [0xff, 0xff, 0xff, 0xff, ..] => ", as plain BGP does",
        // An MRT record has a time, and then the type TABLE_DUMP, TABLE_DUMP_V2, BGP4MP or BGP4MP_ET.
        [_, _, _, _, 0, 12 | 13 | 16 | 17, 0, _, ..] => ", as an MRT dump does",
        _ => "",
    }
}

/// Why a file is not read that has BMP between other bytes.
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
