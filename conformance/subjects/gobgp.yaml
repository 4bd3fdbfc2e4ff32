# GoBGP, with every view that it has.
format: 1
name: GoBGP
version: gobgpd --version
install: apt-get install gobgpd
command: exec gobgpd -f {dir}/gobgpd.toml --api-hosts 127.0.0.1:{api_port} --pprof-disable
router:
  peer_address: 127.0.0.2
  peer_as: 64500
  next_hop: 203.0.113.1
  ipv6_next_hop: 2001:db8::1
  offers: [pre_policy, post_policy, loc_rib, ipv6, vpn, vrf, policy, add_path, two_byte_as, stats, mirroring]
  vrf: {peer_address: 127.0.0.4, rd: "64497:100", table_name: red}
  stats_interval: 15
  at_once: 4
files:
  gobgpd.toml: |
    [global.config]
    as = 64497
    router-id = "203.0.113.2"
    port = {bgp_port}
    local-address-list = ["127.0.0.1"]

    [global.apply-policy.config]
    import-policy-list = ["suite"]

    [[defined-sets.prefix-sets]]
    prefix-set-name = "rejected"
    prefix-list = [{ip-prefix = "198.19.254.0/24", masklength-range = "24..32"}]

    [[defined-sets.prefix-sets]]
    prefix-set-name = "changed"
    prefix-list = [{ip-prefix = "198.19.255.0/24", masklength-range = "24..32"}]

    [[policy-definitions]]
    name = "suite"
    [[policy-definitions.statements]]
    conditions.match-prefix-set = {prefix-set = "rejected"}
    actions = {route-disposition = "reject-route"}
    [[policy-definitions.statements]]
    conditions.match-prefix-set = {prefix-set = "changed"}
    actions = {route-disposition = "accept-route", bgp-actions = {set-med = "500"}}

    [[vrfs]]
    config = {name = "red", id = 1, rd = "64497:100", both-rt-list = ["64497:100"]}

    [[neighbors]]
    config = {neighbor-address = "127.0.0.2", peer-as = 64500}
    transport.config = {passive-mode = true}
    add-paths.config = {receive = true}
    afi-safis = [
      {config = {afi-safi-name = "ipv4-unicast"}},
      {config = {afi-safi-name = "ipv6-unicast"}},
      {config = {afi-safi-name = "l3vpn-ipv4-unicast"}},
      {config = {afi-safi-name = "l3vpn-ipv6-unicast"}},
    ]

    [[neighbors]]
    config = {neighbor-address = "127.0.0.4", peer-as = 64500, vrf = "red"}
    transport.config = {passive-mode = true}

    [[bmp-servers]]
    [bmp-servers.config]
    address = "127.0.0.1"
    port = {port}
    route-monitoring-policy = "all"
    statistics-timeout = 15
    route-mirroring-enabled = true
