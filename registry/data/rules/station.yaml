# What a station must learn from a feed. `bmpspec test` judges these.
format: 1

rules:
  station.framing:
    level: error
    side: station
    spec: RFC 7854 §4.1
    text: Messages are found by their lengths, however TCP cuts the stream.
  station.unknown-message:
    level: error
    side: station
    spec: RFC 7854 §4.1
    text: A message of an unknown type is skipped, and the session goes on.
  station.malformed:
    level: warning
    side: station
    spec: RFC 7854 §4.1
    text: A malformed message costs none of what came before it, and does not crash or hang the station.
  station.peer-identity:
    level: error
    side: station
    spec: RFC 7854 §4.2
    text: Peers are told apart by type, distinguisher and address, in either address family.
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
  station.initiation:
    level: error
    side: station
    spec: RFC 7854 §4.3
    text: An Initiation is read wherever it comes, with strings of any length, empty ones included.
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
    spec: RFC 7854 §4.4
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
    text: Every announcement and withdrawal of an UPDATE is learnt, with its attributes.
  station.families:
    level: error
    side: station
    spec: RFC 4760 §3
    text: NLRIs in MP attributes are read by the layout of their address family.
  station.unknown-family:
    level: error
    side: station
    spec: RFC 4760 §7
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
    text: Path IDs are present where the two OPENs of the latest Peer Up agree on them, for that family and direction.
  station.end-of-rib:
    level: error
    side: station
    spec: RFC 7854 §5
    text: An End-of-RIB marker is recognized, and is no route.
  station.views:
    level: error
    side: station
    spec: RFC 8671 §4
    text: The L and O flags say which RIB a route is from.
  station.mirroring:
    level: error
    side: station
    spec: RFC 7854 §4.7
    text: A mirrored message is accepted whatever it holds, and changes no route.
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
    text: A Peer Down is read with the data of its reason, and ends that peer alone.
  station.peer-up:
    level: error
    side: station
    spec: RFC 7854 §4.10
    text: A Peer Up is read with both OPENs, in either form (RFC 9072), and the TLVs after them.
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
    spec: RFC 7854 §4.1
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
