//! The next hop of MP_REACH_NLRI, by the family of its routes.

use std::ops::Range;

use bmp::__peers::Negotiation;
use bmp::bgp::{Family, MpReach, NextHop};
use bmp::{Encode, Rib};

use super::excuse::Excuse;
use super::judge::Judge;
use super::rule::Rule;
use crate::english::either;

/// The lengths that a family's next hop may have.
struct Lengths {
    plain: &'static [usize],
    /// Those that need the Extended Next Hop capability (RFC 8950).
    extended: &'static [usize],
}

fn lengths(family: Family) -> Option<Lengths> {
    Some(match family {
        Family::IPV4_UNICAST | Family::IPV4_MULTICAST | Family::IPV4_LABELLED => {
            Lengths { plain: &[4], extended: &[16, 32] }
        }
        Family::IPV4_VPN => Lengths { plain: &[12], extended: &[24, 48] },
        Family::IPV6_UNICAST | Family::IPV6_MULTICAST | Family::IPV6_LABELLED => {
            Lengths { plain: &[16, 32], extended: &[] }
        }
        Family::IPV6_VPN => Lengths { plain: &[24, 48], extended: &[] },
        Family::ROUTE_TARGET | Family::VPLS | Family::EVPN | Family::LINK_STATE => {
            Lengths { plain: &[4, 16, 32], extended: &[] }
        }
        Family::LINK_STATE_VPN => Lengths { plain: &[12, 24, 48], extended: &[] },
        Family::IPV4_FLOWSPEC | Family::IPV6_FLOWSPEC | Family::IPV4_VPN_FLOWSPEC | Family::IPV6_VPN_FLOWSPEC => {
            Lengths { plain: &[0], extended: &[] }
        }
        _ => return None,
    })
}

/// `span` is where the attribute is in its message.
pub(super) fn check(
    judge: &mut Judge<'_, '_>,
    reach: &MpReach<'_>,
    span: Range<usize>,
    view: Rib,
    negotiation: Option<&Negotiation>,
) {
    judge.require(Rule::UpdateReserved, reach.reserved == 0, span.clone(), || {
        format!("the byte after the next hop is {}", reach.reserved)
    });
    let family = reach.family;
    let length = reach.next_hop.encoded_len();
    let Some(Lengths { plain, extended }) = lengths(family) else { return };
    // RFC 8671 §5.2 lets it be zero or empty until policy has run.
    if view == Rib::AdjRibOutPre && length == 0 {
        return;
    }
    if !plain.contains(&length) && !extended.contains(&length) {
        judge.excusing(excuse_for_length(reach, view), |judge| {
            let allowed = either(plain.iter().chain(extended));
            judge.raise(Rule::UpdateNextHop, span, || {
                format!("a next hop for {family} has {length} bytes, not {allowed}")
            });
        });
        return;
    }
    // The length is right, so the codec leaves the next hop as bytes only if its distinguisher is not zero.
    let has_distinguisher = matches!(reach.next_hop, NextHop::Other([_, ..]));
    judge.require(Rule::UpdateNextHop, !has_distinguisher, span.clone(), || {
        "the next hop's distinguisher is not zero".into()
    });

    if extended.contains(&length)
        && let Some(negotiation) = negotiation
    {
        check_extended(judge, family, span, view, negotiation);
    }
}

/// IPv4 routes may have an IPv6 next hop only if their receiver offered to take one.
fn check_extended(judge: &mut Judge<'_, '_>, family: Family, span: Range<usize>, view: Rib, negotiation: &Negotiation) {
    // Until policy has run, a route to be sent has the next hop that it came with.
    if negotiation.is_damaged || view == Rib::AdjRibOutPre {
        return;
    }
    let is_agreed = negotiation.extended_next_hops.of(view).contains(family);
    let excuse = (view == Rib::LocRib).then_some(Excuse::note("a Loc-RIB's routes come from many sessions"));
    judge.excusing(excuse, |judge| {
        judge.require(Rule::UpdateExtendedNextHop, is_agreed, span, || {
            format!("{family} has an IPv6 next hop, and its receiver's OPEN does not offer to take one")
        });
    });
}

fn excuse_for_length(reach: &MpReach<'_>, view: Rib) -> Option<Excuse> {
    let is_address = matches!(reach.next_hop, NextHop::Ip(_) | NextHop::LinkLocal(..));
    let needs_no_next_hop = lengths(reach.family).is_some_and(|lengths| matches!(lengths.plain, [0]));
    if needs_no_next_hop {
        return Some(Excuse::warning("a receiver ignores it"));
    }
    match reach.family {
        Family::IPV4_VPN if is_address && reach.next_hop.encoded_len() >= 16 => {
            Some(Excuse::warning("RFC 5549, which RFC 8950 replaces, had it so"))
        }
        Family::IPV6_UNICAST if is_address && matches!(view, Rib::LocRib | Rib::AdjRibOutPre) => {
            Some(Excuse::warning("a route that is imported from a VPN may keep its IPv4 next hop"))
        }
        _ => None,
    }
}
