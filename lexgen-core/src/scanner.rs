//! Finds one token: by the step table where that has the answer, else by the simulation.

use alloc::boxed::Box;
use core::ops::Range;

use crate::automaton::Automaton;
use crate::doomed::Doomed;
use crate::input::{Input, NeedMore};
use crate::nfa::{ModeId, RuleId};
use crate::program::Program;
use crate::simulation::{Hit, Scan, Simulation};
use crate::table::{Walk, Walked};

/// Scans may read past their token's end this many times the input, and a little more, before
/// failures are remembered. Remembering means simulating, which one unclosed comment is not worth.
const RESCAN_FACTOR: u64 = 2;
const RESCAN_ALLOWANCE: u64 = 64;

#[derive(Clone, Debug)]
pub struct Scanner {
    /// The scan that waits for input, with its mode and start.
    waiting: Option<(ModeId, usize, Engine)>,
    /// Made on first need, so that a lexer which stays on the table never allocates.
    slow: Option<Box<Slow>>,
    /// How many bytes scans have read past the ends of their tokens.
    rescanned: u64,
    /// The furthest offset that such a scan has reached.
    furthest: usize,
    /// Where lexing began.
    first: usize,
    walked: u64,
}

#[derive(Clone, Copy, Debug)]
enum Engine {
    Table(Walk),
    Simulation,
}

#[derive(Clone, Debug)]
struct Slow {
    simulation: Simulation,
    doomed: Doomed,
}

impl Scanner {
    pub const fn starting_at(first: usize) -> Self {
        Scanner { waiting: None, slow: None, rescanned: 0, furthest: first, first, walked: 0 }
    }

    /// Scans from `start`, where a byte must be at hand. After `NeedMore`, a call with the same
    /// mode and start goes on where this one stopped.
    pub fn scan(
        &mut self,
        automaton: &Automaton,
        input: &Input,
        mode: ModeId,
        start: usize,
    ) -> Result<Scan, NeedMore> {
        let waiting = self.waiting.take().filter(|it| (it.0, it.1) == (mode, start));
        let mut engine = match waiting {
            Some((.., engine)) => engine,
            None => match automaton.table() {
                Some(table) if !self.is_pruning() => Engine::Table(Walk::new(&table, mode, start)),
                _ => self.begin_simulation(automaton.program(), input, mode, start),
            },
        };
        let scan = self.run(automaton, input, &mut engine, mode, start);
        match scan {
            Ok(Scan { found: Ok(hit), reach }) if reach > hit.end => {
                self.rescanned += (reach - hit.end) as u64;
                self.furthest = self.furthest.max(reach);
                let read = self.furthest.saturating_sub(self.first) as u64;
                if self.rescanned > RESCAN_FACTOR * read + RESCAN_ALLOWANCE {
                    let program = automaton.program();
                    let Slow { simulation, doomed } = self.slow(program);
                    doomed.add(simulation, program, input, mode, start..hit.end);
                }
            }
            Ok(_) => {}
            Err(NeedMore) => self.waiting = Some((mode, start, engine)),
        }
        scan
    }

    #[inline]
    fn run(
        &mut self,
        automaton: &Automaton,
        input: &Input,
        engine: &mut Engine,
        mode: ModeId,
        start: usize,
    ) -> Result<Scan, NeedMore> {
        if let (Engine::Table(walk), Some(table)) = (&mut *engine, automaton.table()) {
            let from = walk.at();
            let walked = walk.run(&table, input);
            self.walked += (walk.at() - from) as u64 + 1;
            match walked? {
                Walked::Answer(scan) => return Ok(scan),
                Walked::Contest { contenders, end } => {
                    if let Some(rule) = self.contest(automaton, input, contenders, start..end)? {
                        return Ok(Scan { found: Ok(Hit { rule, end }), reach: walk.at() });
                    }
                }
                Walked::Unknown => {}
            }
            // Starting the token over costs no more than the walk did, and spares the table a
            // list of threads for each row.
            *engine = self.begin_simulation(automaton.program(), input, mode, start);
        }
        let program = automaton.program();
        self.slow(program).simulation.run(program, input, &mut ())
    }

    /// The best of a list of contenders whose lookahead holds at the end of `token`.
    #[inline]
    pub fn contest(
        &mut self,
        automaton: &Automaton,
        input: &Input,
        contenders: usize,
        token: Range<usize>,
    ) -> Result<Option<RuleId>, NeedMore> {
        let program = automaton.program();
        let conditions = &mut self.slow(program).simulation.conditions;
        conditions.forget_before(token.start);
        for &rule in &program.contenders[contenders] {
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
        mode: ModeId,
        start: usize,
    ) -> Engine {
        let Slow { simulation, doomed } = self.slow(program);
        let doomed =
            if doomed.is_empty() { &[] } else { doomed.at(simulation, program, input, start) };
        simulation.conditions.forget_before(start);
        simulation.begin(mode, start, doomed);
        Engine::Simulation
    }

    #[inline]
    fn slow(&mut self, program: &Program) -> &mut Slow {
        self.slow.get_or_insert_with(|| Slow::new(program))
    }

    #[inline]
    fn is_pruning(&self) -> bool {
        self.slow.as_ref().is_some_and(|slow| !slow.doomed.is_empty())
    }

    /// Whether a scan has stopped for input.
    #[inline]
    pub fn is_waiting(&self) -> bool {
        self.waiting.is_some()
    }

    /// An offset before the next scan's start from which the input is still needed.
    pub fn oldest_needed(&self) -> Option<usize> {
        self.slow.as_ref()?.doomed.oldest()
    }

    /// The work done so far, in bytes walked and threads stepped.
    pub fn steps(&self) -> u64 {
        let simulated = |slow: &Slow| slow.simulation.steps + slow.simulation.conditions.steps();
        self.walked + self.slow.as_deref().map_or(0, simulated)
    }
}

impl Slow {
    #[cold]
    fn new(program: &Program) -> Box<Self> {
        Box::new(Slow { simulation: Simulation::new(program), doomed: Doomed::default() })
    }
}
