//! Random lexers, and what they must give. It shares no code with lexgen: a brute-force matcher
//! says where greedy rules can end, and regex-automata decides assertions and lazy rules.
//!
//! All is drawn from a string of bytes, so that the property tests and the fuzzer use one source.

#![allow(dead_code, reason = "each user takes its own part of this")]

pub(crate) mod blocks;
pub(crate) mod calls;
pub(crate) mod checks;
pub(crate) mod dfa;
pub(crate) mod dice;
pub(crate) mod driven;
pub(crate) mod language;
pub(crate) mod lexer;
pub(crate) mod lines;
pub(crate) mod listed;
mod pattern;
mod posix;

pub(crate) use dice::Dice;
