//! Saves where the engine stands between two items, and goes on from there.

use alloc::vec::Vec;
use core::cell::Cell;

use lexgen_core::input::{Input, MAX_CHAR};
use lexgen_core::look::Behind;
use lexgen_core::nfa::{ModeId, TokenClass};

use super::end::ClosedModes;
use super::lines::NEAR;
use super::rare::{RareCell, Standpoint};
use super::stack::{Frames, Stack};
use super::tail::Tail;
use super::{Context, Engine, Phase, bom};
use crate::Span;
use crate::location::{Location, Position};

/// All that another engine needs to go on from here.
#[derive(Clone, Debug)]
pub(crate) struct Snapshot {
    at: Standpoint,
    phase: Phase,
    has_bom: bool,
    /// Where the input began.
    origin: usize,
    mode: ModeId,
    pub(super) last: TokenClass,
    frames: Frames,
    /// The position of the first byte that a later item covers, or that `bump` would.
    base: Position,
    at_cursor: Position,
    /// The end of the item last returned.
    last_end: usize,
    /// The text up to the cursor, from a character before `base`.
    tail: Tail,
    behind: Behind,
    /// The text goes on with a byte-order mark, or may, and here that would be passed over.
    may_pass_bom: bool,
    /// See [`Rare::reread`](super::rare::Rare::reread).
    reread: u64,
}

impl Snapshot {
    pub(crate) fn cursor(&self) -> usize {
        self.at.cursor
    }

    pub(crate) fn origin(&self) -> usize {
        self.origin
    }

    pub(crate) fn mode(&self) -> ModeId {
        self.mode
    }

    pub(crate) fn location(&self) -> Location {
        self.at_cursor.location()
    }

    pub(crate) fn text_before(&self) -> Vec<u8> {
        self.tail.to_vec()
    }

    pub(crate) fn is_between_items(&self) -> bool {
        self.at == Standpoint::at(self.at.cursor) && self.phase != Phase::Failed
    }

    /// Unless the input has ended, that makes no difference.
    fn ending(&self) -> Option<Phase> {
        Some(self.phase).filter(|phase| !matches!(phase, Phase::Start | Phase::Running))
    }

    #[cfg(feature = "document")]
    pub(crate) fn frames(&self) -> &Frames {
        &self.frames
    }

    /// At a position past the start of a text, which before it ends with the bytes `before`.
    #[cfg(feature = "document")]
    pub(super) fn between_items(
        position: Position,
        has_bom: bool,
        before: &[u8],
        mode: ModeId,
        last: TokenClass,
        frames: Frames,
    ) -> Self {
        let (cursor, mut tail) = (position.offset(), Tail::default());
        let base = cursor - before.len();
        tail.cover(&Input { bytes: before, base, origin: 0, finished: false }, base..cursor);
        Snapshot {
            at: Standpoint::at(cursor),
            phase: Phase::Running,
            has_bom,
            origin: 0,
            mode,
            last,
            frames,
            base: position,
            at_cursor: position,
            last_end: cursor,
            tail,
            behind: Behind::default(),
            may_pass_bom: false,
            reread: 0,
        }
    }

    /// Whether no item is under way in either, and the same text would give both the same items.
    pub(crate) fn same_state(&self, other: &Self) -> bool {
        self.is_between_items()
            && other.is_between_items()
            && (self.mode, self.last, self.may_pass_bom)
                == (other.mode, other.last, other.may_pass_bom)
            && self.ending() == other.ending()
            && self.behind.is_like(other.behind)
            && self.frames.matches(&other.frames, |a, b| a.below == b.below)
    }

    #[cfg(all(test, feature = "dynamic"))]
    pub(crate) fn move_to(&mut self, offset: usize) {
        self.at = Standpoint::at(offset);
        self.phase = Phase::Running;
        self.base = self.base.moved_to(offset);
    }
}

impl Engine {
    /// The state after the item last returned. `has_queue` says that emitted tokens follow it.
    pub(crate) fn snapshot(&self, cx: &Context, has_queue: bool) -> Snapshot {
        let at = self.standpoint();
        let from = if has_queue { self.floor() } else { at.item_start().min(self.span.end) };
        let phase = match self.phase_shown() {
            // This text has no byte-order mark, but the one that is resumed may.
            Phase::Running if at == Standpoint::at(0) && !has_queue => Phase::Start,
            Phase::Done => Phase::Reopened,
            phase => phase,
        };
        let has_ended = matches!(phase, Phase::Unclosed | Phase::Reopened);
        let closed = self.rare.get().and_then(|rare| rare.closed_modes.clone());
        let (mode, frames) = match closed.filter(|_| has_ended) {
            Some(ClosedModes { mode, frames }) => (mode, frames),
            None => (self.mode_shown(), self.frames_shown(cx)),
        };
        // After the end, any text may follow.
        let ahead = Input { finished: cx.input.finished && !has_ended, ..cx.input };
        let origin = cx.input.origin - if self.has_bom { bom::UTF8.len() } else { 0 };
        let position = |offset| match phase {
            // A peek may have passed a byte-order mark since.
            Phase::Start => self.origin(),
            _ => self.locate(cx, offset),
        };
        let may_pass_bom =
            at.cursor == 0 && !matches!(bom::find_bom(cx.automaton, &cx.input), Ok(None));
        Snapshot {
            at,
            phase,
            has_bom: self.has_bom && phase != Phase::Start,
            origin,
            mode,
            last: self.last_shown(),
            frames,
            base: position(from),
            at_cursor: position(at.cursor).settled(&cx.input, false),
            last_end: self.span.end,
            tail: self.tail(cx, from..at.cursor),
            behind: cx.automaton.behind(&ahead, at.cursor),
            may_pass_bom,
            reread: self.reread_shown(),
        }
    }

    /// The text of `span`, and the character before it.
    pub(super) fn tail(&self, cx: &Context, span: Span) -> Tail {
        let span = span.start.saturating_sub(MAX_CHAR).max(cx.input.base)..span.end;
        if span.len() <= 2 * NEAR {
            let mut tail = Tail::default();
            tail.cover(&cx.input, span);
            return tail;
        }
        let rare = self.rare();
        let mut tail = rare.tail.borrow_mut();
        rare.count_steps(tail.cover(&cx.input, span));
        tail.clone()
    }

    /// The limits stay this engine's. The input at hand begins at `first`.
    pub(crate) fn resume(&mut self, snapshot: Snapshot, has_queue: bool, first: usize) {
        let Snapshot {
            mut at, phase, has_bom, mode, last, frames, mut base, last_end, reread, ..
        } = snapshot;
        if base.offset() < first {
            // It was taken in another piece of the file.
            at = Standpoint::at(first);
            base = self.origin();
        }
        let start = base.offset().min(at.cursor);
        self.restart(last_end.clamp(start, at.cursor), base);
        self.phase = phase;
        self.has_bom = has_bom;
        (self.mode, self.last) = (mode, last);
        if frames.len() > 0 {
            *self.rare_mut().stack.get_mut() = Stack::of(frames);
        }
        if reread > 0 {
            self.rare_mut().reread = reread;
        }
        if at != Standpoint::at(start) || has_queue {
            let rare = self.rare_mut();
            rare.parked = Some(at);
            rare.emitted_from = Some(start);
        }
    }

    /// Forgets all but the settings and the origin, and stands at `cursor` in the first mode.
    fn restart(&mut self, cursor: usize, position: Position) {
        let origin = self.origin();
        let is_at_origin = position == origin && origin != Position::START;
        self.forget_all_but_settings(if is_at_origin { Position::START } else { origin });
        *self = Engine {
            span: cursor..cursor,
            phase: Phase::Running,
            position: Cell::new(position),
            is_at_origin: Cell::new(is_at_origin),
            rare: core::mem::replace(&mut self.rare, RareCell::none()),
            ..Engine::unstarted()
        };
    }
}
