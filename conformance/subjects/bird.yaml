# BIRD 3, with no privileges, and with its control socket in the scratch folder.
format: 1
name: BIRD
version: PATH=$PATH:/usr/sbin; bird --version
install: apt-get install bird3
command: PATH=$PATH:/usr/sbin; exec bird -f -c {dir}/bird.conf -s {dir}/bird.ctl
router:
  peer_address: 127.0.0.2
  peer_as: 64500
  next_hop: 203.0.113.1
  ipv6_next_hop: 2001:db8::1
  offers: [pre_policy, post_policy, ipv6, vpn, policy, add_path, two_byte_as]
  retry_interval: 10
  at_once: 4
files:
  bird.conf: |
    log stderr all;
    router id 203.0.113.2;
    vpn4 table vpn4_routes;
    vpn6 table vpn6_routes;
    protocol device {}
    filter suite_policy {
      if net ~ [ 198.19.254.0/24+ ] then reject;
      if net ~ [ 198.19.255.0/24+ ] then bgp_med = 500;
      accept;
    }
    protocol bgp suite {
      local 127.0.0.1 port {bgp_port} as 64497;
      neighbor 127.0.0.2 as 64500;
      strict bind yes;
      passive yes;
      multihop;
      error wait time 0, 0;
      ipv4 { import filter suite_policy; export none; import table on; add paths rx; };
      ipv6 { import all; export none; import table on; add paths rx; };
      vpn4 mpls { table vpn4_routes; import all; export none; import table on; };
      vpn6 mpls { table vpn6_routes; import all; export none; import table on; };
    }
    protocol bmp {
      station address ip 127.0.0.1 port {port};
      monitoring rib in pre_policy;
      monitoring rib in post_policy;
    }
