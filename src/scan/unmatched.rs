//! Decides what the error covers, for text that no rule matches and for the faults that end lexing.

use alloc::string::String;

use lexgen_core::automaton::Recovery;
use lexgen_core::input::{Decoded, NeedMore};
use lexgen_core::nfa::{ModeId, RuleId};
use lexgen_core::scan::Miss;

use super::fallback::{Event, Fallback};
use super::{Engine, Reach};
use crate::state::Phase;
use crate::text::{Context, Stretch};
use crate::{Error, ErrorKind, Span};

/// What is wrong with the current item. A fault allocates nothing and counts no lines until it is
/// [reported](Engine::report).
pub(crate) enum Fault {
    /// The item is one byte that begins no token.
    Stray,
    /// No rule matches at `start`. `begun` is the rule that the text began, and the end of the
    /// character on which that failed.
    Unmatched {
        start: usize,
        found: Unmatched,
        begun: Option<(RuleId, usize)>,
    },
    /// The parser has left the mode that was gathering this text for `#[unmatched(merge)]`.
    UnmatchedRun,
    Unfinished(RuleId),
    /// An extended token has these bytes, which are not UTF-8.
    InvalidInside(Span),
    Encoding(&'static str),
    TooLong,
    /// The input has ended inside `mode`. `opener` is `None` if that was the innermost mode.
    Unclosed {
        mode: ModeId,
        opener: Option<Stretch>,
    },
    TooDeep,
    NothingToPop,
    /// A callback has given back all of its match, which begins at `start`.
    NoProgress {
        start: usize,
    },
}

/// The error for a scan that found no match.
pub(crate) struct Unmatched {
    pub(crate) kind: ErrorKind,
    pub(crate) end: usize,
    /// The start of the character that no rule could take.
    pub(crate) stopped_at: usize,
}

/// Decides what the error for a failed scan covers. The bytes `read` could have begun a token. The
/// error covers as many whole characters of them as `recover` allows, and at least one character.
#[inline]
pub(crate) fn unmatched(cx: &Context, miss: Miss, read: Span) -> Result<Unmatched, NeedMore> {
    let start = read.start;
    let is_whole = cx.is_binary() || read.is_empty();
    let stopped_at = if is_whole { read.end } else { cx.input.whole_chars(read.clone()) };
    let kind = match first_unit(cx, start)? {
        _ if miss.starved && stopped_at == read.end => ErrorKind::UnfinishedToken,
        Decoded::Invalid(_) => ErrorKind::InvalidUtf8,
        Decoded::Char(_) | Decoded::Nothing => ErrorKind::UnexpectedCharacter,
    };
    Ok(Unmatched { kind, end: recovered_end(cx, start..stopped_at)?, stopped_at })
}

/// Where the error for a failed token ends under `recover`. It covers at least one character.
#[inline]
pub(super) fn recovered_end(cx: &Context, failed: Span) -> Result<usize, NeedMore> {
    let end = match cx.automaton.options.recovery {
        Recovery::Prefix => failed.end,
        Recovery::Character => failed.start,
        Recovery::Line => {
            let ends_line = |byte: &u8| matches!(byte, b'\n' | b'\r');
            let length = cx.input.get(failed.clone()).iter().position(ends_line);
            length.map_or(failed.end, |length| failed.start + length)
        }
    };
    Ok(end.max(unit_end(cx, failed.start)?))
}

/// The end of the character, or of the invalid sequence, at `at`.
fn unit_end(cx: &Context, at: usize) -> Result<usize, NeedMore> {
    Ok(match first_unit(cx, at)? {
        Decoded::Char(char) => at + char.len_utf8(),
        Decoded::Invalid(length) => at + length,
        Decoded::Nothing => at + 1,
    })
}

/// The character at `at`. In a binary lexer there is none.
#[inline]
fn first_unit(cx: &Context, at: usize) -> Result<Decoded, NeedMore> {
    if cx.is_binary() { Ok(Decoded::Nothing) } else { cx.input.char_at(at) }
}

impl Engine {
    /// Ends lexing with an error that covers all the text that is not yet in an item.
    #[cold]
    pub(crate) fn fatal(&mut self, cx: &Context, kind: ErrorKind, message: String) -> Error {
        let at = self.state.next_scan();
        self.state_mut().take_next_scan();
        self.set_span(at.item_start()..cx.input.end().max(at.offset));
        self.stop();
        self.error(cx, kind, message)
    }
}

impl<R: Reach> Fallback<'_, '_, R> {
    /// Makes the item for a failed scan. Returns `None` if the text has joined a run of unmatched
    /// text that may go on.
    #[inline]
    pub(super) fn no_match(&mut self, miss: Miss, reach: usize) -> Result<Option<Event>, NeedMore> {
        let start = self.at.offset;
        let specials = self.specials();
        let merges = R::UNMATCHED && specials.unmatched.is_some() && specials.merges;
        // A run goes on by one character, since a token may begin inside the text that was read.
        let (miss, reach) = if merges { (Miss::AT_ONCE, start) } else { (miss, reach) };
        let found = unmatched(&self.cx, miss, start..reach)?;
        let variant =
            specials.unmatched.filter(|_| R::UNMATCHED && found.kind != ErrorKind::InvalidUtf8);
        if let Some(rule) = variant {
            if !merges {
                return Ok(Some(Event::Match(self.take_match(rule, found.end))));
            }
            self.at.unmatched_from.get_or_insert(start);
            self.at.offset = found.end + self.stray_bytes(found.end);
            return Ok(self.exceeds_limit(self.at.offset).then(|| self.too_long()));
        }
        if let Some(run) = self.take_unmatched() {
            return Ok(Some(run));
        }
        let is_one_byte = found.stopped_at == start && found.end == self.at.item_start() + 1;
        if is_one_byte && found.kind == ErrorKind::UnexpectedCharacter {
            self.take_until(found.end);
            return Ok(Some(Event::Fault(Fault::Stray)));
        }
        let begun = match miss.begun.filter(|_| found.stopped_at > start) {
            Some(rule) => Some((rule, unit_end(&self.cx, found.stopped_at)?)),
            None => None,
        };
        self.take_until(found.end);
        Ok(Some(Event::Fault(Fault::Unmatched { start, found, begun })))
    }

    /// How many bytes from `at` on are whole characters with which no token begins.
    fn stray_bytes(&self, at: usize) -> usize {
        let Context { automaton, mut input } = self.cx;
        if R::STREAM {
            input = self.engine.cut_at_barrier(&input, self.at.offset);
        }
        let rules = self.rules();
        let bytes = &input.from(at)
            [..automaton.table().count_strays(rules, input.byte_before(at), input.from(at))];
        if self.cx.is_binary() {
            return bytes.len();
        }
        core::str::from_utf8(bytes).map_or_else(|error| error.valid_up_to(), str::len)
    }

    /// The token for the run of unmatched text that ends where the scan starts, if there is one.
    #[inline]
    pub(super) fn take_unmatched(&mut self) -> Option<Event> {
        self.at.unmatched_from.filter(|_| R::UNMATCHED)?;
        let Some(rule) = self.specials().unmatched else {
            self.take_until(self.at.offset);
            return Some(Event::Fault(Fault::UnmatchedRun));
        };
        Some(Event::Match(self.take_match(rule, self.at.offset)))
    }

    #[cold]
    pub(super) fn foreign(&mut self, encoding: &'static str, length: usize) -> Event {
        self.stop_at(length);
        Event::Fault(Fault::Encoding(encoding))
    }

    #[cold]
    pub(super) fn too_long(&mut self) -> Event {
        let (start, limit, input) =
            (self.at.item_start(), self.engine.limits().max_token, self.cx.input);
        let end = start.saturating_add(limit).min(input.end());
        let end = if self.cx.is_binary() { end } else { input.whole_chars(start..end) };
        // A run of unmatched text may have gone past the limit, by as much as had arrived.
        let passed = self.at.unmatched_from.unwrap_or(self.at.offset);
        self.stop_at(end.max(passed));
        self.engine.state.set_phase(Phase::TooLong);
        Event::Fault(Fault::TooLong)
    }

    /// Makes the text up to `end` the last item, and ends lexing.
    fn stop_at(&mut self, end: usize) {
        self.take_until(end);
        self.engine.stop();
    }
}
