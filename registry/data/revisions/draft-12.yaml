# The first shape of version 4: the UPDATE moves into an indexed TLV.
# Every type is TBD in the draft. These are the numbers that implementations of the time used.
format: 1
revision: draft-12
extends: v3
spec: draft-ietf-grow-bmp-tlv-12
version: 4

features:
  indexed_tlvs: true
  peer_down_tlvs: true
  group_id_in_value: true

layouts:
  standard_route_monitoring_with_tlvs:
    spec: draft-ietf-grow-bmp-tlv-20 §5.2
    title: Route Monitoring
    fields:
      - {name: peer, type: peer_header}
      - {name: tlvs, type: route_monitoring_tlv}
  standard_peer_down_with_tlvs:
    spec: draft-ietf-grow-bmp-tlv-20 §5.3
    title: Peer Down
    fields:
      - {name: peer, type: peer_header}
      - {name: reason, type: peer_down_reason}
      - {name: notification, type: bgp_pdu, when: reason == local_notification or reason == remote_notification}
      - {name: fsm_event, type: u16, when: reason == local_fsm_event}
      - {name: tlvs, type: peer_up_down_tlv}

  group:
    title: NLRIs that other TLVs can address together
    spec: draft-ietf-grow-bmp-tlv-20 §5.2.1
    fields:
      - name: indexes
        type: u16
        repeated: true
        title: The members, led by the group's ID where the TLV's Index does not hold it
  four_octet_as:
    title: Whether the UPDATE has 4-byte AS numbers
    spec: §4.2.3
    fields: [{name: used, type: u8, max: 1, means: four_octet_as}]
  add_path:
    title: Whether the UPDATE has path IDs
    spec: §4.2.3
    fields: [{name: used, type: u8, max: 1, means: path_ids}]
  multiple_labels:
    title: Whether the UPDATE may have label stacks
    spec: §4.2.3
    fields: [{name: used, type: u8, max: 1, means: label_stacks}]

tables:
  peer_up_down_tlv:
    title: BMP Peer Up and Peer Down TLVs

  route_monitoring_tlv:
    title: BMP Route Monitoring TLVs
    spec: §4.2
    kind: tlvs
    width: 16
    indexed: true
    entries:
      vrf_table_name:
        {code: 3, provisional: true, title: VRF/Table Name, spec: §4.2.2, min_length: 1, max_length: 255}
      bgp_message:
        {code: 4, provisional: true, title: BGP Message, role: pdu, required: true, repeat: false, index: zero}
      group: {code: 5, provisional: true, title: Group, spec: §4.2.1, role: group, index: zero}
      four_octet_as: {code: 6, provisional: true, title: 4-octet AS, spec: §4.2.3, role: parsing}
      add_path: {code: 7, provisional: true, title: ADD-PATH, spec: §4.2.3, role: parsing}
      multiple_labels: {code: 8, provisional: true, title: Multiple Labels, spec: §4.2.3, role: parsing}

sections:
  tlv.order: §3
  tlv.index: §4.2
  index.range: §3
  index.sections: §3
  group.id: §4.2.1
  group.duplicate: §4.2.1
  group.size: §4.2.1
  group.member: §4.2.1
  group.order: §4.2.1
  station.bgp-message-tlv: §4.2
  station.index: §3
  station.groups: §4.2.1
  station.table-name: §4.2.2
  station.stateless: §4.2.3
  station.peer-down-tlvs: §4.3
  exporter.table-name: §4.2.2
