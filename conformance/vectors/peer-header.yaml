# The per-peer header: types, flags, addresses, distinguishers and timestamps.
format: 1

defaults:
  announce: {family: ipv4_unicast}
  withdraw: {family: ipv4_unicast}

parts:
  monitor: $route_monitoring( $peer $carry( ... ) )
  route: $monitor( $announce( 18 c63364 ) )     # 198.51.100.0/24
  opens: $sent_open( ... ) $received_open( ... )  # the same capabilities on both sides
  peer_ipv4: times12( 00 ) c0000201             # 192.0.2.1
  after_distinguisher: $peer_ipv4 0000fbf4 c0000201 $time
  ipv6_address: 20010db8 00000000 00000000 00000001  # 2001:db8::1
  ipv6_peer: 00 80 0000000000000000 $ipv6_address 0000fbf4 c0000201 $time  # V flag
  lookalike: 00 80 0000000000000000 20010db8 00000000 00000000 c0000201 0000fbf4 c0000201 $time
  ipv6_endpoints: 20010db8 00000000 00000000 00000002 00b3 9c40  # 2001:db8::2
  ipv6_hop: len1( $ipv6_address )
  ipv6_announce: $mp_announce( 0002 01 $ipv6_hop 00 ... )
  own_path: 40 02 0a 02 02 0000fbf5 0000fbfe    # sequence 64501 64510
  advertise: $update( 0000 len2( $origin $own_path 40 03 04 c0000202 ) ... )  # as the router sends it
  # The argument is the timestamp.
  peer_at: 00 00 0000000000000000 $peer_ipv4 0000fbf4 c0000201 ...
  route_at: |
    $route_monitoring( 00 00 0000000000000000 $peer_ipv4 0000fbf4 c0000201 ... $carry( $announce( 18 c63364 ) ) )

cases:
  - id: peer-header/global
    title: Every field of a Global Instance Peer
    rules: [station.peer-identity, peer.reserved-flags, peer.distinguisher, peer.address-padding, peer.identity,
            code.unassigned]
    wire: |
      $route
    events:
      - {event: announce, prefix: 198.51.100.0/24, peer_type: global, peer_bgp_id: 192.0.2.1, peer_flags: []}

  - id: peer-header/ipv6
    title: An IPv6 peer, whose routes may be of either family
    rules: [station.peer-identity, peer.address-padding, peer.address-family]
    about: [peer_address]
    opening: initiation
    wire: |
      $peer_up( $ipv6_peer $ipv6_endpoints $opens( $unicast ) )
      $route_monitoring( $ipv6_peer $carry( $announce( 18 c63364 ) ) )
      $route_monitoring( $ipv6_peer $carry( $ipv6_announce( 20 20010db8 ) ) )
    events:
      - {event: peer_up, peer_address: "2001:db8::1", local_address: "2001:db8::2", peer_flags: [ipv6]}
      - {event: announce, prefix: 198.51.100.0/24, peer_address: "2001:db8::1"}
      - {event: announce, family: ipv6_unicast, prefix: "2001:db8::/32", peer_address: "2001:db8::1"}

  - id: peer-header/ipv6-same-low-bytes
    title: An IPv6 peer that ends in the bytes of an IPv4 peer is another peer
    rules: [station.peer-identity, peer.after-down, peer.up-repeated]
    wire: |
      $peer_up( $lookalike $ipv6_endpoints $opens( $unicast ) )
      $peer_down( $lookalike 04 )
      $route
    events:
      - {event: peer_up, peer_address: "2001:db8::c000:201"}
      - {event: peer_down, peer_address: "2001:db8::c000:201"}
      - {event: announce, prefix: 198.51.100.0/24}

  - id: peer-header/rd-instances
    title: One address in two VRFs is two peers
    rules: [station.peer-identity, station.peer-down, peer.distinguisher, peer.after-down, peer.up-repeated]
    opening: initiation
    wire: |
      $peer_up( 01 00 0000fbf400000001 $after_distinguisher $endpoints $opens( $unicast ) )
      $peer_up( 01 00 0000fbf400000002 $after_distinguisher $endpoints $opens( $unicast ) )
      $peer_down( 01 00 0000fbf400000001 $after_distinguisher 04 )
      $route_monitoring( 01 00 0000fbf400000002 $after_distinguisher $carry( $announce( 18 c63364 ) ) )
    events:
      - {event: peer_up, peer_distinguisher: "64500:1", peer_type: rd_instance}
      - {event: peer_up, peer_distinguisher: "64500:2", peer_type: rd_instance}
      - {event: peer_down, peer_distinguisher: "64500:1"}
      - {event: announce, prefix: 198.51.100.0/24, peer_distinguisher: "64500:2"}

  - id: peer-header/local-instance
    title: Peers that differ only in type are two peers
    rules: [station.peer-identity, peer.after-down, peer.up-repeated]
    about: [peer_type]
    wire: |
      $peer_up( 02 00 $peer_after_flags $endpoints $opens( $unicast ) )
      $peer_down( 02 00 $peer_after_flags 04 )
      $route
    events:
      - {event: peer_up, peer_type: local_instance}
      - {event: peer_down, peer_type: local_instance}
      - {event: announce, prefix: 198.51.100.0/24, peer_type: global}

  - id: peer-header/distinguisher-forms
    title: Distinguishers with an address, with a 4-byte AS, and of local meaning
    rules: [station.peer-identity, peer.distinguisher]
    opening: initiation
    wire: |
      $peer_up( 01 00 0001 c0000202 0007 $after_distinguisher $endpoints $opens( $unicast ) )
      $peer_up( 01 00 0002 00010000 0007 $after_distinguisher $endpoints $opens( $unicast ) )
      $peer_up( 01 00 0002 0000fbf4 0007 $after_distinguisher $endpoints $opens( $unicast ) )
      $peer_up( 02 00 0123456789abcdef $after_distinguisher $endpoints $opens( $unicast ) )
    events:
      - {event: peer_up, peer_distinguisher: "192.0.2.2:7"}
      - {event: peer_up, peer_distinguisher: "65536:7"}
      - {event: peer_up, peer_distinguisher: "64500L:7"}
      - {event: peer_up, peer_distinguisher: "0x0123456789abcdef", peer_type: local_instance}

  - id: peer-header/four-views
    title: The L and O flags in each combination, after one Peer Up
    rules: [station.views, peer.reserved-flags, peer.up-first, peer.o-flag, update.own-as]
    wire: |
      $route_monitoring( 00 00 $peer_after_flags $carry( $announce( 18 c63364 ) ) )
      $route_monitoring( 00 40 $peer_after_flags $carry( $announce( 18 c63364 ) ) )   # L
      $route_monitoring( 00 10 $peer_after_flags $carry( $advertise( 18 cb0071 ) ) )  # O
      $route_monitoring( 00 50 $peer_after_flags $carry( $advertise( 18 cb0071 ) ) )  # L and O
    events:
      - {event: announce, prefix: 198.51.100.0/24, peer_flags: []}
      - {event: announce, prefix: 198.51.100.0/24, rib: adj_rib_in_post, peer_flags: [post_policy]}
      - {event: announce, prefix: 203.0.113.0/24, as_path: 64501 64510, rib: adj_rib_out_pre, peer_flags: [adj_rib_out]}
      - {event: announce, prefix: 203.0.113.0/24, as_path: 64501 64510, rib: adj_rib_out_post, peer_flags: [post_policy,
         adj_rib_out]}

  - id: peer-header/views-end-apart
    title: Withdrawals and End-of-RIB belong to a view too
    rules: [station.views, station.end-of-rib]
    wire: |
      $route_monitoring( 00 50 $peer_after_flags $carry( $announce( 18 c63364 ) ) )  # L and O
      $route_monitoring( 00 40 $peer_after_flags $carry( $end_of_rib ) )             # L
      $route_monitoring( 00 10 $peer_after_flags $carry( $end_of_rib ) )             # O
      $route_monitoring( 00 50 $peer_after_flags $carry( $withdraw( 18 c63364 ) ) )  # L and O
    events:
      - {event: announce, prefix: 198.51.100.0/24, rib: adj_rib_out_post}
      - {event: end_of_rib, rib: adj_rib_in_post}
      - {event: end_of_rib, rib: adj_rib_out_pre}
      - {event: withdraw, prefix: 198.51.100.0/24, rib: adj_rib_out_post}

  - id: peer-header/unassigned-flags
    title: Bits 5 and 6 are set, beside the L flag
    rules: [station.reserved-flags, peer.reserved-flags]
    wire: |
      $route_monitoring( 00 46 $peer_after_flags $carry( $announce( 18 c63364 ) ) )
    events:
      - {event: announce, prefix: 198.51.100.0/24, rib: adj_rib_in_post, peer_flags: [post_policy, 5, 6]}
    findings: [peer.reserved-flags]

  - id: peer-header/last-flag
    title: Bit 7 means nothing in version 3
    rules: [station.reserved-flags, peer.reserved-flags]
    revisions: [v3]
    wire: |
      $route_monitoring( 00 01 $peer_after_flags $carry( $announce( 18 c63364 ) ) )
    events:
      - {event: announce, prefix: 198.51.100.0/24, peer_flags: [7]}
    findings: [peer.reserved-flags]

  - id: peer-header/retired-flag
    title: Bit 4, which once marked a filtered Loc-RIB, has no meaning left
    rules: [station.reserved-flags, peer.reserved-flags]
    wire: |
      $route_monitoring( 00 08 $peer_after_flags $carry( $announce( 18 c63364 ) ) )
    events:
      - {event: announce, prefix: 198.51.100.0/24, peer_flags: [retired_filtered]}
    findings: [peer.reserved-flags]

  - id: peer-header/unassigned-type
    title: The first peer type that has no name
    rules: [code.unassigned]
    opening: initiation
    wire: |
      $peer_up( 04 00 $peer_after_flags $endpoints $opens( $unicast ) )
    events:
      - {event: peer_up, peer_type: 4, free: The peer type is unknown}
    findings: [code.unassigned]

  - id: peer-header/reserved-type
    title: Peer type 255 is reserved
    rules: [code.reserved]
    opening: initiation
    wire: |
      $peer_up( ff 00 $peer_after_flags $endpoints $opens( $unicast ) )
    events:
      - {event: peer_up, peer_type: 255, free: The peer type is reserved}
    findings: [code.reserved]

  - id: peer-header/global-with-distinguisher
    title: A Global Instance Peer has a distinguisher
    rules: [peer.distinguisher]
    opening: initiation
    wire: |
      $peer_up( 00 00 0000fbf400000001 $after_distinguisher $endpoints $opens( $unicast ) )
    events:
      - {event: peer_up, peer_distinguisher: "64500:1", free: The distinguisher contradicts the peer type}
    findings: [peer.distinguisher]

  - id: peer-header/mapped-address
    title: An IPv4 peer is written as an IPv4-mapped address
    rules: [peer.address-padding]
    opening: initiation
    wire: |
      $peer_up( 00 00 0000000000000000  00000000000000000000ffff c0000201  0000fbf4 c0000201 $time
                $endpoints $opens( $unicast ) )
    events:
      - {event: peer_up, free: The padding is not zero}
    findings: [peer.address-padding]

  - id: peer-header/v-flag-on-ipv4
    title: The V flag is set on what looks like an IPv4 address
    rules: [peer.address-family]
    opening: initiation
    wire: |
      $peer_up( 00 80 $peer_after_flags $endpoints $opens( $unicast ) )
    events:
      - {event: peer_up, peer_address: "::c000:201", free: The V flag contradicts the address}
    findings: [peer.address-family]

  - id: peer-header/as-changes
    title: A route carries another AS than its peer's Peer Up
    rules: [peer.identity, peer.up-first]
    wire: |
      $route_monitoring( 00 00 0000000000000000 $peer_ipv4 0000fbf6 c0000201 $time $carry( $end_of_rib ) )  # AS 64502
    events:
      - {event: end_of_rib, peer_as: 64502, free: The peer's AS changed}
    findings: [peer.identity]

  - id: peer-header/bgp-id-changes
    title: A route carries another BGP ID than its peer's Peer Up
    rules: [peer.identity, peer.up-first]
    wire: |
      $route_monitoring( 00 00 0000000000000000 $peer_ipv4 0000fbf4 c0000209 $time $carry( $end_of_rib ) )
    events:
      - {event: end_of_rib, peer_bgp_id: 192.0.2.9, free: The peer's BGP ID changed}
    findings: [peer.identity]

  - id: peer-header/last-second-of-1989
    title: The latest timestamp that is taken for an uptime
    rules: [peer.timestamp-uptime]
    wire: |
      $route_at( 259e9d7f 00000000 )
    events:
      - {event: announce, prefix: 198.51.100.0/24}
    findings: [peer.timestamp-uptime]

  - id: peer-header/plausible-times
    title: The start of 1990, the largest microseconds, and a time past 2038
    rules: [station.peer-time, peer.timestamp-uptime, peer.microseconds]
    wire: |
      $route_at( 259e9d80 00000000 )
      $route_at( 6553f100 000f423f )                 # 999,999
      $route_at( 80000000 00000000 )
    events:
      - {event: announce, prefix: 198.51.100.0/24, peer_seconds: 631152000, peer_microseconds: 0}
      - {event: announce, prefix: 198.51.100.0/24, peer_seconds: 1700000000, peer_microseconds: 999999}
      - {event: announce, prefix: 198.51.100.0/24, peer_seconds: 2147483648, peer_microseconds: 0}

  - id: peer-header/no-time
    title: A timestamp of zero is legal in version 3
    rules: [station.peer-time, peer.timestamp-uptime]
    about: [prefix]
    revisions: [v3]
    wire: |
      $route_at( 00000000 00000000 )
    events:
      - {event: announce, prefix: 198.51.100.0/24, peer_seconds: 0, peer_microseconds: 0}

  - id: peer-header/million-microseconds
    title: The microseconds make a whole second
    rules: [peer.microseconds]
    wire: |
      $route_at( 6553f100 000f4240 )
    events:
      - {event: announce, prefix: 198.51.100.0/24, free: The microseconds are out of range}
    findings: [peer.microseconds]

  - id: peer-header/time-in-every-message
    title: Each message about a peer has a time of its own
    rules: [station.peer-time]
    opening: initiation
    any_warnings: true
    wire: |
      $peer_up( $peer_at( 6553f101 00000001 ) $endpoints $opens( $unicast ) )
      $route_monitoring( $peer_at( 6553f102 000003e8 ) $carry( $announce( 18 c63364 ) ) )
      $route_monitoring( $peer_at( 6553f103 0001e240 ) $carry( $end_of_rib ) )
      $route_monitoring( $peer_at( 6553f0ff 000f423f ) $carry( $withdraw( 18 c63364 ) ) )  # time may step back
      $stats_report( $peer_at( 7fffffff 00010000 ) $statistics( 00000001 0000 0004 00000001 ) )
      $route_mirroring( $peer_at( 80000001 00008000 ) 0000 len2( $pdu( 04 ) ) )
      $peer_down( $peer_at( ffffffff 0007a120 ) 04 )
    events:
      - {event: peer_up, peer_seconds: 1700000001, peer_microseconds: 1}
      - {event: announce, prefix: 198.51.100.0/24, peer_seconds: 1700000002, peer_microseconds: 1000}
      - {event: end_of_rib, peer_seconds: 1700000003, peer_microseconds: 123456}
      - {event: withdraw, prefix: 198.51.100.0/24, peer_seconds: 1699999999, peer_microseconds: 999999}
      - {event: stat, stat_type: 0, value: 1, peer_seconds: 2147483647, peer_microseconds: 65536}
      - {event: mirror, peer_seconds: 2147483649, peer_microseconds: 32768}
      - {event: peer_down, peer_seconds: 4294967295, peer_microseconds: 500000}

  - id: peer-header/view-is-not-the-peer-ups
    title: A route is in the view of its own message, though the Peer Up had the L flag
    rules: [station.views]
    spec: RFC 7854 §5
    opening: initiation
    wire: |
      $peer_up( 00 40 $peer_after_flags $endpoints $opens( $unicast ) )
      $route
      $route_monitoring( 00 40 $peer_after_flags $carry( $announce( 18 c63364 ) ) )
      $route_monitoring( 00 40 $peer_after_flags $carry( $withdraw( 18 c63364 ) ) )
      $monitor( $withdraw( 18 c63364 ) )
    events:
      - {event: peer_up}
      - {event: announce, prefix: 198.51.100.0/24, rib: adj_rib_in_pre}
      - {event: announce, prefix: 198.51.100.0/24, rib: adj_rib_in_post}
      - {event: withdraw, prefix: 198.51.100.0/24, rib: adj_rib_in_post}
      - {event: withdraw, prefix: 198.51.100.0/24, rib: adj_rib_in_pre}

  - id: peer-header/v-flag-decides
    title: With the V flag, an address that starts with twelve zeros is IPv6
    rules: [station.peer-identity]
    opening: initiation
    any_warnings: true
    wire: |
      $peer_up( 00 80 times23( 00 ) 01 0000fbf4 c0000201 $time  times15( 00 ) 01 00b3 9c40 $opens( $unicast ) )
    events:
      - {event: peer_up, peer_address: "::1", local_address: "::1"}
