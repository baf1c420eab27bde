//! Thompson's construction, one operator at a time. The picture is that of the finished NFA, so
//! that no state moves or changes its number.

use std::collections::BTreeMap;
use std::ops::Range;

use lexgen::Nfa;
use lexgen_compile::{Operator, Step};
use lexgen_core::nfa::StateId;

use crate::frame::{Frame, Mark, Marks, Position, is_drawn, nfa_pane};

pub(crate) fn frame(nfa: &Nfa, steps: &[Step], wanted: usize) -> Frame {
    let nodes_of = |states: &Range<StateId>| {
        nfa.__node_of(states.start)..nfa.__node_of(StateId(states.end.0 - 1)) + 1
    };
    // Each fragment's nodes, and what is said of it.
    let mut fragments = Vec::new();
    for (name, nodes) in nfa.__rules().filter(|_| is_drawn(nfa)) {
        let own = steps.iter().filter(|step| nodes.contains(&nfa.__node_of(step.states.start)));
        fragments.extend(own.map(|step| (nodes_of(&step.states), explain(step))));
        fragments.push((nodes, format!("The loose ends go to a state that accepts {name}.")));
    }
    let position = Position::new(wanted, fragments.len() + 1);
    let Some((newest, words)) = fragments.get(position.step).cloned() else {
        let words = "A start state has an ε-edge to each rule, and the NFA is complete.".into();
        return Frame { position, words, panes: vec![nfa_pane(nfa, Marks::default())], tape: None };
    };

    // Fragments nest, so an edge is joined once one fragment has both its ends.
    let mut largest = BTreeMap::new();
    for (index, (nodes, _)) in fragments[..=position.step].iter().enumerate() {
        largest.extend(nodes.clone().map(|node| (node, index)));
    }
    let mut marks = Marks::default();
    for (node, targets) in nfa.__edges() {
        let owner = largest.get(&node);
        if owner.is_none() || newest.contains(&node) {
            marks.nfa_state(node, if owner.is_none() { Mark::Faint } else { Mark::Lit });
        }
        for &to in targets {
            if owner.is_none() || owner != largest.get(&to) {
                marks.nfa_edge(node, to, if owner.is_none() { Mark::Faint } else { Mark::Loose });
            }
        }
    }
    Frame { position, words, panes: vec![nfa_pane(nfa, marks)], tape: None }
}

fn explain(Step { operator, part, .. }: &Step) -> String {
    let what = match operator {
        Operator::Empty => return "The empty pattern is one state with an ε-edge.".into(),
        Operator::Class => {
            "is one state, whose edge reads it. The edge is loose, and drawn in orange, until it is joined to what follows"
        }
        Operator::Assertion => "is one state that reads nothing, and goes on only where this holds",
        Operator::Sequence => {
            "is a sequence: the loose ends of each part are joined to the start of the next"
        }
        Operator::Choice => {
            "is a choice: a new split has an ε-edge to each branch, and their ends stay loose"
        }
        Operator::Option => "is optional: a new split has an ε-edge into it, and one past it",
        Operator::Star => {
            "repeats any number of times: an ε-edge of a new split leads into it, another leads past it, and its ends loop back"
        }
        Operator::Plus => {
            "repeats once or more: its ends go to a new split, with an ε-edge back and one onwards"
        }
        Operator::Count => {
            "is counted: its copies are joined in a row, with a split before each that may be left out"
        }
    };
    format!("“{part}” {what}.")
}
