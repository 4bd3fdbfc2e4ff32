# What stands after several messages, in one session or in more. A route that should outlive the others is in each case,
# so that a collector which keeps nothing does not pass.
format: 1

defaults:
  announce: {family: ipv4_unicast}
  withdraw: {family: ipv4_unicast}

parts:
  # Three routes: 198.51.100.0/24, 203.0.113.0/24 and 192.0.2.128/25.
  first: 18 c63364
  second: 18 cb0071
  third: 19 c0000280
  ipv6_route: 30 20010db8 0001                  # 2001:db8:1::/48
  ipv6_hop: len1( 20010db8 00000000 00000000 00000001 )
  ipv6_announce: $mp_announce( 0002 01 $ipv6_hop 00 ... )
  ipv6_withdraw: $mp_withdraw( 0002 01 ... )
  # An announcement with the path 64500 64511, and one as the router sends it, with 64501 64510.
  announce_other: $update( 0000 len2( $origin 40 02 0a 02 02 0000fbf4 0000fbff $next_hop ) ... )
  advertise: $update( 0000 len2( $origin 40 02 0a 02 02 0000fbf5 0000fbfe 40 03 04 c0000202 ) ... )

  # Route Monitoring for each view of the peer 192.0.2.1. The argument is the UPDATE.
  in_pre: $route_monitoring( $peer $carry( ... ) )
  in_post: $route_monitoring( 00 40 $peer_after_flags $carry( ... ) )
  out_pre: $route_monitoring( 00 10 $peer_after_flags $carry( ... ) )
  out_post: $route_monitoring( 00 50 $peer_after_flags $carry( ... ) )
  opens: $endpoints $sent_open( $unicast ... ) $received_open( $unicast ... )
  with_ids: 45 04 0001 01 03                    # ADD-PATH for IPv4 unicast, both ways
  goes_down: $peer_down( $peer 04 )

  # A second session with the same neighbour, at 192.0.2.3.
  twin: 00 00 times20( 00 ) c0000203 0000fbf4 c0000201 $time
  # 192.0.2.1 in a VRF, and a VRF's Loc-RIB. The argument is the last byte of the distinguisher 64501:N.
  vrf_peer: 01 00 0000fbf5 000000 ... times12( 00 ) c0000201 0000fbf4 c0000201 $time
  vrf_loc_rib: 03 00 0000fbf5 000000 ... times16( 00 ) 0000fbf5 c0000202 $time
  loc_rib_opens: $no_endpoints $sent_open( ... ) $sent_open( ... )
  # Another router, whose AS and BGP ID are the same, as they may be in another network.
  hello_r2: $initiation( 0001 len2( "test router" ) 0002 len2( "r2" ) )

cases:
  - id: state/replaced
    title: A later announcement replaces an earlier one
    rules: [station.replacement]
    about: [prefix, as_path]
    any_warnings: true
    wire: |
      $in_pre( $announce( $first $second ) )
      $in_pre( $announce_other( $first ) )
    events:
      - {event: announce, prefix: 198.51.100.0/24}
      - {event: announce, prefix: 203.0.113.0/24}
      - {event: announce, prefix: 198.51.100.0/24, as_path: 64500 64511}

  - id: state/replaced-whole
    title: A replacement keeps none of the earlier attributes
    rules: [station.replacement]
    about: [med]
    any_warnings: true
    wire: |
      $in_pre( $update( 0000 len2( $origin $as_path $next_hop 80 04 04 00000005 ) $first $second ) )
      $in_pre( $announce( $first ) )
    events:
      - {event: announce, prefix: 198.51.100.0/24, med: 5}
      - {event: announce, prefix: 203.0.113.0/24, med: 5}
      - {event: announce, prefix: 198.51.100.0/24, med: null}

  - id: state/withdrawn
    title: A withdrawal removes one of the routes that were announced together
    rules: [station.replacement]
    about: [prefix]
    any_warnings: true
    wire: |
      $in_pre( $announce( $first $second ) )
      $in_pre( $ipv6_announce( $ipv6_route ) )
      $in_pre( $withdraw( $first ) )
      $in_pre( $ipv6_withdraw( $ipv6_route ) )
    events:
      - {event: announce, prefix: 198.51.100.0/24}
      - {event: announce, prefix: 203.0.113.0/24}
      - {event: announce, prefix: "2001:db8:1::/48", family: ipv6_unicast}
      - {event: withdraw, prefix: 198.51.100.0/24}
      - {event: withdraw, prefix: "2001:db8:1::/48", family: ipv6_unicast}

  - id: state/announced-twice
    title: One withdrawal removes a route that was announced twice
    rules: [station.replacement]
    about: [prefix]
    any_warnings: true
    wire: |
      $in_pre( $announce( $first $second ) )
      $in_pre( $announce( $first ) )
      $in_pre( $announce_other( $first ) )
      $in_pre( $withdraw( $first ) )
    events:
      - {event: announce, prefix: 198.51.100.0/24}
      - {event: announce, prefix: 203.0.113.0/24}
      - {event: announce, prefix: 198.51.100.0/24}
      - {event: announce, prefix: 198.51.100.0/24, as_path: 64500 64511}
      - {event: withdraw, prefix: 198.51.100.0/24}

  - id: state/announced-again
    title: A route that was withdrawn can return
    rules: [station.replacement]
    about: [prefix, as_path]
    any_warnings: true
    wire: |
      $in_pre( $announce( $first ) )
      $in_pre( $withdraw( $first ) )
      $in_pre( $announce_other( $first ) )
    events:
      - {event: announce, prefix: 198.51.100.0/24}
      - {event: withdraw, prefix: 198.51.100.0/24}
      - {event: announce, prefix: 198.51.100.0/24, as_path: 64500 64511}

  - id: state/withdrawn-first
    title: A withdrawal that comes first does not hold against the announcement
    rules: [station.replacement]
    about: [prefix]
    spec: RFC 7854 §9
    any_warnings: true
    wire: |
      $in_pre( $withdraw( $first ) )
      $in_pre( $announce( $first ) )
    events:
      - {event: withdraw, prefix: 198.51.100.0/24}
      - {event: announce, prefix: 198.51.100.0/24}

  - id: state/longer-prefixes
    title: A withdrawal leaves the longer and the shorter prefixes of its address
    rules: [station.replacement]
    about: [prefix]
    any_warnings: true
    wire: |
      $in_pre( $announce( 08 0a  10 0a00  18 0a0000 ) )
      $in_pre( $withdraw( 10 0a00 ) )
    events:
      - {event: announce, prefix: 10.0.0.0/8}
      - {event: announce, prefix: 10.0.0.0/16}
      - {event: announce, prefix: 10.0.0.0/24}
      - {event: withdraw, prefix: 10.0.0.0/16}

  - id: state/end-of-rib
    title: End-of-RIB removes no route
    rules: [station.replacement]
    about: [prefix]
    spec: RFC 7854 §3.3
    any_warnings: true
    wire: |
      $in_pre( $announce( $first ) )
      $in_pre( $end_of_rib )
      $in_pre( $announce( $second ) )
    events:
      - {event: announce, prefix: 198.51.100.0/24}
      - {event: end_of_rib}
      - {event: announce, prefix: 203.0.113.0/24}

  - id: state/default-routes
    title: The default route of each family stands beside the others
    rules: [station.replacement]
    about: [prefix]
    spec: RFC 4271 §4.3
    any_warnings: true
    wire: |
      $in_pre( $announce( 00 ) )
      $in_pre( $ipv6_announce( 00 ) )
      $in_pre( $announce( $first ) )
    events:
      - {event: announce, prefix: 0.0.0.0/0}
      - {event: announce, prefix: "::/0", family: ipv6_unicast}
      - {event: announce, prefix: 198.51.100.0/24}

  - id: state/default-route-withdrawn
    title: Withdrawing a default route removes no other, nor that of the other family
    rules: [station.replacement]
    about: [prefix]
    spec: RFC 4271 §4.3
    any_warnings: true
    wire: |
      $in_pre( $announce( 00 ) )
      $in_pre( $ipv6_announce( 00 ) )
      $in_pre( $announce( $first ) )
      $in_pre( $withdraw( 00 ) )
    events:
      - {event: announce, prefix: 0.0.0.0/0}
      - {event: announce, prefix: "::/0", family: ipv6_unicast}
      - {event: announce, prefix: 198.51.100.0/24}
      - {event: withdraw, prefix: 0.0.0.0/0}

  - id: state/one-path
    title: A withdrawal removes one path, and a replacement changes one
    rules: [station.withdrawal]
    about: [path_id, as_path]
    spec: RFC 7911 §5
    any_warnings: true
    opening: initiation
    wire: |
      $peer_up( $peer $opens( $with_ids ) )
      $in_pre( $announce( 00000001 $first ) )
      $in_pre( $announce( 00000002 $first ) )
      $in_pre( $announce( 00000003 $first ) )
      $in_pre( $withdraw( 00000001 $first ) )
      $in_pre( $announce_other( 00000003 $first ) )
    events:
      - {event: peer_up}
      - {event: announce, prefix: 198.51.100.0/24, path_id: 1}
      - {event: announce, prefix: 198.51.100.0/24, path_id: 2}
      - {event: announce, prefix: 198.51.100.0/24, path_id: 3}
      - {event: withdraw, prefix: 198.51.100.0/24, path_id: 1}
      - {event: announce, prefix: 198.51.100.0/24, path_id: 3, as_path: 64500 64511}

  - id: state/views-apart
    title: A route has its own attributes before and after policy
    rules: [station.withdrawal]
    about: [rib, as_path]
    any_warnings: true
    wire: |
      $in_pre( $announce( $first ) )
      $in_post( $announce_other( $first ) )
    events:
      - {event: announce, prefix: 198.51.100.0/24}
      - {event: announce, prefix: 198.51.100.0/24, rib: adj_rib_in_post, as_path: 64500 64511}

  - id: state/one-view
    title: A withdrawal after policy leaves the route before policy, and the reverse
    rules: [station.withdrawal]
    about: [rib]
    any_warnings: true
    wire: |
      $in_pre( $announce( $first $second ) )
      $in_post( $announce_other( $first $second ) )
      $in_post( $withdraw( $first ) )
      $in_pre( $withdraw( $second ) )
    events:
      - {event: announce, prefix: 198.51.100.0/24}
      - {event: announce, prefix: 203.0.113.0/24}
      - {event: announce, prefix: 198.51.100.0/24, rib: adj_rib_in_post, as_path: 64500 64511}
      - {event: announce, prefix: 203.0.113.0/24, rib: adj_rib_in_post, as_path: 64500 64511}
      - {event: withdraw, prefix: 198.51.100.0/24, rib: adj_rib_in_post}
      - {event: withdraw, prefix: 203.0.113.0/24}

  - id: state/one-direction
    title: A withdrawal from the Adj-RIB-Out leaves the Adj-RIB-In and the other view
    rules: [station.withdrawal]
    about: [rib]
    spec: RFC 8671 §4
    any_warnings: true
    wire: |
      $in_pre( $announce( $first ) )
      $out_pre( $advertise( $first $second ) )
      $out_post( $advertise( $first $second ) )
      $out_pre( $withdraw( $first ) )
      $out_post( $withdraw( $second ) )
    events:
      - {event: announce, prefix: 198.51.100.0/24}
      - {event: announce, prefix: 198.51.100.0/24, rib: adj_rib_out_pre, as_path: 64501 64510}
      - {event: announce, prefix: 203.0.113.0/24, rib: adj_rib_out_pre, as_path: 64501 64510}
      - {event: announce, prefix: 198.51.100.0/24, rib: adj_rib_out_post, as_path: 64501 64510}
      - {event: announce, prefix: 203.0.113.0/24, rib: adj_rib_out_post, as_path: 64501 64510}
      - {event: withdraw, prefix: 198.51.100.0/24, rib: adj_rib_out_pre}
      - {event: withdraw, prefix: 203.0.113.0/24, rib: adj_rib_out_post}

  - id: state/one-peer
    title: A withdrawal leaves another peer's route to the same prefix
    rules: [station.withdrawal]
    about: [peer_address]
    any_warnings: true
    wire: |
      $peer_up( $twin $opens )
      $in_pre( $announce( $first $second ) )
      $route_monitoring( $twin $carry( $announce_other( $first $second ) ) )
      $route_monitoring( $twin $carry( $withdraw( $first ) ) )
      $in_pre( $withdraw( $second ) )
    events:
      - {event: peer_up, peer_address: 192.0.2.3}
      - {event: announce, prefix: 198.51.100.0/24}
      - {event: announce, prefix: 203.0.113.0/24}
      - {event: announce, prefix: 198.51.100.0/24, peer_address: 192.0.2.3, as_path: 64500 64511}
      - {event: announce, prefix: 203.0.113.0/24, peer_address: 192.0.2.3, as_path: 64500 64511}
      - {event: withdraw, prefix: 198.51.100.0/24, peer_address: 192.0.2.3}
      - {event: withdraw, prefix: 203.0.113.0/24}

  - id: state/one-family
    title: A multicast withdrawal leaves the unicast route to the same prefix
    rules: [station.withdrawal]
    about: [family]
    spec: RFC 4760 §4
    any_warnings: true
    opening: initiation
    wire: |
      $peer_up( $peer $opens( 01 04 0001 00 02 ) )
      $in_pre( $announce( $first ) )
      $in_pre( $mp_announce( 0001 02 len1( c0000201 ) 00 $first $second ) )
      $in_pre( $mp_withdraw( 0001 02 $first ) )
    events:
      - {event: peer_up}
      - {event: announce, prefix: 198.51.100.0/24}
      - {event: announce, prefix: 198.51.100.0/24, family: ipv4_multicast}
      - {event: announce, prefix: 203.0.113.0/24, family: ipv4_multicast}
      - {event: withdraw, prefix: 198.51.100.0/24, family: ipv4_multicast}

  - id: state/one-distinguisher
    title: A VPN withdrawal leaves the same prefix under another distinguisher
    rules: [station.withdrawal]
    about: [rd]
    spec: RFC 4364 §4.1
    any_warnings: true
    opening: initiation
    wire: |
      $peer_up( $peer $opens( 01 04 0001 00 80 ) )
      $in_pre( $mp_announce( 0001 80 len1( times8( 00 ) c0000201 ) 00
        70 000641 0000fbf400000001 c63364  70 000651 0000fbf400000002 c63364 ) )
      $in_pre( $mp_withdraw( 0001 80  70 800000 0000fbf400000001 c63364 ) )
    events:
      - {event: peer_up}
      - {event: announce, prefix: 198.51.100.0/24, family: ipv4_vpn, rd: "64500:1"}
      - {event: announce, prefix: 198.51.100.0/24, family: ipv4_vpn, rd: "64500:2"}
      - {event: withdraw, prefix: 198.51.100.0/24, family: ipv4_vpn, rd: "64500:1"}

  - id: state/peer-down
    title: A Peer Down removes that peer's routes of each family, and no other peer's
    rules: [station.peer-routes]
    about: [peer_address]
    any_warnings: true
    wire: |
      $peer_up( $twin $opens )
      $in_pre( $announce( $first $second ) )
      $in_pre( $ipv6_announce( $ipv6_route ) )
      $route_monitoring( $twin $carry( $announce_other( $first ) ) )
      $goes_down
    events:
      - {event: peer_up, peer_address: 192.0.2.3}
      - {event: announce, prefix: 198.51.100.0/24}
      - {event: announce, prefix: 203.0.113.0/24}
      - {event: announce, prefix: "2001:db8:1::/48", family: ipv6_unicast}
      - {event: announce, prefix: 198.51.100.0/24, peer_address: 192.0.2.3, as_path: 64500 64511}
      - {event: peer_down}

  - id: state/peer-down-both-policies
    title: A Peer Down with no flags also removes the routes after policy
    rules: [station.peer-routes]
    about: [rib]
    any_warnings: true
    wire: |
      $peer_up( $twin $opens )
      $in_pre( $announce( $first ) )
      $in_post( $announce( $second ) )
      $route_monitoring( $twin $carry( $announce( $third ) ) )
      $goes_down
    events:
      - {event: peer_up, peer_address: 192.0.2.3}
      - {event: announce, prefix: 198.51.100.0/24}
      - {event: announce, prefix: 203.0.113.0/24, rib: adj_rib_in_post}
      - {event: announce, prefix: 192.0.2.128/25, peer_address: 192.0.2.3}
      - {event: peer_down}

  - id: state/peer-down-all-views
    title: A Peer Down removes the Adj-RIB-Out too
    rules: [station.peer-routes]
    about: [rib]
    any_warnings: true
    wire: |
      $peer_up( $twin $opens )
      $in_pre( $announce( $first ) )
      $in_post( $announce( $first ) )
      $out_pre( $advertise( $second ) )
      $out_post( $advertise( $second ) )
      $route_monitoring( $twin $carry( $announce( $third ) ) )
      $goes_down
    events:
      - {event: peer_up, peer_address: 192.0.2.3}
      - {event: announce, prefix: 198.51.100.0/24}
      - {event: announce, prefix: 198.51.100.0/24, rib: adj_rib_in_post}
      - {event: announce, prefix: 203.0.113.0/24, rib: adj_rib_out_pre, as_path: 64501 64510}
      - {event: announce, prefix: 203.0.113.0/24, rib: adj_rib_out_post, as_path: 64501 64510}
      - {event: announce, prefix: 192.0.2.128/25, peer_address: 192.0.2.3}
      - {event: peer_down}

  - id: state/peer-down-local-notification
    title: A Peer Down for a NOTIFICATION that was sent removes the routes
    rules: [station.peer-routes]
    about: [peer_address]
    any_warnings: true
    wire: |
      $peer_up( $twin $opens )
      $in_pre( $announce( $first ) )
      $route_monitoring( $twin $carry( $announce( $second ) ) )
      $peer_down( $peer 01 $pdu( 03 06 02 ) )
    events:
      - {event: peer_up, peer_address: 192.0.2.3}
      - {event: announce, prefix: 198.51.100.0/24}
      - {event: announce, prefix: 203.0.113.0/24, peer_address: 192.0.2.3}
      - {event: peer_down}

  - id: state/peer-down-fsm-event
    title: A Peer Down for an FSM event removes the routes
    rules: [station.peer-routes]
    about: [peer_address]
    any_warnings: true
    wire: |
      $peer_up( $twin $opens )
      $in_pre( $announce( $first ) )
      $route_monitoring( $twin $carry( $announce( $second ) ) )
      $peer_down( $peer 02 000a )
    events:
      - {event: peer_up, peer_address: 192.0.2.3}
      - {event: announce, prefix: 198.51.100.0/24}
      - {event: announce, prefix: 203.0.113.0/24, peer_address: 192.0.2.3}
      - {event: peer_down}

  - id: state/peer-down-remote-notification
    title: A Peer Down for a NOTIFICATION that was received removes the routes
    rules: [station.peer-routes]
    about: [peer_address]
    any_warnings: true
    wire: |
      $peer_up( $twin $opens )
      $in_pre( $announce( $first ) )
      $route_monitoring( $twin $carry( $announce( $second ) ) )
      $peer_down( $peer 03 $pdu( 03 04 00 ) )
    events:
      - {event: peer_up, peer_address: 192.0.2.3}
      - {event: announce, prefix: 198.51.100.0/24}
      - {event: announce, prefix: 203.0.113.0/24, peer_address: 192.0.2.3}
      - {event: peer_down}

  - id: state/peer-down-deconfigured
    title: A Peer Down for the end of its monitoring removes the routes
    rules: [station.peer-routes]
    about: [peer_address]
    any_warnings: true
    wire: |
      $peer_up( $twin $opens )
      $in_pre( $announce( $first ) )
      $route_monitoring( $twin $carry( $announce( $second ) ) )
      $peer_down( $peer 05 )
    events:
      - {event: peer_up, peer_address: 192.0.2.3}
      - {event: announce, prefix: 198.51.100.0/24}
      - {event: announce, prefix: 203.0.113.0/24, peer_address: 192.0.2.3}
      - {event: peer_down}

  - id: state/peer-returns
    title: A peer that returns starts with no routes
    rules: [station.peer-routes]
    about: [prefix]
    any_warnings: true
    wire: |
      $in_pre( $announce( $first $second ) )
      $in_post( $announce( $first ) )
      $goes_down
      $peer_is_up
      $in_pre( $announce( $third ) )
      $in_post( $announce( $third ) )
      $in_pre( $end_of_rib )
      $in_post( $end_of_rib )
    events:
      - {event: announce, prefix: 198.51.100.0/24}
      - {event: announce, prefix: 203.0.113.0/24}
      - {event: announce, prefix: 198.51.100.0/24, rib: adj_rib_in_post}
      - {event: peer_down}
      - {event: peer_up}
      - {event: announce, prefix: 192.0.2.128/25}
      - {event: announce, prefix: 192.0.2.128/25, rib: adj_rib_in_post}
      - {event: end_of_rib}
      - {event: end_of_rib, rib: adj_rib_in_post}

  - id: state/peer-returns-alike
    title: A peer that returns can announce what it had before
    rules: [station.peer-routes]
    about: [prefix]
    any_warnings: true
    wire: |
      $in_pre( $announce( $first $second ) )
      $goes_down
      $peer_is_up
      $in_pre( $announce( $first ) )
      $in_pre( $end_of_rib )
    events:
      - {event: announce, prefix: 198.51.100.0/24}
      - {event: announce, prefix: 203.0.113.0/24}
      - {event: peer_down}
      - {event: peer_up}
      - {event: announce, prefix: 198.51.100.0/24}
      - {event: end_of_rib}

  - id: state/vrf-peers
    title: Peers that differ only in distinguisher have their own routes and lives
    rules: [station.peer-identity]
    about: [peer_distinguisher]
    any_warnings: true
    wire: |
      $peer_up( $vrf_peer( 01 ) $opens )
      $peer_up( $vrf_peer( 02 ) $opens )
      $peer_up( $vrf_peer( 03 ) $opens )
      $in_pre( $announce( $first ) )
      $route_monitoring( $vrf_peer( 01 ) $carry( $announce( $first $second ) ) )
      $route_monitoring( $vrf_peer( 02 ) $carry( $announce_other( $first $second ) ) )
      $route_monitoring( $vrf_peer( 03 ) $carry( $announce( $first ) ) )
      $route_monitoring( $vrf_peer( 01 ) $carry( $withdraw( $second ) ) )
      $peer_down( $vrf_peer( 03 ) 04 )
    events:
      - {event: peer_up, peer_distinguisher: "64501:1"}
      - {event: peer_up, peer_distinguisher: "64501:2"}
      - {event: peer_up, peer_distinguisher: "64501:3"}
      - {event: announce, prefix: 198.51.100.0/24}
      - {event: announce, prefix: 198.51.100.0/24, peer_distinguisher: "64501:1"}
      - {event: announce, prefix: 203.0.113.0/24, peer_distinguisher: "64501:1"}
      - {event: announce, prefix: 198.51.100.0/24, peer_distinguisher: "64501:2", as_path: 64500 64511}
      - {event: announce, prefix: 203.0.113.0/24, peer_distinguisher: "64501:2", as_path: 64500 64511}
      - {event: announce, prefix: 198.51.100.0/24, peer_distinguisher: "64501:3"}
      - {event: withdraw, prefix: 203.0.113.0/24, peer_distinguisher: "64501:1"}
      - {event: peer_down, peer_distinguisher: "64501:3"}

  - id: state/loc-ribs
    title: Loc-RIBs that differ only in distinguisher have their own routes
    rules: [station.loc-rib]
    about: [rib, peer_distinguisher]
    any_warnings: true
    opening: initiation
    wire: |
      $peer_up( $loc_rib $loc_rib_opens( $unicast ) 0003 len2( "global" ) )
      $peer_up( $vrf_loc_rib( 01 ) $loc_rib_opens( $unicast ) 0003 len2( "red" ) )
      $route_monitoring( $loc_rib $carry( $announce( $first $second ) ) )
      $route_monitoring( $vrf_loc_rib( 01 ) $carry( $announce_other( $first $second ) ) )
      $route_monitoring( $vrf_loc_rib( 01 ) $carry( $withdraw( $second ) ) )
    events:
      - {event: peer_up, peer_address: 0.0.0.0, peer_as: 64501, tlvs: [{type: vrf_table_name, value: global}]}
      - {event: peer_up, peer_address: 0.0.0.0, peer_as: 64501, peer_distinguisher: "64501:1",
         tlvs: [{type: vrf_table_name, value: red}]}
      - {event: announce, prefix: 198.51.100.0/24, peer_address: 0.0.0.0, peer_as: 64501, rib: loc_rib}
      - {event: announce, prefix: 203.0.113.0/24, peer_address: 0.0.0.0, peer_as: 64501, rib: loc_rib}
      - {event: announce, prefix: 198.51.100.0/24, peer_address: 0.0.0.0, peer_as: 64501,
         peer_distinguisher: "64501:1", rib: loc_rib, as_path: 64500 64511}
      - {event: announce, prefix: 203.0.113.0/24, peer_address: 0.0.0.0, peer_as: 64501,
         peer_distinguisher: "64501:1", rib: loc_rib, as_path: 64500 64511}
      - {event: withdraw, prefix: 203.0.113.0/24, peer_address: 0.0.0.0, peer_as: 64501,
         peer_distinguisher: "64501:1", rib: loc_rib}

  - id: state/loc-rib-down
    title: A Loc-RIB's Peer Down removes its routes alone
    rules: [station.peer-routes]
    about: [rib, peer_distinguisher]
    any_warnings: true
    wire: |
      $peer_up( $loc_rib $loc_rib_opens( $unicast ) 0003 len2( "global" ) )
      $peer_up( $vrf_loc_rib( 01 ) $loc_rib_opens( $unicast ) 0003 len2( "red" ) )
      $in_pre( $announce( $first ) )
      $route_monitoring( $loc_rib $carry( $announce( $first ) ) )
      $route_monitoring( $vrf_loc_rib( 01 ) $carry( $announce_other( $first ) ) )
      $peer_down( $vrf_loc_rib( 01 ) 06 0003 len2( "red" ) )
    events:
      - {event: peer_up, peer_address: 0.0.0.0, peer_as: 64501, tlvs: [{type: vrf_table_name, value: global}]}
      - {event: peer_up, peer_address: 0.0.0.0, peer_as: 64501, peer_distinguisher: "64501:1",
         tlvs: [{type: vrf_table_name, value: red}]}
      - {event: announce, prefix: 198.51.100.0/24}
      - {event: announce, prefix: 198.51.100.0/24, peer_address: 0.0.0.0, peer_as: 64501, rib: loc_rib}
      - {event: announce, prefix: 198.51.100.0/24, peer_address: 0.0.0.0, peer_as: 64501,
         peer_distinguisher: "64501:1", rib: loc_rib, as_path: 64500 64511}
      - {event: peer_down, peer_address: 0.0.0.0, peer_as: 64501, peer_distinguisher: "64501:1",
         tlvs: [{type: vrf_table_name, value: red}]}

  - id: state/loc-rib-outlives-peer
    title: A peer's Peer Down leaves the Loc-RIB to say what becomes of its routes
    rules: [station.peer-routes]
    about: [rib]
    any_warnings: true
    wire: |
      $peer_up( $loc_rib $loc_rib_opens( $unicast ) 0003 len2( "global" ) )
      $in_pre( $announce( $first ) )
      $route_monitoring( $loc_rib $carry( $announce( $first ) ) )
      $goes_down
    events:
      - {event: peer_up, peer_address: 0.0.0.0, peer_as: 64501, tlvs: [{type: vrf_table_name, value: global}]}
      - {event: announce, prefix: 198.51.100.0/24}
      - {event: announce, prefix: 198.51.100.0/24, peer_address: 0.0.0.0, peer_as: 64501, rib: loc_rib}
      - {event: peer_down}

  - id: state/loc-rib-up-for-each-family
    title: A Loc-RIB's Peer Up for a second family leaves the routes of the first
    rules: [station.loc-rib]
    about: [rib]
    any_warnings: true
    opening: initiation
    wire: |
      $peer_up( $loc_rib $loc_rib_opens( 01 04 0001 00 01 ) 0003 len2( "global" ) )
      $route_monitoring( $loc_rib $carry( $announce( $first ) ) )
      $peer_up( $loc_rib $loc_rib_opens( 01 04 0002 00 01 ) 0003 len2( "global" ) )
      $route_monitoring( $loc_rib $carry( $ipv6_announce( $ipv6_route ) ) )
    events:
      - {event: peer_up, peer_address: 0.0.0.0, peer_as: 64501, tlvs: [{type: vrf_table_name, value: global}]}
      - {event: announce, prefix: 198.51.100.0/24, peer_address: 0.0.0.0, peer_as: 64501, rib: loc_rib}
      - {event: peer_up, peer_address: 0.0.0.0, peer_as: 64501, tlvs: [{type: vrf_table_name, value: global}]}
      - {event: announce, prefix: "2001:db8:1::/48", family: ipv6_unicast, peer_address: 0.0.0.0, peer_as: 64501,
         rib: loc_rib}

  - id: state/up-for-each-view
    title: With a Peer Up for each view, the L flag of a route still decides its view
    rules: [station.withdrawal]
    about: [rib]
    complaint: A station may log the second Peer Up
    any_warnings: true
    wire: |
      $peer_up( 00 40 $peer_after_flags $opens )
      $in_pre( $announce( $first ) )
      $in_post( $announce_other( $first $second ) )
      $in_post( $withdraw( $second ) )
    events:
      - {event: peer_up, optional: No text defines a second Peer Up}
      - {event: announce, prefix: 198.51.100.0/24}
      - {event: announce, prefix: 198.51.100.0/24, rib: adj_rib_in_post, as_path: 64500 64511}
      - {event: announce, prefix: 203.0.113.0/24, rib: adj_rib_in_post, as_path: 64500 64511}
      - {event: withdraw, prefix: 203.0.113.0/24, rib: adj_rib_in_post}

  - id: state/up-for-a-later-view
    title: The Peer Up of a second view leaves the routes of the first
    rules: [station.withdrawal]
    about: [rib]
    should: No text defines a second Peer Up
    complaint: A station may log the second Peer Up
    any_warnings: true
    wire: |
      $in_pre( $announce( $first ) )
      $peer_up( 00 40 $peer_after_flags $opens )
      $in_post( $announce( $second ) )
    events:
      - {event: announce, prefix: 198.51.100.0/24}
      - {event: peer_up, optional: No text defines a second Peer Up}
      - {event: announce, prefix: 203.0.113.0/24, rib: adj_rib_in_post}

  - id: state/two-routers
    title: Two routers with the same peer and prefixes have their own routes
    rules: [station.routers]
    about: [prefix, as_path]
    any_warnings: true
    wire: |
      $in_pre( $announce( $first $second ) )
    events:
      - {event: announce, prefix: 198.51.100.0/24}
      - {event: announce, prefix: 203.0.113.0/24}
    then:
      - session: 1
        wire: |
          $hello_r2
          $peer_is_up
          $in_pre( $announce_other( $first $second ) )
        events:
          - {event: initiation, tlvs: [{type: sys_descr, value: test router}, {type: sys_name, value: r2}]}
          - {event: peer_up}
          - {event: announce, prefix: 198.51.100.0/24, as_path: 64500 64511}
          - {event: announce, prefix: 203.0.113.0/24, as_path: 64500 64511}
      - session: 0
        wire: |
          $in_pre( $withdraw( $first ) )
        events:
          - {event: withdraw, prefix: 198.51.100.0/24}

  - id: state/two-routers-peer-down
    title: One router's Peer Down leaves the other's routes from the same peer
    rules: [station.routers]
    about: [prefix, as_path]
    any_warnings: true
    wire: |
      $in_pre( $announce( $first $second ) )
    events:
      - {event: announce, prefix: 198.51.100.0/24}
      - {event: announce, prefix: 203.0.113.0/24}
    then:
      - session: 1
        wire: |
          $hello_r2
          $peer_is_up
          $in_pre( $announce_other( $first ) )
          $goes_down
        events:
          - {event: initiation, tlvs: [{type: sys_descr, value: test router}, {type: sys_name, value: r2}]}
          - {event: peer_up}
          - {event: announce, prefix: 198.51.100.0/24, as_path: 64500 64511}
          - {event: peer_down}
      - session: 0
        wire: |
          $in_pre( $announce( $third ) )
        events:
          - {event: announce, prefix: 192.0.2.128/25}

  - id: state/two-routers-add-path
    title: One router's ADD-PATH does not hold for the other's session with the same peer
    rules: [station.routers]
    about: [path_id]
    any_warnings: true
    opening: initiation
    wire: |
      $peer_up( $peer $opens( $with_ids ) )
    events:
      - {event: peer_up}
    then:
      - session: 1
        wire: |
          $hello_r2
          $peer_is_up
        events:
          - {event: initiation, tlvs: [{type: sys_descr, value: test router}, {type: sys_name, value: r2}]}
          - {event: peer_up}
      - session: 0
        wire: |
          $in_pre( $announce( 18000007 $third ) )
        events:
          - {event: announce, prefix: 192.0.2.128/25, path_id: 402653191}
      - session: 1
        wire: |
          $in_pre( $announce_other( $first $second ) )
        events:
          - {event: announce, prefix: 198.51.100.0/24, as_path: 64500 64511}
          - {event: announce, prefix: 203.0.113.0/24, as_path: 64500 64511}

  - id: state/two-routers-no-add-path
    title: A router's routes have no path IDs, though another router then agrees on them
    rules: [station.routers]
    about: [prefix]
    any_warnings: true
    wire: |
      $in_pre( $end_of_rib )
    events:
      - {event: end_of_rib}
    then:
      - session: 1
        wire: |
          $hello_r2
          $peer_up( $peer $opens( $with_ids ) )
        events:
          - {event: initiation, tlvs: [{type: sys_descr, value: test router}, {type: sys_name, value: r2}]}
          - {event: peer_up}
      - session: 0
        wire: |
          $in_pre( $announce( $first $second ) )
        events:
          - {event: announce, prefix: 198.51.100.0/24}
          - {event: announce, prefix: 203.0.113.0/24}

  - id: state/other-router-leaves
    title: The end of one router's session leaves the other's routes
    rules: [station.routers]
    about: [prefix, as_path]
    any_warnings: true
    wire: |
      $in_pre( $announce( $first ) )
    events:
      - {event: announce, prefix: 198.51.100.0/24}
    then:
      - session: 1
        wire: |
          $hello_r2
          $peer_is_up
          $in_pre( $announce_other( $first ) )
        events:
          - {event: initiation, tlvs: [{type: sys_descr, value: test router}, {type: sys_name, value: r2}]}
          - {event: peer_up}
          - {event: announce, prefix: 198.51.100.0/24, as_path: 64500 64511}
      - session: 2
        replaces: 1
        wire: |
          $hello_r2
        events:
          - {event: initiation, tlvs: [{type: sys_descr, value: test router}, {type: sys_name, value: r2}]}
      - session: 0
        wire: |
          $in_pre( $announce( $second ) )
        events:
          - {event: announce, prefix: 203.0.113.0/24}

  - id: state/reconnects
    title: A router that reconnects is read by its new Peer Ups, and its new routes stand
    rules: [station.routers]
    about: [prefix, as_path]
    any_warnings: true
    opening: initiation
    wire: |
      $peer_up( $peer $opens( $with_ids ) )
      $in_pre( $announce( 00000001 $third ) )
    events:
      - {event: peer_up}
      - {event: announce, prefix: 192.0.2.128/25, path_id: 1}
    then:
      - session: 1
        replaces: 0
        wire: |
          $hello
          $peer_is_up
          $in_pre( $announce_other( $first $second ) )
          $in_pre( $end_of_rib )
        events:
          - {event: initiation, tlvs: [{type: sys_descr, value: test router}, {type: sys_name, value: r1}]}
          - {event: peer_up}
          - {event: announce, prefix: 198.51.100.0/24, as_path: 64500 64511}
          - {event: announce, prefix: 203.0.113.0/24, as_path: 64500 64511}
          - {event: end_of_rib}

  - id: state/reconnects-without-a-route
    title: A route that went with its session does not come back with the router
    rules: [station.closed-session]
    about: [prefix]
    any_warnings: true
    wire: |
      $in_pre( $announce( $first ) )
      $in_pre( $end_of_rib )
    events:
      - {event: announce, prefix: 198.51.100.0/24}
      - {event: end_of_rib}
    then:
      - session: 1
        replaces: 0
        wire: |
          $hello
          $peer_is_up
          $in_pre( $announce( $second ) )
          $in_pre( $end_of_rib )
        events:
          - {event: initiation, tlvs: [{type: sys_descr, value: test router}, {type: sys_name, value: r1}]}
          - {event: peer_up}
          - {event: announce, prefix: 203.0.113.0/24}
          - {event: end_of_rib}
