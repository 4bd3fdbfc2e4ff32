# Termination messages, which have no per-peer header.
format: 1

cases:
  - id: termination/administratively-closed
    title: Reason 0, in a message far shorter than a per-peer header
    rules: [station.termination, tlv.missing, tlv.length, code.unassigned]
    closes: true
    wire: |
      $termination( 0001 len2( 0000 ) )
    events:
      - {event: termination, tlvs: [{type: reason, value: administratively_closed}]}

  - id: termination/unspecified
    title: Reason 1, with no peer ever up
    rules: [station.termination]
    opening: initiation
    closes: true
    wire: |
      $termination( 0001 len2( 0001 ) )
    events:
      - {event: termination, tlvs: [{type: reason, value: unspecified}]}

  - id: termination/out-of-resources
    title: Reason 2, after a string long enough to pass for a per-peer header
    rules: [station.termination]
    closes: true
    wire: |
      $termination( 0000 len2( "the queue for this station has grown past its limit" ) 0001 len2( 0002 ) )
    events:
      - {event: termination, tlvs: [{type: string, value: the queue for this station has grown past its limit},
         {type: reason, value: out_of_resources}]}

  - id: termination/redundant-connection
    title: Reason 3, with two strings that keep their order
    rules: [station.termination, station.string-order]
    closes: true
    wire: |
      $termination( 0000 len2( "second" ) 0000 len2( "connection" ) 0001 len2( 0003 ) )
    events:
      - {event: termination, tlvs: [{type: string, value: second}, {type: string, value: connection},
         {type: reason, value: redundant_connection}]}

  - id: termination/permanently-closed
    title: Reason 4, the last that has a name
    rules: [station.termination, code.unassigned]
    closes: true
    wire: |
      $termination( 0001 len2( 0004 ) )
    events:
      - {event: termination, tlvs: [{type: reason, value: permanently_closed}]}

  - id: termination/unknown-tlv-after-reason
    title: Reason 4, and then an unknown TLV
    rules: [station.termination, station.unknown-tlv, code.unassigned]
    closes: true
    wire: |
      $termination( 0001 len2( 0004 ) 0064 len2( ab ) )
    events:
      - {event: termination, tlvs: [{type: reason, value: permanently_closed}, {type: 100, value: "ab"}]}

  - id: termination/unassigned-reason
    title: The first reason that has no name
    rules: [station.termination, code.unassigned]
    should: No text says what a station makes of a code or flag that has no meaning yet
    closes: true
    wire: |
      $termination( 0001 len2( 0005 ) )
    events:
      - {event: termination, tlvs: [{type: reason, value: 5}]}
    findings: [code.unassigned]

  - id: termination/reserved-reason
    title: Reason 65535 is reserved
    rules: [code.reserved]
    wire: |
      $termination( 0001 len2( ffff ) )
    events:
      - {event: termination, tlvs: [{type: reason, value: 65535}], free: The reason is reserved}
    findings: [code.reserved]

  - id: termination/no-reason
    title: A string and no Reason
    rules: [tlv.missing]
    wire: |
      $termination( 0000 len2( "bye" ) )
    events:
      - {event: termination, tlvs: [{type: string, value: bye}], free: A mandatory TLV is missing}
    findings: [tlv.missing]

  - id: termination/short-reason
    title: A Reason of one byte
    rules: [station.malformed, tlv.length]
    wire: |
      $termination( 0001 len2( 02 ) )
    events:
      - {event: termination, free: The Reason has the wrong length}
      - {event: error, free: The Reason has the wrong length}
    findings: [tlv.length]

  - id: termination/strings-after-reason
    title: Strings may follow the Reason, even an empty one and one of two bytes
    rules: [station.termination]
    unordered: true
    closes: true
    wire: |
      $termination( 0001 len2( 0002 ) 0000 len2( "ok" ) 0000 0000 )
    events:
      - {event: termination,
         tlvs: [{type: reason, value: out_of_resources}, {type: string, value: ok}, {type: string, value: ""}]}
