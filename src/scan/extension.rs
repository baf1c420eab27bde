//! Feeds the input after a match to the rule's `extend` callback, one character at a time. The
//! callback never sees where a chunk ends, so it cannot depend on that.

use alloc::boxed::Box;

use lexgen_core::input::{Decoded, NeedMore};
use lexgen_core::nfa::{RuleId, RuleSet};

use super::fallback::{Event, Fallback};
use super::unmatched::recovered_end;
use super::{Engine, Fault, Matched, Reach};
use crate::state::{Kept, ScanStart};
use crate::text::Context;

/// What the function of an `extend` callback says of each character that it is fed.
///
/// `extend = callback` on a rule runs `callback` on the regex's `&Match`. It returns a function,
/// which is fed what follows: `Some(char)` at a time (`Some(u8)` in a binary lexer), and `None`
/// at the end of the input. A stream waits for more input in between, so the result is the same
/// however the input was cut. Fields and the rule's main callback see the whole token.
/// [`until`](crate::until) and [`Match::next_bytes`](crate::Match::next_bytes) make such functions.
///
/// ```
/// use lexgen::{Extent, Lexer};
///
/// #[derive(Lexer, Debug, PartialEq)]
/// enum Token<'s> {
///     #[token("(", extend = |_| {
///         let mut depth = 1;
///         move |next| {
///             depth += i64::from(next == Some('(')) - i64::from(next == Some(')'));
///             if depth == 0 { Extent::Include } else { Extent::Continue }
///         }
///     })]
///     Balanced(&'s str),
/// }
///
/// assert_eq!(Token::lex("(a(b))()").next(), Some(Ok(Token::Balanced("(a(b))"))));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Extent {
    /// The token goes on. At the end of the input, it is an
    /// [`UnfinishedToken`](crate::ErrorKind::UnfinishedToken).
    Continue,
    /// The token ends with this character.
    Include,
    /// The token ends before this character.
    Exclude,
    /// The token ends this many bytes before the end of this character, but no sooner than the
    /// regex's match.
    GiveBack(usize),
}

#[doc(hidden)]
pub struct Extender(pub(crate) ExtendBy);

/// How the end of an extension is found.
pub(crate) enum ExtendBy {
    Function(Box<dyn FnMut(Option<char>) -> Extent + Send>),
    /// The extension has this many bytes, rounded up to a whole character.
    Bytes(usize),
}

/// Under `recover`, the text after an unfinished extension is lexed again. To keep lexing linear,
/// such text may add up to no more than this factor times the input, plus the allowance.
const REREAD_FACTOR: u64 = 8;
const REREAD_ALLOWANCE: u64 = 1 << 24;

pub(super) struct Extension {
    rule: RuleId,
    /// The rules among which `rule` won. It is `None` until the scan that follows the match sets
    /// it.
    rules: Option<RuleSet>,
    extender: Extender,
    /// The end of the regex's match.
    from: usize,
    at: usize,
    first_invalid: Option<(usize, usize)>,
}

impl Extension {
    /// The token's end, or `None` if the input ends first.
    fn run(&mut self, cx: &Context) -> Result<Option<usize>, NeedMore> {
        if let ExtendBy::Bytes(0) = self.extender.0 {
            return Ok(Some(self.from));
        }
        loop {
            let before = self.at;
            let next = match cx.is_binary() {
                true => cx.input.byte(before)?.map(|byte| (char::from(byte), 1)),
                false => match cx.input.char_at(before)? {
                    Decoded::Char(char) => Some((char, char.len_utf8())),
                    Decoded::Invalid(length) => {
                        self.first_invalid.get_or_insert((before, length));
                        Some((char::REPLACEMENT_CHARACTER, length))
                    }
                    Decoded::Nothing => None,
                },
            };
            self.at += next.map_or(0, |next| next.1);
            let extent = match &mut self.extender.0 {
                ExtendBy::Function(feed) => feed(next.map(|next| next.0)),
                ExtendBy::Bytes(length) if self.at - self.from < *length => Extent::Continue,
                ExtendBy::Bytes(_) => Extent::Include,
            };
            let end = match extent {
                Extent::Continue if next.is_some() => continue,
                Extent::Continue => return Ok(None),
                Extent::Include => self.at,
                Extent::Exclude => before,
                Extent::GiveBack(bytes) => cx.floor(self.from, self.at.saturating_sub(bytes)),
            };
            return Ok(Some(end));
        }
    }
}

impl Engine {
    /// Hands the current match to its extender. The next scan starts at the match until the
    /// extender is done.
    pub(crate) fn extend(&mut self, rule: RuleId, start: usize, extender: Extender) {
        self.close_fast_path();
        let span = self.span();
        let kept = (span.start < start).then_some(Kept { start: span.start, rule });
        let from = span.end;
        let extension =
            Extension { rule, rules: None, extender, from, at: from, first_invalid: None };
        self.heap.parts_mut().scratch.extension = Some(Box::new(extension));
        self.state_mut().set_next_scan(ScanStart { kept, ..ScanStart::at(start) });
    }

    #[inline]
    pub(super) fn is_extending(&self) -> bool {
        self.heap.get().is_some_and(|parts| parts.scratch.extension.is_some())
    }

    pub(super) fn drop_extension(&mut self) {
        if let Some(parts) = self.heap.get_mut() {
            parts.scratch.extension = None;
        }
    }
}

impl<R: Reach> Fallback<'_, '_, R> {
    pub(super) fn continue_extension(&mut self) -> Result<Event, NeedMore> {
        let (rules, scratch) = (self.rules(), &mut self.engine.heap.parts_mut().scratch);
        let Some(extension) = &mut scratch.extension else { return Ok(Event::Nothing) };
        // While a stream was dry, the parser may have changed which rules apply to this token.
        if *extension.rules.get_or_insert(rules) != rules {
            scratch.extension = None;
            return self.scan();
        }
        let end = extension.run(&self.cx)?;
        let Extension { rule, first_invalid, from, at, .. } = **extension;
        (scratch.extension, scratch.extended_from) = (None, from);
        if self.exceeds_limit(end.unwrap_or(at)) {
            return Ok(self.too_long());
        }
        let Some(end) = end else { return self.unfinished(rule) };
        let matched = self.take_match(rule, end);
        Ok(match first_invalid.filter(|invalid| invalid.0 < end) {
            None => Event::Match(Matched { is_extended: true, ..matched }),
            Some((at, length)) => Event::Fault(Fault::InvalidInside(at..at + length)),
        })
    }

    /// The error for an extension that has met the end of the input.
    #[cold]
    fn unfinished(&mut self, rule: RuleId) -> Result<Event, NeedMore> {
        let (input, start) = (self.cx.input, self.at.offset);
        let end = recovered_end(&self.cx, start..input.end())?;
        let reread = self.engine.state_mut().add_reread(input.end() - end);
        let length = input.end().saturating_sub(input.origin) as u64;
        let may_recover = reread <= length.saturating_mul(REREAD_FACTOR) + REREAD_ALLOWANCE;
        self.take_until(if may_recover { end } else { input.end() });
        Ok(Event::Fault(Fault::Unfinished(rule)))
    }
}
