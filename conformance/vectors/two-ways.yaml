# Bytes that fit two readings, and routers that read the drafts another way (docs/readings.md).
format: 1

defaults:
  announce: {family: ipv4_unicast}
  withdraw: {family: ipv4_unicast}

parts:
  before: $route_monitoring( $peer $carry( ... ) )  # before policy
  after: $route_monitoring( 00 40 $peer_after_flags $carry( ... ) )
  up_can: $peer_up( $peer $endpoints $sent_open( ... ) $received_open( ... ) )  # the same capabilities on both sides
  ipv6_address: 20010db8 00000000 00000000 00000001  # 2001:db8::1
  bye: $termination( 0001 len2( 0000 ) )
  add_ipv4: 45 04 0001 01 ...  # 01 Receive, 02 Send, 03 both
  with_path: $update( 0000 len2( $origin 40 02 len1( ... ) $next_hop ) 18 c63364 )
  both_widths: 02 02 fbf4 fbfe 02 01 fbff  # 64500 64510 64511, or 4227136510 33684479
  two_labels: 01 04 0001 00 04  01 04 0002 00 04  08 08 0001 04 02 0002 04 02
  stamp: 00 6553f100 00000000  # Trigger Time

cases:
  - id: two-ways/default-route-address-as-id
    title: A default route whose path ID is 10.0.0.1
    rules: [station.add-path, update.path-ids]
    spec: RFC 7911 §3
    opening: initiation
    wire: |
      $up_can( $unicast $add_ipv4( 03 ) )
      $before( $announce( 0a000001 00 ) )
    events:
      - {event: peer_up}
      - {event: announce, prefix: 0.0.0.0/0, path_id: 167772161}

  - id: two-ways/lone-prefix
    title: A /25 with no path ID, or a default route with a large one, and nothing decides
    rules: [update.path-ids]
    survive: No specification says what a station makes of this
    opening: initiation
    wire: |
      $up_can( $unicast $add_ipv4( 03 ) )
      $before( $announce( 19 c6336400 ) )
    events:
      - {event: peer_up}
      - {event: announce, prefix: 198.51.100.0/25}
    findings: [update.path-ids]
    levels: {update.path-ids: warning}

  - id: two-ways/decided-later
    title: A later message of the view has no room for a path ID
    rules: [update.path-ids]
    survive: The exporter is at fault, and no specification says what a station does then
    opening: initiation
    wire: |
      $up_can( $unicast $add_ipv4( 03 ) )
      $before( $announce( 19 c6336400 ) )
      $before( $announce( 18 cb0071 ) )
    events:
      - {event: peer_up}
      - {event: announce, prefix: 198.51.100.0/25}
      - {event: announce, prefix: 203.0.113.0/24}
    findings: [update.path-ids]
    levels: {update.path-ids: error}

  - id: two-ways/decided-earlier
    title: The view has sent path IDs, so the same bytes are a default route
    rules: [station.add-path, update.path-ids]
    spec: RFC 7911 §3
    opening: initiation
    wire: |
      $up_can( $unicast $add_ipv4( 03 ) )
      $before( $announce( 00000001 18 cb0071 ) )
      $before( $announce( 19c63364 00 ) )
    events:
      - {event: peer_up}
      - {event: announce, prefix: 203.0.113.0/24, path_id: 1}
      - {event: announce, prefix: 0.0.0.0/0, path_id: 432419684}

  - id: two-ways/path-in-both-widths
    title: A path parses in both widths, and only the undeclared one starts with the peer's AS
    rules: [update.as-width]
    survive: The exporter is at fault, and no specification says what a station does then
    wire: |
      $before( $with_path( $both_widths ) )
    events:
      - {event: announce, prefix: 198.51.100.0/24, as_path: 64500 64510 64511}
    findings: [update.as-width]
    levels: {update.as-width: warning}

  - id: two-ways/path-in-both-widths-undecided
    title: A path parses in both widths, and neither starts with the peer's AS
    rules: [update.as-width]
    survive: No specification says what a station makes of this
    wire: |
      $before( $with_path( 02 02 fbf6 fbfe 02 01 fbff ) )
    events:
      - {event: announce, prefix: 198.51.100.0/24, as_path: 4227267582 33684479}
    findings: [update.as-width]
    levels: {update.as-width: warning}

  - id: two-ways/withdrawal-with-stack
    title: A withdrawal repeats its label stack (RFC 8277 §2.4)
    rules: [update.withdrawn-labels]
    survive: The exporter is at fault, and no specification says what a station does then
    opening: initiation
    wire: |
      $up_can( $two_labels )
      $after( $mp_announce( 0002 04 len1( $ipv6_address ) 00  60 003210 003221 20010db80001 ) )
      $after( $mp_withdraw( 0002 04  60 003210 003221 20010db80001 ) )
    events:
      - {event: peer_up}
      - {event: announce, prefix: "2001:db8:1::/48", family: ipv6_labelled, labels: [801, 802], rib: adj_rib_in_post}
      - {event: withdraw, prefix: "2001:db8:1::/48", family: ipv6_labelled, rib: adj_rib_in_post}
    findings: [update.withdrawn-labels]
    levels: {update.withdrawn-labels: warning}

  - id: two-ways/withdrawal-with-stack-ipv4
    title: The stack of a withdrawn /8 also reads as an ordinary /32
    rules: [update.withdrawn-labels]
    survive: The exporter is at fault, and no specification says what a station does then
    opening: initiation
    wire: |
      $up_can( $two_labels )
      $after( $mp_announce( 0001 04 len1( c0000201 ) 00  38 03e800 03e811 0a ) )
      $after( $mp_withdraw( 0001 04  38 03e800 03e811 0a ) )
    events:
      - {event: peer_up}
      - {event: announce, prefix: 10.0.0.0/8, family: ipv4_labelled, labels: [16000, 16001], rib: adj_rib_in_post}
      - {event: withdraw, prefix: 10.0.0.0/8, family: ipv4_labelled, rib: adj_rib_in_post}
    findings: [update.withdrawn-labels]
    levels: {update.withdrawn-labels: warning}

  - id: two-ways/withdrawal-too-long-for-one-label
    title: A withdrawn /24 with two labels cannot be read with one
    rules: [update.withdrawn-labels]
    survive: The exporter is at fault, and no specification says what a station does then
    opening: initiation
    wire: |
      $up_can( $two_labels )
      $after( $mp_withdraw( 0001 04  48 003210 003221 c63364 ) )
    events:
      - {event: peer_up}
      - {event: withdraw, prefix: 198.51.100.0/24, family: ipv4_labelled, rib: adj_rib_in_post}
    findings: [update.withdrawn-labels]
    levels: {update.withdrawn-labels: error}

  - id: two-ways/withdrawal-with-first-label
    title: A withdrawal has the first label of its stack, whose value does not count
    rules: [station.labels, update.withdrawn-labels]
    spec: RFC 8277 §2.4
    opening: initiation
    wire: |
      $up_can( $two_labels )
      $before( $mp_announce( 0002 04 len1( $ipv6_address ) 00  60 003210 003221 20010db80001 ) )
      $before( $mp_withdraw( 0002 04  48 003210 20010db80001 ) )
    events:
      - {event: peer_up}
      - {event: announce, prefix: "2001:db8:1::/48", family: ipv6_labelled}
      - {event: withdraw, prefix: "2001:db8:1::/48", family: ipv6_labelled}

  - id: two-ways/withdrawal-that-could-be-a-stack
    title: The first label and a /24 also read as two labels and a default route
    rules: [station.labels, update.withdrawn-labels]
    spec: RFC 8277 §2.4
    opening: initiation
    wire: |
      $up_can( $two_labels )
      $before( $mp_announce( 0001 04 len1( c0000201 ) 00  30 003230 003241  48 003210 003221 0a0103 ) )
      $before( $mp_withdraw( 0001 04  30 003210 0a0103 ) )
    events:
      - {event: peer_up}
      - {event: announce, prefix: 0.0.0.0/0, family: ipv4_labelled}
      - {event: announce, prefix: 10.1.3.0/24, family: ipv4_labelled}
      - {event: withdraw, prefix: 10.1.3.0/24, family: ipv4_labelled}

  - id: two-ways/stateless-send
    title: The TLV copies the peer's capability
    rules: [update.path-ids]
    survive: No specification says what a station makes of this
    revisions: [draft-20]
    wire: |
      $route_monitoring( $peer $STATELESS $indexed( 0000 $add_ipv4( 02 ) ) $carry( $announce( 00000001 18 c63364 ) ) )
    events:
      - {event: announce, prefix: 198.51.100.0/24, path_id: 1}
    findings: [update.path-ids]
    levels: {update.path-ids: note}

  - id: two-ways/stateless-adds-to-peer-up
    title: The TLV gives one capability, and the Peer Up the rest
    rules: [update.path-ids]
    survive: No specification says what a station makes of this
    revisions: [draft-20]
    opening: initiation
    wire: |
      $up_can( $unicast $add_ipv4( 03 ) )
      $route_monitoring( $peer $STATELESS $indexed( 0000 41 04 0000fbf5 ) $carry( $announce( 00000001 18 c63364 ) ) )
    events:
      - {event: peer_up}
      - {event: announce, prefix: 198.51.100.0/24, path_id: 1}
    findings: [update.path-ids]
    levels: {update.path-ids: note}

  - id: two-ways/timestamp-in-peer-up
    title: A Timestamp under the number that §9 recommends, which IANA gives to the table name
    rules: [tlv.other-reading, tlv.text]
    survive: No specification says what a station makes of this
    revisions: [draft-20]
    opening: initiation
    wire: |
      $peer_up( $peer $endpoints $sent_open( $unicast ) $received_open( $unicast ) 0003 len2( $stamp ) )
    events:
      - {event: peer_up, tlvs: [{type: timestamp, value: {kind: trigger, seconds: 1700000000, microseconds: 0}}]}
    findings: [tlv.other-reading]

  - id: two-ways/name-of-nine-bytes
    title: A table name is as long as a Timestamp
    rules: [tlv.other-reading]
    survive: No specification says what a station makes of this
    revisions: [draft-20]
    opening: initiation
    wire: |
      $peer_up( $peer $endpoints $sent_open( $unicast ) $received_open( $unicast ) 0003 len2( "red-table" ) )
    events:
      - {event: peer_up, tlvs: [{type: vrf_table_name, value: red-table}]}

  - id: two-ways/sequence-in-termination
    title: A Sequence Number under the number that §9 recommends, which IANA gives to the reason
    rules: [tlv.other-reading, tlv.length, tlv.repeated]
    survive: No specification says what a station makes of this
    revisions: [draft-20]
    opening: initiation
    wire: |
      $termination( 0001 len2( 0000 ) 0001 len2( 0000000000000001 ) )
    events:
      - {event: termination, tlvs: [{type: reason, value: administratively_closed}, {type: sequence_number, value: 1}]}
    findings: [tlv.other-reading]

  - id: two-ways/index-in-peer-down
    title: A Sequence Number has the Index of the draft's figure in a Peer Down
    rules: [tlv.other-reading, tlv.framing]
    survive: No specification says what a station makes of this
    revisions: [draft-20]
    wire: |
      $peer_down( $peer 04 0001 $indexed( 0000 0000000000000002 ) )
    events:
      - {event: peer_down, tlvs: [{type: sequence_number, value: 0}]}
      - {event: error}
    findings: [tlv.other-reading]

  - id: two-ways/name-under-path-status-number
    title: A table name that is text is no Path Status
    rules: [tlv.old-number]
    survive: No specification says what a station makes of this
    revisions: [draft-20]
    wire: |
      $route_monitoring( $peer $VRF_NAME $indexed( 0001 "blue" ) $carry( $announce( 18 c63364 ) ) )
    events:
      - {event: announce, prefix: 198.51.100.0/24, tlvs: [{type: vrf_table_name, value: blue}]}

  - id: two-ways/sequence-wraps
    title: The sequence number wraps within a session
    rules: [exporter.sequence-overflow]
    survive: The exporter is at fault, and no specification says what a station does then
    revisions: [draft-20]
    start: unknown
    opening: none
    wire: |
      $route_monitoring( $peer $SEQUENCE $indexed( 0000 ffffffffffffffff ) $carry( $announce( 18 c63364 ) ) )
      $route_monitoring( $peer $SEQUENCE $indexed( 0000 0000000000000000 ) $carry( $announce( 18 cb0071 ) ) )
    events:
      - {event: announce, prefix: 198.51.100.0/24, tlvs: [{type: sequence_number, value: 18446744073709551615}]}
      - {event: announce, prefix: 203.0.113.0/24, tlvs: [{type: sequence_number, value: 0}]}
    findings: [exporter.sequence-overflow]

  - id: two-ways/sequence-near-its-end
    title: The sequence number reaches its last value
    rules: [exporter.sequence-overflow]
    survive: No specification says what a station makes of this
    revisions: [draft-20]
    start: unknown
    opening: none
    wire: |
      $route_monitoring( $peer $SEQUENCE $indexed( 0000 fffffffffffffffe ) $carry( $announce( 18 c63364 ) ) )
      $route_monitoring( $peer $SEQUENCE $indexed( 0000 ffffffffffffffff ) $carry( $announce( 18 cb0071 ) ) )
    events:
      - {event: announce, prefix: 198.51.100.0/24, tlvs: [{type: sequence_number, value: 18446744073709551614}]}
      - {event: announce, prefix: 203.0.113.0/24, tlvs: [{type: sequence_number, value: 18446744073709551615}]}
