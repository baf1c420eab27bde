//! Modes that inherit, and modes that nothing enters.

use lexgen_core::nfa::ModeId;
use lexgen_core::program::Action;

use super::{Problem, Site, Spec};

impl Spec {
    /// The mode, and then those that it inherits from, the nearest first. A cycle is cut short.
    pub fn lineage(&self, mode: ModeId) -> Vec<ModeId> {
        let parent = |mode: &ModeId| self.modes.get(usize::from(mode.0))?.parent;
        core::iter::successors(Some(mode), parent).take(self.mode_count()).collect()
    }

    /// Gives each rule to the modes that inherit it, and its generation.
    pub(super) fn inherit(&mut self) {
        if self.modes.iter().all(|mode| mode.parent.is_none()) {
            return;
        }
        let lineages: Vec<_> =
            (0..self.modes.len()).map(|it| self.lineage(ModeId(it as u16))).collect();
        for rule in &mut self.rules {
            let named: Vec<_> = (0..lineages.len()).map(|mode| rule.applies_in(mode)).collect();
            let own = lineages.iter().zip(&named).filter(|it| *it.1);
            let Some(generation) = own.map(|it| it.0.len() - 1).min() else { continue };
            let has_it = |lineage: &&Vec<ModeId>| lineage.iter().any(|it| named[usize::from(it.0)]);
            rule.modes = lineages.iter().filter(has_it).map(|lineage| lineage[0]).collect();
            rule.generation = generation;
        }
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
