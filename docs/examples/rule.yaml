format: 1
rules:
  example.dated-peer-up:
    level: warning
    side: exporter
    spec: Example policy §1
    text: Our routers date each Peer Up.
    in: peer_up
    require: peer.seconds
