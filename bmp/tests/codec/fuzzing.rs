//! `Arbitrary` reaches every kind of value, or a fuzzer would silently leave some out.

use std::collections::BTreeSet;

use arbitrary::{Arbitrary, Unstructured};
use bmp::List;
use bmp::bgp::{AttributeValue, Capability};

/// Inputs that differ in the byte that chooses the kind.
fn inputs() -> impl Iterator<Item = [u8; 24]> {
    (0..=u8::MAX).map(|first| std::array::from_fn(|at| if at == 0 { first } else { 200 }))
}

#[test]
fn every_capability_that_changes_decoding() {
    let codes = inputs().map(|bytes| Capability::arbitrary(&mut Unstructured::new(&bytes)).unwrap().code());
    assert_eq!(BTreeSet::from_iter(codes), [1, 8, 65, 69, 200].into());
}

#[test]
fn every_attribute_that_the_builder_has_no_method_for() {
    let kinds = inputs().map(|bytes| AttributeValue::arbitrary(&mut Unstructured::new(&bytes)).unwrap().kind());
    let named = kinds.filter(|kind| kind.name().is_some()).map(|kind| kind.0);
    assert_eq!(BTreeSet::from_iter(named), [1, 3, 4, 5, 6, 7, 8, 9, 10, 16, 32].into());
}

#[test]
fn a_list_has_the_whole_items_of_its_bytes() {
    // The last byte is the count of those that are taken.
    let list = List::<u16>::arbitrary(&mut Unstructured::new(&[0, 1, 0, 2, 9, 5])).unwrap();
    assert_eq!(list, List::new(&[1, 2]));
    assert!(List::<[u8; 0]>::arbitrary(&mut Unstructured::new(&[0, 1])).unwrap().is_empty());
}
