//! Walks a few dozen bytes in a single lane, with no branch for each token and no allocation.

use super::{Column, Table};
use crate::nfa::ModeId;
use crate::raw::{Entry, SKIPPED};

/// One for each bit of a mask.
const PLACES: usize = 64;

/// The tokens of up to 63 bytes, by the offsets at which they end.
#[derive(Clone, Debug)]
pub(super) struct Short {
    outcomes: [u16; PLACES],
    /// Bit 0, and the end of every token.
    bounds: u64,
    /// The ends of the tokens that are not skipped.
    kept: u64,
}

impl Default for Short {
    #[inline]
    fn default() -> Self {
        Short { outcomes: [0; PLACES], bounds: 1, kept: 0 }
    }
}

impl Short {
    #[inline]
    pub(super) fn clear(&mut self) {
        self.kept = 0;
    }

    /// Returns how many of `bytes`, which are not empty, it read, and the end of the last token.
    #[inline]
    pub(super) fn walk(
        &mut self,
        table: &Table,
        mode: ModeId,
        bytes: &[u8],
        finished: bool,
    ) -> (usize, usize) {
        let (outcomes, first_marked) = (table.column(Column::Outcome), table.first_marked());
        let finished = finished && bytes.len() < PLACES;
        let bytes = &bytes[..bytes.len().min(PLACES - 1)];
        let mut row = table.next(table.stuck(mode), bytes[0]);
        // Both masks fill from the bottom, and are turned round afterwards.
        let (mut bounds, mut kept) = (1u64, 0u64);
        for (&byte, outcome) in bytes[1..].iter().zip(&mut self.outcomes[1..]) {
            *outcome = outcomes[usize::from(row.0)];
            row = table.next(row, byte);
            bounds = 2 * bounds + u64::from(row.0 >= first_marked.0);
            kept = 2 * kept + u64::from(*outcome < SKIPPED);
        }
        let last = outcomes[usize::from(row.0)];
        self.outcomes[bytes.len()] = last;
        let turn = |mask: u64, bit: bool| {
            (2 * mask + u64::from(bit)).reverse_bits() >> (PLACES - 1 - bytes.len())
        };
        self.bounds = turn(bounds, finished);
        self.kept = turn(kept, last < SKIPPED) & self.bounds;
        (bytes.len(), self.bounds.ilog2() as usize)
    }

    /// The first token that ends at `from` or later.
    #[inline(always)]
    pub(super) fn first(&self, from: usize) -> Option<Entry> {
        let later = if from < PLACES { self.kept >> from } else { 0 };
        (later != 0).then(|| {
            let end = (from + later.trailing_zeros() as usize) % PLACES;
            let start = (self.bounds & !(u64::MAX << end) | 1).ilog2();
            Entry { span: [start as u16, end as u16], outcome: self.outcomes[end] }
        })
    }
}
