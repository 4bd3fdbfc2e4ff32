# What the suite tells a router over BGP, and what its BMP must then say. docs/testing-a-router.md describes the format.
# Each scenario looks at one thing, so that a fault in every feed fails one case and hides no other.
format: 1

scenarios:
  - id: router/start/peer-up
    title: A peer that comes up is reported
    rules: [router.dump]
    steps: [{station: open}, {peer: connect}, {expect: peer_up}]

  - id: router/start/opens
    title: The Peer Up has the very OPENs that were exchanged
    rules: [router.peer-up]
    steps: [{station: open}, {peer: connect}, {expect: opens}]

  - id: router/start/addresses
    title: The Peer Up has the addresses, AS and BGP ID of the session
    rules: [router.peer-up]
    steps: [{station: open}, {peer: connect}, {expect: addresses}]

  - id: router/start/ports
    title: The Peer Up has the ports of the session
    rules: [router.peer-up]
    steps: [{station: open}, {peer: connect}, {expect: ports}]

  - id: router/dump/late-station
    title: A station that connects late gets the peer and its routes
    rules: [router.dump]
    needs: [pre_policy]
    steps:
      - {peer: connect}
      - &two {announce: {prefixes: [198.51.100.0/24, 203.0.113.128/26], med: 1}}
      - {station: open}
      - {expect: peer_up}
      - {expect: routes}

  - id: router/dump/late-station-end-of-rib
    title: The dump for a station that connects late ends with End-of-RIB
    rules: [router.end-of-rib]
    needs: [pre_policy]
    steps: [{peer: connect}, *two, {station: open}, {expect: end_of_rib}]

  - id: router/dump/reconnect
    title: A station that reconnects gets the peer and its routes again
    rules: [router.dump]
    needs: [pre_policy]
    steps:
      - {station: open}
      - {peer: connect}
      - *two
      - {expect: routes}
      - {station: reopen}
      - {expect: peer_up}
      - {expect: routes}

  - id: router/dump/reconnect-end-of-rib
    title: The dump for a station that reconnects ends with End-of-RIB
    rules: [router.end-of-rib]
    needs: [pre_policy]
    steps: [{station: open}, {peer: connect}, *two, {expect: routes}, {station: reopen}, {expect: end_of_rib}]

  - id: router/routes/ipv4
    title: IPv4 routes are announced, replaced and withdrawn
    rules: [router.updates]
    needs: [pre_policy]
    steps: &life-of-a-route
      - {station: open}
      - {peer: connect}
      - *two
      - {expect: routes}
      - {announce: {prefixes: [198.51.100.0/24], med: 2}}
      - {expect: routes}
      - {withdraw: {prefixes: [203.0.113.128/26]}}
      - {expect: routes}

  - id: router/routes/ipv6
    title: IPv6 routes are announced, replaced and withdrawn
    rules: [router.updates]
    needs: [pre_policy, ipv6]
    steps: &life-of-an-ipv6-route
      - {station: open}
      - {peer: connect}
      - {announce: {prefixes: ["2001:db8:1::/48", "2001:db8:2:8000::/49"], med: 1}}
      - {expect: routes}
      - {announce: {prefixes: ["2001:db8:1::/48"], med: 2}}
      - {expect: routes}
      - {withdraw: {prefixes: ["2001:db8:2:8000::/49"]}}
      - {expect: routes}

  - id: router/attributes/as-path
    title: Before policy, the AS path is the one that was sent
    rules: [router.attributes]
    needs: [pre_policy]
    steps: &long-path
      - {station: open}
      - {peer: connect}
      - {announce: {prefixes: [198.51.100.0/24], as_path: [65540, 64510]}}
      - {expect: as_path}

  - id: router/attributes/ipv4
    title: Before policy, the other attributes of an IPv4 route are those that were sent
    rules: [router.attributes]
    needs: [pre_policy]
    steps: &many-attributes
      - {station: open}
      - {peer: connect}
      - {announce: {prefixes: [198.51.100.0/24], med: 7, communities: ["64500:1", "64500:2"], large_communities: ["65540:1:2"]}}
      - {expect: attributes}

  - id: router/attributes/nothing-added
    title: Before policy, a route has no attribute that the router filled in
    rules: [router.added-attributes]
    needs: [pre_policy]
    steps: [{station: open}, {peer: connect}, *two, {expect: nothing_added}]

  - id: router/attributes/ipv6
    title: Before policy, the other attributes of an IPv6 route are those that were sent
    rules: [router.attributes]
    needs: [pre_policy, ipv6]
    steps:
      - {station: open}
      - {peer: connect}
      - {announce: {prefixes: ["2001:db8:1::/48"], med: 7, communities: ["64500:1", "64500:2"], large_communities: ["65540:1:2"]}}
      - {expect: attributes}

  - id: router/views/post-policy
    title: The view after policy follows the routes, with the L flag
    rules: [router.views]
    needs: [post_policy]
    steps: *life-of-a-route

  - id: router/views/loc-rib
    title: The Loc-RIB follows the routes, in a peer of its own
    rules: [router.views]
    needs: [loc_rib]
    steps: *life-of-a-route

  - id: router/views/post-policy-ipv6
    title: The view after policy follows IPv6 routes
    rules: [router.views]
    needs: [post_policy, ipv6]
    steps: *life-of-an-ipv6-route

  - id: router/views/loc-rib-ipv6
    title: The Loc-RIB follows IPv6 routes
    rules: [router.views]
    needs: [loc_rib, ipv6]
    steps: *life-of-an-ipv6-route

  - id: router/views/post-policy-as-path
    title: After a policy that accepts it as it is, a route has the AS path that was sent
    rules: [router.policy]
    needs: [post_policy]
    steps: *long-path

  - id: router/views/post-policy-attributes
    title: After a policy that accepts it as it is, a route has the other attributes that were sent
    rules: [router.policy]
    needs: [post_policy]
    steps: *many-attributes

  - id: router/views/loc-rib-as-path
    title: In the Loc-RIB, such a route has the AS path that was sent
    rules: [router.policy]
    needs: [loc_rib]
    steps: *long-path

  - id: router/views/loc-rib-attributes
    title: In the Loc-RIB, such a route has the other attributes that were sent
    rules: [router.policy]
    needs: [loc_rib]
    steps: *many-attributes

  - id: router/views/both-policies
    title: Changes after the first dump reach both views, each with its own L flag
    rules: [router.views]
    needs: [pre_policy, post_policy]
    steps: *life-of-a-route

  - id: router/down/notification
    title: After a NOTIFICATION, the Peer Down says so and has it
    rules: [router.peer-down]
    steps: [{station: open}, {peer: connect}, {expect: peer_up}, {peer: notify}, {expect: peer_down}]

  - id: router/down/dropped
    title: After a dropped connection, the Peer Down says that the peer closed with no NOTIFICATION
    rules: [router.peer-down]
    steps: [{station: open}, {peer: connect}, {expect: peer_up}, {peer: drop}, {expect: peer_down}]

  - id: router/down/flap
    title: After a flap, the same routes are sent again
    rules: [router.updates]
    needs: [pre_policy]
    steps:
      - {station: open}
      - {peer: connect}
      - *two
      - {peer: end_of_rib}
      - {expect: routes}
      - {peer: drop}
      - {expect: routes}
      - {peer: connect}
      - {expect: peer_up}
      - *two
      - {expect: routes}

  - id: router/add-path/two-paths
    title: Two paths for one prefix stay apart, and one can be withdrawn
    rules: [router.path-ids]
    needs: [pre_policy, add_path]
    steps:
      - {station: open}
      - {peer: connect}
      - &first-path {announce: {prefixes: [198.51.100.0/24], path_id: 7, med: 1}}
      - &second-path {announce: {prefixes: [198.51.100.0/24], path_id: 9, med: 2}}
      - {expect: paths}
      - {withdraw: {prefixes: [198.51.100.0/24], path_id: 7}}
      - {expect: paths}

  - id: router/add-path/same-ids
    title: A path has the path ID that the peer gave it
    rules: [router.same-path-ids]
    needs: [pre_policy, add_path]
    steps: [{station: open}, {peer: connect}, *first-path, {expect: routes}]

  - id: router/add-path/post-policy
    title: The view after policy keeps paths apart too
    rules: [router.path-ids]
    needs: [post_policy, add_path]
    steps: [{station: open}, {peer: connect}, *first-path, *second-path, {expect: paths}]

  - id: router/two-byte-as/routes
    title: Routes of a peer with 2-byte AS numbers are reported
    rules: [router.updates]
    needs: [pre_policy, two_byte_as]
    steps: [{station: open}, {peer: connect}, *two, {expect: routes}]

  - id: router/two-byte-as/width
    title: Their AS paths are as wide as the A flag says
    rules: [router.attributes]
    needs: [pre_policy, two_byte_as]
    steps: [{station: open}, {peer: connect}, {announce: {prefixes: [198.51.100.0/24], as_path: [64510]}}, {expect: as_width}]

  - id: router/stats/routes
    title: The gauges of the Adj-RIB-In agree with the routes that were sent
    rules: [router.stats]
    needs: [stats]
    steps: [{station: open}, {peer: connect}, *two, {expect: stats}]

  - id: router/mirror/verbatim
    title: Any UPDATEs that are mirrored are the bytes that were sent
    rules: [router.mirror]
    needs: [mirroring]
    steps:
      - {station: open}
      - {peer: connect}
      - {expect: peer_up}
      - {announce: {prefixes: [198.51.100.0/24, 203.0.113.128/26], med: 7, communities: ["64500:2", "64500:1"]}}
      - {withdraw: {prefixes: [198.51.100.0/24]}}
      - {expect: mirror}

  # The policy rejects routes within 198.19.254.0/24, and gives those within 198.19.255.0/24 the MED 500.
  - id: router/policy/rejected-before
    title: A route that policy rejects is announced and withdrawn before policy
    rules: [router.policy]
    needs: [policy, pre_policy]
    steps:
      - {station: open}
      - {peer: connect}
      - &rejected {announce: {prefixes: [198.19.254.0/25, 198.19.254.128/26, 198.19.254.192/26], med: 1}}
      - *two
      - {expect: routes}
      - {pause: moment}
      - {expect: routes}
      - {withdraw: {prefixes: [198.19.254.0/25]}}
      - {expect: routes}

  - id: router/policy/rejected-attributes
    title: A route that policy rejects has the attributes that were sent
    rules: [router.policy]
    needs: [policy, pre_policy]
    steps:
      - {station: open}
      - {peer: connect}
      - {announce: {prefixes: [198.19.254.0/24], med: 7, communities: ["64500:1"]}}
      - {given: routes}
      - {expect: attributes}

  - id: router/policy/rejected-after
    title: A route that policy rejects does not show after policy
    rules: [router.policy]
    needs: [policy, post_policy]
    steps: &rejection
      - {station: open}
      - {peer: connect}
      - *rejected
      - *two
      - {expect: routes}
      - {pause: moment}
      - {expect: routes}

  - id: router/policy/rejected-loc-rib
    title: A route that policy rejects is not in the Loc-RIB
    rules: [router.policy]
    needs: [policy, loc_rib]
    steps: *rejection

  - id: router/policy/changed-before
    title: An attribute that policy changes is as it was sent before policy
    rules: [router.policy]
    needs: [policy, pre_policy]
    steps: &change
      - {station: open}
      - {peer: connect}
      - &changed {announce: {prefixes: [198.19.255.0/24], med: 1}}
      - *two
      - {expect: routes}
      - {pause: moment}
      - {expect: routes}
      - {withdraw: {prefixes: [198.19.255.0/24]}}
      - {expect: routes}

  - id: router/policy/changed-after
    title: An attribute that policy changes has its new value after policy
    rules: [router.policy]
    needs: [policy, post_policy]
    steps: *change

  - id: router/policy/changed-loc-rib
    title: An attribute that policy changes has its new value in the Loc-RIB
    rules: [router.policy]
    needs: [policy, loc_rib]
    steps: *change

  - id: router/policy/late-station
    title: The dump for a station that connects late has both views of the Adj-RIB-In, each on its side of policy
    rules: [router.policy]
    needs: [policy, pre_policy, post_policy]
    steps:
      - {peer: connect}
      - *rejected
      - *changed
      - *two
      - {pause: moment}
      - {station: open}
      - {given: peer_up}
      - {expect: routes}
      - {pause: moment}
      - {expect: routes}

  - id: router/policy/late-station-loc-rib
    title: The dump of the Loc-RIB has the routes as policy left them
    rules: [router.policy]
    needs: [policy, loc_rib]
    steps:
      - {peer: connect}
      - *changed
      - *rejected
      - *two
      - {pause: moment}
      - {station: open}
      - {given: peer_up}
      - {expect: routes}
      - {pause: moment}
      - {expect: routes}

  - id: router/policy/stats
    title: The statistics agree with the routes that policy rejected and accepted
    rules: [router.stats]
    needs: [policy, stats]
    steps: [{station: open}, {peer: connect}, *rejected, *two, {expect: stats}]

  - id: router/policy/stats-received
    title: The count of the Adj-RIB-In includes the routes that policy rejected
    rules: [router.stats-before-policy]
    needs: [policy, stats]
    steps: [{station: open}, {peer: connect}, *rejected, *two, {expect: stats_before_policy}]

  - id: router/vpn/ipv4
    title: VPNv4 routes are announced, replaced and withdrawn, each under its distinguisher
    rules: [router.updates]
    needs: [vpn, pre_policy]
    steps: &life-of-a-vpn-route
      - {station: open}
      - {peer: connect}
      - &under-as {announce: {prefixes: [198.51.100.0/24, 203.0.113.128/26], rd: "64500:1", label: 1001, med: 1}}
      - &under-address {announce: {prefixes: [198.51.100.0/24], rd: "192.0.2.1:2", label: 1002, med: 2}}
      - &under-wide-as {announce: {prefixes: [198.51.100.0/24], rd: "65540:3", label: 1048575, med: 3}}
      - {expect: routes}
      - {announce: {prefixes: [198.51.100.0/24], rd: "64500:1", label: 1001, med: 4}}
      - {expect: routes}
      - {withdraw: {prefixes: [198.51.100.0/24], rd: "192.0.2.1:2"}}
      - {expect: routes}

  - id: router/vpn/ipv6
    title: VPNv6 routes are announced, replaced and withdrawn, each under its distinguisher
    rules: [router.updates]
    needs: [vpn, ipv6, pre_policy]
    steps: &life-of-a-vpn-ipv6-route
      - {station: open}
      - {peer: connect}
      - &vpn-ipv6 {announce: {prefixes: ["2001:db8:1::/48", "2001:db8:2:8000::/49"], rd: "64500:1", label: 2001, med: 1}}
      - {announce: {prefixes: ["2001:db8:1::/48"], rd: "192.0.2.1:2", label: 2002, med: 2}}
      - {expect: routes}
      - {announce: {prefixes: ["2001:db8:1::/48"], rd: "64500:1", label: 2001, med: 3}}
      - {expect: routes}
      - {withdraw: {prefixes: ["2001:db8:1::/48"], rd: "192.0.2.1:2"}}
      - {expect: routes}

  - id: router/vpn/post-policy
    title: The view after policy follows VPN routes
    rules: [router.views]
    needs: [vpn, post_policy]
    steps: *life-of-a-vpn-route

  - id: router/vpn/post-policy-ipv6
    title: The view after policy follows VPNv6 routes
    rules: [router.views]
    needs: [vpn, ipv6, post_policy]
    steps: *life-of-a-vpn-ipv6-route

  - id: router/vpn/labels-ipv4
    title: Before policy, a VPNv4 route has the label that was sent
    rules: [router.attributes]
    needs: [vpn, pre_policy]
    steps: &vpn-labels [{station: open}, {peer: connect}, *under-as, *under-address, *under-wide-as, {expect: labels}]

  - id: router/vpn/labels-ipv6
    title: Before policy, a VPNv6 route has the label that was sent
    rules: [router.attributes]
    needs: [vpn, ipv6, pre_policy]
    steps: [{station: open}, {peer: connect}, *vpn-ipv6, {expect: labels}]

  - id: router/vpn/labels-post-policy
    title: After policy, a VPN route has the label that was sent
    rules: [router.views]
    needs: [vpn, post_policy]
    steps: *vpn-labels

  - id: router/vpn/labels-post-policy-ipv6
    title: After policy, a VPNv6 route has the label that was sent
    rules: [router.views]
    needs: [vpn, ipv6, post_policy]
    steps: [{station: open}, {peer: connect}, *vpn-ipv6, {expect: labels}]

  - id: router/vpn/attributes-ipv4
    title: Before policy, a VPNv4 route has the next hop and route target that were sent
    rules: [router.attributes]
    needs: [vpn, pre_policy]
    steps: [{station: open}, {peer: connect}, *under-as, {expect: attributes}]

  - id: router/vpn/attributes-ipv6
    title: Before policy, a VPNv6 route has the next hop and route target that were sent
    rules: [router.attributes]
    needs: [vpn, ipv6, pre_policy]
    steps: [{station: open}, {peer: connect}, *vpn-ipv6, {expect: attributes}]

  - id: router/vpn/attributes-post-policy
    title: After policy, a VPN route has the next hop and route target that were sent
    rules: [router.policy]
    needs: [vpn, post_policy]
    steps: [{station: open}, {peer: connect}, *under-as, {expect: attributes}]

  - id: router/vpn/stats
    title: The gauges of the Adj-RIB-In agree with the VPN routes that were sent
    rules: [router.stats]
    needs: [vpn, stats]
    steps: [{station: open}, {peer: connect}, *under-as, *under-address, {expect: stats}]

  - id: router/vpn/late-station
    title: A station that connects late gets the VPN routes
    rules: [router.dump]
    needs: [vpn, pre_policy]
    steps:
      - {peer: connect}
      - *under-as
      - *under-address
      - {pause: moment}
      - {station: open}
      - {given: peer_up}
      - {expect: routes}

  - id: router/vpn/late-station-ipv6
    title: A station that connects late gets the VPNv6 routes
    rules: [router.dump]
    needs: [vpn, ipv6, pre_policy]
    steps: [{peer: connect}, *vpn-ipv6, {pause: moment}, {station: open}, {given: peer_up}, {expect: routes}]

  - id: router/vpn/late-station-labels
    title: The dump has the labels that were sent
    rules: [router.attributes]
    needs: [vpn, pre_policy]
    steps:
      - {peer: connect}
      - *under-as
      - {pause: moment}
      - {station: open}
      - {given: peer_up}
      - {given: routes}
      - {expect: labels}

  - id: router/vpn/vrf-late-station
    title: A station that connects late gets the routes of a peer in a VRF
    rules: [router.dump]
    needs: [vrf, pre_policy]
    steps: [{peer: connect}, *two, {pause: moment}, {station: open}, {given: peer_up}, {expect: routes}]

  - id: router/vpn/vrf-routes
    title: The routes of a peer in a VRF are announced, replaced and withdrawn
    rules: [router.updates]
    needs: [vrf, pre_policy]
    steps: *life-of-a-route

  - id: router/vpn/vrf-peer
    title: A peer in a VRF is of that instance, in every message about it
    rules: [router.instance]
    needs: [vrf, pre_policy]
    steps:
      - {station: open}
      - {peer: connect}
      - *two
      - {expect: instance}
      - {given: routes}
      - {withdraw: {prefixes: [198.51.100.0/24]}}
      - {given: routes}
      - {pause: moment}
      - {expect: instance}
      - {peer: drop}
      - {pause: moment}
      - {expect: instance}

  - id: router/vpn/vrf-name
    title: Any table name of a peer in a VRF, or of its routes, is the VRF's
    rules: [exporter.table-name]
    needs: [vrf, pre_policy]
    steps: &names
      - {station: open}
      - {peer: connect}
      - *two
      - {given: routes}
      - {pause: moment}
      - {withdraw: {prefixes: [198.51.100.0/24]}}
      - {given: routes}
      - {pause: moment}
      - {expect: table_names}

  - id: router/time/routes
    title: Before policy, a route and its replacement each have the time that they were received
    rules: [router.time, exporter.unknown-time]
    needs: [pre_policy]
    steps: &dated-routes
      - {station: open}
      - {peer: connect}
      - {pause: clock}
      - *two
      - {given: routes}
      - {pause: clock}
      - {announce: {prefixes: [198.51.100.0/24], med: 2}}
      - {given: routes}
      - {expect: announcement_times}

  - id: router/time/post-policy
    title: After policy, a route and its replacement each have the time that they were received
    rules: [router.time]
    needs: [post_policy]
    steps: *dated-routes

  - id: router/time/loc-rib
    title: In the Loc-RIB, a route and its replacement each have the time that they were selected
    rules: [router.time]
    needs: [loc_rib]
    steps: *dated-routes

  - id: router/time/ipv6
    title: An IPv6 route has the time that it was received
    rules: [router.time]
    needs: [pre_policy, ipv6]
    steps:
      - {station: open}
      - {peer: connect}
      - {pause: clock}
      - {announce: {prefixes: ["2001:db8:1::/48"], med: 1}}
      - {given: routes}
      - {expect: announcement_times}

  - id: router/time/late-station
    title: In the dump for a station that connects late, no route is dated before it was received
    rules: [router.time]
    needs: [pre_policy]
    steps:
      - {peer: connect}
      - {pause: clock}
      - *two
      - {pause: moment}
      - {station: open}
      - {given: routes}
      - {expect: announcement_times}

  - id: router/time/withdrawal
    title: A withdrawal has the time that it was received
    rules: [router.event-time]
    needs: [pre_policy]
    steps:
      - {station: open}
      - {peer: connect}
      - *two
      - {given: routes}
      - {pause: clock}
      - {withdraw: {prefixes: [198.51.100.0/24]}}
      - {given: routes}
      - {expect: withdrawal_times}

  - id: router/time/peer-up
    title: A Peer Up has the time that the session came up
    rules: [router.event-time]
    steps: [{station: open}, {pause: clock}, {peer: connect}, {given: peer_up}, {expect: peer_up_time}]

  - id: router/time/peer-down
    title: A Peer Down has the time that the session ended
    rules: [router.event-time]
    steps: [{station: open}, {peer: connect}, {given: peer_up}, {pause: clock}, {peer: drop}, {expect: peer_down_time}]

  - id: router/time/stats
    title: A Stats Report is dated within the session that it is about
    rules: [router.event-time]
    needs: [stats]
    steps: [{station: open}, {peer: connect}, {expect: stats_time}]

  - id: router/time/mirror
    title: A mirrored UPDATE has the time that it was received
    rules: [router.event-time]
    needs: [mirroring]
    steps: [{station: open}, {peer: connect}, {pause: clock}, *two, {expect: mirror_time}]

  # The routes have the same attributes and different ages, so that a dump can put them in one UPDATE.
  - id: router/time/tlvs
    title: Any Timestamp TLV is true of each route that its index names
    rules: [router.timestamp-tlv]
    needs: [pre_policy]
    tlv: timestamp
    steps:
      - {station: open}
      - {peer: connect}
      - {announce: {prefixes: [198.51.100.64/26], med: 1}}
      - {pause: clock}
      - {announce: {prefixes: [198.51.100.0/26, 198.51.100.128/26], med: 1}}
      - {given: routes}
      - {pause: clock}
      - {expect: timestamp_tlvs}
      - {station: reopen}
      - {given: routes}
      - {withdraw: {prefixes: [198.51.100.64/26]}}
      - {given: routes}
      - {peer: drop}
      - {pause: moment}
      - {expect: timestamp_tlvs}

  - id: router/tlvs/table-name
    title: Any table name of a peer, or of its routes, is that of their table
    rules: [exporter.table-name]
    needs: [pre_policy]
    tlv: vrf_table_name
    steps: *names

  - id: router/tlvs/sequence
    title: Any sequence numbers count the messages, from 0 in each session
    rules: [sequence.position]
    needs: [pre_policy]
    tlv: sequence_number
    steps:
      - {station: open}
      - {peer: connect}
      - *two
      - {given: routes}
      - {expect: sequence_numbers}
      - {station: reopen}
      - {given: routes}
      - {peer: drop}
      - {pause: moment}
      - {expect: sequence_numbers}

  - id: router/rib-out/routes
    title: The Adj-RIB-Out after policy has the routes that the peer received
    rules: [exporter.adj-rib-out-truth]
    needs: [rib_out_post]
    steps: &life-of-a-sent-route
      - {station: open}
      - {peer: connect}
      - {peer: connect_source}
      - &passed-on {announce: {prefixes: [198.51.100.0/24, 203.0.113.128/26], as_path: [65540], med: 7, communities: ["64501:1"]}}
      - {expect: sent_routes}
      - {withdraw: {prefixes: [203.0.113.128/26]}}
      - {expect: sent_routes}

  - id: router/rib-out/attributes
    title: A sent route and its replacement have the attributes that the peer received, next hop and AS path included
    rules: [exporter.adj-rib-out-truth]
    needs: [rib_out_post]
    steps:
      - {station: open}
      - {peer: connect}
      - {peer: connect_source}
      - *passed-on
      - {expect: sent_attributes}
      - {announce: {prefixes: [198.51.100.0/24], as_path: [64510], large_communities: ["65540:1:2"]}}
      - {expect: sent_attributes}

  - id: router/rib-out/ipv6
    title: IPv6 routes are reported as the peer received them
    rules: [exporter.adj-rib-out-truth]
    needs: [rib_out_post, ipv6]
    steps:
      - {station: open}
      - {peer: connect}
      - {peer: connect_source}
      - {announce: {prefixes: ["2001:db8:1::/48", "2001:db8:2:8000::/49"], med: 7}}
      - {expect: sent_attributes}
      - {withdraw: {prefixes: ["2001:db8:1::/48"]}}
      - {expect: sent_attributes}

  - id: router/rib-out/pre-policy
    title: The Adj-RIB-Out before policy follows the routes, with the L flag clear
    rules: [exporter.adj-rib-out-truth]
    needs: [rib_out_pre]
    steps: *life-of-a-sent-route

  - id: router/rib-out/late-station
    title: A station that connects late gets what the peer has received
    rules: [exporter.adj-rib-out-truth]
    needs: [rib_out_post]
    steps:
      - {peer: connect}
      - {peer: connect_source}
      - *passed-on
      - {pause: moment}
      - {station: open}
      - {given: peer_up}
      - {expect: sent_attributes}

  - id: router/rib-out/late-station-pre-policy
    title: A station that connects late gets the Adj-RIB-Out before policy
    rules: [exporter.adj-rib-out-truth]
    needs: [rib_out_pre]
    steps:
      - {peer: connect}
      - {peer: connect_source}
      - *passed-on
      - {pause: moment}
      - {station: open}
      - {given: peer_up}
      - {expect: sent_routes}

  - id: router/rib-out/source-down
    title: Routes that are withdrawn because their source has gone are reported as withdrawn
    rules: [exporter.adj-rib-out-truth]
    needs: [rib_out_post]
    steps:
      - {station: open}
      - {peer: connect}
      - {peer: connect_source}
      - *passed-on
      - {given: sent_routes}
      - {peer: drop}
      - {expect: sent_routes}

  - id: router/rib-out/stats
    title: The gauges of the Adj-RIB-Out agree with the routes that the peer received
    rules: [router.stats]
    needs: [rib_out_post, stats]
    steps: [{station: open}, {peer: connect}, {peer: connect_source}, *passed-on, {expect: sent_stats}]

  - id: router/rib-out/time
    title: A sent route has the time that it was advertised
    rules: [router.time]
    needs: [rib_out_post]
    steps:
      - {station: open}
      - {peer: connect}
      - {peer: connect_source}
      - {pause: clock}
      - *passed-on
      - {given: sent_routes}
      - {expect: announcement_times}

  - id: router/rib-out/timestamp-tlvs
    title: Any Timestamp TLV of a sent route is true
    rules: [router.timestamp-tlv]
    needs: [rib_out_post]
    tlv: timestamp
    steps:
      - {station: open}
      - {peer: connect}
      - {peer: connect_source}
      - {pause: clock}
      - *passed-on
      - {given: sent_routes}
      - {expect: timestamp_tlvs}

  - id: router/rib-out/table-name
    title: Any table name of a sent route is that of its table
    rules: [exporter.table-name]
    needs: [rib_out_post]
    tlv: vrf_table_name
    steps:
      - {station: open}
      - {peer: connect}
      - {peer: connect_source}
      - *passed-on
      - {given: sent_routes}
      - {expect: table_names}

  - id: router/scale/hundred-thousand
    title: Of 100,000 routes, none is lost
    rules: [router.updates]
    needs: [pre_policy]
    patience: 6
    steps: [{station: open}, {peer: connect}, {announce: {prefixes: [198.18.0.0/32], count: 100000}}, {expect: routes}]
