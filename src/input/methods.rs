//! The methods that several inputs have, written once.

/// For every input, over its `text`, `copied_item`, `driver`, `driver_mut`, `change_mode`,
/// `change_last`, `carry_peeked` and `skip_to_byte`.
macro_rules! common_methods {
    ($text:lifetime) => {
        /// The byte offsets of the item last returned, from the start of the input. After `None`,
        /// an empty span where the next item would begin.
        ///
        #[doc = example!(
            r#"let mut lexer = Token::lex(" name");"#,
            "lexer.next();",
            "assert_eq!(lexer.span(), 1..5);",
        )]
        #[inline(always)]
        #[must_use]
        pub fn span(&self) -> crate::Span {
            match self.copied_item() {
                None => self.driver().span(),
                Some(item) => item.stretch.span.clone(),
            }
        }

        /// The text of the item last returned. Where a text lexer's error covers invalid UTF-8,
        /// it is `"\u{FFFD}"`.
        ///
        #[doc = example!(
            r#"let mut lexer = Token::lex(" name");"#,
            "lexer.next();",
            r#"assert_eq!(lexer.slice(), "name");"#,
        )]
        #[inline(always)]
        #[must_use]
        pub fn slice(&self) -> &$text T::Slice {
            match self.copied_item() {
                None => self.text().cut(self.driver().span()),
                Some(item) => item.text().cut(self.span()),
            }
        }

        /// The bytes of the item last returned, UTF-8 or not.
        #[inline]
        #[must_use]
        pub fn slice_bytes(&self) -> &$text [u8] {
            self.copied_item().map_or(self.text(), |item| item.text()).cut(self.span())
        }

        /// Where the item last returned begins.
        ///
        #[doc = example!(
            r#"let mut lexer = Token::lex("\n name");"#,
            "lexer.next();",
            "assert_eq!(lexer.location(), Location { line: 2, column: 2 });",
        )]
        #[inline]
        #[must_use]
        pub fn location(&self) -> crate::Location {
            self.position().location()
        }

        /// Where the item last returned begins, with the column in UTF-16 units. The Language
        /// Server Protocol counts from 0, so take 1 from both numbers for it.
        ///
        #[doc = example!(
            r#"let mut lexer = Token::lex("🦀a");"#,
            "lexer.nth(1);",
            "assert_eq!((lexer.location().column, lexer.utf16_location().column), (2, 3));",
        )]
        #[must_use]
        pub fn utf16_location(&self) -> crate::Location {
            self.position().utf16_location()
        }

        /// Where the item last returned ends.
        ///
        #[doc = example!(
            r#"let mut lexer = Token::lex("name");"#,
            "lexer.next();",
            r#"assert_eq!(lexer.end_location().to_string(), "1:5");"#,
        )]
        #[inline]
        #[must_use]
        pub fn end_location(&self) -> crate::Location {
            self.end_position().location()
        }

        /// Where the item last returned ends, with the column in UTF-16 units.
        #[must_use]
        pub fn utf16_end_location(&self) -> crate::Location {
            self.end_position().utf16_location()
        }

        #[inline(always)]
        fn position(&self) -> crate::text::Position {
            if let Some(item) = self.copied_item() {
                return item.stretch.start;
            }
            self.driver().engine().position(self.span(), self.text().input.base, || self.driver().context(self.text().input))
        }

        #[inline]
        fn end_position(&self) -> crate::text::Position {
            if let Some(item) = self.copied_item() {
                return item.stretch.end;
            }
            self.driver().engine().end_position(self.span(), self.text().input.base, || self.driver().context(self.text().input))
        }

        /// Saves the state after the item last returned. If a peek has changed the extras for good,
        /// the checkpoint [carries what the peek made](crate::manual::modes#peeking).
        ///
        #[doc = example!(
            r#"let mut lexer = Token::lex("a,");"#,
            "lexer.next();",
            "let checkpoint = lexer.checkpoint();",
            r#"assert_eq!(Token::lex("a)").resume(checkpoint).next(), Some(Ok(Token::Close)));"#,
        )]
        #[must_use]
        pub fn checkpoint(&self) -> crate::Checkpoint<T::Owned, X>
        where
            X: Clone,
        {
            self.driver().checkpoint(self.text().input, &self.extras, |span| self.carry_peeked(span))
        }

        /// Skips the text from the end of the item last returned through the next `byte`, without
        /// lexing it. If there is no such byte, it skips the rest of the input. A text lexer also skips
        /// the rest of the character that `byte` is part of.
        ///
        /// The modes stay, and lines are still counted. [`span`](Self::span) becomes empty. A peeked
        /// item and any emitted tokens are dropped, and what the peek's callbacks did
        /// [may stand](crate::manual::modes#peeking). After an emitted token, the skip starts at the end
        /// of the match that emitted it. A second call skips on from where the first ends.
        ///
        /// A stream skips the text as it arrives, and does not hold it. After a
        /// [`TokenTooLong`](crate::ErrorKind::TokenTooLong), and before any further `feed`, this call
        /// lets lexing go on.
        ///
        #[doc = example!(
            r#"let mut lexer = Token::lex("a ??? \n,");"#,
            "lexer.next();",
            r"lexer.skip_through(b'\n');",
            "assert_eq!((lexer.next(), lexer.location().line), (Some(Ok(Token::Comma)), 2));",
        )]
        pub fn skip_through(&mut self, byte: u8) {
            self.skip_to_byte(byte);
        }

        /// Enters a mode, from the next token on, until a pop.
        ///
        /// # Errors
        /// [`ModeTooDeep`](crate::ErrorKind::ModeTooDeep), and nothing changes.
        ///
        #[doc = example!(
            r#"let mut lexer = Token::lex("a, b");"#,
            "lexer.push_mode(TokenMode::Raw).unwrap();",
            "assert_eq!((lexer.next(), lexer.mode_depth()), (Some(Ok(Token::Text)), 1));",
        )]
        pub fn push_mode(&mut self, mode: T::Mode) -> Result<(), crate::Error> {
            self.change_mode(Action::Push(mode.to_id()))
        }

        /// Leaves a pushed mode, from the next token on.
        ///
        /// # Errors
        /// [`NothingToPop`](crate::ErrorKind::NothingToPop), and nothing changes.
        ///
        #[doc = example!(
            r#"let mut lexer = Token::lex("a");"#,
            "lexer.push_mode(TokenMode::Raw).unwrap();",
            "assert!(lexer.pop_mode().is_ok() && lexer.pop_mode().is_err());",
        )]
        pub fn pop_mode(&mut self) -> Result<(), crate::Error> {
            self.change_mode(Action::Pop)
        }

        /// Replaces the current mode, from the next token on.
        ///
        #[doc = example!(
            r#"let mut lexer = Token::lex("> a, b");"#,
            "lexer.next();",
            "lexer.switch_mode(TokenMode::Raw);",
            r#"assert_eq!((lexer.next(), lexer.slice()), (Some(Ok(Token::Text)), " a, b"));"#,
        )]
        #[inline]
        pub fn switch_mode(&mut self, mode: T::Mode) {
            if self.driver().is_peeking() {
                // Only a push or a pop can be refused.
                let _ = self.change_mode(Action::Switch(mode.to_id()));
            } else {
                self.driver_mut().switch_mode(mode.to_id());
            }
        }

        /// Says what `after` and `not_after` are to see as the last token, until the next item.
        /// `None` acts as if no token had been read yet, and a `#[trivia]` token changes nothing. A
        /// peeked item may be lexed again, as after [a change of mode](crate::manual::modes#peeking).
        ///
        /// ```
        /// use lexgen::Lexer;
        ///
        /// #[derive(Lexer, Debug, PartialEq)]
        /// enum Token {
        ///     #[token(")")]
        ///     Close,
        ///     #[regex("/[a-z]+/", not_after = Close)]
        ///     Regex,
        ///     #[token("/")]
        ///     Slash,
        /// }
        ///
        /// let mut lexer = Token::lex(")/x/");
        /// lexer.next();
        /// // The parser knows that this `)` has closed the condition of an `if`.
        /// lexer.set_last_token(None);
        /// assert_eq!(lexer.next(), Some(Ok(Token::Regex)));
        /// ```
        pub fn set_last_token(&mut self, token: Option<&T>) {
            self.change_last(self.driver().class_of(token));
        }

        /// The current mode.
        #[must_use]
        pub fn mode(&self) -> T::Mode {
            Mode::from_id(self.driver().engine().modes_shown().mode())
        }

        /// How many modes are pushed.
        #[must_use]
        pub fn mode_depth(&self) -> usize {
            self.driver().engine().modes_shown().depth()
        }

        /// Sets how many modes may be pushed, in place of 65,536.
        ///
        #[doc = example!(
            r#"let mut lexer = Token::lex("").with_max_mode_depth(0);"#,
            "assert_eq!(lexer.push_mode(TokenMode::Raw).unwrap_err().kind(), ErrorKind::ModeTooDeep);",
        )]
        #[must_use]
        pub fn with_max_mode_depth(mut self, depth: usize) -> Self {
            self.set_limits(|limits| limits.max_depth = depth);
            self
        }

        fn set_limits(&mut self, change: impl FnOnce(&mut crate::state::Limits)) {
            let mut limits = self.driver().engine().limits();
            change(&mut limits);
            self.driver_mut().set_limits(limits);
        }

        /// The work done so far, for the tests of linear time.
        #[doc(hidden)]
        #[must_use]
        pub fn __steps(&self) -> u64 {
            self.driver().engine().steps()
        }

        /// The work done so far, including the bytes that were counted for lines or copied.
        #[doc(hidden)]
        #[must_use]
        pub fn __all_steps(&self) -> u64 {
            self.__steps() + self.driver().engine().side_steps()
        }
    };
}

/// The methods of the two inputs that have a `stream`.
macro_rules! stream_methods {
    () => {
        common_methods!('_);

        /// Sets the limit on one token's length in bytes, in place of 64 MiB. It counts all that
        /// must be held to decide the token: text kept by `more`, a longer match that fails, and
        /// lookahead. Skipped text is a token too. A peek holds the text that it skips only up to the
        /// same limit: see [streaming](crate::manual::streaming#memory).
        ///
        #[doc = example!(
            r#"let mut lexer = Token::lex_reader(&b"toolong"[..]).with_max_token_len(4);"#,
            "assert_eq!(lexer.next_token().unwrap().unwrap_err().kind(), ErrorKind::TokenTooLong);",
        )]
        #[must_use]
        pub fn with_max_token_len(mut self, bytes: usize) -> Self {
            self.set_limits(|limits| limits.max_token = bytes);
            self
        }

        /// Releases the tokens that wait only because more text might lengthen them, as a terminal must
        /// release a lone ESC after a timeout. The stream stays open.
        ///
        /// It sets a barrier after the last whole character that has been fed or read. A token that
        /// has a match when it reaches the barrier ends there, and assertions and lookahead see the
        /// end of the input there. Text that has no match yet, text kept by `more`, an open `extend`
        /// and a cut character go on waiting. There is no `#[eof]` and no `UnclosedMode`.
        ///
        /// Later text comes after the barrier. A second flush moves the barrier, so take the released
        /// tokens first. A checkpoint does not save the barrier.
        ///
        #[doc = example!(
            "let mut lexer = Token::lex_chunks();",
            r#"lexer.feed(b"one");"#,
            "assert_eq!(lexer.next_token(), None);",
            "lexer.flush();",
            r#"lexer.feed(b"two");"#,
            r#"assert_eq!((lexer.next_token(), lexer.slice()), (Some(Ok(Token::Name)), "one"));"#,
        )]
        pub fn flush(&mut self) {
            self.stream.flush();
        }

        /// Whether the last item has been returned, as far as the lexer knows. It learns that when
        /// `next_token` or `peek` meets the end.
        ///
        #[doc = example!(
            "let mut lexer = Token::lex_chunks();",
            "assert!(lexer.next_token().is_none() && !lexer.is_done());",
            "lexer.finish();",
            "assert!(lexer.next_token().is_none() && lexer.is_done());",
        )]
        #[must_use]
        pub fn is_done(&self) -> bool {
            self.stream.is_done()
        }

        /// Says that the input is a piece of a larger file, which begins at this offset and
        /// location there. Spans and locations are then the file's. Call it before the first token.
        /// A peeked item is dropped, and what its callbacks did
        /// [may stand](crate::manual::modes#peeking).
        #[must_use]
        pub fn with_origin(mut self, offset: usize, location: crate::Location) -> Self {
            self.stream.set_origin(&mut self.extras, offset, location);
            self
        }

        /// Goes on from a checkpoint. The input that follows must begin at its
        /// [`offset`](crate::Checkpoint::offset); any that the lexer holds already is dropped.
        ///
        #[doc = example!(
            r#"let mut first = Token::lex("a,");"#,
            "first.nth(1);",
            r#"let mut lexer = Token::lex_reader(&b"b"[..]).resume(first.checkpoint());"#,
            "assert_eq!((lexer.next_token(), lexer.span()), (Some(Ok(Token::Name)), 2..3));",
        )]
        #[must_use]
        pub fn resume(mut self, checkpoint: crate::Checkpoint<T::Owned, X>) -> Self {
            self.extras = self.stream.resume(checkpoint);
            self
        }

        #[inline(always)]
        fn text(&self) -> crate::text::Text<'_> {
            self.stream.text()
        }

        #[inline(always)]
        fn copied_item(&self) -> Option<&crate::input::stream::LastItem> {
            self.stream.copied_item()
        }

        fn skip_to_byte(&mut self, byte: u8) {
            self.stream.skip_through(&mut self.extras, byte);
        }

        #[inline(always)]
        fn driver(&self) -> &crate::driver::Driver<T::Owned, X> {
            self.stream.driver()
        }

        fn driver_mut(&mut self) -> &mut crate::driver::Driver<T::Owned, X> {
            self.stream.driver_mut()
        }

        fn carry_peeked(&self, span: crate::Span) -> Option<crate::token::carried::Carried<T::Owned>> {
            self.stream.carry_peeked(span)
        }

        fn change_last(&mut self, last: lexgen_core::nfa::TokenClass) {
            self.stream.change_last(&mut self.extras, last);
        }

        fn change_mode(&mut self, action: Action) -> Result<(), crate::Error> {
            self.stream.change_mode(&mut self.extras, action)
        }
    };
}
