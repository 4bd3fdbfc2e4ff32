# Each draft's wire example, corrected and as printed. The unnamed types X, Y and Z are 100, 101 and 102 here.
format: 1

defaults:
  announce: {family: ipv4_unicast}
  withdraw: {family: ipv4_unicast}

parts:
  # A Peer Up whose OPENs both have the capabilities in the argument
  up_with: $peer_up( $peer $endpoints $sent_open( $unicast ... ) $received_open( $unicast ... ) )
  # ADD-PATH for IPv4 unicast, sending and receiving
  add_path_both: "45 04 0001 01 03"
  # 198.51.100.1/32 to 198.51.100.10/32
  ten_routes: |
    $announce(
      20 c6336401  20 c6336402  20 c6336403  20 c6336404  20 c6336405
      20 c6336406  20 c6336407  20 c6336408  20 c6336409  20 c633640a )
  # 198.51.100.1/32 to 198.51.100.10/32, with path IDs 1 to 10
  ten_paths: |
    $announce(
      00000001 20 c6336401  00000002 20 c6336402
      00000003 20 c6336403  00000004 20 c6336404
      00000005 20 c6336405  00000006 20 c6336406
      00000007 20 c6336407  00000008 20 c6336408
      00000009 20 c6336409  0000000a 20 c633640a )

cases:
  - id: examples/appendix-a-corrected
    title: Appendix A of draft-20, with the types, the AFI and the group IDs of its text
    rules: [station.groups, station.stateless, station.index, station.unknown-tlv, session.revision, tlv.length, tlv.order]
    revisions: [draft-20]
    wire: |
      04 0000010b 00                              # version 4, 267 bytes, Route Monitoring
      00 00 0000000000000000                      # global instance, no flags, no distinguisher
      000000000000000000000000 c0000201           # 192.0.2.1
      0000fbf4 c0000201 6553f100 00000000         # AS 64500, BGP ID, time
      0004 0008 800b  0001 0002 0003 000a         # first group
      0004 0006 800c  0004 0005 0006              # second group
      0006 0006 0000  45 04 0001 01 03            # Stateless Parsing: ADD-PATH both ways
      0007 0089 0000                              # BGP Message, 137 bytes
        ffffffffffffffffffffffffffffffff 0089 02  # UPDATE
        0000 0018                                 # nothing withdrawn, 24 bytes of attributes
        40 01 01 00                               # ORIGIN
        40 02 0a 02 02 0000fbf4 0000fbfe          # AS_PATH
        40 03 04 c0000201                         # NEXT_HOP
        00000001 20 c6336401                      # path 1, 198.51.100.1/32
        00000002 20 c6336402                      # path 2, 198.51.100.2/32
        00000003 20 c6336403                      # path 3, 198.51.100.3/32
        00000004 20 c6336404                      # path 4, 198.51.100.4/32
        00000005 20 c6336405                      # path 5, 198.51.100.5/32
        00000006 20 c6336406                      # path 6, 198.51.100.6/32
        00000007 20 c6336407                      # path 7, 198.51.100.7/32
        00000008 20 c6336408                      # path 8, 198.51.100.8/32
        00000009 20 c6336409                      # path 9, 198.51.100.9/32
        0000000a 20 c633640a                      # path 10, 198.51.100.10/32
      0064 0004 800b  a1a2a3a4                    # X, for the first group
      0065 0008 800c  b1b2b3b4b5b6b7b8            # Y, for the second group
      0066 0008 0007  c1c2c3c4c5c6c7c8            # Z, for NLRI 7
    events:
      - {event: announce, prefix: 198.51.100.1/32, path_id: 1, tlvs: [{type: 100, value: "a1a2a3a4"}]}
      - {event: announce, prefix: 198.51.100.2/32, path_id: 2, tlvs: [{type: 100, value: "a1a2a3a4"}]}
      - {event: announce, prefix: 198.51.100.3/32, path_id: 3, tlvs: [{type: 100, value: "a1a2a3a4"}]}
      - {event: announce, prefix: 198.51.100.4/32, path_id: 4, tlvs: [{type: 101, value: "b1b2b3b4b5b6b7b8"}]}
      - {event: announce, prefix: 198.51.100.5/32, path_id: 5, tlvs: [{type: 101, value: "b1b2b3b4b5b6b7b8"}]}
      - {event: announce, prefix: 198.51.100.6/32, path_id: 6, tlvs: [{type: 101, value: "b1b2b3b4b5b6b7b8"}]}
      - {event: announce, prefix: 198.51.100.7/32, path_id: 7, tlvs: [{type: 102, value: "c1c2c3c4c5c6c7c8"}]}
      - {event: announce, prefix: 198.51.100.8/32, path_id: 8}
      - {event: announce, prefix: 198.51.100.9/32, path_id: 9}
      - {event: announce, prefix: 198.51.100.10/32, path_id: 10, tlvs: [{type: 100, value: "a1a2a3a4"}]}
    findings: [tlv.unknown]

  - id: examples/appendix-a-as-printed
    title: Appendix A of draft-20 as printed has the types of draft-17 and a one-byte AFI
    rules: [session.revision, tlv.length]
    revisions: [draft-20]
    opening: initiation
    wire: |
      # The Peer Up has ADD-PATH, so that the broken Stateless Parsing TLV causes no second fault.
      $up_with( $add_path_both )
      04 0000010a 00                              # version 4, 266 bytes, Route Monitoring
      00 00 0000000000000000                      # global instance, no flags, no distinguisher
      000000000000000000000000 c0000201           # 192.0.2.1
      0000fbf4 c0000201 6553f100 00000000         # AS 64500, BGP ID, time
      0002 0008 8001  0001 0002 0003 000a         # first group
      0002 0006 8002  0004 0005 0006              # second group
      0004 0005 0000  45 04 01 01 03              # Stateless Parsing, with a one-byte AFI
      0001 0089 0000                              # BGP Message, 137 bytes
        ffffffffffffffffffffffffffffffff 0089 02  # UPDATE
        0000 0018                                 # nothing withdrawn, 24 bytes of attributes
        40 01 01 00                               # ORIGIN
        40 02 0a 02 02 0000fbf4 0000fbfe          # AS_PATH
        40 03 04 c0000201                         # NEXT_HOP
        00000001 20 c6336401                      # path 1, 198.51.100.1/32
        00000002 20 c6336402                      # path 2, 198.51.100.2/32
        00000003 20 c6336403                      # path 3, 198.51.100.3/32
        00000004 20 c6336404                      # path 4, 198.51.100.4/32
        00000005 20 c6336405                      # path 5, 198.51.100.5/32
        00000006 20 c6336406                      # path 6, 198.51.100.6/32
        00000007 20 c6336407                      # path 7, 198.51.100.7/32
        00000008 20 c6336408                      # path 8, 198.51.100.8/32
        00000009 20 c6336409                      # path 9, 198.51.100.9/32
        0000000a 20 c633640a                      # path 10, 198.51.100.10/32
      0064 0004 8001  a1a2a3a4                    # X, for the first group
      0065 0008 8002  b1b2b3b4b5b6b7b8            # Y, for the second group
      0066 0008 0007  c1c2c3c4c5c6c7c8            # Z, for NLRI 7
    events:
      - {event: peer_up}
      - {event: error, free: The figure contradicts the body of its draft}
    findings: [session.revision, tlv.length]

  - id: examples/draft-21-corrected
    title: Appendix A of draft-21, with the types, the AFI and the group IDs of its text
    rules: [station.groups, station.stateless, station.index, station.unknown-tlv, group.position, stateless.position]
    revisions: [draft-21]
    wire: |
      $route_monitoring( $peer
        0001 0008 800b  0001 0002 0003 000a  # first group
        0001 0006 800c  0004 0005 0006       # second group
        0003 0006 0000  45 04 0001 01 03     # Stateless Parsing: ADD-PATH both ways
        0004 $indexed( 0000 $ten_paths )     # BGP Message
        0064 0004 800b  a1a2a3a4             # X, for the first group
        0065 0008 800c  b1b2b3b4b5b6b7b8     # Y, for the second group
        0066 0008 0007  c1c2c3c4c5c6c7c8     # Z, for NLRI 7
      )
    events:
      - {event: announce, prefix: 198.51.100.1/32, path_id: 1, tlvs: [{type: 100, value: "a1a2a3a4"}]}
      - {event: announce, prefix: 198.51.100.2/32, path_id: 2, tlvs: [{type: 100, value: "a1a2a3a4"}]}
      - {event: announce, prefix: 198.51.100.3/32, path_id: 3, tlvs: [{type: 100, value: "a1a2a3a4"}]}
      - {event: announce, prefix: 198.51.100.4/32, path_id: 4, tlvs: [{type: 101, value: "b1b2b3b4b5b6b7b8"}]}
      - {event: announce, prefix: 198.51.100.5/32, path_id: 5, tlvs: [{type: 101, value: "b1b2b3b4b5b6b7b8"}]}
      - {event: announce, prefix: 198.51.100.6/32, path_id: 6, tlvs: [{type: 101, value: "b1b2b3b4b5b6b7b8"}]}
      - {event: announce, prefix: 198.51.100.7/32, path_id: 7, tlvs: [{type: 102, value: "c1c2c3c4c5c6c7c8"}]}
      - {event: announce, prefix: 198.51.100.8/32, path_id: 8}
      - {event: announce, prefix: 198.51.100.9/32, path_id: 9}
      - {event: announce, prefix: 198.51.100.10/32, path_id: 10, tlvs: [{type: 100, value: "a1a2a3a4"}]}

  - id: examples/draft-21-as-printed
    title: Appendix A of draft-21 as printed has the types of draft-17 and a one-byte AFI
    rules: [session.revision, tlv.length]
    revisions: [draft-21]
    opening: initiation
    wire: |
      # The Peer Up has ADD-PATH, so that the broken Stateless Parsing TLV causes no second fault.
      $up_with( $add_path_both )
      $route_monitoring( $peer
        0002 0008 8001  0001 0002 0003 000a  # first group
        0002 0006 8002  0004 0005 0006       # second group
        0004 0005 0000  45 04 01 01 03       # Stateless Parsing, with a one-byte AFI
        0001 $indexed( 0000 $ten_paths )     # BGP Message
        0064 0004 8001  a1a2a3a4             # X, for the first group
        0065 0008 8002  b1b2b3b4b5b6b7b8     # Y, for the second group
        0066 0008 0007  c1c2c3c4c5c6c7c8     # Z, for NLRI 7
      )
    events:
      - {event: peer_up}
      - {event: error, free: The figure contradicts the body of its draft}
    findings: [session.revision, tlv.length]

  - id: examples/draft-19-corrected
    title: Appendix A of draft-19, with the types and the AFI of its text
    rules: [station.groups, station.stateless, station.index, station.unknown-tlv, tlv.order]
    revisions: [draft-19, draft-19+snts]
    wire: |
      $route_monitoring( $peer
        0002 0008 800b  0001 0002 0003 000a  # first group
        0002 0006 800c  0004 0005 0006       # second group
        0001 0006 0000  45 04 0001 01 03     # Stateless Parsing: ADD-PATH both ways
        0004 $indexed( 0000 $ten_paths )     # BGP Message
        0064 0004 800b  a1a2a3a4             # X, for the first group
        0065 0008 800c  b1b2b3b4b5b6b7b8     # Y, for the second group
        0066 0008 0007  c1c2c3c4c5c6c7c8     # Z, for NLRI 7
      )
    events:
      - {event: announce, prefix: 198.51.100.1/32, path_id: 1, tlvs: [{type: 100, value: "a1a2a3a4"}]}
      - {event: announce, prefix: 198.51.100.2/32, path_id: 2, tlvs: [{type: 100, value: "a1a2a3a4"}]}
      - {event: announce, prefix: 198.51.100.3/32, path_id: 3, tlvs: [{type: 100, value: "a1a2a3a4"}]}
      - {event: announce, prefix: 198.51.100.4/32, path_id: 4, tlvs: [{type: 101, value: "b1b2b3b4b5b6b7b8"}]}
      - {event: announce, prefix: 198.51.100.5/32, path_id: 5, tlvs: [{type: 101, value: "b1b2b3b4b5b6b7b8"}]}
      - {event: announce, prefix: 198.51.100.6/32, path_id: 6, tlvs: [{type: 101, value: "b1b2b3b4b5b6b7b8"}]}
      - {event: announce, prefix: 198.51.100.7/32, path_id: 7, tlvs: [{type: 102, value: "c1c2c3c4c5c6c7c8"}]}
      - {event: announce, prefix: 198.51.100.8/32, path_id: 8}
      - {event: announce, prefix: 198.51.100.9/32, path_id: 9}
      - {event: announce, prefix: 198.51.100.10/32, path_id: 10, tlvs: [{type: 100, value: "a1a2a3a4"}]}

  - id: examples/draft-19-as-printed
    title: Appendix A of draft-19 as printed has the types of draft-17 and a one-byte AFI
    rules: [session.revision, tlv.length]
    revisions: [draft-19, draft-19+snts]
    opening: initiation
    wire: |
      # The Peer Up has ADD-PATH, so that the broken Stateless Parsing TLV causes no second fault.
      $up_with( $add_path_both )
      $route_monitoring( $peer
        0002 0008 800b  0001 0002 0003 000a  # first group
        0002 0006 800c  0004 0005 0006       # second group
        0004 0005 0000  45 04 01 01 03       # Stateless Parsing, with a one-byte AFI
        0001 $indexed( 0000 $ten_paths )     # BGP Message
        0064 0004 800b  a1a2a3a4             # X, for the first group
        0065 0008 800c  b1b2b3b4b5b6b7b8     # Y, for the second group
        0066 0008 0007  c1c2c3c4c5c6c7c8     # Z, for NLRI 7
      )
    events:
      - {event: peer_up}
      - {event: error, free: The figure contradicts the body of its draft}
    findings: [session.revision, tlv.length]

  - id: examples/draft-17-corrected
    title: Appendix A of draft-17, with a two-byte AFI
    rules: [station.groups, station.stateless, station.index, station.unknown-tlv, tlv.order]
    revisions: [draft-17]
    wire: |
      $route_monitoring( $peer
        0002 0008 800b  0001 0002 0003 000a  # first group
        0002 0006 800c  0004 0005 0006       # second group
        0004 0006 0000  45 04 0001 01 03     # Stateless Parsing: ADD-PATH both ways
        0001 $indexed( 0000 $ten_paths )     # BGP Message
        0064 0004 800b  a1a2a3a4             # X, for the first group
        0065 0008 800c  b1b2b3b4b5b6b7b8     # Y, for the second group
        0066 0008 0007  c1c2c3c4c5c6c7c8     # Z, for NLRI 7
      )
    events:
      - {event: announce, prefix: 198.51.100.1/32, path_id: 1, tlvs: [{type: 100, value: "a1a2a3a4"}]}
      - {event: announce, prefix: 198.51.100.2/32, path_id: 2, tlvs: [{type: 100, value: "a1a2a3a4"}]}
      - {event: announce, prefix: 198.51.100.3/32, path_id: 3, tlvs: [{type: 100, value: "a1a2a3a4"}]}
      - {event: announce, prefix: 198.51.100.4/32, path_id: 4, tlvs: [{type: 101, value: "b1b2b3b4b5b6b7b8"}]}
      - {event: announce, prefix: 198.51.100.5/32, path_id: 5, tlvs: [{type: 101, value: "b1b2b3b4b5b6b7b8"}]}
      - {event: announce, prefix: 198.51.100.6/32, path_id: 6, tlvs: [{type: 101, value: "b1b2b3b4b5b6b7b8"}]}
      - {event: announce, prefix: 198.51.100.7/32, path_id: 7, tlvs: [{type: 102, value: "c1c2c3c4c5c6c7c8"}]}
      - {event: announce, prefix: 198.51.100.8/32, path_id: 8}
      - {event: announce, prefix: 198.51.100.9/32, path_id: 9}
      - {event: announce, prefix: 198.51.100.10/32, path_id: 10, tlvs: [{type: 100, value: "a1a2a3a4"}]}

  - id: examples/draft-17-as-printed
    title: Appendix A of draft-17 as printed has a one-byte AFI
    rules: [tlv.length, session.revision]
    revisions: [draft-17]
    opening: initiation
    wire: |
      # The Peer Up has ADD-PATH, so that the broken Stateless Parsing TLV causes no second fault.
      $up_with( $add_path_both )
      $route_monitoring( $peer
        0002 0008 800b  0001 0002 0003 000a  # first group
        0002 0006 800c  0004 0005 0006       # second group
        0004 0005 0000  45 04 01 01 03       # Stateless Parsing, with a one-byte AFI
        0001 $indexed( 0000 $ten_paths )     # BGP Message
        0064 0004 800b  a1a2a3a4             # X, for the first group
        0065 0008 800c  b1b2b3b4b5b6b7b8     # Y, for the second group
        0066 0008 0007  c1c2c3c4c5c6c7c8     # Z, for NLRI 7
      )
    events:
      - {event: peer_up}
      - event: announce
        prefix: 198.51.100.1/32
        path_id: 1
        tlvs: [{type: 100, value: "a1a2a3a4"}]
        free: The figure contradicts the body of its draft
      - {event: announce, prefix: 198.51.100.2/32, path_id: 2, tlvs: [{type: 100, value: "a1a2a3a4"}]}
      - {event: announce, prefix: 198.51.100.3/32, path_id: 3, tlvs: [{type: 100, value: "a1a2a3a4"}]}
      - {event: announce, prefix: 198.51.100.4/32, path_id: 4, tlvs: [{type: 101, value: "b1b2b3b4b5b6b7b8"}]}
      - {event: announce, prefix: 198.51.100.5/32, path_id: 5, tlvs: [{type: 101, value: "b1b2b3b4b5b6b7b8"}]}
      - {event: announce, prefix: 198.51.100.6/32, path_id: 6, tlvs: [{type: 101, value: "b1b2b3b4b5b6b7b8"}]}
      - {event: announce, prefix: 198.51.100.7/32, path_id: 7, tlvs: [{type: 102, value: "c1c2c3c4c5c6c7c8"}]}
      - {event: announce, prefix: 198.51.100.8/32, path_id: 8}
      - {event: announce, prefix: 198.51.100.9/32, path_id: 9}
      - {event: announce, prefix: 198.51.100.10/32, path_id: 10, tlvs: [{type: 100, value: "a1a2a3a4"}]}
      - {event: error}
    findings: [tlv.length]

  - id: examples/draft-15-corrected
    title: The example of draft-15, with a five-byte flag, G-bits where groups are used, and the TLV for NLRI 7
    rules: [station.groups, station.stateless, station.index, station.unknown-tlv, tlv.order]
    revisions: [draft-15]
    wire: |
      $route_monitoring( $peer
        0000 0008 800b  0001 0002 0003 000a  # first group
        0000 0006 800c  0004 0005 0006       # second group
        0001 0005 0000  00 0001 01 01        # Stateless Parsing: ADD-PATH is on
        0002 $indexed( 0000 $ten_paths )     # BGP Message
        0064 0004 800b  a1a2a3a4             # X, for the first group
        0065 0008 800c  b1b2b3b4b5b6b7b8     # Y, for the second group
        0066 0008 0007  c1c2c3c4c5c6c7c8     # Z, for NLRI 7
      )
    events:
      - {event: announce, prefix: 198.51.100.1/32, path_id: 1, tlvs: [{type: 100, value: "a1a2a3a4"}]}
      - {event: announce, prefix: 198.51.100.2/32, path_id: 2, tlvs: [{type: 100, value: "a1a2a3a4"}]}
      - {event: announce, prefix: 198.51.100.3/32, path_id: 3, tlvs: [{type: 100, value: "a1a2a3a4"}]}
      - {event: announce, prefix: 198.51.100.4/32, path_id: 4, tlvs: [{type: 101, value: "b1b2b3b4b5b6b7b8"}]}
      - {event: announce, prefix: 198.51.100.5/32, path_id: 5, tlvs: [{type: 101, value: "b1b2b3b4b5b6b7b8"}]}
      - {event: announce, prefix: 198.51.100.6/32, path_id: 6, tlvs: [{type: 101, value: "b1b2b3b4b5b6b7b8"}]}
      - {event: announce, prefix: 198.51.100.7/32, path_id: 7, tlvs: [{type: 102, value: "c1c2c3c4c5c6c7c8"}]}
      - {event: announce, prefix: 198.51.100.8/32, path_id: 8}
      - {event: announce, prefix: 198.51.100.9/32, path_id: 9}
      - {event: announce, prefix: 198.51.100.10/32, path_id: 10, tlvs: [{type: 100, value: "a1a2a3a4"}]}

  - id: examples/draft-15-as-printed
    title: The example of draft-15 as printed has a two-byte flag with an index, and names its groups without the G-bit
    rules: [tlv.length, tlv.index, index.range]
    revisions: [draft-15]
    opening: initiation
    wire: |
      # The Peer Up has ADD-PATH, so that the broken Stateless Parsing TLV causes no second fault.
      $up_with( $add_path_both )
      $route_monitoring( $peer
        0000 0008 800b  0001 0002 0003 000a  # first group
        0000 0006 800c  0004 0005 0006       # second group
        0001 0002 800b  8000                 # Stateless Parsing: the bits 1 and 0, for a group
        0002 $indexed( 0000 $ten_paths )     # BGP Message
        0064 0004 000b  a1a2a3a4             # X, for an NLRI 11
        0065 0008 000c  b1b2b3b4b5b6b7b8     # Y, for an NLRI 12
      )
    events:
      - {event: peer_up}
      - {event: announce, prefix: 198.51.100.1/32, path_id: 1, free: The figure contradicts the body of its draft}
      - {event: announce, prefix: 198.51.100.2/32, path_id: 2}
      - {event: announce, prefix: 198.51.100.3/32, path_id: 3}
      - {event: announce, prefix: 198.51.100.4/32, path_id: 4}
      - {event: announce, prefix: 198.51.100.5/32, path_id: 5}
      - {event: announce, prefix: 198.51.100.6/32, path_id: 6}
      - {event: announce, prefix: 198.51.100.7/32, path_id: 7}
      - {event: announce, prefix: 198.51.100.8/32, path_id: 8}
      - {event: announce, prefix: 198.51.100.9/32, path_id: 9}
      - {event: announce, prefix: 198.51.100.10/32, path_id: 10}
      - {event: error}
    findings: [tlv.length, tlv.index, index.range]

  - id: examples/draft-12-corrected
    title: The example of draft-12, with lengths that leave out the Index
    rules: [station.groups, station.index, station.unknown-tlv, tlv.framing, tlv.order]
    revisions: [draft-12]
    wire: |
      $route_monitoring( $peer
        0004 $indexed( 0000 $ten_routes )         # BGP Message
        0005 000a 0000  000b 0001 0002 0003 000a  # group 11
        0005 0008 0000  000c 0004 0005 0006       # group 12
        0064 0004 0007  a1a2a3a4                  # X, for NLRI 7
        0065 0008 000b  b1b2b3b4b5b6b7b8          # Y, for group 11
        0066 0004 000c  c1c2c3c4                  # Z, for group 12
      )
    events:
      - {event: announce, prefix: 198.51.100.1/32, tlvs: [{type: 101, value: "b1b2b3b4b5b6b7b8"}]}
      - {event: announce, prefix: 198.51.100.2/32, tlvs: [{type: 101, value: "b1b2b3b4b5b6b7b8"}]}
      - {event: announce, prefix: 198.51.100.3/32, tlvs: [{type: 101, value: "b1b2b3b4b5b6b7b8"}]}
      - {event: announce, prefix: 198.51.100.4/32, tlvs: [{type: 102, value: "c1c2c3c4"}]}
      - {event: announce, prefix: 198.51.100.5/32, tlvs: [{type: 102, value: "c1c2c3c4"}]}
      - {event: announce, prefix: 198.51.100.6/32, tlvs: [{type: 102, value: "c1c2c3c4"}]}
      - {event: announce, prefix: 198.51.100.7/32, tlvs: [{type: 100, value: "a1a2a3a4"}]}
      - {event: announce, prefix: 198.51.100.8/32}
      - {event: announce, prefix: 198.51.100.9/32}
      - {event: announce, prefix: 198.51.100.10/32, tlvs: [{type: 101, value: "b1b2b3b4b5b6b7b8"}]}

  - id: examples/draft-12-as-printed
    title: The example of draft-12 as printed counts each Index in its length
    rules: [station.malformed, tlv.framing]
    revisions: [draft-12]
    unordered: true
    wire: |
      # Group 11 swallows the next type as an unsorted member. What follows reads as an empty type 10
      # with index 12, a second BGP Message with index 6, and a TLV that overruns.
      $route_monitoring( $peer
        0004 $indexed( 0000 $ten_routes )         # BGP Message
        0005 000c 0000  000b 0001 0002 0003 000a  # group 11
        0005 000a 0000  000c 0004 0005 0006       # group 12
        0064 0006 0007  a1a2a3a4                  # X, for NLRI 7
        0065 000a 000b  b1b2b3b4b5b6b7b8          # Y, for group 11
        0066 0006 000c  c1c2c3c4                  # Z, for group 12
      )
    events:
      - {event: announce, prefix: 198.51.100.1/32, free: The figure contradicts the body of its draft}
      - {event: announce, prefix: 198.51.100.2/32}
      - {event: announce, prefix: 198.51.100.3/32}
      - {event: announce, prefix: 198.51.100.4/32}
      - {event: announce, prefix: 198.51.100.5/32}
      - {event: announce, prefix: 198.51.100.6/32}
      - {event: announce, prefix: 198.51.100.7/32}
      - {event: announce, prefix: 198.51.100.8/32}
      - {event: announce, prefix: 198.51.100.9/32}
      - {event: announce, prefix: 198.51.100.10/32}
      - {event: error}
    findings: [tlv.framing, group.order, tlv.repeated, tlv.index]

  - id: examples/draft-16-as-printed
    title: The example of draft-16, with the numbers that it recommends
    rules: [station.groups, station.stateless, station.index, station.unknown-tlv, tlv.order]
    revisions: [draft-16]
    wire: |
      $route_monitoring( $peer
        0000 0008 800b  0001 0002 0003 000a  # first group
        0000 0006 800c  0004 0005 0006       # second group
        0001 0005 0000  45 0001 01 03        # Stateless Parsing: ADD-PATH, with no length byte
        0002 $indexed( 0000 $ten_paths )     # BGP Message
        0064 0004 800b  a1a2a3a4             # X, for the first group
        0065 0008 800c  b1b2b3b4b5b6b7b8     # Y, for the second group
        0066 0008 0007  c1c2c3c4c5c6c7c8     # Z, for NLRI 7
      )
    events:
      - {event: announce, prefix: 198.51.100.1/32, path_id: 1, tlvs: [{type: 100, value: "a1a2a3a4"}]}
      - {event: announce, prefix: 198.51.100.2/32, path_id: 2, tlvs: [{type: 100, value: "a1a2a3a4"}]}
      - {event: announce, prefix: 198.51.100.3/32, path_id: 3, tlvs: [{type: 100, value: "a1a2a3a4"}]}
      - {event: announce, prefix: 198.51.100.4/32, path_id: 4, tlvs: [{type: 101, value: "b1b2b3b4b5b6b7b8"}]}
      - {event: announce, prefix: 198.51.100.5/32, path_id: 5, tlvs: [{type: 101, value: "b1b2b3b4b5b6b7b8"}]}
      - {event: announce, prefix: 198.51.100.6/32, path_id: 6, tlvs: [{type: 101, value: "b1b2b3b4b5b6b7b8"}]}
      - {event: announce, prefix: 198.51.100.7/32, path_id: 7, tlvs: [{type: 102, value: "c1c2c3c4c5c6c7c8"}]}
      - {event: announce, prefix: 198.51.100.8/32, path_id: 8}
      - {event: announce, prefix: 198.51.100.9/32, path_id: 9}
      - {event: announce, prefix: 198.51.100.10/32, path_id: 10, tlvs: [{type: 100, value: "a1a2a3a4"}]}

  - id: examples/draft-18-numbers
    title: The same message with the numbers of draft-18 §10, and a whole capability
    rules: [station.groups, station.stateless, station.index, station.unknown-tlv, tlv.order]
    revisions: [draft-18]
    wire: |
      $route_monitoring( $peer
        0001 0006 0000  45 04 0001 01 03     # Stateless Parsing: ADD-PATH
        0002 0008 800b  0001 0002 0003 000a  # first group
        0002 0006 800c  0004 0005 0006       # second group
        0004 $indexed( 0000 $ten_paths )     # BGP Message
        0064 0004 800b  a1a2a3a4             # X, for the first group
        0065 0008 800c  b1b2b3b4b5b6b7b8     # Y, for the second group
        0066 0008 0007  c1c2c3c4c5c6c7c8     # Z, for NLRI 7
      )
    events:
      - {event: announce, prefix: 198.51.100.1/32, path_id: 1, tlvs: [{type: 100, value: "a1a2a3a4"}]}
      - {event: announce, prefix: 198.51.100.2/32, path_id: 2, tlvs: [{type: 100, value: "a1a2a3a4"}]}
      - {event: announce, prefix: 198.51.100.3/32, path_id: 3, tlvs: [{type: 100, value: "a1a2a3a4"}]}
      - {event: announce, prefix: 198.51.100.4/32, path_id: 4, tlvs: [{type: 101, value: "b1b2b3b4b5b6b7b8"}]}
      - {event: announce, prefix: 198.51.100.5/32, path_id: 5, tlvs: [{type: 101, value: "b1b2b3b4b5b6b7b8"}]}
      - {event: announce, prefix: 198.51.100.6/32, path_id: 6, tlvs: [{type: 101, value: "b1b2b3b4b5b6b7b8"}]}
      - {event: announce, prefix: 198.51.100.7/32, path_id: 7, tlvs: [{type: 102, value: "c1c2c3c4c5c6c7c8"}]}
      - {event: announce, prefix: 198.51.100.8/32, path_id: 8}
      - {event: announce, prefix: 198.51.100.9/32, path_id: 9}
      - {event: announce, prefix: 198.51.100.10/32, path_id: 10, tlvs: [{type: 100, value: "a1a2a3a4"}]}
