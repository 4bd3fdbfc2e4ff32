# Group TLVs, in the forms of each revision.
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

cases:
  - id: group/two-members
    title: A TLV with the index of a group applies to each member
    rules: [station.groups, group.id, group.size, group.member, group.order, group.duplicate, index.undefined-group]
    since: draft-15
    unordered: true
    wire: |
      $route_monitoring( $peer
        $GROUP $indexed( 8001  0001 0003 )  # group 1 is NLRIs 1 and 3
        $VRF_NAME $indexed( 8001 "red" )
        $three_routes
      )
    events:
      - {event: announce, prefix: 198.51.100.0/24, tlvs: [{type: vrf_table_name, value: red}]}
      - {event: announce, prefix: 203.0.113.0/24}
      - {event: announce, prefix: 192.0.2.128/25, tlvs: [{type: vrf_table_name, value: red}]}

  - id: group/id-in-index
    title: The ID in the Index earns no note, and the whole value is members
    rules: [station.groups, group.id-in-value]
    revisions: [draft-15, draft-16, draft-17, draft-18, draft-19, draft-19+snts]
    unordered: true
    wire: |
      $route_monitoring( $peer
        $GROUP $indexed( 800b  0001 0002 0003 )
        $VRF_NAME $indexed( 800b "red" )
        $three_routes
      )
    events:
      - {event: announce, prefix: 198.51.100.0/24, tlvs: [{type: vrf_table_name, value: red}]}
      - {event: announce, prefix: 203.0.113.0/24, tlvs: [{type: vrf_table_name, value: red}]}
      - {event: announce, prefix: 192.0.2.128/25, tlvs: [{type: vrf_table_name, value: red}]}

  - id: group/id-in-value
    title: With Index 0, the ID leads the value
    rules: [station.groups, group.id-in-value, group.id, group.member, group.order, tlv.index]
    revisions: [draft-15, draft-16, draft-17, draft-18, draft-19, draft-19+snts]
    unordered: true
    wire: |
      $route_monitoring( $peer
        $GROUP $indexed( 0000  8001  0001 0003 )  # the ID, then the members
        $VRF_NAME $indexed( 8001 "red" )
        $three_routes
      )
    events:
      - event: announce
        prefix: 198.51.100.0/24
        tlvs: [{type: vrf_table_name, value: red}]
        free: The draft's text and its example put the ID in different places
      - {event: announce, prefix: 203.0.113.0/24}
      - {event: announce, prefix: 192.0.2.128/25, tlvs: [{type: vrf_table_name, value: red}]}
    findings: [group.id-in-value]

  - id: group/id-in-value-20
    title: From draft-20, a value holds no ID
    rules: [group.id, index.undefined-group]
    since: draft-20
    wire: |
      $route_monitoring( $peer
        $GROUP $indexed( 0000  8001  0001 0003 )  # the form of draft-19
        $VRF_NAME $indexed( 8001 "red" )
        $three_routes
      )
    events:
      - event: announce
        prefix: 198.51.100.0/24
        free: "The exporter breaks a rule, and the draft does not say what a station does then"
      - {event: announce, prefix: 203.0.113.0/24}
      - {event: announce, prefix: 192.0.2.128/25}
    findings: [group.id]

  - id: group/id-in-value-no-g-bit
    title: An ID in the value needs the G-bit too
    rules: [group.id]
    revisions: [draft-15, draft-16, draft-17, draft-18, draft-19, draft-19+snts]
    wire: |
      $route_monitoring( $peer
        $GROUP $indexed( 0000  000b  0001 0003 )
        $three_routes
      )
    events:
      - event: announce
        prefix: 198.51.100.0/24
        free: "The exporter breaks a rule, and the draft does not say what a station does then"
      - {event: announce, prefix: 203.0.113.0/24}
      - {event: announce, prefix: 192.0.2.128/25}
    findings: [group.id]

  - id: group/id-in-value-one-member
    title: The ID in a value does not count as a member
    rules: [group.size]
    revisions: [draft-15, draft-16, draft-17, draft-18, draft-19, draft-19+snts]
    wire: |
      $route_monitoring( $peer
        $GROUP $indexed( 0000  8001  0001 )
        $three_routes
      )
    events:
      - event: announce
        prefix: 198.51.100.0/24
        free: "The exporter breaks a rule, and the draft does not say what a station does then"
      - {event: announce, prefix: 203.0.113.0/24}
      - {event: announce, prefix: 192.0.2.128/25}
    findings: [group.size]

  - id: group/id-no-g-bit
    title: A Group TLV has an Index without the G-bit
    rules: [group.id]
    since: draft-15
    wire: |
      $route_monitoring( $peer
        $GROUP $indexed( 0002  0001 0003 )
        $three_routes
      )
    events:
      - event: announce
        prefix: 198.51.100.0/24
        free: "The exporter breaks a rule, and the draft does not say what a station does then"
      - {event: announce, prefix: 203.0.113.0/24}
      - {event: announce, prefix: 192.0.2.128/25}
    findings: [group.id]

  - id: group/id-is-no-nlri
    title: Group 2 and NLRI 2 are different things
    rules: [station.groups]
    since: draft-15
    unordered: true
    wire: |
      $route_monitoring( $peer
        $GROUP $indexed( 8002  0001 0003 )
        $VRF_NAME $indexed( 0002 "blue" )
        $VRF_NAME $indexed( 8002 "red" )
        $three_routes
      )
    events:
      - {event: announce, prefix: 198.51.100.0/24, tlvs: [{type: vrf_table_name, value: red}]}
      - {event: announce, prefix: 203.0.113.0/24, tlvs: [{type: vrf_table_name, value: blue}]}
      - {event: announce, prefix: 192.0.2.128/25, tlvs: [{type: vrf_table_name, value: red}]}

  - id: group/id-extremes
    title: The lowest and the highest ID
    rules: [station.groups, group.id]
    since: draft-15
    unordered: true
    wire: |
      $route_monitoring( $peer
        $GROUP $indexed( 8000  0001 0002 )  # not index 0
        $GROUP $indexed( ffff  0002 0003 )
        $VRF_NAME $indexed( 8000 "red" )
        $VRF_NAME $indexed( ffff "blue" )
        $three_routes
      )
    events:
      - {event: announce, prefix: 198.51.100.0/24, tlvs: [{type: vrf_table_name, value: red}]}
      - event: announce
        prefix: 203.0.113.0/24
        tlvs: [{type: vrf_table_name, value: red}, {type: vrf_table_name, value: blue}]
      - {event: announce, prefix: 192.0.2.128/25, tlvs: [{type: vrf_table_name, value: blue}]}

  - id: group/reused
    title: Two TLVs use one group
    rules: [station.groups]
    since: draft-15
    unordered: true
    wire: |
      $route_monitoring( $peer
        $GROUP $indexed( 8001  0001 0003 )  # group 1 is NLRIs 1 and 3
        $VRF_NAME $indexed( 8001 "red" )
        $three_routes
        0064 $indexed( 8001  abcd )
      )
    events:
      - event: announce
        prefix: 198.51.100.0/24
        tlvs: [{type: vrf_table_name, value: red}, {type: 100, value: "abcd"}]
      - {event: announce, prefix: 203.0.113.0/24}
      - event: announce
        prefix: 192.0.2.128/25
        tlvs: [{type: vrf_table_name, value: red}, {type: 100, value: "abcd"}]

  - id: group/overlapping
    title: An NLRI in two groups gets the TLVs of both
    rules: [station.groups, group.duplicate]
    since: draft-15
    unordered: true
    wire: |
      $route_monitoring( $peer
        $GROUP $indexed( 8001  0001 0003 )  # group 1 is NLRIs 1 and 3
        $GROUP $indexed( 8002  0002 0003 )
        $VRF_NAME $indexed( 8001 "red" )
        $VRF_NAME $indexed( 8002 "blue" )
        $three_routes
      )
    events:
      - {event: announce, prefix: 198.51.100.0/24, tlvs: [{type: vrf_table_name, value: red}]}
      - {event: announce, prefix: 203.0.113.0/24, tlvs: [{type: vrf_table_name, value: blue}]}
      - event: announce
        prefix: 192.0.2.128/25
        tlvs: [{type: vrf_table_name, value: red}, {type: vrf_table_name, value: blue}]

  - id: group/defined-last
    title: A group may be defined after its use and after the UPDATE
    rules: [station.groups, group.position, index.undefined-group]
    since: draft-17
    wire: |
      $route_monitoring( $peer
        $three_routes
        0064 $indexed( 8001  abcd )
        $GROUP $indexed( 8001  0001 0003 )  # group 1 is NLRIs 1 and 3
      )
    events:
      - {event: announce, prefix: 198.51.100.0/24, tlvs: [{type: 100, value: "abcd"}]}
      - {event: announce, prefix: 203.0.113.0/24}
      - {event: announce, prefix: 192.0.2.128/25, tlvs: [{type: 100, value: "abcd"}]}
    findings: [group.position]

  - id: group/defined-last-15
    title: A late group earns no warning in draft-15
    rules: [station.groups, tlv.order]
    revisions: [draft-15]
    wire: |
      $route_monitoring( $peer
        $three_routes
        0064 $indexed( 8001  abcd )
        $GROUP $indexed( 8001  0001 0003 )  # group 1 is NLRIs 1 and 3
      )
    events:
      - {event: announce, prefix: 198.51.100.0/24, tlvs: [{type: 100, value: "abcd"}]}
      - {event: announce, prefix: 203.0.113.0/24}
      - {event: announce, prefix: 192.0.2.128/25, tlvs: [{type: 100, value: "abcd"}]}

  - id: group/defined-first
    title: A group at the front is in place, whatever its type
    rules: [station.groups, group.position]
    since: draft-17
    wire: |
      $route_monitoring( $peer
        $GROUP $indexed( 8001  0001 0003 )  # group 1 is NLRIs 1 and 3
        $three_routes
        0064 $indexed( 8001  abcd )
      )
    events:
      - {event: announce, prefix: 198.51.100.0/24, tlvs: [{type: 100, value: "abcd"}]}
      - {event: announce, prefix: 203.0.113.0/24}
      - {event: announce, prefix: 192.0.2.128/25, tlvs: [{type: 100, value: "abcd"}]}

  - id: group/sorted-after-bgp-message
    title: A group may follow the BGP Message where that has the lower type
    rules: [station.groups, group.position, tlv.order]
    revisions: [draft-17]
    wire: |
      $route_monitoring( $peer
        $three_routes
        $GROUP $indexed( 8001  0001 0003 )  # group 1 is NLRIs 1 and 3
        $VRF_NAME $indexed( 8001 "red" )
      )
    events:
      - {event: announce, prefix: 198.51.100.0/24, tlvs: [{type: vrf_table_name, value: red}]}
      - {event: announce, prefix: 203.0.113.0/24}
      - {event: announce, prefix: 192.0.2.128/25, tlvs: [{type: vrf_table_name, value: red}]}

  - id: group/sorted-after-sequence
    title: A group may follow a Sequence Number where that has the lower type
    rules: [station.groups, group.position, tlv.order]
    revisions: [draft-20]
    wire: |
      $route_monitoring( $peer
        $SEQUENCE $indexed( 0000  0000000000000002 )
        $GROUP $indexed( 8001  0001 0002 )
        $VRF_NAME $indexed( 8001 "red" )
        $two_routes
      )
    events:
      - event: announce
        prefix: 198.51.100.0/24
        tlvs: [{type: sequence_number, value: 2}, {type: vrf_table_name, value: red}]
      - event: announce
        prefix: 203.0.113.0/24
        tlvs: [{type: sequence_number, value: 2}, {type: vrf_table_name, value: red}]

  - id: group/withdrawn-members
    title: A group may hold withdrawn routes
    rules: [station.groups]
    should: The drafts do not say that withdrawn routes count as NLRIs (reading 2)
    since: draft-15
    unordered: true
    wire: |
      $route_monitoring( $peer $carry( $announce( 18 c63364  18 cb0071  19 c0000280 ) ) )
      $route_monitoring( $peer
        $GROUP $indexed( 8001  0001 0003 )  # group 1 is NLRIs 1 and 3
        $VRF_NAME $indexed( 8001 "red" )
        $carry( $withdraw( 18 c63364  18 cb0071  19 c0000280 ) )
      )
    events:
      - {event: announce, prefix: 198.51.100.0/24}
      - {event: announce, prefix: 203.0.113.0/24}
      - {event: announce, prefix: 192.0.2.128/25}
      - {event: withdraw, prefix: 198.51.100.0/24, tlvs: [{type: vrf_table_name, value: red}]}
      - {event: withdraw, prefix: 203.0.113.0/24}
      - {event: withdraw, prefix: 192.0.2.128/25, tlvs: [{type: vrf_table_name, value: red}]}

  - id: group/redefined
    title: Each message defines its own groups
    rules: [station.groups, group.duplicate]
    since: draft-15
    unordered: true
    wire: |
      $route_monitoring( $peer
        $GROUP $indexed( 8001  0001 0003 )  # group 1 is NLRIs 1 and 3
        $VRF_NAME $indexed( 8001 "red" )
        $three_routes
      )
      $route_monitoring( $peer
        $GROUP $indexed( 8001  0001 0002 )  # the same ID, other members
        $VRF_NAME $indexed( 8001 "blue" )
        $three_routes
      )
    events:
      - {event: announce, prefix: 198.51.100.0/24, tlvs: [{type: vrf_table_name, value: red}]}
      - {event: announce, prefix: 203.0.113.0/24}
      - {event: announce, prefix: 192.0.2.128/25, tlvs: [{type: vrf_table_name, value: red}]}
      - {event: announce, prefix: 198.51.100.0/24, tlvs: [{type: vrf_table_name, value: blue}]}
      - {event: announce, prefix: 203.0.113.0/24, tlvs: [{type: vrf_table_name, value: blue}]}
      - {event: announce, prefix: 192.0.2.128/25}

  - id: group/undefined
    title: A TLV for a group that only an earlier message defined is ignored
    rules: [station.bad-index, index.undefined-group]
    since: draft-17
    unordered: true
    wire: |
      $route_monitoring( $peer
        $GROUP $indexed( 8001  0001 0003 )  # group 1 is NLRIs 1 and 3
        $VRF_NAME $indexed( 8001 "red" )
        $three_routes
      )
      $route_monitoring( $peer
        $VRF_NAME $indexed( 8001 "blue" )   # neither that group nor NLRI 1
        $one_route
      )
    events:
      - {event: announce, prefix: 198.51.100.0/24, tlvs: [{type: vrf_table_name, value: red}]}
      - {event: announce, prefix: 203.0.113.0/24}
      - {event: announce, prefix: 192.0.2.128/25, tlvs: [{type: vrf_table_name, value: red}]}
      - {event: announce, prefix: 198.51.100.0/24}
    findings: [index.undefined-group]

  - id: group/undefined-15
    title: A TLV names a group that nothing defines
    rules: [index.undefined-group]
    revisions: [draft-15]
    unordered: true
    wire: |
      $route_monitoring( $peer
        $VRF_NAME $indexed( 8001 "red" )
        $one_route
      )
    events:
      - event: announce
        prefix: 198.51.100.0/24
        free: "The exporter breaks a rule, and the draft does not say what a station does then"
    findings: [index.undefined-group]

  - id: group/duplicate
    title: The second group with an ID is ignored
    rules: [group.duplicate]
    since: draft-15
    unordered: true
    wire: |
      $route_monitoring( $peer
        $GROUP $indexed( 8001  0001 0003 )  # group 1 is NLRIs 1 and 3
        $GROUP $indexed( 8001  0002 0003 )
        $VRF_NAME $indexed( 8001 "red" )
        $three_routes
      )
    events:
      - event: announce
        prefix: 198.51.100.0/24
        tlvs: [{type: vrf_table_name, value: red}]
        free: "The exporter breaks a rule, and the draft does not say what a station does then"
      - {event: announce, prefix: 203.0.113.0/24}
      - {event: announce, prefix: 192.0.2.128/25, tlvs: [{type: vrf_table_name, value: red}]}
    findings: [group.duplicate]

  - id: group/one-member
    title: A group of one is too small
    rules: [group.size]
    since: draft-15
    unordered: true
    wire: |
      $route_monitoring( $peer
        $GROUP $indexed( 8001  0002 )
        $VRF_NAME $indexed( 8001 "red" )
        $three_routes
      )
    events:
      - event: announce
        prefix: 198.51.100.0/24
        free: "The exporter breaks a rule, and the draft does not say what a station does then"
      - {event: announce, prefix: 203.0.113.0/24, tlvs: [{type: vrf_table_name, value: red}]}
      - {event: announce, prefix: 192.0.2.128/25}
    findings: [group.size]

  - id: group/member-zero
    title: Member 0 does not mean every NLRI
    rules: [group.member]
    since: draft-15
    unordered: true
    wire: |
      $route_monitoring( $peer
        $GROUP $indexed( 8001  0000 0001 0003 )
        $VRF_NAME $indexed( 8001 "red" )
        $three_routes
      )
    events:
      - event: announce
        prefix: 198.51.100.0/24
        tlvs: [{type: vrf_table_name, value: red}]
        free: "The exporter breaks a rule, and the draft does not say what a station does then"
      - {event: announce, prefix: 203.0.113.0/24}
      - {event: announce, prefix: 192.0.2.128/25, tlvs: [{type: vrf_table_name, value: red}]}
    findings: [group.member]

  - id: group/member-too-high
    title: A member past the last NLRI is ignored
    rules: [group.member]
    since: draft-15
    unordered: true
    wire: |
      $route_monitoring( $peer
        $GROUP $indexed( 8001  0001 0003 0004 )
        $VRF_NAME $indexed( 8001 "red" )
        $three_routes
      )
    events:
      - event: announce
        prefix: 198.51.100.0/24
        tlvs: [{type: vrf_table_name, value: red}]
        free: "The exporter breaks a rule, and the draft does not say what a station does then"
      - {event: announce, prefix: 203.0.113.0/24}
      - {event: announce, prefix: 192.0.2.128/25, tlvs: [{type: vrf_table_name, value: red}]}
    findings: [group.member]

  - id: group/member-is-group
    title: Groups do not nest
    rules: [group.member]
    since: draft-15
    unordered: true
    wire: |
      $route_monitoring( $peer
        $GROUP $indexed( 8001  0001 0003 8002 )
        $GROUP $indexed( 8002  0002 0003 )
        $VRF_NAME $indexed( 8001 "red" )
        $three_routes
      )
    events:
      - event: announce
        prefix: 198.51.100.0/24
        tlvs: [{type: vrf_table_name, value: red}]
        free: "The exporter breaks a rule, and the draft does not say what a station does then"
      - {event: announce, prefix: 203.0.113.0/24}
      - {event: announce, prefix: 192.0.2.128/25, tlvs: [{type: vrf_table_name, value: red}]}
    findings: [group.member]

  - id: group/member-is-itself
    title: A group that holds itself causes no loop
    rules: [station.malformed, group.member]
    since: draft-15
    unordered: true
    wire: |
      $route_monitoring( $peer
        $GROUP $indexed( 8001  0001 0003 8001 )
        $VRF_NAME $indexed( 8001 "red" )
        $three_routes
      )
    events:
      - event: announce
        prefix: 198.51.100.0/24
        tlvs: [{type: vrf_table_name, value: red}]
        free: "The exporter breaks a rule, and the draft does not say what a station does then"
      - {event: announce, prefix: 203.0.113.0/24}
      - {event: announce, prefix: 192.0.2.128/25, tlvs: [{type: vrf_table_name, value: red}]}
    findings: [group.member]

  - id: group/unsorted
    title: Members out of order still count
    rules: [station.groups, group.order]
    since: draft-15
    unordered: true
    wire: |
      $route_monitoring( $peer
        $GROUP $indexed( 8001  0003 0001 )
        $VRF_NAME $indexed( 8001 "red" )
        $three_routes
      )
    events:
      - {event: announce, prefix: 198.51.100.0/24, tlvs: [{type: vrf_table_name, value: red}]}
      - {event: announce, prefix: 203.0.113.0/24}
      - {event: announce, prefix: 192.0.2.128/25, tlvs: [{type: vrf_table_name, value: red}]}
    findings: [group.order]

  - id: group/odd-length
    title: A group ends in half a member
    rules: [tlv.length]
    since: draft-15
    wire: |
      $route_monitoring( $peer
        $GROUP $indexed( 8001  0001 0003 00 )
        $three_routes
      )
    events:
      - {event: announce, prefix: 198.51.100.0/24, free: The message is malformed}
      - {event: announce, prefix: 203.0.113.0/24}
      - {event: announce, prefix: 192.0.2.128/25}
      - {event: error}
    findings: [tlv.length]

  - id: group/draft-12
    title: In draft-12 the ID leads the value, and may be just above the count of NLRIs
    rules: [station.groups, tlv.index, index.range, tlv.order, group.id, group.size, group.member, group.order, group.duplicate, index.undefined-group]
    revisions: [draft-12]
    wire: |
      $route_monitoring( $peer
        $VRF_NAME $indexed( 0004 "red" )
        $three_routes
        $GROUP $indexed( 0000  0004  0001 0003 )  # ID 4 is NLRIs 1 and 3
      )
    events:
      - {event: announce, prefix: 198.51.100.0/24, tlvs: [{type: vrf_table_name, value: red}]}
      - {event: announce, prefix: 203.0.113.0/24}
      - {event: announce, prefix: 192.0.2.128/25, tlvs: [{type: vrf_table_name, value: red}]}

  - id: group/draft-12-overlapping
    title: Draft-12 groups may come first, overlap, be reused and have one member
    rules: [station.groups, group.size, group.duplicate]
    revisions: [draft-12]
    wire: |
      $route_monitoring( $peer
        $GROUP $indexed( 0000  000b  0001 0003 )
        $GROUP $indexed( 0000  8001  0003 )  # the top bit is only part of the ID
        $VRF_NAME $indexed( 000b "red" )
        $VRF_NAME $indexed( 000b "green" )
        $VRF_NAME $indexed( 8001 "blue" )
        $three_routes
      )
    events:
      - event: announce
        prefix: 198.51.100.0/24
        tlvs: [{type: vrf_table_name, value: red}, {type: vrf_table_name, value: green}]
      - {event: announce, prefix: 203.0.113.0/24}
      - event: announce
        prefix: 192.0.2.128/25
        tlvs:
          - {type: vrf_table_name, value: red}
          - {type: vrf_table_name, value: green}
          - {type: vrf_table_name, value: blue}

  - id: group/draft-12-id-too-low
    title: A draft-12 ID that is also the index of an NLRI
    rules: [group.id]
    revisions: [draft-12]
    wire: |
      $route_monitoring( $peer
        $three_routes
        $GROUP $indexed( 0000  0003  0001 0002 )
      )
    events:
      - event: announce
        prefix: 198.51.100.0/24
        free: "The exporter breaks a rule, and the draft does not say what a station does then"
      - {event: announce, prefix: 203.0.113.0/24}
      - {event: announce, prefix: 192.0.2.128/25}
    findings: [group.id]

  - id: group/draft-12-no-members
    title: A draft-12 group holds only its ID
    rules: [group.size]
    revisions: [draft-12]
    wire: |
      $route_monitoring( $peer
        $three_routes
        $GROUP $indexed( 0000  000b )
      )
    events:
      - event: announce
        prefix: 198.51.100.0/24
        free: "The exporter breaks a rule, and the draft does not say what a station does then"
      - {event: announce, prefix: 203.0.113.0/24}
      - {event: announce, prefix: 192.0.2.128/25}
    findings: [group.size]

  - id: group/draft-12-indexed
    title: A draft-12 Group TLV has an index other than 0
    rules: [tlv.index]
    revisions: [draft-12]
    wire: |
      $route_monitoring( $peer
        $three_routes
        $GROUP $indexed( 0001  000b  0001 0003 )
      )
    events:
      - event: announce
        prefix: 198.51.100.0/24
        free: "The exporter breaks a rule, and the draft does not say what a station does then"
      - {event: announce, prefix: 203.0.113.0/24}
      - {event: announce, prefix: 192.0.2.128/25}
    findings: [tlv.index]

  - id: group/draft-12-duplicate
    title: The second draft-12 group with an ID is ignored
    rules: [group.duplicate]
    revisions: [draft-12]
    wire: |
      $route_monitoring( $peer
        $VRF_NAME $indexed( 000b "red" )
        $three_routes
        $GROUP $indexed( 0000  000b  0001 0003 )
        $GROUP $indexed( 0000  000b  0002 )
      )
    events:
      - event: announce
        prefix: 198.51.100.0/24
        tlvs: [{type: vrf_table_name, value: red}]
        free: "The exporter breaks a rule, and the draft does not say what a station does then"
      - {event: announce, prefix: 203.0.113.0/24}
      - {event: announce, prefix: 192.0.2.128/25, tlvs: [{type: vrf_table_name, value: red}]}
    findings: [group.duplicate]

  - id: group/draft-12-member-is-group
    title: Draft-12 groups do not nest
    rules: [group.member]
    revisions: [draft-12]
    wire: |
      $route_monitoring( $peer
        $VRF_NAME $indexed( 000b "red" )
        $three_routes
        $GROUP $indexed( 0000  000b  0001 0003 000c )
        $GROUP $indexed( 0000  000c  0002 )
      )
    events:
      - event: announce
        prefix: 198.51.100.0/24
        tlvs: [{type: vrf_table_name, value: red}]
        free: "The exporter breaks a rule, and the draft does not say what a station does then"
      - {event: announce, prefix: 203.0.113.0/24}
      - {event: announce, prefix: 192.0.2.128/25, tlvs: [{type: vrf_table_name, value: red}]}
    findings: [group.member]

  - id: group/member-zero-in-between
    title: Member 0 is one fault, and does not also put the members out of order
    rules: [group.member, group.order]
    since: draft-15
    unordered: true
    wire: |
      $route_monitoring( $peer $GROUP $indexed( 8001  0001 0000 0002 ) $two_routes )
    events:
      - event: announce
        prefix: 198.51.100.0/24
        free: "The exporter breaks a rule, and the draft does not say what a station does then"
      - {event: announce, prefix: 203.0.113.0/24}
    findings: [group.member]
