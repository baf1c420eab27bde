//! The traits that `#[derive(Lexer)]` implements.

use alloc::string::String;
use core::ops::Deref;

use lexgen_core::automaton::Automaton;
use lexgen_core::nfa::{ModeId, RuleId};

#[cfg(feature = "std")]
use crate::Reader;
use crate::callback::{Extender, Match, NoToken};
use crate::driver::Queued;
use crate::input::{Chunks, Tokens};
use crate::inspect::{Nfa, Subject, Trace};
use crate::text::Slice;

/// A token type that can lex its own input. Derive it; the [attributes](crate::manual::attributes)
/// say what each variant matches.
///
/// `'s` is the lifetime of the text that tokens may borrow.
///
/// ```
/// use lexgen::Lexer;
///
/// #[derive(Lexer, Debug, PartialEq)]
/// #[lexer(skip = " +")]
/// enum Token<'s> {
///     #[regex("[a-z]+")]
///     Word(&'s str),
///     #[regex("[0-9]+")]
///     Number(u32),
/// }
///
/// let mut lexer = Token::lex("route 66");
/// assert_eq!(lexer.next(), Some(Ok(Token::Word("route"))));
/// assert_eq!(lexer.next(), Some(Ok(Token::Number(66))));
/// assert_eq!(lexer.span(), 6..8);
/// assert_eq!(lexer.next(), None);
/// ```
pub trait Lexer<'s>: Build<'s> {
    #[doc(hidden)]
    fn __automaton() -> Self::__Handle;

    #[doc(hidden)]
    fn __notes() -> &'static [u8];

    /// Lexes text in memory.
    #[doc(alias = "lexer")]
    #[inline]
    #[must_use]
    fn lex(text: &'s str) -> Tokens<'s, Self>
    where
        Self::Extras: Default,
    {
        Self::lex_with(text, Default::default())
    }

    /// Lexes bytes in memory. In a text lexer, those that are not UTF-8 give errors.
    #[inline]
    #[must_use]
    fn lex_bytes(bytes: &'s [u8]) -> Tokens<'s, Self, [u8]>
    where
        Self::Extras: Default,
    {
        Self::lex_bytes_with(bytes, Default::default())
    }

    /// Lexes what a reader gives, as it arrives. The lexer has its own buffer.
    #[cfg(feature = "std")]
    #[must_use]
    fn lex_reader<R: std::io::Read>(reader: R) -> Reader<Self, R>
    where
        Self::Extras: Default,
    {
        Self::lex_reader_with(reader, Default::default())
    }

    /// Lexes the chunks that you feed it.
    #[must_use]
    fn lex_chunks() -> Chunks<Self>
    where
        Self::Extras: Default,
    {
        Self::lex_chunks_with(Default::default())
    }

    /// [`lex`](Lexer::lex), starting with these extras.
    #[inline]
    #[must_use]
    fn lex_with(text: &'s str, extras: Self::Extras) -> Tokens<'s, Self> {
        Tokens::new(Self::__automaton(), Slice::__from_str(text), extras)
    }

    /// [`lex_bytes`](Lexer::lex_bytes), starting with these extras.
    #[inline]
    #[must_use]
    fn lex_bytes_with(bytes: &'s [u8], extras: Self::Extras) -> Tokens<'s, Self, [u8]> {
        Tokens::new(Self::__automaton(), bytes, extras)
    }

    /// [`lex_reader`](Lexer::lex_reader), starting with these extras.
    #[cfg(feature = "std")]
    #[must_use]
    fn lex_reader_with<R: std::io::Read>(reader: R, extras: Self::Extras) -> Reader<Self, R> {
        Reader::new(Self::__automaton(), reader, extras)
    }

    /// [`lex_chunks`](Lexer::lex_chunks), starting with these extras.
    #[must_use]
    fn lex_chunks_with(extras: Self::Extras) -> Chunks<Self> {
        Chunks::new(Self::__automaton(), extras)
    }

    /// The combined NFA, from which one rule or mode can be picked.
    #[must_use]
    fn nfa() -> Nfa {
        Nfa::new(&Subject::new(&Self::__automaton(), Self::__notes()))
    }

    /// The combined NFA as a listing.
    #[must_use]
    fn nfa_dump() -> String {
        Self::nfa().dump()
    }

    /// The combined NFA as Graphviz text.
    #[must_use]
    fn nfa_dot() -> String {
        Self::nfa().dot()
    }

    /// The simulation on `text`, step by step. Rules change modes as usual, but no callback runs.
    #[must_use]
    fn trace(text: impl AsRef<[u8]>) -> Trace {
        Trace::record(&Subject::new(&Self::__automaton(), Self::__notes()), text.as_ref())
    }
}

/// The types that go with a token type. [`Lexer`] implies it.
pub trait Grammar: Sized {
    /// What `slice()` returns a reference to: `str`, or `[u8]` with `#[lexer(bytes)]`.
    type Slice: Slice + ?Sized;

    /// The user's state, from `#[lexer(extras = Type)]`, or else `()`.
    type Extras;

    /// With `#[lexer(modes(...))]` on `Token`, the generated enum `TokenMode`; or else `()`.
    type Mode: Mode;

    /// The token type with `'static` in place of the text's lifetime.
    type Owned: Grammar<Extras = Self::Extras, __Handle = Self::__Handle, __Maker = Self::__Maker>;

    #[doc(hidden)]
    type __Handle: Deref<Target = Automaton> + Clone;

    /// `for<'a> fn(&'a Slice) -> Token<'a>`.
    #[doc(hidden)]
    type __Maker: Copy;

    #[doc(hidden)]
    fn __specials(_mode: ModeId) -> Specials {
        Specials::default()
    }

    /// A clone, where the fields allow one and lexing the token again would run a callback twice.
    #[doc(hidden)]
    fn __duplicate(&self) -> Option<Self> {
        None
    }
}

/// A token type that streams can lend: its tokens borrow the buffer until the next call.
///
/// The derive implements it, unless the text's lifetime appears in the extras or in a bound.
#[diagnostic::on_unimplemented(
    message = "`{Self}` can only be lexed in memory",
    note = "its extras or its bounds name the text's lifetime, and a stream reuses its buffer"
)]
pub trait Lend: Grammar {
    /// The token type with `'a` as the text's lifetime.
    type Token<'a>: Build<'a, Owned = Self::Owned, Extras = Self::Extras>;
}

/// Makes tokens out of matches.
#[doc(hidden)]
pub trait Build<'s>: Grammar {
    /// The token of a rule that has no code to run and cannot fail.
    fn __plain(rule: RuleId, text: impl FnOnce() -> &'s Self::Slice) -> Option<Self>;

    /// The token of any other rule.
    fn __build(rule: RuleId, found: &mut Match<'_, 's, Self>) -> Result<Self, NoToken>;

    fn __extender(_rule: RuleId, _found: &mut Match<'_, 's, Self>) -> Option<Extender> {
        None
    }

    fn __revive(queued: Queued<Self::Owned>, text: &'s Self::Slice) -> Self;
}

/// A mode's `#[eof]` and `#[unmatched]` variants, as rules past those of the automaton.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, Default)]
pub struct Specials {
    pub eof: Option<RuleId>,
    pub unmatched: Option<RuleId>,
}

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
