//! The least BGP speaker that a test needs. It remembers all that it said.

use std::collections::BTreeSet;
use std::io::{self, Read, Write};
use std::net::{IpAddr, Ipv4Addr, Shutdown, SocketAddr, TcpStream};
use std::time::Duration;

use bmp::bgp::{
    AddPath, AsWidth, AttributeValue, Capability, Encoding, Family, FamilySet, NextHop, Nlri, Notification,
};
use bmp::bgp::{Open, Origin, Parameter, Pdu, PduType, Prefix, Update, UpdateBuilder};
use bmp::{Decode, Encode, List, Reader};
use socket2::{Domain, Socket, Type};

use super::scenario::{PeerAction, Routes};
use super::table::Table;
use crate::error::{Context, Result, fail};
use crate::harness::subject::{Offer, Router};

pub(super) const BGP_ID: Ipv4Addr = Ipv4Addr::new(203, 0, 113, 1);
/// Cease, because of an administrative shutdown (RFC 4486).
pub(super) const FAREWELL: Notification<'static> = Notification { code: 6, subcode: 2, data: &[] };
const SPARE: Ipv4Addr = Ipv4Addr::new(192, 0, 2, 0);
const HEADER_LEN: usize = 19;
/// This many /128s with path IDs fit an UPDATE of 4,096 bytes.
const ROUTES_PER_UPDATE: usize = 180;

pub(super) struct Peer<'a> {
    router: &'a Router,
    socket: TcpStream,
    encoding: Encoding,
    /// Our end and the router's.
    pub(super) ends: (SocketAddr, SocketAddr),
    pub(super) our_open: Vec<u8>,
    pub(super) their_open: Vec<u8>,
    pub(super) updates: Vec<Vec<u8>>,
    pub(super) table: Table,
    /// Every prefix that it has ever announced.
    pub(super) prefixes: BTreeSet<Prefix>,
    pub(super) last_action: PeerAction,
}

impl<'a> Peer<'a> {
    /// Makes one attempt to establish a session.
    pub(super) fn connect(router: &'a Router, address: SocketAddr, needs: &[Offer], timeout: Duration) -> Result<Self> {
        let socket = Socket::new(Domain::for_address(address), Type::STREAM, None)?;
        socket
            .bind(&SocketAddr::new(router.peer_address, 0).into())
            .context(format!("cannot use the address {}", router.peer_address))?;
        socket.connect_timeout(&address.into(), timeout)?;
        let mut socket = TcpStream::from(socket);
        socket.set_nodelay(true)?;
        socket.set_read_timeout(Some(timeout))?;
        socket.set_write_timeout(Some(timeout))?;

        let families =
            &[Family::IPV4_UNICAST, Family::IPV6_UNICAST][..1 + usize::from(router.offers.contains(&Offer::Ipv6))];
        let add_path: Vec<_> = families.iter().map(|&family| AddPath { family, mode: AddPath::SEND }).collect();
        let mut encoding = Encoding::default();
        let mut capabilities: Vec<_> = families.iter().copied().map(Capability::multiprotocol).collect();
        match needs.contains(&Offer::TwoByteAs) {
            true => encoding.as_width = AsWidth::Two,
            false => capabilities.push(Capability::FourOctetAs(router.peer_as.into())),
        }
        if needs.contains(&Offer::AddPath) {
            encoding.path_ids = FamilySet::ALL;
            capabilities.push(Capability::AddPath(List::new(&add_path)));
        }
        // With a hold time of zero there are no timers to keep.
        let parameters = [Parameter::Capabilities(List::new(&capabilities))];
        let our_open = Open { hold_time: 0, ..Open::new(router.peer_as.into(), BGP_ID, &parameters) }.to_bytes()?;
        socket.write_all(&our_open)?;
        let their_open = receive(&mut socket, PduType::OPEN)?;
        socket.write_all(&Pdu { kind: PduType::KEEPALIVE, body: &[] }.to_bytes()?)?;
        receive(&mut socket, PduType::KEEPALIVE)?;

        // Unread bytes would turn a close into a reset, and could stall the router.
        socket.set_read_timeout(None)?;
        let mut unwanted = socket.try_clone()?;
        std::thread::spawn(move || io::copy(&mut unwanted, &mut io::sink()));
        let ends = (socket.local_addr()?, socket.peer_addr()?);
        let (updates, table, prefixes) = Default::default();
        Ok(Self {
            router,
            socket,
            encoding,
            ends,
            our_open,
            their_open,
            updates,
            table,
            prefixes,
            last_action: PeerAction::Connect,
        })
    }

    /// Announces a spare prefix and withdraws it, to give the router something to report.
    pub(super) fn stir(&mut self) -> Result<()> {
        let spare = Routes { prefixes: Prefix::new(SPARE, 24).into_iter().collect(), ..Routes::default() };
        self.send(&spare, false).and_then(|()| self.send(&spare, true))
    }

    pub(super) fn end_of_rib(&mut self) -> Result<()> {
        let mut bytes = Vec::new();
        UpdateBuilder::write(&mut bytes, self.encoding.as_width, |update| _ = update.end_of_rib(Family::IPV4_UNICAST))?;
        Ok(self.socket.write_all(&bytes)?)
    }

    pub(super) fn leave(&mut self, how: PeerAction) -> Result<()> {
        (self.last_action, self.table) = (how, Table::default());
        match how {
            // The router closes in turn, so it cannot see the close before the reason.
            PeerAction::Notify => Ok(self.socket.write_all(&FAREWELL.to_bytes()?)?),
            _ => Ok(self.socket.shutdown(Shutdown::Both)?),
        }
    }

    pub(super) fn send(&mut self, routes: &Routes, is_withdrawal: bool) -> Result<()> {
        let following = |&first: &Prefix| {
            (0..routes.count.unwrap_or(1)).filter_map(move |step| match first.address() {
                IpAddr::V4(address) => Prefix::new(
                    Ipv4Addr::from_bits(address.to_bits() + step.unbounded_shl(32 - u32::from(first.length()))),
                    first.length(),
                ),
                IpAddr::V6(_) => Some(first),
            })
        };
        let prefixes: Vec<Prefix> = routes.prefixes.iter().flat_map(following).collect();
        for batch in prefixes
            .chunk_by(|a, b| a.address().is_ipv4() == b.address().is_ipv4())
            .flat_map(|it| it.chunks(ROUTES_PER_UPDATE))
        {
            let mut bytes = Vec::new();
            UpdateBuilder::write(&mut bytes, self.encoding.as_width, |update| {
                self.build(update, routes, batch, is_withdrawal)
            })?;
            self.socket.write_all(&bytes).context("the router stopped taking UPDATEs")?;
            self.table.apply(&Update::decode(&mut Reader::new(&bytes), self.encoding).context("our own UPDATE")?);
            self.updates.push(bytes);
        }
        self.prefixes.extend(prefixes);
        Ok(())
    }

    fn build(&self, update: &mut UpdateBuilder<'_>, routes: &Routes, prefixes: &[Prefix], is_withdrawal: bool) {
        let nlris = prefixes.iter().map(|&prefix| Nlri { path_id: routes.path_id, ..prefix.into() });
        let is_ipv4 = prefixes[0].address().is_ipv4();
        if is_withdrawal {
            _ = if is_ipv4 {
                nlris.fold(update, UpdateBuilder::withdraw)
            } else {
                update.mp_unreach(Family::IPV6_UNICAST, nlris)
            };
            return;
        }
        update
            .attribute(AttributeValue::Origin(Origin::IGP))
            .as_sequence(&[&[self.router.peer_as.into()], &routes.as_path[..]].concat());
        let optional = [
            is_ipv4.then_some(AttributeValue::NextHop(self.router.next_hop)),
            routes.med.map(AttributeValue::Med),
            (!routes.communities.is_empty()).then(|| AttributeValue::Communities(List::new(&routes.communities))),
            (!routes.large_communities.is_empty())
                .then(|| AttributeValue::LargeCommunities(List::new(&routes.large_communities))),
        ];
        optional.into_iter().flatten().fold(&mut *update, UpdateBuilder::attribute);
        let next_hop = NextHop::Ip(self.router.ipv6_next_hop.unwrap_or(self.router.next_hop.to_ipv6_mapped()).into());
        _ = if is_ipv4 {
            nlris.fold(update, UpdateBuilder::announce)
        } else {
            update.mp_reach(Family::IPV6_UNICAST, next_hop, nlris)
        };
    }
}

impl Drop for Peer<'_> {
    fn drop(&mut self) {
        _ = self.socket.shutdown(Shutdown::Both);
    }
}

fn receive(socket: &mut TcpStream, wanted: PduType) -> Result<Vec<u8>> {
    let mut bytes = vec![0; HEADER_LEN];
    socket.read_exact(&mut bytes).context("the router did not answer over BGP")?;
    bytes.resize(usize::from(u16::from_be_bytes([bytes[16], bytes[17]])).max(HEADER_LEN), 0);
    socket.read_exact(&mut bytes[HEADER_LEN..])?;
    match Pdu::decode(&mut Reader::new(&bytes)).context("the router's BGP")? {
        pdu if pdu.kind == wanted => Ok(bytes),
        pdu => Err(fail!("the router answered with BGP type {}: {}", pdu.kind.0, bmp::Hex(pdu.body))),
    }
}
