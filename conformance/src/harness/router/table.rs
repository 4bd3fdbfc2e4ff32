//! The routes that a run of UPDATEs adds up to. One is kept of what was sent, and one of each view that was reported.

use std::collections::BTreeMap;
use std::rc::Rc;

use bmp::bgp::{AttributeValue, Prefix, Update};
use serde_json::json;

use crate::formats::events::{self, Event};

pub(super) type Key = (Prefix, Option<u32>);

#[derive(Default)]
pub(super) struct Table(pub(super) BTreeMap<Key, Rc<Event>>);

impl Table {
    pub(super) fn apply(&mut self, update: &Update<'_>) {
        let mut attributes = events::attributes(update);
        // A router may move IPv4 routes into an MP attribute, or out of one.
        for attribute in update.attributes() {
            if let Ok(AttributeValue::MpReach(reach)) = attribute.value() {
                attributes.insert("next_hop".into(), json!(reach.next_hop.address()));
            }
        }
        let attributes = Rc::new(attributes);
        for (route, prefix) in update.routes().filter_map(|route| Some((route, route.prefix()?))) {
            match route.is_withdrawn() {
                true => self.0.remove(&(prefix, route.path_id())),
                false => self.0.insert((prefix, route.path_id()), attributes.clone()),
            };
        }
    }

    /// The first way in which `reported` differs from this, in the routes that are `ours` and in `keys`.
    pub(super) fn difference(
        &self,
        reported: &Self,
        ours: &dyn Fn(&Prefix) -> bool,
        keys: &dyn Fn(&str) -> bool,
    ) -> Option<String> {
        let name =
            |(prefix, path_id): &Key| path_id.map_or(prefix.to_string(), |id| format!("{prefix} with path ID {id}"));
        let extra = reported.0.keys().find(|key| ours(&key.0) && !self.0.contains_key(key));
        let missing: Vec<&Key> = self.0.keys().filter(|key| !reported.0.contains_key(key)).collect();
        match (missing.first(), extra) {
            (Some(missing), Some(extra)) => {
                return Some(format!("{} is missing, and {} is there", name(missing), name(extra)));
            }
            (Some(first), None) => {
                return Some(format!(
                    "{} of {} routes are missing, such as {}",
                    missing.len(),
                    self.0.len(),
                    name(first)
                ));
            }
            (None, Some(extra)) => return Some(format!("{} is still there", name(extra))),
            (None, None) => {}
        }
        self.0.iter().find_map(|(route, sent)| {
            let got = &reported.0[route];
            let key = sent.keys().chain(got.keys()).find(|key| keys(key) && sent.get(*key) != got.get(*key))?;
            let shown = |event: &Event| event.get(key).map_or("none".into(), crate::formats::compact);
            Some(format!("{} was sent with {key} {}, and is reported with {}", name(route), shown(sent), shown(got)))
        })
    }
}
