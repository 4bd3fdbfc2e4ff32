# Initiation messages and their TLVs.
format: 1

defaults:
  announce: {family: ipv4_unicast}
  withdraw: {family: ipv4_unicast}

parts:
  monitor: $route_monitoring( $peer $carry( ... ) )
  route: $monitor( $announce( 18 c63364 ) )     # 198.51.100.0/24
  names: 0001 len2( "test router" ) 0002 len2( "r1" )  # sysDescr, sysName
  short_names: 0001 0001 "d"  0002 0001 "n"     # sysDescr, sysName

cases:
  - id: initiation/minimal
    title: sysDescr and sysName alone
    rules: [station.initiation, tlv.missing, tlv.framing, tlv.unknown, tlv.text]
    opening: none
    wire: |
      $initiation( 0001 len2( "Example OS 1.0" )     # sysDescr
                   0002 len2( "edge1.example.net" ) )  # sysName
    events:
      - {event: initiation, tlvs: [{type: sys_descr, value: Example OS 1.0},
         {type: sys_name, value: edge1.example.net}]}

  - id: initiation/empty-values
    title: Empty strings, sysName included, do not break the session
    rules: [station.initiation, tlv.length, tlv.missing]
    opening: none
    wire: |
      $initiation( 0000 0000  0001 0000  0002 0000 )
      $peer_is_up
    events:
      - {event: initiation, tlvs: [{type: string, value: ""}, {type: sys_descr, value: ""},
         {type: sys_name, value: ""}]}
      - {event: peer_up}

  - id: initiation/strings-in-order
    title: Three strings are kept as they came, a repeat included
    rules: [station.string-order, station.initiation, tlv.repeated]
    opening: none
    wire: |
      $initiation( 0000 len2( "west" ) 0000 len2( "east" ) 0000 len2( "west" ) $names )
    events:
      - {event: initiation, tlvs: [{type: string, value: west}, {type: string, value: east},
         {type: string, value: west}, {type: sys_descr, value: test router}, {type: sys_name, value: r1}]}

  - id: initiation/any-order
    title: TLVs come in no particular order
    rules: [station.initiation, station.string-order]
    revisions: [v3]
    opening: none
    wire: |
      $initiation( 0002 len2( "r1" ) 0000 len2( "two" ) 0001 len2( "test router" ) 0000 len2( "one" ) )
    events:
      - {event: initiation, tlvs: [{type: sys_name, value: r1}, {type: string, value: two},
         {type: sys_descr, value: test router}, {type: string, value: one}]}

  - id: initiation/long-string
    title: A string longer than 255 bytes
    rules: [station.initiation, tlv.length]
    opening: none
    wire: |
      $initiation( 0000 len2( times30( "0123456789" ) ) $names )
    events:
      - {event: initiation,
         tlvs: [{type: string, value: "012345678901234567890123456789012345678901234567890123456789012345678901234567890123456789012345678901234567890123456789012345678901234567890123456789012345678901234567890123456789012345678901234567890123456789012345678901234567890123456789012345678901234567890123456789012345678901234567890123456789"},
         {type: sys_descr, value: test router}, {type: sys_name, value: r1}]}

  - id: initiation/utf-8
    title: A string's length counts bytes, and sysDescr may have several lines
    rules: [station.initiation, tlv.text]
    opening: none
    wire: |
      $initiation( 0000 len2( "Z" c3bc "rich " e69db1 e4baac )  # characters of two and three bytes
                   0001 len2( "one" 0d0a "two" ) 0002 len2( "r1" ) )
    events:
      - {event: initiation, tlvs: [{type: string, value: Zürich 東京}, {type: sys_descr, value: "one\r\ntwo"},
         {type: sys_name, value: r1}]}

  - id: initiation/again
    title: A later Initiation leaves the peers as they were
    rules: [station.initiation, peer.up-first, session.initiation-first]
    wire: |
      $initiation( $short_names )
      $route
    events:
      - {event: initiation, tlvs: [{type: sys_descr, value: d}, {type: sys_name, value: "n"}]}
      - {event: announce, prefix: 198.51.100.0/24}

  - id: initiation/unknown-tlv
    title: Unknown TLVs, one of them empty, are skipped
    rules: [station.unknown-tlv, tlv.unknown]
    opening: none
    wire: |
      $initiation( $names 0064 len2( c0ffee ) 0065 0000 )  # types 100 and 101
      $peer_is_up
    events:
      - {event: initiation, tlvs: [{type: sys_descr, value: test router}, {type: sys_name, value: r1},
         {type: 100, value: "c0ffee"}, {type: 101, value: ""}]}
      - {event: peer_up}
    findings: [tlv.unknown]

  - id: initiation/top-bit-type
    title: In version 3 the top bit is part of the type, and no PEN follows
    rules: [station.unknown-tlv, tlv.unknown]
    revisions: [v3]
    opening: none
    wire: |
      $initiation( 8002 len2( abcd ) $names )        # type 32770, which is not sysName
    events:
      - {event: initiation, tlvs: [{type: 32770, value: "abcd"}, {type: sys_descr, value: test router},
         {type: sys_name, value: r1}]}
    findings: [tlv.unknown]

  - id: initiation/reserved-3
    title: Type 3 names a VRF in a Peer Up, and is reserved here
    rules: [code.reserved]
    revisions: [v3]
    opening: none
    wire: |
      $initiation( $names 0003 len2( "red" ) )
    events:
      - {event: initiation, tlvs: [{type: sys_descr, value: test router}, {type: sys_name, value: r1},
         {type: 3, value: "726564"}], free: The type is reserved}
    findings: [code.reserved]

  - id: initiation/reserved-4
    title: Type 4 is a label in a Peer Up, and is reserved here
    rules: [code.reserved]
    opening: none
    wire: |
      $initiation( $names 0004 len2( "red" ) )
    events:
      - {event: initiation, tlvs: [{type: sys_descr, value: test router}, {type: sys_name, value: r1},
         {type: 4, value: "726564"}], free: The type is reserved}
    findings: [code.reserved]

  - id: initiation/reserved-65535
    title: The last type is reserved
    rules: [code.reserved]
    revisions: [v3]
    opening: none
    wire: |
      $initiation( $names ffff len2( ab ) )
    events:
      - {event: initiation, tlvs: [{type: sys_descr, value: test router}, {type: sys_name, value: r1},
         {type: 65535, value: "ab"}], free: The type is reserved}
    findings: [code.reserved]

  - id: initiation/no-sys-name
    title: sysName is missing
    rules: [tlv.missing]
    opening: none
    wire: |
      $initiation( 0001 len2( "test router" ) )
    events:
      - {event: initiation, tlvs: [{type: sys_descr, value: test router}], free: A mandatory TLV is missing}
    findings: [tlv.missing]

  - id: initiation/no-sys-descr
    title: sysDescr is missing
    rules: [tlv.missing]
    opening: none
    wire: |
      $initiation( 0002 len2( "r1" ) )
    events:
      - {event: initiation, tlvs: [{type: sys_name, value: r1}], free: A mandatory TLV is missing}
    findings: [tlv.missing]

  - id: initiation/not-utf-8
    title: A string in Latin-1
    rules: [station.malformed, tlv.text]
    opening: none
    wire: |
      $initiation( 0000 len2( "Z" fc "rich" ) $names )
    events:
      - {event: initiation, tlvs: [{type: string, value: "Z\uFFFDrich"}, {type: sys_descr, value: test router},
         {type: sys_name, value: r1}], free: The text is not UTF-8}
    findings: [tlv.text]

  - id: initiation/name-not-ascii
    title: sysName is good UTF-8 but not ASCII
    rules: [tlv.text]
    opening: none
    wire: |
      $initiation( 0001 len2( "test router" ) 0002 len2( "z" c3bc "rich" ) )
    events:
      - {event: initiation, tlvs: [{type: sys_descr, value: test router}, {type: sys_name, value: zürich}],
         free: The text is not ASCII}
    findings: [tlv.text]

  - id: initiation/tlv-overruns
    title: A TLV claims one byte more than the message has
    rules: [station.malformed, tlv.framing]
    opening: none
    wire: |
      $initiation( $names 0064 len2+1( abcd ) )
      $peer_is_up
    events:
      - {event: initiation, tlvs: [{type: sys_descr, value: test router}, {type: sys_name, value: r1}],
         free: A TLV overruns the message}
      - {event: error, free: A TLV overruns the message}
      - {event: peer_up}
    findings: [tlv.framing]

  - id: initiation/half-a-tlv-header
    title: Three bytes are left after the last TLV
    rules: [station.malformed, tlv.framing]
    opening: none
    wire: |
      $initiation( $names 0064 00 )
    events:
      - {event: initiation, tlvs: [{type: sys_descr, value: test router}, {type: sys_name, value: r1}],
         free: A TLV header is incomplete}
      - {event: error, free: A TLV header is incomplete}
    findings: [tlv.framing]

  - id: initiation/any-character
    title: A string may have quotes, controls, spaces at its ends and characters of four bytes
    rules: [station.initiation, tlv.text]
    spec: RFC 7854 §4.4
    opening: none
    wire: |
      $initiation(
        0000 len2( " say " 22 "hi" 22 " \ " )
        0000 len2( "a" 00 "b" 09 "c" 0a "d" )
        0000 len2( f09f9aa6 )
        $names )
    events:
      - event: initiation
        tlvs:
          - {type: string, value: ' say "hi" \ '}
          - {type: string, value: "a\0b\tc\nd"}
          - {type: string, value: "\U0001F6A6"}
          - {type: sys_descr, value: test router}
          - {type: sys_name, value: r1}

  - id: initiation/longest-names
    title: A sysDescr and a sysName of 255 bytes, which are the longest that MIB-II has
    rules: [station.initiation, tlv.length]
    spec: RFC 7854 §4.4
    opening: none
    wire: |
      $initiation( 0001 len2( times255( "d" ) ) 0002 len2( times255( "n" ) ) )
    events:
      - event: initiation
        tlvs:
          - type: sys_descr
            value: "ddddddddddddddddddddddddddddddddddddddddddddddddddddddddddddddddddddddddddddddddddddd\
              ddddddddddddddddddddddddddddddddddddddddddddddddddddddddddddddddddddddddddddddddddddd\
              ddddddddddddddddddddddddddddddddddddddddddddddddddddddddddddddddddddddddddddddddddddd"
          - type: sys_name
            value: "nnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnn\
              nnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnn\
              nnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnnn"
