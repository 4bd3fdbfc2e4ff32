# Stateless Parsing becomes a BGP capability with no length byte. Every type is still TBD, so these are draft-15's.
format: 1
revision: draft-16
extends: draft-15
spec: draft-ietf-grow-bmp-tlv-16
# Only a Stateless Parsing TLV tells it from draft-15.
auto: if_better

layouts:
  bare_stateless_parsing:
    title: The code and value of one BGP capability that the UPDATE was written under
    spec: §5.2.3
    fields: [{name: capability, type: bare_capability}]

remove: [stateless_flag_type]

tables:
  route_monitoring_tlv:
    remove: [stateless_flag]
    entries:
      stateless_parsing:
        {code: 1, provisional: true, title: Stateless Parsing, spec: §5.2.3, layout: bare_stateless_parsing,
         role: parsing, index: zero}

sections:
  stateless.flag-value: null
  stateless.position: §5.2.3
  group.position: §5.2.1
  station.version: §6
  station.unknown-tlv: §6
  station.bad-index: §6
  exporter.version-retry: §6
