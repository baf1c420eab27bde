//! Finds the places of a document's errors, quickly if each is a little past the one before.

use lexgen_core::input::Input;

use super::text::Contents;
use crate::Span;
use crate::text::Position;
use crate::text::Stretch;

/// To count this many bytes is quicker than to ask the rope.
const NEAR: usize = 254;

#[derive(Clone, Copy)]
pub(super) struct Locator<'t> {
    text: &'t Contents,
    /// The last place asked for, as a lexer holds it.
    last: Position,
}

impl<'t> Locator<'t> {
    pub(super) fn new(text: &'t Contents) -> Self {
        Locator { text, last: Position::START }
    }

    pub(super) fn stretch(&mut self, span: Span) -> Stretch {
        let start = self.position(span.start, !span.is_empty());
        let end = self.position(span.end, false);
        Stretch { span, start, end }
    }

    /// The position as a lexer shows it for an item that begins here, or else for an end.
    fn position(&mut self, offset: usize, covers_text: bool) -> Position {
        let last = self.last.offset;
        // Only the text knows whether it begins with a mark that takes up no column.
        if last == 0 || !(last..=last + NEAR).contains(&offset) {
            self.last = self.text.position(offset);
        }
        // A line's end shows only with a byte to either side.
        let around = self.last.offset.saturating_sub(1)..self.text.len().min(offset + 1);
        let (mut bytes, mut length) = ([0; NEAR + 2], 0);
        for chunk in self.text.chunks(around.clone()) {
            bytes[length..][..chunk.len()].copy_from_slice(chunk);
            length += chunk.len();
        }
        let input = Input { base: around.start, ..Input::whole(&bytes[..length]) };
        self.last = self.last.advanced(&input, offset, false);
        self.last.resolve_cr(&input, covers_text)
    }
}
