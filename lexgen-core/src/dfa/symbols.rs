//! What a DFA reads.

use alloc::vec::Vec;

/// A character's number, or a byte.
pub type Symbol = u32;

/// Whether symbols are characters or bytes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Unit {
    Char,
    Byte,
}

impl Unit {
    #[inline]
    pub fn all(self) -> SymbolSet {
        SymbolSet::new([(0, if self == Unit::Char { char::MAX.into() } else { u8::MAX.into() })])
    }

    /// A byte is a character only if it is ASCII.
    #[inline]
    pub fn char_of(self, symbol: Symbol) -> Option<char> {
        char::from_u32(symbol).filter(|char| self == Unit::Char || char.is_ascii())
    }

    /// The space is printable, and no other white space.
    #[inline]
    pub fn is_printable(self, symbol: Symbol) -> bool {
        self.char_of(symbol)
            .is_some_and(|char| char.is_ascii_graphic() || char.escape_debug().len() == 1)
    }

    #[inline]
    pub fn encode(self, symbols: &[Symbol]) -> Vec<u8> {
        let mut bytes = Vec::new();
        for &symbol in symbols {
            match self.char_of(symbol) {
                Some(char) => bytes.extend(char.encode_utf8(&mut [0; 4]).bytes()),
                None => bytes.push(symbol as u8),
            }
        }
        bytes
    }
}

/// Inclusive ranges, in order, that neither overlap nor touch. So equal sets have equal ranges.
#[derive(Clone, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct SymbolSet(Vec<(Symbol, Symbol)>);

/// These numbers are no characters, though a range of characters may span them.
const SURROGATES: (Symbol, Symbol) = (0xD800, 0xDFFF);

impl SymbolSet {
    pub fn new(ranges: impl IntoIterator<Item = (Symbol, Symbol)>) -> Self {
        let mut ranges: Vec<_> = ranges.into_iter().collect();
        ranges.sort_unstable();
        let mut joined: Vec<(Symbol, Symbol)> = Vec::new();
        for (low, high) in ranges {
            match joined.last_mut() {
                Some(last) if low <= last.1 + 1 => last.1 = last.1.max(high),
                _ => joined.push((low, high)),
            }
        }
        SymbolSet(joined).minus(&SymbolSet([SURROGATES].into()))
    }

    #[inline]
    pub fn ranges(&self) -> &[(Symbol, Symbol)] {
        &self.0
    }

    #[inline]
    pub fn symbols(&self) -> impl Iterator<Item = Symbol> {
        self.0.iter().flat_map(|&(low, high)| low..=high)
    }

    #[inline]
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    #[inline]
    pub fn contains(&self, symbol: Symbol) -> bool {
        self.from(symbol).first().is_some_and(|range| range.0 <= symbol)
    }

    pub fn union<'a>(sets: impl IntoIterator<Item = &'a SymbolSet>) -> Self {
        SymbolSet::new(sets.into_iter().flat_map(|set| set.0.iter().copied()))
    }

    #[inline]
    pub fn minus(&self, other: &SymbolSet) -> Self {
        let mut left = Vec::new();
        for &(mut low, high) in &self.0 {
            for hole in other.from(low).iter().take_while(|hole| hole.0 <= high) {
                if low < hole.0 {
                    left.push((low, hole.0 - 1));
                }
                low = hole.1 + 1;
            }
            if low <= high {
                left.push((low, high));
            }
        }
        SymbolSet(left)
    }

    /// The ranges that do not end before `symbol`.
    #[inline]
    fn from(&self, symbol: Symbol) -> &[(Symbol, Symbol)] {
        &self.0[self.0.partition_point(|range| range.1 < symbol)..]
    }
}
