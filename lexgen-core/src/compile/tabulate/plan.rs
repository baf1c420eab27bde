//! A table as the subset construction leaves it: rows with ranges, before they are laid out.

use std::prelude::rust_2024::*;
use std::rc::Rc;

use crate::look::Before;
use crate::nfa::{ModeId, RuleId};
use crate::table::Ending;

/// A row's index in its plan.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(super) struct PlanId(pub(super) usize);

/// The bytes `low..=high` lead to `next`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Move {
    pub(super) low: u8,
    pub(super) high: u8,
    pub(super) next: PlanId,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Role {
    /// Before a token's first byte.
    Start,
    /// After it.
    Marked,
    Inner,
}

#[derive(Clone, Debug)]
pub(super) struct Row {
    pub(super) role: Role,
    pub(super) mode: ModeId,
    /// The kind of the last byte read, or one that is as good for the next token's start.
    pub(super) before: Option<Before>,
    pub(super) accept: Ending,
    pub(super) begun: Option<RuleId>,
    /// Where ASCII leads, and where the other bytes do. On the rest, the threads die.
    pub(super) ascii: Vec<Move>,
    pub(super) wide: Rc<[Move]>,
}

/// Each mode's rows for what the table does not hold.
#[derive(Clone, Copy)]
pub(super) struct UnknownRows {
    pub(super) marked: PlanId,
    pub(super) inner: PlanId,
}

#[derive(Default)]
pub(super) struct Plan {
    pub(super) rows: Vec<Row>,
    /// By mode. The marked ones are the first rows, in this order.
    pub(super) unknown: Vec<UnknownRows>,
    /// By mode: one, or one for each [`Before`].
    pub(super) starts: Vec<Vec<PlanId>>,
    /// An ending for each next-kind, and one for the end of the input.
    pub(super) decisions: Vec<Vec<Ending>>,
    pub(super) next_kinds: Vec<u16>,
}

impl Row {
    /// A row without threads.
    pub(super) fn empty(role: Role, mode: ModeId, accept: Ending) -> Self {
        let (ascii, wide) = (Vec::new(), Rc::from([]));
        Row { role, mode, before: None, accept, begun: None, ascii, wide }
    }

    pub(super) fn moves(&self) -> impl Iterator<Item = &Move> {
        self.ascii.iter().chain(self.wide.iter())
    }

    /// For each byte, where it leads, if the threads can read it.
    pub(super) fn by_byte(&self) -> [Option<PlanId>; 256] {
        let mut by_byte = [None; 256];
        for it in self.moves() {
            by_byte[it.low.into()..=it.high.into()].fill(Some(it.next));
        }
        by_byte
    }
}

impl Plan {
    pub(super) fn add(&mut self, row: Row) -> PlanId {
        self.rows.push(row);
        PlanId(self.rows.len() - 1)
    }

    /// A row's accept, where this byte follows or else the input ends.
    pub(super) fn accept_before(&self, row: &Row, next: Option<u8>) -> Ending {
        let Ending::ByNext(decision) = row.accept else { return row.accept };
        let endings = &self.decisions[usize::from(decision.0)];
        endings[next.map_or(endings.len() - 1, |byte| self.next_kinds[usize::from(byte)].into())]
    }
}

/// Appends a move, joined to the last if it can be.
pub(super) fn push_move(moves: &mut Vec<Move>, new: Move) {
    match moves.last_mut() {
        Some(last) if last.next == new.next && last.high + 1 == new.low => last.high = new.high,
        _ => moves.push(new),
    }
}
