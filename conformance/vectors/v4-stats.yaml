# The Stats TLV of draft-20 and draft-21, and its clash with Sequence Number.
format: 1

parts:
  # A count of one, and 42 routes in the Adj-RIB-In
  gauge: "00000001  0007 0008 000000000000002a"

cases:
  - id: stats/container
    title: The count and the statistics are inside TLV 1, which has no Index
    rules: [station.stats-tlv, tlv.missing, tlv.length, stats.count]
    since: draft-20
    wire: |
      $stats_report( $peer
        0001 0018                   # Stats, 24 bytes
        00000002
        0000 0004 00000005          # rejected prefixes
        0007 0008 000000000000002a  # size of the Adj-RIB-In
      )
    events:
      - {event: stat, stat_type: 0, value: 5}
      - {event: stat, stat_type: 7, value: 42}

  - id: stats/no-container-before-20
    title: Before draft-20, the count follows the per-peer header
    rules: [station.stats, tlv.missing]
    revisions: [draft-12, draft-15, draft-16, draft-17, draft-18, draft-19, draft-19+snts]
    wire: |
      $stats_report( $peer
        00000001
        0007 0008 000000000000002a
      )
    events:
      - {event: stat, stat_type: 7, value: 42}

  - id: stats/tlv-after-container
    title: A TLV after the container is not a statistic, and goes with each one
    rules: [station.stats-tlv, station.unknown-tlv, stats.count, tlv.unknown]
    since: draft-20
    wire: |
      $stats_report( $peer
        $statistics( 00000002  0000 len2( 00000005 )  0007 len2( 000000000000002a ) )
        0008 len2( 0000000000000063 )  # would be a Loc-RIB gauge inside
      )
    events:
      - {event: stat, stat_type: 0, value: 5, tlvs: [{type: 8, value: "0000000000000063"}]}
      - {event: stat, stat_type: 7, value: 42, tlvs: [{type: 8, value: "0000000000000063"}]}
    findings: [tlv.unknown]

  - id: stats/tlv-before-container
    title: The container is found behind another TLV
    rules: [station.stats-tlv]
    since: draft-20
    unordered: true
    wire: |
      $stats_report( $peer
        0064 len2( abcd )
        $statistics( $gauge )
      )
    events:
      - event: stat
        stat_type: 7
        value: 42
        tlvs: [{type: 100, value: "abcd"}]
        free: The draft speaks only of TLVs after the container

  - id: stats/inner-numbers
    title: Statistics 1, 2, 3, 5 and 6 are not the TLVs of those numbers
    rules: [station.stats-tlv, tlv.length]
    since: draft-20
    wire: |
      $stats_report( $peer
        $statistics( 00000005
          0001 len2( 00000001 )
          0002 len2( 00000002 )
          0003 len2( 00000003 )
          0005 len2( 00000005 )
          0006 len2( 00000006 )
        )
      )
    events:
      - {event: stat, stat_type: 1, value: 1}
      - {event: stat, stat_type: 2, value: 2}
      - {event: stat, stat_type: 3, value: 3}
      - {event: stat, stat_type: 5, value: 5}
      - {event: stat, stat_type: 6, value: 6}

  - id: stats/no-container
    title: A Stats Report needs a Stats TLV
    rules: [station.malformed, tlv.missing]
    since: draft-20
    wire: |
      $stats_report( $peer
        $statistics( $gauge )
      )
      $stats_report( $peer
        $TIMESTAMP len2( 01 $time )
      )
    events:
      - {event: stat, stat_type: 7, value: 42}
      - {event: error, free: The message is malformed}
    findings: [tlv.missing]

  - id: stats/container-too-short
    title: A Stats TLV of three bytes has no room for its count
    rules: [station.malformed, tlv.length]
    since: draft-20
    wire: |
      $stats_report( $peer
        $statistics( $gauge )
      )
      $stats_report( $peer
        0001 len2( 000000 )
      )
    events:
      - {event: stat, stat_type: 7, value: 42}
      - {event: error, free: The message is malformed}
    findings: [tlv.length]

  - id: stats/container-overruns
    title: The Stats TLV is longer than the message
    rules: [station.malformed, tlv.framing]
    since: draft-20
    wire: |
      $stats_report( $peer
        $statistics( $gauge )
      )
      $stats_report( $peer
        0001 len2+1( $gauge )
      )
    events:
      - {event: stat, stat_type: 7, value: 42}
      - {event: error, free: The message is malformed}
    findings: [tlv.framing]

  - id: stats/sequence-after
    title: A second type 1 of eight bytes is the Sequence Number
    rules: [station.stats-tlv, station.sequence, sequence.position, tlv.repeated]
    revisions: [draft-20]
    wire: |
      $stats_report( $peer
        $statistics( $gauge )
        0001 len2( 0000000000000002 )
      )
    events:
      - event: stat
        stat_type: 7
        value: 42
        tlvs: [{type: sequence_number, value: 2}]
        free: Draft-20 gives type 1 to two TLVs

  - id: stats/sequence-before
    title: The Sequence Number is told by its length, not its place
    rules: [station.stats-tlv, station.sequence, sequence.position]
    revisions: [draft-20]
    wire: |
      $stats_report( $peer
        0001 len2( 0000000000000002 )
        $statistics( $gauge )
      )
    events:
      - event: stat
        stat_type: 7
        value: 42
        tlvs: [{type: sequence_number, value: 2}]
        free: Draft-20 gives type 1 to two TLVs

  - id: stats/lone-eight-bytes
    title: The only type 1 is the Stats TLV, even at eight bytes
    rules: [station.stats-tlv, tlv.missing, sequence.position]
    revisions: [draft-20]
    wire: |
      $stats_report( $peer
        0001 len2( 00000001  3000 0000 )  # one unknown, empty statistic
      )
      $stats_report( $peer
        $statistics( $gauge )
      )
    events:
      - {event: stat, stat_type: 7, value: 42, free: Draft-20 gives type 1 to two TLVs}
    findings: [tlv.unknown]

  - id: stats/sequence-21
    title: Draft-21 ends the clash by giving Sequence Number type 5
    rules: [station.stats-tlv, station.sequence, sequence.position]
    revisions: [draft-21]
    wire: |
      $stats_report( $peer
        $statistics( $gauge )
        0005 len2( 0000000000000002 )
      )
    events:
      - {event: stat, stat_type: 7, value: 42, tlvs: [{type: sequence_number, value: 2}]}

  - id: stats/eight-bytes-beside-another-type
    title: A Stats TLV as long as a sequence number stays one beside a TLV of another type
    rules: [station.stats-tlv, tlv.missing]
    revisions: [draft-20]
    wire: |
      $stats_report( $peer  0001 len2( 00000001 3fff 0000 )  0003 len2( 01 $time ) )  # one unknown, empty statistic
      $stats_report( $peer  $statistics( $gauge ) )
    events:
      - {event: stat, stat_type: 7, value: 42}
