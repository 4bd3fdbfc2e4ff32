//! The next hop of MP_REACH_NLRI, by the family of its routes.

use std::ops::Range;

use bmp::__peers::Negotiation;
use bmp::bgp::{Family, MpReach, NextHop};
use bmp::{Encode, Rib};

use super::excuse::Excuse;
use super::judge::Judge;
use super::rule::Rule;
use crate::english::either;

/// The lengths that a family's next hop may have, and those that it may have only under RFC 8950.
fn lengths(family: Family) -> Option<(&'static [usize], &'static [usize])> {
    Some(match family {
        Family::IPV4_UNICAST | Family::IPV4_MULTICAST | Family::IPV4_LABELLED => (&[4], &[16, 32]),
        Family::IPV4_VPN => (&[12], &[24, 48]),
        Family::IPV6_UNICAST | Family::IPV6_MULTICAST | Family::IPV6_LABELLED => (&[16, 32], &[]),
        Family::IPV6_VPN => (&[24, 48], &[]),
        Family::ROUTE_TARGET | Family::VPLS | Family::EVPN | Family::LINK_STATE => (&[4, 16, 32], &[]),
        Family::LINK_STATE_VPN => (&[12, 24, 48], &[]),
        Family::IPV4_FLOWSPEC | Family::IPV6_FLOWSPEC | Family::IPV4_VPN_FLOWSPEC | Family::IPV6_VPN_FLOWSPEC => {
            (&[0], &[])
        }
        _ => return None,
    })
}

/// `at` is where the attribute is in its message.
pub(super) fn check(
    judge: &mut Judge<'_, '_>,
    reach: &MpReach<'_>,
    at: Range<usize>,
    view: Rib,
    negotiation: Option<&Negotiation>,
) {
    judge.require(Rule::UpdateReserved, reach.reserved == 0, at.clone(), || {
        format!("the byte after the next hop is {}", reach.reserved)
    });
    let family = reach.family;
    let length = reach.next_hop.encoded_len();
    let Some((plain, extended)) = lengths(family) else { return };
    // RFC 8671 §5.2 lets it be zero or empty until policy has run.
    if view == Rib::AdjRibOutPre && length == 0 {
        return;
    }
    if !plain.contains(&length) && !extended.contains(&length) {
        return judge.excusing(excuse_for(reach, view), |judge| {
            let allowed = either(plain.iter().chain(extended));
            judge.raise(Rule::UpdateNextHop, at, || {
                format!("a next hop for {family} has {length} bytes, not {allowed}")
            });
        });
    }
    let has_rd = matches!(reach.next_hop, NextHop::Other([_, ..]));
    judge.require(Rule::UpdateNextHop, !has_rd, at.clone(), || "the next hop's distinguisher is not zero".into());

    // Until policy has run, a route to be sent has the next hop that it came with.
    let negotiation = negotiation.filter(|negotiation| !negotiation.is_damaged && view != Rib::AdjRibOutPre);
    if let Some(negotiation) = negotiation.filter(|_| extended.contains(&length)) {
        let is_agreed = negotiation.extended_next_hops.of(view).contains(family);
        judge.excusing(
            Excuse::note("a Loc-RIB's routes come from many sessions").filter(|_| view == Rib::LocRib),
            |judge| {
                judge.require(Rule::UpdateExtendedNextHop, is_agreed, at, || {
                    format!("{family} has an IPv6 next hop, and its receiver's OPEN does not offer to take one")
                });
            },
        );
    }
}

fn excuse_for(reach: &MpReach<'_>, view: Rib) -> Option<Excuse> {
    let is_address = matches!(reach.next_hop, NextHop::Ip(_) | NextHop::LinkLocal(..));
    match reach.family {
        family if matches!(lengths(family), Some(([0], _))) => Excuse::warning("a receiver ignores it"),
        Family::IPV4_VPN if is_address && reach.next_hop.encoded_len() >= 16 => {
            Excuse::warning("RFC 5549, which RFC 8950 replaces, had it so")
        }
        Family::IPV6_UNICAST if is_address && matches!(view, Rib::LocRib | Rib::AdjRibOutPre) => {
            Excuse::warning("a route that is imported from a VPN may keep its IPv4 next hop")
        }
        _ => None,
    }
}
