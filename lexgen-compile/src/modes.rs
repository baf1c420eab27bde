//! Modes that inherit, and modes that nothing enters.

use std::collections::BTreeMap;

use lexgen_core::nfa::{ModeId, RuleId};
use lexgen_core::program::Action;

use super::{Problem, RuleSpec, Site, Spec};

impl Spec {
    /// The mode, and then those that it inherits from, the nearest first. A cycle is cut short.
    pub fn lineage(&self, mode: ModeId) -> Vec<ModeId> {
        let parent = |mode: &ModeId| self.modes.get(usize::from(mode.0))?.parent;
        core::iter::successors(Some(mode), parent).take(self.mode_count()).collect()
    }

    /// Gives each rule to the modes that inherit it, and its generation.
    ///
    /// A rule has one rank. So one that is of several generations, as when it names a mode and that
    /// mode's heir, gets a copy for each further one. Those follow all the rules as they were written.
    pub(super) fn inherit(&mut self) {
        if self.modes.iter().all(|mode| mode.parent.is_none()) {
            return;
        }
        let lineages: Vec<_> =
            (0..self.modes.len()).map(|it| self.lineage(ModeId(it as u16))).collect();
        let mut copies = Vec::new();
        for (index, rule) in self.rules.iter_mut().enumerate() {
            let named: Vec<_> = (0..lineages.len()).map(|mode| rule.applies_in(mode)).collect();
            let mut generations = BTreeMap::<usize, Vec<ModeId>>::new();
            for lineage in &lineages {
                if let Some(nearest) = lineage.iter().position(|it| named[usize::from(it.0)]) {
                    generations.entry(lineage.len() - 1 - nearest).or_default().push(lineage[0]);
                }
            }
            let Some(first) = generations.pop_first() else { continue };
            (rule.generation, rule.modes) = first;
            for (generation, modes) in generations {
                copies.push(RuleSpec { generation, modes, copy_of: Some(index), ..rule.clone() });
            }
        }
        self.rules.append(&mut copies);
    }

    /// The index of the rule as it was written, for one that may be a copy.
    pub(super) fn original(&self, index: usize) -> usize {
        self.rules[index].copy_of.unwrap_or(index)
    }

    /// The indices of a rule and of its copies.
    pub(super) fn with_copies(&self, rule: usize) -> impl Iterator<Item = usize> {
        let first = self.rules.partition_point(|it| it.copy_of < Some(rule));
        let copies =
            (first..self.rules.len()).take_while(move |&it| self.rules[it].copy_of == Some(rule));
        [rule].into_iter().chain(copies)
    }

    /// The index of the one among those that applies in a mode, if any does.
    pub(super) fn rule_in(&self, rule: RuleId, mode: usize) -> Option<usize> {
        self.with_copies(rule.0.into()).find(|&index| self.rules[index].applies_in(mode))
    }

    pub(super) fn check_modes(&self, problems: &mut Vec<Problem>) {
        let reachable = self.reachable_modes();
        let mut is_inherited = vec![false; self.modes.len()];
        for mode in (0..self.modes.len()).filter(|&mode| reachable[mode]) {
            for ancestor in self.lineage(ModeId(mode as u16)) {
                is_inherited[usize::from(ancestor.0)] = true;
            }
        }
        for (index, mode) in self.modes.iter().enumerate() {
            let (id, name) = (ModeId(index as u16), &mode.name);
            let message = if self.modes[..index].iter().any(|earlier| earlier.name == *name) {
                format!("mode `{name}` is declared twice")
            } else if mode.parent.is_some_and(|parent| self.lineage(parent).contains(&id)) {
                format!("mode `{name}` inherits from itself")
            } else if !is_inherited[index] {
                format!(
                    "mode `{name}` is unreachable: no rule that can run has `push = {name}` or \
                     `switch = {name}`\nif your own code enters it, add `manual_modes({name})`"
                )
            } else {
                continue;
            };
            problems.push(Problem { site: Site::Mode(index), message });
        }
    }

    fn reachable_modes(&self) -> Vec<bool> {
        let mut reachable = vec![false; self.mode_count()];
        let manual = (0..self.modes.len()).filter(|&mode| self.modes[mode].manual);
        let mut stack: Vec<usize> = manual.chain([0]).collect();
        while let Some(mode) = stack.pop() {
            if reachable.get(mode) == Some(&false) {
                reachable[mode] = true;
                for rule in self.rules.iter().filter(|rule| rule.applies_in(mode)) {
                    if let Action::Push(next) | Action::Switch(next) = rule.action {
                        stack.push(next.0.into());
                    }
                }
            }
        }
        reachable
    }
}
