//! A place in a list of tokens.

use core::cmp::Ordering;
use core::fmt;
use core::hash::{Hash, Hasher};
use core::mem::discriminant;

use super::messages::Choice;
use super::view::View;
use super::{Entry, HasKind, Kinds};
use crate::{Error, Location, Span};

/// A place in a [`TokenList`](super::TokenList) or an [`OwnedList`](super::OwnedList): on a token, on an
/// error, or at the end.
///
/// It is `Copy`, so to backtrack is to assign. What it returns borrows the list or the text, and
/// never the cursor. No call panics.
///
/// ```
/// use lexgen::{Cursor, Error, Lexer};
///
/// #[derive(Lexer, Clone, Copy, Debug, PartialEq)]
/// #[lexer(kind = Self, skip = r"\s+")]
/// enum Token {
///     #[regex("[a-z]+")]
///     #[describe("a name")]
///     Name,
///     #[token(",")]
///     Comma,
/// }
///
/// fn names<'s>(p: &mut Cursor<'_, 's, Token>) -> Result<Vec<&'s str>, Error> {
///     let mut names = vec![p.expect(Token::Name)?.slice()];
///     while p.eat(Token::Comma) {
///         names.push(p.expect(Token::Name)?.slice());
///     }
///     Ok(names)
/// }
///
/// assert_eq!(names(&mut Token::lex("a, b").list().cursor())?, ["a", "b"]);
/// let error = names(&mut Token::lex("a,,").list().cursor()).unwrap_err();
/// assert_eq!(error.to_string(), "expected a name, found `,` at line 1, column 3");
/// # Ok::<(), Error>(())
/// ```
pub struct Cursor<'l, 's, T> {
    pub(super) list: View<'l, 's, T>,
    /// The entries from this place on.
    rest: &'l [Entry<Option<T>>],
}

impl<'l, 's, T> Cursor<'l, 's, T> {
    #[inline]
    pub(super) fn new(list: View<'l, 's, T>) -> Self {
        Cursor { list, rest: &list.contents.entries }
    }

    /// The number of items before this place. `list.cursor().ahead(index)` gives the cursor back.
    ///
    #[doc = example!(
        r#"assert_eq!(Token::lex("a, b").list().cursor_at(3).index(), 2);"#,
    )]
    #[inline]
    #[must_use]
    pub fn index(&self) -> usize {
        self.list.contents.entries.len() - self.rest.len()
    }

    /// A cursor at the item before this place. `None` at the start of the list.
    ///
    #[doc = example!(
        r#"let list = Token::lex("a").list();"#,
        "assert_eq!([0, 1].map(|n| list.cursor().ahead(n).previous()), [None, Some(list.cursor())]);",
    )]
    #[inline]
    #[must_use]
    pub fn previous(&self) -> Option<Self> {
        Some(Cursor::new(self.list).ahead(self.index().checked_sub(1)?))
    }

    #[inline]
    fn previous_entry(&self) -> Option<&'l Entry<Option<T>>> {
        self.list.contents.entries.get(self.index().checked_sub(1)?)
    }

    /// The token here. `None` at the end and on an error.
    ///
    #[doc = example!(
        r#"let list = Token::lex("a ?").list();"#,
        "let p = list.cursor();",
        "assert_eq!((p.token(), p.ahead(1).token()), (Some(&Token::Name), None));",
    )]
    #[inline]
    #[must_use]
    pub fn token(&self) -> Option<&'l T> {
        self.rest.first()?.value.as_ref()
    }

    /// The lexer's error, if there is one here.
    ///
    #[doc = example!(
        r#"let list = Token::lex("?").list();"#,
        r#"assert_eq!(list.cursor().error().unwrap().message(), "unexpected character `?`");"#,
    )]
    #[must_use]
    pub fn error(&self) -> Option<&'l Error> {
        let list = self.list.contents;
        list.errors.get(list.error_entries.binary_search(&self.index()).ok()?)
    }

    /// Whether all tokens and errors have been passed.
    ///
    #[doc = example!(
        r#"assert!(Token::lex(" // only trivia").list().cursor().is_at_end());"#,
    )]
    #[inline]
    #[must_use]
    pub fn is_at_end(&self) -> bool {
        self.rest.is_empty()
    }

    /// The byte offsets of the token or the error here. At the end, the empty span there.
    ///
    #[doc = example!(
        r#"let list = Token::lex("a bc ").list();"#,
        "assert_eq!([1, 2].map(|n| list.cursor().ahead(n).span()), [2..4, 5..5]);",
    )]
    #[inline]
    #[must_use]
    pub fn span(&self) -> Span {
        let list = self.list.contents;
        self.rest.first().map_or(list.end..list.end, |entry| list.span_of(entry))
    }

    /// The place `n` tokens further on. It stops at the end.
    ///
    #[doc = example!(
        r#"let list = Token::lex("a, b").list();"#,
        "assert!(list.cursor().ahead(1).at(Token::Comma));",
        "assert!(list.cursor().ahead(99).is_at_end());",
    )]
    #[inline]
    #[must_use]
    pub fn ahead(&self, n: usize) -> Self {
        Cursor { rest: self.rest.get(n..).unwrap_or_default(), ..*self }
    }

    /// Moves on, also past an error, and returns where it was. At the end it stays.
    ///
    #[doc = example!(
        r#"let list = Token::lex("a b").list();"#,
        "let mut p = list.cursor();",
        r#"assert_eq!((p.bump().slice(), p.slice()), ("a", "b"));"#,
    )]
    #[inline]
    pub fn bump(&mut self) -> Self {
        let here = *self;
        if let [_, rest @ ..] = self.rest {
            self.rest = rest;
        }
        here
    }

    /// Whether no text lies between the token before and this one. `false` on the first, and at the
    /// end.
    ///
    #[doc = example!(
        r#"let list = Token::lex(">> >").list();"#,
        "assert_eq!([1, 2].map(|n| list.cursor().ahead(n).is_joint()), [true, false]);",
    )]
    #[inline]
    #[must_use]
    pub fn is_joint(&self) -> bool {
        self.previous_entry()
            .zip(self.rest.first())
            .is_some_and(|(before, here)| before.end >= here.start)
    }

    /// From `start`'s token to the end of the last one passed. It is empty if none has been passed
    /// since.
    ///
    #[doc = example!(
        r#"let list = Token::lex(" a, b )").list();"#,
        "let start = list.cursor();",
        "assert_eq!(start.ahead(3).span_from(start), 1..5);",
    )]
    #[inline]
    #[must_use]
    pub fn span_from(&self, start: Cursor<'_, '_, T>) -> Span {
        let (first, last) =
            (start.span().start, self.previous_entry().filter(|_| self.index() > start.index()));
        first..last.map_or(first, |last| self.list.contents.span_of(last).end.max(first))
    }

    /// The `#[trivia]` tokens just before this place, in order, with their spans.
    ///
    #[doc = example!(
        r#"let list = Token::lex("// why\na").list();"#,
        "assert!(list.cursor().trivia().eq([(&Token::Comment, 0..6)]));",
    )]
    pub fn trivia(
        &self,
    ) -> impl DoubleEndedIterator<Item = (&'l T, Span)> + ExactSizeIterator + Clone + use<'l, 's, T>
    {
        let (list, index) = (self.list.contents, self.index());
        let before = |index| list.trivia.partition_point(|entry| (entry.value.1 as usize) < index);
        list.trivia[before(index)..before(index + 1)]
            .iter()
            .map(|it| (&it.value.0, list.span_of(it)))
    }
}

impl<'s, T: HasKind> Cursor<'_, 's, T> {
    /// The kind of the token here. `None` at the end and on an error.
    ///
    #[doc = example!(
        r#"assert_eq!(Token::lex("a").list().cursor().kind(), Some(Token::Name));"#,
    )]
    #[inline]
    #[must_use]
    pub fn kind(&self) -> Option<T::Kind> {
        self.token().map(T::kind)
    }

    /// The text of the [`span`](Cursor::span). Where a text lexer's error covers invalid UTF-8, it is
    /// `"\u{FFFD}"`.
    ///
    #[doc = example!(
        r#"assert_eq!(Token::lex(" name").list().cursor().slice(), "name");"#,
    )]
    #[inline]
    #[must_use]
    pub fn slice(&self) -> &'s T::Slice {
        self.list.text().cut(self.span())
    }

    /// Where the [`span`](Cursor::span) begins. The first call counts the lines of the whole list,
    /// and the others take constant time.
    ///
    #[doc = example!(
        r#"assert_eq!(Token::lex("\n a").list().cursor().location().to_string(), "2:2");"#,
    )]
    #[must_use]
    pub fn location(&self) -> Location {
        self.list.stretch::<T::Slice>(self.span()).start.location()
    }

    /// Whether a line ends between the item before and this one, in skipped text or in trivia. `false` on
    /// the first item. At the end of the list, it looks at the text after the last item.
    ///
    #[doc = example!(
        r#"let list = Token::lex("\na b // why\nc").list();"#,
        "assert!(list.iter().map(|item| item.follows_line_end()).eq([false, false, true]));",
    )]
    #[must_use]
    pub fn follows_line_end(&self) -> bool {
        let Some(before) = self.previous() else { return false };
        self.list.has_line_end::<T::Slice>(before.span().end..self.span().start)
    }

    /// Whether the token here is of one of these kinds. `kinds` is one kind, or an array or a slice
    /// of them.
    ///
    #[doc = example!(
        r#"let list = Token::lex(",").list();"#,
        "assert!(list.cursor().at([Token::Comma, Token::Close]) && !list.cursor().at(Token::Name));",
    )]
    #[inline]
    #[must_use]
    pub fn at(&self, kinds: impl Kinds<T::Kind>) -> bool {
        self.is_among(kinds.as_slice())
    }

    #[inline]
    fn is_among(&self, kinds: &[T::Kind]) -> bool {
        let Some(kind) = self.kind() else { return false };
        kinds.iter().any(|wanted| discriminant(wanted) == discriminant(&kind))
    }

    /// Moves on if it is [`at`](Cursor::at) one of these kinds, and says whether it was.
    ///
    #[doc = example!(
        r#"let list = Token::lex(",").list();"#,
        "let mut p = list.cursor();",
        "assert!(p.eat(Token::Comma) && !p.eat(Token::Comma));",
    )]
    #[inline]
    pub fn eat(&mut self, kinds: impl Kinds<T::Kind>) -> bool {
        let is_there = self.at(kinds);
        if is_there {
            self.bump();
        }
        is_there
    }

    /// [`bump`](Cursor::bump), if it is [`at`](Cursor::at) one of these kinds.
    ///
    /// # Errors
    /// If it is not, it stays, and gives the error of [`expected`](Cursor::expected).
    ///
    #[doc = example!(
        r#"let list = Token::lex("a").list();"#,
        "let error = list.cursor().expect([Token::Comma, Token::Close]).unwrap_err();",
        r#"assert_eq!(error.message(), "expected `,` or `)`, found a name");"#,
    )]
    #[inline]
    pub fn expect(&mut self, kinds: impl Kinds<T::Kind>) -> Result<Self, Error> {
        let kinds = kinds.as_slice();
        if self.is_among(kinds) { Ok(self.bump()) } else { Err(self.expected(Choice::<T>(kinds))) }
    }
}

impl<T> Clone for Cursor<'_, '_, T> {
    #[inline]
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for Cursor<'_, '_, T> {}

/// Two cursors are equal at one place of one list.
impl<T> PartialEq for Cursor<'_, '_, T> {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        core::ptr::eq(self.list.contents, other.list.contents)
            && self.rest.len() == other.rest.len()
    }
}

impl<T> Eq for Cursor<'_, '_, T> {}

impl<T> PartialOrd for Cursor<'_, '_, T> {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

/// Cursors are ordered by their [`index`](Cursor::index). Cursors of different lists are never equal.
impl<T> Ord for Cursor<'_, '_, T> {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        let key = |it: &Self| (it.index(), core::ptr::from_ref(it.list.contents));
        key(self).cmp(&key(other))
    }
}

impl<T> Hash for Cursor<'_, '_, T> {
    #[inline]
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.index().hash(state);
    }
}

impl<T> fmt::Debug for Cursor<'_, '_, T> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_struct("Cursor").field("span", &self.span()).finish_non_exhaustive()
    }
}
