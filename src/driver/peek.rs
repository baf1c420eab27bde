//! What a peek does to the extras, and what becomes of the peek if the parser then changes the
//! rules.
//!
//! The engine can always be rolled back. The extras can be rolled back only if they were cloned
//! before a callback reached them. Otherwise the callback's changes are irreversible, and it must
//! not run again.

use lexgen_core::input::Input;
use lexgen_core::nfa::{ModeId, Situation, TokenClass};
use lexgen_core::program::Action;

use super::Driver;
use crate::Error;
use crate::scan::{Change, Engine, Fate, Matched, Reach, Replayed, RuleFacts};
use crate::text::Context;
use crate::token::{Build, Grammar, MatchContext, RuleCode, RuleRunner, Slot};

/// What has become of the peeked item.
#[derive(PartialEq)]
pub(crate) enum Peeked {
    Dropped,
    Kept,
}

#[derive(Clone)]
pub(super) struct PeekedExtras<X> {
    undo: Undo<X>,
    /// The situation that the `when` conditions gave when the peek's scan ended.
    situation: Situation,
}

/// What the callbacks that ran during a peek have done to the extras.
#[derive(Clone)]
pub(super) enum Undo<X> {
    /// No callback that can reach the extras has run.
    Untouched,
    /// The extras as they were before the first such callback.
    Saved(X),
    /// The extras were not saved, so the changes to them cannot be undone.
    Irreversible,
}

impl<X> Default for PeekedExtras<X> {
    #[inline]
    fn default() -> Self {
        PeekedExtras { undo: Undo::Untouched, situation: Situation(0) }
    }
}

/// Runs a rule's code. During a peek, it first saves the extras and records the match.
pub(super) struct PeekRecorder<'m, 's, T: Grammar, X> {
    context: MatchContext<'m, 's, T, X>,
    peeked: Option<&'m mut PeekedExtras<X>>,
    situation: Situation,
    is_recorded: bool,
}

impl<'m, 's, T: Grammar, X> PeekRecorder<'m, 's, T, X> {
    #[inline(always)]
    pub(super) fn new(
        context: MatchContext<'m, 's, T, X>,
        peeked: Option<&'m mut PeekedExtras<X>>,
        situation: Situation,
    ) -> Self {
        PeekRecorder { context, peeked, situation, is_recorded: false }
    }

    #[inline(always)]
    pub(super) fn finish(self, fate: Fate) {
        if self.is_recorded {
            self.context.engine.record_result(fate);
        }
    }
}

impl<'s, T: Build<'s, X>, X> RuleRunner<'s, T, X> for PeekRecorder<'_, 's, T, X> {
    #[inline(always)]
    fn context(&mut self, code: RuleCode) -> MatchContext<'_, 's, T, X> {
        let MatchContext { ref mut engine, ref extras, automaton, text, matched, .. } =
            self.context;
        if code != RuleCode::Plain && engine.is_peeking() {
            let (peeked, cx) = (self.peeked.as_deref_mut(), engine.context(automaton, text.input));
            self.is_recorded =
                prepare_undo::<T, X>(engine, peeked, extras, code, &cx, matched, self.situation);
        }
        self.context.context(code)
    }
}

/// Saves the extras and records the match, as far as either may be needed, before a peek runs a
/// callback. Returns whether it has recorded the match.
#[inline(never)]
fn prepare_undo<'s, T: Build<'s, X>, X>(
    engine: &mut Engine,
    peeked: Option<&mut PeekedExtras<X>>,
    extras: &X,
    code: RuleCode,
    cx: &Context,
    matched: Matched,
    situation: Situation,
) -> bool {
    let mut undo = peeked.map(|peeked| &mut peeked.undo);
    if let (Some(undo @ Undo::Untouched), RuleCode::ReachesExtras) = (&mut undo, code) {
        // Without modes a peek is seldom undone, so extras that own memory are not worth a clone.
        let is_worth_it = <T::__Reach as Reach>::MODES || !core::mem::needs_drop::<X>();
        let saved = if is_worth_it { T::__copy_extras(extras) } else { None };
        **undo = saved.map_or(Undo::Irreversible, Undo::Saved);
    }
    let cannot_undo = matches!(undo, Some(Undo::Irreversible));
    let may_rules_change = <T::__Reach as Reach>::MODES || T::__HAS_WHEN || T::__HAS_AFTER;
    let is_recorded = may_rules_change || cannot_undo;
    if is_recorded {
        let is_irreversible = cannot_undo && code == RuleCode::ReachesExtras;
        engine.record_match(cx, matched, situation, is_irreversible);
    }
    is_recorded
}

impl<G: Grammar, X> Driver<G, X> {
    #[inline(always)]
    pub(crate) fn is_peeking(&self) -> bool {
        self.engine.is_peeking()
    }

    /// Must come before [`Lexing::peek`](super::Lexing::peek).
    #[inline(always)]
    pub(crate) fn begin_peek<R: Reach>(&mut self) {
        self.engine.begin_peek::<R>();
    }

    /// Makes the peeked item the one last returned. There must be a peek.
    #[inline(always)]
    pub(crate) fn take_peeked(&mut self) {
        self.engine.take_peeked();
        self.take_undo();
    }

    #[inline]
    pub(crate) fn has_extras(&self) -> bool {
        self.peeked.get().is_some()
    }

    pub(super) fn undo(&self) -> &Undo<X> {
        self.peeked.get().map_or(&Undo::Untouched, |peeked| &peeked.undo)
    }

    #[inline(always)]
    pub(super) fn take_undo(&mut self) -> Undo<X> {
        match self.peeked.get_mut() {
            Some(peeked) => core::mem::replace(&mut peeked.undo, Undo::Untouched),
            None => Undo::Untouched,
        }
    }

    /// Undoes the peek, and restores the extras if they were saved.
    pub(crate) fn undo_peek(&mut self, input: Input, extras: &mut X) {
        if let Undo::Saved(before) = self.take_undo() {
            *extras = before;
        }
        self.with_engine(input, Engine::undo_peek);
    }

    /// Undoes the peek so that its item is made again. Irreversible skips before that item stay.
    pub(crate) fn undo_peeked_item(&mut self, input: Input, extras: &mut X) {
        if !matches!(self.undo(), Undo::Irreversible) {
            self.undo_peek(input, extras);
        } else if !self.with_engine(input, Engine::undo_peeked_item) {
            self.take_undo();
        }
    }

    /// Whether the peeked item must be kept whatever the parser changes. That is so if an
    /// irreversible callback has emitted tokens.
    fn is_peek_committed(&self) -> bool {
        matches!(self.undo(), Undo::Irreversible) && self.engine.has_peek_emitted()
    }

    /// Notes what the `when` conditions say after a peek's scan.
    #[inline(always)]
    pub(super) fn note_situation<'s, T>(&mut self, extras: &mut X)
    where
        T: Build<'s, X, __Handle = G::__Handle>,
    {
        if let (true, Some(peeked)) = (T::__HAS_WHEN, self.peeked.get_mut()) {
            peeked.situation = T::__situation(&self.handle, extras, self.engine.state().last());
        }
    }

    /// Replays the peek if the parser has changed a `when` condition since. The extras are not
    /// restored, since that would undo the parser's change.
    #[inline(always)]
    pub(crate) fn recheck_conditions<'s, T>(&mut self, input: Input, extras: &mut X) -> Peeked
    where
        T: Build<'s, X, __Handle = G::__Handle>,
    {
        let (true, Some(peeked)) = (T::__HAS_WHEN && self.is_peeking(), self.peeked.get_mut())
        else {
            return Peeked::Kept;
        };
        let to = T::__situation(&self.handle, extras, self.engine.state().last());
        let from = core::mem::replace(&mut peeked.situation, to);
        if from == to || self.is_peek_committed() {
            return Peeked::Kept;
        }
        self.change_under_peek(input, None, Change::Situation { from, to }, true).0
    }

    /// Sets the class of the last token for the parser. A peek is undone only if the new class
    /// lexes its text differently.
    pub(crate) fn change_last(&mut self, input: Input, extras: &mut X, last: TokenClass) -> Peeked {
        let situation = |last| Situation::of(last, G::__switches(&self.handle), 0);
        let (from, to) = (situation(self.engine.state().last()), situation(last));
        self.set_last_under_peek(last);
        if let Some(peeked) = self.peeked.get_mut() {
            peeked.situation.0 ^= from.0 ^ to.0;
        }
        if from == to || !self.is_peeking() || self.is_peek_committed() {
            return Peeked::Kept;
        }
        self.change_under_peek(input, Some(extras), Change::Situation { from, to }, true).0
    }

    /// Sets the class of the last token for the parser, and keeps any peeked item.
    pub(crate) fn set_last_under_peek(&mut self, last: TokenClass) {
        self.engine.set_last_under_peek(last);
    }

    /// Replaces the current mode for the parser. There must be no peek.
    #[inline]
    pub(crate) fn switch_mode(&mut self, mode: ModeId) {
        self.engine.switch_for_parser(mode);
    }

    /// Changes the mode for the parser, after the item last returned. A peek is undone only if the
    /// new mode lexes its text differently. `has_item` says that the peek has found an item.
    pub(crate) fn change_mode(
        &mut self,
        input: Input,
        extras: &mut X,
        action: Action,
        has_item: bool,
    ) -> (Peeked, Result<(), Error>) {
        let state = self.engine.modes_shown();
        if !self.is_peeking() {
            let outcome = self.with_engine(input, |engine, cx| {
                engine.act_for_parser(cx, action).map_err(|fault| engine.report(cx, fault))
            });
            (Peeked::Dropped, outcome)
        } else if self.is_peek_committed() {
            (Peeked::Kept, self.change_mode_after_peeked(input, action))
        } else if action == Action::Switch(state.mode()) && !state.has_closed_modes() {
            (Peeked::Kept, Ok(()))
        } else {
            self.change_under_peek(input, Some(extras), Change::Mode(action), has_item)
        }
    }

    /// Changes the mode for the parser, and keeps the peeked item.
    pub(crate) fn change_mode_after_peeked(
        &mut self,
        input: Input,
        action: Action,
    ) -> Result<(), Error> {
        self.with_engine(input, |engine, cx| {
            engine.act_after_peeked(cx, action).map_err(|fault| engine.report(cx, fault))
        })
    }

    /// Keeps as much of the peek as is still valid. If the match of some callback is no longer
    /// valid and `extras` can be restored, the whole peek is undone.
    fn change_under_peek(
        &mut self,
        input: Input,
        extras: Option<&mut X>,
        change: Change,
        has_item: bool,
    ) -> (Peeked, Result<(), Error>) {
        let cx = self.engine.context(G::__automaton(&self.handle), input);
        let facts = RuleFacts {
            specials_of: &|rules| G::__specials(&self.handle, rules),
            skip_effect_of: &G::__skip_effect,
        };
        let (replayed, outcome) = self
            .engine
            .change_under_peek::<<G::__Reach as Reach>::OnStream>(&cx, change, has_item, facts);
        let outcome = outcome.map_err(|fault| self.engine.report(&cx, fault));
        match (replayed, self.undo(), extras) {
            (Replayed::Whole, ..) => return (Peeked::Kept, outcome),
            (Replayed::FirstCallbacks | Replayed::Nothing, Undo::Saved(_), Some(extras)) => {
                self.undo_peek(input, extras);
            }
            (Replayed::Nothing, ..) => drop(self.take_undo()),
            (Replayed::Callbacks | Replayed::FirstCallbacks, ..) => {}
        }
        (Peeked::Dropped, outcome)
    }
}
