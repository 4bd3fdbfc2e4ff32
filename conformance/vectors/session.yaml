# The order of messages in a session, its version, and captures that hold only part of one.
format: 1

defaults:
  announce: {family: ipv4_unicast}
  withdraw: {family: ipv4_unicast}

parts:
  monitor: $route_monitoring( $peer $carry( ... ) )
  route: $monitor( $announce( 18 c63364 ) )     # 198.51.100.0/24
  dump_ends: $monitor( $end_of_rib )
  goodbye: $termination( 0001 len2( 0000 ) )    # closed by the operator
  names: 0001 len2( "test router" ) 0002 len2( "r1" )  # sysDescr, sysName
  opens: $sent_open( ... ) $received_open( ... )  # the same capabilities on both sides
  seven_hosts: 20 c6336401  20 c6336402  20 c6336403  20 c6336404  20 c6336405  20 c6336406  20 c6336407

cases:
  - id: session/whole-life
    title: A session from Initiation to Termination
    rules: [station.routes, session.initiation-first, session.after-termination, session.one-version, session.revision,
            peer.up-first, peer.after-down, peer.not-up, peer.end-of-rib, peer.end-of-rib-unseen, capture.mid-session,
            capture.gap, capture.cut-short]
    closes: true
    wire: |
      $route
      $dump_ends
      $stats_report( $peer $statistics( 00000001 0007 0008 0000000000000001 ) )  # one route held
      $monitor( $withdraw( 18 c63364 ) )
      $peer_down( $peer 04 )                         # the peer hung up
      $goodbye
    events:
      - {event: announce, prefix: 198.51.100.0/24, message: 2}
      - {event: end_of_rib, message: 3}
      - {event: stat, stat_type: 7, value: 1}
      - {event: withdraw, prefix: 198.51.100.0/24}
      - {event: peer_down, message: 6}
      - {event: termination, tlvs: [{type: reason, value: administratively_closed}]}

  - id: session/no-initiation
    title: A connection that opens with a Peer Up
    rules: [session.initiation-first, session.no-initiation]
    opening: none
    wire: |
      $peer_is_up $route
    events:
      - {event: peer_up, free: No Initiation came first}
      - {event: announce, prefix: 198.51.100.0/24}
    findings: [session.initiation-first]

  - id: session/file-opens-with-peer-up
    title: A file that opens with a Peer Up has probably lost only its Initiation
    rules: [session.no-initiation, session.initiation-first]
    opening: none
    start: unknown
    wire: |
      $peer_is_up $route
    events:
      - {event: peer_up, free: No Initiation came first}
      - {event: announce, prefix: 198.51.100.0/24}
    findings: [session.no-initiation]

  - id: session/file-opens-with-initiation
    title: A file that opens with an Initiation is judged as a whole session
    rules: [peer.up-first, session.no-initiation, capture.mid-session]
    opening: initiation
    start: unknown
    wire: |
      $route
    events:
      - {event: announce, prefix: 198.51.100.0/24, free: The peer had no Peer Up}
    findings: [peer.up-first]

  - id: session/file-opens-with-routes
    title: A file that starts mid-session is not blamed for what it missed
    rules: [capture.mid-session, session.initiation-first, session.no-initiation, peer.up-first, peer.not-up]
    opening: none
    start: unknown
    wire: |
      $route
      $peer_down( $peer 04 )
    events:
      - {event: announce, prefix: 198.51.100.0/24, free: Neither an Initiation nor a Peer Up came first}
      - {event: peer_down}
    findings: [capture.mid-session]

  - id: session/gap-hides-peer-up
    title: Routes after a gap are not blamed for a Peer Up that the capture missed
    rules: [capture.gap, peer.up-first]
    opening: initiation
    wire: |
      lost( $peer_is_up )
      $route $dump_ends
    events:
      - {event: announce, prefix: 198.51.100.0/24}
      - {event: end_of_rib}
    findings: [capture.gap]

  - id: session/gap-inside-message
    title: Reading resumes at the first whole message after a gap
    rules: [capture.gap, header.version, header.length]
    wire: |
      $route
      $monitor( $announce( 18 lost( c000 ) 02 ) )    # two bytes of the prefix are missing
      $monitor( $announce( 18 cb0071 ) )
      $dump_ends
    events:
      - {event: announce, prefix: 198.51.100.0/24}
      - {event: announce, prefix: 203.0.113.0/24}
      - {event: end_of_rib}
    findings: [capture.gap]

  - id: session/after-termination
    title: A message follows the Termination
    rules: [session.after-termination]
    wire: |
      $goodbye $hello
    events:
      - {event: termination, tlvs: [{type: reason, value: administratively_closed}]}
      - {event: initiation, tlvs: [{type: sys_descr, value: test router}, {type: sys_name, value: r1}],
         free: The station has closed the connection}
    findings: [session.after-termination]

  - id: session/version-rises
    title: A version 4 message in a version 3 session
    rules: [session.one-version]
    revisions: [v3]
    wire: |
      04 len4+5( 04 $names )                         # version 4, Initiation
    events:
      - {event: initiation, tlvs: [{type: sys_descr, value: test router}, {type: sys_name, value: r1}],
         free: The version changed}
    findings: [session.one-version]

  - id: session/version-falls
    title: A version 3 message in a version 4 session
    rules: [session.one-version]
    since: draft-12
    wire: |
      03 len4+5( 04 $names )                         # version 3, Initiation
    events:
      - {event: initiation, tlvs: [{type: sys_descr, value: test router}, {type: sys_name, value: r1}],
         free: The version changed}
    findings: [session.one-version]

  - id: session/v4-said-to-be-v3
    title: A version 4 stream does not follow v3
    rules: [session.revision, session.one-version]
    revisions: [v3]
    opening: none
    wire: |
      04 len4+5( 04 $names )                         # version 4, Initiation
    events:
      - {event: initiation, tlvs: [{type: sys_descr, value: test router}, {type: sys_name, value: r1}],
         free: The station expects another version}
    findings: [session.revision]

  - id: session/v3-said-to-be-v4
    title: A version 3 stream follows no draft of version 4
    rules: [session.revision, session.one-version]
    since: draft-12
    opening: none
    wire: |
      03 len4+5( 04 $names )                         # version 3, Initiation
    events:
      - {event: initiation, tlvs: [{type: sys_descr, value: test router}, {type: sys_name, value: r1}],
         free: The station expects another version}
    findings: [session.revision]

  - id: session/zero-peer
    title: Local routes under an all-zero peer that never came up
    rules: [peer.up-first]
    wire: |
      $route_monitoring( 00 00 times32( 00 ) $time $carry( $announce( 18 c63364 ) ) )
    events:
      - {event: announce, prefix: 198.51.100.0/24, peer_address: 0.0.0.0, peer_as: 0, free: The peer had no Peer Up}
    findings: [peer.up-first]

  - id: session/routes-after-down
    title: Routes for a peer that went down
    rules: [peer.after-down, peer.up-first]
    wire: |
      $peer_down( $peer 04 )
      $route
    events:
      - {event: peer_down}
      - {event: announce, prefix: 198.51.100.0/24, free: The peer is down}
    findings: [peer.after-down]

  - id: session/flap
    title: A peer goes down, comes back and sends its routes again
    rules: [station.peer-down, peer.after-down, peer.up-repeated, peer.end-of-rib]
    wire: |
      $route $dump_ends
      $peer_down( $peer 04 )
      $peer_is_up $route $dump_ends
    events:
      - {event: announce, prefix: 198.51.100.0/24}
      - {event: end_of_rib}
      - {event: peer_down}
      - {event: peer_up}
      - {event: announce, prefix: 198.51.100.0/24}
      - {event: end_of_rib}

  - id: session/stats-before-up
    title: Statistics for a peer that is not up
    rules: [peer.not-up, peer.up-first]
    opening: initiation
    wire: |
      $stats_report( $peer $statistics( 00000001 0000 0004 00000005 ) )
    events:
      - {event: stat, stat_type: 0, value: 5, free: The peer had no Peer Up}
    findings: [peer.not-up]

  - id: session/down-twice
    title: A second Peer Down for the same peer
    rules: [peer.not-up, peer.after-down]
    wire: |
      times2( $peer_down( $peer 04 ) )
    events:
      - {event: peer_down}
      - {event: peer_down, free: The peer is already down}
    findings: [peer.not-up]

  - id: session/up-twice
    title: A second Peer Up with the same flags
    rules: [peer.up-repeated]
    should: No text defines a second Peer Up for a peer that is up
    wire: |
      $peer_is_up
    events:
      - {event: peer_up, optional: The peer is already up}
    findings: [peer.up-repeated]

  - id: session/up-for-each-view
    title: One Peer Up before policy and one after it
    rules: [station.views, peer.up-repeated]
    should: No text defines a second Peer Up for a peer that is up
    wire: |
      $peer_up( 00 40 $peer_after_flags $endpoints $opens( $unicast ) )  # L flag
      $route
      $route_monitoring( 00 40 $peer_after_flags $carry( $announce( 18 cb0071 ) ) )
    events:
      - {event: peer_up, peer_flags: [post_policy]}
      - {event: announce, prefix: 198.51.100.0/24}
      - {event: announce, prefix: 203.0.113.0/24, rib: adj_rib_in_post}

  - id: session/down-before-end-of-rib
    title: A Peer Down ends a dump that had no End-of-RIB
    rules: [station.routes, peer.end-of-rib, peer.end-of-rib-unseen]
    wire: |
      $route
      $peer_down( $peer 04 )
    events:
      - {event: announce, prefix: 198.51.100.0/24}
      - {event: peer_down}

  - id: session/termination-before-end-of-rib
    title: The session ends and a dump never did
    rules: [station.termination, peer.end-of-rib, peer.end-of-rib-unseen]
    closes: true
    wire: |
      $route $goodbye
    events:
      - {event: announce, prefix: 198.51.100.0/24}
      - {event: termination, tlvs: [{type: reason, value: administratively_closed}]}
    findings: [peer.end-of-rib]

  - id: session/input-ends-before-end-of-rib
    title: The input stops during a dump
    rules: [station.routes, peer.end-of-rib-unseen, peer.end-of-rib]
    wire: |
      $route
    events:
      - {event: announce, prefix: 198.51.100.0/24}
    findings: [peer.end-of-rib-unseen]

  - id: session/eight-withdrawals
    title: A view with eight withdrawals and nothing else
    rules: [peer.only-withdrawals]
    wire: |
      $monitor( $withdraw( $seven_hosts  20 c6336408 ) )
      $dump_ends
    events:
      - {event: withdraw, prefix: 198.51.100.1/32}
      - {event: withdraw, prefix: 198.51.100.2/32}
      - {event: withdraw, prefix: 198.51.100.3/32}
      - {event: withdraw, prefix: 198.51.100.4/32}
      - {event: withdraw, prefix: 198.51.100.5/32}
      - {event: withdraw, prefix: 198.51.100.6/32}
      - {event: withdraw, prefix: 198.51.100.7/32}
      - {event: withdraw, prefix: 198.51.100.8/32}
      - {event: end_of_rib}
    findings: [peer.only-withdrawals]

  - id: session/seven-withdrawals
    title: A few withdrawals of routes never announced are legal
    rules: [station.routes, peer.only-withdrawals]
    complaint: A station may log the withdrawal of a route that it never had
    spec: RFC 7854 §9
    wire: |
      $monitor( $withdraw( $seven_hosts ) )
      $dump_ends
    events:
      - {event: withdraw, prefix: 198.51.100.1/32}
      - {event: withdraw, prefix: 198.51.100.2/32}
      - {event: withdraw, prefix: 198.51.100.3/32}
      - {event: withdraw, prefix: 198.51.100.4/32}
      - {event: withdraw, prefix: 198.51.100.5/32}
      - {event: withdraw, prefix: 198.51.100.6/32}
      - {event: withdraw, prefix: 198.51.100.7/32}
      - {event: end_of_rib}

  - id: session/withdrawals-after-announcement
    title: One announcement clears a view of suspicion
    rules: [station.routes, peer.only-withdrawals]
    complaint: A station may log the withdrawal of a route that it never had
    spec: RFC 7854 §9
    wire: |
      $route
      $monitor( $withdraw( $seven_hosts  20 c6336408 ) )
    events:
      - {event: announce, prefix: 198.51.100.0/24}
      - {event: withdraw, prefix: 198.51.100.1/32}
      - {event: withdraw, prefix: 198.51.100.2/32}
      - {event: withdraw, prefix: 198.51.100.3/32}
      - {event: withdraw, prefix: 198.51.100.4/32}
      - {event: withdraw, prefix: 198.51.100.5/32}
      - {event: withdraw, prefix: 198.51.100.6/32}
      - {event: withdraw, prefix: 198.51.100.7/32}
      - {event: withdraw, prefix: 198.51.100.8/32}

  - id: session/withdrawals-in-one-view
    title: Announcements before policy do not excuse the view after it
    rules: [peer.only-withdrawals]
    wire: |
      $route
      $route_monitoring( 00 40 $peer_after_flags $carry( $withdraw( $seven_hosts  20 c6336408 ) ) )  # L flag
    events:
      - {event: announce, prefix: 198.51.100.0/24}
      - {event: withdraw, prefix: 198.51.100.1/32, rib: adj_rib_in_post}
      - {event: withdraw, prefix: 198.51.100.2/32, rib: adj_rib_in_post}
      - {event: withdraw, prefix: 198.51.100.3/32, rib: adj_rib_in_post}
      - {event: withdraw, prefix: 198.51.100.4/32, rib: adj_rib_in_post}
      - {event: withdraw, prefix: 198.51.100.5/32, rib: adj_rib_in_post}
      - {event: withdraw, prefix: 198.51.100.6/32, rib: adj_rib_in_post}
      - {event: withdraw, prefix: 198.51.100.7/32, rib: adj_rib_in_post}
      - {event: withdraw, prefix: 198.51.100.8/32, rib: adj_rib_in_post}
    findings: [peer.only-withdrawals]

  - id: session/gap-hides-peer-down
    title: A Peer Up after a gap is not blamed for a Peer Down that the capture missed
    rules: [capture.gap, peer.up-repeated]
    wire: |
      lost( $peer_down( $peer 04 ) )
      $peer_is_up
    events:
      - {event: peer_up}
    findings: [capture.gap]

  - id: session/gap-hides-initiation
    title: A session is not blamed for an Initiation that the capture missed
    rules: [capture.gap, session.initiation-first]
    opening: none
    wire: |
      lost( $hello )
      $peer_is_up
    events:
      - {event: peer_up}
    findings: [capture.gap]

  - id: session/routes-after-bad-peer-up
    title: A Peer Up that cannot be read is one fault, and its routes are not another
    rules: [message.layout, peer.up-first]
    opening: initiation
    wire: |
      $peer_up( $peer $endpoints $sent_open( $unicast ) )  # no received OPEN
      $route $dump_ends
    events:
      - {event: error, free: An OPEN is missing}
      - {event: announce, prefix: 198.51.100.0/24}
      - {event: end_of_rib}
    findings: [message.layout]

  - id: session/up-after-bad-peer-down
    title: A Peer Down that cannot be read still takes its peer down
    rules: [message.layout, peer.up-repeated]
    wire: |
      $peer_down( $peer 02 0a )                       # half an FSM event
      $peer_is_up
    events:
      - {event: error, free: The FSM event is incomplete}
      - {event: peer_up}
    findings: [message.layout]

  - id: session/down-is-remembered
    title: A peer stays down while another comes up
    rules: [peer.after-down, peer.up-first]
    wire: |
      $peer_down( $peer 04 )
      $peer_up( $loc_rib $no_endpoints times2( $sent_open( $unicast ) ) )
      $route
    events:
      - {event: peer_down}
      - {event: peer_up, peer_address: 0.0.0.0, peer_as: 64501, rib: loc_rib}
      - {event: announce, prefix: 198.51.100.0/24, free: The peer is down}
    findings: [peer.after-down]
