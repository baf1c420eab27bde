//! Where the kind of byte before a token changes how it may begin.
//!
//! A row in which a token ends must know the kind of its last byte, to lead on to the next token.
//! But to tell kinds apart needlessly would break up the loop of a name or a comment.

use std::prelude::rust_2024::*;

use super::closure::{Arrival, Closer};
use super::surroundings::Surroundings;
use crate::look::Before;
use crate::nfa::{Nfa, StateId};
use crate::program::Program;

/// For each byte, the threads that may read it first, in any mode, and whether that is open.
type Openings = Vec<Vec<(Vec<StateId>, bool)>>;

pub(super) struct StartKinds {
    /// For two kinds, the bytes that begin differently after them. Empty if no rule begins with a
    /// condition.
    differences: Vec<Vec<Vec<u8>>>,
}

impl StartKinds {
    pub(super) fn new(program: &Program, surroundings: &Surroundings, closer: &mut Closer) -> Self {
        if program.opening_looks.is_empty() {
            return StartKinds { differences: Vec::new() };
        }
        let openings = Before::ALL.map(|before| openings(program, surroundings, closer, before));
        let differ = |a: &Openings, b: &Openings| {
            (0..=u8::MAX).filter(|&byte| a[usize::from(byte)] != b[usize::from(byte)]).collect()
        };
        let from = |a| openings.iter().map(|b| differ(a, b)).collect();
        StartKinds { differences: openings.iter().map(from).collect() }
    }

    /// The kinds that need a start row each.
    pub(super) fn all(&self) -> &'static [Before] {
        if self.differences.is_empty() { &[Before::Other] } else { &Before::ALL }
    }

    /// The first kind that is as good as `before` for each byte on which `threads` all die.
    pub(super) fn simplest(&self, before: Before, nfa: &Nfa, threads: &[StateId]) -> Before {
        let Some(differences) = self.differences.get(before as usize) else { return Before::Other };
        let survives = |&byte: &u8| threads.iter().any(|&it| nfa.follow(it, byte).is_some());
        let as_good = |&other: &Before| differences[other as usize].iter().all(survives);
        Before::ALL.into_iter().find(as_good).unwrap_or(before)
    }
}

fn openings(
    program: &Program,
    surroundings: &Surroundings,
    closer: &mut Closer,
    before: Before,
) -> Openings {
    let mut openings: Openings = std::vec![Vec::new(); 256];
    for mode in &program.modes {
        for (next, kind) in surroundings.all_nexts().into_iter().zip(0..) {
            let closure = closer.at(Arrival::Start(mode.start), before, next);
            let readers = program.nfa.by_first_byte(&closure.sure.live);
            for (readers, byte) in readers.into_iter().zip(0..=u8::MAX) {
                if surroundings.kind_of[usize::from(byte)] == kind {
                    openings[usize::from(byte)].push((readers, closure.is_open_on(program, byte)));
                }
            }
        }
    }
    openings
}
