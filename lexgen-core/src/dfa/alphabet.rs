//! A table cannot have a column for each of a million characters. Those that no class tells apart
//! share one.

use alloc::collections::BTreeMap;
use alloc::{vec, vec::Vec};
use core::ops::Range;

use super::{Symbol, SymbolSet};

/// A column's index. Columns are in the order of their first symbols.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Column(pub usize);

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
