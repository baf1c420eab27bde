//! Makes the step table: finds its rows, links each to the next token's, and lays them out.

mod blame;
mod closure;
mod endings;
mod lay_out;
mod link;
mod plan;
mod starts;
mod subsets;
mod surroundings;
mod wide;

use std::prelude::rust_2024::*;

use super::Spec;
use crate::nfa::RuleId;
use crate::program::{Program, Slowness};
use endings::Endings;
pub(super) use lay_out::blank;
use link::Links;
use subsets::{Budget, Subsets};
use surroundings::Surroundings;

/// How many times threads are stepped for each row of the budget, which bounds a build's time.
const WORK_PER_ROW: usize = 180;
const LEAST_WORK: usize = 1_500_000;

/// Row ids are compared as signed 16-bit numbers.
const MAX_ROWS: usize = i16::MAX as usize;
/// The most rows that a mode needs beside those of its threads.
const FIXED_ROWS: usize = 13;

#[derive(Default)]
pub(super) struct Tabulated {
    pub(super) words: Vec<u16>,
    /// For each contest, the rules to try, best first.
    pub(super) contenders: Vec<Vec<RuleId>>,
    pub(super) slow_rules: Vec<(RuleId, Slowness)>,
}

pub(super) fn tabulate(spec: &Spec, program: &Program) -> Tabulated {
    if spec.table_rows == 0 {
        return Tabulated { words: blank(), ..Tabulated::default() };
    }
    let surroundings = Surroundings::new(program);
    let endings = Endings::new(spec, program, &surroundings);
    let mut subsets = Subsets::new(program, &surroundings, endings, budget(spec));
    subsets.run();
    let Subsets { mut plan, endings, mut blame, .. } = subsets;
    blame.contests(&endings.contenders, &surroundings);
    plan.decisions = endings.decisions;
    plan.next_kinds = surroundings.kind_of.into();

    let mut links = Links::new(spec, &mut plan);
    Tabulated {
        words: lay_out::lay_out(&plan, &mut links),
        contenders: endings.contenders,
        slow_rules: blame.rules.into_iter().collect(),
    }
}

/// Keywords need rows in proportion to their text, so the usual budget grows with the patterns'.
fn budget(spec: &Spec) -> Budget {
    let text: usize = spec.rules.iter().map(|rule| rule.text().len()).sum();
    let rows = spec.table_rows.saturating_add(if spec.table_grows { 2 * text } else { 0 });
    let rows = rows.min(MAX_ROWS - FIXED_ROWS * spec.mode_count());
    Budget { rows, work: (rows * WORK_PER_ROW).max(LEAST_WORK) }
}
