# The per-peer header, and the life of a peer.
format: 1

rules:
  peer.reserved-flags:
    level: error
    side: exporter
    spec: RFC 7854 §4.2
    text: Peer flags that have no meaning are sent as 0.
  peer.distinguisher:
    level: error
    side: exporter
    spec: RFC 7854 §4.2
    text: A Global Instance Peer has a distinguisher of zero.
  peer.zero-distinguisher:
    level: warning
    side: exporter
    spec: RFC 7854 §4.2
    text: An RD Instance Peer has its instance's distinguisher. Zero is probably a field that was not filled in.
  peer.address-padding:
    level: error
    side: exporter
    spec: RFC 7854 §4.2
    text: With the V flag clear, the first twelve bytes of the peer's address, and of a Peer Up's local address, are zero.
  peer.address-family:
    level: warning
    side: exporter
    spec: RFC 7854 §4.2
    text: With the V flag set, a peer address whose first twelve bytes are zero is probably IPv4.
  peer.timestamp-uptime:
    level: warning
    side: exporter
    spec: RFC 7854 §4.2
    text: A timestamp counts from 1970. One before 1990, other than zero, is probably the router's uptime.
  peer.microseconds:
    level: warning
    side: exporter
    spec: RFC 7854 §4.2
    text: A timestamp's microseconds are below a million. More is probably nanoseconds.
  peer.timestamp-missing:
    level: error
    side: exporter
    text: The per-peer header's timestamp is not zero.
  peer.timestamp-deprecated:
    level: note
    side: exporter
    text: The per-peer header's timestamp is deprecated in favour of the Timestamp TLV.
  peer.o-flag:
    level: note
    side: exporter
    spec: RFC 8671 §6
    text: The O flag has no meaning in a Peer Up or Peer Down, and is best left clear.
  peer.identity:
    level: warning
    side: exporter
    spec: RFC 7854 §4.2
    text: A peer's AS and BGP ID are those of the OPEN that it sent, and stay so until it goes down.

  peer.up-first:
    level: error
    side: exporter
    spec: RFC 7854 §3.3
    text: A peer's routes come after its Peer Up.
  peer.up-type:
    level: error
    side: exporter
    spec: RFC 7854 §4.2
    text: A peer has one type, in its Peer Up as in its other messages. A station takes another type for another peer.
  peer.after-down:
    level: error
    side: exporter
    spec: RFC 7854 §4.9
    text: No routes follow a peer's Peer Down until its next Peer Up.
  peer.not-up:
    level: warning
    side: exporter
    spec: RFC 7854 §3.3
    text: Statistics, mirrored messages and Peer Downs concern peers that are up.
  peer.up-repeated:
    level: note
    side: exporter
    spec: RFC 7854 §3.3
    text: A second Peer Up with the same flags and no Peer Down between leaves a station unsure whether to drop the peer's routes.
  peer.end-of-rib:
    level: warning
    side: exporter
    spec: RFC 7854 §3.3
    text: A peer's first routes in each view and family are followed by End-of-RIB, unless a Peer Down ends the dump. The RFC demands it, but a Termination may have cut the dump short, so this is a warning.
  peer.end-of-rib-unseen:
    level: note
    side: exporter
    spec: RFC 7854 §3.3
    text: The input ends before the End-of-RIB that must follow a peer's first routes.
  peer.only-withdrawals:
    level: warning
    side: exporter
    spec: RFC 7854 §5
    text: One family of a view with eight or more withdrawals and no announcement since its Peer Up probably sends announcements as withdrawals.
  peer.withdrawal-view:
    level: warning
    side: exporter
    spec: RFC 7854 §5
    text: A withdrawal has the L flag of its announcement. If a family has only announcements after policy and only withdrawals before it, those probably lack the flag.
  peer.family:
    level: warning
    side: exporter
    spec: RFC 4760 §8
    text: A peer's routes are of address families that both OPENs list.

  peer-up.capability:
    level: error
    side: exporter
    spec: RFC 5492 §4
    text: Each capability of an OPEN fits its parameter and has the length that its code calls for.
  peer-up.capability-value:
    level: error
    side: exporter
    spec: RFC 5492 §4
    text: A capability has a value that its own specification allows. ADD-PATH comes once and has the modes 1 to 3 (RFC 7911 §4), a label count is at least 2 (RFC 8277 §2.1), and Extended Next Hop (RFC 8950 §4) and Graceful Restart (RFC 4724 §3) have whole entries.
  peer-up.open:
    level: error
    side: exporter
    spec: RFC 4271 §6.2
    text: A session came up with these OPENs. So each has version 4, a hold time other than 1 or 2, a BGP ID and one AS, and the two are not of one speaker.
  peer-up.swapped-opens:
    level: error
    side: exporter
    spec: RFC 7854 §4.10
    text: The router's own OPEN comes first, and the peer's second. The routes are read as if they did.
  peer-up.endpoints:
    level: warning
    side: exporter
    spec: RFC 7854 §4.10
    text: A real peer has a TCP session, with a local address and two ports. Zeros are for a peer that stands for the router itself.
  peer-up.swapped-port:
    level: warning
    side: exporter
    spec: RFC 7854 §4.10
    text: A port of 45824, where neither is 179, is probably 179 in the wrong byte order.
  peer-up.self-ports:
    level: error
    side: exporter
    spec: RFC 7854 §8.2
    text: A Peer Up for the router itself (its own address and BGP ID on both sides) has ports of zero.

  loc-rib.local-routes:
    level: warning
    side: exporter
    spec: RFC 9069 §4.2
    text: The router's own routes go in a Loc-RIB peer, not in a peer that is the router itself. RFC 7854 allowed that, so this is a warning.
  loc-rib.address:
    level: error
    side: exporter
    spec: RFC 9069 §5.1
    text: A Loc-RIB's peer address is zero.
  loc-rib.identity:
    level: error
    side: exporter
    spec: RFC 9069 §5.1
    text: Every message of a Loc-RIB, its Peer Up included, carries the router's AS and BGP ID, and neither is zero.
  loc-rib.endpoints:
    level: error
    side: exporter
    spec: RFC 9069 §5.2
    text: A Loc-RIB's Peer Up has a local address and ports of zero.
  loc-rib.four-octet-as:
    level: error
    side: exporter
    spec: RFC 9069 §5.2
    text: A Loc-RIB's OPEN has the 4-octet AS capability.
  loc-rib.open-repeated:
    level: error
    side: exporter
    spec: RFC 9069 §5.2
    text: A Loc-RIB's received OPEN repeats its sent OPEN.
  loc-rib.open-identity:
    level: warning
    side: exporter
    spec: RFC 9069 §5.2
    text: A Loc-RIB's OPEN stands for the router, so it has the AS and BGP ID of the per-peer header. The RFC does not spell that out, so this is a warning.
  loc-rib.family:
    level: error
    side: exporter
    spec: RFC 9069 §6.1.1
    text: A Loc-RIB's Peer Ups list every address family that it sends routes for.
  loc-rib.global-name:
    level: warning
    side: exporter
    spec: RFC 9069 §5.2.1
    text: An unfiltered Loc-RIB with a distinguisher of zero, if named at all, has "global" among its names. The RFC calls that name both mandatory and a default, so this is a warning.
  loc-rib.names:
    level: warning
    side: exporter
    spec: RFC 9069 §6.1.2
    text: Several filters of one Loc-RIB each have a name, and a Loc-RIB goes down before its name changes (§6.1.3).
  loc-rib.filtered-flag:
    level: warning
    side: exporter
    spec: RFC 9069 §6.1.2
    text: A Loc-RIB's messages have the F flag of one of its Peer Ups, since a change of filter takes a Peer Down and a Peer Up.
  loc-rib.down-reason:
    level: error
    side: exporter
    spec: RFC 9069 §5.3
    text: A Loc-RIB goes down with the reason that TLVs follow.
  loc-rib.down-name:
    level: error
    side: exporter
    spec: RFC 9069 §5.3
    text: A Loc-RIB whose Peer Up had a VRF/Table Name has that name in its Peer Down.
  loc-rib.mirroring:
    level: warning
    side: exporter
    spec: RFC 9069 §5.5
    text: A Loc-RIB has no BGP messages to mirror.
