# What comes up and goes down apart: views, unnumbered peers, and the emulated peers of a Loc-RIB.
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
  post_up: $peer_up( 00 40 $peer_after_flags $endpoints $sent_open( $unicast ) $received_open( $unicast ) )
  filtered: 03 80 $loc_rib_after_flags
  ipv4: 01 04 0001 00 01
  ipv6: 01 04 0002 00 01
  name: 0003 len2( ... )
  own_opens: $no_endpoints times2( $sent_open( ... ) )
  selected: $route_monitoring( $loc_rib $carry( ... ) )
  sifted: $route_monitoring( $filtered $carry( ... ) )
  link_local: fe80 times13( 00 ) ...
  east: 00 80 times8( 00 ) $link_local( 01 ) 0000fbf4 c0000201 $time
  west: 00 80 times8( 00 ) $link_local( 01 ) 0000fbf6 c0000207 $time  # AS 64502, BGP ID 192.0.2.7
  west_open: $pdu( 01 04 fbf6 00b4 c0000207 len1( 02 len1( 41 04 0000fbf6 ... ) ) )
  add_ipv4: 45 04 0001 01 03
  vpn_gone: $before( $mp_withdraw( 0001 80  78 800000 0000fbf400000001 cb0071 ... ) )  # 64500:1, 203.0.113.N/32

cases:
  - id: peer-life/one-view-deconfigured
    title: Each view has a Peer Up, and one is deconfigured
    rules: [peer.after-down]
    survive: No specification says what a station makes of this
    wire: |
      $post_up
      $peer_down( 00 40 $peer_after_flags 05 )
      $before( $announce( 18 c63364 ) )
    events:
      - {event: peer_up}
      - {event: peer_down}
      - {event: announce, prefix: 198.51.100.0/24}

  - id: peer-life/routes-of-a-closed-view
    title: Routes of the very view that was deconfigured
    rules: [peer.after-down]
    survive: The exporter is at fault, and no specification says what a station does then
    wire: |
      $post_up
      $peer_down( 00 40 $peer_after_flags 05 )
      $after( $announce( 18 c63364 ) )
    events:
      - {event: peer_up}
      - {event: peer_down}
      - {event: announce, prefix: 198.51.100.0/24, rib: adj_rib_in_post}
    findings: [peer.after-down]
    levels: {peer.after-down: error}

  - id: peer-life/routes-of-an-ended-session
    title: One view's Peer Down says that the session ended, and the other view goes on
    rules: [peer.after-down]
    survive: The exporter is at fault, and no specification says what a station does then
    wire: |
      $post_up
      $peer_down( $peer 04 )
      $after( $announce( 18 c63364 ) )
    events:
      - {event: peer_up}
      - {event: peer_down}
      - {event: announce, prefix: 198.51.100.0/24, rib: adj_rib_in_post}
    findings: [peer.after-down]
    levels: {peer.after-down: warning}

  - id: peer-life/down-for-each-view
    title: Each view has a Peer Up and a Peer Down, and one comes back
    rules: [peer.not-up, peer.after-down]
    survive: No specification says what a station makes of this
    wire: |
      $post_up
      $peer_down( $peer 04 )
      $peer_down( 00 40 $peer_after_flags 04 )
      $peer_is_up
      $after( $announce( 18 c63364 ) )
    events:
      - {event: peer_up}
      - {event: peer_down}
      - {event: peer_down}
      - {event: peer_up}
      - {event: announce, prefix: 198.51.100.0/24, rib: adj_rib_in_post}

  - id: peer-life/path-ids-for-each-view
    title: Only the Peer Up of the view after policy has ADD-PATH
    rules: [update.path-ids]
    survive: No specification says what a station makes of this
    wire: |
      $peer_up( 00 40 $peer_after_flags $endpoints $sent_open( $add_ipv4 ) $received_open( $add_ipv4 ) )
      $before( $announce( 18 c63364 ) )
      $after( $announce( 00000001 18 c63364 ) )
    events:
      - {event: peer_up}
      - {event: announce, prefix: 198.51.100.0/24}
      - {event: announce, prefix: 198.51.100.0/24, rib: adj_rib_in_post, path_id: 1}

  - id: peer-life/unnumbered
    title: Two peers share fe80::1 and differ in ADD-PATH, and one goes down
    rules: [peer.after-down, peer.identity, peer.up-repeated, update.path-ids]
    survive: No specification says what a station makes of this
    opening: initiation
    wire: |
      $peer_up( $east $link_local( 02 ) 00b3 9c40 $sent_open( $add_ipv4 ) $received_open( $add_ipv4 ) )
      $peer_up( $west $link_local( 03 ) 00b3 9c41 $sent_open( $unicast ) $west_open( $unicast ) )
      $route_monitoring( $west $carry( $announce( 18 cb0071 ) ) )
      $peer_down( $west 04 )
      $route_monitoring( $east $carry( $announce( 00000001 18 c63364 ) ) )
    events:
      - {event: peer_up, peer_address: "fe80::1"}
      - {event: peer_up, peer_address: "fe80::1", peer_as: 64502}
      - {event: announce, prefix: 203.0.113.0/24, peer_address: "fe80::1", peer_as: 64502}
      - {event: peer_down, peer_address: "fe80::1", peer_as: 64502}
      - {event: announce, prefix: 198.51.100.0/24, path_id: 1, peer_address: "fe80::1"}

  - id: peer-life/unnumbered-after-down
    title: Routes of the one of two unnumbered peers that went down
    rules: [peer.after-down]
    survive: The exporter is at fault, and no specification says what a station does then
    opening: initiation
    wire: |
      $peer_up( $east $link_local( 02 ) 00b3 9c40 $sent_open( $unicast ) $received_open( $unicast ) )
      $peer_up( $west $link_local( 03 ) 00b3 9c41 $sent_open( $unicast ) $west_open( $unicast ) )
      $peer_down( $west 04 )
      $route_monitoring( $west $carry( $announce( 18 cb0071 ) ) )
    events:
      - {event: peer_up, peer_address: "fe80::1"}
      - {event: peer_up, peer_address: "fe80::1", peer_as: 64502}
      - {event: peer_down, peer_address: "fe80::1", peer_as: 64502}
      - {event: announce, prefix: 203.0.113.0/24, peer_address: "fe80::1", peer_as: 64502}
    findings: [peer.after-down]
    levels: {peer.after-down: error}

  - id: peer-life/parallel-links
    title: Two links to one unnumbered neighbour go down one at a time
    rules: [peer.after-down, peer.not-up, peer.up-repeated]
    survive: No specification says what a station makes of this
    opening: initiation
    wire: |
      $peer_up( $east $link_local( 02 ) 00b3 9c40 $sent_open( $unicast ) $received_open( $unicast ) )
      $peer_up( $east $link_local( 03 ) 00b3 9c41 $sent_open( $unicast ) $received_open( $unicast ) )
      $peer_down( $east 04 )
      $route_monitoring( $east $carry( $announce( 18 c63364 ) ) )
      $peer_down( $east 04 )
    events:
      - {event: peer_up, peer_address: "fe80::1"}
      - {event: peer_up, peer_address: "fe80::1"}
      - {event: peer_down, peer_address: "fe80::1"}
      - {event: announce, prefix: 198.51.100.0/24, peer_address: "fe80::1"}
      - {event: peer_down, peer_address: "fe80::1"}

  - id: peer-life/parallel-links-disagree
    title: Of two links to one unnumbered neighbour, only the first has ADD-PATH
    rules: [update.path-ids]
    survive: No specification says what a station makes of this
    opening: initiation
    wire: |
      $peer_up( $east $link_local( 02 ) 00b3 9c40 $sent_open( $add_ipv4 ) $received_open( $add_ipv4 ) )
      $peer_up( $east $link_local( 03 ) 00b3 9c41 $sent_open( $unicast ) $received_open( $unicast ) )
      $route_monitoring( $east $carry( $announce( 00000001 18 c63364 ) ) )
      $route_monitoring( $east $carry( $announce( 18 cb0071 ) ) )
    events:
      - {event: peer_up, peer_address: "fe80::1"}
      - {event: peer_up, peer_address: "fe80::1"}
      - {event: announce, prefix: 198.51.100.0/24, path_id: 1, peer_address: "fe80::1"}
      - {event: announce, prefix: 203.0.113.0/24, peer_address: "fe80::1"}
    findings: [update.path-ids]
    levels: {update.path-ids: note}

  - id: peer-life/filtered-down
    title: A filtered Loc-RIB goes down, and the unfiltered one stays (RFC 9069 §6.1.2)
    rules: [peer.after-down, loc-rib.names, loc-rib.filtered-flag, loc-rib.down-name, loc-rib.open-identity]
    survive: No specification says what a station makes of this
    opening: initiation
    wire: |
      $peer_up( $loc_rib $own_opens( $ipv4 ) $name( "global" ) )
      $peer_up( $filtered $own_opens( $ipv4 ) $name( "ebgp" ) )
      $sifted( $announce( 18 c63364 ) )
      $peer_down( $filtered 06 $name( "ebgp" ) )
      $selected( $announce( 18 cb0071 ) )
    events:
      - {event: peer_up, peer_address: 0.0.0.0, peer_as: 64501, tlvs: [{type: vrf_table_name, value: global}]}
      - {event: peer_up, peer_address: 0.0.0.0, peer_as: 64501, tlvs: [{type: vrf_table_name, value: ebgp}]}
      - {event: announce, prefix: 198.51.100.0/24, rib: loc_rib, peer_address: 0.0.0.0, peer_as: 64501}
      - {event: peer_down, peer_address: 0.0.0.0, peer_as: 64501, tlvs: [{type: vrf_table_name, value: ebgp}]}
      - {event: announce, prefix: 203.0.113.0/24, rib: loc_rib, peer_address: 0.0.0.0, peer_as: 64501}

  - id: peer-life/filtered-bounce
    title: A filter changes, so that Loc-RIB alone is bounced (RFC 9069 §6.1.3)
    rules: [peer.after-down, loc-rib.family, loc-rib.names]
    survive: No specification says what a station makes of this
    opening: initiation
    wire: |
      $peer_up( $loc_rib $own_opens( $unicast ) $name( "global" ) )
      $peer_up( $filtered $own_opens( $ipv4 ) $name( "ebgp" ) )
      $peer_down( $filtered 06 $name( "ebgp" ) )
      $peer_up( $filtered $own_opens( $ipv4 ) $name( "ibgp" ) )
      $selected( $mp_announce( 0002 01 len1( $ipv6_address ) 00 20 20010db8 ) )
    events:
      - {event: peer_up, peer_address: 0.0.0.0, peer_as: 64501, tlvs: [{type: vrf_table_name, value: global}]}
      - {event: peer_up, peer_address: 0.0.0.0, peer_as: 64501, tlvs: [{type: vrf_table_name, value: ebgp}]}
      - {event: peer_down, peer_address: 0.0.0.0, peer_as: 64501, tlvs: [{type: vrf_table_name, value: ebgp}]}
      - {event: peer_up, peer_address: 0.0.0.0, peer_as: 64501, tlvs: [{type: vrf_table_name, value: ibgp}]}
      - {event: announce, prefix: "2001:db8::/32", family: ipv6_unicast, rib: loc_rib, peer_address: 0.0.0.0, peer_as: 64501}

  - id: peer-life/two-filters
    title: One of two named filters goes down
    rules: [peer.after-down, loc-rib.names]
    survive: No specification says what a station makes of this
    opening: initiation
    wire: |
      $peer_up( $filtered $own_opens( $ipv4 ) $name( "ebgp" ) )
      $peer_up( $filtered $own_opens( $ipv4 ) $name( "ibgp" ) )
      $peer_down( $filtered 06 $name( "ebgp" ) )
      $sifted( $announce( 18 c63364 ) )
    events:
      - {event: peer_up, peer_address: 0.0.0.0, peer_as: 64501, tlvs: [{type: vrf_table_name, value: ebgp}]}
      - {event: peer_up, peer_address: 0.0.0.0, peer_as: 64501, tlvs: [{type: vrf_table_name, value: ibgp}]}
      - {event: peer_down, peer_address: 0.0.0.0, peer_as: 64501, tlvs: [{type: vrf_table_name, value: ebgp}]}
      - {event: announce, prefix: 198.51.100.0/24, rib: loc_rib, peer_address: 0.0.0.0, peer_as: 64501}

  - id: peer-life/second-filter-unnamed
    title: A second filter of one Loc-RIB has no name
    rules: [loc-rib.names]
    survive: The exporter is at fault, and no specification says what a station does then
    opening: initiation
    wire: |
      $peer_up( $filtered $own_opens( $ipv4 ) $name( "ebgp" ) )
      $peer_up( $filtered $own_opens( $ipv4 ) )
    events:
      - {event: peer_up, peer_address: 0.0.0.0, peer_as: 64501, tlvs: [{type: vrf_table_name, value: ebgp}]}
      - {event: peer_up, peer_address: 0.0.0.0, peer_as: 64501}
    findings: [loc-rib.names]

  - id: peer-life/filter-without-bounce
    title: Routes gain the F flag with no Peer Down and Peer Up
    rules: [loc-rib.filtered-flag]
    survive: The exporter is at fault, and no specification says what a station does then
    opening: initiation
    wire: |
      $peer_up( $loc_rib $own_opens( $ipv4 ) )
      $sifted( $announce( 18 c63364 ) )
    events:
      - {event: peer_up, peer_address: 0.0.0.0, peer_as: 64501}
      - {event: announce, prefix: 198.51.100.0/24, rib: loc_rib, peer_address: 0.0.0.0, peer_as: 64501}
    findings: [loc-rib.filtered-flag]

  - id: peer-life/down-for-each-family
    title: One emulated peer for each family, each with its Peer Down (RFC 9069 §6.1.1)
    rules: [peer.not-up, peer.after-down]
    survive: No specification says what a station makes of this
    opening: initiation
    wire: |
      $peer_up( $loc_rib $own_opens( $ipv4 ) )
      $peer_up( $loc_rib $own_opens( $ipv6 ) )
      $peer_down( $loc_rib 06 )
      $selected( $mp_announce( 0002 01 len1( $ipv6_address ) 00 20 20010db8 ) )
      $peer_down( $loc_rib 06 )
    events:
      - {event: peer_up, peer_address: 0.0.0.0, peer_as: 64501}
      - {event: peer_up, peer_address: 0.0.0.0, peer_as: 64501}
      - {event: peer_down, peer_address: 0.0.0.0, peer_as: 64501}
      - {event: announce, prefix: "2001:db8::/32", family: ipv6_unicast, rib: loc_rib, peer_address: 0.0.0.0, peer_as: 64501}
      - {event: peer_down, peer_address: 0.0.0.0, peer_as: 64501}

  - id: peer-life/both-families-after-down
    title: One of two emulated peers went down, and both families go on
    rules: [loc-rib.family]
    survive: The exporter is at fault, and no specification says what a station does then
    opening: initiation
    wire: |
      $peer_up( $loc_rib $own_opens( $ipv4 ) )
      $peer_up( $loc_rib $own_opens( $ipv6 ) )
      $peer_down( $loc_rib 06 )
      $selected( $mp_announce( 0002 01 len1( $ipv6_address ) 00 20 20010db8 ) )
      $selected( $announce( 18 c63364 ) )
    events:
      - {event: peer_up, peer_address: 0.0.0.0, peer_as: 64501}
      - {event: peer_up, peer_address: 0.0.0.0, peer_as: 64501}
      - {event: peer_down, peer_address: 0.0.0.0, peer_as: 64501}
      - {event: announce, prefix: "2001:db8::/32", family: ipv6_unicast, rib: loc_rib, peer_address: 0.0.0.0, peer_as: 64501}
      - {event: announce, prefix: 198.51.100.0/24, rib: loc_rib, peer_address: 0.0.0.0, peer_as: 64501}
    findings: [loc-rib.family]

  - id: peer-life/down-with-other-name
    title: The Peer Down names another table than the Peer Up
    rules: [loc-rib.down-name]
    survive: The exporter is at fault, and no specification says what a station does then
    opening: initiation
    wire: |
      $peer_up( $loc_rib $own_opens( $ipv4 ) $name( "global" ) )
      $peer_down( $loc_rib 06 $name( "red" ) )
    events:
      - {event: peer_up, peer_address: 0.0.0.0, peer_as: 64501, tlvs: [{type: vrf_table_name, value: global}]}
      - {event: peer_down, peer_address: 0.0.0.0, peer_as: 64501, tlvs: [{type: vrf_table_name, value: red}]}
    findings: [loc-rib.down-name]
    levels: {loc-rib.down-name: error}

  - id: peer-life/loc-rib-up-as-global
    title: A Loc-RIB's Peer Up has peer type 0
    rules: [peer.up-type]
    survive: The exporter is at fault, and no specification says what a station does then
    opening: initiation
    wire: |
      $peer_up( 00 00 $loc_rib_after_flags $own_opens( $ipv4 ) )
      $selected( $announce( 18 c63364 ) )
    events:
      - {event: peer_up, peer_address: 0.0.0.0, peer_as: 64501}
      - {event: announce, prefix: 198.51.100.0/24, rib: loc_rib, peer_address: 0.0.0.0, peer_as: 64501}
    findings: [peer.up-type, loc-rib.local-routes]

  - id: peer-life/vrf-peer-up-as-global
    title: A VRF's peer comes up as Global, and its routes are RD Instance
    rules: [peer.up-type]
    survive: The exporter is at fault, and no specification says what a station does then
    wire: |
      $route_monitoring( 01 00 0000fbf500000001 times12( 00 ) c0000201 0000fbf4 c0000201 $time $carry( $announce( 18 c63364 ) ) )
    events:
      - {event: announce, prefix: 198.51.100.0/24, peer_distinguisher: "64501:1"}
    findings: [peer.up-type]

  - id: peer-life/rd-peer
    title: An RD Instance Peer comes up under its own type
    rules: [peer.up-type, peer.zero-distinguisher, peer-up.endpoints, peer-up.open, peer-up.swapped-opens]
    survive: No specification says what a station makes of this
    opening: initiation
    wire: |
      $peer_up( 01 00 0000fbf500000001 times12( 00 ) c0000201 0000fbf4 c0000201 $time
        $endpoints $sent_open( $unicast ) $received_open( $unicast ) )
    events:
      - {event: peer_up, peer_distinguisher: "64501:1"}

  - id: peer-life/rd-peer-zero
    title: An RD Instance Peer whose distinguisher is zero
    rules: [peer.zero-distinguisher]
    survive: The exporter is at fault, and no specification says what a station does then
    opening: initiation
    wire: |
      $peer_up( 01 00 $peer_after_flags $endpoints $sent_open( $unicast ) $received_open( $unicast ) )
    events:
      - {event: peer_up}
    findings: [peer.zero-distinguisher]

  - id: peer-life/no-end-of-rib-for-ipv6
    title: IPv6 routes, and an End-of-RIB for IPv4 alone (RFC 4724 §2)
    rules: [peer.end-of-rib]
    survive: The exporter is at fault, and no specification says what a station does then
    wire: |
      $before( $mp_announce( 0002 01 len1( $ipv6_address ) 00 20 20010db8 ) )
      $before( $end_of_rib )
      $bye
    events:
      - {event: announce, prefix: "2001:db8::/32", family: ipv6_unicast}
      - {event: end_of_rib}
      - {event: termination, tlvs: [{type: reason, value: administratively_closed}]}
    findings: [peer.end-of-rib]

  - id: peer-life/no-end-of-rib-after-policy
    title: Routes in two views, and an End-of-RIB in one
    rules: [peer.end-of-rib]
    survive: The exporter is at fault, and no specification says what a station does then
    wire: |
      $before( $announce( 18 c63364 ) )
      $after( $announce( 18 c63364 ) )
      $before( $end_of_rib )
      $bye
    events:
      - {event: announce, prefix: 198.51.100.0/24}
      - {event: announce, prefix: 198.51.100.0/24, rib: adj_rib_in_post}
      - {event: end_of_rib}
      - {event: termination, tlvs: [{type: reason, value: administratively_closed}]}
    findings: [peer.end-of-rib]

  - id: peer-life/one-family-only-withdrawals
    title: Every VPN route is a withdrawal, beside one IPv4 announcement
    rules: [peer.only-withdrawals]
    survive: The exporter is at fault, and no specification says what a station does then
    opening: initiation
    wire: |
      $up_can( $ipv4 01 04 0001 00 80 )
      $before( $announce( 18 c63364 ) )
      $vpn_gone( 00 ) $vpn_gone( 01 ) $vpn_gone( 02 ) $vpn_gone( 03 )
      $vpn_gone( 04 ) $vpn_gone( 05 ) $vpn_gone( 06 ) $vpn_gone( 07 )
    events:
      - {event: peer_up}
      - {event: announce, prefix: 198.51.100.0/24}
      - {event: withdraw, prefix: 203.0.113.0/32, family: ipv4_vpn}
      - {event: withdraw, prefix: 203.0.113.1/32, family: ipv4_vpn}
      - {event: withdraw, prefix: 203.0.113.2/32, family: ipv4_vpn}
      - {event: withdraw, prefix: 203.0.113.3/32, family: ipv4_vpn}
      - {event: withdraw, prefix: 203.0.113.4/32, family: ipv4_vpn}
      - {event: withdraw, prefix: 203.0.113.5/32, family: ipv4_vpn}
      - {event: withdraw, prefix: 203.0.113.6/32, family: ipv4_vpn}
      - {event: withdraw, prefix: 203.0.113.7/32, family: ipv4_vpn}
    findings: [peer.only-withdrawals]

  - id: peer-life/withdrawal-in-other-view
    title: A route is announced after policy, and withdrawn before it
    rules: [peer.withdrawal-view]
    survive: The exporter is at fault, and no specification says what a station does then
    wire: |
      $after( $announce( 18 c63364 ) )
      $before( $withdraw( 18 c63364 ) )
    events:
      - {event: announce, prefix: 198.51.100.0/24, rib: adj_rib_in_post}
      - {event: withdraw, prefix: 198.51.100.0/24}
    findings: [peer.withdrawal-view]

  - id: peer-life/rejected-by-policy
    title: A route is announced before policy, and withdrawn after it
    rules: [peer.withdrawal-view]
    survive: No specification says what a station makes of this
    wire: |
      $before( $announce( 18 c63364 ) )
      $after( $withdraw( 18 c63364 ) )
    events:
      - {event: announce, prefix: 198.51.100.0/24}
      - {event: withdraw, prefix: 198.51.100.0/24, rib: adj_rib_in_post}

  - id: peer-life/gauge-of-other-family
    title: A gauge for a family that was not negotiated
    rules: [stats.family]
    survive: The exporter is at fault, and no specification says what a station does then
    wire: |
      $stats_report( $peer $statistics( 00000001  0013 000b 0001 80 0000000000000005 ) )
    events:
      - {event: stat, stat_type: 19, value: 5, family: ipv4_vpn}
    findings: [stats.family]

  - id: peer-life/older-gauge-of-zero
    title: RFC 7854's gauge may be zero for any family
    rules: [stats.family]
    survive: No specification says what a station makes of this
    wire: |
      $stats_report( $peer $statistics( 00000001  0009 000b 0001 80 0000000000000000 ) )
    events:
      - {event: stat, stat_type: 9, value: 0, family: ipv4_vpn}
