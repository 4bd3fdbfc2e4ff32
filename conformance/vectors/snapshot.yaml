# Snapshots (draft-lucente-grow-bmp-offline-02). The numbers are those of the working group's test data.
format: 1

parts:
  id: "0123456789abcdef0123456789abcdef"
  snapshot: $message( fb ... )
  id_tlv: 7fff len2( $id )

cases:
  - id: snapshot/whole
    title: A snapshot repeats the Peer Up and the routes between two Snapshot messages, all with its ID
    rules: [station.layouts, tlv.missing, tlv.index]
    spec: draft-lucente-grow-bmp-offline-02 §3
    extension: snapshot
    wire: |
      $snapshot( $id_tlv )
      $peer_up( $peer $endpoints $sent_open( $unicast ) $received_open( $unicast ) $id_tlv )
      $route_monitoring( $peer $carry( $announce( 18 c63364 ) ) 7fff $indexed( 0000 $id ) )
      $snapshot( $id_tlv )
    events:
      - {event: extension, type: snapshot, tlvs: &id [{type: snapshot_id, value: 0123456789abcdef0123456789abcdef}]}
      - {event: peer_up, tlvs: *id}
      - {event: announce, prefix: 198.51.100.0/24, family: ipv4_unicast, tlvs: *id}
      - {event: extension, type: snapshot, tlvs: *id}

  - id: snapshot/no-id
    title: A Snapshot message lacks its ID
    rules: [tlv.missing]
    extension: snapshot
    wire: $snapshot()
    events: [{event: extension, type: snapshot, tlvs: [], free: Nothing says which snapshot it is about}]
    findings: [tlv.missing]

  - id: snapshot/short-id
    title: An ID has 15 bytes
    rules: [tlv.length]
    extension: snapshot
    wire: $snapshot( 7fff len2( times15( 01 ) ) )
    events: [{event: extension, type: snapshot, tlvs: [], free: The TLV is malformed}, {event: error}]
    findings: [tlv.length]
