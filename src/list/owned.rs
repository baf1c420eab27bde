//! A list with its own copy of the text.

use core::fmt;

use super::contents::Contents;
use super::iter::Iter;
use super::view::{OwnedText, TextRef, View};
use super::{Cursor, HasKind, TokenList};
use crate::{Error, Location};

/// A [`TokenList`] with its own copy of the text, from [`into_owned`](TokenList::into_owned).
///
/// It can be kept in a cache of files, and is `Send + Sync` if the token type is. It gives the same
/// [`Cursor`] type as a `TokenList`, so one parser serves both.
///
#[doc = example!(
    "let list = {",
    r#"    let text = String::from("a, b");"#,
    "    Token::lex(&text).list().into_owned()",
    "};",
    r#"assert_eq!(list.cursor_at(3).slice(), "b");"#,
)]
#[derive(Clone)]
pub struct OwnedList<T> {
    contents: Contents<T>,
    text: OwnedText,
}

impl<T> TokenList<'_, T> {
    /// Copies the text, so that the list no longer borrows it. That is of use only if the tokens borrow
    /// nothing either, so let the parser take a token's text from [`Cursor::slice`].
    #[must_use]
    pub fn into_owned(self) -> OwnedList<T> {
        OwnedList { text: OwnedText::of(&self.text), contents: self.contents }
    }
}

impl<T> OwnedList<T> {
    #[inline]
    fn view(&self) -> View<'_, '_, T> {
        View { contents: &self.contents, text: TextRef::Owned(&self.text) }
    }

    list_methods!('_);
}

impl<'l, T> IntoIterator for &'l OwnedList<T> {
    type Item = Cursor<'l, 'l, T>;
    type IntoIter = Iter<'l, 'l, T>;

    fn into_iter(self) -> Self::IntoIter {
        self.iter()
    }
}

/// Two lists are equal if their texts, items and trivia are.
impl<T: PartialEq> PartialEq for OwnedList<T> {
    fn eq(&self, other: &Self) -> bool {
        self.view() == other.view()
    }
}

impl<T: Eq> Eq for OwnedList<T> {}

impl<T: fmt::Debug> fmt::Debug for OwnedList<T> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.view().fmt(f)
    }
}
