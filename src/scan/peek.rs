//! Lets the engine scan one item ahead, and go back.
//!
//! From a peek until its item is taken, the engine has two states: the one after the item last
//! returned, and the one *ahead*. Between calls its own is the first, and during the peek's scan
//! the two are swapped. To undo a peek is to drop the state ahead.
//!
//! Mostly they differ only in their spans, and then only the other span is stored.
//!
//! A peek may be under way with no item: a stream has run dry, a callback has panicked, or only the
//! first of its matches have outlived a change of mode. The next call goes on from there.

use core::mem::{replace, take};

use lexgen_core::nfa::ModeId;

use super::Engine;
use super::record::Record;
use crate::Span;
use crate::state::{Phase, State};
use crate::text::Context;

/// How the other state differs from the engine's own.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Peek {
    /// There is none.
    None,
    /// By its span.
    Span,
    /// By its span, and by having this phase.
    Phase(Phase),
    /// In any way. The [`Record`] has it.
    Recorded,
}

/// What a plain state was before a peek's scan, apart from its span.
#[derive(Clone, Copy, PartialEq)]
pub(crate) struct BeforePeek(ModeId, Phase);

impl Engine {
    #[inline(always)]
    pub(crate) fn is_peeking(&self) -> bool {
        self.peek != Peek::None
    }

    #[inline(always)]
    fn mode_and_phase(&self) -> BeforePeek {
        BeforePeek(self.state.mode(), self.state.phase())
    }

    /// Before a peek's scan, or before it goes on with more input.
    #[inline(always)]
    pub(crate) fn begin_peek<'a>(&mut self, cx: impl FnOnce(&Self) -> Context<'a>) -> BeforePeek {
        let before = self.mode_and_phase();
        if self.is_peeking() || !self.state.is_plain() {
            self.begin_other_peek(&cx(self));
        } else {
            (self.peek, self.other_span) = (Peek::Span, self.span());
        }
        before
    }

    #[cold]
    #[inline(never)]
    fn begin_other_peek(&mut self, cx: &Context) {
        if self.is_peeking() {
            self.locate_openers(cx);
            self.swap_states();
        } else {
            self.set_other_state(self.copy_state(cx));
        }
    }

    #[inline(always)]
    pub(crate) fn end_peek(&mut self, before: BeforePeek) {
        if self.peek == Peek::Span && self.state.is_plain() && self.mode_and_phase() == before {
            self.swap_spans();
        } else {
            self.end_other_peek(before);
        }
    }

    #[cold]
    #[inline(never)]
    fn end_other_peek(&mut self, BeforePeek(mode, phase): BeforePeek) {
        if self.peek != Peek::Recorded && self.state.is_plain() && self.state.mode() == mode {
            self.peek = Peek::Phase(phase);
        } else if self.heap.parts().record.other.is_none() {
            let mut before = State::new(self.other_span.clone(), phase);
            before.switch_mode(mode);
            before.set_last(self.state.last());
            self.set_other_state(before);
        }
        self.swap_states();
        if let Some(standing) = self.heap.get().and_then(|parts| parts.record.standing.as_ref()) {
            self.state.copy_modes_from(standing);
        }
    }

    #[inline(always)]
    fn swap_spans(&mut self) {
        let own = self.span();
        self.state.set_span(Span { start: self.other_span.start, end: self.other_span.end });
        self.other_span = own;
    }

    pub(super) fn swap_states(&mut self) {
        match (self.peek, self.heap.get_mut().and_then(|parts| parts.record.other.as_mut())) {
            (_, Some(other)) => {
                self.other_span = self.state.span();
                core::mem::swap(&mut self.state, other);
            }
            (Peek::Phase(phase), None) => {
                self.peek = Peek::Phase(self.state.phase());
                self.state.set_phase(phase);
                self.swap_spans();
            }
            _ => self.swap_spans(),
        }
    }

    pub(super) fn set_other_state(&mut self, other: State) {
        (self.peek, self.other_span) = (Peek::Recorded, other.span());
        self.heap.parts_mut().record.other = Some(other);
    }

    /// Without a peek, it is the engine's own.
    pub(crate) fn state_ahead(&self) -> State {
        if let Some(other) = self.record().and_then(|record| record.other.as_ref()) {
            return other.clone();
        }
        let mut ahead = self.state.clone();
        ahead.set_span(self.span_ahead());
        if let Peek::Phase(phase) = self.peek {
            ahead.set_phase(phase);
        }
        ahead
    }

    #[inline(always)]
    pub(crate) fn span_ahead(&self) -> Span {
        if self.is_peeking() { self.other_span.clone() } else { self.span() }
    }

    /// The peeked item is now the one last returned. There must be a peek.
    #[inline(always)]
    pub(crate) fn take_peeked(&mut self) {
        if self.peek == Peek::Span {
            self.state.set_span(Span { start: self.other_span.start, end: self.other_span.end });
        } else {
            self.take_other_peek();
        }
        self.peek = Peek::None;
    }

    #[cold]
    #[inline(never)]
    fn take_other_peek(&mut self) {
        self.swap_states();
        if let Some(parts) = self.heap.get_mut() {
            parts.record.clear();
        }
    }

    /// Undoes the peek, and gives its record. That has the state ahead.
    pub(super) fn take_back(&mut self) -> Record {
        let other = Some(self.state_ahead());
        let record = match (replace(&mut self.peek, Peek::None), self.heap.get_mut()) {
            (Peek::Recorded, Some(parts)) => take(&mut parts.record),
            _ => Record::default(),
        };
        self.drop_extension();
        self.close_fast_path();
        Record { other, ..record }
    }

    /// Goes back to before the peek.
    pub(crate) fn undo_peek(&mut self, cx: &Context) {
        self.take_back();
        self.open_fast_path(cx);
    }

    /// The same, but past any matches whose effects stand. Says whether there are any.
    pub(crate) fn undo_peeked_item(&mut self, cx: &Context) -> bool {
        let Some(standing) = self.take_back().standing else {
            self.open_fast_path(cx);
            return false;
        };
        self.set_other_state(standing.clone());
        self.heap.parts_mut().record.standing = Some(standing);
        true
    }

    #[inline]
    pub(super) fn record(&self) -> Option<&Record> {
        self.heap.get().filter(|_| self.peek == Peek::Recorded).map(|parts| &parts.record)
    }

    /// The floor of the other state.
    #[inline]
    pub(super) fn floor_of_peek(&self) -> usize {
        if !self.is_peeking() {
            return usize::MAX;
        }
        let other = self.record().and_then(|record| record.other.as_ref());
        other.map_or(self.other_span.start, State::floor)
    }
}
