//! Carries the groups of a Route Monitoring message, and the indexes that name them.
//!
//! In a revision with the G-bit, a group's ID is its TLV's index. In one without, the ID starts the value, and must be
//! above the index of every NLRI.

use std::collections::{BTreeSet, HashMap};

use bmp::schema::{Role, TlvTable};
use bmp::{Encode, Index, List, Message, Revision, Tlv, TlvId};

use super::losses::Losses;
use super::tlvs::{Carried, write};

const TABLE: TlvTable = TlvTable::RouteMonitoring;

pub(super) struct Groups {
    /// For the ID of each group in the source, the index that stands for it in the target.
    indexes: HashMap<u16, Index>,
    /// The index of the UPDATE's last NLRI.
    last_nlri: u16,
    source_has_g_bit: bool,
    target_has_g_bit: bool,
    target: &'static Revision,
}

impl Groups {
    /// Adds each of the message's groups to `carried`, in the target's form.
    pub(super) fn carry(
        message: &Message<'_>,
        last_nlri: u16,
        target: &'static Revision,
        carried: &mut Vec<Carried>,
        losses: &mut Losses,
    ) -> Self {
        let mut groups = Self {
            indexes: HashMap::new(),
            last_nlri,
            source_has_g_bit: message.revision().features.group_bit != 0,
            target_has_g_bit: target.features.group_bit != 0,
            target,
        };
        for tlv in message.tlvs().filter(|tlv| tlv.role() == Role::Group) {
            if let Some((id, index)) = groups.carry_one(&tlv, carried, losses) {
                groups.indexes.insert(id, index);
            } else {
                losses.add_tlv(&tlv, TABLE, "with no usable ID or members");
            }
        }
        groups
    }

    /// `None` if the TLV's index names neither an NLRI nor a group that was carried.
    pub(super) fn index_in_target(&self, tlv: &Tlv<'_>) -> Option<Index> {
        match tlv.index() {
            Some(Index::Nlri(number)) if number <= self.last_nlri => Some(Index::Nlri(number)),
            Some(Index::Nlri(_)) if self.source_has_g_bit => None,
            Some(Index::Nlri(id) | Index::Group(id)) => self.indexes.get(&id).copied(),
            Some(Index::All) | None => Some(Index::All),
        }
    }

    /// Returns the group's ID in the source, and its index in the target.
    fn carry_one(&self, tlv: &Tlv<'_>, carried: &mut Vec<Carried>, losses: &mut Losses) -> Option<(u16, Index)> {
        let Some((Some(id), listed)) = tlv.as_group() else { return None };
        let is_taken = self.indexes.contains_key(&id) || (!self.source_has_g_bit && id <= self.last_nlri);
        if is_taken {
            return None;
        }
        let (members, strays): (BTreeSet<u16>, _) =
            listed.iter().partition(|member| (1..=self.last_nlri).contains(member));
        if !strays.is_empty() {
            losses.add("members of a group that name no NLRI");
        }
        let new_id = self.id_in_target(id)?;
        let first = *members.first()?;
        // A revision with the G-bit also demands that a group have two members.
        if members.len() == 1 && self.target_has_g_bit {
            return Some((id, Index::Nlri(first)));
        }
        carried.push(self.encode(new_id, members)?);
        Some((id, Index::Group(new_id)))
    }

    /// `None` if there are more groups than IDs.
    fn id_in_target(&self, id: u16) -> Option<u16> {
        let taken_by_nlris = if self.target_has_g_bit { 0 } else { usize::from(self.last_nlri) };
        let next_free = u16::try_from(taken_by_nlris + self.indexes.len() + 1).ok()?;
        Some(if self.source_has_g_bit && self.target_has_g_bit { id } else { next_free })
    }

    fn encode(&self, id: u16, members: BTreeSet<u16>) -> Option<Carried> {
        let mut numbers = Vec::new();
        if !self.target_has_g_bit {
            numbers.push(id);
        }
        numbers.extend(members);
        let index = if self.target_has_g_bit { Index::Group(id) } else { Index::All };
        let value = List::new(&numbers).to_bytes().ok()?;
        let bytes = write(TlvId::Named("group"), &value, TABLE, index, self.target).ok()?;
        Some(Carried { role: Role::Group, bytes })
    }
}
