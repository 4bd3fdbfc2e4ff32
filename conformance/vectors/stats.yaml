# Stats Reports, with every assigned statistic.
format: 1

defaults:
  announce: {family: ipv4_unicast}
  withdraw: {family: ipv4_unicast}

parts:
  monitor: $route_monitoring( $peer $carry( ... ) )
  route: $monitor( $announce( 18 c63364 ) )     # 198.51.100.0/24
  opens: $sent_open( ... ) $received_open( ... )  # the same capabilities on both sides
  own_opens: times2( $sent_open( ... ) )
  up_can: $peer_up( $peer $endpoints $opens( ... ) )  # the argument is the capabilities
  loc_rib_up: $peer_up( $loc_rib $no_endpoints $own_opens( $unicast ) ... )  # the argument is the TLVs
  report: $stats_report( $peer $statistics( ... ) )  # the count, then type, length and value of each

cases:
  - id: stats/counters
    title: The 32-bit counters of RFC 7854
    rules: [station.stats, stats.count, stats.empty, stats.o-flag, tlv.length, tlv.unknown]
    wire: |
      $report( 0000000a
        0000 0004 000003e8                           # type 0
        0001 0004 000003e9                           # type 1
        0002 0004 000003ea                           # type 2
        0003 0004 000003eb                           # type 3
        0004 0004 000003ec                           # type 4
        0005 0004 000003ed                           # type 5
        0006 0004 000003ee                           # type 6
        000b 0004 000003f3                           # type 11
        000c 0004 000003f4                           # type 12
        000d 0004 000003f5                           # type 13
      )
    events:
      - {event: stat, stat_type: 0, value: 1000, stat_name: rejected_prefixes}
      - {event: stat, stat_type: 1, value: 1001, stat_name: duplicate_prefixes}
      - {event: stat, stat_type: 2, value: 1002, stat_name: duplicate_withdraws}
      - {event: stat, stat_type: 3, value: 1003, stat_name: cluster_list_loops}
      - {event: stat, stat_type: 4, value: 1004, stat_name: as_path_loops}
      - {event: stat, stat_type: 5, value: 1005, stat_name: originator_id_loops}
      - {event: stat, stat_type: 6, value: 1006, stat_name: confederation_loops}
      - {event: stat, stat_type: 11, value: 1011, stat_name: updates_treated_as_withdraw}
      - {event: stat, stat_type: 12, value: 1012, stat_name: prefixes_treated_as_withdraw}
      - {event: stat, stat_type: 13, value: 1013, stat_name: duplicate_updates}

  - id: stats/gauges
    title: The 64-bit gauges of RFC 7854
    rules: [station.stats, tlv.length]
    wire: |
      $report( 00000002
        0007 0008 0000000100000007                   # type 7
        0008 0008 0000000100000008                   # type 8
      )
    events:
      - {event: stat, stat_type: 7, value: 4294967303, stat_name: adj_rib_in}
      - {event: stat, stat_type: 8, value: 4294967304, stat_name: loc_rib}

  - id: stats/family-gauges
    title: The 11-byte gauges of RFC 7854
    rules: [station.stats, tlv.length]
    wire: |
      $report( 00000002
        0009 000b 0002 01 0000000100000009           # type 9
        000a 000b 0001 01 000000010000000a           # type 10
      )
    events:
      - {event: stat, stat_type: 9, value: 4294967305, stat_name: family_adj_rib_in, family: ipv6_unicast}
      - {event: stat, stat_type: 10, value: 4294967306, stat_name: family_loc_rib, family: ipv4_unicast}

  - id: stats/adj-rib-out
    title: The gauges of RFC 8671, sent with the O flag clear
    rules: [station.stats, stats.o-flag]
    spec: RFC 8671 §6.2
    wire: |
      $report( 00000004
        000e 0008 000000010000000e                   # type 14
        000f 0008 000000010000000f                   # type 15
        0010 000b 0001 01 0000000100000010           # type 16
        0011 000b 0002 01 0000000100000011           # type 17
      )
    events:
      - {event: stat, stat_type: 14, value: 4294967310, stat_name: adj_rib_out_pre}
      - {event: stat, stat_type: 15, value: 4294967311, stat_name: adj_rib_out_post}
      - {event: stat, stat_type: 16, value: 4294967312, stat_name: family_adj_rib_out_pre, family: ipv4_unicast}
      - {event: stat, stat_type: 17, value: 4294967313, stat_name: family_adj_rib_out_post, family: ipv6_unicast}

  - id: stats/adj-rib-in
    title: The sizes of the Adj-RIB-In, and what policy did to it
    rules: [station.stats, tlv.repeated]
    spec: RFC 9972 §3
    wire: |
      $report( 00000006
        0012 0008 0000000100000012                   # type 18
        0013 000b 0002 01 0000000100000013           # type 19
        0014 0008 0000000100000014                   # type 20
        0015 000b 0002 01 0000000100000015           # type 21
        0016 000b 0001 01 0000000100000016           # type 22
        0017 000b 0002 01 0000000100000017           # type 23
      )
    events:
      - {event: stat, stat_type: 18, value: 4294967314, stat_name: adj_rib_in_pre}
      - {event: stat, stat_type: 19, value: 4294967315, stat_name: family_adj_rib_in_pre, family: ipv6_unicast}
      - {event: stat, stat_type: 20, value: 4294967316, stat_name: adj_rib_in_post}
      - {event: stat, stat_type: 21, value: 4294967317, stat_name: family_adj_rib_in_post, family: ipv6_unicast}
      - {event: stat, stat_type: 22, value: 4294967318, stat_name: family_rejected_in, family: ipv4_unicast}
      - {event: stat, stat_type: 23, value: 4294967319, stat_name: family_accepted_in, family: ipv6_unicast}

  - id: stats/temporary
    title: The two temporary assignments
    rules: [station.stats, tlv.unknown]
    should: Statistics 24 and 25 are temporary assignments, which no RFC defines
    wire: |
      $report( 00000002
        0018 000b 0001 01 0000000100000018           # type 24
        0019 000b 0002 01 0000000100000019           # type 25
      )
    events:
      - {event: stat, stat_type: 24, value: 4294967320, stat_name: family_primary, family: ipv4_unicast}
      - {event: stat, stat_type: 25, value: 4294967321, stat_name: family_backup, family: ipv6_unicast}

  - id: stats/held-back
    title: Damped and stale routes, and the room under limits
    rules: [station.stats, tlv.length]
    spec: RFC 9972 §3
    wire: |
      $report( 00000007
        001a 000b 0001 01 000000010000001a           # type 26
        001b 000b 0002 01 000000010000001b           # type 27
        001c 000b 0001 01 000000010000001c           # type 28
        001d 0008 000000010000001d                   # type 29
        001e 000b 0001 01 000000010000001e           # type 30
        001f 0008 000000010000001f                   # type 31
        0020 000b 0001 01 0000000100000020           # type 32
      )
    events:
      - {event: stat, stat_type: 26, value: 4294967322, stat_name: family_damped, family: ipv4_unicast}
      - {event: stat, stat_type: 27, value: 4294967323, stat_name: family_stale, family: ipv6_unicast}
      - {event: stat, stat_type: 28, value: 4294967324, stat_name: family_long_lived_stale, family: ipv4_unicast}
      - {event: stat, stat_type: 29, value: 4294967325, stat_name: left_to_limit}
      - {event: stat, stat_type: 30, value: 4294967326, stat_name: family_left_to_limit, family: ipv4_unicast}
      - {event: stat, stat_type: 31, value: 4294967327, stat_name: left_to_licence}
      - {event: stat, stat_type: 32, value: 4294967328, stat_name: family_left_to_licence, family: ipv4_unicast}

  - id: stats/checks-in
    title: Long paths and RPKI states of received routes
    rules: [station.stats, tlv.length]
    spec: RFC 9972 §3
    wire: |
      $report( 00000005
        0021 0008 0000000100000021                   # type 33
        0022 000b 0001 01 0000000100000022           # type 34
        0023 000b 0002 01 0000000100000023           # type 35
        0024 000b 0001 01 0000000100000024           # type 36
        0025 000b 0002 01 0000000100000025           # type 37
      )
    events:
      - {event: stat, stat_type: 33, value: 4294967329, stat_name: long_as_path_in}
      - {event: stat, stat_type: 34, value: 4294967330, stat_name: family_long_as_path_in, family: ipv4_unicast}
      - {event: stat, stat_type: 35, value: 4294967331, stat_name: family_rpki_invalid_in, family: ipv6_unicast}
      - {event: stat, stat_type: 36, value: 4294967332, stat_name: family_rpki_valid_in, family: ipv4_unicast}
      - {event: stat, stat_type: 37, value: 4294967333, stat_name: family_rpki_not_found_in, family: ipv6_unicast}

  - id: stats/checks-out
    title: Policy, long paths and RPKI states of routes to send
    rules: [station.stats, tlv.length]
    spec: RFC 9972 §3
    wire: |
      $report( 00000006
        0026 000b 0001 01 0000000100000026           # type 38
        0027 0008 0000000100000027                   # type 39
        0028 000b 0001 01 0000000100000028           # type 40
        0029 000b 0002 01 0000000100000029           # type 41
        002a 000b 0001 01 000000010000002a           # type 42
        002b 000b 0002 01 000000010000002b           # type 43
      )
    events:
      - {event: stat, stat_type: 38, value: 4294967334, stat_name: family_rejected_out, family: ipv4_unicast}
      - {event: stat, stat_type: 39, value: 4294967335, stat_name: long_as_path_out}
      - {event: stat, stat_type: 40, value: 4294967336, stat_name: family_long_as_path_out, family: ipv4_unicast}
      - {event: stat, stat_type: 41, value: 4294967337, stat_name: family_rpki_invalid_out, family: ipv6_unicast}
      - {event: stat, stat_type: 42, value: 4294967338, stat_name: family_rpki_valid_out, family: ipv4_unicast}
      - {event: stat, stat_type: 43, value: 4294967339, stat_name: family_rpki_not_found_out, family: ipv6_unicast}

  - id: stats/largest-values
    title: Counters and gauges are unsigned
    rules: [station.stats]
    wire: |
      $report( 00000002  0000 0004 ffffffff  0007 0008 ffffffffffffffff )
    events:
      - {event: stat, stat_type: 0, value: 4294967295}
      - {event: stat, stat_type: 7, value: 18446744073709551615}

  - id: stats/one-for-each-family
    title: A per-family gauge repeats for another AFI, or another SAFI
    rules: [station.stats, tlv.repeated]
    spec: RFC 9972 §3
    opening: initiation
    wire: |
      $up_can( $unicast 01 04 0001 00 02 )
      $report( 00000003
        0013 000b 0001 01 0000000000000001
        0013 000b 0001 02 0000000000000002
        0013 000b 0002 01 0000000000000003 )
    events:
      - {event: peer_up}
      - {event: stat, stat_type: 19, value: 1, family: ipv4_unicast}
      - {event: stat, stat_type: 19, value: 2, family: ipv4_multicast}
      - {event: stat, stat_type: 19, value: 3, family: ipv6_unicast}

  - id: stats/old-gauge-twice
    title: RFC 7854 does not forbid a repeat
    rules: [station.stats, tlv.repeated]
    wire: |
      $report( 00000002 times2( 0007 0008 0000000000000001 ) )
    events:
      - {event: stat, stat_type: 7, value: 1}
      - {event: stat, stat_type: 7, value: 1, optional: It repeats the one before}

  - id: stats/global-gauge-twice
    title: A gauge of RFC 9972 comes twice
    rules: [tlv.repeated]
    wire: |
      $report( 00000002  0012 0008 0000000000000001  0012 0008 0000000000000002 )
    events:
      - {event: stat, stat_type: 18, value: 1, free: The statistic is repeated}
      - {event: stat, stat_type: 18, value: 2}
    findings: [tlv.repeated]

  - id: stats/same-family-twice
    title: A per-family gauge of RFC 9972 comes twice for one family
    rules: [tlv.repeated]
    wire: |
      $report( 00000002  0013 000b 0001 01 0000000000000001  0013 000b 0001 01 0000000000000002 )
    events:
      - {event: stat, stat_type: 19, value: 1, free: The statistic is repeated}
      - {event: stat, stat_type: 19, value: 2}
    findings: [tlv.repeated]

  - id: stats/unknown
    title: Unknown statistics of any length are skipped, and counted
    rules: [station.unknown-stat, tlv.unknown, stats.count]
    wire: |
      $report( 00000004
        0000 0004 00000001
        0064 0005 0102030405                         # type 100
        0065 0000                                    # type 101
        0007 0008 0000000000000002 )
    events:
      - {event: stat, stat_type: 0, value: 1}
      - {event: stat, stat_type: 7, value: 2}
    findings: [tlv.unknown]

  - id: stats/experimental
    title: An experimental statistic that looks like a counter
    rules: [station.unknown-stat, tlv.unknown]
    revisions: [v3]
    wire: |
      $report( 00000002  fffb 0004 00000009  0000 0004 00000001 )  # type 65531
    events:
      - {event: stat, stat_type: 0, value: 1}
    findings: [tlv.unknown]

  - id: stats/reserved
    title: Statistic 65535 is reserved
    rules: [station.unknown-stat, code.reserved]
    revisions: [v3]
    wire: |
      $report( 00000002  ffff 0004 00000009  0000 0004 00000001 )
    events:
      - {event: stat, stat_type: 0, value: 1}
    findings: [code.reserved]

  - id: stats/family-gauge-without-family
    title: A per-family gauge of 8 bytes is skipped by its length
    rules: [station.unknown-stat, tlv.length, stats.count]
    should: The unexpected data that RFC 7854 §4.8 has a station ignore may mean only an excess
    wire: |
      $report( 00000002  0009 0008 0000000000000009  000b 0004 00000001 )
    events:
      - {event: stat, stat_type: 11, value: 1}
    findings: [tlv.length]

  - id: stats/wide-counter
    title: A counter of 8 bytes
    rules: [station.unknown-stat, tlv.length]
    wire: |
      $report( 00000002  0000 0008 0000000000000009  0001 0004 00000001 )
    events:
      - {event: stat, stat_type: 1, value: 1, free: A station may ignore the whole counter or only its excess}
    findings: [tlv.length]

  - id: stats/o-flag
    title: The O flag is set, and is ignored
    rules: [station.o-flag, stats.o-flag]
    wire: |
      $stats_report( 00 10 $peer_after_flags $statistics( 00000001 000e 0008 0000000000000005 ) )
    events:
      - {event: stat, stat_type: 14, value: 5}
    findings: [stats.o-flag]

  - id: stats/count-too-high
    title: The count promises one statistic more
    rules: [station.malformed, stats.count]
    wire: |
      $report( 00000002  0000 0004 00000001 )
    events:
      - {event: stat, stat_type: 0, value: 1, free: The count is wrong}
      - {event: error, free: The count is wrong}
    findings: [stats.count]

  - id: stats/count-too-low
    title: A statistic follows the last that was counted
    rules: [station.malformed, stats.count]
    wire: |
      $report( 00000001  0000 0004 00000001  0064 0004 00000002 )
    events:
      - {event: stat, stat_type: 0, value: 1, free: The count is wrong}
      - {event: error, free: The count is wrong}
    findings: [stats.count]

  - id: stats/count-huge
    title: A count of four billion must not exhaust a station
    rules: [station.malformed, stats.count]
    wire: |
      $report( ffffffff  0000 0004 00000001 )
    events:
      - {event: stat, stat_type: 0, value: 1, free: The count is wrong}
      - {event: error, free: The count is wrong}
    findings: [stats.count]

  - id: stats/empty
    title: A report with no statistic
    rules: [stats.empty, stats.count]
    wire: |
      $report( 00000000 )
      $route
    events:
      - {event: announce, prefix: 198.51.100.0/24, free: The report before it was empty}
    findings: [stats.empty]

  - id: stats/overruns
    title: The last statistic is cut short
    rules: [station.malformed, tlv.framing]
    wire: |
      $report( 00000002  0000 0004 00000001  0007 0008 00000000 )
    events:
      - {event: stat, stat_type: 0, value: 1, free: A statistic overruns the message}
      - {event: error, free: A statistic overruns the message}
    findings: [tlv.framing]

  - id: stats/loc-rib
    title: Every statistic that applies to a Loc-RIB
    rules: [station.stats, stats.loc-rib]
    should: Statistics 24 and 25 are temporary assignments, which no RFC defines
    opening: initiation
    wire: |
      $loc_rib_up( )
      $stats_report( $loc_rib $statistics( 00000009
        0008 0008 0000000100000008                   # type 8
        000a 000b 0001 01 000000010000000a           # type 10
        0018 000b 0001 01 0000000100000018           # type 24
        0019 000b 0002 01 0000000100000019           # type 25
        001a 000b 0001 01 000000010000001a           # type 26
        001b 000b 0002 01 000000010000001b           # type 27
        001c 000b 0001 01 000000010000001c           # type 28
        001f 0008 000000010000001f                   # type 31
        0020 000b 0001 01 0000000100000020           # type 32
      ) )
    events:
      - {event: peer_up, peer_address: 0.0.0.0, peer_as: 64501, rib: loc_rib}
      - {event: stat, peer_address: 0.0.0.0, peer_as: 64501, rib: loc_rib, stat_type: 8, value: 4294967304}
      - {event: stat, peer_address: 0.0.0.0, peer_as: 64501, rib: loc_rib, stat_type: 10, value: 4294967306,
         family: ipv4_unicast}
      - {event: stat, peer_address: 0.0.0.0, peer_as: 64501, rib: loc_rib, stat_type: 24, value: 4294967320,
         family: ipv4_unicast}
      - {event: stat, peer_address: 0.0.0.0, peer_as: 64501, rib: loc_rib, stat_type: 25, value: 4294967321,
         family: ipv6_unicast}
      - {event: stat, peer_address: 0.0.0.0, peer_as: 64501, rib: loc_rib, stat_type: 26, value: 4294967322,
         family: ipv4_unicast}
      - {event: stat, peer_address: 0.0.0.0, peer_as: 64501, rib: loc_rib, stat_type: 27, value: 4294967323,
         family: ipv6_unicast}
      - {event: stat, peer_address: 0.0.0.0, peer_as: 64501, rib: loc_rib, stat_type: 28, value: 4294967324,
         family: ipv4_unicast}
      - {event: stat, peer_address: 0.0.0.0, peer_as: 64501, rib: loc_rib, stat_type: 31, value: 4294967327}
      - {event: stat, peer_address: 0.0.0.0, peer_as: 64501, rib: loc_rib, stat_type: 32, value: 4294967328,
         family: ipv4_unicast}

  - id: stats/loc-rib-irrelevant
    title: A Loc-RIB reports the size of an Adj-RIB-In
    rules: [stats.loc-rib]
    opening: initiation
    wire: |
      $loc_rib_up( )
      $stats_report( $loc_rib $statistics( 00000001 0007 0008 0000000000000005 ) )
    events:
      - {event: peer_up, peer_address: 0.0.0.0, peer_as: 64501, rib: loc_rib}
      - {event: stat, peer_address: 0.0.0.0, peer_as: 64501, rib: loc_rib, stat_type: 7, value: 5,
         optional: It means nothing for a Loc-RIB}
    findings: [stats.loc-rib]
