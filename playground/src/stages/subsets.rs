//! The subset construction, one row at a time.

use lexgen::{Dfa, Nfa};
use lexgen_core::dfa::DfaStateId;

use super::lazy::{Lazy, ORDERED};
use crate::frame::{
    DfaTable, Frame, Mark, Marks, Position, dfa_pane, name, nfa_pane, starts_of_modes,
};
use crate::grammar::Grammar;

/// The most edges that a step tells of.
const MOST_TOLD: usize = 8;

/// The first step finds the starts, and each later one fills in a row.
pub(crate) fn frame(grammar: &Grammar, nfa: &Nfa, dfa: &Dfa, wanted: usize) -> Frame {
    let (automaton, count) = (dfa.__automaton(), dfa.state_count());
    let position = Position::new(wanted, count + 2);
    let filled = position.step.min(count);
    // States are numbered in the order in which they are found.
    let found_by = |rows: usize| {
        let targets = automaton.states[..rows].iter().flat_map(|state| &state.moves);
        let all = targets.map(|it| it.1).chain(automaton.starts.iter().map(|start| start.1));
        all.max().map_or(0, |state| state.0 + 1)
    };
    let found = found_by(filled);
    let row = (!position.is_last()).then_some(DfaStateId(filled.saturating_sub(1)));

    let mut marks = Marks::default();
    (found..count).for_each(|state| marks.dfa_state(DfaStateId(state), Mark::Faint));
    row.iter().for_each(|&row| marks.dfa_state(row, Mark::Lit));
    let mut told = Vec::new();
    for (from, label, to) in dfa.__edges() {
        if from.0 >= filled {
            marks.dfa_edge(from, to, Mark::Faint);
        } else if Some(from) == row {
            marks.dfa_edge(from, to, Mark::Lit);
            told.push((label, to));
        }
    }

    let lazy = Lazy::new(grammar, nfa, dfa);
    let mut words = match row {
        None => format!(
            "Every set has its row, so the DFA is complete. States: {count}.{}",
            lazy.in_general()
        ),
        Some(start) if filled == 0 => {
            let (name, set) = dfa.__caption(start);
            format!(
                "The DFA starts in {name} = {set}: the NFA's start, and all that ε-edges lead to from there. That is its ε-closure.{}{}",
                lazy.dropped_at_start(start),
                starts_of_modes(dfa),
            )
        }
        Some(row) => explain(dfa, &lazy, row, &told, found_by(row.0)),
    };
    if lazy.has_twins() {
        words += &format!(" {ORDERED}");
    }
    let lit = row.map(|row| Marks::nfa_set(nfa, &dfa.__sets()[row.0])).unwrap_or_default();
    let table = DfaTable { title: "The DFA's table", members: "NFA states", dfa, found, filled };
    let panes = vec![nfa_pane(nfa, lit), table.pane(row), dfa_pane("The DFA", dfa, marks)];
    Frame { position, words, panes, tape: None }
}

/// States from `first_new` on were not known before this row.
fn explain(
    dfa: &Dfa,
    lazy: &Lazy,
    row: DfaStateId,
    edges: &[(String, DfaStateId)],
    first_new: usize,
) -> String {
    let mut words = format!("Row {}: ", name(dfa, row));
    words += match edges {
        [] => "none of its NFA states reads anything, so it has no moves.",
        _ => "from its NFA states, follow the edges that read a character, and then all ε-edges.",
    };
    for (label, to) in edges.iter().take(MOST_TOLD) {
        let (name, set) = dfa.__caption(*to);
        words += &match to.0 >= first_new {
            true => format!(" “{label}” leads to {set}, a new set: {name}."),
            false => format!(" “{label}” leads to {name}."),
        };
        let moves = dfa.__automaton().state(row).moves.iter().filter(|it| it.1 == *to);
        words += &lazy.dropped_by(row, &Vec::from_iter(moves.map(|it| it.0)), *to);
    }
    if edges.len() > MOST_TOLD {
        words += " The table has the rest.";
    }
    words
}
