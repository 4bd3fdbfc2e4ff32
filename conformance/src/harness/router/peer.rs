//! A BGP speaker that does no more than a test needs. It remembers all that it said and heard, and when.

use std::collections::BTreeMap;
use std::io::{self, Write};
use std::net::{Ipv4Addr, Shutdown, TcpStream};
use std::sync::mpsc::{Receiver, TryRecvError, sync_channel};
use std::time::Duration;

use bmp::bgp::{AsWidth, Encoding, Family, FamilySet, Notification, Prefix, Update, UpdateBuilder};
use bmp::{Decode, Encode, Reader};

use super::clock::{self, Time};
use super::handshake::{self, Established, Identity, Refusal};
use super::notification;
use super::scenario::{Departure, Routes};
use super::table::{RouteKey, Table};
use super::updates::{Change, Writer};
use crate::error::{Context, Result};
use crate::harness::subject::{Offer, Router};

/// Cease, because of an administrative shutdown (RFC 4486).
pub(super) const ADMINISTRATIVE_SHUTDOWN: Notification<'static> = Notification { code: 6, subcode: 2, data: &[] };
/// The /24 that [`Peer::flap_spare_route`] announces and withdraws.
const SPARE_NETWORK: Ipv4Addr = Ipv4Addr::new(192, 0, 2, 0);
/// How many of the router's messages may wait to be looked at.
const WAITING_MESSAGES: usize = 4096;

pub(super) struct SentUpdate {
    pub(super) bytes: Vec<u8>,
    pub(super) sent_at: Time,
}

/// How and when a peer ended its session.
#[derive(Clone, Copy)]
pub(super) struct Departed {
    pub(super) how: Departure,
    pub(super) time: Time,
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
    pub(super) updates: Vec<SentUpdate>,
    /// The routes that it has announced and not withdrawn.
    pub(super) sent: Table,
    /// The routes that the router has announced to it and not withdrawn.
    pub(super) received: Table,
    /// Every destination that it has announced or withdrawn, with each time that it did.
    pub(super) history: BTreeMap<RouteKey, Vec<Time>>,
    pub(super) departure: Option<Departed>,
    /// How the router ended the session, if it did so first.
    pub(super) ended_by_router: Option<String>,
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
        let Established { socket, our_open, their_open } = handshake::establish(router, &identity, needs, timeout)?;
        let encoding = encoding_for(needs);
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
            ended_by_router: None,
        })
    }

    /// Takes in what the router has sent. Returns whether that changed anything.
    pub(super) fn poll(&mut self) -> bool {
        let mut has_news = false;
        for _ in 0..WAITING_MESSAGES {
            match self.arrivals.try_recv() {
                Ok(bytes) => self.take_in(&bytes),
                Err(TryRecvError::Empty) => break,
                Err(TryRecvError::Disconnected) if self.departure.is_some() || self.ended_by_router.is_some() => break,
                Err(TryRecvError::Disconnected) => self.ended_by_router = Some("by closing the connection".into()),
            }
            has_news = true;
        }
        has_news
    }

    fn take_in(&mut self, bytes: &[u8]) {
        if self.departure.is_some() {
            return;
        }
        // The peer offers only to send path IDs, so it receives none.
        let mut encoding = self.encoding;
        encoding.path_ids = FamilySet::NONE;
        if let Ok(update) = Update::decode(&mut Reader::new(bytes), encoding) {
            self.received.apply(&update, None);
        } else if let Ok(notification) = Notification::decode(&mut Reader::new(bytes)) {
            self.ended_by_router = Some(format!("with {}", notification::describe(&notification)));
        }
    }

    /// Announces a spare prefix and withdraws it, to give the router something to report.
    pub(super) fn flap_spare_route(&mut self) -> Result<()> {
        let spare = Routes { prefixes: Prefix::new(SPARE_NETWORK, 24).into_iter().collect(), ..Routes::default() };
        self.send(&spare, Change::Announce)?;
        self.send(&spare, Change::Withdraw)
    }

    pub(super) fn end_of_rib(&mut self) -> Result<()> {
        let mut bytes = Vec::new();
        UpdateBuilder::write(&mut bytes, self.encoding.as_width, |update| {
            update.end_of_rib(Family::IPV4_UNICAST);
        })?;
        self.send_update(bytes)
    }

    pub(super) fn leave(&mut self, how: Departure) -> Result<()> {
        self.departure = Some(Departed { how, time: clock::now() });
        self.sent = Table::default();
        match how {
            // Closing is left to the router, so that it cannot see the close before the reason.
            Departure::Notify => Ok(self.socket.write_all(&ADMINISTRATIVE_SHUTDOWN.to_bytes()?)?),
            Departure::Drop => Ok(self.socket.shutdown(Shutdown::Both)?),
        }
    }

    pub(super) fn send(&mut self, routes: &Routes, change: Change) -> Result<()> {
        for update in self.writer.write(routes, change)? {
            self.send_update(update)?;
        }
        Ok(())
    }

    fn send_update(&mut self, bytes: Vec<u8>) -> Result<()> {
        let sent_at = clock::now();
        self.socket.write_all(&bytes).context("the router stopped taking UPDATEs")?;
        let update = Update::decode(&mut Reader::new(&bytes), self.encoding).context("our own UPDATE")?;
        self.sent.apply(&update, None);
        for key in update.routes().filter_map(|route| RouteKey::of(&route)) {
            self.history.entry(key.destination()).or_default().push(sent_at);
        }
        self.updates.push(SentUpdate { bytes, sent_at });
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

fn encoding_for(needs: &[Offer]) -> Encoding {
    let mut encoding = Encoding::default();
    if needs.contains(&Offer::TwoByteAs) {
        encoding.as_width = AsWidth::Two;
    }
    if needs.contains(&Offer::AddPath) {
        encoding.path_ids = FamilySet::ALL;
    }
    encoding
}

/// Reads on a thread of its own, since unread bytes would turn a close into a reset, and could stall the router.
fn keep_reading(mut socket: TcpStream) -> io::Result<Receiver<Vec<u8>>> {
    socket.set_read_timeout(None)?;
    let (sender, arrivals) = sync_channel(WAITING_MESSAGES);
    std::thread::spawn(move || {
        while let Ok(bytes) = handshake::read_pdu(&mut socket) {
            if sender.send(bytes).is_err() {
                break;
            }
        }
    });
    Ok(arrivals)
}
