//! Turns the engine's matches into tokens of the user's type.

mod peek;

pub(crate) use peek::{Peeked, Peeking};

use alloc::boxed::Box;
use core::ops::Range;

use lexgen_core::automaton::Automaton;
use lexgen_core::fast::{Found, What};
use lexgen_core::input::Input;
use lexgen_core::nfa::{ModeId, RuleId, Situation, TokenClass};
use lexgen_core::program::Action;
use lexgen_core::raw::{MemoSlot, Utf8Checker};

use crate::callback::{Maker, put};
use crate::checkpoint::Checkpoint;
use crate::engine::{Circumstances, Context, Engine, Event, Kept, Made, Matched};
use crate::extras_undo::UndoSlot;
use crate::failure::ErrorForm;
use crate::grammar::Grammar;
use crate::make::{Build, RuleCode};
use crate::queue::{Queue, Waiting};
use crate::text::Text;
use crate::{Error, Location, Span};

pub(crate) type Item<T, E = Error> = Option<Result<T, E>>;

/// A lexer without its input and its extras. `G` is the token type's `Owned`.
pub(crate) struct Driver<G: Grammar, X> {
    engine: Engine,
    /// While it holds tokens, the engine's fast path is closed.
    queue: Option<Box<Queue<G>>>,
    undo: G::__Undo<X>,
    handle: G::__Handle,
}

/// What a step has come to.
enum Step {
    Item,
    /// A match has given no item. If its rule has kept the text for the next, this is that rule.
    Again(Option<RuleId>),
    /// The input is over, or more of it is needed.
    Exhausted,
}

/// Ends a step with an item, which goes into an empty slot.
#[inline(always)]
fn give<I>(slot: &mut Option<I>, item: I) -> Step {
    put(slot, item);
    Step::Item
}

impl<G: Grammar, X> Driver<G, X> {
    #[inline]
    pub(crate) fn new(engine: Engine, handle: G::__Handle) -> Self {
        Driver { engine, queue: None, undo: UndoSlot::EMPTY, handle }
    }

    /// Puts the next item into an empty slot, unless the input is over or more of it is needed.
    #[inline(always)]
    pub(crate) fn next<'s, T, F, S: ?Sized>(
        &mut self,
        slot: &mut Item<T, F::Error>,
        source: &'s S,
        read: impl Fn(&'s S) -> Text<'s> + Copy,
        mut checker: Option<Utf8Checker<'_, 's>>,
        extras: &mut X,
    ) where
        T: Build<'s, X, Owned = G, __Handle = G::__Handle>,
        F: ErrorForm,
    {
        let mut kept_by = None;
        while let Step::Again(rule) =
            self.step::<T, F, S>(slot, source, read, &mut checker, extras, kept_by)
        {
            kept_by = rule;
        }
        if let (Some(item), true) = (slot, T::__HAS_AFTER) {
            let class = |token: &T| token.__class(&self.handle, self.engine.last());
            self.engine.set_last(item.as_ref().map_or(TokenClass::NONE, class));
        }
        if T::__HAS_WHEN && self.engine.is_peeking() {
            let switches = self.switches::<T>(extras);
            self.engine.set_peek_switches(switches);
        }
    }

    /// Takes one match or error. If that makes an item, it goes into `slot`, which must be empty.
    /// `kept_by` is what the step before has said.
    ///
    /// This holds the emitted code, so the compiler inlines it only into a sole caller. The input
    /// comes as its `source` and how to `read` that, which fit in registers.
    #[inline]
    fn step<'s, T, F, S: ?Sized>(
        &mut self,
        slot: &mut Item<T, F::Error>,
        source: &'s S,
        read: impl FnOnce(&'s S) -> Text<'s>,
        checker: &mut Option<Utf8Checker<'_, 's>>,
        extras: &mut X,
        kept_by: Option<RuleId>,
    ) -> Step
    where
        T: Build<'s, X, Owned = G, __Handle = G::__Handle>,
        F: ErrorForm,
    {
        let text = read(source);
        let (base, kept_by) = (text.input.base, if G::__HAS_MORE { kept_by } else { None });
        let at = self.engine.span().end - base;
        let situation = T::__situation(&self.handle, extras, self.engine.last());
        let found = match self.engine.window(&text) {
            Some(window) => G::__scan(&self.handle, window, at, self.engine.rules(situation)),
            None => Found::unknown(at, at),
        };
        let matched = match found.what {
            What::Token(rule) => self.engine.matched(rule, found, base, kept_by),
            What::Skip => {
                self.engine.set_span(base + found.end..base + found.end);
                return Step::Again(None);
            }
            What::Stray if kept_by.is_none() => {
                self.engine.set_span(base + found.start..base + found.end);
                return give(slot, Err(F::make(|| self.engine.stray(&self.context(text.input)))));
            }
            What::End if kept_by.is_none() && self.may_end_quietly(situation) => {
                self.engine.finish(base + found.end);
                return Step::Exhausted;
            }
            _ => {
                match self.fall_back::<T, F>(slot, text, found.start..found.end, situation, kept_by)
                {
                    Ok(matched) => matched,
                    Err(step) => return step,
                }
            }
        };
        let span = matched.span(base);
        if let Some(token) = T::__plain_token(&self.handle, matched.rule, || text.cut(span.clone()))
        {
            self.engine.set_span(span);
            return give(slot, Ok(token));
        }
        let is_checked = G::__Utf8Memo::IS_MEMO && !text.is_str();
        let checker = checker.as_mut().filter(|_| is_checked).map(Utf8Checker::reborrow);
        match self.run_code::<T, F>(slot, matched, text, checker, extras, situation) {
            Made::Item => Step::Item,
            Made::Skipped => Step::Again(None),
            Made::Kept => Step::Again(Some(matched.rule)),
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
            Event::Nothing => Err(Step::Exhausted),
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

    #[inline(always)]
    pub(crate) fn engine(&self) -> &Engine {
        &self.engine
    }

    #[inline(always)]
    pub(crate) fn context<'a>(&'a self, input: Input<'a>) -> Context<'a> {
        self.engine.context(G::__automaton(&self.handle), input)
    }

    /// For what changes the engine alone, between two items.
    #[inline]
    pub(crate) fn with_engine<R>(
        &mut self,
        input: Input,
        work: impl FnOnce(&mut Engine, &Context) -> R,
    ) -> R {
        let cx = self.engine.context(G::__automaton(&self.handle), input);
        work(&mut self.engine, &cx)
    }

    #[inline(always)]
    pub(crate) fn span(&self) -> Span {
        self.engine.span()
    }

    pub(crate) fn set_max_depth(&mut self, depth: usize) {
        self.engine.set_max_depth(depth);
    }

    /// Whether the last item has been returned.
    pub(crate) fn is_done(&self) -> bool {
        self.engine.is_done_shown() && self.queue_shown().is_none()
    }

    /// Changes the mode for the parser. There must be no peek.
    fn act(&mut self, input: Input, action: Action) -> Result<(), Error> {
        self.with_engine(input, |engine, cx| {
            engine.act(cx, action, engine.span()).map_err(|fault| engine.report(cx, fault))
        })
    }

    /// The same for a switch, which some parsers make at every token.
    #[inline(always)]
    pub(crate) fn switch_mode(&mut self, mode: ModeId) {
        self.engine.switch_mode(mode);
    }

    /// Returns the extras. The input at hand begins at offset `first`.
    pub(crate) fn resume(&mut self, checkpoint: Checkpoint<G, X>, first: usize) -> X {
        let (snapshot, queue, extras) = checkpoint.into_parts();
        self.engine.resume(snapshot, queue.is_some(), first);
        self.queue = queue.map(Box::new);
        self.undo = UndoSlot::EMPTY;
        extras
    }

    /// Lets the next item come by the fast path, if it may.
    #[inline]
    pub(crate) fn open_fast_path(&mut self, input: Input) {
        self.with_engine(input, Engine::open_fast_path);
    }

    /// Lengthens the item last returned. There must be no peek.
    #[inline]
    pub(crate) fn bump(&mut self, input: Input, bytes: usize) {
        self.engine.lengthen_item(G::__automaton(&self.handle), input, bytes);
    }

    /// There must be no peek.
    #[inline]
    pub(crate) fn set_origin(&mut self, offset: usize, location: Location) {
        self.engine.set_origin(offset, location);
        self.queue = None;
    }

    /// There must be no peek.
    pub(crate) fn jump(&mut self, input: Input, offset: usize) {
        self.with_engine(input, |engine, cx| engine.jump(cx, offset));
        self.queue = None;
    }

    /// Goes on where the engine of a nested lexer with these rules has stopped.
    #[inline]
    pub(crate) fn go_on_after(&mut self, input: Input, inner: &Engine, rules: &Automaton) {
        let has_queue = self.queue.as_deref().is_some_and(|queue| !queue.is_empty());
        self.with_engine(input, |engine, cx| {
            let cursor = inner.standpoint().cursor;
            engine.learn_from(cx, inner, rules, cursor);
            engine.go_on_from(cx, cursor, has_queue);
        });
    }

    /// A driver for other rules at the same place. There must be no peek.
    #[inline]
    pub(crate) fn hand_over<H: Grammar, Y>(
        mut self,
        input: Input,
        handle: H::__Handle,
    ) -> Driver<H, Y> {
        let cx = self.engine.context(G::__automaton(&self.handle), input);
        self.engine.hand_over(&cx, H::__automaton(&handle));
        Driver::new(self.engine, handle)
    }

    /// A clone, if the engine [is plain](Engine::is_plain).
    #[inline]
    pub(crate) fn copy(&self) -> Self {
        Driver::new(self.engine.copy(), self.handle.clone())
    }

    /// A clone, made in constant time on average.
    pub(crate) fn fork(&self, input: Input) -> Self
    where
        X: Clone,
    {
        let mut undo: G::__Undo<X> = UndoSlot::EMPTY;
        if let (Some(copy), Some(own)) = (undo.get_mut(), self.undo.get()) {
            *copy = own.clone();
        }
        let is_needed = |queue: &&Queue<G>| !queue.is_empty() || self.engine.is_peeking();
        Driver {
            engine: self.engine.fork(&self.context(input)),
            queue: self.queue.as_deref().filter(is_needed).cloned().map(Box::new),
            undo,
            handle: self.handle.clone(),
        }
    }
}
