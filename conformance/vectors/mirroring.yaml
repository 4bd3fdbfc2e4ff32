# Route Mirroring messages.
format: 1

defaults:
  announce: {family: ipv4_unicast}
  withdraw: {family: ipv4_unicast}

parts:
  monitor: $route_monitoring( $peer $carry( ... ) )
  route: $monitor( $announce( 18 c63364 ) )     # 198.51.100.0/24
  dump_ends: $monitor( $end_of_rib )
  opens: $sent_open( ... ) $received_open( ... )  # the same capabilities on both sides
  up_can: $peer_up( $peer $endpoints $opens( ... ) )  # the argument is the capabilities
  add_ipv4: 45 04 0001 01 ...                   # ADD-PATH for IPv4 unicast: 01 Receive, 02 Send, 03 both
  ids_agreed: $up_can( $unicast $add_ipv4( 03 ) )
  own_path: 40 02 0a 02 02 0000fbf5 0000fbfe    # sequence 64501 64510
  advertise: $update( 0000 len2( $origin $own_path 40 03 04 c0000202 ) ... )  # as the router sends it
  only: $update( 0000 len2( ... ) 18 c63364 )   # 198.51.100.0/24 with just these attributes
  with: $only( $origin $as_path $next_hop ... )  # with these beside the mandatory ones
  mirror: $route_mirroring( $peer 0000 len2( ... ) )  # one BGP Message TLV

cases:
  - id: mirroring/update
    title: A mirrored UPDATE announces and withdraws nothing
    rules: [station.mirroring, mirror.pdu-last, mirror.empty, loc-rib.mirroring, peer.not-up]
    about: []
    wire: |
      $mirror( $update( len2( 18 cb0071 ) len2( $origin $as_path $next_hop ) 18 c63364 ) )
    events:
      - {event: mirror, bgp_type: update}

  - id: mirroring/every-type
    title: The other BGP messages
    rules: [station.mirroring, update.layout]
    about: []
    wire: |
      $mirror( $received_open( $unicast ) )
      $mirror( $pdu( 03 06 00 ) )
      $mirror( $pdu( 04 ) )
      $mirror( $pdu( 05 0001 00 01 ) )
      $route                                         # the mirrored NOTIFICATION did not end the peer
    events:
      - {event: mirror, bgp_type: open}
      - {event: mirror, bgp_type: notification}
      - {event: mirror, bgp_type: keepalive}
      - {event: mirror, bgp_type: route_refresh}
      - {event: announce, prefix: 198.51.100.0/24}

  - id: mirroring/open-changes-nothing
    title: A mirrored OPEN does not take ADD-PATH away
    rules: [station.mirroring, station.add-path, update.path-ids]
    opening: initiation
    wire: |
      $ids_agreed
      $mirror( $received_open( $unicast ) )
      $monitor( $announce( $disguised_id 18 c63364 ) )
    events:
      - {event: peer_up}
      - {event: mirror, bgp_type: open}
      - {event: announce, prefix: 198.51.100.0/24, path_id: 402653191}

  - id: mirroring/errored-pdu
    title: A broken UPDATE is no fault of the router that mirrors it
    rules: [station.mirroring, mirror.errored-pdu, mirror.pdu-last, update.attribute, update.nlri]
    about: []
    complaint: A station may say that the mirrored PDU is broken
    wire: |
      $route_mirroring( $peer 0001 len2( 0000 )      # errored PDU
        0000 len2( $update( 0000 len2( 40 01 02 0909 ) 21 c6 ) ) )  # a bad ORIGIN and a bad prefix
      $route
    events:
      - {event: mirror, bgp_type: update, tlvs: [{type: information, value: errored_pdu}]}
      - {event: announce, prefix: 198.51.100.0/24}

  - id: mirroring/messages-lost
    title: A report of loss needs no PDU
    rules: [station.mirroring, mirror.errored-pdu, mirror.empty, code.unassigned]
    wire: |
      $route_mirroring( $peer 0001 len2( 0001 ) )
    events:
      - {event: mirror, bgp_type: null, tlvs: [{type: information, value: messages_lost}]}

  - id: mirroring/sent-message
    title: The O flag marks a message that the router sent
    rules: [station.mirroring, station.views, peer.o-flag]
    about: [peer_flags]
    spec: RFC 8671 §6.1
    wire: |
      $route_mirroring( 00 10 $peer_after_flags 0000 len2( $advertise( 18 c63364 ) ) )
    events:
      - {event: mirror, bgp_type: update, peer_flags: [adj_rib_out]}

  - id: mirroring/unknown-tlv
    title: An unknown TLV comes before the PDU
    rules: [station.unknown-tlv, station.mirroring, tlv.unknown, mirror.pdu-last]
    wire: |
      $route_mirroring( $peer 0064 len2( c0ffee ) 0000 len2( $pdu( 04 ) ) )
    events:
      - {event: mirror, bgp_type: keepalive, tlvs: [{type: 100, value: "c0ffee"}]}
    findings: [tlv.unknown]

  - id: mirroring/unassigned-code
    title: The first Information code that has no name
    rules: [station.mirroring, code.unassigned]
    should: No text says what a station makes of a code or flag that has no meaning yet
    wire: |
      $route_mirroring( $peer 0001 len2( 0002 ) )
    events:
      - {event: mirror, tlvs: [{type: information, value: 2}]}
    findings: [code.unassigned]

  - id: mirroring/reserved-code
    title: Information code 65535 is reserved
    rules: [code.reserved]
    wire: |
      $route_mirroring( $peer 0001 len2( ffff ) )
    events:
      - {event: mirror, tlvs: [{type: information, value: 65535}], free: The code is reserved}
    findings: [code.reserved]

  - id: mirroring/pdu-not-last
    title: Information follows the PDU
    rules: [mirror.pdu-last, mirror.errored-pdu]
    wire: |
      $route_mirroring( $peer 0000 len2( $pdu( 04 ) ) 0001 len2( 0000 ) )
    events:
      - {event: mirror, bgp_type: keepalive, tlvs: [{type: information, value: errored_pdu}], free: The PDU is not last}
    findings: [mirror.pdu-last]

  - id: mirroring/errored-without-pdu
    title: An errored PDU is reported and not included
    rules: [mirror.errored-pdu]
    wire: |
      $route_mirroring( $peer 0001 len2( 0000 ) )
    events:
      - {event: mirror, bgp_type: null, tlvs: [{type: information, value: errored_pdu}], free: The PDU is missing}
    findings: [mirror.errored-pdu]

  - id: mirroring/empty
    title: A message with no TLV
    rules: [station.mirroring, mirror.empty]
    wire: |
      $route_mirroring( $peer )
      $route
    events:
      - {event: mirror, bgp_type: null, optional: The message says nothing}
      - {event: announce, prefix: 198.51.100.0/24}
    findings: [mirror.empty]

  - id: mirroring/long-information
    title: An Information TLV of three bytes
    rules: [station.malformed, tlv.length]
    wire: |
      $route_mirroring( $peer 0001 len2( 000100 ) )
    events:
      - {event: mirror, free: The Information has the wrong length}
      - {event: error, free: The Information has the wrong length}
    findings: [tlv.length]

  - id: mirroring/peer-not-up
    title: A message is mirrored for a peer that is not up
    rules: [peer.not-up]
    opening: initiation
    wire: |
      $mirror( $pdu( 04 ) )
    events:
      - {event: mirror, bgp_type: keepalive, free: The peer had no Peer Up}
    findings: [peer.not-up]

  - id: mirroring/largest-pdu
    title: A mirrored UPDATE of 65,535 bytes fills its TLV's length
    rules: [station.large-update, station.mirroring, tlv.framing]
    about: []
    opening: initiation
    wire: |
      $up_can( $unicast 06 00 )                      # extended messages
      $mirror( $with( d0 ff len2( times65480( 00 ) ) ) )
      $dump_ends
    events:
      - {event: peer_up}
      - {event: mirror, bgp_type: update}
      - {event: end_of_rib}

  - id: mirroring/unknown-bgp-type
    title: A mirrored message of a type that BGP does not have
    rules: [station.mirroring, update.layout]
    should: No text says whether such bytes are a BGP PDU
    complaint: A station may say that it does not know the type
    wire: |
      $mirror( $pdu( 64 ) )
      $route
    events:
      - {event: mirror, bgp_type: 100}
      - {event: announce, prefix: 198.51.100.0/24}

  - id: mirroring/withdrawal
    title: A mirrored withdrawal or End-of-RIB leaves the routes as they were
    rules: [station.mirroring]
    about: [prefix]
    wire: |
      $route
      $mirror( $withdraw( 18 c63364 ) )
      $mirror( $end_of_rib )
      $monitor( $withdraw( 18 c63364 ) )
    events:
      - {event: announce, prefix: 198.51.100.0/24}
      - {event: mirror, bgp_type: update}
      - {event: mirror, bgp_type: update}
      - {event: withdraw, prefix: 198.51.100.0/24}

  - id: mirroring/loss-and-message
    title: A report of loss comes with the message that followed it
    rules: [station.mirroring, mirror.pdu-last]
    unordered: true
    wire: |
      $route_mirroring( $peer 0001 len2( 0001 ) 0000 len2( $pdu( 04 ) ) )
    events:
      - {event: mirror, bgp_type: keepalive, tlvs: [{type: information, value: messages_lost}]}
