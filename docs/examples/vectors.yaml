format: 1
cases:
  - id: example/two-prefixes
    title: One UPDATE announces two prefixes
    rules: [station.routes]
    wire: |
      $route_monitoring( $peer $carry( $announce( 18 c63364  18 cb0071 ) ) )
    events:
      - {event: announce, prefix: 198.51.100.0/24}
      - {event: announce, prefix: 203.0.113.0/24}
