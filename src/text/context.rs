//! The rules and the bytes at hand, during one call.

use lexgen_core::automaton::Automaton;
use lexgen_core::input::{Decoded, Input, MAX_CHAR, NeedMore};

use crate::Span;

#[derive(Clone, Copy)]
pub(crate) struct Context<'a> {
    pub(crate) automaton: &'a Automaton,
    pub(crate) input: Input<'a>,
}

impl<'a> Context<'a> {
    #[inline]
    pub(crate) fn is_binary(&self) -> bool {
        self.automaton.options.binary
    }

    /// `at`, moved back to the start of its character, but not before `least`.
    pub(crate) fn floor(&self, least: usize, at: usize) -> usize {
        self.char_around(at).map_or(at, |char| char.start).max(least)
    }

    /// `at`, moved on to the end of its character, but not past the bytes at hand.
    #[inline]
    pub(crate) fn ceiling(&self, at: usize) -> usize {
        let at = at.min(self.input.end());
        self.char_around(at).map_or(at, |char| char.end)
    }

    /// The end of the bytes at hand, without a character that a stream has only begun.
    pub(crate) fn whole_end(&self) -> usize {
        let end = self.input.end();
        let last = self.floor(self.input.base, end.saturating_sub(1));
        if !self.is_binary() && self.input.char_at(last).is_err() { last } else { end }
    }

    fn char_around(&self, at: usize) -> Option<Span> {
        if self.is_binary() { None } else { char_around(&self.input, at) }
    }
}

/// The character, or the invalid sequence, that begins before `at` and ends after it. What
/// follows a whole character makes no difference, so neither does where a chunk ends.
pub(crate) fn char_around(input: &Input, at: usize) -> Option<Span> {
    let is_continuation = |byte: &u8| matches!(byte, 0x80..0xC0);
    if !input.from(at).first().is_some_and(is_continuation) {
        return None;
    }
    let before = input.get(at.saturating_sub(MAX_CHAR - 1).max(input.base)..at);
    let back = before.iter().rev().position(|byte| !is_continuation(byte))?;
    let start = at - 1 - back;
    let end = match input.char_at(start) {
        Ok(Decoded::Char(char)) => start + char.len_utf8(),
        Ok(Decoded::Invalid(length)) => start + length,
        Ok(Decoded::Nothing) | Err(NeedMore) => input.end(),
    };
    (end > at).then_some(start..end)
}
