//! What a callback is given, and what it may return.

mod extend;
mod field;
mod outcome;

use alloc::format;

use lexgen_core::groups::{Captures, Groups};
use lexgen_core::nfa::RuleId;
use lexgen_core::program::Action;

pub use extend::{Extender, Extent, extender, until};
pub use field::{Field, fill, fill_optional};
pub use outcome::{Filter, FilterResult, NoToken, Skip, call, into_error, settle, settle_unit};

use crate::driver::{Queue, Queued};
use crate::engine::{Context, Engine};
use crate::error::Quoted;
use crate::lexer::{Grammar, Mode};
use crate::text::Text;
use crate::{Error, ErrorKind, Location, Span};

/// A rule's match, as its callback sees it.
///
/// A callback that is a function takes `&mut Match<Token>`, or `&mut Match<'_, 's, Token<'s>>` if
/// it returns text. It runs once for each match, when that token is asked for.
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
pub struct Match<'m, 's, T: Grammar> {
    /// The lexer's [`Extras`](Grammar::Extras).
    pub extras: &'m mut T::Extras,
    rule: RuleId,
    engine: &'m mut Engine,
    queue: &'m mut Queue<T::Owned>,
    cx: &'m Context<'m>,
    text: &'m Text<'s>,
    /// The end of the match before any was given back.
    full_end: usize,
    changed_mode: bool,
    /// A refused change of mode, which takes the token's place.
    fault: Option<Error>,
}

impl<'m, 's, T: Grammar> Match<'m, 's, T> {
    #[inline]
    pub(crate) fn new(
        rule: RuleId,
        engine: &'m mut Engine,
        queue: &'m mut Queue<T::Owned>,
        extras: &'m mut T::Extras,
        cx: &'m Context<'m>,
        text: &'m Text<'s>,
    ) -> Self {
        let full_end = engine.span.end;
        Match { extras, rule, engine, queue, cx, text, full_end, changed_mode: false, fault: None }
    }

    /// The token's text, with any that `more` rules kept before it.
    #[inline]
    #[must_use]
    pub fn slice(&self) -> &'s T::Slice {
        self.text.cut(self.span())
    }

    /// The token's byte offsets from the start of the input.
    #[inline]
    #[must_use]
    pub fn span(&self) -> Span {
        self.engine.span.clone()
    }

    /// Where the token begins.
    #[must_use]
    pub fn location(&self) -> Location {
        self.engine.position(self.cx, self.engine.span.start).location()
    }

    /// Where the token begins, with the column in UTF-16 units.
    #[must_use]
    pub fn utf16_location(&self) -> Location {
        self.engine.position(self.cx, self.engine.span.start).utf16_location()
    }

    /// The text of a named group. `None` if it took no part, or if the rule has no such group.
    #[must_use]
    pub fn group(&self, name: &str) -> Option<&'s T::Slice> {
        Some(self.text.cut(self.group_span(name)?))
    }

    /// The byte offsets of a named group, from the start of the input.
    #[must_use]
    pub fn group_span(&self, name: &str) -> Option<Span> {
        let (captures, groups) = self.groups()?;
        captures.named(groups, name)
    }

    /// The mode, after the rule's own `push`, `pop` or `switch`.
    #[must_use]
    pub fn mode(&self) -> T::Mode {
        Mode::from_id(self.engine.modes.current)
    }

    /// How many modes are pushed.
    #[must_use]
    pub fn mode_depth(&self) -> usize {
        self.engine.modes.depth()
    }

    /// Enters a mode, until a pop. Past the depth limit, an error takes the token's place.
    pub fn push_mode(&mut self, mode: T::Mode) {
        self.__act(Action::Push(mode.to_id()));
    }

    /// Leaves a pushed mode. If there is none, an error takes the token's place.
    pub fn pop_mode(&mut self) {
        self.__act(Action::Pop);
    }

    /// Replaces the current mode.
    pub fn switch_mode(&mut self, mode: T::Mode) {
        self.__act(Action::Switch(mode.to_id()));
    }

    /// Shortens the match by `bytes`, rounded up to whole characters, which are then lexed again.
    ///
    /// To give back all of it is an error, unless the rule or the callback also changes the mode.
    pub fn give_back(&mut self, bytes: usize) {
        let end =
            self.cx.floor(self.engine.match_start, self.engine.span.end.saturating_sub(bytes));
        self.engine.set_end(end);
        for (span, _) in self.queue.iter_mut() {
            *span = span.start.min(end)..span.end.min(end);
        }
    }

    /// Queues a token to follow this match's own, with an empty span at the match's end.
    /// Return [`Skip`] to have only the queued ones.
    pub fn emit(&mut self, token: T::Owned)
    where
        T::Owned: Clone,
    {
        self.emit_at(usize::MAX..usize::MAX, token);
    }

    /// Like [`emit`](Match::emit), for a token that covers `part` of [`slice`](Match::slice).
    pub fn emit_at(&mut self, part: Span, token: T::Owned)
    where
        T::Owned: Clone,
    {
        self.enqueue(part, Queued::Ready(token, Clone::clone));
    }

    /// Like [`emit_at`](Match::emit_at), for a token that borrows its text. `make` is a function
    /// from that text to the token, such as `|text| Token::Word(text)`.
    pub fn emit_slice(&mut self, part: Span, make: T::__Maker) {
        self.enqueue(part, Queued::Borrowing(make));
    }

    fn enqueue(&mut self, part: Span, token: Queued<T::Owned>) {
        let Span { start, end } = self.span();
        let place = |at: usize| self.cx.floor(start, start.saturating_add(at).min(end));
        self.queue.push_back((place(part.start)..place(part.end.max(part.start)), token));
        self.engine.batch.leave();
    }

    #[inline]
    pub(crate) fn groups(&self) -> Option<(&Captures, &'m Groups)> {
        let rule = self.cx.automaton.program().rules.get(usize::from(self.rule.0))?;
        self.engine.captures().zip(rule.groups.as_ref())
    }

    #[cfg(feature = "dynamic")]
    pub(crate) fn program(&self) -> &'m lexgen_core::program::Program {
        self.cx.automaton.program()
    }

    #[doc(hidden)]
    #[inline]
    pub fn __act(&mut self, action: Action) {
        if self.fault.is_none() {
            let opener = self.engine.match_start..self.engine.span.end;
            self.changed_mode |= action != Action::Stay;
            self.fault = self.engine.act(self.cx, action, opener).err();
        }
    }

    #[doc(hidden)]
    #[inline]
    pub fn __resolve_groups(&mut self) {
        self.engine.resolve_groups(self.cx, self.rule);
    }

    /// Says whether what the callback did to the lexer may stand.
    #[inline]
    pub(crate) fn conclude(self) -> Result<(), Error> {
        let emptied =
            self.engine.span.end == self.engine.match_start && self.full_end > self.engine.span.end;
        if emptied || self.fault.is_some() { self.check(emptied) } else { Ok(()) }
    }

    #[cold]
    fn check(self, emptied: bool) -> Result<(), Error> {
        let Match { engine, cx, full_end, changed_mode, fault, .. } = self;
        if emptied && fault.is_none() && changed_mode && engine.may_stall() {
            return Ok(());
        }
        if emptied {
            engine.set_end(full_end);
        }
        let error = fault.unwrap_or_else(|| {
            let text = Quoted(cx.input.get(engine.match_start..full_end));
            engine.error(
                cx,
                ErrorKind::NoProgress,
                format!("a callback keeps giving back all of {text}"),
            )
        });
        if error.kind() == ErrorKind::ModeTooDeep {
            engine.stop();
            self.queue.clear();
        }
        Err(error)
    }
}

impl<T: Grammar> core::fmt::Debug for Match<'_, '_, T> {
    fn fmt(&self, f: &mut core::fmt::Formatter) -> core::fmt::Result {
        f.debug_struct("Match").field("span", &self.span()).finish_non_exhaustive()
    }
}
