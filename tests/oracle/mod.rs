//! Random lexers, and what they must give. It shares no code with lexgen: a brute-force matcher
//! says where greedy rules can end, and regex-automata decides assertions and lazy rules.
//!
//! All is drawn from a string of bytes, so that the property tests and the fuzzer use one source.

#![allow(dead_code, reason = "each user takes its own part of this")]

pub(crate) mod calls;
pub(crate) mod checks;
pub(crate) mod lexer;
mod pattern;
mod posix;

pub(crate) struct Dice<'a>(pub(crate) std::slice::Iter<'a, u8>);

impl Dice<'_> {
    /// Below `sides`. Once the bytes run out it is 0, which is always the simplest choice.
    pub(crate) fn roll(&mut self, sides: usize) -> usize {
        self.0.next().map_or(0, |&byte| usize::from(byte) % sides)
    }

    pub(crate) fn one_in(&mut self, sides: usize) -> bool {
        self.roll(sides) == sides - 1
    }

    pub(crate) fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[self.roll(choices.len())].clone()
    }

    /// Cuts `bytes` into chunks of up to about `longest`.
    pub(crate) fn cut<'t>(&mut self, mut bytes: &'t [u8], longest: usize) -> Vec<&'t [u8]> {
        let sizes = [(); 5].map(|()| self.roll(256) * longest / 256 + 1);
        let chunk = |size: &usize| {
            let (chunk, rest) = bytes.split_at(bytes.len().min(*size));
            bytes = rest;
            (!chunk.is_empty()).then_some(chunk)
        };
        sizes.iter().cycle().map_while(chunk).collect()
    }
}
