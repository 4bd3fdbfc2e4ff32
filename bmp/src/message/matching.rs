//! Finds the TLVs of each NLRI (draft-20 §4.3, §5.2.1).
//!
//! Each NLRI has a chain of its own TLVs and of its groups, and each group a chain of its TLVs. A
//! group is never expanded, so building takes time and memory in proportion to the message, however
//! many matches there are. A session reuses the buffers, so an ordinary message allocates nothing.

use alloc::vec::Vec;

use crate::tlv::{Index, Tlv, Tlvs};

/// A position in `links` plus one, or 0 at the end of a chain.
type Chain = u32;

#[derive(Clone, Copy, Debug)]
struct Link {
    target: Target,
    next: Chain,
}

#[derive(Clone, Copy, Debug, PartialEq)]
enum Target {
    /// The TLV at this offset of the message.
    Tlv(u32),
    /// The TLVs of the group at this position in `groups`.
    Group(u32),
}

#[derive(Clone, Copy, Debug)]
struct Group {
    /// The offset of its Group TLV.
    defined_at: u32,
    tlvs: Chain,
}

/// Which TLVs apply to which NLRIs of one message.
#[derive(Clone, Debug, Default)]
pub(crate) struct Matches {
    /// One for each Group TLV, in wire order.
    groups: Vec<Group>,
    /// The offsets and indexes of the TLVs that are to be matched.
    indexed: Vec<(u32, Index)>,
    links: Vec<Link>,
    for_all: Chain,
    /// By NLRI, from the first. It is empty if no TLV needs it.
    by_nlri: Vec<Chain>,
    /// Each group's ID and position, sorted. A table by ID would let one short message claim half a megabyte.
    by_id: Vec<(u16, u32)>,
}

impl Matches {
    /// For a message that has no TLVs.
    pub(crate) const NONE: &Self = &Self {
        groups: Vec::new(),
        indexed: Vec::new(),
        links: Vec::new(),
        for_all: 0,
        by_nlri: Vec::new(),
        by_id: Vec::new(),
    };

    #[inline]
    pub(super) fn clear(&mut self) {
        self.groups.clear();
        self.by_id.clear();
        self.indexed.clear();
        self.links.clear();
        self.by_nlri.clear();
        self.for_all = 0;
    }

    #[inline]
    pub(super) fn note_group(&mut self, offset: usize) {
        self.groups.push(Group { defined_at: offset as u32, tlvs: 0 });
    }

    #[inline]
    pub(super) fn note_tlv(&mut self, offset: usize, index: Index) {
        self.indexed.push((offset as u32, index));
    }

    /// Links the noted TLVs to the first `count` NLRIs.
    #[inline]
    pub(super) fn resolve(&mut self, tlvs: &Tlvs<'_>, count: u16) {
        let has_group_bit = tlvs.revision().features.group_bit != 0;
        if self.indexed.iter().any(|&(_, index)| index != Index::All) {
            self.by_nlri.resize(count.into(), 0);
        }
        // Linking at the front, from the last TLV, leaves each chain in wire order.
        for position in (0..self.groups.len()).rev() {
            let definition = tlvs.at(self.groups[position].defined_at as usize);
            if let Some((Some(id), members)) = definition.as_ref().and_then(Tlv::as_group)
                && (has_group_bit || id > count)
            {
                self.by_id.push((id, position as u32));
                self.enrol(position as u32, members.iter());
            }
        }
        self.by_id.sort_unstable();
        for &(offset, index) in self.indexed.iter().rev() {
            let chain = match index {
                Index::All => Some(&mut self.for_all),
                Index::Nlri(number) if number <= count || has_group_bit => {
                    self.by_nlri.get_mut(usize::from(number) - 1)
                }
                Index::Nlri(id) | Index::Group(id) => self.position(id).map(|position| &mut self.groups[position].tlvs),
            };
            if let Some(chain) = chain {
                link(&mut self.links, chain, Target::Tlv(offset));
            }
        }
    }

    #[inline]
    fn enrol(&mut self, group: u32, members: impl Iterator<Item = u16>) {
        let first_link = self.links.len() as Chain;
        for member in members {
            // A chain that starts with a link as new as this group's already has the member.
            if let Some(chain) = self.by_nlri.get_mut(usize::from(member).wrapping_sub(1))
                && *chain <= first_link
            {
                link(&mut self.links, chain, Target::Group(group));
            }
        }
    }

    #[inline]
    fn position(&self, id: u16) -> Option<usize> {
        // Of two groups with one ID, the first counts.
        let &(found, position) = self.by_id.get(self.by_id.partition_point(|&(other, _)| other < id))?;
        (found == id).then_some(position as usize)
    }

    /// The offset of the TLV that defines a group.
    #[inline]
    pub(super) fn definition(&self, id: u16) -> Option<usize> {
        self.position(id).map(|position| self.groups[position].defined_at as usize)
    }

    /// The offsets of the TLVs for all NLRIs if those are wanted, then of the NLRI's own, then of its groups'.
    #[inline]
    pub(super) fn offsets(&self, with_all: bool, nlri: Option<u16>) -> impl Iterator<Item = usize> + Clone {
        let mut own = nlri.and_then(|number| self.by_nlri.get(usize::from(number) - 1)).copied().unwrap_or(0);
        let mut shared = if with_all { self.for_all } else { 0 };
        core::iter::from_fn(move || {
            loop {
                let in_shared = shared != 0;
                let link = self.links.get((if in_shared { shared } else { own } as usize).wrapping_sub(1))?;
                if in_shared {
                    shared = link.next
                } else {
                    own = link.next
                }
                match link.target {
                    Target::Tlv(offset) => return Some(offset as usize),
                    Target::Group(position) => shared = self.groups[position as usize].tlvs,
                }
            }
        })
    }
}

#[inline]
fn link(links: &mut Vec<Link>, chain: &mut Chain, target: Target) {
    links.push(Link { target, next: *chain });
    *chain = links.len() as Chain;
}
