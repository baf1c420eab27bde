//! Lets blocks take the keywords that depend on the last token, as JavaScript's are names after a `.`.
//!
//! Such a keyword is hard in the graph of all situations. But most classes of token are *usual*: after
//! them, every such word is what it is at the start of the text. So the keyword gets its outcome from
//! the graph of the usual classes, and is hard only after a token of another class.

use std::collections::BTreeMap;

use lexgen_core::nfa::{RuleId, TokenClass};

use super::ascii_set::AsciiSet;
use super::entries::{Entries, outcome_of_key};
use super::graph::Graph;
use super::joints::Joints;
use super::mode_dfa::{ModeDfa, PieceOutcome};
use super::spaces::Spaces;
use crate::{Situations, Spec};

/// Relates rules and situations to the classes of token that `after` tells apart.
pub(super) struct Classes<'a> {
    pub(super) spec: &'a Spec,
    pub(super) situations: &'a Situations,
}

#[derive(Default)]
pub(super) struct ByLastToken {
    pub(super) unusual: Vec<TokenClass>,
    /// The outcomes of some hard keys after a token of a usual class.
    pub(super) by_key: BTreeMap<u64, PieceOutcome>,
}

impl Classes<'_> {
    /// The class of the last token after a match of this rule. It is `None` if the match leaves the
    /// class as it was, as trivia does.
    pub(super) fn after(&self, rule: RuleId) -> Option<TokenClass> {
        self.situations.class_of((*self.spec.variant_of.get(usize::from(rule.0))?)?)
    }

    /// The mode's DFA in the situations whose last token `is_wanted`.
    fn narrow<'d>(&self, dfa: &ModeDfa<'d>, is_wanted: impl Fn(TokenClass) -> bool) -> ModeDfa<'d> {
        let class = |situation: usize| TokenClass((situation >> self.situations.switches) as u8);
        let starts = dfa.starts.iter().enumerate().filter(|it| is_wanted(class(it.0)));
        ModeDfa { starts: starts.map(|it| it.1.clone()).collect(), ..*dfa }
    }
}

/// Finds the unusual classes, and what the hard keywords are after the other classes. It returns `None`
/// if no class is unusual, or if blocks cannot keep track of the last token in this mode.
pub(super) fn find(
    classes: &Classes,
    dfa: &ModeDfa,
    joints: &Joints,
    spaces: &Spaces,
    entries: &Entries,
) -> Option<ByLastToken> {
    // Blocks keep track of the last piece, and not of a token for spaces that may follow it.
    if spaces.rule.is_some_and(|rule| classes.after(rule).is_some()) {
        return None;
    }
    let hard_words = entries
        .by_key
        .iter()
        .filter(|(_, it)| it.outcome == PieceOutcome::HARD && joints.name.contains(it.piece[0]));
    let rules_after = |class| {
        let dfa = classes.narrow(dfa, |it| it == class);
        let starts = dfa.starts(AsciiSet::one(b' '));
        let rows_of =
            |word: &[u8]| word.iter().fold(starts.clone(), |rows, &byte| dfa.step(&rows, byte));
        Vec::from_iter(hard_words.clone().map(|(_, it)| dfa.accept(&rows_of(&it.piece), b' ')))
    };
    let (at_start, count) =
        (rules_after(TokenClass::NONE), classes.situations.count() >> classes.situations.switches);
    let all = (0..count).map(|class| TokenClass(class as u8));
    let unusual: Vec<_> = all.filter(|&class| rules_after(class) != at_start).collect();
    if unusual.is_empty() {
        return None;
    }
    let graph =
        Graph::new(&classes.narrow(dfa, |class| !unusual.contains(&class)), joints, spaces)?;
    let outcomes =
        hard_words.map(|(&key, it)| (key, outcome_of_key(&graph, &it.piece, entries.ignores_case)));
    Some(ByLastToken {
        unusual,
        by_key: outcomes.filter(|it| it.1 != PieceOutcome::HARD).collect(),
    })
}
