//! Turns the engine's matches into tokens of the user's type.

mod peek;

pub(crate) use peek::Peeked;

use alloc::boxed::Box;

use lexgen_core::fast::{Found, What};
use lexgen_core::input::Input;
use lexgen_core::nfa::ModeId;
use lexgen_core::program::Action;

use crate::callback::{Match, NoToken};
use crate::checkpoint::Checkpoint;
use crate::engine::{Context, Engine, Event, Kept, Matched};
use crate::extras_undo::{ExtrasUndo, UndoSlot};
use crate::failure::ErrorForm;
use crate::grammar::Grammar;
use crate::make::Build;
use crate::queue::Queue;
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

/// What the fallback has found.
enum Next<T, E> {
    Match(Matched),
    /// A match on which the rule's `extend` callback has had its say.
    Extended(Matched),
    Item(Item<T, E>),
}

impl<G: Grammar, X> Driver<G, X> {
    #[inline]
    pub(crate) fn new(engine: Engine, handle: G::__Handle) -> Self {
        Driver { engine, queue: None, undo: UndoSlot::EMPTY, handle }
    }

    /// The next item. `None` means that the input is over, or that more of it is needed.
    #[inline(always)]
    pub(crate) fn next<'s, T, F>(&mut self, text: Text<'s>, extras: &mut X) -> Item<T, F::Error>
    where
        T: Build<'s, X, Owned = G, __Handle = G::__Handle>,
        F: ErrorForm,
    {
        // The text that `more` rules have matched so far.
        let mut kept = None;
        loop {
            let Driver { engine, handle, .. } = self;
            let found = engine.find(
                &text,
                #[inline(always)]
                |window, at, mode| G::__scan(handle, window, at, mode),
            );
            let (matched, is_extended) = match found.what {
                What::Token(rule) => (engine.take_token(rule, found, kept), false),
                What::Stray if kept.is_none() => {
                    engine.take_stray(found);
                    return Some(Err(F::make(|| self.engine.stray(&self.context(text.input)))));
                }
                What::End if kept.is_none() && self.may_end_quietly() => {
                    self.engine.take_end(found);
                    return None;
                }
                _ => match self.fall_back::<T, F>(text, found.start..found.end, kept) {
                    Next::Match(matched) => (matched, false),
                    Next::Extended(matched) => (matched, true),
                    Next::Item(item) => return item,
                },
            };
            if let Some(token) = T::__plain(&self.handle, matched.rule, || text.cut(self.span())) {
                return Some(Ok(token));
            }
            match self.run_code::<T, F>(matched, is_extended, text, extras) {
                Ok(item) => return Some(item),
                Err(NoToken::More) if G::__HAS_MORE => {
                    kept = Some(Kept { start: self.span().start, rule: matched.rule });
                }
                Err(_) => kept = None,
            }
        }
    }

    /// Whether the end of the input gives no item.
    #[inline]
    fn may_end_quietly(&self) -> bool {
        G::__specials(self.engine.mode()).eof.is_none() && self.engine.depth() == 0
    }

    /// For what the emitted code has left, after reading `read`: tries the table, and then the
    /// emitted tokens, and then the engine's fallback.
    #[cold]
    #[inline(never)]
    fn fall_back<'s, T: Build<'s, X, Owned = G>, F: ErrorForm>(
        &mut self,
        text: Text<'s>,
        read: Span,
        mut kept: Option<Kept>,
    ) -> Next<T, F::Error> {
        let cx = self.engine.context(G::__automaton(&self.handle), text.input);
        let found = Found::unknown(read.start, read.end);
        if let Some(matched) = self.engine.walk_table(&cx, &text, found, &mut kept) {
            return Next::Match(matched);
        }
        if let Some((span, queued)) = self.queue.as_mut().and_then(|queue| queue.pop()) {
            self.engine.show(span.clone(), kept);
            return Next::Item(Some(Ok(T::__revive(queued, text.cut(span)))));
        }
        match self.engine.advance(&cx, kept, G::__specials(self.engine.mode())) {
            Event::Match(matched) => Next::Match(matched),
            Event::Extended(matched) => Next::Extended(matched),
            Event::Fault(fault) => {
                let error = F::make(|| self.engine.report(&self.context(text.input), fault));
                Next::Item(Some(Err(error)))
            }
            Event::Nothing => Next::Item(None),
        }
    }

    /// Makes the item of a rule that has a callback, a conversion or a change of mode.
    #[inline(always)]
    fn run_code<'s, T: Build<'s, X, Owned = G>, F: ErrorForm>(
        &mut self,
        matched: Matched,
        is_extended: bool,
        text: Text<'s>,
        extras: &mut X,
    ) -> Result<Result<T, F::Error>, NoToken> {
        let Driver { engine, queue, undo, handle } = self;
        let is_irreversible = engine.is_peeking()
            && T::__reaches_extras(matched.rule)
            && !peek::save_extras::<T, X>(undo.get_mut(), extras, matched.rule);
        let (automaton, mut error) = (G::__automaton(handle), None);
        let mut found =
            Match::new(matched, engine, queue, extras, automaton, &text, F::slot(&mut error));
        let extender = if is_extended { None } else { T::__extender(matched.rule, &mut found) };
        let token = if let Some(extender) = extender {
            engine.extend(matched, extender);
            Err(NoToken::Skip)
        } else {
            let token = T::__build(matched.rule, &mut found);
            found.conclude();
            token
        };
        if let Some(error) = error {
            return Ok(Err(error));
        }
        if is_irreversible && token.is_err() {
            peek::commit_skip(engine, undo.get_mut());
        }
        token.map(Ok)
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

    /// The state after the item last returned.
    pub(crate) fn checkpoint(&self, input: Input, extras: &X) -> Checkpoint<G, X>
    where
        X: Clone,
    {
        let extras = match self.undo.get() {
            Some(ExtrasUndo::Saved(before)) => before,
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
        self.undo = UndoSlot::EMPTY;
        extras
    }

    /// Lets the next item come by the fast path, after a jump. There must be no peek.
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

    /// A clone, made in constant time on average.
    #[inline]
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
            engine: self.engine.fork(|| self.context(input)),
            queue: self.queue.as_deref().filter(is_needed).cloned().map(Box::new),
            undo,
            handle: self.handle.clone(),
        }
    }
}
