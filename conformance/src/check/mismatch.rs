//! The evidence that a stream is in another revision than the one that it is said to be in.

use std::ops::Range;

use bmp::schema::Role;
use bmp::{Detector, Fault, Frame, Message, Revision, Session, Tlv};

use super::spans::VERSION;

/// Bytes of a message that suit one revision and not another.
pub(super) struct Clue {
    pub(super) span: Range<usize>,
    pub(super) explanation: String,
}

/// What in a message tells against `claimed` and for `fits`. `None` if the message suits both.
pub(super) fn find_clue(frame: Frame<'_>, claimed: &'static Revision, fits: &'static Revision) -> Option<Clue> {
    if frame.version() != claimed.version {
        return Some(Clue { span: VERSION, explanation: format!("this message has version {}", frame.version()) });
    }
    let mut detector = Detector::new(&[claimed, fits]);
    detector.observe(frame);
    if detector.remaining(frame.version()).any(|remaining| remaining.name == claimed.name) {
        return None;
    }
    let mut as_claimed = Session::new(claimed);
    let mut as_fits = Session::new(fits);
    match (as_claimed.decode(frame), as_fits.decode(frame)) {
        (Err(error), _) => Some(Clue { span: error.span(), explanation: error.to_string() }),
        (Ok(message), Ok(other)) => clearest_difference(&message, &other, fits),
        (Ok(_), Err(_)) => None,
    }
}

/// Prefers a TLV that the two revisions name differently and that has a fault, to one that only has either.
fn clearest_difference(as_claimed: &Message<'_>, as_fits: &Message<'_>, fits: &Revision) -> Option<Clue> {
    let fault = first_decisive_fault(as_claimed);
    let has_fault = |tlv: &Tlv<'_>| fault.is_some_and(|fault| tlv.span().contains(&fault.span().start));
    let renamed = as_claimed.tlvs().zip(as_fits.tlvs()).filter(|(claimed, other)| name(claimed) != name(other));
    // The TLV that holds the BGP message ranks first, and then the one with the fault.
    let clearest = renamed.min_by_key(|(claimed, other)| (other.role() != Role::Pdu, !has_fault(claimed)));
    let Some((claimed, other)) = clearest else {
        return fault.map(|fault| Clue { span: fault.span(), explanation: fault.to_string() });
    };
    let meanings = format!("type {} is {}, and is {} in {}", claimed.code(), name(&claimed), name(&other), fits.name);
    let why = fault.map_or(String::new(), |fault| format!(" ({fault})"));
    Some(Clue { span: claimed.span(), explanation: format!("there, {meanings}{why}") })
}

/// The first fault that says something about the revision.
fn first_decisive_fault<'a>(message: &Message<'a>) -> Option<Fault<'a>> {
    let mut first = None;
    message.for_each_fault(|fault| {
        let is_decisive =
            !matches!(fault, Fault::TlvUnknown(..) | Fault::PathIds(_) | Fault::AsWidth(..) | Fault::Attribute(..));
        if is_decisive && first.is_none() {
            first = Some(fault);
        }
    });
    first
}

fn name(tlv: &Tlv<'_>) -> &'static str {
    tlv.spec().map_or("unknown", |spec| spec.name)
}
