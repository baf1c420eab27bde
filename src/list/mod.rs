//! All the tokens of a text in a list, for a parser that is written by hand.
//!
//! `fill` has the loop that makes a list. Once it is made, a list knows nothing of the lexer but where
//! the text and its lines begin.

mod blocks;
mod cursor;
mod fill;
mod kind;
mod pace;
mod writer;

use alloc::vec::Vec;
use core::fmt;

use lexgen_core::raw::OnceBox;

pub use cursor::Cursor;
pub use kind::HasKind;

use crate::text::{DenseIndex, Position, Slice, Stretch, Text};
use crate::token::Build;
use crate::{Error, ErrorKind, Span, Tokens};

/// The tokens of a text, from [`list`](Tokens::list). A [`Cursor`] reads them.
///
/// An error keeps its place among the tokens, and `#[trivia]` tokens are set aside. See
/// [Parsers](crate::manual::parsers).
///
/// ```
/// use lexgen::Lexer;
///
/// #[derive(Lexer, Clone, Copy, Debug, PartialEq)]
/// #[lexer(kind = Self, skip = " +")]
/// enum Token {
///     #[regex("[a-z]+")]
///     Name,
///     #[token("=")]
///     Equals,
/// }
///
/// let list = Token::lex("a = ?").list();
/// assert_eq!(list.cursor().ahead(1).kind(), Some(Token::Equals));
/// assert_eq!(list.errors()[0].span(), 4..5);
/// ```
pub struct TokenList<'s, T> {
    /// The token is `None` for an error.
    entries: Vec<Entry<Option<T>>>,
    errors: Vec<Error>,
    /// For each error, the index of its entry.
    error_entries: Vec<usize>,
    /// Each with the index of the entry that follows it.
    trivia: Vec<Entry<(T, u32)>>,
    text: Text<'s>,
    /// Where the first item may begin. The entries' offsets count from there.
    start: Position,
    /// The offset at which lexing has ended.
    end: usize,
    /// It is made when a location is first asked for.
    positions: OnceBox<DenseIndex>,
    /// How many of the items came from blocks.
    from_blocks: usize,
}

struct Entry<V> {
    value: V,
    start: u32,
    end: u32,
}

impl<'s, T: Build<'s, X>, S: Slice + ?Sized, X> Tokens<'s, T, S, X> {
    /// Lexes all the rest into a list. The enum must have a `kind`.
    ///
    /// The list has the items that the iterator would give, and each callback runs once, in order. On
    /// source code it is much faster than the iterator, since it finds most tokens 64 bytes at a time.
    ///
    /// A list holds 4 GiB of text. A longer one ends with an
    /// [`OffsetOverflow`](ErrorKind::OffsetOverflow) error.
    ///
    /// ```
    /// use lexgen::Lexer;
    ///
    /// #[derive(Lexer)]
    /// #[lexer(kind = Kind, extras = u32, skip("\n", |m| *m.extras += 1))]
    /// enum Token {
    ///     #[regex("[0-9]+")]
    ///     Int(u8),
    /// }
    ///
    /// let mut lexer = Token::lex("1\n2\n");
    /// let list = lexer.list();
    /// assert!(list.cursor().at(Kind::Int));
    /// assert_eq!(lexer.extras, 2);
    /// ```
    #[must_use]
    pub fn list(&mut self) -> TokenList<'s, T>
    where
        T: HasKind,
    {
        let mut list = TokenList::new(self.text(), self.position_of_the_rest());
        let outcome = fill::fill(&mut list, self);
        // Only now is it known whether the text begins with a byte-order mark.
        list.text.input.origin = self.origin();
        list.end = self.span().end;
        if outcome.is_err() {
            list.cut_short::<T::Slice>(self.span().start);
        }
        list
    }
}

impl<'s, T> TokenList<'s, T> {
    fn new(text: Text<'s>, start: Position) -> Self {
        TokenList {
            entries: Vec::new(),
            errors: Vec::new(),
            error_entries: Vec::new(),
            trivia: Vec::new(),
            text,
            start,
            end: start.offset,
            positions: OnceBox::new(),
            from_blocks: 0,
        }
    }

    /// Ends the list before an item at `offset`, which does not fit.
    #[cold]
    fn cut_short<S: Slice + ?Sized>(&mut self, offset: usize) {
        let last_end = || self.entries.last().map_or(0, |last| last.end);
        let end = u32::try_from(offset - self.start.offset).unwrap_or_else(|_| last_end());
        self.end = self.start.offset + end as usize;
        let (place, message) =
            (self.stretch::<S>(self.end..self.end), "the text is too long for a list");
        self.errors.push(Error::new(ErrorKind::OffsetOverflow, place, message));
        self.error_entries.push(self.entries.len());
        self.entries.push(Entry { value: None, start: end, end });
    }

    #[inline]
    fn span_of<V>(&self, entry: &Entry<V>) -> Span {
        let first = self.start.offset;
        first + entry.start as usize..first + entry.end as usize
    }

    /// `S` is the lexer's slice type, which says what a column is.
    fn stretch<S: Slice + ?Sized>(&self, span: Span) -> Stretch {
        let input = &self.text.input;
        let index = self
            .positions
            .get_or_init(|| DenseIndex::up_to(input, self.start, self.end, !S::IS_STR));
        let position = |at, covers_text| index.position(input, at, !S::IS_STR, covers_text);
        let (start, end) = (position(span.start, !span.is_empty()), position(span.end, false));
        Stretch { span, start, end }
    }

    /// A cursor at the first token.
    #[inline]
    #[must_use]
    pub fn cursor(&self) -> Cursor<'_, 's, T> {
        Cursor::new(self)
    }

    /// The lexer's errors, in order.
    #[must_use]
    pub fn errors(&self) -> &[Error] {
        &self.errors
    }

    /// For the tests, which must know that they have reached the blocks.
    #[doc(hidden)]
    #[must_use]
    pub fn __items_from_blocks(&self) -> usize {
        self.from_blocks
    }
}

impl<T: fmt::Debug> fmt::Debug for TokenList<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let mut errors = self.errors.iter();
        let mut list = f.debug_list();
        for entry in &self.entries {
            match &entry.value {
                Some(token) => list.entry(&(token, self.span_of(entry))),
                None => list.entries(errors.next()),
            };
        }
        list.finish()
    }
}
