# What all vectors share. Every number here is copied from a specification, never from the
# registry, so a wrong number there makes cases fail. docs/vectors.md describes the format.
format: 1

parts:
  # RFC 7854 §4.1. The argument is the type and the body. The length also covers the version and itself.
  message: $VERSION len4+5( ... )
  route_monitoring: $message( 00 ... )
  stats_report: $message( 01 ... )
  peer_down: $message( 02 ... )
  peer_up: $message( 03 ... )
  initiation: $message( 04 ... )
  termination: $message( 05 ... )
  route_mirroring: $message( 06 ... )

  # RFC 7854 §4.2
  time: 6553f100 00000000                       # 1700000000.000000
  peer_after_flags: |
    0000000000000000                            # distinguisher
    000000000000000000000000 c0000201           # 192.0.2.1
    0000fbf4 c0000201 $time                     # AS 64500, BGP ID
  peer: 00 00 $peer_after_flags                 # global instance, no flags
  loc_rib_after_flags: |
    0000000000000000                            # distinguisher
    00000000000000000000000000000000            # no address
    0000fbf5 c0000202 $time                     # AS 64501, BGP ID 192.0.2.2
  loc_rib: 03 00 $loc_rib_after_flags

  # RFC 4271 §4. The argument of `pdu` is the type and the body.
  pdu: ffffffffffffffffffffffffffffffff len2+18( ... )
  update: $pdu( 02 ... )
  origin: 40 01 01 00                           # IGP
  as_path: 40 02 0a 02 02 0000fbf4 0000fbfe     # sequence 64500 64510
  next_hop: 40 03 04 c0000201
  announce: $update( 0000 len2( $origin $as_path $next_hop ) ... )
  withdraw: $update( len2( ... ) 0000 )
  end_of_rib: $update( 0000 0000 )
  # RFC 4760 §3 and §4. The argument is the attribute's value.
  mp_announce: $update( 0000 len2( $origin $as_path 90 0e len2( ... ) ) )
  mp_withdraw: $update( 0000 len2( 90 0f len2( ... ) ) )

  # Path ID 402653191, whose bytes are also a /24. A station that has lost track of ADD-PATH cannot guess its way back.
  disguised_id: "18000007"

  # OPENs with the 4-octet AS capability. The argument is the other capabilities.
  sent_open: $pdu( 01 04 fbf5 00b4 c0000202 len1( 02 len1( 41 04 0000fbf5 ... ) ) )
  received_open: $pdu( 01 04 fbf4 00b4 c0000201 len1( 02 len1( 41 04 0000fbf4 ... ) ) )
  unicast: 01 04 0001 00 01  01 04 0002 00 01   # multiprotocol: IPv4 and IPv6 unicast
  endpoints: 000000000000000000000000 c0000202 00b3 9c40   # 192.0.2.2 port 179, from port 40000
  no_endpoints: 00000000000000000000000000000000 0000 0000

  hello: $initiation( 0001 len2( "test router" ) 0002 len2( "r1" ) )
  peer_is_up: $peer_up( $peer $endpoints $sent_open( $unicast ) $received_open( $unicast ) )

  # Draft-20 §4.3. The argument is the Index and the value, and the length leaves the Index out.
  indexed: len2-2( ... )

# `carry` wraps the UPDATE of a Route Monitoring message, and `statistics` the count and the
# statistics of a Stats Report. Any other revision starts from the numbers of the one that it extends.
revisions:
  v3:
    VERSION: "03"
    carry: ...
    statistics: ...
  draft-12:
    VERSION: "04"
    carry: $BGP_MESSAGE $indexed( 0000 ... )
    statistics: ...
    VRF_NAME: "0003"
    BGP_MESSAGE: "0004"
    GROUP: "0005"
  draft-15:
    VERSION: "04"
    carry: $BGP_MESSAGE $indexed( 0000 ... )
    statistics: ...
    GROUP: "0000"
    STATELESS: "0001"
    BGP_MESSAGE: "0002"
    VRF_NAME: "0003"
    PATH_STATUS: "0005"
  draft-16:
    VERSION: "04"
    carry: $BGP_MESSAGE $indexed( 0000 ... )
    statistics: ...
    GROUP: "0000"
    STATELESS: "0001"
    BGP_MESSAGE: "0002"
    VRF_NAME: "0003"
    PATH_STATUS: "0005"
  draft-17:
    VERSION: "04"
    carry: $BGP_MESSAGE $indexed( 0000 ... )
    statistics: ...
    BGP_MESSAGE: "0001"
    GROUP: "0002"
    VRF_NAME: "0003"
    STATELESS: "0004"
    PATH_STATUS: "0005"
  draft-18:
    VERSION: "04"
    carry: $BGP_MESSAGE $indexed( 0000 ... )
    statistics: ...
    STATELESS: "0001"
    GROUP: "0002"
    VRF_NAME: "0003"
    BGP_MESSAGE: "0004"
    PATH_STATUS: "0005"
  draft-19:
    VERSION: "04"
    carry: $BGP_MESSAGE $indexed( 0000 ... )
    statistics: ...
    STATELESS: "0001"
    GROUP: "0002"
    VRF_NAME: "0003"
    BGP_MESSAGE: "0004"
    PATH_STATUS: "0005"
  draft-19+snts:
    VERSION: "04"
    carry: $BGP_MESSAGE $indexed( 0000 ... )
    statistics: ...
    STATELESS: "0001"
    GROUP: "0002"
    VRF_NAME: "0003"
    BGP_MESSAGE: "0004"
    PATH_STATUS: "0005"
    TIMESTAMP: "0006"
    SEQUENCE: "0007"
    EXTENDED_FLAGS: "0008"
  draft-20:
    VERSION: "04"
    carry: $BGP_MESSAGE $indexed( 0000 ... )
    statistics: 0001 len2( ... )
    SEQUENCE: "0001"
    EXTENDED_FLAGS: "0002"
    TIMESTAMP: "0003"
    GROUP: "0004"
    VRF_NAME: "0005"
    STATELESS: "0006"
    BGP_MESSAGE: "0007"
  draft-21:
    VERSION: "04"
    carry: $BGP_MESSAGE $indexed( 0000 ... )
    statistics: 0001 len2( ... )
    GROUP: "0001"
    VRF_NAME: "0002"
    STATELESS: "0003"
    BGP_MESSAGE: "0004"
    SEQUENCE: "0005"
    EXTENDED_FLAGS: "0006"
    TIMESTAMP: "0007"

# What goes before a case's own bytes.
openings:
  none: {wire: "", events: []}
  initiation:
    wire: $hello
    events:
      - &hello
        event: initiation
        tlvs: [{type: sys_descr, value: test router}, {type: sys_name, value: r1}]
  peer-up:
    wire: $hello $peer_is_up
    events: [*hello, {event: peer_up}]

# What an expected event says unless it says otherwise.
defaults:
  initiation: {tlvs: []}
  termination: {tlvs: []}
  peer_up: &peer {peer_address: 192.0.2.1, peer_as: 64500, peer_distinguisher: "0:0", tlvs: []}
  peer_down: *peer
  stat: *peer
  mirror: *peer
  end_of_rib: {peer_address: 192.0.2.1, peer_as: 64500, peer_distinguisher: "0:0", tlvs: [], rib: adj_rib_in_pre}
  announce:
    {peer_address: 192.0.2.1, peer_as: 64500, peer_distinguisher: "0:0", tlvs: [], rib: adj_rib_in_pre,
     path_id: null, as_path: 64500 64510}
  withdraw:
    {peer_address: 192.0.2.1, peer_as: 64500, peer_distinguisher: "0:0", tlvs: [], rib: adj_rib_in_pre,
     path_id: null}
