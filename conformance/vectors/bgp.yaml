# Faults of BGP itself. Before policy and in the received OPEN they may be the peer's, and are warnings.
format: 1

defaults:
  announce: {family: ipv4_unicast}
  withdraw: {family: ipv4_unicast}

parts:
  before: $route_monitoring( $peer $carry( ... ) )  # before policy
  after: $route_monitoring( 00 40 $peer_after_flags $carry( ... ) )
  up_can: $peer_up( $peer $endpoints $sent_open( ... ) $received_open( ... ) )  # the same capabilities on both sides
  ipv6_address: 20010db8 00000000 00000000 00000001  # 2001:db8::1
  bye: $termination( 0001 len2( 0000 ) )
  only: $update( 0000 len2( ... ) 18 c63364 )  # 198.51.100.0/24 with just these attributes
  vpn: 01 04 0001 00 80
  extended_next_hop: 05 06 0001 0001 0002
  zero_as_open: $pdu( 01 04 0000 00b4 c0000202 len1( 02 len1( 41 04 00000000 ) ) )

cases:
  - id: bgp/repeated-before-policy
    title: An attribute comes twice, perhaps as the peer sent it
    rules: [update.attribute-repeated]
    survive: The exporter is at fault, and no specification says what a station does then
    wire: |
      $before( $only( $origin $origin $as_path $next_hop ) )
    events:
      - {event: announce, prefix: 198.51.100.0/24}
    findings: [update.attribute-repeated]
    levels: {update.attribute-repeated: warning}

  - id: bgp/repeated-after-policy
    title: An attribute comes twice after policy
    rules: [update.attribute-repeated]
    survive: The exporter is at fault, and no specification says what a station does then
    wire: |
      $after( $only( $origin $origin $as_path $next_hop ) )
    events:
      - {event: announce, prefix: 198.51.100.0/24, rib: adj_rib_in_post}
    findings: [update.attribute-repeated]
    levels: {update.attribute-repeated: error}

  - id: bgp/missing-before-policy
    title: There is no NEXT_HOP, perhaps as the peer sent it
    rules: [update.attribute-missing]
    survive: The exporter is at fault, and no specification says what a station does then
    wire: |
      $before( $only( $origin $as_path ) )
    events:
      - {event: announce, prefix: 198.51.100.0/24}
    findings: [update.attribute-missing]
    levels: {update.attribute-missing: warning}

  - id: bgp/missing-after-policy
    title: There is no NEXT_HOP after policy
    rules: [update.attribute-missing]
    survive: The exporter is at fault, and no specification says what a station does then
    wire: |
      $after( $only( $origin $as_path ) )
    events:
      - {event: announce, prefix: 198.51.100.0/24, rib: adj_rib_in_post}
    findings: [update.attribute-missing]
    levels: {update.attribute-missing: error}

  - id: bgp/malformed-before-policy
    title: A MED of two bytes, perhaps as the peer sent it
    rules: [update.attribute]
    survive: The exporter is at fault, and no specification says what a station does then
    wire: |
      $before( $only( $origin $as_path $next_hop 80 04 02 0001 ) )
    events:
      - {event: announce, prefix: 198.51.100.0/24}
      - {event: error}
    findings: [update.attribute]
    levels: {update.attribute: warning}

  - id: bgp/malformed-after-policy
    title: A MED of two bytes after policy
    rules: [update.attribute]
    survive: The exporter is at fault, and no specification says what a station does then
    wire: |
      $after( $only( $origin $as_path $next_hop 80 04 02 0001 ) )
    events:
      - {event: announce, prefix: 198.51.100.0/24, rib: adj_rib_in_post}
      - {event: error}
    findings: [update.attribute]
    levels: {update.attribute: error}

  - id: bgp/partial-origin
    title: A well-known attribute is partial
    rules: [update.attribute-flags]
    survive: The exporter is at fault, and no specification says what a station does then
    wire: |
      $after( $only( 60 01 01 00 $as_path $next_hop ) )
    events:
      - {event: announce, prefix: 198.51.100.0/24, rib: adj_rib_in_post}
    findings: [update.attribute-flags]
    levels: {update.attribute-flags: error}

  - id: bgp/unused-attribute-flag
    title: An unused flag of an attribute is set
    rules: [update.attribute-flags]
    survive: The exporter is at fault, and no specification says what a station does then
    wire: |
      $after( $only( 41 01 01 00 $as_path $next_hop ) )
    events:
      - {event: announce, prefix: 198.51.100.0/24, rib: adj_rib_in_post}
    findings: [update.attribute-flags]
    levels: {update.attribute-flags: error}

  - id: bgp/unknown-well-known
    title: An unknown attribute is not optional
    rules: [update.attribute-flags]
    survive: The exporter is at fault, and no specification says what a station does then
    wire: |
      $after( $only( $origin $as_path $next_hop 40 63 00 ) )
    events:
      - {event: announce, prefix: 198.51.100.0/24, rib: adj_rib_in_post}
    findings: [update.attribute-flags]
    levels: {update.attribute-flags: error}

  - id: bgp/narrow-aggregator
    title: A 2-byte AGGREGATOR in a session and a message of 4-byte AS numbers
    rules: [update.aggregator-width]
    survive: The exporter is at fault, and no specification says what a station does then
    wire: |
      $after( $only( $origin $as_path $next_hop c0 07 06 fbfe c0000209 ) )
    events:
      - {event: announce, prefix: 198.51.100.0/24, rib: adj_rib_in_post}
    findings: [update.aggregator-width]
    levels: {update.aggregator-width: warning}

  - id: bgp/sound-attributes
    title: Partial communities, a 4-byte AGGREGATOR and a plain IPv6 next hop
    rules: [update.attribute-flags, update.aggregator-width, update.next-hop, update.reserved]
    survive: No specification says what a station makes of this
    wire: |
      $after( $only( $origin $as_path $next_hop c0 07 08 0000fbfe c0000209  e0 08 04 fbf40001 ) )
      $after( $mp_announce( 0002 01 len1( $ipv6_address ) 00 20 20010db8 ) )
    events:
      - {event: announce, prefix: 198.51.100.0/24, rib: adj_rib_in_post}
      - {event: announce, prefix: "2001:db8::/32", family: ipv6_unicast, rib: adj_rib_in_post}

  - id: bgp/next-hop-of-seven-bytes
    title: No next hop has 7 bytes
    rules: [update.next-hop]
    survive: The exporter is at fault, and no specification says what a station does then
    wire: |
      $after( $mp_announce( 0002 01 len1( 20010db8000000 ) 00 20 20010db8 ) )
    events:
      - {event: announce, prefix: "2001:db8::/32", family: ipv6_unicast, rib: adj_rib_in_post}
    findings: [update.next-hop]
    levels: {update.next-hop: error}

  - id: bgp/vpn-next-hop-without-rd
    title: A VPN next hop has no distinguisher
    rules: [update.next-hop]
    survive: The exporter is at fault, and no specification says what a station does then
    opening: initiation
    wire: |
      $up_can( $vpn )
      $before( $mp_announce( 0001 80 len1( c0000201 ) 00 70 000641 0000fbf400000001 c63364 ) )
    events:
      - {event: peer_up}
      - {event: announce, prefix: 198.51.100.0/24, family: ipv4_vpn}
    findings: [update.next-hop]
    levels: {update.next-hop: warning}

  - id: bgp/vpn-next-hop-with-rd
    title: A VPN next hop's distinguisher is not zero
    rules: [update.next-hop]
    survive: The exporter is at fault, and no specification says what a station does then
    opening: initiation
    wire: |
      $up_can( $vpn )
      $after( $mp_announce( 0001 80 len1( 0000fbf400000001 c0000201 ) 00 70 000641 0000fbf400000001 c63364 ) )
    events:
      - {event: peer_up}
      - {event: announce, prefix: 198.51.100.0/24, family: ipv4_vpn, rib: adj_rib_in_post}
    findings: [update.next-hop]
    levels: {update.next-hop: error}

  - id: bgp/reserved-byte
    title: The byte after the next hop is set
    rules: [update.reserved]
    survive: The exporter is at fault, and no specification says what a station does then
    wire: |
      $after( $mp_announce( 0002 01 len1( $ipv6_address ) 01 20 20010db8 ) )
    events:
      - {event: announce, prefix: "2001:db8::/32", family: ipv6_unicast, rib: adj_rib_in_post}
    findings: [update.reserved]
    levels: {update.reserved: error}

  - id: bgp/ipv6-next-hop-not-offered
    title: Only the peer's OPEN offers to take IPv6 next hops for IPv4
    rules: [update.extended-next-hop]
    survive: The exporter is at fault, and no specification says what a station does then
    opening: initiation
    wire: |
      $peer_up( $peer $endpoints $sent_open( $unicast ) $received_open( $unicast $extended_next_hop ) )
      $before( $mp_announce( 0001 01 len1( $ipv6_address ) 00 18 c63364 ) )
    events:
      - {event: peer_up}
      - {event: announce, prefix: 198.51.100.0/24}
    findings: [update.extended-next-hop]

  - id: bgp/ipv6-next-hop-offered
    title: The router's OPEN offers to take IPv6 next hops for IPv4
    rules: [update.extended-next-hop, peer-up.capability-value]
    survive: No specification says what a station makes of this
    opening: initiation
    wire: |
      $peer_up( $peer $endpoints $sent_open( $unicast $extended_next_hop ) $received_open( $unicast ) )
      $before( $mp_announce( 0001 01 len1( $ipv6_address ) 00 18 c63364 ) )
    events:
      - {event: peer_up}
      - {event: announce, prefix: 198.51.100.0/24}

  - id: bgp/long-update-not-offered
    title: An UPDATE of over 4,096 bytes is sent to a peer that did not offer to take one
    rules: [update.too-long]
    survive: The exporter is at fault, and no specification says what a station does then
    wire: |
      $route_monitoring( 00 50 $peer_after_flags $carry( $only( $origin $as_path $next_hop d0 63 len2( times4060( 00 ) ) ) ) )
    events:
      - {event: announce, prefix: 198.51.100.0/24, rib: adj_rib_out_post}
    findings: [update.too-long]

  - id: bgp/long-update-offered
    title: An UPDATE of over 4,096 bytes is sent to a peer that takes them
    rules: [update.too-long]
    survive: No specification says what a station makes of this
    opening: initiation
    wire: |
      $up_can( $unicast 06 00 )
      $route_monitoring( 00 50 $peer_after_flags $carry( $only( $origin $as_path $next_hop d0 63 len2( times4060( 00 ) ) ) ) )
    events:
      - {event: peer_up}
      - {event: announce, prefix: 198.51.100.0/24, rib: adj_rib_out_post}

  - id: bgp/own-as-in-loc-rib
    title: The router's own AS leads a Loc-RIB's path
    rules: [update.own-as]
    survive: The exporter is at fault, and no specification says what a station does then
    opening: initiation
    wire: |
      $peer_up( $loc_rib $no_endpoints times2( $sent_open( $unicast ) ) )
      $route_monitoring( $loc_rib $carry( $only( $origin 40 02 0a 02 02 0000fbf5 0000fbf4 $next_hop ) ) )
    events:
      - {event: peer_up, peer_address: 0.0.0.0, peer_as: 64501}
      - {event: announce, prefix: 198.51.100.0/24, rib: loc_rib, peer_address: 0.0.0.0, peer_as: 64501, as_path: 64501 64500}
    findings: [update.own-as]

  - id: bgp/sent-open-version-3
    title: The sent OPEN has BGP version 3
    rules: [peer-up.open]
    survive: The exporter is at fault, and no specification says what a station does then
    opening: initiation
    wire: |
      $peer_up( $peer $endpoints $pdu( 01 03 fbf5 00b4 c0000202 00 ) $received_open( $unicast ) )
    events:
      - {event: peer_up}
    findings: [peer-up.open]
    levels: {peer-up.open: error}

  - id: bgp/received-open-version-3
    title: The received OPEN has BGP version 3
    rules: [peer-up.open]
    survive: The exporter is at fault, and no specification says what a station does then
    opening: initiation
    wire: |
      $peer_up( $peer $endpoints $sent_open( $unicast ) $pdu( 01 03 fbf4 00b4 c0000201 00 ) )
    events:
      - {event: peer_up}
    findings: [peer-up.open]
    levels: {peer-up.open: warning}

  - id: bgp/hold-time-of-two
    title: The sent OPEN has a hold time of two seconds
    rules: [peer-up.open]
    survive: The exporter is at fault, and no specification says what a station does then
    opening: initiation
    wire: |
      $peer_up( $peer $endpoints $pdu( 01 04 fbf5 0002 c0000202 00 ) $received_open( $unicast ) )
    events:
      - {event: peer_up}
    findings: [peer-up.open]
    levels: {peer-up.open: error}

  - id: bgp/bgp-id-zero
    title: The sent OPEN has no BGP ID
    rules: [peer-up.open]
    survive: The exporter is at fault, and no specification says what a station does then
    opening: initiation
    wire: |
      $peer_up( $peer $endpoints $pdu( 01 04 fbf5 00b4 00000000 00 ) $received_open( $unicast ) )
    events:
      - {event: peer_up}
    findings: [peer-up.open]
    levels: {peer-up.open: error}

  - id: bgp/as-zero
    title: The sent OPEN has AS 0
    rules: [peer-up.open]
    survive: The exporter is at fault, and no specification says what a station does then
    opening: initiation
    wire: |
      $peer_up( $peer $endpoints $zero_as_open $received_open( $unicast ) )
    events:
      - {event: peer_up}
    findings: [peer-up.open]
    levels: {peer-up.open: error}

  - id: bgp/two-as-numbers
    title: The sent OPEN has one AS in its fixed part, and another in its capability
    rules: [peer-up.open]
    survive: The exporter is at fault, and no specification says what a station does then
    opening: initiation
    wire: |
      $peer_up( $peer $endpoints $pdu( 01 04 fbf6 00b4 c0000202 len1( 02 len1( 41 04 0000fbf5 ) ) ) $received_open( $unicast ) )
    events:
      - {event: peer_up}
    findings: [peer-up.open]
    levels: {peer-up.open: error}

  - id: bgp/one-open-twice
    title: Both OPENs are the peer's
    rules: [peer-up.open]
    survive: The exporter is at fault, and no specification says what a station does then
    opening: initiation
    wire: |
      $peer_up( $peer $endpoints $received_open( $unicast ) $received_open( $unicast ) )
    events:
      - {event: peer_up}
    findings: [peer-up.open]
    levels: {peer-up.open: warning}

  - id: bgp/add-path-twice
    title: The sent OPEN has an ADD-PATH capability for each family
    rules: [peer-up.capability-value]
    survive: The exporter is at fault, and no specification says what a station does then
    opening: initiation
    wire: |
      $peer_up( $peer $endpoints $sent_open( $unicast 45 04 0001 01 03  45 04 0002 01 03 ) $received_open( $unicast ) )
    events:
      - {event: peer_up}
    findings: [peer-up.capability-value]
    levels: {peer-up.capability-value: warning}

  - id: bgp/short-extended-next-hop
    title: The Extended Next Hop capability has four bytes
    rules: [peer-up.capability-value]
    survive: The exporter is at fault, and no specification says what a station does then
    opening: initiation
    wire: |
      $peer_up( $peer $endpoints $sent_open( 05 04 0001 0001 ) $received_open( $unicast ) )
    events:
      - {event: peer_up}
    findings: [peer-up.capability-value]
    levels: {peer-up.capability-value: error}

  - id: bgp/stateless-mode-9
    title: A Stateless Parsing TLV has ADD-PATH mode 9
    rules: [peer-up.capability-value]
    survive: The exporter is at fault, and no specification says what a station does then
    revisions: [draft-20]
    wire: |
      $route_monitoring( $peer $STATELESS $indexed( 0000 45 04 0001 01 09 ) $carry( $announce( 18 c63364 ) ) )
    events:
      - {event: announce, prefix: 198.51.100.0/24}
    findings: [peer-up.capability-value]
    levels: {peer-up.capability-value: error}

  - id: bgp/swapped-opens-with-path-ids
    title: The OPENs are in the wrong order, and path IDs are not blamed for that
    rules: [peer-up.swapped-opens, update.path-ids]
    survive: The exporter is at fault, and no specification says what a station does then
    opening: initiation
    wire: |
      $peer_up( $peer $endpoints $received_open( 45 04 0001 01 02 ) $sent_open( 45 04 0001 01 01 ) )
      $before( $announce( 00000001 18 c63364 ) )
    events:
      - {event: peer_up}
      - {event: announce, prefix: 198.51.100.0/24, path_id: 1}
    findings: [peer-up.swapped-opens]
    levels: {peer-up.swapped-opens: error}

  - id: bgp/ports-zero
    title: A real peer has no ports
    rules: [peer-up.endpoints]
    survive: The exporter is at fault, and no specification says what a station does then
    opening: initiation
    wire: |
      $peer_up( $peer times12( 00 ) c0000202 0000 0000 $sent_open( $unicast ) $received_open( $unicast ) )
    events:
      - {event: peer_up}
    findings: [peer-up.endpoints]

  - id: bgp/loc-rib-open-as-zero
    title: A Loc-RIB's OPENs have AS 0, and its header has not
    rules: [loc-rib.open-identity]
    survive: The exporter is at fault, and no specification says what a station does then
    opening: initiation
    wire: |
      $peer_up( $loc_rib $no_endpoints times2( $zero_as_open ) )
    events:
      - {event: peer_up, peer_address: 0.0.0.0, peer_as: 64501}
    findings: [loc-rib.open-identity]
