# Version 4 Route Monitoring: the BGP Message TLV, table names, TLV order, and streams of another revision.
format: 1

defaults:
  announce: {family: ipv4_unicast}
  withdraw: {family: ipv4_unicast}

parts:
  # 198.51.100.0/24
  one_route: $carry( $announce( 18 c63364 ) )
  # 198.51.100.0/24 and 203.0.113.0/24
  two_routes: $carry( $announce( 18 c63364  18 cb0071 ) )
  # ADD-PATH for IPv4 unicast, sending and receiving
  add_path_both: "45 04 0001 01 03"
  # sysDescr and sysName
  names: "0001 len2( \"test router\" ) 0002 len2( \"r1\" )"

cases:
  - id: monitoring/bgp-message-alone
    title: The UPDATE is read from the BGP Message TLV, whose length leaves out the Index
    rules: [station.bgp-message-tlv, tlv.missing, tlv.repeated, tlv.index, tlv.framing, tlv.unknown, tlv.order, session.revision, session.one-version]
    revisions: [draft-12, draft-15, draft-16, draft-17, draft-18, draft-19, draft-19+snts, draft-20]
    wire: |
      $route_monitoring( $peer
        $BGP_MESSAGE 0033 0000  # 51 bytes, index 0
        $announce( 18 c63364 )
      )
    events:
      - {event: announce, prefix: 198.51.100.0/24}

  - id: monitoring/bgp-message-first
    title: TLVs after the BGP Message are no part of the UPDATE
    rules: [station.bgp-message-tlv, station.table-name, tlv.framing, session.revision]
    since: draft-12
    unordered: true
    wire: |
      $route_monitoring( $peer
        $one_route
        $VRF_NAME $indexed( 0000 "red" )
      )
    events:
      - {event: announce, prefix: 198.51.100.0/24, tlvs: [{type: vrf_table_name, value: red}]}

  - id: monitoring/bgp-message-between
    title: The BGP Message may stand between other TLVs
    rules: [station.bgp-message-tlv]
    since: draft-12
    unordered: true
    wire: |
      $route_monitoring( $peer
        $VRF_NAME $indexed( 0001 "red" )
        $two_routes
        $VRF_NAME $indexed( 0002 "blue" )
      )
    events:
      - {event: announce, prefix: 198.51.100.0/24, tlvs: [{type: vrf_table_name, value: red}]}
      - {event: announce, prefix: 203.0.113.0/24, tlvs: [{type: vrf_table_name, value: blue}]}

  - id: monitoring/end-of-rib-with-tlv
    title: A TLV of index 0 goes with an End-of-RIB, which has no NLRI
    rules: [station.bgp-message-tlv, index.range]
    since: draft-12
    unordered: true
    wire: |
      $route_monitoring( $peer
        $VRF_NAME $indexed( 0000 "red" )
        $carry( $end_of_rib )
      )
    events:
      - event: end_of_rib
        tlvs: [{type: vrf_table_name, value: red}]
        free: "Index 0 names every NLRI, and here there is none"

  - id: monitoring/no-bgp-message
    title: A Route Monitoring message needs a BGP Message TLV
    rules: [station.malformed, tlv.missing]
    since: draft-12
    wire: |
      $route_monitoring( $peer $one_route )
      $route_monitoring( $peer $VRF_NAME $indexed( 0000 "red" ) )
      $route_monitoring( $peer $carry( $announce( 18 cb0071 ) ) )
    events:
      - {event: announce, prefix: 198.51.100.0/24}
      - {event: error, free: The message is malformed}
      - {event: announce, prefix: 203.0.113.0/24}
    findings: [tlv.missing]

  - id: monitoring/no-tlvs
    title: A Route Monitoring message ends after its per-peer header
    rules: [station.malformed, tlv.missing]
    since: draft-12
    wire: |
      $route_monitoring( $peer $one_route )
      $route_monitoring( $peer )
    events:
      - {event: announce, prefix: 198.51.100.0/24}
      - {event: error, free: The message is malformed}
    findings: [tlv.missing]

  - id: monitoring/two-bgp-messages
    title: A second BGP Message TLV is not read
    rules: [tlv.repeated]
    since: draft-12
    wire: |
      $route_monitoring( $peer
        $one_route
        $carry( $announce( 18 cb0071 ) )
      )
    events:
      - {event: announce, prefix: 198.51.100.0/24, free: The message is malformed}
      - {event: error}
    findings: [tlv.repeated]

  - id: monitoring/bgp-message-indexed
    title: The BGP Message TLV has an index other than 0
    rules: [tlv.index]
    since: draft-12
    wire: |
      $route_monitoring( $peer $BGP_MESSAGE $indexed( 0001 $announce( 18 c63364 ) ) )
    events:
      - event: announce
        prefix: 198.51.100.0/24
        free: "The exporter breaks a rule, and the draft does not say what a station does then"
    findings: [tlv.index]

  - id: monitoring/tlv-overruns
    title: The last TLV counts its Index in its length, and so overruns the message
    rules: [station.malformed, tlv.framing]
    since: draft-12
    wire: |
      $route_monitoring( $peer
        $one_route
        0064 0004 0000 abcd  # two bytes of value, not four
      )
      $route_monitoring( $peer $one_route )
    events:
      - {event: announce, prefix: 198.51.100.0/24, free: The message is malformed}
      - {event: error}
      - {event: announce, prefix: 198.51.100.0/24}
    findings: [tlv.framing]

  - id: monitoring/index-cut-off
    title: The message ends inside the Index of an empty TLV
    rules: [station.malformed, tlv.framing]
    since: draft-12
    wire: |
      $route_monitoring( $peer
        $one_route
        0064 0000 00
      )
    events:
      - {event: announce, prefix: 198.51.100.0/24, free: The message is malformed}
      - {event: error}
    findings: [tlv.framing]

  - id: monitoring/unknown-tlvs
    title: Unknown TLVs, one of them empty, are skipped by their lengths
    rules: [station.unknown-tlv, tlv.unknown, tlv.framing]
    since: draft-12
    unordered: true
    wire: |
      $route_monitoring( $peer
        0064 $indexed( 0000  abcdef )
        $two_routes
        7fff $indexed( 0002 )  # the highest type without the top bit
      )
      $route_monitoring( $peer $one_route )
    events:
      - {event: announce, prefix: 198.51.100.0/24, tlvs: [{type: 100, value: "abcdef"}]}
      - {event: announce, prefix: 203.0.113.0/24, tlvs: [{type: 100, value: "abcdef"}, {type: 32767, value: ""}]}
      - {event: announce, prefix: 198.51.100.0/24}
    findings: [tlv.unknown]

  - id: monitoring/name-lengths
    title: Table names of 1 and of 255 bytes
    rules: [station.table-name, tlv.length]
    since: draft-12
    unordered: true
    wire: |
      $route_monitoring( $peer
        $VRF_NAME $indexed( 0001 "a" )
        $VRF_NAME $indexed( 0002  times255( "z" ) )
        $two_routes
      )
    events:
      - {event: announce, prefix: 198.51.100.0/24, tlvs: [{type: vrf_table_name, value: a}]}
      - event: announce
        prefix: 203.0.113.0/24
        tlvs:
          - {type: vrf_table_name, value: zzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzzz}

  - id: monitoring/name-empty
    title: A table name of no bytes is too short
    rules: [tlv.length]
    since: draft-12
    unordered: true
    wire: |
      $route_monitoring( $peer
        $VRF_NAME $indexed( 0000 )
        $one_route
      )
    events:
      - {event: announce, prefix: 198.51.100.0/24, free: The message is malformed}
      - {event: error}
    findings: [tlv.length]

  - id: monitoring/name-too-long
    title: A table name of 256 bytes is too long
    rules: [tlv.length]
    since: draft-12
    unordered: true
    wire: |
      $route_monitoring( $peer
        $VRF_NAME $indexed( 0000  times256( "z" ) )
        $one_route
      )
    events:
      - {event: announce, prefix: 198.51.100.0/24, free: The message is malformed}
      - {event: error}
    findings: [tlv.length]

  - id: monitoring/name-utf8
    title: A table name is UTF-8
    rules: [station.table-name, tlv.text]
    since: draft-12
    unordered: true
    wire: |
      $route_monitoring( $peer
        $VRF_NAME $indexed( 0000 "gr" c3bc "n" )  # u with diaeresis
        $one_route
      )
    events:
      - {event: announce, prefix: 198.51.100.0/24, tlvs: [{type: vrf_table_name, value: grün}]}

  - id: monitoring/name-not-utf8
    title: A table name in Latin-1
    rules: [tlv.text]
    since: draft-12
    unordered: true
    wire: |
      $route_monitoring( $peer
        $VRF_NAME $indexed( 0000 "gr" fc "n" )
        $one_route
      )
    events:
      - event: announce
        prefix: 198.51.100.0/24
        tlvs: [{type: vrf_table_name, value: "gr\ufffdn"}]
        free: "The exporter breaks a rule, and the draft does not say what a station does then"
    findings: [tlv.text]

  - id: monitoring/name-repeated
    title: Names with the same index are all kept, in order
    rules: [station.table-name, station.string-order, tlv.repeated]
    since: draft-12
    unordered: true
    wire: |
      $route_monitoring( $peer
        $VRF_NAME $indexed( 0001 "red" )
        $VRF_NAME $indexed( 0001 "blue" )
        $one_route
      )
    events:
      - event: announce
        prefix: 198.51.100.0/24
        tlvs: [{type: vrf_table_name, value: red}, {type: vrf_table_name, value: blue}]

  - id: monitoring/name-lasts-one-message
    title: A table name says nothing about the next message
    rules: [station.table-name]
    since: draft-12
    unordered: true
    wire: |
      $route_monitoring( $peer
        $VRF_NAME $indexed( 0000 "red" )
        $one_route
      )
      $route_monitoring( $peer $carry( $announce( 18 cb0071 ) ) )
    events:
      - {event: announce, prefix: 198.51.100.0/24, tlvs: [{type: vrf_table_name, value: red}]}
      - {event: announce, prefix: 203.0.113.0/24}

  - id: monitoring/types-descend
    title: TLVs out of order are still read
    rules: [station.unknown-tlv, tlv.order]
    revisions: [draft-12, draft-15, draft-16, draft-17, draft-18, draft-19, draft-19+snts, draft-20]
    wire: |
      $route_monitoring( $peer
        $one_route
        0065 $indexed( 0000  02 )
        0064 $indexed( 0000  01 )  # a lower type after a higher
      )
    events:
      - {event: announce, prefix: 198.51.100.0/24, tlvs: [{type: 101, value: "02"}, {type: 100, value: "01"}]}
    findings: [tlv.order]

  - id: monitoring/types-descend-21
    title: Draft-21 no longer asks for sorted TLVs
    rules: [station.unknown-tlv, group.position]
    revisions: [draft-21]
    wire: |
      $route_monitoring( $peer
        $one_route
        0065 $indexed( 0000  02 )
        0064 $indexed( 0000  01 )  # a lower type after a higher
      )
    events:
      - {event: announce, prefix: 198.51.100.0/24, tlvs: [{type: 101, value: "02"}, {type: 100, value: "01"}]}

  - id: monitoring/indexes-ascend
    title: TLVs of one type are sorted by index
    rules: [station.index, tlv.index-order]
    revisions: [draft-15, draft-16, draft-17]
    wire: |
      $route_monitoring( $peer
        $two_routes
        0064 $indexed( 0001  01 )
        0064 $indexed( 0002  02 )
      )
    events:
      - {event: announce, prefix: 198.51.100.0/24, tlvs: [{type: 100, value: "01"}]}
      - {event: announce, prefix: 203.0.113.0/24, tlvs: [{type: 100, value: "02"}]}

  - id: monitoring/indexes-descend
    title: Draft-15 and draft-17 want TLVs of one type sorted by index
    rules: [station.index, tlv.index-order]
    revisions: [draft-15, draft-16, draft-17]
    wire: |
      $route_monitoring( $peer
        $two_routes
        0064 $indexed( 0002  02 )
        0064 $indexed( 0001  01 )  # a lower index after a higher
      )
    events:
      - {event: announce, prefix: 198.51.100.0/24, tlvs: [{type: 100, value: "01"}]}
      - {event: announce, prefix: 203.0.113.0/24, tlvs: [{type: 100, value: "02"}]}
    findings: [tlv.index-order]

  - id: monitoring/indexes-descend-19
    title: From draft-19, only types are sorted
    rules: [station.index, tlv.order]
    revisions: [draft-19, draft-19+snts, draft-20]
    wire: |
      $route_monitoring( $peer
        $two_routes
        0064 $indexed( 0002  02 )
        0064 $indexed( 0001  01 )  # a lower index after a higher
      )
    events:
      - {event: announce, prefix: 198.51.100.0/24, tlvs: [{type: 100, value: "01"}]}
      - {event: announce, prefix: 203.0.113.0/24, tlvs: [{type: 100, value: "02"}]}

  - id: monitoring/numbered-for-20
    title: A stream with the numbers of draft-20 has no BGP Message in any other revision
    rules: [session.revision]
    revisions: [draft-12, draft-15, draft-16, draft-17, draft-18, draft-19, draft-19+snts, draft-21]
    wire: |
      $route_monitoring( $peer
        0007 $indexed( 0000 $announce( 18 c63364 ) )  # BGP Message in draft-20
      )
    events:
      - {event: error, free: The stream follows another revision}
    findings: [session.revision]

  - id: monitoring/numbered-for-19
    title: A stream with the numbers of draft-19, two messages long
    rules: [session.revision]
    revisions: [draft-15, draft-16, draft-17, draft-20]
    wire: |
      $route_monitoring( $peer
        0003 $indexed( 0000 "red" )                   # VRF/Table Name in draft-19
        0004 $indexed( 0000 $announce( 18 c63364 ) )  # BGP Message in draft-19
      )
      $route_monitoring( $peer 0004 $indexed( 0000 $end_of_rib ) )
    events:
      - {event: error, free: The stream follows another revision}
      - {event: error}
    findings: [session.revision]

  - id: monitoring/numbered-for-19-in-21
    title: Draft-19 and draft-21 share the number of the BGP Message and no other
    rules: [session.revision]
    revisions: [draft-21]
    wire: |
      $route_monitoring( $peer
        0001 $indexed( 0000 $add_path_both )  # Stateless Parsing there, Group here
        0003 $indexed( 0000 "red" )           # VRF/Table Name there, Stateless Parsing here
        0004 $indexed( 0000 $announce( 00000007 18 c63364 ) )
      )
    events:
      - {event: announce, prefix: 198.51.100.0/24, path_id: 7, free: The stream follows another revision}
      - {event: error}
    findings: [session.revision]

  - id: monitoring/version-drops-to-3
    title: A version 3 message comes in a version 4 session
    rules: [session.one-version]
    since: draft-12
    wire: |
      $route_monitoring( $peer $one_route )
      03 len4+5( 00 $peer $announce( 18 cb0071 ) )
    events:
      - {event: announce, prefix: 198.51.100.0/24}
      - {event: announce, prefix: 203.0.113.0/24, free: A station need not speak both versions}
    findings: [session.one-version]
