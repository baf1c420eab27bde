//! Decides assertions and lookaheads at an offset.
//!
//! A lookahead is a small simulation of its own. It can stop for input and go on, and it
//! remembers its verdicts, so that even an unbounded one keeps lexing linear.

use alloc::collections::VecDeque;
use alloc::{boxed::Box, vec::Vec};
use core::mem::swap;

use crate::input::{Input, NeedMore};
use crate::nfa::{Condition, Nfa, StateId};
use crate::program::Program;
use crate::simulation::Hit;
use crate::step::{Stepper, Threads};

/// The distance between milestones: the offsets at which probes leave and look up verdicts.
const STRIDE: usize = 64;

/// One probe for each of a program's lookaheads.
#[derive(Clone, Debug)]
pub(crate) struct Conditions {
    probes: Vec<Probe>,
}

impl Conditions {
    pub(crate) fn new(program: &Program) -> Self {
        Conditions { probes: program.lookaheads.iter().map(|it| Probe::new(&it.nfa)).collect() }
    }

    #[inline]
    pub(crate) fn holds(
        &mut self,
        program: &Program,
        input: &Input,
        condition: Condition,
        at: usize,
    ) -> Result<bool, NeedMore> {
        match condition {
            Condition::Look(look) => look.holds(input, at, &program.word),
            Condition::Ahead(id) => {
                let lookahead = &program.lookaheads[id.0 as usize];
                let by_byte = lookahead.by_byte.get_or_init(|| decide_by_byte(&lookahead.nfa));
                if let Some(matches) =
                    input.from(at).first().and_then(|&byte| by_byte[usize::from(byte)])
                {
                    return Ok(matches != lookahead.negated);
                }
                let probe = &mut self.probes[id.0 as usize];
                Ok(probe.matches(&lookahead.nfa, &program.word, input, at)? != lookahead.negated)
            }
        }
    }

    /// Whether all of a rule's lookaheads hold at the end of its match.
    #[inline]
    pub(crate) fn allow(
        &mut self,
        program: &Program,
        input: &Input,
        hit: Hit,
    ) -> Result<bool, NeedMore> {
        // One that fails settles it, even while another waits for input.
        let mut verdict = Ok(true);
        for &id in &program.rule(hit.rule).guards {
            match self.holds(program, input, Condition::Ahead(id), hit.end) {
                Ok(true) => {}
                Ok(false) => return Ok(false),
                Err(NeedMore) => verdict = Err(NeedMore),
            }
        }
        verdict
    }

    /// Whether a match ends with the input, and more text could have let it stand.
    pub(crate) fn wants_more(&mut self, program: &Program, input: &Input, hit: Hit) -> bool {
        let open = Input { finished: false, ..*input };
        input.finished && hit.end == input.end() && self.allow(program, &open, hit).is_err()
    }

    /// No scan will start before `offset` again.
    #[inline]
    pub(crate) fn forget_before(&mut self, offset: usize) {
        if self.probes.first().is_some_and(|probe| probe.first_milestone < offset / STRIDE) {
            for probe in &mut self.probes {
                probe.forget_before(offset / STRIDE);
            }
        }
    }

    pub(crate) fn steps(&self) -> u64 {
        self.probes.iter().map(|probe| probe.steps).sum()
    }
}

fn decide_by_byte(nfa: &Nfa) -> [Option<bool>; 256] {
    let (mut stepper, mut start, mut next) =
        (Stepper::new(nfa), Threads::default(), Threads::default());
    let anywhere = &mut |_| Err(NeedMore);
    let opened = stepper.close(nfa, StateId(0), &mut start, anywhere);
    core::array::from_fn(|byte| {
        stepper.seen.clear();
        next.clear();
        opened
            .and_then(|_| stepper.step(nfa, &start.live, byte as u8, &mut next, anywhere))
            .ok()?;
        let matches = !start.accepts.is_empty() || !next.accepts.is_empty();
        (matches || next.live.is_empty()).then_some(matches)
    })
}

/// From this sorted list of threads at this milestone, the pattern does or does not match.
type Verdict = (Box<[StateId]>, bool);

#[derive(Clone, Debug)]
struct Probe {
    stepper: Stepper,
    threads: Threads,
    next: Threads,
    /// The offsets where the probe that waits for input began and where it stands.
    waiting: Option<(usize, usize)>,
    /// The milestones that this probe has passed, with its threads at each.
    passed: Vec<(usize, Box<[StateId]>)>,
    milestones: VecDeque<Vec<Verdict>>,
    first_milestone: usize,
    steps: u64,
}

impl Probe {
    fn new(nfa: &Nfa) -> Self {
        Probe {
            stepper: Stepper::new(nfa),
            threads: Threads::default(),
            next: Threads::default(),
            waiting: None,
            passed: Vec::new(),
            milestones: VecDeque::new(),
            first_milestone: 0,
            steps: 0,
        }
    }

    #[inline(never)]
    fn matches(
        &mut self,
        nfa: &Nfa,
        word: &[(u32, u32)],
        input: &Input,
        from: usize,
    ) -> Result<bool, NeedMore> {
        // Lookaheads do not nest, so assertions are the only conditions here.
        let place = |at| {
            move |condition| match condition {
                Condition::Look(look) => look.holds(input, at, word),
                Condition::Ahead(_) => Ok(false),
            }
        };
        let mut at = match self.waiting {
            Some((began, at)) if began == from => at,
            _ => {
                self.waiting = None;
                self.passed.clear();
                self.threads.clear();
                self.stepper.seen.clear();
                let closed =
                    self.stepper.close(nfa, StateId(0), &mut self.threads, &mut place(from));
                if self.threads.accepts.is_empty() {
                    closed?;
                }
                from
            }
        };
        let verdict = loop {
            self.waiting = Some((from, at));
            if !self.threads.accepts.is_empty() || self.threads.live.is_empty() {
                break !self.threads.accepts.is_empty();
            }
            let Some(byte) = input.byte(at)? else { break false };
            self.steps += self.threads.live.len() as u64;
            self.stepper.seen.clear();
            self.next.clear();
            let live = &self.threads.live;
            let stepped = self.stepper.step(nfa, live, byte, &mut self.next, &mut place(at + 1));
            if self.next.accepts.is_empty() {
                stepped?;
            }
            swap(&mut self.threads, &mut self.next);
            at += 1;
            // Most lookaheads are over within a few bytes, and those skip the bookkeeping.
            if at % STRIDE == 0 && at - from > 8 && self.threads.accepts.is_empty() {
                if let Some(verdict) = self.pass_milestone(at / STRIDE) {
                    break verdict;
                }
            }
        };
        self.waiting = None;
        self.remember(verdict);
        Ok(verdict)
    }

    /// Returns the verdict of an earlier probe that came by with the same threads.
    fn pass_milestone(&mut self, milestone: usize) -> Option<bool> {
        self.threads.live.sort_unstable();
        let threads = self.threads.live.as_slice();
        let known = self.milestones.get(milestone.wrapping_sub(self.first_milestone));
        let known = known.into_iter().flatten().find(|known| *known.0 == *threads);
        if known.is_none() {
            self.passed.push((milestone, threads.into()));
        }
        known.map(|known| known.1)
    }

    #[inline(never)]
    fn forget_before(&mut self, milestone: usize) {
        self.milestones.drain(..self.milestones.len().min(milestone - self.first_milestone));
        self.first_milestone = milestone;
    }

    fn remember(&mut self, verdict: bool) {
        for (milestone, threads) in self.passed.drain(..) {
            let Some(index) = milestone.checked_sub(self.first_milestone) else { continue };
            if self.milestones.len() <= index {
                self.milestones.resize(index + 1, Vec::new());
            }
            self.milestones[index].reserve_exact(1);
            self.milestones[index].push((threads, verdict));
        }
    }
}
