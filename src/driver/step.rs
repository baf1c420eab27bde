//! The way from a call of `next` to a token.

use core::ops::Range;

use lexgen_core::fast::{Found, What};
use lexgen_core::nfa::{RuleId, Situation, TokenClass};
use lexgen_core::raw::{MemoSlot, Utf8Checker};

use super::{Driver, Item, peek};
use crate::error::ErrorForm;
use crate::scan::{Event, Matched};
use crate::text::Text;
use crate::token::{Build, Grammar, Maker, Queue, RuleCode, Slot, Step, Waiting};

/// A driver with the text that it lexes. A call that is not inlined needs only one pointer to it.
pub(crate) trait Lexing<'s, G: Grammar, X> {
    fn parts(&mut self) -> (&mut Driver<G, X>, Text<'s>, Option<Utf8Checker<'_, 's>>);

    /// The next item, unless the input is over or more of it is needed. There must be no peek.
    #[inline(always)]
    fn next<T, F>(&mut self, extras: &mut X) -> Item<T, F::Error>
    where
        T: Build<'s, X, Owned = G, __Handle = G::__Handle>,
        F: ErrorForm,
    {
        let item = self.scan::<T, F>(extras);
        if let Some(item) = &item {
            self.parts().0.note_returned(item);
        }
        item
    }

    /// The same during a peek.
    #[inline(always)]
    fn peek<T, F>(&mut self, extras: &mut X) -> Item<T, F::Error>
    where
        T: Build<'s, X, Owned = G, __Handle = G::__Handle>,
        F: ErrorForm,
    {
        let item = self.scan::<T, F>(extras);
        self.parts().0.note_situation::<T>(extras);
        item
    }

    #[inline(always)]
    fn scan<T, F>(&mut self, extras: &mut X) -> Item<T, F::Error>
    where
        T: Build<'s, X, Owned = G, __Handle = G::__Handle>,
        F: ErrorForm,
    {
        let mut keeper = None;
        loop {
            if let Step::Over(item) = self.step::<T, F>(extras, &mut keeper) {
                return item;
            }
        }
    }

    /// Takes one match or error. `keeper` is the rule that has kept the text of the step before, if any.
    ///
    /// This holds the emitted code, so the compiler inlines it only into a sole caller.
    #[inline]
    fn step<T, F>(&mut self, extras: &mut X, keeper: &mut Option<RuleId>) -> Step<T, F::Error>
    where
        T: Build<'s, X, Owned = G, __Handle = G::__Handle>,
        F: ErrorForm,
    {
        let (driver, text, checker) = self.parts();
        let Driver { engine, handle, .. } = driver;
        let (base, kept_by) = (text.input.base, if G::__HAS_MORE { keeper.take() } else { None });
        let at = engine.span().end - base;
        let situation = T::__situation(handle, extras, engine.state().last());
        let found = match engine.window(text.input, text.is_str()) {
            Some(window) => G::__scan(handle, window, at, engine.rules(situation)),
            None => Found::unknown(at, at),
        };
        // With the rule in a variable of its own, and no work before the matches on it, the compiler
        // can lead each accept of the emitted code straight to its rule's arm.
        let (rule, matched) = match found.what {
            What::Token(rule) => (rule, engine.matched(rule, found, base, kept_by)),
            What::Word(rule) => {
                engine.set_span(engine.matched(rule, found, base, kept_by).span(base));
                return Step::Over(T::__word(rule).map(Ok));
            }
            What::Skip => {
                engine.set_span(base + found.end..base + found.end);
                return Step::Skipped;
            }
            What::Stray if kept_by.is_none() => {
                engine.set_span(base + found.start..base + found.end);
                let error = F::make(|| driver.engine.stray(&driver.context(text.input)));
                return Step::item(Err(error));
            }
            What::End if kept_by.is_none() && driver.may_end_quietly(situation) => {
                driver.engine.finish(base + found.end);
                return Step::Over(None);
            }
            _ => {
                let read = found.start..found.end;
                match driver.fall_back::<T, F>(text, read, situation, kept_by) {
                    Ok(matched) => (matched.rule, matched),
                    Err(step) => return step,
                }
            }
        };
        let slice = || text.cut(matched.span(base));
        if let Some(token) = T::__plain_token(&driver.handle, rule, slice) {
            driver.engine.set_span(matched.span(base));
            return Step::item(Ok(token));
        }
        let checker = checker.filter(|_| G::__Utf8Memo::IS_MEMO);
        let step = driver.run_code::<T, F>(rule, matched, text, checker, extras, situation);
        if let (Step::Kept, true) = (&step, G::__HAS_MORE) {
            *keeper = Some(rule);
        }
        step
    }
}

impl<G: Grammar, X> Driver<G, X> {
    /// Notes an item that is being returned, for `after`.
    #[inline(always)]
    pub(crate) fn note_returned<T: Grammar<__Handle = G::__Handle>, E>(
        &mut self,
        item: &Result<T, E>,
    ) {
        if T::__HAS_AFTER {
            let class = |token: &T| token.__class(&self.handle, self.engine.state().last());
            self.engine.set_last(item.as_ref().map_or(TokenClass::NONE, class));
        }
    }

    /// Whether the end of the input gives no item.
    #[inline]
    fn may_end_quietly(&self, situation: Situation) -> bool {
        G::__specials(&self.handle, self.engine.rules(situation)).eof.is_none()
            && self.engine.state().depth() == 0
    }

    /// For what the emitted code has left, after reading `read`: a token that a callback has emitted,
    /// or else what the engine finds. Gives a match, or else ends the step.
    #[cold]
    #[inline(never)]
    fn fall_back<'s, T: Build<'s, X, Owned = G>, F: ErrorForm>(
        &mut self,
        text: Text<'s>,
        read: Range<usize>,
        situation: Situation,
        kept_by: Option<RuleId>,
    ) -> Result<Matched, Step<T, F::Error>> {
        let waiting = |queue: &Queue<G>| queue.get(self.engine.state().waiting().next()?);
        if let Some((span, waiting)) = self.queue.get().and_then(waiting) {
            self.engine.take_emitted(span.clone(), kept_by);
            let item = match waiting {
                Waiting::Emitted(queued) => Some(Ok(T::__revive(queued, text.cut(span)))),
                Waiting::Carried(item) => item.with(|item| item.revive(text.input)),
            };
            return Err(item.map_or(Step::Skipped, |item| Step::item(item.map_err(F::convert))));
        }
        let cx = self.engine.context(G::__automaton(&self.handle), text.input);
        let specials_of = &|rules| G::__specials(&self.handle, rules);
        match self.engine.scan(&cx, read, kept_by, situation, specials_of) {
            Event::Match(matched) => Ok(matched),
            Event::Fault(fault) => {
                let error = F::make(|| self.engine.report(&self.context(text.input), fault));
                Err(Step::item(Err(error)))
            }
            Event::Nothing => Err(Step::Over(None)),
        }
    }

    /// Runs the code of a match's rule.
    #[inline(always)]
    fn run_code<'s, T: Build<'s, X, Owned = G>, F: ErrorForm>(
        &mut self,
        rule: RuleId,
        matched: Matched,
        text: Text<'s>,
        checker: Option<Utf8Checker<'_, 's>>,
        extras: &mut X,
        situation: Situation,
    ) -> Step<T, F::Error> {
        let Driver { engine, queue, peeked, handle } = self;
        let (automaton, mut is_recorded) = (G::__automaton(handle), false);
        let step = T::__run::<F>(
            rule,
            // An unoptimized build would give each rule's copy its own part of the stack.
            #[cfg_attr(not(debug_assertions), inline(always))]
            |code| {
                if code != RuleCode::Plain && engine.is_peeking() {
                    let (peeked, base) = (peeked.get_mut(), text.input.base);
                    is_recorded = peek::prepare_undo::<T, X>(
                        engine, peeked, extras, code, matched, base, situation,
                    );
                }
                Maker { extras, engine, queue: queue.get_mut(), automaton, text, checker, matched }
            },
        );
        if is_recorded {
            engine.record_result(&engine.context(automaton, text.input), step.outcome());
        }
        step
    }
}
