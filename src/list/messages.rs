//! The errors that a parser makes with a cursor, and what they call each token.

use alloc::format;
use alloc::string::{String, ToString};
use core::fmt::{self, Display};

use super::kind::Naming;
use super::{Cursor, HasKind};
use crate::error::Quoted;
use crate::{Error, ErrorKind, Span};

const THE_END: &str = "the end of the input";
const A_LINE_END: &str = "a line end";

impl<T: HasKind> Cursor<'_, '_, T> {
    /// An [`UnexpectedToken`](ErrorKind::UnexpectedToken) error here, or the lexer's error if there
    /// is one here. At the end it [`is_incomplete`](Error::is_incomplete), and so it is on an empty
    /// token there, such as an `#[eof]`.
    ///
    /// The message calls the token by its `#[describe]`. Without one, it shows the token's text.
    ///
    #[doc = example!(
        r#"let error = Token::lex("").list().cursor().expected("an expression");"#,
        r#"assert_eq!(error.message(), "expected an expression, found the end of the input");"#,
        "assert!(error.is_incomplete());",
    )]
    #[cold]
    #[must_use]
    pub fn expected(&self, what: impl Display) -> Error {
        match self.error() {
            Some(error) => error.clone(),
            None => self.fail(format_args!("expected {what}, found {}", self.found())),
        }
    }

    /// An [`UnexpectedToken`](ErrorKind::UnexpectedToken) error for something that should have come
    /// before this place. Its span is empty, and lies at the end of the item before, which may be many
    /// lines up. At the start of the list, the span lies where this item begins.
    ///
    #[doc = example!(
        r#"let error = Token::lex("a\n\nb").list().cursor().ahead(1).missing(Token::Comma);"#,
        r#"assert_eq!(error.to_string(), "expected `,` at line 1, column 2");"#,
    )]
    #[cold]
    #[must_use]
    pub fn missing(&self, what: impl Display) -> Error {
        let offset = self.previous().map_or(self.span().start, |before| before.span().end);
        self.error_at(offset..offset, format!("expected {what}"))
    }

    /// An [`UnexpectedToken`](ErrorKind::UnexpectedToken) error at this item, with exactly this message.
    ///
    #[doc = example!(
        r#"let error = Token::lex(" break").list().cursor().fail("`break` outside a loop");"#,
        r#"assert_eq!(error.to_string(), "`break` outside a loop at line 1, column 2");"#,
    )]
    #[cold]
    #[must_use]
    pub fn fail(&self, message: impl Display) -> Error {
        self.error_at(self.span(), message.to_string())
    }

    fn error_at(&self, span: Span, message: String) -> Error {
        let place = self.list.stretch::<T::Slice>(span);
        Error::new(ErrorKind::UnexpectedToken, place, message)
            .incomplete_if(self.is_past_the_text())
    }

    fn is_past_the_text(&self) -> bool {
        self.span().start == self.list.text().input.end()
    }

    /// What a message calls the token here.
    fn found(&self) -> String {
        let Some(kind) = self.kind() else { return THE_END.into() };
        let text = self.list.text().input.get(self.span());
        let is_blank = text.iter().all(u8::is_ascii_whitespace);
        match T::__naming(&kind) {
            Naming::Displayed => kind.to_string(),
            _ if self.is_past_the_text() => THE_END.into(),
            _ if is_blank && text.iter().any(|byte| matches!(byte, b'\n' | b'\r')) => {
                A_LINE_END.into()
            }
            // The text of a token such as `Indent` would tell the reader less than its name does.
            _ if is_blank => kind.to_string(),
            _ => Quoted(text).to_string(),
        }
    }
}

/// Displays the kinds that a parser has expected as "a, b or c".
pub(super) struct Choice<'a, T: HasKind>(pub(super) &'a [T::Kind]);

impl<T: HasKind> Display for Choice<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        if self.0.is_empty() {
            return f.write_str("nothing");
        }
        for (index, kind) in self.0.iter().enumerate() {
            if index > 0 {
                f.write_str(if index + 1 == self.0.len() { " or " } else { ", " })?;
            }
            match T::__naming(kind) {
                Naming::Literal(literal) => write!(f, "{}", Quoted(literal))?,
                Naming::Eof => f.write_str(THE_END)?,
                Naming::Displayed | Naming::Unnamed => write!(f, "{kind}")?,
            }
        }
        Ok(())
    }
}
