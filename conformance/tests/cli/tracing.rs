//! `registry trace`, on a made-up draft. The real texts are tried in `shared.rs`.

use crate::{Ran, folder, shell};

const DRAFT: &str = "
Network Working Group                                          A. Author
Internet-Draft
                       draft-example-bmp-hops-01

1.  Introduction

   The key words \"MUST\" and \"MAY\" in this document are to be
   interpreted as BCP 14 says.  A router must not be shouted at.

2.  Hops

   A router that has counted the hops of a route, e.g. Ten of them, MUST

Author                    Expires 1 January 2027                [Page 1]
\u{c}
Internet-Draft                  BMP Hops                       July 2026

   NOT send a count of zero (see Section 3.1).  The count is small.

   *  A station SHOULD keep the count of hops beside each of the routes
      that it has received from the router.
   *  The Hop TLV is OPTIONAL
";

/// Traces `text` with an overlay that accounts for all of `DRAFT`.
fn trace(text: &str) -> Ran {
    let folder = folder(&[("old.txt", DRAFT.as_bytes()), ("new.txt", text.as_bytes())]);
    let overlay = r"bmpspec registry trace old.txt --yaml | sed 's/rules: \[\]/rules: [tlv.value]/' >hops.yaml";
    shell(folder.path(), &format!("{overlay}; bmpspec registry trace new.txt --overlay hops.yaml"), b"")
}

#[test]
fn each_sentence_with_a_keyword_is_found_across_pages() {
    let ran = trace(DRAFT).exits(0).says("draft-example-bmp-hops-01 has 3 requirements: 3 accounted for");
    let words = Vec::from_iter(ran.out.split_whitespace()).join(" ");
    assert!(words.contains(
        "§2, line 13 A router that has counted the hops of a route, e.g. Ten of them, MUST NOT send a count of zero \
         (see Section 3.1). = tlv.value"
    ));
}

#[test]
fn layout_and_section_numbers_do_not_count() {
    let moved =
        DRAFT.replace("2.  Hops", "7.  Hops").replace("3.1", "8").replace("keep the count", "keep\n      the count");
    trace(&format!("\u{feff}{}", moved.replace('\n', "\r\n"))).exits(0).says("3 accounted for");
}

#[test]
fn a_planted_requirement_fails() {
    trace(&format!("{DRAFT}\n   A station MUST be painted blue.\n")).exits(1).says("3 accounted for, 1 new");
    trace(&format!("{DRAFT}\n   The Hop TLV is OPTIONAL\n")).exits(1).says("3 accounted for, 1 new");
}

#[test]
fn signs_count() {
    for sign in ["<", "-"] {
        trace(&DRAFT.replace("count of zero", &format!("count of zero {sign}"))).exits(i32::from(sign == "<"));
    }
}

#[test]
fn a_new_revision_is_compared_with_the_nearest() {
    let next =
        DRAFT.replace("-01", "-02").replace("SHOULD", "MUST").replace("The Hop TLV is OPTIONAL", "Routers MAY sing.");
    let ran =
        trace(&next).exits(1).says("against draft-example-bmp-hops-01: 1 accounted for, 1 new, 1 reworded, 1 gone");
    assert!(ran.out.contains("Routers MAY sing.") && !ran.out.contains("count of zero"));
}

#[test]
fn what_cannot_be_traced_is_refused() {
    trace("Nothing is asked here.").exits(2).says("nothing to trace");
    trace("<rfc>MUST</rfc>").exits(2).says("plain text");
    let unfinished = "bmpspec registry trace - --yaml >hops.yaml; bmpspec registry check --overlay hops.yaml";
    shell(folder(&[]).path(), unfinished, DRAFT.as_bytes()).exits(1).says("hops.yaml:4").says("why no rule can");
}
