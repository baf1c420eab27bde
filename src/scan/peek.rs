//! Lets the engine scan one item ahead, and go back.
//!
//! During a peek the engine's own state is the one *ahead*. The state that the parser sees, after the
//! item last returned, is the one *shown*. Taking the peeked item forgets the shown state, and undoing
//! the peek restores it.
//!
//! Most scans change only the span and the phase, so a peek saves only those two at first. The rest of
//! the state is saved by [`Engine::state_mut`], through which every other change goes.
//!
//! A peek may be under way without an item: a stream has run dry, a callback has panicked, or a change
//! of mode has left only the peek's first matches. The next call goes on from there.

use core::mem::{ManuallyDrop, replace, take};
use core::ops::{Deref, Range};

use lexgen_core::nfa::TokenClass;

use super::record::Record;
use super::{Engine, Reach};
use crate::Span;
use crate::state::{Phase, ScanStart, State};
use crate::text::{Context, Stretch};

/// Where the shown state is kept.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Peek {
    /// There is no peek, so the engine's own state is the one shown.
    None,
    /// The shown state is the engine's own, but with the span and the phase in [`Shown`].
    Inline,
    /// The [`Record`] has the shown state.
    Saved,
}

/// The span and the phase of the shown state. It is packed to keep a lexer small, and a longer span
/// than fits is [saved](Peek::Saved) on the heap.
#[derive(Clone, Copy)]
#[repr(C, packed)]
pub(super) struct Shown {
    /// It is counted from the first byte at hand.
    start: usize,
    length: u32,
    phase: Phase,
}

impl Shown {
    /// One instruction compares with this limit on x86-64, where `u32::MAX` would take three.
    const MAX_LENGTH: usize = i32::MAX as usize;

    pub(super) const UNUSED: Shown = Shown { start: 0, length: 0, phase: Phase::Running };
}

/// The engine's own state. Its methods are the changes that need nothing saved for a peek.
pub(super) struct GuardedState(ManuallyDrop<State>);

impl Deref for GuardedState {
    type Target = State;

    #[inline(always)]
    fn deref(&self) -> &State {
        &self.0
    }
}

impl GuardedState {
    #[inline]
    pub(super) const fn new(state: State) -> Self {
        GuardedState(ManuallyDrop::new(state))
    }

    #[inline(always)]
    pub(super) fn set_span(&mut self, span: Span) {
        self.0.set_span(span);
    }

    #[inline(always)]
    pub(super) fn set_indices(&mut self, indices: Range<usize>) {
        self.0.set_indices(indices);
    }

    #[inline]
    pub(super) fn set_end(&mut self, end: usize) {
        self.0.set_end(end);
    }

    #[inline]
    pub(super) fn set_phase(&mut self, phase: Phase) {
        self.0.set_phase(phase);
    }

    /// A peek never changes the last token, so the shown state has the same one.
    #[inline(always)]
    pub(super) fn set_last(&mut self, last: TokenClass) {
        self.0.set_last(last);
    }

    /// Returns the old state. The new state gets the old one's base, since the bytes at hand stay the
    /// same.
    fn replace(&mut self, mut state: State) -> State {
        state.rebase(self.base());
        replace(&mut self.0, state)
    }

    pub(super) fn locate_openers(&mut self, locate: &dyn Fn(Span) -> Stretch) {
        self.0.locate_openers(locate);
    }

    pub(super) fn save_openers(&mut self, locate: &dyn Fn(Span) -> Stretch) {
        self.0.save_openers(locate);
    }
}

/// What a peek had found when it was undone.
pub(super) struct UndonePeek {
    pub(super) ahead: State,
    pub(super) record: Record,
}

impl Engine {
    /// This runs for every token, so it uses `matches!`: in a debug build, `!=` is a call.
    #[inline(always)]
    pub(crate) fn is_peeking(&self) -> bool {
        !matches!(self.peek, Peek::None)
    }

    /// Must be called before a peek's scan. It does nothing if a peek is under way already.
    #[inline(always)]
    pub(crate) fn begin_peek<R: Reach>(&mut self) {
        if !self.is_peeking() {
            let Range { start, end } = self.state.indices();
            let length = end.wrapping_sub(start);
            if (length <= Shown::MAX_LENGTH) & (!R::PLAIN || self.state.is_plain()) {
                let (length, phase) = (length as u32, self.state.phase());
                (self.peek, self.shown) = (Peek::Inline, Shown { start, length, phase });
            } else {
                self.save_shown();
            }
        }
    }

    /// Whether a stream's peek holds as much skipped text, or as many records, as it may. The peek then
    /// scans no further, and the stream must [take](Engine::take_peeked) it and begin another.
    pub(crate) fn is_peek_full(&self) -> bool {
        self.is_peek_full_at(self.state.next_scan())
    }

    /// [`Engine::is_peek_full`], where the next scan starts at `next`.
    #[inline]
    pub(super) fn is_peek_full_at(&self, next: ScanStart) -> bool {
        let skipped = || next.item_start().saturating_sub(self.next_scan_shown().item_start());
        self.is_peeking()
            && (skipped() > self.limits().max_token || self.has_too_many_records())
            && !self.is_extending()
    }

    /// The engine's own state, for any change. A peek can still be undone afterwards.
    #[inline]
    pub(super) fn state_mut(&mut self) -> &mut State {
        self.save_for_record();
        &mut self.state.0
    }

    /// [`Engine::state_mut`] for a scan that changes a state which is not plain. If the rules are
    /// [plain](Reach::PLAIN), such a state was saved when the peek began. A program that has such rules and
    /// never peeks then links no allocator.
    #[inline]
    pub(super) fn allocated_state_mut<R: Reach>(&mut self) -> &mut State {
        debug_assert!(!R::PLAIN || self.peek != Peek::Inline);
        if R::PLAIN { &mut self.state.0 } else { self.state_mut() }
    }

    #[cold]
    #[inline(never)]
    fn save_shown(&mut self) {
        self.heap.parts_mut().record.shown = Some(self.state_shown());
        self.peek = Peek::Saved;
    }

    /// Must be called before the peek's [`Record`] is written, since only a saved peek has one.
    #[inline]
    pub(super) fn save_for_record(&mut self) {
        if let Peek::Inline = self.peek {
            self.save_shown();
        }
    }

    #[inline]
    pub(super) fn record(&self) -> Option<&Record> {
        self.heap.get().filter(|_| self.peek == Peek::Saved).map(|parts| &parts.record)
    }

    /// Replaces the engine's own state, and drops any peek. The caller must drop the peek's record.
    pub(super) fn reset_state(&mut self, state: State) {
        self.state.replace(state);
        self.peek = Peek::None;
    }

    /// Must be called when the first byte at hand gets another offset.
    #[inline]
    pub(super) fn rebase(&mut self, base: usize) {
        self.shown.start = self.shown.start.wrapping_add(self.base()).wrapping_sub(base);
        self.state.0.rebase(base);
    }

    /// Begins a peek that has already come as far as `ahead`.
    pub(super) fn skip_ahead_to(&mut self, ahead: State) {
        self.heap.parts_mut().record.shown = Some(self.state.replace(ahead));
        self.peek = Peek::Saved;
    }

    /// A copy of the shown state.
    pub(crate) fn state_shown(&self) -> State {
        let mut shown = self.saved_shown().clone();
        if let Peek::Inline = self.peek {
            shown.set_span(self.span_shown());
            shown.set_phase(self.shown.phase);
        } else if let Some(committed) = self.committed_state() {
            shown.copy_modes_from(committed);
        }
        shown
    }

    /// Whether the item last returned was the last of all.
    #[inline]
    pub(crate) fn is_done_shown(&self) -> bool {
        match self.peek {
            Peek::Inline => self.shown.phase.is_over() && self.state.waiting().is_empty(),
            Peek::None | Peek::Saved => self.saved_shown().is_done(),
        }
    }

    /// The shown state, except that the span and the phase are wrong if the peek is inline.
    #[inline]
    pub(super) fn saved_shown(&self) -> &State {
        self.record().and_then(|record| record.shown.as_ref()).unwrap_or(&self.state)
    }

    /// A state that has the modes which the parser sees. A callback that cannot be undone has changed
    /// those modes for good, even though the parser has not yet taken the peeked item.
    #[inline]
    pub(crate) fn modes_shown(&self) -> &State {
        self.committed_state().unwrap_or(self.saved_shown())
    }

    /// The span of the item last returned.
    #[inline(always)]
    pub(crate) fn span_shown(&self) -> Span {
        #[cold]
        fn saved(engine: &Engine) -> Range<usize> {
            let (Span { start, end }, base) = (engine.saved_shown().span(), engine.base());
            start.wrapping_sub(base)..end.wrapping_sub(base)
        }

        let Shown { start, length, .. } = self.shown;
        self.state.span_of(match self.peek {
            Peek::None => self.state.indices(),
            Peek::Inline => start..start.wrapping_add(length as usize),
            Peek::Saved => saved(self),
        })
    }

    /// Where the next scan would start if the peek were undone.
    #[inline]
    pub(crate) fn next_scan_shown(&self) -> ScanStart {
        self.saved_shown().next_scan_after(self.span_shown().end)
    }

    /// The least offset at which an item may yet be shown, even if the peek is undone.
    #[inline]
    pub(super) fn floor(&self) -> usize {
        self.state.floor().min(self.saved_shown().floor()).min(self.span_shown().start)
    }

    /// Makes the peeked item the one last returned.
    #[inline(always)]
    pub(crate) fn take_peeked(&mut self) {
        #[cold]
        #[inline(never)]
        fn clear_record(engine: &mut Engine) {
            if let Some(parts) = engine.heap.get_mut() {
                parts.record.clear();
            }
        }

        if let Peek::Saved = self.peek {
            clear_record(self);
        }
        self.peek = Peek::None;
    }

    /// Tells the compiler that a scan has begun no peek, which it cannot see by itself. A call of `span`
    /// after a call of `next` then needs no test for a peek.
    #[inline(always)]
    pub(crate) fn confirm_no_peek(&mut self) {
        debug_assert!(matches!(self.peek, Peek::None));
        self.peek = Peek::None;
    }

    /// Restores the shown state, and leaves the fast path closed.
    pub(super) fn roll_back(&mut self) -> UndonePeek {
        let shown = self.state_shown();
        let ahead = self.state.replace(shown);
        let record = match (replace(&mut self.peek, Peek::None), self.heap.get_mut()) {
            (Peek::Saved, Some(parts)) => take(&mut parts.record),
            _ => Record::default(),
        };
        self.drop_extension();
        self.close_fast_path();
        UndonePeek { ahead, record }
    }

    /// Goes back to before the peek.
    pub(crate) fn undo_peek(&mut self, cx: &Context) {
        self.roll_back();
        self.open_fast_path(cx);
    }

    /// Undoes the peek, except for the matches that are committed. Returns whether there are any.
    pub(crate) fn undo_peeked_item(&mut self, cx: &Context) -> bool {
        let Some(committed) = self.roll_back().record.committed else {
            self.open_fast_path(cx);
            return false;
        };
        self.skip_ahead_to(committed.clone());
        self.heap.parts_mut().record.committed = Some(committed);
        true
    }
}
