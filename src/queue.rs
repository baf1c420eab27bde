//! The tokens that a callback has emitted, and that have yet to come out.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::ops::Range;

use lexgen_core::raw::Shared;

use crate::Span;
use crate::carried::Carried;
use crate::grammar::Grammar;

/// It borrows nothing, so a stream's buffer may move.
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

pub(crate) enum Waiting<G: Grammar> {
    Emitted(Queued<G>),
    /// It comes before those that its callback has emitted.
    Carried(Shared<Carried<G>>),
}

impl<G: Grammar> Clone for Waiting<G> {
    fn clone(&self) -> Self {
        match self {
            Waiting::Emitted(token) => Waiting::Emitted(token.clone()),
            Waiting::Carried(item) => Waiting::Carried(item.clone()),
        }
    }
}

/// One callback's tokens. Clones and checkpoints share them, and each has its own place.
pub(crate) struct Queue<G: Grammar> {
    tokens: Shared<Vec<(Span, Waiting<G>)>>,
    waiting: Range<usize>,
    /// Those that were waiting when the latest peek began.
    before_peek: Range<usize>,
}

impl<G: Grammar> Queue<G> {
    /// A carried item, and then the tokens that wait in `rest`.
    pub(crate) fn after(span: Span, item: Carried<G>, rest: Option<Box<Self>>) -> Self {
        let mut tokens = alloc::vec![(span, Waiting::Carried(Shared::new(item)))];
        if let Some(mut rest) = rest {
            tokens.extend(core::iter::from_fn(|| rest.pop()));
        }
        Queue { waiting: 0..tokens.len(), tokens: Shared::new(tokens), before_peek: 0..0 }
    }

    pub(crate) fn is_empty(&self) -> bool {
        self.waiting.is_empty()
    }

    /// A callback runs only when the queue is empty, so its first token begins a new list.
    pub(crate) fn push(&mut self, span: Span, token: Queued<G>) {
        if self.is_empty() {
            self.waiting = 0..0;
            if !self.tokens.is_alone() {
                self.tokens = Shared::new(Vec::new());
            }
        }
        self.tokens.with(|tokens| {
            tokens.truncate(self.waiting.end);
            tokens.push((span, Waiting::Emitted(token)));
        });
        self.waiting.end += 1;
    }

    pub(crate) fn pop(&mut self) -> Option<(Span, Waiting<G>)> {
        let index = self.waiting.next()?;
        self.tokens.with(|tokens| tokens.get(index).cloned())
    }

    /// Undoes a pop.
    pub(crate) fn put_back(&mut self) {
        self.waiting.start = self.waiting.start.saturating_sub(1);
    }

    pub(crate) fn clear(&mut self) {
        self.waiting = 0..0;
    }

    /// The match that emitted them now ends at `end`.
    pub(crate) fn cut_at(&mut self, end: usize) {
        if !self.is_empty() {
            let cut = |span: &mut Span| *span = span.start.min(end)..span.end.min(end);
            self.tokens.with(|tokens| tokens.iter_mut().for_each(|token| cut(&mut token.0)));
        }
    }

    pub(crate) fn mark(&mut self) {
        if self.is_empty() {
            self.clear();
        }
        self.before_peek = self.waiting.clone();
    }

    pub(crate) fn rewind(&mut self) {
        self.waiting = self.before_peek.clone();
    }

    /// Whether a callback has emitted tokens since the latest peek began.
    pub(crate) fn grew_in_peek(&self) -> bool {
        self.before_peek.is_empty() && self.waiting != self.before_peek
    }
}

impl<G: Grammar> Default for Queue<G> {
    fn default() -> Self {
        Queue { tokens: Shared::new(Vec::new()), waiting: 0..0, before_peek: 0..0 }
    }
}

impl<G: Grammar> Clone for Queue<G> {
    fn clone(&self) -> Self {
        let (waiting, before_peek) = (self.waiting.clone(), self.before_peek.clone());
        Queue { tokens: self.tokens.clone(), waiting, before_peek }
    }
}
