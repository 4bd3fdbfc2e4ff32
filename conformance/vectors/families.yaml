# Address families: next hops, labels, and where each NLRI ends.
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
  link_local: fe800000 00000000 00000000 00000001  # fe80::1
  ipv4_hop: len1( c0000201 )
  ipv6_hop: len1( $ipv6_address )
  ipv6_announce: $mp_announce( 0002 01 $ipv6_hop 00 ... )
  only: $update( 0000 len2( ... ) 18 c63364 )   # 198.51.100.0/24 with just these attributes
  with: $only( $origin $as_path $next_hop ... )  # with these beside the mandatory ones
  labelled: 01 04 0001 00 04  01 04 0002 00 04  # multiprotocol: labelled IPv4 and IPv6
  rd: 0000 fbf4 00000001                        # 64500:1
  mapped: times10( 00 ) ffff c0000201              # ::ffff:192.0.2.1
  vrf_peer: 01 00 0000fbf500000063 times12( 00 ) c0000201 0000fbf4 c0000201 $time
  no_rd: times8( 00 )
  node: 03 times8( 00 ) 0100 len2( 0200 0004 0000fbf4  0203 0004 c0000201 )  # OSPFv2, instance 0, AS, router ID

cases:
  - id: families/ipv6-unicast
    title: IPv6 prefixes from a host to the default route
    rules: [station.families, peer.family, update.nlri, update.attribute-missing, update.unknown-family]
    about: [prefix]
    wire: |
      $monitor( $ipv6_announce( 80 20010db8000000000000000000000009  21 20010db880  00 ) )
      $monitor( $mp_withdraw( 0002 01  21 20010db880 ) )
    events:
      - {event: announce, prefix: "2001:db8::9/128", family: ipv6_unicast, next_hop: "2001:db8::1"}
      - {event: announce, family: ipv6_unicast, prefix: "2001:db8:8000::/33"}
      - {event: announce, family: ipv6_unicast, prefix: "::/0"}
      - {event: withdraw, prefix: "2001:db8:8000::/33", family: ipv6_unicast}

  - id: families/link-local-next-hop
    title: A next hop of 32 bytes, the global address first
    rules: [station.next-hop, update.attribute]
    wire: |
      $monitor( $mp_announce( 0002 01 len1( $ipv6_address $link_local ) 00  20 20010db8 ) )
    events:
      - {event: announce, family: ipv6_unicast, prefix: "2001:db8::/32", next_hop: "2001:db8::1"}

  - id: families/ipv4-in-mp
    title: IPv4 unicast may use the MP attributes
    rules: [station.families]
    about: [prefix]
    wire: |
      $monitor( $mp_announce( 0001 01 $ipv4_hop 00  18 c63364 ) )
      $monitor( $mp_withdraw( 0001 01  18 c63364 ) )
    events:
      - {event: announce, prefix: 198.51.100.0/24, family: ipv4_unicast, next_hop: 192.0.2.1}
      - {event: withdraw, prefix: 198.51.100.0/24, family: ipv4_unicast}

  - id: families/ipv6-next-hop-for-ipv4
    title: IPv4 routes with next hops of 16 and 32 bytes (RFC 8950)
    rules: [station.next-hop, update.attribute, peer-up.capability]
    spec: RFC 8950 §3
    opening: initiation
    wire: |
      $up_can( $unicast 05 06 0001 0001 0002 )       # extended next hop
      $monitor( $mp_announce( 0001 01 $ipv6_hop 00  18 c63364 ) )
      $monitor( $mp_announce( 0001 01 len1( $ipv6_address $link_local ) 00  18 cb0071 ) )
    events:
      - {event: peer_up}
      - {event: announce, prefix: 198.51.100.0/24, family: ipv4_unicast, next_hop: "2001:db8::1"}
      - {event: announce, prefix: 203.0.113.0/24, family: ipv4_unicast, next_hop: "2001:db8::1"}

  - id: families/ipv6-next-hop-for-vpn
    title: IPv4 VPN routes with next hops of 24 and 48 bytes (RFC 8950)
    rules: [station.next-hop, update.attribute]
    spec: RFC 8950 §3
    opening: initiation
    wire: |
      $up_can( 01 04 0001 00 80  05 06 0001 0080 0002 )
      $monitor( $mp_announce( 0001 80 len1( $no_rd $ipv6_address ) 00  70 000641 $rd c63364 ) )
      $monitor( $mp_announce( 0001 80 len1( $no_rd $ipv6_address $no_rd $link_local ) 00  70 000641 $rd cb0071 ) )
    events:
      - {event: peer_up}
      - {event: announce, prefix: 198.51.100.0/24, family: ipv4_vpn, rd: "64500:1", next_hop: "2001:db8::1"}
      - {event: announce, prefix: 203.0.113.0/24, family: ipv4_vpn, rd: "64500:1", next_hop: "2001:db8::1"}

  - id: families/multicast
    title: SAFI 2 has plain prefixes
    rules: [station.families, peer.family]
    about: [family]
    opening: initiation
    wire: |
      $up_can( 01 04 0001 00 02  01 04 0002 00 02 )
      $monitor( $mp_announce( 0001 02 $ipv4_hop 00  18 c63364 ) )
      $monitor( $mp_announce( 0002 02 $ipv6_hop 00  20 20010db8 ) )
    events:
      - {event: peer_up}
      - {event: announce, prefix: 198.51.100.0/24, family: ipv4_multicast}
      - {event: announce, prefix: "2001:db8::/32", family: ipv6_multicast}

  - id: families/labelled
    title: One label, which the NLRI's length counts
    rules: [station.labels, update.labels, update.nlri]
    about: [prefix]
    opening: initiation
    wire: |
      $up_can( $labelled )
      $monitor( $mp_announce( 0001 04 $ipv4_hop 00  30 000641 c63364  18 fffff1 ) )  # 24 + 24 bits, then 24 + 0
      $monitor( $mp_announce( 0002 04 $ipv6_hop 00  38 000021 20010db8 ) )           # 24 + 32 bits
    events:
      - {event: peer_up}
      - {event: announce, prefix: 198.51.100.0/24, family: ipv4_labelled, labels: [100]}
      - {event: announce, prefix: 0.0.0.0/0, family: ipv4_labelled, labels: [1048575]}
      - {event: announce, prefix: "2001:db8::/32", family: ipv6_labelled, labels: [2]}

  - id: families/label-stack
    title: With Multiple Labels, the S bit ends the stack
    rules: [station.label-stacks, update.labels, peer-up.capability]
    opening: initiation
    wire: |
      $up_can( $labelled 08 08 0001 04 03  0002 04 03 )  # up to three labels
      $monitor( $mp_announce( 0001 04 $ipv4_hop 00  60 000640 000c80 0012c1 c63364  30 000641 cb0071 ) )
      $monitor( $mp_announce( 0002 04 $ipv6_hop 00  50 000640 000c81 20010db8 ) )
    events:
      - {event: peer_up}
      - {event: announce, family: ipv4_labelled, prefix: 198.51.100.0/24, labels: [100, 200, 300]}
      - {event: announce, family: ipv4_labelled, prefix: 203.0.113.0/24, labels: [100]}
      - {event: announce, family: ipv6_labelled, prefix: "2001:db8::/32", labels: [100, 200]}

  - id: families/labelled-withdrawal
    title: A withdrawal has three bytes to ignore, even with Multiple Labels
    rules: [station.labels, update.labels, update.nlri]
    spec: RFC 8277 §2.4
    opening: initiation
    wire: |
      $up_can( $labelled 08 04 0001 04 03 )
      $monitor( $mp_announce( 0001 04 $ipv4_hop 00  30 000641 c63364  30 000641 cb0071  30 000641 c00002 ) )
      $monitor( $mp_withdraw( 0001 04  30 800000 c63364  30 000000 cb0071  30 000641 c00002 ) )
    events:
      - {event: peer_up}
      - {event: announce, prefix: 198.51.100.0/24, family: ipv4_labelled}
      - {event: announce, prefix: 203.0.113.0/24, family: ipv4_labelled}
      - {event: announce, prefix: 192.0.2.0/24, family: ipv4_labelled}
      - {event: withdraw, prefix: 198.51.100.0/24, family: ipv4_labelled}
      - {event: withdraw, prefix: 203.0.113.0/24, family: ipv4_labelled}
      - {event: withdraw, prefix: 192.0.2.0/24, family: ipv4_labelled}

  - id: families/s-bit-clear
    title: Without Multiple Labels, a station ignores the S bit
    rules: [station.labels, update.labels]
    about: [prefix]
    opening: initiation
    wire: |
      $up_can( $labelled )
      $monitor( $mp_announce( 0001 04 $ipv4_hop 00  30 000640 c63364 ) )
    events:
      - {event: peer_up}
      - {event: announce, family: ipv4_labelled, prefix: 198.51.100.0/24, labels: [100]}
    findings: [update.labels]

  - id: families/stack-not-agreed
    title: Two labels, though only the peer offered Multiple Labels
    rules: [update.labels, update.nlri]
    opening: initiation
    wire: |
      $peer_up( $peer $endpoints $sent_open( $labelled ) $received_open( $labelled 08 04 0001 04 03 ) )
      $monitor( $mp_announce( 0001 04 $ipv4_hop 00  48 000640 000c81 c63364 ) )
    events:
      - {event: peer_up}
      - {event: announce, family: ipv4_labelled, prefix: 198.51.100.0/24, labels: [100, 200],
         free: Label stacks were not negotiated}
    findings: [update.labels]

  - id: families/ipv4-vpn
    title: One prefix under three kinds of distinguisher
    rules: [station.families, update.labels]
    spec: RFC 4364 §4.3.4
    opening: initiation
    wire: |
      $up_can( 01 04 0001 00 80 )
      $monitor( $mp_announce( 0001 80 len1( $no_rd c0000201 ) 00
        70 000641 $rd c63364                         # 24 + 64 + 24 bits
        70 000c81 0001 c0000201 0002 c63364
        70 0012c1 0002 00010000 0003 c63364 ) )
      $monitor( $mp_withdraw( 0001 80  70 800000 $rd c63364 ) )
    events:
      - {event: peer_up}
      - {event: announce, prefix: 198.51.100.0/24, family: ipv4_vpn, rd: "64500:1", labels: [100], next_hop: 192.0.2.1}
      - {event: announce, family: ipv4_vpn, prefix: 198.51.100.0/24, rd: "192.0.2.1:2", labels: [200]}
      - {event: announce, family: ipv4_vpn, prefix: 198.51.100.0/24, rd: "65536:3", labels: [300]}
      - {event: withdraw, prefix: 198.51.100.0/24, family: ipv4_vpn, rd: "64500:1"}

  - id: families/ipv6-vpn
    title: The longest and shortest IPv6 VPN routes, and one with two labels
    rules: [station.families, update.nlri]
    about: [prefix]
    spec: RFC 4659 §3.2
    opening: initiation
    wire: |
      $up_can( 01 04 0002 00 80  08 04 0002 80 02 )
      $monitor( $mp_announce( 0002 80 len1( $no_rd $ipv6_address ) 00
        d8 000641 $rd 20010db8000000000000000000000009  # 24 + 64 + 128 bits
        58 000641 $rd
        90 000640 000c81 $rd 20010db8 ) )
    events:
      - {event: peer_up}
      - {event: announce, prefix: "2001:db8::9/128", family: ipv6_vpn, rd: "64500:1", labels: [100],
         next_hop: "2001:db8::1"}
      - {event: announce, family: ipv6_vpn, prefix: "::/0", rd: "64500:1"}
      - {event: announce, family: ipv6_vpn, prefix: "2001:db8::/32", rd: "64500:1", labels: [100, 200]}

  - id: families/evpn
    title: EVPN routes end where their length bytes say
    rules: [station.families, update.nlri, update.unknown-family]
    spec: RFC 7432 §7
    opening: initiation
    wire: |
      $up_can( 01 04 0019 00 46 )
      $monitor( $mp_announce( 0019 46 $ipv4_hop 00
        02 len1( $rd times10( 00 ) 00000000 30 00005e005301 00 000641 )       # a MAC without an IP address
        03 len1( $rd 00000000 20 c0000201 )                                   # inclusive multicast
        05 len1( $rd times10( 00 ) 00000000 18 c6336400 00000000 000641 ) ) )  # an IP prefix
      $monitor( $mp_withdraw( 0019 46  03 len1( $rd 00000000 20 c0000201 ) ) )
    events:
      - {event: peer_up}
      - {event: announce, family: evpn, prefix: null,
         nlri: "02210000fbf40000000100000000000000000000000000003000005e00530100000641"}
      - {event: announce, family: evpn, prefix: null, nlri: "03110000fbf4000000010000000020c0000201"}
      - {event: announce, family: evpn, prefix: null,
         nlri: "05220000fbf400000001000000000000000000000000000018c633640000000000000641"}
      - {event: withdraw, family: evpn, prefix: null, nlri: "03110000fbf4000000010000000020c0000201"}

  - id: families/evpn-unknown-type
    title: An unknown EVPN route type does not hide the route after it
    rules: [station.families, update.nlri]
    complaint: A station may log a route type that it does not know
    spec: RFC 7606 §5.4
    opening: initiation
    wire: |
      $up_can( 01 04 0019 00 46 )
      $monitor( $mp_announce( 0019 46 $ipv4_hop 00  64 len1( abcdef )  03 len1( $rd 00000000 20 c0000201 ) ) )
    events:
      - {event: peer_up}
      - {event: announce, family: evpn, prefix: null, nlri: "6403abcdef",
         optional: RFC 7606 §5.4 discards an unknown route type}
      - {event: announce, family: evpn, prefix: null, nlri: "03110000fbf4000000010000000020c0000201"}

  - id: families/vpls
    title: A VPLS NLRI has a two-byte length, in bytes
    rules: [station.families, update.nlri]
    should: Its layout was checked against tshark, and not against the text of RFC 4761
    opening: initiation
    wire: |
      $up_can( 01 04 0019 00 41 )
      $monitor( $mp_announce( 0019 41 $ipv4_hop 00
        len2( $rd 0001 0001 0008 000641 )            # edge ID, block offset, block size, label base
        len2( $rd 0002 0001 0008 000c81 ) ) )
    events:
      - {event: peer_up}
      - {event: announce, family: vpls, prefix: null, nlri: "00110000fbf400000001000100010008000641"}
      - {event: announce, family: vpls, prefix: null, nlri: "00110000fbf400000001000200010008000c81"}

  - id: families/route-target
    title: Route target memberships of 96, 48, 32 and 0 bits
    rules: [station.families, update.nlri]
    spec: RFC 4684 §4
    opening: initiation
    wire: |
      $up_can( 01 04 0001 00 84 )
      $monitor( $mp_announce( 0001 84 $ipv4_hop 00
        60 0000fbf4 0002fbf400000001                 # the origin AS, then a whole target
        30 0000fbf4 0002
        20 0000fbf4
        00 ) )
    events:
      - {event: peer_up}
      - {event: announce, family: route_target, prefix: null, nlri: "600000fbf40002fbf400000001"}
      - {event: announce, family: route_target, prefix: null, nlri: "300000fbf40002"}
      - {event: announce, family: route_target, prefix: null, nlri: "200000fbf4"}
      - {event: announce, family: route_target, prefix: null, nlri: "00"}

  - id: families/flowspec
    title: FlowSpec has no next hop, and a VPN rule's length covers its distinguisher
    rules: [station.families, update.attribute, update.attribute-missing]
    spec: RFC 8955 §4
    opening: initiation
    wire: |
      $up_can( 01 04 0001 00 85  01 04 0001 00 86 )
      $monitor( $mp_announce( 0001 85 00 00
        len1( 01 18 c63364  03 81 06 )               # TCP to 198.51.100.0/24
        len1( 02 18 cb0071 ) ) )                     # anything from 203.0.113.0/24
      $monitor( $mp_announce( 0001 86 00 00 len1( $rd 01 18 c63364 ) ) )
    events:
      - {event: peer_up}
      - {event: announce, family: ipv4_flowspec, next_hop: null, prefix: null, nlri: "080118c63364038106"}
      - {event: announce, family: ipv4_flowspec, prefix: null, nlri: "050218cb0071"}
      - {event: announce, family: ipv4_vpn_flowspec, prefix: null, nlri: "0d0000fbf4000000010118c63364"}

  - id: families/flowspec-long
    title: Rules of 239, 240 and 256 bytes, across the change to a two-byte length
    rules: [station.families, update.nlri]
    spec: RFC 8955 §4
    opening: initiation
    wire: |
      $up_can( 01 04 0001 00 85 )
      $monitor( $mp_announce( 0001 85 00 00          # each is a destination and a long list of ports
        ef   01 18 c63364 04 times115( 01 50 ) 91 01bb
        f0f0 01 18 c63364 04 times116( 01 50 ) 81 16
        f100 01 18 c63364 04 times124( 01 50 ) 81 16
        05   02 18 cb0071 ) )
    events:
      - {event: peer_up}
      - {event: announce, family: ipv4_flowspec, prefix: null,
         nlri: "ef0118c633640401500150015001500150015001500150015001500150015001500150015001500150015001500150015001500150015001500150015001500150015001500150015001500150015001500150015001500150015001500150015001500150015001500150015001500150015001500150015001500150015001500150015001500150015001500150015001500150015001500150015001500150015001500150015001500150015001500150015001500150015001500150015001500150015001500150015001500150015001500150015001500150015001500150015001500150015001509101bb"}
      - {event: announce, family: ipv4_flowspec, prefix: null,
         nlri: "f0f00118c6336404015001500150015001500150015001500150015001500150015001500150015001500150015001500150015001500150015001500150015001500150015001500150015001500150015001500150015001500150015001500150015001500150015001500150015001500150015001500150015001500150015001500150015001500150015001500150015001500150015001500150015001500150015001500150015001500150015001500150015001500150015001500150015001500150015001500150015001500150015001500150015001500150015001500150015001500150015001508116"}
      - {event: announce, family: ipv4_flowspec, prefix: null,
         nlri: "f1000118c633640401500150015001500150015001500150015001500150015001500150015001500150015001500150015001500150015001500150015001500150015001500150015001500150015001500150015001500150015001500150015001500150015001500150015001500150015001500150015001500150015001500150015001500150015001500150015001500150015001500150015001500150015001500150015001500150015001500150015001500150015001500150015001500150015001500150015001500150015001500150015001500150015001500150015001500150015001500150015001500150015001500150015001508116"}
      - {event: announce, family: ipv4_flowspec, prefix: null, nlri: "050218cb0071"}

  - id: families/link-state
    title: BGP-LS NLRIs have a two-byte type and length, in a VPN too
    rules: [station.families, update.nlri]
    spec: RFC 9552 §5.2
    opening: initiation
    wire: |
      $up_can( 01 04 4004 00 47  01 04 4004 00 48 )
      $monitor( $mp_announce( 4004 47 $ipv4_hop 00
        0001 len2( $node )
        0003 len2( $node 0109 len2( 18 c63364 ) ) ) )  # a prefix of that node
      $monitor( $mp_announce( 4004 48 len1( $no_rd c0000201 ) 00  0001 len2( $rd $node ) ) )
      $monitor( $mp_withdraw( 4004 48  0001 len2( $rd $node ) ) )
    events:
      - {event: peer_up}
      - {event: announce, family: link_state, prefix: null,
         nlri: "0001001d03000000000000000001000010020000040000fbf402030004c0000201"}
      - {event: announce, family: link_state, prefix: null,
         nlri: "0003002503000000000000000001000010020000040000fbf402030004c00002010109000418c63364"}
      - {event: announce, family: link_state_vpn, prefix: null,
         nlri: "000100250000fbf40000000103000000000000000001000010020000040000fbf402030004c0000201"}
      - {event: withdraw, family: link_state_vpn, prefix: null,
         nlri: "000100250000fbf40000000103000000000000000001000010020000040000fbf402030004c0000201"}

  - id: families/end-of-rib
    title: End-of-RIB names its family
    rules: [station.end-of-rib, station.families]
    complaint: A station may log a family that it does not know
    about: [family]
    spec: RFC 4724 §2
    opening: initiation
    wire: |
      $up_can( 01 04 0001 00 81  01 04 0002 00 81  01 04 0002 00 85  01 04 0002 00 86  01 04 0019 00 46 )
      $monitor( $mp_withdraw( 0001 81 ) )
      $monitor( $mp_withdraw( 0002 81 ) )
      $monitor( $mp_withdraw( 0002 85 ) )
      $monitor( $mp_withdraw( 0002 86 ) )
      $monitor( $mp_withdraw( 0019 46 ) )
    events:
      - {event: peer_up}
      - {event: end_of_rib, family: 1/129, optional: A station need not know this family}
      - {event: end_of_rib, family: 2/129, optional: A station need not know this family}
      - {event: end_of_rib, family: ipv6_flowspec}
      - {event: end_of_rib, family: ipv6_vpn_flowspec}
      - {event: end_of_rib, family: evpn}

  - id: families/unknown-safi
    title: An unknown SAFI is not read as prefixes, and the session goes on
    rules: [station.unknown-family, update.unknown-family, update.nlri]
    opening: initiation
    wire: |
      $up_can( $unicast 01 04 0001 00 f1 )           # SAFI 241
      $monitor( $mp_announce( 0001 f1 $ipv4_hop 00  18 cb0071 ) )
      $route
    events:
      - {event: peer_up}
      - {event: announce, prefix: 198.51.100.0/24}
    findings: [update.unknown-family]

  - id: families/unknown-afi
    title: An unknown AFI does not hide the NLRI field of the same UPDATE
    rules: [station.unknown-family, update.unknown-family]
    opening: initiation
    wire: |
      $up_can( $unicast 01 04 1234 00 01 )
      $monitor( $with( 80 0f len1( 1234 01 ffffff ) ) )
      $dump_ends
    events:
      - {event: peer_up}
      - {event: announce, prefix: 198.51.100.0/24, optional: A station may drop an UPDATE that it cannot read in full}
      - {event: end_of_rib}
    findings: [update.unknown-family]

  - id: families/unknown-end-of-rib
    title: End-of-RIB needs no knowledge of the family
    rules: [station.unknown-family, station.end-of-rib]
    opening: initiation
    wire: |
      $up_can( $unicast 01 04 0001 00 f1 )
      $monitor( $mp_withdraw( 0001 f1 ) )
      $route
    events:
      - {event: peer_up}
      - {event: end_of_rib, family: "1/241", optional: The family is unknown}
      - {event: announce, prefix: 198.51.100.0/24}

  - id: families/offered-by-one-side
    title: IPv6 routes, though only the router offered IPv6
    rules: [peer.family]
    opening: initiation
    wire: |
      $peer_up( $peer $endpoints $sent_open( $unicast ) $received_open( 01 04 0001 00 01 ) )
      $monitor( $ipv6_announce( 20 20010db8 ) )
    events:
      - {event: peer_up}
      - {event: announce, family: ipv6_unicast, prefix: "2001:db8::/32", free: The family was not negotiated}
    findings: [peer.family]

  - id: families/ipv4-not-offered
    title: IPv4 routes from peers that list IPv6 alone
    rules: [peer.family]
    opening: initiation
    wire: |
      $up_can( 01 04 0002 00 01 )
      $route
    events:
      - {event: peer_up}
      - {event: announce, prefix: 198.51.100.0/24, free: The family was not negotiated}
    findings: [peer.family]

  - id: families/prefix-of-129-bits
    title: An IPv6 prefix longer than an address
    rules: [station.malformed, update.nlri]
    wire: |
      $monitor( $ipv6_announce( 20 20010db8  81 $ipv6_address 80 ) )
    events:
      - {event: announce, family: ipv6_unicast, prefix: "2001:db8::/32", free: An NLRI does not parse}
      - {event: error, free: An NLRI does not parse}
    findings: [update.nlri]

  - id: families/vpn-without-distinguisher
    title: A VPN NLRI too short for its label and distinguisher
    rules: [station.malformed, update.nlri]
    opening: initiation
    wire: |
      $up_can( 01 04 0001 00 80 )
      $monitor( $mp_announce( 0001 80 len1( $no_rd c0000201 ) 00  30 000641 c63364 ) )
    events:
      - {event: peer_up}
      - {event: error, free: An NLRI does not parse}
    findings: [update.nlri]

  - id: families/evpn-overruns
    title: An EVPN route is longer than its attribute
    rules: [station.malformed, update.nlri]
    opening: initiation
    wire: |
      $up_can( 01 04 0019 00 46 )
      $monitor( $mp_announce( 0019 46 $ipv4_hop 00  03 len1+1( $rd 00000000 20 c0000201 ) ) )
    events:
      - {event: peer_up}
      - {event: error, free: An NLRI does not parse}
    findings: [update.nlri]

  - id: families/multiple-labels-one-side
    title: Multiple Labels needs both OPENs, so a clear S bit starts no stack (RFC 8277 §2.1)
    rules: [station.labels, update.labels]
    should: The sender is at fault, and its bytes are also a stack as RFC 3107 had them
    about: [prefix]
    spec: RFC 8277 §2.1
    opening: initiation
    wire: |
      $peer_up( $peer $endpoints $sent_open( $labelled 08 04 0001 04 03 ) $received_open( $labelled ) )
      $monitor( $mp_announce( 0001 04 $ipv4_hop 00  30 000640 c63365 ) )  # the prefix would pass for a last label
    events:
      - {event: peer_up}
      - {event: announce, prefix: 198.51.101.0/24, family: ipv4_labelled, labels: [100]}
    findings: [update.labels]

  - id: families/multiple-labels-of-one
    title: A Multiple Labels count of 1 is ignored (RFC 8277 §2.1)
    rules: [station.labels, update.labels]
    should: The sender is at fault, and its bytes are also a stack as RFC 3107 had them
    about: [prefix]
    spec: RFC 8277 §2.1
    opening: initiation
    wire: |
      $up_can( $labelled 08 04 0001 04 01 )
      $monitor( $mp_announce( 0001 04 $ipv4_hop 00  30 000640 c63365 ) )
    events:
      - {event: peer_up}
      - {event: announce, prefix: 198.51.101.0/24, family: ipv4_labelled, labels: [100]}
    findings: [update.labels, peer-up.capability-value]
    levels: {peer-up.capability-value: error}

  - id: families/route-target-too-long
    title: A route target membership of 104 bits (RFC 4684 §4)
    rules: [station.malformed, update.nlri]
    opening: initiation
    wire: |
      $up_can( 01 04 0001 00 84 )
      $monitor( $mp_announce( 0001 84 $ipv4_hop 00  68 0000fbf4 0002fbf400000001 00 ) )
    events:
      - {event: peer_up}
      - {event: error, free: The NLRI is malformed}
    findings: [update.nlri]

  - id: families/mapped-next-hop
    title: IPv6 routes, plain and labelled, with an IPv4-mapped next hop
    rules: [station.next-hop, update.attribute]
    opening: initiation
    wire: |
      $up_can( $unicast $labelled )
      $monitor( $mp_announce( 0002 01 len1( $mapped ) 00  20 20010db8 ) )
      $monitor( $mp_announce( 0002 04 len1( $mapped ) 00  38 000021 20010db8 ) )
    events:
      - {event: peer_up}
      - {event: announce, family: ipv6_unicast, prefix: "2001:db8::/32", next_hop: "::ffff:192.0.2.1"}
      - {event: announce, family: ipv6_labelled, prefix: "2001:db8::/32", next_hop: "::ffff:192.0.2.1"}

  - id: families/ipv6-vpn-next-hops
    title: IPv6 VPN routes with an IPv4-mapped next hop, and with a link-local one beside the global
    rules: [station.next-hop, update.attribute]
    spec: RFC 4659 §3.2.1
    opening: initiation
    wire: |
      $up_can( 01 04 0002 00 80 )
      $monitor( $mp_announce( 0002 80 len1( $no_rd $mapped ) 00  88 000641 $rd 20010db80001 ) )
      $monitor( $mp_announce( 0002 80 len1( $no_rd $ipv6_address $no_rd $link_local ) 00  88 000641 $rd 20010db80002 ) )
    events:
      - {event: peer_up}
      - {event: announce, family: ipv6_vpn, prefix: "2001:db8:1::/48", next_hop: "::ffff:192.0.2.1"}
      - {event: announce, family: ipv6_vpn, prefix: "2001:db8:2::/48", next_hop: "2001:db8::1"}

  - id: families/ipv6-next-hop-for-labelled
    title: A labelled IPv4 route with an IPv6 next hop
    rules: [station.next-hop, update.attribute]
    spec: RFC 8950 §3
    opening: initiation
    wire: |
      $up_can( $labelled 05 06 0001 0004 0002 )
      $monitor( $mp_announce( 0001 04 $ipv6_hop 00  30 000641 c63364 ) )
    events:
      - {event: peer_up}
      - {event: announce, family: ipv4_labelled, prefix: 198.51.100.0/24, next_hop: "2001:db8::1"}

  - id: families/evpn-next-hops
    title: An EVPN route's next hop is of either address family
    rules: [station.next-hop, update.attribute]
    spec: RFC 7432 §9.2.1
    opening: initiation
    wire: |
      $up_can( 01 04 0019 00 46 )
      $monitor( $mp_announce( 0019 46 $ipv4_hop 00  03 len1( $rd 00000001 20 c0000201 ) ) )
      $monitor( $mp_announce( 0019 46 $ipv6_hop 00  03 len1( $rd 00000002 20 c0000201 ) ) )
    events:
      - {event: peer_up}
      - {event: announce, family: evpn, nlri: "03110000fbf4000000010000000120c0000201", next_hop: 192.0.2.1}
      - {event: announce, family: evpn, nlri: "03110000fbf4000000010000000220c0000201", next_hop: "2001:db8::1"}

  - id: families/two-next-hops
    title: NEXT_HOP is for the NLRI field alone, whichever attribute comes first
    rules: [station.next-hop]
    wire: |
      $monitor( $update( 0000 len2( $origin $as_path 80 0e len1( 0002 01 $ipv6_hop 00  20 20010db8 ) $next_hop )
        18 c63364 ) )
      $monitor( $update( 0000 len2( $origin $as_path $next_hop 80 0e len1( 0001 01 04 c0000209 00  18 cb0071 ) )
        18 c00002 ) )
    events:
      - {event: announce, family: ipv6_unicast, prefix: "2001:db8::/32", next_hop: "2001:db8::1"}
      - {event: announce, prefix: 198.51.100.0/24, next_hop: 192.0.2.1}
      - {event: announce, prefix: 203.0.113.0/24, next_hop: 192.0.2.9}
      - {event: announce, prefix: 192.0.2.0/24, next_hop: 192.0.2.1}

  - id: families/reach-and-unreach-differ
    title: One UPDATE announces in one family and withdraws in another, of which only one has path IDs
    rules: [station.families, station.add-path]
    opening: initiation
    wire: |
      $up_can( $unicast 01 04 0001 00 02  45 04 0002 01 03 )
      $monitor( $ipv6_announce( $disguised_id 20 20010db8 ) )
      $monitor( $update( 0000 len2( $origin $as_path
        80 0e len1( 0001 02 $ipv4_hop 00  18 c63364 )
        80 0f len1( 0002 01  $disguised_id 20 20010db8 ) ) ) )
    events:
      - {event: peer_up}
      - {event: announce, family: ipv6_unicast, prefix: "2001:db8::/32", path_id: 402653191}
      - {event: announce, family: ipv4_multicast, prefix: 198.51.100.0/24}
      - {event: withdraw, family: ipv6_unicast, prefix: "2001:db8::/32", path_id: 402653191}

  - id: families/distinguisher-of-peer-and-route
    title: A VRF's peer has one distinguisher, its VPN route another, and its plain route none
    rules: [station.families, station.peer-identity]
    spec: RFC 4364 §4.3.4
    opening: initiation
    wire: |
      $peer_up( $vrf_peer $endpoints $opens( $unicast 01 04 0001 00 80 ) )
      $route_monitoring( $vrf_peer $carry( $mp_announce( 0001 80 len1( $no_rd c0000201 ) 00  70 000641 $rd c63364 ) ) )
      $route_monitoring( $vrf_peer $carry( $announce( 18 c63364 ) ) )
      $route_monitoring( $vrf_peer $carry( $mp_withdraw( 0001 80  70 800000 $rd c63364 ) ) )
    events:
      - {event: peer_up, peer_distinguisher: "64501:99"}
      - {event: announce, family: ipv4_vpn, prefix: 198.51.100.0/24, rd: "64500:1", peer_distinguisher: "64501:99"}
      - {event: announce, prefix: 198.51.100.0/24, rd: null, peer_distinguisher: "64501:99"}
      - {event: withdraw, family: ipv4_vpn, prefix: 198.51.100.0/24, rd: "64500:1", peer_distinguisher: "64501:99"}

  - id: families/label-values
    title: Labels 0, 3 and 524288 are labels like any other, and the three bits after one are ignored
    rules: [station.labels, update.labels]
    opening: initiation
    wire: |
      $up_can( $labelled )
      $monitor( $mp_announce( 0001 04 $ipv4_hop 00
        30 000001 0a0001
        30 000031 0a0002
        30 800001 0a0003
        30 00064f 0a0004 ) )
    events:
      - {event: peer_up}
      - {event: announce, family: ipv4_labelled, prefix: 10.0.1.0/24, labels: [0]}
      - {event: announce, family: ipv4_labelled, prefix: 10.0.2.0/24, labels: [3]}
      - {event: announce, family: ipv4_labelled, prefix: 10.0.3.0/24, labels: [524288]}
      - {event: announce, family: ipv4_labelled, prefix: 10.0.4.0/24, labels: [100]}

  - id: families/stack-that-looks-withdrawn
    title: In an announcement, the bytes that a withdrawal has for a label do not end a stack
    rules: [station.label-stacks, update.labels]
    about: [prefix]
    opening: initiation
    wire: |
      $up_can( $labelled 08 04 0001 04 03 )
      $monitor( $mp_announce( 0001 04 $ipv4_hop 00  48 800000 000641 c63364  48 000000 000641 cb0071 ) )
    events:
      - {event: peer_up}
      - {event: announce, family: ipv4_labelled, prefix: 198.51.100.0/24, labels: [524288, 100]}
      - {event: announce, family: ipv4_labelled, prefix: 203.0.113.0/24, labels: [0, 100]}

  - id: families/vpn-withdrawal
    title: A VPN withdrawal has three bytes to ignore, whatever they hold
    rules: [station.labels, update.nlri]
    spec: RFC 8277 §2.4
    opening: initiation
    wire: |
      $up_can( 01 04 0001 00 80 )
      $monitor( $mp_announce( 0001 80 len1( $no_rd c0000201 ) 00
        70 000641 $rd c63364  70 000641 $rd cb0071  70 000641 $rd c00002 ) )
      $monitor( $mp_withdraw( 0001 80  70 000000 $rd c63364  70 000641 $rd cb0071  70 123450 $rd c00002 ) )
    events:
      - {event: peer_up}
      - {event: announce, family: ipv4_vpn, prefix: 198.51.100.0/24}
      - {event: announce, family: ipv4_vpn, prefix: 203.0.113.0/24}
      - {event: announce, family: ipv4_vpn, prefix: 192.0.2.0/24}
      - {event: withdraw, family: ipv4_vpn, prefix: 198.51.100.0/24}
      - {event: withdraw, family: ipv4_vpn, prefix: 203.0.113.0/24}
      - {event: withdraw, family: ipv4_vpn, prefix: 192.0.2.0/24}

  - id: families/host-bits
    title: Bits past the length do not count in IPv6, behind a distinguisher, or in a withdrawal
    rules: [station.prefixes, update.nlri]
    spec: RFC 4760 §5
    opening: initiation
    wire: |
      $up_can( $unicast 01 04 0001 00 80 )
      $monitor( $ipv6_announce( 21 20010db8ff ) )
      $monitor( $mp_withdraw( 0002 01  21 20010db8aa ) )
      $monitor( $mp_announce( 0001 80 len1( $no_rd c0000201 ) 00  71 000641 $rd c63364ff ) )
      $monitor( $announce( 19 c6336480 ) )
      $monitor( $withdraw( 19 c63364ff ) )
    events:
      - {event: peer_up}
      - {event: announce, family: ipv6_unicast, prefix: "2001:db8:8000::/33"}
      - {event: withdraw, family: ipv6_unicast, prefix: "2001:db8:8000::/33"}
      - {event: announce, family: ipv4_vpn, prefix: 198.51.100.128/25}
      - {event: announce, prefix: 198.51.100.128/25}
      - {event: withdraw, prefix: 198.51.100.128/25}

  - id: families/long-link-state
    title: A BGP-LS NLRI of more than 255 bytes
    rules: [station.families, update.nlri]
    spec: RFC 9552 §5.2
    opening: initiation
    wire: |
      $up_can( 01 04 4004 00 47 )
      $monitor( $mp_announce( 4004 47 $ipv4_hop 00
        0002 len2( $node 0101 len2( 0200 0004 0000fbf4  0203 0004 c0000202 ) fde8 len2( times260( 00 ) ) )
        0001 len2( $node ) ) )
    complaint: A station may log a descriptor that it does not know
    events:
      - {event: peer_up}
      - {event: announce, family: link_state, prefix: null}
      - {event: announce, family: link_state, prefix: null}
