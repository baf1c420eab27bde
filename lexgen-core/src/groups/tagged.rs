//! The simulation whose threads carry registers.
//!
//! Where two threads meet in a state their futures are the same, so only the preferred one goes on.
//! The deciding registers follow the pattern from left to right and from outside in: the end of
//! each part, the branch of each alternation, the ordinal of each repetition. Comparing them in
//! that order is the POSIX rule that earlier parts take the longest text.
//!
//! An ordinal sums up a repetition's history in one number. At each byte it gains a low bit: 1 if
//! the round goes on, 0 if a new one begins. So the thread whose earlier rounds were longer has the
//! greater ordinal. Only their order matters, which lets them be renumbered before they overflow.
//! The method is Rici Lake's refinement of Chris Kuklewicz's.

use alloc::collections::BinaryHeap;
use alloc::vec::Vec;
use core::cmp::Reverse;
use core::mem::swap;
use core::ops::Range;

use super::{Groups, Register};
use crate::input::Input;
use crate::nfa::{Condition, Mark, State, StateId};
use crate::sort::sort_by_key;

pub(super) struct Haystack<'a> {
    pub(super) input: &'a Input<'a>,
    pub(super) word: &'a [(u32, u32)],
    pub(super) token: Range<usize>,
}

/// Where a thread's registers begin in the step's arena.
type Registers = usize;

#[derive(Clone, Debug, Default)]
pub(super) struct Simulation {
    /// The registers of this step's threads. Those that live on are copied to `spare`, which then
    /// takes its place, so memory does not grow with the token.
    arena: Vec<Register>,
    spare: Vec<Register>,
    /// For each state, the best thread that has come to it in this step.
    best: Vec<Option<Registers>>,
    /// The states that have a `best`, in the order of first arrival.
    reached: Vec<StateId>,
    /// Threads that have yet to arrive, the next one last.
    arriving: Vec<(StateId, Registers)>,
    /// States whose `best` has yet to go on. All ways but loops lead to higher states, so taking
    /// the lowest first seldom has a state improve after it has gone on.
    improved: BinaryHeap<Reverse<StateId>>,
    pub(super) renumberings: u64,
}

impl Simulation {
    /// The registers of the preferred thread that accepts at the token's end.
    pub(super) fn run(
        &mut self,
        groups: &Groups,
        text: &Haystack,
        limit: u64,
    ) -> Option<&[Register]> {
        self.forget_step();
        self.best.resize(self.best.len().max(groups.nfa.states.len()), None);
        self.arena.clear();
        self.arena.resize(groups.registers as usize, 0);
        self.arriving.push((StateId(0), 0));
        self.close(groups, text, 0);
        for (index, &byte) in text.input.get(text.token.clone()).iter().enumerate() {
            self.read(groups, byte);
            self.double_ordinals(groups, limit);
            self.close(groups, text, index + 1);
        }
        let winner = self.best[groups.nfa.states.len() - 1]?;
        Some(&self.arena[winner..])
    }

    fn forget_step(&mut self) {
        for state in self.reached.drain(..) {
            self.best[state.0 as usize] = None;
        }
    }

    fn read(&mut self, groups: &Groups, byte: u8) {
        self.spare.clear();
        for &state in self.reached.iter().rev() {
            let thread = groups.nfa.follow(state, byte).zip(self.best[state.0 as usize]);
            if let Some((next, registers)) = thread {
                self.arriving.push((next, self.spare.len()));
                self.spare.extend_from_slice(&self.arena[registers..][..groups.registers as usize]);
            }
        }
        swap(&mut self.arena, &mut self.spare);
        self.forget_step();
    }

    fn double_ordinals(&mut self, groups: &Groups, limit: u64) {
        let width = groups.registers as usize;
        for &ordinal in &groups.ordinals {
            let column = (ordinal as usize..self.arena.len()).step_by(width);
            if column.clone().any(|at| self.arena[at] > limit) {
                self.spare.clear();
                self.spare.extend(column.clone().map(|at| self.arena[at]));
                sort_by_key(&mut self.spare, |&it| it);
                for at in column.clone() {
                    self.arena[at] = self.spare.partition_point(|&it| it < self.arena[at]) as u64;
                }
                self.renumberings += 1;
            }
            // A finished repetition doubles too. That keeps its order, which is all it needs.
            column.for_each(|at| self.arena[at] = 2 * self.arena[at] + 1);
        }
    }

    /// Takes the arriving threads as far as they go without reading, at `offset` into the token.
    fn close(&mut self, groups: &Groups, text: &Haystack, offset: usize) {
        let deciding = groups.deciding as usize..groups.registers as usize;
        loop {
            while let Some((state, registers)) = self.arriving.pop() {
                let deciding = |at: Registers| &self.arena[at..][deciding.clone()];
                match self.best[state.0 as usize] {
                    None => self.reached.push(state),
                    Some(best) if groups.posix && deciding(registers) > deciding(best) => {}
                    Some(_) => continue,
                }
                self.best[state.0 as usize] = Some(registers);
                if groups.posix {
                    self.improved.push(Reverse(state));
                } else {
                    // Depth first, so that the first thread to arrive is the preferred one.
                    self.go_on(groups, text, offset, state);
                }
            }
            let Some(Reverse(state)) = self.improved.pop() else { return };
            if self.improved.peek() != Some(&Reverse(state)) {
                self.go_on(groups, text, offset, state);
            }
        }
    }

    fn go_on(&mut self, groups: &Groups, text: &Haystack, offset: usize, state: StateId) {
        let Some(registers) = self.best[state.0 as usize] else { return };
        match *groups.nfa.state(state) {
            State::Split(ref ways) => {
                self.arriving.extend(ways.iter().rev().map(|&way| (way, registers)));
            }
            State::Assert(Condition::Look(look), next) => {
                if look.holds(text.input, text.token.start + offset, text.word) == Ok(true) {
                    self.arriving.push((next, registers));
                }
            }
            State::Mark(mark, next) => {
                let copy = self.arena.len();
                self.arena.extend_from_within(registers..registers + groups.registers as usize);
                apply(mark, &mut self.arena[copy..], offset);
                self.arriving.push((next, copy));
            }
            State::Match(_) | State::Accept(_) | State::Assert(Condition::Ahead(_), _) => {}
        }
    }
}

#[inline]
pub(super) fn apply(mark: Mark, registers: &mut [Register], offset: usize) {
    match mark {
        Mark::Offset(register) => registers[register as usize] = offset as Register + 1,
        Mark::Set { register, value } => registers[register as usize] = value.into(),
        Mark::Clear { from, to } => registers[from as usize..to as usize].fill(0),
        Mark::Loop(register) => registers[register as usize] &= !1,
    }
}
