//! Records the matches whose callbacks a peek has run. If the parser then changes the mode and the
//! text still has the same matches, those callbacks need not run again. Matches without a callback
//! are simply lexed again.

use alloc::vec::Vec;
use core::cell::Cell;

use lexgen_core::nfa::{RuleId, Situation};
use lexgen_core::program::Action;

use super::heap::HeapParts;
use super::{Engine, Matched};
use crate::Span;
use crate::state::{Kept, ScanStart, State};
use crate::text::Context;

/// A peek may hold this many records however small the limit on a token is.
const MIN_RECORDS: usize = 1024;

/// What the heap holds for a peek that has changed more than the span and the phase.
#[derive(Clone, Default)]
pub(super) struct Record {
    /// The state after the item last returned.
    pub(super) shown: Option<State>,
    /// The state after the last match that an irreversible callback has skipped or kept. A callback
    /// is irreversible if its changes to the extras cannot be undone. A change of mode never rolls
    /// the peek back past this state.
    pub(super) committed: Option<State>,
    /// The matches with callbacks that follow the committed state.
    pub(super) matches: Vec<Recorded>,
    /// Earlier peeks that had run dry when the parser changed the mode.
    pub(super) starved: Vec<StarvedPeek>,
}

/// A peek that began in the state `before`, and had come as far as `ahead` when its stream ran dry.
#[derive(Clone)]
pub(super) struct StarvedPeek {
    pub(super) before: State,
    pub(super) ahead: State,
}

/// A match, and what its callback did to the engine.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Recorded {
    pub(super) rule: RuleId,
    /// The rule's own text, as it was scanned.
    pub(super) scanned: Span,
    /// The start of any text that was kept before it.
    pub(super) kept_from: Option<usize>,
    pub(super) situation: Situation,
    /// The callback may have changed extras that cannot be restored.
    pub(super) is_irreversible: bool,
    pub(super) actions: Vec<RecordedAction>,
    pub(super) has_read_modes: Cell<bool>,
    /// It is `None` while the callback runs or the match is being extended, and after a panic.
    pub(super) result: Option<CallbackResult>,
    /// The number of further matches that share this record. Consecutive matches of one rule and
    /// one length do so.
    repeats: usize,
}

#[derive(Clone, Debug, PartialEq)]
pub(super) struct RecordedAction {
    pub(super) action: Action,
    pub(super) opener: Span,
    pub(super) was_allowed: bool,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct CallbackResult {
    pub(super) fate: Fate,
    /// The length of the rule's own text, after any extension and any text given back.
    pub(super) length: usize,
    pub(super) has_emitted: bool,
}

/// What has become of a match.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Fate {
    Item,
    Skipped,
    /// The match's text begins the next item.
    Kept,
}

impl Record {
    pub(super) fn is_empty(&self) -> bool {
        self.shown.is_none()
    }

    /// Keeps the vectors' allocations for the next peek.
    pub(super) fn clear(&mut self) {
        (self.shown, self.committed) = (None, None);
        self.matches.clear();
        self.starved.clear();
    }

    /// Every state that the record holds.
    pub(super) fn states_mut(&mut self) -> impl Iterator<Item = &mut State> {
        let starved = self.starved.iter_mut().flat_map(|it| [&mut it.before, &mut it.ahead]);
        self.shown.iter_mut().chain(&mut self.committed).chain(starved)
    }

    /// Adds a match whose callback has returned.
    pub(super) fn add(&mut self, recorded: Recorded) {
        match self.matches.last_mut() {
            Some(last) if last.actions.is_empty() && last.nth(last.repeats + 1) == recorded => {
                last.repeats += 1;
            }
            _ => self.matches.push(recorded),
        }
    }

    /// Every match whose callback has returned, with the repeats written out.
    pub(super) fn each_match(&self) -> impl Iterator<Item = Recorded> {
        let complete = self.matches.iter().filter(|recorded| recorded.result.is_some());
        complete.flat_map(|recorded| (0..=recorded.repeats).map(|n| recorded.nth(n)))
    }

    pub(super) fn last_result(&self) -> Option<CallbackResult> {
        self.matches.last()?.result
    }

    /// The match whose callback is running.
    fn current(&mut self) -> Option<&mut Recorded> {
        self.matches.last_mut().filter(|last| last.result.is_none())
    }
}

impl Recorded {
    /// The record of this match's `n`th repeat.
    fn nth(&self, n: usize) -> Self {
        let start = self.scanned.start.wrapping_add(n * self.scanned.len());
        Recorded {
            scanned: start..start.wrapping_add(self.scanned.len()),
            repeats: 0,
            ..self.clone()
        }
    }
}

impl Engine {
    /// Starts the record of a match, just before a peek runs its callback.
    #[inline(never)]
    pub(crate) fn record_match(
        &mut self,
        cx: &Context,
        matched: Matched,
        situation: Situation,
        is_irreversible: bool,
    ) {
        self.save_for_record();
        let (base, HeapParts { record, scratch, .. }) = (cx.input.base, self.heap.parts_mut());
        // An extended match has its record already, unless the extension began before the peek.
        if matched.is_extended && record.current().is_some() {
            return;
        }
        let end = if matched.is_extended { scratch.extended_from } else { base + matched.end };
        record.matches.push(Recorded {
            rule: matched.rule,
            scanned: base + matched.start..end,
            kept_from: (matched.item_start < matched.start).then_some(base + matched.item_start),
            situation,
            is_irreversible,
            actions: Vec::new(),
            has_read_modes: Cell::new(false),
            result: None,
            repeats: 0,
        });
    }

    /// Completes the record of a match, after its callback has returned.
    #[inline(never)]
    pub(crate) fn record_result(&mut self, fate: Fate) {
        if self.is_extending() {
            return;
        }
        let Some(mut recorded) = self.heap.parts_mut().record.matches.pop() else { return };
        if recorded.is_irreversible && fate != Fate::Item {
            let mut committed = self.state.clone();
            pass(&mut committed, recorded.rule, fate);
            let record = &mut self.heap.parts_mut().record;
            record.committed = Some(committed);
            record.matches.clear();
        } else {
            let length = self.span().end - recorded.scanned.start;
            let has_emitted = !self.state.waiting().is_empty();
            recorded.result = Some(CallbackResult { fate, length, has_emitted });
            self.heap.parts_mut().record.add(recorded);
            if self.has_too_many_records() {
                self.close_fast_path();
            }
        }
    }

    /// Whether the peek's records take more memory than one token may.
    pub(super) fn has_too_many_records(&self) -> bool {
        let most = MIN_RECORDS.max(self.limits().max_token / size_of::<Recorded>());
        self.record().is_some_and(|record| record.matches.len() > most)
    }

    #[cold]
    pub(crate) fn record_action(&mut self, action: Action, opener: Span, was_allowed: bool) {
        if let Some(current) = self.heap.get_mut().and_then(|parts| parts.record.current()) {
            current.actions.push(RecordedAction { action, opener, was_allowed });
        }
    }

    /// Notes that a callback has read the mode or the depth, so that its result may depend on them.
    pub(crate) fn record_modes_read(&self) {
        if let Some(last) = self.record().and_then(|record| record.matches.last()) {
            last.has_read_modes.set(true);
        }
    }

    /// Whether a callback of the peek has emitted the peeked item, or tokens to follow it.
    pub(crate) fn has_peek_emitted(&self) -> bool {
        self.record().is_some_and(|record| {
            record.last_result().is_some_and(|result| result.has_emitted)
                || record.committed.as_ref().is_some_and(|it| !it.waiting().is_empty())
        })
    }

    /// Whether the peeked item was made by a callback that must not run again.
    pub(crate) fn is_peeked_irreversible(&self) -> bool {
        let last = self.record().and_then(|record| record.matches.last());
        last.is_some_and(|last| last.is_irreversible && last.result.is_some())
    }

    /// The state after the peek's last irreversible skip, if there is one. See
    /// [`Record::committed`].
    pub(crate) fn committed_state(&self) -> Option<&State> {
        self.record()?.committed.as_ref()
    }
}

/// Makes `state` go on after its current match, which is a match of `rule`.
pub(super) fn pass(state: &mut State, rule: RuleId, fate: Fate) {
    if fate == Fate::Kept {
        let Span { start, end } = state.span();
        state.set_next_scan(ScanStart { kept: Some(Kept { start, rule }), ..ScanStart::at(end) });
    }
}
