//! The check of the tables for blocks catches one wrong entry in any of the three.

use lexgen_compile::BlockTables;
use lexgen_core::blocks::{Slot, Verdict};

use crate::oracle::blocks::Trial;
use crate::oracle::dice::Random;

/// Makes one entry wrong in each random language that has blocks, until the check has caught three.
fn is_caught(spoil: fn(&mut BlockTables)) -> bool {
    let mut random = Random(1);
    let is_caught = |_: &u32| {
        let mut trial = Trial::draw(&[(); 500].map(|()| random.below(256) as u8));
        assert!(trial.check().is_ok());
        trial.tables.iter_mut().for_each(|tables| spoil(&mut tables.1));
        trial.check().is_err()
    };
    (0..60).filter(is_caught).nth(2).is_some()
}

#[test]
fn a_key_that_is_missing_from_the_hash_is_caught() {
    assert!(is_caught(|tables| {
        let easy = tables.slots.iter_mut().find(|slot| slot.1.0 & Verdict::HARD == 0);
        easy.into_iter().for_each(|slot| *slot = Slot::EMPTY);
    }));
}

#[test]
fn a_wrong_rule_for_a_first_byte_is_caught() {
    assert!(is_caught(|tables| tables.by_first_byte[usize::from(b'z')].0 ^= 1));
}

#[test]
fn a_next_byte_that_overturns_too_little_is_caught() {
    assert!(is_caught(|tables| tables.by_next_byte[usize::from(b'"')] = Verdict::HARD));
}
