//! The trait that `#[derive(Lexer)]` implements.

use alloc::string::String;
use alloc::vec::Vec;

use lexgen_core::automaton::Automaton;
use lexgen_core::nfa::{Situation, TokenClass};

#[cfg(feature = "std")]
use crate::Reader;
use crate::input::{Chunks, Tokens};
use crate::inspect::{Nfa, SlowRule, Subject, Trace};
use crate::text::Slice;
use crate::token::Build;
use crate::token::Grammar;

/// A token type that can lex its own input. Derive it; the [attributes](crate::manual::attributes)
/// say what each variant matches.
///
/// `'s` is the lifetime of the text that tokens may borrow. `X` is the type of the extras, which
/// generic code names only if they have a lifetime that the enum does not.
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
pub trait Lexer<'s, X = <Self as Grammar>::Extras>: Build<'s, X, __Handle = ()> {
    /// The automaton with its program, and the notes. A program that shows neither links neither.
    #[doc(hidden)]
    fn __for_show() -> (&'static Automaton, &'static [u8]);

    /// Lexes text in memory.
    ///
    #[doc = example!(
        r#"assert!(Token::lex("a, b").eq([Token::Name, Token::Comma, Token::Name].map(Ok)));"#,
    )]
    #[doc(alias = "lexer")]
    #[inline]
    #[must_use]
    fn lex(text: &'s str) -> Tokens<'s, Self, Self::Slice, X>
    where
        X: Default,
    {
        Self::lex_with(text, Default::default())
    }

    /// Lexes bytes in memory. In a text lexer, those that are not UTF-8 give errors.
    ///
    #[doc = example!(
        r#"let error = Token::lex_bytes(b"\xFF").next().unwrap().unwrap_err();"#,
        "assert_eq!(error.kind(), ErrorKind::InvalidUtf8);",
    )]
    #[inline]
    #[must_use]
    fn lex_bytes(bytes: &'s [u8]) -> Tokens<'s, Self, [u8], X>
    where
        X: Default,
    {
        Self::lex_bytes_with(bytes, Default::default())
    }

    /// Lexes what a reader gives, as it arrives. The lexer has its own buffer.
    ///
    #[doc = example!(
        r#"let file = std::io::Cursor::new("a, b");"#,
        "assert_eq!(Token::lex_reader(file).count(), 3);",
    )]
    #[cfg(feature = "std")]
    #[must_use]
    fn lex_reader<R: std::io::Read>(reader: R) -> Reader<Self, R, X>
    where
        X: Default,
    {
        Self::lex_reader_with(reader, Default::default())
    }

    /// Lexes the chunks that you feed it.
    ///
    #[doc = example!(
        "let mut lexer = Token::lex_chunks();",
        r#"lexer.feed(b"a,");"#,
        "assert_eq!(lexer.next_token(), Some(Ok(Token::Name)));",
    )]
    #[must_use]
    fn lex_chunks() -> Chunks<Self, X>
    where
        X: Default,
    {
        Self::lex_chunks_with(Default::default())
    }

    /// [`lex`](Lexer::lex), starting with these extras.
    ///
    /// ```
    /// # use lexgen::Lexer;
    /// #[derive(Lexer, Clone, Debug, PartialEq)]
    /// #[lexer(extras = u32)]
    /// enum Token {
    ///     #[token("+", |m| *m.extras += 1)]
    ///     Plus,
    /// }
    ///
    /// let mut lexer = Token::lex_with("+", 41);
    /// lexer.next();
    /// assert_eq!(lexer.extras, 42);
    /// ```
    #[inline]
    #[must_use]
    fn lex_with(text: &'s str, extras: X) -> Tokens<'s, Self, Self::Slice, X> {
        Tokens::new((), Slice::__from_str(text), extras)
    }

    /// [`lex_bytes`](Lexer::lex_bytes), starting with these extras.
    #[inline]
    #[must_use]
    fn lex_bytes_with(bytes: &'s [u8], extras: X) -> Tokens<'s, Self, [u8], X> {
        Tokens::new((), bytes, extras)
    }

    /// [`lex_reader`](Lexer::lex_reader), starting with these extras.
    #[cfg(feature = "std")]
    #[must_use]
    fn lex_reader_with<R: std::io::Read>(reader: R, extras: X) -> Reader<Self, R, X> {
        const { assert!(!Self::__IN_MEMORY, "{}", IN_MEMORY_ONLY) };
        Reader::new((), reader, extras)
    }

    /// [`lex_chunks`](Lexer::lex_chunks), starting with these extras.
    #[must_use]
    fn lex_chunks_with(extras: X) -> Chunks<Self, X> {
        const { assert!(!Self::__IN_MEMORY, "{}", IN_MEMORY_ONLY) };
        Chunks::new((), extras)
    }

    /// The combined NFA, from which one rule or mode can be picked.
    ///
    #[doc = example!(
        r#"let dfa = Token::nfa().rule("Name").unwrap().to_dfa().unwrap();"#,
        "assert_eq!(dfa.minimized().state_count(), 2);",
    )]
    #[must_use]
    fn nfa() -> Nfa {
        Nfa::new(&subject::<Self, X>())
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

    /// The rules on whose account some tokens leave the step table, and are lexed more slowly.
    ///
    #[doc = example!(
        "assert!(Token::slow_rules().is_empty());",
    )]
    #[must_use]
    fn slow_rules() -> Vec<SlowRule> {
        SlowRule::all(&subject::<Self, X>())
    }

    /// The simulation on `text`, step by step. Rules change modes as usual, but no callback runs.
    /// Each `when` is asked of the default extras, or else taken to hold.
    ///
    #[doc = example!(
        r#"println!("{}", Token::trace("a,"));"#,
    )]
    #[must_use]
    fn trace(text: impl AsRef<[u8]>) -> Trace {
        let situation = |mut extras| Self::__situation(&(), &mut extras, TokenClass::NONE);
        let Situation(switches) = Self::__default_extras().map_or(Situation::ANY, situation);
        Trace::record(&subject::<Self, X>(), text.as_ref(), switches)
    }
}

#[inline]
fn subject<'s, T: Lexer<'s, X>, X>() -> Subject<'static> {
    let (automaton, notes) = T::__for_show();
    Subject::new(automaton, notes)
}

const IN_MEMORY_ONLY: &str = "this enum has `#[lexer(in_memory)]`, so it cannot lex a stream";
