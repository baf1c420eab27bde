//! The scanner for any rules: by the step table where that has the answer, else by the simulation.
//! It keeps what makes all scans together linear.

use alloc::boxed::Box;
use core::ops::Range;

use super::{Scanner, resumes_at};
use crate::automaton::Automaton;
use crate::doomed::Doomed;
use crate::fast::MAX_BACK_UP;
use crate::input::{Input, NeedMore};
use crate::lookahead::Verdicts;
use crate::misses::{Misses, Replay};
use crate::nfa::{RuleId, RuleSet};
use crate::program::Program;
use crate::scan::{Hit, Scan};
use crate::simulation::Simulation;
use crate::table::{ContestId, DeadEnds, RecordedWalk, Walk, Walked};

/// Walks may read past their token's end this many times the input, and a little more, before
/// threads are doomed. That means simulating, which a few unclosed comments are not worth.
const RESCAN_FACTOR: u64 = 16;
const RESCAN_ALLOWANCE: u64 = 512;
/// Fast scans, which keep no record, may read the text this many times in vain.
const FAST_RESCAN_FACTOR: u64 = 8;
/// A byte that is simulated counts as this many that are walked.
const SIMULATION_COST: u64 = 8;

#[derive(Debug, Default)]
pub struct Simulator {
    waiting: Option<Waiting>,
    simulation: Option<Box<Simulation>>,
    memory: Memory,
    walked: u64,
}

/// A scan that has stopped for input.
#[derive(Debug)]
struct Waiting {
    rules: RuleSet,
    start: usize,
    method: Method,
}

#[derive(Debug)]
enum Method {
    Table(RecordedWalk),
    Simulation {
        pruned: bool,
    },
    /// A pruned scan has failed, and is run again to learn how far it reaches.
    Replay(Replay),
}

/// What earlier scans have found out about the text. To clone it takes constant time.
#[derive(Clone, Debug, Default)]
struct Memory {
    doomed: Doomed,
    dead_ends: DeadEnds,
    misses: Misses,
    /// A clone's, until it has a simulation to hand them to.
    verdicts: Verdicts,
    /// How many bytes fast scans have read before they gave up.
    read_in_vain: u64,
    /// The cost of what scans have read past the ends of their tokens, in bytes walked.
    rescanned: u64,
    /// From the start of the first such scan to the furthest offset that one has reached.
    read: Range<usize>,
}

impl Scanner for Simulator {
    fn scan(
        &mut self,
        automaton: &Automaton,
        input: &Input,
        rules: RuleSet,
        start: usize,
    ) -> Result<Scan, NeedMore> {
        let table = automaton.table();
        // A bare `take` would copy the whole slot at every token.
        let waiting = if self.is_waiting() { self.waiting.take() } else { None };
        let mut method = match waiting {
            Some(waiting) if (waiting.rules, waiting.start) == (rules, start) => waiting.method,
            _ if table.is_blank() || self.is_pruning() => {
                self.begin_simulation(automaton.program(), input, rules, start)
            }
            _ => Method::Table(RecordedWalk::new(Walk::new(table, input, rules, start))),
        };
        let Ok(scan) = self.run(automaton, input, &mut method, rules, start) else {
            self.waiting = Some(Waiting { rules, start, method });
            return Err(NeedMore);
        };
        let end = resumes_at(automaton, scan, start);
        if scan.reach > end {
            let cost = match &method {
                Method::Table(walk) => (scan.reach - end).saturating_sub(walk.spared()) as u64,
                _ => (scan.reach - end) as u64 * SIMULATION_COST,
            };
            if self.memory.overspends(start, scan.reach, cost) {
                let program = automaton.program();
                let (simulation, memory) = self.simulation(program);
                memory.doomed.add(simulation, program, input, rules, start..end);
            }
        }
        Ok(scan)
    }

    fn is_waiting(&self) -> bool {
        self.waiting.is_some()
    }

    fn has_failed_ahead(&self, start: usize) -> bool {
        self.memory.read.end.saturating_sub(start) > MAX_BACK_UP || self.is_pruning()
    }

    fn needs_short_window(&self, start: usize) -> bool {
        let Memory { read_in_vain, read, .. } = &self.memory;
        self.has_failed_ahead(start) && *read_in_vain > FAST_RESCAN_FACTOR * read.len() as u64
    }

    fn remembers(&self, start: usize) -> bool {
        self.has_failed_ahead(start) || !self.verdicts().is_empty()
    }

    fn fork(&self, start: usize) -> Option<Box<dyn Scanner>> {
        if !self.remembers(start) {
            return None;
        }
        let memory = Memory { verdicts: self.verdicts().clone(), ..self.memory.clone() };
        Some(Box::new(Simulator { waiting: None, simulation: None, memory, walked: self.steps() }))
    }

    fn jump(&mut self, offset: usize) {
        self.memory.doomed.keep_nearest(offset);
    }

    fn catch_up(&mut self, automaton: &Automaton, input: &Input, start: usize) {
        if self.is_pruning() {
            let (simulation, memory) = self.simulation(automaton.program());
            memory.doomed.at(simulation, automaton.program(), input, start);
        }
    }

    fn oldest_needed(&self) -> Option<usize> {
        self.memory.doomed.oldest()
    }

    fn count_wasted(&mut self, bytes: usize) {
        self.walked += bytes as u64;
        self.memory.read_in_vain += bytes as u64;
    }

    fn steps(&self) -> u64 {
        self.walked + self.simulation.as_deref().map_or(0, Simulation::steps)
    }
}

impl Simulator {
    pub fn boxed() -> Box<dyn Scanner> {
        Box::<Simulator>::default()
    }

    #[inline]
    fn run(
        &mut self,
        automaton: &Automaton,
        input: &Input,
        method: &mut Method,
        rules: RuleSet,
        start: usize,
    ) -> Result<Scan, NeedMore> {
        loop {
            *method = match method {
                Method::Table(walk) => match self.walk(automaton, input, walk, start)? {
                    Some(scan) => return Ok(scan),
                    // Starting the token over costs no more than the walk did, and spares the
                    // table a list of threads for each row.
                    None => self.begin_simulation(automaton.program(), input, rules, start),
                },
                Method::Simulation { pruned } => {
                    let program = automaton.program();
                    let (simulation, memory) = self.simulation(program);
                    memory.doomed.run(simulation, program, input, pruned)?;
                    let scan = simulation.outcome(program, input);
                    if scan.found.is_ok() || !*pruned {
                        return Ok(scan);
                    }
                    Method::Replay(Replay::begin(simulation, rules, start))
                }
                Method::Replay(replay) => {
                    let program = automaton.program();
                    let (simulation, memory) = self.simulation(program);
                    return replay.run(simulation, program, input, &mut memory.misses);
                }
            };
        }
    }

    /// `None` if only the simulation can tell.
    #[inline]
    fn walk(
        &mut self,
        automaton: &Automaton,
        input: &Input,
        walk: &mut RecordedWalk,
        start: usize,
    ) -> Result<Option<Scan>, NeedMore> {
        let before = walk.work();
        let walked = walk.run(automaton.table(), input, &mut self.memory.dead_ends);
        self.walked += (walk.work() - before) as u64 + 1;
        Ok(match walked? {
            Walked::Answer(scan) => Some(scan),
            Walked::Contest { contenders, end, reach } => {
                let winner = self.contest(automaton.program(), input, contenders, start..end)?;
                winner.map(|rule| Scan { found: Ok(Hit { rule, end }), reach })
            }
            Walked::Unknown => None,
        })
    }

    /// The best of a list of contenders whose lookahead holds at the end of `token`.
    fn contest(
        &mut self,
        program: &Program,
        input: &Input,
        contenders: ContestId,
        token: Range<usize>,
    ) -> Result<Option<RuleId>, NeedMore> {
        let conditions = &mut self.simulation(program).0.conditions;
        conditions.forget_before(token.start);
        for &rule in &program.contenders[usize::from(contenders.0)] {
            if conditions.allow(program, input, Hit { rule, end: token.end })? {
                return Ok(Some(rule));
            }
        }
        Ok(None)
    }

    #[inline]
    fn begin_simulation(
        &mut self,
        program: &Program,
        input: &Input,
        rules: RuleSet,
        start: usize,
    ) -> Method {
        let (simulation, Memory { doomed, .. }) = self.simulation(program);
        let doomed =
            if doomed.is_empty() { &[] } else { doomed.at(simulation, program, input, start) };
        simulation.conditions.forget_before(start);
        simulation.begin(rules, start, doomed);
        Method::Simulation { pruned: !doomed.is_empty() }
    }

    /// Makes it on first need, so that a lexer which stays on the table never unpacks its NFA.
    #[inline]
    fn simulation(&mut self, program: &Program) -> (&mut Simulation, &mut Memory) {
        let Simulator { simulation, memory, .. } = self;
        match simulation {
            Some(simulation) => (simulation, memory),
            None => (simulation.insert(memory.new_simulation(program)), memory),
        }
    }

    /// Whether its scans carry doomed threads along, and so are the simulation's.
    #[inline]
    fn is_pruning(&self) -> bool {
        !self.memory.doomed.is_empty()
    }

    fn verdicts(&self) -> &Verdicts {
        self.simulation.as_ref().map_or(&self.memory.verdicts, |it| it.conditions.verdicts())
    }
}

impl Memory {
    #[cold]
    fn new_simulation(&mut self, program: &Program) -> Box<Simulation> {
        let mut simulation = Box::new(Simulation::new(program));
        simulation.conditions.inherit(core::mem::take(&mut self.verdicts));
        simulation
    }

    /// Notes the cost of what a scan has read in vain, and says whether that is now too much.
    fn overspends(&mut self, start: usize, reach: usize, cost: u64) -> bool {
        if self.read.is_empty() {
            self.read.start = start;
        }
        self.read.end = self.read.end.max(reach);
        self.rescanned += cost;
        self.rescanned > RESCAN_FACTOR * self.read.len() as u64 + RESCAN_ALLOWANCE
    }
}

#[test]
fn fast_scans_are_cut_short_only_where_they_have_failed_often() {
    let mut scanner = Simulator::default();
    assert!(!scanner.has_failed_ahead(0));
    scanner.memory.overspends(0, 1000, 0);
    assert!(scanner.has_failed_ahead(0) && !scanner.has_failed_ahead(1000));
    scanner.count_wasted(1000 * FAST_RESCAN_FACTOR as usize);
    assert!(!scanner.needs_short_window(0));
    scanner.count_wasted(1);
    assert!(scanner.needs_short_window(0) && !scanner.needs_short_window(1000));
}
