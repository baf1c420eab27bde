//! The error for one printable ASCII character that begins no token.
//!
//! Lexers that look for a few things in a text, such as the end of a comment, give one for nearly
//! every character, so it must not need the heap.

use crate::Location;
use crate::text::{Position, Stretch};

const FIRST: u8 = b' ';
const WORDS: [u8; 24] = *b"unexpected character `?`";

/// A small chip has no room for the messages, and words each error anew.
const HAS_MESSAGES: bool = usize::BITS == 64;

static MESSAGES: [[u8; WORDS.len()]; 95] = {
    let (mut messages, mut index) = ([WORDS; 95], 0);
    while index < messages.len() {
        messages[index][WORDS.len() - 2] = FIRST + index as u8;
        index += 1;
    }
    messages
};

/// Where it is. The column is the same in UTF-16.
#[derive(Clone, Copy)]
pub(super) struct Place {
    offset: u32,
    line: u32,
    column: u32,
}

impl Place {
    /// `None` if the error needs the heap after all.
    #[inline]
    pub(super) fn of(start: Position) -> Option<Self> {
        let (offset, Location { line, column }) = (start.offset, start.location());
        let fits =
            HAS_MESSAGES && start.is_narrow() && u32::try_from(offset | line | column).is_ok();
        fits.then_some(Place { offset: offset as u32, line: line as u32, column: column as u32 })
    }

    pub(super) fn stretch(self) -> Stretch {
        let location = Location { line: self.line as usize, column: self.column as usize };
        Stretch::of_one_column(Position::at(self.offset as usize, location))
    }
}

/// For an error that has a [`Place`].
pub(super) fn message(byte: u8) -> &'static str {
    let words =
        if HAS_MESSAGES { MESSAGES.get(usize::from(byte.wrapping_sub(FIRST))) } else { None };
    words.and_then(|words| core::str::from_utf8(words).ok()).unwrap_or_default()
}
