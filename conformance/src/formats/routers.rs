//! The name that each session's router gives itself.

use std::collections::BTreeMap;

use bmp::Message;

use crate::stream::feed::Item;

/// The longest sysName that RFC 1213 allows. Every event repeats the name, so a longer one is cut.
const LONGEST_NAME: usize = 255;

/// The latest sysName of each open session.
#[derive(Default)]
pub(crate) struct RouterNames(BTreeMap<usize, String>);

impl RouterNames {
    pub(crate) fn observe(&mut self, item: &Item<'_, '_>) {
        let Ok(Message::Initiation(tlvs)) = item.decoded else { return };
        if let Some(name) = tlvs.clone().find_map(|tlv| tlv.field("sys_name", "text")?.as_text()) {
            self.0.insert(item.place.session, name.to_string_lossy().chars().take(LONGEST_NAME).collect());
        }
    }

    pub(crate) fn of(&self, session: usize) -> Option<&str> {
        self.0.get(&session).map(String::as_str)
    }

    pub(crate) fn forget(&mut self, session: usize) {
        self.0.remove(&session);
    }
}
