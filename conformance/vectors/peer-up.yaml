# Peer Up messages: endpoints, OPENs in both forms, and TLVs.
format: 1

defaults:
  announce: {family: ipv4_unicast}
  withdraw: {family: ipv4_unicast}

parts:
  monitor: $route_monitoring( $peer $carry( ... ) )
  route: $monitor( $announce( 18 c63364 ) )     # 198.51.100.0/24
  opens: $sent_open( ... ) $received_open( ... )  # the same capabilities on both sides
  own_opens: times2( $sent_open( ... ) )
  up_with: $peer_up( $peer $endpoints $opens( $unicast ) ... )  # the argument is the TLVs
  add_ipv4: 45 04 0001 01 ...                   # ADD-PATH for IPv4 unicast: 01 Receive, 02 Send, 03 both
  peer_ipv4: times12( 00 ) c0000201             # 192.0.2.1
  router_ipv4: times12( 00 ) c0000202           # 192.0.2.2
  itself: 00 40 0000000000000000 $router_ipv4 0000fbf5 c0000202 $time  # the router, with the L flag

cases:
  - id: peer-up/endpoints
    title: The local address and both ports
    rules: [station.peer-up, message.layout, peer-up.capability, peer-up.swapped-port, peer-up.self-ports, peer.o-flag,
            loc-rib.local-routes]
    opening: initiation
    wire: |
      $peer_is_up
    events:
      - {event: peer_up, local_address: 192.0.2.2, local_port: 179, remote_port: 40000, peer_bgp_id: 192.0.2.1}

  - id: peer-up/no-parameters
    title: OPENs of 29 bytes, which imply IPv4 unicast
    rules: [station.peer-up, station.as-width, peer.family, update.as-width]
    opening: initiation
    wire: |
      $peer_up( $peer $endpoints
        $pdu( 01 04 fbf5 00b4 c0000202 00 )
        $pdu( 01 04 fbf4 00b4 c0000201 00 ) )
      $route                                         # A is clear, so the router has widened the path
    events:
      - {event: peer_up}
      - {event: announce, prefix: 198.51.100.0/24}

  - id: peer-up/parameter-per-capability
    title: Each capability has a parameter of its own
    rules: [station.peer-up, station.add-path, peer-up.capability]
    spec: RFC 5492 §4
    opening: initiation
    wire: |
      $peer_up( $peer $endpoints $sent_open( $unicast $add_ipv4( 03 ) )
        $pdu( 01 04 fbf4 00b4 c0000201 len1(
          02 len1( 01 04 0001 00 01 )                # IPv4 unicast
          02 len1( 41 04 0000fbf4 )                  # 4-octet AS
          02 len1( $add_ipv4( 03 ) ) ) ) )
      $monitor( $announce( $disguised_id 18 c63364 ) )
    events:
      - {event: peer_up}
      - {event: announce, prefix: 198.51.100.0/24, path_id: 402653191}

  - id: peer-up/other-capabilities
    title: Capabilities that do not affect parsing are passed over
    rules: [station.peer-up, peer-up.capability]
    spec: RFC 5492 §4
    opening: initiation
    wire: |
      $peer_up( $peer $endpoints $opens(
        02 00                                        # route refresh
        40 06 0078 0001 01 80                        # graceful restart
        f0 03 450400                                 # an unknown code, whose value starts like ADD-PATH
        $unicast ) )
      $route
    events:
      - {event: peer_up}
      - {event: announce, prefix: 198.51.100.0/24}

  - id: peer-up/extended-parameters
    title: An OPEN in the RFC 9072 form, with ADD-PATH past byte 255
    rules: [station.extended-open, station.add-path, peer-up.capability, message.layout]
    opening: initiation
    wire: |
      $peer_up( $peer $endpoints $sent_open( $unicast $add_ipv4( 01 ) )
        $pdu( 01 04 fbf4 00b4 c0000201 ff ff len2(   # both marker bytes, then a two-byte length
          02 len2( 41 04 0000fbf4 $unicast
                   f0 len1( times250( 00 ) )         # an unknown capability, for bulk
                   $add_ipv4( 02 ) ) ) )
        0000 len2( "after" ) )
      $monitor( $announce( $disguised_id 18 c63364 ) )
    events:
      - {event: peer_up, tlvs: [{type: string, value: after}]}
      - {event: announce, prefix: 198.51.100.0/24, path_id: 402653191}

  - id: peer-up/extended-parameters-short
    title: The RFC 9072 form is known by its type byte, whatever the lengths
    rules: [station.extended-open, message.layout]
    opening: initiation
    wire: |
      $peer_up( $peer $endpoints
        $pdu( 01 04 fbf5 00b4 c0000202 ff ff len2( 02 len2( 41 04 0000fbf5 $unicast $add_ipv4( 03 ) ) ) )
        # Here the old length field is 1, not 255.
        $pdu( 01 04 fbf4 00b4 c0000201 01 ff len2( 02 len2( 41 04 0000fbf4 $unicast $add_ipv4( 03 ) ) ) ) )
      $monitor( $announce( $disguised_id 18 c63364 ) )
    events:
      - {event: peer_up}
      - {event: announce, prefix: 198.51.100.0/24, path_id: 402653191}

  - id: peer-up/parameters-of-255-bytes
    title: A length of 255 alone does not mean the RFC 9072 form
    rules: [station.extended-open, message.layout]
    opening: initiation
    wire: |
      $peer_up( $peer $endpoints $sent_open( $unicast )
        $pdu( 01 04 fbf4 00b4 c0000201 ff
          02 fd  41 04 0000fbf4 $unicast  f0 e9 times233( 00 ) ) )  # 2 + 6 + 12 + 2 + 233 bytes
      $route
    events:
      - {event: peer_up}
      - {event: announce, prefix: 198.51.100.0/24}

  - id: peer-up/four-byte-as
    title: The OPEN has AS_TRANS, and the real AS is in its capability
    rules: [station.peer-up, station.peer-identity, peer.identity]
    opening: initiation
    wire: |
      $peer_up( 00 00 0000000000000000 $peer_ipv4 00010000 c0000201 $time  # AS 65536
        $endpoints $sent_open( $unicast )
        $pdu( 01 04 5ba0 00b4 c0000201 len1( 02 len1( 41 04 00010000 $unicast ) ) ) )
    events:
      - {event: peer_up, peer_as: 65536}

  - id: peer-up/tlvs
    title: Strings, table names and labels each keep their order
    rules: [station.string-order, station.peer-up, tlv.repeated, tlv.unknown]
    spec: RFC 9736 §3.3
    opening: initiation
    wire: |
      $up_with( 0000 len2( "transit" ) 0000 len2( "circuit 7" )
                0003 len2( "red" ) 0003 len2( "blue" )
                0004 len2( "tier=2" ) 0004 len2( "site=north" ) )
    events:
      - {event: peer_up, tlvs: [{type: string, value: transit}, {type: string, value: circuit 7},
         {type: vrf_table_name, value: red}, {type: vrf_table_name, value: blue}, {type: admin_label, value: tier=2},
         {type: admin_label, value: site=north}]}

  - id: peer-up/unknown-tlv
    title: An unknown TLV follows the OPENs
    rules: [station.unknown-tlv, tlv.unknown]
    opening: initiation
    wire: |
      $up_with( 0064 len2( c0ffee ) )
      $route
    events:
      - {event: peer_up, tlvs: [{type: 100, value: "c0ffee"}]}
      - {event: announce, prefix: 198.51.100.0/24}
    findings: [tlv.unknown]

  - id: peer-up/reserved-1
    title: Type 1 is sysDescr only in an Initiation
    rules: [code.reserved]
    revisions: [v3]
    opening: initiation
    wire: |
      $up_with( 0001 len2( "os" ) )
    events:
      - {event: peer_up, tlvs: [{type: 1, value: "6f73"}], free: The type is reserved}
    findings: [code.reserved]

  - id: peer-up/reserved-2
    title: Type 2 is sysName only in an Initiation
    rules: [code.reserved]
    revisions: [v3]
    opening: initiation
    wire: |
      $up_with( 0002 len2( "r1" ) )
    events:
      - {event: peer_up, tlvs: [{type: 2, value: "7231"}], free: The type is reserved}
    findings: [code.reserved]

  - id: peer-up/name-of-0
    title: An empty VRF/Table Name
    rules: [tlv.length]
    opening: initiation
    wire: |
      $up_with( 0003 0000 )
    events:
      - {event: peer_up, free: The name is too short}
      - {event: error, free: The name is too short}
    findings: [tlv.length]

  - id: peer-up/name-of-1
    title: The shortest VRF/Table Name, and an empty label
    rules: [station.peer-up, tlv.length]
    spec: RFC 9736 §3.3
    opening: initiation
    wire: |
      $up_with( 0003 0001 "a"  0004 0000 )
    events:
      - {event: peer_up, tlvs: [{type: vrf_table_name, value: a}, {type: admin_label, value: ""}]}

  - id: peer-up/name-of-255
    title: The longest VRF/Table Name
    rules: [station.peer-up, tlv.length]
    spec: RFC 9736 §3.3
    opening: initiation
    wire: |
      $up_with( 0003 00ff times255( "a" ) )
    events:
      - {event: peer_up,
         tlvs: [{type: vrf_table_name, value: aaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaa}]}

  - id: peer-up/name-of-256
    title: A VRF/Table Name one byte too long
    rules: [tlv.length]
    opening: initiation
    wire: |
      $up_with( 0003 0100 times256( "a" ) )
    events:
      - {event: peer_up, free: The name is too long}
      - {event: error, free: The name is too long}
    findings: [tlv.length]

  - id: peer-up/o-flag
    title: The O flag of a Peer Up does not reverse ADD-PATH for later routes
    rules: [station.o-flag, peer.o-flag, peer.up-first]
    opening: initiation
    wire: |
      $peer_up( 00 10 $peer_after_flags $endpoints
        $sent_open( $unicast $add_ipv4( 01 ) ) $received_open( $unicast $add_ipv4( 02 ) ) )  # the router receives IDs
      $monitor( $announce( $disguised_id 18 c63364 ) )
    events:
      - {event: peer_up}
      - {event: announce, prefix: 198.51.100.0/24, path_id: 402653191}
    findings: [peer.o-flag]

  - id: peer-up/swapped-local-port
    title: The local port is 179 with its bytes swapped
    rules: [peer-up.swapped-port]
    opening: initiation
    wire: |
      $peer_up( $peer $router_ipv4 b300 409c $opens( $unicast ) )
    events:
      - {event: peer_up, local_port: 45824, remote_port: 16540}
    findings: [peer-up.swapped-port]

  - id: peer-up/swapped-remote-port
    title: The remote port is 179 with its bytes swapped
    rules: [peer-up.swapped-port]
    opening: initiation
    wire: |
      $peer_up( $peer $router_ipv4 409c b300 $opens( $unicast ) )
    events:
      - {event: peer_up, local_port: 16540, remote_port: 45824}
    findings: [peer-up.swapped-port]

  - id: peer-up/ephemeral-45824
    title: Port 45824 is an ordinary port when the other is 179
    rules: [station.peer-up, peer-up.swapped-port]
    opening: initiation
    wire: |
      $peer_up( $peer $router_ipv4 b300 00b3 $opens( $unicast ) )
    events:
      - {event: peer_up, local_port: 45824, remote_port: 179}

  - id: peer-up/local-address-padding
    title: An IPv6 local address with the V flag clear
    rules: [peer.address-padding]
    opening: initiation
    wire: |
      $peer_up( $peer 20010db8 00000000 00000000 c0000202 00b3 9c40 $opens( $unicast ) )
    events:
      - {event: peer_up, free: The padding is not zero}
    findings: [peer.address-padding]

  - id: peer-up/opens-swapped
    title: The received OPEN comes first, so the header disagrees with the second
    rules: [peer-up.swapped-opens, peer.identity]
    opening: initiation
    wire: |
      $peer_up( $peer $endpoints $received_open( $unicast ) $sent_open( $unicast ) )
    events:
      - {event: peer_up, free: The OPENs contradict the header}
    findings: [peer-up.swapped-opens]

  - id: peer-up/router-itself
    title: Local routes in the older way, from the router as its own peer
    rules: [station.peer-up, loc-rib.local-routes, peer-up.self-ports]
    spec: RFC 7854 §8.2
    opening: initiation
    wire: |
      $peer_up( $itself $router_ipv4 0000 0000 $own_opens( $unicast ) )
      $route_monitoring( $itself $carry( $announce( 18 c63364 ) ) )
    events:
      - {event: peer_up, peer_address: 192.0.2.2, peer_as: 64501, local_port: 0, remote_port: 0}
      - {event: announce, prefix: 198.51.100.0/24, peer_address: 192.0.2.2, peer_as: 64501, rib: adj_rib_in_post}
    findings: [loc-rib.local-routes]

  - id: peer-up/router-itself-with-ports
    title: The router as its own peer claims a TCP session
    rules: [peer-up.self-ports, loc-rib.local-routes]
    opening: initiation
    wire: |
      $peer_up( $itself $endpoints $own_opens( $unicast ) )
      $route_monitoring( $itself $carry( $announce( 18 c63364 ) ) )
    events:
      - {event: peer_up, peer_address: 192.0.2.2, peer_as: 64501, free: No such session can exist}
      - {event: announce, prefix: 198.51.100.0/24, peer_address: 192.0.2.2, peer_as: 64501, rib: adj_rib_in_post}
    findings: [peer-up.self-ports, loc-rib.local-routes]

  - id: peer-up/capability-length
    title: An ADD-PATH capability lacks its mode byte
    rules: [station.malformed, peer-up.capability]
    opening: initiation
    wire: |
      $peer_up( $peer $endpoints $sent_open( $unicast ) $received_open( $unicast 45 03 0001 01 ) )
    events:
      - {event: peer_up, free: A capability is malformed}
      - {event: error, free: A capability is malformed}
    findings: [peer-up.capability]

  - id: peer-up/capability-overruns
    title: A capability is longer than its parameter
    rules: [station.malformed, peer-up.capability]
    opening: initiation
    wire: |
      $peer_up( $peer $endpoints $sent_open( $unicast ) $received_open( $unicast f0 05 0000 ) )
    events:
      - {event: peer_up, free: A capability is malformed}
      - {event: error, free: A capability is malformed}
    findings: [peer-up.capability]

  - id: peer-up/one-open
    title: The received OPEN is missing
    rules: [station.malformed, message.layout]
    opening: initiation
    wire: |
      $peer_up( $peer $endpoints $sent_open( $unicast ) )
    events:
      - {event: error, free: An OPEN is missing}
    findings: [message.layout]

  - id: peer-up/keepalive-for-open
    title: A KEEPALIVE stands where the received OPEN should
    rules: [station.malformed, message.layout]
    opening: initiation
    wire: |
      $peer_up( $peer $endpoints $sent_open( $unicast ) $pdu( 04 ) )
    events:
      - {event: error, free: An OPEN is missing}
    findings: [message.layout]
