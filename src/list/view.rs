//! A borrowed list of either sort, on which the methods of lists and cursors work.

use alloc::boxed::Box;
use core::fmt;

use lexgen_core::input::Input;

use super::contents::Contents;
use crate::text::{Checked, DenseIndex, Position, Slice, Stretch, Text, char_around};
use crate::{Location, Span};

/// A gap of up to this many bytes is searched for a line end. A longer one is looked up.
const SHORT_GAP: usize = 256;

/// A copy of a lexer's text.
#[derive(Clone)]
pub(super) struct OwnedText {
    bytes: OwnedBytes,
    /// These two are as in an [`Input`].
    base: usize,
    origin: usize,
}

#[derive(Clone)]
enum OwnedBytes {
    Utf8(Box<str>),
    Other(Box<[u8]>),
}

impl OwnedText {
    pub(super) fn of(text: &Text) -> Self {
        let bytes = match text.checked {
            Checked::All(all) => OwnedBytes::Utf8(all.into()),
            Checked::Prefix(_) | Checked::Nothing => OwnedBytes::Other(text.input.bytes.into()),
        };
        OwnedText { bytes, base: text.input.base, origin: text.input.origin }
    }

    #[inline]
    fn borrow(&self) -> Text<'_> {
        let mut text = match &self.bytes {
            OwnedBytes::Utf8(text) => text.__text(self.base),
            OwnedBytes::Other(bytes) => bytes.__text(self.base),
        };
        text.input.origin = self.origin;
        text
    }
}

/// A [`Text`] in two words, so that a cursor stays small.
#[derive(Clone, Copy)]
pub(super) enum TextRef<'l, 's> {
    Borrowed(&'l Text<'s>),
    Owned(&'s OwnedText),
}

pub(super) struct View<'l, 's, T> {
    pub(super) contents: &'l Contents<T>,
    pub(super) text: TextRef<'l, 's>,
}

impl<'s, T> View<'_, 's, T> {
    #[inline]
    pub(super) fn text(self) -> Text<'s> {
        match self.text {
            TextRef::Borrowed(text) => *text,
            TextRef::Owned(text) => text.borrow(),
        }
    }

    /// `S` is the lexer's slice type, which says what a column is. See [`Position::resolve_cr`] for
    /// `covers_text`.
    fn position<S: Slice + ?Sized>(self, offset: usize, covers_text: bool) -> Position {
        let (Contents { origin, start, indexes, .. }, input) = (self.contents, self.text().input);
        let char = char_around(&input, offset).filter(|_| S::IS_STR);
        let offset = char.map_or(offset, |char| char.start);
        let (index, first, end) = if offset >= start.offset {
            (&indexes.positions, start, input.end())
        } else {
            (&indexes.earlier_positions, origin, start.offset)
        };
        let index = index.get_or_init(|| DenseIndex::up_to(&input, *first, end, !S::IS_STR));
        index.position(&input, offset, !S::IS_STR, covers_text)
    }

    pub(super) fn stretch<S: Slice + ?Sized>(self, span: Span) -> Stretch {
        let start = self.position::<S>(span.start, !span.is_empty());
        Stretch { start, end: self.position::<S>(span.end, false), span }
    }

    pub(super) fn location<S: Slice + ?Sized>(self, offset: usize) -> Option<Location> {
        let input = self.text().input;
        (input.base..=input.end()).contains(&offset).then(|| {
            let covers_text =
                input.byte_before(offset) == Some(b'\r') && self.contents.has_token_at(offset);
            self.position::<S>(offset, covers_text).location()
        })
    }

    /// A reversed span has no line end.
    pub(super) fn has_line_end<S: Slice + ?Sized>(self, gap: Span) -> bool {
        let searched = gap.start..gap.end.min(gap.start.saturating_add(SHORT_GAP));
        let line = |offset| self.position::<S>(offset, false).lines;
        self.text().input.get(searched.clone()).iter().any(|byte| matches!(byte, b'\n' | b'\r'))
            || searched.end < gap.end && line(searched.end) < line(gap.end)
    }
}

impl<T> Clone for View<'_, '_, T> {
    #[inline]
    fn clone(&self) -> Self {
        *self
    }
}

impl<T> Copy for View<'_, '_, T> {}

impl<T: PartialEq> PartialEq for View<'_, '_, T> {
    fn eq(&self, other: &Self) -> bool {
        let [text, other_text]: [Input; 2] = [self.text().input, other.text().input];
        text.bytes == other_text.bytes && self.contents == other.contents
    }
}

impl<T: fmt::Debug> fmt::Debug for View<'_, '_, T> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let mut errors = self.contents.errors.iter();
        let mut list = f.debug_list();
        for entry in &self.contents.entries {
            match &entry.value {
                Some(token) => list.entry(&(token, self.contents.span_of(entry))),
                None => list.entries(errors.next()),
            };
        }
        list.finish()
    }
}
