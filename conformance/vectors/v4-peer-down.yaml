# TLVs after each Peer Down reason.
format: 1

defaults:
  announce: {family: ipv4_unicast}
  withdraw: {family: ipv4_unicast}

parts:
  # 198.51.100.0/24
  one_route: $carry( $announce( 18 c63364 ) )
  # What a Loc-RIB's Peer Up holds after its per-peer header
  loc_rib_opens: $no_endpoints $sent_open( $unicast ) $sent_open( $unicast )

cases:
  - id: peer-down/tlvs-after-local-notification
    title: TLVs follow the NOTIFICATION of reason 1
    rules: [station.peer-down-tlvs, message.trailing-bytes]
    since: draft-12
    wire: |
      $peer_down( $peer
        01 $pdu( 03 06 02 )  # Cease, administrative shutdown
        0000 len2( "bye" )
      )
    events:
      - {event: peer_down, reason: local_notification, notification: [6, 2], tlvs: [{type: string, value: bye}]}

  - id: peer-down/tlvs-after-fsm-event
    title: TLVs follow the FSM event of reason 2
    rules: [station.peer-down-tlvs, message.trailing-bytes]
    since: draft-12
    wire: |
      $peer_down( $peer
        02 0012  # event 18
        0000 len2( "bye" )
      )
    events:
      - {event: peer_down, reason: local_fsm_event, fsm_event: 18, tlvs: [{type: string, value: bye}]}

  - id: peer-down/tlvs-after-fsm-event-zero
    title: An FSM event of zero is not the type of a String TLV
    rules: [station.peer-down-tlvs, tlv.framing]
    since: draft-12
    wire: |
      $peer_down( $peer
        02 0000
        0003 len2( "red" )
      )
    events:
      - {event: peer_down, reason: local_fsm_event, fsm_event: 0, tlvs: [{type: vrf_table_name, value: red}]}

  - id: peer-down/tlvs-after-remote-notification
    title: The NOTIFICATION of reason 3 ends where its own length says
    rules: [station.peer-down-tlvs]
    since: draft-12
    wire: |
      $peer_down( $peer
        03 $pdu( 03 06 09  0003 0001 "x" )  # its data looks like a TLV
        0000 len2( "bye" )
      )
    events:
      - {event: peer_down, reason: remote_notification, notification: [6, 9], tlvs: [{type: string, value: bye}]}

  - id: peer-down/tlvs-after-no-data
    title: TLVs follow reason 4 at once
    rules: [station.peer-down-tlvs]
    since: draft-12
    wire: |
      $peer_down( $peer
        04
        0000 len2( "bye" )
      )
    events:
      - {event: peer_down, reason: remote_no_data, tlvs: [{type: string, value: bye}]}

  - id: peer-down/tlvs-after-deconfigured
    title: Reason 5 takes every TLV of a Peer Up, repeated or not
    rules: [station.peer-down-tlvs, station.string-order, tlv.unknown]
    since: draft-12
    wire: |
      $peer_down( $peer
        05
        0000 len2( "bye" )
        0000 len2( "for now" )
        0003 len2( "red" )
        0004 len2( "edge" )
      )
    events:
      - event: peer_down
        reason: deconfigured
        tlvs:
          - {type: string, value: bye}
          - {type: string, value: for now}
          - {type: vrf_table_name, value: red}
          - {type: admin_label, value: edge}

  - id: peer-down/tlvs-after-loc-rib-reason
    title: Reason 6 keeps its TLVs in version 4
    rules: [station.peer-down-tlvs, loc-rib.down-name]
    since: draft-12
    opening: initiation
    wire: |
      $peer_up( $loc_rib $loc_rib_opens 0003 len2( "global" ) )
      $peer_down( $loc_rib 06 0000 len2( "bye" ) 0003 len2( "global" ) )
    events:
      - {event: peer_up, peer_address: 0.0.0.0, peer_as: 64501, tlvs: [{type: vrf_table_name, value: global}]}
      - event: peer_down
        reason: local_tlvs
        peer_address: 0.0.0.0
        peer_as: 64501
        tlvs: [{type: string, value: bye}, {type: vrf_table_name, value: global}]

  - id: peer-down/tlvs-after-unassigned-reason
    title: TLVs follow a reason that has no meaning yet
    rules: [station.peer-down-tlvs, code.unassigned]
    since: draft-12
    wire: |
      $peer_down( $peer
        64  # reason 100
        0000 len2( "bye" )
      )
    events:
      - event: peer_down
        reason: 100
        tlvs: [{type: string, value: bye}]
        free: A later document may give this reason data of its own
    findings: [code.unassigned]

  - id: peer-down/unknown-tlv
    title: An unknown TLV is skipped, and the peer can come back
    rules: [station.peer-down-tlvs, station.unknown-tlv, tlv.unknown]
    since: draft-12
    wire: |
      $peer_down( $peer
        02 0012
        0064 len2( abcd )
      )
      $peer_is_up
      $route_monitoring( $peer $one_route )
    events:
      - {event: peer_down, tlvs: [{type: 100, value: "abcd"}]}
      - {event: peer_up}
      - {event: announce, prefix: 198.51.100.0/24}
    findings: [tlv.unknown]

  - id: peer-down/tlv-overruns
    title: A TLV after the NOTIFICATION overruns the message
    rules: [station.peer-down-tlvs, tlv.framing]
    since: draft-12
    wire: |
      $peer_down( $peer
        01 $pdu( 03 06 02 )
        0000 len2( "bye" )
        0003 0004 "red"  # one byte short
      )
    events:
      - {event: peer_down, tlvs: [{type: string, value: bye}], free: The message is malformed}
      - {event: error}
    findings: [tlv.framing]

  - id: peer-down/reserved-type
    title: Until draft-20, Peer Down shares the reserved types of Peer Up
    rules: [station.peer-down-tlvs, code.reserved]
    revisions: [draft-12, draft-15, draft-16, draft-17, draft-18, draft-19, draft-19+snts]
    wire: |
      $peer_down( $peer
        04
        0001 len2( 0000000000000002 )
      )
    events:
      - {event: peer_down, tlvs: [{type: 1, value: "0000000000000002"}]}
    findings: [code.reserved]

  - id: peer-down/reserved-type-21
    title: Draft-21 leaves type 1 reserved again
    rules: [station.peer-down-tlvs, code.reserved]
    revisions: [draft-21]
    wire: |
      $peer_down( $peer
        04
        0001 len2( 0000000000000002 )
      )
    events:
      - {event: peer_down, tlvs: [{type: 1, value: "0000000000000002"}]}
    findings: [code.reserved]
