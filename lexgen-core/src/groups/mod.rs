//! Finds where a rule's named groups lie in a token that the rule is known to match.

pub mod one_pass;
mod tagged;

use alloc::{string::String, vec::Vec};
use core::ops::Range;

use crate::input::Input;
use crate::nfa::Nfa;
use crate::raw::OnceBox;
use one_pass::OnePass;

/// A register holds 0 when empty, and an offset into the token as one more than it is.
type Register = u64;

/// One rule's pattern as an NFA with marks. It starts at state 0.
#[derive(Debug)]
pub struct Groups {
    pub nfa: Nfa,
    /// In the order of the pattern. A name repeats if its `define` is used twice.
    pub groups: Vec<Group>,
    pub registers: u32,
    /// The first register that decides between threads; those before it hold the groups.
    /// Of two threads, POSIX prefers the one whose deciding registers compare greater.
    pub deciding: u32,
    /// The registers that hold the ordinals of repetitions.
    pub ordinals: Vec<u32>,
    /// False for a lazy rule, which prefers threads as the `regex` crate does.
    pub posix: bool,
    pub one_pass: OnceBox<Option<OnePass>>,
}

#[derive(Debug)]
pub struct Group {
    pub name: String,
    /// Holds the start; the next register holds the end.
    pub register: u32,
}

/// The groups of one token, and the memory to find them with.
#[derive(Clone, Debug)]
pub struct Captures {
    /// Each is doubled, with its lowest bit set unless it has been cleared.
    registers: Vec<Register>,
    scratch: Vec<Register>,
    start: usize,
    simulation: tagged::Simulation,
    /// Ordinals are renumbered when one passes this. Tests lower it.
    pub ordinal_limit: u64,
}

impl Default for Captures {
    fn default() -> Self {
        let simulation = tagged::Simulation::default();
        Captures {
            registers: Vec::new(),
            scratch: Vec::new(),
            start: 0,
            simulation,
            ordinal_limit: u64::MAX / 4,
        }
    }
}

impl Captures {
    /// `word` is the program's, for assertions.
    #[inline]
    pub fn resolve(
        &mut self,
        groups: &Groups,
        word: &[(u32, u32)],
        input: &Input,
        token: Range<usize>,
    ) {
        match groups.one_pass.get_or_init(|| OnePass::new(groups)) {
            Some(one_pass) => {
                self.reset(groups, token.start);
                one_pass.run(input.get(token), &mut self.registers, &mut self.scratch);
            }
            None => self.simulate(groups, word, input, token),
        }
    }

    /// Resolves any pattern, ambiguous or not.
    pub fn simulate(
        &mut self,
        groups: &Groups,
        word: &[(u32, u32)],
        input: &Input,
        token: Range<usize>,
    ) {
        self.reset(groups, token.start);
        let text = tagged::Haystack { input, word, token };
        if let Some(winner) = self.simulation.run(groups, &text, self.ordinal_limit) {
            self.registers.iter_mut().zip(winner).for_each(|(kept, value)| *kept = 2 * value + 1);
        }
    }

    #[inline]
    fn reset(&mut self, groups: &Groups, start: usize) {
        self.start = start;
        self.registers.clear();
        self.registers.resize(groups.deciding as usize, 0);
    }

    /// The span of the group with this index, if it took part.
    #[inline]
    pub fn span(&self, groups: &Groups, index: usize) -> Option<Range<usize>> {
        let register = groups.groups.get(index)?.register as usize;
        let offset = |at: usize| {
            let value = self.registers.get(at).filter(|&&value| value % 2 == 1)? / 2;
            Some(self.start + value.checked_sub(1)? as usize)
        };
        Some(offset(register)?..offset(register + 1)?)
    }

    /// The span of the last group of this name that took part.
    pub fn named(&self, groups: &Groups, name: &str) -> Option<Range<usize>> {
        let named = (0..groups.groups.len()).filter(|&index| groups.groups[index].name == name);
        named.rev().find_map(|index| self.span(groups, index))
    }

    /// How many times ordinals have been renumbered.
    pub fn renumberings(&self) -> u64 {
        self.simulation.renumberings
    }
}

impl Groups {
    pub fn is_one_pass(&self) -> bool {
        self.one_pass.get_or_init(|| OnePass::new(self)).is_some()
    }
}
