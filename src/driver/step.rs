//! The way from a call of `next` to a token.

use core::ops::Range;

use lexgen_core::fast::{Found, What};
use lexgen_core::nfa::{RuleId, Situation, TokenClass};
use lexgen_core::raw::{MemoSlot, Utf8Checker};

use super::{Driver, Item, peek};
use crate::callback::{Maker, put};
use crate::engine::{Circumstances, Event, Kept, Made, Matched};
use crate::extras_undo::UndoSlot;
use crate::failure::ErrorForm;
use crate::grammar::Grammar;
use crate::make::{Build, RuleCode};
use crate::queue::Waiting;
use crate::text::Text;

/// A driver with the text that it lexes. A call that is not inlined needs only one pointer to it.
pub(crate) trait Lexing<'s, G: Grammar, X> {
    fn parts(&mut self) -> (&mut Driver<G, X>, Text<'s>, Option<Utf8Checker<'_, 's>>);

    /// Puts the next item into an empty slot, unless the input is over or more of it is needed.
    #[inline(always)]
    fn next<T, F>(&mut self, slot: &mut Item<T, F::Error>, extras: &mut X)
    where
        T: Build<'s, X, Owned = G, __Handle = G::__Handle>,
        F: ErrorForm,
    {
        let mut kept_by = None;
        while let Step::Again(rule) = self.step::<T, F>(slot, extras, kept_by) {
            kept_by = rule;
        }
        if T::__HAS_AFTER || T::__HAS_WHEN {
            self.parts().0.note_situation(slot, extras);
        }
    }

    /// Takes one match or error. If that makes an item, it goes into `slot`, which must be empty.
    /// `kept_by` is what the step before has said.
    ///
    /// This holds the emitted code, so the compiler inlines it only into a sole caller.
    #[inline]
    fn step<T, F>(
        &mut self,
        slot: &mut Item<T, F::Error>,
        extras: &mut X,
        kept_by: Option<RuleId>,
    ) -> Step
    where
        T: Build<'s, X, Owned = G, __Handle = G::__Handle>,
        F: ErrorForm,
    {
        let (driver, text, checker) = self.parts();
        let Driver { engine, handle, .. } = driver;
        let (base, kept_by) = (text.input.base, if G::__HAS_MORE { kept_by } else { None });
        let at = engine.span().end - base;
        let situation = T::__situation(handle, extras, engine.last());
        let found = match engine.window(&text) {
            Some(window) => G::__scan(handle, window, at, engine.rules(situation)),
            None => Found::unknown(at, at),
        };
        let matched = match found.what {
            What::Token(rule) => engine.matched(rule, found, base, kept_by),
            What::Word(rule) => {
                engine.set_span(engine.matched(rule, found, base, kept_by).span(base));
                put_word(slot, rule);
                return Step::Over;
            }
            What::Skip => {
                engine.set_span(base + found.end..base + found.end);
                return Step::Again(None);
            }
            What::Stray if kept_by.is_none() => {
                engine.set_span(base + found.start..base + found.end);
                let error = F::make(|| driver.engine.stray(&driver.context(text.input)));
                return give(slot, Err(error));
            }
            What::End if kept_by.is_none() && driver.may_end_quietly(situation) => {
                driver.engine.finish(base + found.end);
                return Step::Over;
            }
            _ => {
                let read = found.start..found.end;
                match driver.fall_back::<T, F>(slot, text, read, situation, kept_by) {
                    Ok(matched) => matched,
                    Err(step) => return step,
                }
            }
        };
        let span = matched.span(base);
        let slice = || text.cut(span.clone());
        if let Some(token) = T::__plain_token(&driver.handle, matched.rule, slice) {
            driver.engine.set_span(span);
            return give(slot, Ok(token));
        }
        let checker = checker.filter(|_| G::__Utf8Memo::IS_MEMO);
        match driver.run_code::<T, F>(slot, matched, text, checker, extras, situation) {
            Made::Item => Step::Over,
            Made::Skipped => Step::Again(None),
            Made::Kept => Step::Again(Some(matched.rule)),
        }
    }
}

/// What a step has come to.
pub(crate) enum Step {
    /// The slot has the item, unless the input is over or more of it is needed.
    Over,
    /// A match has given no item. If its rule has kept the text for the next, this is that rule.
    Again(Option<RuleId>),
}

/// Ends a step with an item, which goes into an empty slot.
#[inline(always)]
fn give<I>(slot: &mut Option<I>, item: I) -> Step {
    put(slot, item);
    Step::Over
}

#[inline(always)]
fn put_word<T: Grammar, E>(slot: &mut Item<T, E>, rule: RuleId) {
    if let Some(token) = T::__word(rule) {
        put(slot, Ok(token));
    }
}

impl<G: Grammar, X> Driver<G, X> {
    /// After an item, notes what the `after` and `when` options need to know.
    #[inline(always)]
    fn note_situation<'s, T, E>(&mut self, item: &Item<T, E>, extras: &mut X)
    where
        T: Build<'s, X, __Handle = G::__Handle>,
    {
        if let (Some(item), true) = (item, T::__HAS_AFTER) {
            let class = |token: &T| token.__class(&self.handle, self.engine.last());
            self.engine.set_last(item.as_ref().map_or(TokenClass::NONE, class));
        }
        if T::__HAS_WHEN && self.engine.is_peeking() {
            let switches = self.switches::<T>(extras);
            self.engine.set_peek_switches(switches);
        }
    }

    /// Whether the end of the input gives no item.
    #[inline]
    fn may_end_quietly(&self, situation: Situation) -> bool {
        G::__specials(&self.handle, self.engine.rules(situation)).eof.is_none()
            && self.engine.depth() == 0
    }

    /// For what the emitted code has left, after reading `read`: tries the table, and then the
    /// emitted tokens, and then the engine's fallback. Gives a match, or else ends the step.
    #[cold]
    #[inline(never)]
    fn fall_back<'s, T: Build<'s, X, Owned = G>, F: ErrorForm>(
        &mut self,
        slot: &mut Item<T, F::Error>,
        text: Text<'s>,
        read: Range<usize>,
        situation: Situation,
        mut kept_by: Option<RuleId>,
    ) -> Result<Matched, Step> {
        let cx = self.engine.context(G::__automaton(&self.handle), text.input);
        if let Some(matched) =
            self.engine.walk_table(cx.automaton, situation, &text, read, &mut kept_by)
        {
            return Ok(matched);
        }
        let kept = kept_by.map(|rule| Kept { start: self.engine.span().start, rule });
        if let Some((span, waiting)) = self.queue.as_deref_mut().and_then(|queue| queue.pop()) {
            self.engine.show(span.clone(), kept);
            let item = match waiting {
                Waiting::Emitted(queued) => Some(Ok(T::__revive(queued, text.cut(span)))),
                Waiting::Carried(item) => item.with(|item| item.revive(text.input)),
            };
            return Err(item.map_or(Step::Again(None), |item| give(slot, item.map_err(F::convert))));
        }
        let specials_of = &|rules| G::__specials(&self.handle, rules);
        match self.engine.advance(&cx, kept, Circumstances { situation, specials_of }) {
            Event::Match(matched) => Ok(matched),
            Event::Fault(fault) => {
                let error = F::make(|| self.engine.report(&self.context(text.input), fault));
                Err(give(slot, Err(error)))
            }
            Event::Nothing => Err(Step::Over),
        }
    }

    /// Runs the code of a match's rule.
    #[inline(always)]
    fn run_code<'s, T: Build<'s, X, Owned = G>, F: ErrorForm>(
        &mut self,
        slot: &mut Item<T, F::Error>,
        matched: Matched,
        text: Text<'s>,
        checker: Option<Utf8Checker<'_, 's>>,
        extras: &mut X,
        situation: Situation,
    ) -> Made {
        let Driver { engine, queue, undo, handle } = self;
        let base = text.input.base;
        let is_recorded = T::__code(matched.rule) != RuleCode::None
            && engine.is_peeking()
            && peek::prepare_undo::<T, X>(engine, undo.get_mut(), extras, matched, base, situation);
        let automaton = G::__automaton(handle);
        let maker = Maker { extras, engine, queue, automaton, text, checker, matched };
        let made = T::__run::<F>(matched.rule, maker, slot);
        if is_recorded {
            engine.record_end(made);
        }
        made
    }
}
