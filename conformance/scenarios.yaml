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
    steps:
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
    steps:
      - {station: open}
      - {peer: connect}
      - {announce: {prefixes: [198.51.100.0/24], as_path: [65540, 64510]}}
      - {expect: as_path}

  - id: router/attributes/ipv4
    title: Before policy, the other attributes of an IPv4 route are those that were sent
    rules: [router.attributes]
    needs: [pre_policy]
    steps:
      - {station: open}
      - {peer: connect}
      - {announce: {prefixes: [198.51.100.0/24], med: 7, communities: ["64500:1", "64500:2"], large_communities: ["65540:1:2"]}}
      - {expect: attributes}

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
    title: Two paths for one prefix keep their path IDs, and one can be withdrawn
    rules: [router.path-ids]
    needs: [pre_policy, add_path]
    steps:
      - {station: open}
      - {peer: connect}
      - &first-path {announce: {prefixes: [198.51.100.0/24], path_id: 7, med: 1}}
      - &second-path {announce: {prefixes: [198.51.100.0/24], path_id: 9, med: 2}}
      - {expect: routes}
      - {withdraw: {prefixes: [198.51.100.0/24], path_id: 7}}
      - {expect: routes}

  - id: router/add-path/post-policy
    title: The view after policy keeps path IDs too
    rules: [router.path-ids]
    needs: [post_policy, add_path]
    steps: [{station: open}, {peer: connect}, *first-path, *second-path, {expect: routes}]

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
    title: Mirrored UPDATEs are the bytes that were sent
    rules: [router.mirror]
    needs: [mirroring]
    steps:
      - {station: open}
      - {peer: connect}
      - {expect: peer_up}
      - {announce: {prefixes: [198.51.100.0/24, 203.0.113.128/26], med: 7, communities: ["64500:2", "64500:1"]}}
      - {withdraw: {prefixes: [198.51.100.0/24]}}
      - {expect: mirror}

  - id: router/scale/hundred-thousand
    title: Of 100,000 routes, none is lost
    rules: [router.updates]
    needs: [pre_policy]
    patience: 6
    steps: [{station: open}, {peer: connect}, {announce: {prefixes: [198.18.0.0/32], count: 100000}}, {expect: routes}]
