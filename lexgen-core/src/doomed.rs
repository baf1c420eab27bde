//! What keeps longest match linear: a memory of threads that are known to fail.
//!
//! When a scan runs past its last accept and fails, the threads that were live at that accept
//! reach no accept from there. A later scan need not follow any thread that meets one of them, so
//! each state fails at each offset once at most.

use alloc::vec::Vec;
use core::mem::{swap, take};
use core::ops::Range;

use crate::input::{Input, MAX_CHAR, NeedMore};
use crate::nfa::{RuleSet, StateId};
use crate::program::Program;
use crate::simulation::Simulation;
use crate::step::Threads;

/// Sets of doomed threads, each with the offset where it stands.
///
/// There is one set, and one more for each failed scan whose end a callback has given back, or
/// before which the lexer has jumped.
#[derive(Clone, Debug, Default)]
pub(crate) struct Doomed {
    sets: Vec<(usize, Threads)>,
    scratch: Threads,
}

impl Doomed {
    #[inline]
    pub(crate) fn is_empty(&self) -> bool {
        self.sets.is_empty()
    }

    /// The first offset whose byte is still needed.
    pub(crate) fn oldest(&self) -> Option<usize> {
        self.sets.iter().map(|set| set.0).min()
    }

    /// Notes that no match from `token.start` is longer than `token`. The threads at its end are
    /// found by reading it again, which spares every other scan a copy of them at each accept.
    pub(crate) fn add(
        &mut self,
        simulation: &mut Simulation,
        program: &Program,
        input: &Input,
        rules: RuleSet,
        token: Range<usize>,
    ) {
        if let Ok(mut threads) = simulation.open(program, input, rules, token.start) {
            self.carry(simulation, program, input, &mut threads, token.clone());
            self.sets.push((token.end, threads));
        }
    }

    /// Brings the sets that stand before `start` up to it, and returns their union.
    pub(crate) fn at(
        &mut self,
        simulation: &mut Simulation,
        program: &Program,
        input: &Input,
        start: usize,
    ) -> &[StateId] {
        let mut sets = take(&mut self.sets);
        let mut union = Threads::default();
        sets.retain_mut(|(offset, threads)| {
            if *offset <= start {
                self.carry(simulation, program, input, threads, *offset..start);
                if union.live.is_empty() {
                    swap(&mut union, threads);
                }
                union.live.append(&mut threads.live);
            }
            *offset > start
        });
        self.sets = sets;
        simulation.drop_duplicates(&mut union.live);
        if union.live.is_empty() {
            return &[];
        }
        self.sets.push((start, union));
        &self.sets[self.sets.len() - 1].1.live
    }

    /// Runs a scan, which takes on the threads of each set that it comes to. `is_pruned` is set if
    /// it takes on any.
    #[inline]
    pub(crate) fn run(
        &mut self,
        simulation: &mut Simulation,
        program: &Program,
        input: &Input,
        is_pruned: &mut bool,
    ) -> Result<(), NeedMore> {
        let mut passed = simulation.state().0;
        loop {
            let next =
                self.sets.iter().filter(|set| set.0 > passed).min_by_key(|set| set.0).cloned();
            // An assertion at the set's offset may look a character further.
            let near = next.as_ref().map_or(*input, |set| input.until(set.0 + MAX_CHAR));
            let outcome = simulation.run(program, &near, &mut ());
            let Some((offset, mut threads)) = next.filter(|_| outcome.is_err()) else {
                return outcome;
            };
            let at = simulation.state().0;
            if at >= offset {
                self.carry(simulation, program, input, &mut threads, offset..at);
                simulation.doom(&threads.live);
                *is_pruned = true;
            }
            passed = offset.max(at);
        }
    }

    /// Of the sets past `offset`, keeps only the first.
    pub(crate) fn keep_nearest(&mut self, offset: usize) {
        let first = self.sets.iter().map(|set| set.0).filter(|&at| at > offset).min();
        self.sets.retain(|set| set.0 <= first.unwrap_or(offset));
    }

    /// Steps `threads` over a span. To forget a doomed thread is always safe, so that is what
    /// happens to those that would have to wait for input.
    fn carry(
        &mut self,
        simulation: &mut Simulation,
        program: &Program,
        input: &Input,
        threads: &mut Threads,
        span: Range<usize>,
    ) {
        for at in span {
            if threads.live.is_empty() {
                break;
            }
            if simulation.step_others(program, input, at, threads, &mut self.scratch).is_err() {
                self.scratch.clear();
            }
            swap(threads, &mut self.scratch);
        }
    }
}
