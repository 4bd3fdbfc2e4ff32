//! The routes that a run of UPDATEs adds up to. One table is kept of what was sent, and one of each reported view.

use std::collections::BTreeMap;
use std::fmt;
use std::rc::Rc;

use bmp::Hex;
use bmp::bgp::{AttributeType, AttributeValue, Distinguisher, Family, Prefix, Route, Update};
use serde_json::json;

use crate::formats::events::{self, Event};

/// What tells one route of a table from another.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct RouteKey {
    pub(super) family: Family,
    pub(super) rd: Option<Distinguisher>,
    pub(super) prefix: Prefix,
    pub(super) path_id: Option<u32>,
}

impl RouteKey {
    /// `None` for a route of a family that has no prefixes.
    pub(super) fn of(route: &Route<'_>) -> Option<Self> {
        Some(Self { family: route.family(), rd: route.nlri().rd, prefix: route.prefix()?, path_id: route.path_id() })
    }

    /// What all the paths to one destination have in common.
    pub(super) fn destination(self) -> Self {
        Self { path_id: None, ..self }
    }
}

impl fmt::Display for RouteKey {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}", self.prefix)?;
        if let Some(rd) = self.rd {
            write!(f, " under RD {rd}")?;
        } else if ![Family::IPV4_UNICAST, Family::IPV6_UNICAST].contains(&self.family) {
            write!(f, " of {}", self.family)?;
        }
        match self.path_id {
            Some(id) => write!(f, " with path ID {id}"),
            None => Ok(()),
        }
    }
}

/// What a table holds for a route.
#[derive(Clone)]
pub(super) struct Path {
    /// Its attributes under the names that events give them, and its `labels`. Any other is in hex, as `attribute_N`.
    pub(super) attributes: Rc<Event>,
    /// The position in the feed of the message that announced it, if one did.
    pub(super) message: Option<usize>,
}

#[derive(Clone, Default)]
pub(super) struct Table {
    pub(super) routes: BTreeMap<RouteKey, Path>,
}

impl Table {
    pub(super) fn apply(&mut self, update: &Update<'_>, message: Option<usize>) {
        let shared = Rc::new(attributes(update));
        let mp_next_hop = update.attributes().find_map(|attribute| match attribute.value() {
            Ok(AttributeValue::MpReach(reach)) => Some((reach.family, json!(reach.next_hop.address()))),
            _ => None,
        });
        // Withdrawals go first, since a route that one UPDATE has in both places stands (RFC 4271 §4.3).
        for key in update.routes().filter(Route::is_withdrawn).filter_map(|route| RouteKey::of(&route)) {
            self.routes.remove(&key);
        }
        for route in update.routes().filter(|route| !route.is_withdrawn()) {
            let Some(key) = RouteKey::of(&route) else { continue };
            let mut attributes = shared.clone();
            // A router may move IPv4 routes into an MP attribute, or out of one.
            if let Some((family, next_hop)) = &mp_next_hop
                && *family == key.family
            {
                Rc::make_mut(&mut attributes).insert("next_hop".into(), next_hop.clone());
            }
            let labels = Vec::from_iter(route.nlri().labels.iter().map(|label| label.value()));
            if !labels.is_empty() {
                Rc::make_mut(&mut attributes).insert("labels".into(), json!(labels));
            }
            self.routes.insert(key, Path { attributes, message });
        }
    }

    /// The same routes, with the paths of each destination numbered from 1 in the order of their MEDs.
    /// That lets two tables be compared whatever path IDs each has.
    pub(super) fn renumbered(&self) -> Self {
        let mut paths = Vec::from_iter(&self.routes);
        paths.sort_by_key(|(key, path)| (key.destination(), path.attributes.get("med").and_then(|med| med.as_u64())));
        let mut routes = BTreeMap::new();
        for same_destination in paths.chunk_by(|(one, _), (next, _)| one.destination() == next.destination()) {
            for ((key, path), number) in same_destination.iter().zip(1..) {
                routes.insert(RouteKey { path_id: Some(number), ..**key }, (*path).clone());
            }
        }
        Self { routes }
    }
}

fn attributes(update: &Update<'_>) -> Event {
    /// These say how routes and AS numbers are encoded, which a router is free to change (RFC 7854 §4.2, §5).
    const ENCODINGS: [AttributeType; 4] =
        [AttributeType::MP_REACH, AttributeType::MP_UNREACH, AttributeType::AS4_PATH, AttributeType::AS4_AGGREGATOR];

    let mut attributes = events::attributes(update);
    for attribute in update.attributes() {
        let kind = attribute.kind();
        let is_named = kind.name().is_some_and(|name| attributes.contains_key(name));
        if !is_named && !ENCODINGS.contains(&kind) {
            attributes.insert(format!("attribute_{}", kind.0), json!(Hex(attribute.bytes())));
        }
    }
    // Communities are sets, which a router may sort.
    for list in attributes.values_mut().filter_map(|value| value.as_array_mut()) {
        list.sort_by_key(ToString::to_string);
    }
    attributes
}
