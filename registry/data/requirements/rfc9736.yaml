# `bmpspec registry trace` shows the sentence behind each line.
format: 1
spec: RFC 9736
requirements:
  - {section: §3.1, fingerprint: 54258ba8-3a8e53acbc4d3539f1bb2062147682e0, rules: [station.string-order, exporter.string-order]}
  - {section: §3.1, fingerprint: 197cc4b9-068218913dc74589c7f0f49134a0753d, rules: [exporter.sys-values, tlv.text]}
  - {section: §3.1, fingerprint: db9275fa-06821a4e3dc94587c7f0f4a134a6a23d, rules: [exporter.sys-values, tlv.text]}
  - {section: §3.2, fingerprint: d187622c-b612125737e56803c780f4bbfba1529d, rules: [station.peer-up]}
  - {section: §3.3, fingerprint: 3e953196-3a8e53129c4d373fe1bb2a621478d2e0, rules: [station.string-order, exporter.string-order]}
  - {section: §3.3, fingerprint: 4fa98a5f-768b7e9c33601e39ce35fed65473b97f, rules: [exporter.table-name, tlv.text]}
  - {section: §3.3, fingerprint: c15378ce-8dd4965a21c53569b24036b54c95734c, rules: [tlv.length]}
