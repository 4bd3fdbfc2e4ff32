# FRR's bgpd by itself, with no zebra, no privileges and no terminal port.
format: 1
name: FRR
version: /usr/lib/frr/bgpd --version
install: apt-get install frr
command: >-
  exec /usr/lib/frr/bgpd -f {dir}/bgpd.conf -M bmp -Z -S -n -l 127.0.0.1 -p {bgp_port} -P 0
  -i {dir}/bgpd.pid --vty_socket {dir}
router:
  peer_address: 127.0.0.2
  peer_as: 64500
  next_hop: 203.0.113.1
  ipv6_next_hop: 2001:db8::1
  offers: [pre_policy, post_policy, ipv6, add_path, two_byte_as, stats, mirroring]
  stats_interval: 1
files:
  bgpd.conf: |
    route-map NOTHING deny 10
    router bgp 64497
     bgp router-id 203.0.113.2
     no bgp ebgp-requires-policy
     neighbor 127.0.0.2 remote-as 64500
     neighbor 127.0.0.2 passive
     neighbor 127.0.0.2 disable-connected-check
     address-family ipv4 unicast
      neighbor 127.0.0.2 soft-reconfiguration inbound
      neighbor 127.0.0.2 route-map NOTHING out
     exit-address-family
     address-family ipv6 unicast
      neighbor 127.0.0.2 activate
      neighbor 127.0.0.2 soft-reconfiguration inbound
      neighbor 127.0.0.2 route-map NOTHING out
     exit-address-family
     bmp targets suite
      bmp connect 127.0.0.1 port {port} min-retry 100 max-retry 500
      bmp monitor ipv4 unicast pre-policy
      bmp monitor ipv4 unicast post-policy
      bmp monitor ipv6 unicast pre-policy
      bmp monitor ipv6 unicast post-policy
      bmp stats interval 1000
      bmp mirror
     exit
