# Path attributes, and the width of AS numbers.
format: 1

defaults:
  announce: {family: ipv4_unicast}
  withdraw: {family: ipv4_unicast}

parts:
  monitor: $route_monitoring( $peer $carry( ... ) )
  route: $monitor( $announce( 18 c63364 ) )     # 198.51.100.0/24
  peer_ipv4: times12( 00 ) c0000201             # 192.0.2.1
  ipv6_address: 20010db8 00000000 00000000 00000001  # 2001:db8::1
  ipv6_hop: len1( $ipv6_address )
  own_path: 40 02 0a 02 02 0000fbf5 0000fbfe    # sequence 64501 64510
  advertise: $update( 0000 len2( $origin $own_path 40 03 04 c0000202 ) ... )  # as the router sends it
  only: $update( 0000 len2( ... ) 18 c63364 )   # 198.51.100.0/24 with just these attributes
  with: $only( $origin $as_path $next_hop ... )  # with these beside the mandatory ones
  with_path: $only( $origin 40 02 len1( ... ) $next_hop )  # with these AS_PATH segments
  narrow: $route_monitoring( 00 20 $peer_after_flags $carry( ... ) )  # A flag
  old_open: $pdu( 01 04 fbf4 00b4 c0000201 len1( 02 len1( $unicast ) ) )  # no 4-octet AS capability
  old_peer_is_up: $peer_up( 00 20 $peer_after_flags $endpoints $sent_open( $unicast ) $old_open )
  internal_peer: 00 00 0000000000000000 $peer_ipv4 0000fbf5 c0000201 $time  # in the router's AS
  internal_open: $pdu( 01 04 fbf5 00b4 c0000201 len1( 02 len1( 41 04 0000fbf5 $unicast ) ) )
  internal_peer_is_up: $peer_up( $internal_peer $endpoints $sent_open( $unicast ) $internal_open )

cases:
  - id: attributes/origins
    title: The other two values of ORIGIN
    rules: [station.attributes, update.attribute]
    wire: |
      $monitor( $only( 40 01 01 01 $as_path $next_hop ) )
      $monitor( $only( 40 01 01 02 $as_path $next_hop ) )
    events:
      - {event: announce, prefix: 198.51.100.0/24, origin: egp}
      - {event: announce, prefix: 198.51.100.0/24, origin: incomplete}

  - id: attributes/path-segments
    title: A sequence with a 4-byte AS and a repeat, and then a set
    rules: [station.attributes, station.as-width, update.as-width, update.attribute, update.as4-attributes]
    wire: |
      $monitor( $with_path( 02 03 0000fbf4 0000fbf4 00010000  01 02 0000fbf6 0000fbf7 ) )
    events:
      - {event: announce, prefix: 198.51.100.0/24, as_path: "64500 64500 65536 {64502 64503}"}

  - id: attributes/confederation
    title: Confederation segments lead the path
    rules: [station.attributes, update.attribute, update.own-as]
    wire: |
      $monitor( $with_path( 03 02 0000fbf4 0000fbf6  04 02 0000fbf7 0000fbf8  02 01 0000fbfe ) )
    events:
      - {event: announce, prefix: 198.51.100.0/24, as_path: "(64500 64502) [64503 64504] 64510"}

  - id: attributes/internal-peer
    title: An internal peer's empty path, LOCAL_PREF and reflection attributes
    rules: [station.attributes, update.attribute, update.attribute-flags, update.attribute-missing, peer-up.self-ports,
            loc-rib.local-routes]
    opening: initiation
    wire: |
      $internal_peer_is_up
      $route_monitoring( $internal_peer $carry( $only( $origin 40 02 00 $next_hop
        40 05 04 000000c8                            # LOCAL_PREF
        80 09 04 c0000209                            # ORIGINATOR_ID
        80 0a 08 c000020a c000020b ) ) )             # CLUSTER_LIST
    events:
      - {event: peer_up, peer_as: 64501}
      - {event: announce, prefix: 198.51.100.0/24, peer_as: 64501, as_path: "", local_pref: 200}

  - id: attributes/med
    title: MED is unsigned, and zero is not the same as none
    rules: [station.attributes, update.attribute-flags, update.attribute-repeated]
    wire: |
      $monitor( $with( 80 04 04 ffffffff ) )
      $monitor( $with( 80 04 04 00000000 ) )
      $route
    events:
      - {event: announce, prefix: 198.51.100.0/24, med: 4294967295}
      - {event: announce, prefix: 198.51.100.0/24, med: 0}
      - {event: announce, prefix: 198.51.100.0/24, med: null, local_pref: null}

  - id: attributes/aggregate
    title: ATOMIC_AGGREGATE, and an AGGREGATOR with a 4-byte AS
    rules: [station.attributes, station.as-width, update.attribute]
    wire: |
      $monitor( $with( 40 06 00  c0 07 08 00010000 c0000209 ) )
    events:
      - {event: announce, prefix: 198.51.100.0/24, aggregator: {as: 65536, address: 192.0.2.9}}

  - id: attributes/communities
    title: Plain and large communities, in wire order
    rules: [station.attributes, update.attribute]
    wire: |
      $monitor( $with( c0 08 len1( fbf4 0002  fbf4 0001  ffff ff01 )
                       c0 20 len1( 00010000 00000001 ffffffff  0000fbf4 00000001 00000002 ) ) )
    events:
      - {event: announce, prefix: 198.51.100.0/24, communities: ["64500:2", "64500:1", "65535:65281"],
         large_communities: ["65536:1:4294967295", "64500:1:2"]}

  - id: attributes/extended-communities
    title: Route targets and origins in each form, and one of another type
    rules: [station.attributes, update.attribute]
    wire: |
      $monitor( $with( c0 10 len1(
        00 02 fbf4 00000001                          # target, 2-byte AS
        01 02 c0000201 0002                          # target, address
        02 02 00010000 0003                          # target, 4-byte AS
        01 03 c0000201 0001                          # origin, address
        03 0c 00000000 0008 ) ) )                    # opaque
    events:
      - {event: announce, prefix: 198.51.100.0/24, extended_communities: ["rt:64500:1", "rt:192.0.2.1:2", "rt:65536:3",
         "soo:192.0.2.1:1", "0x030c000000000008"]}

  - id: attributes/free-flags
    title: Extended Length on short values, Partial, and unknown attributes
    rules: [station.attributes, update.attribute-flags, update.layout]
    about: [as_path]
    wire: |
      $monitor( $only( 50 01 0001 00  50 02 len2( 02 02 0000fbf4 0000fbfe ) $next_hop
        e0 08 04 fbf4 0001                           # a partial COMMUNITIES
        80 fd 02 abcd  c0 fe 00 ) )                  # unknown types
    events:
      - {event: announce, prefix: 198.51.100.0/24, origin: igp, communities: ["64500:1"]}

  - id: attributes/two-byte-as
    title: With the A flag, AS_PATH and AGGREGATOR have 2-byte numbers
    rules: [station.as-width, update.as-width, update.attribute, peer.reserved-flags]
    about: [as_path]
    opening: initiation
    wire: |
      $old_peer_is_up
      $narrow( $only( $origin 40 02 06 02 02 fbf4 fbfe $next_hop c0 07 06 fbfe c0000209 ) )
    events:
      - {event: peer_up}
      - {event: announce, prefix: 198.51.100.0/24, peer_flags: [two_byte_as], aggregator: {as: 64510,
         address: 192.0.2.9}}

  - id: attributes/width-per-message
    title: The A flag holds for its own message, whatever the Peer Up said
    rules: [station.as-width, update.as-width]
    opening: initiation
    wire: |
      $old_peer_is_up
      $narrow( $with_path( 02 02 fbf4 fbfe ) )
      $route_monitoring( 00 40 $peer_after_flags $carry( $announce( 18 c63364 ) ) )  # L flag, no A flag
    events:
      - {event: peer_up}
      - {event: announce, prefix: 198.51.100.0/24}
      - {event: announce, prefix: 198.51.100.0/24, rib: adj_rib_in_post}

  - id: attributes/both-widths-parse
    title: A path that parses at either width is read as the A flag says
    rules: [station.as-width, update.as-width]
    opening: initiation
    wire: |
      $old_peer_is_up
      $narrow( $with_path( 02 02 fbf4 fbfe  01 01 fbff ) )  # also one sequence of two 4-byte numbers
    events:
      - {event: peer_up}
      - {event: announce, prefix: 198.51.100.0/24, as_path: "64500 64510 {64511}"}

  - id: attributes/as4-with-two-byte-as
    title: AS4_PATH and AS4_AGGREGATOR belong beside 2-byte numbers
    rules: [station.as-width, update.as4-attributes, update.as-width, update.attribute]
    opening: initiation
    wire: |
      $old_peer_is_up
      $narrow( $only( $origin 40 02 06 02 02 fbf4 5ba0 $next_hop  # AS_TRANS stands for 65536
        c0 07 06 5ba0 c0000209
        c0 11 06 02 01 00010000                      # AS4_PATH
        c0 12 08 00010000 c0000209 ) )               # AS4_AGGREGATOR
    events:
      - {event: peer_up}
      - {event: announce, prefix: 198.51.100.0/24, as_path: 64500 23456}
    alternatives:
      - because: A station may merge AS4_PATH into the path (RFC 6793 §4.2.3)
        events:
          - {event: peer_up}
          - {event: announce, prefix: 198.51.100.0/24, as_path: 64500 65536}

  - id: attributes/as4-path-with-four-byte-as
    title: AS4_PATH beside 4-byte numbers
    rules: [update.as4-attributes]
    wire: |
      $monitor( $with( c0 11 06 02 01 0000fbfe ) )
    events:
      - {event: announce, prefix: 198.51.100.0/24}
    findings: [update.as4-attributes]

  - id: attributes/as4-aggregator-with-four-byte-as
    title: AS4_AGGREGATOR beside 4-byte numbers
    rules: [update.as4-attributes]
    wire: |
      $monitor( $with( c0 07 08 00010000 c0000209  c0 12 08 00010000 c0000209 ) )
    events:
      - {event: announce, prefix: 198.51.100.0/24}
    findings: [update.as4-attributes]

  - id: attributes/narrow-without-a-flag
    title: A 2-byte path with the A flag clear
    rules: [update.as-width, update.attribute]
    wire: |
      $monitor( $with_path( 02 02 fbf4 fbfe ) )
    events:
      - {event: announce, prefix: 198.51.100.0/24, free: The bytes contradict the A flag}
    findings: [update.as-width]

  - id: attributes/wide-with-a-flag
    title: A 4-byte path with the A flag set
    rules: [update.as-width, update.attribute]
    opening: initiation
    wire: |
      $old_peer_is_up
      $narrow( $announce( 18 c63364 ) )
    events:
      - {event: peer_up}
      - {event: announce, prefix: 198.51.100.0/24, free: The bytes contradict the A flag}
    findings: [update.as-width]

  - id: attributes/width-fault-remembered
    title: Once a view has sent a narrow path, one that parses both ways is narrow too
    rules: [update.as-width]
    wire: |
      $monitor( $with_path( 02 02 fbf4 fbfe ) )
      $monitor( $with_path( 02 02 fbf4 fbfe  01 01 fbff ) )
    events:
      - {event: announce, prefix: 198.51.100.0/24, free: The bytes contradict the A flag}
      - {event: announce, prefix: 198.51.100.0/24, as_path: "64500 64510 {64511}"}
    findings: [update.as-width]

  - id: attributes/own-as-first
    title: A path from an external peer starts with the router's AS
    rules: [update.own-as]
    wire: |
      $monitor( $with_path( 02 03 0000fbf5 0000fbf4 0000fbfe ) )
    events:
      - {event: announce, prefix: 198.51.100.0/24, as_path: 64501 64500 64510}
    findings: [update.own-as]

  - id: attributes/own-as-later
    title: A looped path is legal before policy
    rules: [station.attributes, update.own-as]
    wire: |
      $monitor( $with_path( 02 03 0000fbf4 0000fbf5 0000fbfe ) )
    events:
      - {event: announce, prefix: 198.51.100.0/24, as_path: 64500 64501 64510}

  - id: attributes/own-as-from-internal-peer
    title: The router's AS at the front is not judged for an internal peer
    rules: [station.routes, update.own-as]
    opening: initiation
    wire: |
      $internal_peer_is_up
      $route_monitoring( $internal_peer $carry( $advertise( 18 c63364 ) ) )
    events:
      - {event: peer_up, peer_as: 64501}
      - {event: announce, prefix: 198.51.100.0/24, peer_as: 64501, as_path: 64501 64510}

  - id: attributes/empty-before-policy
    title: An Adj-RIB-Out before policy may leave mandatory attributes empty or zero
    rules: [station.views, update.attribute, update.attribute-missing]
    spec: RFC 8671 §5.2
    about: [prefix]
    wire: |
      $route_monitoring( 00 10 $peer_after_flags $carry( $only( 40 01 00 $own_path 40 03 00 ) ) )
      $route_monitoring( 00 10 $peer_after_flags $carry( $only( $origin $own_path 40 03 04 00000000 ) ) )
    events:
      - {event: announce, prefix: 198.51.100.0/24, as_path: 64501 64510, rib: adj_rib_out_pre, origin: null,
         next_hop: null}
      - {event: announce, prefix: 198.51.100.0/24, as_path: 64501 64510, rib: adj_rib_out_pre, next_hop: 0.0.0.0}
    alternatives:
      - because: A station may fill in what it takes such an attribute to mean
        events:
          - {event: announce, prefix: 198.51.100.0/24, as_path: 64501 64510, rib: adj_rib_out_pre}
          - {event: announce, prefix: 198.51.100.0/24, as_path: 64501 64510, rib: adj_rib_out_pre,
             optional: It may mean the same as the one before}

  - id: attributes/empty-after-policy
    title: After policy, an empty NEXT_HOP is malformed
    rules: [update.attribute]
    wire: |
      $route_monitoring( 00 50 $peer_after_flags $carry( $only( $origin $own_path 40 03 00 ) ) )
    events:
      - {event: announce, prefix: 198.51.100.0/24, as_path: 64501 64510, rib: adj_rib_out_post, next_hop: null,
         free: An attribute is malformed}
      - {event: error, free: An attribute is malformed}
    findings: [update.attribute]

  - id: attributes/origin-3
    title: ORIGIN has no value 3
    rules: [station.malformed, update.attribute, update.attribute-missing]
    wire: |
      $monitor( $only( 40 01 01 03 $as_path $next_hop ) )
    events:
      - {event: announce, prefix: 198.51.100.0/24, origin: null, free: An attribute is malformed}
      - {event: error, free: An attribute is malformed}
    findings: [update.attribute]

  - id: attributes/segment-overruns
    title: An AS_PATH segment fits at neither width
    rules: [station.malformed, update.attribute, update.as-width]
    wire: |
      $monitor( $with_path( 02 05 0000fbf4 0000fbfe ) )
    events:
      - {event: announce, prefix: 198.51.100.0/24, as_path: null, free: An attribute is malformed}
      - {event: error, free: An attribute is malformed}
    findings: [update.attribute]

  - id: attributes/community-of-six-bytes
    title: A bad COMMUNITIES does not cost the attribute after it
    rules: [station.malformed, update.attribute]
    wire: |
      $monitor( $with( c0 08 06 fbf4 0001 fbf4  80 04 04 00000005 ) )
    events:
      - {event: announce, prefix: 198.51.100.0/24, communities: null, med: 5, free: An attribute is malformed}
      - {event: error, free: An attribute is malformed}
    findings: [update.attribute]

  - id: attributes/optional-origin
    title: ORIGIN is marked optional
    rules: [update.attribute-flags]
    wire: |
      $monitor( $only( c0 01 01 00 $as_path $next_hop ) )
    events:
      - {event: announce, prefix: 198.51.100.0/24, free: An attribute has the wrong flags}
    findings: [update.attribute-flags]

  - id: attributes/transitive-med
    title: MED is marked transitive
    rules: [update.attribute-flags]
    wire: |
      $monitor( $with( c0 04 04 00000005 ) )
    events:
      - {event: announce, prefix: 198.51.100.0/24, free: An attribute has the wrong flags}
    findings: [update.attribute-flags]

  - id: attributes/med-twice
    title: Of two MEDs the first counts (RFC 7606 §3)
    rules: [update.attribute-repeated]
    wire: |
      $monitor( $with( 80 04 04 00000005  80 04 04 00000006 ) )
    events:
      - {event: announce, prefix: 198.51.100.0/24, med: 5, free: An attribute is repeated}
    findings: [update.attribute-repeated]

  - id: attributes/no-origin
    title: An announcement without ORIGIN
    rules: [update.attribute-missing]
    wire: |
      $monitor( $only( $as_path $next_hop ) )
    events:
      - {event: announce, prefix: 198.51.100.0/24, origin: null, free: A mandatory attribute is missing}
    findings: [update.attribute-missing]

  - id: attributes/no-as-path
    title: An MP announcement without AS_PATH
    rules: [update.attribute-missing]
    wire: |
      $monitor( $update( 0000 len2( $origin 80 0e len1( 0002 01 $ipv6_hop 00 20 20010db8 ) ) ) )
    events:
      - {event: announce, family: ipv6_unicast, prefix: "2001:db8::/32", as_path: null,
         free: A mandatory attribute is missing}
    findings: [update.attribute-missing]

  - id: attributes/no-next-hop
    title: The NLRI field is used without NEXT_HOP
    rules: [update.attribute-missing]
    wire: |
      $monitor( $only( $origin $as_path ) )
    events:
      - {event: announce, prefix: 198.51.100.0/24, next_hop: null, free: A mandatory attribute is missing}
    findings: [update.attribute-missing]

  - id: attributes/unused-flag-bits
    title: The low four bits of an attribute's flags are ignored
    rules: [station.attributes]
    any_warnings: true
    complaint: The sender must clear them
    wire: |
      $monitor( $only( 4f 01 01 00  4f 02 06 02 01 0000fbf4  4f 03 04 c0000201 ) )
    events:
      - {event: announce, prefix: 198.51.100.0/24, as_path: "64500"}

  - id: attributes/segment-boundaries
    title: Two sets in a row stay two, a set may lead the path, and a sequence may follow it
    rules: [station.attributes]
    wire: |
      $monitor( $with_path( 02 01 0000fbf4  01 02 0000fbf6 0000fbf7  01 01 0000fbf8  02 02 0000fbfe 0000fbfe ) )
      $monitor( $with_path( 01 02 0000fbf4 0000fbf7 ) )
    events:
      - {event: announce, prefix: 198.51.100.0/24, as_path: "64500 {64502 64503} {64504} 64510 64510"}
      - {event: announce, prefix: 198.51.100.0/24, as_path: "{64500 64503}"}

  - id: attributes/wide-path-parses-narrow
    title: A 4-byte path that also parses as a 2-byte one is read as the A flag says
    rules: [station.as-width, update.as-width]
    wire: |
      $monitor( $with_path( 02 02 0000fbf4 0201fbfe ) )
    events:
      - {event: announce, prefix: 198.51.100.0/24, as_path: 64500 33684478}

  - id: attributes/none-carried-over
    title: A route has only the attributes of its own UPDATE, and not those of the one that it replaces
    rules: [station.attributes]
    spec: RFC 4271 §3.1
    wire: |
      $monitor( $with( 80 04 04 00000005  c0 07 08 0000fbfe c0000209  c0 08 04 fbf4 0001
        c0 10 08 0002 fbf4 00000001  c0 20 0c 0000fbf4 00000001 00000002 ) )
      $monitor( $with_path( 02 01 0000fbf4 ) )
    events:
      - {event: announce, prefix: 198.51.100.0/24, med: 5, communities: ["64500:1"]}
      - {event: announce, prefix: 198.51.100.0/24, as_path: "64500", med: null, aggregator: null, communities: null,
         extended_communities: null, large_communities: null}

  - id: attributes/extended-community-types
    title: Only the transitive types with subtype 2 or 3 are route targets and origins
    rules: [station.attributes]
    wire: |
      $monitor( $with( c0 10 len1(
        00 03 fbf4 80000001
        02 03 fa56ea00 8001
        01 02 cb007101 ffff
        40 02 fbf4 00000001                          # not transitive
        06 02 00005e005301                           # EVPN's
        00 05 fbf4 00000001 ) ) )
    events:
      - {event: announce, prefix: 198.51.100.0/24,
         extended_communities: ["soo:64500:2147483649", "soo:4200000000:32769", "rt:203.0.113.1:65535",
                                "0x4002fbf400000001", "0x060200005e005301", "0x0005fbf400000001"]}
