# The Path Status TLV, which is type 5 from draft-15 to draft-19.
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
  # A count of one, and 42 routes in the Adj-RIB-In
  gauge: "00000001  0007 0008 000000000000002a"

cases:
  - id: path-status/every-status
    title: Each status bit, on a route of its own
    rules: [station.path-status, tlv.length, tlv.unknown, code.unassigned]
    revisions: [draft-15, draft-16, draft-17, draft-18, draft-19, draft-19+snts]
    wire: |
      $route_monitoring( $peer
        $carry( $announce(  # 198.51.100.1/32 and on
          20 c6336401  20 c6336402  20 c6336403  20 c6336404
          20 c6336405  20 c6336406  20 c6336407  20 c6336408
          20 c6336409  20 c633640a  20 c633640b  20 c633640c
        ) )
        $PATH_STATUS $indexed( 0001  00000001 )
        $PATH_STATUS $indexed( 0002  00000002 )
        $PATH_STATUS $indexed( 0003  00000004 )
        $PATH_STATUS $indexed( 0004  00000008 )
        $PATH_STATUS $indexed( 0005  00000010 )
        $PATH_STATUS $indexed( 0006  00000020 )
        $PATH_STATUS $indexed( 0007  00000040 )
        $PATH_STATUS $indexed( 0008  00000080 )
        $PATH_STATUS $indexed( 0009  00000100 )
        $PATH_STATUS $indexed( 000a  00000200 )
        $PATH_STATUS $indexed( 000b  00000400 )
        $PATH_STATUS $indexed( 000c  00000800 )
      )
    events:
      - {event: announce, prefix: 198.51.100.1/32, tlvs: [{type: path_status, value: {status: [invalid]}}]}
      - {event: announce, prefix: 198.51.100.2/32, tlvs: [{type: path_status, value: {status: [best]}}]}
      - {event: announce, prefix: 198.51.100.3/32, tlvs: [{type: path_status, value: {status: [nonselected]}}]}
      - {event: announce, prefix: 198.51.100.4/32, tlvs: [{type: path_status, value: {status: [primary]}}]}
      - {event: announce, prefix: 198.51.100.5/32, tlvs: [{type: path_status, value: {status: [backup]}}]}
      - {event: announce, prefix: 198.51.100.6/32, tlvs: [{type: path_status, value: {status: [non_installed]}}]}
      - {event: announce, prefix: 198.51.100.7/32, tlvs: [{type: path_status, value: {status: [best_external]}}]}
      - {event: announce, prefix: 198.51.100.8/32, tlvs: [{type: path_status, value: {status: [add_path]}}]}
      - {event: announce, prefix: 198.51.100.9/32, tlvs: [{type: path_status, value: {status: [filtered_in]}}]}
      - {event: announce, prefix: 198.51.100.10/32, tlvs: [{type: path_status, value: {status: [filtered_out]}}]}
      - {event: announce, prefix: 198.51.100.11/32, tlvs: [{type: path_status, value: {status: [stale]}}]}
      - {event: announce, prefix: 198.51.100.12/32, tlvs: [{type: path_status, value: {status: [suppressed]}}]}

  - id: path-status/every-reason
    title: Each reason code, on a route of its own
    rules: [station.path-status, tlv.length, code.unassigned]
    revisions: [draft-15, draft-16, draft-17, draft-18, draft-19, draft-19+snts]
    wire: |
      $route_monitoring( $peer
        $carry( $announce(  # 198.51.100.1/32 and on
          20 c6336401  20 c6336402  20 c6336403  20 c6336404
          20 c6336405  20 c6336406  20 c6336407  20 c6336408
          20 c6336409  20 c633640a  20 c633640b
        ) )
        $PATH_STATUS $indexed( 0001  00000001 0001 )
        $PATH_STATUS $indexed( 0002  00000001 0002 )
        $PATH_STATUS $indexed( 0003  00000004 0003 )
        $PATH_STATUS $indexed( 0004  00000004 0004 )
        $PATH_STATUS $indexed( 0005  00000004 0005 )
        $PATH_STATUS $indexed( 0006  00000004 0006 )
        $PATH_STATUS $indexed( 0007  00000004 0007 )
        $PATH_STATUS $indexed( 0008  00000004 0008 )
        $PATH_STATUS $indexed( 0009  00000004 0009 )
        $PATH_STATUS $indexed( 000a  00000004 000a )
        $PATH_STATUS $indexed( 000b  00000004 000b )
      )
    events:
      - event: announce
        prefix: 198.51.100.1/32
        tlvs: [{type: path_status, value: {status: [invalid], reason: as_loop}}]
      - event: announce
        prefix: 198.51.100.2/32
        tlvs: [{type: path_status, value: {status: [invalid], reason: unresolvable_next_hop}}]
      - event: announce
        prefix: 198.51.100.3/32
        tlvs: [{type: path_status, value: {status: [nonselected], reason: local_preference}}]
      - event: announce
        prefix: 198.51.100.4/32
        tlvs: [{type: path_status, value: {status: [nonselected], reason: as_path_length}}]
      - event: announce
        prefix: 198.51.100.5/32
        tlvs: [{type: path_status, value: {status: [nonselected], reason: origin}}]
      - event: announce
        prefix: 198.51.100.6/32
        tlvs: [{type: path_status, value: {status: [nonselected], reason: med}}]
      - event: announce
        prefix: 198.51.100.7/32
        tlvs: [{type: path_status, value: {status: [nonselected], reason: peer_type}}]
      - event: announce
        prefix: 198.51.100.8/32
        tlvs: [{type: path_status, value: {status: [nonselected], reason: igp_cost}}]
      - event: announce
        prefix: 198.51.100.9/32
        tlvs: [{type: path_status, value: {status: [nonselected], reason: router_id}}]
      - event: announce
        prefix: 198.51.100.10/32
        tlvs: [{type: path_status, value: {status: [nonselected], reason: peer_address}}]
      - event: announce
        prefix: 198.51.100.11/32
        tlvs: [{type: path_status, value: {status: [nonselected], reason: aigp}}]

  - id: path-status/several-bits
    title: A path may have several marks, even ones that conflict
    rules: [station.path-status]
    revisions: [draft-15, draft-16, draft-17, draft-18, draft-19, draft-19+snts]
    wire: |
      $route_monitoring( $peer
        $two_routes
        $PATH_STATUS $indexed( 0001  0000000a )  # best and primary
        $PATH_STATUS $indexed( 0002  00000003 )  # invalid and best
      )
    events:
      - {event: announce, prefix: 198.51.100.0/24, tlvs: [{type: path_status, value: {status: [best, primary]}}]}
      - {event: announce, prefix: 203.0.113.0/24, tlvs: [{type: path_status, value: {status: [invalid, best]}}]}

  - id: path-status/no-marks
    title: A status of zero says that the path has no marks
    rules: [station.path-status, code.unassigned, code.reserved]
    revisions: [draft-15, draft-16, draft-17, draft-18, draft-19, draft-19+snts]
    wire: |
      $route_monitoring( $peer
        $one_route
        $PATH_STATUS $indexed( 0000  00000000 )
      )
    events:
      - {event: announce, prefix: 198.51.100.0/24, tlvs: [{type: path_status, value: {status: []}}]}

  - id: path-status/two-reasons
    title: A second TLV adds a second reason
    rules: [station.path-status, tlv.repeated]
    revisions: [draft-15, draft-16, draft-17, draft-18, draft-19, draft-19+snts]
    wire: |
      $route_monitoring( $peer
        $one_route
        $PATH_STATUS $indexed( 0001  00000004 0003 )
        $PATH_STATUS $indexed( 0001  00000004 0006 )
      )
    events:
      - event: announce
        prefix: 198.51.100.0/24
        tlvs:
          - {type: path_status, value: {status: [nonselected], reason: local_preference}}
          - {type: path_status, value: {status: [nonselected], reason: med}}

  - id: path-status/group
    title: One status marks a group
    rules: [station.path-status, station.groups]
    revisions: [draft-15, draft-16, draft-17, draft-18, draft-19, draft-19+snts]
    wire: |
      $route_monitoring( $peer
        $GROUP $indexed( 8001  0001 0003 )  # group 1 is NLRIs 1 and 3
        $three_routes
        $PATH_STATUS $indexed( 0002  00000002 )
        $PATH_STATUS $indexed( 8001  00000014 )
      )
    events:
      - {event: announce, prefix: 198.51.100.0/24, tlvs: [{type: path_status, value: {status: [nonselected, backup]}}]}
      - {event: announce, prefix: 203.0.113.0/24, tlvs: [{type: path_status, value: {status: [best]}}]}
      - {event: announce, prefix: 192.0.2.128/25, tlvs: [{type: path_status, value: {status: [nonselected, backup]}}]}

  - id: path-status/unassigned-reason
    title: Reason 12 has no meaning yet
    rules: [station.path-status, code.unassigned]
    should: No text says what a station makes of a code or flag that has no meaning yet
    revisions: [draft-15, draft-16, draft-17, draft-18, draft-19, draft-19+snts]
    wire: |
      $route_monitoring( $peer
        $one_route
        $PATH_STATUS $indexed( 0001  00000004 000c )
      )
    events:
      - event: announce
        prefix: 198.51.100.0/24
        tlvs: [{type: path_status, value: {status: [nonselected], reason: 12}}]
    findings: [code.unassigned]

  - id: path-status/lengths
    title: A Path Status is four or six bytes, not three, five or seven
    rules: [tlv.length]
    revisions: [draft-15, draft-16, draft-17, draft-18, draft-19, draft-19+snts]
    wire: |
      $route_monitoring( $peer $one_route $PATH_STATUS $indexed( 0001  000002 ) )
      $route_monitoring( $peer $one_route $PATH_STATUS $indexed( 0001  00000004 00 ) )
      $route_monitoring( $peer $one_route $PATH_STATUS $indexed( 0001  00000004 0003 00 ) )
    events:
      - {event: announce, prefix: 198.51.100.0/24, free: The message is malformed}
      - {event: error}
      - {event: announce, prefix: 198.51.100.0/24}
      - {event: error}
      - {event: announce, prefix: 198.51.100.0/24}
      - {event: error}
    findings: [tlv.length]

  - id: path-status/type-5-in-20
    title: In draft-20, the bytes of a Path Status are a table name
    rules: [station.table-name]
    revisions: [draft-20]
    wire: |
      $route_monitoring( $peer
        0005 $indexed( 0001  00000002 )  # best, up to draft-19
        $one_route
      )
    events:
      - event: announce
        prefix: 198.51.100.0/24
        tlvs: [{type: vrf_table_name, value: "\u0000\u0000\u0000\u0002"}]
        free: A station may refuse or trim a name of control characters
    findings: [tlv.old-number]

  - id: path-status/type-5-in-21
    title: In draft-21, the bytes of a Path Status are a short Sequence Number
    rules: [tlv.length]
    revisions: [draft-21]
    wire: |
      # The first two messages fit draft-21 alone.
      $stats_report( $peer $statistics( $gauge ) )
      $route_monitoring( $peer
        $VRF_NAME $indexed( 0000 "red" )
        $one_route
        $SEQUENCE $indexed( 0000  0000000000000003 )
      )
      $route_monitoring( $peer
        $one_route
        0005 $indexed( 0000  00000002 )  # best, up to draft-19
      )
    events:
      - {event: stat, stat_type: 7, value: 42}
      - event: announce
        prefix: 198.51.100.0/24
        tlvs: [{type: vrf_table_name, value: red}, {type: sequence_number, value: 3}]
      - {event: announce, prefix: 198.51.100.0/24, free: The message is malformed}
      - {event: error}
    findings: [tlv.length]
