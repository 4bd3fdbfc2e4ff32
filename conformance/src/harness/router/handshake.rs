//! Opens a BGP session with the router: the connection, the OPENs and the KEEPALIVEs.

use std::io::{self, Read, Write};
use std::net::{IpAddr, Ipv4Addr, SocketAddr, TcpStream};
use std::time::Duration;

use bmp::bgp::{AddPath, Capability, Family, Notification, Open, Parameter, Pdu, PduType};
use bmp::{Decode, Encode, Hex, List, Reader};
use socket2::{Domain, Socket, Type};

use super::notification;
use crate::error::{Context, Result};
use crate::harness::subject::{Offer, Router};

/// A router may report something between the OPENs and the session's coming up. This pause gives it the time to do so
/// in every run, and not only in some.
const BEFORE_KEEPALIVE: Duration = Duration::from_millis(30);
const HEADER_LEN: usize = 19;

/// Who a peer is to the router, and where it finds the router.
#[derive(Clone, Copy)]
pub(super) struct Identity {
    pub(super) address: IpAddr,
    pub(super) asn: u16,
    pub(super) bgp_id: Ipv4Addr,
    pub(super) router_address: SocketAddr,
}

pub(super) struct Established {
    pub(super) socket: TcpStream,
    pub(super) our_open: Vec<u8>,
    pub(super) their_open: Vec<u8>,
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

/// Makes one attempt to establish a session, with the capabilities that `needs` call for.
pub(super) fn establish(
    router: &Router,
    identity: &Identity,
    needs: &[Offer],
    timeout: Duration,
) -> Result<Established, Refusal> {
    let mut socket = open_socket(identity, timeout)?;
    let our_open = open_message(router, identity, needs)?;
    socket.write_all(&our_open)?;
    let their_open = receive(&mut socket, PduType::OPEN)?;
    std::thread::sleep(BEFORE_KEEPALIVE);
    // If the router has already refused and closed, its reason is still there to be read.
    _ = socket.write_all(&Pdu { kind: PduType::KEEPALIVE, body: &[] }.to_bytes()?);
    receive(&mut socket, PduType::KEEPALIVE)?;
    Ok(Established { socket, our_open, their_open })
}

/// A capability that `needs` call for and the router's OPEN lacks. Without it BGP would not carry the routes.
pub(super) fn missing_capability(their_open: &[u8], needs: &[Offer]) -> Option<String> {
    let open = Open::decode(&mut Reader::new(their_open)).ok()?;
    let family = needed_family(needs);
    if !open.families().contains(family) {
        return Some(format!("the family {family}"));
    }
    if needs.contains(&Offer::AddPath) && !open.capabilities().any(receives_path_ids) {
        return Some("ADD-PATH with Receive".into());
    }
    None
}

/// The family that a scenario with these needs is about.
fn needed_family(needs: &[Offer]) -> Family {
    let is_ipv6 = needs.contains(&Offer::Ipv6);
    let is_vpn = needs.contains(&Offer::Vpn);
    match (is_ipv6, is_vpn) {
        (false, false) => Family::IPV4_UNICAST,
        (true, false) => Family::IPV6_UNICAST,
        (false, true) => Family::IPV4_VPN,
        (true, true) => Family::IPV6_VPN,
    }
}

fn receives_path_ids(capability: Capability<'_>) -> bool {
    let Capability::AddPath(entries) = capability else { return false };
    entries.iter().any(|entry| entry.family == Family::IPV4_UNICAST && entry.mode & AddPath::RECEIVE != 0)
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

/// Our OPEN has IPv6 whenever the router offers it, and VPNs only when the scenario needs them.
fn advertised_families(router: &Router, needs: &[Offer]) -> Vec<Family> {
    let has_ipv6 = router.offers.contains(&Offer::Ipv6);
    let has_vpn = needs.contains(&Offer::Vpn);
    let mut families = vec![Family::IPV4_UNICAST];
    if has_ipv6 {
        families.push(Family::IPV6_UNICAST);
    }
    if has_vpn {
        families.push(Family::IPV4_VPN);
    }
    if has_vpn && has_ipv6 {
        families.push(Family::IPV6_VPN);
    }
    families
}

fn open_message(router: &Router, identity: &Identity, needs: &[Offer]) -> Result<Vec<u8>> {
    let families = advertised_families(router, needs);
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

/// Reads one BGP message, with its header.
pub(super) fn read_pdu(socket: &mut TcpStream) -> io::Result<Vec<u8>> {
    let mut bytes = vec![0; HEADER_LEN];
    socket.read_exact(&mut bytes)?;
    // The Length follows the 16 bytes of the Marker (RFC 4271 §4.1).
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
        return Err(Refusal::Other(format!("the router answered with BGP type {}: {}", pdu.kind.0, Hex(pdu.body))));
    }
    Ok(bytes)
}
