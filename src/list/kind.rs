//! Which variant a token is.

use alloc::vec::Vec;
use core::fmt::Display;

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

    #[doc(hidden)]
    fn __naming(kind: &Self::Kind) -> Naming;

    #[doc(hidden)]
    const __KEEPS_BOM: bool;
}

/// What the derive knows of a kind that a message can use in place of the variant's name.
#[derive(Clone, Copy, Debug)]
pub enum Naming {
    /// The kind displays as its `#[describe]`, or as its only literal.
    Displayed,
    /// The first `#[token]` of a variant that has other rules too.
    Literal(&'static [u8]),
    /// The variant's only rules are `#[eof]`.
    Eof,
    /// The kind displays as the variant's name.
    Unnamed,
}

mod sealed {
    pub trait Sealed<K> {}
}

/// One kind, or an array or a slice of them, as [`at`](super::Cursor::at), [`eat`](super::Cursor::eat)
/// and [`expect`](super::Cursor::expect) take them. No other type can implement it.
///
/// A parser uses this trait to wrap those methods:
///
#[doc = example!(
    "use lexgen::list::{Cursor, Kinds};",
    "",
    "fn skip_to(p: &mut Cursor<Token>, kinds: impl Kinds<Token>) {",
    "    while !p.is_at_end() && !p.at(kinds.as_slice()) {",
    "        p.bump();",
    "    }",
    "}",
    "",
    r#"let list = Token::lex("a b )").list();"#,
    "let mut p = list.cursor();",
    "skip_to(&mut p, [Token::Comma, Token::Close]);",
    "assert_eq!(p.index(), 2);",
)]
#[diagnostic::on_unimplemented(
    message = "expected a `{K}`, or an array or a slice of them",
    label = "this is a `{Self}`"
)]
pub trait Kinds<K>: sealed::Sealed<K> {
    /// The kinds. A slice implements this trait too, so the result can be passed on many times.
    fn as_slice(&self) -> &[K];
}

macro_rules! kinds {
    ($([$($generics:tt)*] $type:ty: |$this:ident| $slice:expr;)*) => {$(
        impl<K, $($generics)*> sealed::Sealed<K> for $type {}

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
