//! Where a lazy repeat makes the subset construction leave the textbook.

use std::collections::{BTreeMap, BTreeSet};

use lexgen::{Dfa, Nfa};
use lexgen_core::dfa::{Column, DfaStateId};
use lexgen_core::nfa::{State, StateId};
use lexgen_core::program::Program;

use crate::grammar::Grammar;

pub(super) const ORDERED: &str = "A lazy rule prefers some of its states to others. Sets in square \
    brackets are in that order, and each has a twin with the same states in another.";

pub(super) struct Lazy<'a> {
    program: &'a Program,
    nfa: &'a Nfa,
    dfa: &'a Dfa,
}

impl<'a> Lazy<'a> {
    pub(super) fn new(grammar: &'a Grammar, nfa: &'a Nfa, dfa: &'a Dfa) -> Self {
        Lazy { program: grammar.rules.__automaton().program(), nfa, dfa }
    }

    /// Whether two states have the same set, in different orders.
    pub(super) fn has_twins(&self) -> bool {
        (0..self.dfa.state_count())
            .any(|state| self.dfa.__caption(DfaStateId(state)).1.starts_with('['))
    }

    /// A sentence on the first lazy rule that is shown, or nothing.
    pub(super) fn in_general(&self) -> String {
        let mut rules =
            self.dfa.__sets().iter().flatten().filter_map(|&state| self.program.rule_of(state));
        rules.find(|rule| rule.tag.lazy).map_or(String::new(), |rule| {
            format!(" {} has a lazy repeat, so where it accepts, it drops the states that it likes less. The steps say which.", rule.name)
        })
    }

    /// A sentence on the states that a start lacks, or nothing.
    pub(super) fn dropped_at_start(&self, start: DfaStateId) -> String {
        self.dropped(Vec::new(), start)
    }

    /// The same for the moves between two states, on these columns.
    pub(super) fn dropped_by(
        &self,
        from: DfaStateId,
        columns: &[Column],
        to: DfaStateId,
    ) -> String {
        let automaton = self.dfa.__automaton();
        let mut reached = Vec::new();
        for column in columns {
            let bytes = automaton.unit.encode(&[automaton.columns[column.0].ranges()[0].0]);
            let read = |&state: &StateId| {
                bytes.iter().try_fold(state, |state, &byte| self.program.nfa.follow(state, byte))
            };
            reached.extend(self.dfa.__sets()[from.0].iter().filter_map(read));
        }
        self.dropped(reached, to)
    }

    /// Compares a state's set with the plain ε-closure of it and of the states that were `reached`.
    fn dropped(&self, mut reached: Vec<StateId>, state: DfaStateId) -> String {
        let set = BTreeSet::from_iter(self.dfa.__sets()[state.0].iter().copied());
        // A start split leads to rules that are not shown, too.
        reached.extend(&set);
        reached.retain(|&state| self.program.rule_of(state).is_some_and(|rule| rule.tag.lazy));
        let mut closure = BTreeSet::new();
        while let Some(state) = reached.pop() {
            if let (true, State::Split(ways)) =
                (closure.insert(state), self.program.nfa.state(state))
            {
                reached.extend(ways);
            }
        }
        let mut by_rule = BTreeMap::<&str, BTreeSet<usize>>::new();
        for &state in closure.difference(&set) {
            let rule = self.program.rule_of(state).map_or("", |rule| &rule.name);
            by_rule.entry(rule).or_default().insert(self.nfa.__node_of(state));
        }
        let sentence = |(rule, nodes)| {
            format!(
                " {rule} has a lazy repeat and accepts here, so it drops the states that it likes less than that: {nodes:?}."
            )
        };
        by_rule.into_iter().map(sentence).collect()
    }
}
