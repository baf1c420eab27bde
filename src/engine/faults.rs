//! The engine's errors: what each covers, and its words.

use alloc::format;
use alloc::string::String;

use lexgen_core::input::{Decoded, NeedMore};
use lexgen_core::nfa::RuleId;
use lexgen_core::simulation::Miss;

use super::{Context, Engine, Event};
use crate::error::Quoted;
use crate::{Error, ErrorKind, Span};

/// The kind and the end of the error where a scan from `start` found no match: all the whole
/// characters that could have begun a token, and at least one.
pub(crate) fn unmatched(
    cx: &Context,
    miss: Miss,
    read: Span,
) -> Result<(ErrorKind, usize), NeedMore> {
    let binary = cx.automaton.binary;
    let end = if binary { read.end } else { cx.input.whole_chars(read.clone()) };
    if end > read.start {
        let unfinished = miss.starved && end == read.end;
        return Ok((
            if unfinished { ErrorKind::UnfinishedToken } else { ErrorKind::UnexpectedCharacter },
            end,
        ));
    }
    let first = if binary { Decoded::Nothing } else { cx.input.char_at(end)? };
    Ok(match first {
        Decoded::Char(char) => (ErrorKind::UnexpectedCharacter, end + char.len_utf8()),
        Decoded::Invalid(length) => (ErrorKind::InvalidUtf8, end + length),
        Decoded::Nothing => (ErrorKind::UnexpectedCharacter, end + 1),
    })
}

impl Context<'_> {
    fn rule_name(&self, rule: RuleId) -> &str {
        self.automaton.program().rules.get(usize::from(rule.0)).map_or("", |rule| &rule.name)
    }
}

impl Engine {
    /// An error over the current item.
    #[cold]
    pub(crate) fn error(&self, cx: &Context, kind: ErrorKind, message: String) -> Error {
        Error::new(kind, self.span.clone(), self.position(cx, self.span.start), message)
    }

    /// An error over all that has arrived and is not yet an item, after which lexing ends.
    #[cold]
    pub(crate) fn fatal(&mut self, cx: &Context, kind: ErrorKind, message: String) -> Error {
        self.cursor = self.cursor();
        self.fatal_until(cx, cx.input.end().max(self.cursor), kind, message)
    }

    fn fatal_until(&mut self, cx: &Context, end: usize, kind: ErrorKind, message: String) -> Error {
        self.take_until(end);
        self.stop();
        self.error(cx, kind, message)
    }

    #[cold]
    pub(super) fn no_match(
        &mut self,
        cx: &Context,
        miss: Miss,
        reach: usize,
        variant: Option<RuleId>,
    ) -> Result<Event, NeedMore> {
        let start = self.cursor;
        let (kind, end) = unmatched(cx, miss, start..reach)?;
        if let (ErrorKind::UnfinishedToken, Some(rule), None) = (kind, miss.begun, variant) {
            return Ok(Event::Error(self.unfinished(cx, rule)));
        }
        self.take_until(end);
        let text = Quoted(cx.input.get(start..end));
        let message = match (kind, variant, miss.begun.filter(|_| end <= reach)) {
            (ErrorKind::InvalidUtf8, ..) => format!("invalid UTF-8 {text}"),
            (_, Some(rule), _) => return Ok(Event::matched(rule)),
            (.., Some(rule)) => format!(
                "unexpected {text}: it begins `{}` but does not complete it",
                cx.rule_name(rule)
            ),
            _ if cx.automaton.binary => format!("unexpected byte {text}"),
            _ if cx.input.whole_chars(start..end - 1) > start => format!("unexpected {text}"),
            _ => format!("unexpected character {text}"),
        };
        Ok(Event::Error(self.error(cx, kind, message)))
    }

    #[cold]
    pub(super) fn unfinished(&mut self, cx: &Context, rule: RuleId) -> Error {
        self.take_until(cx.input.end().max(self.cursor));
        self.error(
            cx,
            ErrorKind::UnfinishedToken,
            format!("the input ends inside `{}`", cx.rule_name(rule)),
        )
    }

    /// Reports the innermost mode, and closes them all.
    #[cold]
    pub(super) fn unclosed(&mut self, cx: &Context) -> Error {
        let name = &cx.automaton.program().mode(self.modes.current).name;
        let message = format!("the input ends inside mode `{name}`, which was opened");
        let (opener, position) = self
            .modes
            .top()
            .map(|top| (top.opener.clone(), top.position.get()))
            .unwrap_or_default();
        let position = position.unwrap_or_else(|| self.position(cx, opener.start));
        while self.modes.pop() {}
        self.take_until(self.cursor);
        Error::new(ErrorKind::UnclosedMode, opener, position, message)
    }

    #[cold]
    pub(super) fn foreign(&mut self, cx: &Context, encoding: &str, length: usize) -> Error {
        let message = format!(
            "the input is {encoding}, not UTF-8; decode it first, for example by passing an \
             `encoding_rs_io` reader to `lex_reader`"
        );
        self.fatal_until(cx, length, ErrorKind::Encoding, message)
    }

    #[cold]
    pub(super) fn too_long(&mut self, cx: &Context) -> Error {
        let (start, limit) = (self.item_start(), self.max_token);
        let end = start.saturating_add(limit).min(cx.input.end());
        let end = if cx.automaton.binary { end } else { cx.input.whole_chars(start..end) };
        let message = format!("the limit of {limit} bytes is too small for the token that begins");
        self.fatal_until(cx, end.max(self.cursor), ErrorKind::TokenTooLong, message)
    }

    #[cold]
    pub(super) fn too_deep(&self, cx: &Context) -> Error {
        let message = format!("modes nest deeper than the limit of {}", self.modes.max_depth);
        self.error(cx, ErrorKind::ModeTooDeep, message)
    }

    #[cold]
    pub(super) fn nothing_to_pop(&self, cx: &Context) -> Error {
        let message =
            format!("{} pops a mode, but none is pushed", Quoted(cx.input.get(self.span.clone())));
        self.error(cx, ErrorKind::NothingToPop, message)
    }
}
