//! Lets the engine scan one item ahead, and go back.
//!
//! From a peek until its item is taken, the engine has two states: the one that is *shown*, after
//! the item last returned, and the one *ahead*. To undo a peek is to drop the state ahead.
//!
//! Most matches change nothing but the span. Then the engine simply runs ahead, and keeps the span
//! that is shown. Before anything else changes, it saves the state, and when the peek's scan ends it
//! swaps the two. So between calls its own state is the one shown, but for that span.
//!
//! A peek may be under way with no item: a stream has run dry, a callback has panicked, or only the
//! first of its matches have outlived a change of mode. The next call goes on from there.

use core::mem::{replace, take};

use super::record::Record;
use super::{Engine, Reach};
use crate::Span;
use crate::state::{Phase, State};
use crate::text::Context;

/// How the other state differs from the engine's own.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Peek {
    /// There is none.
    None,
    /// By its span, and it is the one shown.
    Span,
    /// By its span, and by having this phase. Both are plain, so a peek at the end needs no heap.
    Phase(Phase),
    /// In any way. The [`Record`] has it.
    Recorded,
}

/// The other state's span. Were it a `Span`, the compiler would copy it with one wide load, which has
/// to wait for the two narrow stores that have just made it.
#[derive(Clone, Copy, Default)]
pub(super) struct OtherSpan {
    start: usize,
    length: usize,
}

impl OtherSpan {
    #[inline(always)]
    fn of(span: Span) -> Self {
        OtherSpan { start: span.start, length: span.end - span.start }
    }

    #[inline(always)]
    fn get(self) -> Span {
        Span { start: self.start, end: self.start + self.length }
    }
}

impl Engine {
    /// This runs for every token, so it uses `matches!`: in a debug build, `!=` is a call.
    #[inline(always)]
    pub(crate) fn is_peeking(&self) -> bool {
        !matches!(self.peek, Peek::None)
    }

    /// Before a peek's scan, or before it goes on with more input.
    #[inline(always)]
    pub(crate) fn begin_peek<R: Reach>(&mut self) {
        if self.is_peeking() || R::PLAIN && !self.state.is_plain() {
            self.begin_saved_peek();
        } else {
            (self.peek, self.other_span) = (Peek::Span, OtherSpan::of(self.span()));
        }
    }

    #[cold]
    #[inline(never)]
    fn begin_saved_peek(&mut self) {
        match self.peek {
            Peek::None => self.set_other_state(self.state.clone()),
            Peek::Span => {}
            Peek::Phase(_) | Peek::Recorded => self.swap_states(),
        }
    }

    /// Must come before a scan changes more of the state than its span.
    #[inline(always)]
    pub(super) fn save_for_peek(&mut self) {
        if let Peek::Span | Peek::Phase(_) = self.peek {
            self.save_state();
        }
    }

    #[cold]
    #[inline(never)]
    fn save_state(&mut self) {
        self.set_other_state(self.other_state());
    }

    /// The same where the mode stays as it is, and the state most likely stays plain. Where that is
    /// nearly sure, any other was saved when the peek began, and a program without peeks links no more.
    #[inline]
    pub(super) fn save_phase_for_peek<R: Reach>(&mut self) {
        match self.peek {
            Peek::Span if R::PLAIN || self.state.is_plain() => {
                self.peek = Peek::Phase(self.state.phase())
            }
            Peek::Span => self.save_state(),
            _ => {}
        }
    }

    #[inline(always)]
    pub(crate) fn end_peek(&mut self) {
        if self.peek != Peek::Span {
            self.end_saved_peek();
        }
    }

    #[cold]
    #[inline(never)]
    fn end_saved_peek(&mut self) {
        if self.peek != Peek::Recorded && !self.state.is_plain() {
            self.set_other_state(self.other_state());
        }
        self.swap_states();
        if let Some(standing) = self.heap.get().and_then(|parts| parts.record.standing.as_ref()) {
            self.state.copy_modes_from(standing);
        }
    }

    pub(super) fn swap_states(&mut self) {
        let span = replace(&mut self.other_span, OtherSpan::of(self.state.span())).get();
        if let Some(other) = self.heap.get_mut().and_then(|parts| parts.record.other.as_mut()) {
            core::mem::swap(&mut self.state, other);
        } else if let Peek::Phase(phase) = replace(&mut self.peek, Peek::Phase(self.state.phase()))
        {
            self.state.set_phase(phase);
        }
        self.state.set_span(span);
    }

    pub(super) fn set_other_state(&mut self, other: State) {
        (self.peek, self.other_span) = (Peek::Recorded, OtherSpan::of(other.span()));
        self.heap.parts_mut().record.other = Some(other);
    }

    /// There must be a peek.
    fn other_state(&self) -> State {
        let mut other = match (self.peek, self.record().and_then(|it| it.other.as_ref())) {
            (_, Some(other)) => other.clone(),
            (Peek::Phase(phase), None) => {
                let mut other = self.state.plain_copy();
                other.set_phase(phase);
                other
            }
            _ => self.state.clone(),
        };
        other.set_span(self.other_span.get());
        other
    }

    /// The state after the item last returned. Not during a scan.
    pub(crate) fn state_shown(&self) -> State {
        if self.peek == Peek::Span { self.other_state() } else { self.state.clone() }
    }

    /// The state after the peeked item, or without a peek the one shown. Not during a scan.
    pub(crate) fn state_ahead(&self) -> State {
        if let Peek::None | Peek::Span = self.peek {
            self.state.clone()
        } else {
            self.other_state()
        }
    }

    /// That of the item last returned. Not during a scan.
    #[inline(always)]
    pub(crate) fn span_shown(&self) -> Span {
        if self.peek == Peek::Span { self.other_span.get() } else { self.span() }
    }

    /// The offset at which the next scan would start without the peek. Not during a scan.
    #[inline]
    pub(crate) fn next_scan_shown(&self) -> usize {
        if self.peek == Peek::Span {
            self.other_span.get().end
        } else {
            self.state.next_scan().offset
        }
    }

    /// That of the peeked item, or without a peek the one shown. Not during a scan.
    #[inline(always)]
    pub(crate) fn span_ahead(&self) -> Span {
        if let Peek::None | Peek::Span = self.peek { self.span() } else { self.other_span.get() }
    }

    /// The peeked item is now the one last returned. There must be a peek.
    #[inline(always)]
    pub(crate) fn take_peeked(&mut self) {
        if self.peek != Peek::Span {
            self.take_saved_peek();
        }
        self.peek = Peek::None;
    }

    #[cold]
    #[inline(never)]
    fn take_saved_peek(&mut self) {
        self.swap_states();
        if let Some(parts) = self.heap.get_mut() {
            parts.record.clear();
        }
    }

    /// Tells the compiler what it cannot see through a scan, so that a call of `span` after one of
    /// `next` need not test for a peek.
    #[inline(always)]
    pub(crate) fn confirm_no_peek(&mut self) {
        debug_assert!(matches!(self.peek, Peek::None));
        self.peek = Peek::None;
    }

    /// Undoes the peek, and gives its record. That has the state ahead.
    pub(super) fn take_back(&mut self) -> Record {
        let other = Some(self.state_ahead());
        self.state.set_span(self.span_shown());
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
