//! Input that the caller pushes.

use core::fmt;
use core::marker::PhantomData;

use lexgen_core::program::Action;
use lexgen_core::raw::lend_or_keep;

use super::stream::{Item, Stream};
use crate::Error;
use crate::lexer::{Grammar, Lend, Mode};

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
pub struct Chunks<T: Grammar> {
    /// The state that callbacks share.
    pub extras: T::Extras,
    stream: Stream<T::Owned>,
    expected: usize,
    tokens: PhantomData<fn() -> T>,
}

impl<T: Grammar> Chunks<T> {
    pub(crate) fn new(automaton: T::__Handle, extras: T::Extras) -> Self {
        Chunks { extras, stream: Stream::new(automaton), expected: 0, tokens: PhantomData }
    }

    /// Copies more input into the lexer. Does nothing after [`finish`](Chunks::finish), or after
    /// an error that ends lexing.
    pub fn feed(&mut self, chunk: &[u8]) {
        if !self.stream.buffer.finished && !self.stream.buffer.overflowed && !self.is_done() {
            self.expected = chunk.len().min(MAX_EXPECTED);
            self.stream.make_room(chunk.len());
            self.stream.buffer.append(chunk);
        }
    }

    /// Says that no more input will come.
    pub fn finish(&mut self) {
        self.stream.buffer.finished = true;
    }

    /// The next item. Until [`finish`](Chunks::finish), `None` means "feed me more".
    #[inline(always)]
    pub fn next_token(&mut self) -> Option<Result<T::Token<'_>, Error>>
    where
        T: Lend,
    {
        match lend_or_keep::<Item<T>, _>(self, |this| this.stream.next_plain().map(Ok)) {
            Ok(item) => Some(item),
            Err(this) => this.scan(),
        }
    }

    #[inline(never)]
    fn scan(&mut self) -> Option<Result<T::Token<'_>, Error>>
    where
        T: Lend,
    {
        match lend_or_keep::<Item<T>, _>(self, |this| this.stream.next(&mut this.extras)) {
            Ok(item) => Some(item),
            Err(this) => {
                this.stream.make_room(this.expected);
                this.stream.check_overflow().map(Err)
            }
        }
    }

    stream_methods!();
}

impl<T: Grammar> fmt::Debug for Chunks<T> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_struct("Chunks").field("span", &self.span()).finish_non_exhaustive()
    }
}
