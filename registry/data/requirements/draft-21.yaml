# `bmpspec registry trace` shows the sentence behind each line.
format: 1
spec: draft-ietf-grow-bmp-tlv-21
requirements:
  - {section: §3, fingerprint: fe54ce2d-d6c978e30ea6e84fe33c34e891b06c68, rules: [session.revision, session.one-version]}
  - {section: §3, fingerprint: 11f28fd8-5377b25c716a86813068d8e63257a143, rules: [station.version]}
  - {section: §4.2, fingerprint: 96eeb1d3-d4221dd721b4604e4a20ff6753a457f8, none: "It binds the authors of later documents."}
  - {section: §4.3, fingerprint: d07ba14e-579494f6428b3d6f5300d6afc4f72ea8, rules: [tlv.framing, index.range, station.index]}
  - {section: §4.3, fingerprint: 562bcb81-fb9074dc496cc3c7f03030ec7af7074b, rules: [station.stop-matching]}
  - {section: §5.2, fingerprint: 759db012-35a0aff072628d2b733c86272de710c7, rules: [tlv.missing, tlv.repeated, station.bgp-message-tlv]}
  - {section: §5.2.1, fingerprint: 67c49a5a-0974891d2e646670134655f3232ed446, rules: [group.id]}
  - {section: §5.2.1, fingerprint: 0d3bbcf1-3ca609a72e5e6cf0c5362377035ede96, rules: [group.duplicate]}
  - {section: §5.2.1, fingerprint: 01f1c89b-27775af9396165c08b90188a73de5324, rules: [group.size, group.member]}
  - {section: §5.2.1, fingerprint: 3e88671a-0bac5cf2df0a4a7bc0bb77485cb1c43f, rules: [group.order]}
  - {section: §5.2.1, fingerprint: c835548b-9881faf442c44b7a49f8f5412f6f27c1, rules: [group.member]}
  - {section: §5.2.1, fingerprint: 73ce46b5-0e812add4067bac170ff754bc272d7ea, rules: [group.member]}
  - {section: §5.2.1, fingerprint: 0e4cc196-02b170cdc110f05b130c35489c77faea, rules: [station.groups]}
  - {section: §5.2.1, fingerprint: 14cd26fd-3b48f50d2fe43d3510045dcfcfa76218, rules: [group.position]}
  - {section: §5.2.2, fingerprint: 75d2f34c-768b7a9c33601e31ce35fed65470b97f, rules: [exporter.table-name, tlv.text]}
  - {section: §5.2.2, fingerprint: c15378ce-8dd4965a21c53569b24036b54c95734c, rules: [tlv.length]}
  - {section: §5.2.3, fingerprint: 64399986-0b91f44325babe7ff0f0355886d2ab49, rules: [tlv.index]}
  - {section: §5.2.3, fingerprint: ab08fc33-0b70123125e19dcdc301bfc26dbfee65, rules: [station.stateless]}
  - {section: §5.2.3, fingerprint: de49674f-0b46f50325e43dc513143dcf8fa76213, rules: [stateless.position]}
  - {section: §5.3, fingerprint: 8e0df766-38f47af83a62e261608f1659640d13fa, rules: [station.peer-down-tlvs]}
  - {section: §5.3, fingerprint: eee55913-bd3071f87fe56260e27b26590f5e1d8a, rules: [station.peer-down-tlvs]}
  - {section: §5.3, fingerprint: f8e46114-3851eb2042e28ce1e29e562db499101a, rules: [station.peer-down-tlvs]}
  - {section: §5.5, fingerprint: c7808404-c530fca928228ac9102462072ff41bc7, none: "It binds the authors of later documents."}
  - {section: §5.6.1, fingerprint: 73e2d467-b5af96fdcdb06507f34b1406b190b74f, rules: [timestamp.zero]}
  - {section: §5.6.1, fingerprint: c5d43d2b-b9a09a6d3d8e6c17c0840503e41957af, rules: [timestamp.zero]}
  - {section: §5.6.2, fingerprint: 9f94bc26-935a0af0cfc5a811100b88274c4757e8, rules: [tlv.repeated]}
  - {section: §5.6.2, fingerprint: d4a87b02-c88f1d593e6ae5bf8b6b4bc145cb9c66, rules: [exporter.sequence-overflow]}
  - {section: §5.6.3, fingerprint: 9f94bc26-935a0af0cfc5a811100b88274c4757e8, rules: [tlv.repeated]}
  - {section: §5.6.3, fingerprint: b6218d8d-baf41a33ccad3ff0ce4fa621140e6ba1, rules: [flags.x-clear]}
  - {section: §5.6.3, fingerprint: a7119835-b675325d3c7adaf700fbd60cd44b9c9d, rules: [flags.x-in-tlv]}
  - {section: §6, fingerprint: 5bac9f04-f6a10d3ac603e6b83d50e3892d070ce7, rules: [station.version, exporter.version-retry]}
  - {section: §6, fingerprint: 8b94b342-9d907438bcea3621c020d4e86bf78c3f, rules: [station.unknown-tlv, station.bad-index]}
  - {section: §6, fingerprint: d71297cd-f7a56c4c06ca7e3ebdcef80825565360, rules: [station.logging]}
  - {section: §10.1, fingerprint: 41df15bb-c70f8b12392bed0ed3dc453f23146f68, none: "It instructs IANA. The ranges of the registry's tables carry it."}
  - {section: §10.2, fingerprint: fca2993b-c70f8b12392be06ed3d0453f23146b68, none: "It instructs IANA. The ranges of the registry's tables carry it."}
