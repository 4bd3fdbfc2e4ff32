# Plain sessions that call for every extra key. A subject that prints a key in one of them is held to it in every case,
# so that a value which it loses is told from a key that it never has. They get no verdict, and are apart so that one
# which a subject cannot read hides little. A route that is withdrawn is announced again, to show in a table.
format: 1

parts:
  internal: times20( 00 ) c0000201 0000fbf5 c0000201 6553f100 00000007
  internal_open: $pdu( 01 04 fbf5 00b4 c0000201 len1( 02 len1( 41 04 0000fbf5 $unicast ) ) )
  route: |
    $route_monitoring( 00 40 $internal $carry( $update( 0000 len2(
      $origin $as_path $next_hop
      80 04 04 00000005  40 05 04 00000064  c0 07 08 0000fbfe c0000209
      c0 08 04 fbf4 0001  c0 10 08 0002 fbf4 00000001  c0 20 0c 0000fbf4 00000001 00000002
    ) 18 c63364 ) ) )
  vpn_route: |
    $route_monitoring( $peer $carry( $mp_announce( 0001 80 len1( times8( 00 ) c0000201 ) 00
      70 000641 0000fbf400000001 c63364 ) ) )
  evpn_route: |
    $route_monitoring( $peer $carry( $mp_announce( 0019 46 len1( c0000201 ) 00
      03 len1( 0000fbf400000001 00000000 20 c0000201 ) ) ) )

cases:
  - id: probe/attributes
    title: A route with every attribute, from an internal peer
    rules: [station.attributes]
    opening: initiation
    wire: |
      $peer_up( 00 00 $internal $endpoints $sent_open( $unicast ) $internal_open )
      $route
      $route_monitoring( 00 40 $internal $carry( $withdraw( 18 c63364 ) ) )
      $route
      $route_monitoring( 00 40 $internal $carry( $end_of_rib ) )

  - id: probe/vpn
    title: A route with a distinguisher and a label
    rules: [station.families]
    opening: initiation
    wire: |
      $peer_up( $peer $endpoints $sent_open( 01 04 0001 00 80 ) $received_open( 01 04 0001 00 80 ) )
      $vpn_route
      $route_monitoring( $peer $carry( $mp_withdraw( 0001 80  70 800000 0000fbf400000001 c63364 ) ) )
      $vpn_route

  - id: probe/evpn
    title: A route with no prefix
    rules: [station.families]
    opening: initiation
    wire: |
      $peer_up( $peer $endpoints $sent_open( 01 04 0019 00 46 ) $received_open( 01 04 0019 00 46 ) )
      $evpn_route
      $route_monitoring( $peer $carry( $mp_withdraw( 0019 46  03 len1( 0000fbf400000001 00000000 20 c0000201 ) ) ) )
      $evpn_route

  - id: probe/other-messages
    title: Statistics, a mirrored message, and two kinds of Peer Down
    rules: [station.peer-down]
    wire: |
      $stats_report( $peer $statistics( 00000002  0000 0004 00000001  0009 000b 0001 01 0000000000000002 ) )
      $route_mirroring( $peer 0000 len2( $pdu( 04 ) ) )
      $peer_down( $peer 01 $pdu( 03 06 02 ) )
      $peer_is_up
      $peer_down( $peer 02 000a )
      $termination( 0001 len2( 0000 ) )

  - id: probe/unknown-tlvs
    title: An unknown TLV in each message that has TLVs in every version
    rules: [station.unknown-tlv]
    opening: none
    wire: |
      $initiation( 0001 len2( "test router" ) 0002 len2( "r1" ) 0064 len2( abcd ) )
      $peer_up( $peer $endpoints $sent_open( $unicast ) $received_open( $unicast ) 0064 len2( abcd ) )
      $route_mirroring( $peer 0064 len2( abcd ) 0000 len2( $pdu( 04 ) ) )
      $termination( 0001 len2( 0000 ) 0064 len2( abcd ) )

  - id: probe/unknown-route-tlvs
    title: An unknown TLV for a route
    rules: [station.unknown-tlv]
    since: draft-12
    wire: $route_monitoring( $peer 0064 $indexed( 0000 abcd ) $carry( $announce( 18 c63364 ) ) )

  - id: probe/enterprise-tlvs
    title: An enterprise TLV for a route
    rules: [station.enterprise]
    since: draft-19
    wire: $route_monitoring( $peer 8064 $indexed( 0000 00007ed9 abcd ) $carry( $announce( 18 c63364 ) ) )
