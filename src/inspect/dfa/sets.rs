//! Writes the sets that a DFA's states stand for, so that no two look alike.

use alloc::collections::BTreeMap;
use alloc::string::{String, ToString};
use alloc::{format, vec::Vec};

use lexgen_core::nfa::StateId;

use crate::inspect::{Nfa, list};

#[inline]
pub(super) fn show(nfa: &Nfa, sets: &[Vec<StateId>]) -> Vec<String> {
    let members = |set: &[StateId]| {
        let numbers: Vec<_> = set.iter().map(|&state| number(nfa, state)).collect();
        list(&numbers).to_string()
    };
    let sorted = |set: &Vec<StateId>| {
        let mut set = set.clone();
        set.sort_unstable_by_key(|&state| (nfa.node_of(state), state));
        set
    };
    let sorted: Vec<_> = sets.iter().map(sorted).collect();
    let mut counts = BTreeMap::<_, usize>::new();
    sorted.iter().for_each(|set| *counts.entry(set).or_default() += 1);
    let show = |(set, sorted): (&Vec<StateId>, &Vec<StateId>)| match counts[sorted] {
        1 => format!("{{{}}}", members(sorted)),
        _ => format!("[{}]", members(set)),
    };
    sets.iter().zip(&sorted).map(show).collect()
}

/// That of the state's node, and of its place there if it is inside a character.
#[inline]
fn number(nfa: &Nfa, state: StateId) -> String {
    let node = nfa.node_of(state);
    match state.0 as usize - nfa.nodes[node].states.start {
        0 => node.to_string(),
        inside => format!("{node}.{inside}"),
    }
}
