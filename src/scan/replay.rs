//! Keeps as much of a peek as still comes alike, after the parser has changed which rules apply.

use lexgen_core::nfa::{RuleId, Situation, TokenClass};
use lexgen_core::program::Action;

use super::peek::UndonePeek;
use super::record::{Outcome, Recorded, RecordedAction, SetAside, pass};
use super::{Engine, Event, Fault, Reach, SpecialsOf};
use crate::state::State;
use crate::text::Context;

/// The most peeks that are set aside at once.
const MAX_SET_ASIDE: usize = 64;

/// All that a `skip` or `more` rule without a callback does.
#[doc(hidden)]
#[derive(Clone, Copy)]
pub struct Passage {
    pub keeps: bool,
    pub action: Action,
}

/// What only the token type can tell a replay.
#[derive(Clone, Copy)]
pub(crate) struct RuleFacts<'a> {
    pub(crate) specials_of: SpecialsOf<'a>,
    pub(crate) passage_of: &'a dyn Fn(RuleId) -> Option<Passage>,
}

/// What the parser has done since a peek.
#[derive(Clone, Copy)]
pub(crate) enum Change {
    Mode(Action),
    /// It has changed the last token, or what a `when` reads. The situation at the peek's end was
    /// `from`.
    Situation {
        from: Situation,
        to: Situation,
    },
}

/// What is left of a peek.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Replayed {
    /// All of it, with its item.
    Whole,
    /// The matches of all its callbacks. The item is to be lexed again.
    Callbacks,
    /// Only the first of those.
    FirstCallbacks,
    /// No callback's match.
    Nothing,
}

impl Engine {
    /// Makes a change after the item last returned. `has_item` says that the peek has found one.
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

    /// A peek leaves the last token as it is, so all of its states have the same.
    pub(crate) fn set_last_under_peek(&mut self, last: TokenClass) {
        self.state.set_last(last);
        if let Some(parts) = self.heap.get_mut() {
            parts.record.states_mut().for_each(|state| state.set_last(last));
        }
    }

    /// Changes the mode after the peeked item, which must stand.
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

    /// Sets aside a peek that has run dry, and goes on with the one that was begun in the new modes.
    /// So a parser that tries several modes after each feed does not lex a long item's start again.
    fn swap_starved_peek(&mut self, cx: &Context, mut before: State, old: UndonePeek) {
        before.locate_openers(&|opener| self.lines.stretch(cx, opener));
        self.locate_openers(cx);
        let (mut set_aside, now) = (old.record.set_aside, self.state.clone());
        set_aside.truncate(MAX_SET_ASIDE);
        set_aside.insert(0, SetAside { before, ahead: old.ahead });
        let frames = now.frames();
        let is_for_now = |it: &SetAside| {
            it.before.mode() == now.mode()
                && it.before.has_closed_modes() == now.has_closed_modes()
                && (it.before.frames())
                    .matches(&frames, |a, b| (a.below, &a.opener.span) == (b.below, &b.opener.span))
        };
        let index = set_aside.iter().position(is_for_now);
        self.skip_ahead_to(index.map_or(now, |index| set_aside.remove(index).ahead));
        self.heap.parts_mut().record.set_aside = set_aside;
    }

    /// Peeks again without running a callback, and leaves the peek under way after the last of the
    /// old one's matches that comes as it did.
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
        self.record_mut().committed = committed;
        let is_alike = old.each_match().all(|mut recorded| {
            match change {
                Change::Situation { from, to } => {
                    let changed = from.0 ^ to.0;
                    recorded.situation.0 = recorded.situation.0 & !changed | to.0 & changed;
                }
                // The callback might now give another answer, and may run again.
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
        let has_item =
            old.last_result().is_some_and(|it| it.outcome == Outcome::Item || it.has_emitted);
        if is_alike && has_item {
            ahead.copy_modes_from(&self.state);
            *self.state_mut() = ahead;
        }
        self.close_fast_path();
        let record = &self.heap.parts().record;
        match is_alike {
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

    /// Scans up to the next match that has a callback. If that is the recorded one, and its actions
    /// go as they did, does what the callback did.
    fn repeat<R: Reach>(
        &mut self,
        cx: &Context,
        recorded: &Recorded,
        facts: RuleFacts,
    ) -> Option<()> {
        let (rule, start) = loop {
            let Event::Match(matched) =
                self.scan_carefully::<R>(cx, None, recorded.situation, facts.specials_of)
            else {
                return None;
            };
            let (rule, start) = (matched.rule, cx.input.base + matched.start);
            let Some(Passage { keeps, action }) = (facts.passage_of)(rule) else {
                break (rule, start);
            };
            self.act(cx, action, start..self.span().end).ok()?;
            pass(self.state_mut(), rule, if keeps { Outcome::Kept } else { Outcome::Skipped });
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
        pass(self.state_mut(), rule, result.outcome);
        Some(())
    }
}
