//! Runs two DFAs side by side on all texts, shortest first, until they accept different names.

use alloc::string::String;
use alloc::{vec, vec::Vec};

use super::alphabet::Pieces;
use super::{Column, Dfa, DfaStateId, Symbol};

/// A text on which two DFAs disagree.
#[derive(Debug)]
pub struct Witness {
    pub mode: String,
    pub text: Vec<Symbol>,
    /// What each accepts it as.
    pub accepts: [Option<String>; 2],
}

/// A state of each DFA. `None` is the dead state.
type Pair = [Option<DfaStateId>; 2];

/// One symbol for all those that neither DFA tells from it, and its column in each.
#[derive(Clone, Copy)]
struct Letter {
    symbol: Symbol,
    columns: [Option<Column>; 2],
}

/// The shortest witness, and of those the first printable one. Both must read the same unit.
///
/// The first modes are compared with each other, and every other mode with its namesake.
#[inline]
pub fn difference(dfas: [&Dfa; 2]) -> Option<Witness> {
    let first = dfas.map(|dfa| dfa.starts.first());
    let name = first[0].or(first[1]).map_or("", |start| &start.0);
    let mut modes = vec![(name, first.map(|start| start.map(|it| it.1)))];
    for (name, _) in dfas.iter().flat_map(|dfa| dfa.starts.iter().skip(1)) {
        let start = |dfa: &Dfa| dfa.starts.iter().find(|it| it.0 == *name).map(|it| it.1);
        modes.push((name, dfas.map(start)));
    }

    let all = letters(dfas);
    let printable = &all[..all.partition_point(|it| dfas[0].unit.is_printable(it.symbol))];
    let shortest = |letters: &[Letter]| {
        let witnesses =
            modes.iter().filter_map(|&(mode, start)| search(dfas, mode, start, letters));
        witnesses.min_by_key(|witness| witness.text.len())
    };
    let any = shortest(&all)?;
    Some(shortest(printable).filter(|it| it.text.len() == any.text.len()).unwrap_or(any))
}

/// In order, the printable ones first.
#[inline]
fn letters(dfas: [&Dfa; 2]) -> Vec<Letter> {
    let classes: Vec<_> = dfas.iter().flat_map(|dfa| &dfa.columns).collect();
    let shared = Pieces::new(&classes).into_alphabet();
    let is_printable = |symbol| dfas[0].unit.is_printable(symbol);
    let mut letters = Vec::new();
    for set in &shared.columns {
        let symbol = set.symbols().find(|&it| is_printable(it)).unwrap_or(set.ranges()[0].0);
        letters.push(Letter { symbol, columns: [None; 2] });
    }
    let (left, right) = shared.columns_of.split_at(dfas[0].columns.len());
    for (side, columns) in [left, right].into_iter().enumerate() {
        for (own, parts) in columns.iter().enumerate() {
            parts.iter().for_each(|part| letters[part.0].columns[side] = Some(Column(own)));
        }
    }
    letters.sort_by_cached_key(|letter| (!is_printable(letter.symbol), letter.symbol));
    letters
}

/// A breadth-first search, after Hopcroft and Karp.
///
/// It passes over a pair whose states are already linked by a chain of earlier pairs. A text that
/// tells those two apart also tells some pair of the chain apart, which a text that comes earlier
/// reaches. So there are no more pairs to visit than states.
#[inline]
fn search(dfas: [&Dfa; 2], mode: &str, start: Pair, letters: &[Letter]) -> Option<Witness> {
    let mut links = Links::new(dfas);
    links.link(start);
    // Each pair, with the index of the pair before it and the symbol between them.
    let mut found: Vec<(Pair, Option<(usize, Symbol)>)> = vec![(start, None)];
    let mut index = 0;
    while let Some(&(pair, way_in)) = found.get(index) {
        let accepts = [0, 1].map(|side| dfas[side].state(pair[side]?).accepts.as_ref());
        if accepts[0] != accepts[1] {
            let way = core::iter::successors(way_in, |&(before, _)| found[before].1);
            let mut text: Vec<_> = way.map(|(_, symbol)| symbol).collect();
            text.reverse();
            return Some(Witness {
                mode: mode.into(),
                text,
                accepts: accepts.map(|it| it.cloned()),
            });
        }
        for letter in letters {
            let next = [0, 1].map(|side| dfas[side].follow(pair[side]?, letter.columns[side]?));
            if links.link(next) {
                found.push((next, Some((index, letter.symbol))));
            }
        }
        index += 1;
    }
    None
}

/// A union-find over the dead state, which is 0, and the states of both DFAs.
struct Links {
    parents: Vec<usize>,
    /// Where the states of each DFA begin.
    offsets: [usize; 2],
}

impl Links {
    #[inline]
    fn new([left, right]: [&Dfa; 2]) -> Self {
        let offsets = [1, 1 + left.states.len()];
        Links { parents: (0..offsets[1] + right.states.len()).collect(), offsets }
    }

    /// Says whether the two were apart.
    #[inline]
    fn link(&mut self, pair: Pair) -> bool {
        let indices = [0, 1].map(|side| pair[side].map_or(0, |it| self.offsets[side] + it.0));
        let [left, right] = indices.map(|index| self.root(index));
        self.parents[right] = left;
        left != right
    }

    #[inline]
    fn root(&mut self, mut index: usize) -> usize {
        while self.parents[index] != index {
            self.parents[index] = self.parents[self.parents[index]];
            index = self.parents[index];
        }
        index
    }
}
