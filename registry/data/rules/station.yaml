# What a station must learn from a feed. `bmpspec test` judges these.
# An error is a MUST or a layout, and makes a `must` case. A rule whose `spec` is "No specification" is good practice,
# and makes no case more than a `should` until a revision gives it a section.
format: 1

rules:
  station.framing:
    level: error
    side: station
    spec: RFC 7854 §4.1
    text: Messages are found by their lengths, however TCP cuts the stream.
  station.session:
    level: error
    side: station
    spec: RFC 7854 §4
    text: Each message of a valid session means what its layout says, given the Peer Ups and Peer Downs before it.
  station.unknown-message:
    level: error
    side: station
    spec: RFC 7854 §4.1
    text: A message of an unknown type is skipped, and the session goes on.
  station.malformed:
    level: warning
    side: station
    spec: No specification
    text: Input that is malformed, or whose meaning is left open, does not crash or hang the station.
  station.peer-identity:
    level: error
    side: station
    spec: RFC 7854 §4.2
    text: The per-peer header gives a peer's type, distinguisher, address, AS and BGP ID, and the first three tell peers apart.
  station.reserved-flags:
    level: error
    side: station
    spec: RFC 7854 §4.2
    text: Peer flags that have no meaning are ignored.
  station.as-width:
    level: error
    side: station
    spec: RFC 7854 §4.2
    text: The A flag gives the width of AS numbers.
  station.peer-time:
    level: error
    side: station
    spec: RFC 7854 §4.2
    text: The per-peer header's timestamp is in seconds and microseconds since 1970.
  station.initiation:
    level: error
    side: station
    spec: RFC 7854 §4.3
    text: An Initiation may come again at any point, and has its TLVs in any order and of any length.
  station.string-order:
    level: error
    side: station
    spec: RFC 9736 §3.1
    text: Repeated strings, table names and labels are all kept, in their order.
  station.layouts:
    level: error
    side: station
    spec: RFC 7854 §4.4
    text: A TLV or statistic is read at every length that its layout allows.
  station.unknown-tlv:
    level: error
    side: station
    spec: No specification
    text: A TLV of an unknown type is skipped by its length.
  station.termination:
    level: error
    side: station
    spec: RFC 7854 §4.5
    text: A Termination has TLVs and no per-peer header. The station closes the connection after it.
  station.routes:
    level: error
    side: station
    spec: RFC 7854 §4.6
    text: A Route Monitoring message holds an UPDATE, all of whose announcements and withdrawals count, in the order of the messages.
  station.replacement:
    level: error
    side: station
    spec: RFC 4271 §9
    text: A later announcement of a route takes the place of the earlier one, and a withdrawal removes it.
  station.withdrawal:
    level: error
    side: station
    spec: RFC 7854 §5
    text: Each peer and view has routes of its own. A withdrawal removes one path, of one family, from the one that it names.
  station.peer-routes:
    level: error
    side: station
    spec: RFC 7854 §4.9
    text: A Peer Down withdraws all the routes of that peer, in every view, and no other peer's.
  station.routers:
    level: error
    side: station
    spec: RFC 7854 §3.3
    text: A session tells of its own router's peers and tables. Their capabilities and routes are no other session's.
  station.closed-session:
    level: warning
    side: station
    spec: No specification
    text: A station may keep the routes of a closed session or drop them. Once dropped, they do not come back unannounced.
  station.prefixes:
    level: error
    side: station
    spec: RFC 4271 §4.3
    text: A prefix is a length in bits and the fewest bytes that hold them. Bits past the length do not count.
  station.attributes:
    level: error
    side: station
    spec: RFC 4271 §4.3
    text: Each path attribute is found by its type and length, and applies to every route that its UPDATE announces.
  station.families:
    level: error
    side: station
    spec: RFC 4760 §3
    text: NLRIs in MP attributes are read by the layout of their address family.
  station.next-hop:
    level: error
    side: station
    spec: RFC 4760 §3
    text: The next hop of the routes in MP_REACH_NLRI is in that attribute, in the form of their family and with a length of its own.
  station.labels:
    level: error
    side: station
    spec: RFC 8277 §2.2
    text: Unless both OPENs have Multiple Labels, an NLRI has one label, and the four bits after it are ignored. A withdrawal has three bytes to ignore in its place (§2.4).
  station.label-stacks:
    level: error
    side: station
    spec: RFC 8277 §2.3
    text: Where both OPENs have Multiple Labels for a family, the S bit marks the last label.
  station.unknown-family:
    level: warning
    side: station
    spec: No specification
    text: An UPDATE of an unknown address family does not end the BMP session.
  station.large-update:
    level: error
    side: station
    spec: RFC 8654 §4
    text: An UPDATE may be up to 65,535 bytes long.
  station.add-path:
    level: error
    side: station
    spec: RFC 7911 §5
    text: NLRIs have path IDs where one of the peer's two OPENs offers to send them and the other to receive them, for that family.
  station.end-of-rib:
    level: error
    side: station
    spec: RFC 7854 §5
    text: An End-of-RIB marker is recognized, and is no route.
  station.views:
    level: error
    side: station
    spec: RFC 8671 §4
    text: The L and O flags of a Route Monitoring message say which RIB its routes are from.
  station.mirroring:
    level: error
    side: station
    spec: RFC 7854 §4.7
    text: A mirrored message is a copy of any BGP message, even a broken one, and is no Route Monitoring.
  station.stats:
    level: error
    side: station
    spec: RFC 7854 §4.8
    text: Each statistic is read by its layout.
  station.unknown-stat:
    level: error
    side: station
    spec: RFC 7854 §4.8
    text: An unknown statistic, or unexpected data in a known one, is skipped.
  station.peer-down:
    level: error
    side: station
    spec: RFC 7854 §4.9
    text: A Peer Down has the data of its reason, and ends that peer alone.
  station.peer-up:
    level: error
    side: station
    spec: RFC 7854 §4.10
    text: A Peer Up has the local address, two ports, two whole OPENs, and then TLVs.
  station.extended-open:
    level: error
    side: station
    spec: RFC 9072 §2
    text: An OPEN whose first parameter type is 255 has two-byte lengths, whatever the byte before that says, and no other OPEN has.
  station.o-flag:
    level: warning
    side: station
    spec: RFC 8671 §6.3
    text: The O flag is ignored in Peer Up, Peer Down and Stats Report.
  station.loc-rib:
    level: error
    side: station
    spec: RFC 9069 §6.1.1
    text: Loc-RIBs are told apart by distinguisher and BGP ID, have flags of their own, and add up the capabilities of their Peer Ups.
  station.loc-rib-mirroring:
    level: warning
    side: station
    spec: RFC 9069 §5.5
    text: Route Mirroring for a Loc-RIB is ignored.
  station.version:
    level: warning
    side: station
    spec: No specification
    text: A message of an unsupported version is not read as if it were supported, and the station closes the connection.
  station.bgp-message-tlv:
    level: error
    side: station
    text: The UPDATE is in the BGP Message TLV, wherever that stands.
  station.index:
    level: error
    side: station
    text: Index 0 means every NLRI. Other indexes count NLRIs from 1, through the whole UPDATE.
  station.bad-index:
    level: error
    side: station
    text: A TLV whose index is out of bounds is ignored.
  station.stop-matching:
    level: error
    side: station
    text: TLVs are not matched to NLRIs past one that does not parse.
  station.groups:
    level: error
    side: station
    text: A TLV with a group's index applies to each member of the group, wherever the group is defined.
  station.table-name:
    level: error
    side: station
    text: A VRF/Table Name applies to the NLRIs of its index.
  station.stateless:
    level: error
    side: station
    text: Stateless Parsing TLVs say how to read the UPDATE. Without any, the Peer Up does.
  station.peer-down-tlvs:
    level: error
    side: station
    text: TLVs may follow any Peer Down reason, after its NOTIFICATION or FSM event.
  station.enterprise:
    level: error
    side: station
    text: A type with the E-bit has a PEN, after any Index and inside the Length, and means nothing without it. The reserved type has no PEN.
  station.stats-tlv:
    level: error
    side: station
    text: Statistics are in the Stats TLV, which other TLVs may accompany.
  station.timestamp:
    level: error
    side: station
    text: A Timestamp TLV gives a kind of time and its value.
  station.sequence:
    level: error
    side: station
    text: A Sequence Number TLV gives the message's position.
  station.extended-flags:
    level: error
    side: station
    text: With the X flag set, the flags that count are those of the Extended Flags TLV.
  station.path-status:
    level: error
    side: station
    text: A Path Status TLV gives a path's marks, and perhaps a reason.
