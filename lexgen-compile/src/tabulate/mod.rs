//! Makes the step table: finds its rows, and lays them out.

mod back_up;
mod blame;
mod closure;
mod endings;
mod lay_out;
pub(super) mod plan;
mod sparse;
mod subsets;
mod surroundings;

use lexgen_core::look::Before;
use lexgen_core::nfa::{ModeId, RuleId, RuleSet, Situation, StateId};
use lexgen_core::program::{Program, Slowness};
use lexgen_core::table::RowId;

use super::Spec;
use blame::Blame;
use endings::Endings;
pub(super) use lay_out::{blank, lay_out};
use plan::Plan;
use subsets::{Budget, Subsets};
use surroundings::Surroundings;

/// How many times threads are stepped for each row of the budget, which bounds a build's time.
const WORK_PER_ROW: usize = 180;
const LEAST_WORK: usize = 1_500_000;
/// For each start that a situation adds.
const WORK_PER_START: usize = 16_000;

/// A sparse table numbers up to two lists for each row, in 16 bits.
const MAX_ROWS: usize = i16::MAX as usize;

/// The subset construction of one lexer's rules, or of some of them.
pub(super) struct Tabulator<'a> {
    spec: &'a Spec,
    program: &'a Program,
    situations: usize,
    surroundings: Surroundings,
}

impl<'a> Tabulator<'a> {
    pub(super) fn new(spec: &'a Spec, program: &'a Program, situations: usize) -> Self {
        Tabulator { spec, program, situations, surroundings: Surroundings::new(program) }
    }

    /// The plan of all rules, and those on whose account some tokens leave it.
    pub(super) fn plan(&self) -> (Plan, Vec<(RuleId, Slowness)>) {
        let (plan, mut blame) =
            self.run(Budget { splits_boundaries: true, ..self.budget() }, |_| true);
        blame.contests(&plan.contenders, &self.surroundings);
        (plan, blame.rules.into_iter().collect())
    }

    /// The plan of the rules that are kept.
    pub(super) fn plan_of(&self, is_kept: impl Fn(RuleId) -> bool) -> Plan {
        self.run(self.budget(), is_kept).0
    }

    /// The same for ASCII text alone, which is far less work beside a Unicode class.
    pub(super) fn ascii_plan_of(&self, is_kept: impl Fn(RuleId) -> bool) -> Plan {
        self.run(Budget { past_ascii: false, ..self.budget() }, is_kept).0
    }

    fn run(&self, budget: Budget, is_kept: impl Fn(RuleId) -> bool) -> (Plan, Blame<'_>) {
        let Tabulator { spec, program, situations, surroundings } = self;
        let begins_kept_rule =
            |&first: &StateId| program.rule_of(first).is_some_and(|rule| is_kept(rule.tag.rule));
        let firsts_in = |mode| {
            let rule_sets =
                (0..*situations as u16).map(|it| RuleSet { mode, situation: Situation(it) });
            rule_sets
                .map(|it| program.first_states(it).filter(begins_kept_rule).collect())
                .collect()
        };
        let firsts = (0..program.modes.len() as u16).map(ModeId).map(firsts_in);
        let endings = Endings::new(spec, program, surroundings);
        let mut subsets = Subsets::new(program, surroundings, endings, budget);
        subsets.run(&firsts.collect::<Vec<_>>());
        let Subsets { plan, endings: Endings { decisions, contenders, .. }, blame, .. } = subsets;
        (Plan { decisions, contenders, next_kinds: surroundings.kind_of.into(), ..plan }, blame)
    }

    /// Keywords need rows in proportion to their text, so the usual budget grows with the patterns'.
    fn budget(&self) -> Budget {
        let spec = self.spec;
        let text: usize = spec.rules.iter().map(|rule| rule.text().len()).sum();
        let rows = spec.table_rows.saturating_add(if spec.table_grows { 2 * text } else { 0 });
        let rule_sets = spec.mode_count() * self.situations;
        let rows =
            rows.min(MAX_ROWS - usize::from(RowId::FIRST_START.0) - Before::ALL.len() * rule_sets);
        let work = (rows * WORK_PER_ROW).max(LEAST_WORK)
            + (rule_sets - spec.mode_count()) * WORK_PER_START;
        Budget { rows, work, past_ascii: true, splits_boundaries: false }
    }
}
