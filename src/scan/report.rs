//! Turns a fault into an [`Error`], with its location and its message.

use alloc::format;
use alloc::string::String;

use lexgen_core::nfa::RuleId;

use super::{Engine, Fault, Unmatched};
use crate::error::{Message, Quoted};
use crate::text::Context;
use crate::{Error, ErrorKind};

impl Engine {
    /// The fault must belong to the current item.
    #[cold]
    pub(crate) fn report(&self, cx: &Context, fault: Fault) -> Error {
        let text = Quoted(cx.input.get(self.span()));
        let (kind, message) = match fault {
            Fault::Stray => return self.stray(cx),
            Fault::Unmatched { start, found, begun } => {
                let message = unmatched_message(cx, start, &found, begun);
                return self.error(cx, found.kind, message).stopping_at(found.stopped_at);
            }
            Fault::Unclosed { mode, opener } => {
                let name = cx.automaton.names.mode(mode);
                let message = format!("the input ends inside mode `{name}`");
                let locate = |opener| self.stretch(cx, opener);
                let opener = opener.or_else(|| self.state.last_closed_opener(locate));
                return Error::new(ErrorKind::UnclosedMode, opener.unwrap_or_default(), message);
            }
            Fault::UnmatchedRun => (ErrorKind::UnexpectedCharacter, format!("unexpected {text}")),
            Fault::Unfinished(rule) => (ErrorKind::UnfinishedToken, ends_inside(cx, rule)),
            Fault::InvalidInside(span) => {
                let invalid = Quoted(cx.input.get(span));
                (ErrorKind::InvalidUtf8, format!("invalid UTF-8 {invalid} inside the token"))
            }
            Fault::Encoding(name) => {
                let message = format!(
                    "the input is {name}, not UTF-8; decode it first, for example by passing an \
                     `encoding_rs_io` reader to `lex_reader`"
                );
                (ErrorKind::Encoding, message)
            }
            Fault::TooLong => {
                let limit = self.limits().max_token;
                let message = format!("the limit of {limit} bytes is too small for the token");
                (ErrorKind::TokenTooLong, message)
            }
            Fault::TooDeep => {
                let limit = self.limits().max_depth;
                (ErrorKind::ModeTooDeep, format!("modes nest deeper than the limit of {limit}"))
            }
            Fault::NothingToPop if text.0.is_empty() => {
                (ErrorKind::NothingToPop, "a mode is popped, but none is pushed".into())
            }
            Fault::NothingToPop => {
                (ErrorKind::NothingToPop, format!("{text} pops a mode, but none is pushed"))
            }
            Fault::NoProgress { start } => {
                let text = Quoted(cx.input.get(start..self.span().end));
                (ErrorKind::NoProgress, format!("a callback keeps giving back all of {text}"))
            }
        };
        self.error(cx, kind, message)
    }

    /// An error that covers the current item.
    pub(crate) fn error(
        &self,
        cx: &Context,
        kind: ErrorKind,
        message: impl Into<Message>,
    ) -> Error {
        Error::new(kind, self.stretch(cx, self.span()), message)
    }

    /// The error for an item of one byte that begins no token.
    #[inline]
    pub(crate) fn stray(&self, cx: &Context) -> Error {
        match *cx.input.get(self.span()) {
            [byte @ b' '..=b'~'] if !cx.is_binary() => {
                Error::stray(byte, self.position(self.span(), cx.input.base, || *cx))
            }
            ref bytes => {
                let unit = if cx.is_binary() { "byte" } else { "character" };
                let message = format!("unexpected {unit} {}", Quoted(bytes));
                self.error(cx, ErrorKind::UnexpectedCharacter, message)
                    .stopping_at(self.span().start)
            }
        }
    }
}

fn unmatched_message(
    cx: &Context,
    start: usize,
    found: &Unmatched,
    begun: Option<(RuleId, usize)>,
) -> String {
    let text = Quoted(cx.input.get(start..found.end));
    match (found.kind, begun) {
        (ErrorKind::InvalidUtf8, _) => format!("invalid UTF-8 {text}"),
        (ErrorKind::UnfinishedToken, Some((rule, _))) => ends_inside(cx, rule),
        (_, Some((rule, culprit_end))) => {
            let culprit = Quoted(cx.input.get(found.stopped_at..culprit_end));
            let name = cx.automaton.names.rule(rule);
            format!(
                "unexpected {text}: it begins {name} but does not complete it, failing at {culprit}"
            )
        }
        _ if cx.is_binary() => format!("unexpected byte {text}"),
        _ if cx.input.whole_chars(start..found.end - 1) > start => format!("unexpected {text}"),
        _ => format!("unexpected character {text}"),
    }
}

fn ends_inside(cx: &Context, rule: RuleId) -> String {
    format!("the input ends inside {}", cx.automaton.names.rule(rule))
}
