# Rotonda keeps a table, and answers over HTTP.
format: 1
name: Rotonda
version: rotonda --version
install: cargo install --locked rotonda, and apt-get install curl
command: exec rotonda -c {dir}/rotonda.conf
station:
  query: curl -sSf --noproxy '*' http://127.0.0.1:{api_port}/api/v1/ribs/'{ipv4,ipv6}'unicast/routes
files:
  rotonda.conf: |
    log_level = "warn"
    log_target = "stderr"
    http_listen = ["127.0.0.1:{api_port}"]
    units.bmp-in = {type = "bmp-tcp-in", listen = "127.0.0.1:{port}"}
    units.rib = {type = "rib", sources = ["bmp-in"]}
    targets.null = {type = "null-out", sources = ["rib"]}
revisions: [v3]
events:
  announce: [peer_address, peer_as, peer_distinguisher, rib, prefix, as_path]
only:
  family: [ipv4_unicast, ipv6_unicast]

each: [data.routes.*, included.moreSpecifics.*.routes.*]  # the default route, and all the others
map:
  - when: {status: active}
    set: {event: announce, prefix: "{nlri}", peer_address: "{ingress.remote_addr}", peer_as: "{ingress.remote_asn}"}
  - {when: {ingress.peer_type: GlobalInstance}, set: {peer_distinguisher: "0:0"}}
  - set: {peer_distinguisher: "{ingress.distinguisher}", as_path: "{pathAttributes.*.asPath}"}
  - rewrite: {as_path: ['AS_SET\((.*?)\)', '{$1}']}
  - rewrite: {as_path: ['AS_CONFED_SET\((.*?)\)', '[$1]']}
  - rewrite: {as_path: ['AS_CONFED_SEQUENCE|AS|,', '']}
  - {when: {ingress.peer_rib_type: inPre}, set: {rib: adj_rib_in_pre}}
  - {when: {ingress.peer_rib_type: inPost}, set: {rib: adj_rib_in_post}}
  - {when: {ingress.peer_rib_type: outPre}, set: {rib: adj_rib_out_pre}}
  - {when: {ingress.peer_rib_type: outPost}, set: {rib: adj_rib_out_post}}
  - {when: {ingress.peer_rib_type: loc}, set: {rib: loc_rib}}
  - {when: {ingress.peer_rib_type: loc, ingress.remote_addr: "::"}, set: {peer_address: 0.0.0.0}}  # both are zero
