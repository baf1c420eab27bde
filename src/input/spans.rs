//! Iterators that give each item's span with it.

use core::fmt;
use core::iter::FusedIterator;
use core::ops::{Deref, DerefMut};

use super::Tokens;
use crate::grammar::Grammar;
use crate::make::Build;
use crate::text::Slice;
use crate::{Error, Span};

macro_rules! with_spans {
    ($($(#[$doc:meta])* $name:ident, $method:ident, $next:ident -> $item:ty $(where [$($bound:tt)*])?: |$given:ident, $span:ident| $join:expr;)*) => {$(
        $(#[$doc])*
        /// It dereferences to the [`Tokens`] inside.
        pub struct $name<'s, T: Grammar, S: ?Sized = <T as Grammar>::Slice, X = <T as Grammar>::Extras>(
            Tokens<'s, T, S, X>,
        );

        impl<'s, T: Build<'s, X>, S: Slice + ?Sized, X> Tokens<'s, T, S, X> {
            $(#[$doc])*
            #[inline]
            #[must_use]
            pub fn $method(self) -> $name<'s, T, S, X> {
                $name(self)
            }
        }

        impl<'s, T: Build<'s, X>, S: Slice + ?Sized, X> Iterator for $name<'s, T, S, X>
        $(where $($bound)*)?
        {
            type Item = $item;

            #[inline(always)]
            fn next(&mut self) -> Option<$item> {
                let $given = self.0.$next()?;
                let $span = self.0.span();
                Some($join)
            }
        }

        impl<'s, T: Build<'s, X>, S: Slice + ?Sized, X> FusedIterator for $name<'s, T, S, X>
        $(where $($bound)*)?
        {
        }

        impl<'s, T: Build<'s, X>, S: Slice + ?Sized, X: Clone> Clone for $name<'s, T, S, X> {
            #[inline]
            fn clone(&self) -> Self {
                $name(self.0.clone())
            }
        }

        impl<'s, T: Grammar, S: ?Sized, X> Deref for $name<'s, T, S, X> {
            type Target = Tokens<'s, T, S, X>;

            fn deref(&self) -> &Self::Target {
                &self.0
            }
        }

        impl<T: Grammar, S: ?Sized, X> DerefMut for $name<'_, T, S, X> {
            fn deref_mut(&mut self) -> &mut Self::Target {
                &mut self.0
            }
        }

        impl<T: Grammar, S: ?Sized, X> fmt::Debug for $name<'_, T, S, X> {
            fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
                f.debug_tuple(stringify!($name)).field(&self.0).finish()
            }
        }
    )*};
}

with_spans! {
    /// Each token with its span, as `Ok((token, span))`. An error has its own.
    Spanned, spanned, next -> Result<(T, Span), Error>: |item, span| item.map(|token| (token, span));
    /// Each item with the span that it consumed, as `(item, span)`.
    WithSpans, with_spans, next -> (Result<T, Error>, Span): |item, span| (item, span);
    /// Each item of [`next_own`](Tokens::next_own) with its span, as logos's `spanned()` gives it.
    WithOwnErrors, with_own_errors, next_own -> (Result<T, T::OwnError>, Span)
        where [T::OwnError: Default + Send + 'static]: |item, span| (item, span);
}
