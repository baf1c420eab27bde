//! The scanning core that all four inputs share. It does no I/O and knows no token type: given the
//! bytes at hand, it says which rule matches next, what is wrong, or that it needs more.

mod bom;
mod extension;
mod faults;
mod modes;
mod snapshot;

use alloc::boxed::Box;

use lexgen_core::automaton::Automaton;
use lexgen_core::groups::Captures;
use lexgen_core::input::{Input, MAX_CHAR, NeedMore};
use lexgen_core::nfa::{ModeId, RuleId};
use lexgen_core::program::Action;
use lexgen_core::scanner::Scanner;
use lexgen_core::table::{Batch, Outcome};

pub(crate) use bom::{Bom, find_bom};
pub(crate) use faults::unmatched;
pub(crate) use snapshot::{Mark, Snapshot};

use crate::lexer::Specials;
use crate::location::{Locator, Position};
use crate::{Error, Span};
use extension::Extension;
use modes::Modes;

/// A callback may give back all of its match this many times at one offset, changing the mode.
const MAX_STALLS: u32 = 64;

/// What the engine works on during one call.
#[derive(Clone, Copy)]
pub(crate) struct Context<'a> {
    pub(crate) automaton: &'a Automaton,
    pub(crate) input: &'a Input<'a>,
}

pub(crate) enum Event {
    /// The engine's span is this rule's match, on which its `extend` callback may have had its say.
    Match {
        rule: RuleId,
        extended: bool,
    },
    Error(Error),
    /// No more items for now, or ever.
    Nothing,
}

impl Event {
    #[inline]
    pub(crate) fn matched(rule: RuleId) -> Self {
        Event::Match { rule, extended: false }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Phase {
    /// A byte-order mark may follow.
    Start,
    Running,
    Done,
}

/// Text that `more` rules have matched, to start the next token with.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
struct Kept {
    start: usize,
    rule: RuleId,
}

#[derive(Clone, Debug)]
pub(crate) struct Engine {
    /// The item last returned, or the match that is being made into one.
    pub(crate) span: Span,
    pub(crate) batch: Batch,
    /// Where the next scan starts, unless `span.end` is later: tokens that are taken straight from
    /// the batch set only the span.
    cursor: usize,
    kept: Option<Kept>,
    /// Where the current match's own text begins, after what was kept.
    pub(crate) match_start: usize,
    phase: Phase,
    /// The offset after the byte-order mark.
    origin: usize,
    scanner: Scanner,
    pub(crate) modes: Modes,
    locator: Locator,
    pub(crate) max_token: usize,
    rare: Option<Box<Rare>>,
}

/// What most lexers never need.
#[derive(Clone, Debug, Default)]
struct Rare {
    captures: Captures,
    extension: extension::Slot,
    /// An offset, and how many matches there were given back whole.
    stalls: (usize, u32),
}

impl Engine {
    /// To copy a constant is quicker than to build it, which shows in a lexer for each line.
    #[inline]
    pub(crate) fn new() -> Self {
        const {
            Engine {
                span: 0..0,
                batch: Batch::EMPTY,
                cursor: 0,
                kept: None,
                match_start: 0,
                phase: Phase::Start,
                origin: 0,
                scanner: Scanner::starting_at(0),
                modes: Modes::INITIAL,
                locator: Locator::starting_at(Position::start(0)),
                max_token: usize::MAX,
                rare: None,
            }
        }
    }

    #[inline]
    pub(crate) fn cursor(&self) -> usize {
        self.cursor.max(self.span.end)
    }

    /// Where the next item begins.
    #[inline]
    pub(crate) fn item_start(&self) -> usize {
        self.kept.map_or(self.cursor(), |kept| kept.start)
    }

    pub(crate) fn is_done(&self) -> bool {
        self.phase == Phase::Done
    }

    pub(crate) fn steps(&self) -> u64 {
        self.batch.steps + self.scanner.steps()
    }

    pub(crate) fn advance(&mut self, cx: &Context, specials: fn(ModeId) -> Specials) -> Event {
        self.cursor = self.cursor();
        match self.try_advance(cx, specials) {
            Ok(Event::Nothing) | Err(NeedMore) => {
                self.span = self.item_start()..self.item_start();
                Event::Nothing
            }
            Ok(event) => event,
        }
    }

    #[inline]
    fn try_advance(
        &mut self,
        cx: &Context,
        specials: fn(ModeId) -> Specials,
    ) -> Result<Event, NeedMore> {
        match self.phase {
            Phase::Running => {}
            Phase::Done => return Ok(Event::Nothing),
            Phase::Start => {
                if let Some(error) = self.start(cx)? {
                    return Ok(Event::Error(error));
                }
            }
        }
        let extending = self.rare.as_ref().is_some_and(|rare| rare.extension.is_busy());
        if self.kept.is_none() && !extending && !self.scanner.is_waiting() {
            if let Some(rule) = self.take_from_batch(cx) {
                return Ok(Event::matched(rule));
            }
        }
        if cx.input.finished && self.cursor >= cx.input.end() && !extending {
            return Ok(self.end_of_input(cx, specials(self.modes.current).eof));
        }
        // Nothing is read past the limit and one character, so that how much more of the input has
        // arrived cannot change the outcome.
        let horizon = self.item_start().saturating_add(self.max_token).saturating_add(MAX_CHAR);
        let input = Input { origin: self.origin, ..cx.input.until(horizon) };
        let cx = &Context { input: &input, ..*cx };
        match if extending { self.go_on_extending(cx) } else { self.scan(cx, specials) } {
            Err(NeedMore) if input.end() >= horizon => Ok(Event::Error(self.too_long(cx))),
            other => other,
        }
    }

    #[inline]
    fn start(&mut self, cx: &Context) -> Result<Option<Error>, NeedMore> {
        match find_bom(cx.automaton, cx.input)? {
            None => {}
            Some(Bom::Foreign { name, length }) => return Ok(Some(self.foreign(cx, name, length))),
            Some(Bom::Utf8 { length }) => {
                (self.cursor, self.origin) = (length, length);
                self.locator = Locator::starting_at(Position::start(length));
            }
        }
        self.phase = Phase::Running;
        Ok(None)
    }

    /// The batch's next token, if the lexer follows the batch and that token stands.
    #[inline(always)]
    pub(crate) fn pop(&mut self, cx: &Context) -> Option<RuleId> {
        let token = self.batch.take(Some)?;
        self.cursor = token.span.start;
        let rule = match token.outcome() {
            Outcome::Sure => Some(token.rule),
            Outcome::Contest(contenders) => self.contest(cx, contenders, token.span.clone()),
            Outcome::Unsure => None,
        };
        match rule {
            Some(_) => {
                (self.match_start, self.cursor, self.span) =
                    (token.span.start, token.span.end, token.span)
            }
            None => self.batch.leave(),
        }
        rule
    }

    #[inline(never)]
    fn contest(&mut self, cx: &Context, contenders: usize, token: Span) -> Option<RuleId> {
        self.scanner.contest(cx.automaton, &self.within_limit(cx), contenders, token).ok()?
    }

    /// As much of the input as can hold no token that is too long.
    #[inline]
    fn within_limit<'a>(&self, cx: &Context<'a>) -> Input<'a> {
        Input { origin: self.origin, ..cx.input.until(self.cursor.saturating_add(self.max_token)) }
    }

    #[inline]
    fn take_from_batch(&mut self, cx: &Context) -> Option<RuleId> {
        loop {
            self.cursor = self.batch.finish().unwrap_or(self.cursor);
            let table = cx.automaton.table().filter(|_| self.cursor < cx.input.end())?;
            self.batch
                .join(&table, &self.within_limit(cx), self.modes.current, self.cursor)
                .then_some(())?;
            if let Some(rule) = self.pop(cx) {
                return Some(rule);
            }
        }
    }

    #[inline(never)]
    fn scan(&mut self, cx: &Context, specials: fn(ModeId) -> Specials) -> Result<Event, NeedMore> {
        let mode = self.modes.current;
        cx.input.byte(self.cursor)?;
        let scan = self.scanner.scan(cx.automaton, cx.input, mode, self.cursor)?;
        if self.exceeds_limit(scan.reach) {
            return Ok(Event::Error(self.too_long(cx)));
        }
        match scan.found {
            Ok(hit) => {
                self.take_until(hit.end);
                Ok(Event::matched(hit.rule))
            }
            Err(miss) => self.no_match(cx, miss, scan.reach, specials(mode).unmatched),
        }
    }

    #[inline]
    fn exceeds_limit(&self, end: usize) -> bool {
        end - self.item_start() > self.max_token
    }

    #[inline]
    fn end_of_input(&mut self, cx: &Context, eof: Option<RuleId>) -> Event {
        match (self.modes.depth() > 0, self.kept, eof) {
            (true, _, None) => return Event::Error(self.unclosed(cx)),
            (false, Some(kept), _) => return Event::Error(self.unfinished(cx, kept.rule)),
            _ => self.take_until(self.cursor),
        }
        self.phase = Phase::Done;
        eof.map_or(Event::Nothing, Event::matched)
    }

    /// Makes an item of what was kept and all from the cursor to `end`.
    #[inline]
    fn take_until(&mut self, end: usize) {
        self.match_start = self.cursor;
        self.span = self.kept.take().map_or(self.cursor, |kept| kept.start)..end;
        self.cursor = end;
    }

    /// Keeps the current match as the start of the next token.
    #[inline]
    pub(crate) fn keep(&mut self, rule: RuleId) {
        self.batch.leave();
        self.kept = Some(Kept { start: self.span.start, rule });
    }

    /// Moves the end of the current match.
    pub(crate) fn set_end(&mut self, end: usize) {
        self.batch.leave();
        (self.span.end, self.cursor) = (end, end);
    }

    /// Counts a match that was given back whole, and says whether lexing may try it again.
    pub(crate) fn may_stall(&mut self) -> bool {
        let (at, count) = &mut self.rare.get_or_insert_default().stalls;
        (*count, *at) = (if *at == self.cursor { *count + 1 } else { 1 }, self.cursor);
        *count <= MAX_STALLS
    }

    /// `opener` is what an error points at if a pushed mode is never closed.
    #[inline]
    pub(crate) fn act(&mut self, cx: &Context, action: Action, opener: Span) -> Result<(), Error> {
        match action {
            Action::Stay => return Ok(()),
            Action::Switch(mode) => self.modes.current = mode,
            Action::Push(mode) if self.modes.push(mode, opener) => {}
            Action::Push(_) => return Err(self.too_deep(cx)),
            Action::Pop if self.modes.pop() => {}
            Action::Pop => return Err(self.nothing_to_pop(cx)),
        }
        self.batch.leave();
        Ok(())
    }

    pub(crate) fn stop(&mut self) {
        self.batch.leave();
        (self.phase, self.kept, self.rare) = (Phase::Done, None, None);
    }

    /// Finds the groups of the current match.
    #[inline]
    pub(crate) fn resolve_groups(&mut self, cx: &Context, rule: RuleId) {
        let program = cx.automaton.program();
        if let Some(groups) = &program.rule(rule).groups {
            let input = Input { origin: self.origin, ..*cx.input };
            let captures = &mut self.rare.get_or_insert_default().captures;
            captures.resolve(groups, &program.word, &input, self.match_start..self.span.end);
        }
    }

    #[inline]
    pub(crate) fn captures(&self) -> Option<&Captures> {
        self.rare.as_ref().map(|rare| &rare.captures)
    }

    pub(crate) fn extend(&mut self, rule: RuleId, extender: crate::callback::Extender) {
        let extension = Extension::new(rule, extender, self.span.end);
        self.rare.get_or_insert_default().extension.set(extension);
        // Until the extension is over, the engine stands before the match.
        self.kept =
            (self.span.start < self.match_start).then_some(Kept { start: self.span.start, rule });
        self.set_end(self.match_start);
    }

    pub(crate) fn position(&self, cx: &Context, at: usize) -> Position {
        self.unsettled_position(cx, at).settled(cx.input.from(at).first())
    }

    fn unsettled_position(&self, cx: &Context, at: usize) -> Position {
        self.locator.locate(cx.input, at, self.match_start, cx.automaton.binary)
    }

    /// The first offset that the engine may look at again, but for the character before it.
    pub(crate) fn oldest_needed(&self) -> usize {
        let scanner = self.scanner.oldest_needed().filter(|_| !self.is_done());
        self.span.start.min(self.item_start()).min(scanner.unwrap_or(usize::MAX))
    }

    /// Counts the lines before `offset`, whose text is about to be dropped.
    pub(crate) fn forget_before(&mut self, cx: &Context, offset: usize) {
        self.modes.locate_openers(|at| self.position(cx, at));
        self.locator = Locator::starting_at(self.unsettled_position(cx, offset));
    }
}
