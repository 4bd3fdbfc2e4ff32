format: 1
parts:
  first_route: $route_monitoring( $peer $carry( $announce( 18 c63364 ) ) )
defaults:
  extension: {type: rel}
cases:
  - id: stored/levels
    title: A vector with a level and freedoms of its own
    rules: [station.routes]
    spec: RFC 7854 §4.6
    revisions: [v3]
    should: To show the key
    about: [prefix]
    any_warnings: true
    complaint: To show the key
    wire: $first_route
    events: [{event: announce, prefix: 198.51.100.0/24}]
    alternatives:
      - {because: To show the key, events: []}
    never: [{event: withdraw}]

  - id: stored/finding-level
    title: A vector that gives a finding's level
    rules: [session.no-initiation]
    revisions: [v3]
    survive: To show the key
    opening: none
    start: unknown
    wire: $peer_is_up
    events: [{event: peer_up}]
    findings: [session.no-initiation]
    levels: {session.no-initiation: warning}

  - id: stored/two-sessions
    title: A vector in which a router connects again
    rules: [station.routers]
    revisions: [v3]
    wire: $first_route
    events: [{event: announce, prefix: 198.51.100.0/24}]
    then:
      - session: 1
        replaces: 0
        wire: $hello
        events: [{event: initiation, tlvs: [{type: sys_descr, value: test router}, {type: sys_name, value: r1}]}]

  - id: stored/extension
    title: A vector of an extension
    rules: [station.routes]
    since: draft-21
    extension: rel
    wire: $first_route
    events: [{event: announce, prefix: 198.51.100.0/24}]
