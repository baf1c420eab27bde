//! A text and its items, kept up to date through edits.

mod block;
mod edit;
mod items;
mod locator;
mod modes;
mod pass;
mod rope;
mod text;
mod tree;

use alloc::borrow::Cow;
use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;
use core::ops::Range;

pub use edit::{Change, EditError};
pub use items::Items;

use crate::token::{BorrowsNothing, Build};
use crate::{Chunks, Columns, Error, Grammar, Lend, Location, Span};
use block::{Block, State, Totals};
use locator::Locator;
use modes::Modes;
use pass::Pass;
use text::Contents;
use tree::{Summary, Tree};

/// A token type that a [`Document`] can hold. Each that meets the bounds has it: a text lexer that
/// borrows nothing and is not `in_memory`, which is `Clone + PartialEq`, as its extras are.
#[diagnostic::on_unimplemented(
    message = "a `Document` cannot hold `{Self}`",
    note = "the enum and its extras must be `Clone + PartialEq`; it must borrow nothing, and be neither `bytes` nor `in_memory`"
)]
pub trait Editable:
    Grammar<Slice = str, Extras: Clone + PartialEq, Owned = Self> + BorrowsNothing + Clone + PartialEq
{
    #[doc(hidden)]
    fn __next(lexer: &mut Chunks<Self>) -> Option<Result<Self, Error>>;
}

impl<T> Editable for T
where
    T: Grammar<Slice = str, Extras: Clone + PartialEq, Owned = T> + BorrowsNothing,
    T: for<'a> Lend<Token<'a> = T> + for<'a> Build<'a> + Clone + PartialEq,
{
    #[inline(always)]
    fn __next(lexer: &mut Chunks<T>) -> Option<Result<T, Error>> {
        lexer.next_token()
    }
}

/// A text and its items, which stay those of a fresh lexer through any edits. Needs the `document`
/// feature; see [Editors](crate::manual::editors).
///
/// A clone takes constant time, and later edits of either leave the other as it is.
///
/// ```
/// use lexgen::{Document, Lexer};
///
/// #[derive(Lexer, Clone, Debug, PartialEq)]
/// #[lexer(skip = " +")]
/// enum Token {
///     #[regex("[a-z]+")]
///     Word,
///     #[regex("[0-9]+")]
///     Int(u32),
/// }
///
/// let mut document = Document::<Token>::new("a 12 b");
/// let change = document.edit(3..3, " ")?;
/// assert_eq!((change.removed, change.inserted), (1..2, 1..3));
/// assert_eq!(document.item(2), Some((Ok(Token::Int(2)), 4..5)));
/// # Ok::<(), lexgen::EditError>(())
/// ```
pub struct Document<T: Editable> {
    rules: T::__Handle,
    text: Contents,
    /// Never empty: the last has what the end of the input gave.
    blocks: Tree<Block<T, T::Extras>>,
}

impl<T: Editable<__Handle = ()>> Document<T> {
    /// Lexes a text.
    #[must_use]
    pub fn new(text: impl AsRef<str>) -> Self
    where
        T::Extras: Default,
    {
        Document::with_extras(text, Default::default())
    }

    /// Lexes a text, starting with these extras.
    #[must_use]
    pub fn with_extras(text: impl AsRef<str>, extras: T::Extras) -> Self {
        Document::load((), text.as_ref(), extras)
    }
}

impl<T: Editable> Document<T> {
    pub(crate) fn load(rules: T::__Handle, text: &str, extras: T::Extras) -> Self {
        let text = Contents::new(text, !T::__automaton(&rules).options.keep_bom);
        let (state, mut blocks) = (State { modes: Modes::default(), extras }, Tree::EMPTY);
        blocks.splice(0..0, Pass::<T>::new(&rules, &text, Totals::EMPTY, state).finish());
        Document { rules, text, blocks }
    }

    /// A copy of all the text.
    #[must_use]
    pub fn text(&self) -> String {
        self.text.slice(0..self.text.len()).into_owned()
    }

    /// The length of the text in bytes.
    #[must_use]
    pub fn text_len(&self) -> usize {
        self.text.len()
    }

    /// A part of the text, such as an item's. `None` for a range that could not be edited.
    #[must_use]
    pub fn slice(&self, span: Span) -> Option<Cow<'_, str>> {
        edit::check(&self.text, &span).ok().map(|()| self.text.slice(span))
    }

    /// How many lines there are. The last may be empty.
    #[must_use]
    pub fn line_count(&self) -> usize {
        self.text.line_count()
    }

    /// How many items there are, errors included.
    #[must_use]
    pub fn item_count(&self) -> usize {
        self.blocks.total().items
    }

    /// All items, as `with_spans()` on a fresh lexer gives them.
    #[must_use]
    pub fn items(&self) -> Items<'_, T> {
        self.items_by_index(0..usize::MAX)
    }

    /// The items that have these indices, such as those that an edit has inserted.
    #[must_use]
    pub fn items_by_index(&self, indices: Range<usize>) -> Items<'_, T> {
        let end = indices.end.min(self.item_count());
        Items::new(self, indices.start.min(end)..end, Vec::new())
    }

    /// The items that share a byte with the range, and the empty ones that lie in it.
    #[must_use]
    pub fn items_in(&self, bytes: Span) -> Items<'_, T> {
        let Span { start, end } = bytes;
        let first = self.count_before(start, |span| span.end > start || span.start >= start);
        let last = if start < end { self.count_until(end) } else { 0 };
        let covers =
            |span: Span| bytes.contains(&span.start) || span.start < start && start < span.end;
        let indices = first..last.max(first);
        Items::new(self, indices.clone(), self.gaps(indices, covers))
    }

    /// The items on these lines, which count from 1.
    #[must_use]
    pub fn items_in_lines(&self, lines: Range<usize>) -> Items<'_, T> {
        // An empty item at the end of the text is on its last line.
        let start_of = |line| self.text.line_start(line) + usize::from(line > self.line_count());
        self.items_in(start_of(lines.start)..start_of(lines.end))
    }

    /// The item with this index.
    #[must_use]
    pub fn item(&self, index: usize) -> Option<(Result<T, Error>, Span)> {
        self.items().nth(index)
    }

    /// The text of the item with this index.
    #[must_use]
    pub fn item_text(&self, index: usize) -> Option<Cow<'_, str>> {
        self.slice(self.item(index)?.1)
    }

    /// The index of the item that has the byte at `offset`, or of the first if emitted tokens
    /// overlap there. `None` in skipped text.
    #[must_use]
    pub fn index_at(&self, offset: usize) -> Option<usize> {
        let mut items = self.items_in(offset..offset.checked_add(1)?);
        loop {
            let index = items.indices().start;
            if items.next()?.1.contains(&offset) {
                return Some(index);
            }
        }
    }

    /// The item whose index [`index_at`](Document::index_at) gives.
    #[must_use]
    pub fn item_at(&self, offset: usize) -> Option<(Result<T, Error>, Span)> {
        self.item(self.index_at(offset)?)
    }

    /// The errors alone, in order.
    pub fn errors(&self) -> impl Iterator<Item = Error> {
        let block_after = |errors: usize| self.blocks.first(move |total| total.errors > errors);
        let blocks = core::iter::successors(block_after(0), move |(before, block)| {
            block_after(before.errors + block.errors.len())
        });
        blocks.flat_map(move |(before, block)| {
            let mut locator = Locator::new(&self.text);
            block.errors.iter().map(move |fault| self.error(fault, before.length, &mut locator))
        })
    }

    /// The line and column of an offset. `None` past the end or inside a character.
    #[must_use]
    pub fn location(&self, offset: usize, columns: Columns) -> Option<Location> {
        self.text.is_boundary(offset).then(|| self.text.location(offset, columns))
    }

    /// The offset of a line and column, or `None` if there is no such line. A column past the
    /// line's end stands for that end, and one inside a character for its start.
    #[must_use]
    pub fn offset(&self, location: Location, columns: Columns) -> Option<usize> {
        self.text.offset(location, columns)
    }
}

impl<T: Editable> Clone for Document<T> {
    fn clone(&self) -> Self {
        Document { rules: self.rules.clone(), text: self.text.clone(), blocks: self.blocks.clone() }
    }
}

impl<T: Editable> fmt::Debug for Document<T> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let (bytes, items) = (self.text_len(), self.item_count());
        f.debug_struct("Document").field("bytes", &bytes).field("items", &items).finish()
    }
}
