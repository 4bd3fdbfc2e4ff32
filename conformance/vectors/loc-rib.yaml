# Loc-RIB Instance Peers (RFC 9069).
format: 1

defaults:
  announce: {family: ipv4_unicast}
  withdraw: {family: ipv4_unicast}

parts:
  own_opens: times2( $sent_open( ... ) )
  add_ipv4: 45 04 0001 01 ...                   # ADD-PATH for IPv4 unicast: 01 Receive, 02 Send, 03 both
  router_ipv4: times12( 00 ) c0000202           # 192.0.2.2
  ipv6_address: 20010db8 00000000 00000000 00000001  # 2001:db8::1
  ipv6_hop: len1( $ipv6_address )
  ipv6_announce: $mp_announce( 0002 01 $ipv6_hop 00 ... )
  loc_rib_up: $peer_up( $loc_rib $no_endpoints $own_opens( $unicast ) ... )  # the argument is the TLVs
  loc_rib_can: $peer_up( $loc_rib $no_endpoints $own_opens( ... ) )  # the argument is the capabilities
  selected: $route_monitoring( $loc_rib $carry( ... ) )
  vrf: 03 00 0000fbf5000000 ... times16( 00 ) 0000fbf5 c0000202 $time  # the Loc-RIB of 64501:N
  second_loc_rib: 03 00 times24( 00 ) 0000fbf5 c0000203 $time  # BGP ID 192.0.2.3
  only: $update( 0000 len2( ... ) 18 c63364 )   # 198.51.100.0/24 with just these attributes
  with_path: $only( $origin 40 02 len1( ... ) $next_hop )  # with these AS_PATH segments

cases:
  - id: loc-rib/whole-life
    title: The global Loc-RIB comes up, sends a route and goes down
    rules: [station.loc-rib, station.peer-down, loc-rib.local-routes, loc-rib.address, loc-rib.identity,
            loc-rib.endpoints, loc-rib.four-octet-as, loc-rib.open-repeated, loc-rib.family, loc-rib.global-name,
            loc-rib.down-reason, loc-rib.down-name, loc-rib.mirroring]
    spec: RFC 9069 §5
    opening: initiation
    wire: |
      $loc_rib_up( 0003 len2( "global" ) )
      $selected( $announce( 18 c63364 ) )
      $selected( $end_of_rib )
      $peer_down( $loc_rib 06 0003 len2( "global" ) )
    events:
      - {event: peer_up, peer_address: 0.0.0.0, peer_as: 64501, rib: loc_rib, peer_type: loc_rib,
         peer_bgp_id: 192.0.2.2, local_port: 0, remote_port: 0, tlvs: [{type: vrf_table_name, value: global}]}
      - {event: announce, prefix: 198.51.100.0/24, peer_address: 0.0.0.0, peer_as: 64501, rib: loc_rib}
      - {event: end_of_rib, peer_address: 0.0.0.0, peer_as: 64501, rib: loc_rib}
      - {event: peer_down, peer_address: 0.0.0.0, peer_as: 64501, rib: loc_rib, reason: local_tlvs,
         tlvs: [{type: vrf_table_name, value: global}]}

  - id: loc-rib/unnamed
    title: A Loc-RIB needs no name, and then its Peer Down has no TLV
    rules: [station.loc-rib, loc-rib.global-name, loc-rib.down-name]
    spec: RFC 9069 §5
    opening: initiation
    wire: |
      $loc_rib_up( )
      $peer_down( $loc_rib 06 )
    events:
      - {event: peer_up, peer_address: 0.0.0.0, peer_as: 64501, rib: loc_rib}
      - {event: peer_down, peer_address: 0.0.0.0, peer_as: 64501, rib: loc_rib, reason: local_tlvs}

  - id: loc-rib/filtered
    title: The first flag is F, not V, and a filtered view has a name of its own
    rules: [station.loc-rib, peer.reserved-flags, peer.address-family, loc-rib.global-name]
    spec: RFC 9069 §4.2
    opening: initiation
    wire: |
      $peer_up( 03 80 $loc_rib_after_flags $no_endpoints $own_opens( $unicast ) 0003 len2( "ebgp-only" ) )
      $route_monitoring( 03 80 $loc_rib_after_flags $carry( $announce( 18 c63364 ) ) )
    events:
      - {event: peer_up, peer_address: 0.0.0.0, peer_as: 64501, rib: loc_rib, peer_flags: [filtered],
         tlvs: [{type: vrf_table_name, value: ebgp-only}]}
      - {event: announce, prefix: 198.51.100.0/24, peer_address: 0.0.0.0, peer_as: 64501, rib: loc_rib,
         peer_flags: [filtered]}

  - id: loc-rib/other-peers-flags
    title: The bits of L, A and O mean nothing to a Loc-RIB
    rules: [station.reserved-flags, station.loc-rib, peer.reserved-flags, update.as-width]
    spec: RFC 9069 §4.2
    opening: initiation
    wire: |
      $loc_rib_up( )
      $route_monitoring( 03 70 $loc_rib_after_flags $carry( $announce( 18 c63364 ) ) )
    events:
      - {event: peer_up, peer_address: 0.0.0.0, peer_as: 64501, rib: loc_rib}
      - {event: announce, prefix: 198.51.100.0/24, peer_address: 0.0.0.0, peer_as: 64501, rib: loc_rib, peer_flags: [1,
         2, 3]}
    findings: [peer.reserved-flags]

  - id: loc-rib/two-distinguishers
    title: One Loc-RIB goes down, and another with the same BGP ID keeps its ADD-PATH
    rules: [station.loc-rib, station.peer-identity, peer.after-down, loc-rib.global-name]
    opening: initiation
    wire: |
      $peer_up( $vrf( 01 ) $no_endpoints $own_opens( $unicast $add_ipv4( 03 ) ) 0003 len2( "red" ) )
      $peer_up( $vrf( 02 ) $no_endpoints $own_opens( $unicast ) 0003 len2( "blue" ) )
      $route_monitoring( $vrf( 02 ) $carry( $end_of_rib ) )
      $peer_down( $vrf( 02 ) 06 0003 len2( "blue" ) )
      $route_monitoring( $vrf( 01 ) $carry( $announce( $disguised_id 18 c63364 ) ) )
    events:
      - {event: peer_up, peer_address: 0.0.0.0, peer_as: 64501, rib: loc_rib, peer_distinguisher: "64501:1",
         tlvs: [{type: vrf_table_name, value: red}]}
      - {event: peer_up, peer_address: 0.0.0.0, peer_as: 64501, rib: loc_rib, peer_distinguisher: "64501:2",
         tlvs: [{type: vrf_table_name, value: blue}]}
      - {event: end_of_rib, peer_address: 0.0.0.0, peer_as: 64501, rib: loc_rib, peer_distinguisher: "64501:2"}
      - {event: peer_down, peer_address: 0.0.0.0, peer_as: 64501, rib: loc_rib, peer_distinguisher: "64501:2",
         tlvs: [{type: vrf_table_name, value: blue}]}
      - {event: announce, prefix: 198.51.100.0/24, peer_address: 0.0.0.0, peer_as: 64501, rib: loc_rib,
         peer_distinguisher: "64501:1", path_id: 402653191}

  - id: loc-rib/two-bgp-ids
    title: Loc-RIBs that differ only in BGP ID are apart
    rules: [station.loc-rib, peer.after-down, loc-rib.identity]
    opening: initiation
    wire: |
      $loc_rib_up( )
      $peer_up( $second_loc_rib $no_endpoints
        times2( $pdu( 01 04 fbf5 00b4 c0000203 len1( 02 len1( 41 04 0000fbf5 $unicast ) ) ) ) )
      $peer_down( $second_loc_rib 06 )
      $selected( $announce( 18 c63364 ) )
    events:
      - {event: peer_up, peer_address: 0.0.0.0, peer_as: 64501, rib: loc_rib, peer_bgp_id: 192.0.2.2}
      - {event: peer_up, peer_address: 0.0.0.0, peer_as: 64501, rib: loc_rib, peer_bgp_id: 192.0.2.3}
      - {event: peer_down, peer_address: 0.0.0.0, peer_as: 64501, rib: loc_rib, peer_bgp_id: 192.0.2.3}
      - {event: announce, prefix: 198.51.100.0/24, peer_address: 0.0.0.0, peer_as: 64501, rib: loc_rib,
         peer_bgp_id: 192.0.2.2}

  - id: loc-rib/peer-ups-add-up
    title: One Peer Up for each family, and the first one's ADD-PATH still holds
    rules: [station.loc-rib, station.add-path, loc-rib.family, update.path-ids]
    opening: initiation
    wire: |
      $loc_rib_can( 01 04 0001 00 01 $add_ipv4( 03 ) )  # IPv4 unicast
      $loc_rib_can( 01 04 0002 00 01 )               # IPv6 unicast
      $selected( $announce( $disguised_id 18 c63364 ) )
      $selected( $ipv6_announce( 20 20010db8 ) )
    events:
      - {event: peer_up, peer_address: 0.0.0.0, peer_as: 64501, rib: loc_rib}
      - {event: peer_up, peer_address: 0.0.0.0, peer_as: 64501, rib: loc_rib}
      - {event: announce, prefix: 198.51.100.0/24, peer_address: 0.0.0.0, peer_as: 64501, rib: loc_rib,
         path_id: 402653191}
      - {event: announce, family: ipv6_unicast, prefix: "2001:db8::/32", peer_address: 0.0.0.0, peer_as: 64501,
         rib: loc_rib}

  - id: loc-rib/down-forgets-capabilities
    title: Peer Ups add up only until a Peer Down
    rules: [station.loc-rib, station.add-path, update.path-ids]
    spec: RFC 9069 §5.2
    opening: initiation
    wire: |
      $loc_rib_can( $unicast $add_ipv4( 03 ) )
      $peer_down( $loc_rib 06 )
      $loc_rib_up( )
      $selected( $announce( 18 c63364  18 cb0071 ) )  # would also parse as one route with an ID
    events:
      - {event: peer_up, peer_address: 0.0.0.0, peer_as: 64501, rib: loc_rib}
      - {event: peer_down, peer_address: 0.0.0.0, peer_as: 64501, rib: loc_rib}
      - {event: peer_up, peer_address: 0.0.0.0, peer_as: 64501, rib: loc_rib}
      - {event: announce, prefix: 198.51.100.0/24, peer_address: 0.0.0.0, peer_as: 64501, rib: loc_rib}
      - {event: announce, prefix: 203.0.113.0/24, peer_address: 0.0.0.0, peer_as: 64501, rib: loc_rib}

  - id: loc-rib/add-path-any-mode
    title: Receive alone, or Send alone, means path IDs
    rules: [station.loc-rib, station.add-path, update.path-ids]
    spec: RFC 9069 §5.2
    opening: initiation
    wire: |
      $loc_rib_can( $unicast 45 08 0001 01 01  0002 01 02 )  # IPv4 Receive, IPv6 Send
      $selected( $announce( $disguised_id 18 c63364 ) )
      $selected( $ipv6_announce( $disguised_id 20 20010db8 ) )
    events:
      - {event: peer_up, peer_address: 0.0.0.0, peer_as: 64501, rib: loc_rib}
      - {event: announce, prefix: 198.51.100.0/24, peer_address: 0.0.0.0, peer_as: 64501, rib: loc_rib,
         path_id: 402653191}
      - {event: announce, family: ipv6_unicast, prefix: "2001:db8::/32", peer_address: 0.0.0.0, peer_as: 64501,
         rib: loc_rib, path_id: 402653191}

  - id: loc-rib/undeclared-path-ids
    title: Path IDs, though the OPEN has no ADD-PATH
    rules: [update.path-ids]
    opening: initiation
    wire: |
      $loc_rib_up( )
      $selected( $announce( 00000001 18 c63364 ) )
    events:
      - {event: peer_up, peer_address: 0.0.0.0, peer_as: 64501, rib: loc_rib}
      - {event: announce, prefix: 198.51.100.0/24, peer_address: 0.0.0.0, peer_as: 64501, rib: loc_rib, path_id: 1,
         free: The bytes contradict the OPENs}
    findings: [update.path-ids]

  - id: loc-rib/path-ids-of-other-family
    title: Path IDs in IPv6, though the OPEN lists them for IPv4 only
    rules: [update.path-ids]
    opening: initiation
    wire: |
      $loc_rib_can( $unicast $add_ipv4( 03 ) )
      $selected( $ipv6_announce( 00000001 20 20010db8 ) )
    events:
      - {event: peer_up, peer_address: 0.0.0.0, peer_as: 64501, rib: loc_rib}
      - {event: announce, family: ipv6_unicast, prefix: "2001:db8::/32", peer_address: 0.0.0.0, peer_as: 64501,
         rib: loc_rib, path_id: 1,
         free: The bytes contradict the OPENs}
    findings: [update.path-ids]

  - id: loc-rib/two-byte-path
    title: A Loc-RIB's path has 2-byte AS numbers
    rules: [update.as-width]
    opening: initiation
    wire: |
      $loc_rib_up( )
      $selected( $with_path( 02 02 fbf4 fbfe ) )
    events:
      - {event: peer_up, peer_address: 0.0.0.0, peer_as: 64501, rib: loc_rib}
      - {event: announce, prefix: 198.51.100.0/24, peer_address: 0.0.0.0, peer_as: 64501, rib: loc_rib,
         free: A Loc-RIB's AS numbers have four bytes}
    findings: [update.as-width]

  - id: loc-rib/zero-identity
    title: AS and BGP ID are zero in the Peer Up and real in the routes
    rules: [loc-rib.identity]
    opening: initiation
    wire: |
      $peer_up( 03 00 times32( 00 ) $time $no_endpoints $own_opens( $unicast ) )
      $selected( $announce( 18 c63364 ) )
    events:
      - {event: peer_up, peer_address: 0.0.0.0, peer_as: 0, rib: loc_rib, free: The Peer Up names no router}
      - {event: announce, prefix: 198.51.100.0/24, peer_address: 0.0.0.0, peer_as: 64501, rib: loc_rib}
    findings: [loc-rib.identity]

  - id: loc-rib/with-address
    title: The peer address is filled in
    rules: [loc-rib.address]
    opening: initiation
    wire: |
      $peer_up( 03 00 0000000000000000 $router_ipv4 0000fbf5 c0000202 $time $no_endpoints $own_opens( $unicast ) )
    events:
      - {event: peer_up, peer_address: 0.0.0.0, peer_as: 64501, rib: loc_rib, free: A Loc-RIB has no address}
    findings: [loc-rib.address]

  - id: loc-rib/with-local-address
    title: The local address is filled in
    rules: [loc-rib.endpoints]
    opening: initiation
    wire: |
      $peer_up( $loc_rib $router_ipv4 0000 0000 $own_opens( $unicast ) )
    events:
      - {event: peer_up, peer_address: 0.0.0.0, peer_as: 64501, rib: loc_rib, free: A Loc-RIB has no TCP session}
    findings: [loc-rib.endpoints]

  - id: loc-rib/with-port
    title: A port is filled in
    rules: [loc-rib.endpoints]
    opening: initiation
    wire: |
      $peer_up( $loc_rib times16( 00 ) 0000 00b3 $own_opens( $unicast ) )
    events:
      - {event: peer_up, peer_address: 0.0.0.0, peer_as: 64501, rib: loc_rib, free: A Loc-RIB has no TCP session}
    findings: [loc-rib.endpoints]

  - id: loc-rib/no-four-octet-as
    title: The OPEN lacks the 4-octet AS capability, and paths are wide anyway
    rules: [loc-rib.four-octet-as, update.as-width]
    opening: initiation
    wire: |
      $peer_up( $loc_rib $no_endpoints times2( $pdu( 01 04 fbf5 00b4 c0000202 len1( 02 len1( $unicast ) ) ) ) )
      $selected( $announce( 18 c63364 ) )
    events:
      - {event: peer_up, peer_address: 0.0.0.0, peer_as: 64501, rib: loc_rib, free: A mandatory capability is missing}
      - {event: announce, prefix: 198.51.100.0/24, peer_address: 0.0.0.0, peer_as: 64501, rib: loc_rib}
    findings: [loc-rib.four-octet-as]

  - id: loc-rib/opens-differ
    title: The second OPEN has one more capability than the first
    rules: [loc-rib.open-repeated]
    opening: initiation
    wire: |
      $peer_up( $loc_rib $no_endpoints $sent_open( $unicast ) $sent_open( $unicast 02 00 ) )  # route refresh
    events:
      - {event: peer_up, peer_address: 0.0.0.0, peer_as: 64501, rib: loc_rib, free: The OPENs differ}
    findings: [loc-rib.open-repeated]

  - id: loc-rib/unlisted-family
    title: IPv6 routes after a Peer Up for IPv4 alone
    rules: [loc-rib.family, peer.family]
    opening: initiation
    wire: |
      $loc_rib_can( 01 04 0001 00 01 )
      $selected( $ipv6_announce( 20 20010db8 ) )
    events:
      - {event: peer_up, peer_address: 0.0.0.0, peer_as: 64501, rib: loc_rib}
      - {event: announce, family: ipv6_unicast, prefix: "2001:db8::/32", peer_address: 0.0.0.0, peer_as: 64501,
         rib: loc_rib,
         free: No Peer Up lists the family}
    findings: [loc-rib.family]

  - id: loc-rib/other-name
    title: The default instance is not called global
    rules: [loc-rib.global-name]
    opening: initiation
    wire: |
      $loc_rib_up( 0003 len2( "main" ) )
    events:
      - {event: peer_up, peer_address: 0.0.0.0, peer_as: 64501, rib: loc_rib,
         tlvs: [{type: vrf_table_name, value: main}]}
    findings: [loc-rib.global-name]

  - id: loc-rib/second-name
    title: The default instance may have another name beside global
    rules: [station.string-order, loc-rib.global-name]
    spec: RFC 9069 §5.2.1
    opening: initiation
    wire: |
      $loc_rib_up( 0003 len2( "main" ) 0003 len2( "global" ) )
    events:
      - {event: peer_up, peer_address: 0.0.0.0, peer_as: 64501, rib: loc_rib,
         tlvs: [{type: vrf_table_name, value: main}, {type: vrf_table_name, value: global}]}

  - id: loc-rib/down-with-reason-5
    title: A Loc-RIB goes down as an ordinary peer would
    rules: [loc-rib.down-reason]
    opening: initiation
    wire: |
      $loc_rib_up( )
      $peer_down( $loc_rib 05 )
    events:
      - {event: peer_up, peer_address: 0.0.0.0, peer_as: 64501, rib: loc_rib}
      - {event: peer_down, peer_address: 0.0.0.0, peer_as: 64501, rib: loc_rib, reason: deconfigured,
         free: A Loc-RIB has only reason 6}
    findings: [loc-rib.down-reason]

  - id: loc-rib/down-without-name
    title: The Peer Down drops the name that the Peer Up gave
    rules: [loc-rib.down-name]
    opening: initiation
    wire: |
      $loc_rib_up( 0003 len2( "global" ) )
      $peer_down( $loc_rib 06 )
    events:
      - {event: peer_up, peer_address: 0.0.0.0, peer_as: 64501, rib: loc_rib,
         tlvs: [{type: vrf_table_name, value: global}]}
      - {event: peer_down, peer_address: 0.0.0.0, peer_as: 64501, rib: loc_rib, free: The name is missing}
    findings: [loc-rib.down-name]

  - id: loc-rib/mirrored-update
    title: An UPDATE mirrored for a Loc-RIB is ignored
    rules: [station.loc-rib-mirroring, loc-rib.mirroring]
    opening: initiation
    wire: |
      $loc_rib_up( )
      $route_mirroring( $loc_rib 0000 len2( $announce( 18 cb0071 ) ) )
      $selected( $announce( 18 c63364 ) )
    events:
      - {event: peer_up, peer_address: 0.0.0.0, peer_as: 64501, rib: loc_rib}
      - {event: announce, prefix: 198.51.100.0/24, peer_address: 0.0.0.0, peer_as: 64501, rib: loc_rib}
    findings: [loc-rib.mirroring]

  - id: loc-rib/mirrored-loss
    title: A loss reported for a Loc-RIB is ignored, and one for a real peer is not
    rules: [station.loc-rib-mirroring, loc-rib.mirroring]
    wire: |
      $loc_rib_up( )
      $route_mirroring( $loc_rib 0001 len2( 0001 ) )
      $route_mirroring( $peer 0001 len2( 0001 ) )
    events:
      - {event: peer_up, peer_address: 0.0.0.0, peer_as: 64501, rib: loc_rib}
      - {event: mirror, tlvs: [{type: information, value: messages_lost}]}
    findings: [loc-rib.mirroring]

  - id: loc-rib/mirrored-notification
    title: A NOTIFICATION mirrored for a Loc-RIB does not end it
    rules: [station.loc-rib-mirroring, loc-rib.mirroring, peer.after-down]
    opening: initiation
    wire: |
      $loc_rib_up( )
      $route_mirroring( $loc_rib 0000 len2( $pdu( 03 06 00 ) ) )  # Cease
      $selected( $announce( 18 c63364 ) )
    events:
      - {event: peer_up, peer_address: 0.0.0.0, peer_as: 64501, rib: loc_rib}
      - {event: announce, prefix: 198.51.100.0/24, peer_address: 0.0.0.0, peer_as: 64501, rib: loc_rib}
    findings: [loc-rib.mirroring]

  - id: loc-rib/zero-as
    title: The Peer Up has the router's BGP ID, and AS 0
    rules: [loc-rib.identity]
    opening: initiation
    wire: |
      $peer_up( 03 00 times28( 00 ) c0000202 $time $no_endpoints $own_opens( $unicast ) )
    events:
      - {event: peer_up, peer_address: 0.0.0.0, peer_as: 0, rib: loc_rib, free: The Peer Up names no AS}
    findings: [loc-rib.identity]

  - id: loc-rib/label-stack
    title: A Loc-RIB's own OPEN can allow a stack of labels
    rules: [station.label-stacks, update.labels]
    opening: initiation
    wire: |
      $loc_rib_can( 01 04 0001 00 04  08 04 0001 04 02 )
      $selected( $mp_announce( 0001 04 04 c0000201 00  38 000640 000c81 0a ) )  # with one label, this would be a /32
    events:
      - {event: peer_up, peer_address: 0.0.0.0, peer_as: 64501, rib: loc_rib}
      - {event: announce, family: ipv4_labelled, prefix: 10.0.0.0/8, labels: [100, 200],
         peer_address: 0.0.0.0, peer_as: 64501, rib: loc_rib}

  - id: loc-rib/two-names-down
    title: A Peer Down of reason 6 has all the names of its Peer Up, in order
    rules: [station.string-order, station.peer-down, loc-rib.down-name]
    spec: RFC 9069 §5.3
    opening: initiation
    wire: |
      $loc_rib_up( 0003 len2( "global" ) 0003 len2( "default" ) )
      $peer_down( $loc_rib 06 0003 len2( "global" ) 0003 len2( "default" ) )
    events:
      - {event: peer_up, peer_address: 0.0.0.0, peer_as: 64501,
         tlvs: &names [{type: vrf_table_name, value: global}, {type: vrf_table_name, value: default}]}
      - {event: peer_down, peer_address: 0.0.0.0, peer_as: 64501, tlvs: *names}
