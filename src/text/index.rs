//! The line and column of any offset in a text that does not change, and the reverse.

use alloc::boxed::Box;
use alloc::vec::Vec;
use core::fmt;

use lexgen_core::input::Input;

use super::context::char_around;
use super::{Columns, Location, Position, bom, ends_line};
use crate::Span;

/// The index of a whole text, for callers that ask about many offsets in no order.
pub(crate) type DenseIndex = PositionIndex<128>;

/// The position at every multiple of `STRIDE` bytes past a first position, so that no question has to
/// count more than a stride. Where such an offset is inside a character, the index has the position of
/// that character's start.
#[derive(Clone, Debug)]
pub(crate) struct PositionIndex<const STRIDE: usize> {
    first: Position,
    later: Vec<Position>,
}

impl<const STRIDE: usize> PositionIndex<STRIDE> {
    pub(crate) fn new(first: Position) -> Self {
        PositionIndex { first, later: Vec::new() }
    }

    /// An index of the text from `first` to `end`. `is_binary` says that a column is a byte.
    pub(crate) fn up_to(input: &Input, first: Position, end: usize, is_binary: bool) -> Self {
        let mut index = Self::new(first);
        index.extend_to(input, end, is_binary);
        index
    }

    pub(crate) fn first(&self) -> Position {
        self.first
    }

    /// The number of bytes from the first position to the last.
    pub(crate) fn length(&self) -> usize {
        self.later.len() * STRIDE
    }

    /// Forgets all positions, and begins again at `first`.
    pub(crate) fn restart(&mut self, first: Position) {
        self.first = first;
        self.later.clear();
    }

    /// Adds the positions that are missing up to `end`, and returns how many bytes that has counted.
    pub(crate) fn extend_to(&mut self, input: &Input, end: usize, is_binary: bool) -> usize {
        let missing = self.later.len()..self.strides_to(end);
        let counted = missing.len() * STRIDE;
        for stride in missing {
            let offset = self.first.offset + (stride + 1) * STRIDE;
            let char = char_around(input, offset).filter(|_| !is_binary);
            let last = self.later.last().unwrap_or(&self.first);
            self.later.push(last.advanced(input, char.map_or(offset, |it| it.start), is_binary));
        }
        counted
    }

    /// The last position that the index has at or before `offset`, or else its first.
    pub(crate) fn before(&self, offset: usize) -> Position {
        let passed = &self.later[..self.strides_to(offset).min(self.later.len())];
        *passed.last().unwrap_or(&self.first)
    }

    /// The position of `offset`. See [`Position::resolve_cr`] for `covers_text`.
    pub(crate) fn position(
        &self,
        input: &Input,
        offset: usize,
        is_binary: bool,
        covers_text: bool,
    ) -> Position {
        self.before(offset).advanced(input, offset, is_binary).resolve_cr(input, covers_text)
    }

    fn strides_to(&self, offset: usize) -> usize {
        offset.saturating_sub(self.first.offset) / STRIDE
    }
}

/// Turns offsets into lines and columns, and back, for a text that does not change.
///
/// `\n`, `\r\n` and a lone `\r` each end a line, and a leading byte-order mark takes up no column. Each
/// question takes logarithmic time at most, however long the line. The index holds a copy of the text.
///
/// A lexer's own locations can [differ](crate::manual::parsers#locations-of-offsets) from these.
/// [`TokenList::location`](crate::TokenList::location) always counts as its lexer does.
///
/// ```
/// use lexgen::{Columns, LineIndex, Location};
///
/// let index = LineIndex::new("one\r\n🦀 two");
/// assert_eq!(index.location(10, Columns::Chars), Some(Location { line: 2, column: 3 }));
/// assert_eq!(index.offset(Location { line: 2, column: 4 }, Columns::Utf16), Some(10));
/// ```
#[derive(Clone)]
pub struct LineIndex {
    text: Box<[u8]>,
    /// The offset of each line's first column.
    lines: Vec<usize>,
    positions: DenseIndex,
}

impl LineIndex {
    /// Counts the lines of a text, or of bytes. Each invalid sequence in those is one character.
    #[must_use]
    pub fn new(text: impl AsRef<[u8]>) -> Self {
        let text = text.as_ref();
        let origin = if text.starts_with(bom::UTF8) { bom::UTF8.len() } else { 0 };
        let ends = (0..text.len()).filter(|&at| ends_line(text, at));
        let lines = [origin].into_iter().chain(ends.map(|at| at + 1));
        let input = Input { origin, ..Input::whole(text) };
        let positions = DenseIndex::up_to(&input, Position::START, text.len(), false);
        LineIndex { text: text.into(), lines: lines.collect(), positions }
    }

    fn input(&self) -> Input<'_> {
        Input { origin: self.lines[0], ..Input::whole(&self.text) }
    }

    /// The line and column of an offset. `None` past the end or inside a character.
    ///
    /// ```
    /// # use lexgen::{Columns, LineIndex};
    /// let index = LineIndex::new("é=1");
    /// assert_eq!(index.location(2, Columns::Utf8).unwrap().to_string(), "1:3");
    /// assert_eq!(index.location(1, Columns::Utf8), None);
    /// ```
    #[must_use]
    pub fn location(&self, offset: usize, columns: Columns) -> Option<Location> {
        let is_boundary = offset <= self.text.len() && char_around(&self.input(), offset).is_none();
        is_boundary.then(|| self.locate(offset, columns))
    }

    fn locate(&self, offset: usize, columns: Columns) -> Location {
        let position = self.positions.position(&self.input(), offset, false, true);
        let line = position.location().line;
        match columns {
            Columns::Chars => position.location(),
            Columns::Utf16 => position.utf16_location(),
            Columns::Utf8 => {
                Location { line, column: offset.saturating_sub(self.lines[line - 1]) + 1 }
            }
        }
    }

    /// The span of line `n`, counted from 1, without its line end. `None` if there is no such line. A
    /// leading byte-order mark is not part of line 1.
    ///
    /// ```
    /// # use lexgen::LineIndex;
    /// let index = LineIndex::new("one\r\ntwo\n");
    /// assert_eq!([1, 2, 3, 4].map(|n| index.line(n)), [Some(0..3), Some(5..8), Some(9..9), None]);
    /// ```
    #[must_use]
    pub fn line(&self, n: usize) -> Option<Span> {
        let start = *self.lines.get(n.checked_sub(1)?)?;
        let mut end = self.lines.get(n).map_or(self.text.len(), |&next| next);
        while end > start && matches!(self.text[end - 1], b'\r' | b'\n') {
            end -= 1;
        }
        Some(start..end)
    }

    /// The offset of a line and column, or `None` if there is no such line. A column past the
    /// line's end stands for that end, and one inside a character for its start.
    ///
    /// ```
    /// # use lexgen::{Columns, LineIndex, Location};
    /// let index = LineIndex::new("one\ntwo");
    /// assert_eq!(index.offset(Location { line: 1, column: 99 }, Columns::Chars), Some(3));
    /// assert_eq!(index.offset(Location { line: 3, column: 1 }, Columns::Chars), None);
    /// ```
    #[must_use]
    pub fn offset(&self, location: Location, columns: Columns) -> Option<usize> {
        let Location { line, column } = location;
        let Span { start: mut first, end: mut last } = self.line(line).filter(|_| column > 0)?;
        // A binary search for the last byte whose character begins at or before the column.
        let start_of = |at| char_around(&self.input(), at).map_or(at, |char| char.start);
        while first < last {
            let middle = last - (last - first) / 2;
            if self.locate(start_of(middle), columns).column <= column {
                first = middle;
            } else {
                last = middle - 1;
            }
        }
        Some(start_of(first))
    }
}

impl fmt::Debug for LineIndex {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_struct("LineIndex").field("lines", &self.lines.len()).finish_non_exhaustive()
    }
}
