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
  offers: [pre_policy, post_policy, loc_rib, ipv6, add_path, two_byte_as, stats, mirroring]
  stats_interval: 15
files:
  gobgpd.toml: |
    [global.config]
    as = 64497
    router-id = "203.0.113.2"
    port = {bgp_port}
    local-address-list = ["127.0.0.1"]

    [[neighbors]]
    config = {neighbor-address = "127.0.0.2", peer-as = 64500}
    transport.config = {passive-mode = true}
    add-paths.config = {receive = true}
    afi-safis = [{config = {afi-safi-name = "ipv4-unicast"}}, {config = {afi-safi-name = "ipv6-unicast"}}]

    [[bmp-servers]]
    [bmp-servers.config]
    address = "127.0.0.1"
    port = {port}
    route-monitoring-policy = "all"
    statistics-timeout = 15
    route-mirroring-enabled = true
