//! A set of bytes as the few ranges that vector code compares with.

/// With more ranges than this, comparing costs about as much as a look at each byte.
const MAX_RANGES: usize = 8;

/// What a small ASCII letter has and its capital lacks.
pub(super) const CASE_BIT: u8 = 0x20;

#[derive(Clone, Copy, Debug)]
pub(super) struct Range {
    pub(super) first: u8,
    pub(super) last: u8,
    /// The range is of small letters, and stands for their capitals too.
    pub(super) ignores_case: bool,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Ranges {
    /// Only `count` of them are in use.
    list: [Range; MAX_RANGES],
    count: usize,
    /// They are the bytes that the set lacks.
    pub(super) are_outside: bool,
}

impl Ranges {
    /// The number of bytes that [`Ranges::has_all`] tests at once.
    pub(crate) const STRETCH: usize = 128;

    /// Those of a set or of its complement, whichever are fewer. `None` if there are too many.
    pub(crate) const fn of(set: &[bool; 256]) -> Option<Self> {
        // The two kinds take turns, so the kind that comes first never has fewer.
        let are_outside = set[0];
        let list = [Range { first: 0, last: 0, ignores_case: false }; MAX_RANGES];
        let (mut ranges, mut byte) = (Ranges { list, count: 0, are_outside }, 1);
        while byte < 256 {
            let first = byte;
            while byte < 256 && set[byte] != are_outside {
                byte += 1;
            }
            if byte > first && !ranges.add(first as u8, (byte - 1) as u8) {
                return None;
            }
            byte += 1;
        }
        Some(ranges)
    }

    /// Says whether there was room.
    const fn add(&mut self, first: u8, last: u8) -> bool {
        let mut index = 0;
        while index < self.count {
            let known = self.list[index];
            let is_capitals = known.first.is_ascii_uppercase() && known.last.is_ascii_uppercase();
            if is_capitals && known.first | CASE_BIT == first && known.last | CASE_BIT == last {
                self.list[index] = Range { first, last, ignores_case: true };
                return true;
            }
            index += 1;
        }
        if self.count == MAX_RANGES {
            return false;
        }
        self.list[self.count] = Range { first, last, ignores_case: false };
        self.count += 1;
        true
    }

    /// Whether every byte of the stretch is in the set. It is for ranges that are known only at run
    /// time. The loop over the bytes is the inner one, so that the compiler turns it into vector code.
    pub(crate) fn has_all(&self, stretch: &[u8; Self::STRETCH]) -> bool {
        let mut in_a_range = [false; Self::STRETCH];
        for &Range { first, last, ignores_case } in self.list() {
            let case = if ignores_case { CASE_BIT } else { 0 };
            for (is_inside, byte) in in_a_range.iter_mut().zip(stretch) {
                *is_inside |= (byte | case).wrapping_sub(first) <= last - first;
            }
        }
        in_a_range.iter().fold(true, |all, &is_inside| all & (is_inside != self.are_outside))
    }

    #[inline]
    pub(super) fn list(&self) -> &[Range] {
        &self.list[..self.count]
    }
}
