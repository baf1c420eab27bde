//! A table cannot have a column for each of a million characters. Those that no class tells apart
//! share one.

use alloc::collections::BTreeMap;
use alloc::{vec, vec::Vec};
use core::ops::Range;

use super::{Dfa, Symbol, SymbolSet, Unit};

/// A column's index. Columns are in the order of their first symbols.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Column(pub usize);

/// One symbol for all those that neither of two DFAs tells from it, and its column in each.
#[derive(Clone, Copy, Debug)]
pub struct Letter {
    pub symbol: Symbol,
    pub columns: [Option<Column>; 2],
}

impl Letter {
    /// The letters of two DFAs with one unit. They also cover the `other` classes, and tell those apart.
    #[inline]
    pub fn shared(dfas: [&Dfa; 2], other: &[SymbolSet]) -> Vec<Letter> {
        let unit = dfas[0].unit;
        let classes: Vec<_> = dfas.iter().flat_map(|dfa| &dfa.columns).chain(other).collect();
        let shared = Pieces::new(&classes).into_alphabet();
        let mut letters = Vec::new();
        for set in &shared.columns {
            let printable = set.symbols().find(|&it| unit.is_printable(it));
            letters.push(Letter {
                symbol: printable.unwrap_or(set.ranges()[0].0),
                columns: [None; 2],
            });
        }
        let mut columns_of = shared.columns_of.iter();
        for (side, dfa) in dfas.into_iter().enumerate() {
            for (own, parts) in columns_of.by_ref().take(dfa.columns.len()).enumerate() {
                parts.iter().for_each(|part| letters[part.0].columns[side] = Some(Column(own)));
            }
        }
        Letter::in_order(unit, letters)
    }

    /// The printable ones come first.
    #[inline]
    pub(super) fn in_order(unit: Unit, mut letters: Vec<Letter>) -> Vec<Letter> {
        letters.sort_by_cached_key(|letter| (!unit.is_printable(letter.symbol), letter.symbol));
        letters
    }
}

pub(super) struct Alphabet {
    pub(super) columns: Vec<SymbolSet>,
    /// For each class, the columns that make it up.
    pub(super) columns_of: Vec<Vec<Column>>,
}

/// The symbols, cut at each place where some class begins or ends.
pub(super) struct Pieces<'a> {
    classes: &'a [&'a SymbolSet],
    /// A piece goes from one of these to just before the next.
    cuts: Vec<Symbol>,
}

impl<'a> Pieces<'a> {
    #[inline]
    pub(super) fn new(classes: &'a [&'a SymbolSet]) -> Self {
        let ranges = classes.iter().flat_map(|class| class.ranges());
        let mut cuts: Vec<_> = ranges.flat_map(|&(low, high)| [low, high + 1]).collect();
        cuts.sort_unstable();
        cuts.dedup();
        Pieces { classes, cuts }
    }

    /// How many steps [`Pieces::into_alphabet`] takes.
    #[inline]
    pub(super) fn cost(&self) -> usize {
        let pieces = self.classes.iter().flat_map(|class| self.of(class));
        pieces.fold(0, |sum, pieces| sum.saturating_add(pieces.len()))
    }

    #[inline]
    fn of(&self, class: &SymbolSet) -> impl Iterator<Item = Range<usize>> {
        let piece = |symbol| self.cuts.partition_point(|&cut| cut < symbol);
        class.ranges().iter().map(move |&(low, high)| piece(low)..piece(high + 1))
    }

    /// Pieces that are in the same classes make one column.
    #[inline]
    pub(super) fn into_alphabet(self) -> Alphabet {
        let mut owners = vec![Vec::new(); self.cuts.len()];
        for (index, class) in self.classes.iter().enumerate() {
            self.of(class).flatten().for_each(|piece| owners[piece].push(index));
        }
        let mut known = BTreeMap::new();
        let mut columns = Vec::new();
        let mut columns_of = vec![Vec::new(); self.classes.len()];
        for (piece, classes) in owners.iter().enumerate().filter(|it| !it.1.is_empty()) {
            let column = *known.entry(classes).or_insert_with(|| {
                classes.iter().for_each(|&class| columns_of[class].push(Column(columns.len())));
                columns.push(Vec::new());
                columns.len() - 1
            });
            columns[column].push((self.cuts[piece], self.cuts[piece + 1] - 1));
        }
        Alphabet { columns: columns.into_iter().map(SymbolSet::new).collect(), columns_of }
    }
}
