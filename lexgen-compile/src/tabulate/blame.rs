//! Finds the rules on whose account some tokens leave the table.

use std::collections::{BTreeMap, BTreeSet, HashSet};

use lexgen_core::look::{Before, Look};
use lexgen_core::nfa::{Condition, RuleId, State, StateId};
use lexgen_core::program::{Program, Slowness};

use super::surroundings::{Next, Surroundings};

/// A rule shares the blame for a full table if it has this share of the worst one's lists.
const SHARE: usize = 8;

pub(super) struct Blame<'a> {
    program: &'a Program,
    /// Threads that were live where the table had no room.
    cut_off: BTreeSet<StateId>,
    pub(super) rules: BTreeMap<RuleId, Slowness>,
}

impl<'a> Blame<'a> {
    pub(super) fn new(program: &'a Program) -> Self {
        Blame { program, cut_off: BTreeSet::new(), rules: BTreeMap::new() }
    }

    pub(super) fn no_room(&mut self, threads: &[StateId]) {
        self.cut_off.extend(threads);
    }

    pub(super) fn lacks_room(&self) -> bool {
        !self.cut_off.is_empty()
    }

    /// Of the rules that were cut off, blames those with the most lists of threads of their own in
    /// the table's rows. The others, such as a plain rule for names, only came along.
    pub(super) fn weigh<'t>(&mut self, rows: impl Iterator<Item = &'t [StateId]>) {
        let rule_of = |&thread: &StateId| self.program.rule_of(thread).map(|rule| rule.tag.rule);
        let mut lists: BTreeMap<RuleId, HashSet<&[StateId]>> =
            self.cut_off.iter().filter_map(rule_of).map(|rule| (rule, HashSet::new())).collect();
        for own in rows.flat_map(|threads| threads.chunk_by(|a, b| rule_of(a) == rule_of(b))) {
            if let Some(lists) = rule_of(&own[0]).and_then(|rule| lists.get_mut(&rule)) {
                lists.insert(own);
            }
        }
        let most = lists.values().map(HashSet::len).max().unwrap_or(0);
        let heavy = lists.into_iter().filter(|(_, lists)| lists.len() * SHARE >= most);
        self.rules.extend(heavy.map(|(rule, _)| (rule, Slowness::TooManyStates)));
    }

    /// These states' conditions could not be decided, and that mattered.
    pub(super) fn open_conditions(&mut self, states: &[StateId]) {
        for &state in states {
            let slowness = match self.program.nfa.state(state) {
                State::Assert(Condition::Look(_), _) => Slowness::UnicodeBoundary,
                _ => Slowness::LazyLookahead,
            };
            if let Some(rule) = self.program.rule_of(state) {
                self.rules.entry(rule.tag.rule).or_insert(slowness);
            }
        }
    }

    /// Blames the contenders whose own lookaheads are open somewhere.
    pub(super) fn contests(&mut self, contests: &[Vec<RuleId>], surroundings: &Surroundings) {
        for &rule in contests.iter().flatten() {
            for &guard in &self.program.rule(rule).guards {
                let is_open = |before, byte| {
                    surroundings.holds(Condition::Ahead(guard), before, Next::Byte(byte)).is_none()
                };
                let states = &self.program.lookaheads[guard.0 as usize].nfa.states;
                let sees_words = |state: &State| {
                    matches!(state, State::Assert(Condition::Look(Look::UnicodeWord(_)), _))
                };
                let reads = states.iter().any(|state| matches!(state, State::Match(_)));
                let slowness = if !reads && states.iter().any(sees_words) {
                    Slowness::UnicodeBoundary
                } else {
                    Slowness::LongLookahead
                };
                let mut samples = surroundings.samples.iter();
                if samples.any(|&byte| Before::ALL.iter().any(|&before| is_open(before, byte))) {
                    self.rules.entry(rule).or_insert(slowness);
                }
            }
        }
    }
}
