//! The error that a lexer yields in place of a token.

pub(crate) mod cause;
mod form;
mod intern;
mod stray;

use alloc::boxed::Box;
use alloc::format;
use alloc::string::String;
use core::fmt;

pub use form::ErrorForm;
pub(crate) use form::{ErrorSlot, Located, Own};
pub(crate) use lexgen_core::quoted::{Escaped, Quoted};

use crate::text::{Position, Stretch};
use crate::{Location, Span};
use cause::Cause;

/// Why some of the input gave no token, and where.
///
/// Lexing goes on after it, except where its [`ErrorKind`] says otherwise. It displays as the
/// message followed by the line and column, which are the cause's if that is an `Error` too. Two errors are equal when their kinds, places and
/// messages are.
///
/// ```
/// use lexgen::{ErrorKind, Lexer};
///
/// #[derive(Lexer, Debug)]
/// enum Token {
///     #[regex(r#""[^"]*""#)]
///     Str,
/// }
///
/// let error = Token::lex("\"to be").next().unwrap().unwrap_err();
/// assert_eq!(error.kind(), ErrorKind::UnfinishedToken);
/// assert_eq!(error.span(), 0..6);
/// assert_eq!(error.to_string(), "the input ends inside `Str` at line 1, column 1");
/// ```
#[derive(Clone)]
pub struct Error(Inner);

#[derive(Clone)]
enum Inner {
    Boxed(Box<Details>),
    /// See [`stray`].
    Stray(u8, stray::Place),
}

#[derive(Clone)]
struct Details {
    kind: ErrorKind,
    stretch: Stretch,
    stopped_at: Option<usize>,
    is_incomplete: bool,
    message: Message,
    cause: Option<Cause>,
    /// Where an [`Error`] that is the cause says that it is, which is shown in place of the span.
    inner_place: Option<Box<str>>,
}

/// The commonest messages need no allocation of their own.
#[derive(Clone)]
pub(crate) enum Message {
    Fixed(&'static str),
    Made(String),
}

impl Message {
    fn as_str(&self) -> &str {
        match self {
            Message::Fixed(words) => words,
            Message::Made(words) => words,
        }
    }
}

impl From<String> for Message {
    fn from(words: String) -> Self {
        Message::Made(words)
    }
}

impl From<&'static str> for Message {
    fn from(words: &'static str) -> Self {
        Message::Fixed(words)
    }
}

/// The kinds of [`Error`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// No rule matches here, and more input would not help.
    UnexpectedCharacter,
    /// The input ended inside a token.
    UnfinishedToken,
    /// The input ended inside a pushed mode. The error's span is that of the match that pushed it.
    UnclosedMode,
    /// A text lexer met bytes that are not UTF-8.
    InvalidUtf8,
    /// The input begins with a UTF-16 or UTF-32 byte-order mark. Lexing ends.
    Encoding,
    /// A field could not be made from its text. For a named field, the span is its group's.
    Conversion,
    /// A callback returned an error, `None` or `false`, or called `fail_at`.
    Callback,
    /// A callback gave back all of its match, and lexing it again would not have ended.
    NoProgress,
    /// A mode was popped when none was pushed.
    NothingToPop,
    /// A push would pass the mode stack's depth limit. Unless the parser pushed, lexing ends.
    ModeTooDeep,
    /// A stream's token would pass the limit on its length. Lexing ends, unless you call `skip_through`.
    TokenTooLong,
    /// A stream is longer than a `usize` can count, or a list cannot hold a text or its errors. Lexing ends.
    OffsetOverflow,
    /// The reader is not ready, or its read timeout has passed. Call again to carry on.
    NotReady,
    /// The reader failed, or Unix says that its connection has timed out. Lexing ends.
    Io,
    /// An `invalid` rule matched. The span is that of its group `here`, if it has one.
    Invalid,
    /// A parser's [`Cursor`](crate::Cursor) was not at what it expected, or the parser has called
    /// [`fail`](crate::Cursor::fail).
    UnexpectedToken,
}

impl Error {
    #[inline]
    pub(crate) fn new(kind: ErrorKind, stretch: Stretch, message: impl Into<Message>) -> Self {
        Error(Inner::Boxed(Box::new(Details {
            kind,
            stretch,
            stopped_at: None,
            is_incomplete: matches!(kind, ErrorKind::UnfinishedToken | ErrorKind::UnclosedMode),
            message: message.into(),
            cause: None,
            inner_place: None,
        })))
    }

    /// For one printable ASCII character, at `start`, that begins no token.
    #[inline]
    pub(crate) fn stray(byte: u8, start: Position) -> Self {
        match stray::Place::of(start) {
            Some(place) => Error(Inner::Stray(byte, place)),
            None => Error::boxed_stray(byte, start),
        }
    }

    #[cold]
    fn boxed_stray(byte: u8, start: Position) -> Self {
        let message = format!("unexpected character `{}`", char::from(byte));
        Error::new(ErrorKind::UnexpectedCharacter, Stretch::of_one_column(start), message)
            .stopping_at(start.offset)
    }

    #[inline]
    fn details(&self) -> Option<&Details> {
        if let Inner::Boxed(details) = &self.0 { Some(details) } else { None }
    }

    #[inline]
    fn details_mut(&mut self) -> Option<&mut Details> {
        if let Inner::Boxed(details) = &mut self.0 { Some(details) } else { None }
    }

    #[inline]
    pub(crate) fn stopping_at(mut self, offset: usize) -> Self {
        if let Some(details) = self.details_mut() {
            details.stopped_at = Some(offset);
        }
        self
    }

    pub(crate) fn incomplete_if(mut self, is_incomplete: bool) -> Self {
        if let Some(details) = self.details_mut() {
            details.is_incomplete = is_incomplete;
        }
        self
    }

    /// The cause's words end the message, or are all of it.
    pub(crate) fn caused_by(mut self, cause: Option<Cause>) -> Self {
        if let (Some(details), Some(cause)) = (self.details_mut(), cause) {
            let own = details.message.as_str();
            let between = if own.is_empty() { "" } else { ": " };
            let mut message = format!("{own}{between}{}", cause.as_error());
            // `to_string` would add a second copy of the code that writes to a `String`.
            let place = cause.inner_error().map(|inner| format!("{}", Place(inner)));
            if let Some(place) = place.filter(|place| message.ends_with(place)) {
                message.truncate(message.len() - place.len());
                details.inner_place = Some(place.into());
            }
            details.message = message.into();
            details.cause = Some(cause);
        }
        self
    }

    /// The same error about another place.
    #[cfg(feature = "document")]
    pub(crate) fn moved_to(&self, stretch: Stretch, stopped_at: Option<usize>) -> Self {
        match &self.0 {
            Inner::Boxed(details) => Error(Inner::Boxed(Box::new(Details {
                stretch,
                stopped_at,
                ..Details::clone(details)
            }))),
            Inner::Stray(byte, _) => Error::stray(*byte, stretch.start),
        }
    }

    fn stretch(&self) -> Stretch {
        match &self.0 {
            Inner::Boxed(details) => details.stretch.clone(),
            Inner::Stray(_, place) => place.stretch(),
        }
    }

    fn own_cause(&self) -> Option<&Cause> {
        self.details()?.cause.as_ref()
    }

    /// What went wrong.
    ///
    #[doc = example!(
        r#"let error = Token::lex("?").next().unwrap().unwrap_err();"#,
        "assert_eq!(error.kind(), ErrorKind::UnexpectedCharacter);",
    )]
    #[must_use]
    pub fn kind(&self) -> ErrorKind {
        self.details().map_or(ErrorKind::UnexpectedCharacter, |details| details.kind)
    }

    /// The bytes at fault.
    ///
    #[doc = example!(
        r#"let error = Token::lex("\n €").next().unwrap().unwrap_err();"#,
        r#"assert_eq!((error.span(), error.location().to_string()), (2..5, "2:2".into()));"#,
    )]
    #[must_use]
    pub fn span(&self) -> Span {
        self.stretch().span
    }

    /// Where the span begins.
    #[must_use]
    pub fn location(&self) -> Location {
        self.stretch().start.location()
    }

    /// Where the span begins, with the column in UTF-16 units.
    #[must_use]
    pub fn utf16_location(&self) -> Location {
        self.stretch().start.utf16_location()
    }

    /// Where the span ends.
    #[must_use]
    pub fn end_location(&self) -> Location {
        self.stretch().end.location()
    }

    /// Where the span ends, with the column in UTF-16 units.
    #[must_use]
    pub fn utf16_end_location(&self) -> Location {
        self.stretch().end.utf16_location()
    }

    /// For text that no rule matches, the offset of the character that no rule could take, or of
    /// the end of the input if that came first.
    ///
    #[doc = example!(
        r#"let error = Token::lex("/a").next().unwrap().unwrap_err();"#,
        "assert_eq!((error.span(), error.stopped_at()), (0..1, Some(1)));",
    )]
    #[must_use]
    pub fn stopped_at(&self) -> Option<usize> {
        self.details().map_or_else(|| Some(self.span().start), |details| details.stopped_at)
    }

    /// The message without the place, for a report that shows the place itself.
    ///
    #[doc = example!(
        r#"let error = Token::lex("?").next().unwrap().unwrap_err();"#,
        r#"assert_eq!(error.message(), "unexpected character `?`");"#,
    )]
    #[must_use]
    pub fn message(&self) -> &str {
        match &self.0 {
            Inner::Boxed(details) => details.message.as_str(),
            Inner::Stray(byte, _) => stray::message(*byte),
        }
    }

    /// Whether more input could have mended it, so that a REPL should ask for another line. That is so
    /// for an unfinished token, an unclosed mode, an `invalid` rule that says `incomplete`, and a
    /// parser's error at the end.
    ///
    #[doc = example!(
        r#"assert!(Token::lex("/").next().unwrap().unwrap_err().is_incomplete());"#,
    )]
    #[must_use]
    pub fn is_incomplete(&self) -> bool {
        self.details().is_some_and(|details| details.is_incomplete)
    }

    /// The error that a callback, a conversion or the reader gave, if it is an `E`.
    ///
    /// A `&str` that a callback gave can be had as a `String`. It can be had as a `&'static str` too,
    /// unless it was a slice of the input.
    ///
    /// ```
    /// # use lexgen::Lexer;
    /// #[derive(Lexer, Clone, Debug, PartialEq)]
    /// enum Token {
    ///     #[regex("[0-9]+")]
    ///     Byte(u8),
    /// }
    ///
    /// let error = Token::lex("300").next().unwrap().unwrap_err();
    /// assert!(error.downcast_ref::<std::num::ParseIntError>().is_some());
    /// ```
    #[must_use]
    pub fn downcast_ref<E: 'static>(&self) -> Option<&E> {
        self.own_cause()?.downcast_ref()
    }

    /// The error that a callback, a conversion or the reader gave, by value.
    ///
    /// # Errors
    /// This error as it was, if its cause is no `E`. Also if the cause is not `Clone`, and a clone
    /// of this error still shares it.
    pub fn downcast<E: 'static>(mut self) -> Result<E, Error> {
        let Some(details) = self.details_mut() else { return Err(self) };
        match details.cause.take().map(Cause::downcast) {
            Some(Ok(value)) => return Ok(value),
            Some(Err(cause)) => details.cause = Some(cause),
            None => {}
        }
        Err(self)
    }
}

impl PartialEq for Error {
    fn eq(&self, other: &Self) -> bool {
        let key = |it: &Self| (it.kind(), it.span(), it.location());
        key(self) == key(other) && self.message() == other.message()
    }
}

impl Eq for Error {}

impl fmt::Debug for Error {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_struct("Error")
            .field("kind", &self.kind())
            .field("span", &self.span())
            .field("location", &format_args!("{}", self.location()))
            .field("message", &self.message())
            .finish()
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{}{}", self.message(), Place(self))
    }
}

/// What follows an error's message when it is displayed.
struct Place<'a>(&'a Error);

impl fmt::Display for Place<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let Place(error) = self;
        if let Some(Details { inner_place: Some(place), .. }) = error.details() {
            return f.write_str(place);
        }
        let link = match error.kind() {
            ErrorKind::UnclosedMode => ", which was opened",
            ErrorKind::TokenTooLong => " that begins",
            _ => "",
        };
        let Location { line, column } = error.location();
        write!(f, "{link} at line {line}, column {column}")
    }
}

impl core::error::Error for Error {
    fn source(&self) -> Option<&(dyn core::error::Error + 'static)> {
        Some(self.own_cause()?.as_error())
    }
}
