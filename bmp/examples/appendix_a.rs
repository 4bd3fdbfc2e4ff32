//! Builds the example of draft-20's Appendix A: `cargo run -p bmp-codec --example appendix_a | bmpspec decode -`.

use bmp::bgp::{AddPath, AttributeValue, Capability, Family, Nlri, Origin, Prefix};
use bmp::{Encoder, Hex, Index, List, Opaque, PeerHeader, TlvId, value::StatelessParsing};

fn main() -> Result<(), bmp::BuildError> {
    let peer = PeerHeader { seconds: 1_700_000_000, ..PeerHeader::new([192, 0, 2, 1], 64500, [192, 0, 2, 1]) };
    let both = [AddPath { family: Family::IPV4_UNICAST, mode: AddPath::BOTH }];
    let mut encoder = Encoder::default();
    encoder
        .route_monitoring(&peer)
        .group(0x0b, &[1, 2, 3, 10])
        .group(0x0c, &[4, 5, 6])
        .tlv(&StatelessParsing { capability: Capability::AddPath(List::new(&both)) })
        .update(|update| {
            update.attribute(AttributeValue::Origin(Origin::IGP)).as_sequence(&[64500, 64510]);
            update.attribute(AttributeValue::NextHop(peer.bgp_id));
            for (prefix, id) in (1..=10).filter_map(|host| Prefix::new([198, 51, 100, host], 32)).zip(1..) {
                update.announce(Nlri { path_id: Some(id), ..prefix.into() });
            }
        })
        .tlv_at(Index::Group(0x0b), &Opaque { id: TlvId::Numbered(100), bytes: b"four" })
        .tlv_at(Index::Group(0x0c), &Opaque { id: TlvId::Numbered(101), bytes: b"eight..." })
        .tlv_at(Index::Nlri(7), &Opaque { id: TlvId::Numbered(102), bytes: b"eight..." })
        .finish()?;
    println!("{}", Hex(encoder.bytes()));
    Ok(())
}
