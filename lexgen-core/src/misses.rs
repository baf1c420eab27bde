//! Finds how far a failing scan reaches, which doomed threads hide and an error has to say.
//!
//! Mostly the error then covers all that the scan has read. Under `recover` it does not, and the
//! next scan may read the same text. So these scans leave their results at milestones.

use alloc::boxed::Box;
use alloc::vec::Vec;

use crate::input::{Input, NeedMore};
use crate::milestones::Milestones;
use crate::nfa::{RuleSet, StateId};
use crate::program::Program;
use crate::scan::Scan;
use crate::simulation::Simulation;

const STRIDE: usize = 64;

/// Where a scan stands when it has read all that it can before a milestone, and its threads.
type State = (usize, Box<[StateId]>);

pub(crate) type Misses = Milestones<State, Scan, STRIDE>;

/// A scan without doomed threads, from an offset where no rule matches.
#[derive(Debug)]
pub(crate) struct Replay {
    start: usize,
    /// The last milestone passed.
    passed: usize,
    trail: Vec<(usize, State)>,
}

/// A clone leaves the trail behind, so that cloning takes constant time. The clone then remembers fewer
/// results, which is always safe.
impl Clone for Replay {
    fn clone(&self) -> Self {
        Replay { trail: Vec::new(), ..*self }
    }
}

impl Replay {
    pub(crate) fn begin(simulation: &mut Simulation, rules: RuleSet, start: usize) -> Self {
        simulation.begin(rules, start, &[]);
        Replay { start, passed: start - start % STRIDE, trail: Vec::new() }
    }

    /// Inlined, as the scanner is, so that a program has one copy of the simulation.
    #[inline]
    pub(crate) fn run(
        &mut self,
        simulation: &mut Simulation,
        program: &Program,
        input: &Input,
        misses: &mut Misses,
    ) -> Result<Scan, NeedMore> {
        let scan = loop {
            let milestone = self.passed.saturating_add(STRIDE);
            let near = input.until(milestone);
            match simulation.run(program, &near, &mut ()) {
                Ok(()) => break simulation.outcome(program, &near),
                Err(NeedMore) if milestone > input.end() => return Err(NeedMore),
                Err(NeedMore) => self.passed = milestone,
            }
            let (at, threads) = simulation.state();
            // A scan that has read nothing may not have left the start, and names no rule.
            if at > self.start && !threads.is_empty() {
                let state = (at, threads.into());
                match misses.verdict(milestone, &state) {
                    Some(scan) => break scan,
                    None => self.trail.push((milestone, state)),
                }
            }
        };
        misses.remember(self.trail.drain(..), scan, self.start);
        Ok(scan)
    }
}
