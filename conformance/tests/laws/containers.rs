//! A router is never blamed for the container that its session came in, and nothing in one is passed over in silence.

use arbitrary::Arbitrary;
use bmp::Frame;
use serde_json::Value;

use super::TOOLS;
use super::wrapping::{Compression, Format, Link, Tunnel, connection, openbmp, udp};

/// An Initiation, a Peer Up, some routes, and an End-of-RIB.
pub fn clean_session(routes: u8) -> Vec<u8> {
    let hex = |text: String| {
        let digits = text.replace(' ', "");
        Vec::from_iter((0..digits.len()).step_by(2).map(|at| u8::from_str_radix(&digits[at..at + 2], 16).unwrap()))
    };
    let message = |kind: u8, body: Vec<u8>| [&[3][..], &(body.len() as u32 + 6).to_be_bytes(), &[kind], &body].concat();
    let peer = format!("{} c0000201 0000fbf4 c0000201 6553f100 00000000", "00".repeat(22));
    let marker = "ff".repeat(16);
    let open = |own: &str| format!("{marker} 001d 01 04 {own} 00");
    let opens = open("fbf5 00b4 c0000202") + &open("fbf4 00b4 c0000201");
    let route = |number: u8| {
        message(
            0,
            hex(format!(
                "{peer} {marker} 002f 02 0000 0014 40010100 4002060201 0000fbf4 400304c0000201 180a00{number:02x}"
            )),
        )
    };
    [
        message(4, hex("0001 0001 64 0002 0002 7231".into())),
        message(3, hex(format!("{peer} {} c0000202 00b3 9c40 {opens}", "00".repeat(12)))),
        (0..routes).flat_map(route).collect(),
        message(0, hex(format!("{peer} {marker} 0017 02 00000000"))),
    ]
    .concat()
}

fn messages(mut session: &[u8]) -> Vec<&[u8]> {
    std::iter::from_fn(|| Some(Frame::split(&mut session).unwrap()?.bytes())).collect()
}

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

#[derive(Arbitrary, Debug)]
pub struct Captured {
    format: Format,
    link: Link,
    tunnels: [Option<Tunnel>; 3],
    segment: u8,
}

impl Captured {
    fn frames(&self, mut packets: Vec<Vec<u8>>) -> (u32, Vec<Vec<u8>>) {
        for (depth, tunnel) in self.tunnels.iter().flatten().enumerate() {
            packets = packets.iter().zip(depth * 10_000..).flat_map(|(packet, id)| tunnel.around(packet, id)).collect();
        }
        (self.link.around(&packets[0]).0, packets.iter().map(|packet| self.link.around(packet).1).collect())
    }

    fn file(&self, packets: Vec<Vec<u8>>) -> Vec<u8> {
        let (link, frames) = self.frames(packets);
        self.format.around(link, &frames)
    }

    fn connection(&self, port: usize, session: &[u8]) -> Vec<Vec<u8>> {
        connection(port, session, 20 + 3 * usize::from(self.segment))
    }
}

fn levels(verdict: &Value) -> Vec<&str> {
    verdict["findings"].as_array().unwrap().iter().map(|finding| finding["level"].as_str().unwrap()).collect()
}

pub fn a_clean_session_is_read_or_the_container_is_named(packaging: &Packaging) {
    let session = clean_session(packaging.routes % 16);
    let file = match &packaging.form {
        Form::Capture(captured) => captured.file(captured.connection(40000, &session)),
        Form::OpenBmp { is_text, has_line_breaks } => {
            let record = |message| [openbmp(message, 2, *is_text), b"\n".repeat((*has_line_breaks).into())].concat();
            messages(&session).into_iter().flat_map(record).collect()
        }
        Form::Unknown { header, piece } => {
            // With the top bits set, it is no header of BMP itself.
            let header = [&[0x99][..], &header.map(|byte| byte | 0x80), &[0x99]].concat();
            session.chunks(40 + 4 * usize::from(*piece)).flat_map(|piece| [&header, piece].concat()).collect()
        }
    };
    let file = packaging.compression.map_or(file.clone(), |compression| compression.around(&file));
    match TOOLS.check(file.as_slice(), "auto") {
        // By chance, such bytes can frame as a message of an unknown type.
        Ok(verdict) if matches!(packaging.form, Form::Unknown { .. }) => {
            assert!(!levels(&verdict).contains(&"error"), "{verdict}")
        }
        Ok(verdict) => {
            assert_eq!(levels(&verdict).iter().find(|level| **level != "note"), None, "{verdict}");
            assert_eq!(TOOLS.sessions(file.as_slice()).unwrap(), [session]);
        }
        Err(error) => {
            assert!(matches!(packaging.form, Form::Unknown { .. }) && error.to_string().contains("editcap"), "{error}")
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
    let mut second = captured.connection(40001, &session);
    let cut = |bytes: u8| {
        let file = captured.file(second[..second.len() - 1].to_vec());
        file[..file.len() - 1 - usize::from(bytes % 20)].to_vec()
    };
    let lossy = match loss {
        Loss::UnknownLink => captured.format.around(127, &second),
        Loss::Encrypted => {
            second.iter_mut().for_each(|packet| packet[9] = 50);
            captured.file(second)
        }
        Loss::UnknownTunnel => {
            captured.file(connection(40001, &session, 500).iter().map(|packet| udp(2152, &[packet])).collect())
        }
        Loss::CutShort(bytes) => cut(*bytes),
        Loss::CutAndJoined(bytes) => [cut(*bytes), captured.file(captured.connection(40002, &session))].concat(),
        Loss::EarlyGap => {
            second.drain(1..second.len() - 1);
            captured.file(second)
        }
    };
    let verdict = TOOLS.check([whole, lossy].concat().as_slice(), "auto").unwrap();
    assert!(levels(&verdict).contains(&"warning") && !levels(&verdict).contains(&"error"), "{verdict}");
}
