# The forerunner of section 5.6 of draft-20, for Route Monitoring only. It deprecates the header's
# timestamp, which draft-19 demands, so it is off unless asked for: `--revision draft-19+snts`.
# Its types are TBD. These are the next free ones, in the draft's order.
format: 1
extension: snts
spec: draft-younsi-grow-bmp-snts
applies_to: [draft-19]
optional: true

tables:
  route_monitoring_tlv:
    entries:
      timestamp: {code: 6, provisional: true, title: Timestamp, spec: §2, min_length: 9}
      sequence_number: {code: 7, provisional: true, title: Sequence Number, spec: §3}
      extended_flags:
        {code: 8, provisional: true, title: Flags, spec: §4, role: peer_flags, min_length: 1, index: zero}

  peer_flags:
    entries:
      extended: {code: 7, title: X flag, spec: §4}
  loc_rib_flags:
    entries:
      extended: {code: 7, title: X flag, spec: §4}

  extended_peer_flags:
    title: Flags TLV bits
    spec: §4
    kind: bits
    entries:
      ipv6: {code: 0, title: V flag}
      post_policy: {code: 1, title: L flag}
      two_byte_as: {code: 2, title: A flag}
      adj_rib_out: {code: 3, title: O flag}
      filtered: {code: 4, title: F flag}

  timestamp_type:
    title: BMP Timestamp Types
    spec: §2.1
    kind: codes
    width: 8
    policy: expert_review
    per_revision: true
    entries:
      trigger: {code: 0, title: Trigger Time}
      export: {code: 1, title: Message Export Time}
      adj_rib_in: {code: 2, title: Adj-In Time}
      loc_rib: {code: 3, title: Local-RIB Time}
      adj_rib_out: {code: 4, title: Adj-Out Time}

sections:
  peer.timestamp-missing: null
  peer.timestamp-deprecated: §1
  timestamp.zero: §2
  router.timestamp-tlv: §2.1
  sequence.position: §3
  sequence.other-count: §3
  flags.x-clear: §4
  flags.tlv-missing: §4
  station.timestamp: §2
  station.sequence: §3
  station.extended-flags: §4
