//! Reads what a callback returns.
//!
//! The `How` parameters keep the implementations apart, and inference picks the one that applies.
//! A variant with a field has just one for `Option` and one for `Result`, so that
//! `|m| m.slice().parse()` needs no type written out.

use alloc::format;

use super::Match;
use crate::cause::Cause;
use crate::error::Quoted;
use crate::lexer::Grammar;
use crate::{Error, ErrorKind};

/// A callback returns this to drop its match.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Skip;

/// A callback returns this to choose between a token and none.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Filter<T> {
    /// Makes the token, with this value.
    Emit(T),
    /// Drops the match.
    Skip,
}

/// A callback returns this to choose between a token, none and an error.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FilterResult<T, E> {
    /// Makes the token, with this value.
    Emit(T),
    /// Drops the match.
    Skip,
    /// Gives an [`Error`] with this cause.
    Error(E),
}

/// Why a match gives no token.
#[doc(hidden)]
pub enum NoToken {
    Skip,
    More,
    Error(Error),
}

/// The error of a callback that has none to give.
pub enum Never {}

/// `Error(None)` is a refusal without a cause.
type Verdict<V, E> = FilterResult<V, Option<E>>;

#[diagnostic::on_unimplemented(
    message = "this callback returns `{Self}`, but its variant holds `{V}`",
    label = "expected `{V}`, or an `Option`, `Result`, `Filter` or `FilterResult` of it, or `Skip`"
)]
pub trait Outcome<V, How> {
    type Error;
    fn verdict(self) -> Verdict<V, Self::Error>;
}

/// The verdict holds the token, if the callback has made one of its own.
#[diagnostic::on_unimplemented(
    message = "this callback returns `{Self}`, but its variant has no field for that",
    label = "expected `()`, `bool`, `Skip` or a token, or an `Option`, `Result` or `Filter` of one"
)]
pub trait UnitOutcome<T, How> {
    type Error;
    fn verdict(self) -> Verdict<Option<T>, Self::Error>;
}

pub struct Bare;
pub struct Wrapped;
pub struct Whole;

macro_rules! outcomes {
    ($([$($generics:tt)*] $trait:path, $type:ty => $value:ty, $error:ty: $verdict:expr;)*) => {$(
        #[diagnostic::do_not_recommend]
        impl<$($generics)*> $trait for $type {
            type Error = $error;

            #[inline]
            fn verdict(self) -> Verdict<$value, $error> {
                let verdict: fn(Self) -> Verdict<$value, $error> = $verdict;
                verdict(self)
            }
        }
    )*};
}

outcomes! {
    [V] Outcome<V, Bare>, V => V, Never: Verdict::Emit;
    [V] Outcome<V, Wrapped>, Skip => V, Never: |_| Verdict::Skip;
    [V] Outcome<V, Wrapped>, Option<V> => V, Never: |it| it.map_or(Verdict::Error(None), Verdict::Emit);
    [V, E] Outcome<V, Wrapped>, Result<V, E> => V, E: |it| it.map_or_else(|e| Verdict::Error(Some(e)), Verdict::Emit);
    [V] Outcome<V, Wrapped>, Filter<V> => V, Never: |it| match it {
        Filter::Emit(value) => Verdict::Emit(value),
        Filter::Skip => Verdict::Skip,
    };
    [V, E] Outcome<V, Wrapped>, FilterResult<V, E> => V, E: |it| match it {
        FilterResult::Emit(value) => Verdict::Emit(value),
        FilterResult::Skip => Verdict::Skip,
        FilterResult::Error(error) => Verdict::Error(Some(error)),
    };

    [T] UnitOutcome<T, Whole>, T => Option<T>, Never: |token| Verdict::Emit(Some(token));
    [T] UnitOutcome<T, Bare>, () => Option<T>, Never: |()| Verdict::Emit(None);
    [T] UnitOutcome<T, Bare>, Skip => Option<T>, Never: |_| Verdict::Skip;
    [T] UnitOutcome<T, Bare>, bool => Option<T>, Never: |it| if it { Verdict::Emit(None) } else { Verdict::Error(None) };
    [T, H, P: UnitOutcome<T, H, Error = Never>] UnitOutcome<T, (H,)>, Option<P> => Option<T>, Never: unwrap::<_, P, _, _>;
    [T, H, P: UnitOutcome<T, H, Error = Never>] UnitOutcome<T, (H,)>, Filter<P> => Option<T>, Never: unwrap::<_, P, _, _>;
    [T, H, P: UnitOutcome<T, H, Error = Never>, E] UnitOutcome<T, (H,)>, Result<P, E> => Option<T>, E: unwrap::<_, P, _, _>;
    [T, H, P: UnitOutcome<T, H, Error = Never>, E] UnitOutcome<T, (H,)>, FilterResult<P, E> => Option<T>, E: unwrap::<_, P, _, _>;
}

#[inline]
fn unwrap<O: Outcome<P, Wrapped>, P: UnitOutcome<T, How, Error = Never>, T, How>(
    outer: O,
) -> Verdict<Option<T>, O::Error> {
    match Outcome::verdict(outer) {
        Verdict::Emit(inner) => match UnitOutcome::verdict(inner) {
            Verdict::Emit(token) => Verdict::Emit(token),
            Verdict::Skip => Verdict::Skip,
            Verdict::Error(_) => Verdict::Error(None),
        },
        Verdict::Skip => Verdict::Skip,
        Verdict::Error(error) => Verdict::Error(error),
    }
}

#[diagnostic::on_unimplemented(
    message = "this callback's error `{Self}` does not convert to the lexer's `error = {E}`",
    note = "implement `From<{Self}>` for `{E}`"
)]
pub trait IntoError<E, How> {
    fn into_error(self) -> E;
}

#[diagnostic::do_not_recommend]
impl<E> IntoError<E, Bare> for Never {
    fn into_error(self) -> E {
        match self {}
    }
}

#[diagnostic::do_not_recommend]
impl<E, F: Into<E>> IntoError<E, Wrapped> for F {
    fn into_error(self) -> E {
        self.into()
    }
}

/// Converts a callback's error to the lexer's `error` type.
pub fn into_error<E, How>(error: impl IntoError<E, How>) -> E {
    error.into_error()
}

/// Gives a closure the type of its parameter.
#[inline]
pub fn call<'m, 's, T: Grammar, R>(
    found: &mut Match<'m, 's, T>,
    callback: impl FnOnce(&mut Match<'m, 's, T>) -> R,
) -> R {
    callback(found)
}

/// The field's value, from what the callback of variant `name` returned.
#[inline]
pub fn settle<V, O: Outcome<V, How>, How, T: Grammar>(
    outcome: O,
    found: &Match<T>,
    name: &str,
    keep: impl FnOnce(O::Error) -> Option<Cause>,
) -> Result<V, NoToken> {
    obey(outcome.verdict(), found, name, keep)
}

/// The same where no value is needed. `Some` is a token that the callback made itself.
#[inline]
pub fn settle_unit<O: UnitOutcome<T, How>, How, T: Grammar>(
    outcome: O,
    found: &Match<T>,
    name: &str,
    keep: impl FnOnce(O::Error) -> Option<Cause>,
) -> Result<Option<T>, NoToken> {
    obey(outcome.verdict(), found, name, keep)
}

#[inline]
fn obey<V, E, T: Grammar>(
    verdict: Verdict<V, E>,
    found: &Match<T>,
    name: &str,
    keep: impl FnOnce(E) -> Option<Cause>,
) -> Result<V, NoToken> {
    match verdict {
        Verdict::Emit(value) => Ok(value),
        Verdict::Skip => Err(NoToken::Skip),
        Verdict::Error(error) => {
            Err(NoToken::Error(refusal(found, name).caused_by(error.and_then(keep))))
        }
    }
}

#[cold]
fn refusal<T: Grammar>(found: &Match<T>, name: &str) -> Error {
    let message = format!("{} is not a valid `{name}`", Quoted(found.cx.input.get(found.span())));
    found.engine.error(found.cx, ErrorKind::Callback, message)
}
