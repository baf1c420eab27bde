//! Input in memory.

use core::fmt;
use core::iter::FusedIterator;
use core::ops::{Deref, DerefMut};

use lexgen_core::nfa::ModeId;
use lexgen_core::program::Action;
use lexgen_core::table::Place;

use crate::driver::Driver;
use crate::engine::Mark;
use crate::lexer::{Build, Grammar, Mode};
use crate::text::{Slice, Text};
use crate::{Checkpoint, Error, Span};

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
pub struct Tokens<'s, T: Grammar, S: ?Sized = <T as Grammar>::Slice> {
    /// The state that callbacks share.
    pub extras: T::Extras,
    source: &'s S,
    driver: Driver<T::Owned>,
    /// While there is one, the batch is closed, which spares most tokens a look at this.
    peeked: Option<Peeked<T>>,
}

struct Peeked<T> {
    item: Option<Result<T, Error>>,
    span: Span,
    /// Where the engine stood before.
    mark: Mark,
    /// It came from the queue, so the engine has not moved and cannot make it again.
    queued: bool,
}

impl<'s, T: Build<'s>, S: Slice + ?Sized> Tokens<'s, T, S> {
    #[inline]
    pub(crate) fn new(automaton: T::__Handle, source: &'s S, extras: T::Extras) -> Self {
        Tokens { extras, source, driver: Driver::new(automaton), peeked: None }
    }

    common_methods!('s);

    /// The next item, without taking it. [`span`](Tokens::span) and its kin stay as they are.
    ///
    /// Its callback runs now, and not again, unless you change the mode before taking it: it is
    /// then lexed anew.
    #[inline]
    pub fn peek(&mut self) -> Option<&Result<T, Error>> {
        if self.peeked.is_none() {
            let (shown, mark) = (self.span(), self.driver.engine.mark());
            // The queue keeps a copy of its token until that is taken, so that a checkpoint has it.
            let queued = self
                .driver
                .queue
                .front()
                .cloned()
                .map(|it| self.driver.queue.push_front(it))
                .is_some();
            let item = self.next();
            self.driver.engine.batch.close();
            self.peeked = Some(Peeked { item, span: self.driver.engine.show(shown), mark, queued });
        }
        self.peeked.as_ref()?.item.as_ref()
    }

    /// All of the input.
    #[must_use]
    pub fn source(&self) -> &'s S {
        self.source
    }

    /// The input that has yet to be lexed. A peeked item is still part of it.
    #[must_use]
    pub fn remainder(&self) -> &'s S {
        let cursor = self.peeked.as_ref().map_or(self.driver.engine.cursor(), |it| it.mark.cursor);
        let text = self.text();
        text.cut(cursor.min(text.input.end())..text.input.end())
    }

    /// Yields each token with its span.
    #[inline]
    #[must_use]
    pub fn spanned(self) -> Spanned<'s, T, S> {
        Spanned(self)
    }

    /// Saves the state after the item last returned. The extras are as they are now, so if
    /// callbacks change them, take the checkpoint before you peek.
    #[must_use]
    pub fn checkpoint(&self) -> Checkpoint<T::Owned>
    where
        T::Extras: Clone,
    {
        self.driver.checkpoint(self.text().input, self.lexed_ahead(), self.extras.clone())
    }

    /// Goes on from a checkpoint. The input is the whole text, the part before it included.
    #[must_use]
    pub fn resume(mut self, checkpoint: Checkpoint<T::Owned>) -> Self {
        self.peeked = None;
        self.extras = self.driver.resume(checkpoint);
        self
    }

    #[inline]
    fn text(&self) -> Text<'s> {
        self.source.__text()
    }

    #[inline]
    fn driver(&self) -> &Driver<T::Owned> {
        &self.driver
    }

    fn driver_mut(&mut self) -> &mut Driver<T::Owned> {
        &mut self.driver
    }

    fn lexed_ahead(&self) -> Option<Mark> {
        self.peeked.as_ref().filter(|peeked| !peeked.queued).map(|peeked| peeked.mark)
    }

    #[inline(never)]
    fn scan(&mut self) -> (Option<Result<T, Error>>, Place) {
        let item = self.driver.next(&self.source.__text(), &mut self.extras);
        (item, self.driver.engine.batch.place())
    }

    #[inline(always)]
    fn take_peeked(&mut self) -> Option<Result<T, Error>> {
        let Peeked { item, span, queued, .. } = self.peeked.take()?;
        if queued {
            self.driver.queue.pop_front();
        }
        self.driver.engine.batch.reopen();
        self.driver.engine.span = span;
        item
    }

    fn unpeek(&mut self) {
        if let Some(mark) = self.lexed_ahead() {
            self.driver.engine.rewind(mark);
            self.driver.queue.clear();
        }
        self.driver.engine.batch.reopen();
        self.peeked = None;
    }

    fn act(&mut self, action: Action) -> Result<(), Error> {
        self.unpeek();
        self.driver.act(self.text().input, action)
    }

    fn mode_and_depth(&self) -> (ModeId, usize) {
        let modes = &self.driver.engine.modes;
        if self.peeked.is_some() { modes.as_saved() } else { modes.now() }
    }
}

impl<'s, T: Build<'s>, S: Slice + ?Sized> Iterator for Tokens<'s, T, S> {
    type Item = Result<T, Error>;

    #[inline(always)]
    fn next(&mut self) -> Option<Result<T, Error>> {
        if let Some(token) = self.driver.next_plain(|| self.source.__text()) {
            return Some(Ok(token));
        }
        let (item, place) = if self.peeked.is_none() {
            self.scan()
        } else {
            (self.take_peeked(), self.driver.engine.batch.place())
        };
        self.driver.engine.batch.stay_at(place);
        item
    }
}

impl<'s, T: Build<'s>, S: Slice + ?Sized> FusedIterator for Tokens<'s, T, S> {}

/// The token type need not be `Clone`. If a peeked token has a field that is not, the clone lexes
/// that token again.
impl<'s, T: Build<'s, Extras: Clone>, S: Slice + ?Sized> Clone for Tokens<'s, T, S> {
    fn clone(&self) -> Self {
        let Tokens { extras, source, driver, peeked } = self;
        let mut clone = Tokens {
            extras: extras.clone(),
            source: *source,
            driver: driver.clone(),
            peeked: None,
        };
        if let Some(Peeked { item, span, mark, queued }) = peeked {
            let copy = match item {
                Some(Ok(token)) => token.__duplicate().map(Ok),
                Some(Err(error)) => Some(Err(error.clone())),
                None => None,
            };
            let lost = copy.is_none() && item.is_some();
            clone.peeked =
                Some(Peeked { item: copy, span: span.clone(), mark: *mark, queued: *queued });
            if lost {
                clone.unpeek();
            }
        }
        clone
    }
}

impl<T: Grammar, S: ?Sized> fmt::Debug for Tokens<'_, T, S> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_struct("Tokens").field("span", &self.driver.engine.span).finish_non_exhaustive()
    }
}

/// Tokens with their spans, from [`Tokens::spanned`]. It dereferences to the [`Tokens`] inside.
pub struct Spanned<'s, T: Grammar, S: ?Sized = <T as Grammar>::Slice>(Tokens<'s, T, S>);

impl<'s, T: Build<'s>, S: Slice + ?Sized> Iterator for Spanned<'s, T, S> {
    type Item = Result<(T, Span), Error>;

    #[inline(always)]
    fn next(&mut self) -> Option<Self::Item> {
        Some(self.0.next()?.map(|token| (token, self.0.span())))
    }
}

impl<'s, T: Build<'s>, S: Slice + ?Sized> FusedIterator for Spanned<'s, T, S> {}

impl<'s, T: Build<'s, Extras: Clone>, S: Slice + ?Sized> Clone for Spanned<'s, T, S> {
    fn clone(&self) -> Self {
        Spanned(self.0.clone())
    }
}

impl<'s, T: Grammar, S: ?Sized> Deref for Spanned<'s, T, S> {
    type Target = Tokens<'s, T, S>;

    fn deref(&self) -> &Self::Target {
        &self.0
    }
}

impl<T: Grammar, S: ?Sized> DerefMut for Spanned<'_, T, S> {
    fn deref_mut(&mut self) -> &mut Self::Target {
        &mut self.0
    }
}

impl<T: Grammar, S: ?Sized> fmt::Debug for Spanned<'_, T, S> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_tuple("Spanned").field(&self.0).finish()
    }
}
