# TLVs, statistics and mirroring. The `tlv.` and `code.` rules are applied to every table from its data.
# A rule with no `spec` holds where a revision lists it under `sections`.
format: 1

rules:
  tlv.framing:
    level: error
    side: exporter
    spec: RFC 7854 §4.4
    text: Each TLV's header and value fit in what is left of the message.
  tlv.length:
    level: error
    side: exporter
    spec: RFC 7854 §4.4
    text: A TLV or statistic has a length that its layout allows, and its contents fill that length.
  tlv.value:
    level: error
    side: exporter
    spec: RFC 7854 §4.4
    text: Each field of a TLV is within its range.
  tlv.text:
    level: error
    side: exporter
    spec: RFC 9736 §2
    text: Text is UTF-8, or ASCII where the TLV says so.
  tlv.missing:
    level: error
    side: exporter
    spec: RFC 7854 §4.3
    text: A message has each of its mandatory TLVs.
  tlv.repeated:
    level: error
    side: exporter
    spec: RFC 9972 §3.1
    text: A TLV or statistic that may not repeat comes once.
  tlv.index:
    level: error
    side: exporter
    text: A TLV that concerns the whole message has index 0, and one that concerns an NLRI is in a message with indexes.
  tlv.pen:
    level: error
    side: exporter
    text: An enterprise TLV's length covers its four-byte PEN.
  tlv.order:
    level: warning
    side: exporter
    text: TLVs are sorted by type. Enterprise TLVs, and the places that other rules recommend, are left aside.
  tlv.index-order:
    level: warning
    side: exporter
    text: TLVs of one type are sorted by index.
  tlv.unknown:
    level: note
    side: exporter
    spec: RFC 7854 §10
    text: A TLV or statistic of a type that the registry lacks is ignored. An overlay can describe it.
  tlv.old-number:
    level: warning
    side: exporter
    spec: RFC 7854 §4.4
    text: A TLV has the type that its own revision gives it. Text with control bytes, under a type that an earlier revision gave another TLV, is probably that TLV.
  tlv.other-reading:
    level: note
    side: exporter
    text: Outside Route Monitoring, the draft leaves open the numbers and the form of the TLVs that all messages can have. This router chose otherwise than we do, and other stations may not follow it.
  code.reserved:
    level: warning
    side: exporter
    spec: RFC 7854 §10
    text: A reserved number is not sent.
  code.unassigned:
    level: note
    side: exporter
    spec: RFC 7854 §10
    text: A peer type, reason, code or flag in a TLV that the registry lacks tells a station nothing.

  index.range:
    level: error
    side: exporter
    text: An index names an NLRI that the UPDATE has.
  index.undefined-group:
    level: error
    side: exporter
    text: A group index names a group that the message defines.
  index.sections:
    level: note
    side: exporter
    text: The draft does not say how to count NLRIs in an UPDATE that has several sections of them, so stations may disagree about an index there.

  group.id:
    level: error
    side: exporter
    text: A group's ID has the G-bit or, before there was one, is above the count of NLRIs.
  group.id-in-value:
    level: note
    side: exporter
    text: The group's ID leads its value, as the text says. The draft's example and real traffic put it in the Index.
  group.duplicate:
    level: error
    side: exporter
    text: No two groups of a message share an ID.
  group.size:
    level: error
    side: exporter
    text: A group has at least two members or, before the G-bit, one.
  group.member:
    level: error
    side: exporter
    text: Each member of a group is the index of an NLRI, not 0 and not a group.
  group.order:
    level: warning
    side: exporter
    text: A group's members are sorted.
  group.position:
    level: warning
    side: exporter
    text: Groups come first, or as early as sorting by type allows.

  stateless.position:
    level: warning
    side: exporter
    text: Stateless Parsing comes before the BGP Message, unless sorting by type puts it after.
  stateless.flag-value:
    level: error
    side: exporter
    text: The ADD-PATH flag is 0 or 1.

  timestamp.zero:
    level: error
    side: exporter
    text: A Timestamp TLV is left out when the time is unknown, and is never zero.
  sequence.position:
    level: error
    side: exporter
    text: A sequence number is the message's position in its session, from 0.
  sequence.other-count:
    level: note
    side: exporter
    text: The sequence numbers count only the messages that carry one. We count every message.
  exporter.sequence-overflow:
    level: error
    side: exporter
    text: A session is reset before its sequence number wraps.
  flags.x-clear:
    level: error
    side: exporter
    text: A per-peer header whose message has Extended Flags has the X flag set.
  flags.tlv-missing:
    level: error
    side: exporter
    text: A message with the X flag set has Extended Flags.
  flags.disagree:
    level: error
    side: exporter
    text: The header's flags say the same as the Extended Flags, for stations that know only the header.
  flags.x-in-tlv:
    level: error
    side: exporter
    text: Extended Flags have their own X flag set.

  stats.count:
    level: error
    side: exporter
    spec: RFC 7854 §4.8
    text: Stats Count is the number of statistics that follow.
  stats.empty:
    level: error
    side: exporter
    spec: RFC 7854 §4.8
    text: A Stats Report has at least one statistic.
  stats.o-flag:
    level: error
    side: exporter
    spec: RFC 8671 §6.2
    text: A Stats Report has the O flag clear.
  stats.family:
    level: warning
    side: exporter
    spec: RFC 9972 §3.1
    text: A gauge for one address family is for a family that the peer negotiated.
  stats.loc-rib:
    level: note
    side: exporter
    spec: RFC 9069 §5.6
    text: Only some statistics mean anything for a Loc-RIB (see also RFC 9972 §4).

  mirror.pdu-last:
    level: error
    side: exporter
    spec: RFC 7854 §4.7
    text: The BGP Message is the last TLV of a Route Mirroring message.
  mirror.errored-pdu:
    level: error
    side: exporter
    spec: RFC 7854 §4.7
    text: A report of an errored PDU includes that PDU.
  mirror.empty:
    level: warning
    side: exporter
    spec: RFC 7854 §4.7
    text: A Route Mirroring message has at least one TLV.
