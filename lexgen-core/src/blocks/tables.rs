//! The three tables that say which token a piece is.

use super::{BLOCK, BLOCK_AND_KEY, Sets};
use crate::fast::keywords::{hash, word};
use crate::nfa::{RuleId, TokenClass};

/// The longest piece whose key has all of its bytes.
pub const MAX_KEY: usize = 8;

/// What a mode needs to take its tokens from blocks. The derive writes these as constants.
#[derive(Clone, Debug)]
pub struct Tables<'a> {
    pub sets: Sets,
    /// Some rule begins with an assertion.
    pub looks_behind: bool,
    /// After a token of one of these classes, `after` gives some keywords another rule. In JavaScript,
    /// for example, a keyword is a name after a `.`.
    pub unusual_classes: &'a [TokenClass],
    /// The rule that matches a run of spaces, or `None` if spaces are skipped.
    pub space_rule: Option<RuleId>,
    /// For each length of a piece, the bits of its first eight bytes that go into its key.
    pub key_masks: [u64; BLOCK],
    /// A perfect hash of keys, built as that of [`Keywords`](crate::fast::Keywords) is. It has the
    /// keywords, the operators of several bytes, and any other piece that `by_first_byte` gets wrong.
    pub multiplier: u64,
    pub displacements: &'a [u16],
    pub slots: &'a [Slot],
    /// The verdict on a piece whose key is not in the hash.
    pub by_first_byte: [Verdict; 256],
    /// For each byte that may follow a piece, the flags of the verdicts that it overturns.
    pub by_next_byte: [u64; 256],
}

/// A key in the hash, and the verdict on all pieces that have that key.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Slot(pub u64, pub Verdict);

impl Slot {
    pub const EMPTY: Slot = Slot(0, Verdict(Verdict::HARD));
}

/// A rule in the lowest 16 bits, and flags above it. Most flags stand for a set of bytes: if one of
/// those bytes follows the piece, the token may be longer or of another rule.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Verdict(pub u64);

impl Verdict {
    /// The piece is hard, whatever follows. Every next byte has this flag.
    pub const HARD: u64 = 1 << 16;
    /// The rule has code to run. Every next byte has this flag too, so that one test finds both cases.
    pub const CODE: u64 = 1 << 17;
    /// The flag of the bytes that may lengthen a run of spaces. No verdict has it.
    pub const SPACES: u64 = 1 << 18;
    /// The token borrows its text. No next byte has this flag.
    pub const TEXT: u64 = 1 << 19;
    /// The piece is hard if the last token is of an [unusual class](Tables::unusual_classes).
    pub const NEEDS_USUAL: u64 = 1 << 20;
    /// The piece may itself be of such a class. One shift makes this the flag that it overturns.
    pub const UNUSUAL: u64 = Verdict::NEEDS_USUAL << 1;
    const FIRST_SET: u64 = 1 << 22;

    /// The flag for a mode's own set of bytes with this index. `None` if no flag is left.
    pub fn flag_of_set(index: usize) -> Option<u64> {
        (index <= Verdict::FIRST_SET.leading_zeros() as usize).then(|| Verdict::FIRST_SET << index)
    }

    #[inline]
    pub fn rule(self) -> RuleId {
        RuleId(self.0 as u16)
    }
}

/// The flags of the verdicts that the last token overturns.
#[derive(Clone, Copy, Debug)]
pub struct LastToken(u64);

/// The bits of a piece's first eight bytes that go into its key.
///
/// A long piece's key leaves out the first byte. No piece of several bytes has a NUL, so that key
/// differs from the key of every short piece, and the length itself need not be compared.
const fn key_mask(length: usize, ignores_case: bool) -> u64 {
    let kept = if ignores_case { !0x2020_2020_2020_2020 } else { u64::MAX };
    match length {
        // Signs such as `[` and `{` differ only as the cases of a letter do, so one byte keeps its case.
        0 | 1 => 0xFF,
        2..=MAX_KEY => kept >> (8 * (MAX_KEY - length)),
        _ => kept << 8,
    }
}

/// The mask of a key for each length.
pub const fn key_masks(ignores_case: bool) -> [u64; BLOCK] {
    let (mut masks, mut length) = ([0; BLOCK], 0);
    while length < BLOCK {
        masks[length] = key_mask(length, ignores_case);
        length += 1;
    }
    masks
}

/// The key by which the hash knows a piece.
pub fn key_of(piece: &[u8], ignores_case: bool) -> u64 {
    word(piece, 0) & key_mask(piece.len(), ignores_case)
}

const fn padded<T: Copy>(first: &[T], other: T) -> [T; 256] {
    let (mut all, mut index) = ([other; 256], 0);
    while index < first.len() {
        all[index] = first[index];
        index += 1;
    }
    all
}

impl Tables<'_> {
    /// Completes the table of that name from its ASCII half. A piece that begins past ASCII is hard.
    pub const fn by_first_byte(ascii: &[Verdict]) -> [Verdict; 256] {
        padded(ascii, Verdict(Verdict::HARD))
    }

    /// Completes the table of that name from its ASCII half. A byte past ASCII overturns any verdict.
    pub const fn by_next_byte(ascii: &[u64]) -> [u64; 256] {
        padded(ascii, !(u16::MAX as u64 | Verdict::TEXT))
    }

    /// The verdict on the piece from `start` to `end`.
    #[inline]
    pub(super) fn look_up(&self, bytes: &[u8; BLOCK_AND_KEY], start: usize, end: usize) -> Verdict {
        let eight = bytes[start..].first_chunk().map_or(0, |eight| u64::from_le_bytes(*eight));
        let key = eight & self.key_masks[end.wrapping_sub(start) % BLOCK];
        let (buckets, slots) = (self.displacements.len(), self.slots.len());
        let (bucket, slot) = hash([key, 0], self.multiplier, buckets, slots);
        let Slot(known, verdict) =
            self.slots[(slot ^ usize::from(self.displacements[bucket])) % slots];
        let by_first_byte = self.by_first_byte[usize::from(eight as u8)];
        Verdict(crate::raw::select_if_equal(known, key, verdict.0, by_first_byte.0))
    }

    /// What a block must know of the token before it, which is of this class.
    #[inline]
    pub fn after_class(&self, class: TokenClass) -> LastToken {
        LastToken(if self.unusual_classes.iter().any(|it| it.0 == class.0) {
            Verdict::NEEDS_USUAL
        } else {
            0
        })
    }

    #[inline]
    pub(super) fn after_piece(&self, verdict: Verdict) -> LastToken {
        LastToken(if self.unusual_classes.is_empty() {
            0
        } else {
            (verdict.0 & Verdict::UNUSUAL) >> 1
        })
    }

    /// Those of a verdict's flags that keep its piece from being a plain token in these surroundings.
    #[inline]
    pub(super) fn objections(&self, verdict: Verdict, last: LastToken, next: u8) -> u64 {
        verdict.0 & (self.by_next_byte[usize::from(next)] | last.0)
    }

    #[inline]
    pub(super) fn may_lengthen_spaces(&self, next: u8) -> bool {
        self.by_next_byte[usize::from(next)] & Verdict::SPACES != 0
    }
}
