//! Puts one rule's states on a grid, left to right, with a row for each branch.
//!
//! It relies on the order of Thompson's construction: a split comes before its branches, and only
//! a loop leads back to an earlier state.

use alloc::{vec, vec::Vec};

use super::graph::{Nfa, RuleView};

#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct Cell {
    pub(super) column: usize,
    pub(super) row: usize,
}

/// A cell for each of the rule's nodes, in order.
#[inline]
pub(super) fn lay_out(nfa: &Nfa, rule: &RuleView) -> Vec<Cell> {
    let first = rule.nodes.start;
    let mut sources = vec![Vec::new(); rule.nodes.len()];
    for id in rule.nodes.clone() {
        nfa.nodes[id].next.iter().for_each(|next| sources[next - first].push(id - first));
    }
    let mut cells: Vec<Cell> = Vec::new();
    for (node, from) in sources.iter().enumerate() {
        let earlier = &from[..from.partition_point(|&source| source < node)];
        let after = |source: usize| {
            // The way out of a loop comes after all of the loop's body.
            let looped = sources[source].iter().any(|back| (source..node).contains(back));
            let passed = &cells[source..if looped { node } else { source + 1 }];
            let column = passed.iter().map(|cell| cell.column + 1).max().unwrap_or(0);
            let new_branch = earlier.len() == 1 && source + 1 < node && !looped;
            let below = || cells[source..].iter().map(|cell| cell.row + 1).max().unwrap_or(0);
            Cell { column, row: if new_branch { below() } else { cells[source].row } }
        };
        let join =
            |a: Cell, b: Cell| Cell { column: a.column.max(b.column), row: a.row.min(b.row) };
        cells.push(earlier.iter().map(|&source| after(source)).reduce(join).unwrap_or_default());
    }
    cells
}
