# Whether a feed tells the truth. These show only to a test that is also the router's BGP peer.
format: 1

rules:
  router.peer-up:
    level: error
    side: exporter
    spec: RFC 7854 §4.10
    text: A Peer Up carries the OPENs, addresses and ports that the BGP session used.
    needs_bgp: true
  router.dump:
    level: error
    side: exporter
    spec: RFC 7854 §3.3
    text: A station that connects gets each established peer and all its routes.
    needs_bgp: true
  router.end-of-rib:
    level: error
    side: exporter
    spec: RFC 7854 §5
    text: The dump of each peer ends with End-of-RIB.
    needs_bgp: true
  router.updates:
    level: error
    side: exporter
    spec: RFC 7854 §5
    text: Every announcement, change and withdrawal reaches the station, in the view that held the route.
    needs_bgp: true
  router.attributes:
    level: error
    side: exporter
    spec: RFC 7854 §5
    text: The view before policy has the attributes that the peer sent.
    needs_bgp: true
  router.views:
    level: error
    side: exporter
    spec: RFC 7854 §5
    text: Routes before policy have the L flag clear, routes after it have it set, and selected routes are in a Loc-RIB peer.
    needs_bgp: true
  router.peer-down:
    level: error
    side: exporter
    spec: RFC 7854 §4.9
    text: A Peer Down has the reason and the data of what ended the session.
    needs_bgp: true
  router.path-ids:
    level: error
    side: exporter
    spec: RFC 7911 §3
    text: Paths that differ only in their path ID stay apart, under the IDs that the peer gave them.
    needs_bgp: true
  router.stats:
    level: error
    side: exporter
    spec: RFC 7854 §4.8
    text: Route gauges agree with the routes that the router holds.
    needs_bgp: true
  router.mirror:
    level: error
    side: exporter
    spec: RFC 7854 §4.7
    text: A mirrored message is the very bytes that were received.
    needs_bgp: true
