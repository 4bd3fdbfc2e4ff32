# The UPDATE in a Route Monitoring message.
format: 1

rules:
  update.layout:
    level: error
    side: exporter
    spec: RFC 4271 §4.3
    text: The PDU is an UPDATE with a marker of ones, and its lengths and attributes fit inside it. Each MP attribute comes at most once.
  update.attribute:
    level: error
    side: exporter
    spec: RFC 4271 §6.3
    text: An attribute's value has the length and form of its type. Before policy, an Adj-RIB-Out may leave mandatory attributes empty (RFC 8671 §5.2).
  update.attribute-flags:
    level: error
    side: exporter
    spec: RFC 4271 §6.3
    text: An attribute's Optional and Transitive flags are those of its type. Only an optional transitive one is partial, and the four unused flags are clear (§4.3).
  update.attribute-repeated:
    level: error
    side: exporter
    spec: RFC 4271 §5
    text: No attribute comes twice.
  update.attribute-missing:
    level: error
    side: exporter
    spec: RFC 4271 §5
    text: An announcement has ORIGIN and AS_PATH, and NEXT_HOP if it uses the NLRI field.
  update.next-hop:
    level: error
    side: exporter
    spec: RFC 7606 §7.11
    text: The next hop in MP_REACH_NLRI has a length that its family allows (RFC 4760 §3, RFC 8950 §3). For a VPN it starts with a distinguisher of zero (RFC 4364 §4.3.2, RFC 4659 §3.2.1).
  update.extended-next-hop:
    level: warning
    side: exporter
    spec: RFC 8950 §4
    text: IPv4 routes have an IPv6 next hop only if their receiver's OPEN has the Extended Next Hop capability for that family. Policy can set one too, so this is no error.
  update.reserved:
    level: error
    side: exporter
    spec: RFC 4760 §3
    text: The byte between the next hop and the NLRIs of MP_REACH_NLRI is zero.
  update.nlri:
    level: error
    side: exporter
    spec: RFC 4271 §4.3
    text: Each NLRI has a length that its family allows, and fits in its field.
  update.unknown-family:
    level: note
    side: exporter
    spec: RFC 4760 §3
    text: NLRIs of a family that this suite cannot divide are not checked.
  update.path-ids:
    level: error
    side: exporter
    spec: RFC 7911 §5
    text: NLRIs have path IDs exactly where the Peer Up or the Stateless Parsing TLVs say so.
  update.as-width:
    level: error
    side: exporter
    spec: RFC 7854 §4.2
    text: AS numbers in AS_PATH are two bytes wide when the A flag is set, and otherwise four, as they always are in a Loc-RIB (RFC 9069 §5.4.1).
  update.as4-attributes:
    level: warning
    side: exporter
    spec: RFC 7854 §4.2
    text: An UPDATE with 4-byte AS numbers has no AS4_PATH or AS4_AGGREGATOR.
  update.aggregator-width:
    level: warning
    side: exporter
    spec: RFC 6793 §4.1
    text: AGGREGATOR has an AS number as wide as those of AS_PATH, or else as those of the BGP session.
  update.too-long:
    level: warning
    side: exporter
    spec: RFC 8654 §4
    text: The Adj-RIB-Out after policy is what was sent, and an UPDATE of over 4,096 bytes goes only to a peer with the Extended Message capability. The router may have packed its routes anew, so this is a warning.
  update.labels:
    level: error
    side: exporter
    spec: RFC 8277 §2.2
    text: Without the Multiple Labels capability, an announced NLRI has one label, with its S bit set.
  update.withdrawn-labels:
    level: error
    side: exporter
    spec: RFC 8277 §2.4
    text: A withdrawal has three bytes in place of its labels, however many were announced. A station that follows the RFC reads a wrong prefix from a stack.
  update.own-as:
    level: warning
    side: exporter
    spec: RFC 4271 §5.1.2
    text: A path received from an external peer starts with that peer's AS. One there or in a Loc-RIB that starts with the router's own AS was probably formatted for sending.
