//! Makes the next item ahead of time, and undoes that if the parser then changes its mind.
//!
//! The engine and the queue can always go back. The extras can if they were cloned before a
//! callback reached them. If not, what a callback has done stands, and must not be done again.
//!
//! A peek may be under way with no item: a stream has run dry, a callback has panicked, or only the
//! first of its matches have outlived a change of mode. The next call goes on from there.

use alloc::boxed::Box;

use lexgen_core::input::Input;
use lexgen_core::nfa::{Situation, TokenClass};
use lexgen_core::program::Action;

use super::Driver;
use crate::carried::Carried;
use crate::checkpoint::Checkpoint;
use crate::engine::{Engine, Matched, Record, Recorded};
use crate::extras_undo::{ExtrasUndo, UndoSlot};
use crate::grammar::Grammar;
use crate::make::{Build, RuleCode};
use crate::queue::Queue;
use crate::{Error, Span};

/// What has become of the peeked item.
#[derive(PartialEq)]
pub(crate) enum Peeked {
    Dropped,
    Stands,
}

/// Called in a peek, before a rule's code is run. Saves the extras and records the match,
/// as far as either may be needed, and says whether it has done the second.
#[inline(never)]
pub(super) fn prepare_undo<'s, T: Build<'s, X>, X>(
    engine: &mut Engine,
    mut undo: Option<&mut ExtrasUndo<X>>,
    extras: &X,
    code: RuleCode,
    matched: Matched,
    base: usize,
    situation: Situation,
) -> bool {
    if let (Some(undo @ ExtrasUndo::Untouched), RuleCode::ReachesExtras) = (&mut undo, code) {
        // Without modes a peek is seldom undone, which is not worth a copy of all that they own.
        let is_worth_it = T::__HAS_MODES || !core::mem::needs_drop::<X>();
        let saved = if is_worth_it { T::__copy_extras(extras) } else { None };
        **undo = saved.map_or(ExtrasUndo::Standing, ExtrasUndo::Saved);
    }
    let is_standing = matches!(undo, Some(ExtrasUndo::Standing));
    let is_recorded = T::__HAS_MODES || T::__HAS_WHEN || is_standing;
    if is_recorded {
        engine.record_match(
            matched,
            base,
            situation,
            is_standing && code == RuleCode::ReachesExtras,
        );
    }
    is_recorded
}

/// Ends a peek's scan when it is dropped, so that a panic does too.
pub(crate) struct Peeking<'a, O, G: Grammar, X, F: Fn(&mut O) -> &mut Driver<G, X>> {
    pub(crate) owner: &'a mut O,
    driver: F,
}

impl<'a, O, G: Grammar, X, F: Fn(&mut O) -> &mut Driver<G, X>> Peeking<'a, O, G, X, F> {
    /// Until the drop, [`Lexing::next`](super::Lexing::next) on the owner's driver is a peek.
    #[inline(always)]
    pub(crate) fn begin(owner: &'a mut O, driver: F) -> Self {
        let Driver { engine, queue, .. } = driver(owner);
        if let (Some(queue), false) = (queue, engine.is_peeking()) {
            queue.mark();
        }
        engine.begin_peek();
        Peeking { owner, driver }
    }
}

impl<O, G: Grammar, X, F: Fn(&mut O) -> &mut Driver<G, X>> Drop for Peeking<'_, O, G, X, F> {
    #[inline(always)]
    fn drop(&mut self) {
        (self.driver)(self.owner).engine.end_peek();
    }
}

impl<G: Grammar, X> Driver<G, X> {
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

    #[inline(always)]
    pub(crate) fn has_extras(&self) -> bool {
        self.undo.get().is_some()
    }

    fn are_effects_standing(&self) -> bool {
        matches!(self.undo.get(), Some(ExtrasUndo::Standing))
    }

    fn has_peek_emitted(&self) -> bool {
        self.queue.as_deref().is_some_and(Queue::grew_in_peek)
    }

    /// Goes back to before any peek, with the extras too if they were saved.
    pub(crate) fn unpeek(&mut self, extras: &mut X) {
        if self.engine.is_peeking() {
            self.restore_extras(extras);
            self.queue.as_deref_mut().into_iter().for_each(Queue::rewind);
            self.engine.rewind();
        }
    }

    fn restore_extras(&mut self, extras: &mut X) {
        if let ExtrasUndo::Saved(before) = self.undo.take() {
            *extras = before;
        }
    }

    /// Goes back so that the peeked item is made again, but past any skips whose effect stands.
    pub(crate) fn forget_peeked(&mut self, input: Input, extras: &mut X) {
        if self.are_effects_standing() { self.keep_standing(input) } else { self.unpeek(extras) }
    }

    fn keep_standing(&mut self, input: Input) {
        let Record { matches, switches, .. } = self.engine.take_back();
        let count = matches.iter().take_while(|recorded| recorded.stands()).count();
        if let Some(queue) = self.queue.as_deref_mut() {
            // Only the last match can have emitted tokens, and the peek has taken the first.
            if count == matches.len() && queue.grew_in_peek() {
                queue.put_back();
            } else {
                queue.rewind();
            }
        }
        self.keep_matches(input, &matches[..count], switches);
    }

    /// Leaves a peek under way after these matches, or none if there are none.
    fn keep_matches(&mut self, input: Input, matches: &[Recorded], switches: u16) {
        if self.replay(input, matches, switches, false) == 0 {
            self.undo.take();
        }
    }

    fn replay(
        &mut self,
        input: Input,
        matches: &[Recorded],
        switches: u16,
        has_new_modes: bool,
    ) -> usize {
        let cx = self.engine.context(G::__automaton(&self.handle), input);
        let specials = &|rules| G::__specials(&self.handle, rules);
        let count = self.engine.replay(&cx, matches, specials, has_new_modes);
        if self.engine.is_peeking() {
            self.engine.set_peek_switches(switches);
        }
        count
    }

    /// Keeps as much of a peek that was taken back as still comes alike. If that is not all of its
    /// matches, and there are `extras` to put back, it keeps nothing.
    fn redo_peek(
        &mut self,
        input: Input,
        record: Record,
        extras: Option<&mut X>,
        has_new_modes: bool,
    ) -> Peeked {
        let count = self.replay(input, &record.matches, record.switches, has_new_modes);
        let is_alike = count == record.matches.len();
        let has_item =
            record.matches.last().is_some_and(|it| it.made_the_item() || self.has_peek_emitted());
        if is_alike && has_item {
            self.engine.restore_peeked(record);
            return Peeked::Stands;
        }
        self.queue.as_deref_mut().into_iter().for_each(Queue::rewind);
        match (self.undo.get(), extras) {
            _ if is_alike && count > 0 => {}
            (Some(ExtrasUndo::Saved(_)), Some(extras)) if !is_alike => self.restore_extras(extras),
            _ => self.keep_matches(input, &record.matches[..count], record.switches),
        }
        Peeked::Dropped
    }

    /// The `when` conditions that hold, a bit for each.
    #[inline(always)]
    pub(super) fn switches<'s, T: Build<'s, X, __Handle = G::__Handle>>(
        &self,
        extras: &mut X,
    ) -> u16 {
        T::__situation(&self.handle, extras, TokenClass::NONE).0
    }

    /// Lexes a peek's text anew if the parser has changed a `when` condition since, and that makes a
    /// difference. The extras cannot go back, since that would undo the change.
    #[inline(always)]
    pub(crate) fn heed_switches<'s, T>(&mut self, input: Input, extras: &mut X) -> Peeked
    where
        T: Build<'s, X, __Handle = G::__Handle>,
    {
        if !T::__HAS_WHEN || !self.engine.is_peeking() {
            return Peeked::Stands;
        }
        let switches = self.switches::<T>(extras);
        if switches == self.engine.peek_switches()
            || self.has_peek_emitted() && self.are_effects_standing()
        {
            return Peeked::Stands;
        }
        let mut record = self.engine.take_back();
        record.set_switches(switches);
        self.redo_peek(input, record, None, false)
    }

    /// Changes the mode for the parser, after the item last returned. A peek is undone only if the
    /// new mode lexes its text differently.
    pub(crate) fn change_mode(
        &mut self,
        input: Input,
        extras: &mut X,
        action: Action,
    ) -> (Peeked, Result<(), Error>) {
        if !self.engine.is_peeking() {
            return (Peeked::Dropped, self.act(input, action));
        }
        if self.has_peek_emitted() && self.are_effects_standing() {
            return (Peeked::Stands, self.change_mode_after_peeked(input, action));
        }
        let record = self.engine.take_back();
        let is_idle = action == Action::Switch(self.engine.mode());
        let outcome = self.act(input, action);
        (self.redo_peek(input, record, Some(extras), outcome.is_ok() && !is_idle), outcome)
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

    /// The state after the item last returned. If a peek's effects stand, it is the state after
    /// those, with what the peek has made. `carry` copies the peeked item, which has this span.
    pub(crate) fn checkpoint(
        &self,
        input: Input,
        extras: &X,
        carry: impl FnOnce(Span) -> Option<Carried<G>>,
    ) -> Checkpoint<G, X>
    where
        X: Clone,
    {
        match self.undo.get() {
            Some(ExtrasUndo::Saved(before)) => return self.checkpoint_shown(input, before),
            Some(ExtrasUndo::Standing) => {}
            Some(ExtrasUndo::Untouched) | None => return self.checkpoint_shown(input, extras),
        }
        let (mut ahead, span) = (self.fork(input), self.engine.peeked_span());
        match self.engine.is_peeked_irreversible().then(|| carry(span.clone())).flatten() {
            Some(item) => {
                ahead.queue = Some(Box::new(Queue::after(span, item, ahead.queue.take())))
            }
            None => ahead.keep_standing(input),
        }
        if ahead.is_peeking() {
            ahead.take_peeked();
        }
        ahead.checkpoint_shown(input, extras)
    }

    fn checkpoint_shown(&self, input: Input, extras: &X) -> Checkpoint<G, X>
    where
        X: Clone,
    {
        let queue = self.queue_shown();
        let snapshot = self.engine.snapshot(&self.context(input), queue.is_some());
        Checkpoint::new(snapshot, queue, extras.clone())
    }
}
