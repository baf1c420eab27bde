//! Reads UTF-8 a byte at a time, and gives each character's column in some DFA. With it, a DFA over
//! characters can run beside one over bytes, and needs no state of its own inside a character.

use alloc::collections::{BTreeMap, BTreeSet};
use alloc::vec::Vec;

use super::{Column, Dfa, Symbol};

/// For 0 to 3 continuation bytes: the first lead byte's bits, and the characters of that length.
const LENGTHS: [(u8, Symbol, Symbol); 4] =
    [(0, 0, 0x7F), (0xC0, 0x80, 0x7FF), (0xE0, 0x800, 0xFFFF), (0xF0, 0x1_0000, 0x10_FFFF)];

/// What the bytes of a character have come to so far.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Decoding {
    /// No character of any column begins so.
    Dead,
    Done(Column),
    /// The index of a node.
    Inside(usize),
}

pub(super) struct Decoder {
    /// Each column's ranges, in order.
    ranges: Vec<(Symbol, Symbol, Column)>,
    first: Vec<Decoding>,
    nodes: Vec<Node>,
    known: BTreeMap<Vec<Decoding>, usize>,
}

struct Node {
    /// For each continuation byte.
    next: Vec<Decoding>,
    /// The columns that it can end in, and after how many bytes.
    ends: BTreeSet<(Column, usize)>,
}

impl Decoder {
    #[inline]
    pub(super) fn new(dfa: &Dfa) -> Self {
        let mut ranges = Vec::new();
        for (index, column) in dfa.columns.iter().enumerate() {
            ranges.extend(column.ranges().iter().map(|&(low, high)| (low, high, Column(index))));
        }
        ranges.sort_unstable();
        let mut decoder =
            Decoder { ranges, first: Vec::new(), nodes: Vec::new(), known: BTreeMap::new() };
        for byte in 0..=u8::MAX {
            let left = (byte.leading_ones() as usize).saturating_sub(1);
            let decoding = match LENGTHS.get(left).filter(|_| !matches!(byte, 0x80..0xC0)) {
                Some(&(lead, low, high)) => {
                    decoder.build(Symbol::from(byte - lead), left, (low, high))
                }
                None => Decoding::Dead,
            };
            decoder.first.push(decoding);
        }
        decoder
    }

    /// For the `valid` characters that begin with these bits, and have so many bytes left.
    #[inline]
    fn build(&mut self, bits: Symbol, left: usize, valid: (Symbol, Symbol)) -> Decoding {
        let (low, high) = (bits << (6 * left), ((bits + 1) << (6 * left)) - 1);
        let range = self.ranges.get(self.ranges.partition_point(|range| range.1 < low)).copied();
        let Some((first, last, column)) =
            range.filter(|it| it.0 <= high && high >= valid.0 && low <= valid.1)
        else {
            return Decoding::Dead;
        };
        if left == 0 {
            return Decoding::Done(column);
        }
        let next: Vec<_> = if first.max(valid.0) <= low && high <= last {
            alloc::vec![self.build(bits << 6, left - 1, valid); 64]
        } else {
            (0..64).map(|more| self.build(bits << 6 | more, left - 1, valid)).collect()
        };
        let index = *self.known.entry(next.clone()).or_insert(self.nodes.len());
        if index == self.nodes.len() {
            let ends =
                next.iter().flat_map(|&it| self.ends(it)).map(|end| (end.0, end.1 + 1)).collect();
            self.nodes.push(Node { next, ends });
        }
        Decoding::Inside(index)
    }

    /// `node` is `None` between two characters.
    #[inline]
    pub(super) fn follow(&self, node: Option<usize>, byte: u8) -> Decoding {
        match (node, byte) {
            (None, _) => self.first[usize::from(byte)],
            (Some(node), 0x80..0xC0) => self.nodes[node].next[usize::from(byte - 0x80)],
            (Some(_), _) => Decoding::Dead,
        }
    }

    /// The columns that it can end in, and after how many more bytes.
    #[inline]
    pub(super) fn ends(&self, decoding: Decoding) -> BTreeSet<(Column, usize)> {
        match decoding {
            Decoding::Dead => BTreeSet::new(),
            Decoding::Done(column) => [(column, 0)].into(),
            Decoding::Inside(node) => self.nodes[node].ends.clone(),
        }
    }
}
