# Stateless Parsing: three booleans in draft-12, one flag in draft-15, and capabilities from draft-17.
format: 1

defaults:
  announce: {family: ipv4_unicast}
  withdraw: {family: ipv4_unicast}

parts:
  # 198.51.100.0/24
  one_route: $carry( $announce( 18 c63364 ) )
  # 198.51.100.0/24 with a path ID
  route_with_id: $carry( $announce( $disguised_id 18 c63364 ) )
  # 198.51.100.0/24 and 203.0.113.0/24, whose bytes are also one route with a path ID
  two_routes: $carry( $announce( 18 c63364  18 cb0071 ) )
  # 198.51.100.0/24 with 2-byte AS numbers
  two_byte_route: $carry( $update( 0000 len2( $origin 40 02 06 02 02 fbf4 fbfe $next_hop ) 18 c63364 ) )
  # A Peer Up whose OPENs both have the capabilities in the argument
  up_with: $peer_up( $peer $endpoints $sent_open( $unicast ... ) $received_open( $unicast ... ) )
  # ADD-PATH for IPv4 unicast, sending and receiving
  add_path_both: "45 04 0001 01 03"
  # Multiprotocol: labelled IPv4
  labelled: "01 04 0001 00 04"
  # 198.51.100.0/24 under labels 100 and 200
  two_labels: $carry( $mp_announce( 0001 04 04 c0000201 00  48 000640 000c81 c63364 ) )
  # What a Loc-RIB's Peer Up holds after its per-peer header
  loc_rib_opens: $no_endpoints $sent_open( $unicast ) $sent_open( $unicast )

cases:
  - id: stateless/falls-back-to-peer-up
    title: With no Stateless Parsing TLV, the Peer Up decides
    rules: [station.stateless, update.path-ids]
    since: draft-12
    opening: initiation
    unordered: true
    wire: |
      $up_with( $add_path_both )
      $route_monitoring( $peer
        $VRF_NAME $indexed( 0000 "red" )
        $route_with_id
      )
    events:
      - {event: peer_up}
      - {event: announce, prefix: 198.51.100.0/24, path_id: 402653191, tlvs: [{type: vrf_table_name, value: red}]}

  - id: stateless/boolean-add-path
    title: The ADD-PATH boolean turns path IDs on, for its message alone
    rules: [station.stateless, tlv.value, tlv.length, tlv.unknown, update.path-ids]
    revisions: [draft-12]
    wire: |
      $route_monitoring( $peer
        0007 $indexed( 0000  01 )  # ADD-PATH: true
        $route_with_id
      )
      $route_monitoring( $peer $one_route )
    events:
      - {event: announce, prefix: 198.51.100.0/24, path_id: 402653191}
      - {event: announce, prefix: 198.51.100.0/24}

  - id: stateless/boolean-add-path-off
    title: A false ADD-PATH boolean overrides the Peer Up
    rules: [station.stateless, update.path-ids]
    revisions: [draft-12]
    opening: initiation
    wire: |
      $up_with( $add_path_both )
      $route_monitoring( $peer
        $one_route
        0007 $indexed( 0000  00 )  # ADD-PATH: false
      )
    events:
      - {event: peer_up}
      - {event: announce, prefix: 198.51.100.0/24}

  - id: stateless/boolean-as-width
    title: The 4-octet AS boolean agrees with the A flag, both ways
    rules: [station.stateless, tlv.value, tlv.unknown, update.as-width]
    revisions: [draft-12]
    wire: |
      $route_monitoring( $peer
        $one_route
        0006 $indexed( 0000  01 )  # 4-octet AS: true
      )
      $route_monitoring( 00 20 $peer_after_flags
        $two_byte_route
        0006 $indexed( 0000  00 )  # 4-octet AS: false, with the A flag
      )
    events:
      - {event: announce, prefix: 198.51.100.0/24}
      - {event: announce, prefix: 198.51.100.0/24}

  - id: stateless/boolean-labels
    title: The Multiple Labels boolean allows a label stack
    rules: [station.stateless, tlv.value, tlv.unknown, update.labels]
    revisions: [draft-12]
    opening: initiation
    wire: |
      $up_with( $labelled )
      $route_monitoring( $peer
        $two_labels
        0008 $indexed( 0000  01 )  # Multiple Labels: true
      )
    events:
      - {event: peer_up}
      - {event: announce, prefix: 198.51.100.0/24, family: ipv4_labelled, labels: [100, 200]}

  - id: stateless/boolean-as-width-2
    title: The 4-octet AS boolean is 2
    rules: [tlv.value]
    revisions: [draft-12]
    wire: |
      $route_monitoring( $peer
        $one_route
        0006 $indexed( 0000  02 )
      )
    events:
      - event: announce
        prefix: 198.51.100.0/24
        free: "The exporter breaks a rule, and the draft does not say what a station does then"
    findings: [tlv.value]

  - id: stateless/boolean-add-path-2
    title: The ADD-PATH boolean is 2
    rules: [tlv.value]
    revisions: [draft-12]
    wire: |
      $route_monitoring( $peer
        $carry( $end_of_rib )
        0007 $indexed( 0000  02 )
      )
    events:
      - {event: end_of_rib, free: "The exporter breaks a rule, and the draft does not say what a station does then"}
    findings: [tlv.value]

  - id: stateless/boolean-labels-2
    title: The Multiple Labels boolean is 2
    rules: [tlv.value]
    revisions: [draft-12]
    wire: |
      $route_monitoring( $peer
        $one_route
        0008 $indexed( 0000  02 )
      )
    events:
      - event: announce
        prefix: 198.51.100.0/24
        free: "The exporter breaks a rule, and the draft does not say what a station does then"
    findings: [tlv.value]

  - id: stateless/boolean-lengths
    title: Each boolean is one byte, no fewer and no more
    rules: [tlv.length]
    revisions: [draft-12]
    wire: |
      $route_monitoring( $peer $one_route 0006 $indexed( 0000 ) )
      $route_monitoring( $peer $one_route 0006 $indexed( 0000  0000 ) )
      $route_monitoring( $peer $one_route 0007 $indexed( 0000 ) )
      $route_monitoring( $peer $one_route 0007 $indexed( 0000  0000 ) )
      $route_monitoring( $peer $one_route 0008 $indexed( 0000 ) )
      $route_monitoring( $peer $one_route 0008 $indexed( 0000  0000 ) )
    events:
      - {event: announce, prefix: 198.51.100.0/24, free: The message is malformed}
      - {event: error}
      - {event: announce, prefix: 198.51.100.0/24}
      - {event: error}
      - {event: announce, prefix: 198.51.100.0/24}
      - {event: error}
      - {event: announce, prefix: 198.51.100.0/24}
      - {event: error}
      - {event: announce, prefix: 198.51.100.0/24}
      - {event: error}
      - {event: announce, prefix: 198.51.100.0/24}
      - {event: error}
    findings: [tlv.length]

  - id: stateless/flag-add-path
    title: The ADD-PATH flag turns path IDs on, for its message alone
    rules: [station.stateless, stateless.flag-value, tlv.length, tlv.repeated, tlv.index, code.unassigned, update.path-ids]
    revisions: [draft-15]
    wire: |
      $route_monitoring( $peer
        $STATELESS $indexed( 0000  00 0001 01 01 )  # ADD-PATH, IPv4 unicast, true
        $route_with_id
      )
      $route_monitoring( $peer $one_route )
    events:
      - {event: announce, prefix: 198.51.100.0/24, path_id: 402653191}
      - {event: announce, prefix: 198.51.100.0/24}

  - id: stateless/flag-add-path-off
    title: A false ADD-PATH flag overrides the Peer Up
    rules: [station.stateless, stateless.flag-value, update.path-ids]
    revisions: [draft-15]
    opening: initiation
    wire: |
      $up_with( $add_path_both )
      $route_monitoring( $peer
        $STATELESS $indexed( 0000  00 0001 01 00 )  # ADD-PATH, IPv4 unicast, false
        $one_route
      )
    events:
      - {event: peer_up}
      - {event: announce, prefix: 198.51.100.0/24}

  - id: stateless/flag-other-family
    title: A flag for IPv6 says nothing about IPv4
    rules: [station.stateless, update.path-ids]
    revisions: [draft-15]
    wire: |
      $route_monitoring( $peer
        $STATELESS $indexed( 0000  00 0002 01 01 )  # ADD-PATH, IPv6 unicast, true
        $one_route
      )
    events:
      - {event: announce, prefix: 198.51.100.0/24}

  - id: stateless/flag-labels
    title: The Multiple Labels flag holds a count, which may be above 1
    rules: [station.stateless, stateless.flag-value, code.unassigned, update.labels]
    revisions: [draft-15]
    opening: initiation
    wire: |
      $up_with( $labelled )
      $route_monitoring( $peer
        $STATELESS $indexed( 0000  01 0001 04 02 )  # Multiple Labels, labelled IPv4, two
        $two_labels
      )
    events:
      - {event: peer_up}
      - {event: announce, prefix: 198.51.100.0/24, family: ipv4_labelled, labels: [100, 200]}

  - id: stateless/flag-add-path-2
    title: The ADD-PATH flag is 2
    rules: [stateless.flag-value]
    revisions: [draft-15]
    wire: |
      $route_monitoring( $peer
        $STATELESS $indexed( 0000  00 0002 01 02 )  # for IPv6, which the UPDATE lacks
        $one_route
      )
    events:
      - event: announce
        prefix: 198.51.100.0/24
        free: "The exporter breaks a rule, and the draft does not say what a station does then"
    findings: [stateless.flag-value]

  - id: stateless/flag-unassigned
    title: A flag of an unknown kind
    rules: [code.unassigned]
    revisions: [draft-15]
    wire: |
      $route_monitoring( $peer
        $STATELESS $indexed( 0000  02 0001 01 01 )
        $one_route
      )
    events:
      - {event: announce, prefix: 198.51.100.0/24}
    findings: [code.unassigned]

  - id: stateless/flag-repeated
    title: Draft-15 allows one Stateless Parsing TLV in a message
    rules: [tlv.repeated]
    revisions: [draft-15]
    wire: |
      $route_monitoring( $peer
        $STATELESS $indexed( 0000  00 0001 01 01 )
        $STATELESS $indexed( 0000  00 0002 01 01 )
        $route_with_id
      )
    events:
      - event: announce
        prefix: 198.51.100.0/24
        path_id: 402653191
        free: "The exporter breaks a rule, and the draft does not say what a station does then"
    findings: [tlv.repeated]

  - id: stateless/flag-indexed
    title: The flag has an index other than 0
    rules: [tlv.index]
    revisions: [draft-15]
    wire: |
      $route_monitoring( $peer
        $STATELESS $indexed( 0001  00 0001 01 00 )
        $one_route
      )
    events:
      - event: announce
        prefix: 198.51.100.0/24
        free: "The exporter breaks a rule, and the draft does not say what a station does then"
    findings: [tlv.index]

  - id: stateless/flag-lengths
    title: The flag is five bytes, not four or six
    rules: [tlv.length]
    revisions: [draft-15]
    wire: |
      $route_monitoring( $peer
        $STATELESS $indexed( 0000  00 0001 01 )
        $one_route
      )
      $route_monitoring( $peer
        $STATELESS $indexed( 0000  00 0001 01 00 00 )
        $one_route
      )
    events:
      - {event: announce, prefix: 198.51.100.0/24, free: The message is malformed}
      - {event: error}
      - {event: announce, prefix: 198.51.100.0/24}
      - {event: error}
    findings: [tlv.length]

  - id: stateless/add-path
    title: An ADD-PATH capability turns path IDs on, for its message alone
    rules: [station.stateless, stateless.position, tlv.length, tlv.index, update.path-ids]
    since: draft-17
    wire: |
      $route_monitoring( $peer
        $STATELESS $indexed( 0000 $add_path_both )
        $route_with_id
      )
      $route_monitoring( $peer $one_route )
    events:
      - {event: announce, prefix: 198.51.100.0/24, path_id: 402653191}
      - {event: announce, prefix: 198.51.100.0/24}

  - id: stateless/several-capabilities
    title: Each capability has a TLV of its own, and unknown ones do no harm
    rules: [station.stateless, tlv.repeated]
    since: draft-17
    wire: |
      $route_monitoring( $peer
        $STATELESS $indexed( 0000  41 04 0000fbf5 )  # 4-octet AS
        $STATELESS $indexed( 0000 $add_path_both )
        $STATELESS $indexed( 0000  ef 00 )           # an experimental code with no value
        $route_with_id
      )
    events:
      - {event: announce, prefix: 198.51.100.0/24, path_id: 402653191}

  - id: stateless/two-families
    title: One ADD-PATH capability may list several families
    rules: [station.stateless, tlv.length]
    since: draft-17
    wire: |
      $route_monitoring( $peer
        $STATELESS $indexed( 0000  45 08  0002 01 03  0001 01 03 )  # IPv6, then IPv4
        $route_with_id
      )
    events:
      - {event: announce, prefix: 198.51.100.0/24, path_id: 402653191}

  - id: stateless/other-family
    title: ADD-PATH for IPv6 says nothing about IPv4
    rules: [station.stateless, update.path-ids]
    since: draft-17
    wire: |
      $route_monitoring( $peer
        $STATELESS $indexed( 0000  45 04 0002 01 03 )
        $one_route
      )
    events:
      - {event: announce, prefix: 198.51.100.0/24}

  - id: stateless/indexes-need-it
    title: NLRIs are counted under the capability in the TLV
    rules: [station.stateless, station.index]
    since: draft-17
    unordered: true
    wire: |
      $route_monitoring( $peer
        $VRF_NAME $indexed( 0002 "red" )
        $STATELESS $indexed( 0000 $add_path_both )
        $carry( $announce( 00000001 18 c63364  00000002 18 c63364 ) )
      )
    events:
      - {event: announce, prefix: 198.51.100.0/24, path_id: 1}
      - {event: announce, prefix: 198.51.100.0/24, path_id: 2, tlvs: [{type: vrf_table_name, value: red}]}

  - id: stateless/direction-in
    title: With the O flag clear, Receive means path IDs and Send does not
    rules: [station.stateless, update.path-ids]
    since: draft-17
    wire: |
      $route_monitoring( $peer
        $STATELESS $indexed( 0000  45 04 0001 01 01 )  # receive
        $route_with_id
      )
      $route_monitoring( $peer
        $STATELESS $indexed( 0000  45 04 0001 01 02 )  # send
        $one_route
      )
    events:
      - event: announce
        prefix: 198.51.100.0/24
        path_id: 402653191
        free: The draft does not say whose side of the session the capability gives
      - {event: announce, prefix: 198.51.100.0/24}

  - id: stateless/direction-out
    title: With the O flag set, Send means path IDs and Receive does not
    rules: [station.stateless, update.path-ids]
    since: draft-17
    wire: |
      $route_monitoring( 00 10 $peer_after_flags
        $STATELESS $indexed( 0000  45 04 0001 01 02 )  # send
        $route_with_id
      )
      $route_monitoring( 00 10 $peer_after_flags
        $STATELESS $indexed( 0000  45 04 0001 01 01 )  # receive
        $one_route
      )
    events:
      - event: announce
        prefix: 198.51.100.0/24
        path_id: 402653191
        rib: adj_rib_out_pre
        free: The draft does not say whose side of the session the capability gives
      - {event: announce, prefix: 198.51.100.0/24, rib: adj_rib_out_pre}

  - id: stateless/direction-loc-rib
    title: For a Loc-RIB, either mode means path IDs
    rules: [station.stateless, update.path-ids]
    survive: The draft does not say whose side of the session the capability gives
    since: draft-17
    opening: initiation
    wire: |
      $peer_up( $loc_rib $loc_rib_opens )
      $route_monitoring( $loc_rib
        $STATELESS $indexed( 0000  45 04 0001 01 01 )  # receive
        $route_with_id
      )
      $route_monitoring( $loc_rib
        $STATELESS $indexed( 0000  45 04 0001 01 02 )  # send
        $route_with_id
      )
    events:
      - {event: peer_up, peer_address: 0.0.0.0, peer_as: 64501}
      - event: announce
        prefix: 198.51.100.0/24
        path_id: 402653191
        rib: loc_rib
        peer_address: 0.0.0.0
        peer_as: 64501
        free: The draft does not say whose side of the session the capability gives
      - {event: announce, prefix: 198.51.100.0/24, path_id: 402653191, rib: loc_rib, peer_address: 0.0.0.0,
         peer_as: 64501}

  - id: stateless/nothing-from-peer-up
    title: Any Stateless Parsing TLV hides the whole Peer Up, for its message alone
    rules: [station.stateless, update.path-ids]
    survive: A station might fall back to the Peer Up for each capability that the TLVs leave out
    since: draft-17
    opening: initiation
    wire: |
      $up_with( $add_path_both )
      $route_monitoring( $peer
        $STATELESS $indexed( 0000  41 04 0000fbf5 )  # 4-octet AS, and so no ADD-PATH
        $one_route
      )
      $route_monitoring( $peer $route_with_id )
    events:
      - {event: peer_up}
      - event: announce
        prefix: 198.51.100.0/24
        free: A station might fall back to the Peer Up for each capability that the TLVs lack
      - {event: announce, prefix: 198.51.100.0/24, path_id: 402653191}

  - id: stateless/labels
    title: A Multiple Labels capability allows a label stack
    rules: [station.stateless, update.labels]
    since: draft-17
    opening: initiation
    wire: |
      $up_with( $labelled )
      $route_monitoring( $peer
        $STATELESS $indexed( 0000  08 04 0001 04 02 )  # labelled IPv4, two labels
        $two_labels
      )
    events:
      - {event: peer_up}
      - {event: announce, prefix: 198.51.100.0/24, family: ipv4_labelled, labels: [100, 200]}

  - id: stateless/path-ids-absent
    title: The TLV promises path IDs that the UPDATE lacks
    rules: [update.path-ids]
    since: draft-17
    wire: |
      $route_monitoring( $peer
        $STATELESS $indexed( 0000 $add_path_both )
        $one_route
      )
    events:
      - {event: announce, prefix: 198.51.100.0/24, free: The UPDATE contradicts the TLV}
    findings: [update.path-ids]

  - id: stateless/after-update-17
    title: In draft-17, sorting by type puts the TLV after the UPDATE
    rules: [station.stateless, stateless.position, tlv.order]
    revisions: [draft-17]
    wire: |
      $route_monitoring( $peer
        $route_with_id
        $STATELESS $indexed( 0000 $add_path_both )
      )
    events:
      - {event: announce, prefix: 198.51.100.0/24, path_id: 402653191}

  - id: stateless/after-update
    title: A TLV after the UPDATE still says how to read it
    rules: [station.stateless, stateless.position]
    revisions: [draft-19, draft-19+snts, draft-20]
    wire: |
      $route_monitoring( $peer
        $route_with_id
        $STATELESS $indexed( 0000 $add_path_both )
      )
    events:
      - {event: announce, prefix: 198.51.100.0/24, path_id: 402653191}
    findings: [stateless.position]

  - id: stateless/after-update-21
    title: A TLV after the UPDATE, where nothing asks for sorted types
    rules: [station.stateless, stateless.position]
    revisions: [draft-21]
    wire: |
      $route_monitoring( $peer
        $route_with_id
        $STATELESS $indexed( 0000 $add_path_both )
      )
    events:
      - {event: announce, prefix: 198.51.100.0/24, path_id: 402653191}
    findings: [stateless.position]

  - id: stateless/indexed
    title: The capability has an index other than 0
    rules: [tlv.index]
    since: draft-17
    wire: |
      $route_monitoring( $peer
        $STATELESS $indexed( 0001  41 04 0000fbf5 )
        $one_route
      )
    events:
      - event: announce
        prefix: 198.51.100.0/24
        free: "The exporter breaks a rule, and the draft does not say what a station does then"
    findings: [tlv.index]

  - id: stateless/capability-lengths
    title: The value is one whole capability
    rules: [tlv.length]
    since: draft-17
    wire: |
      $route_monitoring( $peer
        $STATELESS $indexed( 0000  41 )                 # no length
        $one_route
      )
      $route_monitoring( $peer
        $STATELESS $indexed( 0000  41 04 0000fb )       # one byte short
        $one_route
      )
      $route_monitoring( $peer
        $STATELESS $indexed( 0000  41 04 0000fbf5 00 )  # one byte over
        $one_route
      )
    events:
      - {event: announce, prefix: 198.51.100.0/24, free: The message is malformed}
      - {event: error}
      - {event: announce, prefix: 198.51.100.0/24}
      - {event: error}
      - {event: announce, prefix: 198.51.100.0/24}
      - {event: error}
    findings: [tlv.length]

  - id: stateless/malformed-capability
    title: A Stateless Parsing TLV that cannot be read leaves the Peer Up in force
    rules: [station.malformed, tlv.length, update.path-ids]
    since: draft-17
    opening: initiation
    unordered: true
    wire: |
      $up_with( $add_path_both )
      $route_monitoring( $peer
        $STATELESS $indexed( 0000  45 03 0001 01 )  # ADD-PATH with no mode
        $carry( $announce( 18c63364 18 cb0071 ) )
      )
    events:
      - {event: peer_up}
      - {event: announce, prefix: 203.0.113.0/24, path_id: 415642468, free: A TLV is malformed}
      - {event: error}
    findings: [tlv.length, update.path-ids]
    levels: {update.path-ids: warning}  # the bytes fit both ways

  - id: stateless/after-higher-type
    title: Where the numbers put Stateless Parsing after the UPDATE, it is sorted like any TLV
    rules: [tlv.order, stateless.position]
    revisions: [draft-17]
    wire: |
      $route_monitoring( $peer
        $one_route
        0064 $indexed( 0000  ab )
        $STATELESS $indexed( 0000  41 04 0000fbf4 )
      )
    events:
      - {event: announce, prefix: 198.51.100.0/24, tlvs: [{type: 100, value: ab}]}
    findings: [tlv.order]

  - id: stateless/not-remembered
    title: After a message with ADD-PATH in its TLV, one without falls back to the Peer Up
    rules: [station.stateless, update.path-ids]
    since: draft-17
    unordered: true
    wire: |
      $route_monitoring( $peer $STATELESS $indexed( 0000 $add_path_both ) $route_with_id )
      $route_monitoring( $peer $two_routes )
    events:
      - {event: announce, prefix: 198.51.100.0/24, path_id: 402653191}
      - {event: announce, prefix: 198.51.100.0/24}
      - {event: announce, prefix: 203.0.113.0/24}

  - id: stateless/peer-up-not-replaced
    title: The Peer Up's ADD-PATH still holds after a message with other capabilities in its TLVs
    rules: [station.stateless, update.path-ids]
    since: draft-17
    opening: initiation
    unordered: true
    wire: |
      $up_with( $add_path_both )
      $route_monitoring( $peer
        $STATELESS $indexed( 0000 41 04 0000fbf4 )
        $carry( $mp_announce( 0002 01 10 20010db8000000000000000000000001 00  20 20010db8 ) )
      )
      $route_monitoring( $peer $route_with_id )
    events:
      - {event: peer_up}
      - {event: announce, family: ipv6_unicast, prefix: "2001:db8::/32"}
      - {event: announce, prefix: 198.51.100.0/24, path_id: 402653191}

  - id: stateless/family-by-family
    title: A TLV's ADD-PATH holds for its own AFI and SAFI alone
    rules: [station.stateless, update.path-ids]
    since: draft-17
    unordered: true
    wire: |
      $route_monitoring( $peer
        $STATELESS $indexed( 0000 41 04 0000fbf4 )
        $STATELESS $indexed( 0000 45 08 0001 80 03  0002 01 03 )
        $carry( $update( 0000 len2( $origin $as_path $next_hop
          80 0e len1( 0002 01 10 20010db8000000000000000000000001 00  $disguised_id 20 20010db8 ) )
          18 c63364  18 cb0071 ) )
      )
    events:
      - {event: announce, family: ipv6_unicast, prefix: "2001:db8::/32", path_id: 402653191}
      - {event: announce, prefix: 198.51.100.0/24}
      - {event: announce, prefix: 203.0.113.0/24}

  - id: stateless/any-order-of-capabilities
    title: A later Stateless Parsing TLV adds to an earlier one
    rules: [station.stateless, update.path-ids]
    since: draft-17
    unordered: true
    wire: |
      $route_monitoring( $peer
        $STATELESS $indexed( 0000 $add_path_both )
        $STATELESS $indexed( 0000 41 04 0000fbf4 )
        $route_with_id
      )
      $route_monitoring( $peer
        $STATELESS $indexed( 0000 41 04 0000fbf4 )
        $STATELESS $indexed( 0000 $add_path_both )
        $carry( $withdraw( $disguised_id 18 c63364 ) )
      )
    events:
      - {event: announce, prefix: 198.51.100.0/24, path_id: 402653191}
      - {event: withdraw, prefix: 198.51.100.0/24, path_id: 402653191}

  - id: stateless/not-add-path
    title: A capability other than ADD-PATH brings no path IDs
    rules: [station.stateless, update.path-ids]
    since: draft-17
    unordered: true
    wire: |
      $route_monitoring( $peer
        $STATELESS $indexed( 0000 01 04 0001 00 01 )
        $STATELESS $indexed( 0000 41 04 00010103 )
        $two_routes
      )
    events:
      - {event: announce, prefix: 198.51.100.0/24}
      - {event: announce, prefix: 203.0.113.0/24}

  - id: stateless/bare-add-path
    title: In draft-16, ADD-PATH with no length byte turns path IDs on, for its message alone
    rules: [station.stateless, tlv.length, tlv.index, update.path-ids]
    revisions: [draft-16]
    wire: |
      $route_monitoring( $peer
        $STATELESS $indexed( 0000  45  0001 01 03 )  # ADD-PATH: IPv4 unicast, both ways
        $route_with_id
      )
      $route_monitoring( $peer $one_route )
    events:
      - {event: announce, prefix: 198.51.100.0/24, path_id: 402653191}
      - {event: announce, prefix: 198.51.100.0/24}

  - id: stateless/bare-other-family
    title: In draft-16, ADD-PATH for IPv6 turns no path IDs on for IPv4
    rules: [station.stateless, update.path-ids]
    revisions: [draft-16]
    wire: |
      $route_monitoring( $peer
        $STATELESS $indexed( 0000  45  0002 01 03 )  # ADD-PATH: IPv6 unicast, both ways
        $two_routes
      )
    events:
      - {event: announce, prefix: 198.51.100.0/24}
      - {event: announce, prefix: 203.0.113.0/24}

  - id: stateless/bare-two-capabilities
    title: In draft-16, each capability has a TLV of its own
    rules: [station.stateless, tlv.repeated, update.labels]
    revisions: [draft-16]
    opening: initiation
    wire: |
      $up_with( $labelled )
      $route_monitoring( $peer
        $STATELESS $indexed( 0000  41  0000fbf4 )    # 4-octet AS
        $STATELESS $indexed( 0000  08  0001 04 02 )  # Multiple Labels: labelled IPv4, two
        $two_labels
      )
    events:
      - {event: peer_up}
      - {event: announce, prefix: 198.51.100.0/24, family: ipv4_labelled, labels: [100, 200]}

  - id: stateless/bare-with-length-byte
    title: Draft-17's form, with a length byte, is no ADD-PATH value in draft-16
    rules: [tlv.length]
    revisions: [draft-16]
    wire: |
      $route_monitoring( $peer $STATELESS $indexed( 0000 $add_path_both ) $one_route )
    events:
      - {event: announce, prefix: 198.51.100.0/24, free: The TLV that says how to read the UPDATE is malformed}
      - {event: error}
    findings: [tlv.length]

  - id: stateless/bare-indexed
    title: In draft-16 too, Stateless Parsing has the index 0
    rules: [tlv.index]
    revisions: [draft-16]
    wire: |
      $route_monitoring( $peer $STATELESS $indexed( 0001  41 0000fbf4 ) $one_route )
    events:
      - {event: announce, prefix: 198.51.100.0/24, free: The draft does not say what such an index means}
    findings: [tlv.index]
