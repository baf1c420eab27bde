//! What a peek does to the extras, and what becomes of it if the parser then changes its mind.
//!
//! The engine can always go back. The extras can if they were cloned before a callback reached them.
//! If not, what a callback has done stands, and must not be done again.

use lexgen_core::input::Input;
use lexgen_core::nfa::{ModeId, Situation, TokenClass};
use lexgen_core::program::Action;

use super::Driver;
use crate::Error;
use crate::scan::{Change, Engine, Matched, Outcome, Reach, Replayed, RuleFacts};
use crate::text::Context;
use crate::token::{Build, Grammar, Maker, RuleCode, Site, Slot};

/// What has become of the peeked item.
#[derive(PartialEq)]
pub(crate) enum Peeked {
    Dropped,
    Stands,
}

#[derive(Clone)]
pub(super) struct PeekedExtras<X> {
    undo: Undo<X>,
    /// The one that they gave when the peek's scan ended.
    situation: Situation,
}

/// What the callbacks that ran during a peek have done to the extras.
#[derive(Clone)]
pub(super) enum Undo<X> {
    /// No callback that can reach them has run.
    Untouched,
    /// The extras as they were before the first.
    Saved(X),
    /// They were not saved, so what was done to them stands.
    Irreversible,
}

impl<X> Default for PeekedExtras<X> {
    #[inline]
    fn default() -> Self {
        PeekedExtras { undo: Undo::Untouched, situation: Situation(0) }
    }
}

/// The site of a match, which tells a peek of any callback that runs there.
pub(super) struct Watched<'m, 's, T: Grammar, X> {
    maker: Maker<'m, 's, T, X>,
    peeked: Option<&'m mut PeekedExtras<X>>,
    situation: Situation,
    is_recorded: bool,
}

impl<'m, 's, T: Grammar, X> Watched<'m, 's, T, X> {
    #[inline(always)]
    pub(super) fn new(
        maker: Maker<'m, 's, T, X>,
        peeked: Option<&'m mut PeekedExtras<X>>,
        situation: Situation,
    ) -> Self {
        Watched { maker, peeked, situation, is_recorded: false }
    }

    #[inline(always)]
    pub(super) fn finish(self, outcome: Outcome) {
        if self.is_recorded {
            self.maker.engine.record_result(outcome);
        }
    }
}

impl<'s, T: Build<'s, X>, X> Site<'s, T, X> for Watched<'_, 's, T, X> {
    #[inline(always)]
    fn maker(&mut self, code: RuleCode) -> Maker<'_, 's, T, X> {
        let Maker { ref mut engine, ref extras, automaton, text, matched, .. } = self.maker;
        if code != RuleCode::Plain && engine.is_peeking() {
            let (peeked, cx) = (self.peeked.as_deref_mut(), engine.context(automaton, text.input));
            self.is_recorded =
                prepare_undo::<T, X>(engine, peeked, extras, code, &cx, matched, self.situation);
        }
        self.maker.maker(code)
    }
}

/// Called in a peek, before a callback runs. Saves the extras and records the match, as far as
/// either may be needed, and says whether it has done the second.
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
        // Without modes a peek is seldom undone, which is not worth a copy of all that they own.
        let is_worth_it = <T::__Reach as Reach>::MODES || !core::mem::needs_drop::<X>();
        let saved = if is_worth_it { T::__copy_extras(extras) } else { None };
        **undo = saved.map_or(Undo::Irreversible, Undo::Saved);
    }
    let is_irreversible_peek = matches!(undo, Some(Undo::Irreversible));
    let may_rules_change = <T::__Reach as Reach>::MODES || T::__HAS_WHEN || T::__HAS_AFTER;
    let is_recorded = may_rules_change || is_irreversible_peek;
    if is_recorded {
        let is_irreversible = is_irreversible_peek && code == RuleCode::ReachesExtras;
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
    pub(crate) fn begin_peek(&mut self) {
        self.engine.begin_peek();
    }

    /// The peeked item is now the one last returned. There must be a peek.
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

    /// Goes back to before the peek, with the extras too if they were saved.
    pub(crate) fn undo_peek(&mut self, input: Input, extras: &mut X) {
        if let Undo::Saved(before) = self.take_undo() {
            *extras = before;
        }
        self.with_engine(input, Engine::undo_peek);
    }

    /// Goes back so that the peeked item is made again, but past any skips whose effects stand.
    pub(crate) fn undo_peeked_item(&mut self, input: Input, extras: &mut X) {
        if !matches!(self.undo(), Undo::Irreversible) {
            self.undo_peek(input, extras);
        } else if !self.with_engine(input, Engine::undo_peeked_item) {
            self.take_undo();
        }
    }

    /// Whether no change can take the peeked item back, since it came with emitted tokens from a
    /// callback that cannot run again.
    fn is_peeked_final(&self) -> bool {
        matches!(self.undo(), Undo::Irreversible) && self.engine.has_peek_emitted()
    }

    /// After a peek's scan, notes what the `when` conditions say.
    #[inline(always)]
    pub(super) fn note_situation<'s, T>(&mut self, extras: &mut X)
    where
        T: Build<'s, X, __Handle = G::__Handle>,
    {
        if let (true, Some(peeked)) = (T::__HAS_WHEN, self.peeked.get_mut()) {
            peeked.situation = T::__situation(&self.handle, extras, self.engine.state().last());
        }
    }

    /// Lexes a peek's text anew if the parser has changed a `when` condition since, and that makes a
    /// difference. The extras cannot go back, since that would undo the change.
    #[inline(always)]
    pub(crate) fn heed_conditions<'s, T>(&mut self, input: Input, extras: &mut X) -> Peeked
    where
        T: Build<'s, X, __Handle = G::__Handle>,
    {
        let (true, Some(peeked)) = (T::__HAS_WHEN && self.is_peeking(), self.peeked.get_mut())
        else {
            return Peeked::Stands;
        };
        let to = T::__situation(&self.handle, extras, self.engine.state().last());
        let from = core::mem::replace(&mut peeked.situation, to);
        if from == to || self.is_peeked_final() {
            return Peeked::Stands;
        }
        self.change_under_peek(input, None, Change::Situation { from, to }, true).0
    }

    /// Sets the class of the last token for the parser. A peek is undone only if that makes a
    /// difference to it.
    pub(crate) fn change_last(&mut self, input: Input, extras: &mut X, last: TokenClass) -> Peeked {
        let situation = |last| Situation::of(last, G::__switches(&self.handle), 0);
        let (from, to) = (situation(self.engine.state().last()), situation(last));
        self.set_last_under_peek(last);
        if let Some(peeked) = self.peeked.get_mut() {
            peeked.situation.0 ^= from.0 ^ to.0;
        }
        if from == to || !self.is_peeking() || self.is_peeked_final() {
            return Peeked::Stands;
        }
        self.change_under_peek(input, Some(extras), Change::Situation { from, to }, true).0
    }

    /// The same, where any peeked item must stand.
    pub(crate) fn set_last_under_peek(&mut self, last: TokenClass) {
        self.engine.set_last_under_peek(last);
    }

    /// Replaces the current mode for the parser. There must be no peek.
    #[inline]
    pub(crate) fn switch_mode(&mut self, mode: ModeId) {
        self.engine.switch_for_parser(mode);
    }

    /// Changes the mode for the parser, after the item last returned. A peek is undone only if the
    /// new mode lexes its text differently. `has_item` says that it has found one.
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
        } else if self.is_peeked_final() {
            (Peeked::Stands, self.change_mode_after_peeked(input, action))
        } else if action == Action::Switch(state.mode()) && !state.has_closed_modes() {
            (Peeked::Stands, Ok(()))
        } else {
            self.change_under_peek(input, Some(extras), Change::Mode(action), has_item)
        }
    }

    /// Changes the mode for the parser, where the peeked item must stand.
    pub(crate) fn change_mode_after_peeked(
        &mut self,
        input: Input,
        action: Action,
    ) -> Result<(), Error> {
        self.with_engine(input, |engine, cx| {
            engine.act_after_peeked(cx, action).map_err(|fault| engine.report(cx, fault))
        })
    }

    /// Keeps as much of the peek as still comes alike. If some callback's match does not, and there
    /// are `extras` to put back, it keeps nothing.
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
            passage_of: &G::__passage,
        };
        let (replayed, outcome) = self
            .engine
            .change_under_peek::<<G::__Reach as Reach>::OnStream>(&cx, change, has_item, facts);
        let outcome = outcome.map_err(|fault| self.engine.report(&cx, fault));
        match (replayed, self.undo(), extras) {
            (Replayed::Whole, ..) => return (Peeked::Stands, outcome),
            (Replayed::FirstCallbacks | Replayed::Nothing, Undo::Saved(_), Some(extras)) => {
                self.undo_peek(input, extras);
            }
            (Replayed::Nothing, ..) => drop(self.take_undo()),
            (Replayed::Callbacks | Replayed::FirstCallbacks, ..) => {}
        }
        (Peeked::Dropped, outcome)
    }
}
