//! Writes a set of characters or bytes as a person would.

use alloc::collections::{BTreeMap, BTreeSet};
use alloc::string::{String, ToString};
use alloc::{format, vec, vec::Vec};
use core::cmp::Reverse;

use lexgen_core::dfa::{Symbol, SymbolSet, Unit};

use crate::inspect::Nfa;

/// A class with more ranges than this is known by its name, as `\pL` is.
const FEW_RANGES: usize = 6;
/// How many such names are tried.
const MOST_NAMES: usize = 16;
/// A range of ASCII that is longer than this is not cut into letters, digits and signs.
const LONG_RANGE: Symbol = 64;

pub(super) struct Speller<'a> {
    unit: Unit,
    /// The classes of the rules, and how each was written.
    written: BTreeMap<SymbolSet, &'a str>,
    /// Those that are known by name, the largest first.
    named: Vec<(SymbolSet, &'a str)>,
}

impl<'a> Speller<'a> {
    #[inline]
    pub(super) fn new(nfa: &'a Nfa) -> Self {
        let nodes = nfa.rules.iter().flat_map(|rule| &nfa.nodes[rule.nodes.clone()]);
        // In a binary lexer, a class that takes several states is one of characters.
        let nodes = nodes.filter(|node| nfa.unit == Unit::Char || node.states.len() == 1);
        let labels: BTreeSet<_> = nodes.filter_map(|node| node.label).collect();
        let labels = labels.into_iter().map(|label| &nfa.labels[label]);
        let written: BTreeMap<_, _> =
            labels.map(|it| (SymbolSet::new(it.members.iter().copied()), &*it.text)).collect();
        let named = written.iter().filter(|(set, _)| set.ranges().len() > FEW_RANGES);
        let named =
            named.filter(|(set, text)| text.len() < set.ranges().len() || text.contains(r"\p"));
        let mut named: Vec<_> = named.map(|(set, text)| (set.clone(), *text)).collect();
        named.sort_by_cached_key(|(set, _)| Reverse(size(set)));
        named.truncate(MOST_NAMES);
        Speller { unit: nfa.unit, written, named }
    }

    /// One symbol stands for itself, and `any` for all. All else is a class of a regex.
    #[inline]
    pub(super) fn spell(&self, set: &SymbolSet) -> String {
        let rest = self.unit.all().minus(set);
        match set.ranges() {
            [(0x20, 0x20)] => return "' '".into(),
            [(low, high)] if low == high => return self.symbol(*low),
            _ if rest.is_empty() => return "any".into(),
            _ => {}
        }
        if let Some((_, name)) = self.named.iter().find(|named| named.0 == *set) {
            return (*name).into();
        }
        let mut ways = vec![format!("[{}]", self.items(set)), format!("[^{}]", self.items(&rest))];
        for (sign, set) in [("", set), ("^", &rest)] {
            for (named, _) in &self.named {
                let (all, less) = (SymbolSet::union([set, named]), named.minus(set));
                if !less.is_empty() {
                    let [all, less] = [all, less].map(|it| escape_dash(self.items(&it)));
                    ways.push(format!("[{sign}{all}--{less}]"));
                }
            }
        }
        let best = ways.into_iter().min_by_key(|way| way.chars().count()).unwrap_or_default();
        // The user's own order is the best, unless a flag gave their class other members.
        let own = self.written.get(set).filter(|own| sorted(own) == sorted(&best));
        own.map_or(best, |own| (*own).into())
    }

    /// What stands between the brackets of a class.
    #[inline]
    fn items(&self, set: &SymbolSet) -> String {
        let (mut names, mut left) = (String::new(), set.clone());
        for (named, name) in &self.named {
            let without = left.minus(named);
            if without.ranges().len() < left.ranges().len() && named.minus(set).is_empty() {
                names.push_str(name);
                left = without;
            }
        }
        let mut ranges: Vec<_> = left.ranges().iter().flat_map(|&range| cut(range)).collect();
        // A dash needs no escape if it comes first.
        let dash = ranges.iter().position(|&range| range == (0x2D, 0x2D));
        let mut items = String::from(dash.map_or("", |_| "-")) + &names;
        dash.map(|index| ranges.remove(index));
        for (low, high) in ranges {
            let is_first = items.is_empty();
            items += &self.member(low, is_first);
            if high > low {
                items.extend((high > low + 1).then_some('-'));
                items += &self.member(high, false);
            }
        }
        items
    }

    #[inline]
    fn member(&self, symbol: Symbol, is_first: bool) -> String {
        match self.unit.char_of(symbol) {
            Some(char @ ('\\' | '[' | ']' | '-')) => format!("\\{char}"),
            Some('^') if is_first => r"\^".into(),
            _ => self.symbol(symbol),
        }
    }

    #[inline]
    fn symbol(&self, symbol: Symbol) -> String {
        match self.unit.char_of(symbol) {
            Some(char) if self.unit.is_printable(symbol) => char.into(),
            Some(char @ ('\t' | '\n' | '\r')) => char.escape_debug().to_string(),
            _ if symbol <= 0xFF => format!("\\x{symbol:02X}"),
            _ => format!("\\u{{{symbol:X}}}"),
        }
    }
}

/// Nobody writes `*-/` or `9-A`. So a range is cut where its kind changes, and at each sign.
#[inline]
fn cut((low, high): (Symbol, Symbol)) -> Vec<(Symbol, Symbol)> {
    if high - low > LONG_RANGE || low > 0x7F {
        return vec![(low, high)];
    }
    let kind = |symbol: &Symbol| match u8::try_from(*symbol) {
        Ok(b'0'..=b'9') => Symbol::from(b'0'),
        Ok(b'A'..=b'Z') => b'A'.into(),
        Ok(b'a'..=b'z') => b'a'.into(),
        Ok(b' '..=b'~') => *symbol,
        _ => 0,
    };
    let symbols: Vec<_> = (low..=high).collect();
    symbols.chunk_by(|a, b| kind(a) == kind(b)).map(|run| (run[0], run[run.len() - 1])).collect()
}

#[inline]
fn escape_dash(items: String) -> String {
    if items.starts_with('-') { format!("\\{items}") } else { items }
}

#[inline]
fn size(set: &SymbolSet) -> Symbol {
    set.ranges().iter().map(|(low, high)| high - low + 1).sum()
}

#[inline]
fn sorted(text: &str) -> Vec<char> {
    let mut chars: Vec<_> = text.chars().collect();
    chars.sort_unstable();
    chars
}
