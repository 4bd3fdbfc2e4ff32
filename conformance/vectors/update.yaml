# The UPDATE in a Route Monitoring message: its sections, prefixes, size and End-of-RIB.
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
  ipv6_address: 20010db8 00000000 00000000 00000001  # 2001:db8::1
  ipv6_hop: len1( $ipv6_address )
  only: $update( 0000 len2( ... ) 18 c63364 )   # 198.51.100.0/24 with just these attributes
  with: $only( $origin $as_path $next_hop ... )  # with these beside the mandatory ones

cases:
  - id: update/announce
    title: Two prefixes share one set of attributes
    rules: [station.routes, update.layout, update.nlri, update.attribute-missing, message.two-pdus,
            message.trailing-bytes, update.unknown-family]
    about: [prefix]
    wire: |
      $monitor( $announce( 18 c63364  18 cb0071 ) )
    events:
      - {event: announce, prefix: 198.51.100.0/24, family: ipv4_unicast, origin: igp, next_hop: 192.0.2.1}
      - {event: announce, prefix: 203.0.113.0/24, family: ipv4_unicast, origin: igp, next_hop: 192.0.2.1}

  - id: update/withdraw
    title: A withdrawal needs no attributes
    rules: [station.routes, update.attribute-missing]
    wire: |
      $route
      $monitor( $withdraw( 18 c63364 ) )
    events:
      - {event: announce, prefix: 198.51.100.0/24}
      - {event: withdraw, prefix: 198.51.100.0/24, family: ipv4_unicast}

  - id: update/prefix-lengths
    title: Prefixes of every width in bytes, from the default route to a host
    rules: [station.prefixes, update.nlri, update.path-ids]
    wire: |
      $monitor( $announce( 20 c6336401  19 c6336480  18 c63364  0f c612  04 f0  00 ) )
    events:
      - {event: announce, prefix: 198.51.100.1/32}
      - {event: announce, prefix: 198.51.100.128/25}
      - {event: announce, prefix: 198.51.100.0/24}
      - {event: announce, prefix: 198.18.0.0/15}
      - {event: announce, prefix: 240.0.0.0/4}
      - {event: announce, prefix: 0.0.0.0/0}

  - id: update/host-bits
    title: Bits past the prefix length do not count
    rules: [station.prefixes, update.nlri]
    wire: |
      $monitor( $announce( 19 c63364ff ) )
    events:
      - {event: announce, prefix: 198.51.100.128/25}

  - id: update/four-sections
    title: All four sections in one UPDATE, in wire order
    rules: [station.routes, station.families, update.layout]
    about: [prefix]
    wire: |
      $monitor( $announce( 18 cb0071 ) )
      $monitor( $mp_announce( 0002 01 $ipv6_hop 00  30 20010db80002 ) )
      $monitor( $update(
        len2( 18 cb0071 )                            # withdrawn routes
        len2( $origin $as_path $next_hop
              80 0e len1( 0002 01 $ipv6_hop 00  30 20010db80001 )
              80 0f len1( 0002 01  30 20010db80002 ) )
        18 c63364 ) )
    events:
      - {event: announce, prefix: 203.0.113.0/24}
      - {event: announce, family: ipv6_unicast, prefix: "2001:db8:2::/48"}
      - {event: withdraw, prefix: 203.0.113.0/24}
      - {event: announce, family: ipv6_unicast, prefix: "2001:db8:1::/48", next_hop: "2001:db8::1"}
      - {event: withdraw, family: ipv6_unicast, prefix: "2001:db8:2::/48"}
      - {event: announce, prefix: 198.51.100.0/24, next_hop: 192.0.2.1}

  - id: update/mp-attribute-first
    title: The attributes after MP_REACH_NLRI apply to its routes
    rules: [station.attributes, update.attribute-missing]
    about: [as_path]
    wire: |
      $monitor( $update( 0000 len2( 80 0e len1( 0002 01 $ipv6_hop 00 20 20010db8 ) $as_path $origin ) ) )
    events:
      - {event: announce, family: ipv6_unicast, prefix: "2001:db8::/32", origin: igp}

  - id: update/end-of-rib
    title: The shortest UPDATE ends the IPv4 dump, even an empty one
    rules: [station.end-of-rib, update.layout, peer.end-of-rib-unseen]
    spec: RFC 4724 §2
    wire: |
      $dump_ends
    events:
      - {event: end_of_rib, family: ipv4_unicast}

  - id: update/end-of-rib-ipv6
    title: An empty MP_UNREACH_NLRI ends its family's dump, with either width of length
    rules: [station.end-of-rib]
    about: [family]
    spec: RFC 4724 §2
    wire: |
      $monitor( $update( 0000 len2( 80 0f 03 0002 01 ) ) )
      $route_monitoring( 00 40 $peer_after_flags $carry( $update( 0000 len2( 90 0f 0003 0002 01 ) ) ) )  # L flag
    events:
      - {event: end_of_rib, family: ipv6_unicast}
      - {event: end_of_rib, family: ipv6_unicast, rib: adj_rib_in_post}

  - id: update/default-route-withdrawn
    title: Withdrawing a default route takes one byte more than End-of-RIB
    rules: [station.end-of-rib, station.routes]
    spec: RFC 4724 §2
    wire: |
      $monitor( $announce( 00 ) )
      $monitor( $mp_announce( 0002 01 $ipv6_hop 00  00 ) )
      $monitor( $withdraw( 00 ) )
      $monitor( $mp_withdraw( 0002 01 00 ) )
    events:
      - {event: announce, prefix: 0.0.0.0/0}
      - {event: announce, family: ipv6_unicast, prefix: "::/0"}
      - {event: withdraw, prefix: 0.0.0.0/0}
      - {event: withdraw, family: ipv6_unicast, prefix: "::/0"}

  - id: update/attributes-only
    title: An UPDATE with attributes and no NLRI is neither a route nor End-of-RIB
    rules: [station.end-of-rib]
    should: By its first sentence, RFC 4724 §2 could mean any UPDATE without routes
    wire: |
      $monitor( $announce( ) )
      $route
    events:
      - {event: announce, prefix: 198.51.100.0/24}

  - id: update/4097-bytes
    title: One byte more than BGP first allowed
    rules: [station.large-update, update.layout]
    opening: initiation
    wire: |
      $up_can( $unicast 06 00 )                      # extended messages
      $monitor( $with( d0 ff len2( times4042( 00 ) ) ) )  # an unknown attribute; the rest takes 55 bytes
    events:
      - {event: peer_up}
      - {event: announce, prefix: 198.51.100.0/24}

  - id: update/65535-bytes
    title: The largest UPDATE, in a message longer than 65,535 bytes
    rules: [station.large-update, station.framing, update.layout, header.length]
    opening: initiation
    wire: |
      $up_can( $unicast 06 00 )                      # extended messages
      $monitor( $with( d0 ff len2( times65480( 00 ) ) ) )  # an unknown attribute; the rest takes 55 bytes
      $dump_ends
    events:
      - {event: peer_up}
      - {event: announce, prefix: 198.51.100.0/24}
      - {event: end_of_rib}

  - id: update/keepalive
    title: A KEEPALIVE in place of the UPDATE
    rules: [station.malformed, update.layout]
    wire: |
      $monitor( $pdu( 04 ) )
      $route
    events:
      - {event: error, free: The PDU is not an UPDATE}
      - {event: announce, prefix: 198.51.100.0/24}
    findings: [update.layout]

  - id: update/bad-marker
    title: One bit of the marker is clear
    rules: [station.malformed, update.layout]
    wire: |
      $monitor( times15( ff ) fe len2+18( 02 0000 len2( $origin $as_path $next_hop ) ) )
    events:
      - {event: error, free: The marker is wrong}
    findings: [update.layout]

  - id: update/pdu-overruns
    title: The UPDATE claims one byte more than it has
    rules: [station.malformed, update.layout]
    wire: |
      $monitor( times16( ff ) len2+19( 02 0000 len2( $origin $as_path $next_hop ) ) )
      $route
    events:
      - {event: error, free: The UPDATE is incomplete}
      - {event: announce, prefix: 198.51.100.0/24}
    findings: [update.layout]

  - id: update/withdrawn-overruns
    title: The withdrawn routes' length points past the UPDATE
    rules: [station.malformed, update.layout]
    wire: |
      $monitor( $update( 0010 0000 ) )
    events:
      - {event: error, free: A length points past the UPDATE}
    findings: [update.layout]

  - id: update/attribute-overruns
    title: The last attribute is longer than the attributes' field
    rules: [station.malformed, update.layout]
    wire: |
      $monitor( $update( len2( 18 cb0071 ) len2( $origin 80 04 04 0000 ) ) )  # half a MED
    events:
      - {event: withdraw, prefix: 203.0.113.0/24, free: An attribute overruns}
      - {event: error, free: An attribute overruns}
    findings: [update.layout]

  - id: update/mp-reach-twice
    title: A second MP_REACH_NLRI
    rules: [station.malformed, update.layout]
    wire: |
      $monitor( $update( 0000 len2( $origin $as_path
        80 0e len1( 0002 01 $ipv6_hop 00 20 20010db8 )
        80 0e len1( 0002 01 $ipv6_hop 00 ) ) ) )
    events:
      - {event: announce, family: ipv6_unicast, prefix: "2001:db8::/32", free: An MP attribute is repeated}
      - {event: error, free: An MP attribute is repeated}
    findings: [update.layout]

  - id: update/prefix-of-33-bits
    title: An IPv4 prefix longer than an address
    rules: [station.malformed, update.nlri, update.path-ids]
    wire: |
      $monitor( $announce( 18 c63364  21 cb00710180 ) )
    events:
      - {event: announce, prefix: 198.51.100.0/24, free: An NLRI does not parse}
      - {event: error, free: An NLRI does not parse}
    findings: [update.nlri]

  - id: update/prefix-cut-short
    title: The last prefix lacks a byte
    rules: [station.malformed, update.nlri, update.path-ids]
    wire: |
      $monitor( $announce( 18 c63364  18 cb00 ) )
    events:
      - {event: announce, prefix: 198.51.100.0/24, free: An NLRI does not parse}
      - {event: error, free: An NLRI does not parse}
    findings: [update.nlri]

  - id: update/bad-withdrawal
    title: A bad withdrawn route does not hide the NLRI field
    rules: [station.malformed, update.nlri]
    wire: |
      $monitor( $update( len2( 18 cb00 ) len2( $origin $as_path $next_hop ) 18 c63364 ) )
    events:
      - {event: announce, prefix: 198.51.100.0/24, free: An NLRI does not parse}
      - {event: error, free: An NLRI does not parse}
    findings: [update.nlri]

  - id: update/changes-keep-their-order
    title: One route is announced, replaced, withdrawn and announced again, in four messages
    rules: [station.routes]
    spec: RFC 7854 §5
    wire: |
      $route
      $monitor( $only( $origin 40 02 06 02 01 0000fbf4 $next_hop ) )
      $monitor( $withdraw( 18 c63364 ) )
      $monitor( $only( $origin 40 02 0a 02 02 0000fbf4 0000fbff $next_hop ) )
      $dump_ends
    events:
      - {event: announce, prefix: 198.51.100.0/24}
      - {event: announce, prefix: 198.51.100.0/24, as_path: "64500"}
      - {event: withdraw, prefix: 198.51.100.0/24}
      - {event: announce, prefix: 198.51.100.0/24, as_path: 64500 64511}
      - {event: end_of_rib}

  - id: update/withdrawn-and-announced
    title: A prefix that one UPDATE both withdraws and announces stands
    rules: [station.routes]
    should: RFC 4271 §4.3 has it as a SHOULD
    wire: |
      $route
      $monitor( $update( len2( 18 c63364 ) len2( $origin 40 02 06 02 01 0000fbf4 $next_hop ) 18 c63364 ) )
      $dump_ends
    events:
      - {event: announce, prefix: 198.51.100.0/24}
      - {event: withdraw, prefix: 198.51.100.0/24}
      - {event: announce, prefix: 198.51.100.0/24, as_path: "64500"}
      - {event: end_of_rib}
    alternatives:
      - because: A station may take the withdrawal as not being there
        events:
          - {event: announce, prefix: 198.51.100.0/24}
          - {event: announce, prefix: 198.51.100.0/24, as_path: "64500"}
          - {event: end_of_rib}

  - id: update/empty-unreach-with-routes
    title: An empty MP_UNREACH_NLRI beside routes is no End-of-RIB
    rules: [station.end-of-rib, station.routes]
    spec: RFC 4724 §2
    wire: |
      $monitor( $with( 80 0f 03 0002 01 ) )
      $monitor( $update( 0000 len2( $origin $as_path 80 0e len1( 0002 01 $ipv6_hop 00  20 20010db8 ) 80 0f 03 0002 01 ) ) )
      $monitor( $update( len2( 18 c63364 ) len2( 80 0f 03 0002 01 ) ) )
    events:
      - {event: announce, prefix: 198.51.100.0/24}
      - {event: announce, family: ipv6_unicast, prefix: "2001:db8::/32"}
      - {event: withdraw, prefix: 198.51.100.0/24}
