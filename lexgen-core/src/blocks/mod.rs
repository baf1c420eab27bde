//! Finds the tokens in 64 bytes at once, without a branch on their kinds. Only a list uses this.
//!
//! A [`Cutter`] guesses where tokens end, from the classes of neighbouring bytes alone. The text
//! between two cuts is a *piece*. The [`Tables`] of a mode then say which rule matches exactly that
//! piece, or else that the piece is *hard* and needs an ordinary scan. The tables are derived from
//! the DFA, so a wrong guess costs time and never changes a token.

mod cutter;
mod tables;

pub use cutter::{BATCH, Cutter, Sets};
pub use tables::{LastToken, MAX_KEY, Slot, Tables, Verdict, key_masks, key_of};

use core::ops::Range;

use crate::nfa::RuleId;
use crate::raw::Ascii;

/// Whether a list uses blocks at all. They are slower than the emitted code in a build that is not
/// optimized, and on a processor whose registers are narrower than a mask.
pub const PAY_OFF: bool = cfg!(any(not(unoptimized), miri))
    && cfg!(any(target_pointer_width = "64", target_arch = "wasm32"));

/// A lexer has at most so many different tables, since each gets its own copy of the loop over pieces.
pub const MAX_TABLES: usize = 4;

/// A block has one byte for each bit of a mask.
pub const BLOCK: usize = 64;
/// The bytes that a block needs. The key of its last piece is read with one wide load.
pub const BLOCK_AND_KEY: usize = BLOCK + MAX_KEY;

/// Some text that begins between two tokens, with its cuts.
#[derive(Clone, Copy, Debug)]
pub struct Block<'t> {
    bytes: &'t [u8; BLOCK_AND_KEY],
    /// A bit for the first byte of each piece.
    starts: u64,
    /// A bit for the byte after each piece. There is at least one.
    ends: u64,
}

/// A piece that is one token of `rule`. The indices count from the start of its block.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Piece {
    pub rule: RuleId,
    /// The token borrows its text.
    pub has_text: bool,
    /// The spaces before the piece, which may be empty.
    pub spaces: Range<usize>,
    pub span: Range<usize>,
}

/// Why a block has given no more pieces.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Stop {
    /// All its pieces were taken, and the last one ended at this index.
    Done(usize),
    /// The next piece is a match, but its rule has code to run.
    Code(Piece),
    /// The next piece is hard. These spaces before it are whole, and a scan must start at their end.
    Hard(Range<usize>),
}

impl<'t> Block<'t> {
    /// The block's text up to its first byte past ASCII. That byte is a hard piece, so every piece and
    /// every run of spaces that the block gives lies within this text.
    #[inline]
    pub fn text(&self) -> Ascii<'t> {
        Ascii::prefix_of(self.bytes.first_chunk().unwrap_or(&[0; BLOCK]))
    }

    /// Gives `take` each piece in turn, up to the first that is hard or has code. `last` is kept up to
    /// date for the next block.
    #[inline(always)]
    pub fn take_pieces(
        self,
        tables: &Tables,
        last: &mut LastToken,
        mut take: impl FnMut(Piece),
    ) -> Stop {
        let Block { bytes, mut starts, mut ends } = self;
        let mut at = 0;
        while let (Some(start), Some(end)) = (lowest(starts), lowest(ends)) {
            let verdict = tables.look_up(bytes, start, end);
            let piece = Piece {
                rule: verdict.rule(),
                has_text: verdict.0 & Verdict::TEXT != 0,
                spaces: at..start,
                span: start..end,
            };
            match tables.objections(verdict, *last, bytes[end]) {
                0 => take(piece),
                Verdict::CODE => return Stop::Code(piece),
                _ if tables.may_lengthen_spaces(bytes[start]) => return Stop::Hard(at..at),
                _ => return Stop::Hard(at..start),
            }
            *last = tables.after_piece(verdict);
            (at, starts, ends) = (end, starts & (starts - 1), ends & (ends - 1));
        }
        Stop::Done(at)
    }
}

/// The index of the lowest bit that is set.
#[inline]
fn lowest(mask: u64) -> Option<usize> {
    core::num::NonZero::new(mask).map(|mask| mask.trailing_zeros() as usize)
}
