//! Text that no rule matches, and the errors that end lexing: what each covers, and its words.

use alloc::format;
use alloc::string::String;

use lexgen_core::automaton::Recovery;
use lexgen_core::input::{Decoded, NeedMore};
use lexgen_core::nfa::RuleId;
use lexgen_core::scan::Miss;

use super::careful::{Careful, Event};
use super::{Context, Engine};
use crate::error::{Message, Quoted};
use crate::grammar::Specials;
use crate::{Error, ErrorKind, Span};

/// What becomes of a scan that found no match.
pub(crate) struct Unmatched {
    pub(crate) kind: ErrorKind,
    pub(crate) end: usize,
    /// The start of the character that no rule could take.
    pub(crate) stopped_at: usize,
}

/// The error covers all the whole characters of `read`, which could have begun a token, or as many
/// of them as `recover` allows, and at least one.
#[inline]
pub(crate) fn unmatched(cx: &Context, miss: Miss, read: Span) -> Result<Unmatched, NeedMore> {
    let start = read.start;
    let is_whole = cx.is_binary() || read.is_empty();
    let stopped_at = if is_whole { read.end } else { cx.input.whole_chars(read.clone()) };
    let (mut kind, first_end) = match first_unit(cx, start)? {
        Decoded::Char(char) => (ErrorKind::UnexpectedCharacter, start + char.len_utf8()),
        Decoded::Invalid(length) => (ErrorKind::InvalidUtf8, start + length),
        Decoded::Nothing => (ErrorKind::UnexpectedCharacter, start + 1),
    };
    if miss.starved && stopped_at == read.end {
        kind = ErrorKind::UnfinishedToken;
    }
    let end = match cx.automaton.options.recovery {
        Recovery::Prefix => stopped_at,
        Recovery::Character => first_end,
        Recovery::Line => {
            let ends_line = |byte: &u8| matches!(byte, b'\n' | b'\r');
            cx.input
                .get(start..stopped_at)
                .iter()
                .position(ends_line)
                .map_or(stopped_at, |it| start + it)
        }
    };
    Ok(Unmatched { kind, end: end.max(first_end), stopped_at })
}

/// The character at `at`. In a binary lexer there is none.
#[inline]
fn first_unit(cx: &Context, at: usize) -> Result<Decoded, NeedMore> {
    if cx.is_binary() { Ok(Decoded::Nothing) } else { cx.input.char_at(at) }
}

impl Engine {
    /// An error over the current item.
    #[inline(always)]
    pub(crate) fn error(
        &self,
        cx: &Context,
        kind: ErrorKind,
        message: impl Into<Message>,
    ) -> Error {
        Error::new(kind, self.stretch(cx, self.span()), message)
    }

    /// The error for [`Quick::Stray`](super::Quick::Stray). Some texts are full of them.
    #[inline(always)]
    pub(crate) fn stray(&self, cx: &Context) -> Error {
        if let (&[byte @ b' '..=b'~', ..], false) = (cx.input.from(self.span.start), cx.is_binary())
        {
            if let Some(position) = self.position_next_door(&cx.input) {
                return Error::stray(byte, position);
            }
        }
        self.lone_stray(cx)
    }

    #[inline(never)]
    fn lone_stray(&self, cx: &Context) -> Error {
        match *cx.input.get(self.span()) {
            [byte @ b' '..=b'~'] if !cx.is_binary() => Error::stray(byte, self.position(cx)),
            _ => self.odd_stray(cx),
        }
    }

    #[cold]
    fn odd_stray(&self, cx: &Context) -> Error {
        let unit = if cx.is_binary() { "byte" } else { "character" };
        let message = format!("unexpected {unit} {}", Quoted(cx.input.get(self.span())));
        self.error(cx, ErrorKind::UnexpectedCharacter, message).stopping_at(self.span.start)
    }

    /// An error over all that has arrived and is not yet an item, after which lexing ends.
    #[cold]
    pub(crate) fn fatal(&mut self, cx: &Context, kind: ErrorKind, message: String) -> Error {
        let mut careful = self.careful(cx, None, Specials::NONE);
        careful.fatal_until(cx.input.end().max(careful.at.cursor), kind, message)
    }
}

impl Careful<'_, '_> {
    /// `None` if the text has joined a run of unmatched text, which may go on.
    #[inline]
    pub(super) fn no_match(&mut self, miss: Miss, reach: usize) -> Result<Option<Event>, NeedMore> {
        let start = self.at.cursor;
        let found = unmatched(&self.cx, miss, start..reach)?;
        let variant = self.specials.unmatched.filter(|_| found.kind != ErrorKind::InvalidUtf8);
        if let Some(rule) = variant {
            if !self.specials.merges {
                return Ok(Some(Event::Match(self.take_match(rule, found.end))));
            }
            self.at.unmatched_from.get_or_insert(start);
            self.at.cursor = found.end + self.barren_bytes(found.end);
            return Ok(self.exceeds_limit(self.at.cursor).then(|| self.too_long()));
        }
        if let Some(run) = self.take_unmatched() {
            return Ok(Some(run));
        }
        let is_one_byte = found.stopped_at == start && found.end == self.at.item_start() + 1;
        if is_one_byte && found.kind == ErrorKind::UnexpectedCharacter {
            self.take_until(found.end);
            return Ok(Some(Event::Error(self.engine.stray(&self.cx))));
        }
        let message = self.words(&found, miss.begun.filter(|_| found.stopped_at > start))?;
        self.take_until(found.end);
        let error = self.engine.error(&self.cx, found.kind, message);
        Ok(Some(Event::Error(error.stopping_at(found.stopped_at))))
    }

    /// How many bytes from `at` on are whole characters with which no token begins.
    fn barren_bytes(&self, at: usize) -> usize {
        let Context { automaton, input } = self.cx;
        let mode = self.engine.mode();
        let bytes = &input.from(at)
            [..automaton.table().barren(mode, input.byte_before(at), input.from(at))];
        if self.cx.is_binary() {
            return bytes.len();
        }
        core::str::from_utf8(bytes).map_or_else(|error| error.valid_up_to(), str::len)
    }

    /// The token for the run of unmatched text that ends at the cursor, if there is one.
    #[inline]
    pub(super) fn take_unmatched(&mut self) -> Option<Event> {
        self.at.unmatched_from?;
        let Some(rule) = self.specials.unmatched else {
            // The parser has changed the mode in the middle of the run.
            let text = self.cx.input.get(self.at.item_start()..self.at.cursor);
            self.take_until(self.at.cursor);
            let message = format!("unexpected {}", Quoted(text));
            return Some(Event::Error(self.engine.error(
                &self.cx,
                ErrorKind::UnexpectedCharacter,
                message,
            )));
        };
        Some(Event::Match(self.take_match(rule, self.at.cursor)))
    }

    #[inline]
    fn words(&self, found: &Unmatched, begun: Option<RuleId>) -> Result<Message, NeedMore> {
        let (cx, start) = (&self.cx, self.at.cursor);
        let bytes = cx.input.get(start..found.end);
        let text = Quoted(bytes);
        Ok(Message::from(match (found.kind, begun) {
            (ErrorKind::InvalidUtf8, _) => format!("invalid UTF-8 {text}"),
            (ErrorKind::UnfinishedToken, Some(rule)) => ends_inside(cx, rule),
            (_, Some(rule)) => {
                let length = match first_unit(cx, found.stopped_at)? {
                    Decoded::Char(char) => char.len_utf8(),
                    Decoded::Invalid(length) => length,
                    Decoded::Nothing => 1,
                };
                let culprit = Quoted(cx.input.get(found.stopped_at..found.stopped_at + length));
                let name = cx.rule_name(rule);
                format!(
                    "unexpected {text}: it begins `{name}` but does not complete it, failing at {culprit}"
                )
            }
            _ if cx.is_binary() => format!("unexpected byte {text}"),
            _ if cx.input.whole_chars(start..found.end - 1) > start => format!("unexpected {text}"),
            _ => format!("unexpected character {text}"),
        }))
    }

    #[cold]
    pub(super) fn unfinished(&mut self, rule: RuleId) -> Event {
        self.take_until(self.cx.input.end().max(self.at.cursor));
        let message = ends_inside(&self.cx, rule);
        Event::Error(self.engine.error(&self.cx, ErrorKind::UnfinishedToken, message))
    }

    #[cold]
    pub(super) fn foreign(&mut self, encoding: &str, length: usize) -> Event {
        let message = format!(
            "the input is {encoding}, not UTF-8; decode it first, for example by passing an \
             `encoding_rs_io` reader to `lex_reader`"
        );
        Event::Error(self.fatal_until(length, ErrorKind::Encoding, message))
    }

    #[cold]
    pub(super) fn too_long(&mut self) -> Event {
        let (start, limit, input) = (self.at.item_start(), self.engine.max_token(), self.cx.input);
        let end = start.saturating_add(limit).min(input.end());
        let end = if self.cx.is_binary() { end } else { input.whole_chars(start..end) };
        // A run of unmatched text may have gone past the limit, by as much as had arrived.
        let passed = self.at.unmatched_from.unwrap_or(self.at.cursor);
        let message = format!("the limit of {limit} bytes is too small for the token that begins");
        Event::Error(self.fatal_until(end.max(passed), ErrorKind::TokenTooLong, message))
    }

    fn fatal_until(&mut self, end: usize, kind: ErrorKind, message: String) -> Error {
        self.take_until(end);
        self.engine.stop();
        self.engine.error(&self.cx, kind, message)
    }
}

fn ends_inside(cx: &Context, rule: RuleId) -> String {
    format!("the input ends inside `{}`", cx.rule_name(rule))
}
