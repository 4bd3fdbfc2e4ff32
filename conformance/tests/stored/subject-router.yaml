format: 1
name: a router in format 1
version: echo 2.0
command: exit 3
revisions: [draft-20]
router:
  peer_address: 127.0.0.2
  peer_as: 64500
  next_hop: 203.0.113.1
  ipv6_next_hop: 2001:db8::1
  offers: [pre_policy, post_policy, rib_out_pre, rib_out_post, ipv6, vpn, vrf, policy, add_path, two_byte_as, stats, mirroring]
  offers_since: {"2.0": [loc_rib]}
  stats_interval: 1
  retry_interval: 1
  clock_tolerance: 0.5
  table_name: global
  vrf: {peer_address: 127.0.0.4, rd: "64497:100", table_name: red}
  second_peer: {peer_address: 127.0.0.3, peer_as: 64501}
  at_once: 2
