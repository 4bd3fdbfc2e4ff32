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

  - id: peer-down/cease-subcodes
    title: Cease with each subcode from 1 to 10, sent and received
    rules: [station.peer-down]
    about: [peer_address]
    wire: |
      $peer_down( $peer 01 $pdu( 03 06 01 ) ) $peer_is_up
      $peer_down( $peer 03 $pdu( 03 06 02 ) ) $peer_is_up
      $peer_down( $peer 01 $pdu( 03 06 03 ) ) $peer_is_up
      $peer_down( $peer 03 $pdu( 03 06 04 ) ) $peer_is_up
      $peer_down( $peer 01 $pdu( 03 06 05 ) ) $peer_is_up
      $peer_down( $peer 03 $pdu( 03 06 06 ) ) $peer_is_up
      $peer_down( $peer 01 $pdu( 03 06 07 ) ) $peer_is_up
      $peer_down( $peer 03 $pdu( 03 06 08 ) ) $peer_is_up
      $peer_down( $peer 01 $pdu( 03 06 09 06 02 ) ) $peer_is_up
      $peer_down( $peer 03 $pdu( 03 06 0a ) ) $peer_is_up
    events:
      - {event: peer_down, notification: [6, 1]}
      - {event: peer_up}
      - {event: peer_down, notification: [6, 2]}
      - {event: peer_up}
      - {event: peer_down, notification: [6, 3]}
      - {event: peer_up}
      - {event: peer_down, notification: [6, 4]}
      - {event: peer_up}
      - {event: peer_down, notification: [6, 5]}
      - {event: peer_up}
      - {event: peer_down, notification: [6, 6]}
      - {event: peer_up}
      - {event: peer_down, notification: [6, 7]}
      - {event: peer_up}
      - {event: peer_down, notification: [6, 8]}
      - {event: peer_up}
      - {event: peer_down, notification: [6, 9]}
      - {event: peer_up}
      - {event: peer_down, notification: [6, 10]}
      - {event: peer_up}

  - id: peer-down/error-codes
    title: The errors of RFC 4271 §4.5, each with its last subcode
    rules: [station.peer-down]
    about: [peer_address]
    wire: |
      $peer_down( $peer 03 $pdu( 03 01 03 64 ) ) $peer_is_up
      $peer_down( $peer 01 $pdu( 03 02 06 ) ) $peer_is_up
      $peer_down( $peer 03 $pdu( 03 03 0b ) ) $peer_is_up
      $peer_down( $peer 01 $pdu( 03 04 00 ) ) $peer_is_up
      $peer_down( $peer 03 $pdu( 03 05 00 ) ) $peer_is_up
    events:
      - {event: peer_down, notification: [1, 3]}
      - {event: peer_up}
      - {event: peer_down, notification: [2, 6]}
      - {event: peer_up}
      - {event: peer_down, notification: [3, 11]}
      - {event: peer_up}
      - {event: peer_down, notification: [4, 0]}
      - {event: peer_up}
      - {event: peer_down, notification: [5, 0]}
      - {event: peer_up}

  - id: peer-down/unknown-error
    title: An error code and a subcode with their top bits set
    rules: [station.peer-down]
    should: No text says what a station makes of a code that has no meaning yet
    about: [peer_address]
    wire: |
      $peer_down( $peer 03 $pdu( 03 06 c8 ) ) $peer_is_up
      $peer_down( $peer 01 $pdu( 03 c8 01 ) ) $peer_is_up
    events:
      - {event: peer_down, notification: [6, 200]}
      - {event: peer_up}
      - {event: peer_down, notification: [200, 1]}
      - {event: peer_up}

  - id: peer-down/long-notification
    title: A NOTIFICATION with more than 255 bytes of data
    rules: [station.peer-down]
    about: [peer_address]
    wire: |
      $peer_down( $peer 01 $pdu( 03 03 05 d0 ff 012c times300( 00 ) ) ) $peer_is_up
    events:
      - {event: peer_down, notification: [3, 5]}
      - {event: peer_up}

  - id: peer-down/others-stay
    title: A Peer Down implies the withdrawal of that peer's routes, and of no other's
    rules: [station.peer-down]
    wire: |
      $peer_up( $ipv6_peer $ipv6_endpoints $opens( $unicast ) )
      $route_monitoring( $peer $carry( $announce( 18 c63364  18 c00002 ) ) )
      $route_monitoring( $ipv6_peer $carry( $announce( 18 c63364  18 cb0071 ) ) )
      $peer_down( $peer 04 )
      $route_monitoring( $ipv6_peer $carry( $withdraw( 18 c63364 ) ) )
      $peer_is_up
      $route_monitoring( $peer $carry( $announce( 18 c63364 ) ) )
    any_warnings: true
    events:
      - {event: peer_up, peer_address: "2001:db8::1"}
      - {event: announce, prefix: 198.51.100.0/24}
      - {event: announce, prefix: 192.0.2.0/24}
      - {event: announce, prefix: 198.51.100.0/24, peer_address: "2001:db8::1"}
      - {event: announce, prefix: 203.0.113.0/24, peer_address: "2001:db8::1"}
      - {event: peer_down}
      - {event: withdraw, prefix: 198.51.100.0/24, peer_address: "2001:db8::1"}
      - {event: peer_up}
      - {event: announce, prefix: 198.51.100.0/24}
