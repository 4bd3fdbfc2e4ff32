format: 1
parts:
  peer_at: |
    00 00 0000000000000000                 # global instance, no flags, no distinguisher
    000000000000000000000000 c0000201      # 192.0.2.1
    0000fbf4 c0000201 ...                  # AS 64500, BGP ID, and the timestamp
cases:
  - id: example/undated-peer-up
    title: A Peer Up has a timestamp of zero
    rules: [example.dated-peer-up]
    revisions: [v3]
    opening: initiation
    wire: |
      $peer_up( $peer_at( 00000000 00000000 ) $endpoints $sent_open( $unicast ) $received_open( $unicast ) )
    events: [{event: peer_up}]
    findings: [example.dated-peer-up]

  - id: example/dated-peer-up
    title: A Peer Up has the time of day
    rules: [example.dated-peer-up]
    revisions: [v3]
    opening: initiation
    wire: |
      $peer_up( $peer_at( 6553f100 00000000 ) $endpoints $sent_open( $unicast ) $received_open( $unicast ) )
    events: [{event: peer_up}]
