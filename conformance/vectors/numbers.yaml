# Numbers with their top bits set, and numbers that differ only where a narrower type would not look.
format: 1

defaults:
  announce: {family: ipv4_unicast}
  withdraw: {family: ipv4_unicast}

parts:
  monitor: $route_monitoring( $peer $carry( ... ) )
  route: $monitor( $announce( 18 c63364 ) )
  up_can: $peer_up( $peer $endpoints $sent_open( ... ) $received_open( ... ) )
  # An internal peer, with the top bit of every field set
  high_peer: 01 00 0000fbf4 80000001  times12( 00 ) cb0071fe  fa56ea00 cb0071fd $time
  # The argument is the BGP ID.
  high_open: $pdu( 01 04 5ba0 ffff ... len1( 02 len1( 41 04 fa56ea00 $unicast ) ) )
  high_peer_is_up: $peer_up( $high_peer times12( 00 ) cb0071fc 8000 ffff $high_open( cb0071fb ) $high_open( cb0071fd ) )

cases:
  - id: numbers/peer
    title: A peer's distinguisher, address and AS are unsigned
    rules: [station.peer-identity]
    about: [peer_as]
    opening: initiation
    wire: $high_peer_is_up
    events:
      - &high_peer
        {event: peer_up, peer_address: 203.0.113.254, peer_as: 4200000000, peer_distinguisher: "64500:2147483649",
         peer_bgp_id: 203.0.113.253, local_address: 203.0.113.252, local_port: 32768, remote_port: 65535}

  - id: numbers/attributes
    title: The numbers of every attribute are unsigned
    rules: [station.attributes]
    opening: initiation
    wire: |
      $high_peer_is_up
      $route_monitoring( $high_peer $carry( $update( 0000 len2( $origin
        40 02 0e 02 03 80000000 fffffffe 7fffffff
        40 03 04 cb0071fe
        80 04 04 80000000
        40 05 04 fffffffe
        c0 07 08 fa56ea00 cb0071fe
        c0 08 0c 8000 8000  0000 0000  ffff ffff
        c0 10 18 0002 8000 ffffffff  0102 cb0071fe 8000  0202 ffffffff ffff
        c0 20 0c 80000000 80000001 80000002 ) 18 c63364 ) ) )
    events:
      - *high_peer
      - {event: announce, prefix: 198.51.100.0/24, as_path: 2147483648 4294967294 2147483647,
         peer_address: 203.0.113.254, peer_as: 4200000000, peer_distinguisher: "64500:2147483649",
         next_hop: 203.0.113.254, med: 2147483648, local_pref: 4294967294,
         aggregator: {as: 4200000000, address: 203.0.113.254}, communities: ["32768:32768", "0:0", "65535:65535"],
         extended_communities: ["rt:32768:4294967295", "rt:203.0.113.254:32768", "rt:4294967295:65535"],
         large_communities: ["2147483648:2147483649:2147483650"]}

  - id: numbers/zeros
    title: A LOCAL_PREF of zero is not the same as none
    rules: [station.attributes]
    opening: initiation
    wire: |
      $high_peer_is_up
      $route_monitoring( $high_peer $carry( $update( 0000 len2( $origin $as_path $next_hop 40 05 04 00000000 ) 18 c63364 ) ) )
    events:
      - *high_peer
      - {event: announce, prefix: 198.51.100.0/24, local_pref: 0,
         peer_address: 203.0.113.254, peer_as: 4200000000, peer_distinguisher: "64500:2147483649"}

  - id: numbers/path-ids
    title: Path IDs that differ only in a high bit are different paths
    rules: [station.add-path]
    spec: RFC 7911 §3
    opening: initiation
    wire: |
      $up_can( $unicast 45 04 0001 01 03 )
      $monitor( $announce( 00000000 18 c63364  00010000 18 c63364  80000000 18 c63364 ) )
      $monitor( $withdraw( 80000000 18 c63364  00000000 18 c63364 ) )
      $monitor( $end_of_rib )
    events:
      - {event: peer_up}
      - {event: announce, prefix: 198.51.100.0/24, path_id: 0}
      - {event: announce, prefix: 198.51.100.0/24, path_id: 65536}
      - {event: announce, prefix: 198.51.100.0/24, path_id: 2147483648}
      - {event: withdraw, prefix: 198.51.100.0/24, path_id: 2147483648}
      - {event: withdraw, prefix: 198.51.100.0/24, path_id: 0}
      - {event: end_of_rib}

  - id: numbers/route-distinguishers
    title: Each part of a route's distinguisher is unsigned, and one of zero is still there
    rules: [station.families]
    spec: RFC 4364 §4.2
    opening: initiation
    wire: |
      $up_can( 01 04 0001 00 80 )
      $monitor( $mp_announce( 0001 80 len1( times8( 00 ) c0000201 ) 00
        70 000641 0000 ffff ffffffff c63364
        70 000641 0001 cb0071fe ffff c63364
        70 000641 0002 ffffffff 8000 c63364
        70 000641 0002 0000fbf4 0007 c63364
        70 000641 0000 0000 00000000 c63364 ) )
    events:
      - {event: peer_up}
      - {event: announce, family: ipv4_vpn, prefix: 198.51.100.0/24, rd: "65535:4294967295"}
      - {event: announce, family: ipv4_vpn, prefix: 198.51.100.0/24, rd: "203.0.113.254:65535"}
      - {event: announce, family: ipv4_vpn, prefix: 198.51.100.0/24, rd: "4294967295:32768"}
      - {event: announce, family: ipv4_vpn, prefix: 198.51.100.0/24, rd: "64500L:7"}
      - {event: announce, family: ipv4_vpn, prefix: 198.51.100.0/24, rd: "0:0"}

  - id: numbers/statistics
    title: Gauges keep every bit, past what a float or a signed number holds
    rules: [station.stats]
    wire: |
      $stats_report( $peer $statistics( 00000004
        0000 0004 80000000
        0007 0008 0020000000000001                   # 2^53 + 1
        0009 000b 0001 01 8000000000000001
        000a 000b 0002 01 0000000000000000 ) )
    events:
      - {event: stat, stat_type: 0, value: 2147483648}
      - {event: stat, stat_type: 7, value: 9007199254740993}
      - {event: stat, stat_type: 9, value: 9223372036854775809, family: ipv4_unicast}
      - {event: stat, stat_type: 10, value: 0, family: ipv6_unicast}

  - id: numbers/many-unknown-statistics
    title: A known statistic after 300 unknown ones, one of 33,000 bytes, and two whose low bytes are known types
    rules: [station.unknown-stat, stats.count]
    wire: |
      $stats_report( $peer $statistics( 00000130
        times300( 0064 0004 00000001 )
        0065 len2( times33000( 00 ) )
        0100 0004 00000002
        4007 0008 0000000000000003
        0001 0004 00000004 ) )
    events:
      - {event: stat, stat_type: 1, value: 4}

  - id: numbers/unknown-message-types
    title: Message types whose low bits are those of known ones are unknown
    rules: [station.unknown-message]
    wire: |
      $message( 80 $peer $carry( $announce( 18 cb0071 ) ) )
      $message( 82 $peer 04 )
      $message( 15 0001 len2( 0000 ) )
      $route
    events:
      - {event: announce, prefix: 198.51.100.0/24}
    findings: [header.unknown-type]

  - id: numbers/unknown-tlv-types
    title: TLV types whose low bytes are those of known ones are unknown
    rules: [station.unknown-tlv]
    since: draft-12
    unordered: true
    wire: |
      $route_monitoring( $peer
        0102 $indexed( 0001 "a" )  0103 $indexed( 0001 "b" )  0105 $indexed( 0001 "c" )
        0104 $indexed( 0001 "d" )  0107 $indexed( 0001 "e" )
        $carry( $announce( 18 c63364 ) )
      )
    events:
      - {event: announce, prefix: 198.51.100.0/24,
         tlvs: [{type: 258, value: "61"}, {type: 259, value: "62"}, {type: 261, value: "63"}, {type: 260, value: "64"},
                {type: 263, value: "65"}]}

  - id: numbers/unknown-capability-codes
    title: A capability whose low bits are those of ADD-PATH is unknown, as is one that holds its bytes
    rules: [station.add-path]
    spec: RFC 5492 §3
    opening: initiation
    wire: |
      $up_can( $unicast c5 04 0001 01 03  f0 06 45 04 0001 01 03 )
      $monitor( $announce( 18 c63364  18 cb0071 ) )
    events:
      - {event: peer_up}
      - {event: announce, prefix: 198.51.100.0/24}
      - {event: announce, prefix: 203.0.113.0/24}

  - id: numbers/sequence-number
    title: A Sequence Number keeps every bit
    rules: [station.sequence]
    revisions: [draft-19+snts, draft-20, draft-21]
    wire: |
      $route_monitoring( $peer $SEQUENCE $indexed( 0000 8000000000000001 ) $carry( $announce( 18 c63364 ) ) )
    unordered: true
    events:
      - {event: announce, prefix: 198.51.100.0/24, tlvs: [{type: sequence_number, value: 9223372036854775809}]}
    findings: [sequence.position]

  - id: numbers/wide-afi
    title: An AFI has two bytes, in a statistic and in an End-of-RIB
    rules: [station.stats, station.end-of-rib]
    about: [family]
    opening: initiation
    wire: |
      $up_can( $unicast 01 04 4004 00 47 )
      $stats_report( $peer $statistics( 00000001  0009 000b 4004 47 0000000000000001 ) )
      $monitor( $mp_withdraw( 4004 47 ) )
    events:
      - {event: peer_up}
      - {event: stat, stat_type: 9, value: 1, family: link_state}
      - {event: end_of_rib, family: link_state}
