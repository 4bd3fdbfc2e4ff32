# Snapshots: a message that opens and closes a replay of the session's state, and an ID on all that belongs to it.
# Every number is TBD. These two are those of the working group's test data, and an overlay can fill in the rest.
format: 1
extension: snapshot
spec: draft-lucente-grow-bmp-offline-02
since: draft-19
optional: true
auto: never

layouts:
  snapshot:
    title: The start or the end of a snapshot
    spec: §3.1
    fields: [{name: tlvs, type: snapshot_tlv}]
  snapshot_id:
    title: The snapshot that a message belongs to
    spec: §4.1
    fields: [{name: id, type: bytes, size: 16}]
  snapshot_time:
    title: When the snapshot was made
    spec: §4.3
    fields: [{name: seconds, type: u64, title: "Seconds since 1970, UTC"}]
  snapshot_address:
    title: An IPv6 or IPv4-mapped address
    spec: §4.3
    fields: [{name: address, type: ipv6}]

tables:
  message_type:
    entries:
      snapshot: {code: 251, provisional: true, title: Snapshot, spec: §3}

  snapshot_tlv:
    title: BMP Snapshot Message TLVs
    spec: §4.3
    kind: tlvs
    width: 16
    ranges:
      - {from: 0, to: 16383, policy: standards_action}
      - {from: 16384, to: 32767, policy: first_come_first_served}
    reserved: [65535]
    entries:
      snapshot_id: {code: 32767, provisional: true, title: Snapshot Id, spec: §3.1, required: true}
      snapshot_error: {code: tbd, title: Snapshot Error, spec: §4.2, layout: string}
      time: {code: tbd, title: Datetime of snapshot, layout: snapshot_time}
      exporter_address: {code: tbd, title: Exporter IP address, layout: snapshot_address}
      exporter_name: {code: tbd, title: Exporter sysName, layout: string, min_length: 1}
      exporter_description: {code: tbd, title: Exporter sysDesc, layout: string, min_length: 1}
      station_address: {code: tbd, title: Station IP address, layout: snapshot_address}
      station_name: {code: tbd, title: Station sysName, layout: string, min_length: 1}
      station_description: {code: tbd, title: Station sysDesc, layout: string, min_length: 1}

  peer_up_down_tlv:
    entries:
      snapshot_id: {code: 32767, provisional: true, title: Snapshot Id, spec: §4.1}
  route_monitoring_tlv:
    entries:
      snapshot_id: {code: 32767, provisional: true, title: Snapshot Id, spec: §4.1, index: zero}

# A snapshot repeats the Peer Up of a peer that is up (§5), and has no End-of-RIB (§8.1).
sections:
  peer.up-repeated: null
  peer.end-of-rib: null
  peer.end-of-rib-unseen: null
