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
        let mut size = (keys.len() + keys.len() / 4).next_power_of_two().max(SLOTS_PER_BUCKET);
        while size <= MAX_SLOTS {
            for multiplier in (1..=TRIES).map(multiplier) {
                if let Some((displacements, slots)) = place(&keys, multiplier, size) {
                    let slots = slots.iter().map(|&it| Some(keywords[it?].clone())).collect();
                    return Some(KeywordTable {
                        ignores_case,
                        hashes_all,
                        multiplier,
                        displacements,
                        slots,
                    });
                }
            }
            size *= 2;
        }
        None
    }
}

/// An odd number whose bits look random: a power of 2^64 over the golden ratio.
fn multiplier(round: u64) -> u64 {
    0x9E37_79B9_7F4A_7C15_u64.wrapping_pow(round as u32)
}

/// Each bucket's displacement, and the index of the key in each slot.
fn place(
    keys: &[[u64; 2]],
    multiplier: u64,
    size: usize,
) -> Option<(Vec<u16>, Vec<Option<usize>>)> {
    let mut buckets = vec![Vec::new(); size / SLOTS_PER_BUCKET];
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
    Some((displacements, slots))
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
