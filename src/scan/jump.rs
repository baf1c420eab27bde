//! Sets the engine down elsewhere in the same text, or makes another that goes on from it: a clone,
//! or one for other rules. Only a clone may be made during a peek.
//!
//! What scans have learnt of the text stays true, and is kept, so that lexing stays linear.

use lexgen_core::nfa::TokenClass;

use super::Engine;
use super::fast_path::FastPath;
use super::heap::{Heap, Parts, Scratch};
use crate::Location;
use crate::state::{Lines, Phase, ScanStart, State, Subject};
use crate::text::{Context, Position};

impl Engine {
    /// Begins anew in the same modes, in a piece of a larger file. `cx` has the text so far.
    #[inline]
    pub(crate) fn set_origin(&mut self, cx: &Context, offset: usize, location: Location) {
        self.locate_openers(cx);
        self.state.jump(offset);
        self.state.set_last(TokenClass::NONE);
        self.forget_the_text();
        self.lines = Lines::from_origin(Position::at(offset, location));
    }

    /// Drops all of the heap but the limits.
    #[inline]
    pub(super) fn forget_the_text(&mut self) {
        self.close_fast_path();
        if self.heap.get().is_some() {
            self.heap = Heap::of(Parts { limits: self.limits(), ..Parts::default() });
        }
    }

    /// Goes on from `offset`, in the same modes and after the same token, unless that is the start.
    /// The whole input must be at hand.
    pub(crate) fn jump(&mut self, cx: &Context, offset: usize) {
        let offset = cx.ceiling(offset.max(cx.input.base));
        if offset < self.lines.counted() {
            // Counted anew from the start, a byte-order mark would take up a column of theirs.
            self.locate_openers(cx);
            self.lines.count_back_to(cx, offset, &self.heap);
        }
        if offset > 0 && self.state.phase() == Phase::Start && cx.input.base == 0 {
            // With the whole input at hand, nothing has to wait.
            let _ = self.pass_bom(cx);
        }
        if let Some(parts) = self.heap.get_mut() {
            parts.memory.jump(offset);
        }
        self.state.jump(offset);
        if offset <= cx.input.origin {
            self.state.set_last(TokenClass::NONE);
        }
        self.close_fast_path();
    }

    /// Whether a [plain copy](Engine::plain_copy) is all that a clone needs.
    #[inline(always)]
    pub(crate) fn is_plain(&self) -> bool {
        self.heap.get().is_none()
            && self.state.is_plain()
            && !self.is_peeking()
            && !self.lines.lag_behind(self.span().end)
    }

    #[inline(always)]
    pub(crate) fn plain_copy(&self) -> Self {
        let (state, lines) = (self.state.plain_copy(), self.lines.clone());
        Engine { fast_path: self.fast_path, ..Engine::of(state, lines, Heap::none()) }
    }

    /// A clone, made in constant time on average.
    pub(crate) fn fork(&self, cx: &Context) -> Self {
        // Lines are counted and text is copied here once, or else each clone would do that again.
        let ahead = self.state_ahead().next_scan().offset;
        if self.lines.lag_behind(ahead) {
            self.catch_up(cx);
        }
        let is_in_long_item = self.lines.lag_behind(ahead);
        if is_in_long_item {
            self.lines.locate(cx, ahead, &self.heap);
            if self.state.is_inside_an_item() {
                self.tail(cx, self.floor()..self.state.next_scan().offset);
            }
        }
        let state = self.copy_state(cx);
        let heap = self.heap.get().map_or(Heap::none(), |parts| {
            let parts = Parts {
                limits: parts.limits,
                memory: parts.memory.fork(self.next_scan_shown()),
                lines: parts.lines.clone(),
                record: parts.record.clone(),
                scratch: Scratch::default(),
            };
            if is_in_long_item { Heap::always(parts) } else { Heap::of(parts) }
        });
        let fast_path =
            if self.fast_path == FastPath::Open { FastPath::Open } else { FastPath::Closed };
        let (lines, other_span) = (self.lines.clone(), self.other_span);
        Engine { state, lines, heap, fast_path, peek: self.peek, other_span }
    }

    /// Gives an engine for the rules of `to`, which goes on at the same place in their first mode.
    #[inline]
    pub(crate) fn hand_over(&mut self, cx: &Context, to: &Context) -> Self {
        if to.is_binary() != cx.is_binary() {
            // The other rules count columns in another unit.
            self.catch_up(cx);
        }
        let state = self.state.for_other_rules();
        let heap = self.lend_heap(cx, to, state.next_scan().offset);
        Engine::of(state, self.lines.clone(), heap)
    }

    /// An engine for the rules and the text of `to`, from `offset` on. That is at or past the end of
    /// the current item. It counts no line unless it is asked, or its text begins later than ours.
    #[inline]
    pub(crate) fn nest(&mut self, cx: &Context, to: &Context, offset: usize) -> Self {
        let phase = if self.state.phase() == Phase::Start { Phase::Start } else { Phase::Running };
        let heap = self.lend_heap(cx, to, offset);
        let mut inner = Engine::of(State::new(offset..offset, phase), self.lines.clone(), heap);
        if to.input.bytes.len() != cx.input.bytes.len() {
            inner.lines = Lines::from_origin(self.locate(cx, to.input.base));
            if let Some(parts) = inner.heap.get_mut() {
                parts.memory.catch_up(&Context { input: cx.input, ..*to }, offset);
            }
        } else if to.is_binary() != cx.is_binary() {
            inner.lines.move_to(self.locate(cx, offset), &inner.heap);
        } else if let Some(position) = self.lines.signpost_before(offset, &self.heap) {
            inner.lines.move_to(position, &inner.heap);
        }
        inner
    }

    /// Takes the memory back from a nested engine. If that has counted lines, so does this one, so
    /// that the next nested engine starts further on.
    #[inline]
    pub(crate) fn unnest(&mut self, cx: &Context, inner: &mut Engine, inner_cx: &Context) {
        let offset = inner.next_scan_shown();
        if inner.lines.counted() > self.lines.counted() {
            self.locate(cx, offset);
        }
        if let Some(theirs) = inner.heap.get_mut() {
            let memory = theirs.memory.hand_over(Subject::of(inner_cx), Subject::of(cx), offset);
            if memory.has_scanners() {
                self.heap.parts_mut().memory.take_scanners(memory);
            }
        }
    }

    /// The heap of an engine for other rules. The scanners move there.
    #[inline]
    fn lend_heap(&mut self, cx: &Context, to: &Context, offset: usize) -> Heap {
        #[inline(never)]
        fn lend(parts: &mut Parts, from: Subject, to: Subject, offset: usize) -> Heap {
            let (memory, lines) =
                (parts.memory.hand_over(from, to, offset), parts.lines.only_origin());
            Heap::of(Parts { limits: parts.limits, memory, lines, ..Parts::default() })
        }

        let parts = self.heap.get_mut();
        parts.map_or(Heap::none(), |parts| lend(parts, Subject::of(cx), Subject::of(to), offset))
    }

    /// Goes on where a nested engine has stopped, after any emitted tokens that wait.
    #[inline]
    pub(crate) fn go_on_from(&mut self, cx: &Context, offset: usize) {
        let next = self.state.next_scan();
        if !self.state.waiting().is_empty() {
            self.state.set_next_scan(ScanStart { offset: offset.max(next.offset), ..next });
        } else if offset != next.offset {
            self.jump(cx, offset);
            self.open_fast_path(cx);
        }
    }
}
