//! The fast path for an ordinary UPDATE, as nearly all are.
//!
//! Such an UPDATE is well formed, has one run of IPv4 or IPv6 unicast NLRIs, is encoded as declared, and adds nothing
//! to its view's history. This reader gives up on any other, which [`Update::decode_with`] then reads. The two never
//! read an UPDATE differently.

use super::attribute::AsPaths;
use super::attribute_value::reach_header;
use super::nlri::Shape;
use super::pdu::{self, PduType};
use super::route::Placement;
use super::scan::Scan;
use super::{AsPath, Attribute, AttributeType, Encoding, Family, Fit, Update, ViewHistory};
use crate::wire::Reader;

impl<'a> Update<'a> {
    /// The UPDATE in `pdu`, if it is ordinary and nothing follows it.
    #[inline(always)]
    pub(crate) fn decode_ordinary(mut pdu: Reader<'a>, declared: Encoding, history: &ViewHistory) -> Option<Self> {
        let body = pdu::body_of(&mut pdu, PduType::UPDATE, "").ok().filter(|_| pdu.is_empty())?;
        let (withdrawn, rest) = split_length_prefixed(body.remaining())?;
        let (attributes, announced) = split_length_prefixed(rest)?;
        let end = body.remaining().len();
        let attributes_end = end - announced.len();

        let found = KeyAttributes::find(attributes)?;
        if !found.as_path.is_none_or(|bytes| history.is_as_declared(AsPath { bytes, width: declared.as_width })) {
            return None;
        }
        let run = match (withdrawn, found.mp_section, announced) {
            ([], None, [_, ..]) => Run { nlris: announced, end, family: Family::IPV4_UNICAST, is_withdrawal: false },
            ([_, ..], None, []) => {
                Run { nlris: withdrawn, end: 2 + withdrawn.len(), family: Family::IPV4_UNICAST, is_withdrawal: true }
            }
            ([], Some((kind, value, following)), []) => Run::of_attribute(kind, value, attributes_end - following)?,
            _ => return None,
        };
        let (placement, count) = run.place(declared, history)?;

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

/// Splits off a field that starts with its length in two bytes. Returns its value and what follows it.
#[inline]
fn split_length_prefixed(bytes: &[u8]) -> Option<(&[u8], &[u8])> {
    let (length, rest) = bytes.split_first_chunk()?;
    rest.split_at_checked(u16::from_be_bytes(*length).into())
}

/// The attributes that decoding has to look into.
#[derive(Default)]
struct KeyAttributes<'a> {
    as_path: Option<&'a [u8]>,
    /// An MP attribute's type and value, and how many bytes of attributes follow it.
    mp_section: Option<(AttributeType, &'a [u8], usize)>,
}

impl<'a> KeyAttributes<'a> {
    /// Returns `None` if an attribute overruns, or if there is a second AS_PATH or a second MP attribute.
    #[inline(always)]
    fn find(mut unread: &'a [u8]) -> Option<Self> {
        let mut found = Self::default();
        while let &[flags, kind, length, ref rest @ ..] = unread {
            let (value, following) = match flags & Attribute::EXTENDED_LENGTH {
                0 => rest.split_at_checked(length.into())?,
                _ => split_length_prefixed(&unread[2..])?,
            };
            unread = following;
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
    fn place(&self, declared: Encoding, history: &ViewHistory) -> Option<(Placement, u16)> {
        // Each arm passes its family as a constant, so that it gets a scan that is compiled for that family.
        let (shape, count) = match self.family {
            Family::IPV4_UNICAST => self.count(Family::IPV4_UNICAST, declared, history)?,
            Family::IPV6_UNICAST => self.count(Family::IPV6_UNICAST, declared, history)?,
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

    /// Its shape and the count of its NLRIs, if they can be read as declared.
    #[inline(always)]
    fn count(&self, family: Family, declared: Encoding, history: &ViewHistory) -> Option<(Shape, u16)> {
        let shape = Shape::declared(family, self.is_withdrawal, declared);
        let scan = Scan::of(self.nlris, shape);
        let (_, family_set) = family.format_and_set();
        history.trusts(scan, shape, family_set).then_some((shape, scan.count))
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
            let mut ordinary_count = 0;
            for declared in encodings {
                let mut after_sample = ViewHistory::default();
                Update::decode_with(&mut Reader::new(&sample), declared, &mut after_sample).unwrap();
                for (position, value) in
                    (15..sample.len()).flat_map(|position| (0..=255).map(move |value| (position, value)))
                {
                    let mut bytes = sample.clone();
                    bytes[position] = value;
                    ordinary_count +=
                        compare(&bytes, declared, after_sample) + compare(&bytes, declared, ViewHistory::default());
                }
            }
            assert!(ordinary_count > 256, "{sample:?} was hardly ever ordinary");
        }
    }

    /// Returns 1 if the UPDATE is ordinary.
    fn compare(bytes: &[u8], declared: Encoding, history: ViewHistory) -> usize {
        let Some(ordinary) = Update::decode_ordinary(Reader::new(bytes), declared, &history) else { return 0 };
        let mut reader = Reader::new(bytes);
        let mut afterwards = history;
        let general = Update::decode_with(&mut reader, declared, &mut afterwards).unwrap();
        assert_eq!(format!("{ordinary:?}"), format!("{general:?}"));
        assert!(reader.is_empty() && afterwards == history, "{bytes:?}");
        1
    }
}
