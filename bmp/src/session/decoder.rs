//! Decodes one message in a given revision.

use super::Limits;
use super::peers::Peers;
use crate::code::MessageType;
use crate::message::{
    Context, Extension, Frame, Matches, Message, PeerDown, PeerUp, RouteMirroring, RouteMonitoring, StatsReport,
};
use crate::peer::Peer;
use crate::schema::{Revision, TlvTable};
use crate::tlv::Tlvs;
use crate::wire::Error;

#[derive(Clone, Debug)]
pub(super) struct Decoder {
    peers: Peers,
    matches: Matches,
}

impl Decoder {
    pub(super) fn new(limits: Limits) -> Self {
        Self { peers: Peers::new(limits.peers), matches: Matches::default() }
    }

    pub(super) fn set_limits(&mut self, limits: Limits) {
        self.peers.set_limit(limits.peers);
    }

    /// Each path builds its message in the caller's place for it, which merging them in one body would turn into a copy.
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
            && let Some((declared, habits)) = self.peers.declared_view(&peer)
            && let Some(monitoring) = RouteMonitoring::decode_ordinary(peer, body, revision, declared, habits)
        {
            return Ok(Message::RouteMonitoring(monitoring));
        }
        self.decode_routes(frame, revision)
    }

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
                self.peers.go_down(down.as_ref().map_or(&peer, |down| &down.peer), down.as_ref().ok());
                Message::PeerDown(down?)
            }
            MessageType::ROUTE_MIRRORING => {
                let peer: Peer<'_> = body.read("")?;
                let (peer, tlvs) = peer.with(Tlvs::new(body, revision, TlvTable::RouteMirroring));
                Message::RouteMirroring(RouteMirroring {
                    peer,
                    encoding: self.peers.recall(&peer).0.unwrap_or_default(),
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
