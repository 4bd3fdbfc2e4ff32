//! A router is never blamed for the container that its session came in, and nothing in one is passed over in silence.

use arbitrary::Arbitrary;
use bmp::Frame;
use serde_json::Value;

use super::clean_session::clean_session;
use super::common::TOOLS;
use super::wrapping::{Compression, Format, Link, Tunnel, connection, openbmp, udp};

/// The link type of 802.11 with a radiotap header, which is not read.
const UNKNOWN_LINK_TYPE: u32 = 127;
/// The UDP port of GTP-U, a tunnel that is not read.
const UNKNOWN_TUNNEL_PORT: usize = 2152;
/// Where an IPv4 header has its protocol.
const PROTOCOL_OFFSET: usize = 9;
/// The protocol of IPsec's encrypted payloads.
const ESP: u8 = 50;

/// A clean session, and the containers that it is put in.
#[derive(Arbitrary, Debug)]
pub struct Packaging {
    routes: u8,
    form: Form,
    compression: Option<Compression>,
}

#[derive(Arbitrary, Debug)]
enum Form {
    Capture(Captured),
    OpenBmp {
        is_text: bool,
        has_line_breaks: bool,
    },
    /// A format that nobody knows, with these bytes before each piece of the session.
    Unknown {
        header: [u8; 9],
        piece: u8,
    },
}

/// How packets are put in a capture file.
#[derive(Arbitrary, Debug)]
pub struct Captured {
    format: Format,
    link: Link,
    tunnels: [Option<Tunnel>; 3],
    /// Chooses the size of the TCP segments.
    segment: u8,
}

impl Captured {
    fn file(&self, packets: Vec<Vec<u8>>) -> Vec<u8> {
        let packets = self.through_tunnels(packets);
        let (link_type, _) = self.link.around(&packets[0]);
        let frames = Vec::from_iter(packets.iter().map(|packet| self.link.around(packet).1));
        self.format.around(link_type, &frames)
    }

    /// A file of all packets but the FIN, which ends inside its last record.
    fn file_cut_short(&self, packets: &[Vec<u8>], missing: u8) -> Vec<u8> {
        let mut file = self.file(packets[..packets.len() - 1].to_vec());
        file.truncate(file.len() - 1 - usize::from(missing % 20));
        file
    }

    fn through_tunnels(&self, mut packets: Vec<Vec<u8>>) -> Vec<Vec<u8>> {
        for (depth, tunnel) in self.tunnels.iter().flatten().enumerate() {
            // Each tunnel has fragment IDs of its own.
            let ids = depth * 10_000..;
            packets = packets.iter().zip(ids).flat_map(|(packet, id)| tunnel.around(packet, id)).collect();
        }
        packets
    }

    fn connection(&self, port: usize, session: &[u8]) -> Vec<Vec<u8>> {
        connection(port, session, 20 + 3 * usize::from(self.segment))
    }
}

impl Form {
    fn around(&self, session: &[u8]) -> Vec<u8> {
        let mut file = Vec::new();
        match self {
            Self::Capture(captured) => file = captured.file(captured.connection(40000, session)),
            Self::OpenBmp { is_text, has_line_breaks } => {
                let mut rest = session;
                while let Some(frame) = Frame::split(&mut rest).unwrap() {
                    file.extend(openbmp(frame.bytes(), 2, *is_text));
                    if *has_line_breaks {
                        file.push(b'\n');
                    }
                }
            }
            Self::Unknown { header, piece } => {
                // With the top bits set, it is no header of BMP itself.
                let header: Vec<u8> = [&[0x99][..], &header.map(|byte| byte | 0x80), &[0x99]].concat();
                for chunk in session.chunks(40 + 4 * usize::from(*piece)) {
                    file.extend_from_slice(&header);
                    file.extend_from_slice(chunk);
                }
            }
        }
        file
    }
}

/// The level of each finding.
fn levels(verdict: &Value) -> Vec<&str> {
    verdict["findings"].as_array().unwrap().iter().map(|finding| finding["level"].as_str().unwrap()).collect()
}

pub fn a_clean_session_is_read_or_the_container_is_named(packaging: &Packaging) {
    let session = clean_session(packaging.routes % 16);
    let mut file = packaging.form.around(&session);
    if let Some(compression) = packaging.compression {
        file = compression.around(&file);
    }
    let is_unknown_form = matches!(packaging.form, Form::Unknown { .. });
    match TOOLS.check(file.as_slice(), "auto") {
        // By chance, such bytes can frame as a message of an unknown type.
        Ok(verdict) if is_unknown_form => {
            assert!(!levels(&verdict).contains(&"error"), "{verdict}")
        }
        Ok(verdict) => {
            assert_eq!(levels(&verdict).iter().find(|level| **level != "note"), None, "{verdict}");
            assert_eq!(TOOLS.sessions(file.as_slice()).unwrap(), [session]);
        }
        Err(error) => {
            assert!(is_unknown_form && error.to_string().contains("editcap"), "{error}")
        }
    }
}

/// A way for a capture to hold a second session that cannot be read, or not all of it.
#[derive(Arbitrary, Debug)]
pub enum Loss {
    UnknownLink,
    Encrypted,
    UnknownTunnel,
    /// The file ends this far from its end, inside the last record with data.
    CutShort(u8),
    /// The same, and another file is joined to it.
    CutAndJoined(u8),
    EarlyGap,
}

pub fn what_is_not_read_is_a_warning(captured: &Captured, loss: &Loss) {
    let session = clean_session(2);
    let whole = captured.file(captured.connection(40000, &session));
    let lossy = lossy_file(captured, loss, &session);
    let verdict = TOOLS.check([whole, lossy].concat().as_slice(), "auto").unwrap();
    let levels = levels(&verdict);
    assert!(levels.contains(&"warning") && !levels.contains(&"error"), "{verdict}");
}

/// A capture of the session on a second connection, which suffers `loss`.
fn lossy_file(captured: &Captured, loss: &Loss, session: &[u8]) -> Vec<u8> {
    let mut packets = captured.connection(40001, session);
    match loss {
        Loss::UnknownLink => captured.format.around(UNKNOWN_LINK_TYPE, &packets),
        Loss::Encrypted => {
            for packet in &mut packets {
                packet[PROTOCOL_OFFSET] = ESP;
            }
            captured.file(packets)
        }
        Loss::UnknownTunnel => {
            let inner = connection(40001, session, 500);
            captured.file(inner.iter().map(|packet| udp(UNKNOWN_TUNNEL_PORT, &[packet])).collect())
        }
        Loss::CutShort(missing) => captured.file_cut_short(&packets, *missing),
        Loss::CutAndJoined(missing) => {
            let cut = captured.file_cut_short(&packets, *missing);
            let joined = captured.file(captured.connection(40002, session));
            [cut, joined].concat()
        }
        Loss::EarlyGap => {
            // Only the SYN and the FIN are left.
            packets.drain(1..packets.len() - 1);
            captured.file(packets)
        }
    }
}
