# The common header, and finding messages in a byte stream.
format: 1

defaults:
  announce: {family: ipv4_unicast}
  withdraw: {family: ipv4_unicast}

parts:
  monitor: $route_monitoring( $peer $carry( ... ) )
  route: $monitor( $announce( 18 c63364 ) )     # 198.51.100.0/24
  dump_ends: $monitor( $end_of_rib )
  goodbye: $termination( 0001 len2( 0000 ) )    # closed by the operator
  short_names: 0001 0001 "d"  0002 0001 "n"     # sysDescr, sysName

cases:
  - id: framing/header-in-two-writes
    title: The common header is cut at each of its five inner boundaries
    rules: [station.framing, header.length, header.version]
    opening: none
    wire: |
      $VERSION | 00000010 04  $short_names           # 16 bytes each
      $VERSION 00 | 000010 04  $short_names
      $VERSION 0000 | 0010 04  $short_names
      $VERSION 000000 | 10 04  $short_names
      $VERSION 00000010 | 04  $short_names
    events:
      - {event: initiation, tlvs: [{type: sys_descr, value: d}, {type: sys_name, value: "n"}]}
      - {event: initiation, tlvs: [{type: sys_descr, value: d}, {type: sys_name, value: "n"}]}
      - {event: initiation, tlvs: [{type: sys_descr, value: d}, {type: sys_name, value: "n"}]}
      - {event: initiation, tlvs: [{type: sys_descr, value: d}, {type: sys_name, value: "n"}]}
      - {event: initiation, tlvs: [{type: sys_descr, value: d}, {type: sys_name, value: "n"}]}

  - id: framing/body-in-pieces
    title: Writes end after the common header, after the per-peer header and inside a prefix
    rules: [station.framing]
    wire: |
      $route_monitoring( | $peer | $carry( $announce( 18 c633 | 64 ) ) )
      $dump_ends
    events:
      - {event: announce, prefix: 198.51.100.0/24}
      - {event: end_of_rib}

  - id: framing/byte-by-byte
    title: Every byte arrives alone
    rules: [station.framing]
    cut_every: 1
    wire: |
      $route $dump_ends
    events:
      - {event: announce, prefix: 198.51.100.0/24}
      - {event: end_of_rib}

  - id: framing/writes-straddle-messages
    title: Writes hold the end of one message and the start of the next
    rules: [station.framing]
    cut_every: 61
    wire: |
      $route
      $monitor( $announce( 18 cb0071 ) )
      $monitor( $withdraw( 18 c63364 ) )
      $dump_ends
    events:
      - {event: announce, prefix: 198.51.100.0/24}
      - {event: announce, prefix: 203.0.113.0/24}
      - {event: withdraw, prefix: 198.51.100.0/24}
      - {event: end_of_rib}

  - id: framing/longer-than-16-bits
    title: Message Length uses more than its low two bytes
    rules: [station.framing, station.unknown-message, header.length]
    wire: |
      $message( 64 times70000( 55 ) )                # type 100
      $route
    events:
      - {event: announce, prefix: 198.51.100.0/24}
    findings: [header.unknown-type]

  - id: framing/unknown-type
    title: The first unassigned message type is skipped
    rules: [station.unknown-message, header.unknown-type]
    wire: |
      $message( 07 $peer 010203 )
      $route
    events:
      - {event: announce, prefix: 198.51.100.0/24, message: 3}
    findings: [header.unknown-type]
    alternatives:
      - because: A station need not count what it ignores
        events: [{event: announce, prefix: 198.51.100.0/24}]

  - id: framing/unknown-type-empty
    title: A message of six bytes, with an experimental type
    rules: [station.unknown-message, header.length]
    wire: |
      $VERSION 00000006 fb                           # type 251
      $route
    events:
      - {event: announce, prefix: 198.51.100.0/24}
    findings: [header.unknown-type]

  - id: framing/unknown-type-holds-message
    title: What looks like a message inside an unknown one is not read
    rules: [station.unknown-message, station.framing]
    wire: |
      $message( 64 $goodbye )                        # type 100
      $route
    events:
      - {event: announce, prefix: 198.51.100.0/24}
    findings: [header.unknown-type]

  - id: framing/reserved-type
    title: Message type 255 is reserved, and is skipped like any unknown type
    rules: [station.unknown-message, code.reserved]
    wire: |
      $message( ff 0000 )
      $route
    events:
      - {event: announce, prefix: 198.51.100.0/24}
    findings: [code.reserved]

  - id: framing/known-types
    title: No assigned message type is taken for an unknown one
    rules: [station.session, header.unknown-type, code.reserved, message.layout]
    closes: true
    wire: |
      $dump_ends
      $route_mirroring( $peer 0001 len2( 0001 ) )    # messages lost
      $stats_report( $peer $statistics( 00000001 0000 0004 00000000 ) )
      $peer_down( $peer 05 )
      $goodbye
    events:
      - {event: end_of_rib}
      - {event: mirror, tlvs: [{type: information, value: messages_lost}]}
      - {event: stat, stat_type: 0, value: 0}
      - {event: peer_down}
      - {event: termination, tlvs: [{type: reason, value: administratively_closed}]}

  - id: framing/version-0
    title: The reserved version 0
    rules: [station.version, station.malformed, header.version]
    wire: |
      00 00000006 00
      $route $dump_ends
    events:
      - {event: error, free: The version is not supported}
      - {event: announce, prefix: 198.51.100.0/24}
      - {event: end_of_rib}
    findings: [header.version]

  - id: framing/version-2
    title: A version from before the RFC
    rules: [station.version, header.version]
    wire: |
      02 len4+5( 02 $peer 05 )                       # laid out as a Peer Down
      $route $dump_ends
    events:
      - {event: error, free: The version is not supported}
      - {event: announce, prefix: 198.51.100.0/24}
      - {event: end_of_rib}
    findings: [header.version]

  - id: framing/version-5
    title: A station does not read a version that it does not know, and closes the connection
    rules: [station.version, header.version]
    since: draft-17
    closes: true
    wire: |
      05 len4+5( 00 $peer $carry( $announce( 18 c63364 ) ) )  # laid out as Route Monitoring
    events:
      - {event: error, free: The version is not supported}
    never: [{event: announce}]
    findings: [header.version]

  - id: framing/length-0
    title: A length of zero must not make a station loop
    rules: [station.malformed, header.length]
    wire: |
      $route
      $VERSION 00000000 00
      $monitor( $announce( 18 cb0071 ) )
      $dump_ends
    events:
      - {event: announce, prefix: 198.51.100.0/24}
      - {event: error, free: Framing is lost}
      - {event: announce, prefix: 203.0.113.0/24}
      - {event: end_of_rib}
    findings: [header.length]

  - id: framing/length-5
    title: A length one short of the common header
    rules: [station.malformed, header.length]
    wire: |
      $VERSION 00000005 00
      $route $dump_ends
    events:
      - {event: error, free: Framing is lost}
      - {event: announce, prefix: 198.51.100.0/24}
      - {event: end_of_rib}
    findings: [header.length]

  - id: framing/length-huge
    title: A length of four gigabytes must not exhaust a station
    rules: [station.malformed, header.length]
    wire: |
      $route
      $VERSION ffffffff 00
      $monitor( $announce( 18 cb0071 ) )
      $dump_ends
    events:
      - {event: announce, prefix: 198.51.100.0/24}
      - {event: error, free: Framing is lost}
      - {event: announce, prefix: 203.0.113.0/24}
      - {event: end_of_rib}
    findings: [header.length]

  - id: framing/ends-in-header
    title: The stream stops inside a common header
    rules: [station.malformed, capture.cut-short, header.length]
    wire: |
      $route $dump_ends
      $VERSION 0000
    events:
      - {event: announce, prefix: 198.51.100.0/24}
      - {event: end_of_rib, free: A station may report the unfinished message that follows}
    findings: [capture.cut-short]

  - id: framing/ends-in-body
    title: The stream stops one byte before the end of a message
    rules: [station.malformed, capture.cut-short, message.layout]
    wire: |
      $route $dump_ends
      $VERSION len4+6( 02 $peer )                    # a Peer Down whose reason never comes
    events:
      - {event: announce, prefix: 198.51.100.0/24}
      - {event: end_of_rib, free: A station may report the unfinished message that follows}
    findings: [capture.cut-short]

  - id: framing/short-peer-header
    title: A message ends inside its per-peer header, and the next is still found
    rules: [station.malformed, message.layout, header.length]
    wire: |
      $route_monitoring( 00 00 times39( 00 ) )       # 41 of 42 bytes
      $route
    events:
      - {event: error, free: The per-peer header is incomplete}
      - {event: announce, prefix: 198.51.100.0/24}
    findings: [message.layout]

  - id: framing/bytes-after-update
    title: Stray bytes follow the UPDATE
    rules: [station.malformed, message.trailing-bytes, message.two-pdus]
    revisions: [v3]
    wire: |
      $route_monitoring( $peer $announce( 18 c63364 ) 000000 )
    events:
      - {event: announce, prefix: 198.51.100.0/24, free: The message is longer than its UPDATE}
    findings: [message.trailing-bytes]

  - id: framing/two-updates
    title: Two UPDATEs share one Route Monitoring message
    rules: [station.malformed, message.two-pdus, message.trailing-bytes]
    revisions: [v3]
    wire: |
      $route_monitoring( $peer $announce( 18 c63364 ) $announce( 18 cb0071 ) )
      $dump_ends
    events:
      - {event: announce, prefix: 198.51.100.0/24, free: The message has two UPDATEs}
      - {event: error, free: The message has two UPDATEs}
      - {event: end_of_rib}
    findings: [message.two-pdus]
