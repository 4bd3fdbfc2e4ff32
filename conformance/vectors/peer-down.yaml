# Peer Down messages, with the data of each reason.
format: 1

defaults:
  announce: {family: ipv4_unicast}
  withdraw: {family: ipv4_unicast}

parts:
  opens: $sent_open( ... ) $received_open( ... )  # the same capabilities on both sides
  ipv6_address: 20010db8 00000000 00000000 00000001  # 2001:db8::1
  ipv6_peer: 00 80 0000000000000000 $ipv6_address 0000fbf4 c0000201 $time  # V flag
  ipv6_endpoints: 20010db8 00000000 00000000 00000002 00b3 9c40  # 2001:db8::2

cases:
  - id: peer-down/local-notification
    title: Reason 1, with a NOTIFICATION that has data
    rules: [station.peer-down, message.layout, message.trailing-bytes, peer.o-flag]
    wire: |
      $peer_down( $peer 01 $pdu( 03 01 02 1388 ) )   # bad message length, and the length
    events:
      - {event: peer_down, reason: local_notification, notification: [1, 2], fsm_event: null}

  - id: peer-down/local-fsm-event
    title: Reason 2, with the event for an expired hold timer
    rules: [station.peer-down, message.layout, message.trailing-bytes]
    wire: |
      $peer_down( $peer 02 000a )
    events:
      - {event: peer_down, reason: local_fsm_event, fsm_event: 10, notification: null}

  - id: peer-down/remote-notification
    title: Reason 3, with the shortest NOTIFICATION
    rules: [station.peer-down, message.layout]
    wire: |
      $peer_down( $peer 03 $pdu( 03 06 00 ) )        # Cease
    events:
      - {event: peer_down, reason: remote_notification, notification: [6, 0]}

  - id: peer-down/remote-no-data
    title: Reason 4, for a peer that never sent a route
    rules: [station.peer-down, peer.end-of-rib, code.unassigned]
    wire: |
      $peer_down( $peer 04 )
    events:
      - {event: peer_down, reason: remote_no_data, notification: null, fsm_event: null}

  - id: peer-down/deconfigured
    title: Reason 5 ends one peer and leaves the other
    rules: [station.peer-down, station.peer-identity, peer.after-down]
    wire: |
      $peer_up( $ipv6_peer $ipv6_endpoints $opens( $unicast ) )
      $peer_down( $peer 05 )
      $route_monitoring( $ipv6_peer $carry( $announce( 18 c63364 ) ) )
    events:
      - {event: peer_up, peer_address: "2001:db8::1"}
      - {event: peer_down, reason: deconfigured}
      - {event: announce, prefix: 198.51.100.0/24, peer_address: "2001:db8::1"}

  - id: peer-down/o-flag
    title: A Peer Down with the O flag ends the peer all the same
    rules: [station.o-flag, peer.o-flag, peer.not-up, peer.up-repeated]
    wire: |
      $peer_down( 00 10 $peer_after_flags 04 )
      $peer_is_up
    events:
      - {event: peer_down, reason: remote_no_data}
      - {event: peer_up}
    findings: [peer.o-flag]

  - id: peer-down/ends-every-view
    title: One Peer Down also ends the view after policy
    rules: [peer.after-down]
    wire: |
      $peer_down( $peer 04 )
      $route_monitoring( 00 40 $peer_after_flags $carry( $announce( 18 c63364 ) ) )  # L flag
    events:
      - {event: peer_down}
      - {event: announce, prefix: 198.51.100.0/24, rib: adj_rib_in_post, free: The peer is down}
    findings: [peer.after-down]

  - id: peer-down/unassigned-reason
    title: The first reason that has no name
    rules: [code.unassigned]
    wire: |
      $peer_down( $peer 07 )
    events:
      - {event: peer_down, reason: 7, free: The reason is unknown}
    findings: [code.unassigned]

  - id: peer-down/reason-0
    title: Reason 0 is reserved
    rules: [code.reserved]
    wire: |
      $peer_down( $peer 00 )
    events:
      - {event: peer_down, reason: 0, free: The reason is reserved}
    findings: [code.reserved]

  - id: peer-down/reason-255
    title: Reason 255 is reserved
    rules: [code.reserved]
    wire: |
      $peer_down( $peer ff )
    events:
      - {event: peer_down, reason: 255, free: The reason is reserved}
    findings: [code.reserved]

  - id: peer-down/no-reason
    title: The message ends after the per-peer header
    rules: [station.malformed, message.layout]
    wire: |
      $peer_down( $peer )
    events:
      - {event: error, free: The reason is missing}
    findings: [message.layout]

  - id: peer-down/no-notification
    title: Reason 3 with nothing after it
    rules: [station.malformed, message.layout]
    wire: |
      $peer_down( $peer 03 )
    events:
      - {event: error, free: The NOTIFICATION is missing}
    findings: [message.layout]

  - id: peer-down/short-notification
    title: A NOTIFICATION without its subcode
    rules: [station.malformed, message.layout]
    wire: |
      $peer_down( $peer 01 $pdu( 03 06 ) )
    events:
      - {event: error, free: The NOTIFICATION is incomplete}
    findings: [message.layout]

  - id: peer-down/short-fsm-event
    title: An FSM event of one byte
    rules: [station.malformed, message.layout]
    wire: |
      $peer_down( $peer 02 0a )
    events:
      - {event: error, free: The FSM event is incomplete}
    findings: [message.layout]

  - id: peer-down/trailing-tlv
    title: In version 3 no TLV may follow reason 4
    rules: [message.trailing-bytes]
    revisions: [v3]
    wire: |
      $peer_down( $peer 04 0000 len2( "why" ) )
    events:
      - {event: peer_down, reason: remote_no_data, free: Bytes follow a reason that has no data}
    findings: [message.trailing-bytes]
