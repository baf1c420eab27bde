//! Input that the caller pushes.

use core::fmt;

use lexgen_core::program::Action;

use super::stream::Stream;
use crate::error::{Located, Own};
use crate::token::{Build, Grammar, Lend, Mode};
use crate::{Error, Location, Span};

/// Between feeds, the buffer keeps room for a chunk like the last, up to this size.
const MAX_EXPECTED: usize = 1 << 20;

/// A lexer that is fed its input in chunks, from [`lex_chunks`](crate::Lexer::lex_chunks).
///
/// A chunk may end anywhere, even inside a character. Each token comes as soon as it is certain.
///
/// ```
/// use lexgen::Lexer;
///
/// #[derive(Lexer, Debug, PartialEq)]
/// enum Token<'s> {
///     #[regex("[a-z]+")]
///     Word(&'s str),
///     #[token(";")]
///     Semi,
/// }
///
/// let mut lexer = Token::lex_chunks();
/// lexer.feed(b"hel");
/// assert_eq!(lexer.next_token(), None);
/// lexer.feed(b"lo;bye");
/// assert_eq!(lexer.next_token(), Some(Ok(Token::Word("hello"))));
/// assert_eq!(lexer.next_token(), Some(Ok(Token::Semi)));
/// assert_eq!(lexer.next_token(), None);
/// lexer.finish();
/// assert_eq!(lexer.next_token(), Some(Ok(Token::Word("bye"))));
/// ```
pub struct Chunks<T: Grammar, X = <T as Grammar>::Extras> {
    /// The state that callbacks share.
    pub extras: X,
    stream: Stream<T, X>,
    expected: usize,
}

impl<T: Grammar, X> Chunks<T, X> {
    pub(crate) fn new(handle: T::__Handle, extras: X) -> Self {
        Chunks { extras, stream: Stream::new(handle), expected: 0 }
    }

    /// Copies more input into the lexer. Does nothing after [`finish`](Chunks::finish), or after
    /// an error that ends lexing.
    ///
    #[doc = example!(
        "let mut lexer = Token::lex_chunks();",
        r#"lexer.feed(b"na");"#,
        r#"lexer.feed(b"me,");"#,
        r#"assert_eq!((lexer.next_token(), lexer.slice()), (Some(Ok(Token::Name)), "name"));"#,
    )]
    pub fn feed(&mut self, chunk: &[u8]) {
        self.expected = chunk.len().min(MAX_EXPECTED);
        self.stream.append(chunk);
    }

    /// Says that no more input will come.
    ///
    #[doc = example!(
        "let mut lexer = Token::lex_chunks();",
        r#"lexer.feed(b"name");"#,
        "assert_eq!(lexer.next_token(), None);",
        "lexer.finish();",
        "assert_eq!(lexer.next_token(), Some(Ok(Token::Name)));",
    )]
    pub fn finish(&mut self) {
        self.stream.close();
    }

    /// The next item. Until [`finish`](Chunks::finish), `None` means "feed me more".
    ///
    #[doc = example!(
        "let mut lexer = Token::lex_chunks();",
        r#"lexer.feed(b",a");"#,
        "assert_eq!([lexer.next_token(), lexer.next_token()], [Some(Ok(Token::Comma)), None]);",
    )]
    #[inline]
    pub fn next_token(&mut self) -> Option<Result<T::Token<'_>, Error>>
    where
        T: Lend,
        for<'a> T::Token<'a>: Build<'a, X>,
    {
        let expected = self.expected;
        self.stream.next::<Located>(&mut self.extras, |stream| refill(stream, expected))
    }

    /// [`next_token`](Chunks::next_token), with the enum's own `error` type in place of [`Error`], or
    /// else `()`. It makes no location, message or allocation for an error.
    ///
    /// A callback's error is given by value, and any other error is the type's default. After an error
    /// that ends lexing, such as a token past the limit, [`is_done`](Chunks::is_done) is true.
    ///
    #[doc = example!(
        "let mut lexer = Token::lex_chunks();",
        r#"lexer.feed(b"?");"#,
        "assert_eq!([lexer.next_own(), lexer.next_own()], [Some(Err(())), None]);",
    )]
    #[inline]
    pub fn next_own(&mut self) -> Option<Result<T::Token<'_>, T::OwnError>>
    where
        T: Lend,
        for<'a> T::Token<'a>: Build<'a, X>,
        T::OwnError: Clone + Default + Send + 'static,
    {
        let expected = self.expected;
        self.stream.next::<Own<T::OwnError>>(&mut self.extras, |stream| refill(stream, expected))
    }

    /// The next item, without taking it. [`span`](Chunks::span) and its kin stay as they are. You
    /// may feed more before you take it.
    ///
    #[doc = example!(
        "let mut lexer = Token::lex_chunks();",
        r#"lexer.feed(b" ,");"#,
        "assert_eq!(lexer.peek(), Some(&Ok(Token::Comma)));",
        "assert_eq!(lexer.peek_span(), 1..2);",
    )]
    #[inline(always)]
    pub fn peek(&mut self) -> Option<&Result<T::Token<'_>, Error>>
    where
        T: Lend,
        for<'a> T::Token<'a>: Build<'a, X>,
    {
        let expected = self.expected;
        self.stream.peek(&mut self.extras, |stream| refill(stream, expected))
    }

    /// Peeks, and gives the span of that item. If there is none, it is the empty span where the next
    /// would begin.
    #[inline]
    pub fn peek_span(&mut self) -> Span
    where
        T: Lend,
        for<'a> T::Token<'a>: Build<'a, X>,
    {
        self.peek();
        self.driver().engine().span()
    }

    /// [`next_token`](Chunks::next_token), with the item's span and location. A token that borrows
    /// the buffer locks the lexer, so they cannot be asked for afterwards.
    ///
    /// ```
    /// # use lexgen::Lexer;
    /// # #[derive(Lexer, Debug, PartialEq)] enum Token<'s> { #[regex("[a-z]+")] Word(&'s str), #[token("\n")] End }
    /// let mut lexer = Token::lex_chunks();
    /// lexer.feed(b"word\n");
    /// let (item, span, location) = lexer.next_located().unwrap();
    /// assert_eq!((item, span, location.column), (Ok(Token::Word("word")), 0..4, 1));
    /// ```
    #[inline]
    pub fn next_located(&mut self) -> Option<(Result<T::Token<'_>, Error>, Span, Location)>
    where
        T: Lend,
        for<'a> T::Token<'a>: Build<'a, X>,
    {
        let expected = self.expected;
        self.stream.next_located(&mut self.extras, |stream| refill(stream, expected))
    }

    /// Whether no item can be given until more is fed, or [`finish`](Chunks::finish) is called.
    ///
    /// To know that, it [peeks](Chunks::peek), and has the costs of a peek. It holds the text that it
    /// skips, up to the [limit](Chunks::with_max_token_len). In an enum with modes, it clones the extras
    /// for each token whose callback reaches them. A loop that calls [`next_token`](Chunks::next_token)
    /// until it gives `None`, and then feeds, has neither cost.
    ///
    /// ```
    /// # use lexgen::Lexer;
    /// # #[derive(Lexer, Debug, PartialEq)] enum Token<'s> { #[regex("[a-z]+")] Word(&'s str), #[token("\n")] End }
    /// let mut lexer = Token::lex_chunks();
    /// let mut chunks = ["wo", "rd", "\n"].into_iter();
    /// while lexer.needs_input() {
    ///     match chunks.next() {
    ///         Some(chunk) => lexer.feed(chunk.as_bytes()),
    ///         None => lexer.finish(),
    ///     }
    /// }
    /// assert_eq!(lexer.next_token(), Some(Ok(Token::Word("word"))));
    /// ```
    #[inline]
    pub fn needs_input(&mut self) -> bool
    where
        T: Lend,
        for<'a> T::Token<'a>: Build<'a, X>,
    {
        self.stream.is_open() && self.peek().is_none() && !self.is_done()
    }

    /// What was fed, after the item last returned. A peeked item is still part of it. Text that was
    /// skipped before [`next_token`](Chunks::next_token) gave `None` is not.
    ///
    /// ```
    /// # use lexgen::Lexer;
    /// # #[derive(Lexer, Debug, PartialEq)] enum Token<'s> { #[regex("[a-z]+")] Word(&'s str), #[token("\n")] End }
    /// let mut lexer = Token::lex_chunks();
    /// lexer.feed(b"header\n\x00\xFF");
    /// while lexer.next_token() != Some(Ok(Token::End)) {}
    /// assert_eq!(lexer.remainder(), b"\x00\xFF");
    /// ```
    #[must_use]
    pub fn remainder(&self) -> &[u8] {
        self.stream.unlexed()
    }

    #[cfg(feature = "document")]
    pub(crate) fn was_position_read(&self) -> bool {
        self.driver().engine().was_position_read()
    }

    /// Where the next scan starts.
    #[cfg(feature = "document")]
    #[inline]
    pub(crate) fn next_scan(&self) -> usize {
        self.driver().engine().state().next_scan().offset
    }

    stream_methods!();
}

/// Frees the spent bytes when the stream has run dry. Only `feed` can bring more.
#[inline]
fn refill<T: Grammar, X>(stream: &mut Stream<T, X>, expected: usize) -> Result<bool, Error> {
    stream.make_room(expected);
    stream.check_overflow().map_or(Ok(false), Err)
}

impl<T: Grammar, X> fmt::Debug for Chunks<T, X> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_struct("Chunks").field("span", &self.span()).finish_non_exhaustive()
    }
}
