//! The simulation's step, taken at a place of which only the bytes to either side are known.

use lexgen_core::input::NeedMore;
use lexgen_core::look::{Before, Look, WordSides};
use lexgen_core::nfa::{Condition, StateId};
use lexgen_core::program::Program;
use lexgen_core::step::{Place, Stepper, Threads};

use super::surroundings::{Next, Surroundings};

/// How threads come to a place.
#[derive(Clone, Copy)]
pub(super) enum Arrival<'a> {
    /// From the first states of some rules.
    Start(&'a [StateId]),
    Step(&'a [StateId], u8),
}

/// The threads at one kind of place, where some conditions may be open.
#[derive(Clone)]
pub(super) struct Closure {
    /// If no open condition holds.
    pub(super) sure: Threads,
    /// If all do. `None` if none was met.
    pub(super) possible: Option<Threads>,
    /// The states of the open conditions.
    pub(super) open: Vec<StateId>,
}

pub(super) struct Closer<'a> {
    program: &'a Program,
    surroundings: &'a Surroundings,
    stepper: Stepper,
    /// While it is set, it decides each Unicode word boundary.
    pub(super) sides: Option<WordSides>,
    /// How many threads have been stepped.
    pub(super) work: usize,
}

struct Between<'a> {
    surroundings: &'a Surroundings,
    sides: Option<WordSides>,
    before: Before,
    next: Next,
    /// What an open condition is taken for.
    assumed: Result<bool, NeedMore>,
    visited: StateId,
    open: Vec<StateId>,
}

impl Place for Between<'_> {
    fn holds(&mut self, condition: Condition) -> Result<bool, NeedMore> {
        if let (Condition::Look(Look::UnicodeWord(boundary)), Some(sides)) = (condition, self.sides)
        {
            return Ok(sides.have(boundary));
        }
        if let Some(holds) = self.surroundings.holds(condition, self.before, self.next) {
            return Ok(holds);
        }
        self.open.push(self.visited);
        self.assumed
    }

    fn visit(&mut self, state: StateId, _: bool) {
        self.visited = state;
    }
}

impl<'a> Closer<'a> {
    pub(super) fn new(program: &'a Program, surroundings: &'a Surroundings) -> Self {
        Closer { program, surroundings, stepper: Stepper::new(&program.nfa), sides: None, work: 0 }
    }

    /// The threads, unless they depend on what follows.
    pub(super) fn settled(&mut self, arrival: Arrival, before: Before) -> Option<Threads> {
        self.arrive(arrival, before, Next::Unknown, Err(NeedMore)).map(|it| it.0)
    }

    pub(super) fn at(&mut self, arrival: Arrival, before: Before, next: Next) -> Closure {
        let (sure, open) = self.arrive(arrival, before, next, Ok(false)).unwrap_or_default();
        if open.is_empty() {
            return Closure { sure, possible: None, open };
        }
        let (possible, open) = self.arrive(arrival, before, next, Ok(true)).unwrap_or_default();
        Closure { sure, possible: Some(possible), open }
    }

    fn arrive(
        &mut self,
        arrival: Arrival,
        before: Before,
        next: Next,
        assumed: Result<bool, NeedMore>,
    ) -> Option<(Threads, Vec<StateId>)> {
        let (nfa, surroundings) = (&self.program.nfa, self.surroundings);
        let (visited, open) = (StateId(0), Vec::new());
        let mut place =
            Between { surroundings, sides: self.sides, before, next, assumed, visited, open };
        let mut threads = Threads::default();
        self.stepper.seen.clear();
        match arrival {
            Arrival::Start(firsts) => {
                for &first in firsts {
                    self.stepper.close(nfa, first, &mut threads, &mut place).ok()?;
                }
            }
            Arrival::Step(from, byte) => {
                self.work += from.len() + 4;
                self.stepper.step(nfa, from, byte, &mut threads, &mut place).ok()?;
            }
        }
        self.work += threads.live.len();
        if !threads.live.is_sorted() {
            // Only a lazy rule's threads have an order that matters.
            let lazy_rule = |thread| self.program.rule_of(thread).filter(|rule| rule.tag.lazy);
            threads.live.sort_by_cached_key(|&it| lazy_rule(it).map_or(it, |rule| rule.accept));
        }
        Some((threads, place.open))
    }
}

impl Closure {
    /// Whether an open condition may change what matches here.
    pub(super) fn accepts_are_open(&self) -> bool {
        self.possible.as_ref().is_some_and(|possible| {
            // A lazy accept cuts threads off, so no assumption shows all that may be live.
            possible.accepts.len() != self.sure.accepts.len()
                || possible.accepts.iter().chain(&self.sure.accepts).any(|tag| tag.lazy)
        })
    }

    /// Whether an open condition may change where this byte leads.
    pub(super) fn is_open_on(&self, program: &Program, byte: u8) -> bool {
        let Some(possible) = &self.possible else { return false };
        let readers = |threads: &Threads| -> Vec<StateId> {
            let reads = |&thread: &StateId| program.nfa.follow(thread, byte).is_some();
            threads.live.iter().copied().filter(reads).collect()
        };
        let may_read = readers(possible);
        // A condition can bring a lazy rule's thread forward in its order of preference.
        let is_lazy = |&thread: &StateId| program.rule_of(thread).is_some_and(|it| it.tag.lazy);
        may_read != readers(&self.sure) || may_read.iter().any(is_lazy)
    }

    /// Whether threads may be live that neither assumption shows.
    pub(super) fn hides_threads(&self) -> bool {
        self.possible.as_ref().is_some_and(|it| it.accepts.iter().any(|tag| tag.lazy))
    }
}
