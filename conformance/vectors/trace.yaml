# Route Policy and Attribute Trace (draft-xu-grow-bmp-route-policy-attr-trace-05), with the numbers that Huawei sends.
format: 1

parts:
  # One event for 198.51.100.0/24 from 192.0.2.1. The argument is the event's TLVs.
  traced: |
    $message( 64
      00 0000fbf400000007                       # IPv4, distinguisher
      18 000000000000000000000000 c6336400      # prefix
      c0000201 01                               # origin, one event
      len2( len2+2( 01 $time 00000000 0001 01 ... ) )
    )
  # An inbound policy of the peer. The argument is the flags, and the link to the next policy is the last byte after it.
  inbound: ... 01 00  000000000000000000000000 c0000201  c0000201 0000fbf4  0004 0002 "edge" "10"

defaults:
  extension: {type: trace, tlvs: []}

cases:
  - id: trace/changed-by-policy
    title: A policy matches a route, permits it and changes it
    rules: [station.layouts, trace.post-policy, trace.last-policy]
    spec: draft-xu-grow-bmp-route-policy-attr-trace-05 §2.3
    extension: trace
    wire: |
      $traced(
        0000 len2( 00000009 "red" )
        0001 len2( $inbound( e0 ) 00 )
        0002 len2( 40 05 04 00000064 )
        0003 len2( 40 05 04 000000c8 )
        0004 len2( "note" )
      )
    events:
      - event: extension
        fields:
          flags: []
          distinguisher: "64500:7"
          prefix: 198.51.100.0/24
          origin: 192.0.2.1
          events:
            - {index: 1, seconds: 1700000000, microseconds: 0, path_id: 0, afi: 1, safi: 1, tlvs: [
                {type: table, value: {id: 9, name: red}},
                {type: policy, value: {flags: [matched, permitted, changed], class: inbound, peer_address: 192.0.2.1,
                 peer_bgp_id: 192.0.2.1, peer_as: 64500, policies: [{name: edge, item: "10", next: []}]}},
                {type: pre_policy, value: [{type: local_pref, value: 100}]},
                {type: post_policy, value: [{type: local_pref, value: 200}]},
                {type: string, value: note}]}

  - id: trace/two-events-ipv6
    title: An IPv6 route meets two chained policies, and then a second event
    rules: [station.layouts, trace.last-policy, message.layout]
    spec: draft-xu-grow-bmp-route-policy-attr-trace-05 §2.3
    extension: trace
    wire: |
      $message( 64
        80 0000000000000000
        20 20010db8000000000000000000000000
        00000000 02
        len2(
          len2+2( 01 $time 80000001 0002 01
            0001 len2( 80 02 01  20010db8000000000000000000000001 c0000201 0000fbf4
              0001 0001 "a" "1" 80
              0002 0000 "bb" 00
            )
          )
          len2+2( 02 $time 00000000 0002 01 )
        )
      )
    events:
      - event: extension
        fields:
          flags: [ipv6]
          distinguisher: "0:0"
          prefix: 2001:db8::/32
          origin: 0.0.0.0
          events:
            - {index: 1, seconds: 1700000000, microseconds: 0, path_id: 2147483649, afi: 2, safi: 1, tlvs: [
                {type: policy, value: {flags: [matched], class: outbound, peer_address: "2001:db8::1",
                 peer_bgp_id: 192.0.2.1, peer_as: 64500,
                 policies: [{name: a, item: "1", next: [chained]}, {name: bb, item: "", next: []}]}}]}
            - {index: 2, seconds: 1700000000, microseconds: 0, path_id: 0, afi: 2, safi: 1, tlvs: []}

  - id: trace/unchanged-with-attributes
    title: An event has attributes after a policy that changed nothing
    rules: [trace.post-policy]
    extension: trace
    wire: $traced( 0001 len2( $inbound( c0 ) 00 )  0003 len2( 40 05 04 000000c8 ) )
    events: [{event: extension, free: The flags and the TLVs contradict each other}]
    findings: [trace.post-policy]

  - id: trace/last-policy-chained
    title: The last policy says that another follows
    rules: [trace.last-policy]
    extension: trace
    wire: $traced( 0001 len2( $inbound( c0 ) 80 ) )
    events: [{event: extension, free: The flag and the count contradict each other}]
    findings: [trace.last-policy]

  - id: trace/fewer-events-than-counted
    title: The count says two events, and there is one
    rules: [message.layout]
    extension: trace
    wire: |
      $message( 64  00 0000000000000000  18 000000000000000000000000 c6336400  c0000201 02
        len2( len2+2( 01 $time 00000000 0001 01 ) )
      )
    events: [{event: error, free: The message is malformed}]
    findings: [message.layout]
