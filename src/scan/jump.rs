//! Moves an engine within its text, changes its rules, or makes another engine that goes on from
//! it. Of these operations, only a clone may be made during a peek.
//!
//! What scans have learnt about the text stays true, and is kept so that lexing stays linear.

use core::mem::ManuallyDrop;

use lexgen_core::nfa::{ModeId, TokenClass};

use super::Engine;
use super::fast_path::FastPath;
use super::heap::{Heap, HeapParts, Scratch};
use super::peek::{GuardedState, Peek, Shown};
use super::snapshot::SHORT_TAIL;
use crate::Location;
use crate::state::{Lines, Phase, ScanStart, ScannerKey, State};
use crate::text::bom::{self, Bom};
use crate::text::{Context, Position};

impl Engine {
    /// Starts again in the current modes, on a piece of a larger file. `cx` still has the old
    /// offsets.
    #[inline]
    pub(crate) fn set_origin(&mut self, cx: &Context, offset: usize, location: Location) {
        self.locate_openers(cx);
        self.rebase(offset);
        self.state_mut().jump(offset);
        self.state.set_last(TokenClass::NONE);
        self.clear_heap();
        (*self.lines, self.has_bom) = (Lines::from_origin(Position::at(offset, location)), false);
    }

    /// Drops everything on the heap except the limits.
    #[inline]
    pub(super) fn clear_heap(&mut self) {
        self.close_fast_path();
        if self.heap.get().is_some() {
            *self.heap = Heap::of(HeapParts { limits: self.limits(), ..HeapParts::default() });
        }
    }

    /// Goes on from `offset`. The modes stay, and so does the last token unless `offset` is the
    /// start of the text. The whole input must be at hand.
    pub(crate) fn jump(&mut self, cx: &Context, offset: usize) {
        let offset = cx.ceiling(offset.max(cx.input.base));
        if offset > 0 && self.state.phase() == Phase::Start && cx.input.base == 0 {
            // With the whole input at hand, this cannot ask for more.
            let _ = self.pass_bom(cx);
        }
        if let Some(parts) = self.heap.get_mut() {
            parts.caches.scanner.jump(offset);
        }
        self.state_mut().jump(offset);
        self.reconsider_bom(cx);
        if offset <= cx.input.base + self.bom_length() {
            self.state.set_last(TokenClass::NONE);
        }
        self.close_fast_path();
    }

    /// At the start of the text, decides again whether a byte-order mark takes up columns. Other rules
    /// may have counted this text's lines in the other way. The whole input must be at hand.
    #[inline]
    fn reconsider_bom(&mut self, cx: &Context) {
        #[cold]
        fn reconsider(engine: &mut Engine, cx: &Context) {
            let has_bom = matches!(bom::find(cx.automaton, &cx.input), Ok(Some(Bom::Utf8 { .. })));
            if core::mem::replace(&mut engine.has_bom, has_bom) != has_bom {
                engine.lines.recount(cx);
            }
        }

        if self.state.phase() == Phase::Start {
            reconsider(self, cx);
        }
    }

    /// [`Engine::reconsider_bom`] for a change to the rules of `to`. The old rules are asked first, since
    /// clones that keep those rules may go on to fill the shared index in their own way.
    #[inline]
    fn reconsider_bom_for(&mut self, cx: &Context, to: &Context) {
        self.reconsider_bom(cx);
        self.reconsider_bom(to);
    }

    /// Whether a [plain copy](Engine::plain_copy) is all that a clone needs.
    #[inline]
    pub(crate) fn is_plain(&self) -> bool {
        self.heap.get().is_none()
            && self.state.is_plain()
            && !self.is_peeking()
            && self.lines.is_ready_to_clone(self.indices().end)
    }

    #[inline]
    pub(crate) fn plain_copy(&self) -> Self {
        Engine {
            lines: self.lines.clone(),
            state: GuardedState::new(self.state.plain_copy()),
            heap: ManuallyDrop::new(Heap::none()),
            peek: Peek::None,
            shown: Shown::UNUSED,
            ..*self
        }
    }

    /// Clones any engine, in constant time on average.
    pub(crate) fn fork(&self, cx: &Context) -> Self {
        // Lines are counted and text is copied only once, for the lexer and all of its clones.
        if self.state.is_plain() && self.record().is_none() {
            self.lines.prepare_to_clone(cx, self.floor()..self.span().end);
        } else {
            // The opener of a mode may lie anywhere.
            self.lines.prepare_to_share(&cx.input);
        }
        let held = self.floor()..self.next_scan_shown().offset;
        let is_in_long_item = self.saved_shown().is_inside_an_item() && held.len() > SHORT_TAIL;
        if is_in_long_item {
            self.tail(cx, held);
        }
        let heap = self.heap.get().map_or(Heap::none(), |parts| {
            let parts = HeapParts {
                limits: parts.limits,
                caches: parts.caches.fork(self.next_scan_shown().offset),
                record: parts.record.clone(),
                scratch: Scratch::default(),
            };
            if is_in_long_item { Heap::always(parts) } else { Heap::of(parts) }
        });
        let mut fork = Engine::of(State::clone(&self.state), Lines::clone(&self.lines), heap);
        (fork.has_bom, fork.peek, fork.shown) = (self.has_bom, self.peek, self.shown);
        if self.fast_path == FastPath::Open {
            fork.fast_path = FastPath::Open;
        }
        fork
    }

    /// Whether [`Engine::change_rules`] would change nothing, for rules whose columns have the same unit.
    #[inline]
    pub(crate) fn suits_any_rules(&self) -> bool {
        self.fast_path == FastPath::Open
            && !self.is_peeking()
            && self.heap.get().is_none()
            && self.state.is_plain()
            && (self.state.mode(), self.state.last()) == (ModeId(0), TokenClass::NONE)
    }

    /// Goes on at the same place with the rules of `to`, in their first mode.
    #[inline]
    pub(crate) fn change_rules(&mut self, cx: &Context, to: &Context) {
        if to.is_binary() != cx.is_binary() {
            *self.lines = self.lines.for_other_unit(cx, self.floor());
        }
        self.state_mut().change_rules();
        self.reconsider_bom_for(cx, to);
        if self.heap.get().is_some() {
            *self.heap = self.lend_heap(cx, to, self.state.next_scan().offset);
        }
        self.open_fast_path(to);
    }

    /// An engine for the rules and the text of `to`, which starts at `offset`. That offset is at or
    /// past the end of the current item. The text of `to` may be a part of this engine's text.
    #[inline]
    pub(crate) fn nest(&mut self, cx: &Context, to: &Context, offset: usize) -> Self {
        let phase = if self.state.phase() == Phase::Start { Phase::Start } else { Phase::Running };
        let heap = self.lend_heap(cx, to, offset);
        let lines = match to.input.bytes.len() == cx.input.bytes.len() {
            true if to.is_binary() == cx.is_binary() => Lines::clone(&self.lines),
            true => self.lines.for_other_unit(cx, offset),
            false => Lines::from_origin(self.lines.locate(cx, to.input.base)),
        };
        let mut inner = Engine::of(State::new(offset..offset, phase), lines, heap);
        inner.rebase(to.input.base);
        if to.input.bytes.len() == cx.input.bytes.len() {
            inner.has_bom = self.has_bom;
            inner.reconsider_bom_for(cx, to);
        } else if let Some(parts) = inner.heap.get_mut() {
            parts.caches.scanner.catch_up(to.automaton, &cx.input, offset);
        }
        inner
    }

    /// Takes the scanners back from a nested engine. If that engine has counted lines, later nested
    /// engines share an index, so that they do not each count the same lines again.
    #[inline]
    pub(crate) fn unnest(&mut self, cx: &Context, inner: &mut Engine, inner_cx: &Context) {
        let offset = inner.next_scan_shown().offset;
        if inner.lines.has_counted_more_than(&self.lines) {
            self.lines.prepare_to_share(&cx.input);
        }
        if let Some(theirs) = inner.heap.get_mut() {
            let caches =
                theirs.caches.hand_over(ScannerKey::of(inner_cx), ScannerKey::of(cx), offset);
            if caches.has_scanners() {
                self.heap.parts_mut().caches.take_scanners(caches);
            }
        }
    }

    /// Makes the heap of an engine for other rules, and moves the scanners there.
    #[inline]
    fn lend_heap(&mut self, cx: &Context, to: &Context, offset: usize) -> Heap {
        #[inline(never)]
        fn lend(parts: &mut HeapParts, from: ScannerKey, to: ScannerKey, offset: usize) -> Heap {
            let caches = parts.caches.hand_over(from, to, offset);
            Heap::of(HeapParts { limits: parts.limits, caches, ..HeapParts::default() })
        }

        let parts = self.heap.get_mut();
        parts.map_or(Heap::none(), |parts| {
            lend(parts, ScannerKey::of(cx), ScannerKey::of(to), offset)
        })
    }

    /// Goes on where a nested engine has stopped. Any emitted tokens in the queue still come first.
    #[inline]
    pub(crate) fn continue_after_nested(&mut self, cx: &Context, offset: usize) {
        let next = self.state.next_scan();
        if !self.state.waiting().is_empty() {
            self.state_mut().set_next_scan(ScanStart { offset: offset.max(next.offset), ..next });
        } else if offset != next.offset {
            self.jump(cx, offset);
            self.open_fast_path(cx);
        }
    }
}
