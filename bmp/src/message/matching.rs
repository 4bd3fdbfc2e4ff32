//! Finds the TLVs of each NLRI (draft-20 §4.3, §5.2.1).
//!
//! Each NLRI has a chain of its own TLVs and of its groups, and each group a chain of its TLVs. A
//! group is never expanded, so building takes time and memory in proportion to the message, however
//! many matches there are. A session reuses the buffers, so an ordinary message allocates nothing.

use alloc::vec::Vec;

use crate::tlv::{Index, Tlv, Tlvs};

/// A linked list, as the position of its first link in `links` plus one.
type Chain = u32;

/// The chain that has no links.
const EMPTY: Chain = 0;

/// Whether a look-up also gives the TLVs that apply to all NLRIs.
#[derive(Clone, Copy)]
pub(super) enum ForAll {
    Included,
    Excluded,
}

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
    /// The TLVs that apply to all NLRIs.
    for_all: Chain,
    /// Each NLRI's own TLVs and its groups, from the first NLRI. It is empty if every TLV is for all of them.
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
        for_all: EMPTY,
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
        self.for_all = EMPTY;
    }

    #[inline]
    pub(super) fn note_group(&mut self, offset: usize) {
        self.groups.push(Group { defined_at: offset as u32, tlvs: EMPTY });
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
            self.by_nlri.resize(count.into(), EMPTY);
        }
        // Each step starts from the last TLV and links at the front, which leaves each chain in wire order.
        self.link_groups(tlvs, count, has_group_bit);
        self.link_tlvs(count, has_group_bit);
    }

    /// Puts each group in the chains of its members, and in `by_id`.
    #[inline]
    fn link_groups(&mut self, tlvs: &Tlvs<'_>, count: u16, has_group_bit: bool) {
        for position in (0..self.groups.len()).rev() {
            let definition = tlvs.at(self.groups[position].defined_at as usize);
            // With no G-bit, an ID up to the count of NLRIs would be taken for an NLRI's index.
            if let Some((Some(id), members)) = definition.as_ref().and_then(Tlv::as_group)
                && (has_group_bit || id > count)
            {
                self.by_id.push((id, position as u32));
                self.link_members(position as u32, members.iter());
            }
        }
        self.by_id.sort_unstable();
    }

    /// Puts each TLV in the chain that its index names, if there is one.
    #[inline]
    fn link_tlvs(&mut self, count: u16, has_group_bit: bool) {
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
    fn link_members(&mut self, group: u32, members: impl Iterator<Item = u16>) {
        let first_link = self.links.len() as Chain;
        for member in members {
            // A member may be listed twice. Its chain then already starts with a link that this loop has added.
            if let Some(chain) = self.by_nlri.get_mut(usize::from(member).wrapping_sub(1))
                && *chain <= first_link
            {
                link(&mut self.links, chain, Target::Group(group));
            }
        }
    }

    /// The position in `groups` of the group that has this ID.
    #[inline]
    fn position(&self, id: u16) -> Option<usize> {
        // Of two groups with one ID, the first counts.
        let first = self.by_id.partition_point(|&(other, _)| other < id);
        let &(found, position) = self.by_id.get(first)?;
        (found == id).then_some(position as usize)
    }

    /// The offset of the TLV that defines a group.
    #[inline]
    pub(super) fn definition(&self, id: u16) -> Option<usize> {
        self.position(id).map(|position| self.groups[position].defined_at as usize)
    }

    /// The offsets of the TLVs for all NLRIs if those are wanted, then of the NLRI's own, then of its groups'.
    #[inline]
    pub(super) fn offsets(&self, for_all: ForAll, nlri: Option<u16>) -> impl Iterator<Item = usize> + Clone {
        let mut own = nlri.and_then(|number| self.by_nlri.get(usize::from(number) - 1)).copied().unwrap_or(EMPTY);
        // This is first the chain for all NLRIs, and later that of each group that `own` leads to.
        let mut shared = match for_all {
            ForAll::Included => self.for_all,
            ForAll::Excluded => EMPTY,
        };
        core::iter::from_fn(move || {
            loop {
                let target = if shared != EMPTY { self.advance(&mut shared) } else { self.advance(&mut own) };
                match target? {
                    Target::Tlv(offset) => return Some(offset as usize),
                    Target::Group(position) => shared = self.groups[position as usize].tlvs,
                }
            }
        })
    }

    /// Returns the target of a chain's first link, and moves `chain` on to the next.
    #[inline]
    fn advance(&self, chain: &mut Chain) -> Option<Target> {
        // An empty chain wraps round to a position that no link has.
        let link = self.links.get((*chain as usize).wrapping_sub(1))?;
        *chain = link.next;
        Some(link.target)
    }
}

/// Adds a link at the front of a chain.
#[inline]
fn link(links: &mut Vec<Link>, chain: &mut Chain, target: Target) {
    links.push(Link { target, next: *chain });
    *chain = links.len() as Chain;
}
