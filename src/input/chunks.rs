//! Input that the caller pushes.

use core::fmt;

use lexgen_core::program::Action;

use super::stream::Stream;
use crate::Error;
use crate::token::{Build, Lend};
use crate::token::{Grammar, Mode};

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
    pub fn feed(&mut self, chunk: &[u8]) {
        if self.stream.is_open() {
            self.expected = chunk.len().min(MAX_EXPECTED);
            self.stream.append(chunk);
        }
    }

    /// Says that no more input will come.
    pub fn finish(&mut self) {
        self.stream.close();
    }

    /// The next item. Until [`finish`](Chunks::finish), `None` means "feed me more".
    #[inline]
    pub fn next_token(&mut self) -> Option<Result<T::Token<'_>, Error>>
    where
        T: Lend,
        for<'a> T::Token<'a>: Build<'a, X>,
    {
        let expected = self.expected;
        self.stream.next(&mut self.extras, |stream| refill(stream, expected))
    }

    /// The next item, without taking it. [`span`](Chunks::span) and its kin stay as they are. You
    /// may feed more before you take it.
    #[inline(always)]
    pub fn peek(&mut self) -> Option<&Result<T::Token<'_>, Error>>
    where
        T: Lend,
        for<'a> T::Token<'a>: Build<'a, X>,
    {
        let expected = self.expected;
        self.stream.peek(&mut self.extras, |stream| refill(stream, expected))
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

/// Says whether there is more to lex, when the bytes at hand have given all that they can.
#[inline(never)]
fn refill<T: Grammar, X>(stream: &mut Stream<T, X>, expected: usize) -> Result<bool, Error> {
    stream.make_room(expected);
    if stream.take_pending() {
        return Ok(true);
    }
    stream.check_overflow().map_or(Ok(false), Err)
}

impl<T: Grammar, X> fmt::Debug for Chunks<T, X> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_struct("Chunks").field("span", &self.span()).finish_non_exhaustive()
    }
}
