//! Where a Group TLV has its ID (reading 6 in `docs/readings.md`).

use crate::schema::Role;
use crate::tlv::{Index, Tlv};
use crate::wire::List;

impl<'a> Tlv<'a> {
    /// A Group TLV's ID and members. It has no ID unless that is where the revision wants it.
    #[inline]
    pub fn as_group(&self) -> Option<(Option<u16>, List<'a, u16>)> {
        if self.role() != Role::Group {
            return None;
        }
        let indexes: List<'a, u16> = self.parse().ok()?;
        if let Some(Index::Group(id)) = self.index() {
            return Some((Some(id), indexes));
        }
        let features = &self.revision.features;
        let group_bit = features.group_bit;
        let is_id_in_value = features.group_id_in_value && (self.index() == Some(Index::All) || group_bit == 0);
        if is_id_in_value && let Some((id, members)) = self.bytes().split_first_chunk() {
            let id = u16::from_be_bytes(*id);
            // Where the revision has a G-bit, an ID must have it set.
            let is_valid = id & group_bit == group_bit;
            return Some((is_valid.then_some(id & !group_bit), List::from_wire(members)));
        }
        Some((None, indexes))
    }
}
