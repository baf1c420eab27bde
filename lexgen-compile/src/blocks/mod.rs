//! Derives the tables by which a list takes tokens from blocks: see [`lexgen_core::blocks`].
//!
//! For each mode, `spaces` and `joints` choose where the text is cut into pieces. `graph` runs the
//! `mode_dfa` on every piece that can arise, and `entries` sums that up by key and by first byte.
//! `last_token` adds the keywords that depend on `after`, and `pack` makes the tables that the run time
//! reads.

mod ascii_set;
mod entries;
mod graph;
mod joints;
mod last_token;
mod mode_dfa;
mod pack;
mod spaces;

use std::collections::HashMap;

use lexgen_core::blocks::MAX_TABLES;
use lexgen_core::nfa::RuleId;
use lexgen_core::program::Effect;

pub use pack::BlockTables;

use crate::tabulate::plan::Plan;
use crate::{Situations, Spec};
use entries::Entries;
use graph::Graph;
use joints::Joints;
use last_token::Classes;
use mode_dfa::ModeDfa;
use pack::{Findings, pack};

/// Only the first modes are tried, which bounds the time of a build.
const MODES_TRIED: usize = 16;
/// A mode that needs more keys gets no blocks, which bounds the size of a program.
const MAX_KEYS: usize = 2048;
/// A mode that can take fewer kinds of piece than this gets no blocks.
const MIN_ENTRIES: usize = 16;

/// The different tables, each with the modes that use it.
pub(super) fn build(
    spec: &Spec,
    situations: &Situations,
    plan: &Plan,
) -> Vec<(Vec<usize>, BlockTables)> {
    let representatives = &representatives(spec);
    let mut all: Vec<(Vec<usize>, BlockTables)> = Vec::new();
    for (mode, starts) in plan.starts.iter().cloned().enumerate().take(MODES_TRIED) {
        let Some(tables) =
            tables_of(&Classes { spec, situations }, &ModeDfa { plan, starts, representatives })
        else {
            continue;
        };
        match all.iter_mut().find(|known| known.1 == tables) {
            Some(known) => known.0.push(mode),
            None => all.push((vec![mode], tables)),
        }
    }
    all.truncate(MAX_TABLES);
    all
}

/// For each rule, the first rule whose matches have the same effect. A name that is matched by one rule
/// after a dot and by another elsewhere is then still one token in every situation.
fn representatives(spec: &Spec) -> Vec<RuleId> {
    #[derive(PartialEq, Eq, Hash)]
    enum Kind {
        Skip,
        Variant(usize),
        Rule(usize),
    }
    let mut firsts = HashMap::new();
    let representative = |(index, rule): (usize, &crate::RuleSpec)| {
        let kind = match spec.variant_of.get(index) {
            _ if rule.is_silent() => Kind::Skip,
            Some(&Some(variant)) if rule.is_bare_token() => Kind::Variant(variant),
            _ => Kind::Rule(index),
        };
        *firsts.entry(kind).or_insert(RuleId(index as u16))
    };
    spec.rules.iter().enumerate().map(representative).collect()
}

fn tables_of(classes: &Classes, dfa: &ModeDfa) -> Option<BlockTables> {
    let spec = classes.spec;
    let spaces = spaces::find(spec, dfa);
    let joints = Joints::guess(dfa, spaces.bytes)?;
    let graph = Graph::new(dfa, &joints, &spaces)?;
    // Without its case bit, a space would be a NUL in a key.
    let ignores_case = graph.mostly_ignores_case() && !joints.name.contains(b' ');
    let entries = Entries::new(&graph, ignores_case);
    let outcomes =
        entries.by_first_byte.iter().chain(entries.by_key.values().map(|it| &it.outcome));
    let is_token = |rule: &RuleId| spec.rules[usize::from(rule.0)].effect == Effect::Token;
    let tokens = outcomes.filter_map(|it| it.rule).filter(is_token).count();
    if tokens < MIN_ENTRIES || entries.by_key.len() > MAX_KEYS {
        return None;
    }
    let by_last_token = last_token::find(classes, dfa, &joints, &spaces, &entries);
    let findings =
        Findings { spaces, joints, entries, by_last_token: by_last_token.unwrap_or_default() };
    pack(&findings, classes, dfa.looks_behind())
}
