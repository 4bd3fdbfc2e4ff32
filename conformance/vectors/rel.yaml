# Route Event Logging (draft-ietf-grow-bmp-rel-05). The message type is TBD, and 252 is our stand-in.
format: 1

parts:
  routing: $message( fc 01 ... )                # the argument starts with the per-peer header
  health: $message( fc 02 ... )
  subjects: 0004 $indexed( 0000 ... )           # BGP Message
  two_subjects: $subjects( $announce( 18 c63364  18 cb0071 ) )
  one_subject: $subjects( $announce( 18 c63364 ) )
  reason: 0005 $indexed( 0000 ... )             # Event Reason

defaults:
  extension: {type: rel, fields: {event_type: routing}, peer_address: 192.0.2.1, route: announce, family: ipv4_unicast}

cases:
  - id: rel/example-routing
    title: Figure 1 of Appendix A, a policy that discards two routes
    rules: [station.layouts, rel.subjects, tlv.missing]
    spec: draft-ietf-grow-bmp-rel-05 §3
    extension: rel
    wire: |
      $routing( $peer
        $two_subjects
        $reason( 00000002 )
        0007 $indexed( 0000 01 "INBOUND-EDGE-FILTER" )
      )
    events:
      - event: extension
        prefix: 198.51.100.0/24
        tlvs: &discarded
          - {type: event_reason, value: [policy_discard]}
          - {type: policy_discard, value: {form: string, policy: INBOUND-EDGE-FILTER}}
      - {event: extension, prefix: 203.0.113.0/24, tlvs: *discarded}

  - id: rel/example-health
    title: Figure 2 of Appendix A, with the Length that its nine bytes have
    rules: [station.layouts, tlv.length]
    spec: draft-ietf-grow-bmp-rel-05 §3.2.2
    extension: rel
    wire: |
      $health( $reason( 00000001 )  0006 0009 0000  02 00000064 00000005 )
    events:
      - event: extension
        fields: {event_type: health}
        peer_address: null
        route: null
        family: null
        tlvs:
          - {type: event_reason, value: [log_action]}
          - {type: log_action, value: {action: unstable, data: {seconds: 100, occurrences: 5}}}

  - id: rel/example-health-as-printed
    title: Figure 2 as printed gives those nine bytes a Length of 13
    rules: [tlv.framing]
    extension: rel
    wire: |
      $health( $reason( 00000001 )  0006 000d 0000  02 00000064 00000005 )
    events:
      - {event: extension, fields: {event_type: health}, peer_address: null, route: null, family: null,
         tlvs: [{type: event_reason, value: [log_action]}], free: The figure contradicts §3.5.2}
      - {event: error}
    findings: [tlv.framing]

  - id: rel/log-actions
    title: Each Log Action has its own data, and that of an unstable route is optional
    rules: [station.layouts, tlv.length, code.unassigned]
    spec: draft-ietf-grow-bmp-rel-05 §3.5.2
    extension: rel
    wire: |
      $routing( $peer $one_subject $reason( 00000001 )
        0006 $indexed( 0000 01 "watched" )
        0006 $indexed( 0000 02 )
        0006 $indexed( 0000 03 80000001 )
        0006 $indexed( 0000 04 000186a0 )
      )
    events:
      - event: extension
        prefix: 198.51.100.0/24
        tlvs:
          - {type: event_reason, value: [log_action]}
          - {type: log_action, value: {action: config, data: watched}}
          - {type: log_action, value: {action: unstable}}
          - {type: log_action, value: {action: crossed_warning_bound, data: 2147483649}}
          - {type: log_action, value: {action: crossed_upper_bound, data: 100000}}

  - id: rel/indexed-attributes
    title: Attributes are bound to subjects by an index or a group
    rules: [station.index, station.groups, index.range]
    spec: draft-ietf-grow-bmp-rel-05 §3.2.1
    extension: rel
    wire: |
      $routing( $peer
        0002 $indexed( 8001 0001 0003 )
        $subjects( $announce( 18 c63364  18 cb0071  18 c00002 ) )
        0005 $indexed( 0002 00000002 )
        0005 $indexed( 8001 00000004 )
        0007 $indexed( 0002 02 "edge" 00 "term-1" 00 )
        0008 $indexed( 0001 01 01 )
        0008 $indexed( 0003 02 02 )
      )
    events:
      - event: extension
        prefix: 198.51.100.0/24
        tlvs:
          - {type: event_reason, value: [validation_fail]}
          - {type: validation_fail, value: {failure: rpki_invalid, reason: origin_mismatch}}
      - event: extension
        prefix: 203.0.113.0/24
        tlvs:
          - {type: event_reason, value: [policy_discard]}
          - {type: policy_discard, value: {form: structured, policy: {name: edge, statement: term-1}}}
      - event: extension
        prefix: 192.0.2.0/24
        tlvs:
          - {type: event_reason, value: [validation_fail]}
          - {type: validation_fail, value: {failure: rpki_invalid_covered, reason: max_length}}

  - id: rel/stateless-parsing
    title: Stateless Parsing gives an artificial UPDATE its path IDs
    rules: [station.stateless, update.path-ids]
    spec: draft-ietf-grow-bmp-rel-05 §3.7
    extension: rel
    wire: |
      $routing( $peer
        0001 $indexed( 0000 45 04 0001 01 03 )
        $subjects( $announce( $disguised_id 18 c63364 ) )
        $reason( 00000004 )
        0008 $indexed( 0000 01 )
      )
    events:
      - event: extension
        prefix: 198.51.100.0/24
        path_id: 402653191
        tlvs: [{type: event_reason, value: [validation_fail]}, {type: validation_fail, value: {failure: rpki_invalid}}]

  - id: rel/own-flags
    title: The second flag is A here, where other messages have L
    rules: [station.layouts, update.as-width]
    spec: draft-ietf-grow-bmp-rel-05 §3.3
    extension: rel
    wire: |
      $routing(
        00 c0 0000000000000000 20010db8000000000000000000000001 0000fbf4 c0000201 $time
        $subjects( $update( 0000 len2( $origin 40 02 06 02 02 fbf4 fbfe $next_hop ) 18 c63364 ) )
        $reason( 00000002 )
      )
    events:
      - {event: extension, prefix: 198.51.100.0/24, peer_address: "2001:db8::1", peer_flags: [ipv6, two_byte_as],
         as_path: 64500 64510, rib: null}

  - id: rel/malformed-packet
    title: An UPDATE that is logged as errored is no fault of the exporter's
    rules: [station.layouts, update.attribute]
    spec: draft-ietf-grow-bmp-rel-05 §3.5.5
    extension: rel
    complaint: The UPDATE is malformed
    wire: |
      $routing( $peer
        $subjects( $update( 0000 len2( 40 01 02 0000  $as_path $next_hop ) 18 c63364 ) )  # an ORIGIN of two bytes
        $reason( 00000008 )
        0009 $indexed( 0000 01 )
      )
    events:
      - event: extension
        prefix: 198.51.100.0/24
        tlvs: [{type: event_reason, value: [malformed_packet]}, {type: malformed_packet, value: errored_pdu}]

  - id: rel/no-subjects
    title: A routing event lacks its BGP Message
    rules: [rel.subjects]
    extension: rel
    wire: $routing( $peer $reason( 00000002 ) )
    events: [{event: extension, route: null, family: null, free: Nothing says what such an event is about}]
    findings: [rel.subjects]

  - id: rel/no-reason
    title: An event lacks its Event Reason
    rules: [tlv.missing]
    extension: rel
    wire: $routing( $peer $one_subject )
    events: [{event: extension, prefix: 198.51.100.0/24, tlvs: [], free: Nothing says what such an event means}]
    findings: [tlv.missing]

  - id: rel/policy-name-without-nul
    title: The second name of a structured Policy Discard lacks its NUL
    rules: [tlv.length]
    extension: rel
    wire: $routing( $peer $one_subject $reason( 00000002 ) 0007 $indexed( 0000 02 "edge" 00 "term-1" ) )
    events:
      - {event: extension, prefix: 198.51.100.0/24, tlvs: [{type: event_reason, value: [policy_discard]}],
         free: The TLV is malformed}
      - {event: error}
    findings: [tlv.length]
