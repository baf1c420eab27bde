//! The bytes that begin no token, for rules that look for a few things in any text.
//!
//! A lexer for escapes or for the end of a comment gives an item for nearly every byte. It tests
//! for that first, and walks only otherwise.

use super::{ALWAYS_STOP, Ending, NONE_BEGUN, PackedEnding, Shape};

/// Of the 95 printable ASCII characters.
const MOST: usize = 85;

#[derive(Debug)]
pub(super) struct Strays {
    pub(super) abound: bool,
    /// A stray byte's, or the `#[unmatched]` rule.
    pub(super) ending: PackedEnding,
    bytes: [bool; 256],
}

impl Strays {
    pub(super) const fn of(words: &[u16], columns: &[u32; 256], shape: Shape) -> Self {
        let mut strays =
            Strays { abound: false, ending: PackedEnding::UNKNOWN, bytes: [false; 256] };
        if shape.modes != 1 || shape.starts_per_mode != 1 {
            return strays;
        }
        let (parts, mut byte, mut count) = (shape.parts(), b' ' as usize, 0);
        while byte <= b'~' as usize {
            let row = words[columns[byte] as usize + shape.first_start as usize] as usize;
            let ending = PackedEnding(words[parts.outcomes + row]);
            let is_unmatched = words[parts.accepts + row] == Ending::Nothing.pack().0
                && (ending.is_rule() || ending.0 == PackedEnding::STRAY.0);
            if is_unmatched && (words[row] == ALWAYS_STOP || words[parts.begun + row] == NONE_BEGUN)
            {
                (strays.bytes[byte], strays.ending) = (true, ending);
                count += 1;
            }
            byte += 1;
        }
        strays.abound = count >= MOST;
        strays
    }

    #[inline(always)]
    pub(super) fn has(&self, byte: u8) -> bool {
        self.bytes[byte as usize]
    }
}
