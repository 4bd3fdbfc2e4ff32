# Renumbers away from the clashes, makes a timestamp's microseconds optional, and limits repetition.
format: 1
revision: draft-21
extends: draft-20
spec: draft-ietf-grow-bmp-tlv-21

tables:
  peer_flags: {reserved: [5, 6]}
  loc_rib_flags: {reserved: [5, 6]}
  extended_peer_flags:
    reserved: [5, 6]
    entries:
      extended: {code: 7, title: X flag}

  # TBD in the table. The prose of section 10.5 gives 1 to 5, with one number for before and after policy.
  timestamp_type:
    reserved: [0]
    entries:
      trigger: {code: 1, provisional: true, repeat: false, index: zero}
      export: {code: 2, provisional: true, repeat: false, index: zero}
      adj_rib_in: {code: 3, provisional: true, index: needed}
      loc_rib: {code: 4, provisional: true, index: needed}
      adj_rib_out: {code: 5, provisional: true, index: needed}

  route_monitoring_tlv:
    entries:
      group: {code: 1}
      vrf_table_name: {code: 2}
      stateless_parsing: {code: 3}
      bgp_message: {code: 4}
      sequence_number: {code: 5, repeat: false, index: zero}
      extended_flags: {code: 6, repeat: false}
      timestamp: {code: 7, min_length: 5}

  stats_report_tlv:
    entries:
      sequence_number: {code: 5, repeat: false}
      extended_flags: {code: 6, repeat: false}
      timestamp: {code: 7, min_length: 5}

  # TBD in the four older tables, where section 10.3 recommends the same numbers.
  initiation_tlv: &recommended
    entries:
      sequence_number: {code: 5, provisional: true, repeat: false}
      extended_flags: {code: 6, provisional: true, repeat: false}
      timestamp: {code: 7, provisional: true, min_length: 5}
  termination_tlv: *recommended
  peer_up_down_tlv: *recommended
  route_mirroring_tlv: *recommended

sections:
  tlv.order: null
  peer.timestamp-missing: §9
  flags.x-in-tlv: §5.6.3
