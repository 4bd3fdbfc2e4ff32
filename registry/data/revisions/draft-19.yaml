# Adds the E-bit. Wireshark, pmacct and NetGauze use these numbers.
format: 1
revision: draft-19
extends: draft-18
spec: draft-ietf-grow-bmp-tlv-19

features:
  enterprise_bit: 0x8000
  type_without_pen: 65535

tables:
  initiation_tlv:
    ranges: &below-the-e-bit
      - {from: 0, to: 16383, policy: standards_action}
      - {from: 16384, to: 32767, policy: first_come_first_served}
  termination_tlv: {ranges: *below-the-e-bit}
  peer_up_down_tlv: {ranges: *below-the-e-bit}
  route_mirroring_tlv: {ranges: *below-the-e-bit}

sections:
  tlv.order: §9
  tlv.index-order: null
  tlv.pen: §4.2
  index.range: §4.3
  index.sections: §4.3
  station.index: §4.3
  station.stop-matching: §4.3
  station.enterprise: §4.2
