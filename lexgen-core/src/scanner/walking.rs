//! The scanner for a table that has every answer, and in which no scan backs up far.

use alloc::boxed::Box;

use super::Scanner;
use crate::automaton::Automaton;
use crate::input::{Input, NeedMore};
use crate::nfa::RuleSet;
use crate::scan::Scan;
use crate::table::{Table, Walk, Walked};

/// Scans from `start` by such a table. Where all the input is at hand, that needs no [`Walker`].
pub fn walk(
    automaton: &Automaton,
    input: &Input,
    rules: RuleSet,
    start: usize,
) -> Result<Scan, NeedMore> {
    let table = automaton.table();
    run(&mut Walk::new(table, input, rules, start), table, input)
}

fn run(walk: &mut Walk, table: &Table, input: &Input) -> Result<Scan, NeedMore> {
    match walk.run(table, input)? {
        Walked::Answer(scan) => Ok(scan),
        Walked::Contest { .. } | Walked::Unknown => unreachable!("the table has no gaps"),
    }
}

#[derive(Default)]
pub struct Walker {
    /// A walk that has stopped for input.
    waiting: Option<(RuleSet, Walk)>,
    steps: u64,
}

impl Walker {
    pub fn boxed() -> Box<dyn Scanner> {
        Box::<Walker>::default()
    }
}

impl Scanner for Walker {
    fn scan(
        &mut self,
        automaton: &Automaton,
        input: &Input,
        rules: RuleSet,
        start: usize,
    ) -> Result<Scan, NeedMore> {
        let table = automaton.table();
        let mut walk = match self.waiting.take() {
            Some((its_rules, walk)) if (its_rules, walk.read().start) == (rules, start) => walk,
            _ => Walk::new(table, input, rules, start),
        };
        let before = walk.read().end;
        let walked = run(&mut walk, table, input);
        self.steps += (walk.read().end - before) as u64 + 1;
        self.waiting = walked.is_err().then_some((rules, walk));
        walked
    }

    fn is_waiting(&self) -> bool {
        self.waiting.is_some()
    }

    fn count_wasted(&mut self, bytes: usize) {
        self.steps += bytes as u64;
    }

    fn steps(&self) -> u64 {
        self.steps
    }
}
