# A vendor's overlay. `bmpspec --overlay acme.yaml` reads the same file with no rebuild.
format: 1
spec: ACME's BMP guide
applies_to: [draft-20]

layouts:
  latency:
    title: How far away a route's next hop is
    fields:
      - {name: probe, type: probe_kind}
      - {name: microseconds, type: u32}
      - {name: jitter, type: u16, optional: true}

tables:
  probe_kind:
    kind: codes
    width: 8
    entries:
      icmp: {code: 1}
      twamp: {code: 2}

  route_monitoring_tlv:
    entries:
      latency: {pen: 32473, code: 1}  # a TLV of our own
      path_status: {code: 8}          # a number for one that has none in draft-20
