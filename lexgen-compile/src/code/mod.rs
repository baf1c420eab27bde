//! The common states of the automaton, in the shape in which the derive writes them as code.
//!
//! `keywords` takes out the literals that a hash can find, `states` makes a flow graph of the
//! remaining rules' plan, `minimize` merges its equal states, and `joins` says how it nests. All
//! else is left to the table.

mod joins;
mod keywords;
mod minimize;
pub(crate) mod perfect_hash;
mod states;

use std::collections::BTreeSet;

pub use perfect_hash::KeywordTable;

use lexgen_core::look::Before;
use lexgen_core::nfa::{LookaheadId, RuleId, Situation};
use lexgen_core::program::Program;

use super::Spec;
use super::parse::ParsedRule;
use super::tabulate::Tabulator;
use super::tabulate::plan::Plan;

/// The most states that become code, which bounds a program's size and its time to build.
const MAX_STATES: usize = 256;

#[derive(Debug, Default)]
pub struct Code {
    /// The first modes, as far as the budget goes.
    pub modes: Vec<ModeCode>,
    pub states: Vec<CodeState>,
    pub lookups: Vec<Lookup>,
    pub tables: Vec<KeywordTable>,
    /// Keywords that are in the tables, and the situations in which they stand aside.
    pub gated_keywords: Vec<(Vec<RuleId>, Vec<Situation>)>,
}

#[derive(Debug)]
pub struct ModeCode {
    /// The bytes that begin the usual skipped space, and the jump that reads the rest of it. That
    /// comes before the start state, and ends in [`Jump::Skip`] or [`Jump::GiveUp`].
    pub space: Option<(Bytes, Jump)>,
    pub start: CodeStateId,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct CodeStateId(pub usize);

/// Bytes in rising order.
pub type Bytes = Vec<u8>;

/// It passes its run, and then the next byte picks an arm.
#[derive(Debug)]
pub struct CodeState {
    /// The bytes on which it loops.
    pub run: Bytes,
    /// It loops on every character past ASCII too. In a `str`, their bytes may join the run.
    pub loops_past_ascii: bool,
    /// Together they have each byte that is not in the run.
    pub arms: Vec<(Bytes, Jump)>,
    /// For the end of the input.
    pub at_end: Jump,
    /// The states that several of its successors lead to, and nothing else does. Their code
    /// follows its own, in this order.
    pub joins: Vec<CodeStateId>,
}

/// What the code does at the byte that a state has looked at.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Jump {
    /// Reads the byte.
    Byte(Box<Jump>),
    /// Reads the character past ASCII that it begins.
    Char(Box<Jump>),
    /// Notes that a token may end here.
    NoteEnd(Box<Jump>),
    /// Goes back to the end that was noted, if that is near, and else gives up.
    BackUp(Box<Jump>),
    /// The byte before picks a jump. Each kind is in one arm.
    Behind(Vec<(Vec<Before>, Jump)>),
    /// The situation picks one. Each is in one arm.
    BySituation(Vec<(Vec<Situation>, Jump)>),
    /// A lookahead picks one, if a few bytes decide it.
    Ahead {
        lookahead: LookaheadId,
        holds: Box<Jump>,
        fails: Box<Jump>,
    },
    State(CodeStateId),
    /// The token ends here.
    Accept(RuleId),
    /// The same, but it may be a keyword. This is an index into the lookups.
    LookUp(usize),
    /// Skipped text ends here.
    Skip,
    /// The byte begins no token.
    Stray,
    /// No token begins, since the input is over.
    End,
    GiveUp,
}

/// How a rule's match is told from the keywords that beat it.
#[derive(Debug, PartialEq, Eq)]
pub struct Lookup {
    pub rule: RuleId,
    /// Indices into the tables. A keyword in an earlier one wins.
    pub tables: Vec<usize>,
}

impl Code {
    /// The rules in a lookup's tables.
    pub fn keywords_of(&self, lookup: &Lookup) -> BTreeSet<RuleId> {
        let slots = lookup.tables.iter().flat_map(|&table| &self.tables[table].slots);
        slots.flatten().map(|keyword| keyword.1).collect()
    }
}

/// `whole` is the plan of all rules.
pub(super) fn build(
    spec: &Spec,
    rules: &[Option<ParsedRule>],
    program: &Program,
    tabulator: &Tabulator,
    whole: &Plan,
) -> Code {
    let keywords = keywords::choose(spec, rules, program, tabulator);
    let reduced =
        (!keywords.is_empty()).then(|| tabulator.plan_of(|rule| !keywords.contains_key(&rule)));
    let plan = reduced.as_ref().unwrap_or(whole);
    let Some(hashed) = keywords::hash(spec, program, plan, &keywords) else {
        return Code::default();
    };
    let (modes, mut states) = states::explore(spec, program, plan, &hashed);
    for mode in &modes {
        joins::find(&mut states, mode.start);
    }
    let aside = |&rule: &RuleId| (rule, Vec::from_iter(program.rule(rule).stands_aside_in()));
    let gated_keywords = group(keywords.keys().map(aside).filter(|it| !it.1.is_empty()));
    Code { modes, states, lookups: hashed.lookups, tables: hashed.tables, gated_keywords }
}

/// Gathers the keys that have equal jumps, in the order of their first.
fn group<K, J: PartialEq>(jumps: impl Iterator<Item = (K, J)>) -> Vec<(Vec<K>, J)> {
    let mut arms: Vec<(Vec<K>, J)> = Vec::new();
    for (key, jump) in jumps {
        match arms.iter_mut().find(|arm| arm.1 == jump) {
            Some(arm) => arm.0.push(key),
            None => arms.push((vec![key], jump)),
        }
    }
    arms
}

impl Jump {
    /// From a jump for each kind of byte before. It looks at that byte only if they differ.
    fn by_before(jumps: impl Iterator<Item = (Before, Jump)>) -> Jump {
        let mut arms = group(jumps);
        if arms.len() == 1 { arms.remove(0).1 } else { Jump::Behind(arms) }
    }

    /// The same for each situation.
    fn by_situation(jumps: impl Iterator<Item = (Situation, Jump)>) -> Jump {
        let mut arms = group(jumps);
        if arms.len() == 1 { arms.remove(0).1 } else { Jump::BySituation(arms) }
    }

    /// The states that it may lead to, once for each place where it does.
    fn targets(&self) -> Vec<CodeStateId> {
        match self {
            Jump::Byte(next) | Jump::Char(next) | Jump::NoteEnd(next) => next.targets(),
            Jump::Behind(arms) => arms.iter().flat_map(|arm| arm.1.targets()).collect(),
            Jump::BySituation(arms) => arms.iter().flat_map(|arm| arm.1.targets()).collect(),
            Jump::State(state) => vec![*state],
            _ => Vec::new(),
        }
    }
}
