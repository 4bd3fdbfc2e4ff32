# The Sequence Number TLV. The usual opening is messages 0 and 1.
format: 1

defaults:
  announce: {family: ipv4_unicast}
  withdraw: {family: ipv4_unicast}

parts:
  # 198.51.100.0/24
  one_route: $carry( $announce( 18 c63364 ) )
  # 198.51.100.0/24 and 203.0.113.0/24
  two_routes: $carry( $announce( 18 c63364  18 cb0071 ) )
  # What a Peer Up holds between its per-peer header and its TLVs
  opens: $endpoints $sent_open( $unicast ) $received_open( $unicast )
  # sysDescr and sysName
  names: "0001 len2( \"test router\" ) 0002 len2( \"r1\" )"
  # A count of one, and 42 routes in the Adj-RIB-In
  gauge: "00000001  0007 0008 000000000000002a"
  # The BGP Message TLV of a Route Mirroring message
  keepalive: "0000 len2( $pdu( 04 ) )"

cases:
  - id: sequence/position
    title: The number is the position in the session, for every route of the message
    rules: [station.sequence, sequence.position, sequence.other-count, tlv.length, tlv.index, tlv.repeated]
    revisions: [draft-19+snts, draft-20, draft-21]
    unordered: true
    wire: |
      $route_monitoring( $peer
        $SEQUENCE $indexed( 0000  0000000000000002 )
        $two_routes
      )
      $route_monitoring( $peer $SEQUENCE $indexed( 0000  0000000000000003 ) $one_route )
    events:
      - {event: announce, prefix: 198.51.100.0/24, tlvs: [{type: sequence_number, value: 2}]}
      - {event: announce, prefix: 203.0.113.0/24, tlvs: [{type: sequence_number, value: 2}]}
      - {event: announce, prefix: 198.51.100.0/24, tlvs: [{type: sequence_number, value: 3}]}

  - id: sequence/others-count
    title: Messages without the TLV count, even of unknown types
    rules: [station.sequence, sequence.position, sequence.other-count]
    revisions: [draft-19+snts, draft-20, draft-21]
    unordered: true
    wire: |
      $route_monitoring( $peer $SEQUENCE $indexed( 0000  0000000000000002 ) $one_route )
      $route_monitoring( $peer $one_route )
      $message( 64 abcd )  # type 100
      $route_monitoring( $peer $SEQUENCE $indexed( 0000  0000000000000005 ) $one_route )
    events:
      - {event: announce, prefix: 198.51.100.0/24, tlvs: [{type: sequence_number, value: 2}]}
      - {event: announce, prefix: 198.51.100.0/24}
      - {event: announce, prefix: 198.51.100.0/24, tlvs: [{type: sequence_number, value: 5}]}

  - id: sequence/only-carriers-count
    title: Numbers that count only the messages with the TLV earn a note
    rules: [station.sequence, sequence.position, sequence.other-count]
    revisions: [draft-19+snts, draft-20, draft-21]
    unordered: true
    wire: |
      $route_monitoring( $peer $SEQUENCE $indexed( 0000  0000000000000000 ) $one_route )
      $route_monitoring( $peer $one_route )
      $route_monitoring( $peer $SEQUENCE $indexed( 0000  0000000000000001 ) $one_route )
    events:
      - {event: announce, prefix: 198.51.100.0/24, tlvs: [{type: sequence_number, value: 0}]}
      - {event: announce, prefix: 198.51.100.0/24}
      - {event: announce, prefix: 198.51.100.0/24, tlvs: [{type: sequence_number, value: 1}]}
    findings: [sequence.other-count]

  - id: sequence/gap
    title: A number is skipped
    rules: [station.sequence, sequence.position]
    should: No text says what a station does when a number is skipped
    revisions: [draft-19+snts, draft-20, draft-21]
    unordered: true
    wire: |
      $route_monitoring( $peer $SEQUENCE $indexed( 0000  0000000000000002 ) $one_route )
      $route_monitoring( $peer $SEQUENCE $indexed( 0000  0000000000000004 ) $one_route )
    events:
      - {event: announce, prefix: 198.51.100.0/24, tlvs: [{type: sequence_number, value: 2}]}
      - {event: announce, prefix: 198.51.100.0/24, tlvs: [{type: sequence_number, value: 4}]}
    findings: [sequence.position]

  - id: sequence/stuck
    title: A number comes twice
    rules: [sequence.position]
    revisions: [draft-19+snts, draft-20, draft-21]
    unordered: true
    wire: |
      $route_monitoring( $peer $SEQUENCE $indexed( 0000  0000000000000002 ) $one_route )
      $route_monitoring( $peer $SEQUENCE $indexed( 0000  0000000000000002 ) $one_route )
    events:
      - {event: announce, prefix: 198.51.100.0/24, tlvs: [{type: sequence_number, value: 2}]}
      - event: announce
        prefix: 198.51.100.0/24
        tlvs: [{type: sequence_number, value: 2}]
        free: "The exporter breaks a rule, and the draft does not say what a station does then"
    findings: [sequence.position]

  - id: sequence/wide
    title: All 64 bits count, though the low 32 would be right
    rules: [station.sequence, sequence.position]
    revisions: [draft-19+snts, draft-20, draft-21]
    unordered: true
    wire: |
      $route_monitoring( $peer $SEQUENCE $indexed( 0000  0000000100000002 ) $one_route )
    events:
      - {event: announce, prefix: 198.51.100.0/24, tlvs: [{type: sequence_number, value: 4294967298}]}
    findings: [sequence.position]

  - id: sequence/mid-session
    title: A file that starts mid-session may start at any number
    rules: [sequence.position]
    revisions: [draft-19+snts, draft-20, draft-21]
    opening: none
    start: unknown
    unordered: true
    wire: |
      $route_monitoring( $peer $SEQUENCE $indexed( 0000  00000000000003e8 ) $one_route )
      $route_monitoring( $peer $SEQUENCE $indexed( 0000  00000000000003e9 ) $one_route )
    events:
      - event: announce
        prefix: 198.51.100.0/24
        tlvs: [{type: sequence_number, value: 1000}]
        free: A station need not take routes before an Initiation and a Peer Up
      - {event: announce, prefix: 198.51.100.0/24, tlvs: [{type: sequence_number, value: 1001}]}
    findings: [capture.mid-session]

  - id: sequence/lengths
    title: A Sequence Number is eight bytes, not seven or nine
    rules: [tlv.length]
    revisions: [draft-19+snts, draft-20, draft-21]
    unordered: true
    wire: |
      $route_monitoring( $peer
        $SEQUENCE $indexed( 0000  00000000000002 )
        $one_route
      )
      $route_monitoring( $peer
        $SEQUENCE $indexed( 0000  000000000000000003 )
        $one_route
      )
    events:
      - {event: announce, prefix: 198.51.100.0/24, free: The message is malformed}
      - {event: error}
      - {event: announce, prefix: 198.51.100.0/24}
      - {event: error}
    findings: [tlv.length]

  - id: sequence/repeated-and-indexed
    title: Before draft-21, nothing forbids a repeat or an index
    rules: [station.sequence, sequence.position, tlv.repeated, tlv.index]
    should: The draft leaves it to each use which of several such TLVs counts
    revisions: [draft-19+snts, draft-20]
    unordered: true
    wire: |
      $route_monitoring( $peer
        $SEQUENCE $indexed( 0001  0000000000000002 )
        $SEQUENCE $indexed( 0002  0000000000000002 )
        $two_routes
      )
    events:
      - {event: announce, prefix: 198.51.100.0/24, tlvs: [{type: sequence_number, value: 2}]}
      - {event: announce, prefix: 203.0.113.0/24, tlvs: [{type: sequence_number, value: 2}]}

  - id: sequence/repeated
    title: Draft-21 allows one Sequence Number in Route Monitoring
    rules: [tlv.repeated]
    revisions: [draft-21]
    wire: |
      $route_monitoring( $peer
        $one_route
        $SEQUENCE $indexed( 0000  0000000000000002 )
        $SEQUENCE $indexed( 0000  0000000000000002 )
      )
    events:
      - event: announce
        prefix: 198.51.100.0/24
        tlvs: [{type: sequence_number, value: 2}, {type: sequence_number, value: 2}]
        free: "The exporter breaks a rule, and the draft does not say what a station does then"
    findings: [tlv.repeated]

  - id: sequence/indexed
    title: In draft-21, a Sequence Number has index 0
    rules: [tlv.index]
    revisions: [draft-21]
    wire: |
      $route_monitoring( $peer
        $one_route
        $SEQUENCE $indexed( 0001  0000000000000002 )
      )
    events:
      - event: announce
        prefix: 198.51.100.0/24
        tlvs: [{type: sequence_number, value: 2}]
        free: "The exporter breaks a rule, and the draft does not say what a station does then"
    findings: [tlv.index]

  - id: sequence/in-peer-up-and-down
    title: Draft-20 takes the reserved type 1 of Peer Up and Peer Down
    rules: [station.sequence, sequence.position, code.reserved]
    revisions: [draft-20]
    opening: initiation
    wire: |
      $peer_up( $peer $opens 0001 len2( 0000000000000001 ) )
      $peer_down( $peer 04 0001 len2( 0000000000000002 ) )
    events:
      - event: peer_up
        tlvs: [{type: sequence_number, value: 1}]
        free: The draft only recommends a number for this TLV in this message type
      - {event: peer_down, tlvs: [{type: sequence_number, value: 2}]}

  - id: sequence/type-1-stays-assigned
    title: In draft-20, type 1 keeps IANA's meaning in Initiation, Route Mirroring and Termination
    rules: [station.initiation, sequence.position]
    should: Draft-20 gives these numbers to other TLVs too (reading 4)
    revisions: [draft-20]
    opening: none
    wire: |
      $initiation( 0001 len2( "8 bytes." ) 0002 len2( "r" ) )  # the lengths of Sequence Number and Extended Flags
      $peer_is_up
      $route_mirroring( $peer 0001 len2( 0001 ) )
      $termination( 0001 len2( 0000 ) )
    events:
      - {event: initiation, tlvs: [{type: sys_descr, value: "8 bytes."}, {type: sys_name, value: r}]}
      - {event: peer_up}
      - {event: mirror, tlvs: [{type: information, value: messages_lost}]}
      - {event: termination, tlvs: [{type: reason, value: administratively_closed}]}
    closes: true

  - id: sequence/in-every-message-21
    title: Draft-21 has Sequence Number as type 5 everywhere, from 0
    rules: [station.sequence, sequence.position, sequence.other-count, tlv.repeated, tlv.unknown]
    revisions: [draft-21]
    opening: none
    wire: |
      $initiation( $names 0005 len2( 0000000000000000 ) )
      $peer_up( $peer $opens 0005 len2( 0000000000000001 ) )
      $stats_report( $peer $statistics( $gauge ) 0005 len2( 0000000000000002 ) )
      $route_mirroring( $peer 0005 len2( 0000000000000003 ) $keepalive )
      $peer_down( $peer 04 0005 len2( 0000000000000004 ) )
      $termination( 0001 len2( 0000 ) 0005 len2( 0000000000000005 ) )
    events:
      - event: initiation
        tlvs: [{type: sys_descr, value: test router}, {type: sys_name, value: r1}, {type: sequence_number, value: 0}]
        free: The draft only recommends a number for this TLV in this message type
      - {event: peer_up, tlvs: [{type: sequence_number, value: 1}]}
      - {event: stat, stat_type: 7, value: 42, tlvs: [{type: sequence_number, value: 2}]}
      - {event: mirror, bgp_type: keepalive, tlvs: [{type: sequence_number, value: 3}]}
      - {event: peer_down, tlvs: [{type: sequence_number, value: 4}]}
      - {event: termination, tlvs: [{type: reason, value: administratively_closed}, {type: sequence_number, value: 5}]}

  - id: sequence/repeated-in-initiation
    title: Draft-21 allows one Sequence Number in an Initiation
    rules: [tlv.repeated]
    revisions: [draft-21]
    opening: none
    wire: |
      $initiation( $names 0005 len2( 0000000000000000 ) 0005 len2( 0000000000000000 ) )
    events:
      - event: initiation
        tlvs:
          - {type: sys_descr, value: test router}
          - {type: sys_name, value: r1}
          - {type: sequence_number, value: 0}
          - {type: sequence_number, value: 0}
        free: "The exporter breaks a rule, and the draft does not say what a station does then"
    findings: [tlv.repeated]

  - id: sequence/repeated-in-stats
    title: Draft-21 allows one Sequence Number in a Stats Report
    rules: [tlv.repeated]
    revisions: [draft-21]
    wire: |
      $stats_report( $peer $statistics( $gauge ) 0005 len2( 0000000000000002 ) 0005 len2( 0000000000000002 ) )
    events:
      - event: stat
        stat_type: 7
        value: 42
        tlvs: [{type: sequence_number, value: 2}, {type: sequence_number, value: 2}]
        free: "The exporter breaks a rule, and the draft does not say what a station does then"
    findings: [tlv.repeated]

  - id: sequence/repeated-in-mirroring
    title: Draft-21 allows one Sequence Number in Route Mirroring
    rules: [tlv.repeated]
    revisions: [draft-21]
    wire: |
      $route_mirroring( $peer 0005 len2( 0000000000000002 ) 0005 len2( 0000000000000002 ) $keepalive )
    events:
      - event: mirror
        bgp_type: keepalive
        tlvs: [{type: sequence_number, value: 2}, {type: sequence_number, value: 2}]
        free: "The exporter breaks a rule, and the draft does not say what a station does then"
    findings: [tlv.repeated]

  - id: sequence/repeated-in-peer-down
    title: Draft-21 allows one Sequence Number in a Peer Down
    rules: [tlv.repeated]
    revisions: [draft-21]
    wire: |
      $peer_down( $peer 04 0005 len2( 0000000000000002 ) 0005 len2( 0000000000000002 ) )
    events:
      - event: peer_down
        tlvs: [{type: sequence_number, value: 2}, {type: sequence_number, value: 2}]
        free: "The exporter breaks a rule, and the draft does not say what a station does then"
    findings: [tlv.repeated]

  - id: sequence/repeated-in-termination
    title: Draft-21 allows one Sequence Number in a Termination
    rules: [tlv.repeated]
    revisions: [draft-21]
    wire: |
      $termination( 0001 len2( 0000 ) 0005 len2( 0000000000000002 ) 0005 len2( 0000000000000002 ) )
    events:
      - event: termination
        tlvs:
          - {type: reason, value: administratively_closed}
          - {type: sequence_number, value: 2}
          - {type: sequence_number, value: 2}
        free: "The exporter breaks a rule, and the draft does not say what a station does then"
    findings: [tlv.repeated]
