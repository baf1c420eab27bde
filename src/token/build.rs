//! What the derive writes to turn matches into tokens.

use lexgen_core::blocks::Tables;
use lexgen_core::nfa::{ModeId, RuleId, Situation, TokenClass};
use lexgen_core::raw::Same;

use super::Grammar;
use super::Queued;
use super::RuleRunner;
use super::carried::Lender;
use crate::error::ErrorForm;
use crate::scan::Fate;

/// A token type that streams can lend: its tokens borrow the buffer until the next call.
///
/// The derive implements it, unless the enum says `in_memory`, or the text's lifetime appears in
/// the extras or in a bound.
#[diagnostic::on_unimplemented(
    message = "`{Self}` can only be lexed in memory",
    note = "it has `#[lexer(in_memory)]`, or its extras or bounds name the text's lifetime, and a stream reuses its buffer"
)]
pub trait Lend: Grammar {
    /// The token type with `'a` as the text's lifetime.
    type Token<'a>: Build<
            'a,
            Self::Extras,
            Owned = Self::Owned,
            Extras = Self::Extras,
            __Handle = Self::__Handle,
        >;

    #[doc(hidden)]
    const __SAME: Same<Self::Token<'static>, Self::Owned>;

    /// Compiles only if tokens are covariant in the text's lifetime.
    #[doc(hidden)]
    fn __shorten<'short, 'long: 'short>(
        item: &'short Result<Self::Token<'long>, crate::Error>,
    ) -> &'short Result<Self::Token<'short>, crate::Error>;

    #[doc(hidden)]
    fn __shorten_owned<'short, 'long: 'short>(token: Self::Token<'long>) -> Self::Token<'short>;
}

/// The derive implements it for an enum without the text's lifetime. It exists only for the error
/// message below, which a bound on lifetimes cannot give.
#[doc(hidden)]
#[diagnostic::on_unimplemented(
    message = "a `Document` cannot hold `{Self}`, since its tokens borrow the text",
    label = "a document keeps its tokens while the text is edited",
    note = "drop the fields that borrow and ask the document for `item_text(index)`, or let them own their text, as `Box<str>` does"
)]
pub trait BorrowsNothing {}

/// Makes tokens out of matches. `X` is the type of the extras.
#[doc(hidden)]
#[diagnostic::on_unimplemented(
    message = "`{Self}` is no token type for this text and these extras",
    note = "derive `Lexer` for it, and in generic code write the bound `T: Lexer<'s>`"
)]
pub trait Build<'s, X = <Self as Grammar>::Extras>: Grammar {
    /// The token of a rule that has no code to run. `slice` gives its text.
    fn __plain_token(
        handle: &Self::__Handle,
        rule: RuleId,
        slice: impl FnOnce() -> &'s Self::Slice,
    ) -> Option<Self>;

    /// Runs the code of any other rule. Each rule's arm calls the runner itself, so that only a
    /// jump lies between the scan's accepting state and that rule's code.
    fn __run<F: ErrorForm>(
        rule: RuleId,
        runner: &mut impl RuleRunner<'s, Self, X>,
    ) -> Step<Self, F::Error>;

    /// Some mode has tables for [blocks](lexgen_core::blocks).
    const __HAS_BLOCKS: bool = false;

    /// In one of those modes, a run of spaces is a trivia token.
    const __HAS_SPACES_AS_TRIVIA: bool = false;

    /// Calls `work` with the index of a mode's tables and with those tables, if the mode has any. Each
    /// index has a call of its own, so that the inlined `work` sees the tables as constants.
    #[inline]
    fn __with_blocks<R>(
        _mode: ModeId,
        _work: impl FnOnce(usize, &'static Tables<'static>) -> R,
    ) -> Option<R> {
        None
    }

    /// The token of a plain piece whose variant has no field. Any other rule gives some such token too,
    /// so that the compiler can use a table in place of a jump. `None` if there is no such token.
    #[inline]
    fn __piece(_rule: RuleId) -> Option<Self> {
        None
    }

    /// Like [`Build::__piece`], for the variants that borrow their text.
    #[inline]
    fn __piece_with_text(_rule: RuleId, _text: &'s Self::Slice) -> Option<Self> {
        None
    }

    /// The situation in which the next scan runs. It only reads the extras.
    #[inline(always)]
    fn __situation(_handle: &Self::__Handle, _extras: &mut X, _last: TokenClass) -> Situation {
        Situation(0)
    }

    /// The extras for a trace. It is `None` unless some rule depends on them and they have a
    /// default.
    fn __default_extras() -> Option<X> {
        None
    }

    /// A clone of the extras, if they are `Clone` and a peek may be undone.
    fn __copy_extras(_extras: &X) -> Option<X> {
        None
    }

    fn __revive(queued: Queued<Self::Owned>, text: &'s Self::Slice) -> Self;

    /// The reverse of [`Grammar::__detach`].
    fn __attach(_token: &Self::Owned, _lender: Lender<'_, 's>) -> Option<Self> {
        None
    }
}

/// The result of one match or error.
#[doc(hidden)]
pub enum Step<T, E> {
    /// The scan is over. It has an item unless the input is over or a stream needs more.
    Over(Option<Result<T, E>>),
    Skipped,
    /// The match's text begins the next item.
    Kept,
}

impl<T, E> Step<T, E> {
    #[inline(always)]
    pub(crate) fn item(item: Result<T, E>) -> Self {
        Step::Over(Some(item))
    }

    /// If the scan is over, writes its item into `place`, which must hold `None`. Returns whether
    /// the scan is over.
    #[inline(always)]
    pub(crate) fn put(self, place: &mut Option<Result<T, E>>) -> bool {
        let Step::Over(item) = self else { return false };
        // An assignment would test the old value, to drop it.
        core::mem::forget(core::mem::replace(place, item));
        true
    }

    #[inline(always)]
    pub(crate) fn fate(&self) -> Fate {
        match self {
            Step::Over(_) => Fate::Item,
            Step::Skipped => Fate::Skipped,
            Step::Kept => Fate::Kept,
        }
    }
}

/// What runs at each match of a rule.
#[doc(hidden)]
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum RuleCode {
    /// No callback, or none that a peek has to record.
    Plain,
    /// A callback that cannot reach the extras.
    Callback,
    /// A callback that may read or change the extras.
    ReachesExtras,
}
