//! Makes the next item ahead of time, and undoes that if the parser then changes its mind.
//!
//! The engine and the queue can always go back. The extras can if they were cloned before a
//! callback reached them. If not, what a callback has done stands, and must not be done again.

use lexgen_core::input::Input;
use lexgen_core::nfa::RuleId;
use lexgen_core::program::Action;

use super::Driver;
use crate::Error;
use crate::engine::{Engine, Event};
use crate::extras_undo::{ExtrasUndo, UndoSlot};
use crate::grammar::Grammar;
use crate::make::Build;
use crate::queue::Queue;

/// What has become of the peeked item.
#[derive(PartialEq)]
pub(crate) enum Peeked {
    Dropped,
    Stands,
}

/// Called in a peek, before `rule`'s callback runs. Says whether its effect can be undone.
#[inline]
pub(super) fn save_extras<'s, T: Build<'s, X>, X>(
    undo: Option<&mut ExtrasUndo<X>>,
    extras: &X,
    rule: RuleId,
) -> bool {
    let Some(undo) = undo else { return true };
    if let ExtrasUndo::Untouched = undo {
        // Without modes a peek is seldom undone, which is not worth a copy of all that they own.
        let is_worth_it = T::__HAS_MODES || !core::mem::needs_drop::<X>();
        let saved = if is_worth_it { T::__copy_extras(extras) } else { None };
        *undo = saved.map_or(ExtrasUndo::Standing { skips: false, own: None }, ExtrasUndo::Saved);
    }
    let ExtrasUndo::Standing { own, .. } = undo else { return true };
    *own = Some(rule);
    false
}

/// A callback whose effect stands has given no item.
#[inline]
pub(super) fn commit_skip<X>(engine: &mut Engine, undo: Option<&mut ExtrasUndo<X>>) {
    if let Some(undo) = undo {
        *undo = ExtrasUndo::Standing { skips: true, own: None };
        engine.keep_modes();
    }
}

impl<G: Grammar, X> Driver<G, X> {
    /// Until [`Driver::end_peek`], [`Driver::next`] is a peek. One that gave nothing may go on.
    #[inline(always)]
    pub(crate) fn begin_peek(&mut self) {
        if let (Some(queue), false) = (self.queue.as_deref_mut(), self.engine.is_peeking()) {
            queue.mark();
        }
        self.engine.begin_peek();
    }

    #[inline(always)]
    pub(crate) fn end_peek(&mut self) {
        self.engine.end_peek();
    }

    #[inline(always)]
    pub(crate) fn is_peeking(&self) -> bool {
        self.engine.is_peeking()
    }

    #[inline(always)]
    pub(crate) fn take_peeked(&mut self) {
        self.engine.take_peeked();
        self.undo.take();
    }

    /// The emitted tokens that follow the item last returned, if there are any.
    pub(super) fn queue_shown(&self) -> Option<Queue<G>> {
        let mut queue = Queue::clone(self.queue.as_deref()?);
        if self.engine.is_peeking() {
            queue.rewind();
        }
        Some(queue).filter(|queue| !queue.is_empty())
    }

    /// Goes back to before any peek, with the extras too if they were saved.
    pub(crate) fn unpeek(&mut self, extras: &mut X) {
        if !self.engine.is_peeking() {
            return;
        }
        if let ExtrasUndo::Saved(before) = self.undo.take() {
            *extras = before;
        }
        if let Some(queue) = self.queue.as_deref_mut() {
            queue.rewind();
        }
        self.engine.rewind();
    }

    /// Goes back so that the peeked item is made again, but past any skips whose effect stands.
    pub(crate) fn forget_peeked(&mut self, extras: &mut X) {
        let skips_stand = matches!(self.undo.get(), Some(ExtrasUndo::Standing { skips: true, .. }));
        if !skips_stand {
            return self.unpeek(extras);
        }
        self.undo.take();
        match self.queue.as_deref_mut() {
            Some(queue) if queue.grew_in_peek() && queue.has_given() => {
                queue.put_back();
                self.engine.keep_all_but_the_peeked();
            }
            queue => {
                queue.into_iter().for_each(Queue::rewind);
                self.engine.rewind_to_peeked();
            }
        }
    }

    /// Changes the mode for the parser, after the item last returned.
    pub(crate) fn change_mode(
        &mut self,
        input: Input,
        extras: &mut X,
        action: Action,
    ) -> (Peeked, Result<(), Error>) {
        let Some(&ExtrasUndo::Standing { skips, own }) = self.undo.get() else {
            self.unpeek(extras);
            return (Peeked::Dropped, self.act(input, action));
        };
        if self.queue.as_deref().is_some_and(|queue| queue.grew_in_peek()) {
            return (Peeked::Stands, self.change_mode_after_peeked(input, action));
        }
        let (span, is_reusable) = (self.engine.peeked_span(), !self.engine.peek_changed_modes());
        self.forget_peeked(extras);
        let outcome = self.act(input, action);
        match own.filter(|_| is_reusable) {
            Some(rule) if self.peek_again(input, rule, span) => {
                if let Some(undo) = self.undo.get_mut() {
                    *undo = ExtrasUndo::Standing { skips, own };
                }
                (Peeked::Stands, outcome)
            }
            _ => (Peeked::Dropped, outcome),
        }
    }

    /// Changes the mode for the parser, where the peeked item must stand.
    pub(crate) fn change_mode_after_peeked(
        &mut self,
        input: Input,
        action: Action,
    ) -> Result<(), Error> {
        let outcome = self.act(input, action);
        self.engine.keep_modes();
        outcome
    }

    /// Peeks without running code, if the next item is again this rule's match of this span.
    fn peek_again(&mut self, input: Input, rule: RuleId, span: crate::Span) -> bool {
        let automaton = G::__automaton(&self.handle);
        let cx = self.engine.context(automaton, input);
        let engine = &mut self.engine;
        engine.begin_peek();
        let is_the_same = loop {
            match engine.advance(&cx, None, G::__specials(engine.mode())) {
                Event::Match(matched) if engine.span() == span => break matched.rule == rule,
                Event::Match(matched) if automaton.program().is_silent(matched.rule) => {}
                _ => break false,
            }
        };
        engine.end_peek();
        if !is_the_same {
            engine.rewind();
        }
        is_the_same
    }
}
