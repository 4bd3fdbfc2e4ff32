# The X flag and the Extended Flags TLV.
format: 1

defaults:
  announce: {family: ipv4_unicast}
  withdraw: {family: ipv4_unicast}

parts:
  # 198.51.100.0/24
  one_route: $carry( $announce( 18 c63364 ) )
  # 198.51.100.0/24 with 2-byte AS numbers
  two_byte_route: $carry( $update( 0000 len2( $origin 40 02 06 02 02 fbf4 fbfe $next_hop ) 18 c63364 ) )
  # What a Peer Up holds between its per-peer header and its TLVs
  opens: $endpoints $sent_open( $unicast ) $received_open( $unicast )
  # What a Loc-RIB's Peer Up holds after its per-peer header
  loc_rib_opens: $no_endpoints $sent_open( $unicast ) $sent_open( $unicast )
  # sysDescr and sysName
  names: "0001 len2( \"test router\" ) 0002 len2( \"r1\" )"
  # A count of one, and 42 routes in the Adj-RIB-In
  gauge: "00000001  0007 0008 000000000000002a"
  # The BGP Message TLV of a Route Mirroring message
  keepalive: "0000 len2( $pdu( 04 ) )"
  # The usual peer with the X flag
  peer_x: "00 01 $peer_after_flags"
  ipv6_peer_after_flags: |
    0000000000000000                  # distinguisher
    20010db8000000000000000000000001  # 2001:db8::1
    0000fbf4 c0000201 $time

cases:
  - id: flags/views
    title: The L and O flags of the TLV name the RIB
    rules: [station.extended-flags, flags.x-clear, flags.tlv-missing, tlv.length, tlv.index, peer.reserved-flags, code.unassigned]
    revisions: [draft-19+snts, draft-20]
    unordered: true
    wire: |
      $route_monitoring( 00 01 $peer_after_flags
        $EXTENDED_FLAGS $indexed( 0000  00 )  # none
        $one_route
      )
      $route_monitoring( 00 41 $peer_after_flags
        $EXTENDED_FLAGS $indexed( 0000  40 )  # L
        $one_route
      )
      $route_monitoring( 00 11 $peer_after_flags
        $EXTENDED_FLAGS $indexed( 0000  10 )  # O
        $one_route
      )
      $route_monitoring( 00 51 $peer_after_flags
        $EXTENDED_FLAGS $indexed( 0000  50 )  # L and O
        $one_route
      )
    events:
      - event: announce
        prefix: 198.51.100.0/24
        rib: adj_rib_in_pre
        peer_flags: [extended]
        tlvs: [{type: extended_flags, value: []}]
      - event: announce
        prefix: 198.51.100.0/24
        rib: adj_rib_in_post
        peer_flags: [post_policy, extended]
        tlvs: [{type: extended_flags, value: [post_policy]}]
      - event: announce
        prefix: 198.51.100.0/24
        rib: adj_rib_out_pre
        peer_flags: [adj_rib_out, extended]
        tlvs: [{type: extended_flags, value: [adj_rib_out]}]
      - event: announce
        prefix: 198.51.100.0/24
        rib: adj_rib_out_post
        peer_flags: [post_policy, adj_rib_out, extended]
        tlvs: [{type: extended_flags, value: [post_policy, adj_rib_out]}]

  - id: flags/ipv6-and-as-width
    title: The V and A flags keep their places
    rules: [station.extended-flags, update.as-width]
    revisions: [draft-19+snts, draft-20]
    opening: initiation
    unordered: true
    wire: |
      $peer_up( 00 80 $ipv6_peer_after_flags
        20010db8000000000000000000000002 00b3 9c40
        $sent_open( $unicast ) $received_open( $unicast ) )
      $route_monitoring( 00 81 $ipv6_peer_after_flags
        $EXTENDED_FLAGS $indexed( 0000  80 )  # V
        $one_route
      )
      $route_monitoring( 00 a1 $ipv6_peer_after_flags
        $EXTENDED_FLAGS $indexed( 0000  a0 )  # V and A
        $two_byte_route
      )
    events:
      - {event: peer_up, peer_address: "2001:db8::1"}
      - event: announce
        prefix: 198.51.100.0/24
        peer_address: "2001:db8::1"
        tlvs: [{type: extended_flags, value: [ipv6]}]
      - event: announce
        prefix: 198.51.100.0/24
        peer_address: "2001:db8::1"
        tlvs: [{type: extended_flags, value: [ipv6, two_byte_as]}]

  - id: flags/loc-rib-filtered
    title: A Loc-RIB's F flag is bit 0 of the header and bit 4 of the TLV
    rules: [station.extended-flags, flags.x-clear, peer.reserved-flags]
    revisions: [draft-19+snts, draft-20]
    opening: initiation
    unordered: true
    wire: |
      $peer_up( 03 80 $loc_rib_after_flags $loc_rib_opens 0003 len2( "red" ) )
      $route_monitoring( 03 81 $loc_rib_after_flags
        $EXTENDED_FLAGS $indexed( 0000  08 )  # F
        $one_route
      )
    events:
      - {event: peer_up, peer_address: 0.0.0.0, peer_as: 64501, tlvs: [{type: vrf_table_name, value: red}]}
      - event: announce
        prefix: 198.51.100.0/24
        rib: loc_rib
        peer_flags: [filtered, extended]
        peer_address: 0.0.0.0
        peer_as: 64501
        tlvs: [{type: extended_flags, value: [filtered]}]

  - id: flags/more-bytes
    title: Bits past the first byte are counted on from 8
    rules: [station.extended-flags, tlv.length, code.unassigned]
    should: No text says what a station makes of a code or flag that has no meaning yet
    revisions: [draft-19+snts, draft-20]
    unordered: true
    wire: |
      $route_monitoring( 00 41 $peer_after_flags
        $EXTENDED_FLAGS $indexed( 0000  40 80 01 )  # L, 8 and 23
        $one_route
      )
    events:
      - event: announce
        prefix: 198.51.100.0/24
        rib: adj_rib_in_post
        tlvs: [{type: extended_flags, value: [post_policy, 8, 23]}]
    findings: [code.unassigned]

  - id: flags/x-clear
    title: The TLV comes without the X flag in the header
    rules: [flags.x-clear]
    revisions: [draft-19+snts, draft-20]
    unordered: true
    wire: |
      $route_monitoring( $peer
        $EXTENDED_FLAGS $indexed( 0000  00 )
        $one_route
      )
    events:
      - event: announce
        prefix: 198.51.100.0/24
        tlvs: [{type: extended_flags, value: []}]
        free: "The exporter breaks a rule, and the draft does not say what a station does then"
    findings: [flags.x-clear]

  - id: flags/indexed
    title: Extended Flags have an index other than 0
    rules: [tlv.index]
    revisions: [draft-19+snts, draft-20]
    unordered: true
    wire: |
      $route_monitoring( $peer_x
        $EXTENDED_FLAGS $indexed( 0001  00 )
        $one_route
      )
    events:
      - event: announce
        prefix: 198.51.100.0/24
        tlvs: [{type: extended_flags, value: []}]
        free: "The exporter breaks a rule, and the draft does not say what a station does then"
    findings: [tlv.index]

  - id: flags/disagree
    title: The TLV has the L flag and the header lacks it
    rules: [station.extended-flags, flags.disagree]
    revisions: [draft-20]
    wire: |
      $route_monitoring( $peer_x
        $EXTENDED_FLAGS $indexed( 0000  40 )
        $one_route
      )
    events:
      - event: announce
        prefix: 198.51.100.0/24
        rib: adj_rib_in_post
        tlvs: [{type: extended_flags, value: [post_policy]}]
        free: The header contradicts the TLV
    findings: [flags.disagree]

  - id: flags/views-21
    title: The L and O flags of the TLV name the RIB, with X in the TLV
    rules: [station.extended-flags, flags.x-clear, flags.tlv-missing, tlv.length, tlv.index, peer.reserved-flags, code.unassigned, flags.x-in-tlv, flags.disagree]
    revisions: [draft-21]
    wire: |
      $route_monitoring( 00 01 $peer_after_flags
        $EXTENDED_FLAGS $indexed( 0000  01 )  # none
        $one_route
      )
      $route_monitoring( 00 41 $peer_after_flags
        $EXTENDED_FLAGS $indexed( 0000  41 )  # L
        $one_route
      )
      $route_monitoring( 00 11 $peer_after_flags
        $EXTENDED_FLAGS $indexed( 0000  11 )  # O
        $one_route
      )
      $route_monitoring( 00 51 $peer_after_flags
        $EXTENDED_FLAGS $indexed( 0000  51 )  # L and O
        $one_route
      )
    events:
      - event: announce
        prefix: 198.51.100.0/24
        rib: adj_rib_in_pre
        peer_flags: [extended]
        tlvs: [{type: extended_flags, value: [extended]}]
      - event: announce
        prefix: 198.51.100.0/24
        rib: adj_rib_in_post
        peer_flags: [post_policy, extended]
        tlvs: [{type: extended_flags, value: [post_policy, extended]}]
      - event: announce
        prefix: 198.51.100.0/24
        rib: adj_rib_out_pre
        peer_flags: [adj_rib_out, extended]
        tlvs: [{type: extended_flags, value: [adj_rib_out, extended]}]
      - event: announce
        prefix: 198.51.100.0/24
        rib: adj_rib_out_post
        peer_flags: [post_policy, adj_rib_out, extended]
        tlvs: [{type: extended_flags, value: [post_policy, adj_rib_out, extended]}]

  - id: flags/ipv6-and-as-width-21
    title: The V and A flags keep their places, with X in the TLV
    rules: [station.extended-flags, update.as-width]
    revisions: [draft-21]
    opening: initiation
    wire: |
      $peer_up( 00 80 $ipv6_peer_after_flags
        20010db8000000000000000000000002 00b3 9c40
        $sent_open( $unicast ) $received_open( $unicast ) )
      $route_monitoring( 00 81 $ipv6_peer_after_flags
        $EXTENDED_FLAGS $indexed( 0000  81 )  # V
        $one_route
      )
      $route_monitoring( 00 a1 $ipv6_peer_after_flags
        $EXTENDED_FLAGS $indexed( 0000  a1 )  # V and A
        $two_byte_route
      )
    events:
      - {event: peer_up, peer_address: "2001:db8::1"}
      - event: announce
        prefix: 198.51.100.0/24
        peer_address: "2001:db8::1"
        tlvs: [{type: extended_flags, value: [ipv6, extended]}]
      - event: announce
        prefix: 198.51.100.0/24
        peer_address: "2001:db8::1"
        tlvs: [{type: extended_flags, value: [ipv6, two_byte_as, extended]}]

  - id: flags/loc-rib-filtered-21
    title: A Loc-RIB's F flag is bit 0 of the header and bit 4 of the TLV, with X in the TLV
    rules: [station.extended-flags, flags.x-clear, peer.reserved-flags, flags.x-in-tlv, flags.disagree]
    revisions: [draft-21]
    opening: initiation
    wire: |
      $peer_up( 03 80 $loc_rib_after_flags $loc_rib_opens 0003 len2( "red" ) )
      $route_monitoring( 03 81 $loc_rib_after_flags
        $EXTENDED_FLAGS $indexed( 0000  09 )  # F
        $one_route
      )
    events:
      - {event: peer_up, peer_address: 0.0.0.0, peer_as: 64501, tlvs: [{type: vrf_table_name, value: red}]}
      - event: announce
        prefix: 198.51.100.0/24
        rib: loc_rib
        peer_flags: [filtered, extended]
        peer_address: 0.0.0.0
        peer_as: 64501
        tlvs: [{type: extended_flags, value: [filtered, extended]}]

  - id: flags/more-bytes-21
    title: Bits past the first byte are counted on from 8, with X in the TLV
    rules: [station.extended-flags, tlv.length, code.unassigned]
    should: No text says what a station makes of a code or flag that has no meaning yet
    revisions: [draft-21]
    wire: |
      $route_monitoring( 00 41 $peer_after_flags
        $EXTENDED_FLAGS $indexed( 0000  41 80 01 )  # L, 8 and 23
        $one_route
      )
    events:
      - event: announce
        prefix: 198.51.100.0/24
        rib: adj_rib_in_post
        tlvs: [{type: extended_flags, value: [post_policy, extended, 8, 23]}]
    findings: [code.unassigned]

  - id: flags/x-clear-21
    title: The TLV comes without the X flag in the header, with X in the TLV
    rules: [flags.x-clear]
    revisions: [draft-21]
    wire: |
      $route_monitoring( $peer
        $EXTENDED_FLAGS $indexed( 0000  01 )
        $one_route
      )
    events:
      - event: announce
        prefix: 198.51.100.0/24
        tlvs: [{type: extended_flags, value: [extended]}]
        free: "The exporter breaks a rule, and the draft does not say what a station does then"
    findings: [flags.x-clear]

  - id: flags/indexed-21
    title: Extended Flags have an index other than 0, with X in the TLV
    rules: [tlv.index]
    revisions: [draft-21]
    wire: |
      $route_monitoring( $peer_x
        $EXTENDED_FLAGS $indexed( 0001  01 )
        $one_route
      )
    events:
      - event: announce
        prefix: 198.51.100.0/24
        tlvs: [{type: extended_flags, value: [extended]}]
        free: "The exporter breaks a rule, and the draft does not say what a station does then"
    findings: [tlv.index]

  - id: flags/disagree-21
    title: The TLV has the L flag and the header lacks it, with X in the TLV
    rules: [station.extended-flags, flags.disagree]
    revisions: [draft-21]
    wire: |
      $route_monitoring( $peer_x
        $EXTENDED_FLAGS $indexed( 0000  41 )
        $one_route
      )
    events:
      - event: announce
        prefix: 198.51.100.0/24
        rib: adj_rib_in_post
        tlvs: [{type: extended_flags, value: [post_policy, extended]}]
        free: The header contradicts the TLV
    findings: [flags.disagree]

  - id: flags/agree
    title: A bit that the header has no room for is no disagreement
    rules: [station.extended-flags, flags.disagree]
    should: No text says what a station makes of a code or flag that has no meaning yet
    revisions: [draft-20]
    wire: |
      $route_monitoring( 00 41 $peer_after_flags
        $EXTENDED_FLAGS $indexed( 0000  40 80 )
        $one_route
      )
    events:
      - event: announce
        prefix: 198.51.100.0/24
        rib: adj_rib_in_post
        tlvs: [{type: extended_flags, value: [post_policy, 8]}]

  - id: flags/tlv-wins-snts
    title: In the forerunner, the header need not repeat the flags of the TLV
    rules: [station.extended-flags]
    revisions: [draft-19+snts]
    wire: |
      $route_monitoring( $peer_x
        $one_route
        $EXTENDED_FLAGS $indexed( 0000  50 )  # L and O
      )
      $route_monitoring( 00 41 $peer_after_flags
        $one_route
        $EXTENDED_FLAGS $indexed( 0000  00 )
      )
    events:
      - event: announce
        prefix: 198.51.100.0/24
        rib: adj_rib_out_post
        tlvs: [{type: extended_flags, value: [post_policy, adj_rib_out]}]
      - {event: announce, prefix: 198.51.100.0/24, tlvs: [{type: extended_flags, value: []}]}

  - id: flags/loc-rib-disagree
    title: A filtered Loc-RIB lacks the F flag in its TLV
    rules: [flags.disagree]
    revisions: [draft-20]
    opening: initiation
    wire: |
      $peer_up( 03 80 $loc_rib_after_flags $loc_rib_opens 0003 len2( "red" ) )
      $route_monitoring( 03 81 $loc_rib_after_flags
        $EXTENDED_FLAGS $indexed( 0000  00 )
        $one_route
      )
    events:
      - {event: peer_up, peer_address: 0.0.0.0, peer_as: 64501, tlvs: [{type: vrf_table_name, value: red}]}
      - event: announce
        prefix: 198.51.100.0/24
        rib: loc_rib
        peer_address: 0.0.0.0
        peer_as: 64501
        tlvs: [{type: extended_flags, value: []}]
        free: The header contradicts the TLV
    findings: [flags.disagree, loc-rib.filtered-flag]

  - id: flags/tlv-missing
    title: With the X flag and no TLV, the header is all there is
    rules: [flags.tlv-missing]
    revisions: [draft-19+snts, draft-20, draft-21]
    wire: |
      $route_monitoring( 00 41 $peer_after_flags $one_route )
    events:
      - event: announce
        prefix: 198.51.100.0/24
        rib: adj_rib_in_post
        free: "The exporter breaks a rule, and the draft does not say what a station does then"
    findings: [flags.tlv-missing]

  - id: flags/x-before-20
    title: Before draft-20, the X flag is a reserved bit
    rules: [station.reserved-flags, peer.reserved-flags]
    revisions: [draft-12, draft-15, draft-16, draft-17, draft-18, draft-19]
    wire: |
      $route_monitoring( $peer_x $one_route )
    events:
      - {event: announce, prefix: 198.51.100.0/24, peer_flags: [7]}
    findings: [peer.reserved-flags]

  - id: flags/x-not-in-tlv
    title: Draft-21 wants the X flag in the TLV too
    rules: [flags.x-in-tlv]
    revisions: [draft-21]
    wire: |
      $route_monitoring( $peer_x
        $one_route
        $EXTENDED_FLAGS $indexed( 0000  00 )
      )
    events:
      - event: announce
        prefix: 198.51.100.0/24
        tlvs: [{type: extended_flags, value: []}]
        free: "The exporter breaks a rule, and the draft does not say what a station does then"
    findings: [flags.x-in-tlv]

  - id: flags/low-bits-unassigned
    title: Bits 5 to 7 of the TLV have no meaning before draft-21
    rules: [station.extended-flags, code.unassigned, code.reserved]
    should: No text says what a station makes of a code or flag that has no meaning yet
    revisions: [draft-19+snts, draft-20]
    unordered: true
    wire: |
      $route_monitoring( $peer_x
        $EXTENDED_FLAGS $indexed( 0000  07 )
        $one_route
      )
    events:
      - {event: announce, prefix: 198.51.100.0/24, tlvs: [{type: extended_flags, value: [5, 6, 7]}]}
    findings: [code.unassigned]

  - id: flags/bit-5-reserved
    title: Draft-21 reserves bit 5 of the TLV
    rules: [station.extended-flags, code.reserved]
    should: No text says what a station makes of a code or flag that has no meaning yet
    revisions: [draft-21]
    wire: |
      $route_monitoring( $peer_x
        $one_route
        $EXTENDED_FLAGS $indexed( 0000  05 )
      )
    events:
      - {event: announce, prefix: 198.51.100.0/24, tlvs: [{type: extended_flags, value: [5, extended]}]}
    findings: [code.reserved]

  - id: flags/bit-6-reserved
    title: Draft-21 reserves bit 6 of the TLV
    rules: [station.extended-flags, code.reserved]
    should: No text says what a station makes of a code or flag that has no meaning yet
    revisions: [draft-21]
    wire: |
      $route_monitoring( $peer_x
        $one_route
        $EXTENDED_FLAGS $indexed( 0000  03 )
      )
    events:
      - {event: announce, prefix: 198.51.100.0/24, tlvs: [{type: extended_flags, value: [6, extended]}]}
    findings: [code.reserved]

  - id: flags/header-bits-reserved
    title: Bits 5 and 6 of the header are still sent as 0
    rules: [station.reserved-flags, peer.reserved-flags]
    revisions: [draft-19+snts, draft-20, draft-21]
    wire: |
      $route_monitoring( 00 06 $peer_after_flags $one_route )
    events:
      - {event: announce, prefix: 198.51.100.0/24, peer_flags: [5, 6]}
    findings: [peer.reserved-flags]

  - id: flags/empty
    title: Extended Flags need at least one byte
    rules: [tlv.length]
    revisions: [draft-19+snts, draft-20, draft-21]
    unordered: true
    wire: |
      $route_monitoring( $peer_x
        $EXTENDED_FLAGS $indexed( 0000 )
        $one_route
      )
    events:
      - {event: announce, prefix: 198.51.100.0/24, free: The message is malformed}
      - {event: error}
    findings: [tlv.length]

  - id: flags/empty-in-other-messages
    title: Extended Flags need a byte outside Route Monitoring too, in draft-20
    rules: [tlv.length]
    revisions: [draft-20]
    unordered: true
    wire: |
      $stats_report( $peer_x $statistics( $gauge ) $EXTENDED_FLAGS 0000 )
      $route_mirroring( $peer_x $EXTENDED_FLAGS 0000 $keepalive )
      $peer_down( $peer_x 04 $EXTENDED_FLAGS 0000 )
      $termination( 0001 len2( 0000 ) $EXTENDED_FLAGS 0000 )
    events:
      - {event: stat, stat_type: 7, value: 42, free: The message is malformed}
      - {event: error}
      - {event: mirror, bgp_type: keepalive}
      - {event: error}
      - {event: peer_down}
      - {event: error}
      - {event: termination, tlvs: [{type: reason, value: administratively_closed}]}
      - {event: error}
    findings: [tlv.length]

  - id: flags/empty-in-other-messages-21
    title: Extended Flags need a byte outside Route Monitoring too, in draft-21
    rules: [tlv.length]
    revisions: [draft-21]
    wire: |
      $initiation( $names $EXTENDED_FLAGS 0000 )
      $stats_report( $peer_x $statistics( $gauge ) $EXTENDED_FLAGS 0000 )
      $route_mirroring( $peer_x $EXTENDED_FLAGS 0000 $keepalive )
      $peer_down( $peer_x 04 $EXTENDED_FLAGS 0000 )
      $termination( 0001 len2( 0000 ) $EXTENDED_FLAGS 0000 )
    events:
      - event: initiation
        tlvs: [{type: sys_descr, value: test router}, {type: sys_name, value: r1}]
        free: The message is malformed
      - {event: error}
      - {event: stat, stat_type: 7, value: 42}
      - {event: error}
      - {event: mirror, bgp_type: keepalive}
      - {event: error}
      - {event: peer_down}
      - {event: error}
      - {event: termination, tlvs: [{type: reason, value: administratively_closed}]}
      - {event: error}
    findings: [tlv.length]

  - id: flags/repeated-before-21
    title: Before draft-21, nothing forbids a repeat
    rules: [station.extended-flags, tlv.repeated]
    should: The draft leaves it to each use which of several such TLVs counts
    revisions: [draft-19+snts, draft-20]
    unordered: true
    wire: |
      $route_monitoring( $peer_x
        $EXTENDED_FLAGS $indexed( 0000  00 )
        $EXTENDED_FLAGS $indexed( 0000  00 )
        $one_route
      )
    events:
      - event: announce
        prefix: 198.51.100.0/24
        tlvs: [{type: extended_flags, value: []}, {type: extended_flags, value: []}]

  - id: flags/repeated
    title: Draft-21 allows one Extended Flags TLV in Route Monitoring
    rules: [tlv.repeated]
    revisions: [draft-21]
    wire: |
      $route_monitoring( $peer_x
        $one_route
        $EXTENDED_FLAGS $indexed( 0000  01 )
        $EXTENDED_FLAGS $indexed( 0000  01 )
      )
    events:
      - event: announce
        prefix: 198.51.100.0/24
        tlvs: [{type: extended_flags, value: [extended]}, {type: extended_flags, value: [extended]}]
        free: "The exporter breaks a rule, and the draft does not say what a station does then"
    findings: [tlv.repeated]

  - id: flags/in-stats
    title: Extended Flags in a Stats Report have no Index
    rules: [station.extended-flags, station.stats-tlv, flags.x-clear, flags.tlv-missing]
    revisions: [draft-20]
    wire: |
      $stats_report( $peer_x $statistics( $gauge ) 0002 len2( 00 ) )
    events:
      - {event: stat, stat_type: 7, value: 42, tlvs: [{type: extended_flags, value: []}]}

  - id: flags/in-stats-21
    title: Extended Flags in a Stats Report are type 6 in draft-21
    rules: [station.extended-flags, station.stats-tlv, flags.x-in-tlv]
    revisions: [draft-21]
    wire: |
      $stats_report( $peer_x $statistics( $gauge ) 0006 len2( 01 ) )
    events:
      - {event: stat, stat_type: 7, value: 42, tlvs: [{type: extended_flags, value: [extended]}]}

  - id: flags/in-other-messages
    title: Draft-20 has Extended Flags as type 2 of all but Initiation
    rules: [station.extended-flags, flags.x-clear, flags.tlv-missing, code.reserved, tlv.unknown]
    revisions: [draft-20]
    opening: initiation
    unordered: true
    wire: |
      $peer_up( $peer_x $opens 0002 len2( 00 ) )
      $route_mirroring( $peer_x 0002 len2( 00 ) $keepalive )
      $peer_down( $peer_x 04 0002 len2( 00 ) )
      $termination( 0001 len2( 0000 ) 0002 len2( 00 ) )
    events:
      - event: peer_up
        tlvs: [{type: extended_flags, value: []}]
        free: The draft only recommends a number for this TLV in this message type
      - {event: mirror, bgp_type: keepalive, tlvs: [{type: extended_flags, value: []}]}
      - {event: peer_down, tlvs: [{type: extended_flags, value: []}]}
      - {event: termination, tlvs: [{type: reason, value: administratively_closed}, {type: extended_flags, value: []}]}

  - id: flags/in-other-messages-21
    title: Draft-21 has Extended Flags as type 6 everywhere
    rules: [station.extended-flags, flags.x-clear, flags.tlv-missing, flags.x-in-tlv, tlv.repeated, tlv.unknown]
    revisions: [draft-21]
    opening: none
    wire: |
      $initiation( $names 0006 len2( 01 ) )
      $peer_up( $peer_x $opens 0006 len2( 01 ) )
      $route_mirroring( $peer_x 0006 len2( 01 ) $keepalive )
      $peer_down( $peer_x 04 0006 len2( 01 ) )
      $termination( 0001 len2( 0000 ) 0006 len2( 01 ) )
    events:
      - event: initiation
        tlvs:
          - {type: sys_descr, value: test router}
          - {type: sys_name, value: r1}
          - {type: extended_flags, value: [extended]}
        free: The draft only recommends a number for this TLV in this message type
      - {event: peer_up, tlvs: [{type: extended_flags, value: [extended]}]}
      - {event: mirror, bgp_type: keepalive, tlvs: [{type: extended_flags, value: [extended]}]}
      - {event: peer_down, tlvs: [{type: extended_flags, value: [extended]}]}
      - event: termination
        tlvs: [{type: reason, value: administratively_closed}, {type: extended_flags, value: [extended]}]

  - id: flags/tlv-missing-in-peer-down
    title: The X flag calls for the TLV in every message with a per-peer header
    rules: [flags.tlv-missing]
    since: draft-20
    wire: |
      $peer_down( $peer_x 04 )
    events:
      - {event: peer_down, free: "The exporter breaks a rule, and the draft does not say what a station does then"}
    findings: [flags.tlv-missing]

  - id: flags/repeated-in-initiation
    title: Draft-21 allows one Extended Flags TLV in an Initiation
    rules: [tlv.repeated]
    revisions: [draft-21]
    opening: none
    wire: |
      $initiation( $names 0006 len2( 01 ) 0006 len2( 01 ) )
    events:
      - event: initiation
        tlvs:
          - {type: sys_descr, value: test router}
          - {type: sys_name, value: r1}
          - {type: extended_flags, value: [extended]}
          - {type: extended_flags, value: [extended]}
        free: "The exporter breaks a rule, and the draft does not say what a station does then"
    findings: [tlv.repeated]

  - id: flags/repeated-in-stats
    title: Draft-21 allows one Extended Flags TLV in a Stats Report
    rules: [tlv.repeated]
    revisions: [draft-21]
    wire: |
      $stats_report( $peer_x $statistics( $gauge ) 0006 len2( 01 ) 0006 len2( 01 ) )
    events:
      - event: stat
        stat_type: 7
        value: 42
        tlvs: [{type: extended_flags, value: [extended]}, {type: extended_flags, value: [extended]}]
        free: "The exporter breaks a rule, and the draft does not say what a station does then"
    findings: [tlv.repeated]

  - id: flags/repeated-in-mirroring
    title: Draft-21 allows one Extended Flags TLV in Route Mirroring
    rules: [tlv.repeated]
    revisions: [draft-21]
    wire: |
      $route_mirroring( $peer_x 0006 len2( 01 ) 0006 len2( 01 ) $keepalive )
    events:
      - event: mirror
        bgp_type: keepalive
        tlvs: [{type: extended_flags, value: [extended]}, {type: extended_flags, value: [extended]}]
        free: "The exporter breaks a rule, and the draft does not say what a station does then"
    findings: [tlv.repeated]

  - id: flags/repeated-in-peer-down
    title: Draft-21 allows one Extended Flags TLV in a Peer Down
    rules: [tlv.repeated]
    revisions: [draft-21]
    wire: |
      $peer_down( $peer_x 04 0006 len2( 01 ) 0006 len2( 01 ) )
    events:
      - event: peer_down
        tlvs: [{type: extended_flags, value: [extended]}, {type: extended_flags, value: [extended]}]
        free: "The exporter breaks a rule, and the draft does not say what a station does then"
    findings: [tlv.repeated]

  - id: flags/repeated-in-termination
    title: Draft-21 allows one Extended Flags TLV in a Termination
    rules: [tlv.repeated]
    revisions: [draft-21]
    wire: |
      $termination( 0001 len2( 0000 ) 0006 len2( 01 ) 0006 len2( 01 ) )
    events:
      - event: termination
        tlvs:
          - {type: reason, value: administratively_closed}
          - {type: extended_flags, value: [extended]}
          - {type: extended_flags, value: [extended]}
        free: "The exporter breaks a rule, and the draft does not say what a station does then"
    findings: [tlv.repeated]

  - id: flags/first-byte-counts
    title: The known flags are in the first byte, however many follow
    rules: [station.extended-flags, tlv.length]
    revisions: [draft-19+snts, draft-20]
    unordered: true
    wire: |
      $route_monitoring( 00 51 $peer_after_flags
        $EXTENDED_FLAGS $indexed( 0000  50 00 00 )
        $one_route
      )
    events:
      - {event: announce, prefix: 198.51.100.0/24, rib: adj_rib_out_post,
         tlvs: [{type: extended_flags, value: [post_policy, adj_rib_out]}]}

  - id: flags/first-byte-counts-21
    title: The known flags are in the first byte, however many follow, with X in the TLV
    rules: [station.extended-flags, tlv.length]
    revisions: [draft-21]
    unordered: true
    wire: |
      $route_monitoring( 00 51 $peer_after_flags
        $EXTENDED_FLAGS $indexed( 0000  51 00 00 )
        $one_route
      )
    events:
      - {event: announce, prefix: 198.51.100.0/24, rib: adj_rib_out_post,
         tlvs: [{type: extended_flags, value: [post_policy, adj_rib_out, extended]}]}
