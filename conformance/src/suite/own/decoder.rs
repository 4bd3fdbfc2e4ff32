//! Decodes a case into events, and builds each of its messages again.

use bmp::Message;
use serde_json::Value;

use super::rebuild::rebuild;
use super::replay::replay;
use crate::catalog::Catalog;
use crate::error::Result;
use crate::formats::events::{self, Event};
use crate::formats::{RouterNames, json};
use crate::limits::Limits;
use crate::stream::feed::{Break, Choice, Item, Place, Sink};
use crate::stream::hex;
use crate::suite::case::Case;
use crate::suite::compare::shorten;
use crate::suite::expected::{is_route, name};

/// The families of the routes in a case's bytes.
pub(crate) fn families(catalog: &Catalog, case: &Case) -> Result<Vec<Value>> {
    let mut decoder = Decoder::new(catalog);
    decoder.read(case)?;
    let routes = decoder.events.iter().filter(|event| is_route(name(event)));
    Ok(routes.filter_map(|route| route.get("family").cloned()).collect())
}

pub(super) struct Decoder<'a> {
    catalog: &'a Catalog,
    /// The offset of the first message that is built again, if any is.
    rebuild_from: Option<u64>,
    routers: RouterNames,
    pub(super) events: Vec<Event>,
    /// What went wrong with the first message that did not come back to the same bytes.
    pub(super) rebuild_failure: Option<String>,
}

impl<'a> Decoder<'a> {
    fn new(catalog: &'a Catalog) -> Self {
        Self { catalog, rebuild_from: None, routers: RouterNames::default(), events: Vec::new(), rebuild_failure: None }
    }

    pub(super) fn rebuilding_from(catalog: &'a Catalog, offset: u64) -> Self {
        Self { rebuild_from: Some(offset), ..Self::new(catalog) }
    }

    pub(super) fn read(&mut self, case: &Case) -> Result<()> {
        replay(self.catalog, case, Choice::Trusted(case.revision), self)
    }

    fn rebuild_from_typed_values(&mut self, item: &Item<'_, '_>, message: &Message<'_>) {
        // What an overlay adds or changes has no Rust type. Such a message is built again from its JSON all the same.
        if matches!(message, Message::Extension(_)) && self.catalog.has_overlays() {
            return;
        }
        self.expect_same_bytes(item, "typed values", rebuild(message).map_err(Into::into));
    }

    fn rebuild_from_json(&mut self, item: &Item<'_, '_>) -> Result<()> {
        let mut line = Vec::new();
        json::write_line(&mut line, item, None)?;
        let built = json::read::message(&serde_json::from_slice(&line)?, self.catalog, &Limits::default());
        self.expect_same_bytes(item, "its JSON", built.map(|(_, bytes)| bytes));
        Ok(())
    }

    /// `source` says what the message was built from.
    fn expect_same_bytes(&mut self, item: &Item<'_, '_>, source: &str, built: Result<Vec<u8>>) {
        let outcome = match built {
            Ok(bytes) if bytes == item.frame.bytes() => return,
            Ok(bytes) => format!("gives {}", shorten(&hex::spaced(&bytes))),
            Err(error) => format!("fails: {error}"),
        };
        if self.rebuild_failure.is_none() {
            self.rebuild_failure = Some(format!("building message {} from {source} {outcome}", item.place.message));
        }
    }
}

impl Sink for Decoder<'_> {
    fn message(&mut self, item: &Item<'_, '_>) -> Result<()> {
        let malformation = match item.decoded {
            Ok(message) => message.malformation().map(|fault| fault.to_string()),
            Err(error) => Some(error.to_string()),
        };
        if self.rebuild_from.is_some_and(|offset| item.place.offset >= offset) {
            if let Ok(message) = item.decoded
                && malformation.is_none()
            {
                self.rebuild_from_typed_values(item, message);
            }
            self.rebuild_from_json(item)?;
        }
        self.routers.observe(item);
        let router = self.routers.of(item.place.session);
        events::of_message(item, router, malformation, &|_, _| true, &mut |event| {
            self.events.push(event);
            Ok(())
        })
    }

    fn broken(&mut self, place: Place, what: &Break) -> Result<()> {
        self.events.extend(events::of_break(place, self.routers.of(place.session), what));
        Ok(())
    }
}
