//! Input in memory.

use core::fmt;
use core::iter::FusedIterator;

use lexgen_core::automaton::Automaton;
use lexgen_core::fast::seldom;
use lexgen_core::nfa::TokenClass;
use lexgen_core::program::Action;
use lexgen_core::raw::{Source, Utf8Checker};

use super::stream::{LastItem, MAX_OFFSET};
use crate::driver::{Driver, Item, Lexing, Peeked};
use crate::error::{ErrorForm, Located, Own};
use crate::scan::Engine;
use crate::text::{Context, Position, Slice, Text, bom};
use crate::token::Build;
use crate::token::carried::Carried;
use crate::token::{Grammar, Mode};
use crate::{Checkpoint, Error, Location, Span};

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
    pub(super) lexing: OnSource<'s, T::Owned, S, X>,
    /// `None` unless the driver is peeking.
    peeked: Item<T>,
}

/// The driver, with the whole input.
pub(super) struct OnSource<'s, G: Grammar, S: ?Sized, X> {
    pub(super) source: Source<'s, S, G::__Utf8Memo>,
    pub(super) driver: Driver<G, X>,
}

impl<'s, G: Grammar, S: Slice + ?Sized, X> Lexing<'s, G, X> for OnSource<'s, G, S, X> {
    type Reach = G::__Reach;

    #[inline(always)]
    fn driver(&mut self) -> &mut Driver<G, X> {
        &mut self.driver
    }

    #[inline(always)]
    fn text(&self) -> Text<'s> {
        self.source.get().__text(self.driver.engine().base())
    }

    #[inline(always)]
    fn parts(&mut self) -> (&mut Driver<G, X>, Text<'s>, Option<Utf8Checker<'_, 's>>) {
        let text = self.text();
        (&mut self.driver, text, self.source.checker())
    }
}

impl<'s, T: Build<'s, X>, S: Slice + ?Sized, X> Tokens<'s, T, S, X> {
    #[inline]
    pub(crate) fn new(handle: T::__Handle, source: &'s S, extras: X) -> Self {
        let driver = Driver::new(Engine::started(), handle);
        let mut lexer = Tokens::of(extras, OnSource { source: Source::new(source), driver });
        if source.as_ref().first().is_some_and(|&first| bom::may_begin_with(first)) {
            seldom();
            lexer.with_engine(|engine, _| engine.expect_bom());
        }
        lexer
    }

    /// A lexer with an engine that stands somewhere in the source already.
    #[inline]
    pub(super) fn over(
        source: Source<'s, S, <T::Owned as Grammar>::__Utf8Memo>,
        mut engine: Engine,
        extras: X,
    ) -> Self
    where
        T: Grammar<__Handle = ()>,
    {
        // It is opened first, so that the lexer is built in its place and not copied there.
        let input = source.get().__text(engine.base()).input;
        engine.open_fast_path(&engine.context(T::Owned::__automaton(&()), input));
        Tokens::of(extras, OnSource { source, driver: Driver::new(engine, ()) })
    }

    #[inline]
    fn of(extras: X, lexing: OnSource<'s, T::Owned, S, X>) -> Self {
        Tokens { extras, lexing, peeked: None }
    }

    /// A lexer of the same input.
    #[inline]
    fn beside(&self, extras: X, driver: Driver<T::Owned, X>) -> Self {
        Tokens::of(extras, OnSource { source: self.lexing.source.convert(), driver })
    }

    common_methods!('s);

    /// The next item, without taking it. [`span`](Tokens::span) and its kin stay as they are.
    ///
    /// Its callback runs now, and not again, unless you change to a mode that
    /// [lexes it differently](crate::manual::modes#peeking). To be ready for that, a peek in an enum
    /// with modes clones the extras before a callback reaches them. If they are large, as an
    /// interner is, say `#[lexer(undo_peek = false)]`.
    ///
    #[doc = example!(
        r#"let mut lexer = Token::lex("a,");"#,
        "lexer.next();",
        "assert_eq!(lexer.peek(), Some(&Ok(Token::Comma)));",
        r#"assert_eq!(lexer.slice(), "a");"#,
    )]
    #[inline(always)]
    pub fn peek(&mut self) -> Option<&Result<T, Error>> {
        self.recheck_conditions();
        if self.peeked.is_none() {
            self.lexing.driver.begin_peek::<T::__Reach>();
            self.lexing.peek::<T, Located>(&mut self.extras, &mut self.peeked);
        }
        self.peeked.as_ref()
    }

    /// Peeks, and gives the span of that item. At the end, it is the empty span there.
    ///
    /// ```
    /// # use lexgen::Lexer;
    /// # #[derive(Lexer)] #[lexer(skip = " +")] enum Token { #[regex("[a-z]+")] Word }
    /// let mut lexer = Token::lex("one two");
    /// lexer.next();
    /// assert_eq!((lexer.peek_span(), lexer.span()), (4..7, 0..3));
    /// ```
    #[inline]
    pub fn peek_span(&mut self) -> Span {
        self.peek();
        self.driver().engine().span()
    }

    /// The next item, with the enum's own `error` type in place of [`Error`], or else `()`.
    ///
    /// A callback's error is given by value, and any other is the type's default. No location,
    /// message or allocation is made for it.
    ///
    #[doc = example!(
        r#"assert_eq!(Token::lex("?").next_own(), Some(Err(())));"#,
    )]
    #[inline]
    pub fn next_own(&mut self) -> Option<Result<T, T::OwnError>>
    where
        T::OwnError: Clone + Default + Send + 'static,
    {
        self.next_as::<Own<T::OwnError>>()
    }

    /// All of the input.
    #[inline]
    #[must_use]
    pub fn source(&self) -> &'s S {
        self.lexing.source.get()
    }

    /// The input that has yet to be lexed. A peeked item is still part of it.
    ///
    #[doc = example!(
        r#"let mut lexer = Token::lex("a, b");"#,
        "lexer.next();",
        r#"assert_eq!((lexer.remainder(), lexer.source()), (", b", "a, b"));"#,
    )]
    #[inline]
    #[must_use]
    pub fn remainder(&self) -> &'s S {
        let (text, offset) = (self.text(), self.driver().engine().next_scan_shown().offset);
        text.cut(offset.min(text.input.end())..text.input.end())
    }

    /// Lengthens the item last returned by `bytes`, rounded up to whole characters, and at most to
    /// the end of the input. A peeked item is dropped, and what its callbacks did
    /// [may stand](crate::manual::modes#peeking).
    ///
    #[doc = example!(
        r#"let mut lexer = Token::lex(">>,");"#,
        "lexer.next();",
        "lexer.bump(1);",
        r#"assert_eq!((lexer.slice(), lexer.next()), (">>", Some(Ok(Token::Comma))));"#,
    )]
    #[inline]
    pub fn bump(&mut self, bytes: usize) {
        if bytes > 0 {
            self.unpeek();
            self.lexing.driver.bump(self.text().input, bytes);
        }
    }

    /// Goes on at the same place with another token type, in its first mode. Spans and locations
    /// carry on, and the extras are converted. A peeked item and any emitted tokens are dropped.
    /// What the peek's callbacks did [may stand](crate::manual::modes#peeking).
    ///
    #[doc = example!(
        "#[derive(Lexer, Debug, PartialEq)]",
        r#"enum Digits { #[regex("[0-9]+")] Int(u8) }"#,
        r#"let mut lexer = Token::lex(">42");"#,
        "lexer.next();",
        "assert_eq!(lexer.morph::<Digits>().next(), Some(Ok(Digits::Int(42))));",
    )]
    #[inline]
    #[must_use]
    pub fn morph<Other>(mut self) -> Tokens<'s, Other, S>
    where
        Other: Build<'s, __Handle = ()>,
        X: Into<Other::Extras>,
    {
        let automaton = Other::__automaton(&());
        if !self.driver().suits(automaton) {
            self.change_rules(automaton);
        }
        // Whatever the new lexer does not take is dropped before the engine moves. A later drop could
        // unwind, so the compiler would first copy the engine to a temporary.
        let (extras, source) = (self.extras.into(), self.lexing.source.convert());
        drop((self.peeked, self.lexing.source));
        self.lexing.driver.clear();
        Tokens::of(extras, OnSource { source, driver: Driver::new(self.lexing.driver.engine, ()) })
    }

    /// Prepares the engine to go on with another automaton.
    #[inline(never)]
    fn change_rules(&mut self, automaton: &Automaton) {
        self.unpeek();
        self.with_engine(|engine, cx| engine.change_rules(cx, &Context { automaton, ..*cx }));
    }

    /// Lexes the same text from `offset` on, rounded up to a whole character. Spans, locations and
    /// assertions are still those of the whole text. A peeked item is dropped, and what its
    /// callbacks did [may stand](crate::manual::modes#peeking).
    ///
    #[doc = example!(
        r#"assert_eq!(Token::lex("a, b").starting_at(1).next(), Some(Ok(Token::Comma)));"#,
    )]
    #[must_use]
    pub fn starting_at(mut self, offset: usize) -> Self {
        self.seek(offset);
        self
    }

    /// [`starting_at`](Tokens::starting_at), in place. The modes and the extras stay as they are,
    /// and so does the last token for `after`, unless the offset is the start of the text. A peeked
    /// item is dropped, and what its callbacks did [may stand](crate::manual::modes#peeking).
    ///
    #[doc = example!(
        r#"let mut lexer = Token::lex("name");"#,
        "lexer.next();",
        "lexer.seek(2);",
        r#"assert_eq!((lexer.next(), lexer.slice()), (Some(Ok(Token::Name)), "me"));"#,
    )]
    pub fn seek(&mut self, offset: usize) {
        self.unpeek();
        self.with_engine(|engine, cx| engine.jump(cx, offset));
        self.with_engine(Engine::open_fast_path);
    }

    /// Says that the input is a piece of a larger file, which begins at this offset and location
    /// there. Spans and locations are then the file's. Lexing begins anew, in the same modes. A peeked item is dropped,
    /// and what its callbacks did [may stand](crate::manual::modes#peeking).
    ///
    #[doc = example!(
        r#"let mut lexer = Token::lex(" a").with_origin(100, Location { line: 7, column: 3 });"#,
        "lexer.next();",
        r#"assert_eq!((lexer.span(), lexer.location().to_string()), (101..102, "7:4".into()));"#,
    )]
    #[inline]
    #[must_use]
    pub fn with_origin(mut self, offset: usize, location: Location) -> Self {
        self.unpeek();
        let base = offset.min(MAX_OFFSET - self.source().as_ref().len());
        self.with_engine(|engine, cx| engine.set_origin(cx, base, location));
        self.with_engine(Engine::open_fast_path);
        self
    }

    /// Goes on from a checkpoint. The input is the whole text, the part before it included.
    ///
    #[doc = example!(
        r#"let start = Token::lex("a").checkpoint();"#,
        r#"let mut lexer = Token::lex("a");"#,
        "lexer.next();",
        "assert_eq!(lexer.resume(start).next(), Some(Ok(Token::Name)));",
    )]
    #[must_use]
    pub fn resume(mut self, checkpoint: Checkpoint<T::Owned, X>) -> Self {
        self.peeked = None;
        self.extras = self.lexing.driver.resume(checkpoint, self.text().input.base);
        // This also opens the fast path. Only a stream's checkpoint can have a skip that waits.
        self.with_engine(Engine::continue_skipping);
        self
    }

    #[inline(always)]
    pub(crate) fn text(&self) -> Text<'s> {
        self.lexing.text()
    }

    /// In memory, the text always has the item last returned.
    #[inline(always)]
    fn copied_item(&self) -> Option<&'s LastItem> {
        None
    }

    fn skip_to_byte(&mut self, byte: u8) {
        self.unpeek();
        self.with_engine(|engine, cx| engine.skip_through(cx, byte));
    }

    /// Where the text begins, and the position before which no later item begins.
    pub(crate) fn positions_of_text_and_rest(&self) -> (Position, Position) {
        let (engine, cx) = (self.driver().engine(), self.driver().context(self.text().input));
        (engine.origin_position(&cx), engine.floor_position(&cx))
    }

    /// Where the text begins, after any byte-order mark that has been passed.
    pub(crate) fn origin(&self) -> usize {
        self.driver().context(self.text().input).input.origin
    }

    #[inline(always)]
    fn driver(&self) -> &Driver<T::Owned, X> {
        &self.lexing.driver
    }

    #[inline]
    pub(super) fn with_engine<R>(&mut self, work: impl FnOnce(&mut Engine, &Context) -> R) -> R {
        self.lexing.driver.with_engine(self.text().input, work)
    }

    fn driver_mut(&mut self) -> &mut Driver<T::Owned, X> {
        &mut self.lexing.driver
    }

    #[inline(always)]
    pub(super) fn next_as<F: ErrorForm>(&mut self) -> Item<T, F::Error> {
        self.recheck_conditions();
        if self.lexing.driver.is_peeking() {
            self.lexing.driver.take_peeked();
            if let Some(item) = self.peeked.take() {
                self.lexing.driver.note_returned(&item);
                return Some(item.map_err(F::convert));
            }
        }
        self.lexing.next::<T, F>(&mut self.extras)
    }

    /// Ends any peek, so that a list can drive the lexer itself. It returns the peeked item, the driver
    /// and the extras. The caller must pass that item to `note_returned`, so that `after` sees it.
    #[inline]
    pub(crate) fn take_over(&mut self) -> (Item<T>, &mut impl Lexing<'s, T::Owned, X>, &mut X) {
        self.recheck_conditions();
        if self.lexing.driver.is_peeking() {
            self.lexing.driver.take_peeked();
        }
        (self.peeked.take(), &mut self.lexing, &mut self.extras)
    }

    /// [`span`](Tokens::span), right after an item was taken, when nothing can be peeked.
    #[inline(always)]
    pub(super) fn span_just_taken(&self) -> Span {
        self.lexing.driver.engine().span()
    }

    #[inline]
    pub(super) fn unpeek(&mut self) {
        if self.lexing.driver.is_peeking() {
            self.undo_peek();
        }
    }

    #[inline(never)]
    fn undo_peek(&mut self) {
        self.lexing.driver.undo_peek(self.text().input, &mut self.extras);
        self.drop_peeked();
    }

    #[inline(always)]
    fn recheck_conditions(&mut self) {
        if T::__HAS_WHEN
            && self.lexing.driver.recheck_conditions::<T>(self.text().input, &mut self.extras)
                == Peeked::Dropped
        {
            self.drop_peeked();
        }
    }

    #[inline(never)]
    fn drop_peeked(&mut self) {
        self.peeked = None;
    }

    fn carry_peeked(&self, span: Span) -> Option<Carried<T::Owned>> {
        Carried::of(self.peeked.as_ref()?, self.text().input.get(span.clone()), span.start)
    }

    fn change_last(&mut self, last: TokenClass) {
        let input = self.text().input;
        if self.lexing.driver.change_last(input, &mut self.extras, last) == Peeked::Dropped {
            self.drop_peeked();
        }
    }

    fn change_mode(&mut self, action: Action) -> Result<(), Error> {
        let input = self.text().input;
        let (peeked, outcome) =
            self.lexing.driver.change_mode(input, &mut self.extras, action, self.peeked.is_some());
        if peeked == Peeked::Dropped {
            self.drop_peeked();
        }
        outcome
    }
}

impl<'s, T: Build<'s, X>, S: Slice + ?Sized, X> Iterator for Tokens<'s, T, S, X> {
    type Item = Result<T, Error>;

    #[inline(always)]
    fn next(&mut self) -> Item<T> {
        self.next_as::<Located>()
    }
}

impl<'s, T: Build<'s, X>, S: Slice + ?Sized, X> FusedIterator for Tokens<'s, T, S, X> {}

/// It takes constant time on average, apart from the extras. The token type need not be `Clone`: if
/// a peeked token has a field that is not, the clone lexes that token again.
impl<'s, T: Build<'s, X>, S: Slice + ?Sized, X: Clone> Clone for Tokens<'s, T, S, X> {
    // Inlined, it would be built in one place and then moved to another.
    #[inline(never)]
    fn clone(&self) -> Self {
        if !self.lexing.driver.engine().is_plain() {
            return self.fork();
        }
        self.beside(self.extras.clone(), self.lexing.driver.plain_copy())
    }
}

impl<'s, T: Build<'s, X>, S: Slice + ?Sized, X: Clone> Tokens<'s, T, S, X> {
    #[cold]
    #[inline(never)]
    fn fork(&self) -> Self {
        let mut clone =
            self.beside(self.extras.clone(), self.lexing.driver.fork(self.text().input));
        if let Some(item) = &self.peeked {
            clone.peeked = match item {
                Ok(token) => token.__duplicate().map(Ok),
                Err(error) => Some(Err(error.clone())),
            };
            if clone.peeked.is_none() {
                clone.lexing.driver.undo_peeked_item(self.text().input, &mut clone.extras);
                clone.drop_peeked();
            }
        }
        clone
    }
}

impl<T: Grammar, S: ?Sized, X> fmt::Debug for Tokens<'_, T, S, X> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_struct("Tokens").field("span", &self.lexing.driver.span()).finish_non_exhaustive()
    }
}
