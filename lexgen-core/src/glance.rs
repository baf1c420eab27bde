//! Most lookaheads are decided within a few bytes. A small table, made on first need, has their
//! verdicts without a simulation.

use alloc::vec;
use alloc::vec::Vec;

use crate::input::NeedMore;
use crate::nfa::{Nfa, StateId};
use crate::step::{Stepper, Threads};

const MAX_ROWS: usize = 8;
/// It remembers nothing, so only a bound on its reach keeps lexing linear.
const MAX_BYTES: usize = 16;

/// A row for each of the first few lists of threads that the pattern can be in.
#[derive(Debug)]
pub struct Glance(Vec<[Next; 256]>);

#[derive(Clone, Copy, Debug)]
enum Next {
    Row(u8),
    Verdict(bool),
    /// It takes an assertion, or a row that there was no room for.
    Unknown,
}

impl Glance {
    /// The pattern starts at state 0.
    pub(crate) fn new(nfa: &Nfa) -> Self {
        let (mut stepper, mut start) = (Stepper::new(nfa), Threads::default());
        let anywhere = &mut |_| Err(NeedMore);
        if stepper.close(nfa, StateId(0), &mut start, anywhere).is_err() {
            return Glance(vec![[Next::Unknown; 256]]);
        }
        if !start.accepts.is_empty() {
            return Glance(vec![[Next::Verdict(true); 256]]);
        }
        let (mut lists, mut rows, mut next) = (vec![start.live], Vec::new(), Threads::default());
        while rows.len() < lists.len() {
            let mut row = [Next::Unknown; 256];
            for byte in 0..=u8::MAX {
                stepper.seen.clear();
                next.clear();
                if stepper.step(nfa, &lists[rows.len()], byte, &mut next, anywhere).is_ok() {
                    row[usize::from(byte)] = Next::of(&next, byte, &mut lists);
                }
            }
            rows.push(row);
        }
        Glance(rows)
    }

    /// Whether the pattern matches at the start of `bytes`, if the first few of them decide it.
    #[inline]
    pub(crate) fn verdict(&self, bytes: &[u8]) -> Option<bool> {
        let mut row = 0;
        for &byte in bytes.iter().take(MAX_BYTES) {
            match self.0[row][usize::from(byte)] {
                Next::Row(next) => row = usize::from(next),
                Next::Verdict(matches) => return Some(matches),
                Next::Unknown => break,
            }
        }
        None
    }
}

impl Next {
    /// The entry for a `byte` that has led to these threads. Adds their list if it gets a new row.
    fn of(threads: &Threads, byte: u8, lists: &mut Vec<Vec<StateId>>) -> Self {
        let matches = !threads.accepts.is_empty();
        if matches || threads.live.is_empty() {
            return Next::Verdict(matches);
        }
        if let Some(row) = lists.iter().position(|list| *list == threads.live) {
            return Next::Row(row as u8);
        }
        // The insides of wide characters would take all the rows.
        if lists.len() == MAX_ROWS || !byte.is_ascii() {
            return Next::Unknown;
        }
        lists.push(threads.live.clone());
        Next::Row(lists.len() as u8 - 1)
    }
}
