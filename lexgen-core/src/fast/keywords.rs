//! Tells a keyword from a name by a perfect hash of its text, with no branch on that text.

use super::Window;
use crate::nfa::RuleId;

/// The longest keyword that is hashed. A longer one has states of its own.
pub(crate) const MAX_KEYWORD: usize = 16;

#[derive(Clone, Copy, Debug)]
pub struct Keyword {
    key: Key,
    length: u32,
    rule: RuleId,
}

/// Up to 16 bytes, padded with zeros, as two little-endian words.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Key([u64; 2]);

/// A hash picks a bucket and a slot, and the bucket's displacement moves it to a slot of its own.
/// Both counts are powers of two.
#[derive(Debug)]
pub struct Keywords<const BUCKETS: usize, const SLOTS: usize> {
    /// The keywords are ASCII in small letters, and match in any case.
    pub ignores_case: bool,
    /// Some keyword is longer than one word.
    pub has_long: bool,
    pub multiplier: u64,
    pub displacements: [u16; BUCKETS],
    pub slots: [Keyword; SLOTS],
}

impl Keyword {
    /// No token is empty, so none is equal to it.
    pub const NONE: Keyword = Keyword::new(b"", 0);

    pub const fn new(text: &[u8], rule: u16) -> Self {
        Keyword { key: Key::of(text), length: text.len() as u32, rule: RuleId(rule) }
    }
}

/// For each length, the bits of a key that a text of that length fills.
const MASKS: [Key; MAX_KEYWORD + 1] = {
    let (mut masks, mut length) = ([Key([0; 2]); MAX_KEYWORD + 1], 0);
    while length <= MAX_KEYWORD {
        masks[length] = Key::of([0xFF; MAX_KEYWORD].split_at(length).0);
        length += 1;
    }
    masks
};

impl Key {
    pub(crate) const fn of(text: &[u8]) -> Self {
        let (mut words, mut at) = ([0; 2], 0);
        while at < text.len() && at < MAX_KEYWORD {
            words[at / 8] |= (text[at] as u64) << (at % 8 * 8);
            at += 1;
        }
        Key(words)
    }

    /// The key of the first `length` of `bytes`.
    #[inline(always)]
    fn read(bytes: &[u8], length: usize) -> Self {
        let bits = match bytes.first_chunk() {
            Some(sixteen) => u128::from_le_bytes(*sixteen),
            None => read_short(bytes),
        };
        let mask = &MASKS[if length < MAX_KEYWORD { length } else { MAX_KEYWORD }].0;
        Key([bits as u64 & mask[0], (bits >> 64) as u64 & mask[1]])
    }

    /// The bucket and the slot: the top bits of a product, since only those depend on every byte.
    #[inline(always)]
    pub(crate) fn hash(self, multiplier: u64, buckets: usize, slots: usize) -> (usize, usize) {
        let mixed = self.0[0] ^ self.0[1].wrapping_mul(multiplier).rotate_left(32);
        let bits = (buckets * slots).trailing_zeros();
        let hash = (mixed.wrapping_mul(multiplier) >> (64 - bits)) as usize;
        (hash / slots, hash % slots)
    }
}

/// Fewer than 16 bytes as one number. Reads that overlap cover each range of lengths.
#[inline]
fn read_short(bytes: &[u8]) -> u128 {
    let length = bytes.len();
    if let (Some(first), Some(last)) = (bytes.first_chunk(), bytes.last_chunk()) {
        let rest = u64::from_le_bytes(*last) >> 8 >> (8 * (15 - length));
        return u128::from(u64::from_le_bytes(*first)) | u128::from(rest) << 64;
    }
    if let (Some(first), Some(last)) = (bytes.first_chunk(), bytes.last_chunk()) {
        let [first, last] = [u32::from_le_bytes(*first), u32::from_le_bytes(*last)];
        return (u64::from(first) | u64::from(last) << (8 * (length - 4))).into();
    }
    let byte = |at: usize| bytes.get(at).map_or(0, |&byte| u32::from(byte) << (8 * at));
    (byte(0) | byte(length / 2) | byte(length.saturating_sub(1))).into()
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
    /// The rule of the keyword from `start` to `end`, or `otherwise` if that text is none.
    #[inline(always)]
    pub fn find(&self, window: &Window, start: usize, end: usize, otherwise: RuleId) -> RuleId {
        let length = end - start;
        let Key([mut low, mut high]) = Key::read(&window.bytes[start..], length);
        if !self.has_long {
            high = 0;
        }
        if self.ignores_case {
            (low, high) = (to_lowercase(low), to_lowercase(high));
        }
        let (bucket, slot) = Key([low, high]).hash(self.multiplier, BUCKETS, SLOTS);
        let keyword = &self.slots[(slot ^ self.displacements[bucket] as usize) % SLOTS];
        let difference = (keyword.key.0[0] ^ low)
            | if self.has_long { keyword.key.0[1] ^ high } else { 0 }
            | (keyword.length as u64 ^ length as u64);
        // A mask, where an `if` may become a branch that no processor can predict.
        let mask = ((difference == 0) as u16).wrapping_neg();
        RuleId(otherwise.0 ^ ((otherwise.0 ^ keyword.rule.0) & mask))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_key_is_the_same_however_much_text_follows() {
        let text: [u8; 20] = core::array::from_fn(|at| 0xE0 + at as u8);
        for (all, length) in (0..=20).flat_map(|all| (0..=all).map(move |length| (all, length))) {
            assert_eq!(Key::read(&text[..all], length).0, Key::of(&text[..length]).0);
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
