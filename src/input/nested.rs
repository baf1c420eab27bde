//! A lexer of another enum, for a stretch in the middle of the text.

use lexgen_core::raw::Source;

use super::Tokens;
use crate::scan::Engine;
use crate::text::{Context, Slice};
use crate::token::Build;
use crate::token::{Grammar, InMemory};
use crate::{Match, Span};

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
        let automaton = Other::__automaton(&());
        let engine = self.with_engine(|engine, cx| {
            engine.nest(cx, &Context { automaton, ..*cx }, engine.state().next_scan().offset)
        });
        let (source, base) = (self.source(), self.text().input.base);
        let mut inner = Tokens::over(self.lexing.source.convert(), engine, Default::default());
        let outcome = lex(&mut inner);
        if inner.is_over(source, base) {
            self.lexing.source.take_memo(&inner.lexing.source);
            self.with_engine(|engine, cx| {
                let offset = inner.hand_back(engine, cx);
                engine.continue_after_nested(cx, offset);
            });
        }
        outcome
    }

    /// False if a closure has put a lexer of another text in this one's place.
    #[inline]
    fn is_over(&self, source: &S, base: usize) -> bool {
        core::ptr::eq(self.source(), source) && self.text().input.base == base
    }

    /// Gives what it has learnt to the engine that it was nested in, and says where it has stopped.
    #[inline]
    fn hand_back(&mut self, outer: &mut Engine, outer_cx: &Context) -> usize {
        self.with_engine(|engine, cx| {
            outer.unnest(outer_cx, engine, cx);
            engine.next_scan_shown().offset
        })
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
        let (cx, Span { start, end }) = (self.cx(), self.own_span());
        let (mut text, mut base) = (self.source(), cx.input.base);
        if text.as_ref().len() != cx.input.bytes.len() {
            // A `str` cannot span the invalid bytes. Assertions need the character before.
            (text, base) = self.valid_text_from(cx.floor(start, end.saturating_sub(1)));
        }
        let to = Context { automaton: Other::__automaton(&()), input: text.__text(base).input };
        let (engine, mut source) = (self.engine_mut().nest(&cx, &to, end), Source::new(text));
        if let Some(checker) = self.checker() {
            source.take_memo_of(checker);
        }
        let mut inner = Tokens::over(source, engine, Default::default());
        let outcome = lex(&mut inner);
        if inner.is_over(text, base) {
            if let Some(checker) = self.checker() {
                inner.lexing.source.give_memo_to(checker);
            }
            let offset = inner.hand_back(self.engine_mut(), &cx);
            self.bump(offset.saturating_sub(end));
        }
        outcome
    }
}
