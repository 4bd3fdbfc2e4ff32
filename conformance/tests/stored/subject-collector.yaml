format: 1
name: a collector in format 1
command: exit 3
timeout: 2
station:
  query: cat {dir}/table.json
  fresh: true
revisions: [v3]
events:
  announce: [prefix]
each: [peers.*.routes.*]
map:
  - set: {event: announce, prefix: "{*2}"}
