//! The error for one printable ASCII character that begins no token, packed into a number.
//!
//! Lexers that look for a few things in a text, such as the end of a comment, give one for nearly
//! every character, so it must not need the heap.

use super::Message;
use crate::Location;

const BYTE_BITS: u32 = 7;
const COLUMN_BITS: u32 = 12;
const LINE_BITS: u32 = 19;
const OFFSET_BITS: u32 = 25;

/// With shorter pointers it would seldom fit, and a small chip has no room for the messages.
const IS_PACKED: bool = usize::BITS == 64;

const FIRST: u8 = b' ';
const WORDS: [u8; 24] = *b"unexpected character `?`";

static MESSAGES: [[u8; WORDS.len()]; 95] = {
    let (mut messages, mut index) = ([WORDS; 95], 0);
    while index < messages.len() {
        messages[index][WORDS.len() - 2] = FIRST + index as u8;
        index += 1;
    }
    messages
};

#[derive(Clone, Copy)]
pub(crate) struct Stray {
    pub(crate) byte: u8,
    pub(crate) offset: usize,
    /// The same in UTF-16.
    pub(crate) location: Location,
}

impl Stray {
    /// `None` if a part is too large.
    #[inline]
    pub(crate) fn pack(self) -> Option<u64> {
        let Location { line, column } = self.location;
        let (offset, line, column) = (self.offset as u64, line as u64, column as u64);
        if !IS_PACKED || offset >> OFFSET_BITS | line >> LINE_BITS | column >> COLUMN_BITS != 0 {
            return None;
        }
        Some(
            ((offset << LINE_BITS | line) << COLUMN_BITS | column) << BYTE_BITS
                | u64::from(self.byte),
        )
    }

    #[inline]
    pub(crate) fn unpack(mut bits: u64) -> Self {
        let mut take = |count: u32| {
            let part = bits & ((1 << count) - 1);
            bits >>= count;
            part as usize
        };
        let (byte, column, line) = (take(BYTE_BITS) as u8, take(COLUMN_BITS), take(LINE_BITS));
        Stray { byte, offset: take(OFFSET_BITS), location: Location { line, column } }
    }
}

/// For one that was not packed.
pub(crate) fn any_message(byte: u8) -> Message {
    if IS_PACKED {
        message(byte).into()
    } else {
        alloc::format!("unexpected character `{}`", char::from(byte)).into()
    }
}

/// For one that was.
pub(crate) fn message(byte: u8) -> &'static str {
    if !IS_PACKED {
        return "";
    }
    let words = MESSAGES.get(usize::from(byte.wrapping_sub(FIRST)));
    words.and_then(|words| core::str::from_utf8(words).ok()).unwrap_or_default()
}
