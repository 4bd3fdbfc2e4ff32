//! The least BGP speaker that a test needs. It remembers all that it said and heard, and when.

use std::collections::BTreeMap;
use std::io::{self, Read, Write};
use std::net::{IpAddr, Ipv4Addr, Shutdown, SocketAddr, TcpStream};
use std::sync::mpsc::{Receiver, TryRecvError, sync_channel};
use std::time::Duration;

use bmp::bgp::{AddPath, AsWidth, Capability, Encoding, Family, FamilySet, Notification};
use bmp::bgp::{Open, Parameter, Pdu, PduType, Prefix, Update, UpdateBuilder};
use bmp::{Decode, Encode, List, Reader};
use socket2::{Domain, Socket, Type};

use super::clock::{self, Time};
use super::notification;
use super::scenario::{Departure, Routes};
use super::table::{RouteKey, Table};
use super::updates::{Change, Writer};
use crate::error::{Context, Result};
use crate::harness::subject::{Offer, Router};

/// Cease, because of an administrative shutdown (RFC 4486).
pub(super) const FAREWELL: Notification<'static> = Notification { code: 6, subcode: 2, data: &[] };
const SPARE: Ipv4Addr = Ipv4Addr::new(192, 0, 2, 0);
/// Whatever a router reports between the OPENs and the session's coming up, it then does so in every run.
const BEFORE_KEEPALIVE: Duration = Duration::from_millis(30);
const HEADER_LEN: usize = 19;
/// How many of the router's messages may wait to be looked at.
const WAITING_MESSAGES: usize = 4096;

/// Who a peer is to the router, and where it finds the router.
#[derive(Clone, Copy)]
pub(super) struct Identity {
    pub(super) address: IpAddr,
    pub(super) asn: u16,
    pub(super) bgp_id: Ipv4Addr,
    pub(super) router_address: SocketAddr,
}

/// Why an attempt gave no session.
pub(super) enum Refusal {
    /// The router said why, in a NOTIFICATION.
    Notified(String),
    Other(String),
}

impl<E: Into<crate::Error>> From<E> for Refusal {
    fn from(error: E) -> Self {
        Self::Other(error.into().to_string())
    }
}

pub(super) struct Peer<'a> {
    pub(super) identity: Identity,
    writer: Writer<'a>,
    socket: TcpStream,
    encoding: Encoding,
    arrivals: Receiver<Vec<u8>>,
    pub(super) our_port: u16,
    pub(super) our_open: Vec<u8>,
    pub(super) their_open: Vec<u8>,
    pub(super) connected_at: Time,
    /// Each UPDATE that it sent, and when.
    pub(super) updates: Vec<(Vec<u8>, Time)>,
    /// The routes that it has announced and not withdrawn.
    pub(super) sent: Table,
    /// The routes that the router has announced to it and not withdrawn.
    pub(super) received: Table,
    /// Every destination that it has announced or withdrawn, with each time that it did.
    pub(super) history: BTreeMap<RouteKey, Vec<Time>>,
    /// How and when it ended the session.
    pub(super) departure: Option<(Departure, Time)>,
    /// How the router ended the session, if it did so first.
    pub(super) dismissal: Option<String>,
}

impl<'a> Peer<'a> {
    /// Makes one attempt to establish a session, with the capabilities that `needs` call for.
    pub(super) fn connect(
        router: &'a Router,
        identity: Identity,
        needs: &[Offer],
        timeout: Duration,
    ) -> Result<Self, Refusal> {
        let connected_at = clock::now();
        let mut socket = open_socket(&identity, timeout)?;
        let mut encoding = Encoding::default();
        if needs.contains(&Offer::TwoByteAs) {
            encoding.as_width = AsWidth::Two;
        }
        if needs.contains(&Offer::AddPath) {
            encoding.path_ids = FamilySet::ALL;
        }
        let our_open = open_message(router, &identity, needs)?;
        socket.write_all(&our_open)?;
        let their_open = receive(&mut socket, PduType::OPEN)?;
        std::thread::sleep(BEFORE_KEEPALIVE);
        // If the router has already refused and closed, its reason is still there to be read.
        _ = socket.write_all(&Pdu { kind: PduType::KEEPALIVE, body: &[] }.to_bytes()?);
        receive(&mut socket, PduType::KEEPALIVE)?;

        Ok(Self {
            identity,
            writer: Writer { router, asn: identity.asn, as_width: encoding.as_width },
            encoding,
            arrivals: keep_reading(socket.try_clone()?)?,
            our_port: socket.local_addr()?.port(),
            socket,
            our_open,
            their_open,
            connected_at,
            updates: Vec::new(),
            sent: Table::default(),
            received: Table::default(),
            history: BTreeMap::new(),
            departure: None,
            dismissal: None,
        })
    }

    /// A capability that `needs` call for and the router's OPEN lacks. Without it BGP would not carry the routes.
    pub(super) fn missing_capability(&self, needs: &[Offer]) -> Option<String> {
        let open = Open::decode(&mut Reader::new(&self.their_open)).ok()?;
        let mut needed = families(needs.contains(&Offer::Ipv6), needs.contains(&Offer::Vpn));
        needed.retain(|family| family.safi == Family::IPV4_VPN.safi || !needs.contains(&Offer::Vpn));
        needed.retain(|family| family.afi == Family::IPV6_UNICAST.afi || !needs.contains(&Offer::Ipv6));
        if let Some(family) = needed.into_iter().find(|&family| !open.families().contains(family)) {
            return Some(format!("the family {family}"));
        }
        let receives = |entry: AddPath| entry.family == Family::IPV4_UNICAST && entry.mode & AddPath::RECEIVE != 0;
        let takes_path_ids = open
            .capabilities()
            .any(|capability| matches!(capability, Capability::AddPath(entries) if entries.iter().any(receives)));
        (needs.contains(&Offer::AddPath) && !takes_path_ids).then(|| "ADD-PATH with Receive".into())
    }

    /// Takes in what the router has sent. Returns whether that changed anything.
    pub(super) fn poll(&mut self) -> bool {
        let mut has_news = false;
        for _ in 0..WAITING_MESSAGES {
            match self.arrivals.try_recv() {
                Ok(bytes) => self.take_in(&bytes),
                Err(TryRecvError::Empty) => break,
                Err(TryRecvError::Disconnected) if self.departure.is_some() || self.dismissal.is_some() => break,
                Err(TryRecvError::Disconnected) => self.dismissal = Some("by closing the connection".into()),
            }
            has_news = true;
        }
        has_news
    }

    fn take_in(&mut self, bytes: &[u8]) {
        // The peer offers only to send path IDs, so it receives none.
        let mut encoding = self.encoding;
        encoding.path_ids = FamilySet::NONE;
        if self.departure.is_some() {
            return;
        }
        if let Ok(update) = Update::decode(&mut Reader::new(bytes), encoding) {
            self.received.apply(&update, None);
        } else if let Ok(notification) = Notification::decode(&mut Reader::new(bytes)) {
            self.dismissal = Some(format!("with {}", notification::describe(&notification)));
        }
    }

    /// Announces a spare prefix and withdraws it, to give the router something to report.
    pub(super) fn stir(&mut self) -> Result<()> {
        let spare = Routes { prefixes: Prefix::new(SPARE, 24).into_iter().collect(), ..Routes::default() };
        self.send(&spare, Change::Announce)?;
        self.send(&spare, Change::Withdraw)
    }

    pub(super) fn end_of_rib(&mut self) -> Result<()> {
        let mut bytes = Vec::new();
        UpdateBuilder::write(&mut bytes, self.encoding.as_width, |update| _ = update.end_of_rib(Family::IPV4_UNICAST))?;
        self.send_update(bytes)
    }

    pub(super) fn leave(&mut self, how: Departure) -> Result<()> {
        self.departure = Some((how, clock::now()));
        self.sent = Table::default();
        match how {
            // The router closes in turn, so it cannot see the close before the reason.
            Departure::Notify => Ok(self.socket.write_all(&FAREWELL.to_bytes()?)?),
            Departure::Drop => Ok(self.socket.shutdown(Shutdown::Both)?),
        }
    }

    pub(super) fn send(&mut self, routes: &Routes, change: Change) -> Result<()> {
        self.writer.write(routes, change)?.into_iter().try_for_each(|bytes| self.send_update(bytes))
    }

    fn send_update(&mut self, bytes: Vec<u8>) -> Result<()> {
        let sent_at = clock::now();
        self.socket.write_all(&bytes).context("the router stopped taking UPDATEs")?;
        let update = Update::decode(&mut Reader::new(&bytes), self.encoding).context("our own UPDATE")?;
        self.sent.apply(&update, None);
        for key in update.routes().filter_map(|route| RouteKey::of(&route)) {
            self.history.entry(key.destination()).or_default().push(sent_at);
        }
        self.updates.push((bytes, sent_at));
        self.poll();
        Ok(())
    }

    /// Whether it has ever announced or withdrawn this destination.
    pub(super) fn has_named(&self, key: RouteKey) -> bool {
        self.history.contains_key(&key.destination())
    }
}

impl Drop for Peer<'_> {
    fn drop(&mut self) {
        _ = self.socket.shutdown(Shutdown::Both);
    }
}

fn open_socket(identity: &Identity, timeout: Duration) -> Result<TcpStream> {
    let socket = Socket::new(Domain::for_address(identity.router_address), Type::STREAM, None)?;
    let our_end = SocketAddr::new(identity.address, 0);
    socket.bind(&our_end.into()).context(format!("cannot use the address {}", identity.address))?;
    socket.connect_timeout(&identity.router_address.into(), timeout)?;
    let socket = TcpStream::from(socket);
    socket.set_nodelay(true)?;
    socket.set_read_timeout(Some(timeout))?;
    socket.set_write_timeout(Some(timeout))?;
    Ok(socket)
}

fn families(has_ipv6: bool, has_vpn: bool) -> Vec<Family> {
    let mut families = vec![Family::IPV4_UNICAST];
    families.extend(has_ipv6.then_some(Family::IPV6_UNICAST));
    families.extend(has_vpn.then_some(Family::IPV4_VPN));
    families.extend((has_vpn && has_ipv6).then_some(Family::IPV6_VPN));
    families
}

fn open_message(router: &Router, identity: &Identity, needs: &[Offer]) -> Result<Vec<u8>> {
    let families = families(router.offers.contains(&Offer::Ipv6), needs.contains(&Offer::Vpn));
    let add_path = Vec::from_iter(families.iter().map(|&family| AddPath { family, mode: AddPath::SEND }));
    let mut capabilities = Vec::from_iter(families.iter().copied().map(Capability::multiprotocol));
    if !needs.contains(&Offer::TwoByteAs) {
        capabilities.push(Capability::FourOctetAs(identity.asn.into()));
    }
    if needs.contains(&Offer::AddPath) {
        capabilities.push(Capability::AddPath(List::new(&add_path)));
    }
    let parameters = [Parameter::Capabilities(List::new(&capabilities))];
    // With a hold time of zero there are no timers to keep.
    Ok(Open { hold_time: 0, ..Open::new(identity.asn.into(), identity.bgp_id, &parameters) }.to_bytes()?)
}

/// Reads on a thread of its own, since unread bytes would turn a close into a reset, and could stall the router.
fn keep_reading(mut socket: TcpStream) -> io::Result<Receiver<Vec<u8>>> {
    socket.set_read_timeout(None)?;
    let (sender, arrivals) = sync_channel(WAITING_MESSAGES);
    std::thread::spawn(move || while read_pdu(&mut socket).is_ok_and(|bytes| sender.send(bytes).is_ok()) {});
    Ok(arrivals)
}

fn read_pdu(socket: &mut TcpStream) -> io::Result<Vec<u8>> {
    let mut bytes = vec![0; HEADER_LEN];
    socket.read_exact(&mut bytes)?;
    let length = usize::from(u16::from_be_bytes([bytes[16], bytes[17]]));
    bytes.resize(length.max(HEADER_LEN), 0);
    socket.read_exact(&mut bytes[HEADER_LEN..])?;
    Ok(bytes)
}

fn receive(socket: &mut TcpStream, wanted: PduType) -> Result<Vec<u8>, Refusal> {
    let bytes = read_pdu(socket).context("the router did not answer over BGP")?;
    if let Ok(notification) = Notification::decode(&mut Reader::new(&bytes)) {
        return Err(Refusal::Notified(format!("the router answered with {}", notification::describe(&notification))));
    }
    let pdu = Pdu::decode(&mut Reader::new(&bytes)).context("the router's BGP")?;
    if pdu.kind != wanted {
        return Err(Refusal::Other(format!(
            "the router answered with BGP type {}: {}",
            pdu.kind.0,
            bmp::Hex(pdu.body)
        )));
    }
    Ok(bytes)
}
