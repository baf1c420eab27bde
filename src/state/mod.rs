//! What a lexer holds, grouped by what a peek, a clone and a checkpoint do to it.
//!
//! | Group | A peek that is undone | A clone | A checkpoint |
//! |---|---|---|---|
//! | [`State`] | puts it back | copies it | copies it |
//! | [`Caches`] | keeps it | shares it | drops it |
//! | [`Lines`] | keeps it | shares its index | keeps a position |
//! | [`Limits`] | keeps it | copies it | drops it |
//!
//! Those calls move whole groups, so a new field behaves correctly once it is in the right group.

mod caches;
mod chain;
mod limits;
mod lines;
mod modes;
mod progress;
mod stack;
mod tail;

pub(crate) use caches::{Caches, ScannerKey};
pub(crate) use limits::Limits;
pub(crate) use lines::Lines;
pub(crate) use progress::{Kept, Phase, ScanStart};
pub(crate) use stack::Frames;
pub(crate) use tail::Tail;

use core::ops::Range;

use lexgen_core::nfa::{ModeId, TokenClass};
use lexgen_core::raw::CopyOnWrite;

use crate::Span;

/// Everything that decides the next item, apart from the text and the extras.
///
/// Cloning it takes constant time.
#[derive(Clone, Debug)]
pub(crate) struct State {
    /// The span of the item last returned, or of the match that is being made into an item. Both ends
    /// are counted from `base`, and wrap around if they lie before it.
    indices: Range<usize>,
    /// In an engine's own state, this is the offset of the first byte at hand. A scan can then start at
    /// `indices.end` and store its result in `indices`, with no arithmetic from one token to the next.
    /// A saved state may have any base.
    base: usize,
    mode: ModeId,
    /// The class of the last token, if any rule depends on it.
    last: TokenClass,
    phase: Phase,
    /// Fills the gap in this struct. A new lexer is then written by a few wide stores, which a move
    /// of the lexer can read back without a stall.
    _padding: u32,
    rare: Option<CopyOnWrite<Rare>>,
}

/// The part of a state that most texts never need.
#[derive(Clone, Debug, Default)]
struct Rare {
    modes: modes::Pushed,
    progress: progress::Progress,
}

impl State {
    /// A state in the first mode, with no last token.
    #[inline]
    pub(crate) const fn new(span: Span, phase: Phase) -> Self {
        let (mode, last) = (ModeId(0), TokenClass::NONE);
        State { indices: span, base: 0, mode, last, phase, _padding: 0, rare: None }
    }

    /// Whether the state is only a span, a mode, a last token and a phase, and so owns no
    /// allocation.
    #[inline]
    pub(crate) fn is_plain(&self) -> bool {
        self.rare.is_none()
    }

    /// Clones a state that [is plain](State::is_plain).
    #[inline]
    pub(crate) fn plain_copy(&self) -> Self {
        State { indices: self.indices(), rare: None, ..*self }
    }

    #[inline(always)]
    pub(crate) fn span(&self) -> Span {
        self.span_of(self.indices())
    }

    #[inline(always)]
    pub(crate) fn set_span(&mut self, span: Span) {
        self.indices = span.start.wrapping_sub(self.base)..span.end.wrapping_sub(self.base);
    }

    #[inline]
    pub(crate) fn set_end(&mut self, end: usize) {
        self.indices.end = end.wrapping_sub(self.base);
    }

    /// The span, counted from the [base](State::base).
    #[inline(always)]
    pub(crate) fn indices(&self) -> Range<usize> {
        Range { start: self.indices.start, end: self.indices.end }
    }

    #[inline(always)]
    pub(crate) fn set_indices(&mut self, indices: Range<usize>) {
        self.indices = indices;
    }

    /// The offsets of these indices.
    #[inline(always)]
    pub(crate) fn span_of(&self, indices: Range<usize>) -> Span {
        self.base.wrapping_add(indices.start)..self.base.wrapping_add(indices.end)
    }

    /// The offset that has the index 0.
    #[inline(always)]
    pub(crate) fn base(&self) -> usize {
        self.base
    }

    /// Counts the indices from another offset. The span stays the same.
    #[inline]
    pub(crate) fn rebase(&mut self, base: usize) {
        let span = self.span();
        self.base = base;
        self.set_span(span);
    }

    #[inline(always)]
    pub(crate) fn last(&self) -> TokenClass {
        self.last
    }

    #[inline(always)]
    pub(crate) fn set_last(&mut self, last: TokenClass) {
        self.last = last;
    }

    #[inline(always)]
    pub(crate) fn phase(&self) -> Phase {
        self.phase
    }

    #[inline]
    pub(crate) fn set_phase(&mut self, phase: Phase) {
        self.phase = phase;
    }

    #[inline]
    fn rare(&self) -> Option<&Rare> {
        self.rare.as_deref()
    }

    #[inline]
    fn rare_mut(&mut self) -> &mut Rare {
        #[cold]
        #[inline(never)]
        fn make() -> CopyOnWrite<Rare> {
            CopyOnWrite::new(Rare::default())
        }

        self.rare.get_or_insert_with(make).to_mut()
    }

    #[inline]
    fn rare_mut_if_any(&mut self) -> Option<&mut Rare> {
        self.rare.as_mut().map(CopyOnWrite::to_mut)
    }
}
