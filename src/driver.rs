//! Turns the engine's matches into tokens of the user's type.

use alloc::collections::VecDeque;

use lexgen_core::input::Input;
use lexgen_core::program::Action;

use crate::callback::{Match, NoToken};
use crate::engine::{Context, Engine, Event, Mark};
use crate::lexer::{Build, Grammar};
use crate::text::Text;
use crate::{Checkpoint, Error, Span};

/// A token that a callback has emitted. It borrows nothing, so a stream's buffer may move.
#[doc(hidden)]
pub enum Queued<G: Grammar> {
    /// The token, and how to clone it: a lexer is `Clone` whether its tokens are or not.
    Ready(G, fn(&G) -> G),
    /// How to make the token from its text.
    Borrowing(G::__Maker),
}

impl<G: Grammar> Clone for Queued<G> {
    fn clone(&self) -> Self {
        match self {
            Queued::Ready(token, clone) => Queued::Ready(clone(token), *clone),
            Queued::Borrowing(make) => Queued::Borrowing(*make),
        }
    }
}

pub(crate) type Queue<G> = VecDeque<(Span, Queued<G>)>;

/// A lexer without its input and its extras. `G` is the token type's `Owned`.
pub(crate) struct Driver<G: Grammar> {
    pub(crate) engine: Engine,
    /// While it holds tokens, the engine stays off its batch.
    pub(crate) queue: Queue<G>,
    pub(crate) automaton: G::__Handle,
}

impl<G: Grammar> Clone for Driver<G> {
    fn clone(&self) -> Self {
        Driver {
            engine: self.engine.clone(),
            queue: self.queue.clone(),
            automaton: self.automaton.clone(),
        }
    }
}

impl<G: Grammar> Driver<G> {
    #[inline]
    pub(crate) fn new(automaton: G::__Handle) -> Self {
        Driver { engine: Engine::new(), queue: VecDeque::new(), automaton }
    }

    pub(crate) fn context<'a>(&'a self, input: &'a Input<'a>) -> Context<'a> {
        Context { automaton: &self.automaton, input }
    }

    /// The start of the earliest token in the queue.
    pub(crate) fn queued_from(&self) -> usize {
        self.queue.iter().map(|(span, _)| span.start).min().unwrap_or(usize::MAX)
    }

    /// Changes the mode for the parser, between two tokens.
    pub(crate) fn act(&mut self, input: Input, action: Action) -> Result<(), Error> {
        let opener = self.engine.span.clone();
        self.engine.act(&Context { automaton: &self.automaton, input: &input }, action, opener)
    }

    /// The state at `mark`, when the queue was empty, or else now.
    pub(crate) fn checkpoint(
        &self,
        input: Input,
        mark: Option<Mark>,
        extras: G::Extras,
    ) -> Checkpoint<G> {
        let (queue, from) = match mark {
            Some(_) => (Queue::new(), usize::MAX),
            None => (self.queue.clone(), self.queued_from()),
        };
        Checkpoint {
            snapshot: self.engine.snapshot(&self.context(&input), mark, from),
            queue,
            extras,
        }
    }

    pub(crate) fn resume(&mut self, checkpoint: Checkpoint<G>) -> G::Extras {
        self.engine.resume(checkpoint.snapshot);
        self.queue = checkpoint.queue;
        checkpoint.extras
    }

    /// The next token, if it is scanned already and needs no code to run: the path of most tokens.
    #[inline(always)]
    pub(crate) fn next_plain<'s, T: Build<'s>>(
        &mut self,
        text: impl FnOnce() -> Text<'s>,
    ) -> Option<T> {
        let Engine { batch, span, .. } = &mut self.engine;
        batch.take(
            #[inline(always)]
            |scanned| {
                let token = T::__plain(scanned.rule, || text().cut(scanned.span.clone()))?;
                *span = scanned.span;
                Some(token)
            },
        )
    }

    /// The next item. `None` means that the input is over, or that more of it is needed.
    #[inline(always)]
    pub(crate) fn next<'s, T: Build<'s, Owned = G>>(
        &mut self,
        text: &Text<'s>,
        extras: &mut T::Extras,
    ) -> Option<Result<T, Error>> {
        let Driver { engine, queue, automaton } = self;
        let cx = Context { automaton, input: &text.input };
        loop {
            if let Some((span, queued)) = queue.pop_front() {
                engine.show(span.clone());
                return Some(Ok(T::__revive(queued, text.cut(span))));
            }
            let event = match engine.pop(&cx) {
                Some(rule) => Event::matched(rule),
                None => engine.advance(&cx, T::__specials),
            };
            let (rule, extended) = match event {
                Event::Match { rule, extended } => (rule, extended),
                Event::Error(error) => return Some(Err(error)),
                Event::Nothing => return None,
            };
            if let Some(token) = T::__plain(rule, || text.cut(engine.span.clone())) {
                return Some(Ok(token));
            }
            let mut found = Match::new(rule, engine, queue, extras, &cx, text);
            if let Some(extender) = (!extended).then(|| T::__extender(rule, &mut found)).flatten() {
                engine.extend(rule, extender);
                continue;
            }
            let token = T::__build(rule, &mut found);
            match found.conclude().map_err(NoToken::Error).and(token) {
                Ok(token) => return Some(Ok(token)),
                Err(NoToken::Error(error)) => return Some(Err(error)),
                Err(NoToken::Skip) => {}
                Err(NoToken::More) => engine.keep(rule),
            }
        }
    }
}
