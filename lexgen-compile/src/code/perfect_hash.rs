//! Finds a hash under which each keyword has a slot of its own: see [`lexgen_core::fast::Keywords`].

use std::cmp::Reverse;
use std::collections::HashSet;

use lexgen_core::fast::keywords::{hash, word};
use lexgen_core::nfa::RuleId;

/// A displacement has 16 bits.
const MAX_SLOTS: usize = 1 << 16;
const SLOTS_PER_BUCKET: usize = 4;
/// About one multiplier in four will do. After this many, the table doubles.
const TRIES: u64 = 64;
/// A sparse table should stay in the first-level cache.
const MAX_SPARSE_SLOTS: usize = 1024;
const SPARSE_TRIES: u64 = 2000;

#[derive(Debug, PartialEq, Eq)]
pub struct KeywordTable {
    pub ignores_case: bool,
    pub hashes_all: bool,
    pub multiplier: u64,
    pub displacements: Vec<u16>,
    pub slots: Vec<Option<(Vec<u8>, RuleId)>>,
}

impl KeywordTable {
    /// The texts must differ, and have no zero byte. `None` if there are too many.
    pub(super) fn new(keywords: &[(Vec<u8>, RuleId)], ignores_case: bool) -> Option<Self> {
        let heads: HashSet<_> = keywords.iter().map(|it| word(&it.0, 0)).collect();
        let hashes_all = heads.len() < keywords.len();
        let key = |text| [word(text, 0), if hashes_all { word(text, 8) } else { 0 }];
        let keys: Vec<_> = keywords.iter().map(|keyword| key(&keyword.0)).collect();
        let PerfectHash { multiplier, displacements, slots } = PerfectHash::dense(&keys)?;
        let slots = slots.iter().map(|&it| Some(keywords[it?].clone())).collect();
        Some(KeywordTable { ignores_case, hashes_all, multiplier, displacements, slots })
    }
}

pub(crate) struct PerfectHash {
    pub(crate) multiplier: u64,
    /// One for each bucket.
    pub(crate) displacements: Vec<u16>,
    /// The index of the key in each slot.
    pub(crate) slots: Vec<Option<usize>>,
}

impl PerfectHash {
    /// A table with few empty slots. The keys must differ. `None` if there are too many.
    pub(crate) fn dense(keys: &[[u64; 2]]) -> Option<Self> {
        let least = (keys.len() + keys.len() / 4).next_power_of_two().max(SLOTS_PER_BUCKET);
        sizes(least, MAX_SLOTS).find_map(|size| {
            (1..=TRIES)
                .find_map(|round| place(keys, multiplier(round), size / SLOTS_PER_BUCKET, size))
        })
    }

    /// A table with one bucket, so that a lookup reads no displacement. The number of slots that this
    /// takes grows with the square of the number of keys. `None` if that would be too many.
    pub(crate) fn sparse(keys: &[[u64; 2]]) -> Option<Self> {
        // With so many slots, at least one multiplier in about 400 gives no collision.
        let least = (keys.len().pow(2) / 12).max(keys.len()).next_power_of_two().max(2);
        sizes(least, MAX_SPARSE_SLOTS).find_map(|size| {
            let has_no_collision = |&multiplier: &u64| {
                let mut is_taken = vec![false; size];
                let mut slots = keys.iter().map(|&key| hash(key, multiplier, 1, size).1);
                slots.all(|slot| !std::mem::replace(&mut is_taken[slot], true))
            };
            place(keys, (1..=SPARSE_TRIES).map(multiplier).find(has_no_collision)?, 1, size)
        })
    }
}

/// The powers of two from `least` to `most`.
fn sizes(least: usize, most: usize) -> impl Iterator<Item = usize> {
    std::iter::successors(Some(least), |size| Some(size * 2)).take_while(move |&size| size <= most)
}

/// An odd number whose bits look random: a power of 2^64 over the golden ratio.
fn multiplier(round: u64) -> u64 {
    0x9E37_79B9_7F4A_7C15_u64.wrapping_pow(round as u32)
}

/// Finds a displacement for each bucket, so that the keys fit in `size` slots.
fn place(keys: &[[u64; 2]], multiplier: u64, buckets: usize, size: usize) -> Option<PerfectHash> {
    let mut buckets = vec![Vec::new(); buckets];
    for (index, key) in keys.iter().enumerate() {
        let (bucket, slot) = hash(*key, multiplier, buckets.len(), size);
        if buckets[bucket].iter().any(|&(other, _)| other == slot) {
            return None;
        }
        buckets[bucket].push((slot, index));
    }
    // The fullest buckets are the hardest to fit, so they go first.
    let mut order: Vec<_> = (0..buckets.len()).collect();
    order.sort_by_key(|&bucket| Reverse(buckets[bucket].len()));
    let (mut displacements, mut slots) = (vec![0; buckets.len()], vec![None; size]);
    for bucket in order {
        let fits = |&by: &usize| buckets[bucket].iter().all(|(slot, _)| slots[slot ^ by].is_none());
        let displacement = (0..size).find(fits)?;
        for &(slot, index) in &buckets[bucket] {
            slots[slot ^ displacement] = Some(index);
        }
        displacements[bucket] = displacement as u16;
    }
    Some(PerfectHash { multiplier, displacements, slots })
}

#[test]
fn keywords_that_differ_in_one_or_two_places_get_a_small_table() {
    for (first, second) in (0..16).flat_map(|first| (first..16).map(move |it| (first, it))) {
        let keyword = |number: u8| {
            let mut text = vec![b'k'; 16];
            text[first] = b'a' + number % 10;
            text[second] += number / 10 * 10;
            (text, RuleId(number.into()))
        };
        let keywords: Vec<_> = (0..100).map(keyword).collect();
        let table = KeywordTable::new(&keywords, false).unwrap();
        assert_eq!(table.slots.len(), 128, "{first} and {second}");
        assert_eq!(table.slots.iter().flatten().count(), 100);
    }
}
