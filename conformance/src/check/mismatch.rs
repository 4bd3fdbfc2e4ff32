//! The evidence that a stream is in another revision than the one that it is said to be in.

use std::ops::Range;

use bmp::{Detector, Fault, Frame, Message, Revision, Session};

/// The bytes of a message that tell against `claimed` and for `fits`, and what they say. `None` if it suits both.
pub(super) fn evidence(
    frame: Frame<'_>,
    claimed: &'static Revision,
    fits: &'static Revision,
) -> Option<(Range<usize>, String)> {
    if frame.version() != claimed.version {
        return Some((0..1, format!("this message has version {}", frame.version())));
    }
    let mut detector = Detector::new(&[claimed, fits]);
    detector.observe(frame);
    if detector.remaining(frame.version()).any(|remaining| remaining.name == claimed.name) {
        return None;
    }
    let mut as_claimed = Session::new(claimed);
    let mut as_fits = Session::new(fits);
    match (as_claimed.decode(frame), as_fits.decode(frame)) {
        (Err(error), _) => Some((error.span(), error.to_string())),
        (Ok(message), Ok(other)) => first_difference(&message, &other, fits),
        (Ok(_), Err(_)) => None,
    }
}

/// Prefers a TLV that the two revisions name differently and that has a fault, to one that only has either.
fn first_difference(
    as_claimed: &Message<'_>,
    as_fits: &Message<'_>,
    fits: &Revision,
) -> Option<(Range<usize>, String)> {
    let mut fault = None;
    as_claimed.for_each_fault(|found| {
        if !matches!(found, Fault::TlvUnknown(..) | Fault::PathIds(_) | Fault::AsWidth(..) | Fault::Attribute(..)) {
            fault = fault.or(Some(found));
        }
    });
    let name = |tlv: &bmp::Tlv<'_>| tlv.spec().map_or("unknown", |spec| spec.name);
    let pairs = as_claimed.tlvs().zip(as_fits.tlvs()).filter(|(claimed, other)| name(claimed) != name(other));
    let is_container = |tlv: &bmp::Tlv<'_>| tlv.role() == bmp::schema::Role::Pdu;
    let has_fault = |tlv: &bmp::Tlv<'_>| fault.is_some_and(|fault| tlv.span().contains(&fault.span().start));
    let renamed = pairs.min_by_key(|(claimed, other)| (!is_container(other), !has_fault(claimed)));
    match (renamed, fault) {
        (Some((claimed, other)), _) => {
            let meanings =
                format!("type {} is {}, and is {} in {}", claimed.code(), name(&claimed), name(&other), fits.name);
            let why = fault.map_or(String::new(), |fault| format!(" ({fault})"));
            Some((claimed.span(), format!("there, {meanings}{why}")))
        }
        (None, fault) => fault.map(|fault| (fault.span(), fault.to_string())),
    }
}
