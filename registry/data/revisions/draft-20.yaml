# Adds Sequence Number, Extended Flags and Timestamp to every message, and wraps statistics in a TLV.
# The draft asks for the numbers 1, 2 and 3 in every table, where some are taken.
format: 1
revision: draft-20
extends: draft-19
spec: draft-ietf-grow-bmp-tlv-20
default: true

features:
  group_id_in_value: false
  stats_container: true

layouts:
  standard_stats_report_with_tlvs:
    spec: §5.4
    title: Stats Report
    fields:
      - {name: peer, type: peer_header}
      - {name: tlvs, type: stats_report_tlv}

  sequence_number:
    title: The message's position in its session, from 0
    spec: §5.6.2
    fields: [{name: number, type: u64}]
  extended_flags:
    title: The peer flags, with room to grow
    spec: §5.6.3
    fields: [{name: flags, type: extended_peer_flags}]
  timestamp:
    title: When something happened
    spec: §5.6.1
    fields:
      - {name: kind, type: timestamp_type}
      - {name: seconds, type: u32, title: "Seconds since 1970, UTC"}
      - {name: microseconds, type: u32, optional: true}
  stats:
    title: The body of a version 3 Stats Report
    spec: §5.4
    fields:
      - {name: count, type: u32}
      - {name: statistics, type: bytes}

tables:
  peer_flags:
    entries:
      extended: {code: 7, title: X flag, spec: §5.6.3}
  loc_rib_flags:
    entries:
      extended: {code: 7, title: X flag, spec: §5.6.3}

  extended_peer_flags:
    title: BMP Extended Peer Flags
    spec: §5.6.3
    kind: bits
    policy: standards_action
    entries:
      ipv6: {code: 0, title: V flag}
      post_policy: {code: 1, title: L flag}
      two_byte_as: {code: 2, title: A flag}
      adj_rib_out: {code: 3, title: O flag}
      filtered: {code: 4, title: F flag}

  timestamp_type:
    title: BMP Timestamp Types
    spec: §5.6.1.1
    kind: codes
    width: 8
    policy: expert_review
    per_revision: true
    entries:
      trigger: {code: 0, title: Trigger Time}
      export: {code: 1, title: Message Export Time}
      adj_rib_in: {code: 2, title: Adj-RIB-In Time}
      loc_rib: {code: 3, title: Local-RIB Time}
      adj_rib_out: {code: 4, title: Adj-RIB-Out Time}

  route_monitoring_tlv:
    entries:
      sequence_number: {code: 1, title: Sequence Number, spec: §5.6.2}
      extended_flags:
        {code: 2, title: Extended Flags, spec: §5.6.3, role: peer_flags, min_length: 1, index: zero}
      timestamp: {code: 3, title: Timestamp, spec: §5.6.1, min_length: 9}
      group: {code: 4}
      vrf_table_name: {code: 5}
      stateless_parsing: {code: 6}
      bgp_message: {code: 7}

  stats_report_tlv:
    title: BMP Stats Reports TLVs
    spec: §5.4
    kind: tlvs
    width: 16
    ranges:
      - {from: 0, to: 16383, policy: standards_action}
      - {from: 16384, to: 32767, policy: first_come_first_served}
    reserved: [65535]
    entries:
      stats: {code: 1, title: Stats, role: statistics, required: true}
      sequence_number:
        code: 1
        title: Sequence Number
        spec: §5.6.2
        clash:
          with: stats
          resolution: by_length
          reason: Section 9 gives type 1 to both. It is a sequence number when it is 8 bytes long and not the message's only type 1.
      extended_flags: {code: 2, title: Extended Flags, spec: §5.6.3, role: peer_flags, min_length: 1}
      timestamp: {code: 3, title: Timestamp, spec: §5.6.1, min_length: 9}

  # In the four older tables the types are TBD, and section 9 recommends 1, 2 and 3.
  initiation_tlv:
    entries:
      sequence_number:
        {code: 1, provisional: true, title: Sequence Number, spec: §5.6.2,
         clash: {with: sys_descr, resolution: yields, reason: &assigned IANA has assigned this number.}}
      extended_flags:
        {code: 2, provisional: true, title: Extended Flags, spec: §5.6.3, role: peer_flags, min_length: 1,
         clash: {with: sys_name, resolution: yields, reason: *assigned}}
      timestamp:
        {code: 3, provisional: true, title: Timestamp, spec: §5.6.1, min_length: 9,
         clash: &reserved {resolution: takes_reserved, reason: IANA only reserves this number.}}

  termination_tlv:
    entries:
      sequence_number:
        {code: 1, provisional: true, title: Sequence Number, spec: §5.6.2,
         clash: {with: reason, resolution: yields, reason: *assigned}}
      extended_flags:
        {code: 2, provisional: true, title: Extended Flags, spec: §5.6.3, role: peer_flags, min_length: 1}
      timestamp: {code: 3, provisional: true, title: Timestamp, spec: §5.6.1, min_length: 9}

  peer_up_down_tlv:
    entries:
      sequence_number: {code: 1, provisional: true, title: Sequence Number, spec: §5.6.2, clash: *reserved}
      extended_flags:
        {code: 2, provisional: true, title: Extended Flags, spec: §5.6.3, role: peer_flags, min_length: 1,
         clash: *reserved}
      timestamp:
        {code: 3, provisional: true, title: Timestamp, spec: §5.6.1, min_length: 9,
         clash: {with: vrf_table_name, resolution: yields, reason: *assigned}}

  route_mirroring_tlv:
    entries:
      sequence_number:
        {code: 1, provisional: true, title: Sequence Number, spec: §5.6.2,
         clash: {with: information, resolution: yields, reason: *assigned}}
      extended_flags:
        {code: 2, provisional: true, title: Extended Flags, spec: §5.6.3, role: peer_flags, min_length: 1}
      timestamp: {code: 3, provisional: true, title: Timestamp, spec: §5.6.1, min_length: 9}

sections:
  peer.timestamp-missing: null
  exporter.best-timestamp: null
  group.id-in-value: null
  tlv.order: §8
  tlv.other-reading: §5.6
  timestamp.zero: §5.6.1
  router.timestamp-tlv: §5.6.1.1
  sequence.position: §5.6.2
  sequence.other-count: §5.6.2
  flags.x-clear: §5.6.3
  flags.tlv-missing: §5.6.3
  flags.disagree: §5.6.3
  station.version: §6
  station.unknown-tlv: §6
  station.bad-index: §6
  station.stats-tlv: §5.4
  station.timestamp: §5.6.1
  station.sequence: §5.6.2
  station.extended-flags: §5.6.3
  exporter.version-retry: §6
  exporter.sequence-overflow: §5.6.2
