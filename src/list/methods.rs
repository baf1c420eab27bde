//! The methods that both sorts of list have, written once.

/// Needs a method `view`. `$text` is the lifetime of the text's slices.
macro_rules! list_methods {
    ($text:lifetime) => {
        /// A cursor at the first item.
        #[inline]
        #[must_use]
        pub fn cursor(&self) -> Cursor<'_, $text, T> {
            Cursor::new(self.view())
        }

        /// A cursor at the first item that ends after `offset`, or else at the end. An offset in skipped
        /// text or in trivia thus gives the next item.
        ///
        /// The first call reads all the items. Each later call takes logarithmic time.
        ///
        #[doc = example!(
            r#"let list = Token::lex("ab cd").list();"#,
            r#"assert_eq!([1, 2, 5].map(|at| list.cursor_at(at).slice()), ["ab", "cd", ""]);"#,
        )]
        #[must_use]
        pub fn cursor_at(&self, offset: usize) -> Cursor<'_, $text, T> {
            self.cursor().ahead(self.contents.index_after(offset))
        }

        /// A cursor at each item, in order.
        ///
        #[doc = example!(
            r#"let list = Token::lex("a, // trivia").list();"#,
            r#"assert!(list.iter().map(|item| item.slice()).eq(["a", ","]));"#,
        )]
        #[inline]
        pub fn iter(&self) -> Iter<'_, $text, T> {
            Iter::new(self.cursor(), self.len())
        }

        /// The number of items, which are the tokens and the errors. Trivia is not counted.
        #[inline]
        #[must_use]
        pub fn len(&self) -> usize {
            self.contents.entries.len()
        }

        /// Whether there are no items. There may still be trivia.
        #[inline]
        #[must_use]
        pub fn is_empty(&self) -> bool {
            self.contents.entries.is_empty()
        }

        /// The lexer's errors, in order.
        #[must_use]
        pub fn errors(&self) -> &[Error] {
            &self.contents.errors
        }

        /// The whole text that the lexer was given. Spans are indices into it, unless the lexer had an
        /// [origin](crate::Tokens::with_origin). If a text lexer was given invalid UTF-8, it is `"\u{FFFD}"`.
        ///
        #[doc = example!(
            r#"assert_eq!(Token::lex(" a ").list().text(), " a ");"#,
        )]
        #[must_use]
        pub fn text(&self) -> &$text T::Slice
        where
            T: HasKind,
        {
            self.view().text().whole()
        }

        /// The line and column of `offset`, counted as the lexer counts them. `None` if the offset is
        /// outside the text. An offset inside a character stands for that character's start.
        ///
        /// An offset between `\r` and `\n` is on the next line, unless a token begins there.
        ///
        /// The first call counts the lines of the whole text. Each later call takes at most logarithmic time.
        ///
        #[doc = example!(
            r#"let list = Token::lex("a\n b").list();"#,
            "assert_eq!(list.location(3), Some(Location { line: 2, column: 2 }));",
            "assert_eq!(list.location(5), None);",
        )]
        #[must_use]
        pub fn location(&self, offset: usize) -> Option<Location>
        where
            T: HasKind,
        {
            self.view().location::<T::Slice>(offset)
        }
    };
}
