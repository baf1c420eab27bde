//! The four inputs: thin shells that hand their bytes to one driver.

/// The methods that every input has, over its `text`, `driver`, `driver_mut`, `act` and
/// `mode_and_depth`.
macro_rules! common_methods {
    ($text:lifetime) => {
        /// The byte offsets of the item last returned, from the start of the input. After `None`,
        /// an empty span where the next item would begin.
        #[inline]
        #[must_use]
        pub fn span(&self) -> crate::Span {
            self.driver().engine.span.clone()
        }

        /// The text of the item last returned. Where a text lexer's error covers invalid UTF-8,
        /// it is `"\u{FFFD}"`.
        #[inline]
        #[must_use]
        pub fn slice(&self) -> &$text T::Slice {
            self.text().cut(self.span())
        }

        /// The bytes of the item last returned, UTF-8 or not.
        #[inline]
        #[must_use]
        pub fn slice_bytes(&self) -> &$text [u8] {
            self.text().cut(self.span())
        }

        /// Where the item last returned begins.
        #[must_use]
        pub fn location(&self) -> crate::Location {
            self.position().location()
        }

        /// Where the item last returned begins, with the column in UTF-16 units. The Language
        /// Server Protocol counts from 0, so take 1 from both numbers for it.
        #[must_use]
        pub fn utf16_location(&self) -> crate::Location {
            self.position().utf16_location()
        }

        fn position(&self) -> crate::location::Position {
            let driver = self.driver();
            driver.engine.position(&driver.context(&self.text().input), self.span().start)
        }

        /// Enters a mode, from the next token on, until a pop.
        ///
        /// # Errors
        /// [`ModeTooDeep`](crate::ErrorKind::ModeTooDeep), and nothing changes.
        pub fn push_mode(&mut self, mode: T::Mode) -> Result<(), crate::Error> {
            self.act(Action::Push(mode.to_id()))
        }

        /// Leaves a pushed mode, from the next token on.
        ///
        /// # Errors
        /// [`NothingToPop`](crate::ErrorKind::NothingToPop), and nothing changes.
        pub fn pop_mode(&mut self) -> Result<(), crate::Error> {
            self.act(Action::Pop)
        }

        /// Replaces the current mode, from the next token on.
        #[doc(alias = "morph")]
        pub fn switch_mode(&mut self, mode: T::Mode) {
            // Only a push or a pop can be refused.
            let _ = self.act(Action::Switch(mode.to_id()));
        }

        /// The current mode.
        #[must_use]
        pub fn mode(&self) -> T::Mode {
            Mode::from_id(self.mode_and_depth().0)
        }

        /// How many modes are pushed.
        #[must_use]
        pub fn mode_depth(&self) -> usize {
            self.mode_and_depth().1
        }

        /// Sets how many modes may be pushed, in place of 65,536.
        #[must_use]
        pub fn with_max_mode_depth(mut self, depth: usize) -> Self {
            self.driver_mut().engine.modes.max_depth = depth;
            self
        }

        /// The work done so far, for the tests of linear time.
        #[doc(hidden)]
        #[must_use]
        pub fn __steps(&self) -> u64 {
            self.driver().engine.steps()
        }
    };
}

/// The methods of the two inputs that have a `stream`.
macro_rules! stream_methods {
    () => {
        common_methods!('_);

        /// Sets the limit on one token's length in bytes, in place of 64 MiB. It counts all that
        /// must be held to decide the token: text kept by `more`, a longer match that fails, and
        /// lookahead. Skipped text is a token too.
        #[must_use]
        pub fn with_max_token_len(mut self, bytes: usize) -> Self {
            self.stream.driver.engine.max_token = bytes;
            self.stream.driver.engine.batch.leave();
            self
        }

        /// Whether the last item has been returned.
        #[must_use]
        pub fn is_done(&self) -> bool {
            self.stream.is_done()
        }

        /// Saves the state after the item last returned.
        #[must_use]
        pub fn checkpoint(&self) -> crate::Checkpoint<T::Owned>
        where
            T::Extras: Clone,
        {
            self.stream.driver.checkpoint(self.text().input, None, self.extras.clone())
        }

        /// Goes on from a checkpoint. The input that follows must begin at its
        /// [`offset`](crate::Checkpoint::offset); any that the lexer holds already is dropped.
        #[must_use]
        pub fn resume(mut self, checkpoint: crate::Checkpoint<T::Owned>) -> Self {
            self.extras = self.stream.resume(checkpoint);
            self
        }

        #[inline]
        fn text(&self) -> crate::text::Text<'_> {
            self.stream.buffer.text()
        }

        #[inline]
        fn driver(&self) -> &crate::driver::Driver<T::Owned> {
            &self.stream.driver
        }

        fn driver_mut(&mut self) -> &mut crate::driver::Driver<T::Owned> {
            &mut self.stream.driver
        }

        fn act(&mut self, action: Action) -> Result<(), crate::Error> {
            self.stream.driver.act(self.stream.buffer.text().input, action)
        }

        fn mode_and_depth(&self) -> (lexgen_core::nfa::ModeId, usize) {
            self.driver().engine.modes.now()
        }
    };
}

mod buffer;
mod chunks;
mod memory;
#[cfg(feature = "std")]
mod reader;
mod stream;

pub use chunks::Chunks;
pub use memory::{Spanned, Tokens};
#[cfg(feature = "std")]
pub use reader::Reader;
