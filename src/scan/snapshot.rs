//! Saves the engine's state between two items, and resumes from it.

use alloc::vec::Vec;

use lexgen_core::input::{Input, MAX_CHAR};
use lexgen_core::look::Behind;

use super::Engine;
use crate::state::{Lines, Phase, State, Tail};
use crate::text::{Context, Position, bom};
use crate::{Location, Span};

/// A tail of up to this many bytes is copied whole. A longer one is shared with earlier snapshots.
pub(super) const SHORT_TAIL: usize = 512;

/// A state, with everything that another engine must know about the text before that state.
#[derive(Clone, Debug)]
pub(crate) struct Snapshot {
    state: State,
    has_bom: bool,
    /// Where the input began.
    origin: usize,
    /// The position at which the next item begins.
    floor: Position,
    at_next_scan: Position,
    /// The text from one character before `floor` up to the start of the next scan.
    tail: Tail,
    behind: Behind,
    /// The next scan is at offset 0, where the text has a byte-order mark or may yet have one.
    may_pass_bom: bool,
}

impl Snapshot {
    pub(crate) fn state(&self) -> &State {
        &self.state
    }

    /// Where the next scan starts.
    pub(crate) fn offset(&self) -> usize {
        self.state.next_scan().offset
    }

    pub(crate) fn origin(&self) -> usize {
        self.origin
    }

    pub(crate) fn location(&self) -> Location {
        self.at_next_scan.location()
    }

    pub(crate) fn text_before(&self) -> Vec<u8> {
        self.tail.to_vec()
    }

    /// A snapshot of `state` at `position`, which is past the start of the text. `before` has the
    /// last bytes before that position.
    #[cfg(feature = "document")]
    pub(crate) fn of(state: State, position: Position, has_bom: bool, before: &[u8]) -> Self {
        let (base, mut tail) = (position.offset - before.len(), Tail::default());
        let input = Input { bytes: before, base, origin: 0, finished: false };
        tail.cover(&input, base..position.offset);
        Snapshot {
            state,
            has_bom,
            origin: 0,
            floor: position,
            at_next_scan: position,
            tail,
            behind: Behind::default(),
            may_pass_bom: false,
        }
    }

    /// Whether neither snapshot is inside an item, and the same text would give both the same
    /// items.
    pub(crate) fn is_like(&self, other: &Self) -> bool {
        self.state.is_like(&other.state)
            && self.may_pass_bom == other.may_pass_bom
            && self.behind.is_like(other.behind)
    }

    #[cfg(all(test, feature = "dynamic"))]
    pub(crate) fn move_to(&mut self, offset: usize) {
        self.state.jump(offset);
        self.floor = self.floor.moved_to(offset);
    }
}

impl Engine {
    /// Takes a snapshot of `state`, which is the engine's own state or one that its peek has
    /// passed.
    pub(crate) fn snapshot(&self, cx: &Context, state: &State) -> Snapshot {
        let mut state = state.clone().into_resumable();
        state.locate_openers(&|opener| self.stretch(cx, opener));
        let (floor, offset, phase) = (state.floor(), state.next_scan().offset, state.phase());
        // After the end, any text may follow.
        let has_ended = matches!(phase, Phase::Unclosed | Phase::Reopened);
        let ahead = Input { finished: cx.input.finished && !has_ended, ..cx.input };
        Snapshot {
            state,
            has_bom: self.has_bom && phase != Phase::Start,
            origin: cx.input.origin - self.bom_length(),
            floor: self.lines.locate(cx, floor),
            at_next_scan: self.lines.locate(cx, offset).resolve_cr(&cx.input, false),
            tail: self.tail(cx, floor..offset),
            behind: cx.automaton.behind(&ahead, offset),
            may_pass_bom: offset == 0 && !matches!(bom::find(cx.automaton, &cx.input), Ok(None)),
        }
    }

    /// The text of `span`, and the character before it.
    pub(super) fn tail(&self, cx: &Context, span: Span) -> Tail {
        let span = span.start.saturating_sub(MAX_CHAR).max(cx.input.base)..span.end;
        if span.len() <= SHORT_TAIL {
            let mut tail = Tail::default();
            tail.cover(&cx.input, span);
            return tail;
        }
        self.heap.parts().caches.tail(&cx.input, span)
    }

    /// Goes on from a snapshot, but keeps this engine's limits and origin. `base` is the offset of
    /// the first byte at hand.
    pub(crate) fn resume(&mut self, snapshot: Snapshot, base: usize) {
        let Snapshot { mut state, has_bom, mut floor, .. } = snapshot;
        let origin = self.lines.origin(base);
        if floor.offset < base {
            // The snapshot was taken in an earlier piece of the file.
            let phase = state.phase();
            state.jump(base);
            state.set_phase(phase);
            floor = origin;
        }
        self.clear_heap();
        self.reset_state(state);
        self.rebase(base);
        (*self.lines, self.has_bom) = (Lines::counting_from(floor, origin, base), has_bom);
    }
}
