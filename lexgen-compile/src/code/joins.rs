//! Nests a flow graph, since Rust has no `goto`.
//!
//! A state with one way in is written inside the arm that leads to it. One with several is a *join*.
//! It is written after its immediate dominator, the last state that all those ways pass, so that
//! each of them can `break` to it.

use super::{CodeState, CodeStateId};

/// Sets the joins of each state that `start` leads to.
pub(super) fn find(states: &mut [CodeState], start: CodeStateId) {
    let successors: Vec<Vec<_>> = (states.iter())
        .map(|state| state.arms.iter().flat_map(|arm| arm.1.targets()).collect())
        .collect();
    let mut order = Vec::new();
    postorder(&successors, start, &mut vec![false; states.len()], &mut order);
    order.reverse();

    // From here on a state is its place in that order, in which only a loop's edge leads back.
    let mut places = vec![0; states.len()];
    for (place, state) in order.iter().enumerate() {
        places[state.0] = place;
    }
    let mut ways_in = vec![Vec::new(); order.len()];
    for (from, state) in order.iter().enumerate() {
        let targets = successors[state.0].iter().map(|to| places[to.0]);
        targets.filter(|&to| to > from).for_each(|to| ways_in[to].push(from));
    }

    let mut dominators = vec![0; order.len()];
    for place in 1..order.len() {
        let ways = ways_in[place].iter().copied();
        dominators[place] = ways.reduce(|a, b| common_dominator(&dominators, a, b)).unwrap_or(0);
        if ways_in[place].len() > 1 {
            states[order[dominators[place]].0].joins.push(order[place]);
        }
    }
}

fn postorder(
    successors: &[Vec<CodeStateId>],
    state: CodeStateId,
    is_seen: &mut [bool],
    order: &mut Vec<CodeStateId>,
) {
    if !core::mem::replace(&mut is_seen[state.0], true) {
        successors[state.0].iter().for_each(|&next| postorder(successors, next, is_seen, order));
        order.push(state);
    }
}

fn common_dominator(dominators: &[usize], mut a: usize, mut b: usize) -> usize {
    while a != b {
        (a, b) = (a.min(b), dominators[a.max(b)]);
    }
    a
}
