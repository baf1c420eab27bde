//! The match that a callback is given.

use alloc::string::String;
use core::cell::Cell;
use core::fmt::{self, Display};
use core::marker::PhantomData;

use lexgen_core::automaton::Automaton;
use lexgen_core::groups::{Captures, Groups};
use lexgen_core::nfa::RuleId;
use lexgen_core::program::Action;
use lexgen_core::raw::Utf8Checker;

use super::effects::{Effects, report};
use super::extend::ByteCount;
use super::{Grammar, InMemory, Mode};
use super::{MatchContext, NoToken};
use super::{Queue, Queued};
use crate::error::ErrorSlot;
use crate::error::cause::{Cause, Refusal};
use crate::scan::{Engine, Extender, Fault};
use crate::text::{Context, Slice, Text};
use crate::{Error, ErrorKind, Location, Span};

/// A rule's match, as its callback sees it.
///
/// A callback that is a function takes `&mut Match<Token>`, or `&mut Match<'_, 's, Token<'s>>` if
/// it returns text. `X` is named only for extras with a lifetime that the enum does not have. It
/// runs once for each match, when that token is asked for.
///
/// ```
/// use lexgen::{Lexer, Match};
///
/// #[derive(Lexer, Debug, PartialEq)]
/// #[lexer(extras = usize)]
/// enum Token<'s> {
///     #[regex("'[^']*'", unquote)]
///     Str(&'s str),
/// }
///
/// fn unquote<'s>(m: &mut Match<'_, 's, Token<'s>>) -> &'s str {
///     *m.extras += 1;
///     m.slice().trim_matches('\'')
/// }
///
/// let mut lexer = Token::lex("'hi'");
/// assert_eq!(lexer.next(), Some(Ok(Token::Str("hi"))));
/// assert_eq!(lexer.extras, 1);
/// ```
pub struct Match<'m, 's, T: Grammar, X = <T as Grammar>::Extras> {
    /// The lexer's [`Extras`](Grammar::Extras).
    pub extras: &'m mut X,
    rule: RuleId,
    /// Where the rule's own text begins, after any that was kept.
    start: usize,
    engine: &'m mut Engine,
    /// Only a lexer with callbacks has a queue.
    queue: Option<&'m mut Queue<T::Owned>>,
    automaton: &'m Automaton,
    text: Text<'s>,
    checker: Option<Utf8Checker<'m, 's>>,
    error: ErrorSlot<'m>,
    effects: Effects,
    /// What an `extend` callback has asked of [`Match::next_bytes`].
    byte_count: Cell<Option<ByteCount<<T::Slice as Slice>::Unit>>>,
    text_outlives_match: PhantomData<&'m &'s ()>,
}

impl<'m, 's, T: Grammar, X> Match<'m, 's, T, X> {
    #[inline(always)]
    pub(super) fn new(context: MatchContext<'m, 's, T, X>, error: ErrorSlot<'m>) -> Self {
        let MatchContext { extras, engine, queue, automaton, text, checker, matched } = context;
        Match {
            extras,
            rule: matched.rule,
            start: text.input.base + matched.start,
            engine,
            queue,
            automaton,
            text,
            checker,
            error,
            effects: Effects::NONE,
            byte_count: Cell::new(None),
            text_outlives_match: PhantomData,
        }
    }

    /// The token's text, with any that `more` rules kept before it.
    ///
    /// ```
    /// # use lexgen::Lexer;
    /// #[derive(Lexer, Clone, Debug, PartialEq)]
    /// enum Token {
    ///     #[regex("0x[0-9a-f]+", |m| u8::from_str_radix(&m.slice()[2..], 16))]
    ///     Byte(u8),
    /// }
    ///
    /// assert_eq!(Token::lex("0xff").next(), Some(Ok(Token::Byte(255))));
    /// ```
    #[cfg_attr(not(debug_assertions), inline(always))]
    #[must_use]
    pub fn slice(&self) -> &'s T::Slice {
        self.text.cut_again(self.own_span(), self.checker.as_ref())
    }

    /// The token's byte offsets from the start of the input.
    #[inline(always)]
    #[must_use]
    pub fn span(&self) -> Span {
        self.note_position_read();
        self.own_span()
    }

    #[inline(always)]
    pub(crate) fn note_position_read(&self) {
        self.engine.note_position_read();
    }

    /// The match's span, for code that does not show the offsets to the callback.
    #[inline(always)]
    pub(crate) fn own_span(&self) -> Span {
        self.engine.span()
    }

    /// Where the token begins.
    ///
    /// ```
    /// # use lexgen::Lexer;
    /// #[derive(Lexer, Clone, Debug, PartialEq)]
    /// #[lexer(skip = "\n")]
    /// enum Token {
    ///     #[token("__LINE__", |m| m.location().line)]
    ///     Line(usize),
    /// }
    ///
    /// assert_eq!(Token::lex("\n__LINE__").next(), Some(Ok(Token::Line(2))));
    /// ```
    #[must_use]
    pub fn location(&self) -> Location {
        self.note_position_read();
        self.engine.position(self.own_span(), self.text.input.base, || self.cx()).location()
    }

    /// Where the token begins, with the column in UTF-16 units.
    #[must_use]
    pub fn utf16_location(&self) -> Location {
        self.note_position_read();
        self.engine.position(self.own_span(), self.text.input.base, || self.cx()).utf16_location()
    }

    /// Where the token ends.
    #[must_use]
    pub fn end_location(&self) -> Location {
        self.note_position_read();
        self.engine.end_position(self.own_span(), self.text.input.base, || self.cx()).location()
    }

    /// Where the token ends, with the column in UTF-16 units.
    #[must_use]
    pub fn utf16_end_location(&self) -> Location {
        self.note_position_read();
        self.engine
            .end_position(self.own_span(), self.text.input.base, || self.cx())
            .utf16_location()
    }

    /// All of the input. Needs `#[lexer(in_memory)]`.
    #[inline]
    #[must_use]
    pub fn source(&self) -> &'s T::Slice
    where
        T: InMemory,
    {
        self.text.cut_valid(self.text.input.base..self.text.input.end(), self.checker.as_ref())
    }

    /// The input after the match. Needs `#[lexer(in_memory)]`.
    #[inline]
    #[must_use]
    pub fn remainder(&self) -> &'s T::Slice
    where
        T: InMemory,
    {
        self.text.cut_valid(self.own_span().end..self.text.input.end(), self.checker.as_ref())
    }

    /// Lengthens the match by `bytes`, rounded up to whole characters, and at most to the end of
    /// the input. Needs `#[lexer(in_memory)]`.
    ///
    /// ```
    /// # use lexgen::Lexer;
    /// #[derive(Lexer, Clone, Debug, PartialEq)]
    /// #[lexer(in_memory)]
    /// enum Token {
    ///     #[token("#", |m| m.bump(m.remainder().find('\n').unwrap_or(0)))]
    ///     Comment,
    /// }
    ///
    /// assert_eq!(Token::lex("# a\n").spanned().next(), Some(Ok((Token::Comment, 0..3))));
    /// ```
    #[inline]
    pub fn bump(&mut self, bytes: usize)
    where
        T: InMemory,
    {
        self.engine.lengthen_match(self.automaton, self.text.input, bytes);
    }

    /// Makes the match an error, whatever the callback returns. The error points at `part` of
    /// [`slice`](Match::slice), has the cause's words as its message, and keeps the cause.
    ///
    /// ```
    /// # use lexgen::Lexer;
    /// #[derive(Lexer, Clone, Debug, PartialEq)]
    /// enum Token {
    ///     #[regex("0[0-9]+", |m| if let Some(at) = m.slice().find(['8', '9']) {
    ///         m.fail_at(at..at + 1, "this is no octal digit");
    ///     })]
    ///     Octal,
    /// }
    ///
    /// assert_eq!(Token::lex("0187").next().unwrap().unwrap_err().span(), 2..3);
    /// ```
    pub fn fail_at(&mut self, part: Span, cause: impl Display + Send + Sync + 'static) {
        let refusal = Refusal::own(|cause, _| Some(Cause::displayed(cause)), None, cause);
        self.fail(self.place(part), ErrorKind::Callback, Some(refusal), |_, _| String::new());
        self.effects.has_failed = true;
    }

    /// The text of a named group. `None` if it took no part, or if the rule has no such group.
    ///
    /// ```
    /// # use lexgen::Lexer;
    /// #[derive(Lexer, Clone, Debug, PartialEq)]
    /// enum Token {
    ///     #[regex("[0-9]+(?<unit>[a-z]+)?", |m| m.group("unit").is_some())]
    ///     WithUnit,
    /// }
    ///
    /// assert!(Token::lex("3cm").all(|item| item.is_ok()) && Token::lex("3").all(|item| item.is_err()));
    /// ```
    #[must_use]
    pub fn group(&self, name: &str) -> Option<&'s T::Slice> {
        Some(self.text.cut(self.own_group_span(name)?))
    }

    /// The byte offsets of a named group, from the start of the input.
    #[must_use]
    pub fn group_span(&self, name: &str) -> Option<Span> {
        self.note_position_read();
        self.own_group_span(name)
    }

    pub(super) fn own_group_span(&self, name: &str) -> Option<Span> {
        let (captures, groups) = self.groups()?;
        captures.named(groups, name)
    }

    /// The mode, after the rule's own `push`, `pop` or `switch`.
    #[must_use]
    pub fn mode(&self) -> T::Mode {
        self.engine.record_modes_read();
        Mode::from_id(self.engine.state().mode())
    }

    /// How many modes are pushed.
    #[must_use]
    pub fn mode_depth(&self) -> usize {
        self.engine.record_modes_read();
        self.engine.state().depth()
    }

    /// Enters a mode, until a pop. Past the depth limit, an error takes the token's place.
    ///
    /// ```
    /// # use lexgen::Lexer;
    /// #[derive(Lexer, Clone, Debug, PartialEq)]
    /// #[lexer(modes(Code, Raw), manual_modes(Raw))]
    /// enum Token {
    ///     #[regex("[a-z]+", |m| if m.slice() == "asm" { m.push_mode(TokenMode::Raw) })]
    ///     Name,
    ///     #[regex("[^;]*;", mode = Raw, pop)]
    ///     Assembly,
    /// }
    ///
    /// assert!(Token::lex("asm mov;a").eq([Token::Name, Token::Assembly, Token::Name].map(Ok)));
    /// ```
    pub fn push_mode(&mut self, mode: T::Mode) {
        self.act(Action::Push(mode.to_id()));
    }

    /// Leaves a pushed mode. If there is none, an error takes the token's place.
    pub fn pop_mode(&mut self) {
        self.act(Action::Pop);
    }

    /// Replaces the current mode.
    pub fn switch_mode(&mut self, mode: T::Mode) {
        self.act(Action::Switch(mode.to_id()));
    }

    /// Shortens the match by `bytes`, rounded up to whole characters, which are then lexed again.
    ///
    /// To give back all of it is an error, unless the rule or the callback also changes the mode.
    ///
    /// ```
    /// # use lexgen::Lexer;
    /// #[derive(Lexer, Clone, Debug, PartialEq)]
    /// enum Token {
    ///     #[regex(r"[a-z]+\(", |m| m.give_back(1))]
    ///     Callee,
    ///     #[token("(")]
    ///     Open,
    /// }
    ///
    /// assert!(Token::lex("f(").eq([Token::Callee, Token::Open].map(Ok)));
    /// ```
    pub fn give_back(&mut self, bytes: usize) {
        let old_end = self.own_span().end;
        let end = self.cx().floor(self.start, old_end.saturating_sub(bytes));
        if end < old_end {
            self.effects.full_end.get_or_insert(old_end);
            self.engine.set_end(end);
            if let (Some(queue), false) =
                (&mut self.queue, self.engine.state().waiting().is_empty())
            {
                queue.cut_at(end);
            }
        }
    }

    /// Queues a token to follow this match's own, with an empty span at the match's end.
    /// Return [`Skip`](crate::Skip) to have only the queued ones.
    ///
    /// ```
    /// # use lexgen::Lexer;
    /// #[derive(Lexer, Clone, Debug, PartialEq)]
    /// enum Token {
    ///     #[token("}", |m| m.emit(Token::Semi))]
    ///     Close,
    ///     Semi,
    /// }
    ///
    /// assert!(Token::lex("}").spanned().eq([(Token::Close, 0..1), (Token::Semi, 1..1)].map(Ok)));
    /// ```
    pub fn emit(&mut self, token: T::Owned)
    where
        T::Owned: Clone,
    {
        self.emit_at(usize::MAX..usize::MAX, token);
    }

    /// Like [`emit`](Match::emit), for a token that covers `part` of [`slice`](Match::slice).
    ///
    /// ```
    /// # use lexgen::Lexer;
    /// #[derive(Lexer, Clone, Debug, PartialEq)]
    /// enum Token {
    ///     #[token(">>", |m| {
    ///         (0..2).for_each(|at| m.emit_at(at..at + 1, Token::Greater));
    ///         lexgen::Skip
    ///     })]
    ///     Greater,
    /// }
    ///
    /// assert!(Token::lex(">>").with_spans().map(|item| item.1).eq([0..1, 1..2]));
    /// ```
    pub fn emit_at(&mut self, part: Span, token: T::Owned)
    where
        T::Owned: Clone,
    {
        self.enqueue(part, Queued::Ready(token, Clone::clone));
    }

    /// Like [`emit_at`](Match::emit_at), for a token that borrows its text. `make` is a function
    /// from that text to the token, such as `|text| Token::Word(text)`.
    ///
    /// ```
    /// # use lexgen::Lexer;
    /// #[derive(Lexer, Clone, Debug, PartialEq)]
    /// enum Token<'s> {
    ///     #[regex("[0-9][a-z]+", |m| m.emit_slice(1..m.slice().len(), |text| Token::Unit(text)))]
    ///     Quantity,
    ///     Unit(&'s str),
    /// }
    ///
    /// assert!(Token::lex("3cm").eq([Token::Quantity, Token::Unit("cm")].map(Ok)));
    /// ```
    pub fn emit_slice(&mut self, part: Span, make: T::__Maker) {
        self.enqueue(part, Queued::Borrowing(make));
    }

    fn enqueue(&mut self, part: Span, token: Queued<T::Owned>) {
        let span = self.place(part);
        if let Some(queue) = &mut self.queue {
            queue.put(self.engine.emit(), span, token);
        }
    }

    /// The span of a part of the slice, clamped to the slice and to whole characters.
    fn place(&self, part: Span) -> Span {
        let (Span { start, end }, cx) = (self.own_span(), self.cx());
        let place = |at: usize| cx.floor(start, start.saturating_add(at).min(end));
        place(part.start)..place(part.end.max(part.start))
    }

    #[inline(always)]
    pub(crate) fn cx(&self) -> Context<'m> {
        self.engine.context(self.automaton, self.text.input)
    }

    #[inline(always)]
    pub(super) fn text(&self) -> Text<'s> {
        self.text
    }

    /// Makes the match an error at `span`, unless the callback has already made it an error.
    /// `words` makes the message from the text of `span` and from whether the error has a cause.
    #[inline(always)]
    pub(super) fn fail<E>(
        &mut self,
        span: Span,
        kind: ErrorKind,
        refusal: Option<Refusal<E>>,
        words: impl FnOnce(&[u8], bool) -> String,
    ) -> NoToken {
        let cx = self.cx();
        match (&mut self.error, refusal) {
            _ if self.effects.has_failed => {}
            (ErrorSlot::Own(slot), Some(refusal)) => refusal.give_to(*slot),
            (ErrorSlot::Own(slot), None) => slot.fill(&mut ()),
            (ErrorSlot::Located(slot), refusal) => {
                let cause = refusal.and_then(|refusal| refusal.into_cause(cx.input.bytes));
                let message = words(cx.input.get(span.clone()), cause.is_some());
                **slot = Some(error_at(self.engine, &cx, span, kind, message, cause));
            }
        }
        NoToken
    }

    /// Marks the error of an `invalid` rule as incomplete, unless the rule's change of mode has
    /// failed first.
    pub(super) fn mark_incomplete(&mut self, is_incomplete: bool) {
        if let (ErrorSlot::Located(slot), false) = (&mut self.error, self.effects.has_failed) {
            **slot = slot.take().map(|error| error.incomplete_if(is_incomplete));
        }
    }

    #[inline]
    pub(crate) fn groups(&self) -> Option<(&Captures, &'m Groups)> {
        let captures = self.engine.captures()?;
        let rule = self.automaton.program().written_rule(self.rule)?;
        Some((captures, rule.groups.as_ref()?))
    }

    /// Keeps the text for the next token.
    #[doc(hidden)]
    #[inline]
    pub fn __keep(&mut self) -> NoToken {
        self.effects.is_kept = true;
        NoToken
    }

    #[inline]
    pub(super) fn is_kept(&self) -> bool {
        self.effects.is_kept
    }

    /// Applies the rule's own `push`, `pop` or `switch`.
    #[doc(hidden)]
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn __act(&mut self, action: Action) {
        self.act(action);
    }

    #[inline(always)]
    fn act(&mut self, action: Action) {
        if !self.effects.is_refused && !matches!(action, Action::Stay) {
            let (cx, opener) = (self.cx(), self.start..self.own_span().end);
            self.effects.changed_mode = true;
            let outcome = self.engine.act(&cx, action, opener.clone());
            if self.engine.is_peeking() {
                self.engine.record_action(action, opener, outcome.is_ok());
            }
            if let Err(fault) = outcome {
                self.effects.is_refused = true;
                self.effects.is_fatal = matches!(fault, Fault::TooDeep);
                // The first error stays, unless lexing ends with this one.
                if !core::mem::replace(&mut self.effects.has_failed, true) || self.effects.is_fatal
                {
                    report(self.engine, &cx, fault, self.error.reborrow());
                }
            }
        }
    }

    #[doc(hidden)]
    #[inline]
    pub fn __resolve_groups(&mut self) {
        let cx = self.cx();
        self.engine.resolve_groups(&cx, self.rule, self.start);
    }

    #[inline]
    pub(crate) fn checker(&mut self) -> Option<&mut Utf8Checker<'m, 's>> {
        self.checker.as_mut()
    }

    #[inline]
    pub(crate) fn engine_mut(&mut self) -> &mut Engine {
        self.engine
    }

    /// The valid text around the match's end, and its offset. It begins at `start` if the bytes
    /// from there are valid.
    pub(crate) fn valid_text_from(&self, start: usize) -> (&'s T::Slice, usize) {
        let from = |start| {
            (self.text.cut_valid(start..self.text.input.end(), self.checker.as_ref()), start)
        };
        let (text, end): ((&T::Slice, _), _) = (from(start), self.own_span().end);
        if start + text.0.as_ref().len() >= end { text } else { from(end) }
    }

    pub(super) fn byte_count(&self) -> &Cell<Option<ByteCount<<T::Slice as Slice>::Unit>>> {
        &self.byte_count
    }

    pub(super) fn extend(&mut self, extender: Extender) {
        self.engine.extend(self.rule, self.start, extender);
    }

    /// Runs a callback that takes what the extras point to.
    #[inline]
    pub(super) fn through<Y, R>(
        &mut self,
        inner: impl FnOnce(&mut X) -> &mut Y,
        callback: impl FnOnce(&mut Match<'_, 's, T, Y>) -> R,
    ) -> R {
        let mut found = Match {
            extras: inner(self.extras),
            engine: self.engine,
            queue: self.queue.as_deref_mut(),
            error: self.error.reborrow(),
            rule: self.rule,
            start: self.start,
            automaton: self.automaton,
            text: self.text,
            checker: self.checker.as_mut().map(Utf8Checker::reborrow),
            effects: self.effects,
            byte_count: Cell::new(None),
            text_outlives_match: PhantomData,
        };
        let outcome = callback(&mut found);
        self.effects = found.effects;
        outcome
    }

    /// Checks what the callback has done to the lexer, which may make the match an error.
    #[inline(always)]
    pub(super) fn conclude(&mut self) {
        if self.effects.full_end.is_some() {
            let cx = self.cx();
            self.effects.ensure_progress(self.engine, &cx, self.start, self.error.reborrow());
        }
        if self.effects.is_fatal {
            self.engine.stop();
        }
        if self.effects.has_failed && self.engine.state().phase().is_over() {
            self.engine.drop_emitted();
        }
    }
}

#[cold]
fn error_at(
    engine: &Engine,
    cx: &Context,
    span: Span,
    kind: ErrorKind,
    message: String,
    cause: Option<Cause>,
) -> Error {
    Error::new(kind, engine.stretch(cx, span), message).caused_by(cause)
}

impl<T: Grammar, X> fmt::Debug for Match<'_, '_, T, X> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_struct("Match").field("span", &self.span()).finish_non_exhaustive()
    }
}
