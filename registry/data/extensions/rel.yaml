# Route Event Logging: a message that tells what a router did with some routes, or how it is doing.
# Its type is TBD. This one is from the range for experiments.
format: 1
extension: rel
spec: draft-ietf-grow-bmp-rel-05
since: draft-19
optional: true
auto: never

layouts:
  rel:
    title: One logged event
    spec: §3
    fields:
      - {name: event_type, type: rel_event_type}
      - {name: peer, type: peer_header, flags: rel_peer_flags, when: event_type == routing}
      - {name: tlvs, type: rel_tlv}
  rel_event_reason:
    title: Why the event is logged
    spec: §3.5.1
    fields: [{name: reasons, type: rel_reasons}]
  rel_log_action:
    title: What kind of logging this is
    spec: §3.5.2
    fields:
      - {name: action, type: rel_action}
      - name: data
        switch: action
        cases:
          config: utf8
          unstable: {type: rel_instability, optional: true}
          crossed_warning_bound: u32
          crossed_upper_bound: u32
  rel_instability:
    title: How often a route changed
    spec: §3.5.2
    fields:
      - {name: seconds, type: u32, title: How long it was watched for}
      - {name: occurrences, type: u32}
  rel_policy_discard:
    title: The policy that discarded a route
    spec: §3.5.3
    fields:
      - {name: form, type: rel_policy_form}
      - name: policy
        switch: form
        cases: {string: utf8, structured: rel_policy_names}
  rel_policy_names:
    title: A statement of a policy
    spec: §3.5.3
    fields:
      - {name: name, type: utf8_nul}
      - {name: statement, type: utf8_nul}
  rel_validation_fail:
    title: The validation that a route failed
    spec: §3.5.4
    fields:
      - {name: failure, type: rel_failure}
      - name: reason
        switch: failure
        cases:
          rpki_invalid: {type: rel_rpki_reason, optional: true}
          rpki_invalid_covered: {type: rel_rpki_reason, optional: true}
  rel_malformed_packet:
    title: What is wrong with the BGP message
    spec: §3.5.5
    fields: [{name: code, type: rel_malformation}]

tables:
  message_type:
    entries:
      rel: {code: 252, provisional: true, title: Route Event Logging, spec: §3}

  rel_event_type:
    title: REL Event Types
    spec: §3.2
    kind: codes
    width: 8
    reserved: [0]
    entries:
      routing: {code: 1, title: Routing}
      health: {code: 2, title: Health}

  rel_peer_flags:
    title: REL Peer Flags
    spec: §3.3
    kind: bits
    width: 8
    entries:
      ipv6: {code: 0, title: V flag}
      two_byte_as: {code: 1, title: A flag}

  rel_tlv:
    title: BMP Route Event Logging TLVs
    spec: §7.1
    kind: tlvs
    width: 16
    indexed: true
    ranges:
      - {from: 0, to: 16383, policy: standards_action}
      - {from: 16384, to: 32767, policy: first_come_first_served}
    reserved: [0, 3, 65535]
    entries:
      stateless_parsing: {code: 1, title: Stateless Parsing, spec: §3.7, role: parsing, index: zero}
      group: {code: 2, title: Group, spec: §3.6, role: group}
      bgp_message: {code: 4, title: BGP Message, spec: §3.2.1, role: pdu, repeat: false, index: zero}
      event_reason: {code: 5, title: Event Reason, spec: §3.5, layout: rel_event_reason, required: true}
      log_action: {code: 6, title: Log Action, spec: §3.5.2, layout: rel_log_action}
      policy_discard: {code: 7, title: Policy Discard, spec: §3.5.3, layout: rel_policy_discard}
      validation_fail: {code: 8, title: Validation Fail, spec: §3.5.4, layout: rel_validation_fail}
      malformed_packet:
        {code: 9, title: Malformed Packet, spec: §3.5.5, layout: rel_malformed_packet, role: errored_pdu}

  rel_reasons:
    title: REL Event Reasons
    spec: §3.5.1
    kind: masks
    width: 32
    entries:
      log_action: {code: 0x1, title: Log Action}
      policy_discard: {code: 0x2, title: Policy Discard}
      validation_fail: {code: 0x4, title: Validation Fail}
      malformed_packet: {code: 0x8, title: Malformed Packet}

  rel_action:
    title: REL Log Actions
    spec: §7.3
    kind: codes
    width: 8
    ranges: &one-byte-ranges
      - {from: 0, to: 63, policy: standards_action}
      - {from: 64, to: 127, policy: first_come_first_served}
    reserved: [0, 255]
    entries:
      config: {code: 1, title: Config}
      unstable: {code: 2, title: Route unstable}
      crossed_warning_bound: {code: 3, title: Crossed Warning Bound}
      crossed_upper_bound: {code: 4, title: Crossed Upper Bound}

  rel_policy_form:
    title: REL Policy Discard Forms
    spec: §7.4
    kind: codes
    width: 8
    ranges: *one-byte-ranges
    reserved: [0, 255]
    entries:
      string: {code: 1, title: String}
      structured: {code: 2, title: Structured}

  rel_failure:
    title: REL Validation Fail Types
    spec: §7.5
    kind: codes
    width: 8
    ranges: *one-byte-ranges
    reserved: [0, 255]
    entries:
      rpki_invalid: {code: 1, title: RPKI Invalid}
      rpki_invalid_covered: {code: 2, title: RPKI Invalid with Covering Valid Prefix}

  rel_rpki_reason:
    title: REL Validation Fail Reasons
    spec: §7.6
    kind: codes
    width: 8
    ranges: *one-byte-ranges
    reserved: [0]
    entries:
      origin_mismatch: {code: 1, title: AS Origin Mismatch}
      max_length: {code: 2, title: Max Length Violation}

  rel_malformation:
    title: REL Malformed Packet Codes
    spec: §7.7
    kind: codes
    width: 8
    ranges: *one-byte-ranges
    reserved: [0, 255]
    entries:
      errored_pdu: {code: 1, title: Errored PDU}

rules:
  rel.subjects:
    level: error
    side: exporter
    spec: §3.2.1
    text: A routing event has a BGP Message TLV, whose NLRIs are its subjects.
    in: rel
    when: event_type == routing
    require: bgp_message
