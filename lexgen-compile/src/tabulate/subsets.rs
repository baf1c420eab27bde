//! The subset construction: applies the simulation's step to each list of threads that can arise.
//!
//! Where the threads depend on the next byte, as past a `\b`, the row stands for the step that is
//! under way, and finishes it for each kind of next byte.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashMap, VecDeque};
use std::rc::Rc;

use lexgen_core::look::{Before, Look, WordSides};
use lexgen_core::nfa::{Condition, State, StateId};
use lexgen_core::program::Program;
use lexgen_core::step::Threads;
use lexgen_core::table::Ending;

use super::blame::Blame;
use super::closure::{Arrival, Closer, Closure};
use super::endings::Endings;
use super::plan::{Move, Plan, PlanId, Row, push_move};
use super::surroundings::Surroundings;

/// What the construction may spend.
#[derive(Clone, Copy)]
pub(super) struct Budget {
    pub(super) rows: usize,
    /// In threads stepped.
    pub(super) work: usize,
    /// If not, the rows get no moves on the bytes past ASCII.
    pub(super) past_ascii: bool,
    /// The plan gets its [`boundary_rows`](Plan::boundary_rows).
    pub(super) splits_boundaries: bool,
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
    pub(super) endings: Endings<'a>,
    pub(super) blame: Blame<'a>,
    pub(super) plan: Plan,
    budget: Budget,
    /// By row.
    subsets: Vec<Subset>,
    known: HashMap<Vec<u32>, PlanId>,
    /// How many rows are not among those.
    unkeyed: usize,
    /// The rows of keywords mostly share their threads past ASCII, and so their moves.
    known_wide: HashMap<Vec<StateId>, Rc<[Move]>>,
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
        Subsets {
            program,
            surroundings,
            closer: Closer::new(program, surroundings),
            endings,
            blame: Blame::new(program),
            plan: Plan::default(),
            budget,
            subsets: vec![],
            known: HashMap::new(),
            unkeyed: 0,
            known_wide: HashMap::new(),
            likely: VecDeque::new(),
            others: BinaryHeap::new(),
            current: (0, true),
        }
    }

    /// `modes` has the first states of the rules that apply, by mode and situation.
    pub(super) fn run(&mut self, modes: &[Vec<Vec<StateId>>]) {
        self.add_fixed_rows(modes);
        while let Some(task) = self.likely.pop_front() {
            let Budget { rows, work, .. } = self.budget;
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

    fn add_fixed_rows(&mut self, modes: &[Vec<Vec<StateId>>]) {
        self.plan.rows = vec![Row::empty(Ending::Nothing), Row::empty(Ending::Unknown)];
        self.subsets.resize(self.plan.rows.len(), Subset::Settled(Rc::from([])));

        let looks_behind = !self.program.opening_looks.is_empty();
        let befores = if looks_behind { &Before::ALL[..] } else { &[Before::Other] };
        for situations in modes {
            let starts = situations.iter().map(|firsts| self.add_starts(firsts, befores)).collect();
            self.plan.starts.push(starts);
        }
        // The start rows lie side by side, so any that they need come after them all.
        for (firsts, starts) in modes.iter().flatten().zip(self.plan.starts.concat()) {
            for (row, &before) in starts.into_iter().zip(befores) {
                self.split_by_word_sides(row, Arrival::Start(firsts), before);
            }
        }
    }

    fn add_starts(&mut self, firsts: &[StateId], befores: &[Before]) -> Vec<PlanId> {
        let arrival = Arrival::Start(firsts);
        let start = |&before: &Before| {
            let subset = match self.closer.settled(arrival, before) {
                Some(threads) => Subset::Settled(threads.live.into()),
                None => Subset::ByNext(self.closures(arrival, before).into()),
            };
            self.add(Row::empty(Ending::Nothing), subset)
        };
        befores.iter().map(start).collect()
    }

    /// If a Unicode word boundary is open in this row, adds the rows in which it is decided.
    fn split_by_word_sides(&mut self, row: PlanId, arrival: Arrival, before: Before) {
        let Subset::ByNext(closures) = &self.subsets[row.0] else { return };
        let is_boundary = |&state: &StateId| {
            matches!(
                self.program.nfa.state(state),
                State::Assert(Condition::Look(Look::UnicodeWord(_)), _)
            )
        };
        if !self.budget.splits_boundaries
            || !closures.iter().flat_map(|it| &it.open).any(is_boundary)
        {
            return;
        }
        let rows = WordSides::all().map(|sides| {
            self.closer.sides = Some(sides);
            match self.closer.settled(arrival, before) {
                _ if self.count() >= self.budget.rows => row,
                Some(threads) => self.settled_row(threads, before, &[]).unwrap_or(PlanId::DEAD),
                None => {
                    self.unkeyed += 1;
                    self.add_by_next(arrival, before).unwrap_or(row)
                }
            }
        });
        self.closer.sides = None;
        self.plan.boundary_rows.push((row, rows));
    }

    /// How many rows there are, beside the fixed ones.
    fn count(&self) -> usize {
        self.known.len() + self.unkeyed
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
        if self.budget.past_ascii {
            self.others.push(Reverse(task(Half::Wide)));
        }
        row
    }

    fn fill(&mut self, Task { row, half, .. }: Task) {
        let moves = match (self.subsets[row.0].clone(), half) {
            (Subset::Settled(threads), Half::Wide) => {
                self.plan.rows[row.0].wide = self.wide_moves(&threads);
                return;
            }
            (Subset::Settled(threads), _) => self.moves(&threads, half),
            (Subset::ByNext(closures), _) => self.moves_by_next(&closures, half),
        };
        match half {
            Half::Ascii => self.plan.rows[row.0].ascii = moves,
            Half::Wide => self.plan.rows[row.0].wide = moves.into(),
        }
    }

    fn wide_moves(&mut self, threads: &[StateId]) -> Rc<[Move]> {
        let nfa = &self.program.nfa;
        let reads_wide =
            |&thread: &StateId| nfa.edges(thread).last().is_some_and(|it| it.high > 0x7F);
        let key: Vec<_> = threads.iter().copied().filter(reads_wide).collect();
        if let Some(known) = self.known_wide.get(&key) {
            return Rc::clone(known);
        }
        let moves = Rc::from(self.moves(&key, Half::Wide));
        self.known_wide.insert(key, Rc::clone(&moves));
        moves
    }

    /// The ranges of one half within which `threads` and all conditions behave alike.
    fn ranges(&self, threads: &[StateId], half: Half) -> Vec<(u8, u8)> {
        let (first, last) = half.bounds();
        self.surroundings.refine(self.program.nfa.ranges_within(threads, first, last))
    }

    fn moves(&mut self, threads: &[StateId], half: Half) -> Vec<Move> {
        let mut moves = vec![];
        for (low, high) in self.ranges(threads, half) {
            push_move(&mut moves, Move { low, high, next: self.row_after(threads, low) });
        }
        moves
    }

    fn moves_by_next(&mut self, closures: &[Closure], half: Half) -> Vec<Move> {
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
                    PlanId::UNKNOWN
                } else {
                    self.row_after(&closure.sure.live, low)
                };
                found.push(Move { low, high, next });
            }
        }
        found.sort_unstable_by_key(|it| it.low);
        let mut moves = vec![];
        found.into_iter().for_each(|it| push_move(&mut moves, it));
        moves
    }

    /// The row to which `byte` leads `threads`.
    fn row_after(&mut self, threads: &[StateId], byte: u8) -> PlanId {
        if self.closer.work > self.budget.work {
            self.blame.no_room(threads);
            return PlanId::UNKNOWN;
        }
        let (arrival, before) = (Arrival::Step(threads, byte), Before::of(Some(byte)));
        match self.closer.settled(arrival, before) {
            // Where a condition has failed, a row would pass for a byte that begins nothing.
            Some(next) => self.settled_row(next, before, threads).unwrap_or(PlanId::UNKNOWN),
            None => self.row_by_next(threads, byte),
        }
    }

    /// The row of the threads that have come `from` others. `None` if none is live or accepts.
    fn settled_row(
        &mut self,
        mut threads: Threads,
        before: Before,
        from: &[StateId],
    ) -> Option<PlanId> {
        let accept = self.endings.of_row(&mut threads.accepts, before);
        if threads.live.is_empty() && accept == Ending::Nothing {
            return None;
        }
        let key = key(Ok(accept), &threads.live);
        self.known_or_refused(&key, from).or_else(|| {
            let row = Row { begun: self.program.likeliest(&threads.live), ..Row::empty(accept) };
            let row = self.add(row, Subset::Settled(threads.live.into()));
            self.known.insert(key, row);
            Some(row)
        })
    }

    fn row_by_next(&mut self, threads: &[StateId], byte: u8) -> PlanId {
        let (nfa, before) = (&self.program.nfa, Before::of(Some(byte)));
        let reached: Vec<_> = threads.iter().filter_map(|&it| nfa.follow(it, byte)).collect();
        let (key, arrival) = (key(Err(before), &reached), Arrival::Step(threads, byte));
        if let Some(row) = self.known_or_refused(&key, threads) {
            return row;
        }
        let row = self.add_by_next(arrival, before).unwrap_or_else(|| {
            self.blame.no_room(threads);
            PlanId::UNKNOWN
        });
        self.known.insert(key, row);
        self.split_by_word_sides(row, arrival, before);
        row
    }

    /// `None` if there is no room for its decision.
    fn add_by_next(&mut self, arrival: Arrival, before: Before) -> Option<PlanId> {
        let mut closures = self.closures(arrival, before);
        let mut endings = vec![];
        for (closure, next) in closures.iter_mut().zip(self.surroundings.all_nexts()) {
            if closure.accepts_are_open() {
                self.blame.open_conditions(&closure.open);
                endings.push(Ending::Unknown);
            } else {
                endings.push(self.endings.at(&mut closure.sure.accepts, before, next));
            }
        }
        let accept = Some(self.endings.by_next(endings)).filter(|it| *it != Ending::Unknown)?;
        Some(self.add(Row::empty(accept), Subset::ByNext(closures.into())))
    }

    /// The row of this key, or the unknown row if there is no room for a new one.
    fn known_or_refused(&mut self, key: &[u32], threads: &[StateId]) -> Option<PlanId> {
        let known = self.known.get(key).copied();
        if known.is_none() && self.count() >= self.budget.rows {
            self.blame.no_room(threads);
            return Some(PlanId::UNKNOWN);
        }
        known
    }
}

/// All that tells rows apart: their states and their accept. A row whose step is under way has no
/// accept yet, but the kind of the byte that it is reading.
fn key(accept: Result<Ending, Before>, states: &[StateId]) -> Vec<u32> {
    let mut key = Vec::with_capacity(states.len() + 1);
    key.push(accept.map_or_else(|before| u32::MAX - before as u32, |it| it.pack().0.into()));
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
