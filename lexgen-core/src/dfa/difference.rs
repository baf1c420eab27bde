//! Runs two DFAs side by side on all texts, shortest first, until they accept different names.

use alloc::collections::{BTreeMap, BTreeSet};
use alloc::string::String;
use alloc::vec::Vec;

use super::decoder::{Decoder, Decoding};
use super::{Dfa, DfaStateId, Letter, Symbol, Unit};

/// A text on which two DFAs disagree.
#[derive(Debug)]
pub struct Witness {
    pub mode: String,
    pub text: Vec<u8>,
    /// What each accepts it as.
    pub accepts: [Option<String>; 2],
}

/// A state, and the decoder's node if a DFA over characters is inside one. `None` is the dead state.
type Place = Option<(DfaStateId, Option<usize>)>;

/// A place in each DFA.
type Pair = [Place; 2];

struct Search<'a> {
    dfas: [&'a Dfa; 2],
    /// Bytes, if either reads those.
    unit: Unit,
    /// For the one that reads characters, if the other does not.
    decoders: [Option<Decoder>; 2],
    starts: Vec<(&'a str, Pair)>,
}

/// How a pair was reached.
#[derive(Clone, Copy)]
enum Way {
    /// The index of a start.
    Start(usize),
    /// From the pair of this index.
    By(Symbol, usize),
}

/// The shortest witness, and of those the first printable one.
///
/// The first modes are compared with each other, and every other mode with its namesake.
#[inline]
pub fn difference(dfas: [&Dfa; 2]) -> Option<Witness> {
    let unit = if dfas[0].unit == dfas[1].unit { dfas[0].unit } else { Unit::Byte };
    let decoders = dfas.map(|dfa| (dfa.unit != unit).then(|| Decoder::new(dfa)));
    let search = Search { dfas, unit, decoders, starts: starts(dfas) };
    let all = search.letters();
    let printable = &all[..all.partition_point(|it| unit.is_printable(it.symbol))];
    let (length, any) = search.run(&all, usize::MAX)?;
    Some(search.run(printable, length).map_or(any, |found| found.1))
}

#[inline]
fn starts(dfas: [&Dfa; 2]) -> Vec<(&str, Pair)> {
    let first = dfas.map(|dfa| dfa.starts.first());
    let name = first[0].or(first[1]).map_or("", |start| &start.0);
    let mut starts = Vec::from([(name, first.map(|start| start.map(|it| (it.1, None))))]);
    let by_name: [BTreeMap<_, _>; 2] =
        dfas.map(|dfa| dfa.starts.iter().rev().map(|it| (&it.0, it.1)).collect());
    for (name, _) in dfas.iter().flat_map(|dfa| dfa.starts.iter().skip(1)) {
        starts.push((name, by_name.each_ref().map(|starts| Some((*starts.get(name)?, None)))));
    }
    starts
}

impl Search<'_> {
    /// In order, the printable ones first.
    #[inline]
    fn letters(&self) -> Vec<Letter> {
        if let [None, None] = self.decoders {
            return Letter::shared(self.dfas, &[]);
        }
        let letter =
            |symbol| Letter { symbol, columns: self.dfas.map(|dfa| dfa.column_of(symbol)) };
        Letter::in_order(self.unit, (0..=u8::MAX.into()).map(letter).collect())
    }

    /// A breadth-first search from all starts, after Hopcroft and Karp, for a witness of at most so
    /// many symbols. It gives their number too.
    ///
    /// It passes over a pair whose states are already linked by a chain of earlier pairs. A text that
    /// tells those two apart also tells some pair of the chain apart, which a text that comes earlier
    /// reaches. So there are no more pairs to visit than states.
    #[inline]
    fn run(&self, letters: &[Letter], longest: usize) -> Option<(usize, Witness)> {
        let (mut links, mut telling) = (Links::default(), BTreeMap::new());
        let starts = self.starts.iter().enumerate().filter(|(_, start)| links.link(start.1));
        let mut found: Vec<_> =
            starts.map(|(index, start)| (start.1, Way::Start(index), 0)).collect();
        let mut index = 0;
        while let Some(&(pair, way, length)) = found.get(index).filter(|it| it.2 <= longest) {
            let accepts = [0, 1].map(|side| self.accepts(side, pair[side]));
            if accepts[0] != accepts[1] {
                return Some((length, self.witness(way, |index| found[index].1, accepts)));
            }
            let letters = match (pair, &self.decoders) {
                ([Some((_, node)), None], [Some(decoder), _])
                | ([None, Some((_, node))], [_, Some(decoder)]) => {
                    telling.entry(node).or_insert_with(|| telling_letters(decoder, node, letters))
                }
                _ => letters,
            };
            for letter in letters {
                let next = [0, 1].map(|side| self.follow(side, pair[side], letter));
                if links.link(next) {
                    found.push((next, Way::By(letter.symbol, index), length + 1));
                }
            }
            index += 1;
        }
        None
    }

    #[inline]
    fn accepts(&self, side: usize, place: Place) -> Option<&String> {
        let (state, None) = place? else { return None };
        self.dfas[side].state(state).accepts.as_ref()
    }

    #[inline]
    fn follow(&self, side: usize, place: Place, letter: &Letter) -> Place {
        let (state, node) = place?;
        let column =
            match self.decoders[side].as_ref().map(|it| it.follow(node, letter.symbol as u8)) {
                None => letter.columns[side]?,
                Some(Decoding::Done(column)) => column,
                Some(Decoding::Inside(node)) => return Some((state, Some(node))),
                Some(Decoding::Dead) => return None,
            };
        Some((self.dfas[side].follow(state, column)?, None))
    }

    #[inline]
    fn witness(
        &self,
        mut way: Way,
        way_to: impl Fn(usize) -> Way,
        accepts: [Option<&String>; 2],
    ) -> Witness {
        let mut symbols = Vec::new();
        let start = loop {
            match way {
                Way::Start(start) => break start,
                Way::By(symbol, before) => {
                    symbols.push(symbol);
                    way = way_to(before);
                }
            }
        };
        symbols.reverse();
        let (mode, text) = (self.starts[start].0.into(), self.unit.encode(&symbols));
        Witness { mode, text, accepts: accepts.map(|it| it.cloned()) }
    }
}

/// Once the DFA over bytes is dead, one character of each column and length will do. These are the
/// letters that lead to one which no earlier letter does.
#[inline]
fn telling_letters(decoder: &Decoder, node: Option<usize>, letters: &[Letter]) -> Vec<Letter> {
    let mut seen = BTreeSet::new();
    let mut is_telling = |letter: &Letter| {
        let before = seen.len();
        seen.extend(decoder.ends(decoder.follow(node, letter.symbol as u8)));
        seen.len() > before
    };
    letters.iter().copied().filter(&mut is_telling).collect()
}

/// A union-find over the places of both DFAs, each with its side. The dead state is one for both.
#[derive(Default)]
struct Links {
    indices: BTreeMap<(usize, Place), usize>,
    parents: Vec<usize>,
}

impl Links {
    /// Says whether the two were apart.
    #[inline]
    fn link(&mut self, pair: Pair) -> bool {
        if pair == [None; 2] {
            return false;
        }
        let [left, right] =
            [0, 1].map(|side| self.root((pair[side].map_or(0, |_| side), pair[side])));
        self.parents[right] = left;
        left != right
    }

    #[inline]
    fn root(&mut self, place: (usize, Place)) -> usize {
        let mut index = *self.indices.entry(place).or_insert(self.parents.len());
        if index == self.parents.len() {
            self.parents.push(index);
        }
        while self.parents[index] != index {
            self.parents[index] = self.parents[self.parents[index]];
            index = self.parents[index];
        }
        index
    }
}
