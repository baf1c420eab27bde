//! Lexes again as little as an edit needs, and says which items have changed.

use alloc::vec::Vec;
use core::fmt;
use core::ops::Range;

use lexgen_core::input::MAX_CHAR;

use super::block::{Block, Totals};
use super::pass::Pass;
use super::text::Contents;
use super::tree::{Element, Summary};
use super::{Document, Editable};
use crate::{Error, Span};

/// Which items an edit has replaced. Those before are as they were, and those after have only moved.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Change {
    /// The indices that the items which went had before the edit.
    pub removed: Range<usize>,
    /// The indices of the items which came. Both ranges start at the same one.
    pub inserted: Range<usize>,
}

/// Why a range of bytes cannot be edited.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum EditError {
    /// This range ends before it starts.
    Reversed(Span),
    /// The range ends past the end of the text.
    PastTheEnd {
        /// Where it ends.
        offset: usize,
        /// The length of the text.
        length: usize,
    },
    /// The range starts or ends at this offset, which is inside a character.
    InsideCharacter(usize),
}

impl fmt::Display for EditError {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            EditError::Reversed(range) => write!(f, "the range {range:?} is reversed"),
            EditError::PastTheEnd { offset, length } => {
                write!(f, "offset {offset} is past the end of the text, which has {length} bytes")
            }
            EditError::InsideCharacter(offset) => {
                write!(f, "offset {offset} is inside a character")
            }
        }
    }
}

impl core::error::Error for EditError {}

pub(super) fn check(text: &Contents, range: &Span) -> Result<(), EditError> {
    if range.start > range.end {
        return Err(EditError::Reversed(range.clone()));
    }
    if range.end > text.len() {
        return Err(EditError::PastTheEnd { offset: range.end, length: text.len() });
    }
    let inside = [range.start, range.end].into_iter().find(|&at| !text.is_boundary(at));
    inside.map_or(Ok(()), |at| Err(EditError::InsideCharacter(at)))
}

/// The bytes from `start` to `old_end` have become those from `start` to `new_end`.
#[derive(Clone, Copy)]
struct Edit {
    start: usize,
    old_end: usize,
    new_end: usize,
}

impl Edit {
    /// Where an offset that was at or after the edit's end is now.
    #[inline]
    fn moved(self, offset: usize) -> Option<usize> {
        Some(offset.checked_sub(self.old_end)? + self.new_end)
    }
}

/// A block, and the totals before it.
type Placed<'a, T> = (Totals, &'a BlockOf<T>);
type BlockOf<T> = Block<T, <T as crate::Grammar>::Extras>;

impl<T: Editable> Document<T> {
    /// Replaces a range of bytes, and brings the items up to date. If a callback panics, the
    /// document is as it was.
    ///
    /// # Errors
    /// If the range is reversed, past the end or inside a character. Nothing changes then.
    ///
    #[doc = example!(
        r#"let mut document = lexgen::Document::<Token>::new("a, b");"#,
        r#"document.edit(1..3, "").unwrap();"#,
        r#"assert_eq!((document.text(), document.item_count()), ("ab".into(), 1));"#,
    )]
    pub fn edit(&mut self, range: Span, new: &str) -> Result<Change, EditError> {
        check(&self.text, &range)?;
        let (range, new) = narrowed(&self.text.slice(range.clone()), range, new);
        let edit =
            Edit { start: range.start, old_end: range.end, new_end: range.start + new.len() };
        let mut text = self.text.clone();
        text.replace(range, new);

        let (old, blocks) = self.lex_again(&text, edit);
        let change = compare(&old, &placed(old[0].0, &blocks), edit);
        let first = old[0].0.blocks;
        self.blocks.splice(first..first + old.len(), blocks);
        self.text = text;
        Ok(change)
    }

    /// The blocks that the edit outdates, and those that take their place. It goes from the first
    /// that was fed edited text to one that the lexer reaches just as it did before.
    fn lex_again(&self, text: &Contents, edit: Edit) -> (Vec<Placed<'_, T>>, Vec<BlockOf<T>>) {
        let count = self.blocks.total().blocks;
        let first = self.blocks.first(|total| total.fed > edit.start || total.blocks == count);
        let first = first.expect("there is always a last block");
        let anchored = self.blocks.last(|total| total.is_anchored).map_or(0, |it| it.0.blocks + 1);
        let mut pass = Pass::<T>::new(&self.rules, text, first.0, first.1.start.clone());
        let mut old = Vec::from([first]);
        while let Some((before, block)) = self.blocks.get(first.0.blocks + old.len()) {
            // An assertion may look at the character before the block.
            let start = edit.moved(before.length - MAX_CHAR).map(|it| it + MAX_CHAR);
            if let Some(start) = start.filter(|_| before.blocks >= anchored) {
                pass.lex_to(start, start + before.fed - before.length);
                match pass.rest() {
                    Some(rest) if pass.is_at(&rest, start, &block.start) => {
                        return (old, pass.stop(&rest));
                    }
                    Some(rest) => pass.cut_if_long(&rest),
                    None => {}
                }
            }
            old.push((before, block));
        }
        (old, pass.finish())
    }
}

/// Leaves out of an edit what it keeps at either end.
fn narrowed<'n>(old: &str, range: Span, new: &'n str) -> (Span, &'n str) {
    let same = |pair: (char, char)| (pair.0 == pair.1).then_some(pair.0.len_utf8());
    let front: usize = old.chars().zip(new.chars()).map_while(same).sum();
    let (old, new) = (&old[front..], &new[front..]);
    let back: usize = old.chars().rev().zip(new.chars().rev()).map_while(same).sum();
    (range.start + front..range.end - back, &new[..new.len() - back])
}

fn placed<T: Editable>(mut before: Totals, blocks: &[BlockOf<T>]) -> Vec<Placed<'_, T>> {
    let place = |block| {
        let after = before.and(Block::summary(block));
        (core::mem::replace(&mut before, after), block)
    };
    blocks.iter().map(place).collect()
}

/// Narrows the items of some blocks to those that differ. One that the edit touches does.
fn compare<T: Editable>(old: &[Placed<T>], new: &[Placed<T>], edit: Edit) -> Change {
    let count = |blocks: &[Placed<T>]| blocks.iter().map(|it| it.1.tokens.len()).sum::<usize>();
    let (first, old_count, new_count) = (old[0].0.items, count(old), count(new));
    let is_untouched = edit.old_end == edit.start && edit.new_end == edit.start;
    let stays = |old: Seen<T>, new: Seen<T>| {
        (old.span.end <= edit.start || is_untouched) && old.span == new.span && old.is_like(&new)
    };
    let moves = |old: Seen<T>, new: Seen<T>| {
        let is_moved = edit.moved(old.span.start) == Some(new.span.start);
        is_moved && old.span.len() == new.span.len() && old.is_like(&new)
    };
    let (mut old, mut new) = (Reader::new(old), Reader::new(new));
    let (most, mut front, mut back) = (old_count.min(new_count), 0, 0);
    while front < most && stays(old.item(front), new.item(front)) {
        front += 1;
    }
    while front + back < most
        && moves(old.item(old_count - 1 - back), new.item(new_count - 1 - back))
    {
        back += 1;
    }
    Change {
        removed: first + front..first + old_count - back,
        inserted: first + front..first + new_count - back,
    }
}

/// An item as it is stored.
struct Seen<'a, T> {
    value: Result<&'a T, &'a Error>,
    span: Span,
}

impl<T: PartialEq> Seen<'_, T> {
    #[inline]
    fn is_like(&self, other: &Self) -> bool {
        match (self.value, other.value) {
            (Ok(ours), Ok(theirs)) => ours == theirs,
            (Err(ours), Err(theirs)) => {
                (ours.kind(), ours.message()) == (theirs.kind(), theirs.message())
            }
            _ => false,
        }
    }
}

/// Finds the items of some blocks, quickly if each is near the one before.
struct Reader<'a, T: Editable> {
    blocks: &'a [Placed<'a, T>],
    current: usize,
}

impl<'a, T: Editable> Reader<'a, T> {
    fn new(blocks: &'a [Placed<'a, T>]) -> Self {
        Reader { blocks, current: 0 }
    }

    /// The index counts from the first of these blocks.
    #[inline(always)]
    fn item(&mut self, index: usize) -> Seen<'a, T> {
        let index = self.blocks[0].0.items + index;
        let (mut before, mut block) = (&self.blocks[self.current].0, self.blocks[self.current].1);
        if index.wrapping_sub(before.items) >= block.tokens.len() {
            self.current = self.blocks.partition_point(|it| it.0.items <= index) - 1;
            (before, block) = (&self.blocks[self.current].0, self.blocks[self.current].1);
        }
        let index = index - before.items;
        Seen {
            value: block.tokens[index].as_ref().ok_or_else(|| &block.fault(index).error),
            span: block.spans.get(index, before.length),
        }
    }
}
