//! The types that go with a token type.

use lexgen_core::automaton::Automaton;
use lexgen_core::fast::{Found, Window};
use lexgen_core::nfa::{ModeId, RuleId, RuleSet, TokenClass};
use lexgen_core::raw::MemoSlot;

use super::Slot;
use super::carried::Lender;
use crate::scan::{Reach, SkipEffect, Specials};
use crate::text::Slice;

/// The types that go with a token type. [`Lexer`](crate::Lexer) implies it.
pub trait Grammar: Sized {
    /// What `slice()` returns a reference to: `str`, or `[u8]` with `#[lexer(bytes)]`.
    type Slice: Slice + ?Sized;

    /// The user's state, from `#[lexer(extras = Type)]`, or else `()`.
    type Extras;

    /// With `#[lexer(modes(...))]` on `Token`, the generated enum `TokenMode`; or else `()`.
    type Mode: Mode;

    /// The type from `#[lexer(error = Type)]`, or else `()`.
    type OwnError;

    /// The token type with `'static` in place of the text's lifetime.
    type Owned: Grammar<Extras = Self::Extras, __Handle = Self::__Handle, __Maker = Self::__Maker>;

    /// What a lexer holds to find its automaton. It is `()` unless the automaton was built at run
    /// time.
    #[doc(hidden)]
    type __Handle: Clone;

    /// `for<'a> fn(&'a Slice) -> Token<'a>`.
    #[doc(hidden)]
    type __Maker: Copy;

    /// Takes room only in a lexer with extras.
    #[doc(hidden)]
    type __IfExtras<V: Default>: Slot<V>;

    /// Takes room only in a lexer with callbacks.
    #[doc(hidden)]
    type __IfCallbacks<V: Default>: Slot<V>;

    /// Takes room only where a callback may ask for a long text again and again.
    #[doc(hidden)]
    type __Utf8Memo: MemoSlot;

    #[doc(hidden)]
    type __Reach: Reach;

    /// Some rule keeps its text for the next token.
    #[doc(hidden)]
    const __HAS_MORE: bool = true;

    /// Some rule may depend on the last token.
    #[doc(hidden)]
    const __HAS_AFTER: bool = false;

    /// Some rule depends on the extras.
    #[doc(hidden)]
    const __HAS_WHEN: bool = false;

    /// A callback may read its own place in the input, or the text around its match.
    #[doc(hidden)]
    const __IN_MEMORY: bool = false;

    /// The emitted code is short, and no rule has code of its own.
    #[doc(hidden)]
    const __IS_SMALL: bool = false;

    #[doc(hidden)]
    fn __automaton(handle: &Self::__Handle) -> &Automaton;

    /// The fast scan: the emitted code, or the table's where the rules were built at run time.
    #[doc(hidden)]
    fn __scan(handle: &Self::__Handle, window: Window, at: usize, rules: RuleSet) -> Found;

    /// The token of a [word](lexgen_core::fast::What::Word). It is `None` only for an enum whose
    /// scan finds no words.
    #[doc(hidden)]
    #[inline]
    fn __word(_rule: RuleId) -> Option<Self> {
        None
    }

    #[doc(hidden)]
    #[inline]
    fn __specials(_handle: &Self::__Handle, _rules: RuleSet) -> Specials {
        Specials::NONE
    }

    /// The effect of a `skip` or `more` rule without a callback, and `None` for any other rule.
    #[doc(hidden)]
    fn __skip_effect(_rule: RuleId) -> Option<SkipEffect> {
        None
    }

    /// The class of the last token after this token has been returned. `last` is the class before.
    #[doc(hidden)]
    #[inline]
    fn __class(&self, _handle: &Self::__Handle, last: TokenClass) -> TokenClass {
        last
    }

    /// The class that an error has.
    #[doc(hidden)]
    #[inline]
    fn __error_class(_handle: &Self::__Handle) -> TokenClass {
        TokenClass::NONE
    }

    /// How many `when` conditions there are.
    #[doc(hidden)]
    fn __switches(_handle: &Self::__Handle) -> u8 {
        0
    }

    /// A clone, if the fields allow one and lexing the token again would run a callback twice.
    #[doc(hidden)]
    fn __duplicate(&self) -> Option<Self> {
        None
    }

    /// A copy for a checkpoint to carry. In place of the text, it borrows what `lender` gives.
    #[doc(hidden)]
    fn __detach(&self, _lender: Lender<'_, 'static>) -> Option<Self::Owned> {
        None
    }
}

/// A token type with `#[lexer(in_memory)]`, whose callbacks may see the text around their match.
#[diagnostic::on_unimplemented(
    message = "a callback of `{Self}` cannot see past its match, since a stream may not have that text yet",
    label = "needs `#[lexer(in_memory)]`",
    note = "add `#[lexer(in_memory)]` to the enum, or lengthen the match with `extend = ...`, which works on streams too"
)]
pub trait InMemory: Grammar {}

#[doc(hidden)]
pub trait Mode: Copy {
    fn to_id(self) -> ModeId;
    fn from_id(id: ModeId) -> Self;
}

impl Mode for () {
    fn to_id(self) -> ModeId {
        ModeId(0)
    }

    fn from_id(_: ModeId) {}
}
