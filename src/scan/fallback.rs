//! Finds one match or error where the emitted code has given up, in any state and at any edge of
//! the input.

use core::marker::PhantomData;
use core::mem::ManuallyDrop;
use core::ops::Range;

use lexgen_core::input::{MAX_CHAR, NeedMore};
use lexgen_core::nfa::{RuleId, RuleSet, Situation};
use lexgen_core::scan::{Hit, Scan};
use lexgen_core::scanner::Scanner;

use super::{Engine, Fault, Matched, Reach};
use crate::state::{Kept, Phase, ScanStart};
use crate::text::Context;
use crate::text::bom::{self, Bom};

pub(crate) enum Event {
    Match(Matched),
    Fault(Fault),
    /// The input is over, or a stream needs more of it.
    Nothing,
}

/// A mode's `#[eof]` and `#[unmatched]` variants. Their ids follow those of the automaton's rules.
#[doc(hidden)]
#[derive(Clone, Copy, Debug)]
pub struct Specials {
    pub eof: Option<RuleId>,
    pub unmatched: Option<RuleId>,
    /// One `unmatched` token covers a whole run of such text.
    pub merges: bool,
}

impl Specials {
    pub const NONE: Specials = Specials { eof: None, unmatched: None, merges: false };
}

/// Gives the `#[eof]` and `#[unmatched]` variants that go with some rules.
pub(crate) type SpecialsOf<'a> = &'a dyn Fn(RuleSet) -> Specials;

/// The engine during one full scan.
pub(super) struct Fallback<'e, 'a, R> {
    pub(super) engine: &'e mut Engine,
    pub(super) cx: Context<'a>,
    pub(super) at: ScanStart,
    pub(super) situation: Situation,
    pub(super) specials_of: SpecialsOf<'e>,
    reach: PhantomData<R>,
}

impl Engine {
    /// Tries the other layers in turn, after the emitted code has read the indices `read` and given
    /// up: first the table's fast scan, and then a full scan. `kept_by` is the `more` rule that has
    /// kept the text of the previous match, if any.
    #[inline(never)]
    pub(crate) fn scan<R: Reach>(
        &mut self,
        cx: &Context,
        read: Range<usize>,
        mut kept_by: Option<RuleId>,
        situation: Situation,
        specials_of: SpecialsOf,
    ) -> Event {
        if let Some(matched) = self.walk_table::<R>(cx, situation, read, &mut kept_by) {
            return Event::Match(matched);
        }
        let kept = kept_by.map(|rule| Kept { start: self.span().start, rule });
        self.scan_fully::<R>(cx, kept, situation, specials_of)
    }

    /// Makes the next match or error the current item. Unlike a fast scan, it handles every state
    /// and every input. `kept` is the text that `more` rules have kept for the item.
    #[inline(never)]
    pub(super) fn scan_fully<R: Reach>(
        &mut self,
        cx: &Context,
        kept: Option<Kept>,
        situation: Situation,
        specials_of: SpecialsOf,
    ) -> Event {
        let is_inside = self.state.is_inside_an_item();
        let saved = is_inside.then(|| self.allocated_state_mut::<R>().take_next_scan()).flatten();
        let at = saved.unwrap_or(ScanStart { kept, ..ScanStart::at(self.span().end) });
        let mut fallback =
            Fallback::<R> { engine: self, cx: *cx, at, situation, specials_of, reach: PhantomData };
        let outcome = fallback.run();
        fallback.leave(outcome)
    }

    /// Makes the next scan start at `start`. It does not allocate if the start has not changed.
    pub(super) fn continue_from(&mut self, start: ScanStart) {
        if start != self.state.next_scan() {
            self.state_mut().set_next_scan(start);
        }
    }

    /// Looks for a byte-order mark at the start of the text, and notes whether there is one for
    /// UTF-8.
    pub(super) fn pass_bom(&mut self, cx: &Context) -> Result<Option<Bom>, NeedMore> {
        let bom = bom::find(cx.automaton, &cx.input)?;
        self.has_bom = matches!(bom, Some(Bom::Utf8 { .. }));
        self.state.set_phase(Phase::Running);
        Ok(bom)
    }
}

impl<R: Reach> Fallback<'_, '_, R> {
    #[inline]
    fn run(&mut self) -> Result<Event, NeedMore> {
        if R::STREAM && (self.engine.state.is_skipping() || self.engine.is_peek_full_at(self.at)) {
            return Err(NeedMore);
        }
        if let Phase::Unclosed | Phase::Reopened = self.engine.state.phase() {
            self.reopen_if_more_text()?;
        }
        match self.engine.state.phase() {
            Phase::Running | Phase::Unclosed | Phase::Reopened => {}
            Phase::Done | Phase::TooLong | Phase::Failed => return Ok(Event::Nothing),
            Phase::Start => {
                let mut cx = self.cx;
                if R::STREAM {
                    cx.input = self.engine.cut_at_barrier(&cx.input, 0);
                }
                let length = match self.engine.pass_bom(&cx)? {
                    None => 0,
                    Some(Bom::Utf8 { length }) => length,
                    Some(Bom::Foreign { name, length }) => return Ok(self.foreign(name, length)),
                };
                (self.at.offset, self.cx.input.origin) = (length, length);
            }
        }
        // Nothing is read past the limit and one character, so that how much more of the input has
        // arrived cannot change the outcome.
        let horizon = self.limit().saturating_add(MAX_CHAR);
        if R::STREAM {
            self.cx.input = self.cx.input.until(horizon);
        }
        let outcome = match R::CALLBACKS && self.engine.is_extending() {
            true => self.continue_extension(),
            false => self.scan(),
        };
        match outcome {
            Err(NeedMore) if R::STREAM && self.cx.input.end() >= horizon => Ok(self.too_long()),
            other => other,
        }
    }

    /// Prepares the engine for the next call, and opens the fast path if it may.
    #[inline]
    fn leave(self, outcome: Result<Event, NeedMore>) -> Event {
        let Fallback { engine, at, cx, .. } = self;
        let event = outcome.unwrap_or(Event::Nothing);
        if let Event::Nothing = event {
            engine.set_span(at.item_start()..at.item_start());
            if R::STREAM {
                engine.continue_from(at);
            }
        }
        engine.open_fast_path(&cx);
        event
    }

    /// The offset past which the next item would be too long.
    #[inline]
    fn limit(&self) -> usize {
        self.at.item_start().saturating_add(self.engine.limits().max_token)
    }

    #[inline]
    pub(super) fn exceeds_limit(&self, end: usize) -> bool {
        R::STREAM && end > self.limit()
    }

    #[inline]
    pub(super) fn scan(&mut self) -> Result<Event, NeedMore> {
        loop {
            if let Some(event) = if R::STREAM { self.scan_to_barrier()? } else { None } {
                return Ok(event);
            }
            if self.cx.input.byte(self.at.offset)?.is_none() {
                return Ok(self.take_unmatched().unwrap_or_else(|| self.end_of_input()));
            }
            let scan = self.scan_once()?;
            if self.exceeds_limit(scan.reach) {
                return Ok(self.too_long());
            }
            let event = match scan.found {
                Ok(hit) => Some(self.take_hit(hit)),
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
        let (rules, start) = (self.rules(), self.at.offset);
        let scan = |scanner: &mut Scanner| match R::STREAM {
            true => scanner.scan_stream(automaton, input, rules, start),
            false => scanner.scan(automaton, input, rules, start),
        };
        if !R::SIMULATION && !R::STREAM {
            // Such a scan never waits and never fails far ahead, so it leaves nothing to remember.
            // The scanner owns nothing then, and dropping it would link the simulator's destructor.
            return scan(&mut ManuallyDrop::new(Scanner::default()));
        }
        if let Some(parts) = self.engine.heap.get_mut() {
            return scan(&mut parts.caches.scanner);
        }
        // The scanner goes to the heap only when it has something to remember.
        let mut scanner = Scanner::default();
        let scan = scan(&mut scanner);
        if !scanner.is_blank() {
            self.engine.heap.parts_mut().caches.scanner = scanner;
        }
        scan
    }

    pub(super) fn rules(&self) -> RuleSet {
        self.engine.rules(self.situation)
    }

    pub(super) fn specials(&self) -> Specials {
        (self.specials_of)(self.rules())
    }

    /// Makes the text from the next item's start up to `end` the current item.
    #[inline]
    pub(super) fn take_until(&mut self, end: usize) {
        self.engine.set_span(self.at.item_start()..end);
        self.at = ScanStart::at(end);
    }

    /// Takes the match that a scan has found, unless a run of unmatched text must come first.
    #[inline]
    pub(super) fn take_hit(&mut self, hit: Hit) -> Event {
        self.take_unmatched().unwrap_or_else(|| Event::Match(self.take_match(hit.rule, hit.end)))
    }

    #[inline]
    pub(super) fn take_match(&mut self, rule: RuleId, end: usize) -> Matched {
        let start = self.at.unmatched_from.unwrap_or(self.at.offset);
        self.take_until(end);
        self.matched(rule, start)
    }

    /// The current item as a match of `rule`, whose own text begins at `start`.
    pub(super) fn matched(&self, rule: RuleId, start: usize) -> Matched {
        let (span, base) = (self.engine.span(), self.cx.input.base);
        let (item_start, start, end) = (span.start - base, start - base, span.end - base);
        Matched { rule, item_start, start, end, is_extended: false }
    }
}
