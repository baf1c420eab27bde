//! Keeps as much of a peek as is still valid after the parser has changed which rules apply.

use lexgen_core::nfa::{RuleId, Situation, TokenClass};
use lexgen_core::program::Action;

use super::peek::UndonePeek;
use super::record::{Fate, Recorded, RecordedAction, StarvedPeek, pass};
use super::{Engine, Event, Fault, Reach, SpecialsOf};
use crate::state::State;
use crate::text::Context;

/// The most starved peeks that are remembered at once.
const MAX_STARVED_PEEKS: usize = 64;

/// Everything that a `skip` or `more` rule without a callback does.
#[doc(hidden)]
#[derive(Clone, Copy)]
pub struct SkipEffect {
    pub keeps: bool,
    pub action: Action,
}

/// The facts that a replay needs and that only the token type knows.
#[derive(Clone, Copy)]
pub(crate) struct RuleFacts<'a> {
    pub(crate) specials_of: SpecialsOf<'a>,
    pub(crate) skip_effect_of: &'a dyn Fn(RuleId) -> Option<SkipEffect>,
}

/// What the parser has done since a peek.
#[derive(Clone, Copy)]
pub(crate) enum Change {
    Mode(Action),
    /// The parser has changed the last token, or what a `when` reads. `from` was the situation when
    /// the peek's scan ended.
    Situation {
        from: Situation,
        to: Situation,
    },
}

/// How much of a peek is still valid after a change.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Replayed {
    /// The whole peek, with its item.
    Whole,
    /// The matches of all its callbacks. The item must be lexed again.
    Callbacks,
    /// The matches of only the first few callbacks.
    FirstCallbacks,
    /// No callback's match.
    Nothing,
}

impl Engine {
    /// Applies the parser's change after the item last returned, and replays the peek. `has_item`
    /// says that the peek has found an item.
    pub(crate) fn change_under_peek<R: Reach>(
        &mut self,
        cx: &Context,
        change: Change,
        has_item: bool,
        facts: RuleFacts,
    ) -> (Replayed, Result<(), Fault>) {
        let (old, before) = (self.roll_back(), self.state.clone());
        let outcome = match change {
            Change::Mode(action) => self.act_for_parser(cx, action),
            Change::Situation { .. } => Ok(()),
        };
        if old.record.committed.is_some() || old.record.each_match().next().is_some() {
            return (self.replay::<R>(cx, old, change, outcome.is_ok(), facts), outcome);
        }
        match change {
            Change::Mode(_) if !has_item => self.swap_starved_peek(cx, before, old),
            _ => self.open_fast_path(cx),
        }
        (Replayed::Nothing, outcome)
    }

    /// Sets the last token in every state of the peek. A peek itself never changes the last token.
    pub(crate) fn set_last_under_peek(&mut self, last: TokenClass) {
        self.state.set_last(last);
        if let Some(parts) = self.heap.get_mut() {
            parts.record.states_mut().for_each(|state| state.set_last(last));
        }
    }

    /// Changes the mode after the peeked item, for a peek that cannot be undone.
    pub(crate) fn act_after_peeked(&mut self, cx: &Context, action: Action) -> Result<(), Fault> {
        let UndonePeek { mut ahead, mut record } = self.roll_back();
        self.state_mut().copy_modes_from(&ahead);
        let outcome = self.act_for_parser(cx, action);
        for state in record.committed.iter_mut().chain([&mut ahead]) {
            state.copy_modes_from(&self.state);
        }
        self.heap.parts_mut().record = record;
        self.skip_ahead_to(ahead);
        outcome
    }

    /// Sets aside a peek that has run dry, and resumes any peek that was begun earlier in the new
    /// modes. A parser that tries several modes after each feed then goes on where each mode had
    /// stopped.
    fn swap_starved_peek(&mut self, cx: &Context, mut before: State, old: UndonePeek) {
        before.locate_openers(&|opener| self.lines.stretch(cx, opener));
        self.locate_openers(cx);
        let (mut starved, now) = (old.record.starved, self.state.clone());
        starved.truncate(MAX_STARVED_PEEKS);
        starved.insert(0, StarvedPeek { before, ahead: old.ahead });
        let frames = now.frames();
        let is_for_now = |it: &StarvedPeek| {
            it.before.mode() == now.mode()
                && it.before.has_closed_modes() == now.has_closed_modes()
                && (it.before.frames())
                    .matches(&frames, |a, b| (a.below, &a.opener.span) == (b.below, &b.opener.span))
        };
        let index = starved.iter().position(is_for_now);
        self.skip_ahead_to(index.map_or(now, |index| starved.remove(index).ahead));
        self.heap.parts_mut().record.starved = starved;
    }

    /// Repeats the peek without running any callback. The new peek stays under way after the last
    /// recorded match that comes out as before.
    fn replay<R: Reach>(
        &mut self,
        cx: &Context,
        UndonePeek { mut ahead, record: old }: UndonePeek,
        change: Change,
        has_changed: bool,
        facts: RuleFacts,
    ) -> Replayed {
        let mut committed = old.committed.clone();
        if let Some(committed) = &mut committed {
            committed.copy_modes_from(&self.state);
        }
        self.skip_ahead_to(committed.as_ref().unwrap_or(&self.state).clone());
        self.heap.parts_mut().record.committed = committed;
        let is_unchanged = old.each_match().all(|mut recorded| {
            match change {
                Change::Situation { from, to } => {
                    let changed = from.0 ^ to.0;
                    recorded.situation.0 = recorded.situation.0 & !changed | to.0 & changed;
                }
                // The callback has read the modes, so it might now give another answer. It is safe
                // to run it again.
                _ if has_changed && recorded.has_read_modes.get() && !recorded.is_irreversible => {
                    return false;
                }
                Change::Mode(_) => {}
            }
            let before = self.state.clone();
            let comes_again = self.repeat::<R>(cx, &recorded, facts).is_some();
            match comes_again {
                true => self.heap.parts_mut().record.add(recorded),
                false => *self.state_mut() = before,
            }
            comes_again
        });
        let has_item = old.last_result().is_some_and(|it| it.fate == Fate::Item || it.has_emitted);
        if is_unchanged && has_item {
            ahead.copy_modes_from(&self.state);
            *self.state_mut() = ahead;
        }
        self.close_fast_path();
        let record = &self.heap.parts().record;
        match is_unchanged {
            true if has_item => Replayed::Whole,
            true => Replayed::Callbacks,
            false if record.committed.is_some() || !record.matches.is_empty() => {
                Replayed::FirstCallbacks
            }
            false => {
                self.undo_peek(cx);
                Replayed::Nothing
            }
        }
    }

    /// Scans up to the next match that has a callback. If that is the recorded match, applies the
    /// callback's recorded effects. Returns `None` if anything comes out differently.
    fn repeat<R: Reach>(
        &mut self,
        cx: &Context,
        recorded: &Recorded,
        facts: RuleFacts,
    ) -> Option<()> {
        let (rule, start) = loop {
            let Event::Match(matched) =
                self.scan_fully::<R>(cx, None, recorded.situation, facts.specials_of)
            else {
                return None;
            };
            let (rule, start) = (matched.rule, cx.input.base + matched.start);
            let Some(SkipEffect { keeps, action }) = (facts.skip_effect_of)(rule) else {
                break (rule, start);
            };
            self.act(cx, action, start..self.span().end).ok()?;
            pass(self.state_mut(), rule, if keeps { Fate::Kept } else { Fate::Skipped });
        };
        let span = self.span();
        if (rule, start..span.end) != (recorded.rule, recorded.scanned.clone())
            || span.start != recorded.kept_from.unwrap_or(start)
        {
            return None;
        }
        for RecordedAction { action, opener, was_allowed } in &recorded.actions {
            if self.act(cx, *action, opener.clone()).is_ok() != *was_allowed {
                return None;
            }
        }
        let result = recorded.result?;
        self.set_end(start + result.length);
        if result.length == 0 && start < span.end {
            self.state_mut().may_stall();
        }
        pass(self.state_mut(), rule, result.fate);
        Some(())
    }
}
