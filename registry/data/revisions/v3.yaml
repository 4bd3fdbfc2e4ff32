# BMP version 3, with IANA's tables. docs/registry.md describes the format.
format: 1
revision: v3
spec: RFC 7854
version: 3

layouts:
  # The codec has faster readers of its own for these seven, and a test holds those to these layouts.
  standard_route_monitoring:
    spec: RFC 7854 §4.6
    title: Route Monitoring
    fields:
      - {name: peer, type: peer_header}
      - {name: update, type: bgp_pdu}
  standard_stats_report:
    spec: RFC 7854 §4.8
    title: Stats Report
    fields:
      - {name: peer, type: peer_header}
      - {name: count, type: u32}
      - {name: statistics, type: statistic}
  standard_peer_down:
    spec: RFC 7854 §4.9
    title: Peer Down
    fields:
      - {name: peer, type: peer_header}
      - {name: reason, type: peer_down_reason}
      - {name: notification, type: bgp_pdu, when: reason == local_notification or reason == remote_notification}
      - {name: fsm_event, type: u16, when: reason == local_fsm_event}
      - {name: tlvs, type: peer_up_down_tlv, when: reason == local_tlvs}
  standard_peer_up:
    spec: RFC 7854 §4.10
    title: Peer Up
    fields:
      - {name: peer, type: peer_header}
      - {name: local_address, type: padded_address}
      - {name: local_port, type: u16}
      - {name: remote_port, type: u16}
      - {name: sent_open, type: bgp_pdu}
      - {name: received_open, type: bgp_pdu}
      - {name: tlvs, type: peer_up_down_tlv}
  standard_initiation:
    spec: RFC 7854 §4.3
    title: Initiation
    fields: [{name: tlvs, type: initiation_tlv}]
  standard_termination:
    spec: RFC 7854 §4.5
    title: Termination
    fields: [{name: tlvs, type: termination_tlv}]
  standard_route_mirroring:
    spec: RFC 7854 §4.7
    title: Route Mirroring
    fields:
      - {name: peer, type: peer_header}
      - {name: tlvs, type: route_mirroring_tlv}

  string:
    title: Free-form text
    spec: RFC 9736 §2
    fields: [{name: text, type: utf8}]
  sys_descr:
    title: The router's MIB-II sysDescr
    spec: RFC 9736 §3.1
    fields: [{name: text, type: ascii}]
  sys_name:
    title: The router's MIB-II sysName
    spec: RFC 9736 §3.1
    fields: [{name: text, type: ascii}]
  vrf_table_name:
    title: The name of a VRF or table
    spec: RFC 9069 §5.2.1
    fields: [{name: text, type: utf8}]
  admin_label:
    title: A label that the operator gave to a peer
    spec: RFC 8671 §6.3.1
    fields: [{name: text, type: utf8}]
  reason:
    title: Why the router ends the session
    spec: RFC 7854 §4.5
    fields: [{name: code, type: termination_reason}]
  bgp_message:
    title: One whole BGP message
    spec: RFC 7854 §4.7
    fields: [{name: pdu, type: bgp_pdu}]
  information:
    title: What happened to the mirrored messages
    spec: RFC 7854 §4.7
    fields: [{name: code, type: mirroring_code}]
  counter:
    title: A count that only rises, and wraps
    spec: RFC 7854 §4.8
    fields: [{name: value, type: u32}]
  gauge:
    title: A level that rises and falls
    spec: RFC 7854 §4.8
    fields: [{name: value, type: u64}]
  family_gauge:
    title: A gauge for one address family
    spec: RFC 7854 §4.8
    fields:
      - {name: afi, type: u16}
      - {name: safi, type: u8}
      - {name: value, type: u64}

tables:
  message_type:
    title: BMP Message Types
    iana: message-types
    spec: RFC 7854 §4.1
    kind: codes
    width: 8
    ranges: &one-byte-ranges
      - {from: 0, to: 127, policy: standards_action}
      - {from: 128, to: 250, policy: specification_required}
      - {from: 251, to: 254, policy: experimental_use}
    reserved: [255]
    entries:
      route_monitoring: {code: 0, title: Route Monitoring}
      stats_report: {code: 1, title: Statistics Report}
      peer_down: {code: 2, title: Peer Down Notification}
      peer_up: {code: 3, title: Peer Up Notification}
      initiation: {code: 4, title: Initiation}
      termination: {code: 5, title: Termination}
      route_mirroring: {code: 6, title: Route Mirroring}

  peer_type:
    title: BMP Peer Types
    iana: peer-types
    spec: RFC 7854 §4.2
    kind: codes
    width: 8
    ranges: *one-byte-ranges
    reserved: [255]
    entries:
      global: {code: 0, title: Global Instance Peer}
      rd_instance: {code: 1, title: RD Instance Peer}
      local_instance: {code: 2, title: Local Instance Peer}
      loc_rib: {code: 3, title: Loc-RIB Instance Peer, spec: RFC 9069 §4.1}

  peer_flags:
    title: BMP Peer Flags for Peer Types 0 through 2
    iana: peer-flags
    spec: RFC 7854 §4.2
    kind: bits
    width: 8
    policy: standards_action
    entries:
      ipv6: {code: 0, title: V flag}
      post_policy: {code: 1, title: L flag}
      two_byte_as: {code: 2, title: A flag}
      adj_rib_out: {code: 3, title: O flag, spec: RFC 8671 §4}
      retired_filtered: {code: 4, title: F flag (deprecated), spec: RFC 9069 §8.2, deprecated: true}

  loc_rib_flags:
    title: BMP Peer Flags for Loc-RIB Instance Peer Type 3
    iana: peer-flags-loc-rib
    spec: RFC 9069 §4.2
    kind: bits
    width: 8
    policy: standards_action
    entries:
      filtered: {code: 0, title: F flag}

  initiation_tlv:
    title: BMP Initiation Information TLVs
    iana: initiation-information-tlvs
    spec: RFC 7854 §4.3
    kind: tlvs
    width: 16
    ranges: &two-byte-ranges
      - {from: 0, to: 32767, policy: standards_action}
      - {from: 32768, to: 65530, policy: first_come_first_served}
      - {from: 65531, to: 65534, policy: experimental_use}
    reserved: [3, 4, 65535]
    entries:
      string: {code: 0, title: String}
      sys_descr: {code: 1, title: sysDescr, required: true}
      sys_name: {code: 2, title: sysName, required: true}

  termination_tlv:
    title: BMP Termination Message TLVs
    iana: termination-message-tlvs
    spec: RFC 7854 §4.5
    kind: tlvs
    width: 16
    ranges: *two-byte-ranges
    reserved: [65535]
    entries:
      string: {code: 0, title: String}
      reason: {code: 1, title: Reason, required: true}

  termination_reason:
    title: BMP Termination Message Reason Codes
    iana: termination-message-reason-codes
    spec: RFC 7854 §4.5
    kind: codes
    width: 16
    ranges: *two-byte-ranges
    reserved: [65535]
    entries:
      administratively_closed: {code: 0, title: Administratively closed}
      unspecified: {code: 1, title: Unspecified reason}
      out_of_resources: {code: 2, title: Out of resources}
      redundant_connection: {code: 3, title: Redundant connection}
      permanently_closed: {code: 4, title: Permanently administratively closed}

  peer_up_down_tlv:
    title: BMP Peer Up Message TLVs
    iana: peer-up-message-tlvs
    spec: RFC 9736 §3.3
    kind: tlvs
    width: 16
    ranges:
      - {from: 0, to: 0, policy: standards_action}
      - {from: 3, to: 32767, policy: standards_action}
      - {from: 32768, to: 65530, policy: first_come_first_served}
      - {from: 65531, to: 65534, policy: experimental_use}
    reserved: [1, 2, 65535]
    entries:
      string: {code: 0, title: String}
      vrf_table_name: {code: 3, title: VRF/Table Name, min_length: 1, max_length: 255}
      admin_label: {code: 4, title: Admin Label}

  peer_down_reason:
    title: BMP Peer Down Reason Codes
    iana: peer-down-reason-codes
    spec: RFC 7854 §4.9
    kind: codes
    width: 8
    ranges: *one-byte-ranges
    reserved: [0, 255]
    entries:
      local_notification: {code: 1, title: "Local system closed, NOTIFICATION PDU follows"}
      local_fsm_event: {code: 2, title: "Local system closed, FSM Event follows"}
      remote_notification: {code: 3, title: "Remote system closed, NOTIFICATION PDU follows"}
      remote_no_data: {code: 4, title: "Remote system closed, no data"}
      deconfigured: {code: 5, title: Peer de-configured}
      local_tlvs: {code: 6, title: "Local system closed, TLV data follows", spec: RFC 9069 §5.3}

  route_mirroring_tlv:
    title: BMP Route Mirroring TLVs
    iana: route-mirroring-tlvs
    spec: RFC 7854 §4.7
    kind: tlvs
    width: 16
    ranges: *two-byte-ranges
    reserved: [65535]
    entries:
      bgp_message: {code: 0, title: BGP Message, role: pdu}
      information: {code: 1, title: Information}

  mirroring_code:
    title: BMP Route Mirroring Information Codes
    iana: route-mirroring-information-codes
    spec: RFC 7854 §4.7
    kind: codes
    width: 16
    ranges: *two-byte-ranges
    reserved: [65535]
    entries:
      errored_pdu: {code: 0, title: Errored PDU}
      messages_lost: {code: 1, title: Messages Lost}

  statistic:
    title: BMP Statistics Types
    iana: statistics-types
    spec: RFC 7854 §4.8
    kind: tlvs
    width: 16
    ranges: *two-byte-ranges
    reserved: [65535]
    entries:
      rejected_prefixes:
        {code: 0, layout: counter, title: Prefixes that inbound policy refused,
         iana_digest: 0x5a642671}
      duplicate_prefixes:
        {code: 1, layout: counter, title: Announcements known to be repeats,
         iana_digest: 0x7e326287}
      duplicate_withdraws:
        {code: 2, layout: counter, title: Withdrawals known to be repeats,
         iana_digest: 0x06595f30}
      cluster_list_loops:
        {code: 3, layout: counter, title: Updates with a loop in CLUSTER_LIST,
         iana_digest: 0x6d95589d}
      as_path_loops:
        {code: 4, layout: counter, title: Updates with a loop in AS_PATH,
         iana_digest: 0xad2864a2}
      originator_id_loops:
        {code: 5, layout: counter, title: Updates invalid for their ORIGINATOR_ID,
         iana_digest: 0x8b188b84}
      confederation_loops:
        {code: 6, layout: counter, title: Updates with a loop in a confederation segment,
         iana_digest: 0x1153eeb1}
      adj_rib_in:
        {code: 7, layout: gauge, title: Size of the Adj-RIBs-In,
         iana_digest: 0xeba9a168}
      loc_rib:
        {code: 8, layout: gauge, title: Size of the Loc-RIB,
         loc_rib: true, iana_digest: 0x9147c467}
      family_adj_rib_in:
        {code: 9, layout: family_gauge, title: "Size of the Adj-RIB-In, by family",
         iana_digest: 0x35ee9a63}
      family_loc_rib:
        {code: 10, layout: family_gauge, title: "Size of the Loc-RIB, by family",
         loc_rib: true, iana_digest: 0x6c7d16dd}
      updates_treated_as_withdraw:
        {code: 11, layout: counter, title: Updates treated as withdrawals,
         iana_digest: 0x506fed53}
      prefixes_treated_as_withdraw:
        {code: 12, layout: counter, title: Prefixes treated as withdrawn,
         iana_digest: 0xb8f41cc3}
      duplicate_updates:
        {code: 13, layout: counter, title: Updates that were repeats,
         iana_digest: 0xd11ebc8c}
      adj_rib_out_pre:
        {code: 14, layout: gauge, title: Size of the Adj-RIB-Out before policy,
         spec: RFC 8671 §6.2, iana_digest: 0xef44a813}
      adj_rib_out_post:
        {code: 15, layout: gauge, title: Size of the Adj-RIB-Out after policy,
         spec: RFC 8671 §6.2, iana_digest: 0xddf6d041}
      family_adj_rib_out_pre:
        {code: 16, layout: family_gauge, title: "Size of the Adj-RIB-Out before policy, by family",
         spec: RFC 8671 §6.2, iana_digest: 0x64ea075d}
      family_adj_rib_out_post:
        {code: 17, layout: family_gauge, title: "Size of the Adj-RIB-Out after policy, by family",
         spec: RFC 8671 §6.2, iana_digest: 0xedbe0a14}
      adj_rib_in_pre:
        {code: 18, layout: gauge, title: Size of the Adj-RIB-In before policy,
         spec: RFC 9972 §3.2, repeat: false, iana_digest: 0x184ab613}
      family_adj_rib_in_pre:
        {code: 19, layout: family_gauge, title: "Size of the Adj-RIB-In before policy, by family",
         spec: RFC 9972 §3.2, repeat: false, per: [afi, safi], iana_digest: 0x95f5d4f5}
      adj_rib_in_post:
        {code: 20, layout: gauge, title: Size of the Adj-RIB-In after policy,
         spec: RFC 9972 §3.2, repeat: false, iana_digest: 0xec32f5f6}
      family_adj_rib_in_post:
        {code: 21, layout: family_gauge, title: "Size of the Adj-RIB-In after policy, by family",
         spec: RFC 9972 §3.2, repeat: false, per: [afi, safi], iana_digest: 0x29092d88}
      family_rejected_in:
        {code: 22, layout: family_gauge, title: "Routes that inbound policy refuses, by family",
         spec: RFC 9972 §3.2, repeat: false, per: [afi, safi], iana_digest: 0x5e3ede68}
      family_accepted_in:
        {code: 23, layout: family_gauge, title: "Routes that inbound policy accepts, by family",
         spec: RFC 9972 §3.2, repeat: false, per: [afi, safi], iana_digest: 0xf2df3ed6}
      family_primary:
        {code: 24, layout: family_gauge, title: "Primary routes, by family (temporary assignment)",
         spec: draft-ietf-grow-bmp-bgp-rib-stats-16, loc_rib: true, iana_digest: 0x0fa6a433}
      family_backup:
        {code: 25, layout: family_gauge, title: "Backup routes, by family (temporary assignment)",
         spec: draft-ietf-grow-bmp-bgp-rib-stats-16, loc_rib: true, iana_digest: 0xbfe2d970}
      family_damped:
        {code: 26, layout: family_gauge, title: "Routes that damping suppresses, by family",
         spec: RFC 9972 §3.2, repeat: false, per: [afi, safi], loc_rib: true, iana_digest: 0xc74f0447}
      family_stale:
        {code: 27, layout: family_gauge, title: "Routes stale from graceful restart, by family",
         spec: RFC 9972 §3.2, repeat: false, per: [afi, safi], loc_rib: true, iana_digest: 0x064850a6}
      family_long_lived_stale:
        {code: 28, layout: family_gauge, title: "Routes stale from long-lived graceful restart, by family",
         spec: RFC 9972 §3.2, repeat: false, per: [afi, safi], loc_rib: true, iana_digest: 0xe0917c53}
      left_to_limit:
        {code: 29, layout: gauge, title: Room left under the received-route limit,
         spec: RFC 9972 §3.2, repeat: false, iana_digest: 0x01183dbc}
      family_left_to_limit:
        {code: 30, layout: family_gauge, title: "Room left under the received-route limit, by family",
         spec: RFC 9972 §3.2, repeat: false, per: [afi, safi], iana_digest: 0xc35b5a66}
      left_to_licence:
        {code: 31, layout: gauge, title: Room left under the licence's route limit,
         spec: RFC 9972 §3.2, repeat: false, loc_rib: true, iana_digest: 0xa99db4fd}
      family_left_to_licence:
        {code: 32, layout: family_gauge, title: "Room left under the licence's route limit, by family",
         spec: RFC 9972 §3.2, repeat: false, per: [afi, safi], loc_rib: true, iana_digest: 0x268a157b}
      long_as_path_in:
        {code: 33, layout: gauge, title: Received routes refused for a long AS_PATH,
         spec: RFC 9972 §3.2, repeat: false, iana_digest: 0x1322ff4e}
      family_long_as_path_in:
        {code: 34, layout: family_gauge, title: "Received routes refused for a long AS_PATH, by family",
         spec: RFC 9972 §3.2, repeat: false, per: [afi, safi], iana_digest: 0x8fa48c94}
      family_rpki_invalid_in:
        {code: 35, layout: family_gauge, title: "RPKI-invalid routes in the Adj-RIB-In, by family",
         spec: RFC 9972 §3.2, repeat: false, per: [afi, safi], iana_digest: 0x50894c06}
      family_rpki_valid_in:
        {code: 36, layout: family_gauge, title: "RPKI-valid routes in the Adj-RIB-In, by family",
         spec: RFC 9972 §3.2, repeat: false, per: [afi, safi], iana_digest: 0x89532495}
      family_rpki_not_found_in:
        {code: 37, layout: family_gauge, title: "Routes with no ROA in the Adj-RIB-In, by family",
         spec: RFC 9972 §3.2, repeat: false, per: [afi, safi], iana_digest: 0xcaefdc48}
      family_rejected_out:
        {code: 38, layout: family_gauge, title: "Routes that outbound policy refuses, by family",
         spec: RFC 9972 §3.3, repeat: false, per: [afi, safi], iana_digest: 0xb6c8be28}
      long_as_path_out:
        {code: 39, layout: gauge, title: Routes held back for a long AS_PATH,
         spec: RFC 9972 §3.3, repeat: false, iana_digest: 0x3d163870}
      family_long_as_path_out:
        {code: 40, layout: family_gauge, title: "Routes held back for a long AS_PATH, by family",
         spec: RFC 9972 §3.3, repeat: false, per: [afi, safi], iana_digest: 0xbea2f5d6}
      family_rpki_invalid_out:
        {code: 41, layout: family_gauge, title: "RPKI-invalid routes in the Adj-RIB-Out, by family",
         spec: RFC 9972 §3.3, repeat: false, per: [afi, safi], iana_digest: 0x5d568b49}
      family_rpki_valid_out:
        {code: 42, layout: family_gauge, title: "RPKI-valid routes in the Adj-RIB-Out, by family",
         spec: RFC 9972 §3.3, repeat: false, per: [afi, safi], iana_digest: 0xf0fea228}
      family_rpki_not_found_out:
        {code: 43, layout: family_gauge, title: "Routes with no ROA in the Adj-RIB-Out, by family",
         spec: RFC 9972 §3.3, repeat: false, per: [afi, safi], iana_digest: 0x05ba767f}
