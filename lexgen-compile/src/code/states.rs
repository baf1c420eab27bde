//! Makes a flow graph of the rows that are nearest to a plan's starts.
//!
//! A state is a row together with the last accept passed, so that the code knows at compile time
//! which rule it backs up to.

use std::collections::HashMap;
use std::ops::RangeInclusive;

use lexgen_core::look::Before;
use lexgen_core::nfa::{RuleId, Situation};
use lexgen_core::program::Program;
use lexgen_core::table::Ending;

use super::keywords::Hashed;
use super::minimize::minimize;
use super::{Bytes, CodeState, CodeStateId, Jump, MAX_STATES, ModeCode, group};
use crate::Spec;
use crate::tabulate::plan::{Plan, PlanId};

/// The bytes that begin a character past ASCII.
const LEADS: RangeInclusive<u8> = 0xC2..=0xF4;

/// A rule that has more lookaheads and rivals than this at one place leaves them to the table.
const MAX_LOOKAHEADS: usize = 4;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Place {
    mode: usize,
    row: PlanId,
    /// `Nothing` if there is none, or if the row is sure to have a later one.
    last_accept: Ending,
}

struct Explorer<'a> {
    spec: &'a Spec,
    program: &'a Program,
    plan: &'a Plan,
    hashed: &'a Hashed,
    /// By state.
    places: Vec<Place>,
    known: HashMap<Place, CodeStateId>,
}

pub(super) fn explore(
    spec: &Spec,
    program: &Program,
    plan: &Plan,
    hashed: &Hashed,
) -> (Vec<ModeCode>, Vec<CodeState>) {
    let modes = plan.starts.len().min(MAX_STATES / 4);
    let start = |mode| Place { mode, row: plan.starts[mode][0][0], last_accept: Ending::Nothing };
    let places = (0..modes).map(start).collect();
    let mut explorer = Explorer { spec, program, plan, hashed, places, known: HashMap::new() };
    let mut states: Vec<_> = (0..modes).map(|mode| explorer.start_state(mode)).collect();
    while let Some(&place) = explorer.places.get(states.len()) {
        states.push(explorer.state(place));
    }
    minimize(&mut states, explorer.places.iter().map(|place| place.mode));
    for (index, state) in states.iter_mut().enumerate() {
        take_run(state, CodeStateId(index));
    }
    let mode = |mode| ModeCode { space: take_space(&mut states, mode), start: CodeStateId(mode) };
    ((0..modes).map(mode).collect(), states)
}

impl Explorer<'_> {
    fn start_state(&mut self, mode: usize) -> CodeState {
        let arms = group((0..=u8::MAX).map(|byte| (byte, self.first_jump(mode, byte))));
        CodeState { run: vec![], loops_past_ascii: false, arms, at_end: Jump::End, joins: vec![] }
    }

    fn first_jump(&mut self, mode: usize, byte: u8) -> Jump {
        let starts = (0..).map(Situation).zip(&self.plan.starts[mode]);
        Jump::by_situation(
            starts.map(|(situation, rows)| (situation, self.jump_from(mode, rows, byte))),
        )
    }

    /// `rows` are the starts of one situation.
    fn jump_from(&mut self, mode: usize, rows: &[PlanId], byte: u8) -> Jump {
        let plan = self.plan;
        let from = |(&row, before): (&PlanId, Before)| {
            let is_char = byte.is_ascii() || self.spec.binary;
            let may_be_keyword = self.hashed.wide_leads.contains(&(row, byte));
            if is_char && !may_be_keyword && plan.rows[row.0].next(byte) == PlanId::DEAD {
                return (before, self.stray(mode));
            }
            (before, self.jump(Place { mode, row, last_accept: Ending::Nothing }, byte))
        };
        Jump::by_before(rows.iter().zip(Before::ALL).map(from))
    }

    fn stray(&self, mode: usize) -> Jump {
        match self.spec.unmatched.get(mode).copied().flatten() {
            Some(unmatched) if unmatched.merge => Jump::GiveUp,
            Some(unmatched) => Jump::Byte(Box::new(Jump::Accept(unmatched.rule))),
            None => Jump::Stray,
        }
    }

    fn state(&mut self, place: Place) -> CodeState {
        let arms = group((0..=u8::MAX).map(|byte| (byte, self.jump(place, byte))));
        let at_end = self.stop(place, self.plan.accept_before(&self.plan.rows[place.row.0], None));
        CodeState { run: vec![], loops_past_ascii: false, arms, at_end, joins: vec![] }
    }

    fn jump(&mut self, place: Place, byte: u8) -> Jump {
        let row = &self.plan.rows[place.row.0];
        let (mut next, accept) = (row.next(byte), self.plan.accept_before(row, Some(byte)));
        if self.hashed.wide_leads.contains(&(place.row, byte)) {
            return Jump::GiveUp;
        }
        if next == PlanId::DEAD {
            return self.stop(place, accept);
        }
        let is_wide = !byte.is_ascii() && !self.spec.binary;
        if is_wide {
            next = row_after_char(self.plan, next, byte).unwrap_or(PlanId::UNKNOWN);
        }
        let may_back_up = self.plan.endings(&self.plan.rows[next.0]).contains(&Ending::Nothing);
        let last_accept = match accept {
            _ if !may_back_up => Ending::Nothing,
            Ending::Nothing => place.last_accept,
            accept => accept,
        };
        let step = match self.enter(Place { row: next, last_accept, ..place }) {
            Jump::GiveUp => return Jump::GiveUp,
            then if is_wide => Jump::Char(Box::new(then)),
            then => Jump::Byte(Box::new(then)),
        };
        if may_back_up && accept != Ending::Nothing { Jump::NoteEnd(Box::new(step)) } else { step }
    }

    /// The jump to a place, whose state is made later if it is new.
    fn enter(&mut self, place: Place) -> Jump {
        let row = &self.plan.rows[place.row.0];
        if row.moves().next().is_none() && !matches!(row.accept, Ending::ByNext(_)) {
            return self.stop(place, row.accept);
        }
        if let Some(&known) = self.known.get(&place) {
            return Jump::State(known);
        }
        if self.places.len() == MAX_STATES {
            return Jump::GiveUp;
        }
        let id = CodeStateId(self.places.len());
        self.places.push(place);
        self.known.insert(place, id);
        Jump::State(id)
    }

    /// For where the threads die, with this accept.
    fn stop(&self, place: Place, accept: Ending) -> Jump {
        if accept != Ending::Nothing {
            return self.finish(place.mode, accept);
        }
        match self.finish(place.mode, place.last_accept) {
            Jump::GiveUp => Jump::GiveUp,
            earlier => Jump::BackUp(Box::new(earlier)),
        }
    }

    fn finish(&self, mode: usize, accept: Ending) -> Jump {
        match accept {
            Ending::Rule(rule) => self.accept(mode, rule),
            Ending::Skip(_) => Jump::Skip,
            Ending::Contest(id) => self.contest(mode, &self.plan.contenders[usize::from(id.0)]),
            Ending::ByNext(_) | Ending::Nothing | Ending::Unknown => Jump::GiveUp,
        }
    }

    fn accept(&self, mode: usize, rule: RuleId) -> Jump {
        self.hashed.lookup_of.get(&(mode, rule)).map_or(Jump::Accept(rule), |&it| Jump::LookUp(it))
    }

    /// The first of the contenders whose lookaheads all hold.
    fn contest(&self, mode: usize, contenders: &[RuleId]) -> Jump {
        let guards = |&rule: &RuleId| &self.program.rule(rule).guards;
        if contenders.iter().flat_map(guards).count() > MAX_LOOKAHEADS {
            return Jump::GiveUp;
        }
        contenders.iter().rfold(Jump::GiveUp, |fails, rule| {
            guards(rule).iter().rfold(self.accept(mode, *rule), |holds, &lookahead| Jump::Ahead {
                lookahead,
                holds: Box::new(holds),
                fails: Box::new(fails.clone()),
            })
        })
    }
}

/// The row to which all characters that begin with `lead` go, if they go to one. That byte has led
/// to `row`.
fn row_after_char(plan: &Plan, row: PlanId, lead: u8) -> Option<PlanId> {
    let second = match lead {
        0xE0 => 0xA0..=0xBF,
        0xED => 0x80..=0x9F,
        0xF0 => 0x90..=0xBF,
        0xF4 => 0x80..=0x8F,
        _ => 0x80..=0xBF,
    };
    row_after_bytes(plan, row, second, lead.leading_ones().saturating_sub(1))
}

/// The same for `count` more bytes, of which the first is in `first`.
fn row_after_bytes(
    plan: &Plan,
    row: PlanId,
    first: RangeInclusive<u8>,
    count: u32,
) -> Option<PlanId> {
    if count == 0 {
        return Some(row);
    }
    let moves = &plan.rows[row.0].wide;
    if moves.iter().map(|it| (it.low..=it.high).len()).sum::<usize>() != first.len() {
        return None;
    }
    let mut ends = moves.iter().map(|it| row_after_bytes(plan, it.next, 0x80..=0xBF, count - 1));
    let end = ends.next()??;
    ends.all(|other| other == Some(end)).then_some(end)
}

/// Makes a run of the arm on which a state loops.
fn take_run(state: &mut CodeState, id: CodeStateId) {
    let (arms, here) = (&mut state.arms, || Box::new(Jump::State(id)));
    let looping = arms.iter().position(|arm| arm.1 == Jump::Byte(here()));
    state.run = looping.map(|index| arms.remove(index).0).unwrap_or_default();
    state.loops_past_ascii =
        arms.iter().any(|arm| arm.1 == Jump::Char(here()) && arm.0.len() == LEADS.len());
}

/// Takes the arm for a space out of a start state, if one run passes all that it skips.
fn take_space(states: &mut [CodeState], start: usize) -> Option<(Bytes, Jump)> {
    let index = states[start].arms.iter().position(|arm| arm.0.contains(&b' '))?;
    let (bytes, Jump::Byte(rest)) = states[start].arms[index].clone() else { return None };
    let only_skips = |state: &CodeState| {
        let mut jumps = state.arms.iter().map(|arm| &arm.1);
        state.at_end == Jump::Skip && jumps.all(|jump| matches!(jump, Jump::Skip | Jump::GiveUp))
    };
    match *rest {
        Jump::Skip => {}
        Jump::State(id) if only_skips(&states[id.0]) => {}
        _ => return None,
    }
    // If more of it follows, the next scan passes that.
    states[start].arms[index].1 = Jump::Skip;
    Some((bytes, *rest))
}
