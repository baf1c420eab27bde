//! Iterators that give each item's span with it.

use core::fmt;
use core::iter::FusedIterator;
use core::ops::{Deref, DerefMut};

use super::Tokens;
use crate::text::Slice;
use crate::token::Build;
use crate::token::Grammar;
use crate::{Error, Span};

impl<'s, T: Build<'s, X>, S: Slice + ?Sized, X> Tokens<'s, T, S, X> {
    /// Each token with its span, as `Ok((token, span))`. An error has its own.
    ///
    #[doc = example!(
        r#"assert_eq!(Token::lex(" a").spanned().next(), Some(Ok((Token::Name, 1..2))));"#,
    )]
    #[inline]
    #[must_use]
    pub fn spanned(self) -> Spanned<'s, T, S, X> {
        Spanned(self)
    }

    /// Each item with the span that it consumed, as `(item, span)`.
    ///
    #[doc = example!(
        r#"assert_eq!(Token::lex(" a").with_spans().next(), Some((Ok(Token::Name), 1..2)));"#,
    )]
    #[inline]
    #[must_use]
    pub fn with_spans(self) -> WithSpans<'s, T, S, X> {
        WithSpans(self)
    }

    /// Each item of [`next_own`](Tokens::next_own) with its span, as logos's `spanned()` gives it.
    ///
    #[doc = example!(
        r#"assert!(Token::lex("a?").with_own_errors().eq([(Ok(Token::Name), 0..1), (Err(()), 1..2)]));"#,
    )]
    #[inline]
    #[must_use]
    pub fn with_own_errors(self) -> WithOwnErrors<'s, T, S, X> {
        WithOwnErrors(self)
    }
}

macro_rules! with_spans {
    ($($(#[$doc:meta])* $name:ident, $next:ident -> $item:ty $(where [$($bound:tt)*])?: |$given:ident, $span:ident| $join:expr;)*) => {$(
        $(#[$doc])*
        /// It dereferences to the [`Tokens`] inside.
        pub struct $name<'s, T: Grammar, S: ?Sized = <T as Grammar>::Slice, X = <T as Grammar>::Extras>(
            Tokens<'s, T, S, X>,
        );

        impl<'s, T: Build<'s, X>, S: Slice + ?Sized, X> Iterator for $name<'s, T, S, X>
        $(where $($bound)*)?
        {
            type Item = $item;

            #[inline(always)]
            fn next(&mut self) -> Option<$item> {
                let $given = self.0.$next()?;
                let $span = self.0.span_just_taken();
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
    /// The iterator of [`spanned`](Tokens::spanned).
    Spanned, next -> Result<(T, Span), Error>: |item, span| item.map(|token| (token, span));
    /// The iterator of [`with_spans`](Tokens::with_spans).
    WithSpans, next -> (Result<T, Error>, Span): |item, span| (item, span);
    /// The iterator of [`with_own_errors`](Tokens::with_own_errors).
    WithOwnErrors, next_own -> (Result<T, T::OwnError>, Span)
        where [T::OwnError: Clone + Default + Send + 'static]: |item, span| (item, span);
}
