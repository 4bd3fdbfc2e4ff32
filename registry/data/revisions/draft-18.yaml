# Swaps the numbers of BGP Message and Stateless Parsing, and gives the table its ranges.
format: 1
revision: draft-18
extends: draft-17
spec: draft-ietf-grow-bmp-tlv-18
# It is draft-19 without the E-bit, and no sound feed shows the difference.
auto: never

tables:
  route_monitoring_tlv:
    ranges:
      - {from: 0, to: 16383, policy: standards_action}
      - {from: 16384, to: 32767, policy: first_come_first_served}
    reserved: [65535]
    entries:
      stateless_parsing: {code: 1}
      bgp_message: {code: 4}
