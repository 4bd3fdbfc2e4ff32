# Requirements that no test of ours can see, each with the reason.
format: 1

rules:
  exporter.retry-backoff:
    level: error
    side: exporter
    spec: RFC 7854 §3.2
    text: The active side backs off between attempts to connect.
    unobservable: It concerns the timing of connections that fail, and sets no figure.
  exporter.connection-rate:
    level: error
    side: exporter
    spec: RFC 7854 §3.2
    text: A router limits how fast sessions are set up.
    unobservable: The limit is the router's to choose.
  exporter.connection-count:
    level: warning
    side: exporter
    spec: RFC 7854 §3.2
    text: A router limits the connections from one address, by default to one.
    unobservable: Configuration may lift the limit.
  exporter.sys-values:
    level: error
    side: exporter
    spec: RFC 9736 §3.1
    text: sysName and sysDescr equal the router's MIB-II objects.
    unobservable: It takes SNMP to know them.
  exporter.string-order:
    level: error
    side: exporter
    spec: RFC 9736 §3.3
    text: Strings are reported in the order that they were configured in.
    unobservable: The configuration is not on the wire.
  exporter.termination:
    level: warning
    side: exporter
    spec: RFC 7854 §4.5
    text: A router sends a Termination before it closes, and closes after one.
    unobservable: A stream that ends does not say who ended it, or whether the router had the chance.
  exporter.mirror-buffer:
    level: warning
    side: exporter
    spec: RFC 7854 §6
    text: A router mirrors sparingly, bounds the buffer, and reports messages that it lost.
    unobservable: A loss that is not reported leaves no trace.
  exporter.distinct-instances:
    level: warning
    side: exporter
    spec: RFC 7854 §8.1
    text: Each BMP instance of a router has its own Initiation.
    unobservable: Two instances look like one that connected twice.
  exporter.self-address:
    level: warning
    side: exporter
    spec: RFC 7854 §8.2
    text: A router that lists itself as a peer uses its BMP session's address.
    unobservable: RFC 9069 replaces this section, and address translation hides the answer.
  exporter.transport-security:
    level: warning
    side: exporter
    spec: RFC 7854 §11
    text: Where security matters, sessions run over IPsec between trusted hosts.
    unobservable: It is a matter of deployment, below BMP.
  exporter.bounce-on-change:
    level: error
    side: exporter
    spec: RFC 8671 §7.2
    text: A change of filter or table name brings a Peer Down and a Peer Up (also RFC 9069 §6.1.3).
    unobservable: The change is not on the wire.
  exporter.filtered-flag:
    level: error
    side: exporter
    spec: RFC 9069 §4.2
    text: A filtered Loc-RIB has the F flag, and a name for each filter (§6.1.2).
    unobservable: Filters are not on the wire.
  exporter.loc-rib-instances:
    level: error
    side: exporter
    spec: RFC 9069 §6.1.1
    text: Each Loc-RIB instance has a peer of its own, which carries its configured name.
    unobservable: The instances are not on the wire.
  exporter.compression:
    level: warning
    side: exporter
    spec: RFC 9069 §5.4.2
    text: A router compresses and throttles Loc-RIB changes.
    unobservable: No interval is set.
  exporter.stats-without-data:
    level: error
    side: exporter
    spec: RFC 9972 §3.1
    text: A gauge is left out when its family has no data, its licence no limit (§3.2), or its feature is off (§5).
    unobservable: Zero may be data, and licences and features are not on the wire.
  exporter.stats-peer-type:
    level: error
    side: exporter
    spec: RFC 9972 §3.1
    text: A statistic about a Loc-RIB comes under the Loc-RIB's peer type, and any other under its peer's.
    unobservable: The same types serve both, and a number does not say what it counted.
  exporter.stats-pairs:
    level: warning
    side: exporter
    spec: RFC 9972 §5
    text: A router that can send both the old and the new Adj-RIB-In gauges does so.
    unobservable: What it can send is not on the wire.
  exporter.stats-operation:
    level: warning
    side: exporter
    spec: RFC 9972 §5
    text: A router puts convergence before statistics, logs discontinuities, and lets operators pace and select them (§6).
    unobservable: It is internal to the router.
  exporter.best-timestamp:
    level: warning
    side: exporter
    text: The header's timestamp is the most exact that the router has.
    unobservable: What it has is not on the wire.
  exporter.version-retry:
    level: warning
    side: exporter
    text: A router whose version was refused retries slowly.
    unobservable: No figure is set.
  exporter.path-counters:
    level: warning
    side: exporter
    text: A router counts the paths with each status.
    unobservable: The counters have no numbers yet.
  station.logging:
    level: warning
    side: station
    spec: RFC 9972 §5
    text: A station logs what it ignored, and gauges that jump or disagree, and carries on.
    unobservable: Logs have no common form.
