//! A document's text, and the places in it.

use alloc::borrow::Cow;
use core::ops::Range;

use ropey::Rope;

use crate::location::Position;
use crate::{Location, Span};

const BOM: char = '\u{FEFF}';

/// What the column of a [`Location`] counts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Columns {
    /// Characters, as a lexer's `location()` does.
    Chars,
    /// Bytes.
    Utf8,
    /// UTF-16 units, as a lexer's `utf16_location()` does.
    Utf16,
}

/// Its lines end as a lexer's do.
#[derive(Clone)]
pub(super) struct Contents {
    rope: Rope,
    /// A leading byte-order mark is passed over, and takes up no column.
    drops_bom: bool,
}

impl Contents {
    pub(super) fn new(text: &str, drops_bom: bool) -> Self {
        Contents { rope: Rope::from_str(text), drops_bom }
    }

    pub(super) fn len(&self) -> usize {
        self.rope.len_bytes()
    }

    pub(super) fn line_count(&self) -> usize {
        self.rope.len_lines()
    }

    pub(super) fn has_bom(&self) -> bool {
        self.drops_bom && self.rope.get_char(0) == Some(BOM)
    }

    pub(super) fn is_boundary(&self, offset: usize) -> bool {
        offset == self.len() || self.rope.get_byte(offset).is_some_and(|it| it & 0xC0 != 0x80)
    }

    /// Both ends must be boundaries, here and in [`Contents::replace`].
    pub(super) fn slice(&self, span: Span) -> Cow<'_, str> {
        self.rope.byte_slice(span).into()
    }

    pub(super) fn replace(&mut self, span: Span, new: &str) {
        let start = self.rope.byte_to_char(span.start);
        if !span.is_empty() {
            self.rope.remove(start..self.rope.byte_to_char(span.end));
        }
        self.rope.insert(start, new);
    }

    /// The bytes of any span of the text.
    pub(super) fn chunks(&self, span: Span) -> impl Iterator<Item = &[u8]> {
        let (chunks, mut at, ..) = self.rope.chunks_at_byte(span.start);
        chunks.map_while(move |chunk| {
            let start = at;
            at += chunk.len();
            let part =
                span.start.saturating_sub(start)..span.end.saturating_sub(start).min(chunk.len());
            (start < span.end).then(|| &chunk.as_bytes()[part])
        })
    }

    /// The index of the first character of a line that has a column. Lines count from 0.
    fn first_char(&self, line: usize) -> usize {
        if line == 0 { self.has_bom().into() } else { self.rope.line_to_char(line) }
    }

    /// How many units lie before a character.
    fn units(&self, char: usize, columns: Columns) -> usize {
        match columns {
            Columns::Chars => char,
            Columns::Utf8 => self.rope.char_to_byte(char),
            Columns::Utf16 => self.rope.char_to_utf16_cu(char),
        }
    }

    fn width(&self, chars: Range<usize>, columns: Columns) -> usize {
        self.units(chars.end, columns) - self.units(chars.start, columns)
    }

    /// An offset's line, counted from 1, and the indices of that line's characters before it.
    fn line_until(&self, offset: usize) -> (usize, Range<usize>) {
        let (char, line) = (self.rope.byte_to_char(offset), self.rope.byte_to_line(offset));
        (line + 1, self.first_char(line).min(char)..char)
    }

    pub(super) fn location(&self, offset: usize, columns: Columns) -> Location {
        let (line, chars) = self.line_until(offset);
        Location { line, column: self.width(chars, columns) + 1 }
    }

    /// A column inside a character is that character's, and one past the line's end is its end.
    pub(super) fn offset(&self, location: Location, columns: Columns) -> Option<usize> {
        let (line, column) = (location.line.checked_sub(1)?, location.column.checked_sub(1)?);
        let text = self.rope.get_line(line)?;
        let is_end = |char: &char| matches!(char, '\r' | '\n');
        let line_end = text.chars_at(text.len_chars()).reversed().take_while(is_end).count();
        let last = self.rope.line_to_char(line) + text.len_chars() - line_end;
        let first = self.units(self.first_char(line), columns);
        let units = first.saturating_add(column).min(self.units(last, columns));
        Some(self.rope.char_to_byte(match columns {
            Columns::Chars => units,
            Columns::Utf8 => self.rope.byte_to_char(units),
            Columns::Utf16 => self.rope.utf16_cu_to_char(units),
        }))
    }

    /// Where a line begins, or else the end of the text. Lines count from 1.
    pub(super) fn line_start(&self, line: usize) -> usize {
        self.rope.line_to_byte(line.saturating_sub(1).min(self.line_count()))
    }

    /// The position as a lexer holds it, which has yet to count a `\r` just before.
    pub(super) fn position(&self, offset: usize) -> Position {
        if offset > 0 && self.rope.byte(offset - 1) == b'\r' {
            return self.counted(offset - 1).after_columns(1);
        }
        self.counted(offset)
    }

    fn counted(&self, offset: usize) -> Position {
        let (line, chars) = self.line_until(offset);
        let wide_chars = self.width(chars.clone(), Columns::Utf16) - chars.len();
        Position::at(offset, Location { line, column: chars.len() + 1 }).with_wide_chars(wide_chars)
    }
}
