format: 1
revision: next-draft
extends: draft-21
spec: draft-example-bmp-tlv-22
tables:
  route_monitoring_tlv:
    entries:
      bgp_message: {code: 9}
