//! The laws that `fuzz/` tries at length, on a few hundred seeded inputs.

mod laws;

use std::sync::LazyLock;

use arbitrary::{Arbitrary, Unstructured};
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;

static SEEDS: LazyLock<Vec<Vec<u8>>> = LazyLock::new(|| {
    let folder = tempfile::tempdir().unwrap();
    bmpspec::main(["bmpspec", "vectors", "--fuzz", "--out", folder.path().to_str().unwrap()]);
    let mut seeds: Vec<_> = folder
        .path()
        .join("corpus")
        .read_dir()
        .unwrap()
        .map(|file| std::fs::read(file.unwrap().path()).unwrap())
        .collect();
    seeds.sort();
    seeds
});

/// One of `seeds` with a few bytes changed, since bytes that are all random never get past a header.
fn damaged(seeds: Vec<Vec<u8>>) -> impl Strategy<Value = Vec<u8>> {
    (select(seeds), vec((any::<Index>(), any::<u8>()), 0..4)).prop_map(|(mut bytes, changes)| {
        changes.into_iter().for_each(|(at, byte)| *at.get_mut(&mut bytes) = byte);
        bytes
    })
}

fn sessions() -> impl Strategy<Value = Vec<u8>> {
    damaged(SEEDS.clone())
}

fn config(cases: u32) -> ProptestConfig {
    ProptestConfig { cases, rng_seed: RngSeed::Fixed(7854), failure_persistence: None, ..ProptestConfig::default() }
}

proptest! {
    #![proptest_config(config(600))]

    #[test]
    fn nothing_is_lost(bytes in sessions(), revision: u8) {
        laws::nothing_is_lost(&bytes, revision);
    }

    #[test]
    fn typed_messages_decode_to_themselves(bytes in vec(any::<u8>(), 0..600)) {
        laws::typed_messages_decode_to_themselves(&laws::Typed::arbitrary(&mut Unstructured::new(&bytes)).unwrap());
    }

    #[test]
    fn layouts_agree_with_readers(bytes in sessions(), revision: u8) {
        laws::layouts_agree_with_readers(&bytes, revision);
    }

    #[test]
    fn chunks_make_no_difference(bytes in sessions(), skip in 0..3usize, sizes in vec(0..80u8, 0..8)) {
        laws::chunks_make_no_difference(&bytes[(skip * 7).min(bytes.len())..], &sizes);
    }

    #[test]
    fn conversion_keeps_the_routes(bytes in sessions(), from: u8, to: u8) {
        laws::conversion_keeps_the_routes(&bytes, from, to);
    }

    #[test]
    fn captures_and_dumps_give_their_sessions(bytes in sessions(), plan in vec(any::<u8>(), 0..80)) {
        laws::any_file_is_read_or_refused(&bytes);
        laws::reassembly_restores_the_stream(&bytes, &laws::Delivery::arbitrary(&mut Unstructured::new(&plan)).unwrap());
    }

    #[test]
    fn a_clean_session_is_read_or_the_container_is_named(plan in vec(any::<u8>(), 40)) {
        laws::a_clean_session_is_read_or_the_container_is_named(&Unstructured::new(&plan).arbitrary().unwrap());
    }

    #[test]
    fn what_is_not_read_is_a_warning(plan in vec(any::<u8>(), 50)) {
        let (captured, loss) = Unstructured::new(&plan).arbitrary().unwrap();
        laws::what_is_not_read_is_a_warning(&captured, &loss);
    }

    #[test]
    fn json_is_encoded_or_refused(line in damaged(include_str!("stored/decoded.jsonl").lines().map(Vec::from).collect())) {
        laws::any_file_is_read_or_refused(&line);
    }
}

proptest! {
    #![proptest_config(config(40))]

    #[test]
    fn any_yaml_is_read_or_refused(file in damaged(vec![include_bytes!("stored/overlay.yaml").into(), include_bytes!("stored/vectors.yaml").into()])) {
        laws::any_yaml_is_read_or_refused(&file);
    }
}

#[test]
fn made_up_messages_of_extensions_decode_to_themselves_and_lose_nothing() {
    let made = std::cell::Cell::new(0);
    let law = |(seed, choice, change): (Vec<u8>, u8, (Index, u8))| {
        let Some((revision, mut bytes)) = laws::extensions_decode_to_themselves(&seed, choice) else { return Ok(()) };
        made.set(made.get() + 1);
        let position = bmp::revisions::ALL.iter().position(|other| other.name == revision.name).unwrap() as u8;
        laws::nothing_is_lost(&bytes, position);
        *change.0.get_mut(&mut bytes) = change.1;
        laws::nothing_is_lost(&bytes, position);
        Ok(())
    };
    // Small bytes make short lists and known codes.
    let seeds = vec(prop_oneof![0..4u8, any::<u8>()], 100..600);
    proptest::test_runner::TestRunner::new(config(400)).run(&(seeds, any::<u8>(), any::<(Index, u8)>()), law).unwrap();
    assert!(made.get() > 200, "only {} were made", made.get());
}
