# The first real numbers. Stateless Parsing gets the capability's length byte, and the header's timestamp is mandatory.
format: 1
revision: draft-17
extends: draft-16
spec: draft-ietf-grow-bmp-tlv-17

layouts:
  stateless_parsing:
    title: One BGP capability that the UPDATE was written under
    spec: draft-ietf-grow-bmp-tlv-20 §5.2.3
    fields: [{name: capability, type: bgp_capability}]

tables:
  route_monitoring_tlv:
    entries:
      bgp_message: {code: 1}
      group: {code: 2}
      vrf_table_name: {code: 3}
      stateless_parsing: {code: 4, layout: stateless_parsing}

sections:
  peer.timestamp-missing: §6
  station.version: §7
  station.unknown-tlv: §7
  station.bad-index: §7
  exporter.best-timestamp: §6
  exporter.version-retry: §7
