//! The two forms of an error: an [`Error`] with its place and words, or the enum's own type.

use core::any::Any;
use core::marker::PhantomData;

use crate::{Error, ErrorKind};

/// The form that the caller has asked for.
#[doc(hidden)]
pub trait ErrorForm {
    type Error;

    /// An error that is no callback's.
    fn make(describe: impl FnOnce() -> Error) -> Self::Error;

    /// The same error as one that a peek has made.
    fn convert(error: Error) -> Self::Error;

    fn slot(error: &mut Option<Self::Error>) -> ErrorSlot<'_>;
}

pub(crate) struct Located;

impl ErrorForm for Located {
    type Error = Error;

    #[inline]
    fn make(describe: impl FnOnce() -> Error) -> Error {
        describe()
    }

    #[inline]
    fn convert(error: Error) -> Error {
        error
    }

    #[inline]
    fn slot(error: &mut Option<Error>) -> ErrorSlot<'_> {
        ErrorSlot::Located(error)
    }
}

pub(crate) struct Own<E>(PhantomData<E>);

impl<E: Clone + Default + Send + 'static> ErrorForm for Own<E> {
    type Error = E;

    #[inline]
    fn make(_: impl FnOnce() -> Error) -> E {
        E::default()
    }

    #[cold]
    fn convert(error: Error) -> E {
        // A field's `FromStr` may fail with an `E` too.
        if error.kind() != ErrorKind::Callback {
            return E::default();
        }
        // A clone of the lexer may share the cause, which then cannot be moved out.
        error.downcast().unwrap_or_else(|error| error.downcast_ref().cloned().unwrap_or_default())
    }

    #[inline]
    fn slot(error: &mut Option<E>) -> ErrorSlot<'_> {
        ErrorSlot::Own(error)
    }
}

/// Where a match leaves its error. A callback's type says nothing of the form.
#[doc(hidden)]
pub enum ErrorSlot<'a> {
    Located(&'a mut Option<Error>),
    Own(&'a mut (dyn OwnSlot + 'static)),
}

impl ErrorSlot<'_> {
    #[inline]
    pub(crate) fn reborrow(&mut self) -> ErrorSlot<'_> {
        match self {
            ErrorSlot::Located(slot) => ErrorSlot::Located(slot),
            ErrorSlot::Own(slot) => ErrorSlot::Own(*slot),
        }
    }
}

#[doc(hidden)]
pub trait OwnSlot: Send {
    /// Takes the value out of `cause` if that is an `Option` of the right type, or else the default.
    fn fill(&mut self, cause: &mut dyn Any);
}

impl<E: Default + Send + 'static> OwnSlot for Option<E> {
    fn fill(&mut self, cause: &mut dyn Any) {
        *self = Some(cause.downcast_mut().and_then(Option::take).unwrap_or_default());
    }
}
