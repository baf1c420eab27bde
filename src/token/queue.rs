//! The tokens that a callback has emitted, and that have not been returned yet.

use alloc::vec::Vec;
use core::ops::Range;

use lexgen_core::raw::Shared;

use super::Grammar;
use super::carried::Carried;
use crate::Span;

/// An emitted token. It borrows nothing, so that a stream's buffer may move.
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
    /// A peeked item that a checkpoint carries. It comes before the tokens that its callback has
    /// emitted.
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

/// The tokens of the last callback that has emitted any. Clones and checkpoints share the queue,
/// and the state of each says which tokens it has yet to return.
pub(crate) struct Queue<G: Grammar>(Option<Shared<Vec<Entry<G>>>>);

type Entry<G> = (Span, Waiting<G>);

impl<G: Grammar> Queue<G> {
    /// A new queue with a carried item, followed by this queue's tokens at the indices `rest`.
    pub(crate) fn after_carried(&self, span: Span, item: Carried<G>, rest: Range<usize>) -> Self {
        let carried = [(span, Waiting::Carried(Shared::new(item)))];
        let rest = rest.filter_map(|index| self.get(index));
        Queue(Some(Shared::new(carried.into_iter().chain(rest).collect())))
    }

    /// Adds a token. A callback runs only when no token is waiting, so a token at index 0 begins a
    /// new list.
    pub(crate) fn put(&mut self, index: usize, span: Span, token: Queued<G>) {
        self.0.take_if(|tokens| index == 0 && !tokens.is_alone());
        self.0.get_or_insert_with(|| Shared::new(Vec::new())).with(|tokens| {
            tokens.truncate(index);
            tokens.push((span, Waiting::Emitted(token)));
        });
    }

    pub(crate) fn get(&self, index: usize) -> Option<Entry<G>> {
        self.0.as_ref()?.with(|tokens| tokens.get(index).cloned())
    }

    /// Clamps the tokens' spans, after the match that has emitted them was shortened to `end`.
    pub(crate) fn cut_at(&mut self, end: usize) {
        let cut = |span: &mut Span| *span = span.start.min(end)..span.end.min(end);
        if let Some(tokens) = &self.0 {
            tokens.with(|tokens| tokens.iter_mut().for_each(|token| cut(&mut token.0)));
        }
    }
}

impl<G: Grammar> Default for Queue<G> {
    #[inline]
    fn default() -> Self {
        Queue(None)
    }
}

impl<G: Grammar> Clone for Queue<G> {
    fn clone(&self) -> Self {
        Queue(self.0.clone())
    }
}
