# pmacct's BMP daemon, observed through its message log.
format: 1
name: pmacct
version: PATH=$PATH:/usr/sbin pmbmpd -V
install: apt-get install pmacct
station: {output: messages.json}
timeout: 20  # it clears 2 MB for each peer, and one case has 1,100
command: PATH=$PATH:/usr/sbin exec pmbmpd -f {dir}/pmbmpd.conf
files:
  pmbmpd.conf: |
    bmp_daemon_ip: 127.0.0.1
    bmp_daemon_port: {port}
    bmp_daemon_max_peers: 16
    bmp_daemon_msglog_file: {dir}/messages.json
revisions: [v3]

# A route's `rd` is the NLRI's or the peer's, never both, so routes are not held to a distinguisher.
events:
  initiation: [tlvs]
  peer_up: &peer [peer_address, peer_as, peer_distinguisher]
  peer_down: *peer
  stat: [peer_address, peer_as, peer_distinguisher, stat_type, value]
  announce: [peer_address, rib, prefix, path_id, as_path]
  withdraw: [peer_address, rib, prefix, path_id]
  termination: []
only:
  peer_type: [global, rd_instance, loc_rib]  # it does not report a Local Instance's distinguisher
  family: [ipv4_unicast, ipv6_unicast, ipv4_labelled, ipv6_labelled, ipv4_vpn, ipv6_vpn]
  stat_type: [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17]

map:
  - set: {peer_address: "{peer_ip}", peer_as: "{peer_asn}"}
  - {when: {peer_type: 0}, set: &no_rd {peer_distinguisher: "0:0"}}  # it leaves out a distinguisher of zero
  - {when: {peer_type: 3}, set: *no_rd}
  - set: {peer_distinguisher: "{rd}"}
    rewrite: {peer_distinguisher: ['^\d:(.+:)', $1]}  # pmacct puts the type in front
  - when: {bmp_msg_type: init}
    set: {event: initiation}
    tlvs: {string: "{bmp_init_info_string}", sys_descr: "{bmp_init_info_sysdescr}", sys_name: "{bmp_init_info_sysname}"}
  - {when: {bmp_msg_type: term}, set: {event: termination}}
  - {when: {bmp_msg_type: peer_up}, set: {event: peer_up}}
  - {when: {bmp_msg_type: peer_down}, set: {event: peer_down}}
  - {when: {bmp_msg_type: stats}, set: {event: stat, stat_type: "{counter_type}", value: "{counter_value}"}}
  - {when: {counter_type_str: Unknown}, set: {event: null}}  # logged as bytes, and not as a statistic
  - {when: {bmp_msg_type: route_monitor, log_type: update}, set: {event: announce}}
  - {when: {bmp_msg_type: route_monitor, log_type: withdraw}, set: {event: withdraw}}
  - when: {bmp_msg_type: route_monitor}
    set: {prefix: "{ip_prefix}", path_id: "{as_path_id}", as_path: "{as_path}"}
    rewrite: {as_path: [",", " "]}
  - {when: {is_in: 1, is_post: 0}, set: {rib: adj_rib_in_pre}}
  - {when: {is_in: 1, is_post: 1}, set: {rib: adj_rib_in_post}}
  - {when: {is_out: 1, is_post: 0}, set: {rib: adj_rib_out_pre}}
  - {when: {is_out: 1, is_post: 1}, set: {rib: adj_rib_out_post}}
  - {when: {is_loc: 1}, set: {rib: loc_rib}}
