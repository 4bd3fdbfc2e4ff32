format: 1
name: a subject in format 1
version: echo 1.0
install: cargo install bmpspec
decoder: pcap
command: sh {dir}/run.sh {revision}
files:
  run.sh: exec "$BMPSPEC" decode - --revision "$1" --format events
revisions: [v3, draft-20]
events:
  announce: [prefix, as_path]
only:
  family: [ipv4_unicast]
map:
  - when: {event: announce}
    set: {event: announce, prefix: "{prefix}", as_path: "<{as_path}>"}
    rewrite: {as_path: ["[<>]", ""]}
