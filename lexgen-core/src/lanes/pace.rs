//! When to walk a block, and how long a one: the lanes must cost little where they do not help.

use super::block::MIN_BLOCK;

/// The first block is at most this long, and so is the one after a rest.
const TRIAL: usize = 2048;

/// A block that serves fewer tokens than one in this many bytes was not worth walking: its tokens
/// are long, and vector scans do better, or the lexer could not follow it.
const BYTES_PER_TOKEN: usize = 128;
/// Nor was one with fewer tokens served than this for each that was scanned with care.
const TOKENS_PER_DETOUR: usize = 2;
/// Or than this for each time that the lexer left the list, which a plain walk does for nothing.
const TOKENS_PER_DEPARTURE: usize = 8;
/// The lanes then rest for a stretch of input that grows up to this.
const MAX_REST: usize = 256 << 10;

/// After this many detours in a row, the lexer is unlikely to join the list soon.
const PATIENCE: usize = 4;

#[derive(Debug, Default)]
pub(super) struct Pace {
    /// No block begins before this offset.
    resting_to: usize,
    rest: usize,
    last: Tally,
}

/// How a block has done.
#[derive(Debug, Default)]
struct Tally {
    length: usize,
    served: usize,
    departures: usize,
    detours: usize,
    detours_in_a_row: usize,
}

impl Pace {
    pub(super) fn resting_to(offset: usize) -> Self {
        Pace { resting_to: offset, ..Pace::default() }
    }

    #[inline]
    pub(super) fn served(&mut self, tokens: usize) {
        if tokens > 0 {
            self.last.served += tokens;
            self.last.detours_in_a_row = 0;
        }
    }

    #[inline]
    pub(super) fn departure(&mut self) {
        self.last.departures += 1;
    }

    /// Whether the lexer has left this block's list so often that it had better walk the rest.
    #[inline]
    pub(super) fn is_restless(&self) -> bool {
        self.last.departures > PATIENCE + self.last.served / TOKENS_PER_DEPARTURE
    }

    /// Notes that the lexer could not join the list, and says whether it should soon try again.
    #[inline]
    pub(super) fn detour(&mut self) -> bool {
        self.last.detours += 1;
        self.last.detours_in_a_row += 1;
        self.last.detours_in_a_row <= PATIENCE
    }

    /// How many of the bytes `at_hand` a block at `at` may read, if there is to be one.
    pub(super) fn next_block(&mut self, at: usize, at_hand: usize) -> Option<usize> {
        if at < self.resting_to || at_hand < MIN_BLOCK {
            return None;
        }
        let Tally { length, served, departures, detours, .. } = core::mem::take(&mut self.last);
        if length == 0 {
            return Some(at_hand.min(TRIAL));
        }
        let trouble = detours * TOKENS_PER_DETOUR + departures * TOKENS_PER_DEPARTURE;
        if served < length / BYTES_PER_TOKEN || served < trouble {
            self.rest = (self.rest * 4).clamp(length / 8, MAX_REST);
            self.resting_to = at.saturating_add(self.rest);
            return None;
        }
        self.rest /= 4;
        Some(at_hand)
    }

    /// A block at `at` has read so many bytes, and its last token has ended after `listed`.
    pub(super) fn walked(&mut self, at: usize, read: usize, listed: usize) {
        self.last.length = read;
        // The next block may begin with the unfinished token, if that is not most of this one.
        self.resting_to = at + if listed >= read / 2 { listed } else { read };
    }
}
