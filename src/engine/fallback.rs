//! What the fast path leaves: one match or error, in any state and at any edge of the input.

use lexgen_core::input::{MAX_CHAR, NeedMore};
use lexgen_core::nfa::{RuleId, RuleSet, Situation};
use lexgen_core::scan::Scan;
use lexgen_core::scanner::{Scanner, scan_briefly};

use super::rare::Standpoint;
use super::{Bom, Context, Engine, Fault, Kept, Matched, Phase, find_bom};
use crate::grammar::Specials;

pub(crate) enum Event {
    Match(Matched),
    Fault(Fault),
    /// No more items for now, or ever.
    Nothing,
}

/// Gives the `#[eof]` and `#[unmatched]` variants that go with some rules.
pub(crate) type SpecialsOf<'a> = &'a dyn Fn(RuleSet) -> Specials;

/// What only the token type can tell a scan.
#[derive(Clone, Copy)]
pub(crate) struct Circumstances<'a> {
    pub(crate) situation: Situation,
    pub(crate) specials_of: SpecialsOf<'a>,
}

/// The engine during one scan of the fallback.
pub(super) struct Fallback<'e, 'a> {
    pub(super) engine: &'e mut Engine,
    pub(super) cx: Context<'a>,
    pub(super) at: Standpoint,
    pub(super) circumstances: Circumstances<'e>,
}

impl Engine {
    /// The next event. `kept` is the text that goes before it.
    #[inline(never)]
    pub(crate) fn advance(
        &mut self,
        cx: &Context,
        kept: Option<Kept>,
        circumstances: Circumstances,
    ) -> Event {
        let mut fallback = self.fallback(cx, kept, circumstances);
        let outcome = fallback.run();
        fallback.leave(outcome)
    }

    #[inline]
    pub(super) fn fallback<'e, 'a>(
        &'e mut self,
        cx: &Context<'a>,
        kept: Option<Kept>,
        circumstances: Circumstances<'e>,
    ) -> Fallback<'e, 'a> {
        let mut at = Standpoint { kept, ..Standpoint::at(self.span.end) };
        if let Some(rare) = self.rare.get_mut() {
            rare.emitted_from = None;
            at = rare.parked.take().unwrap_or(at);
        }
        Fallback { engine: self, cx: *cx, at, circumstances }
    }

    /// Passes over a UTF-8 byte-order mark, and gives any other.
    pub(super) fn pass_bom(&mut self, cx: &Context) -> Result<Option<Bom>, NeedMore> {
        let bom = find_bom(cx.automaton, &cx.input)?;
        if let Some(Bom::Utf8 { length }) = bom {
            self.has_bom = true;
            self.move_position(self.position.get().moved_to(length));
        }
        self.phase = Phase::Running;
        Ok(bom)
    }
}

impl Fallback<'_, '_> {
    #[inline]
    fn run(&mut self) -> Result<Event, NeedMore> {
        if let Phase::Unclosed | Phase::Reopened = self.engine.phase {
            self.look_past_former_end()?;
        }
        match self.engine.phase {
            Phase::Running | Phase::Unclosed | Phase::Reopened => {}
            Phase::Done | Phase::Failed => return Ok(Event::Nothing),
            Phase::Start => match self.engine.pass_bom(&self.cx)? {
                None => {}
                Some(Bom::Foreign { name, length }) => return Ok(self.foreign(name, length)),
                Some(Bom::Utf8 { length }) => {
                    self.at.cursor = length;
                    self.cx.input.origin = length;
                }
            },
        }
        let is_extending = self.engine.rare.get().is_some_and(|rare| rare.extension.is_some());
        // Nothing is read past the limit and one character, so that how much more of the input has
        // arrived cannot change the outcome.
        let horizon = self.limit().saturating_add(MAX_CHAR);
        self.cx.input = self.cx.input.until(horizon);
        match if is_extending { self.go_on_extending() } else { self.scan() } {
            Err(NeedMore) if self.cx.input.end() >= horizon => Ok(self.too_long()),
            other => other,
        }
    }

    /// Leaves the engine where the next call can go on, by the fast path if it may.
    #[inline]
    fn leave(self, outcome: Result<Event, NeedMore>) -> Event {
        let Fallback { engine, at, cx, .. } = self;
        let event = outcome.unwrap_or(Event::Nothing);
        if let Event::Nothing = event {
            engine.span = at.item_start()..at.item_start();
            if at != Standpoint::at(at.item_start()) {
                engine.rare_mut().parked = Some(at);
            }
        }
        engine.open_fast_path(&cx);
        event
    }

    /// The end of the longest item that may begin where the next does.
    #[inline]
    fn limit(&self) -> usize {
        self.at.item_start().saturating_add(self.engine.max_token())
    }

    #[inline]
    pub(super) fn exceeds_limit(&self, end: usize) -> bool {
        end > self.limit()
    }

    #[inline]
    fn scan(&mut self) -> Result<Event, NeedMore> {
        loop {
            if self.cx.input.byte(self.at.cursor)?.is_none() {
                return Ok(self.take_unmatched().unwrap_or_else(|| self.end_of_input()));
            }
            let scan = self.scan_once()?;
            if self.exceeds_limit(scan.reach) {
                return Ok(self.too_long());
            }
            let event = match scan.found {
                Ok(hit) => match self.take_unmatched() {
                    Some(event) => Some(event),
                    None => Some(Event::Match(self.take_match(hit.rule, hit.end))),
                },
                Err(miss) => self.no_match(miss, scan.reach)?,
            };
            if let Some(event) = event {
                return Ok(event);
            }
        }
    }

    #[inline]
    fn scan_once(&mut self) -> Result<Scan, NeedMore> {
        let Context { automaton, ref input } = self.cx;
        let (rules, start) = (self.rules(), self.at.cursor);
        let is_needed = |scanner: &Scanner| scanner.is_waiting() || scanner.has_failed_ahead(start);
        if self.engine.rare.get().is_none_or(|rare| !is_needed(&rare.scanner)) {
            if let Some(scan) = scan_briefly(automaton, input, rules, start) {
                return Ok(scan);
            }
        }
        self.engine.rare_mut().scanner.scan(automaton, input, rules, start)
    }

    pub(super) fn rules(&self) -> RuleSet {
        self.engine.rules(self.circumstances.situation)
    }

    pub(super) fn specials(&self) -> Specials {
        (self.circumstances.specials_of)(self.rules())
    }

    /// Makes an item of all from its start to `end`.
    #[inline]
    pub(super) fn take_until(&mut self, end: usize) {
        self.engine.span = self.at.item_start()..end;
        self.at = Standpoint::at(end);
    }

    #[inline]
    pub(super) fn take_match(&mut self, rule: RuleId, end: usize) -> Matched {
        let start = self.at.unmatched_from.unwrap_or(self.at.cursor);
        self.take_until(end);
        self.matched(rule, start)
    }

    /// The current item as a match of `rule`, whose own text begins at `start`.
    pub(super) fn matched(&self, rule: RuleId, start: usize) -> Matched {
        let [item_start, start, end] =
            [self.engine.span.start, start, self.engine.span.end].map(|at| at - self.cx.input.base);
        Matched { rule, item_start, start, end, is_extended: false }
    }
}
