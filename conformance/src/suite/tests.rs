//! The suite passes.

use super::own::OwnCodec;
use super::{Case, Suite};
use crate::catalog::Catalog;

fn all_cases(catalog: &Catalog) -> Vec<Case> {
    Suite::load(catalog, Vec::new()).unwrap().cases(catalog.revisions(), &|_| true).unwrap()
}

#[test]
fn every_case_passes() {
    let catalog = Catalog::built_in();
    let mut codec = OwnCodec::new(&catalog);
    let failure =
        |case: &Case| Some(format!("{} under {}: {}", case.id, case.revision.name, codec.run(case).unwrap().1?.reason));
    // `bmpspec test` lists them all.
    assert_eq!(all_cases(&catalog).iter().find_map(failure), None);
}
