//! The items that one stretch of the text has given, kept so that they do not depend on where it
//! stands.

use alloc::boxed::Box;
use alloc::vec::Vec;

use super::modes::Modes;
use super::tree::{Element, Summary};
use crate::{Error, Span};

/// All that a stream gave between two moments at which it stood between items.
///
/// A stream looks only at what it was fed. So this block and all before it stay right while the
/// text that had been fed by its end stays the same, however far a rule looks ahead.
pub(super) struct Block<T, X> {
    /// How far the lexer moved.
    pub(super) length: usize,
    /// How many bytes it was fed. The total is a little ahead of that of the lengths.
    pub(super) fed: usize,
    pub(super) start: State<X>,
    /// `None` stands for an error.
    pub(super) tokens: Box<[Option<T>]>,
    /// From the block's start, as are all offsets here.
    pub(super) spans: Spans,
    pub(super) errors: Box<[Fault]>,
    pub(super) pushes: Pushes,
    /// A callback has read its own place, so any edit before the block may change it.
    pub(super) is_anchored: bool,
}

/// What a lexer carries from one item to the next.
#[derive(Clone)]
pub(super) struct State<X> {
    pub(super) modes: Modes,
    pub(super) extras: X,
}

/// What a block has done to the mode stack.
#[derive(Default)]
pub(super) struct Pushes {
    /// How many of the earlier pushes are still open at its end.
    pub(super) kept: usize,
    /// The openers of those above them.
    pub(super) openers: Box<[Span]>,
}

pub(super) struct Fault {
    /// Among the block's items.
    pub(super) index: usize,
    /// Its own places are those of the text that was lexed.
    pub(super) error: Error,
    pub(super) target: Target,
    pub(super) stopped_at: Option<usize>,
}

/// What an error points at.
pub(super) enum Target {
    Span(Span),
    /// The opener, in an earlier block, of the push with so many below it.
    Opener(usize),
}

pub(super) struct Spans {
    offsets: Offsets,
    /// Emitted tokens may lie inside the one before.
    pub(super) is_ordered: bool,
}

enum Offsets {
    Short(Box<[[u16; 2]]>),
    Medium(Box<[[u32; 2]]>),
    Long(Box<[[usize; 2]]>),
}

impl Spans {
    /// `spans` lie in the `block`.
    pub(super) fn new(spans: &[Span], block: Span) -> Self {
        let within = spans.iter().map(|span| [span.start - block.start, span.end - block.start]);
        let offsets = if u16::try_from(block.len()).is_ok() {
            Offsets::Short(within.map(|span| span.map(|offset| offset as u16)).collect())
        } else if u32::try_from(block.len()).is_ok() {
            Offsets::Medium(within.map(|span| span.map(|offset| offset as u32)).collect())
        } else {
            Offsets::Long(within.collect())
        };
        Spans { offsets, is_ordered: spans.is_sorted_by(|a, b| a.end <= b.start) }
    }

    #[inline]
    pub(super) fn get(&self, index: usize, base: usize) -> Span {
        let [start, end] = match &self.offsets {
            Offsets::Short(spans) => spans[index].map(usize::from),
            Offsets::Medium(spans) => spans[index].map(|offset| offset as usize),
            Offsets::Long(spans) => spans[index],
        };
        base + start..base + end
    }
}

impl<T, X> Block<T, X> {
    /// How many items come before the first that `is_reached`, which later spans then are too.
    pub(super) fn count_before(&self, base: usize, is_reached: impl Fn(Span) -> bool) -> usize {
        let (mut low, mut high) = (0, self.tokens.len());
        while low < high {
            let probe = if self.spans.is_ordered { low.midpoint(high) } else { low };
            if is_reached(self.spans.get(probe, base)) {
                high = probe;
            } else {
                low = probe + 1;
            }
        }
        low
    }

    pub(super) fn fault(&self, index: usize) -> &Fault {
        &self.errors[self.errors.partition_point(|fault| fault.index < index)]
    }
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Totals {
    pub(super) blocks: usize,
    pub(super) length: usize,
    pub(super) fed: usize,
    pub(super) items: usize,
    pub(super) errors: usize,
    pub(super) is_anchored: bool,
    /// The least of the blocks' [`Pushes::kept`].
    pub(super) least_kept: usize,
}

impl Summary for Totals {
    const EMPTY: Self = Totals {
        blocks: 0,
        length: 0,
        fed: 0,
        items: 0,
        errors: 0,
        is_anchored: false,
        least_kept: usize::MAX,
    };

    #[inline]
    fn and(self, next: Self) -> Self {
        Totals {
            blocks: self.blocks + next.blocks,
            length: self.length + next.length,
            fed: self.fed + next.fed,
            items: self.items + next.items,
            errors: self.errors + next.errors,
            is_anchored: self.is_anchored || next.is_anchored,
            least_kept: self.least_kept.min(next.least_kept),
        }
    }

    fn count(self) -> usize {
        self.blocks
    }
}

impl<T, X> Element for Block<T, X> {
    type Summary = Totals;

    fn summary(&self) -> Totals {
        Totals {
            blocks: 1,
            length: self.length,
            fed: self.fed,
            items: self.tokens.len(),
            errors: self.errors.len(),
            is_anchored: self.is_anchored,
            least_kept: self.pushes.kept,
        }
    }
}

/// The items of a block that is being lexed, with offsets in the whole text.
pub(super) struct Gathered<T> {
    pub(super) tokens: Vec<Option<T>>,
    pub(super) spans: Vec<Span>,
    pub(super) errors: Vec<(usize, Error)>,
}

impl<T> Gathered<T> {
    pub(super) fn new() -> Self {
        Gathered {
            tokens: Vec::with_capacity(256),
            spans: Vec::with_capacity(256),
            errors: Vec::new(),
        }
    }

    #[inline(always)]
    pub(super) fn push(&mut self, item: Result<T, Error>, span: Span) {
        let token = item.map_err(|error| self.errors.push((self.tokens.len(), error))).ok();
        self.tokens.push(token);
        self.spans.push(span);
    }
}
