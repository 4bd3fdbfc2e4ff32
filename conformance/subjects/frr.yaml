# FRR's bgpd by itself, with no zebra, no privileges and no terminal port. A `bgpd` on the PATH comes before Debian's.
format: 1
name: FRR
version: PATH=$PATH:/usr/lib/frr; bgpd --version
install: apt-get install frr
# Without zebra, newer versions know no IPv6 address of their own, and then refuse the family unless they get this flag.
command: >-
  PATH=$PATH:/usr/lib/frr;
  exec bgpd -f {dir}/bgpd.conf -M bmp -Z -S -n -l 127.0.0.1 -p {bgp_port} -P 0 -i {dir}/bgpd.pid --vty_socket {dir}
  $(bgpd --help | grep -o -e '--v6-with-v4-nexthop[s]*')
router:
  peer_address: 127.0.0.2
  peer_as: 64500
  next_hop: 203.0.113.1
  ipv6_next_hop: 2001:db8::1
  offers: [pre_policy, post_policy, ipv6, vpn, policy, add_path, two_byte_as, stats, mirroring]
  offers_since: {"10.0": [loc_rib]}
  stats_interval: 1
  at_once: 4
files:
  # Older versions pass over the lines about the Loc-RIB.
  bgpd.conf: |
    ip prefix-list REJECTED permit 198.19.254.0/24 le 32
    ip prefix-list CHANGED permit 198.19.255.0/24 le 32
    route-map SUITE deny 10
     match ip address prefix-list REJECTED
    route-map SUITE permit 20
     match ip address prefix-list CHANGED
     set metric 500
    route-map SUITE permit 30
    route-map NOTHING deny 10
    router bgp 64497
     bgp router-id 203.0.113.2
     no bgp ebgp-requires-policy
     neighbor 127.0.0.2 remote-as 64500
     neighbor 127.0.0.2 passive
     neighbor 127.0.0.2 disable-connected-check
     address-family ipv4 unicast
      neighbor 127.0.0.2 soft-reconfiguration inbound
      neighbor 127.0.0.2 route-map SUITE in
      neighbor 127.0.0.2 route-map NOTHING out
     exit-address-family
     address-family ipv6 unicast
      neighbor 127.0.0.2 activate
      neighbor 127.0.0.2 soft-reconfiguration inbound
      neighbor 127.0.0.2 route-map NOTHING out
     exit-address-family
     address-family ipv4 vpn
      neighbor 127.0.0.2 activate
      neighbor 127.0.0.2 soft-reconfiguration inbound
      neighbor 127.0.0.2 route-map NOTHING out
     exit-address-family
     address-family ipv6 vpn
      neighbor 127.0.0.2 activate
      neighbor 127.0.0.2 soft-reconfiguration inbound
      neighbor 127.0.0.2 route-map NOTHING out
     exit-address-family
     bmp targets suite
      bmp connect 127.0.0.1 port {port} min-retry 100 max-retry 500
      bmp stats interval 1000
      bmp mirror
      bmp monitor ipv4 unicast pre-policy
      bmp monitor ipv4 unicast post-policy
      bmp monitor ipv6 unicast pre-policy
      bmp monitor ipv6 unicast post-policy
      bmp monitor ipv4 vpn pre-policy
      bmp monitor ipv4 vpn post-policy
      bmp monitor ipv6 vpn pre-policy
      bmp monitor ipv6 vpn post-policy
      bmp monitor ipv4 unicast loc-rib
      bmp monitor ipv6 unicast loc-rib
     exit
