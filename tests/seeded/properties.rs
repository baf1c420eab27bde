//! Seeded random lexers against the oracle.

use std::cell::Cell;

use crate::oracle::checks::{
    a_flush_agrees, any_order_of_calls_agrees, groups_are_right, lexes_as_the_oracle_does,
    long_texts_agree, short_cuts_agree, sparse_tables_agree,
};
use crate::oracle::dfa::dfas_agree_with_the_simulation;
use crate::random_bytes::for_random_bytes;

#[test]
fn plain_rules() {
    for_random_bytes(1, 300, |bytes| lexes_as_the_oracle_does(bytes, false));
}

#[test]
fn modes_lookahead_assertions_and_lazy_rules() {
    for_random_bytes(2, 400, |bytes| lexes_as_the_oracle_does(bytes, true));
}

#[test]
fn long_texts() {
    for_random_bytes(3, 70, long_texts_agree);
}

#[test]
fn any_order_of_calls() {
    for_random_bytes(7, 60, any_order_of_calls_agrees);
}

#[test]
fn flushes() {
    for_random_bytes(11, 300, a_flush_agrees);
}

#[test]
fn short_cuts() {
    for_random_bytes(6, 12, short_cuts_agree);
}

#[test]
fn sparse_tables() {
    for_random_bytes(9, 40, sparse_tables_agree);
}

#[test]
fn the_textbooks_dfas_and_their_differences() {
    // How many pairs were equal, and how many differed.
    let counts = [Cell::new(0), Cell::new(0)];
    for_random_bytes(10, 40, |bytes| {
        if let Some(differ) = dfas_agree_with_the_simulation(bytes) {
            let count = &counts[usize::from(differ)];
            count.set(count.get() + 1);
        }
    });
    let least = crate::common::cases(40) / 10;
    assert!(counts.iter().all(|count| count.get() >= least), "{counts:?}");
}

#[test]
fn groups() {
    for_random_bytes(4, 1500, |bytes| assert_eq!(groups_are_right(bytes, u64::MAX / 4), 0));
}

#[test]
fn groups_when_ordinals_are_renumbered_every_few_bytes() {
    let renumberings = Cell::new(0);
    for_random_bytes(5, 1500, |bytes| {
        renumberings.set(renumberings.get() + groups_are_right(bytes, 5))
    });
    assert!(renumberings.get() > u64::from(crate::common::cases(1500)), "only {renumberings:?}");
}
