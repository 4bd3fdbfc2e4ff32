//! As much BGP as the model router needs, from RFC 4271, 4760 and 7911. It uses nothing of our codec.

use std::collections::BTreeMap;
use std::io::Read;
use std::net::TcpStream;

pub(super) const OPEN: u8 = 1;
pub(super) const UPDATE: u8 = 2;
pub(super) const NOTIFICATION: u8 = 3;
pub(super) const KEEPALIVE: u8 = 4;

pub(super) const AS_PATH: u8 = 2;
pub(super) const MED: u8 = 4;
pub(super) const LOCAL_PREF: u8 = 5;
const MP_REACH: u8 = 14;
const MP_UNREACH: u8 = 15;

/// An AFI and a SAFI, as they are on the wire.
pub(super) type Family = [u8; 3];
pub(super) const IPV4: Family = [0, 1, 1];
pub(super) const FAMILIES: [Family; 4] = [IPV4, [0, 2, 1], [0, 1, 128], [0, 2, 128]];

/// A route's NLRI, but for its label.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Key {
    pub(super) family: Family,
    pub(super) bits: u8,
    /// Any distinguisher, and the prefix.
    pub(super) bytes: Vec<u8>,
    pub(super) path_id: Option<u32>,
}

#[derive(Clone, Default, PartialEq)]
pub(super) struct Path {
    /// The flags and the value of each type.
    pub(super) attributes: BTreeMap<u8, (u8, Vec<u8>)>,
    pub(super) mp_next_hop: Vec<u8>,
    pub(super) label: Vec<u8>,
}

impl Key {
    pub(super) fn is_vpn(&self) -> bool {
        self.family[2] == 128
    }
}

pub(super) fn with_length(bytes: &[u8]) -> Vec<u8> {
    [&(bytes.len() as u16).to_be_bytes(), bytes].concat()
}

pub(super) fn pdu(kind: u8, body: &[u8]) -> Vec<u8> {
    [&[0xff; 16][..], &(body.len() as u16 + 19).to_be_bytes(), &[kind], body].concat()
}

pub(super) fn read_pdu(socket: &mut TcpStream) -> Option<Vec<u8>> {
    let mut bytes = vec![0; 19];
    socket.read_exact(&mut bytes).ok()?;
    bytes.resize(u16::from_be_bytes([bytes[16], bytes[17]]).into(), 0);
    socket.read_exact(&mut bytes[19..]).ok().map(|()| bytes)
}

/// The OPEN of AS 64497, which has every family and takes IPv4 path IDs if asked to.
pub(super) fn open(takes_path_ids: bool) -> Vec<u8> {
    let mut capabilities = Vec::from_iter(FAMILIES.iter().flat_map(|[_, afi, safi]| [1, 4, 0, *afi, 0, *safi]));
    capabilities.extend([65, 4, 0, 0, 0xfb, 0xf1]);
    if takes_path_ids {
        capabilities.extend([69, 4, 0, 1, 1, 1]);
    }
    let length = capabilities.len() as u8;
    pdu(OPEN, &[&[4, 0xfb, 0xf1, 0, 0, 203, 0, 113, 2, length + 2, 2, length][..], &capabilities].concat())
}

pub(super) fn has_capability(open: &[u8], code: u8) -> bool {
    let mut rest = &open[31..];
    while let [found, length, after @ ..] = rest {
        if *found == code {
            return true;
        }
        rest = &after[usize::from(*length)..];
    }
    false
}

fn take<'a>(bytes: &mut &'a [u8], length: usize) -> &'a [u8] {
    bytes.split_off(..length).unwrap()
}

fn take_sized<'a>(bytes: &mut &'a [u8], length_bytes: usize) -> &'a [u8] {
    let length = take(bytes, length_bytes).iter().fold(0, |length, &byte| length << 8 | usize::from(byte));
    take(bytes, length)
}

/// Each route of an UPDATE, with its path unless it is withdrawn.
pub(super) fn parse_update(update: &[u8], has_path_ids: bool) -> Vec<(Key, Option<Path>)> {
    let mut body = &update[19..];
    let mut sections = vec![(IPV4, take_sized(&mut body, 2), false)];
    let mut attributes = take_sized(&mut body, 2);
    sections.push((IPV4, body, true));
    let mut path = Path::default();
    while let Some(&[flags, kind]) = attributes.split_off(..2) {
        let mut value = take_sized(&mut attributes, if flags & 0x10 == 0 { 1 } else { 2 });
        if kind != MP_REACH && kind != MP_UNREACH {
            path.attributes.insert(kind, (flags, value.to_vec()));
            continue;
        }
        let family = take(&mut value, 3).try_into().unwrap();
        if kind == MP_REACH {
            path.mp_next_hop = take_sized(&mut value, 1).to_vec();
            take(&mut value, 1);
        }
        sections.push((family, value, kind == MP_REACH));
    }
    let mut routes = Vec::new();
    for (family, mut nlris, is_announced) in sections {
        while !nlris.is_empty() {
            let path_id = has_path_ids.then(|| u32::from_be_bytes(take(&mut nlris, 4).try_into().unwrap()));
            let bits = take(&mut nlris, 1)[0];
            let mut bytes = take(&mut nlris, bits.div_ceil(8).into());
            let label = take(&mut bytes, if family[2] == 128 { 3 } else { 0 }).to_vec();
            let key = Key { family, bits, bytes: bytes.to_vec(), path_id };
            routes.push((key, is_announced.then(|| Path { label, ..path.clone() })));
        }
    }
    routes
}

/// An UPDATE for routes of one family. With no routes it is that family's End-of-RIB.
pub(super) fn update(family: Family, keys: &[Key], path: Option<&Path>) -> Vec<u8> {
    let mut nlris = Vec::new();
    for key in keys {
        nlris.extend(key.path_id.iter().flat_map(|id| id.to_be_bytes()));
        nlris.push(key.bits);
        nlris.extend(path.map_or(if key.is_vpn() { &[0x80, 0, 0][..] } else { &[] }, |path| &path.label));
        nlris.extend(&key.bytes);
    }
    let mut attributes = path.map(|path| path.attributes.clone()).unwrap_or_default();
    let mut withdrawn = Vec::new();
    let mut announced = Vec::new();
    match (family, path) {
        (IPV4, None) => withdrawn = nlris,
        (IPV4, Some(_)) => announced = nlris,
        (_, None) => _ = attributes.insert(MP_UNREACH, (0x80, [&family[..], &nlris].concat())),
        (_, Some(Path { mp_next_hop, .. })) => {
            let value = [&family[..], &[mp_next_hop.len() as u8], mp_next_hop, &[0], &nlris].concat();
            attributes.insert(MP_REACH, (0x80, value));
        }
    }
    let write = |(kind, (flags, value)): (u8, (u8, Vec<u8>))| [vec![flags | 0x10, kind], with_length(&value)].concat();
    let attributes = Vec::from_iter(attributes.into_iter().flat_map(write));
    pdu(UPDATE, &[with_length(&withdrawn), with_length(&attributes), announced].concat())
}
