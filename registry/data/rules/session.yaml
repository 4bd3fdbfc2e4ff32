# Framing, and the order of things in a session.
format: 1

rules:
  header.version:
    level: error
    side: exporter
    spec: RFC 7854 §4.1
    text: A message starts with a version that some specification defines.
  header.length:
    level: error
    side: exporter
    spec: RFC 7854 §4.1
    text: Message Length counts the whole message, its six-byte header included, so the next message starts where it points.
  header.unknown-type:
    level: note
    side: exporter
    spec: RFC 7854 §4.1
    text: A message of an unassigned type tells a station nothing.
  message.layout:
    level: error
    side: exporter
    spec: RFC 7854 §4
    text: A message holds the fixed fields of its type. A Peer Up has two whole OPENs, and a Peer Down has the NOTIFICATION or FSM event that its reason promises.
  message.trailing-bytes:
    level: error
    side: exporter
    spec: RFC 7854 §4
    text: A version 3 Route Monitoring message ends with its UPDATE, and a Peer Down with the data of its reason.
  message.two-pdus:
    level: error
    side: exporter
    spec: RFC 7854 §4.6
    text: A Route Monitoring message carries one UPDATE. Stations lose the routes of a second.

  session.initiation-first:
    level: error
    side: exporter
    spec: RFC 7854 §4.3
    text: The first message of a session is an Initiation.
  session.no-initiation:
    level: warning
    side: exporter
    spec: RFC 7854 §3.3
    text: A stream that opens with a Peer Up is probably a whole session that lacks its Initiation. Only a connection's start can prove it.
  session.after-termination:
    level: error
    side: exporter
    spec: RFC 7854 §4.5
    text: Nothing follows a Termination.
  session.one-version:
    level: error
    side: exporter
    spec: RFC 7854 §4.1
    text: Every message of a session has the same version.
  session.revision:
    level: error
    side: exporter
    spec: RFC 7854 §4.1
    text: A stream uses the version and the numbers of the revision that it is said to follow.

  capture.mid-session:
    level: note
    side: exporter
    spec: RFC 7854 §3.3
    text: The input starts after the session did, so rules that need the start are not applied.
  capture.gap:
    level: warning
    side: exporter
    spec: RFC 7854 §3.2
    text: Bytes of the stream are missing from the input, so rules that need every message are not applied after them.
  capture.cut-short:
    level: warning
    side: exporter
    spec: RFC 7854 §4.1
    text: The input stops inside a message.
  capture.unread:
    level: warning
    side: exporter
    spec: No specification
    text: Part of the input could not be read, so whatever BMP was in it has not been judged.
    unobservable: It is about the file or the socket around the sessions, so no session can show it. `check` reports it all the same.
