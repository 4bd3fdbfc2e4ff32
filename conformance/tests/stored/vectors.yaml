format: 1
parts:
  red: $VRF_NAME $indexed( 0001 "red" )
cases:
  - id: stored/first-nlri
    title: A vector in format 1
    rules: [station.index, index.range]
    since: draft-12
    opening: peer-up
    unordered: true
    cut_every: 50
    wire: |
      $route_monitoring( $peer $red | $carry( $announce( 18 c63364 times1( 18 cb0071 ) ) ) )  # two routes
    events:
      - {event: announce, prefix: 198.51.100.0/24, tlvs: [{type: vrf_table_name, value: red}]}
      - {event: announce, prefix: 203.0.113.0/24, optional: To show the key}
