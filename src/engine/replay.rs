//! Records the matches whose code a peek has run, so that they need not run again if the parser
//! then changes its mind and the text is still lexed alike.

use alloc::vec::Vec;
use core::cell::Cell;

use lexgen_core::nfa::{RuleId, Situation, TokenClass};
use lexgen_core::program::Action;

use super::fallback::SpecialsOf;
use super::rare::Standpoint;
use super::{Circumstances, Context, Engine, Event, Kept, Matched, Phase};
use crate::Span;

/// One match of a peek, and what its code did to the engine.
#[derive(Clone, Debug)]
pub(crate) struct Recorded {
    rule: RuleId,
    /// The rule's own text, as it was scanned.
    scanned: Span,
    situation: Situation,
    /// Its code has reached extras that cannot be put back.
    is_irreversible: bool,
    actions: Vec<RecordedAction>,
    has_read_modes: Cell<bool>,
    /// `None` while the code runs or the match is being extended, and after a panic.
    end: Option<End>,
}

#[derive(Clone, Debug)]
struct RecordedAction {
    action: Action,
    opener: Span,
    was_allowed: bool,
}

#[derive(Clone, Debug)]
struct End {
    outcome: Made,
    span: Span,
    phase: Phase,
}

/// What has become of a match.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Made {
    Item,
    Skipped,
    /// Its text begins the next item.
    Kept,
}

/// A peek that has been taken back.
pub(crate) struct Record {
    /// Each has an end.
    pub(crate) matches: Vec<Recorded>,
    /// Where the engine stood after it.
    span: Span,
    parked: Option<Standpoint>,
    emitted_from: Option<usize>,
    last: TokenClass,
    pub(crate) switches: u16,
}

impl Record {
    /// Makes it the record of a peek before which the parser had set the `when` conditions so.
    pub(crate) fn set_switches(&mut self, switches: u16) {
        let changed = switches ^ core::mem::replace(&mut self.switches, switches);
        for Recorded { situation, .. } in &mut self.matches {
            situation.0 = situation.0 & !changed | switches & changed;
        }
    }
}

impl Recorded {
    fn outcome(&self) -> Option<Made> {
        self.end.as_ref().map(|end| end.outcome)
    }

    pub(crate) fn made_the_item(&self) -> bool {
        self.outcome() == Some(Made::Item)
    }

    /// Whether its text stays skipped or kept, whatever the parser does.
    pub(crate) fn stands(&self) -> bool {
        self.is_irreversible && matches!(self.outcome(), Some(Made::Skipped | Made::Kept))
    }
}

impl Engine {
    /// Before a match's code runs in a peek.
    #[inline(never)]
    pub(crate) fn record_match(
        &mut self,
        matched: Matched,
        base: usize,
        situation: Situation,
        is_irreversible: bool,
    ) {
        if matched.is_extended {
            return;
        }
        self.rare_mut().undo.matches.push(Recorded {
            rule: matched.rule,
            scanned: base + matched.start..base + matched.end,
            situation,
            is_irreversible,
            actions: Vec::new(),
            has_read_modes: Cell::new(false),
            end: None,
        });
    }

    /// After it has run.
    #[inline(never)]
    pub(crate) fn record_end(&mut self, outcome: Made) {
        let end = End { outcome, span: self.span(), phase: self.phase };
        let rare = self.rare_mut();
        let matches = &mut rare.undo.matches;
        let Some(last) = matches.last_mut().filter(|_| rare.extension.is_none()) else { return };
        last.end = Some(end);
        if last.stands() {
            matches.drain(..matches.len() - 1);
            self.keep_modes();
        }
    }

    #[cold]
    pub(crate) fn record_action(&mut self, action: Action, opener: Span, was_allowed: bool) {
        if let Some(last) = self.rare.get_mut().and_then(|rare| rare.undo.matches.last_mut()) {
            last.actions.push(RecordedAction { action, opener, was_allowed });
        }
    }

    /// A callback has asked for the mode or the depth.
    pub(crate) fn record_modes_read(&self) {
        if let Some(last) = self.recorded().last() {
            last.has_read_modes.set(true);
        }
    }

    /// The `when` conditions that held after the peek's scan, a bit for each.
    #[inline]
    pub(crate) fn peek_switches(&self) -> u16 {
        self.undo().map_or(0, |undo| undo.switches)
    }

    #[inline]
    pub(crate) fn set_peek_switches(&mut self, switches: u16) {
        if switches != self.peek_switches() {
            self.rare_mut().undo.switches = switches;
        }
    }

    fn recorded(&self) -> &[Recorded] {
        self.undo().map_or(&[], |undo| &undo.matches)
    }

    /// Whether the peeked item was made by code that must not run again.
    pub(crate) fn is_peeked_irreversible(&self) -> bool {
        self.recorded().last().is_some_and(|last| last.is_irreversible && last.made_the_item())
    }

    /// Goes back to before the peek, and gives its record.
    pub(crate) fn take_back(&mut self) -> Record {
        let mut record = Record {
            matches: Vec::new(),
            span: self.peeked_span(),
            parked: None,
            emitted_from: None,
            last: self.last,
            switches: self.peek_switches(),
        };
        if let Some(rare) = self.rare.get_mut() {
            record.matches = core::mem::take(&mut rare.undo.matches);
            record.matches.retain(|recorded| recorded.end.is_some());
            (record.parked, record.emitted_from) = (rare.parked, rare.emitted_from);
        }
        self.rewind();
        record
    }

    /// Peeks again without running code, and says how many of the matches come as they did. If all
    /// do, the peek is left under way after them. If not, it is taken back.
    pub(crate) fn replay(
        &mut self,
        cx: &Context,
        matches: &[Recorded],
        specials: SpecialsOf,
        modes_have_changed: bool,
    ) -> usize {
        if matches.is_empty() {
            return 0;
        }
        self.begin_peek();
        let comes_again = |recorded: &&Recorded| {
            let may_differ = recorded.has_read_modes.get() && !recorded.is_irreversible;
            let is_alike = recorded.stands()
                || !(modes_have_changed && may_differ) && self.rescan(cx, recorded, specials);
            is_alike && self.pass(recorded)
        };
        let count = matches.iter().take_while(comes_again).count();
        self.end_peek();
        if count == matches.len() {
            self.rare_mut().undo.matches = matches.to_vec();
        } else {
            self.rewind();
        }
        count
    }

    /// After a replay of all the record's matches, stands where the peek first did.
    pub(crate) fn restore_peeked(&mut self, record: Record) {
        self.set_peeked_span(record.span);
        self.last = record.last;
        let rare = self.rare_mut();
        (rare.parked, rare.emitted_from) = (record.parked, record.emitted_from);
    }

    /// Whether the next match that is no plain skip is this one, and its actions go as they did.
    fn rescan(&mut self, cx: &Context, recorded: &Recorded, specials: SpecialsOf) -> bool {
        let circumstances = Circumstances { situation: recorded.situation, specials_of: specials };
        let matched = loop {
            match self.advance(cx, None, circumstances) {
                Event::Match(matched) if cx.automaton.program().is_silent(matched.rule) => {}
                Event::Match(matched) => break matched,
                Event::Fault(_) | Event::Nothing => return false,
            }
        };
        let scanned = cx.input.base + matched.start..cx.input.base + matched.end;
        let item_start = recorded.end.as_ref().map(|end| end.span.start);
        (matched.rule, &scanned) == (recorded.rule, &recorded.scanned)
            && item_start == Some(self.span.start)
            && recorded.actions.iter().all(|RecordedAction { action, opener, was_allowed }| {
                self.act(cx, *action, opener.clone()).is_ok() == *was_allowed
            })
    }

    /// Stands where the match's code left the engine, if it came to an end.
    fn pass(&mut self, recorded: &Recorded) -> bool {
        let Some(End { outcome, span, phase }) = recorded.end.clone() else { return false };
        let kept = Some(Kept { start: span.start, rule: recorded.rule });
        let parked = Standpoint { kept, ..Standpoint::at(span.end) };
        self.rare_mut().parked = (outcome == Made::Kept).then_some(parked);
        (self.span, self.phase) = (span, phase);
        self.close_fast_path();
        true
    }
}
