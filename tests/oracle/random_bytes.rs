//! Runs a property on seeded random bytes. `LEXGEN_CASES` multiplies the number of cases.

use proptest::collection::vec;
use proptest::prelude::any;
use proptest::test_runner::{Config, RngSeed, TestRunner};

pub(crate) fn for_random_bytes(seed: u64, cases: u32, property: impl Fn(&[u8])) {
    let (cases, rng_seed) = (crate::common::cases(cases), RngSeed::Fixed(seed));
    let config = Config {
        cases,
        rng_seed,
        failure_persistence: None,
        max_shrink_iters: 300,
        ..Config::default()
    };
    let outcome = TestRunner::new(config).run(&vec(any::<u8>(), 500), |bytes| {
        property(&bytes);
        Ok(())
    });
    outcome.unwrap();
}
