//! Where a Group TLV has its ID (reading 6 in `docs/readings.md`).

use crate::schema::Role;
use crate::tlv::{Index, Tlv};
use crate::wire::List;

impl<'a> Tlv<'a> {
    /// A Group TLV's ID and members. It has no ID unless that is where the revision wants it.
    #[inline]
    pub fn as_group(&self) -> Option<(Option<u16>, List<'a, u16>)> {
        let features = &self.revision.features;
        let indexes: List<'a, u16> = (self.role() == Role::Group).then(|| self.parse())?.ok()?;
        Some(match (self.index(), self.bytes().split_first_chunk()) {
            (Some(Index::Group(id)), _) => (Some(id), indexes),
            (index, Some((id, members)))
                if features.group_id_in_value && (index == Some(Index::All) || features.group_bit == 0) =>
            {
                let id = u16::from_be_bytes(*id);
                (
                    (id & features.group_bit == features.group_bit).then_some(id & !features.group_bit),
                    List::from_wire(members),
                )
            }
            _ => (None, indexes),
        })
    }
}
