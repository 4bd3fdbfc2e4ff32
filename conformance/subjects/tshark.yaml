# Wireshark's dissector, through its command line.
format: 1
name: tshark
version: tshark --version
install: apt-get install tshark
decoder: pdml
command: tshark -n -r - -d tcp.port==1790,bmp -T pdml
revisions: [v3]
events:
  initiation: [tlvs, unknown_tlvs]
  peer_up: &peer [peer_address, peer_as, peer_distinguisher]
  peer_down: *peer
  mirror: *peer
  stat: [peer_address, peer_as, peer_distinguisher, stat_type, value]
  announce: [peer_address, peer_as, peer_distinguisher, rib, prefix, path_id, as_path]
  withdraw: [peer_address, peer_as, peer_distinguisher, rib, prefix, path_id]
  termination: []
  error: []
only:
  stat_type: [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15, 16, 17]
