//! Input in memory.

use core::fmt;
use core::iter::FusedIterator;

use lexgen_core::program::Action;
use lexgen_core::table::{Found, PackedEnding};

use super::buffer::MAX_OFFSET;
use crate::driver::{Driver, IN_MEMORY, Item, Made, Peeked};
use crate::engine::Kept;
use crate::grammar::{Grammar, Mode};
use crate::make::Build;
use crate::text::{Slice, Text};
use crate::{Checkpoint, Error, Location};

/// The tokens of text or bytes in memory, from [`lex`](crate::Lexer::lex) or
/// [`lex_bytes`](crate::Lexer::lex_bytes). `S` is the type of the input.
///
/// ```
/// use lexgen::Lexer;
///
/// #[derive(Lexer, Debug, PartialEq)]
/// #[lexer(skip = r"\s+")]
/// enum Token {
///     #[regex("[a-z]+")]
///     Word,
///     #[token("!")]
///     Bang,
/// }
///
/// let mut lexer = Token::lex("hello\n world!");
/// lexer.next();
/// assert_eq!(lexer.next(), Some(Ok(Token::Word)));
/// assert_eq!(lexer.peek(), Some(&Ok(Token::Bang)));
/// assert_eq!((lexer.slice(), lexer.remainder()), ("world", "!"));
/// assert_eq!(lexer.location().to_string(), "2:2");
/// ```
pub struct Tokens<'s, T: Grammar, S: ?Sized = <T as Grammar>::Slice, X = <T as Grammar>::Extras> {
    /// The state that callbacks share.
    pub extras: X,
    source: &'s S,
    /// The offset of its first byte.
    base: usize,
    driver: Driver<T::Owned, X>,
    /// Unless the driver has made it in a peek, it is only a spare copy of a token without code.
    peeked: Item<T>,
}

impl<'s, T: Build<'s, X>, S: Slice + ?Sized, X> Tokens<'s, T, S, X> {
    #[inline(always)]
    pub(crate) fn new(handle: T::__Handle, source: &'s S, extras: X) -> Self {
        let driver = Driver::in_memory(handle, source.as_ref());
        Tokens { extras, source, base: 0, driver, peeked: None }
    }

    common_methods!('s);

    /// The next item, without taking it. [`span`](Tokens::span) and its kin stay as they are.
    ///
    /// Its callback runs now, and not again, unless you change the mode before taking it: it is
    /// then [lexed anew](crate::manual::modes#peeking-and-then-changing-the-mode).
    #[inline(always)]
    pub fn peek(&mut self) -> Option<&Result<T, Error>> {
        // A listed token that needs no code stays in the list, and `next` makes it again.
        match self.driver.make_listed(|| self.source.__text(self.base)) {
            Some(token) => self.hold(token),
            None if self.driver.engine().is_peeking_with_care() => {}
            None => self.scan_ahead(),
        }
        self.peeked.as_ref()
    }

    /// All of the input.
    #[inline]
    #[must_use]
    pub fn source(&self) -> &'s S {
        self.source
    }

    /// The input that has yet to be lexed. A peeked item is still part of it.
    #[inline]
    #[must_use]
    pub fn remainder(&self) -> &'s S {
        let (text, cursor) = (self.text(), self.driver.engine().standpoint().cursor);
        text.cut(cursor.min(text.input.end())..text.input.end())
    }

    /// Lengthens the item last returned by `bytes`, rounded up to whole characters, and at most to
    /// the end of the input. A peeked item is dropped.
    #[inline]
    pub fn bump(&mut self, bytes: usize) {
        if bytes > 0 {
            self.unpeek();
            self.driver.with_engine(self.text().input, |engine, cx| engine.lengthen(cx, bytes));
        }
    }

    /// Goes on at the same place with another token type, in its first mode. Spans and locations
    /// carry on, and the extras are converted. A peeked item and any emitted tokens are dropped.
    #[inline]
    #[must_use]
    pub fn morph<Other>(mut self) -> Tokens<'s, Other, S>
    where
        Other: Build<'s, __Handle = ()>,
        X: Into<Other::Extras>,
    {
        self.unpeek();
        let (input, source, base) = (self.text().input, self.source, self.base);
        let driver = self.driver.hand_over(input, ());
        Tokens { extras: self.extras.into(), source, base, driver, peeked: None }
    }

    /// Lexes the same text from `offset` on, rounded up to a whole character. Spans, locations and
    /// assertions are still those of the whole text.
    #[must_use]
    pub fn starting_at(mut self, offset: usize) -> Self {
        self.unpeek();
        self.driver.jump(self.text().input, offset);
        self
    }

    /// Says that the input is a piece of a larger file, which begins at this offset and location
    /// there. Spans and locations are then the file's. Lexing begins anew.
    #[must_use]
    pub fn with_origin(mut self, offset: usize, location: Location) -> Self {
        self.unpeek();
        self.base = offset.min(MAX_OFFSET - self.source.as_ref().len());
        self.driver.set_origin(self.base, location);
        self
    }

    /// Goes on from a checkpoint. The input is the whole text, the part before it included.
    #[must_use]
    pub fn resume(mut self, checkpoint: Checkpoint<T::Owned, X>) -> Self {
        self.peeked = None;
        self.extras = self.driver.resume(checkpoint, self.base);
        self.driver.with_engine(self.text().input, |engine, cx| engine.set_off(cx));
        self
    }

    #[inline(always)]
    fn text(&self) -> Text<'s> {
        self.source.__text(self.base)
    }

    #[inline(always)]
    fn driver(&self) -> &Driver<T::Owned, X> {
        &self.driver
    }

    fn driver_mut(&mut self) -> &mut Driver<T::Owned, X> {
        &mut self.driver
    }

    /// The arguments are a `Found`, which thus travels in registers. So do a token's fields, where
    /// the compiler inlines this.
    #[inline]
    fn run_code(&mut self, ending: PackedEnding, start: usize, end: usize) -> Item<T> {
        let (text, found) = (self.text(), Found { ending, start, end });
        match self.driver.take_with_code(found, &text, &mut self.extras) {
            Made::Item(item) => Some(item),
            Made::Nothing(kept) => self.scan(kept, None, 0, 0),
        }
    }

    #[inline(always)]
    fn take_usual_stray(&mut self) -> Item<T> {
        let found = self.driver.usual_stray(&self.text().input)?;
        match self.driver.take_plain(found, || self.source.__text(self.base)) {
            Some(token) => Some(Ok(token)),
            None => self.driver.take_stray(found, self.text().input).map(Err),
        }
    }

    /// A text may be full of stray bytes, whose errors need no second look.
    #[inline(never)]
    fn go_on_from(&mut self, ending: PackedEnding, start: usize, end: usize) -> Item<T> {
        match self.driver.take_stray(Found { ending, start, end }, self.text().input) {
            Some(error) => Some(Err(error)),
            None => self.scan(None, Some(ending), start, end),
        }
    }

    /// With an `ending`, the next token has been found already.
    #[inline(never)]
    fn scan(
        &mut self,
        kept: Option<Kept>,
        ending: Option<PackedEnding>,
        start: usize,
        end: usize,
    ) -> Item<T> {
        let known = ending.map(|ending| Found { ending, start, end });
        self.driver.next::<T, IN_MEMORY>(
            &self.source.__text(self.base),
            &mut self.extras,
            kept,
            known,
        )
    }

    /// What was held before had nothing to drop, which the compiler cannot know.
    #[inline(always)]
    fn hold(&mut self, token: T) {
        core::mem::forget(self.peeked.replace(Ok(token)));
    }

    #[inline(never)]
    fn scan_ahead(&mut self) {
        let found = match self.driver.recall() {
            Some(found) => found,
            None => self.driver.find(&self.text().input),
        };
        if let Some(token) = self.driver.peek_plain(found, || self.source.__text(self.base)) {
            self.hold(token);
        } else {
            self.driver.begin_peek();
            self.peeked = self.scan(None, Some(found.ending), found.start, found.end);
            self.driver.end_peek();
        }
    }

    #[inline(always)]
    fn take_peeked(&mut self) -> Item<T> {
        self.driver.take_peeked();
        // To move the item part by part spares a wide load, which would wait for narrow stores.
        #[allow(clippy::needless_match, clippy::manual_map)]
        match self.peeked.take() {
            Some(Ok(token)) => Some(Ok(token)),
            Some(Err(error)) => Some(Err(error)),
            None => None,
        }
    }

    #[inline]
    fn unpeek(&mut self) {
        self.driver.unpeek(&mut self.extras);
        self.peeked = None;
    }

    fn change_mode(&mut self, action: Action) -> Result<(), Error> {
        let input = self.text().input;
        let (peeked, outcome) = self.driver.change_mode(input, &mut self.extras, action);
        if peeked == Peeked::Dropped {
            self.peeked = None;
        }
        outcome
    }
}

impl<'s, T: Build<'s, X>, S: Slice + ?Sized, X> Iterator for Tokens<'s, T, S, X> {
    type Item = Result<T, Error>;

    #[inline(always)]
    fn next(&mut self) -> Item<T> {
        let found = match self.driver.listed(|| self.text().input) {
            Some(found) => found,
            None if self.driver.is_peeking() => match self.driver.recall() {
                Some(found) => found,
                None => return self.take_peeked(),
            },
            None => {
                // Apart from the rest, so that the compiler knows which item it gives.
                if !cfg!(debug_assertions) {
                    if let Some(item) = self.take_usual_stray() {
                        return Some(item);
                    }
                }
                self.driver.walk(&self.text().input)
            }
        };
        if let Some(token) = self.driver.take_plain(found, || self.source.__text(self.base)) {
            return Some(Ok(token));
        }
        if T::__HAS_CODE && found.ending.is_rule() {
            return self.run_code(found.ending, found.start, found.end);
        }
        if self.driver.ends_quietly(found) {
            return None;
        }
        self.go_on_from(found.ending, found.start, found.end)
    }
}

impl<'s, T: Build<'s, X>, S: Slice + ?Sized, X> FusedIterator for Tokens<'s, T, S, X> {}

/// It takes constant time on average, apart from the extras. The token type need not be `Clone`: if
/// a peeked token has a field that is not, the clone lexes that token again.
impl<'s, T: Build<'s, X>, S: Slice + ?Sized, X: Clone> Clone for Tokens<'s, T, S, X> {
    #[inline(always)]
    fn clone(&self) -> Self {
        if !self.driver.is_light() {
            return self.clone_with_care();
        }
        let driver = self.driver.fork_lightly(|| self.text().input);
        let (extras, source, base) = (self.extras.clone(), self.source, self.base);
        Tokens { extras, source, base, driver, peeked: None }
    }
}

impl<'s, T: Build<'s, X>, S: Slice + ?Sized, X: Clone> Tokens<'s, T, S, X> {
    #[inline(never)]
    fn clone_with_care(&self) -> Self {
        let (extras, driver) = (self.extras.clone(), self.driver.fork(self.text().input));
        let mut clone =
            Tokens { extras, source: self.source, base: self.base, driver, peeked: None };
        if let (Some(item), true) = (&self.peeked, self.driver.engine().is_peeking_with_care()) {
            clone.peeked = match item {
                Ok(token) => token.__duplicate().map(Ok),
                Err(error) => Some(Err(error.clone())),
            };
            if clone.peeked.is_none() {
                clone.driver.forget_peeked(&mut clone.extras);
            }
        }
        clone
    }
}

impl<T: Grammar, S: ?Sized, X> fmt::Debug for Tokens<'_, T, S, X> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_struct("Tokens").field("span", &self.driver.span()).finish_non_exhaustive()
    }
}
