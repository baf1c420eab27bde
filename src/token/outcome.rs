//! Reads what a callback returns.
//!
//! The `How` parameters keep the implementations apart, and inference picks the one that applies.
//! A variant with a field has just one for `Option` and one for `Result`, so that
//! `|m| m.slice().parse()` needs no type written out.

use alloc::format;
use alloc::string::String;

use super::Grammar;
use super::Match;
use crate::ErrorKind;
use crate::error::Quoted;
use crate::error::cause::Refusal;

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
    /// Gives an [`Error`](crate::Error) with this cause.
    Error(E),
}

/// A match gives no token: it is skipped, kept for the next, or has been made an error.
#[doc(hidden)]
pub struct NoToken;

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
#[inline(always)]
pub fn call<'m, 's, T: Grammar, X, R>(
    found: &mut Match<'m, 's, T, X>,
    callback: impl FnOnce(&mut Match<'m, 's, T, X>) -> R,
) -> R {
    callback(found)
}

/// Extras that a function may take as they are. If they are a reference, it may take what they
/// point to.
pub trait AsExtras<Y, How> {
    fn as_extras(&mut self) -> &mut Y;
}

impl<X> AsExtras<X, Bare> for X {
    fn as_extras(&mut self) -> &mut X {
        self
    }
}

impl<Y> AsExtras<Y, Wrapped> for &mut Y {
    fn as_extras(&mut self) -> &mut Y {
        self
    }
}

/// Calls a function where the extras have a lifetime that `Match<Token>` cannot name.
#[inline]
pub fn call_function<'s, T: Grammar, X: AsExtras<Y, How>, Y, How, R>(
    found: &mut Match<'_, 's, T, X>,
    callback: impl FnOnce(&mut Match<'_, 's, T, Y>) -> R,
) -> R {
    found.through(X::as_extras, callback)
}

/// How to word a callback's refusal.
#[derive(Clone, Copy)]
pub enum Wording {
    /// The text is no valid value of this variant.
    Value(&'static str),
    /// The text is no valid token of this variant without fields. If there is a cause, the cause is
    /// the whole message.
    Unit(&'static str),
    /// The rule makes no token, or is there only to refuse.
    Unexpected,
}

/// The field's value, from what a callback returned.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn value_of<V, O: Outcome<V, How>, How, T: Grammar, X, K>(
    outcome: O,
    found: &mut Match<T, X>,
    wording: Wording,
    keep: fn(O::Error) -> Refusal<K>,
) -> Result<V, NoToken> {
    apply_verdict(outcome.verdict(), found, wording, keep)
}

/// Like [`value_of`], where no value is needed. `Some` is a token that the callback has made
/// itself.
#[cfg_attr(not(debug_assertions), inline(always))]
pub fn unit_of<O: UnitOutcome<T, How>, How, T: Grammar, X, K>(
    outcome: O,
    found: &mut Match<T, X>,
    wording: Wording,
    keep: fn(O::Error) -> Refusal<K>,
) -> Result<Option<T>, NoToken> {
    apply_verdict(outcome.verdict(), found, wording, keep)
}

#[inline(always)]
fn apply_verdict<V, E, T: Grammar, X, K>(
    verdict: Verdict<V, E>,
    found: &mut Match<T, X>,
    wording: Wording,
    keep: fn(E) -> Refusal<K>,
) -> Result<V, NoToken> {
    match verdict {
        Verdict::Emit(value) => Ok(value),
        Verdict::Skip => Err(NoToken),
        Verdict::Error(error) => {
            let words = |text: &[u8], has_cause| refusal(text, wording, has_cause);
            Err(found.fail(found.own_span(), ErrorKind::Callback, error.map(keep), words))
        }
    }
}

#[cold]
fn refusal(text: &[u8], wording: Wording, has_cause: bool) -> String {
    match (wording, text.is_empty(), has_cause) {
        (Wording::Unit(_) | Wording::Unexpected, _, true) | (_, true, true) => String::new(),
        (_, true, false) => "unexpected end of input".into(),
        (Wording::Unexpected, ..) => format!("unexpected {}", Quoted(text)),
        (Wording::Value(name) | Wording::Unit(name), ..) => {
            format!("{} is not a valid `{name}`", Quoted(text))
        }
    }
}

/// The error of an `invalid` rule, whose groups have been resolved.
#[cold]
pub fn invalid<T: Grammar, X>(
    found: &mut Match<T, X>,
    words: impl Into<String>,
    is_incomplete: bool,
) -> NoToken {
    let span = found.own_group_span("here").unwrap_or(found.own_span());
    found.fail::<()>(span, ErrorKind::Invalid, None, |_, _| words.into());
    found.mark_incomplete(is_incomplete);
    NoToken
}
