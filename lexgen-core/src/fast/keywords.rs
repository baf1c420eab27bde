//! Tells a keyword from a name by a perfect hash of its text.

use super::{Window, chunk_at};
use crate::nfa::RuleId;

/// The longest keyword that is hashed. A longer one has states of its own.
pub const MAX_KEYWORD: usize = 16;

#[derive(Clone, Copy, Debug)]
pub struct Keyword {
    /// Its first eight bytes and the rest, each as a [`word`].
    head: u64,
    tail: u64,
    length: u32,
    rule: RuleId,
}

/// A hash picks a bucket and a slot, and the bucket's displacement moves it to a slot of its own.
/// Both counts are powers of two.
#[derive(Debug)]
pub struct Keywords<const BUCKETS: usize, const SLOTS: usize> {
    /// The keywords are ASCII in small letters, and match in any case.
    pub ignores_case: bool,
    /// A keyword has more than eight bytes.
    pub has_tails: bool,
    /// Two keywords have the same first eight bytes, so the rest is hashed too.
    pub hashes_all: bool,
    pub multiplier: u64,
    pub displacements: [u16; BUCKETS],
    pub slots: [Keyword; SLOTS],
}

impl Keyword {
    /// No token is empty, so none is equal to it.
    pub const NONE: Keyword = Keyword::new(b"", 0);

    pub const fn new(text: &[u8], rule: u16) -> Self {
        Keyword {
            head: word(text, 0),
            tail: word(text, 8),
            length: text.len() as u32,
            rule: RuleId(rule),
        }
    }
}

/// Eight bytes of a text as a little-endian number, with zeros for those past its end.
pub const fn word(text: &[u8], from: usize) -> u64 {
    let (mut word, mut at) = (0, from);
    while at < text.len() && at < from + 8 {
        word |= (text[at] as u64) << (8 * (at - from));
        at += 1;
    }
    word
}

/// The two words of the text from `start` to `end`. For one that is too long, they mean nothing.
#[inline(always)]
fn read_words(bytes: &[u8], start: usize, end: usize) -> [u64; 2] {
    /// For each length, the bits that a text of it has. The longest wraps around to the first.
    const MASKS: &[[u64; 2]; MAX_KEYWORD] = &{
        let (mut masks, mut length) = ([[0; 2]; MAX_KEYWORD], 1);
        while length <= MAX_KEYWORD {
            let ones = [0xFF; MAX_KEYWORD].split_at(length).0;
            masks[length % MAX_KEYWORD] = [word(ones, 0), word(ones, 8)];
            length += 1;
        }
        masks
    };
    let Some(sixteen) = chunk_at(bytes, start) else { return read_last(&bytes[start..end]) };
    let both = u128::from_le_bytes(*sixteen);
    let masks = &MASKS[(end - start) % MAX_KEYWORD];
    [both as u64 & masks[0], (both >> 64) as u64 & masks[1]]
}

/// The same for fewer than sixteen bytes, past which nothing can be read.
#[inline]
fn read_last(bytes: &[u8]) -> [u64; 2] {
    match bytes.split_first_chunk() {
        Some((head, tail)) => [u64::from_le_bytes(*head), read_short(tail)],
        None => [read_short(bytes), 0],
    }
}

/// Fewer than eight bytes as a word. Reads that overlap cover each range of lengths.
#[inline]
fn read_short(bytes: &[u8]) -> u64 {
    let length = bytes.len();
    if let (Some(first), Some(last)) = (bytes.first_chunk(), bytes.last_chunk()) {
        let [first, last] = [u32::from_le_bytes(*first), u32::from_le_bytes(*last)];
        return u64::from(first) | u64::from(last) << (8 * (length - 4));
    }
    let byte = |at: usize| bytes.get(at).map_or(0, |&byte| u64::from(byte) << (8 * at));
    byte(0) | byte(1) | byte(2)
}

/// The bucket and the slot: the top bits of a product, since only those depend on every byte.
#[inline(always)]
pub fn hash(key: [u64; 2], multiplier: u64, buckets: usize, slots: usize) -> (usize, usize) {
    let mixed = key[0] ^ key[1].wrapping_mul(multiplier).rotate_left(32);
    let bits = (buckets * slots).trailing_zeros();
    let hash = (mixed.wrapping_mul(multiplier) >> (64 - bits)) as usize;
    (hash / slots, hash % slots)
}

/// Makes small letters of the ASCII capitals among eight bytes.
#[inline(always)]
fn to_lowercase(word: u64) -> u64 {
    const ONES: u64 = 0x0101_0101_0101_0101;
    const TOPS: u64 = 0x80 * ONES;
    // Added to a byte's lower seven bits, these carry into its top one from `A` up, and past `Z`.
    let seven = word & !TOPS;
    let from_a = seven + (0x80 - b'A' as u64) * ONES;
    let past_z = seven + (0x7F - b'Z' as u64) * ONES;
    word | (from_a & !past_z & !word & TOPS) >> 2
}

impl<const BUCKETS: usize, const SLOTS: usize> Keywords<BUCKETS, SLOTS> {
    /// The rule of the text from `start` to `end`, if that is a keyword.
    #[inline(always)]
    pub fn find(&self, window: &Window, start: usize, end: usize) -> Option<RuleId> {
        let (keyword, [head, tail]) = self.candidate(window, start, end);
        let is_it = keyword.head == head
            && keyword.length as usize == end - start
            && (!self.has_tails || keyword.tail == tail);
        if is_it { Some(keyword.rule) } else { None }
    }

    /// The same, or else `name`, with no branch to mispredict.
    #[inline(always)]
    pub fn find_or(&self, window: &Window, start: usize, end: usize, name: RuleId) -> RuleId {
        let (keyword, [head, tail]) = self.candidate(window, start, end);
        let is_it = (keyword.head == head)
            & (keyword.length as usize == end - start)
            & (!self.has_tails | (keyword.tail == tail));
        [name, keyword.rule][usize::from(is_it)]
    }

    /// The one keyword that the text may be, and the text's own words.
    #[inline(always)]
    fn candidate(&self, window: &Window, start: usize, end: usize) -> (&Keyword, [u64; 2]) {
        let [mut head, mut tail] = read_words(window.bytes, start, end);
        if self.ignores_case {
            [head, tail] = [to_lowercase(head), to_lowercase(tail)];
        }
        let key = [head, if self.hashes_all { tail } else { 0 }];
        let (bucket, slot) = hash(key, self.multiplier, BUCKETS, SLOTS);
        (&self.slots[(slot ^ self.displacements[bucket] as usize) % SLOTS], [head, tail])
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_word_is_the_same_however_much_text_follows() {
        let text: [u8; 20] = core::array::from_fn(|at| 0xE0 + at as u8);
        for (all, length) in
            (0..=20).flat_map(|all| (1..=all.min(MAX_KEYWORD)).map(move |length| (all, length)))
        {
            let words = [0, 8].map(|from| word(&text[..length], from));
            assert_eq!(read_words(&text[..all], 0, length), words);
        }
    }

    #[test]
    fn only_capitals_change_their_case() {
        for (a, b) in (0..=255).flat_map(|a| (0..=255).map(move |b| (a, b))) {
            let bytes = [a, b, b, a, a, a, b, b];
            let lowered = to_lowercase(u64::from_le_bytes(bytes)).to_le_bytes();
            assert_eq!(lowered, bytes.map(|byte| byte.to_ascii_lowercase()));
        }
    }
}
