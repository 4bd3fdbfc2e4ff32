# The E-bit and the PEN, in every message type and in statistics.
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
  # 32473, the enterprise number for documentation
  pen: "00007ed9"

cases:
  - id: enterprise/indexed
    title: The PEN follows the Index, and the length covers the PEN but not the Index
    rules: [station.enterprise, tlv.pen, tlv.unknown]
    since: draft-19
    wire: |
      $route_monitoring( $peer
        8064 0006 0002 00007ed9 abcd  # type 100, index 2
        $two_routes
      )
    events:
      - {event: announce, prefix: 198.51.100.0/24}
      - {event: announce, prefix: 203.0.113.0/24, tlvs: [{type: 100, pen: 32473, value: "abcd"}]}
    findings: [tlv.unknown]

  - id: enterprise/empty-value
    title: An enterprise TLV may hold only its PEN
    rules: [station.enterprise, tlv.pen]
    since: draft-19
    wire: |
      $route_monitoring( $peer
        8064 $indexed( 0000 $pen )
        $one_route
      )
    events:
      - {event: announce, prefix: 198.51.100.0/24, tlvs: [{type: 100, pen: 32473, value: ""}]}

  - id: enterprise/group
    title: An enterprise TLV may use a group
    rules: [station.enterprise, station.groups]
    since: draft-19
    wire: |
      $route_monitoring( $peer
        $GROUP $indexed( 8001  0001 0003 )  # group 1 is NLRIs 1 and 3
        $three_routes
        8064 $indexed( 8001 $pen abcd )
      )
    events:
      - {event: announce, prefix: 198.51.100.0/24, tlvs: [{type: 100, pen: 32473, value: "abcd"}]}
      - {event: announce, prefix: 203.0.113.0/24}
      - {event: announce, prefix: 192.0.2.128/25, tlvs: [{type: 100, pen: 32473, value: "abcd"}]}

  - id: enterprise/known-numbers
    title: An enterprise type that equals a known one does not take its meaning
    rules: [station.enterprise, tlv.repeated, tlv.length]
    since: draft-19
    wire: |
      $route_monitoring( $peer
        8001 $indexed( 0000 $pen 01 )
        8002 $indexed( 0000 $pen 02 )
        8003 $indexed( 0000 $pen 03 )
        8004 $indexed( 0000 $pen 04 )
        8005 $indexed( 0000 $pen 05 )
        8006 $indexed( 0000 $pen 06 )
        8007 $indexed( 0000 $pen 07 )
        8008 $indexed( 0000 $pen 08 )
        $one_route
      )
    events:
      - event: announce
        prefix: 198.51.100.0/24
        tlvs:
          - {type: 1, pen: 32473, value: "01"}
          - {type: 2, pen: 32473, value: "02"}
          - {type: 3, pen: 32473, value: "03"}
          - {type: 4, pen: 32473, value: "04"}
          - {type: 5, pen: 32473, value: "05"}
          - {type: 6, pen: 32473, value: "06"}
          - {type: 7, pen: 32473, value: "07"}
          - {type: 8, pen: 32473, value: "08"}

  - id: enterprise/decoy-update
    title: An UPDATE in an enterprise TLV with the BGP Message's number is not routes
    rules: [station.enterprise, tlv.repeated]
    revisions: [draft-19, draft-19+snts, draft-21]
    wire: |
      $route_monitoring( $peer
        8004 $indexed( 0000 $pen $announce( 18 cb0071 ) )
        $one_route
      )
    events:
      - event: announce
        prefix: 198.51.100.0/24
        tlvs:
          - {type: 4, pen: 32473, value: "ffffffffffffffffffffffffffffffff003302000000184001010040020a02020000fbf40000fbfe400304c000020118cb0071"}

  - id: enterprise/same-type-twice
    title: One number with and without the E-bit is two types
    rules: [station.enterprise]
    since: draft-19
    wire: |
      $route_monitoring( $peer
        $two_routes
        0064 $indexed( 0001 $pen abcd )  # no E-bit, so these bytes are all value
        8064 $indexed( 0002 $pen abcd )
      )
    events:
      - {event: announce, prefix: 198.51.100.0/24, tlvs: [{type: 100, value: "00007ed9abcd"}]}
      - {event: announce, prefix: 203.0.113.0/24, tlvs: [{type: 100, pen: 32473, value: "abcd"}]}

  - id: enterprise/left-out-of-order
    title: Enterprise TLVs may stand anywhere
    rules: [station.enterprise, tlv.order]
    revisions: [draft-19, draft-19+snts, draft-20]
    wire: |
      $route_monitoring( $peer
        8065 $indexed( 0000 $pen 02 )
        $one_route
        8064 $indexed( 0000 $pen 01 )
      )
    events:
      - event: announce
        prefix: 198.51.100.0/24
        tlvs: [{type: 101, pen: 32473, value: "02"}, {type: 100, pen: 32473, value: "01"}]

  - id: enterprise/bad-index
    title: An enterprise TLV past the last NLRI is ignored
    rules: [station.bad-index, station.enterprise, index.range]
    since: draft-19
    wire: |
      $route_monitoring( $peer
        $one_route
        8064 $indexed( 0002 $pen abcd )
      )
    events:
      - {event: announce, prefix: 198.51.100.0/24}
    findings: [index.range]

  - id: enterprise/short-pen
    title: An indexed enterprise TLV of three bytes has no room for its PEN
    rules: [tlv.pen]
    since: draft-19
    wire: |
      $route_monitoring( $peer
        8064 $indexed( 0000  00007e )
        $one_route
      )
    events:
      - {event: announce, prefix: 198.51.100.0/24, free: The message is malformed}
      - {event: error}
    findings: [tlv.pen]

  - id: enterprise/short-pen-initiation
    title: An enterprise TLV of no bytes has no room for its PEN
    rules: [tlv.pen]
    since: draft-19
    opening: none
    wire: |
      $initiation( $names 8064 0000 )
    events:
      - event: initiation
        tlvs: [{type: sys_descr, value: test router}, {type: sys_name, value: r1}]
        free: The message is malformed
      - {event: error}
    findings: [tlv.pen]

  - id: enterprise/initiation
    title: Enterprise type 2 in an Initiation is not sysName
    rules: [station.enterprise, tlv.pen]
    since: draft-19
    opening: none
    wire: |
      $initiation( $names 8002 len2( $pen "r2" ) )
    events:
      - event: initiation
        tlvs:
          - {type: sys_descr, value: test router}
          - {type: sys_name, value: r1}
          - {type: 2, pen: 32473, value: "7232"}

  - id: enterprise/not-the-mandatory-tlv
    title: Enterprise type 2 does not stand in for sysName
    rules: [tlv.missing]
    since: draft-19
    opening: none
    wire: |
      $initiation( 0001 len2( "test router" ) 8002 len2( $pen "r1" ) )
    events:
      - event: initiation
        tlvs: [{type: sys_descr, value: test router}, {type: 2, pen: 32473, value: "7231"}]
        free: "The exporter breaks a rule, and the draft does not say what a station does then"
    findings: [tlv.missing]

  - id: enterprise/peer-up-and-down
    title: Enterprise TLVs in Peer Up and Peer Down have no Index
    rules: [station.enterprise, station.peer-down-tlvs]
    since: draft-19
    opening: initiation
    wire: |
      $peer_up( $peer $opens 8003 len2( $pen "red" ) )    # not a table name
      $peer_down( $peer 02 0012 8000 len2( $pen abcd ) )  # not a string
    events:
      - {event: peer_up, tlvs: [{type: 3, pen: 32473, value: "726564"}]}
      - {event: peer_down, tlvs: [{type: 0, pen: 32473, value: "abcd"}]}

  - id: enterprise/mirroring
    title: Enterprise type 0 in Route Mirroring is not a BGP Message
    rules: [station.enterprise]
    since: draft-19
    wire: |
      $route_mirroring( $peer 8000 len2( $pen abcd ) $keepalive )
    events:
      - {event: mirror, bgp_type: keepalive, tlvs: [{type: 0, pen: 32473, value: "abcd"}]}

  - id: enterprise/termination
    title: Enterprise type 1 in a Termination is not the reason
    rules: [station.enterprise]
    since: draft-19
    wire: |
      $termination( 8001 len2( $pen 0004 ) 0001 len2( 0002 ) )
    events:
      - {event: termination, tlvs: [{type: 1, pen: 32473, value: "0004"}, {type: reason, value: out_of_resources}]}
    closes: true

  - id: enterprise/statistic
    title: An enterprise statistic counts, and is not the standard one of its number
    rules: [station.enterprise, tlv.pen, stats.count]
    since: draft-19
    wire: |
      $stats_report( $peer $statistics( 00000003
        0007 len2( 000000000000002a )
        8007 len2( $pen 00000063 )          # as long as the standard gauge
        8008 len2( $pen 0000000000000063 )  # as long as one after the PEN
      ) )
    events:
      - {event: stat, stat_type: 7, value: 42}

  - id: enterprise/stats-report-tlv
    title: Enterprise type 1 in a Stats Report is not the Stats TLV
    rules: [station.enterprise, station.stats-tlv]
    since: draft-20
    wire: |
      $stats_report( $peer $statistics( $gauge ) 8001 len2( $pen 00000002 ) )
    events:
      - {event: stat, stat_type: 7, value: 42, tlvs: [{type: 1, pen: 32473, value: "00000002"}]}

  - id: enterprise/type-65535
    title: Type 65535 has no PEN
    rules: [station.enterprise, tlv.pen, code.reserved]
    since: draft-19
    wire: |
      $route_monitoring( $peer
        $two_routes
        ffff $indexed( 0001  abcd )      # too short for a PEN
        ffff $indexed( 0002 $pen abcd )  # all value
      )
    events:
      - {event: announce, prefix: 198.51.100.0/24, tlvs: [{type: 65535, value: "abcd"}]}
      - {event: announce, prefix: 203.0.113.0/24, tlvs: [{type: 65535, value: "00007ed9abcd"}]}
    findings: [code.reserved]

  - id: enterprise/type-65535-initiation
    title: Type 65535 has no PEN outside Route Monitoring either
    rules: [station.enterprise, tlv.pen, code.reserved]
    since: draft-19
    opening: none
    wire: |
      $initiation( $names ffff len2( abcd ) )
    events:
      - event: initiation
        tlvs: [{type: sys_descr, value: test router}, {type: sys_name, value: r1}, {type: 65535, value: "abcd"}]
    findings: [code.reserved]

  - id: enterprise/type-65535-stats
    title: Type 65535 is reserved among the TLVs of a Stats Report
    rules: [station.enterprise, tlv.pen, code.reserved]
    since: draft-20
    wire: |
      $stats_report( $peer $statistics( $gauge ) ffff len2( abcd ) )
    events:
      - {event: stat, stat_type: 7, value: 42, tlvs: [{type: 65535, value: "abcd"}]}
    findings: [code.reserved]

  - id: enterprise/type-65534
    title: The type that was experimental now has a PEN
    rules: [station.enterprise, code.reserved]
    since: draft-19
    opening: none
    wire: |
      $initiation( $names fffe len2( $pen abcd ) )
    events:
      - event: initiation
        tlvs:
          - {type: sys_descr, value: test router}
          - {type: sys_name, value: r1}
          - {type: 32766, pen: 32473, value: "abcd"}

  - id: enterprise/top-bit-before-19
    title: Before draft-19, the top bit is part of a Route Monitoring type
    rules: [station.unknown-tlv, tlv.unknown]
    revisions: [draft-12, draft-15, draft-16, draft-17, draft-18]
    wire: |
      $route_monitoring( $peer
        $two_routes
        8003 $indexed( 0001 $pen abcd )
        8064 $indexed( 0002  ab )  # too short for a PEN, and none is due
      )
    events:
      - {event: announce, prefix: 198.51.100.0/24, tlvs: [{type: 32771, value: "00007ed9abcd"}]}
      - {event: announce, prefix: 203.0.113.0/24, tlvs: [{type: 32868, value: "ab"}]}
    findings: [tlv.unknown]

  - id: enterprise/top-bit-before-19-initiation
    title: Before draft-19, the top bit is part of an Initiation type
    rules: [station.unknown-tlv, tlv.unknown]
    revisions: [v3, draft-12, draft-15, draft-16, draft-17, draft-18]
    opening: none
    wire: |
      $initiation( $names 8002 len2( $pen abcd ) 8064 len2( ab ) )
    events:
      - event: initiation
        tlvs:
          - {type: sys_descr, value: test router}
          - {type: sys_name, value: r1}
          - {type: 32770, value: "00007ed9abcd"}
          - {type: 32868, value: "ab"}
    findings: [tlv.unknown]

  - id: enterprise/pen-like-an-index
    title: The Index comes before the PEN, though the PEN's last bytes would pass for one
    rules: [station.enterprise, tlv.pen]
    since: draft-19
    unordered: true
    wire: |
      $route_monitoring( $peer
        8064 $indexed( 0002 00010001 abcd )  # index 2, PEN 65537
        $carry( $announce( 18 c63364  18 cb0071 ) )
      )
    events:
      - {event: announce, prefix: 198.51.100.0/24}
      - {event: announce, prefix: 203.0.113.0/24, tlvs: [{type: 100, pen: 65537, value: abcd}]}

  - id: enterprise/pen-zero
    title: A TLV with the E-bit is a vendor's even with PEN 0
    rules: [station.enterprise, tlv.pen]
    since: draft-19
    opening: initiation
    unordered: true
    wire: |
      $peer_up( $peer $endpoints $sent_open( $unicast ) $received_open( $unicast ) 8003 len2( 00000000 "red" ) )
    events:
      - {event: peer_up, tlvs: [{type: 3, pen: 0, value: "726564"}]}
