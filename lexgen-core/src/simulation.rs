//! The longest match at one offset, found by running all rules side by side.
//!
//! The simulation stops wherever the input runs out and goes on from there when called again.

use alloc::vec::Vec;
use core::cmp::Reverse;
use core::mem::swap;

use crate::input::{Input, NeedMore};
use crate::lookahead::Conditions;
use crate::nfa::{Condition, ModeId, RuleId, StateId};
use crate::program::Program;
use crate::step::{Place, Stepper, Threads};

/// A rule matches up to `end`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Hit {
    pub rule: RuleId,
    pub end: usize,
}

/// No rule matches.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Miss {
    /// The rule that the bytes read could have begun.
    pub begun: Option<RuleId>,
    /// More input could have completed it.
    pub starved: bool,
}

/// The result of a scan from one offset.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Scan {
    pub found: Result<Hit, Miss>,
    /// The end of the bytes that some thread could read.
    pub reach: usize,
}

/// Looks on while the simulation runs. `()` sees nothing and costs nothing.
pub trait Watcher {
    /// Whether to do without the two short cuts, [`Mode::first`](crate::program::Mode::first) and
    /// `repeats`.
    const SEES_ALL: bool = false;

    #[inline]
    fn visit(&mut self, _state: StateId, _new: bool) {}

    /// The threads have arrived at offset `at`, and were stamped with `now`.
    #[inline]
    fn arrive(&mut self, _at: usize, _threads: &Threads, _now: u32, _best: Option<Hit>) {}

    /// A rule's lookaheads were tried at the end of its match.
    #[inline]
    fn guard(&mut self, _hit: Hit, _holds: bool) {}
}

impl Watcher for () {}

/// How many matches may wait for their lookahead to be tried. Waiting spares the work, and the
/// delay on a stream, whenever a longer match turns up.
const MAX_DOUBTFUL: usize = 64;

#[derive(Clone, Debug)]
pub struct Simulation {
    pub stepper: Stepper,
    pub(crate) conditions: Conditions,
    /// How many times a thread, or a start split, was offered a byte.
    pub(crate) steps: u64,
    mode: ModeId,
    start: usize,
    /// The offset of the next byte. `None` until the threads have left the start.
    at: Option<usize>,
    threads: Threads,
    next: Threads,
    /// Threads known to reach no accept. They step first and stamp their states, so the timestamp
    /// set drops each thread of ours that meets one.
    doomed: Threads,
    /// Whether `doomed` may have hidden how far a failing scan reaches.
    pruned: bool,
    /// No thread is left; only lookahead remains to be tried.
    over: bool,
    best: Option<Hit>,
    /// Matches that beat `best` if their lookahead holds, the best last.
    doubtful: Vec<Hit>,
    /// A rule whose lookahead failed only because the input ended.
    starved: Option<RuleId>,
}

impl Simulation {
    pub fn new(program: &Program) -> Self {
        Simulation {
            stepper: Stepper::new(&program.nfa),
            conditions: Conditions::new(program),
            steps: 0,
            mode: ModeId(0),
            start: 0,
            at: None,
            threads: Threads::default(),
            next: Threads::default(),
            doomed: Threads::default(),
            pruned: false,
            over: false,
            best: None,
            doubtful: Vec::new(),
            starved: None,
        }
    }

    /// Sets up a scan from `start`. No thread in `doomed` may reach an accept from there.
    #[inline]
    pub fn begin(&mut self, mode: ModeId, start: usize, doomed: &[StateId]) {
        (self.mode, self.start, self.at) = (mode, start, None);
        (self.over, self.best, self.starved) = (false, None, None);
        self.doubtful.clear();
        self.doomed.clear();
        self.pruned = !doomed.is_empty();
        if self.pruned {
            self.doomed.live.extend_from_slice(doomed);
        }
    }

    /// Runs until the longest match is certain.
    pub fn run<W: Watcher>(
        &mut self,
        program: &Program,
        input: &Input,
        watcher: &mut W,
    ) -> Result<Scan, NeedMore> {
        loop {
            let reach = self.read(program, input, watcher)?;
            self.settle(program, input, watcher)?;
            match self.best {
                Some(hit) => return Ok(Scan { found: Ok(hit), reach }),
                // An error covers all that could have begun a token, doomed or not. It consumes
                // what this second scan reads, so the time stays linear.
                None if self.pruned => self.begin(self.mode, self.start, &[]),
                None => return Ok(Scan { found: Err(self.miss(program, input, reach)), reach }),
            }
        }
    }

    /// Steps until no thread is left, and returns the offset reached.
    #[inline]
    fn read<W: Watcher>(
        &mut self,
        program: &Program,
        input: &Input,
        watcher: &mut W,
    ) -> Result<usize, NeedMore> {
        let nfa = &program.nfa;
        let mut at = match self.at {
            Some(at) => at,
            None => self.leave_start(program, input, watcher)?,
        };
        while !self.over && !self.threads.live.is_empty() {
            let Some(byte) = input.byte(at)? else { break };
            if self.doubtful.len() > MAX_DOUBTFUL {
                self.settle(program, input, watcher)?;
            }
            self.steps += (self.threads.live.len() + self.doomed.live.len()) as u64;

            // A step that must wait for input leaves `threads` and `doomed` as they were.
            let conditions = &mut self.conditions;
            let mut place =
                At { program, input, conditions, watcher, offset: at + 1, asked: false };
            self.stepper.seen.clear();
            self.next.clear();
            if !self.doomed.live.is_empty() {
                self.stepper.step(nfa, &self.doomed.live, byte, &mut self.next, &mut place)?;
                self.next.accepts.clear();
            }
            let doomed = self.next.live.len();
            if !self.stepper.step(nfa, &self.threads.live, byte, &mut self.next, &mut place)? {
                break;
            }
            if self.pruned {
                self.doomed.clear();
                self.doomed.live.extend(self.next.live.drain(..doomed));
            }
            at += 1;
            if !(W::SEES_ALL || place.asked || self.pruned) && self.next.is_like(&self.threads) {
                let count = repeats(program, &self.threads.live, byte, input.from(at));
                self.steps += (count * self.threads.live.len()) as u64;
                at += count;
            }
            swap(&mut self.threads, &mut self.next);
            self.at = Some(at);
            self.note_accepts(at);
            watcher.arrive(at, &self.threads, self.stepper.seen.now(), self.best);
        }
        self.over = true;
        Ok(at)
    }

    #[inline]
    fn leave_start<W: Watcher>(
        &mut self,
        program: &Program,
        input: &Input,
        watcher: &mut W,
    ) -> Result<usize, NeedMore> {
        let (mode, offset) = (program.mode(self.mode), self.start);
        self.steps += 1;
        self.threads.clear();
        match input.byte(offset)?.and_then(|byte| mode.first(&program.nfa, byte)) {
            Some(first) if !W::SEES_ALL => self.threads.live.extend(first.iter().copied()),
            _ => {
                let conditions = &mut self.conditions;
                let mut place = At { program, input, conditions, watcher, offset, asked: false };
                self.stepper.seen.clear();
                self.stepper.close(&program.nfa, mode.start, &mut self.threads, &mut place)?;
                watcher.arrive(offset, &self.threads, self.stepper.seen.now(), None);
            }
        }
        self.at = Some(offset);
        Ok(offset)
    }

    /// A later accept beats all earlier ones; among those at one offset, the smallest tag wins.
    #[inline]
    fn note_accepts(&mut self, end: usize) {
        let accepts = &mut self.threads.accepts;
        if accepts.len() > 1 {
            accepts.sort_unstable_by_key(|tag| Reverse(tag.rank));
        }
        for tag in accepts.iter() {
            let hit = Hit { rule: tag.rule, end };
            if tag.guarded {
                self.doubtful.push(hit);
            } else {
                self.best = Some(hit);
                self.doubtful.clear();
            }
        }
    }

    /// Tries the lookahead of the doubtful matches, best first, until one holds.
    #[inline]
    fn settle(
        &mut self,
        program: &Program,
        input: &Input,
        watcher: &mut impl Watcher,
    ) -> Result<(), NeedMore> {
        while let Some(&hit) = self.doubtful.last() {
            let holds = self.conditions.allow(program, input, hit)?;
            watcher.guard(hit, holds);
            if holds {
                self.best = Some(hit);
                self.doubtful.clear();
            } else {
                if self.conditions.wants_more(program, input, hit) {
                    self.starved.get_or_insert(hit.rule);
                }
                self.doubtful.pop();
            }
        }
        Ok(())
    }

    fn miss(&self, program: &Program, input: &Input, reach: usize) -> Miss {
        let begun = program.likeliest(&self.threads.live).or(self.starved);
        let begun = begun.filter(|_| reach > self.start);
        Miss { begun, starved: begun.is_some() && input.finished && reach == input.end() }
    }
}

/// How many ASCII `bytes` lead each thread where `byte` does. Where a step over `byte` has left the
/// threads as they were, as inside a name or a comment, so will the steps over these.
#[inline]
fn repeats(program: &Program, threads: &[StateId], byte: u8, bytes: &[u8]) -> usize {
    let has = |set: u128, byte: u8| byte.is_ascii() && set >> byte & 1 == 1;
    let sets = threads.iter().map(|thread| program.ascii_sets()[thread.0 as usize]);
    let alike = sets.fold(u128::MAX, |alike, set| alike & if has(set, byte) { set } else { !set });
    bytes.iter().take_while(|&&next| byte.is_ascii() && has(alike, next)).count()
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
