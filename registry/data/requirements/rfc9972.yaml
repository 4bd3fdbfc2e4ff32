# `bmpspec registry trace` shows the sentence behind each line.
format: 1
spec: RFC 9972
requirements:
  - {section: §2, fingerprint: b049c43f-bbd99df2206fe5edc15a1ced2772b348, rules: [exporter.adj-rib-out-truth]}
  - {section: §3.1, fingerprint: 58f137e5-0725108db1bddb0cc49bcec6c493afa8, rules: [tlv.length]}
  - {section: §3.1, fingerprint: 9a1d6949-76f2e34d042d142e2658670ace470373, rules: [tlv.repeated]}
  - {section: §3.1, fingerprint: 90bf88d0-2a8cad1dfeb1880f242b38cd2f70ab48, rules: [tlv.length]}
  - {section: §3.1, fingerprint: a0dfc735-961f6addca2b1482235068e4bc2757a6, rules: [tlv.repeated]}
  - {section: §3.1, fingerprint: 9dc14295-b677679df42425b1cf5b3b44b4d7d7a7, rules: [exporter.stats-without-data, stats.family]}
  - {section: §3.1, fingerprint: 7e59c264-767b92f3f427988f24a591260de75d51, rules: [exporter.stats-peer-type]}
  - {section: §3.1, fingerprint: 62ff23c4-c48601fcf9f6650ead20b0412d046f6f, rules: [stats.loc-rib, exporter.stats-peer-type]}
  - {section: §3.1, fingerprint: f215cb44-a14112e3177b6752716900c29fea4dc6, rules: [station.unknown-stat]}
  - {section: §3.2, fingerprint: b4316003-b303aa44fa6a75145bab3a938f8657a8, rules: [exporter.stats-without-data]}
  - {section: §3.2, fingerprint: b4316003-b303aa44fa6a75145bab3a938f8657a8, rules: [exporter.stats-without-data]}
  - {section: §5, fingerprint: db780c5d-bc88fbd9246459a81ab4e9b04f41d25d, rules: [exporter.stats-pairs]}
  - {section: §5, fingerprint: 6e0429e6-2cc7fcfa2f1f6ed03d20aa87c151dc30, rules: [exporter.stats-pairs]}
  - {section: §5, fingerprint: 9159ac2b-c90e7762ccbfeb0550cbf84826cd6c6a, rules: [exporter.stats-without-data]}
  - {section: §5, fingerprint: 1b41954e-467c92f3f42fb8852050602b0dc75d51, rules: [exporter.stats-peer-type]}
  - {section: §5, fingerprint: b85dc433-93e9ba0b5066992f2e326e06634f47aa, rules: [station.stats, station.logging]}
  - {section: §5, fingerprint: 2508ff49-b31738fc1942150e3d3b670920f00731, rules: [station.stats, station.logging]}
  - {section: §5, fingerprint: 2af47def-3be6042ca48c77952eaa6221584c5365, rules: [exporter.stats-operation]}
  - {section: §5, fingerprint: 5879a318-b826f815606a7a4025a066ce8e19fcad, none: "It leaves a choice to the router or its operator, and asks nothing of a station."}
  - {section: §5, fingerprint: 946422e0-97ea670f54a3c9b323346efb084753a8, rules: [exporter.stats-operation, station.logging]}
  - {section: §6, fingerprint: 0d9cb130-dbb4f8a32b17981a405b260e8412c6f3, none: "It is advice to operators."}
  - {section: §6, fingerprint: b2f7119b-467f75cc396ae30f3600678f440df13b, rules: [exporter.stats-operation]}
  - {section: §6, fingerprint: 6cbffdd5-d9406493dd59eed5a5073a7dec0f6c86, none: "It is advice to operators."}
  - {section: §6, fingerprint: eabc0397-d12174532d98c5c56a1e5298cdded480, none: "It is advice to operators."}
  - {section: §6, fingerprint: 10d3ca55-5ba21306e9fac0cd3830dd7614aaf4fe, rules: [exporter.stats-operation]}
  - {section: §6, fingerprint: b8e9aa2c-c0800292626153ba2acb656750431377, none: "It leaves a choice to the router or its operator, and asks nothing of a station."}
  - {section: §6, fingerprint: bc099cd4-d9a884e30c6ed5f9b10037a16ec3d838, none: "It is advice to operators."}
  - {section: §6, fingerprint: 5e7e74a5-e7e7640310e05e032d3b67622148ab9a, none: "It is advice to operators."}
  - {section: §7, fingerprint: bd8562b9-7c7ee5602a8cf3b92b0037ef679af932, none: "It is advice to operators."}
