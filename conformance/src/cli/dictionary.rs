//! Headers that a fuzzer would take long to guess, in the form that libFuzzer and AFL read.

use std::collections::BTreeSet;

use bmp::bgp::Family;
use bmp::schema::{TlvSpec, TlvTable};
use bmp::{Encode, Revision};

const BGP_MARKER: [u8; 16] = [0xff; 16];

pub(super) fn text(revisions: &[&'static Revision]) -> String {
    let mut words = BTreeSet::new();
    words.insert(BGP_MARKER.to_vec());
    words.extend(Family::KNOWN.iter().filter_map(|family| family.to_bytes().ok()));
    for revision in revisions {
        let start_of_common_header = vec![revision.version, 0, 0, 0];
        let index_of_first_group = revision.features.group_bit | 1;
        words.insert(start_of_common_header);
        words.insert(index_of_first_group.to_be_bytes().to_vec());
        for spec in TlvTable::ALL.iter().flat_map(|&table| revision.specs(table)) {
            words.insert(tlv_header(revision, spec));
            if let Some(pen) = spec.pen {
                words.insert(pen.to_be_bytes().to_vec());
            }
        }
    }
    words.iter().map(|word| line(word)).collect()
}

/// The Type and the least Length of a TLV. That of an enterprise has the E-bit, and its Length counts the PEN.
fn tlv_header(revision: &Revision, spec: &TlvSpec) -> Vec<u8> {
    const PEN_LEN: u16 = 4;
    let mut code = spec.code;
    let mut length = spec.min_length;
    if spec.pen.is_some() {
        code |= revision.features.enterprise_bit;
        length = length.saturating_add(PEN_LEN);
    }
    [code.to_be_bytes(), length.to_be_bytes()].concat()
}

fn line(word: &[u8]) -> String {
    let escaped = String::from_iter(word.iter().map(|byte| format!("\\x{byte:02x}")));
    format!("\"{escaped}\"\n")
}
