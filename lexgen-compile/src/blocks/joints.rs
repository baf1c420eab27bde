//! Guesses which neighbouring bytes belong to one token. A bad guess only makes more pieces hard.

use super::ascii_set::AsciiSet;
use super::mode_dfa::{ModeDfa, Rows};
use crate::index_of;

/// No keyword is likely to be one letter repeated so often.
const LONG_NAME: usize = 12;
/// Operators are followed for so many bytes.
const LONG_OPERATOR: usize = 3;

/// The four sets of [`lexgen_core::blocks::Sets`] that say which neighbouring bytes are joined.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Joints {
    pub(super) name: AsciiSet,
    pub(super) digit: AsciiSet,
    pub(super) left: AsciiSet,
    pub(super) right: AsciiSet,
}

impl Joints {
    /// `None` if the mode has no names. Its tokens are then mostly strings, numbers and single signs, as
    /// in JSON, and the emitted code alone is quicker on those.
    pub(super) fn guess(dfa: &ModeDfa, spaces: AsciiSet) -> Option<Self> {
        // A key is padded with zeros, so a NUL is never joined.
        let free = !spaces & !AsciiSet::one(0);
        let starts = dfa.starts(AsciiSet::one(b' '));
        let digit = AsciiSet::DIGITS & free;
        let mut name = name_bytes(dfa, &starts)? & free;
        if name & digit != digit {
            name = name & !digit;
        }
        // With the pair `\r\n` among the operators, a line end would be joined to a `:` before it.
        let signs = AsciiSet::range(b'!', b'~') & free & !name & !digit & !AsciiSet::LETTERS;
        let (left, right) = operator_bytes(dfa, &starts, signs);
        Some(Joints { name, digit, left, right })
    }

    /// The bytes that are joined to this one if they come before it.
    pub(super) fn joined_before(&self, byte: u8) -> AsciiSet {
        let pairs = [(self.name, self.name), (self.digit, self.digit), (self.left, self.right)];
        pairs
            .into_iter()
            .filter(|it| it.1.contains(byte))
            .fold(AsciiSet::NONE, |all, it| all | it.0)
    }
}

/// The bytes that can stand anywhere in a long name, after its start.
fn name_bytes(dfa: &ModeDfa, starts: &Rows) -> Option<AsciiSet> {
    b"qQ".iter().find_map(|&letter| {
        let name = (0..LONG_NAME).fold(starts.clone(), |rows, _| dfa.step(&rows, letter));
        let rule_in = |rows: &Rows| dfa.outcome(rows, !dfa.live_bytes(rows)).rule;
        let rule = Some(rule_in(&name)?);
        let keeps_the_name = |byte| {
            let rows = dfa.step(&name, byte);
            [dfa.step(&rows, byte), dfa.step(&rows, letter), rows]
                .iter()
                .all(|it| rule_in(it) == rule)
        };
        Some(dfa.live_bytes(&name).filter(keeps_the_name))
    })
}

/// The first and the second bytes of the pairs in operators. An operator is a token of signs that no
/// letter can lengthen, which rules out the openers of strings and comments.
fn operator_bytes(dfa: &ModeDfa, starts: &Rows, signs: AsciiSet) -> (AsciiSet, AsciiSet) {
    let is_operator = |rows: &Rows| !dfa.live_bytes(rows).contains(b'q');
    let (mut left, mut right) = (AsciiSet::NONE, AsciiSet::NONE);
    // Each prefix of an operator has its last bytes and its rows.
    let mut prefixes = vec![(AsciiSet::NONE, starts.clone())];
    for _ in 0..LONG_OPERATOR {
        let mut longer = Vec::new();
        for (last, rows) in prefixes {
            for (bytes, next) in dfa.steps(&rows, signs & dfa.live_bytes(&rows)) {
                if is_operator(&next) {
                    left |= last;
                    right |= if last.is_empty() { AsciiSet::NONE } else { bytes };
                    index_of(&mut longer, (bytes, next));
                }
            }
        }
        prefixes = longer;
    }
    (left, right)
}
