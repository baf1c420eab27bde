//! Cuts slices out of the input, as `str` or as `[u8]`.

use core::str::Utf8Error;

use lexgen_core::input::Input;
use lexgen_core::raw::{self, Utf8Checker};

use crate::Span;

/// `str` or `[u8]`.
pub trait Slice: AsRef<[u8]> + raw::Bytes + 'static {
    /// What an `extend` callback is fed: `char` or `u8`.
    type Unit: Unit;

    #[doc(hidden)]
    fn __from_str(text: &str) -> &Self;

    #[doc(hidden)]
    fn __to_str(&self) -> Result<&str, Utf8Error>;

    #[doc(hidden)]
    fn __text(&self, base: usize) -> Text<'_>;

    #[doc(hidden)]
    fn __valid_prefix<'s>(checker: &Utf8Checker<'_, 's>, indices: Span) -> &'s Self;

    #[doc(hidden)]
    fn __cut<'s>(text: &Text<'s>, span: Span) -> &'s Self;
}

/// To check this many bytes again is as quick as to look them up.
const SHORT_SLICE: usize = 64;

/// The input at hand.
#[doc(hidden)]
#[derive(Clone, Copy, Debug)]
pub struct Text<'s> {
    pub(crate) input: Input<'s>,
    pub(crate) checked: Checked<'s>,
}

/// Which of the bytes at hand are known to be UTF-8.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Checked<'s> {
    All(&'s str),
    /// A stream checks its bytes as they arrive, up to the first that is not UTF-8.
    Prefix(&'s str),
    Nothing,
}

impl<'s> Text<'s> {
    #[inline(always)]
    pub(crate) fn is_str(&self) -> bool {
        matches!(self.checked, Checked::All(_))
    }

    /// This text, marked as UTF-8 if it is.
    #[inline]
    pub(crate) fn checked(self) -> Self {
        if self.is_str() {
            return self;
        }
        let checked = core::str::from_utf8(self.input.bytes).map_or(Checked::Nothing, Checked::All);
        Text { checked, ..self }
    }

    /// All of the text, which must have been [checked](Text::checked) if `S` is `str`.
    pub(crate) fn whole<S: Slice + ?Sized>(&self) -> &'s S {
        if S::IS_STR && !self.is_str() {
            return S::__from_str(REPLACEMENT);
        }
        self.cut(self.input.base..self.input.end())
    }

    #[inline(always)]
    pub(crate) fn cut<S: Slice + ?Sized>(&self, span: Span) -> &'s S {
        S::__cut(self, span)
    }

    /// Like [`Text::cut`], for a span that may be asked for again and again as it grows.
    #[inline(always)]
    pub(crate) fn cut_again<S: Slice + ?Sized>(
        &self,
        span: Span,
        checker: Option<&Utf8Checker<'_, 's>>,
    ) -> &'s S {
        if checker.is_none() || span.len() <= SHORT_SLICE {
            return self.cut(span);
        }
        let valid: &S = self.cut_valid(span.clone(), checker);
        if valid.as_ref().len() == span.len() { valid } else { S::__from_str(REPLACEMENT) }
    }

    /// As much of the span as is valid, from its start. Without a checker, all of it must be.
    #[inline]
    pub(crate) fn cut_valid<S: Slice + ?Sized>(
        &self,
        span: Span,
        checker: Option<&Utf8Checker<'_, 's>>,
    ) -> &'s S {
        let base = self.input.base;
        match checker {
            Some(checker) => S::__valid_prefix(checker, span.start - base..span.end - base),
            None => self.cut(span),
        }
    }
}

impl Slice for str {
    type Unit = char;

    #[inline]
    fn __from_str(text: &str) -> &str {
        text
    }

    #[inline]
    fn __to_str(&self) -> Result<&str, Utf8Error> {
        Ok(self)
    }

    #[inline(always)]
    fn __text(&self, base: usize) -> Text<'_> {
        let bytes = self.as_bytes();
        Text {
            input: Input { bytes, base, origin: base, finished: true },
            checked: Checked::All(self),
        }
    }

    fn __valid_prefix<'s>(checker: &Utf8Checker<'_, 's>, indices: Span) -> &'s str {
        checker.valid_prefix(indices)
    }

    #[inline(always)]
    fn __cut<'s>(text: &Text<'s>, span: Span) -> &'s str {
        #[cold]
        #[inline(never)]
        fn check(bytes: &[u8]) -> &str {
            raw::to_str(bytes).unwrap_or(REPLACEMENT)
        }

        let base = text.input.base;
        let (start, end) = (span.start.wrapping_sub(base), span.end.wrapping_sub(base));
        match text.checked {
            Checked::All(all) => raw::substr(all, start, end).unwrap_or(REPLACEMENT),
            Checked::Prefix(prefix) => match raw::substr(prefix, start, end) {
                Some(slice) => slice,
                None => check(text.input.get(span)),
            },
            Checked::Nothing => raw::to_str(text.input.get(span)).unwrap_or(REPLACEMENT),
        }
    }
}

/// What stands for text that is not UTF-8.
const REPLACEMENT: &str = "\u{FFFD}";

impl Slice for [u8] {
    type Unit = u8;

    #[inline]
    fn __from_str(text: &str) -> &[u8] {
        text.as_bytes()
    }

    #[inline]
    fn __to_str(&self) -> Result<&str, Utf8Error> {
        raw::to_str(self)
    }

    #[inline(always)]
    fn __text(&self, base: usize) -> Text<'_> {
        let input = Input { bytes: self, base, origin: base, finished: true };
        Text { input, checked: Checked::Nothing }
    }

    #[inline]
    fn __valid_prefix<'s>(checker: &Utf8Checker<'_, 's>, indices: Span) -> &'s [u8] {
        checker.bytes().get(indices).unwrap_or_default()
    }

    #[inline]
    fn __cut<'s>(text: &Text<'s>, span: Span) -> &'s [u8] {
        text.input.get(span)
    }
}

/// The engine passes a binary lexer's bytes as the characters of the same number.
#[doc(hidden)]
pub trait Unit: Copy + 'static {
    fn from_char(char: char) -> Self;
    fn encode(self, buffer: &mut [u8; 4]) -> &[u8];
}

impl Unit for char {
    #[inline]
    fn from_char(char: char) -> char {
        char
    }

    #[inline]
    fn encode(self, buffer: &mut [u8; 4]) -> &[u8] {
        self.encode_utf8(buffer).as_bytes()
    }
}

impl Unit for u8 {
    #[inline]
    fn from_char(char: char) -> u8 {
        char as u8
    }

    #[inline]
    fn encode(self, buffer: &mut [u8; 4]) -> &[u8] {
        buffer[0] = self;
        &buffer[..1]
    }
}
