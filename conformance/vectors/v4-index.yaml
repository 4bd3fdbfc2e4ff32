# Which NLRIs the Index of a Route Monitoring TLV names.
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
  attributes: $origin $as_path $next_hop
  # MP_REACH_NLRI for IPv6 unicast. The argument is the NLRIs.
  ipv6_reach: "90 0e len2( 0002 01 10 20010db8000000000000000000000001 00 ... )"
  # MP_UNREACH_NLRI for IPv6 unicast. The argument is the NLRIs.
  ipv6_unreach: "90 0f len2( 0002 01 ... )"
  # A Peer Up whose OPENs both have the capabilities in the argument
  up_with: $peer_up( $peer $endpoints $sent_open( $unicast ... ) $received_open( $unicast ... ) )
  # ADD-PATH for IPv4 unicast, sending and receiving
  add_path_both: "45 04 0001 01 03"

cases:
  - id: index/first-nlri
    title: Index 1 names the first NLRI
    rules: [station.index, index.range, index.sections]
    since: draft-12
    unordered: true
    wire: |
      $route_monitoring( $peer
        $VRF_NAME $indexed( 0001 "red" )
        $two_routes
      )
    events:
      - {event: announce, prefix: 198.51.100.0/24, tlvs: [{type: vrf_table_name, value: red}]}
      - {event: announce, prefix: 203.0.113.0/24}

  - id: index/last-nlri
    title: The index that equals the count names the last NLRI
    rules: [station.index, index.range]
    since: draft-12
    unordered: true
    wire: |
      $route_monitoring( $peer
        $VRF_NAME $indexed( 0003 "red" )
        $three_routes
      )
    events:
      - {event: announce, prefix: 198.51.100.0/24}
      - {event: announce, prefix: 203.0.113.0/24}
      - {event: announce, prefix: 192.0.2.128/25, tlvs: [{type: vrf_table_name, value: red}]}

  - id: index/zero-is-all
    title: Index 0 names every NLRI
    rules: [station.index, index.range]
    since: draft-12
    unordered: true
    wire: |
      $route_monitoring( $peer
        $VRF_NAME $indexed( 0000 "red" )
        $three_routes
      )
    events:
      - {event: announce, prefix: 198.51.100.0/24, tlvs: [{type: vrf_table_name, value: red}]}
      - {event: announce, prefix: 203.0.113.0/24, tlvs: [{type: vrf_table_name, value: red}]}
      - {event: announce, prefix: 192.0.2.128/25, tlvs: [{type: vrf_table_name, value: red}]}

  - id: index/zero-and-own
    title: An NLRI gets the TLVs of index 0 as well as its own
    rules: [station.index, station.table-name]
    since: draft-12
    unordered: true
    wire: |
      $route_monitoring( $peer
        $VRF_NAME $indexed( 0000 "red" )
        $VRF_NAME $indexed( 0002 "blue" )
        $two_routes
      )
    events:
      - {event: announce, prefix: 198.51.100.0/24, tlvs: [{type: vrf_table_name, value: red}]}
      - event: announce
        prefix: 203.0.113.0/24
        tlvs: [{type: vrf_table_name, value: red}, {type: vrf_table_name, value: blue}]

  - id: index/withdrawals
    title: Withdrawn routes have indexes too
    rules: [station.index, index.range, index.sections]
    should: The drafts do not say that withdrawn routes count as NLRIs (reading 2)
    since: draft-12
    unordered: true
    wire: |
      $route_monitoring( $peer $two_routes )
      $route_monitoring( $peer
        $VRF_NAME $indexed( 0002 "red" )
        $carry( $withdraw( 18 c63364  18 cb0071 ) )
      )
    events:
      - {event: announce, prefix: 198.51.100.0/24}
      - {event: announce, prefix: 203.0.113.0/24}
      - {event: withdraw, prefix: 198.51.100.0/24}
      - {event: withdraw, prefix: 203.0.113.0/24, tlvs: [{type: vrf_table_name, value: red}]}

  - id: index/mp-reach
    title: NLRIs in MP_REACH_NLRI count from 1
    rules: [station.index, index.sections]
    since: draft-12
    unordered: true
    wire: |
      $route_monitoring( $peer
        $VRF_NAME $indexed( 0002 "red" )
        $carry( $update( 0000 len2( $origin $as_path
          $ipv6_reach( 30 20010db80001  30 20010db80002 ) ) ) )
      )
    events:
      - {event: announce, family: ipv6_unicast, prefix: "2001:db8:1::/48"}
      - {event: announce, family: ipv6_unicast, prefix: "2001:db8:2::/48", tlvs: [{type: vrf_table_name, value: red}]}

  - id: index/mp-unreach
    title: NLRIs in MP_UNREACH_NLRI count from 1
    rules: [station.index, index.sections]
    should: The drafts do not say that withdrawn routes count as NLRIs (reading 2)
    since: draft-12
    unordered: true
    wire: |
      $route_monitoring( $peer $carry( $update( 0000 len2( $origin $as_path
        $ipv6_reach( 30 20010db80001  30 20010db80002 ) ) ) ) )
      $route_monitoring( $peer
        $VRF_NAME $indexed( 0001 "red" )
        $carry( $mp_withdraw( 0002 01  30 20010db80001  30 20010db80002 ) )
      )
    events:
      - {event: announce, family: ipv6_unicast, prefix: "2001:db8:1::/48"}
      - {event: announce, family: ipv6_unicast, prefix: "2001:db8:2::/48"}
      - {event: withdraw, family: ipv6_unicast, prefix: "2001:db8:1::/48", tlvs: [{type: vrf_table_name, value: red}]}
      - {event: withdraw, family: ipv6_unicast, prefix: "2001:db8:2::/48"}

  - id: index/path-ids
    title: Two paths of one prefix are two NLRIs
    rules: [station.index, station.add-path]
    since: draft-12
    opening: initiation
    unordered: true
    wire: |
      $up_with( $add_path_both )
      $route_monitoring( $peer
        $VRF_NAME $indexed( 0002 "red" )
        $carry( $announce( 00000001 18 c63364  00000002 18 c63364 ) )
      )
    events:
      - {event: peer_up}
      - {event: announce, prefix: 198.51.100.0/24, path_id: 1}
      - {event: announce, prefix: 198.51.100.0/24, path_id: 2, tlvs: [{type: vrf_table_name, value: red}]}

  - id: index/default-route
    title: The one-byte NLRI of a default route counts
    rules: [station.index]
    since: draft-12
    unordered: true
    wire: |
      $route_monitoring( $peer
        $VRF_NAME $indexed( 0002 "red" )
        $carry( $announce( 00  18 c63364 ) )
      )
    events:
      - {event: announce, prefix: 0.0.0.0/0}
      - {event: announce, prefix: 198.51.100.0/24, tlvs: [{type: vrf_table_name, value: red}]}

  - id: index/after-withdrawals
    title: The count does not start again in the NLRI field
    rules: [station.index, index.range, index.sections]
    should: The drafts give no order for the sections of an UPDATE (reading 2)
    since: draft-12
    unordered: true
    wire: |
      $route_monitoring( $peer $one_route )
      $route_monitoring( $peer
        $VRF_NAME $indexed( 0003 "red" )
        $carry( $update(
          len2( 18 c63364 )           # 1, withdrawn
          len2( $attributes )
          18 cb0071  19 c0000280 ) )  # 2 and 3
      )
    events:
      - {event: announce, prefix: 198.51.100.0/24}
      - {event: withdraw, prefix: 198.51.100.0/24}
      - {event: announce, prefix: 203.0.113.0/24}
      - {event: announce, prefix: 192.0.2.128/25, tlvs: [{type: vrf_table_name, value: red}]}
    findings: [index.sections]

  - id: index/zero-in-all-sections
    title: Index 0 reaches every section, and needs no order among them
    rules: [station.index, index.sections]
    should: The drafts do not say that withdrawn routes count as NLRIs (reading 2)
    since: draft-12
    unordered: true
    wire: |
      $route_monitoring( $peer $one_route )
      $route_monitoring( $peer
        $VRF_NAME $indexed( 0000 "red" )
        $carry( $update(
          len2( 18 c63364 )           # 1, withdrawn
          len2( $attributes )
          18 cb0071  19 c0000280 ) )  # 2 and 3
      )
    events:
      - {event: announce, prefix: 198.51.100.0/24}
      - {event: withdraw, prefix: 198.51.100.0/24, tlvs: [{type: vrf_table_name, value: red}]}
      - {event: announce, prefix: 203.0.113.0/24, tlvs: [{type: vrf_table_name, value: red}]}
      - {event: announce, prefix: 192.0.2.128/25, tlvs: [{type: vrf_table_name, value: red}]}

  - id: index/four-sections
    title: Indexes run through withdrawn routes, the MP attributes and the NLRI field
    rules: [station.index, index.sections]
    since: draft-12
    unordered: true
    wire: |
      $route_monitoring( $peer
        $VRF_NAME $indexed( 0001 "a" )
        $VRF_NAME $indexed( 0002 "b" )
        $VRF_NAME $indexed( 0003 "c" )
        $VRF_NAME $indexed( 0004 "d" )
        $carry( $update(
          len2( 18 c63364 )                     # 1
          len2( $attributes
            $ipv6_reach( 30 20010db80001 )      # 2
            $ipv6_unreach( 30 20010db80002 ) )  # 3
          18 cb0071 ) )                         # 4
      )
    events:
      - event: withdraw
        prefix: 198.51.100.0/24
        tlvs: [{type: vrf_table_name, value: a}]
        free: The draft gives no order for the sections of an UPDATE
      - {event: announce, family: ipv6_unicast, prefix: "2001:db8:1::/48", tlvs: [{type: vrf_table_name, value: b}]}
      - {event: withdraw, family: ipv6_unicast, prefix: "2001:db8:2::/48", tlvs: [{type: vrf_table_name, value: c}]}
      - {event: announce, prefix: 203.0.113.0/24, tlvs: [{type: vrf_table_name, value: d}]}
    findings: [index.sections]

  - id: index/unreach-before-reach
    title: MP attributes count as they occur, not by their type codes
    rules: [station.index, index.sections]
    since: draft-12
    unordered: true
    wire: |
      $route_monitoring( $peer
        $VRF_NAME $indexed( 0001 "red" )
        $carry( $update( 0000 len2(
          $ipv6_unreach( 30 20010db80002 )      # 1
          $origin $as_path
          $ipv6_reach( 30 20010db80001 ) ) ) )  # 2
      )
    events:
      - event: withdraw
        family: ipv6_unicast
        prefix: "2001:db8:2::/48"
        tlvs: [{type: vrf_table_name, value: red}]
        free: The draft gives no order for the sections of an UPDATE
      - {event: announce, family: ipv6_unicast, prefix: "2001:db8:1::/48"}
    findings: [index.sections]

  - id: index/one-too-high
    title: A TLV one past the last NLRI is ignored, and the rest stand
    rules: [station.bad-index, index.range]
    since: draft-17
    unordered: true
    wire: |
      $route_monitoring( $peer
        $VRF_NAME $indexed( 0001 "red" )
        $VRF_NAME $indexed( 0003 "blue" )  # there are two NLRIs
        $two_routes
      )
    events:
      - {event: announce, prefix: 198.51.100.0/24, tlvs: [{type: vrf_table_name, value: red}]}
      - {event: announce, prefix: 203.0.113.0/24}
    findings: [index.range]

  - id: index/one-too-high-early
    title: An index past the last NLRI, before the draft had error handling
    rules: [index.range]
    revisions: [draft-12, draft-15, draft-16]
    unordered: true
    wire: |
      $route_monitoring( $peer
        $VRF_NAME $indexed( 0001 "red" )
        $VRF_NAME $indexed( 0003 "blue" )  # there are two NLRIs
        $two_routes
      )
    events:
      - event: announce
        prefix: 198.51.100.0/24
        tlvs: [{type: vrf_table_name, value: red}]
        free: "The exporter breaks a rule, and the draft does not say what a station does then"
      - {event: announce, prefix: 203.0.113.0/24}
    findings: [index.range]

  - id: index/far-too-high
    title: All fifteen bits of an index count
    rules: [station.bad-index, index.range]
    since: draft-17
    unordered: true
    wire: |
      $route_monitoring( $peer
        $VRF_NAME $indexed( 0101 "red" )   # not 1
        $VRF_NAME $indexed( 4001 "blue" )  # not 1 either
        $VRF_NAME $indexed( 7fff "green" )
        $one_route
      )
      $route_monitoring( $peer $one_route )
    events:
      - {event: announce, prefix: 198.51.100.0/24}
      - {event: announce, prefix: 198.51.100.0/24}
    findings: [index.range]

  - id: index/no-nlri
    title: An End-of-RIB has no NLRI 1
    rules: [station.bad-index, index.range]
    since: draft-17
    unordered: true
    wire: |
      $route_monitoring( $peer
        $VRF_NAME $indexed( 0001 "red" )
        $carry( $end_of_rib )
      )
    events:
      - {event: end_of_rib}
    findings: [index.range]

  - id: index/bad-nlri-gets-nothing
    title: The TLVs of a bad NLRI and of those after it go to no other route
    rules: [station.stop-matching, index.range]
    about: [tlvs]
    since: draft-15
    unordered: true
    wire: |
      $route_monitoring( $peer $carry( $announce( 18 0a0000 ) ) )
      $route_monitoring( $peer
        $VRF_NAME $indexed( 0002 "red" )
        $VRF_NAME $indexed( 0003 "blue" )
        $carry( $announce(
          18 c63364
          21 cb00710000  # 33 bits
          19 c0000280 ) )
      )
    events:
      - {event: announce, prefix: 10.0.0.0/24}
      - {event: announce, prefix: 198.51.100.0/24, optional: A station may drop the whole of a malformed UPDATE}
      - {event: error, free: The message is malformed}
    never:
      - {event: announce, tlvs: [{type: vrf_table_name, value: red}]}
      - {event: announce, tlvs: [{type: vrf_table_name, value: blue}]}
    findings: [update.nlri]

  - id: index/bad-withdrawal-stops-matching
    title: Matching does not resume in the section after a bad NLRI
    rules: [station.stop-matching]
    about: [tlvs]
    since: draft-15
    unordered: true
    wire: |
      $route_monitoring( $peer $one_route )
      $route_monitoring( $peer
        $VRF_NAME $indexed( 0002 "red" )
        $VRF_NAME $indexed( 0003 "blue" )
        $carry( $update(
          len2( 18 c63364  21 cb00710000 )  # the second withdrawal has 33 bits
          len2( $attributes )
          19 c0000280 ) )
      )
    events:
      - {event: announce, prefix: 198.51.100.0/24}
      - {event: withdraw, prefix: 198.51.100.0/24, optional: A station may drop the whole of a malformed UPDATE}
      - {event: announce, prefix: 192.0.2.128/25, optional: A station may drop the whole of a malformed UPDATE}
      - {event: error, free: The message is malformed}
    never:
      - {event: announce, tlvs: [{type: vrf_table_name, value: red}]}
      - {event: announce, tlvs: [{type: vrf_table_name, value: blue}]}
    findings: [update.nlri]

  - id: index/bad-nlri-keeps-earlier
    title: Routes before a bad NLRI keep their TLVs, and index 0 still reaches later sections
    rules: [station.stop-matching]
    since: draft-15
    unordered: true
    wire: |
      $route_monitoring( $peer
        $VRF_NAME $indexed( 0000 "red" )
        $VRF_NAME $indexed( 0001 "blue" )
        $VRF_NAME $indexed( 0003 "green" )
        $carry( $update(
          len2( 18 c63364  21 cb00710000 )  # the second withdrawal has 33 bits
          len2( $attributes )
          19 c0000280 ) )
      )
    events:
      - event: withdraw
        prefix: 198.51.100.0/24
        tlvs: [{type: vrf_table_name, value: red}, {type: vrf_table_name, value: blue}]
        free: A station may drop the whole of a malformed UPDATE
      - {event: announce, prefix: 192.0.2.128/25, tlvs: [{type: vrf_table_name, value: red}]}
      - {event: error}
    findings: [update.nlri]

  - id: index/unknown-family-stops-matching
    title: NLRIs that cannot be counted end the matching
    rules: [station.stop-matching, station.unknown-family, index.range]
    survive: The drafts give no order for the sections of an UPDATE
    since: draft-15
    opening: initiation
    unordered: true
    wire: |
      $up_with( 01 04 0001 00 f1 )  # a private SAFI
      $route_monitoring( $peer
        $VRF_NAME $indexed( 0000 "red" )
        $VRF_NAME $indexed( 0001 "blue" )
        $VRF_NAME $indexed( 0002 "green" )
        $carry( $update( 0000 len2( $attributes
          90 0e len2( 0001 f1 04 c0000201 00 abcdef ) )
          18 c63364 ) )
      )
    events:
      - {event: peer_up}
      - event: announce
        prefix: 198.51.100.0/24
        tlvs: [{type: vrf_table_name, value: red}]
        free: The draft gives no order for the sections of an UPDATE
    findings: [update.unknown-family]

  - id: index/one-nlri-in-two-sections
    title: An index names one NLRI of the whole UPDATE, whichever section is counted first
    rules: [station.index, index.sections]
    since: draft-12
    unordered: true
    wire: |
      $route_monitoring( $peer
        $VRF_NAME $indexed( 0001 "red" )
        $VRF_NAME $indexed( 0003 "blue" )
        $carry( $update( 0000
          len2( $attributes $ipv6_reach( 30 20010db80001  30 20010db80002 ) )
          18 c63364 ) )
      )
    events:
      - {event: announce, family: ipv6_unicast, prefix: "2001:db8:1::/48",
         tlvs: &red [{type: vrf_table_name, value: red}]}
      - {event: announce, family: ipv6_unicast, prefix: "2001:db8:2::/48"}
      - {event: announce, prefix: 198.51.100.0/24, tlvs: &blue [{type: vrf_table_name, value: blue}]}
    alternatives:
      - because: The NLRI field may be counted before the MP attributes (reading 2)
        events:
          - {event: announce, prefix: 198.51.100.0/24, tlvs: *red}
          - {event: announce, family: ipv6_unicast, prefix: "2001:db8:1::/48"}
          - {event: announce, family: ipv6_unicast, prefix: "2001:db8:2::/48", tlvs: *blue}
    findings: [index.sections]

  - id: index/one-nlri-beside-a-withdrawal
    title: Index 1 names one route of an UPDATE that withdraws and announces, not one of each
    rules: [station.index, index.sections]
    since: draft-12
    unordered: true
    wire: |
      $route_monitoring( $peer $one_route )
      $route_monitoring( $peer
        $VRF_NAME $indexed( 0001 "red" )
        $carry( $update( len2( 18 c63364 ) len2( $attributes ) 18 cb0071 ) )
      )
    events:
      - {event: announce, prefix: 198.51.100.0/24}
      - {event: withdraw, prefix: 198.51.100.0/24, tlvs: *red}
      - {event: announce, prefix: 203.0.113.0/24}
    alternatives:
      - because: Withdrawn routes may be counted last, or not at all (reading 2)
        events:
          - {event: announce, prefix: 198.51.100.0/24}
          - {event: withdraw, prefix: 198.51.100.0/24}
          - {event: announce, prefix: 203.0.113.0/24, tlvs: *red}
    findings: [index.sections]

  - id: index/zero-in-two-sections
    title: Index 0 reaches the routes of MP_REACH_NLRI and of the NLRI field
    rules: [station.index]
    since: draft-12
    unordered: true
    wire: |
      $route_monitoring( $peer
        $VRF_NAME $indexed( 0000 "red" )
        $carry( $update( 0000 len2( $attributes $ipv6_reach( 30 20010db80001 ) ) 18 c63364 ) )
      )
    events:
      - {event: announce, family: ipv6_unicast, prefix: "2001:db8:1::/48", tlvs: *red}
      - {event: announce, prefix: 198.51.100.0/24, tlvs: *red}

  - id: index/bad-one-first
    title: A TLV with a bad index costs none of the TLVs after it
    rules: [station.bad-index, index.range]
    since: draft-17
    unordered: true
    wire: |
      $route_monitoring( $peer
        $VRF_NAME $indexed( 0003 "blue" )
        $VRF_NAME $indexed( 0002 "red" )
        $two_routes
      )
    events:
      - {event: announce, prefix: 198.51.100.0/24}
      - {event: announce, prefix: 203.0.113.0/24, tlvs: *red}
    findings: [index.range]

  - id: index/without-prefixes
    title: NLRIs that are no prefixes are counted too
    rules: [station.index, station.families]
    since: draft-12
    opening: initiation
    unordered: true
    wire: |
      $up_with( 01 04 0019 00 46 )
      $route_monitoring( $peer
        $VRF_NAME $indexed( 0002 "red" )
        $carry( $mp_announce( 0019 46 04 c0000201 00
          03 len1( 0000fbf400000001 00000001 20 c0000201 )
          03 len1( 0000fbf400000001 00000002 20 c0000201 ) ) )
      )
    events:
      - {event: peer_up}
      - {event: announce, family: evpn, nlri: "03110000fbf4000000010000000120c0000201"}
      - {event: announce, family: evpn, nlri: "03110000fbf4000000010000000220c0000201", tlvs: *red}
