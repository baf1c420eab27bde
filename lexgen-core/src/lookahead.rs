//! Decides assertions and lookaheads at an offset.
//!
//! A lookahead is a small simulation of its own. It can stop for input and go on, and it
//! remembers its verdicts, so that even an unbounded one keeps lexing linear.

use alloc::{boxed::Box, vec::Vec};
use core::mem::swap;

use crate::input::{Input, NeedMore};
use crate::milestones::Milestones;
use crate::nfa::{Condition, LookaheadId, Nfa, StateId};
use crate::program::{Lookahead, Program};
use crate::scan::Hit;
use crate::sort::sort_by_key;
use crate::step::{Stepper, Threads};

/// The distance between milestones: the offsets at which probes leave and look up verdicts.
const STRIDE: usize = 64;

/// Most lookaheads are over within this many bytes, and those skip the milestones.
const SHORT_PROBE: usize = 8;

/// A lookahead, and a sorted list of its threads.
type ProbeState = (LookaheadId, Box<[StateId]>);

/// Whether the pattern matches from there.
pub(crate) type Verdicts = Milestones<ProbeState, bool, STRIDE>;

/// The code that decides conditions. It is behind a pointer so that a program whose rules have none
/// does not carry it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Evaluator {
    decide: fn(&mut Conditions, &Program, &Input, Condition, usize) -> Result<bool, NeedMore>,
    glance: fn(&Lookahead, &Program, &Input, usize) -> Option<bool>,
}

impl Evaluator {
    pub(crate) const PRESENT: Evaluator =
        Evaluator { decide: Conditions::decide, glance: Lookahead::at_a_glance };
    pub(crate) const ABSENT: Evaluator = Evaluator {
        decide: |_, _, _, _, _| unreachable!("no rule has a condition"),
        glance: |_, _, _, _| None,
    };

    /// Whether a lookahead holds at `at`, if that takes no probe.
    #[inline]
    pub(crate) fn glance(
        self,
        program: &Program,
        id: LookaheadId,
        input: &Input,
        at: usize,
    ) -> Option<bool> {
        (self.glance)(&program.lookaheads[id.0 as usize], program, input, at)
    }
}

impl Default for Evaluator {
    fn default() -> Self {
        Evaluator::ABSENT
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Conditions {
    /// One for each of the program's lookaheads.
    probes: Vec<Probe>,
    verdicts: Verdicts,
    /// No scan will start before this offset again.
    floor: usize,
}

impl Conditions {
    pub(crate) fn new(program: &Program) -> Self {
        let probes = program.lookaheads.iter().map(|it| Probe::new(&it.nfa)).collect();
        Conditions { probes, verdicts: Verdicts::default(), floor: 0 }
    }

    pub(crate) fn verdicts(&self) -> &Verdicts {
        &self.verdicts
    }

    pub(crate) fn inherit(&mut self, verdicts: Verdicts) {
        self.verdicts = verdicts;
    }

    #[inline]
    pub(crate) fn holds(
        &mut self,
        program: &Program,
        input: &Input,
        condition: Condition,
        at: usize,
    ) -> Result<bool, NeedMore> {
        (program.evaluator.decide)(self, program, input, condition, at)
    }

    fn decide(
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
                match lookahead.at_a_glance(program, input, at) {
                    Some(holds) => Ok(holds),
                    None => Ok(self.probe(program, input, id, at)? != lookahead.negated),
                }
            }
        }
    }

    #[inline(never)]
    fn probe(
        &mut self,
        program: &Program,
        input: &Input,
        id: LookaheadId,
        at: usize,
    ) -> Result<bool, NeedMore> {
        let probe = &mut self.probes[id.0 as usize];
        let matches = probe.matches(program, id, input, at, &self.verdicts)?;
        self.verdicts.remember(probe.trail.drain(..), matches, self.floor);
        Ok(matches)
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
        self.floor = offset;
    }

    pub(crate) fn steps(&self) -> u64 {
        self.probes.iter().map(|probe| probe.steps).sum()
    }
}

#[derive(Debug)]
struct Probe {
    stepper: Stepper,
    threads: Threads,
    next: Threads,
    /// The offsets where the probe that waits for input began and where it stands.
    waiting: Option<(usize, usize)>,
    /// The milestones that this probe has passed, with its threads at each.
    trail: Vec<(usize, ProbeState)>,
    steps: u64,
}

/// A clone leaves the trail behind, so that cloning takes no longer after a long probe. The clone then
/// remembers fewer verdicts, which is always safe.
impl Clone for Probe {
    fn clone(&self) -> Self {
        let (stepper, threads) = (self.stepper.clone(), self.threads.clone());
        Probe { stepper, threads, next: Threads::default(), trail: Vec::new(), ..*self }
    }
}

impl Probe {
    fn new(nfa: &Nfa) -> Self {
        Probe {
            stepper: Stepper::new(nfa),
            threads: Threads::default(),
            next: Threads::default(),
            waiting: None,
            trail: Vec::new(),
            steps: 0,
        }
    }

    fn matches(
        &mut self,
        program: &Program,
        id: LookaheadId,
        input: &Input,
        from: usize,
        verdicts: &Verdicts,
    ) -> Result<bool, NeedMore> {
        let (nfa, word) = (&program.lookaheads[id.0 as usize].nfa, &program.word);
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
                self.trail.clear();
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
            if at % STRIDE == 0 && at - from > SHORT_PROBE && self.threads.accepts.is_empty() {
                sort_by_key(&mut self.threads.live, |&state| state);
                let state = (id, self.threads.live.as_slice().into());
                match verdicts.verdict(at, &state) {
                    Some(verdict) => break verdict,
                    None => self.trail.push((at, state)),
                }
            }
        };
        self.waiting = None;
        Ok(verdict)
    }
}
