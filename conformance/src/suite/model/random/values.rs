//! Seeded values that peers, routes and TLVs all use.

use super::dice::Dice;

/// No text is eight or nine bytes long, as draft-20's Sequence Number and Timestamp are (reading 4).
pub(super) fn text(dice: &mut Dice) -> String {
    dice.pick(&["a", "red", "blue", "Zürich", "東京", "customer 17", " two  spaces ", "a,b;c={d}\\e'"]).into()
}

/// An AS number that fits two bytes. It is never 0, and never the router's.
pub(super) fn two_byte_asn(dice: &mut Dice) -> u32 {
    dice.pick(&[1, 255, 3356, 32768, 64496, 64500, 65534])
}

/// An AS number of either width. It is never 0, and never the router's.
pub(super) fn any_asn(dice: &mut Dice) -> u32 {
    if dice.one_in(2) {
        two_byte_asn(dice)
    } else {
        dice.pick(&[65537, 131_072, 1 << 31, 4_200_000_000, 4_294_967_294])
    }
}

/// A distinguisher of any of the three types of RFC 4364 §4.2. It is never zero.
pub(super) fn distinguisher(dice: &mut Dice) -> u64 {
    match dice.between(0, 2) {
        0 => {
            let asn = u64::from(two_byte_asn(dice));
            asn << 32 | dice.number(32)
        }
        1 => {
            let address = u64::from(u32::from_be_bytes([192, 0, 2, 128]));
            1 << 48 | address << 16 | dice.number(16)
        }
        _ => {
            let asn: u64 = dice.pick(&[65536, 4_200_000_000]);
            2 << 48 | asn << 16 | dice.number(16)
        }
    }
}
