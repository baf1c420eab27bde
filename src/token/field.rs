//! Fills a variant's field from the token's text, or from a group's.

use alloc::borrow::Cow;
use alloc::boxed::Box;
use alloc::format;
use alloc::rc::Rc;
use alloc::vec::Vec;
use core::convert::Infallible;
use core::str::{FromStr, Utf8Error};

use super::Grammar;
use super::{Match, NoToken};
use crate::error::Quoted;
use crate::error::cause::{Cause, Refusal};
use crate::text::Slice;
use crate::{ErrorKind, Span};

/// `How` keeps the implementations apart; inference picks the one that applies.
#[diagnostic::on_unimplemented(
    message = "a field of type `{Self}` cannot be filled from the token's text",
    label = "not `&str`, `&[u8]`, a `Cow` of either, `Vec<u8>`, a `Box`, `Rc` or `Arc` of `str`, or a type with `FromStr`",
    note = "implement `FromStr` for it, or give the rule a callback that returns it"
)]
pub trait FromText<'s, How>: Sized {
    type Err;
    fn from_text<S: Slice + ?Sized>(text: &'s S) -> Result<Result<Self, Self::Err>, Utf8Error>;
}

pub struct Parsed;
pub struct Taken;

#[diagnostic::do_not_recommend]
impl<'s, T: FromStr> FromText<'s, Parsed> for T {
    type Err = T::Err;

    #[inline(always)]
    fn from_text<S: Slice + ?Sized>(text: &'s S) -> Result<Result<T, T::Err>, Utf8Error> {
        text.__to_str().map(str::parse)
    }
}

macro_rules! taken {
    ($($type:ty: |$text:ident| $value:expr;)*) => {$(
        #[diagnostic::do_not_recommend]
        impl<'s> FromText<'s, Taken> for $type {
            type Err = Infallible;

            #[inline(always)]
            fn from_text<S: Slice + ?Sized>($text: &'s S) -> Result<Result<Self, Infallible>, Utf8Error> {
                Ok(Ok($value))
            }
        }
    )*};
}

taken! {
    &'s str: |text| text.__to_str()?;
    Cow<'s, str>: |text| Cow::Borrowed(text.__to_str()?);
    &'s [u8]: |text| text.as_ref();
    Cow<'s, [u8]>: |text| Cow::Borrowed(text.as_ref());
    Vec<u8>: |text| text.as_ref().to_vec();
    Box<str>: |text| text.__to_str()?.into();
    Rc<str>: |text| text.__to_str()?.into();
}

#[cfg(target_has_atomic = "ptr")]
taken! {
    alloc::sync::Arc<str>: |text| text.__to_str()?.into();
}

/// A field, and where its text is.
#[derive(Clone, Copy)]
pub struct Field {
    /// The field's name in error messages.
    pub name: &'static str,
    /// The indices of the groups that have the field's name. If there are none, the text is the
    /// whole token.
    pub groups: &'static [usize],
}

impl Field {
    #[inline(always)]
    fn span<T: Grammar, X>(self, found: &Match<T, X>) -> Option<Span> {
        if self.groups.is_empty() {
            return Some(found.own_span());
        }
        let (captures, groups) = found.groups()?;
        self.groups.iter().rev().find_map(|&index| captures.span(groups, index))
    }

    #[inline(always)]
    fn convert<'s, V: FromText<'s, How>, How, T: Grammar, X>(
        self,
        found: &mut Match<'_, 's, T, X>,
        span: Span,
        keep: fn(V::Err) -> Refusal<V::Err>,
    ) -> Result<V, NoToken> {
        match V::from_text(found.text().cut::<T::Slice>(span.clone())) {
            Ok(Ok(value)) => Ok(value),
            Ok(Err(error)) => Err(self.fail(found, span, Some(keep(error)))),
            Err(error) => {
                let refusal = Refusal::new(|error, _| Some(Cause::new(error)), error);
                Err(self.fail(found, span, Some(refusal)))
            }
        }
    }

    #[inline]
    fn fail<T: Grammar, X, E>(
        self,
        found: &mut Match<T, X>,
        span: Span,
        refusal: Option<Refusal<E>>,
    ) -> NoToken {
        found.fail(span, ErrorKind::Conversion, refusal, |text, _| cannot_convert(text, self.name))
    }
}

#[cold]
fn cannot_convert(text: &[u8], name: &str) -> alloc::string::String {
    format!("cannot convert {} to {name}", Quoted(text))
}

/// The macro has checked that the field's group takes part in every match.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn fill<'s, V: FromText<'s, How, Err = E>, How, E, T: Grammar, X>(
    found: &mut Match<'_, 's, T, X>,
    field: Field,
    keep: fn(E) -> Refusal<E>,
) -> Result<V, NoToken> {
    match field.span(found) {
        Some(span) => field.convert(found, span, keep),
        None => Err(field.fail::<_, _, ()>(found, found.own_span(), None)),
    }
}

/// Like [`fill`], for a field whose group may take no part in the match.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn fill_optional<'s, V: FromText<'s, How, Err = E>, How, E, T: Grammar, X>(
    found: &mut Match<'_, 's, T, X>,
    field: Field,
    keep: fn(E) -> Refusal<E>,
) -> Result<Option<V>, NoToken> {
    field.span(found).map(|span| field.convert(found, span, keep)).transpose()
}
