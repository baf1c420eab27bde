//! A set of ASCII bytes.

use std::ops::{BitAnd, BitOr, BitOrAssign, Not};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(super) struct AsciiSet(u128);

impl AsciiSet {
    pub(super) const NONE: AsciiSet = AsciiSet(0);
    pub(super) const ALL: AsciiSet = AsciiSet(u128::MAX);
    pub(super) const DIGITS: AsciiSet = AsciiSet::range(b'0', b'9');
    pub(super) const LETTERS: AsciiSet =
        AsciiSet(AsciiSet::range(b'A', b'Z').0 | AsciiSet::range(b'a', b'z').0);

    pub(super) const fn one(byte: u8) -> Self {
        AsciiSet(1 << byte)
    }

    /// The bytes `first..=last`.
    pub(super) const fn range(first: u8, last: u8) -> Self {
        AsciiSet(u128::MAX << first & u128::MAX >> (127 - last))
    }

    pub(super) fn contains(self, byte: u8) -> bool {
        byte.is_ascii() && self.0 >> byte & 1 == 1
    }

    pub(super) fn is_empty(self) -> bool {
        self.0 == 0
    }

    pub(super) fn len(self) -> u32 {
        self.0.count_ones()
    }

    /// In rising order.
    pub(super) fn iter(mut self) -> impl Iterator<Item = u8> + Clone {
        std::iter::from_fn(move || {
            let byte = (self.0 != 0).then_some(self.0.trailing_zeros() as u8)?;
            self.0 &= self.0 - 1;
            Some(byte)
        })
    }

    pub(super) fn filter(self, mut is_kept: impl FnMut(u8) -> bool) -> Self {
        self.iter()
            .filter(|&byte| is_kept(byte))
            .fold(AsciiSet::NONE, |set, it| set | AsciiSet::one(it))
    }
}

impl BitAnd for AsciiSet {
    type Output = AsciiSet;

    fn bitand(self, other: AsciiSet) -> AsciiSet {
        AsciiSet(self.0 & other.0)
    }
}

impl BitOr for AsciiSet {
    type Output = AsciiSet;

    fn bitor(self, other: AsciiSet) -> AsciiSet {
        AsciiSet(self.0 | other.0)
    }
}

impl BitOrAssign for AsciiSet {
    fn bitor_assign(&mut self, other: AsciiSet) {
        self.0 |= other.0;
    }
}

impl Not for AsciiSet {
    type Output = AsciiSet;

    fn not(self) -> AsciiSet {
        AsciiSet(!self.0)
    }
}

/// Adds `bytes` to the group that has this `value`, or else makes a group of them.
pub(super) fn add_to_group<V: PartialEq>(
    groups: &mut Vec<(AsciiSet, V)>,
    bytes: AsciiSet,
    value: V,
) {
    match groups.iter_mut().find(|group| group.1 == value) {
        Some(group) => group.0 |= bytes,
        None if bytes.is_empty() => {}
        None => groups.push((bytes, value)),
    }
}
