# `bmpspec registry trace` shows the sentence behind each line.
format: 1
spec: RFC 8671
requirements:
  - {section: §3, fingerprint: b049c43f-bbd99df2206fe5edc15a1ced2772b348, rules: [exporter.adj-rib-out-truth]}
  - {section: §4, fingerprint: dc542558-6e8b2d0459c275018dc916602bafca06, rules: [peer.reserved-flags, station.reserved-flags]}
  - {section: §5.1, fingerprint: 761477f5-bbd995f270dfe58ece5a1ced2f72b249, rules: [exporter.adj-rib-out-truth, update.too-long]}
  - {section: §5.1, fingerprint: ea55c500-b084ee97c1dd356f044b36c9db0b9947, rules: [exporter.adj-rib-out-truth]}
  - {section: §5.2, fingerprint: 7a93cc64-ab81f40d3c62697ff28bf7ff23165923, rules: [update.attribute-missing, update.attribute]}
  - {section: §5.2, fingerprint: aecff4c9-6088e657c9bdd96f093b38c9db1b99fc, rules: [exporter.adj-rib-out-truth]}
  - {section: §6.1, fingerprint: e84b589c-8c8db09dfc6ad5000f0b3f3360ee9543, rules: [exporter.adj-rib-out-truth, station.views]}
  - {section: §6.2, fingerprint: 5d563636-b69de66d7c6bba80635582c711e7b506, rules: [stats.o-flag]}
  - {section: §6.2, fingerprint: caa4eba9-ddad478d32c4e5016bdb07e65bb25b3f, rules: [station.o-flag]}
  - {section: §6.3, fingerprint: bfb0f494-b04511cd3dbeeaa33bb8bfe659b4d751, rules: [station.o-flag]}
  - {section: §6.3.1, fingerprint: 1b7b38fd-aadb0d523ce0e30f7481204e18b252d1, rules: [station.string-order]}
  - {section: §7.2, fingerprint: aaacc8de-b0707ad1976c9ebdf935b0f84acfd951, rules: [exporter.bounce-on-change, loc-rib.names]}
  - {section: §8, fingerprint: 651ec4f7-d09418cfdc88d1fb333733d611bd5276, rules: [exporter.transport-security]}
