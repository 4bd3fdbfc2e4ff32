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
    text: An attribute's Optional and Transitive flags are those of its type.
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
  update.labels:
    level: error
    side: exporter
    spec: RFC 8277 §2.2
    text: Without the Multiple Labels capability, an announced NLRI has one label, with its S bit set.
  update.own-as:
    level: warning
    side: exporter
    spec: RFC 4271 §5.1.2
    text: A path received from an external peer starts with that peer's AS. One that starts with the router's own AS was probably formatted for sending.
