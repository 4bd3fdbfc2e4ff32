# Path IDs: where the OPENs put them, and bytes that contradict the OPENs.
format: 1

defaults:
  announce: {family: ipv4_unicast}
  withdraw: {family: ipv4_unicast}

parts:
  monitor: $route_monitoring( $peer $carry( ... ) )
  route: $monitor( $announce( 18 c63364 ) )     # 198.51.100.0/24
  dump_ends: $monitor( $end_of_rib )
  opens: $sent_open( ... ) $received_open( ... )  # the same capabilities on both sides
  up_can: $peer_up( $peer $endpoints $opens( ... ) )  # the argument is the capabilities
  add_ipv4: 45 04 0001 01 ...                   # ADD-PATH for IPv4 unicast: 01 Receive, 02 Send, 03 both
  ids_agreed: $up_can( $unicast $add_ipv4( 03 ) )
  either: 18 c63364 18 cb0071                   # two /24s, or path ID 415642468 and the second /24
  ipv6_address: 20010db8 00000000 00000000 00000001  # 2001:db8::1
  ipv6_peer: 00 80 0000000000000000 $ipv6_address 0000fbf4 c0000201 $time  # V flag
  ipv6_endpoints: 20010db8 00000000 00000000 00000002 00b3 9c40  # 2001:db8::2
  ipv4_hop: len1( c0000201 )
  ipv6_hop: len1( $ipv6_address )
  ipv6_announce: $mp_announce( 0002 01 $ipv6_hop 00 ... )
  own_path: 40 02 0a 02 02 0000fbf5 0000fbfe    # sequence 64501 64510
  advertise: $update( 0000 len2( $origin $own_path 40 03 04 c0000202 ) ... )  # as the router sends it
  rd: 0000 fbf4 00000001                        # 64500:1
  no_rd: times8( 00 )

cases:
  - id: add-path/both-ways
    title: Two paths to one prefix, and the withdrawal of one
    rules: [station.add-path, update.path-ids, peer-up.capability]
    opening: initiation
    wire: |
      $ids_agreed
      $monitor( $announce( 00000001 18 c63364  00000002 18 c63364 ) )
      $monitor( $withdraw( 00000001 18 c63364 ) )
      $dump_ends
    events:
      - {event: peer_up}
      - {event: announce, prefix: 198.51.100.0/24, path_id: 1}
      - {event: announce, prefix: 198.51.100.0/24, path_id: 2}
      - {event: withdraw, prefix: 198.51.100.0/24, path_id: 1}
      - {event: end_of_rib}

  - id: add-path/extreme-ids
    title: Path IDs 0 and 2^32 - 1
    rules: [station.add-path, update.path-ids]
    spec: RFC 7911 §3
    opening: initiation
    wire: |
      $ids_agreed
      $monitor( $announce( 00000000 18 c63364  ffffffff 18 c63364 ) )
    events:
      - {event: peer_up}
      - {event: announce, prefix: 198.51.100.0/24, path_id: 0}
      - {event: announce, prefix: 198.51.100.0/24, path_id: 4294967295}

  - id: add-path/inbound-only
    title: The router receives and the peer sends, so only the Adj-RIB-In has IDs
    rules: [station.add-path, station.views]
    should: No text ties a direction of ADD-PATH to a view (reading 7)
    opening: initiation
    wire: |
      $peer_up( $peer $endpoints $sent_open( $unicast $add_ipv4( 01 ) ) $received_open( $unicast $add_ipv4( 02 ) ) )
      $monitor( $announce( $either ) )
      $route_monitoring( 00 40 $peer_after_flags $carry( $announce( $either ) ) )   # L flag
      $route_monitoring( 00 50 $peer_after_flags $carry( $advertise( $either ) ) )  # L and O flags
    events:
      - {event: peer_up}
      - {event: announce, prefix: 203.0.113.0/24, path_id: 415642468}
      - {event: announce, prefix: 203.0.113.0/24, path_id: 415642468, rib: adj_rib_in_post}
      - {event: announce, prefix: 198.51.100.0/24, as_path: 64501 64510, rib: adj_rib_out_post}
      - {event: announce, prefix: 203.0.113.0/24, as_path: 64501 64510, rib: adj_rib_out_post}
    any_warnings: true  # the bytes fit both ways

  - id: add-path/outbound-only
    title: The router sends and the peer receives, so only the Adj-RIB-Out has IDs
    rules: [station.add-path, station.views]
    should: No text ties a direction of ADD-PATH to a view (reading 7)
    opening: initiation
    wire: |
      $peer_up( $peer $endpoints $sent_open( $unicast $add_ipv4( 02 ) ) $received_open( $unicast $add_ipv4( 03 ) ) )
      $monitor( $announce( $either ) )
      $route_monitoring( 00 10 $peer_after_flags $carry( $advertise( $either ) ) )  # O flag
      $route_monitoring( 00 50 $peer_after_flags $carry( $advertise( $either ) ) )  # L and O flags
    events:
      - {event: peer_up}
      - {event: announce, prefix: 198.51.100.0/24}
      - {event: announce, prefix: 203.0.113.0/24}
      - {event: announce, prefix: 203.0.113.0/24, path_id: 415642468, as_path: 64501 64510, rib: adj_rib_out_pre}
      - {event: announce, prefix: 203.0.113.0/24, path_id: 415642468, as_path: 64501 64510, rib: adj_rib_out_post}
    any_warnings: true  # the bytes fit both ways

  - id: add-path/router-alone
    title: Only the sent OPEN has ADD-PATH
    rules: [station.add-path, update.path-ids]
    opening: initiation
    wire: |
      $peer_up( $peer $endpoints $sent_open( $unicast $add_ipv4( 03 ) ) $received_open( $unicast ) )
      $monitor( $announce( $either ) )
    events:
      - {event: peer_up}
      - {event: announce, prefix: 198.51.100.0/24}
      - {event: announce, prefix: 203.0.113.0/24}

  - id: add-path/peer-alone
    title: Only the received OPEN has ADD-PATH
    rules: [station.add-path, update.path-ids]
    opening: initiation
    wire: |
      $peer_up( $peer $endpoints $sent_open( $unicast ) $received_open( $unicast $add_ipv4( 03 ) ) )
      $monitor( $announce( $either ) )
    events:
      - {event: peer_up}
      - {event: announce, prefix: 198.51.100.0/24}
      - {event: announce, prefix: 203.0.113.0/24}

  - id: add-path/both-receive
    title: Both sides can receive and neither can send
    rules: [station.add-path, update.path-ids]
    opening: initiation
    wire: |
      $up_can( $unicast $add_ipv4( 01 ) )
      $monitor( $announce( $either ) )
    events:
      - {event: peer_up}
      - {event: announce, prefix: 198.51.100.0/24}
      - {event: announce, prefix: 203.0.113.0/24}

  - id: add-path/unknown-mode
    title: Mode 7 is not Send and Receive with a spare bit (RFC 7911 §4)
    rules: [station.add-path, update.path-ids]
    opening: initiation
    wire: |
      $peer_up( $peer $endpoints $sent_open( $unicast $add_ipv4( 03 ) ) $received_open( $unicast $add_ipv4( 07 ) ) )
      $monitor( $announce( $either ) )
    events:
      - {event: peer_up, free: The mode is undefined}
      - {event: announce, prefix: 198.51.100.0/24}
      - {event: announce, prefix: 203.0.113.0/24}
    findings: [peer-up.capability-value]
    levels: {peer-up.capability-value: warning}

  - id: add-path/per-family
    title: In one UPDATE, IPv6 has IDs and IPv4 has none
    rules: [station.add-path, update.path-ids]
    opening: initiation
    wire: |
      $peer_up( $peer $endpoints
        $sent_open( $unicast 45 08 0001 01 03  0002 01 03 ) $received_open( $unicast 45 04 0002 01 03 ) )
      $monitor( $update( 0000
        len2( $origin $as_path $next_hop 80 0e len1( 0002 01 $ipv6_hop 00  $disguised_id 20 20010db8 ) )
        $either ) )
      $monitor( $mp_withdraw( 0002 01  $disguised_id 20 20010db8 ) )
    events:
      - {event: peer_up}
      - {event: announce, family: ipv6_unicast, prefix: "2001:db8::/32", path_id: 402653191}
      - {event: announce, prefix: 198.51.100.0/24}
      - {event: announce, prefix: 203.0.113.0/24}
      - {event: withdraw, family: ipv6_unicast, prefix: "2001:db8::/32", path_id: 402653191}

  - id: add-path/per-safi
    title: IDs for IPv4 VPN go before the length, and say nothing of IPv4 unicast
    rules: [station.add-path, station.families, update.path-ids]
    about: [path_id]
    opening: initiation
    wire: |
      $up_can( $unicast 01 04 0001 00 80  45 04 0001 80 03 )
      $monitor( $mp_announce( 0001 80 len1( $no_rd c0000201 ) 00  00000007 70 000641 $rd c63364 ) )
      $monitor( $announce( $either ) )
    events:
      - {event: peer_up}
      - {event: announce, prefix: 198.51.100.0/24, path_id: 7, family: ipv4_vpn, rd: "64500:1", labels: [100]}
      - {event: announce, prefix: 198.51.100.0/24}
      - {event: announce, prefix: 203.0.113.0/24}

  - id: add-path/evpn
    title: An ID goes before an EVPN route's type
    rules: [station.add-path, station.families]
    spec: RFC 7911 §3
    opening: initiation
    wire: |
      $up_can( 01 04 0019 00 46  45 04 0019 46 03 )
      $monitor( $mp_announce( 0019 46 $ipv4_hop 00  00000007 03 len1( $rd 00000000 20 c0000201 ) ) )
    events:
      - {event: peer_up}
      - {event: announce, family: evpn, path_id: 7, prefix: null, nlri: "03110000fbf4000000010000000020c0000201"}

  - id: add-path/per-peer
    title: One peer's ADD-PATH is not another's
    rules: [station.add-path, station.peer-identity]
    wire: |
      $peer_up( $ipv6_peer $ipv6_endpoints $opens( $unicast $add_ipv4( 03 ) ) )
      $monitor( $announce( $either ) )
      $route_monitoring( $ipv6_peer $carry( $announce( $either ) ) )
    events:
      - {event: peer_up, peer_address: "2001:db8::1"}
      - {event: announce, prefix: 198.51.100.0/24}
      - {event: announce, prefix: 203.0.113.0/24}
      - {event: announce, prefix: 203.0.113.0/24, path_id: 415642468, peer_address: "2001:db8::1"}
    any_warnings: true  # the bytes fit both ways

  - id: add-path/gone-after-flap
    title: The peer comes back without ADD-PATH
    rules: [station.add-path, station.peer-down, update.path-ids]
    opening: initiation
    wire: |
      $ids_agreed
      $peer_down( $peer 04 )
      $peer_is_up
      $monitor( $announce( $either ) )
    events:
      - {event: peer_up}
      - {event: peer_down}
      - {event: peer_up}
      - {event: announce, prefix: 198.51.100.0/24}
      - {event: announce, prefix: 203.0.113.0/24}

  - id: add-path/dropped-at-peer-down
    title: A stray route after Peer Down is not read by the old OPENs
    rules: [peer.after-down, update.path-ids]
    opening: initiation
    wire: |
      $ids_agreed
      $peer_down( $peer 04 )
      $monitor( $announce( $either ) )
    events:
      - {event: peer_up}
      - {event: peer_down}
      - {event: announce, prefix: 198.51.100.0/24, free: The peer is down}
      - {event: announce, prefix: 203.0.113.0/24}
    findings: [peer.after-down]

  - id: add-path/replaced-by-peer-up
    title: A new Peer Up replaces the old one, and does not add to it
    rules: [station.add-path, update.path-ids]
    should: No text defines a second Peer Up for a peer that is up
    opening: initiation
    wire: |
      $ids_agreed
      $up_can( $unicast 45 04 0002 01 03 )           # now for IPv6 alone
      $monitor( $announce( $either ) )
      $monitor( $ipv6_announce( $disguised_id 20 20010db8 ) )
    events:
      - {event: peer_up}
      - {event: peer_up, optional: The peer is already up}
      - {event: announce, prefix: 198.51.100.0/24}
      - {event: announce, prefix: 203.0.113.0/24}
      - {event: announce, family: ipv6_unicast, prefix: "2001:db8::/32", path_id: 402653191}

  - id: add-path/default-route
    title: A default route with an ID, whose bytes also parse as four prefixes
    rules: [station.add-path, update.path-ids]
    spec: RFC 7911 §3
    opening: initiation
    wire: |
      $ids_agreed
      $monitor( $announce( 00000001 00 ) )
    events:
      - {event: peer_up}
      - {event: announce, prefix: 0.0.0.0/0, path_id: 1}

  - id: add-path/plain-26
    title: Without ADD-PATH a /26 is a /26, though it parses as an ID and a default route
    rules: [station.add-path, update.path-ids]
    wire: |
      $monitor( $announce( 1a c6336400 ) )
    events:
      - {event: announce, prefix: 198.51.100.0/26}

  - id: add-path/absent
    title: IDs are agreed and not sent
    rules: [update.path-ids, update.nlri]
    opening: initiation
    wire: |
      $ids_agreed
      $route
    events:
      - {event: peer_up}
      - {event: announce, prefix: 198.51.100.0/24, free: The bytes contradict the OPENs}
    findings: [update.path-ids]

  - id: add-path/absent-in-withdrawal
    title: IDs are agreed, and a withdrawal lacks its own
    rules: [update.path-ids, update.nlri]
    opening: initiation
    wire: |
      $ids_agreed
      $monitor( $announce( 00000001 18 c63364 ) )
      $monitor( $withdraw( 18 c63364 ) )
    events:
      - {event: peer_up}
      - {event: announce, prefix: 198.51.100.0/24, path_id: 1}
      - {event: withdraw, prefix: 198.51.100.0/24, free: The bytes contradict the OPENs}
    findings: [update.path-ids]

  - id: add-path/absent-26
    title: A /26 without its ID parses as a default route with an implausible one
    rules: [update.path-ids]
    opening: initiation
    wire: |
      $ids_agreed
      $monitor( $announce( 1a c6336400 ) )
    events:
      - {event: peer_up}
      - {event: announce, prefix: 198.51.100.0/26, free: The bytes contradict the OPENs}
    findings: [update.path-ids]

  - id: add-path/undeclared
    title: IDs are sent and not agreed
    rules: [update.path-ids, update.nlri]
    wire: |
      $monitor( $announce( 00000001 18 c63364 ) )
    events:
      - {event: announce, prefix: 198.51.100.0/24, path_id: 1, free: The bytes contradict the OPENs}
    findings: [update.path-ids]

  - id: add-path/undeclared-parses
    title: An undeclared ID also parses as three default routes and two wrong prefixes
    rules: [update.path-ids]
    wire: |
      $monitor( $ipv6_announce( 00000001 28 20010db801 ) )
    events:
      - {event: announce, family: ipv6_unicast, prefix: "2001:db8:100::/40", path_id: 1,
         free: The bytes contradict the OPENs}
    findings: [update.path-ids]

  - id: add-path/wrong-direction
    title: IDs in the Adj-RIB-Out, though they were agreed inbound only
    rules: [update.path-ids]
    opening: initiation
    wire: |
      $peer_up( $peer $endpoints $sent_open( $unicast $add_ipv4( 01 ) ) $received_open( $unicast $add_ipv4( 02 ) ) )
      $route_monitoring( 00 50 $peer_after_flags $carry( $advertise( 00000001 18 c63364 ) ) )
    events:
      - {event: peer_up}
      - {event: announce, prefix: 198.51.100.0/24, as_path: 64501 64510, rib: adj_rib_out_post, path_id: 1,
         free: The bytes contradict the OPENs}
    findings: [update.path-ids]

  - id: add-path/absence-remembered
    title: Once a view has left IDs out, bytes that parse both ways have none
    rules: [update.path-ids]
    opening: initiation
    wire: |
      $ids_agreed
      $monitor( $announce( 18 c00002 ) )
      $monitor( $announce( $either ) )
    events:
      - {event: peer_up}
      - {event: announce, prefix: 192.0.2.0/24, free: The bytes contradict the OPENs}
      - {event: announce, prefix: 198.51.100.0/24}
      - {event: announce, prefix: 203.0.113.0/24}
    findings: [update.path-ids]

  - id: add-path/presence-remembered
    title: Once a view has sent undeclared IDs, bytes that parse both ways have one
    rules: [update.path-ids]
    wire: |
      $monitor( $announce( 00000001 18 c00002 ) )
      $monitor( $announce( $either ) )
    events:
      - {event: announce, prefix: 192.0.2.0/24, path_id: 1, free: The bytes contradict the OPENs}
      - {event: announce, prefix: 203.0.113.0/24, path_id: 415642468}
    findings: [update.path-ids]

  - id: add-path/fault-stays-in-its-view
    title: IDs left out after policy do not change the reading before it
    rules: [update.path-ids]
    opening: initiation
    wire: |
      $ids_agreed
      $route_monitoring( 00 40 $peer_after_flags $carry( $announce( 18 c00002 ) ) )  # L flag
      $monitor( $announce( $either ) )
    events:
      - {event: peer_up}
      - {event: announce, prefix: 192.0.2.0/24, rib: adj_rib_in_post, free: The bytes contradict the OPENs}
      - {event: announce, prefix: 203.0.113.0/24, path_id: 415642468}
    findings: [update.path-ids]

  - id: add-path/fault-forgotten
    title: A peer that flaps is read as declared again
    rules: [update.path-ids]
    opening: initiation
    wire: |
      $ids_agreed
      $route $dump_ends
      $peer_down( $peer 04 )
      $ids_agreed
      $monitor( $announce( $either ) )
    events:
      - {event: peer_up}
      - {event: announce, prefix: 198.51.100.0/24, free: The bytes contradict the OPENs}
      - {event: end_of_rib}
      - {event: peer_down}
      - {event: peer_up}
      - {event: announce, prefix: 203.0.113.0/24, path_id: 415642468}
    findings: [update.path-ids]

  - id: add-path/short-prefixes
    title: Two /8s and a /24 with no ADD-PATH, whose bytes also parse as one route with an ID
    rules: [station.add-path, update.path-ids]
    wire: |
      $monitor( $announce( 08 0a  08 0b  18 c63364 ) )
    events:
      - {event: announce, prefix: 10.0.0.0/8}
      - {event: announce, prefix: 11.0.0.0/8}
      - {event: announce, prefix: 198.51.100.0/24}

  - id: add-path/default-route-large-id
    title: A default route with an ID, whose bytes also parse as a default route and a /24
    rules: [station.add-path]
    spec: RFC 7911 §3
    opening: initiation
    wire: |
      $ids_agreed
      $monitor( $announce( 00180a0b 00 ) )
    events:
      - {event: peer_up}
      - {event: announce, prefix: 0.0.0.0/0, path_id: 1575435}
    any_warnings: true  # the bytes fit both ways

  - id: add-path/outbound-offered-only
    title: The router can send IDs and the peer cannot receive them, so the Adj-RIB-Out has none
    rules: [station.add-path, station.views, update.path-ids]
    opening: initiation
    wire: |
      $peer_up( $peer $endpoints $sent_open( $unicast $add_ipv4( 02 ) ) $received_open( $unicast ) )
      $route_monitoring( 00 10 $peer_after_flags $carry( $advertise( $either ) ) )  # O flag
    events:
      - {event: peer_up}
      - {event: announce, prefix: 198.51.100.0/24, as_path: 64501 64510, rib: adj_rib_out_pre}
      - {event: announce, prefix: 203.0.113.0/24, as_path: 64501 64510, rib: adj_rib_out_pre}

  - id: add-path/receive-only
    title: The router can only receive and the peer only send, so the peer's routes have IDs
    rules: [station.add-path]
    opening: initiation
    wire: |
      $peer_up( $peer $endpoints $sent_open( $unicast $add_ipv4( 01 ) ) $received_open( $unicast $add_ipv4( 02 ) ) )
      $monitor( $announce( $either ) )
      $route_monitoring( 00 40 $peer_after_flags $carry( $announce( $either ) ) )
    events:
      - {event: peer_up}
      - {event: announce, prefix: 203.0.113.0/24, path_id: 415642468}
      - {event: announce, prefix: 203.0.113.0/24, path_id: 415642468, rib: adj_rib_in_post}
    any_warnings: true  # the bytes fit both ways

  - id: add-path/one-side-both-ways
    title: One side can send and receive, and the other only what the peer's routes need
    rules: [station.add-path]
    opening: initiation
    wire: |
      $peer_up( $peer $endpoints
        $sent_open( $unicast 45 08 0001 01 03  0002 01 01 )
        $received_open( $unicast 45 08 0002 01 03  0001 01 02 ) )
      $monitor( $announce( $either ) )
      $monitor( $ipv6_announce( $disguised_id 20 20010db8 ) )
    events:
      - {event: peer_up}
      - {event: announce, prefix: 203.0.113.0/24, path_id: 415642468}
      - {event: announce, family: ipv6_unicast, prefix: "2001:db8::/32", path_id: 402653191}
    any_warnings: true  # the bytes fit both ways

  - id: add-path/both-send
    title: Both sides can send and neither can receive
    rules: [station.add-path, update.path-ids]
    opening: initiation
    wire: |
      $up_can( $unicast $add_ipv4( 02 ) )
      $monitor( $announce( $either ) )
    events:
      - {event: peer_up}
      - {event: announce, prefix: 198.51.100.0/24}
      - {event: announce, prefix: 203.0.113.0/24}

  - id: add-path/new-after-flap
    title: The peer comes back with ADD-PATH
    rules: [station.add-path, station.peer-down]
    wire: |
      $peer_down( $peer 04 )
      $ids_agreed
      $monitor( $announce( $either ) )
    events:
      - {event: peer_down}
      - {event: peer_up}
      - {event: announce, prefix: 203.0.113.0/24, path_id: 415642468}
    any_warnings: true  # the bytes fit both ways

  - id: add-path/outlives-other-messages
    title: ADD-PATH still holds after an End-of-RIB, a new Initiation, statistics and a mirrored NOTIFICATION
    rules: [station.add-path, station.initiation]
    about: [path_id]
    opening: initiation
    wire: |
      $ids_agreed
      $dump_ends
      $hello
      $stats_report( $peer $statistics( 00000001 0000 0004 00000001 ) )
      $route_mirroring( $peer 0000 len2( $pdu( 03 06 02 ) ) )
      $monitor( $announce( $either ) )
    events:
      - {event: peer_up}
      - {event: end_of_rib}
      - {event: initiation, tlvs: [{type: sys_descr, value: test router}, {type: sys_name, value: r1}]}
      - {event: stat, stat_type: 0, value: 1}
      - {event: mirror}
      - {event: announce, prefix: 203.0.113.0/24, path_id: 415642468}
    any_warnings: true  # the bytes fit both ways

  - id: add-path/ipv4-in-mp
    title: IPv4 unicast has its IDs in the MP attributes too
    rules: [station.add-path, station.families]
    opening: initiation
    wire: |
      $ids_agreed
      $monitor( $mp_announce( 0001 01 $ipv4_hop 00 $either ) )
      $monitor( $mp_withdraw( 0001 01 $either ) )
    events:
      - {event: peer_up}
      - {event: announce, prefix: 203.0.113.0/24, path_id: 415642468}
      - {event: withdraw, prefix: 203.0.113.0/24, path_id: 415642468}
    any_warnings: true  # the bytes fit both ways

  - id: add-path/evpn-withdrawal
    title: Two paths to an EVPN route, and the withdrawal of one
    rules: [station.add-path, station.families]
    spec: RFC 7911 §3
    opening: initiation
    wire: |
      $up_can( 01 04 0019 00 46  45 04 0019 46 03 )
      $monitor( $mp_announce( 0019 46 $ipv4_hop 00
        00000007 03 len1( $rd 00000000 20 c0000201 )
        00000008 03 len1( $rd 00000000 20 c0000201 ) ) )
      $monitor( $mp_withdraw( 0019 46  00000008 03 len1( $rd 00000000 20 c0000201 ) ) )
    events:
      - {event: peer_up}
      - {event: announce, family: evpn, path_id: 7, prefix: null, nlri: &route "03110000fbf4000000010000000020c0000201"}
      - {event: announce, family: evpn, path_id: 8, prefix: null, nlri: *route}
      - {event: withdraw, family: evpn, path_id: 8, prefix: null, nlri: *route}

  - id: add-path/flowspec
    title: An ID goes before a FlowSpec rule's length
    rules: [station.add-path, station.families]
    spec: RFC 7911 §3
    opening: initiation
    wire: |
      $up_can( 01 04 0001 00 85  45 04 0001 85 03 )
      $monitor( $mp_announce( 0001 85 00 00  00000007 len1( 01 18 c63364 ) ) )
      $monitor( $mp_withdraw( 0001 85  00000007 len1( 01 18 c63364 ) ) )
    events:
      - {event: peer_up}
      - {event: announce, family: ipv4_flowspec, path_id: 7, prefix: null, nlri: "050118c63364"}
      - {event: withdraw, family: ipv4_flowspec, path_id: 7, prefix: null, nlri: "050118c63364"}

  - id: add-path/route-target
    title: An ID goes before a route target membership's length
    rules: [station.add-path, station.families]
    spec: RFC 7911 §3
    opening: initiation
    wire: |
      $up_can( 01 04 0001 00 84  45 04 0001 84 03 )
      $monitor( $mp_announce( 0001 84 $ipv4_hop 00  00000007 60 0000fbf4 0002fbf400000001 ) )
      $monitor( $mp_withdraw( 0001 84  00000007 60 0000fbf4 0002fbf400000001 ) )
    events:
      - {event: peer_up}
      - {event: announce, family: route_target, path_id: 7, prefix: null, nlri: "600000fbf40002fbf400000001"}
      - {event: withdraw, family: route_target, path_id: 7, prefix: null, nlri: "600000fbf40002fbf400000001"}
