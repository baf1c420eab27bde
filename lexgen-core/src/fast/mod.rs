//! The fast path, and all that the emitted code calls.
//!
//! A fast scan is a pure function of a [`Window`], an index and a set of rules. It passes skipped text and
//! finds the next token, or gives up. The emitted code is one such scan, and
//! [`Automaton::find`](crate::automaton::Automaton::find) another. Neither remembers or waits: after they have
//! given up, the [`Scanner`](crate::scanner::Scanner) starts the token over.

pub mod keywords;
mod run;

pub use keywords::{Keyword, Keywords};
pub use run::Run;

use crate::nfa::RuleId;

/// A scan may read this far past its token and back up, even at every token, without a record.
pub const MAX_BACK_UP: usize = 16;

/// What a fast scan has found from `start` to `end`. All text before that was skipped.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Found {
    pub what: What,
    pub start: usize,
    pub end: usize,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum What {
    Token(RuleId),
    /// The same for a keyword or a name whose token is a variant without fields or code. Such
    /// tokens can be made from a table, where a jump by the rule would be mispredicted.
    Word(RuleId),
    /// Skipped text, after which the caller should scan again.
    Skip,
    /// A character of one byte that begins no token.
    Stray,
    /// The end of the input.
    End,
    /// The window has ended before the input, where the next byte matters.
    Starved,
    /// The scan has given up, after reading up to `end`.
    Unknown,
}

impl Found {
    #[inline(always)]
    pub fn token(rule: RuleId, start: usize, end: usize) -> Self {
        Found { what: What::Token(rule), start, end }
    }

    #[inline(always)]
    pub fn word(rule: RuleId, start: usize, end: usize) -> Self {
        Found { what: What::Word(rule), start, end }
    }

    #[inline(always)]
    pub fn skip(start: usize, end: usize) -> Self {
        Found { what: What::Skip, start, end }
    }

    #[inline(always)]
    pub fn stray(at: usize) -> Self {
        Found { what: What::Stray, start: at, end: at + 1 }
    }

    #[inline(always)]
    pub fn starved(start: usize, end: usize) -> Self {
        Found { what: What::Starved, start, end }
    }

    #[inline(always)]
    pub fn unknown(start: usize, reach: usize) -> Self {
        seldom();
        Found { what: What::Unknown, start, end: reach }
    }
}

/// The bytes that a fast scan may read. It gives up if it meets their end before the input's.
///
/// They begin where the text does, or else before the scan's first byte.
#[derive(Clone, Copy, Debug)]
pub struct Window<'a> {
    pub bytes: &'a [u8],
    /// They end where the input does.
    pub is_last: bool,
    /// They are part of a `str`, so no character needs checking.
    pub is_utf8: bool,
}

impl Window<'_> {
    #[inline(always)]
    pub fn byte(&self, at: usize) -> Option<u8> {
        if at < self.bytes.len() {
            return Some(self.bytes[at]);
        }
        seldom();
        None
    }

    #[inline(always)]
    pub fn byte_before(&self, at: usize) -> Option<u8> {
        self.byte(at.wrapping_sub(1))
    }

    /// For a scan that finds no first byte at `at`.
    #[inline(always)]
    pub fn end(&self, at: usize) -> Found {
        Found { what: if self.is_last { What::End } else { What::Starved }, start: at, end: at }
    }

    /// The end of the character past ASCII that begins at `at`, if it is whole and valid.
    #[inline(always)]
    pub fn char_end(&self, at: usize) -> Option<usize> {
        match self.byte(at)? {
            ..0xE0 if self.has_char(at, 2) => Some(at + 2),
            0xE0..0xF0 if self.has_char(at, 3) => Some(at + 3),
            0xF0.. if self.has_char(at, 4) => Some(at + 4),
            _ => None,
        }
    }

    #[inline(always)]
    fn has_char(&self, at: usize, length: usize) -> bool {
        at + length <= self.bytes.len()
            && (self.is_utf8 || is_wide_char(&self.bytes[at..at + length]))
    }

    /// The end of that character and all after it whose first bytes are among `leads`.
    #[inline(always)]
    pub fn chars_end(&self, mut at: usize, leads: &Run) -> Option<usize> {
        loop {
            at = self.char_end(at)?;
            if !self.has(at, leads) {
                return Some(at);
            }
        }
    }
}

/// Tells the compiler that the path which calls it is rare.
#[cold]
#[inline]
pub fn seldom() {}

/// The `N` bytes from `at` on, if there are as many.
#[inline(always)]
pub(crate) fn chunk_at<const N: usize>(bytes: &[u8], at: usize) -> Option<&[u8; N]> {
    // With a hint each, the two tests stay two branches, of which the first is mostly left out.
    if at > bytes.len() {
        seldom();
        return None;
    }
    if bytes.len() - at < N {
        seldom();
        return None;
    }
    bytes[at..].first_chunk()
}

/// Whether 2 to 4 bytes are the UTF-8 of one character.
#[inline]
pub(crate) fn is_wide_char(bytes: &[u8]) -> bool {
    matches!(
        bytes,
        [0xC2..=0xDF, 0x80..=0xBF]
            | [0xE0, 0xA0..=0xBF, 0x80..=0xBF]
            | [0xE1..=0xEC | 0xEE..=0xEF, 0x80..=0xBF, 0x80..=0xBF]
            | [0xED, 0x80..=0x9F, 0x80..=0xBF]
            | [0xF0, 0x90..=0xBF, 0x80..=0xBF, 0x80..=0xBF]
            | [0xF1..=0xF3, 0x80..=0xBF, 0x80..=0xBF, 0x80..=0xBF]
            | [0xF4, 0x80..=0x8F, 0x80..=0xBF, 0x80..=0xBF]
    )
}

#[test]
fn a_character_ends_where_the_standard_library_says() {
    let edges = [0x7F, 0x80, 0x8F, 0x90, 0x9F, 0xA0, 0xBF, 0xC0];
    for (lead, digits) in (0x80..=0xFF).flat_map(|lead| (0..512).map(move |it| (lead, it))) {
        let whole = [lead, edges[digits % 8], edges[digits / 8 % 8], edges[digits / 64]];
        for bytes in (1..=4).map(|length| &whole[..length]) {
            let first = bytes.utf8_chunks().next().and_then(|it| it.valid().chars().next());
            let window = Window { bytes, is_last: true, is_utf8: false };
            assert_eq!(window.char_end(0), first.map(char::len_utf8), "{bytes:x?}");
        }
    }
}
