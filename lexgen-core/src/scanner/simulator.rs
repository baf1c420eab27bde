//! Finishes the scans that the table cannot, and remembers failed scans so that lexing stays linear.

use alloc::boxed::Box;
use core::ops::Range;

use super::{Request, resumes_at};
use crate::automaton::Automaton;
use crate::doomed::Doomed;
use crate::fast::MAX_BACK_UP;
use crate::input::{Input, NeedMore};
use crate::lookahead::Verdicts;
use crate::misses::{Misses, Replay};
use crate::nfa::RuleId;
use crate::program::Program;
use crate::scan::{Hit, Scan};
use crate::simulation::Simulation;
use crate::table::{ContestId, Walked};

/// Scans may read past their tokens' ends this many times the input, and the allowance more, before
/// threads are doomed. Doomed threads need the simulation, which a few unclosed comments are not worth.
const RESCAN_FACTOR: u64 = 16;
const RESCAN_ALLOWANCE: u64 = 512;
/// A byte that is simulated counts as this many bytes that are walked.
const SIMULATION_COST: u64 = 8;

/// The type of [`Simulator::conclude`].
pub(crate) type Simulate =
    fn(&mut Option<Box<Simulator>>, &Automaton, &Input, Request, Walked) -> Result<Scan, NeedMore>;

#[derive(Debug, Default)]
pub(crate) struct Simulator {
    /// It is made on first need, so that a lexer which stays on the table never unpacks its NFA.
    simulation: Option<Box<Simulation>>,
    /// The scan in which the simulation has stopped for input.
    waiting: Option<(Request, Stage)>,
    failures: Failures,
}

#[derive(Clone, Debug)]
enum Stage {
    /// `is_pruned` says that the scan has met doomed threads.
    First { is_pruned: bool },
    /// A pruned scan has failed, and is run again to learn how far it reaches.
    Replay(Replay),
}

/// What earlier scans have found out about the text. Cloning it takes constant time.
#[derive(Clone, Debug, Default)]
struct Failures {
    doomed: Doomed,
    misses: Misses,
    /// The verdicts of lookaheads that a fork has inherited, until it has a simulation to keep them.
    verdicts: Verdicts,
    /// The cost of what scans have read past the ends of their tokens, in bytes walked.
    rescanned: u64,
    /// From the start of the first such scan to the furthest offset that any has reached.
    read: Range<usize>,
}

impl Simulator {
    /// Finishes a scan in which the table has come as far as `walked`. It makes a simulator if
    /// `simulator` has none.
    pub(crate) fn conclude(
        simulator: &mut Option<Box<Simulator>>,
        automaton: &Automaton,
        input: &Input,
        request: Request,
        walked: Walked,
    ) -> Result<Scan, NeedMore> {
        let (this, start) = (simulator.get_or_insert_default(), request.start);
        let stage = this.waiting.take().filter(|waiting| waiting.0 == request).map(|it| it.1);
        let by_table = match walked {
            Walked::Answer(scan) => Some(scan),
            Walked::Contest { contenders, end, reach } if stage.is_none() => {
                let winner = this.contest(automaton.program(), input, contenders, start..end)?;
                winner.map(|rule| Scan { found: Ok(Hit { rule, end }), reach })
            }
            Walked::Contest { .. } | Walked::Unknown => None,
        };
        let (scan, cost_of_a_byte) = match by_table {
            Some(scan) => (scan, 1),
            // Starting the token over costs no more than the walk did, and spares the table a list of
            // threads for each row.
            None => (this.simulate(automaton.program(), input, request, stage)?, SIMULATION_COST),
        };
        let end = resumes_at(automaton, scan, start);
        let cost = (scan.reach - end) as u64 * cost_of_a_byte;
        if cost > 0 && this.note_failure(start..scan.reach, cost) {
            let program = automaton.program();
            let (simulation, failures) = this.simulation(program);
            failures.doomed.add(simulation, program, input, request.rules, start..end);
        }
        Ok(scan)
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

    /// Runs the simulation from the token's start, or on from the `stage` at which it stopped.
    #[inline]
    fn simulate(
        &mut self,
        program: &Program,
        input: &Input,
        request @ Request { rules, start }: Request,
        stage: Option<Stage>,
    ) -> Result<Scan, NeedMore> {
        let (simulation, Failures { doomed, misses, .. }) = self.simulation(program);
        let mut stage = stage.unwrap_or_else(|| {
            let doomed =
                if doomed.is_empty() { &[] } else { doomed.at(simulation, program, input, start) };
            simulation.conditions.forget_before(start);
            simulation.begin(rules, start, doomed);
            Stage::First { is_pruned: !doomed.is_empty() }
        });
        let mut run = || loop {
            match &mut stage {
                Stage::First { is_pruned } => {
                    doomed.run(simulation, program, input, is_pruned)?;
                    let scan = simulation.outcome(program, input);
                    if scan.found.is_ok() || !*is_pruned {
                        return Ok(scan);
                    }
                    stage = Stage::Replay(Replay::begin(simulation, rules, start));
                }
                Stage::Replay(replay) => return replay.run(simulation, program, input, misses),
            }
        };
        let scan = run();
        if scan.is_err() {
            self.waiting = Some((request, stage));
        }
        scan
    }

    /// Notes that a scan has read the bytes `read`, some of them in vain at this cost. Returns whether
    /// the failed scans together have now cost too much.
    pub(super) fn note_failure(&mut self, read: Range<usize>, cost: u64) -> bool {
        let failures = &mut self.failures;
        if failures.read.is_empty() {
            failures.read.start = read.start;
        }
        failures.read.end = failures.read.end.max(read.end);
        failures.rescanned += cost;
        failures.rescanned > RESCAN_FACTOR * failures.read.len() as u64 + RESCAN_ALLOWANCE
    }

    /// The length of the text over which scans have failed.
    #[inline]
    pub(super) fn failed_length(&self) -> usize {
        self.failures.read.len()
    }

    /// Whether an earlier scan has read far past `start` in vain, as a fast scan might again.
    #[inline]
    pub(super) fn has_failed_ahead(&self, start: usize) -> bool {
        self.failures.read.end.saturating_sub(start) > MAX_BACK_UP || self.is_pruning()
    }

    /// Whether scans must carry doomed threads along, which only the simulation can do.
    #[inline]
    pub(super) fn is_pruning(&self) -> bool {
        !self.failures.doomed.is_empty()
    }

    /// Whether any scan has needed the simulation.
    pub(super) fn has_run(&self) -> bool {
        self.simulation.is_some()
    }

    pub(super) fn remembers(&self, start: usize) -> bool {
        self.has_failed_ahead(start) || !self.verdicts().is_empty()
    }

    pub(super) fn fork(&self) -> Simulator {
        let failures = Failures { verdicts: self.verdicts().clone(), ..self.failures.clone() };
        Simulator { simulation: None, waiting: None, failures }
    }

    pub(super) fn branch(&self) -> Simulator {
        let mut simulation = self.simulation.clone();
        if let Some(simulation) = &mut simulation {
            simulation.conditions.inherit(Verdicts::default());
        }
        let (misses, verdicts) = Default::default();
        let failures = Failures { misses, verdicts, ..self.failures.clone() };
        Simulator { simulation, waiting: self.waiting.clone(), failures }
    }

    pub(super) fn jump(&mut self, offset: usize) {
        self.failures.doomed.keep_nearest(offset);
    }

    pub(super) fn catch_up(&mut self, program: &Program, input: &Input, start: usize) {
        if self.is_pruning() {
            let (simulation, failures) = self.simulation(program);
            failures.doomed.at(simulation, program, input, start);
        }
    }

    pub(super) fn oldest_needed(&self) -> Option<usize> {
        self.failures.doomed.oldest()
    }

    pub(super) fn steps(&self) -> u64 {
        self.simulation.as_deref().map_or(0, Simulation::steps)
    }

    #[inline]
    fn simulation(&mut self, program: &Program) -> (&mut Simulation, &mut Failures) {
        #[cold]
        fn make(program: &Program, inherited: &mut Verdicts) -> Box<Simulation> {
            let mut simulation = Box::new(Simulation::new(program));
            simulation.conditions.inherit(core::mem::take(inherited));
            simulation
        }

        let Simulator { simulation, failures, .. } = self;
        (simulation.get_or_insert_with(|| make(program, &mut failures.verdicts)), failures)
    }

    fn verdicts(&self) -> &Verdicts {
        self.simulation.as_ref().map_or(&self.failures.verdicts, |it| it.conditions.verdicts())
    }
}
