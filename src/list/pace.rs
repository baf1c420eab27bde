//! Decides for which parts of a text a list uses blocks.
//!
//! Blocks lose time where they stop every few bytes, as in a table of floats or among names past ASCII,
//! and where most of what they classify is comments. So they earn one credit for each byte of a token
//! that they take, and pay for each stop and each batch. When the credit runs out, they pause for a
//! stretch of text that doubles each time, which bounds the loss on any text.

use core::ops::Range;

use lexgen_core::blocks::{BATCH, BLOCK};

/// A stop costs about as much time as blocks save on tokens with so many bytes.
const STOP_COST: isize = 8;
/// Classifying so many bytes costs one credit.
const CLASSIFIED_PER_CREDIT: usize = 10;
/// Blocks may save up this much, which carries them through a long run of comment lines.
const MAX_CREDIT: isize = 200 * STOP_COST;
/// The length of the first pause, in bytes.
const FIRST_PAUSE: usize = 1 << 10;
/// On a shorter text, a first try that fails would be too large a share of the time.
const MIN_TEXT: usize = 512;

/// The credit that blocks get at the start of a text of this `length`, or after a pause of this length.
/// To lose all of it takes a small share of the time for that text.
#[inline]
fn credit_for_a_try(length: usize) -> isize {
    (4 * STOP_COST + (length / 32) as isize).min(MAX_CREDIT / 4)
}

pub(super) struct Pace {
    credit: isize,
    /// The index from which blocks may be tried. The text before it has been paid for.
    from: usize,
    next_pause: usize,
}

impl Pace {
    /// For the text that has these indices.
    #[inline]
    pub(super) fn new(rest: Range<usize>) -> Self {
        // A block needs the byte before it, so none begins at the index 0.
        let from = if rest.len() < MIN_TEXT { usize::MAX } else { rest.start.max(1) };
        Pace { credit: credit_for_a_try(rest.len()), from, next_pause: FIRST_PAUSE }
    }

    #[inline]
    pub(super) fn allows(&self, at: usize) -> bool {
        at >= self.from
    }

    /// Turns blocks off for good, since no block fits in the rest of the text.
    #[inline]
    pub(super) fn finish(&mut self) {
        *self = Pace::new(0..0);
    }

    #[inline]
    pub(super) fn note_piece(&mut self, length: usize) {
        self.credit += length as isize;
    }

    /// A new batch begins at the index `at`. This charges for the text passed since the last batch began.
    /// Charging for a batch in advance would pause blocks before they could earn anything from it.
    #[inline]
    pub(super) fn note_batch(&mut self, at: usize) {
        if self.credit > MAX_CREDIT {
            (self.credit, self.next_pause) = (MAX_CREDIT, FIRST_PAUSE);
        }
        let classified = (at - core::mem::replace(&mut self.from, at)).min(BATCH * BLOCK);
        self.credit -= (classified / CLASSIFIED_PER_CREDIT) as isize;
    }

    /// Blocks have stopped at the index `at`.
    #[inline]
    pub(super) fn note_stop(&mut self, at: usize) {
        self.credit -= STOP_COST;
        if self.credit < 0 {
            self.credit = credit_for_a_try(self.next_pause);
            self.from = at.saturating_add(self.next_pause);
            self.next_pause = self.next_pause.saturating_mul(2);
        }
    }
}
