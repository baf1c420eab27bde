//! The textbook's DFA, for people to read and compare. No lexer runs it.
//!
//! Read `subsets`, which makes one from an NFA, then `minimize`, then `difference`. Unlike the step
//! table, it reads whole characters, and knows nothing of assertions, lookahead or streams.
//!
//! Each function is `#[inline]` or generic, so that it is compiled only into a program that calls it.
//! A linker would drop its code from other programs, but not its unwinding tables.

mod alphabet;
mod decoder;
mod difference;
mod minimize;
mod subsets;
mod symbols;

use alloc::{string::String, vec::Vec};

pub use alphabet::{Column, Letter};
pub use difference::{Witness, difference};
pub use minimize::{Minimal, Split, minimize};
pub use subsets::{Limit, Limits, Node, NodeKind, PlainNfa, PlainRule, Subsets, TooBig};
pub use symbols::{Symbol, SymbolSet, Unit};

/// A state's index in its [`Dfa`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct DfaStateId(pub usize);

/// It has no dead state: where a text cannot go on to match, there is no move.
#[derive(Clone, Debug)]
pub struct Dfa {
    pub unit: Unit,
    /// The symbols of each column. No symbol is in two.
    pub columns: Vec<SymbolSet>,
    /// The name of each mode, and its start.
    pub starts: Vec<(String, DfaStateId)>,
    pub states: Vec<DfaState>,
}

#[derive(Clone, Debug)]
pub struct DfaState {
    /// The name of the rule that wins here.
    pub accepts: Option<String>,
    /// Sorted by column.
    pub moves: Vec<(Column, DfaStateId)>,
}

impl Dfa {
    #[inline]
    pub fn state(&self, id: DfaStateId) -> &DfaState {
        &self.states[id.0]
    }

    #[inline]
    pub fn follow(&self, from: DfaStateId, column: Column) -> Option<DfaStateId> {
        let moves = &self.state(from).moves;
        moves.binary_search_by_key(&column, |it| it.0).ok().map(|index| moves[index].1)
    }

    #[inline]
    pub fn column_of(&self, symbol: Symbol) -> Option<Column> {
        self.columns.iter().position(|column| column.contains(symbol)).map(Column)
    }
}
