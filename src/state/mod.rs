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

use lexgen_core::nfa::{ModeId, TokenClass};
use lexgen_core::raw::CopyOnWrite;

use crate::Span;

/// Everything that decides the next item, apart from the text and the extras.
///
/// Cloning it takes constant time.
#[derive(Clone, Debug)]
pub(crate) struct State {
    /// The span of the item last returned, or of the match that is being made into an item.
    span: Span,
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
        State { span, mode: ModeId(0), last: TokenClass::NONE, phase, _padding: 0, rare: None }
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
        State { span: self.span(), rare: None, ..*self }
    }

    #[inline(always)]
    pub(crate) fn span(&self) -> Span {
        Span { start: self.span.start, end: self.span.end }
    }

    #[inline(always)]
    pub(crate) fn set_span(&mut self, span: Span) {
        self.span = span;
    }

    #[inline]
    pub(crate) fn set_end(&mut self, end: usize) {
        self.span.end = end;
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
