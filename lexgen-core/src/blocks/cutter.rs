//! Cuts a text into pieces, by arithmetic on one bit for each byte.

use super::{BLOCK, BLOCK_AND_KEY, Block};
use crate::raw::{self, ByteClasses, Masks};

/// So many blocks are classified in one call. The call then costs little, and so does the part that
/// turns out to lie inside a long comment.
pub const BATCH: usize = 16;

/// The bytes that decide where a mode's text is cut.
///
/// Two neighbouring bytes are *joined* if both are in `name`, if both are in `digit`, or if the first
/// is in `left` and the second in `right`. A piece is a longest run of joined bytes that are not in
/// `space`, except that a piece which begins with a digit ends with its digits.
///
/// `name` has all of `digit` or none of it, and `left` and `right` may overlap. Otherwise the sets are
/// disjoint.
#[derive(Clone, Debug)]
pub struct Sets(ByteClasses);

impl Sets {
    /// From the bytes of `name`, `digit`, `space`, `left` and `right`, which must be ASCII.
    pub const fn new(sets: [&[u8]; 5]) -> Self {
        Sets(ByteClasses::of(sets))
    }
}

/// One bit for each byte of a batch, and eight spare bytes for a load at its end.
type Bits = [[u8; 8]; BATCH + 1];

/// Remembers the cuts in the part of one text that it has classified last.
#[derive(Debug, Default)]
pub struct Cutter {
    starts: Bits,
    ends: Bits,
    /// The index in the text of the byte that has the first bit.
    first: usize,
    /// How many bytes after that one can begin a block.
    room: usize,
}

impl Cutter {
    /// Whether the cuts of a block at `at` are known.
    #[inline]
    pub fn covers(&self, at: usize) -> bool {
        at.wrapping_sub(self.first).wrapping_sub(1) < self.room
    }

    /// Finds the cuts in a batch of blocks, of which the first begins at `at`.
    #[inline(never)]
    pub fn classify(&mut self, text: &[u8], at: usize, sets: &Sets) {
        // The byte before `at` says whether `at` is inside a piece.
        self.first = at.saturating_sub(1);
        let rest = text.get(self.first..).unwrap_or_default();
        let length = (rest.len() / BLOCK).min(BATCH) * BLOCK;
        self.room = length.saturating_sub(BLOCK - 1);
        let (mut carry, mut count) = (Carry::default(), 0);
        let Cutter { starts, ends, .. } = self;
        raw::classify(
            &rest[..length],
            &sets.0,
            #[inline(always)]
            move |masks| {
                let cuts = carry.cuts(masks);
                (starts[count % BATCH], ends[count % BATCH]) =
                    (cuts.0.to_le_bytes(), cuts.1.to_le_bytes());
                count += 1;
            },
        );
        (self.starts[length / BLOCK], self.ends[length / BLOCK]) = Default::default();
    }

    /// The block at `at`, which must be [covered](Cutter::covers).
    ///
    /// It is `None` near the end of the text, and if no piece ends in it. It is also `None` inside a
    /// piece, and after a byte past ASCII if some rule `looks_behind`, since the tables do not allow for
    /// what an assertion would see there.
    #[inline(always)]
    pub fn block<'t>(&self, text: &'t [u8], at: usize, looks_behind: bool) -> Option<Block<'t>> {
        let bytes = crate::fast::chunk_at::<BLOCK_AND_KEY>(text, at)?;
        if looks_behind && !text.get(at.wrapping_sub(1))?.is_ascii() {
            return None;
        }
        let bit = (at - self.first) % (BATCH * BLOCK);
        let from = |bits: &Bits| {
            Some(u64::from_le_bytes(*bits.as_flattened()[bit / 8..].first_chunk()?) >> (bit % 8))
        };
        let (starts, ends) = (from(&self.starts)?, from(&self.ends)? & !1);
        // If some piece ends before the first one starts, then `at` is inside that piece.
        let up_to_first_start = starts ^ starts.wrapping_sub(1);
        let is_usable = ends != 0 && ends & up_to_first_start == 0;
        is_usable.then_some(Block { bytes, starts, ends })
    }
}

/// What the cuts in one block need to know of the block before it.
#[derive(Default)]
struct Carry {
    name: u64,
    digit: u64,
    not_space: u64,
    left: u64,
    is_in_number: bool,
}

impl Carry {
    /// The starts and the ends of the pieces in the next block, from its mask for each set.
    #[inline(always)]
    fn cuts(&mut self, [name, digit, space, left, right]: Masks) -> (u64, u64) {
        // Each bit of the result says whether the byte before is in the set.
        let after = |mask: u64, earlier: u64| mask << 1 | earlier >> (BLOCK - 1);
        let joined = name & after(name, self.name)
            | digit & after(digit, self.digit)
            | right & after(left, self.left);
        // Adding the first bit of a run of digits carries a bit to the byte after the run.
        let (sum, is_in_number) =
            digit.overflowing_add(digit & !joined | u64::from(self.is_in_number));
        let (starts, ends) =
            (!joined & !space, !joined & after(!space, self.not_space) | sum & !digit);
        *self = Carry { name, digit, not_space: !space, left, is_in_number };
        (starts, ends)
    }
}
