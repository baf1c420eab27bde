//! The tables for blocks, on random languages. `tests/emitted` compares whole lists.

use std::cell::Cell;

use crate::common::cases;
use crate::oracle::blocks::{Counts, blocks_agree};
use crate::random_bytes::for_random_bytes;

#[test]
fn blocks_give_only_what_the_simulation_gives() {
    let (total, with_blocks) = (Cell::new(Counts::default()), Cell::new(0));
    for_random_bytes(11, 300, |bytes| {
        let (Counts { offsets, pieces }, new) = (total.get(), blocks_agree(bytes));
        total.set(Counts { offsets: offsets + new.offsets, pieces: pieces + new.pieces });
        with_blocks.set(with_blocks.get() + u32::from(new.pieces > 0));
    });
    assert!(with_blocks.get() >= cases(300) / 2, "only {with_blocks:?} languages have blocks");
    assert!(total.get().pieces > total.get().offsets / 4, "only {total:?}");
}
