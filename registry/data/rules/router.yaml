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
  router.added-attributes:
    level: warning
    side: exporter
    spec: RFC 4271 §3.2
    text: The view before policy is unprocessed, so it has no attribute that the router filled in, such as a default LOCAL_PREF.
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
    spec: RFC 7911 §2
    text: Paths to one prefix stay apart, and each can be withdrawn by itself.
    needs_bgp: true
  router.same-path-ids:
    level: warning
    side: exporter
    spec: RFC 7854 §5
    text: An Adj-RIB-In has the path IDs that the peer gave. No BMP text requires that, and a path ID has no meaning beyond its session.
    needs_bgp: true
  router.stats:
    level: error
    side: exporter
    spec: RFC 7854 §4.8
    text: Counts of routes agree with what the router has received, rejected and sent.
    needs_bgp: true
  router.stats-before-policy:
    level: warning
    side: exporter
    spec: RFC 9972 §3.2
    text: Statistics 7 and 9 also count the routes that policy rejects. RFC 7854 leaves that open.
    needs_bgp: true
  router.mirror:
    level: error
    side: exporter
    spec: RFC 7854 §4.7
    text: A mirrored message is the very bytes that were received.
    needs_bgp: true
  router.policy:
    level: error
    side: exporter
    spec: RFC 7854 §4.2
    text: What import policy rejects or changes shows as it was sent before policy, and as the policy left it after.
    needs_bgp: true
  router.instance:
    level: error
    side: exporter
    spec: RFC 7854 §4.2
    text: A peer in a VRF has that instance's peer type and distinguisher, in its Peer Up and in its routes.
    needs_bgp: true
  router.time:
    level: error
    side: exporter
    spec: RFC 7854 §4.2
    text: A route's timestamp is zero, or the time at which the route was received, selected or sent.
    needs_bgp: true
  router.event-time:
    level: warning
    side: exporter
    spec: RFC 7854 §4.2
    text: The timestamp of a withdrawal, Peer Up, Peer Down, Stats Report or mirrored message is zero, or the time of that event. The RFC defines it only for routes.
    needs_bgp: true
  router.timestamp-tlv:
    level: error
    side: exporter
    text: A Timestamp TLV has the time of the event that its type names, for each route that it applies to.
    needs_bgp: true
  exporter.unknown-time:
    level: error
    side: exporter
    spec: RFC 7854 §5
    text: A router that does not know when a route arrived sends a timestamp of zero.
    needs_bgp: true
  exporter.adj-rib-out-truth:
    level: error
    side: exporter
    spec: RFC 8671 §5.1
    text: The Adj-RIB-Out after policy is what was sent, and the O and L flags name the right view.
    needs_bgp: true
  exporter.table-name:
    level: error
    side: exporter
    spec: RFC 9069 §5.2.1
    text: A VRF/Table Name is the table's real name.
    needs_bgp: true
