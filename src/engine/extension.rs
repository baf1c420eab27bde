//! Feeds the input after a match to the rule's `extend` callback, one character at a time. The
//! callback never sees where a chunk ends, so it cannot depend on that.

use alloc::format;
use core::fmt;

use lexgen_core::input::{Decoded, NeedMore};
use lexgen_core::nfa::RuleId;

use super::{Context, Engine, Event};
use crate::callback::Extender;
use crate::error::Quoted;
use crate::{ErrorKind, Extent};

pub(super) struct Extension {
    rule: RuleId,
    extender: Extender,
    /// The end of the regex's match.
    from: usize,
    at: usize,
    first_invalid: Option<(usize, usize)>,
}

impl Extension {
    pub(super) fn new(rule: RuleId, extender: Extender, from: usize) -> Self {
        Extension { rule, extender, from, at: from, first_invalid: None }
    }

    /// The token's end, or `None` if the input ends first.
    fn run(&mut self, cx: &Context) -> Result<Option<usize>, NeedMore> {
        loop {
            let before = self.at;
            let next = match cx.automaton.binary {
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
            let end = match (self.extender.0)(next.map(|next| next.0)) {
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

/// Holds the extension that waits for input. Only a stream ever has one between calls, and
/// streams are not cloned.
#[derive(Default)]
pub(super) struct Slot(Option<Extension>);

impl Slot {
    #[inline]
    pub(super) fn is_busy(&self) -> bool {
        self.0.is_some()
    }

    pub(super) fn set(&mut self, extension: Extension) {
        self.0 = Some(extension);
    }
}

impl Clone for Slot {
    fn clone(&self) -> Self {
        Slot(None)
    }
}

impl fmt::Debug for Slot {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_tuple("Slot").field(&self.0.as_ref().map(|extension| extension.at)).finish()
    }
}

impl Context<'_> {
    /// `at`, moved back to the start of its character, but not before `least`.
    pub(crate) fn floor(&self, least: usize, at: usize) -> usize {
        let inside =
            |at: &usize| !self.automaton.binary && matches!(self.input.from(*at), [0x80..0xC0, ..]);
        (least..=at).rev().take(4).find(|at| !inside(at)).unwrap_or(at).max(least)
    }
}

impl Engine {
    pub(super) fn go_on_extending(&mut self, cx: &Context) -> Result<Event, NeedMore> {
        let slot = &mut self.rare.get_or_insert_default().extension.0;
        let Some(extension) = slot else { return Ok(Event::Nothing) };
        let end = extension.run(cx)?;
        let (rule, first_invalid, at) = (extension.rule, extension.first_invalid, extension.at);
        *slot = None;
        if self.exceeds_limit(end.unwrap_or(at)) {
            return Ok(Event::Error(self.too_long(cx)));
        }
        let Some(end) = end else { return Ok(Event::Error(self.unfinished(cx, rule))) };
        self.take_until(end);
        Ok(match first_invalid.filter(|invalid| invalid.0 < end) {
            None => Event::Match { rule, extended: true },
            Some((at, length)) => {
                let message = format!(
                    "invalid UTF-8 {} inside the token",
                    Quoted(cx.input.get(at..at + length))
                );
                Event::Error(self.error(cx, ErrorKind::InvalidUtf8, message))
            }
        })
    }
}
