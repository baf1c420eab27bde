//! The scanner for a table that has every answer, and in which no scan backs up far.

use alloc::boxed::Box;

use super::Scanner;
use crate::automaton::Automaton;
use crate::input::{Input, NeedMore};
use crate::nfa::RuleSet;
use crate::scan::Scan;
use crate::table::{Walk, Walked};

#[derive(Default)]
pub(crate) struct Walker {
    /// A walk that has stopped for input.
    waiting: Option<(RuleSet, Walk)>,
    steps: u64,
}

impl Walker {
    pub(crate) fn boxed() -> Box<dyn Scanner> {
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
        let walked = walk.run(table, input);
        self.steps += (walk.read().end - before) as u64 + 1;
        match walked {
            Ok(Walked::Answer(scan)) => Ok(scan),
            Ok(Walked::Contest { .. } | Walked::Unknown) => unreachable!("the table has no gaps"),
            Err(NeedMore) => {
                self.waiting = Some((rules, walk));
                Err(NeedMore)
            }
        }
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
