//! Says where each byte leads on which a row's threads die: to the marked row with which it begins
//! the next token. Only the lanes go on there, so a wrong guess costs time and no more.

use std::collections::HashMap;
use std::prelude::rust_2024::*;
use std::rc::Rc;
use std::vec;

use super::plan::{Move, Plan, PlanId, Role, Row, push_move};
use crate::compile::Spec;
use crate::look::Before;
use crate::nfa::{ModeId, RuleId};
use crate::program::Action;
use crate::table::{Ending, MAX_ENDING_RULES};

/// A row that reads this many ASCII bytes is most likely inside a string or a comment.
const WIDE: usize = 80;

pub(super) type Entries = [PlanId; 256];

pub(super) struct Links<'a> {
    spec: &'a Spec,
    /// By mode, the mode that a pop is taken to lead to.
    pub(super) after_pop: Vec<ModeId>,
    /// The marked rows whose one byte is a whole `#[unmatched]` token or error, with their endings.
    strays: HashMap<PlanId, Ending>,
    known: HashMap<(Vec<ModeId>, Option<Before>), Rc<Entries>>,
}

impl<'a> Links<'a> {
    /// Also adds the rows for bytes that begin no token, and leads the start rows to them.
    pub(super) fn new(spec: &'a Spec, plan: &mut Plan) -> Self {
        let modes = (0..plan.starts.len()).map(|mode| ModeId(mode as u16));
        let after_pop = guess_pops(spec);
        let mut links = Links { spec, after_pop, strays: HashMap::new(), known: HashMap::new() };
        let mut by_mode = vec![vec![]; plan.starts.len()];
        for (index, row) in plan.rows.iter().enumerate().filter(|it| it.1.role != Role::Start) {
            by_mode[usize::from(row.mode.0)].push(PlanId(index));
        }
        for mode in modes {
            let strays = links.rows_for_strays(plan, mode, &by_mode);
            for start in plan.starts[usize::from(mode.0)].clone() {
                let row = &mut plan.rows[start.0];
                let by_byte = row.by_byte();
                set_moves(row, |byte| Some(by_byte[byte].unwrap_or(strays[byte])));
            }
        }
        links
    }

    /// What a token is if the threads of this row die, on whichever byte.
    pub(super) fn outcome(&self, plan: &Plan, id: PlanId) -> Ending {
        let row = &plan.rows[id.0];
        if row.role == Role::Start {
            // A walk ends here only at the end of the input, as it does after skipped text.
            return Ending::Skip(RuleId(0));
        }
        if !matches!(row.accept, Ending::ByNext(_)) {
            return self.strays.get(&id).copied().unwrap_or(row.accept);
        }
        let (by_byte, at_end) = (row.by_byte(), plan.accept_before(row, None));
        let mut dying = (0..=u8::MAX).filter(|&byte| by_byte[usize::from(byte)].is_none());
        let always = dying.all(|byte| plan.accept_before(row, Some(byte)) == at_end);
        if always { at_end } else { row.accept }
    }

    /// For each byte, the first row of the token that it would begin after this row.
    pub(super) fn next_tokens(&mut self, plan: &Plan, row: &Row) -> Rc<Entries> {
        let modes: Vec<_> = match row.accept {
            Ending::ByNext(decision) => {
                let endings = plan.decisions[usize::from(decision.0)].iter();
                endings.map(|&ending| self.mode_after(row.mode, ending)).collect()
            }
            ending => vec![self.mode_after(row.mode, ending)],
        };
        let entries =
            self.known.entry((modes, row.before)).or_insert_with_key(|(modes, before)| {
                let by_mode: HashMap<_, _> =
                    modes.iter().map(|&mode| (mode, first_rows(plan, mode, *before))).collect();
                let mode = |byte: usize| {
                    modes.get(usize::from(plan.next_kinds[byte])).unwrap_or(&modes[0])
                };
                Rc::new(core::array::from_fn(|byte| by_mode[mode(byte)][byte]))
            });
        Rc::clone(entries)
    }

    fn mode_after(&self, mode: ModeId, ending: Ending) -> ModeId {
        let Ending::Rule(rule) = ending else { return mode };
        match self.spec.rules[usize::from(rule.0)].action {
            Action::Stay => mode,
            Action::Push(next) | Action::Switch(next) => next,
            Action::Pop => self.after_pop[usize::from(mode.0)],
        }
    }

    /// For each byte, the marked row that stands for it if it begins no token.
    fn rows_for_strays(&mut self, plan: &mut Plan, mode: ModeId, rows: &[Vec<PlanId>]) -> Entries {
        let stuck = plan.add(Row::empty(Role::Marked, mode, Ending::Nothing));
        let unmatched = self.spec.unmatched.get(usize::from(mode.0)).copied().flatten();
        if let Some(unmatched) = unmatched {
            // Here such bytes are expected, and one that is a whole character is a token.
            if unmatched.merge || usize::from(unmatched.rule.0) >= MAX_ENDING_RULES {
                return [stuck; 256];
            }
            let token = plan.add(Row::empty(Role::Marked, mode, Ending::Nothing));
            self.strays.insert(token, Ending::Rule(unmatched.rule));
            return core::array::from_fn(
                |it| if it < 0x80 || self.spec.binary { token } else { stuck },
            );
        }
        let stray = plan.add(Row::empty(Role::Marked, mode, Ending::Nothing));
        let mut strays: Entries = core::array::from_fn(|it| if it < 0x80 { stray } else { stuck });
        self.strays.insert(stray, Ending::Stray);
        let Some(model) = self.widest_loop(plan, mode, rows) else { return strays };
        let (inner, innocent) =
            (add_lost_row(plan, model), inner_bytes(plan, &rows[usize::from(mode.0)]));
        let reads = plan.rows[inner.0].by_byte();
        let [lost_stray, lost] =
            [(); 2].map(|()| plan.add(Row { role: Role::Marked, ..plan.rows[inner.0].clone() }));
        self.strays.insert(lost_stray, Ending::Stray);
        for byte in (0..256).filter(|&byte| reads[byte] == Some(inner) && !innocent[byte]) {
            strays[byte] = if byte < 0x80 { lost_stray } else { lost };
        }
        strays
    }

    /// The inside of the likeliest string or comment: the mode's widest loop that stops at a
    /// line's end, or else the widest in a mode that pops back to it.
    fn widest_loop(&self, plan: &Plan, mode: ModeId, rows: &[Vec<PlanId>]) -> Option<PlanId> {
        let widest = |mode: usize, across_lines: bool| {
            let width = |&id: &PlanId| {
                let loops = || plan.rows[id.0].ascii.iter().filter(|it| it.next == id);
                let crosses = loops().any(|it| (it.low..=it.high).contains(&b'\n'));
                (if crosses && !across_lines { 0 } else { count_bytes(loops()) }, id)
            };
            rows[mode].iter().map(width).max().filter(|it| it.0 >= WIDE)
        };
        let own = usize::from(mode.0);
        let pushed = (0..rows.len()).filter(|&other| other != own && self.after_pop[other] == mode);
        let found = widest(own, false).or_else(|| pushed.filter_map(|it| widest(it, true)).max());
        found.map(|it| it.1)
    }
}

/// A lane that meets a byte which begins no token has most likely begun inside a string or a
/// comment. It recovers soonest if it reads on to where that would end. The lost row does so, after
/// `model`, and accepts nothing.
fn add_lost_row(plan: &mut Plan, model: PlanId) -> PlanId {
    let (mode, by_byte) = (plan.rows[model.0].mode, plan.rows[model.0].by_byte());
    let over = plan.unknown[usize::from(mode.0)].inner;
    let inner = plan.add(Row::empty(Role::Inner, mode, Ending::Nothing));
    set_moves(&mut plan.rows[inner.0], |byte| match by_byte[byte] {
        _ if byte >= 0x80 => Some(inner),
        Some(next) => Some(if next == model { inner } else { over }),
        None => None,
    });
    inner
}

/// The bytes that a lane may meet because it began inside a character or a short token, such as
/// the point of a number.
fn inner_bytes(plan: &Plan, rows: &[PlanId]) -> [bool; 256] {
    let mut inner = core::array::from_fn(|byte| byte & 0xC0 == 0x80);
    for row in rows.iter().map(|id| &plan.rows[id.0]) {
        if row.accept != Ending::Nothing && count_bytes(row.ascii.iter()) < WIDE {
            row.ascii.iter().for_each(|it| inner[it.low.into()..=it.high.into()].fill(true));
        }
    }
    inner
}

fn count_bytes<'a>(moves: impl Iterator<Item = &'a Move>) -> usize {
    moves.map(|it| usize::from(it.high - it.low) + 1).sum()
}

fn set_moves(row: &mut Row, next: impl Fn(usize) -> Option<PlanId>) {
    let [ascii, wide] = [0..=0x7F, 0x80..=0xFF].map(|bytes| {
        let mut moves = vec![];
        for byte in bytes {
            if let Some(next) = next(usize::from(byte)) {
                push_move(&mut moves, Move { low: byte, high: byte, next });
            }
        }
        moves
    });
    row.ascii = ascii;
    row.wide = wide.into();
}

/// Where the byte before is not known, a token that depends on it begins in the unknown row.
fn first_rows(plan: &Plan, mode: ModeId, before: Option<Before>) -> Entries {
    let starts = &plan.starts[usize::from(mode.0)];
    let starts = match before {
        Some(before) if starts.len() > 1 => &starts[before as usize..][..1],
        _ if starts.len() > 1 => &starts[..Before::Nothing as usize],
        _ => starts,
    };
    let unknown = plan.unknown[usize::from(mode.0)].marked;
    let all: Vec<_> = starts.iter().map(|start| plan.rows[start.0].by_byte()).collect();
    core::array::from_fn(|byte| {
        all[0][byte].filter(|_| all.iter().all(|it| it[byte] == all[0][byte])).unwrap_or(unknown)
    })
}

/// A pop most likely leads to a mode that pushes this one, and to another rather than to itself,
/// since nesting is seldom deep. But the first mode is mostly pushed by its own brackets.
fn guess_pops(spec: &Spec) -> Vec<ModeId> {
    let mut guesses = vec![None; spec.mode_count()];
    for rule in &spec.rules {
        let Action::Push(pushed) = rule.action else { continue };
        let is_likely = |mode: ModeId| (mode == pushed) == (pushed == ModeId(0));
        let guess = &mut guesses[usize::from(pushed.0)];
        for mode in (0..spec.mode_count()).filter(|&mode| rule.applies_in(mode)) {
            if guess.is_none_or(|known| !is_likely(known)) {
                *guess = Some(ModeId(mode as u16));
            }
        }
    }
    guesses.into_iter().map(Option::unwrap_or_default).collect()
}
