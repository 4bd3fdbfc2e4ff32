# `bmpspec registry trace` shows the sentence behind each line.
format: 1
spec: RFC 9069
requirements:
  - {section: §3, fingerprint: 03786040-b5de9df2207f63efc15b10cd0f7c5a4a, rules: [exporter.adj-rib-out-truth]}
  - {section: §4.2, fingerprint: d79ef612-cb8957f03c0f1e5f073515161dea5f11, rules: [loc-rib.local-routes]}
  - {section: §4.2, fingerprint: d2f303cb-b582179520749eefc4ab3d150e62a0e7, rules: [exporter.filtered-flag, loc-rib.filtered-flag]}
  - {section: §4.2, fingerprint: dc542558-6e8b2d0459c275018dc916602bafca06, rules: [peer.reserved-flags, station.reserved-flags]}
  - {section: §5, fingerprint: 9866816f-15a0bf9c29e590068dc630162aa77eea, rules: [station.loc-rib]}
  - {section: §5.1, fingerprint: 608bb224-ceae86c336a6c83eed21b1212a546260, rules: [loc-rib.address, loc-rib.identity, peer.up-type]}
  - {section: §5.2, fingerprint: 8a75bf65-3e65c697a622fd84a33cb315fdc7b4a5, rules: [loc-rib.four-octet-as, loc-rib.family, update.path-ids]}
  - {section: §5.2.1, fingerprint: 4fa98a5f-768b7e9c33601e39ce35fed65473b97f, rules: [exporter.table-name, tlv.text]}
  - {section: §5.2.1, fingerprint: c15378ce-8dd4965a21c53569b24036b54c95734c, rules: [tlv.length]}
  - {section: §5.2.1, fingerprint: 21d04555-b388ad9f7a84252f556b4d43748a37a6, rules: [exporter.loc-rib-instances]}
  - {section: §5.2.1, fingerprint: 774228d0-368bdf9f316fe84f9d35bf16c4e45e00, rules: [loc-rib.global-name]}
  - {section: §5.2.1, fingerprint: 7356f6aa-e07782f932dc7a13c06b84c1141fd566, rules: [loc-rib.down-name]}
  - {section: §5.2.1, fingerprint: 4fa98a5f-768b7e9c33601e39ce35fed65473b97f, rules: [exporter.table-name, tlv.text]}
  - {section: §5.2.1, fingerprint: c15378ce-8dd4965a21c53569b24036b54c95734c, rules: [tlv.length]}
  - {section: §5.2.1, fingerprint: 21d04555-b388ad9f7a84252f556b4d43748a37a6, rules: [exporter.loc-rib-instances]}
  - {section: §5.2.1, fingerprint: 774228d0-368bdf9f316fe84f9d35bf16c4e45e00, rules: [loc-rib.global-name]}
  - {section: §5.2.1, fingerprint: 7356f6aa-e07782f932dc7a13c06b84c1141fd566, rules: [loc-rib.down-name]}
  - {section: §5.2.1, fingerprint: 3e953196-3a8e53129c4d373fe1bb2a621478d2e0, rules: [station.string-order, exporter.string-order]}
  - {section: §5.3, fingerprint: 4b880663-b06e1df7f2b36a63326d843a14dfd55f, rules: [loc-rib.down-reason]}
  - {section: §5.3, fingerprint: 4fa98a5f-768b7e9c33601e39ce35fed65473b97f, rules: [exporter.table-name, tlv.text]}
  - {section: §5.3, fingerprint: c15378ce-8dd4965a21c53569b24036b54c95734c, rules: [tlv.length]}
  - {section: §5.3, fingerprint: 39f14232-b072726d93ff2e14708bb05cb412f61f, rules: [loc-rib.down-name]}
  - {section: §5.4.1, fingerprint: 70e4e80b-b077c2fcf1326bb8736cbf172227b9aa, rules: [update.as-width]}
  - {section: §5.4.2, fingerprint: cfc9a117-5ab1d6cc2c48d5cb030c17a11fe70b30, rules: [exporter.compression]}
  - {section: §5.5, fingerprint: 7c8e7f3d-6528c6dec68775812d0b172bdbbe1c3c, rules: [station.loc-rib-mirroring]}
  - {section: §6.1.1, fingerprint: 8cb4e3ed-f4f66b0d842da30f2dc5eb16c4dece6c, rules: [exporter.loc-rib-instances]}
  - {section: §6.1.1, fingerprint: aa323c28-bbf9caf7a62d45185805bb96cedb55a3, rules: [loc-rib.family, peer.up-first]}
  - {section: §6.1.1, fingerprint: fde79998-a94228f3a67c56b7e08630d20667e512, rules: [station.loc-rib]}
  - {section: §6.1.2, fingerprint: 461adfd4-d59e149dc9630c8d0a2b3be118c7f516, rules: [loc-rib.names, exporter.filtered-flag]}
  - {section: §6.1.3, fingerprint: aaacc8de-b0707ad1976c9ebdf935b0f84acfd951, rules: [exporter.bounce-on-change, loc-rib.names]}
  - {section: §7, fingerprint: a52e9a44-d08d51cfdc58c1183337f3e6113f3276, rules: [exporter.transport-security]}
  - {section: §8.3, fingerprint: 4fa98a5f-768b7e9c33601e39ce35fed65473b97f, rules: [exporter.table-name, tlv.text]}
  - {section: §8.3, fingerprint: c15378ce-8dd4965a21c53569b24036b54c95734c, rules: [tlv.length]}
