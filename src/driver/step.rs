//! The path from a call of `next` to a token.

use core::ops::Range;

use lexgen_core::fast::{Found, What};
use lexgen_core::nfa::{RuleId, Situation, TokenClass};
use lexgen_core::raw::{MemoSlot, Utf8Checker};

use super::peek::PeekRecorder;
use super::{Driver, Item};
use crate::Error;
use crate::error::ErrorForm;
use crate::scan::{Engine, Event, Matched, Reach};
use crate::text::Text;
use crate::token::{Build, Grammar, MatchContext, Slot, Step, Waiting};

/// Where a step gets its match. The step must call the finder itself: the compiler jumps from an
/// accepting state of the emitted code straight to that rule's arm only if it sees both in one
/// function.
pub(crate) trait Finder {
    fn find<G: Grammar, X, R: Reach>(
        self,
        driver: &Driver<G, X>,
        text: &Text,
        situation: Situation,
    ) -> Found;
}

struct EmittedCode;

impl Finder for EmittedCode {
    #[inline(always)]
    fn find<G: Grammar, X, R: Reach>(
        self,
        driver: &Driver<G, X>,
        text: &Text,
        situation: Situation,
    ) -> Found {
        let Driver { engine, handle, .. } = driver;
        let at = engine.indices().end;
        match engine.window_for_code::<R>(text) {
            Some(window) => G::__scan(handle, window, at, engine.rules(situation)),
            None => Found::unknown(at, at),
        }
    }
}

/// A list runs the emitted code itself, and passes on each result that it cannot add by itself.
impl Finder for Found {
    #[inline(always)]
    fn find<G: Grammar, X, R: Reach>(self, _: &Driver<G, X>, _: &Text, _: Situation) -> Found {
        self
    }
}

/// A driver with the text that it lexes. A call that is not inlined needs only one pointer to it.
pub(crate) trait Lexing<'s, G: Grammar, X> {
    type Reach: Reach;

    fn driver(&mut self) -> &mut Driver<G, X>;

    fn text(&self) -> Text<'s>;

    /// A debug build copies this whole tuple at each call, so use `driver` or `text` where one of
    /// them is enough.
    fn parts(&mut self) -> (&mut Driver<G, X>, Text<'s>, Option<Utf8Checker<'_, 's>>);

    /// The next item, or `None` if the input is over or a stream needs more. There must be no peek.
    #[inline(always)]
    fn next<T, F>(&mut self, extras: &mut X) -> Item<T, F::Error>
    where
        T: Build<'s, X, Owned = G, __Handle = G::__Handle>,
        F: ErrorForm,
    {
        let mut item = None;
        self.scan::<T, F>(extras, &mut item);
        self.driver().note_scanned(&item);
        item
    }

    /// Writes the next item into `item`, which must be `None`. A peek must have been begun.
    #[inline(always)]
    fn peek<T, F>(&mut self, extras: &mut X, item: &mut Item<T, F::Error>)
    where
        T: Build<'s, X, Owned = G, __Handle = G::__Handle>,
        F: ErrorForm,
    {
        self.scan::<T, F>(extras, item);
        self.driver().note_situation::<T>(extras);
    }

    /// Writes the next item into `item`, which must be `None`.
    #[inline(always)]
    fn scan<T, F>(&mut self, extras: &mut X, item: &mut Item<T, F::Error>)
    where
        T: Build<'s, X, Owned = G, __Handle = G::__Handle>,
        F: ErrorForm,
    {
        if const { Self::Reach::STREAM && G::__IS_SMALL } {
            // Handing a stream's buffer to a function costs a third as much as such a scan does. So
            // each caller gets its own copy of the scan.
            let mut keeper = None;
            while !self.step::<T, F>(EmittedCode, extras, &mut keeper, item) {}
        } else if const { size_of::<Item<T, F::Error>>() <= size_of::<usize>() } {
            // A wide load of a value that was stored in parts must wait for those stores. So an item
            // comes back in a register if it fits one. Otherwise it is written where the caller wants
            // it, and never copied.
            *item = self.scan_to_register::<T, F>(extras);
        } else {
            // The loop is here, and not around the emitted code. Inside a loop, the compiler would load
            // the constants of all that code's states at every call.
            let mut keeper = None;
            while !self.step_to_memory::<T, F>(extras, &mut keeper, item) {}
        }
    }

    /// Either this function or `step_to_memory` holds the emitted code. It is large, so the
    /// compiler inlines it only if it has one caller.
    #[inline]
    fn scan_to_register<T, F>(&mut self, extras: &mut X) -> Item<T, F::Error>
    where
        T: Build<'s, X, Owned = G, __Handle = G::__Handle>,
        F: ErrorForm,
    {
        let (mut keeper, mut item) = (None, None);
        while !self.step::<T, F>(EmittedCode, extras, &mut keeper, &mut item) {}
        item
    }

    #[inline]
    fn step_to_memory<T, F>(
        &mut self,
        extras: &mut X,
        keeper: &mut Option<RuleId>,
        item: &mut Item<T, F::Error>,
    ) -> bool
    where
        T: Build<'s, X, Owned = G, __Handle = G::__Handle>,
        F: ErrorForm,
    {
        self.step::<T, F>(EmittedCode, extras, keeper, item)
    }

    /// Handles one match or error, and returns whether that ends the scan. `keeper` is the `more`
    /// rule that has kept the text of the previous step, if any.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn step<T, F>(
        &mut self,
        finder: impl Finder,
        extras: &mut X,
        keeper: &mut Option<RuleId>,
        item: &mut Item<T, F::Error>,
    ) -> bool
    where
        T: Build<'s, X, Owned = G, __Handle = G::__Handle>,
        F: ErrorForm,
    {
        let text = self.text();
        let driver = self.driver();
        let kept_by = if G::__HAS_MORE { keeper.take() } else { None };
        let situation = driver.situation::<T>(extras);
        let found = finder.find::<G, X, Self::Reach>(driver, &text, situation);
        let engine = &mut driver.engine;
        // The rule is in a variable of its own, and no work comes before the `match` on it. That
        // lets the compiler jump from each accepting state of the emitted code straight to its
        // rule's arm.
        let (rule, matched) = match found.what {
            What::Token(rule) => (rule, engine.matched(rule, found, kept_by)),
            What::Word(rule) => {
                engine.set_indices(engine.matched(rule, found, kept_by).item());
                let Some(token) = T::__word(rule) else { return true };
                return put_token(token, item);
            }
            What::Skip => {
                engine.set_indices(found.end..found.end);
                return false;
            }
            What::Stray if kept_by.is_none() => {
                engine.set_indices(found.start..found.end);
                return Step::item(Err(F::make(|| self.stray()))).put(item);
            }
            What::End if kept_by.is_none() && driver.has_no_item_at_end(situation) => {
                driver.engine.finish(found.end);
                return true;
            }
            What::Starved
                if Self::Reach::STREAM
                    && kept_by.is_none()
                    && driver.engine.may_wait(found, &text.input) =>
            {
                driver.engine.set_indices(found.start..found.start);
                return true;
            }
            _ => {
                let read = found.start..found.end;
                match self.fall_back::<T, F>(read, situation, kept_by) {
                    Ok(matched) => (matched.rule, matched),
                    Err(step) => return step.put(item),
                }
            }
        };
        // Loading these again is cheaper than keeping them in registers across the call above.
        let text = self.text();
        let driver = self.driver();
        let token = T::__plain_token(
            &driver.handle,
            rule,
            #[inline(always)]
            || text.cut(driver.engine.state().span_of(matched.item())),
        );
        if let Some(token) = token {
            driver.engine.set_indices(matched.item());
            return put_token(token, item);
        }
        let (driver, text, checker) = self.parts();
        let checker = checker.filter(|_| G::__Utf8Memo::IS_MEMO);
        let step = driver.run_code::<T, F>(rule, matched, text, checker, extras, situation);
        if let (Step::Kept, true) = (&step, G::__HAS_MORE) {
            *keeper = Some(rule);
        }
        step.put(item)
    }

    /// The error for an item of one byte that begins no token.
    #[inline(never)]
    fn stray(&mut self) -> Error {
        let (driver, text, _) = self.parts();
        driver.engine.stray(&driver.context(text.input))
    }

    /// Finds the match for which the emitted code has read `read` and given up. `Err` ends the step
    /// without a match.
    #[cold]
    #[inline(never)]
    fn fall_back<T: Build<'s, X, Owned = G>, F: ErrorForm>(
        &mut self,
        read: Range<usize>,
        situation: Situation,
        kept_by: Option<RuleId>,
    ) -> Result<Matched, Step<T, F::Error>> {
        let (driver, text, _) = self.parts();
        if let Some(step) = driver.take_emitted::<T, F>(text, kept_by) {
            return Err(step);
        }
        let cx = driver.engine.context(G::__automaton(&driver.handle), text.input);
        let specials_of = &|rules| G::__specials(&driver.handle, rules);
        match driver.engine.scan::<Self::Reach>(&cx, read, kept_by, situation, specials_of) {
            Event::Match(matched) => Ok(matched),
            Event::Fault(fault) => {
                let error = F::make(|| driver.engine.report(&driver.context(text.input), fault));
                Err(Step::item(Err(error)))
            }
            Event::Nothing => Err(Step::Over(None)),
        }
    }
}

/// Does what [`Step::put`] does for a token, without the copies that a debug build makes of a
/// `Step`.
#[inline(always)]
fn put_token<T, E>(token: T, place: &mut Item<T, E>) -> bool {
    core::mem::forget(place.replace(Ok(token)));
    true
}

impl<G: Grammar, X> Driver<G, X> {
    /// Must follow a scan that was no peek.
    #[inline(always)]
    pub(crate) fn note_scanned<T: Grammar<__Handle = G::__Handle>, E>(
        &mut self,
        item: &Item<T, E>,
    ) {
        self.engine.confirm_no_peek();
        if let (true, Some(item)) = (T::__HAS_AFTER, item) {
            self.note_returned(item);
        }
    }

    /// Notes an item that is being returned, for `after`.
    #[inline(always)]
    pub(crate) fn note_returned<T: Grammar<__Handle = G::__Handle>, E>(
        &mut self,
        item: &Result<T, E>,
    ) {
        if T::__HAS_AFTER {
            self.engine.set_last(match item {
                Ok(token) => self.class_of(Some(token)),
                Err(_) => T::__error_class(&self.handle),
            });
        }
    }

    /// Notes a token that a list has made by itself, for `after`.
    #[inline]
    pub(crate) fn note_token<T: Grammar<__Handle = G::__Handle>>(&mut self, token: Option<&T>) {
        if T::__HAS_AFTER {
            self.engine.set_last(self.class_of(token));
        }
    }

    /// The situation in which the next scan runs.
    #[inline(always)]
    pub(crate) fn situation<'s, T: Build<'s, X, __Handle = G::__Handle>>(
        &self,
        extras: &mut X,
    ) -> Situation {
        T::__situation(&self.handle, extras, self.engine.state().last())
    }

    /// The class that the last token would have if `token` were returned now. `None` stands for the
    /// start.
    #[inline]
    pub(crate) fn class_of<T: Grammar<__Handle = G::__Handle>>(
        &self,
        token: Option<&T>,
    ) -> TokenClass {
        token.map_or(TokenClass::NONE, |it| it.__class(&self.handle, self.engine.state().last()))
    }

    /// Whether the end of the input gives neither an `#[eof]` token nor an error.
    #[inline]
    fn has_no_item_at_end(&self, situation: Situation) -> bool {
        G::__specials(&self.handle, self.engine.rules(situation)).eof.is_none()
            && self.engine.state().depth() == 0
    }

    /// The step that returns the first emitted token in the queue, if there is one. After the last
    /// emitted token it is an empty step, so that the emitted code finds the next token.
    fn take_emitted<'s, T: Build<'s, X, Owned = G>, F: ErrorForm>(
        &mut self,
        text: Text<'s>,
        kept_by: Option<RuleId>,
    ) -> Option<Step<T, F::Error>> {
        let queue = self.queue.get()?;
        let Some(index) = self.engine.state().waiting().next() else {
            let has_left = kept_by.is_none() && self.with_engine(text.input, Engine::leave_emitted);
            return has_left.then_some(Step::Skipped);
        };
        let (span, waiting) = queue.get(index)?;
        self.engine.take_emitted(span.clone(), kept_by);
        let item = match waiting {
            Waiting::Emitted(queued) => Some(Ok(T::__revive(queued, text.cut(span)))),
            Waiting::Carried(item) => item.with(|item| item.revive(text.input)),
        };
        Some(item.map_or(Step::Skipped, |item| Step::item(item.map_err(F::convert))))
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
        let (queue, automaton) = (queue.get_mut(), G::__automaton(handle));
        let context = MatchContext { extras, engine, queue, automaton, text, checker, matched };
        let mut runner = PeekRecorder::new(context, peeked.get_mut(), situation);
        let step = T::__run::<F>(rule, &mut runner);
        runner.finish(step.fate());
        step
    }
}
