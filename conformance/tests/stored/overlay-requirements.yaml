format: 1
spec: draft-example-bmp-dampening-00
requirements:
  - {section: §3.1, fingerprint: 54258ba8-3a8e53acbc4d3539f1bb2062147682e0, rules: [tlv.text]}
  - {section: §4, fingerprint: 96eeb1d3-d4221dd721b4604e4a20ff6753a457f8, none: It binds the authors of later documents.}
