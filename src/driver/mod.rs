//! Turns the engine's matches into tokens of the user's type.

mod peek;

pub(crate) use peek::Peeked;

use alloc::boxed::Box;

use lexgen_core::input::Input;
use lexgen_core::nfa::ModeId;
use lexgen_core::program::Action;
use lexgen_core::table::Found;

use crate::callback::{Match, NoToken};
use crate::checkpoint::Checkpoint;
use crate::engine::{Actor, Context, Engine, Event, Kept, Matched, Quick};
use crate::grammar::{Grammar, Specials};
use crate::make::Build;
use crate::queue::Queue;
use crate::text::Text;
use crate::trail::{Trail, TrailSlot};
use crate::{Error, Location, Span};

pub(crate) type Item<T> = Option<Result<T, Error>>;

/// Whether the input limits the length of a token.
pub(crate) const IN_MEMORY: bool = false;
pub(crate) const STREAMED: bool = true;

/// A lexer without its input and its extras. `G` is the token type's `Owned`.
pub(crate) struct Driver<G: Grammar, X> {
    engine: Engine,
    /// While it holds tokens, the engine takes no quick path.
    queue: Option<Box<Queue<G>>>,
    trail: G::__Trail<X>,
    handle: G::__Handle,
}

/// What a rule's code has made of a match.
pub(crate) enum Made<T> {
    Item(Result<T, Error>),
    /// No item, but perhaps text for the next.
    Nothing(Option<Kept>),
}

enum Next<T> {
    Match(Matched),
    Extended(Matched),
    Item(Item<T>),
}

impl<G: Grammar, X> Driver<G, X> {
    #[inline(always)]
    pub(crate) fn in_memory(handle: G::__Handle, text: &[u8]) -> Self {
        Driver::with(Engine::new(G::__automaton(&handle), G::__table(&handle), text), handle)
    }

    pub(crate) fn streamed(handle: G::__Handle) -> Self {
        Driver::with(Engine::unstarted(), handle)
    }

    #[inline(always)]
    fn with(engine: Engine, handle: G::__Handle) -> Self {
        Driver { engine, queue: None, trail: TrailSlot::EMPTY, handle }
    }

    #[inline(always)]
    pub(crate) fn listed<'a>(&self, input: impl FnOnce() -> Input<'a>) -> Option<Found> {
        self.engine.listed(G::__table(&self.handle), input)
    }

    #[inline(always)]
    pub(crate) fn walk(&self, input: &Input) -> Found {
        self.engine.walk(G::__table(&self.handle), input, G::__HAS_MODES)
    }

    #[inline(always)]
    pub(crate) fn usual_stray(&self, input: &Input) -> Option<Found> {
        self.engine.usual_stray(G::__table(&self.handle), input)
    }

    /// The next token, if it is listed or a short walk away.
    #[inline(always)]
    pub(crate) fn find(&self, input: &Input) -> Found {
        match self.listed(|| *input) {
            Some(found) => found,
            None => self.walk(input),
        }
    }

    /// Makes a token that was found, if it needs no code to run.
    #[inline(always)]
    fn make_plain<'s, T: Build<'s, X, Owned = G, __Handle = G::__Handle>>(
        &self,
        found: Found,
        text: impl FnOnce() -> Text<'s>,
    ) -> Option<T> {
        T::__plain(&self.handle, found.ending.0, || text().cut(found.start..found.end))
    }

    /// Takes a token that was found, if it needs no code to run: the path of most tokens.
    #[inline(always)]
    pub(crate) fn take_plain<'s, T: Build<'s, X, Owned = G, __Handle = G::__Handle>>(
        &mut self,
        found: Found,
        text: impl FnOnce() -> Text<'s>,
    ) -> Option<T> {
        let token = self.make_plain(found, text);
        #[allow(clippy::redundant_pattern_matching, reason = "no call in a debug build")]
        if let Some(_) = token {
            self.engine.pass(found);
        }
        token
    }

    /// The error, if a walk has found a stray byte.
    #[inline(always)]
    pub(crate) fn take_stray(&mut self, found: Found, input: Input) -> Option<Error> {
        if !self.engine.pass_stray(found, G::__HAS_MODES) {
            return None;
        }
        Some(self.engine.stray(&self.context(input)))
    }

    /// Ends lexing, if the end of the input was found and gives no item.
    #[inline(always)]
    pub(crate) fn ends_quietly(&mut self, found: Found) -> bool {
        found.ending.is_skip()
            && matches!(G::__specials(self.engine.mode()), Specials { eof: None, .. })
            && self.engine.finish_quietly(found.end)
    }

    /// Takes a sure token that was found and has code to run. There must be no peek.
    #[inline(always)]
    pub(crate) fn take_with_code<'s, T: Build<'s, X, Owned = G>>(
        &mut self,
        found: Found,
        text: &Text<'s>,
        extras: &mut X,
    ) -> Made<T> {
        let matched = self.engine.pass_match(found, &mut None);
        self.run_code(matched, false, text, extras)
    }

    /// The next item, which `kept` goes before. `None` means that the input is over, or that more
    /// of it is needed. `known` is what [`Driver::find`] gives here, if the caller has asked.
    #[inline(always)]
    pub(crate) fn next<
        's,
        T: Build<'s, X, Owned = G, __Handle = G::__Handle>,
        const LIMITED: bool,
    >(
        &mut self,
        text: &Text<'s>,
        extras: &mut X,
        mut kept: Option<Kept>,
        mut known: Option<Found>,
    ) -> Item<T> {
        loop {
            let mut input = text.input;
            if LIMITED {
                let start = kept.map_or(self.engine.span().end, |kept| kept.start);
                input = input.until(start.saturating_add(self.engine.max_token()));
            }
            let found = match known {
                Some(found) => found,
                None => self.find(&input),
            };
            known = None;
            let (matched, is_extended) = if found.ending.is_rule() {
                (self.engine.pass_match(found, &mut kept), false)
            } else {
                match self.next_with_care(*text, input, found, kept) {
                    Next::Match(matched) => (matched, false),
                    Next::Extended(matched) => (matched, true),
                    Next::Item(item) => return item,
                }
            };
            if let Some(token) =
                T::__plain(&self.handle, matched.rule.0, || text.cut(self.engine.span()))
            {
                return Some(Ok(token));
            }
            let stands = self.engine.is_peeking()
                && T::__reaches_extras(matched.rule)
                && !peek::save_extras::<T, X>(self.trail.get_mut(), extras, matched.rule);
            match self.run_code(matched, is_extended, text, extras) {
                Made::Item(item) => return Some(item),
                Made::Nothing(before) => kept = before,
            }
            if stands {
                peek::let_skip_stand(&mut self.engine, self.trail.get_mut());
            }
        }
    }

    #[inline(always)]
    fn run_code<'s, T: Build<'s, X, Owned = G>>(
        &mut self,
        matched: Matched,
        is_extended: bool,
        text: &Text<'s>,
        extras: &mut X,
    ) -> Made<T> {
        let Driver { engine, queue, handle, .. } = self;
        let mut found = Match::new(matched, engine, queue, extras, G::__automaton(handle), text);
        if !is_extended {
            if let Some(extender) = T::__extender(matched.rule, &mut found) {
                engine.extend(matched, extender);
                return Made::Nothing(None);
            }
        }
        let token = T::__build(matched.rule, &mut found);
        if let Err(error) = found.conclude() {
            return Made::Item(Err(error));
        }
        match token {
            Ok(token) => Made::Item(Ok(token)),
            Err(NoToken::Error(error)) => Made::Item(Err(error)),
            Err(NoToken::Skip) => Made::Nothing(None),
            Err(NoToken::More) => {
                Made::Nothing(Some(Kept { start: engine.span().start, rule: matched.rule }))
            }
        }
    }

    /// `found` is no rule's, and was found in `input`, which is as much of the text as may be.
    #[inline(never)]
    fn next_with_care<'s, T: Build<'s, X, Owned = G, __Handle = G::__Handle>>(
        &mut self,
        text: Text<'s>,
        input: Input,
        found: Found,
        mut kept: Option<Kept>,
    ) -> Next<T> {
        let table = G::__automaton(&self.handle).table();
        match self.engine.walk_on(table, &input, found, &mut kept) {
            Quick::Match(matched) => return Next::Match(matched),
            Quick::Stray => {
                return Next::Item(Some(Err(self.engine.stray(&self.context(text.input)))));
            }
            Quick::NeedsCare => {}
        }
        let is_all_at_hand = !text.input.finished && input.end() == text.input.end();
        if is_all_at_hand && kept.is_none() && self.engine.waits_lightly(table, &input) {
            return Next::Item(None);
        }
        if let Some((span, queued)) = self.queue.as_mut().and_then(|queue| queue.pop()) {
            self.engine.show(span.clone(), kept);
            return Next::Item(Some(Ok(T::__revive(queued, text.cut(span)))));
        }
        let cx = self.engine.context(G::__automaton(&self.handle), text.input);
        match self.engine.advance(&cx, kept, G::__specials(self.engine.mode())) {
            Event::Match(matched) => Next::Match(matched),
            Event::Extended(matched) => Next::Extended(matched),
            Event::Error(error) => Next::Item(Some(Err(error))),
            Event::Nothing => Next::Item(None),
        }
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
        self.with_engine(input, |engine, cx| engine.act(cx, action, Actor::Code, engine.span()))
    }

    /// The same for a switch, which some parsers make at every token.
    #[inline(always)]
    pub(crate) fn switch_mode(&mut self, mode: ModeId) {
        self.engine.switch_mode(mode);
    }

    /// The state after the item last returned.
    pub(crate) fn checkpoint(&self, input: Input, extras: &X) -> Checkpoint<G, X>
    where
        X: Clone,
    {
        let extras = match self.trail.get() {
            Some(Trail::Saved(before)) => before,
            _ => extras,
        };
        let queue = self.queue_shown();
        let snapshot = self.engine.snapshot(&self.context(input), queue.is_some());
        Checkpoint::new(snapshot, queue, extras.clone())
    }

    /// Returns the extras. The input at hand begins at offset `first`.
    pub(crate) fn resume(&mut self, checkpoint: Checkpoint<G, X>, first: usize) -> X {
        let (snapshot, queue, extras) = checkpoint.into_parts();
        self.engine.resume(snapshot, queue.is_some(), first);
        self.queue = queue.map(Box::new);
        self.trail = TrailSlot::EMPTY;
        extras
    }

    pub(crate) fn set_origin(&mut self, offset: usize, location: Location) {
        self.engine.set_origin(offset, location);
        self.queue = None;
    }

    /// There must be no peek.
    pub(crate) fn jump(&mut self, input: Input, offset: usize) {
        self.with_engine(input, |engine, cx| engine.jump(cx, offset));
        self.queue = None;
    }

    /// A driver for other rules at the same place. There must be no peek.
    #[inline]
    pub(crate) fn hand_over<H: Grammar, Y>(
        self,
        input: Input,
        handle: H::__Handle,
    ) -> Driver<H, Y> {
        let cx = self.engine.context(G::__automaton(&self.handle), input);
        Driver::with(self.engine.hand_over(&cx, H::__automaton(&handle)), handle)
    }

    /// Whether [`Driver::fork_lightly`] will do.
    #[inline(always)]
    pub(crate) fn is_light(&self) -> bool {
        self.engine.is_light() && self.queue.as_ref().is_none_or(|queue| queue.is_empty())
    }

    #[inline(always)]
    pub(crate) fn fork_lightly<'a>(&self, input: impl Fn() -> Input<'a>) -> Self {
        let mut engine = self.engine.fork_lightly(self.listed(&input));
        engine.walk_if_able(G::__table(&self.handle), &input());
        if self.engine.depth() > 0 {
            engine.copy_stack(&self.engine, &self.context(input()));
        }
        Driver::with(engine, self.handle.clone())
    }

    /// A clone, made in constant time on average.
    pub(crate) fn fork(&self, input: Input) -> Self
    where
        X: Clone,
    {
        let mut trail: G::__Trail<X> = TrailSlot::EMPTY;
        if let (Some(copy), Some(own)) = (trail.get_mut(), self.trail.get()) {
            *copy = own.clone();
        }
        let is_needed = |queue: &&Queue<G>| !queue.is_empty() || self.engine.is_peeking_with_care();
        Driver {
            engine: self.engine.fork(&self.context(input)),
            queue: self.queue.as_deref().filter(is_needed).cloned().map(Box::new),
            trail,
            handle: self.handle.clone(),
        }
    }
}
