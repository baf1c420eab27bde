//! All the tokens of a text in a list, for a parser that is written by hand. See
//! [Parsers](crate::manual::parsers).

#[macro_use]
mod methods;

mod blocks;
mod contents;
mod cursor;
mod fill;
mod iter;
pub(crate) mod kind;
mod messages;
mod owned;
mod pace;
mod view;
mod writer;

use core::fmt;

use lexgen_core::raw::Bytes;

pub use cursor::Cursor;
pub use kind::{HasKind, Kinds};
pub use owned::OwnedList;

use crate::text::{Position, Slice, Text, bom};
use crate::token::Build;
use crate::{Error, ErrorKind, Location, Span, Tokens};
use contents::{Contents, Entry};
use iter::Iter;
use view::{TextRef, View};
use writer::{Overflow, Writer};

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
#[derive(Clone)]
pub struct TokenList<'s, T> {
    contents: Contents<T>,
    /// For a text lexer, it has been checked as UTF-8.
    text: Text<'s>,
}

impl<'s, T: Build<'s, X>, S: Slice + ?Sized, X> Tokens<'s, T, S, X> {
    /// Lexes all the rest into a list. The enum must have a `kind`.
    ///
    /// The list has the items that the iterator would give, and each callback runs once, in order. On
    /// source code it is much faster than the iterator, since it finds most tokens 64 bytes at a time.
    ///
    /// A list holds 4 GiB of text and a million errors. Past either limit, it ends with an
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
        let (origin, start) = self.positions_of_text_and_rest();
        let mut list = TokenList::new(self.text(), origin, start);
        let outcome = fill::fill(&mut list, self);
        // Only now is it known whether the text begins with a byte-order mark.
        list.text.input.origin = self.origin();
        list.contents.end = self.span().end;
        if let Err(overflow) = outcome {
            list.cut_short(overflow, self.span().start);
        }
        list
    }
}

impl<'s, T: HasKind> TokenList<'s, T> {
    /// A list of the given items, which are what [`with_spans`](Tokens::with_spans) yields. A
    /// preprocessor can thus drop, repeat and reorder tokens, and add its own. Trivia is set aside as
    /// usual.
    ///
    /// The spans are offsets into `text`, in any order. A span that reaches past the text is cut at the
    /// text's end, and a reversed span becomes empty. For a text lexer, this call checks all of `text` as
    /// UTF-8.
    ///
    #[doc = example!(
        r#"let text = "a, b";"#,
        "let names = Token::lex(text).with_spans().filter(|item| item.0 != Ok(Token::Comma));",
        "let list = lexgen::TokenList::from_items(text, names);",
        r#"assert_eq!(list.cursor().ahead(1).slice(), "b");"#,
    )]
    #[must_use]
    pub fn from_items(
        text: &'s (impl AsRef<[u8]> + ?Sized),
        items: impl IntoIterator<Item = (Result<T, Error>, Span)>,
    ) -> Self {
        let bytes = text.as_ref();
        let mut list = TokenList::new(bytes.__text(0), Position::START, Position::START);
        if T::Slice::IS_STR && !T::__KEEPS_BOM && bytes.starts_with(bom::UTF8) {
            list.text.input.origin = bom::UTF8.len();
        }
        list.contents.end = bytes.len();
        let mut writer = Writer::new(&mut list);
        let outcome = items.into_iter().try_for_each(|(item, span)| {
            let start = span.start.min(bytes.len());
            let added = writer.add_checked(item, start..span.end.clamp(start, bytes.len()));
            added.map_err(|overflow| (overflow, start))
        });
        drop(writer);
        if let Err((overflow, offset)) = outcome {
            list.cut_short(overflow, offset);
        }
        list
    }

    fn new(text: Text<'s>, origin: Position, start: Position) -> Self {
        let text = if T::Slice::IS_STR { text.checked() } else { text };
        TokenList { contents: Contents::new(origin, start), text }
    }

    /// Ends the list with an error, in place of an item at `offset` that does not fit.
    #[cold]
    fn cut_short(&mut self, overflow: Overflow, offset: usize) {
        let distance = |offset: usize| u32::try_from(offset - self.contents.start.offset);
        let last_end = self.contents.entries.last().map_or(0, |last| last.end);
        let start = distance(offset).unwrap_or(last_end);
        let (end, message) = match overflow {
            Overflow::Offset => (start, "the text is too long for a list"),
            Overflow::Errors => (
                distance(self.text.input.end()).unwrap_or(u32::MAX),
                "the text has more than a million errors, so the rest of it is not lexed",
            ),
        };
        let entry = Entry { value: None, start, end };
        let place = self.view().stretch::<T::Slice>(self.contents.span_of(&entry));
        let contents = &mut self.contents;
        contents.end = place.span.end;
        contents.errors.push(Error::new(ErrorKind::OffsetOverflow, place, message));
        contents.error_entries.push(contents.entries.len());
        contents.entries.push(entry);
    }
}

impl<'s, T> TokenList<'s, T> {
    #[inline]
    fn view(&self) -> View<'_, 's, T> {
        View { contents: &self.contents, text: TextRef::Borrowed(&self.text) }
    }

    list_methods!('s);

    /// For the tests, which must know that they have reached the blocks.
    #[doc(hidden)]
    #[must_use]
    pub fn __items_from_blocks(&self) -> usize {
        self.contents.from_blocks
    }
}

impl<'l, 's, T> IntoIterator for &'l TokenList<'s, T> {
    type Item = Cursor<'l, 's, T>;
    type IntoIter = Iter<'l, 's, T>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

/// Two lists are equal if their texts, items and trivia are.
impl<T: PartialEq> PartialEq for TokenList<'_, T> {
    fn eq(&self, other: &Self) -> bool {
        self.view() == other.view()
    }
}

impl<T: Eq> Eq for TokenList<'_, T> {}

impl<T: fmt::Debug> fmt::Debug for TokenList<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.view().fmt(f)
    }
}
