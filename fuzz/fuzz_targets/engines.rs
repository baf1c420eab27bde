//! Rule sets, texts and chunk sizes: the engines against each other and against the oracle.

#![no_main]

#[macro_use]
#[path = "../../tests/common/mod.rs"]
mod common;
#[path = "../../tests/oracle/mod.rs"]
mod oracle;

use oracle::blocks::blocks_agree;
use oracle::checks::{
    a_flush_agrees, any_order_of_calls_agrees, groups_are_right, lexes_as_the_oracle_does,
    long_texts_agree, short_cuts_agree, sparse_tables_agree,
};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| match bytes {
    [0, rest @ ..] => short_cuts_agree(rest),
    [1, rest @ ..] => sparse_tables_agree(rest),
    [2..8, rest @ ..] => long_texts_agree(rest),
    [limit @ 8..64, rest @ ..] => _ = groups_are_right(rest, u64::from(*limit) - 3),
    [64..76, rest @ ..] => any_order_of_calls_agrees(rest),
    [76..80, rest @ ..] => a_flush_agrees(rest),
    [80..96, rest @ ..] => _ = blocks_agree(rest),
    [features, rest @ ..] => lexes_as_the_oracle_does(rest, *features >= 112),
    [] => {}
});
