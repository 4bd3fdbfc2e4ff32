//! Writes each message of a feed in the target revision.

use std::collections::HashMap;

use bmp::bgp::AsWidth;
use bmp::code::{LocRibFlags, PeerFlags};
use bmp::schema::Role;
use bmp::{Encoder, Frame, Message, Peer, PeerHeader, Revision, Rib, Session};

use super::losses::Losses;
use super::tlvs::Carried;
use super::{monitoring, tlvs, verify};
use crate::catalog::Catalog;
use crate::error::{Context, Result};
use crate::formats::{Remarks, json};
use crate::limits::Limits;
use crate::stream::feed::{Break, Item, Place, Reading, Sink};

pub(crate) struct Converter<'a> {
    catalog: &'a Catalog,
    encoder: Encoder,
    /// Each session as a station would read the output, to see whether its routes stayed the same.
    readers: HashMap<usize, Session>,
    emit: &'a mut dyn FnMut(usize, &[u8]) -> Result<()>,
    /// Is called when a live input falls quiet, so that what has been emitted is passed on.
    pub(crate) flush: &'a dyn Fn() -> Result<()>,
    pub(crate) losses: Losses,
    pub(crate) remarks: Remarks<'a>,
}

impl<'a> Converter<'a> {
    pub(crate) fn new(
        catalog: &'a Catalog,
        target: &'static Revision,
        emit: &'a mut dyn FnMut(usize, &[u8]) -> Result<()>,
        remarks: Remarks<'a>,
    ) -> Self {
        Self {
            catalog,
            encoder: Encoder::new(target),
            readers: HashMap::new(),
            emit,
            flush: &|| Ok(()),
            losses: Losses::default(),
            remarks,
        }
    }

    fn rewrite(&mut self, message: &Message<'_>) -> Result<()> {
        let target = self.encoder.revision();
        let losses = &mut self.losses;
        losses.add_bytes(message.tlvs().unparsed(), "TLVs that overrun their message");
        let carried = match message {
            Message::RouteMonitoring(routes) => monitoring::carry(routes, message, self.catalog, target, losses),
            _ => tlvs::carry(message, target, losses),
        };
        let peer = message.peer().map(|peer| header(&peer, message, &carried));
        let mut builder = self.encoder.raw(message.message_type());
        builder.raw(&peer);
        match message {
            Message::PeerUp(up) => {
                builder.raw(&up.endpoints).raw(&up.sent).raw(&up.received);
            }
            Message::PeerDown(down) => {
                losses.add_bytes(down.trailing(), "stray bytes after a Peer Down");
                builder.raw(&down.reason).raw(&down.data);
            }
            Message::StatsReport(stats) => {
                let statistics = tlvs::statistics(stats, target, losses)?;
                builder.raw(&statistics.as_slice());
            }
            _ => {}
        }
        for tlv in &carried {
            builder.raw(&tlv.bytes.as_slice());
        }
        Ok(builder.finish()?)
    }

    /// An extension's message goes through its JSON, in which all that the two revisions number differently has a name.
    fn rewrite_extension(&mut self, name: &str, message: &Message<'_>, frame: Frame<'_>) -> Result<()> {
        let target = self.encoder.revision();
        let mut line = serde_json::to_value(message)?;
        line["version"] = target.version.into();
        line["revision"] = target.name.into();
        if let Ok((_, bytes)) = json::read::message(&line, self.catalog, &Limits::default())
            && let Ok(Some(converted)) = Frame::split(&mut bytes.as_slice())
        {
            return self.copy(converted);
        }
        self.losses.add(format!("the meaning of {name} messages, which have no form there and are copied as they are"));
        self.copy(frame)
    }

    fn copy(&mut self, frame: Frame<'_>) -> Result<()> {
        Ok(self.encoder.raw(frame.message_type()).raw(&frame.body().remaining()).finish()?)
    }

    /// Decodes the message that was just written, and counts what it lacks beside its source.
    fn read_back(&mut self, session: usize, source: &Message<'_>) {
        let reader = self.readers.entry(session).or_insert_with(|| Session::new(self.encoder.revision()));
        let Ok(Some(frame)) = Frame::split(&mut self.encoder.bytes()) else { return };
        if let Ok(converted) = reader.decode(frame) {
            verify::count_losses(self.catalog, source, &converted, &mut self.losses);
        }
    }
}

/// The header with the flags in force written into it, unless their TLV is carried over.
fn header(peer: &Peer<'_>, message: &Message<'_>, carried: &[Carried]) -> PeerHeader {
    let header = peer.header();
    let had_tlv = message.tlvs().any(|tlv| tlv.role() == Role::PeerFlags);
    if !had_tlv || !peer.defers_flags() || carried.iter().any(|tlv| tlv.role == Role::PeerFlags) {
        return header;
    }
    PeerHeader { flags: flags_in_force(peer), ..header }
}

fn flags_in_force(peer: &Peer<'_>) -> PeerFlags {
    let flags = [
        (peer.is_filtered(), LocRibFlags::FILTERED.into()),
        (peer.address().is_ipv6(), PeerFlags::IPV6),
        (matches!(peer.rib(), Rib::AdjRibInPost | Rib::AdjRibOutPost), PeerFlags::POST_POLICY),
        (matches!(peer.rib(), Rib::AdjRibOutPre | Rib::AdjRibOutPost), PeerFlags::ADJ_RIB_OUT),
        (peer.as_width() == AsWidth::Two, PeerFlags::TWO_BYTE_AS),
    ];
    flags.into_iter().filter(|(is_set, _)| *is_set).fold(PeerFlags::default(), |all, (_, flag)| all | flag)
}

impl Sink for Converter<'_> {
    fn message(&mut self, item: &Item<'_, '_>) -> Result<()> {
        self.remarks.message(item);
        self.encoder.clear();
        match item.decoded {
            // What cannot be read has no other form, and neither has what is in the target already.
            Ok(Message::Unknown(..)) | Err(_) => self.copy(item.frame)?,
            Ok(_) if item.revision.name == self.encoder.revision().name => self.copy(item.frame)?,
            Ok(message @ Message::Extension(extension)) => {
                self.rewrite_extension(extension.spec().name, message, item.frame)?
            }
            Ok(message) => self.rewrite(message).context(item.place)?,
        }
        if let Ok(message) = item.decoded {
            self.read_back(item.place.session, message);
        }
        (self.emit)(item.place.session, self.encoder.bytes())
    }

    fn broken(&mut self, place: Place, what: &Break) -> Result<()> {
        self.remarks.broken(place, what);
        Ok(())
    }

    fn close(&mut self, end: Place, reading: &Reading) -> Result<()> {
        self.readers.remove(&end.session);
        self.remarks.close(end.session, reading);
        Ok(())
    }

    fn pause(&mut self) -> Result<()> {
        (self.flush)()
    }
}
