format: 1
extension: dampening
spec: draft-example-bmp-dampening-00
since: draft-19
optional: true
auto: never

layouts:
  dampening:
    fields:
      - {name: scope, type: dampening_scope}
      - {name: version, type: u4, values: [1]}
      - {name: peer, type: peer_header, flags: dampening_peer_flags, when: scope == peer}
      - {name: flap_count, type: u8}
      - {name: flaps, type: flap, count: flap_count}
      - {name: tlvs, type: dampening_tlv}
  flap:
    fields:
      - {name: length, type: u8, length_of: rest}
      - {name: flags, type: flap_flags}
      - {name: prefix, type: prefix, ipv6_if: flags.ipv6}
      - {name: penalty, type: u24}
      - {name: policy, type: utf8_nul, when: flags.suppressed}
  remarks:
    fields: [{name: list, type: remark_tlv}]
  has_path_ids:
    fields: [{name: used, type: u8, means: path_ids}]
  reuse:
    fields:
      - {name: form, type: u8}
      - name: at
        switch: form
        cases: {0: nothing, 1: u32, otherwise: bytes}

tables:
  message_type:
    entries:
      dampening: {code: 200, provisional: true, spec: §3}
  dampening_scope:
    kind: codes
    width: 4
    entries: {router: {code: 0}, peer: {code: 1}}
  flap_flags:
    kind: bits
    width: 8
    entries: {ipv6: {code: 0}, suppressed: {code: 1}}
  dampening_peer_flags:
    kind: bits
    width: 8
    entries: {ipv6: {code: 0}}
  remark_tlv:
    kind: tlvs
    width: 16
    length_width: 8
    length_counts_header: true
    enterprise: false
    entries:
      remark: {code: 1, layout: string}
  dampening_tlv:
    kind: tlvs
    width: 16
    indexed: true
    entries:
      bgp_message: {code: 1, role: pdu, index: zero, repeat: false}
      group: {code: 2, role: group}
      reuse: {code: 3}
      note: {code: 4, layout: string}
      remarks: {code: 5}
      has_path_ids: {code: 6, role: parsing}

rules:
  dampening.reuse:
    level: error
    side: exporter
    spec: §3.2
    text: A message with a suppressed route says when that may be used again.
    in: dampening
    when: flaps.flags.suppressed
    require: reuse
  dampening.penalty:
    level: warning
    side: exporter
    spec: §3.1
    text: A penalty is at most a million.
    in: flap
    forbid: penalty > 1000000
