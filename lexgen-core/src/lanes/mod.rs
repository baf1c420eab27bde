//! The accelerator: lists a block's tokens ahead of the lexer, so that handing one out is a load
//! and a comparison. A lexer gives the same items without it.
//!
//! The list assumes that each token ends where the table dies, and that modes change as the
//! table's entries guess. Where that fails, the lexer leaves the list and scans for itself. Each
//! listed token was walked from a start row, so the lexer may join again at any that it arrives at
//! in the same mode. The next block begins past this one, which keeps the wasted work linear.

mod block;
mod pace;
mod squeeze;

use alloc::vec::Vec;

use crate::automaton::Automaton;
use crate::input::Input;
use crate::nfa::ModeId;
use crate::raw::Entry;
use crate::table::{Ending, Found, RowId, Table};
use block::Block;
use pace::Pace;

/// Less text than this does not repay the memory that the lanes need.
const LEAST_TEXT: usize = 320;

/// What the lexer should do for its next tokens.
pub enum Advice {
    /// Take them from the list, from this slot on.
    Follow(u32),
    /// Scan one with care and ask again: it is likely to join soon.
    Retry,
    /// Walk some for itself.
    Walk,
}

#[derive(Debug, Default)]
pub struct Lanes {
    /// The tokens that are not skipped, with offsets from `base`.
    entries: Vec<Entry>,
    base: usize,
    /// The end of the last token, skipped or not.
    listed_to: usize,
    /// The lexer has passed the entries before this one.
    passed: usize,
    block: Block,
    pace: Pace,
    steps: u64,
}

impl Lanes {
    pub const EXIST: bool = true;

    /// For a clone at `at`, which is mostly dropped after a look or two.
    pub fn resting_at(at: usize) -> Self {
        Lanes { pace: Pace::resting_to(at.saturating_add(LEAST_TEXT)), ..Lanes::default() }
    }

    /// Whether a new text in memory is worth their while.
    #[inline(always)]
    pub fn may_take(automaton: &Automaton, length: usize) -> bool {
        length >= LEAST_TEXT && automaton.is_warm_with(length)
    }

    /// Whether there is enough input at hand for a block.
    #[inline]
    pub fn can_start(input: &Input, at: usize) -> bool {
        input.from(at).len() >= LEAST_TEXT
    }

    /// The token in a slot. `byte` gives the input at an offset.
    #[inline(always)]
    pub fn get(
        &self,
        slot: u32,
        table: &Table,
        byte: impl FnOnce(usize) -> Option<u8>,
    ) -> Option<Found> {
        let entries: &[Entry] = &self.entries;
        if slot as usize >= entries.len() {
            return None;
        }
        let entry = &entries[slot as usize];
        let (start, end) = (self.base + entry.start as usize, self.base + entry.end as usize);
        Some(Found { ending: table.listed_as(RowId(entry.row), || byte(end)), start, end })
    }

    /// The lexer's next token may not be the one in `slot`, up to which it has followed the list.
    #[inline]
    pub fn leave(&mut self, slot: u32) {
        self.pace.departure();
        self.pass_to(slot);
    }

    #[inline]
    fn pass_to(&mut self, slot: u32) {
        self.pace.served((slot as usize).saturating_sub(self.passed));
        self.passed = slot as usize;
    }

    /// Like [`Lanes::leave`], where the list has no sure token in `slot`. Returns the offset up to
    /// which all is skipped text.
    #[inline]
    pub fn run_out(&mut self, slot: u32) -> usize {
        self.pass_to(slot);
        self.entries
            .get(slot as usize)
            .map_or(self.listed_to, |it| self.base + usize::from(it.start))
    }

    /// Joins the list at `at`, or makes a new one from there.
    pub fn advise(
        &mut self,
        automaton: &Automaton,
        input: &Input,
        mode: ModeId,
        at: usize,
    ) -> Advice {
        if at < self.listed_to {
            if self.pace.is_restless() {
                return Advice::Walk;
            }
            return match self.find(automaton.table(), mode, at) {
                Some(slot) => Advice::Follow(slot),
                None if self.pace.detour() => Advice::Retry,
                None => Advice::Walk,
            };
        }
        let Some(length) = self.pace.next_block(at, input.from(at).len()) else {
            return Advice::Walk;
        };
        let bytes = &input.from(at)[..length];
        let Some(ready) = automaton.ready_for(&bytes[..length.min(block::MAX_BLOCK)]) else {
            return Advice::Walk;
        };
        let first = ready.table.start(mode, input.byte_before(at));
        let walked = self.block.walk(&ready, first, bytes, &mut self.entries);
        self.pace.walked(at, walked.read, walked.last_end);
        self.steps += walked.read as u64;
        self.base = at;
        self.listed_to = at + walked.last_end;
        self.passed = 0;
        Advice::Follow(0)
    }

    /// The slot from which the list holds for a lexer at `at`.
    fn find(&mut self, table: &Table, mode: ModeId, at: usize) -> Option<u32> {
        let at = at.checked_sub(self.base)?;
        let in_mode = |entry: &Entry| table.mode_of(RowId(entry.row)) == mode;
        while let Some(entry) = self.entries.get(self.passed) {
            if usize::from(entry.start) >= at {
                let joins = usize::from(entry.start) == at && in_mode(entry);
                return joins.then_some(self.passed as u32);
            }
            self.passed += 1;
            // After a token that is not sure, the list goes on in the same mode.
            let unsure = matches!(
                table.outcome(RowId(entry.row)).unpack(),
                Ending::Contest(_) | Ending::Stray | Ending::Nothing | Ending::Unknown
            );
            if unsure && usize::from(entry.end) == at && in_mode(entry) {
                return Some(self.passed as u32);
            }
        }
        None
    }

    /// How many bytes have been walked.
    pub fn steps(&self) -> u64 {
        self.steps
    }
}
