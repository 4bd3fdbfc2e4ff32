//! Reads an UPDATE in which there is nothing to weigh, to work around or to remember, as nearly all are.
//!
//! It gives up on any other, which [`Update::decode_with`] then reads. It never reads one differently.

use super::attribute::AsPaths;
use super::attribute_value::reach_header;
use super::nlri::Shape;
use super::pdu::{self, PduType};
use super::route::Placement;
use super::scan::Scan;
use super::{AsPath, Attribute, AttributeType, Encoding, Family, Fit, Habits, Update};
use crate::wire::Reader;

impl<'a> Update<'a> {
    /// `pdu` is to hold the UPDATE and nothing else.
    #[inline(always)]
    pub(crate) fn decode_ordinary(mut pdu: Reader<'a>, declared: Encoding, habits: &Habits) -> Option<Self> {
        let body = pdu::body_of(&mut pdu, PduType::UPDATE, "").ok().filter(|_| pdu.is_empty())?;
        let (withdrawn, rest) = split_sized(body.remaining())?;
        let (attributes, announced) = split_sized(rest)?;
        let end = body.remaining().len();
        let attributes_end = end - announced.len();

        let found = Found::in_attributes(attributes)?;
        if !found.as_path.is_none_or(|bytes| habits.is_as_declared(AsPath { bytes, width: declared.as_width })) {
            return None;
        }
        let only = match (withdrawn, found.mp_section, announced) {
            ([], None, [_, ..]) => Run { nlris: announced, end, family: Family::IPV4_UNICAST, is_withdrawal: false },
            ([_, ..], None, []) => {
                Run { nlris: withdrawn, end: 2 + withdrawn.len(), family: Family::IPV4_UNICAST, is_withdrawal: true }
            }
            ([], Some((kind, value, following)), []) => Run::of_attribute(kind, value, attributes_end - following)?,
            _ => return None,
        };
        let (placement, count) = only.place(declared, habits)?;

        Some(Self {
            body,
            attributes_start: (attributes_end - attributes.len()) as u16,
            attributes_parsed: attributes_end as u16,
            attributes_end: attributes_end as u16,
            as_paths: AsPaths { width: declared.as_width, valid: found.as_path.is_some(), fit: Fit::Declared },
            declared,
            placements: [placement, Placement::UNUSED, Placement::UNUSED, Placement::UNUSED],
            sections: 1,
            counted: count,
            complete: true,
        })
    }
}

#[inline]
fn split_sized(bytes: &[u8]) -> Option<(&[u8], &[u8])> {
    let (length, rest) = bytes.split_first_chunk()?;
    rest.split_at_checked(u16::from_be_bytes(*length).into())
}

/// The attributes that decoding has to look into.
#[derive(Default)]
struct Found<'a> {
    as_path: Option<&'a [u8]>,
    /// An MP attribute's type and value, and how many bytes of attributes follow it.
    mp_section: Option<(AttributeType, &'a [u8], usize)>,
}

impl<'a> Found<'a> {
    #[inline(always)]
    fn in_attributes(mut unread: &'a [u8]) -> Option<Self> {
        let mut found = Self::default();
        while let &[flags, kind, length, ref rest @ ..] = unread {
            let value;
            (value, unread) = match flags & Attribute::EXTENDED_LENGTH {
                0 => rest.split_at_checked(length.into())?,
                _ => split_sized(&unread[2..])?,
            };
            let is_repeated = match AttributeType(kind) {
                AttributeType::AS_PATH => found.as_path.replace(value).is_some(),
                kind @ (AttributeType::MP_REACH | AttributeType::MP_UNREACH) => {
                    found.mp_section.replace((kind, value, unread.len())).is_some()
                }
                _ => false,
            };
            if is_repeated {
                return None;
            }
        }
        unread.is_empty().then_some(found)
    }
}

/// A run of NLRIs.
struct Run<'a> {
    nlris: &'a [u8],
    /// Where it ends in the UPDATE's body.
    end: usize,
    family: Family,
    is_withdrawal: bool,
}

impl<'a> Run<'a> {
    #[inline(always)]
    fn of_attribute(kind: AttributeType, value: &'a [u8], end: usize) -> Option<Self> {
        let mut value = Reader::new(value);
        let is_withdrawal = kind == AttributeType::MP_UNREACH;
        let family = if is_withdrawal { value.read("").ok()? } else { reach_header(&mut value).ok()?.0 };
        Some(Self { nlris: value.remaining(), end, family, is_withdrawal })
    }

    /// Its placement and the count of its NLRIs.
    #[inline(always)]
    fn place(&self, declared: Encoding, habits: &Habits) -> Option<(Placement, u16)> {
        // In each arm the family is a constant.
        let (shape, count) = match self.family {
            Family::IPV4_UNICAST => self.count(Family::IPV4_UNICAST, declared, habits)?,
            Family::IPV6_UNICAST => self.count(Family::IPV6_UNICAST, declared, habits)?,
            _ => return None,
        };
        let placement = Placement {
            start: (self.end - self.nlris.len()) as u16,
            parsed_end: self.end as u16,
            end: self.end as u16,
            first_index: 1,
            family: self.family,
            shape,
            ..Placement::UNUSED
        };
        Some((placement, count))
    }

    #[inline(always)]
    fn count(&self, family: Family, declared: Encoding, habits: &Habits) -> Option<(Shape, u16)> {
        let shape = Shape::declared(family, self.is_withdrawal, declared);
        let scan = Scan::of(self.nlris, shape);
        habits.trusts(scan, shape, family.traits().1).then_some((shape, scan.count))
    }
}

#[cfg(test)]
mod tests {
    use alloc::{format, vec};

    use super::*;
    use crate::bgp::{AsWidth, FamilySet};

    const AS_PATH: &[u8] = &[0x40, 2, 10, 2, 2, 0, 0, 0xfb, 0xf4, 0, 0, 0xfb, 0xf5];
    const MP_REACH: &[u8] = &[0x90, 14, 0, 12, 0, 2, 1, 0, 0, 32, 0x20, 1, 0xd, 0xb8, 8, 0xfd];
    const MP_UNREACH: &[u8] = &[0x80, 15, 8, 0, 2, 1, 32, 0x20, 1, 0xd, 0xb8];
    const PREFIXES: &[u8] = &[24, 192, 0, 2, 25, 198, 51, 100, 128];

    fn update(withdrawn: &[u8], attributes: &[&[u8]], announced: &[u8]) -> vec::Vec<u8> {
        let sized = |bytes: &[u8]| [&(bytes.len() as u16).to_be_bytes(), bytes].concat();
        let body = [sized(withdrawn), sized(&attributes.concat()), announced.to_vec()].concat();
        [&[0xff; 16][..], &(body.len() as u16 + 19).to_be_bytes(), &[2], &body].concat()
    }

    /// Each sample is tried with every value in every byte, by a view that has seen the sample and by one that has not.
    #[test]
    fn it_reads_what_the_general_reader_does_or_nothing() {
        let samples = [
            update(&[], &[&[0x40, 1, 1, 0], AS_PATH], PREFIXES),
            update(&[], &[AS_PATH], &[0, 0, 0, 1, 24, 192, 0, 2]),
            update(PREFIXES, &[], &[]),
            update(&[], &[MP_REACH, AS_PATH], &[]),
            update(&[], &[MP_UNREACH], &[]),
        ];
        let plain = Encoding::default();
        let encodings =
            [plain, Encoding { path_ids: FamilySet::ALL, ..plain }, Encoding { as_width: AsWidth::Two, ..plain }];
        for sample in samples {
            let mut taken = 0;
            for declared in encodings {
                let mut seasoned = Habits::default();
                Update::decode_with(&mut Reader::new(&sample), declared, &mut seasoned).unwrap();
                for (position, value) in
                    (15..sample.len()).flat_map(|position| (0..=255).map(move |value| (position, value)))
                {
                    let mut bytes = sample.clone();
                    bytes[position] = value;
                    taken += compare(&bytes, declared, seasoned) + compare(&bytes, declared, Habits::default());
                }
            }
            assert!(taken > 256, "{sample:?} was hardly ever ordinary");
        }
    }

    /// Returns 1 if the UPDATE is ordinary.
    fn compare(bytes: &[u8], declared: Encoding, habits: Habits) -> usize {
        let Some(ordinary) = Update::decode_ordinary(Reader::new(bytes), declared, &habits) else { return 0 };
        let mut reader = Reader::new(bytes);
        let mut afterwards = habits;
        let general = Update::decode_with(&mut reader, declared, &mut afterwards).unwrap();
        assert_eq!(format!("{ordinary:?}"), format!("{general:?}"));
        assert!(reader.is_empty() && afterwards == habits, "{bytes:?}");
        1
    }
}
