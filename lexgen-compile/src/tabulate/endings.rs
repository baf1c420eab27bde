//! From the accepts that some threads have reached to the ending of their row.

use std::collections::HashMap;

use lexgen_core::look::Before;
use lexgen_core::nfa::{Condition, RuleId, Tag};
use lexgen_core::program::Program;
use lexgen_core::table::{
    ContestId, DecisionId, Ending, MAX_CONTESTS, MAX_DECISIONS, PackedEnding,
};

use super::surroundings::{Next, Surroundings};
use crate::Spec;

pub(super) struct Endings<'a> {
    spec: &'a Spec,
    program: &'a Program,
    surroundings: &'a Surroundings,
    pub(super) decisions: Vec<Vec<Ending>>,
    known_decisions: HashMap<Vec<PackedEnding>, DecisionId>,
    pub(super) contenders: Vec<Vec<RuleId>>,
    known_contests: HashMap<Vec<RuleId>, ContestId>,
}

impl<'a> Endings<'a> {
    pub(super) fn new(
        spec: &'a Spec,
        program: &'a Program,
        surroundings: &'a Surroundings,
    ) -> Self {
        Endings {
            spec,
            program,
            surroundings,
            decisions: Vec::new(),
            known_decisions: HashMap::new(),
            contenders: Vec::new(),
            known_contests: HashMap::new(),
        }
    }

    /// The ending of a row that has these accepts whatever follows.
    pub(super) fn of_row(&mut self, accepts: &mut [Tag], before: Before) -> Ending {
        if let Ok(ending) = self.winner(accepts, before, Next::Unknown) {
            return ending;
        }
        let nexts = self.surroundings.all_nexts();
        let endings: Vec<_> =
            nexts.into_iter().map(|next| self.at(accepts, before, next)).collect();
        match endings[0] {
            contest @ Ending::Contest(_) if endings.iter().all(|it| *it == contest) => contest,
            _ => self.by_next(endings),
        }
    }

    /// The ending at one kind of place.
    pub(super) fn at(&mut self, accepts: &mut [Tag], before: Before, next: Next) -> Ending {
        let contenders = match self.winner(accepts, before, next) {
            Ok(ending) => return ending,
            Err(contenders) => contenders,
        };
        if let Some(&known) = self.known_contests.get(&contenders) {
            return Ending::Contest(known);
        }
        if self.contenders.len() == MAX_CONTESTS {
            return Ending::Unknown;
        }
        let contest = ContestId(self.contenders.len() as u16);
        self.contenders.push(contenders.clone());
        self.known_contests.insert(contenders, contest);
        Ending::Contest(contest)
    }

    pub(super) fn by_next(&mut self, endings: Vec<Ending>) -> Ending {
        let key: Vec<_> = endings.iter().map(|ending| ending.pack()).collect();
        if let Some(&known) = self.known_decisions.get(&key) {
            return Ending::ByNext(known);
        }
        if self.decisions.len() == MAX_DECISIONS {
            return Ending::Unknown;
        }
        let decision = DecisionId(self.decisions.len() as u16);
        self.decisions.push(endings);
        self.known_decisions.insert(key, decision);
        Ending::ByNext(decision)
    }

    /// The ending if the surroundings decide it, and else the rules to try, best first.
    fn winner(
        &self,
        accepts: &mut [Tag],
        before: Before,
        next: Next,
    ) -> Result<Ending, Vec<RuleId>> {
        accepts.sort_unstable();
        let mut contenders = Vec::new();
        for tag in accepts.iter() {
            let guards = self.program.rule(tag.rule).guards.iter();
            let mut verdicts =
                guards.map(|&id| self.surroundings.holds(Condition::Ahead(id), before, next));
            if verdicts.clone().any(|verdict| verdict == Some(false)) {
                continue;
            }
            let sure = verdicts.all(|verdict| verdict.is_some());
            if sure && contenders.is_empty() {
                let silent = self.spec.rules[usize::from(tag.rule.0)].is_silent();
                return Ok(if silent { Ending::Skip(tag.rule) } else { Ending::Rule(tag.rule) });
            }
            contenders.push(tag.rule);
            if sure {
                break;
            }
        }
        if contenders.is_empty() { Ok(Ending::Nothing) } else { Err(contenders) }
    }
}
