//! A document's text, and the places in it.

use alloc::borrow::Cow;

use super::rope::{Counts, Rope};
use crate::text::Position;
use crate::{Columns, Location, Span};

const BOM: &[u8] = "\u{FEFF}".as_bytes();

impl Columns {
    fn count(self, counts: Counts) -> usize {
        match self {
            Columns::Chars => counts.chars,
            Columns::Utf8 => counts.bytes,
            Columns::Utf16 => counts.utf16,
        }
    }

    fn width(self, char: char) -> usize {
        match self {
            Columns::Chars => 1,
            Columns::Utf8 => char.len_utf8(),
            Columns::Utf16 => char.len_utf16(),
        }
    }
}

#[derive(Clone)]
pub(super) struct Contents {
    rope: Rope,
    /// A leading byte-order mark is passed over, and takes up no column.
    drops_bom: bool,
}

impl Contents {
    pub(super) fn new(text: &str, drops_bom: bool) -> Self {
        Contents { rope: Rope::new(text), drops_bom }
    }

    pub(super) fn len(&self) -> usize {
        self.rope.total().bytes
    }

    pub(super) fn line_count(&self) -> usize {
        self.rope.total().line_ends + 1
    }

    pub(super) fn has_bom(&self) -> bool {
        self.drops_bom && self.chunks(0..BOM.len()).flatten().eq(BOM)
    }

    pub(super) fn is_boundary(&self, offset: usize) -> bool {
        offset == self.len() || self.rope.byte(offset).is_some_and(|it| it & 0xC0 != 0x80)
    }

    /// Both ends must be boundaries, here and in [`Contents::replace`].
    pub(super) fn slice(&self, span: Span) -> Cow<'_, str> {
        let mut parts = self.rope.parts(span).map(|(piece, part)| &piece[part]);
        let mut text = Cow::Borrowed(parts.next().unwrap_or_default());
        parts.for_each(|part| text.to_mut().push_str(part));
        text
    }

    pub(super) fn replace(&mut self, span: Span, new: &str) {
        self.rope.replace(span, new);
    }

    /// The bytes of any span of the text.
    pub(super) fn chunks(&self, span: Span) -> impl Iterator<Item = &[u8]> {
        self.rope.parts(span).map(|(piece, part)| &piece.as_bytes()[part])
    }

    /// Where a line begins, or else the end of the text. Lines count from 1.
    pub(super) fn line_start(&self, line: usize) -> usize {
        self.rope.after_line_ends(line.saturating_sub(1))
    }

    /// The offset of a line's first column.
    fn first_column(&self, line: usize) -> usize {
        if line == 1 && self.has_bom() { BOM.len() } else { self.line_start(line) }
    }

    /// An offset's line, and the counts before that line's first column and before the offset.
    fn line_until(&self, offset: usize) -> (usize, Counts, Counts) {
        let here = self.rope.before(offset);
        let line = here.line_ends + 1;
        (line, self.rope.before(self.first_column(line).min(offset)), here)
    }

    pub(super) fn location(&self, offset: usize, columns: Columns) -> Location {
        let (line, first, here) = self.line_until(offset);
        Location { line, column: columns.count(here) - columns.count(first) + 1 }
    }

    /// A column inside a character is that character's, and one past the line's end is its end.
    pub(super) fn offset(&self, location: Location, columns: Columns) -> Option<usize> {
        let Location { line, column } = location;
        if !(1..=self.line_count()).contains(&line) {
            return None;
        }
        let (first, mut end) = (self.first_column(line), self.line_start(line + 1));
        while end > first && matches!(self.rope.byte(end - 1), Some(b'\r' | b'\n')) {
            end -= 1;
        }
        let unit = columns.count(self.rope.before(first)).saturating_add(column.checked_sub(1)?);
        let offset = self.rope.char_with_unit(unit, |it| columns.count(it), |it| columns.width(it));
        Some(offset.min(end))
    }

    /// The position as a lexer holds it, which has yet to count a `\r` just before.
    pub(super) fn position(&self, offset: usize) -> Position {
        if offset > 0 && self.rope.byte(offset - 1) == Some(b'\r') {
            return self.counted(offset - 1).after_columns(1);
        }
        self.counted(offset)
    }

    fn counted(&self, offset: usize) -> Position {
        let (line, first, here) = self.line_until(offset);
        let (chars, utf16) = (here.chars - first.chars, here.utf16 - first.utf16);
        Position::at(offset, Location { line, column: chars + 1 }).with_wide_chars(utf16 - chars)
    }
}
