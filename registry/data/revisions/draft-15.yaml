# Adds the G-bit, and replaces the three booleans with one Stateless Parsing TLV.
# Every type is still TBD.
format: 1
revision: draft-15
extends: draft-12
spec: draft-ietf-grow-bmp-tlv-15

features:
  group_bit: 0x8000

layouts:
  stateless_flag:
    title: One parsing option for one address family
    spec: §5.2.3
    fields:
      - {name: kind, type: stateless_flag_type}
      - {name: afi, type: u16, means: afi}
      - {name: safi, type: u8, means: safi}
      - name: value
        type: u8
        title: 0 or 1 for ADD-PATH, or the count of labels
        means: {path_ids: kind == add_path, label_count: kind == multiple_labels}

tables:
  stateless_flag_type:
    title: Stateless Parsing TLV
    spec: §5.2.3
    kind: codes
    width: 8
    entries:
      add_path: {code: 0, provisional: true, title: ADD-PATH}
      multiple_labels: {code: 1, provisional: true, title: Multiple Labels}

  route_monitoring_tlv:
    spec: §5.2
    remove: [four_octet_as, add_path, multiple_labels]
    entries:
      group: {code: 0, provisional: true, spec: §5.2.1, index: any}
      stateless_flag:
        {code: 1, provisional: true, title: Stateless Parsing, spec: §5.2.3, role: parsing, repeat: false, index: zero}
      bgp_message: {code: 2, provisional: true}
      vrf_table_name: {spec: §5.2.2}

sections:
  tlv.order: §4
  tlv.index-order: §4
  index.undefined-group: §5.2.1
  tlv.index: §5.2
  index.range: §4
  index.sections: §4
  group.id: §5.2.1
  group.id-in-value: §5.2.1
  group.duplicate: §5.2.1
  group.size: §5.2.1
  group.member: §5.2.1
  group.order: §5.2.1
  stateless.flag-value: §5.2.3
  station.bgp-message-tlv: §5.2
  station.index: §4
  station.stop-matching: §4
  station.groups: §5.2.1
  station.table-name: §5.2.2
  station.stateless: §5.2.3
  station.peer-down-tlvs: §5.3
  exporter.table-name: §5.2.2
