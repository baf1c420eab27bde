//! A peeked item that a checkpoint carries, since its callback must not run again.
//!
//! A checkpoint borrows nothing. So each field that borrows the text is kept as a span, and borrows
//! again from the text on which the checkpoint is resumed.

use alloc::borrow::Cow;
use alloc::vec::Vec;

use lexgen_core::input::Input;

use super::Build;
use super::Grammar;
use crate::error::cause::Probe;
use crate::{Error, Span};

pub(crate) struct Carried<G> {
    /// The item, with an empty slice in each borrowed field.
    item: Result<G, Error>,
    /// The spans of the borrowed fields, in order.
    spans: Vec<Span>,
}

/// Maps the bytes that a field borrows to the bytes that it should borrow instead.
#[doc(hidden)]
pub type Lender<'a, 'to> = &'a mut dyn FnMut(&[u8]) -> Option<&'to [u8]>;

impl<G: Grammar> Carried<G> {
    /// Returns `None` if a field cannot be cloned, or borrows anything other than the item's
    /// `text`. That text begins at offset `start`.
    pub(crate) fn of<T>(item: &Result<T, Error>, text: &[u8], start: usize) -> Option<Self>
    where
        T: Grammar<Owned = G>,
    {
        let mut spans = Vec::new();
        let mut note_span = |bytes: &[u8]| {
            let from = bytes.as_ptr().addr().wrapping_sub(text.as_ptr().addr());
            let from = if bytes.is_empty() { 0 } else { from };
            text.get(from..from.checked_add(bytes.len())?)?;
            spans.push(start + from..start + from + bytes.len());
            Some(&[][..])
        };
        let item = match item {
            Ok(token) => Ok(token.__detach(&mut note_span)?),
            Err(error) => Err(error.clone()),
        };
        Some(Carried { item, spans })
    }

    /// Makes the item borrow from `input`. Returns `None` if the text has changed so that it
    /// cannot.
    pub(crate) fn revive<'s, T, X>(&self, input: Input<'s>) -> Option<Result<T, Error>>
    where
        T: Build<'s, X, Owned = G>,
    {
        let mut spans = self.spans.iter().cloned();
        match &self.item {
            Ok(token) => T::__attach(token, &mut |_| Some(input.get(spans.next()?))).map(Ok),
            Err(error) => Some(Err(error.clone())),
        }
    }
}

/// A field that borrows only slices of the text.
#[doc(hidden)]
pub trait Relend {
    type Lent<'to>;
    fn relend<'to>(&self, lender: Lender<'_, 'to>) -> Option<Self::Lent<'to>>;
}

impl Relend for &[u8] {
    type Lent<'to> = &'to [u8];

    fn relend<'to>(&self, lender: Lender<'_, 'to>) -> Option<&'to [u8]> {
        lender(self)
    }
}

impl Relend for &str {
    type Lent<'to> = &'to str;

    fn relend<'to>(&self, lender: Lender<'_, 'to>) -> Option<&'to str> {
        core::str::from_utf8(lender(self.as_bytes())?).ok()
    }
}

macro_rules! relend_cow {
    ($($slice:ty),*) => {$(
        impl Relend for Cow<'_, $slice> {
            type Lent<'to> = Cow<'to, $slice>;

            fn relend<'to>(&self, lender: Lender<'_, 'to>) -> Option<Cow<'to, $slice>> {
                Some(match self {
                    Cow::Borrowed(slice) => Cow::Borrowed(slice.relend(lender)?),
                    Cow::Owned(owned) => Cow::Owned(owned.clone()),
                })
            }
        }
    )*};
}

relend_cow!(str, [u8]);

impl<F: Relend> Relend for Option<F> {
    type Lent<'to> = Option<F::Lent<'to>>;

    fn relend<'to>(&self, lender: Lender<'_, 'to>) -> Option<Self::Lent<'to>> {
        self.as_ref().map_or(Some(None), |field| field.relend(lender).map(Some))
    }
}

/// A method call on `&Probe(&field)` resolves to this trait if the field is [`Relend`], and else to
/// [`ViaNoRelend`].
#[doc(hidden)]
pub trait ViaRelend<F: Relend> {
    fn __lexgen_relend<'to>(self, lender: Lender<'_, 'to>) -> Option<F::Lent<'to>>;
}

impl<F: Relend> ViaRelend<F> for &Probe<'_, F> {
    fn __lexgen_relend<'to>(self, lender: Lender<'_, 'to>) -> Option<F::Lent<'to>> {
        self.0.relend(lender)
    }
}

#[doc(hidden)]
pub trait ViaNoRelend: Sized {
    fn __lexgen_relend<Lent>(self, _: Lender) -> Option<Lent> {
        None
    }
}

impl<F> ViaNoRelend for Probe<'_, F> {}
