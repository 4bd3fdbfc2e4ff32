# The Timestamp TLV, and what each revision asks of the per-peer header's timestamp.
format: 1

defaults:
  announce: {family: ipv4_unicast}
  withdraw: {family: ipv4_unicast}

parts:
  # 198.51.100.0/24
  one_route: $carry( $announce( 18 c63364 ) )
  # 198.51.100.0/24 and 203.0.113.0/24
  two_routes: $carry( $announce( 18 c63364  18 cb0071 ) )
  # 198.51.100.0/24, 203.0.113.0/24 and 192.0.2.128/25
  three_routes: $carry( $announce( 18 c63364  18 cb0071  19 c0000280 ) )
  # What a Peer Up holds between its per-peer header and its TLVs
  opens: $endpoints $sent_open( $unicast ) $received_open( $unicast )
  # sysDescr and sysName
  names: "0001 len2( \"test router\" ) 0002 len2( \"r1\" )"
  # A count of one, and 42 routes in the Adj-RIB-In
  gauge: "00000001  0007 0008 000000000000002a"
  # The BGP Message TLV of a Route Mirroring message
  keepalive: "0000 len2( $pdu( 04 ) )"
  # The usual peer with a timestamp of zero
  timeless_peer: |
    00 00 0000000000000000
    000000000000000000000000 c0000201
    0000fbf4 c0000201 00000000 00000000

cases:
  - id: timestamp/kinds
    title: The five kinds of time are numbered from 0
    rules: [station.timestamp, timestamp.zero, tlv.length, tlv.repeated, tlv.index, code.unassigned, code.reserved]
    revisions: [draft-19+snts, draft-20]
    unordered: true
    wire: |
      $route_monitoring( $peer
        $TIMESTAMP $indexed( 0000  00 6553f100 000f423f )
        $TIMESTAMP $indexed( 0000  01 6553f101 000f423f )
        $TIMESTAMP $indexed( 0000  02 6553f102 000f423f )
        $TIMESTAMP $indexed( 0000  03 6553f103 000f423f )
        $TIMESTAMP $indexed( 0000  04 6553f104 000f423f )
        $one_route
      )
    events:
      - event: announce
        prefix: 198.51.100.0/24
        tlvs:
          - {type: timestamp, value: {kind: trigger, seconds: 1700000000, microseconds: 999999}}
          - {type: timestamp, value: {kind: export, seconds: 1700000001, microseconds: 999999}}
          - {type: timestamp, value: {kind: adj_rib_in, seconds: 1700000002, microseconds: 999999}}
          - {type: timestamp, value: {kind: loc_rib, seconds: 1700000003, microseconds: 999999}}
          - {type: timestamp, value: {kind: adj_rib_out, seconds: 1700000004, microseconds: 999999}}

  - id: timestamp/kinds-21
    title: The five kinds of time are numbered from 1
    rules: [station.timestamp, timestamp.zero, tlv.length, tlv.repeated, tlv.index, code.unassigned, code.reserved]
    revisions: [draft-21]
    wire: |
      $route_monitoring( $peer
        $TIMESTAMP $indexed( 0000  01 6553f100 000f423f )
        $TIMESTAMP $indexed( 0000  02 6553f101 000f423f )
        $TIMESTAMP $indexed( 0000  03 6553f102 000f423f )
        $TIMESTAMP $indexed( 0000  04 6553f103 000f423f )
        $TIMESTAMP $indexed( 0000  05 6553f104 000f423f )
        $one_route
      )
    events:
      - event: announce
        prefix: 198.51.100.0/24
        tlvs:
          - {type: timestamp, value: {kind: trigger, seconds: 1700000000, microseconds: 999999}}
          - {type: timestamp, value: {kind: export, seconds: 1700000001, microseconds: 999999}}
          - {type: timestamp, value: {kind: adj_rib_in, seconds: 1700000002, microseconds: 999999}}
          - {type: timestamp, value: {kind: loc_rib, seconds: 1700000003, microseconds: 999999}}
          - {type: timestamp, value: {kind: adj_rib_out, seconds: 1700000004, microseconds: 999999}}
        free: The numbers of the kinds are TBD in draft-21

  - id: timestamp/per-nlri
    title: Any kind may repeat and name an NLRI before draft-21
    rules: [station.timestamp, tlv.repeated, tlv.index]
    revisions: [draft-19+snts, draft-20]
    unordered: true
    wire: |
      $route_monitoring( $peer
        $TIMESTAMP $indexed( 0001  00 $time )
        $TIMESTAMP $indexed( 0002  00 6553f101 00000000 )
        $two_routes
      )
    events:
      - event: announce
        prefix: 198.51.100.0/24
        tlvs: [{type: timestamp, value: {kind: trigger, seconds: 1700000000, microseconds: 0}}]
      - event: announce
        prefix: 203.0.113.0/24
        tlvs: [{type: timestamp, value: {kind: trigger, seconds: 1700000001, microseconds: 0}}]

  - id: timestamp/per-nlri-21
    title: The three RIB times may repeat, and name an NLRI or a group
    rules: [station.timestamp, tlv.repeated, tlv.index]
    revisions: [draft-21]
    wire: |
      $route_monitoring( $peer
        $GROUP $indexed( 8001  0001 0003 )
        $three_routes
        $TIMESTAMP $indexed( 8001  03 6553f100 00000000 )
        $TIMESTAMP $indexed( 0002  03 6553f101 00000000 )
        $TIMESTAMP $indexed( 8001  04 6553f100 00000000 )
        $TIMESTAMP $indexed( 0002  04 6553f101 00000000 )
        $TIMESTAMP $indexed( 8001  05 6553f100 00000000 )
        $TIMESTAMP $indexed( 0002  05 6553f101 00000000 )
      )
    events:
      - event: announce
        prefix: 198.51.100.0/24
        tlvs:
          - {type: timestamp, value: {kind: adj_rib_in, seconds: 1700000000, microseconds: 0}}
          - {type: timestamp, value: {kind: loc_rib, seconds: 1700000000, microseconds: 0}}
          - {type: timestamp, value: {kind: adj_rib_out, seconds: 1700000000, microseconds: 0}}
        free: The numbers of the kinds are TBD in draft-21
      - event: announce
        prefix: 203.0.113.0/24
        tlvs:
          - {type: timestamp, value: {kind: adj_rib_in, seconds: 1700000001, microseconds: 0}}
          - {type: timestamp, value: {kind: loc_rib, seconds: 1700000001, microseconds: 0}}
          - {type: timestamp, value: {kind: adj_rib_out, seconds: 1700000001, microseconds: 0}}
      - event: announce
        prefix: 192.0.2.128/25
        tlvs:
          - {type: timestamp, value: {kind: adj_rib_in, seconds: 1700000000, microseconds: 0}}
          - {type: timestamp, value: {kind: loc_rib, seconds: 1700000000, microseconds: 0}}
          - {type: timestamp, value: {kind: adj_rib_out, seconds: 1700000000, microseconds: 0}}

  - id: timestamp/after-2038
    title: Seconds are unsigned
    rules: [station.timestamp, timestamp.zero]
    revisions: [draft-19+snts, draft-20]
    unordered: true
    wire: |
      $route_monitoring( $peer
        $TIMESTAMP $indexed( 0000  00 80000000 00000001 )
        $one_route
      )
    events:
      - event: announce
        prefix: 198.51.100.0/24
        tlvs: [{type: timestamp, value: {kind: trigger, seconds: 2147483648, microseconds: 1}}]

  - id: timestamp/seconds-only
    title: Draft-21 lets the microseconds be left out
    rules: [station.timestamp, tlv.length, timestamp.zero]
    revisions: [draft-21]
    wire: |
      $route_monitoring( $peer
        $one_route
        $TIMESTAMP $indexed( 0000  01 6553f100 )
      )
    events:
      - event: announce
        prefix: 198.51.100.0/24
        tlvs: [{type: timestamp, value: {kind: trigger, seconds: 1700000000}}]
        free: The numbers of the kinds are TBD in draft-21

  - id: timestamp/lengths
    title: Before draft-21, a Timestamp is nine bytes, not five, eight or ten
    rules: [tlv.length]
    revisions: [draft-19+snts, draft-20]
    unordered: true
    wire: |
      $route_monitoring( $peer $TIMESTAMP $indexed( 0000  00 6553f100 ) $one_route )
      $route_monitoring( $peer $TIMESTAMP $indexed( 0000  00 6553f100 000000 ) $one_route )
      $route_monitoring( $peer $TIMESTAMP $indexed( 0000  00 $time 00 ) $one_route )
    events:
      - {event: announce, prefix: 198.51.100.0/24, free: The message is malformed}
      - {event: error}
      - {event: announce, prefix: 198.51.100.0/24}
      - {event: error}
      - {event: announce, prefix: 198.51.100.0/24}
      - {event: error}
    findings: [tlv.length]

  - id: timestamp/lengths-21
    title: In draft-21, a Timestamp is not four, six, eight or ten bytes
    rules: [tlv.length]
    revisions: [draft-21]
    wire: |
      $route_monitoring( $peer $one_route $TIMESTAMP $indexed( 0000  01 6553f1 ) )
      $route_monitoring( $peer $one_route $TIMESTAMP $indexed( 0000  01 6553f100 00 ) )
      $route_monitoring( $peer $one_route $TIMESTAMP $indexed( 0000  01 6553f100 000000 ) )
      $route_monitoring( $peer $one_route $TIMESTAMP $indexed( 0000  01 $time 00 ) )
    events:
      - {event: announce, prefix: 198.51.100.0/24, free: The message is malformed}
      - {event: error}
      - {event: announce, prefix: 198.51.100.0/24}
      - {event: error}
      - {event: announce, prefix: 198.51.100.0/24}
      - {event: error}
      - {event: announce, prefix: 198.51.100.0/24}
      - {event: error}
    findings: [tlv.length]

  - id: timestamp/zero
    title: A Timestamp TLV of zero
    rules: [timestamp.zero]
    revisions: [draft-19+snts, draft-20]
    unordered: true
    wire: |
      $route_monitoring( $peer
        $TIMESTAMP $indexed( 0000  00 00000000 00000000 )
        $one_route
      )
    events:
      - event: announce
        prefix: 198.51.100.0/24
        tlvs: [{type: timestamp, value: {kind: trigger, seconds: 0, microseconds: 0}}]
        free: "The exporter breaks a rule, and the draft does not say what a station does then"
    findings: [timestamp.zero]

  - id: timestamp/zero-21
    title: A five-byte Timestamp TLV of zero
    rules: [timestamp.zero]
    revisions: [draft-21]
    wire: |
      $route_monitoring( $peer
        $one_route
        $TIMESTAMP $indexed( 0000  01 00000000 )
      )
    events:
      - event: announce
        prefix: 198.51.100.0/24
        tlvs: [{type: timestamp, value: {kind: trigger, seconds: 0}}]
        free: "The exporter breaks a rule, and the draft does not say what a station does then"
    findings: [timestamp.zero]

  - id: timestamp/unassigned-kind
    title: Kind 5 has no meaning before draft-21
    rules: [station.timestamp, code.unassigned]
    revisions: [draft-19+snts, draft-20]
    unordered: true
    wire: |
      $route_monitoring( $peer
        $TIMESTAMP $indexed( 0000  05 $time )
        $one_route
      )
    events:
      - event: announce
        prefix: 198.51.100.0/24
        tlvs: [{type: timestamp, value: {kind: 5, seconds: 1700000000, microseconds: 0}}]
        free: A station may drop a time of a kind that it does not know
    findings: [code.unassigned]

  - id: timestamp/unassigned-kind-21
    title: Kind 6 has no meaning in draft-21
    rules: [station.timestamp, code.unassigned]
    revisions: [draft-21]
    wire: |
      $route_monitoring( $peer
        $one_route
        $TIMESTAMP $indexed( 0000  06 $time )
      )
    events:
      - event: announce
        prefix: 198.51.100.0/24
        tlvs: [{type: timestamp, value: {kind: 6, seconds: 1700000000, microseconds: 0}}]
        free: A station may drop a time of a kind that it does not know
    findings: [code.unassigned]

  - id: timestamp/reserved-kind-21
    title: Kind 0, the trigger time of draft-20, is reserved in draft-21
    rules: [code.reserved]
    revisions: [draft-21]
    wire: |
      $route_monitoring( $peer
        $one_route
        $TIMESTAMP $indexed( 0000  00 $time )
      )
    events:
      - event: announce
        prefix: 198.51.100.0/24
        tlvs: [{type: timestamp, value: {kind: 0, seconds: 1700000000, microseconds: 0}}]
        free: A station may drop a time of a kind that it does not know
    findings: [code.reserved]

  - id: timestamp/trigger-repeated
    title: Draft-21 allows one trigger time in a message
    rules: [tlv.repeated]
    revisions: [draft-21]
    wire: |
      $route_monitoring( $peer
        $one_route
        $TIMESTAMP $indexed( 0000  01 $time )
        $TIMESTAMP $indexed( 0000  01 6553f101 00000000 )
      )
    events:
      - event: announce
        prefix: 198.51.100.0/24
        tlvs:
          - {type: timestamp, value: {kind: trigger, seconds: 1700000000, microseconds: 0}}
          - {type: timestamp, value: {kind: trigger, seconds: 1700000001, microseconds: 0}}
        free: "The exporter breaks a rule, and the draft does not say what a station does then"
    findings: [tlv.repeated]

  - id: timestamp/trigger-indexed
    title: In draft-21, the trigger time has index 0
    rules: [tlv.index]
    revisions: [draft-21]
    wire: |
      $route_monitoring( $peer
        $one_route
        $TIMESTAMP $indexed( 0001  01 $time )
      )
    events:
      - event: announce
        prefix: 198.51.100.0/24
        tlvs: [{type: timestamp, value: {kind: trigger, seconds: 1700000000, microseconds: 0}}]
        free: "The exporter breaks a rule, and the draft does not say what a station does then"
    findings: [tlv.index]

  - id: timestamp/export-repeated
    title: Draft-21 allows one export time in a message
    rules: [tlv.repeated]
    revisions: [draft-21]
    wire: |
      $route_monitoring( $peer
        $one_route
        $TIMESTAMP $indexed( 0000  02 $time )
        $TIMESTAMP $indexed( 0000  02 6553f101 00000000 )
      )
    events:
      - event: announce
        prefix: 198.51.100.0/24
        tlvs:
          - {type: timestamp, value: {kind: export, seconds: 1700000000, microseconds: 0}}
          - {type: timestamp, value: {kind: export, seconds: 1700000001, microseconds: 0}}
        free: "The exporter breaks a rule, and the draft does not say what a station does then"
    findings: [tlv.repeated]

  - id: timestamp/export-indexed
    title: In draft-21, the export time has index 0
    rules: [tlv.index]
    revisions: [draft-21]
    wire: |
      $route_monitoring( $peer
        $one_route
        $TIMESTAMP $indexed( 0001  02 $time )
      )
    events:
      - event: announce
        prefix: 198.51.100.0/24
        tlvs: [{type: timestamp, value: {kind: export, seconds: 1700000000, microseconds: 0}}]
        free: "The exporter breaks a rule, and the draft does not say what a station does then"
    findings: [tlv.index]

  - id: timestamp/adj-rib-in-without-index
    title: In draft-21, an Adj-RIB-In time belongs in a message with indexes
    rules: [tlv.index]
    revisions: [draft-21]
    wire: |
      $stats_report( $peer $statistics( $gauge ) $TIMESTAMP len2( 03 $time ) )
    events:
      - event: stat
        stat_type: 7
        value: 42
        tlvs: [{type: timestamp, value: {kind: adj_rib_in, seconds: 1700000000, microseconds: 0}}]
        free: "The exporter breaks a rule, and the draft does not say what a station does then"
    findings: [tlv.index]

  - id: timestamp/loc-rib-without-index
    title: In draft-21, a Loc-RIB time belongs in a message with indexes
    rules: [tlv.index]
    revisions: [draft-21]
    wire: |
      $stats_report( $peer $statistics( $gauge ) $TIMESTAMP len2( 04 $time ) )
    events:
      - event: stat
        stat_type: 7
        value: 42
        tlvs: [{type: timestamp, value: {kind: loc_rib, seconds: 1700000000, microseconds: 0}}]
        free: "The exporter breaks a rule, and the draft does not say what a station does then"
    findings: [tlv.index]

  - id: timestamp/adj-rib-out-without-index
    title: In draft-21, an Adj-RIB-Out time belongs in a message with indexes
    rules: [tlv.index]
    revisions: [draft-21]
    wire: |
      $stats_report( $peer $statistics( $gauge ) $TIMESTAMP len2( 05 $time ) )
    events:
      - event: stat
        stat_type: 7
        value: 42
        tlvs: [{type: timestamp, value: {kind: adj_rib_out, seconds: 1700000000, microseconds: 0}}]
        free: "The exporter breaks a rule, and the draft does not say what a station does then"
    findings: [tlv.index]

  - id: timestamp/in-stats
    title: A Timestamp in a Stats Report has no Index, and may be of any kind in draft-20
    rules: [station.timestamp, station.stats-tlv, tlv.index]
    revisions: [draft-20]
    wire: |
      $stats_report( $peer $statistics( $gauge ) 0003 len2( 01 $time ) 0003 len2( 02 $time ) )
    events:
      - event: stat
        stat_type: 7
        value: 42
        tlvs:
          - {type: timestamp, value: {kind: export, seconds: 1700000000, microseconds: 0}}
          - {type: timestamp, value: {kind: adj_rib_in, seconds: 1700000000, microseconds: 0}}

  - id: timestamp/in-other-messages
    title: Draft-20 has Timestamp as type 3 of Initiation, Route Mirroring and Termination
    rules: [station.timestamp, code.reserved, tlv.unknown]
    revisions: [draft-20]
    opening: none
    unordered: true
    wire: |
      $initiation( $names 0003 len2( 01 $time ) )
      $peer_is_up
      $route_mirroring( $peer 0003 len2( 01 $time ) $keepalive )
      $termination( 0001 len2( 0000 ) 0003 len2( 01 $time ) )
    events:
      - event: initiation
        tlvs:
          - {type: sys_descr, value: test router}
          - {type: sys_name, value: r1}
          - {type: timestamp, value: {kind: export, seconds: 1700000000, microseconds: 0}}
        free: The draft only recommends a number for this TLV in this message type
      - {event: peer_up}
      - event: mirror
        bgp_type: keepalive
        tlvs: [{type: timestamp, value: {kind: export, seconds: 1700000000, microseconds: 0}}]
      - event: termination
        tlvs:
          - {type: reason, value: administratively_closed}
          - {type: timestamp, value: {kind: export, seconds: 1700000000, microseconds: 0}}

  - id: timestamp/not-in-peer-up
    title: Type 3 of Peer Up and Peer Down stays the table name in draft-20
    rules: [station.peer-up, station.peer-down-tlvs]
    should: Draft-20 gives these numbers to other TLVs too (reading 4)
    revisions: [draft-20]
    opening: initiation
    wire: |
      $peer_up( $peer $opens 0003 len2( "customers" ) )
      $peer_down( $peer 04 0003 len2( "customers" ) )
    events:
      - {event: peer_up, tlvs: [{type: vrf_table_name, value: customers}]}
      - {event: peer_down, tlvs: [{type: vrf_table_name, value: customers}]}

  - id: timestamp/in-other-messages-21
    title: Draft-21 has Timestamp as type 7 everywhere, with five bytes or nine
    rules: [station.timestamp, tlv.length, tlv.index, tlv.repeated, tlv.unknown]
    revisions: [draft-21]
    opening: none
    wire: |
      $initiation( $names 0007 len2( 01 6553f100 ) 0007 len2( 02 $time ) )
      $peer_up( $peer $opens 0007 len2( 01 6553f100 ) 0007 len2( 02 $time ) )
      $stats_report( $peer $statistics( $gauge ) 0007 len2( 01 6553f100 ) 0007 len2( 02 $time ) )
      $route_mirroring( $peer 0007 len2( 01 6553f100 ) 0007 len2( 02 $time ) $keepalive )
      $peer_down( $peer 04 0007 len2( 01 6553f100 ) 0007 len2( 02 $time ) )
      $termination( 0001 len2( 0000 ) 0007 len2( 01 6553f100 ) 0007 len2( 02 $time ) )
    events:
      - event: initiation
        tlvs:
          - {type: sys_descr, value: test router}
          - {type: sys_name, value: r1}
          - {type: timestamp, value: {kind: trigger, seconds: 1700000000}}
          - {type: timestamp, value: {kind: export, seconds: 1700000000, microseconds: 0}}
        free: The draft only recommends a number for this TLV in this message type
      - event: peer_up
        tlvs:
          - {type: timestamp, value: {kind: trigger, seconds: 1700000000}}
          - {type: timestamp, value: {kind: export, seconds: 1700000000, microseconds: 0}}
      - event: stat
        stat_type: 7
        value: 42
        tlvs:
          - {type: timestamp, value: {kind: trigger, seconds: 1700000000}}
          - {type: timestamp, value: {kind: export, seconds: 1700000000, microseconds: 0}}
      - event: mirror
        bgp_type: keepalive
        tlvs:
          - {type: timestamp, value: {kind: trigger, seconds: 1700000000}}
          - {type: timestamp, value: {kind: export, seconds: 1700000000, microseconds: 0}}
      - event: peer_down
        tlvs:
          - {type: timestamp, value: {kind: trigger, seconds: 1700000000}}
          - {type: timestamp, value: {kind: export, seconds: 1700000000, microseconds: 0}}
      - event: termination
        tlvs:
          - {type: reason, value: administratively_closed}
          - {type: timestamp, value: {kind: trigger, seconds: 1700000000}}
          - {type: timestamp, value: {kind: export, seconds: 1700000000, microseconds: 0}}

  - id: timestamp/lengths-in-other-messages
    title: A Timestamp of five, eight or ten bytes is wrong outside Route Monitoring too
    rules: [tlv.length]
    revisions: [draft-20]
    unordered: true
    wire: |
      $initiation( $names $TIMESTAMP len2( 01 6553f100 ) )
      $initiation( $names $TIMESTAMP len2( 01 6553f100 000000 ) )
      $initiation( $names $TIMESTAMP len2( 01 $time 00 ) )
      $stats_report( $peer $statistics( $gauge ) $TIMESTAMP len2( 01 6553f100 ) )
      $stats_report( $peer $statistics( $gauge ) $TIMESTAMP len2( 01 6553f100 000000 ) )
      $stats_report( $peer $statistics( $gauge ) $TIMESTAMP len2( 01 $time 00 ) )
      $route_mirroring( $peer $TIMESTAMP len2( 01 6553f100 ) $keepalive )
      $route_mirroring( $peer $TIMESTAMP len2( 01 6553f100 000000 ) $keepalive )
      $route_mirroring( $peer $TIMESTAMP len2( 01 $time 00 ) $keepalive )
      $termination( 0001 len2( 0000 ) $TIMESTAMP len2( 01 6553f100 ) )
    events:
      - event: initiation
        tlvs: [{type: sys_descr, value: test router}, {type: sys_name, value: r1}]
        free: The message is malformed
      - {event: error}
      - {event: initiation, tlvs: [{type: sys_descr, value: test router}, {type: sys_name, value: r1}]}
      - {event: error}
      - {event: initiation, tlvs: [{type: sys_descr, value: test router}, {type: sys_name, value: r1}]}
      - {event: error}
      - {event: stat, stat_type: 7, value: 42}
      - {event: error}
      - {event: stat, stat_type: 7, value: 42}
      - {event: error}
      - {event: stat, stat_type: 7, value: 42}
      - {event: error}
      - {event: mirror, bgp_type: keepalive}
      - {event: error}
      - {event: mirror, bgp_type: keepalive}
      - {event: error}
      - {event: mirror, bgp_type: keepalive}
      - {event: error}
      - {event: termination, tlvs: [{type: reason, value: administratively_closed}]}
      - {event: error}
    findings: [tlv.length]

  - id: timestamp/lengths-in-other-messages-21
    title: A Timestamp of four or ten bytes is wrong outside Route Monitoring too
    rules: [tlv.length]
    revisions: [draft-21]
    wire: |
      $initiation( $names $TIMESTAMP len2( 01 6553f1 ) )
      $initiation( $names $TIMESTAMP len2( 01 $time 00 ) )
      $stats_report( $peer $statistics( $gauge ) $TIMESTAMP len2( 01 6553f1 ) )
      $stats_report( $peer $statistics( $gauge ) $TIMESTAMP len2( 01 $time 00 ) )
      $route_mirroring( $peer $TIMESTAMP len2( 01 6553f1 ) $keepalive )
      $route_mirroring( $peer $TIMESTAMP len2( 01 $time 00 ) $keepalive )
      $peer_down( $peer 04 $TIMESTAMP len2( 01 6553f1 ) )
      $peer_up( $peer $opens $TIMESTAMP len2( 01 $time 00 ) )
      $termination( 0001 len2( 0000 ) $TIMESTAMP len2( 01 6553f1 ) )
    events:
      - event: initiation
        tlvs: [{type: sys_descr, value: test router}, {type: sys_name, value: r1}]
        free: The message is malformed
      - {event: error}
      - {event: initiation, tlvs: [{type: sys_descr, value: test router}, {type: sys_name, value: r1}]}
      - {event: error}
      - {event: stat, stat_type: 7, value: 42}
      - {event: error}
      - {event: stat, stat_type: 7, value: 42}
      - {event: error}
      - {event: mirror, bgp_type: keepalive}
      - {event: error}
      - {event: mirror, bgp_type: keepalive}
      - {event: error}
      - {event: peer_down}
      - {event: error}
      - {event: peer_up}
      - {event: error}
      - {event: termination, tlvs: [{type: reason, value: administratively_closed}]}
      - {event: error}
    findings: [tlv.length]

  - id: timestamp/only-route-monitoring-snts
    title: The forerunner defines its TLVs for Route Monitoring alone
    rules: [station.unknown-tlv, tlv.unknown]
    revisions: [draft-19+snts]
    wire: |
      $peer_down( $peer 04 0006 len2( 00 $time ) )
    events:
      - {event: peer_down, tlvs: [{type: 6, value: "006553f10000000000"}]}
    findings: [tlv.unknown]

  - id: timestamp/header-zero
    title: Draft-17, draft-19 and draft-21 demand a time in the per-peer header
    rules: [peer.timestamp-missing]
    revisions: [draft-17, draft-18, draft-19, draft-21]
    wire: |
      $route_monitoring( $timeless_peer $one_route )
    events:
      - event: announce
        prefix: 198.51.100.0/24
        free: "The exporter breaks a rule, and the draft does not say what a station does then"
    findings: [peer.timestamp-missing]

  - id: timestamp/header-zero-allowed
    title: The other revisions allow a per-peer header with no time
    rules: [station.peer-time, peer.timestamp-uptime]
    revisions: [draft-12, draft-15, draft-16, draft-19+snts, draft-20]
    wire: |
      $route_monitoring( $timeless_peer $one_route )
    events:
      - {event: announce, prefix: 198.51.100.0/24}

  - id: timestamp/header-whole-second
    title: A header time with no microseconds is not zero
    rules: [station.peer-time, peer.timestamp-missing]
    revisions: [draft-17, draft-18, draft-19, draft-21]
    wire: |
      $route_monitoring( $peer $one_route )
    events:
      - {event: announce, prefix: 198.51.100.0/24}

  - id: timestamp/header-deprecated
    title: The forerunner deprecates the header's time
    rules: [peer.timestamp-deprecated]
    revisions: [draft-19+snts]
    wire: |
      $route_monitoring( $peer $one_route )
    events:
      - {event: announce, prefix: 198.51.100.0/24}
    findings: [peer.timestamp-deprecated]

  - id: timestamp/header-replaced
    title: A Timestamp TLV takes the place of the header's time
    rules: [station.timestamp, peer.timestamp-deprecated]
    revisions: [draft-19+snts]
    opening: initiation
    wire: |
      $peer_up( $timeless_peer $opens )
      $route_monitoring( $timeless_peer
        $one_route
        $TIMESTAMP $indexed( 0000  00 $time )
      )
    events:
      - {event: peer_up}
      - event: announce
        prefix: 198.51.100.0/24
        tlvs: [{type: timestamp, value: {kind: trigger, seconds: 1700000000, microseconds: 0}}]
