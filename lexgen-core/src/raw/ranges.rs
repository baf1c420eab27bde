//! A set of bytes as the few ranges that vector code compares with.

/// With more ranges than this, comparing costs about as much as a look at each byte.
const MAX_RANGES: usize = 8;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Ranges {
    /// The first and last byte of each. Only `count` of them are in use.
    bounds: [(u8, u8); MAX_RANGES],
    count: usize,
    /// They are the bytes that the set lacks.
    pub(super) are_outside: bool,
}

impl Ranges {
    /// Those of a set or of its complement, whichever are fewer. `None` if there are too many.
    pub(crate) const fn of(set: &[bool; 256]) -> Option<Self> {
        // The two kinds take turns, so the kind that comes first never has fewer.
        let are_outside = set[0];
        let mut ranges = Ranges { bounds: [(0, 0); MAX_RANGES], count: 0, are_outside };
        let mut byte = 1;
        while byte < 256 {
            if set[byte] != are_outside {
                if set[byte - 1] == are_outside {
                    if ranges.count == MAX_RANGES {
                        return None;
                    }
                    ranges.bounds[ranges.count].0 = byte as u8;
                    ranges.count += 1;
                }
                ranges.bounds[ranges.count - 1].1 = byte as u8;
            }
            byte += 1;
        }
        Some(ranges)
    }

    #[inline(always)]
    pub(super) fn bounds(&self) -> &[(u8, u8)] {
        &self.bounds[..self.count]
    }
}
