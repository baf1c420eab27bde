//! The longest match at one offset, found by running all rules side by side.
//!
//! [`Simulation::run`] is the algorithm. It stops wherever the input runs out, and goes on from
//! there when it is called again.

use alloc::vec::Vec;
use core::mem::swap;

use crate::best::Best;
use crate::input::{Input, NeedMore};
use crate::lookahead::Conditions;
use crate::nfa::{Condition, RuleSet, StateId};
use crate::program::Program;
use crate::scan::{Miss, Scan};
use crate::step::{Place, Stepper, Threads};
use crate::watcher::Watcher;

#[derive(Clone, Debug)]
pub struct Simulation {
    pub stepper: Stepper,
    pub(crate) conditions: Conditions,
    /// How many times a thread, or a start split, was offered a byte.
    steps: u64,
    rules: RuleSet,
    start: usize,
    has_left_start: bool,
    /// The offset of the next byte.
    at: usize,
    threads: Threads,
    next: Threads,
    best: Best,
    /// Threads known to reach no accept: see [`crate::doomed`].
    doomed: Threads,
    next_doomed: Threads,
    /// The last step depended on its byte alone, so a like byte would do the same.
    repeatable: bool,
}

impl Simulation {
    pub fn new(program: &Program) -> Self {
        Simulation {
            stepper: Stepper::new(&program.nfa),
            conditions: Conditions::new(program),
            steps: 0,
            rules: RuleSet::default(),
            start: 0,
            has_left_start: false,
            at: 0,
            threads: Threads::default(),
            next: Threads::default(),
            best: Best::default(),
            doomed: Threads::default(),
            next_doomed: Threads::default(),
            repeatable: false,
        }
    }

    /// Sets up a scan from `start`. No thread in `doomed` may reach an accept from there. If there
    /// are any, a scan that fails may fall short of how far it would have reached.
    #[inline]
    pub fn begin(&mut self, rules: RuleSet, start: usize, doomed: &[StateId]) {
        self.rules = rules;
        self.start = start;
        self.has_left_start = false;
        self.at = start;
        self.best.clear();
        self.doomed.clear();
        if !doomed.is_empty() {
            self.doomed.live.extend_from_slice(doomed);
        }
    }

    /// Runs until the longest match is certain. [`Simulation::outcome`] then has it.
    pub fn run<W: Watcher>(
        &mut self,
        program: &Program,
        input: &Input,
        watcher: &mut W,
    ) -> Result<(), NeedMore> {
        self.leave_start(program, input, watcher)?;
        while let Some(byte) = self.next_byte(input)? {
            if !self.step(program, input, byte, watcher)? {
                break;
            }
            swap(&mut self.threads, &mut self.next);
            self.at += 1;
            if self.may_repeat(byte) {
                self.at += self.repeats_of(byte, program, input);
            }
            self.best.note(&mut self.threads.accepts, self.at);
            watcher.arrive(self.at, &self.threads, self.stepper.seen.now(), self.best.sure());
        }
        self.best.settle(&mut self.conditions, program, input, watcher)
    }

    /// What a scan that has run to its end has found.
    #[inline]
    pub fn outcome(&self, program: &Program, input: &Input) -> Scan {
        let reach = self.at;
        let found = self.best.sure().ok_or_else(|| {
            let begun = program.likeliest(&self.threads.live).or(self.best.starved());
            let begun = begun.filter(|_| reach > self.start);
            Miss { begun, starved: begun.is_some() && input.finished && reach == input.end() }
        });
        Scan { found, reach }
    }

    /// Follows the start split, unless this scan has done so and is now going on.
    #[inline]
    fn leave_start<W: Watcher>(
        &mut self,
        program: &Program,
        input: &Input,
        watcher: &mut W,
    ) -> Result<(), NeedMore> {
        if self.has_left_start {
            return Ok(());
        }
        let (mode, offset) = (program.mode(self.rules.mode), self.start);
        self.steps += 1;
        self.threads.clear();
        match input.byte(offset)?.and_then(|byte| mode.first(&program.nfa, byte)) {
            Some(first) if !W::SEES_ALL => {
                let applies = |thread: &&StateId| program.applies(**thread, self.rules.situation);
                self.threads.live.extend(first.iter().filter(applies));
            }
            _ => {
                let conditions = &mut self.conditions;
                let mut place = At { program, input, conditions, watcher, offset, asked: false };
                program.open(self.rules, &mut self.stepper, &mut self.threads, &mut place)?;
                watcher.arrive(offset, &self.threads, self.stepper.seen.now(), None);
            }
        }
        self.has_left_start = true;
        Ok(())
    }

    /// `None` once there is no thread or no input left.
    #[inline]
    fn next_byte(&self, input: &Input) -> Result<Option<u8>, NeedMore> {
        if self.threads.live.is_empty() { Ok(None) } else { input.byte(self.at) }
    }

    /// Moves the threads over `byte`, into `next`, and says whether any could read it. A step that
    /// must wait for input leaves the threads as they were.
    #[inline(always)]
    fn step<W: Watcher>(
        &mut self,
        program: &Program,
        input: &Input,
        byte: u8,
        watcher: &mut W,
    ) -> Result<bool, NeedMore> {
        let Simulation { stepper, conditions, threads, next, doomed, next_doomed, .. } = self;
        if self.best.has_many_doubts() {
            self.best.settle(conditions, program, input, watcher)?;
        }
        self.steps += (threads.live.len() + doomed.live.len()) as u64;
        let offset = self.at + 1;
        let mut place = At { program, input, conditions, watcher, offset, asked: false };
        stepper.seen.clear();

        // Doomed threads go first and stamp their states, so any of ours that meets one is dropped.
        let pruning = !doomed.live.is_empty();
        if pruning {
            next_doomed.clear();
            stepper.step(&program.nfa, &doomed.live, byte, next_doomed, &mut place)?;
        }
        next.clear();
        let moved = stepper.step(&program.nfa, &threads.live, byte, next, &mut place)?;
        if pruning && moved {
            swap(doomed, next_doomed);
        }
        self.repeatable = !(W::SEES_ALL || place.asked || pruning);
        Ok(moved)
    }

    /// Whether the step over `byte` has left the threads as they were, as inside a name or a comment.
    #[inline(always)]
    fn may_repeat(&self, byte: u8) -> bool {
        self.repeatable && byte.is_ascii() && self.threads.is_like(&self.next)
    }

    /// A short cut: so will the steps over this many more ASCII bytes.
    #[inline]
    fn repeats_of(&mut self, byte: u8, program: &Program, input: &Input) -> usize {
        let mut alike = u128::MAX;
        for thread in &self.threads.live {
            let reads = program.ascii_sets()[thread.0 as usize];
            alike &= if reads >> byte & 1 == 1 { reads } else { !reads };
        }
        // To shift half of the set is quicker.
        let halves = [alike as u64, (alike >> 64) as u64];
        let is_alike = |byte: u8| {
            halves.get(usize::from(byte / 64)).is_some_and(|half| half >> (byte % 64) & 1 == 1)
        };
        let count = input.from(self.at).iter().take_while(|&&next| is_alike(next)).count();
        self.steps += count as u64 * self.threads.live.len() as u64;
        count
    }

    /// Adds threads that reach no accept from where the scan stands.
    pub(crate) fn doom(&mut self, threads: &[StateId]) {
        self.doomed.live.extend_from_slice(threads);
    }

    /// The work done so far, in threads stepped.
    pub(crate) fn steps(&self) -> u64 {
        self.steps + self.conditions.steps()
    }

    /// Where the scan stands, and its threads there.
    pub(crate) fn state(&self) -> (usize, &[StateId]) {
        (self.at, &self.threads.live)
    }
}

/// The same steps, for threads that are no scan's.
impl Simulation {
    /// The threads of some rules that wait for the byte at `at`.
    pub(crate) fn open(
        &mut self,
        program: &Program,
        input: &Input,
        rules: RuleSet,
        at: usize,
    ) -> Result<Threads, NeedMore> {
        let mut threads = Threads::default();
        let mut place = |condition| self.conditions.holds(program, input, condition, at);
        program.open(rules, &mut self.stepper, &mut threads, &mut place)?;
        Ok(threads)
    }

    /// Moves `from` over the byte at `at`.
    pub(crate) fn step_others(
        &mut self,
        program: &Program,
        input: &Input,
        at: usize,
        from: &Threads,
        to: &mut Threads,
    ) -> Result<(), NeedMore> {
        let mut place = |condition| self.conditions.holds(program, input, condition, at + 1);
        self.steps += from.live.len() as u64;
        self.stepper.seen.clear();
        to.clear();
        if let Some(byte) = input.byte(at)? {
            self.stepper.step(&program.nfa, &from.live, byte, to, &mut place)?;
        }
        Ok(())
    }

    pub(crate) fn drop_duplicates(&mut self, threads: &mut Vec<StateId>) {
        self.stepper.seen.clear();
        threads.retain(|&thread| self.stepper.seen.insert(thread));
    }
}

/// One offset of the real input.
struct At<'a, W> {
    program: &'a Program,
    input: &'a Input<'a>,
    conditions: &'a mut Conditions,
    watcher: &'a mut W,
    offset: usize,
    /// Whether the step has depended on a condition.
    asked: bool,
}

impl<W: Watcher> Place for At<'_, W> {
    fn holds(&mut self, condition: Condition) -> Result<bool, NeedMore> {
        self.asked = true;
        self.conditions.holds(self.program, self.input, condition, self.offset)
    }

    #[inline]
    fn visit(&mut self, state: StateId, new: bool) {
        self.watcher.visit(state, new);
    }
}
