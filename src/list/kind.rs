//! Which variant a token is.

use alloc::vec::Vec;
use core::fmt::{self, Display};

use crate::Grammar;

/// A token type with `#[lexer(kind = ...)]`, which a [`Cursor`](crate::Cursor) needs.
///
/// ```
/// use lexgen::{HasKind, Lexer};
///
/// #[derive(Lexer)]
/// #[lexer(kind = Kind)]
/// enum Token {
///     #[regex("[0-9]+")]
///     #[describe("a number")]
///     Int(u32),
/// }
///
/// fn describe(token: &impl HasKind) -> String {
///     token.kind().to_string()
/// }
///
/// assert_eq!(describe(&Token::Int(1)), "a number");
/// ```
#[diagnostic::on_unimplemented(
    message = "`{Self}` has no kinds, which a list of tokens needs",
    label = "needs `#[lexer(kind = ...)]`",
    note = "add `#[lexer(kind = Kind)]` to the enum, or `#[lexer(kind = Self)]` if it has no fields"
)]
pub trait HasKind: Grammar {
    /// An enum with the same variants and no fields. It displays as a message should name the token.
    type Kind: Display;

    /// Which variant this is.
    fn kind(&self) -> Self::Kind;

    #[doc(hidden)]
    fn __is_trivia(&self) -> bool;
}

/// One kind, or an array or a slice of them.
#[diagnostic::on_unimplemented(
    message = "expected a `{K}`, or an array or a slice of them",
    label = "this is a `{Self}`"
)]
pub trait Kinds<K> {
    fn as_slice(&self) -> &[K];
}

macro_rules! kinds {
    ($([$($generics:tt)*] $type:ty: |$this:ident| $slice:expr;)*) => {$(
        #[diagnostic::do_not_recommend]
        impl<K, $($generics)*> Kinds<K> for $type {
            #[inline]
            fn as_slice(&self) -> &[K] {
                let $this = self;
                $slice
            }
        }
    )*};
}

kinds! {
    [] K: |kind| core::slice::from_ref(kind);
    [] &K: |kind| core::slice::from_ref(*kind);
    [const N: usize] [K; N]: |kinds| kinds;
    [const N: usize] &[K; N]: |kinds| *kinds;
    [] &[K]: |kinds| kinds;
    [] &Vec<K>: |kinds| kinds;
}

/// Displays kinds as "a, b or c".
pub(super) struct Choice<'a, K>(pub(super) &'a [K]);

impl<K: Display> Display for Choice<'_, K> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let Some((first, others)) = self.0.split_first() else { return f.write_str("nothing") };
        write!(f, "{first}")?;
        for (index, kind) in others.iter().enumerate() {
            write!(f, "{}{kind}", if index + 1 == others.len() { " or " } else { ", " })?;
        }
        Ok(())
    }
}
