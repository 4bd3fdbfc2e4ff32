//! Decodes one message in a given revision.

use super::Limits;
use super::peers::Peers;
use crate::code::MessageType;
use crate::message::{
    Extension, Frame, KnownPeers, Matches, Message, PeerDown, PeerUp, RouteMirroring, RouteMonitoring, StatsReport,
};
use crate::peer::Peer;
use crate::schema::{Revision, TlvTable};
use crate::tlv::Tlvs;
use crate::wire::Error;

#[derive(Clone, Debug)]
pub(super) struct Decoder {
    peers: Peers,
    /// The buffers for matching TLVs to NLRIs, which each message reuses.
    matches: Matches,
}

impl Decoder {
    pub(super) fn new(limits: Limits) -> Self {
        Self { peers: Peers::new(limits.peers), matches: Matches::default() }
    }

    pub(super) fn set_limits(&mut self, limits: Limits) {
        self.peers.set_limit(limits.peers);
    }

    /// Reads an ordinary Route Monitoring message here, and leaves each other kind to a function of its own.
    ///
    /// That lets each path build its message straight in the caller's place for it. One merged body would copy it.
    #[inline(never)]
    pub(super) fn decode<'a>(
        &'a mut self,
        frame: Frame<'a>,
        revision: &'static Revision,
    ) -> Result<Message<'a>, Error> {
        if frame.message_type() != MessageType::ROUTE_MONITORING {
            return self.decode_other(frame, revision);
        }
        let mut body = frame.body();
        if !revision.features.indexed_tlvs
            && let Ok(peer) = body.read("")
            && let Some((declared, history)) = self.peers.declared_view(&peer)
            && let Some(monitoring) = RouteMonitoring::decode_ordinary(peer, body, revision, declared, history)
        {
            return Ok(Message::RouteMonitoring(monitoring));
        }
        self.decode_routes(frame, revision)
    }

    /// Reads a Route Monitoring message that has TLVs, or is not ordinary in some other way.
    #[inline(never)]
    fn decode_routes<'a>(&'a mut self, frame: Frame<'a>, revision: &'static Revision) -> Result<Message<'a>, Error> {
        let mut body = frame.body();
        let peer = body.read("")?;
        Ok(Message::RouteMonitoring(RouteMonitoring::decode(peer, body, revision, &mut self.peers, &mut self.matches)))
    }

    #[inline(never)]
    fn decode_other<'a>(&'a mut self, frame: Frame<'a>, revision: &'static Revision) -> Result<Message<'a>, Error> {
        let mut body = frame.body();
        Ok(match frame.message_type() {
            MessageType::INITIATION => Message::Initiation(Tlvs::new(body, revision, TlvTable::Initiation)),
            MessageType::TERMINATION => Message::Termination(Tlvs::new(body, revision, TlvTable::Termination)),
            MessageType::STATS_REPORT => Message::StatsReport(StatsReport::decode(body.read("")?, body, revision)?),
            MessageType::PEER_UP => {
                let peer: Peer<'_> = body.read("")?;
                let up = PeerUp::decode(peer, body, revision).inspect_err(|_| self.peers.come_up_unread(&peer))?;
                self.peers.come_up(&up)?;
                Message::PeerUp(up)
            }
            MessageType::PEER_DOWN => {
                let peer = body.read("")?;
                let down = PeerDown::decode(peer, body, revision);
                // The peer is down even if only the header can be read.
                self.peers.go_down(down.as_ref().map_or(&peer, |down| &down.peer), down.as_ref().ok());
                Message::PeerDown(down?)
            }
            MessageType::ROUTE_MIRRORING => {
                let peer: Peer<'_> = body.read("")?;
                let (peer, tlvs) = peer.with_tlvs(Tlvs::new(body, revision, TlvTable::RouteMirroring));
                Message::RouteMirroring(RouteMirroring {
                    peer,
                    encoding: self.peers.recall(&peer).declared.unwrap_or_default(),
                    tlvs,
                })
            }
            MessageType(code) => match revision.message(code) {
                Some(spec) => {
                    Message::Extension(Extension::decode(spec, frame, revision, &mut self.peers, &mut self.matches)?)
                }
                None => Message::Unknown(frame, revision),
            },
        })
    }
}
