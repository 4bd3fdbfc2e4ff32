//! AS_PATH and AS4_PATH (RFC 4271 §4.3, RFC 6793).

use super::cursor::{Cursor, number};
use super::leniency::tries_other_encodings;
use super::quirk::Quirk;
use super::report::Fault;

const AS_SET: u8 = 1;
const AS_SEQUENCE: u8 = 2;
const AS_CONFED_SEQUENCE: u8 = 3;
const AS_CONFED_SET: u8 = 4;

/// The size of each AS number in a path.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum AsWidth {
    TwoBytes,
    FourBytes,
}

impl AsWidth {
    fn bytes(self) -> usize {
        match self {
            Self::TwoBytes => 2,
            Self::FourBytes => 4,
        }
    }

    fn other(self) -> Self {
        match self {
            Self::TwoBytes => Self::FourBytes,
            Self::FourBytes => Self::TwoBytes,
        }
    }
}

struct Segment {
    segment_type: u8,
    members: Vec<u32>,
}

impl Segment {
    fn is_confederation(&self) -> bool {
        matches!(self.segment_type, AS_CONFED_SEQUENCE | AS_CONFED_SET)
    }

    fn is_set(&self) -> bool {
        matches!(self.segment_type, AS_SET | AS_CONFED_SET)
    }

    /// Returns what the segment adds to a path's length in route selection.
    fn hops(&self) -> usize {
        match self.segment_type {
            AS_SEQUENCE => self.members.len(),
            AS_SET => 1,
            _ => 0,
        }
    }

    fn describe(&self, quirk: Quirk) -> String {
        let members = Vec::from_iter(self.members.iter().map(|&asn| describe_asn(asn, quirk))).join(" ");
        match self.segment_type {
            AS_SET if quirk != Quirk::AsSetAsSequence => format!("{{{members}}}"),
            AS_CONFED_SEQUENCE => format!("({members})"),
            AS_CONFED_SET => format!("[{members}]"),
            _ => members,
        }
    }
}

fn describe_asn(asn: u32, quirk: Quirk) -> String {
    if quirk == Quirk::AsPathSigned { asn.cast_signed().to_string() } else { asn.to_string() }
}

pub(super) struct AsPath(Vec<Segment>);

impl AsPath {
    /// Reads a path with AS numbers of the declared width, or of the other if only that fits.
    pub(super) fn read(value: &[u8], declared: AsWidth, quirk: Quirk) -> Result<Self, Fault> {
        match Self::read_with_width(value, declared, quirk) {
            Err(_) if tries_other_encodings(quirk) => Self::read_with_width(value, declared.other(), quirk),
            result => result,
        }
    }

    pub(super) fn read_with_width(value: &[u8], width: AsWidth, quirk: Quirk) -> Result<Self, Fault> {
        let mut cursor = Cursor::new(value);
        let mut segments = Vec::new();
        while !cursor.is_empty() {
            let segment_type = cursor.u8()?;
            let count = cursor.u8()?;
            let is_negative = quirk == Quirk::SegmentCountSigned && count > 127;
            if !(AS_SET..=AS_CONFED_SET).contains(&segment_type) || count == 0 || is_negative {
                return Err(Fault::Malformed("an AS_PATH segment has a bad type or count"));
            }
            let members = cursor.take(usize::from(count) * width.bytes())?.chunks(width.bytes());
            segments.push(Segment { segment_type, members: members.map(|member| number(member) as u32).collect() });
        }
        Ok(Self(segments))
    }

    /// Replaces the end of the path with AS4_PATH, unless that is the longer (RFC 6793 §4.2.3).
    pub(super) fn merge(&mut self, mut as4_path: Self) {
        as4_path.0.retain(|segment| !segment.is_confederation());
        let Some(mut hops_to_keep) = self.hops().checked_sub(as4_path.hops()) else { return };
        let mut merged = Vec::new();
        for mut segment in self.0.drain(..) {
            if hops_to_keep == 0 && !segment.is_confederation() {
                break;
            }
            if segment.segment_type == AS_SEQUENCE {
                segment.members.truncate(hops_to_keep);
            }
            hops_to_keep -= segment.hops();
            merged.push(segment);
        }
        merged.extend(as4_path.0);
        self.0 = merged;
    }

    fn hops(&self) -> usize {
        self.0.iter().map(Segment::hops).sum()
    }

    pub(super) fn describe(mut self, quirk: Quirk) -> String {
        let segments = &mut self.0;
        match quirk {
            Quirk::Keeps8AsHops => keep_members(segments, 8),
            Quirk::FirstSegmentOnly => segments.truncate(1),
            Quirk::ConfederationSegmentsLost => segments.retain(|segment| !segment.is_confederation()),
            Quirk::PrependsCollapsed => {
                for segment in segments.iter_mut() {
                    segment.members.dedup();
                }
            }
            Quirk::SortsSets => {
                for set in segments.iter_mut().filter(|segment| segment.is_set()) {
                    set.members.sort();
                }
            }
            _ => {}
        }
        segments.iter().map(|segment| segment.describe(quirk)).collect::<Vec<_>>().join(" ")
    }
}

/// Keeps as many of the path's first AS numbers as there is room for.
fn keep_members(segments: &mut Vec<Segment>, mut room: usize) {
    for segment in segments.iter_mut() {
        segment.members.truncate(room);
        room -= segment.members.len();
    }
    segments.retain(|segment| !segment.members.is_empty());
}
