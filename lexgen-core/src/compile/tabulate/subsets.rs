//! The subset construction: applies the simulation's step to each list of threads that can arise.
//!
//! Where the threads depend on the next byte, as past a `\b`, the row stands for the step that is
//! under way, and finishes it for each kind of next byte.

use core::cmp::Reverse;
use std::collections::{BinaryHeap, HashMap, VecDeque};
use std::prelude::rust_2024::*;
use std::rc::Rc;
use std::vec;

use super::blame::Blame;
use super::closure::{Arrival, Closer, Closure};
use super::endings::Endings;
use super::plan::{Move, Plan, PlanId, Role, Row, UnknownRows, push_move};
use super::starts::StartKinds;
use super::surroundings::Surroundings;
use crate::look::Before;
use crate::nfa::{ModeId, StateId};
use crate::program::Program;
use crate::sort::sort_by_key;
use crate::table::Ending;

/// What the construction may spend.
#[derive(Clone, Copy)]
pub(super) struct Budget {
    pub(super) rows: usize,
    /// In threads stepped.
    pub(super) work: usize,
}

/// The threads of a row.
#[derive(Clone)]
enum Subset {
    Settled(Rc<[StateId]>),
    /// For each next-kind.
    ByNext(Rc<[Closure]>),
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Half {
    Ascii,
    Wide,
}

/// Half a row that has yet to get its moves. Those nearer to a start come first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Task {
    depth: usize,
    row: PlanId,
    half: Half,
}

pub(super) struct Subsets<'a> {
    program: &'a Program,
    surroundings: &'a Surroundings,
    closer: Closer<'a>,
    start_kinds: StartKinds,
    pub(super) endings: Endings<'a>,
    pub(super) blame: Blame<'a>,
    pub(super) plan: Plan,
    budget: Budget,
    /// By row.
    subsets: Vec<Subset>,
    known: HashMap<Vec<u32>, PlanId>,
    /// The rows of keywords mostly share their threads past ASCII, and so their moves.
    known_wide: HashMap<(ModeId, Vec<StateId>), Rc<[Move]>>,
    /// What ASCII alone leads to is likeliest to be met, so it gets most of the budget first.
    likely: VecDeque<Task>,
    others: BinaryHeap<Reverse<Task>>,
    /// The task under way, and whether it is a likely one.
    current: (usize, bool),
}

impl<'a> Subsets<'a> {
    pub(super) fn new(
        program: &'a Program,
        surroundings: &'a Surroundings,
        endings: Endings<'a>,
        budget: Budget,
    ) -> Self {
        let mut closer = Closer::new(program, surroundings);
        Subsets {
            program,
            surroundings,
            start_kinds: StartKinds::new(program, surroundings, &mut closer),
            closer,
            endings,
            blame: Blame::new(program),
            plan: Plan::default(),
            budget,
            subsets: vec![],
            known: HashMap::new(),
            known_wide: HashMap::new(),
            likely: VecDeque::new(),
            others: BinaryHeap::new(),
            current: (0, true),
        }
    }

    pub(super) fn run(&mut self) {
        self.add_fixed_rows();
        while let Some(task) = self.likely.pop_front() {
            let Budget { rows, work } = self.budget;
            if self.known.len() < rows / 4 * 3 && self.closer.work < work / 4 * 3 {
                self.current = (task.depth, true);
                self.fill(task);
            } else {
                self.others.push(Reverse(task));
            }
        }
        while let Some(Reverse(task)) = self.others.pop() {
            self.current = (task.depth, false);
            self.fill(task);
        }
        if self.blame.lacks_room() {
            self.blame.weigh(self.subsets.iter().map(Subset::threads));
        }
    }

    fn add_fixed_rows(&mut self) {
        let modes = || (0..self.program.modes.len()).map(|mode| ModeId(mode as u16));
        let [marked, inner] = [Role::Marked, Role::Inner].map(|role| {
            let add = |mode| self.plan.add(Row::empty(role, mode, Ending::Unknown));
            modes().map(add).collect::<Vec<_>>()
        });
        let unknown = marked.into_iter().zip(inner);
        self.plan.unknown = unknown.map(|(marked, inner)| UnknownRows { marked, inner }).collect();
        self.subsets.resize(self.plan.rows.len(), Subset::Settled(Rc::from([])));

        for mode in modes() {
            let arrival = Arrival::Start(self.program.mode(mode).start);
            let mut starts = vec![];
            for &before in self.start_kinds.all() {
                let subset = match self.closer.settled(arrival, before) {
                    Some(threads) => Subset::Settled(threads.live.into()),
                    None => Subset::ByNext(self.closures(arrival, before).into()),
                };
                starts.push(self.add(Row::empty(Role::Start, mode, Ending::Nothing), subset));
            }
            self.plan.starts.push(starts);
        }
    }

    /// For each next-kind, and then for the end of the input.
    fn closures(&mut self, arrival: Arrival, before: Before) -> Vec<Closure> {
        let nexts = self.surroundings.all_nexts().into_iter();
        nexts.map(|next| self.closer.at(arrival, before, next)).collect()
    }

    fn add(&mut self, row: Row, subset: Subset) -> PlanId {
        let (row, (depth, likely)) = (self.plan.add(row), self.current);
        self.subsets.push(subset);
        let task = |half| Task { depth: depth + 1, row, half };
        if likely {
            self.likely.push_back(task(Half::Ascii));
        } else {
            self.others.push(Reverse(task(Half::Ascii)));
        }
        self.others.push(Reverse(task(Half::Wide)));
        row
    }

    fn fill(&mut self, Task { row, half, .. }: Task) {
        let Row { role, mode, .. } = self.plan.rows[row.0];
        let role = if role == Role::Start { Role::Marked } else { Role::Inner };
        let moves = match (self.subsets[row.0].clone(), half) {
            (Subset::Settled(threads), Half::Wide) if role == Role::Inner => {
                self.plan.rows[row.0].wide = self.wide_moves(mode, &threads);
                return;
            }
            (Subset::Settled(threads), _) => self.moves(role, mode, &threads, half),
            (Subset::ByNext(closures), _) => self.moves_by_next(role, mode, &closures, half),
        };
        match half {
            Half::Ascii => self.plan.rows[row.0].ascii = moves,
            Half::Wide => self.plan.rows[row.0].wide = moves.into(),
        }
    }

    fn wide_moves(&mut self, mode: ModeId, threads: &[StateId]) -> Rc<[Move]> {
        let nfa = &self.program.nfa;
        let reads_wide =
            |&thread: &StateId| nfa.edges(thread).last().is_some_and(|it| it.high > 0x7F);
        let key = (mode, threads.iter().copied().filter(reads_wide).collect::<Vec<_>>());
        if let Some(known) = self.known_wide.get(&key) {
            return Rc::clone(known);
        }
        let moves = Rc::from(self.moves(Role::Inner, mode, &key.1, Half::Wide));
        self.known_wide.insert(key, Rc::clone(&moves));
        moves
    }

    /// The ranges of one half within which `threads` and all conditions behave alike.
    fn ranges(&self, threads: &[StateId], half: Half) -> Vec<(u8, u8)> {
        let (first, last) = half.bounds();
        self.surroundings.refine(self.program.nfa.ranges_within(threads, first, last))
    }

    fn moves(&mut self, role: Role, mode: ModeId, threads: &[StateId], half: Half) -> Vec<Move> {
        let mut moves = vec![];
        for (low, high) in self.ranges(threads, half) {
            push_move(
                &mut moves,
                Move { low, high, next: self.row_after(role, mode, threads, low) },
            );
        }
        moves
    }

    fn moves_by_next(
        &mut self,
        role: Role,
        mode: ModeId,
        closures: &[Closure],
        half: Half,
    ) -> Vec<Move> {
        let mut found = vec![];
        for (closure, kind) in closures.iter().zip(0..) {
            let possible = closure.possible.as_ref().map_or(&[][..], |it| &it.live);
            let ranges = if closure.hides_threads() {
                self.surroundings.refine(vec![half.bounds()])
            } else {
                self.ranges(&[&closure.sure.live, possible].concat(), half)
            };
            for (low, high) in ranges {
                if self.surroundings.kind_of[usize::from(low)] != kind {
                    continue;
                }
                let next = if closure.hides_threads() || closure.is_open_on(self.program, low) {
                    self.blame.open_conditions(&closure.open);
                    self.unknown(role, mode)
                } else {
                    self.row_after(role, mode, &closure.sure.live, low)
                };
                found.push(Move { low, high, next });
            }
        }
        sort_by_key(&mut found, |it| it.low);
        let mut moves = vec![];
        found.into_iter().for_each(|it| push_move(&mut moves, it));
        moves
    }

    fn unknown(&self, role: Role, mode: ModeId) -> PlanId {
        let rows = self.plan.unknown[usize::from(mode.0)];
        if role == Role::Marked { rows.marked } else { rows.inner }
    }

    /// The row to which `byte` leads `threads`.
    fn row_after(&mut self, role: Role, mode: ModeId, threads: &[StateId], byte: u8) -> PlanId {
        if self.closer.work > self.budget.work {
            self.blame.no_room(threads);
            return self.unknown(role, mode);
        }
        let (arrival, before) = (Arrival::Step(threads, byte), Before::of(Some(byte)));
        let Some(mut next) = self.closer.settled(arrival, before) else {
            return self.row_by_next(role, mode, threads, byte);
        };
        let accept = self.endings.of_row(&mut next.accepts, before);
        if next.live.is_empty() && accept == Ending::Nothing {
            // A condition has failed. A row for that would pass for a byte that begins nothing.
            return self.unknown(role, mode);
        }
        let before = match accept {
            Ending::Nothing => None,
            _ => Some(self.start_kinds.simplest(before, &self.program.nfa, &next.live)),
        };
        let key = key(role, mode, before, Some(accept), &next.live);
        if let Some(row) = self.known_or_refused(&key, role, mode, threads) {
            return row;
        }
        let begun = self.program.likeliest(&next.live);
        let row = Row { before, begun, ..Row::empty(role, mode, accept) };
        let row = self.add(row, Subset::Settled(next.live.into()));
        self.known.insert(key, row);
        row
    }

    fn row_by_next(&mut self, role: Role, mode: ModeId, threads: &[StateId], byte: u8) -> PlanId {
        let (nfa, before) = (&self.program.nfa, Before::of(Some(byte)));
        let reached: Vec<_> = threads.iter().filter_map(|&it| nfa.follow(it, byte)).collect();
        let key = key(role, mode, Some(before), None, &reached);
        if let Some(row) = self.known_or_refused(&key, role, mode, threads) {
            return row;
        }
        let mut closures = self.closures(Arrival::Step(threads, byte), before);
        let mut endings = vec![];
        for (closure, next) in closures.iter_mut().zip(self.surroundings.all_nexts()) {
            if closure.accepts_are_open() {
                self.blame.open_conditions(&closure.open);
                endings.push(Ending::Unknown);
            } else {
                endings.push(self.endings.at(&mut closure.sure.accepts, before, next));
            }
        }
        let row = match self.endings.by_next(endings) {
            Ending::Unknown => {
                self.blame.no_room(threads);
                self.unknown(role, mode)
            }
            accept => {
                let row = Row { before: Some(before), ..Row::empty(role, mode, accept) };
                self.add(row, Subset::ByNext(closures.into()))
            }
        };
        self.known.insert(key, row);
        row
    }

    /// The row of this key, or the unknown row if there is no room for a new one.
    fn known_or_refused(
        &mut self,
        key: &[u32],
        role: Role,
        mode: ModeId,
        threads: &[StateId],
    ) -> Option<PlanId> {
        let known = self.known.get(key).copied();
        if known.is_none() && self.known.len() >= self.budget.rows {
            self.blame.no_room(threads);
            return Some(self.unknown(role, mode));
        }
        known
    }
}

/// All that tells rows apart. A row without an `accept` is one whose step is under way.
fn key(
    role: Role,
    mode: ModeId,
    before: Option<Before>,
    accept: Option<Ending>,
    states: &[StateId],
) -> Vec<u32> {
    let before = before.map_or(0, |before| before as u32 + 1);
    let mut key = Vec::with_capacity(states.len() + 2);
    key.push(u32::from(mode.0) << 16 | before << 8 | role as u32);
    key.push(accept.map_or(u32::MAX, |accept| accept.pack().0.into()));
    key.extend(states.iter().map(|state| state.0));
    key
}

impl Half {
    fn bounds(self) -> (u8, u8) {
        match self {
            Half::Ascii => (0, 0x7F),
            Half::Wide => (0x80, 0xFF),
        }
    }
}

impl Subset {
    fn threads(&self) -> &[StateId] {
        match self {
            Subset::Settled(threads) => threads,
            Subset::ByNext(closures) => &closures[0].sure.live,
        }
    }
}
