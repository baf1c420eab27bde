//! Turns the engine's matches into tokens of the user's type.

mod peek;
mod step;

pub(crate) use peek::{Peeked, Peeking};
pub(crate) use step::Lexing;

use alloc::boxed::Box;

use lexgen_core::automaton::Automaton;
use lexgen_core::input::Input;
use lexgen_core::nfa::ModeId;
use lexgen_core::program::Action;
use lexgen_core::raw::Bytes;

use crate::checkpoint::Checkpoint;
use crate::engine::{Context, Engine};
use crate::extras_undo::UndoSlot;
use crate::grammar::Grammar;
use crate::queue::Queue;
use crate::{Error, Location, Span};

pub(crate) type Item<T, E = Error> = Option<Result<T, E>>;

/// A lexer without its input and its extras. `G` is the token type's `Owned`.
/// The engine comes first, so that both have one address.
#[repr(C)]
pub(crate) struct Driver<G: Grammar, X> {
    engine: Engine,
    /// While it holds tokens, the engine's fast path is closed.
    queue: Option<Box<Queue<G>>>,
    undo: G::__Undo<X>,
    handle: G::__Handle,
}

impl<G: Grammar, X> Driver<G, X> {
    #[inline]
    pub(crate) fn new(engine: Engine, handle: G::__Handle) -> Self {
        Driver { engine, queue: None, undo: UndoSlot::EMPTY, handle }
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
        &mut self,
        input: Input,
        handle: H::__Handle,
    ) -> Driver<H, Y> {
        let cx = |engine: &Engine| engine.context(G::__automaton(&self.handle), input);
        if G::Slice::IS_STR != H::Slice::IS_STR {
            // The other rules count columns in another unit.
            self.engine.catch_up(&cx(&self.engine));
        }
        Driver::new(self.engine.hand_over(cx, H::__automaton(&handle)), handle)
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
