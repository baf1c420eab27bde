//! Turns the engine's matches into tokens of the user's type: `next`, `peek` and checkpoints.

mod checkpoint;
mod peek;
mod step;

pub use checkpoint::Checkpoint;
pub(crate) use peek::Peeked;
pub(crate) use step::Lexing;

use lexgen_core::automaton::Automaton;
use lexgen_core::input::Input;

use crate::scan::Engine;
use crate::state::Limits;
use crate::text::Context;
use crate::token::{Grammar, Queue, Slot};
use crate::{Error, Span};
use peek::PeekedExtras;

pub(crate) type Item<T, E = Error> = Option<Result<T, E>>;

/// A lexer without its input and its extras. `G` is the token type's `Owned`. The engine comes
/// first, so that one register serves as the address of both.
#[repr(C)]
pub(crate) struct Driver<G: Grammar, X> {
    pub(crate) engine: Engine,
    queue: G::__IfCallbacks<Queue<G>>,
    peeked: G::__IfExtras<PeekedExtras<X>>,
    handle: G::__Handle,
}

impl<G: Grammar, X> Driver<G, X> {
    #[inline]
    pub(crate) fn new(engine: Engine, handle: G::__Handle) -> Self {
        Driver { engine, queue: Default::default(), peeked: Default::default(), handle }
    }

    #[inline(always)]
    pub(crate) fn engine(&self) -> &Engine {
        &self.engine
    }

    /// Whether the engine needs no change to go on with the automaton `other`.
    #[inline]
    pub(crate) fn suits(&self, other: &Automaton) -> bool {
        G::__automaton(&self.handle).options.binary == other.options.binary
            && self.engine.suits_any_rules()
    }

    /// Drops the emitted tokens and the saved extras.
    #[inline]
    pub(crate) fn clear(&mut self) {
        (self.queue, self.peeked) = Default::default();
    }

    #[inline(always)]
    pub(crate) fn context<'a>(&'a self, input: Input<'a>) -> Context<'a> {
        self.engine.context(G::__automaton(&self.handle), input)
    }

    /// Runs `work` on the engine, between two items.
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
        self.engine.span_shown()
    }

    /// Goes on at the index `at`, after tokens that a list has found by itself. The fast path must be
    /// open.
    #[inline]
    pub(crate) fn go_to(&mut self, at: usize) {
        self.engine.set_indices(at..at);
    }

    #[inline(always)]
    pub(crate) fn handle(&self) -> &G::__Handle {
        &self.handle
    }

    pub(crate) fn set_limits(&mut self, limits: Limits) {
        self.engine.set_limits(limits);
    }

    /// Lengthens the item last returned. There must be no peek.
    #[inline]
    pub(crate) fn bump(&mut self, input: Input, bytes: usize) {
        self.engine.lengthen_item(G::__automaton(&self.handle), input, bytes);
    }

    /// Clones a driver whose engine [is plain](Engine::is_plain).
    #[inline]
    pub(crate) fn plain_copy(&self) -> Self {
        Driver::new(self.engine.plain_copy(), self.handle.clone())
    }

    /// Clones any driver, in constant time on average.
    pub(crate) fn fork(&self, input: Input) -> Self
    where
        X: Clone,
    {
        let mut fork = Self::new(self.engine.fork(&self.context(input)), self.handle.clone());
        if let (Some(theirs), Some(ours)) = (fork.queue.get_mut(), self.queue.get()) {
            *theirs = ours.clone();
        }
        if let (Some(theirs), Some(ours)) = (fork.peeked.get_mut(), self.peeked.get()) {
            *theirs = ours.clone();
        }
        fork
    }
}
