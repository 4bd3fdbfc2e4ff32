# Route Policy and Attribute Trace: a message that tells what each policy did to one route.
# Every number is TBD. These are the ones that Huawei sends.
format: 1
extension: trace
spec: draft-xu-grow-bmp-route-policy-attr-trace-05
applies_to: [v3, draft-19, draft-20, draft-21]
optional: true
auto: never

layouts:
  policy_trace:
    title: What the policies did to one route
    spec: §2.3
    fields:
      - {name: flags, type: policy_trace_flags}
      - {name: distinguisher, type: distinguisher}
      - {name: prefix, type: padded_prefix, ipv6_if: flags.ipv6}
      - {name: origin, type: ipv4, title: "The BGP ID of the router that the route came from, or zero"}
      - {name: event_count, type: u8}
      - {name: events_length, type: u16}
      - {name: events, type: policy_trace_event, count: event_count, size: events_length, ipv6_if: flags.ipv6}
  policy_trace_event:
    title: One step of the policies
    spec: §2.3
    fields:
      - {name: length, type: u16, length_of: record}
      - {name: index, type: u8, title: The number of the step}
      - {name: seconds, type: u32, title: "Seconds since 1970, UTC"}
      - {name: microseconds, type: u32}
      - {name: path_id, type: u32}
      - {name: afi, type: u16}
      - {name: safi, type: u8}
      - {name: tlvs, type: policy_trace_tlv}
  policy_trace_table:
    title: The VRF or table that the route is in
    spec: §2.3.1
    fields:
      - {name: id, type: u32}
      - {name: name, type: ascii}
  policy_trace_match:
    title: The policies that the route met, and their verdict
    spec: §2.3.2
    fields:
      - {name: flags, type: policy_trace_verdict}
      - {name: policy_count, type: u8}
      - {name: class, type: policy_trace_class}
      - {name: peer_address, type: padded_address}
      - {name: peer_bgp_id, type: ipv4}
      - {name: peer_as, type: u32}
      - {name: policies, type: policy_trace_item, count: policy_count}
  policy_trace_item:
    title: One item of a policy
    spec: §2.3.2
    fields:
      - {name: name_length, type: u16}
      - {name: item_length, type: u16}
      - {name: name, type: ascii, size: name_length}
      - {name: item, type: ascii, size: item_length}
      - {name: next, type: policy_trace_link, title: How the next policy follows from this one}
  policy_trace_attributes:
    title: The route's path attributes
    spec: §2.3.3
    fields: [{name: attributes, type: path_attributes}]
  policy_trace_string:
    title: Free-form text
    spec: §2.3.5
    fields: [{name: text, type: ascii}]

tables:
  message_type:
    entries:
      trace: {code: 100, provisional: true, title: Route Policy and Attribute Trace, spec: §2.1, layout: policy_trace}

  policy_trace_flags:
    title: Trace Message Flags
    spec: §2.3
    kind: bits
    width: 8
    entries:
      ipv6: {code: 0, title: V flag}

  policy_trace_tlv:
    title: Trace Event TLVs
    spec: §5
    kind: tlvs
    width: 16
    enterprise: false
    entries:
      table:
        {code: 0, provisional: true, title: VRF/Table, spec: §2.3.1, layout: policy_trace_table,
         min_length: 5, max_length: 259}
      policy: {code: 1, provisional: true, title: Policy, spec: §2.3.2, layout: policy_trace_match}
      pre_policy: {code: 2, provisional: true, title: Pre-Policy Attribute, spec: §2.3.3, layout: policy_trace_attributes}
      post_policy: {code: 3, provisional: true, title: Post-Policy Attribute, spec: §2.3.4, layout: policy_trace_attributes}
      string: {code: 4, provisional: true, title: String, spec: §2.3.5, layout: policy_trace_string}

  policy_trace_verdict:
    title: Trace Policy Flags
    spec: §2.3.2
    kind: bits
    width: 8
    entries:
      matched: {code: 0, title: M bit}
      permitted: {code: 1, title: P bit}
      changed: {code: 2, title: D bit}

  policy_trace_class:
    title: Trace Policy Classification
    spec: §2.3.2
    kind: codes
    width: 8
    entries:
      inbound: {code: 0, title: Inbound policy}
      outbound: {code: 1, title: Outbound policy}
      redistribution: {code: 2, title: Multi-protocol Redistribute}
      cross_vrf: {code: 3, title: Cross-VRF Redistribute}
      vrf_import: {code: 4, title: VRF import}
      vrf_export: {code: 5, title: VRF export}
      network: {code: 6, title: Network}
      aggregation: {code: 7, title: Aggregation}
      withdrawal: {code: 8, title: Route Withdraw}

  policy_trace_link:
    title: Trace Next Policy Flags
    spec: §2.3.2
    kind: bits
    width: 8
    entries:
      chained: {code: 0, title: C bit}
      recursive: {code: 1, title: R bit}

rules:
  trace.post-policy:
    level: error
    side: exporter
    spec: §2.3.2
    text: An event has attributes after policy only if a policy matched the route, permitted it and changed it.
    in: policy_trace_event
    when: post_policy.attributes and policy
    require: policy.flags.matched and policy.flags.permitted and policy.flags.changed
  trace.last-policy:
    level: error
    side: exporter
    spec: §2.3.2
    text: The last policy of an event is neither chained to a next one nor recursive.
    in: policy_trace_match
    forbid: policies.last.next.chained or policies.last.next.recursive
