//! A lexer of another enum, for a stretch in the middle of the text.

use super::Tokens;
use crate::Match;
use crate::engine::Engine;
use crate::grammar::{Grammar, InMemory};
use crate::make::Build;
use crate::text::Slice;

impl<'s, T: Build<'s, X>, S: Slice + ?Sized, X> Tokens<'s, T, S, X> {
    /// Lexes on with another enum, and then goes on after the last item that `lex` has taken. The
    /// modes, the extras and the last token stay as they were. Gives what `lex` returns.
    ///
    /// The other lexer starts in its first mode, with default extras. Its spans, locations and
    /// assertions are those of the whole text. A peeked item is dropped, and what its callbacks did
    /// [may stand](crate::manual::modes#peeking).
    ///
    /// ```
    /// use lexgen::{Lexer, Tokens};
    ///
    /// #[derive(Lexer, Debug, PartialEq)]
    /// enum Code {
    ///     #[token("asm")]
    ///     Asm,
    ///     #[token(";")]
    ///     Semi,
    /// }
    ///
    /// #[derive(Lexer, Debug, PartialEq)]
    /// enum Asm<'s> {
    ///     #[regex("[^;]+")]
    ///     Line(&'s str),
    /// }
    ///
    /// let mut lexer = Code::lex("asm nop;");
    /// lexer.next();
    /// assert_eq!(lexer.nested(|inner: &mut Tokens<Asm>| inner.next()), Some(Ok(Asm::Line(" nop"))));
    /// assert_eq!((lexer.next(), lexer.span()), (Some(Ok(Code::Semi)), 7..8));
    /// ```
    #[inline]
    pub fn nested<Other, R>(&mut self, lex: impl FnOnce(&mut Tokens<'s, Other, S>) -> R) -> R
    where
        Other: Build<'s, __Handle = (), Extras: Default>,
    {
        self.unpeek();
        let (input, to) = (self.text().input, Other::__automaton(&()));
        let cursor = self.lexing.driver.engine().standpoint().cursor;
        let engine =
            self.lexing.driver.engine().nested(&self.lexing.driver.context(input), to, cursor);
        let mut inner = Tokens::over(self.lexing.source.convert(), self.lexing.base, engine);
        let outcome = lex(&mut inner);
        if let Some(engine) = inner.engine_over(self.lexing.source.get(), self.lexing.base) {
            self.lexing.source.learn_from(&inner.lexing.source);
            self.lexing.driver.go_on_after(input, engine, to);
        }
        outcome
    }

    /// Its engine, unless the closure has put a lexer of another text in its place.
    #[inline]
    fn engine_over(&self, source: &S, base: usize) -> Option<&Engine> {
        let is_the_same =
            core::ptr::eq(self.lexing.source.get(), source) && self.lexing.base == base;
        is_the_same.then(|| self.lexing.driver.engine())
    }
}

impl<'s, T: Grammar, X> Match<'_, 's, T, X> {
    /// Lexes on from the match's end with another enum, and lengthens the match through the last
    /// item that `lex` has taken. Gives what `lex` returns. Needs `#[lexer(in_memory)]`.
    ///
    /// The other lexer is as in [`Tokens::nested`]. Its text ends where
    /// [`remainder`](Match::remainder) does.
    #[inline]
    pub fn nested<Other, R>(&mut self, lex: impl FnOnce(&mut Tokens<'s, Other, T::Slice>) -> R) -> R
    where
        T: InMemory,
        Other: Build<'s, __Handle = (), Extras: Default>,
    {
        let (cx, to, end) = (self.cx(), Other::__automaton(&()), self.own_span().end);
        let (mut source, mut base) = (self.source(), cx.input.base);
        let is_whole = source.as_ref().len() == cx.input.bytes.len();
        let engine = if is_whole {
            self.engine().nested(&cx, to, end)
        } else {
            // A `str` cannot span the invalid bytes. Assertions need the character before.
            (source, base) =
                self.valid_text_from(cx.floor(self.own_span().start, end.saturating_sub(1)));
            self.engine().nested_in_piece(&cx, base, end)
        };
        let mut inner = Tokens::over(lexgen_core::raw::Source::new(source), base, engine);
        let outcome = lex(&mut inner);
        if let Some(engine) = inner.engine_over(source, base) {
            let cursor = engine.standpoint().cursor;
            self.bump(cursor.saturating_sub(end));
            if is_whole {
                self.engine_mut().learn_from(&cx, engine, to, cursor);
            }
        }
        outcome
    }
}
