//! Extending a match by hand.

use alloc::boxed::Box;
use alloc::{vec, vec::Vec};

use super::Match;
use crate::lexer::Grammar;
use crate::text::{Slice, Unit};

/// What the function of an `extend` callback says of each character that it is fed.
///
/// `extend = callback` on a rule runs `callback` on the regex's `&Match`. It returns a function,
/// which is fed what follows: `Some(char)` at a time (`Some(u8)` in a binary lexer), and `None`
/// at the end of the input. A stream waits for more input in between, so the result is the same
/// however the input was cut. Fields and the rule's main callback see the whole token.
///
/// ```
/// use lexgen::{Extent, Lexer};
///
/// #[derive(Lexer, Debug, PartialEq)]
/// enum Token<'s> {
///     #[token("(", extend = |_| {
///         let mut depth = 1;
///         move |next| {
///             depth += i64::from(next == Some('(')) - i64::from(next == Some(')'));
///             if depth == 0 { Extent::Include } else { Extent::Continue }
///         }
///     })]
///     Balanced(&'s str),
/// }
///
/// assert_eq!(Token::lex("(a(b))()").next(), Some(Ok(Token::Balanced("(a(b))"))));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[doc(alias = "bump")]
#[non_exhaustive]
pub enum Extent {
    /// The token goes on. At the end of the input, it is an
    /// [`UnfinishedToken`](crate::ErrorKind::UnfinishedToken).
    Continue,
    /// The token ends with this character.
    Include,
    /// The token ends before this character.
    Exclude,
    /// The token ends this many bytes before the end of this character, but no sooner than the
    /// regex's match.
    GiveBack(usize),
}

/// For an `extend` callback: extends the match through the first `closer`, in linear time.
///
/// ```
/// use lexgen::{Lexer, until};
///
/// #[derive(Lexer, Debug, PartialEq)]
/// enum Token<'s> {
///     #[regex(r"\[=*\[", extend = |m| until(m.slice().replace('[', "]")))]
///     Long(&'s str),
/// }
///
/// assert_eq!(Token::lex("[=[a]]b]=]").next(), Some(Ok(Token::Long("[=[a]]b]=]"))));
/// ```
pub fn until<U: Unit>(closer: impl Into<Vec<u8>>) -> Box<dyn FnMut(Option<U>) -> Extent + Send> {
    let closer = closer.into();
    // Knuth-Morris-Pratt: `fallback[n]` is how much is still matched when byte `n` fails.
    let mut fallback = vec![0; closer.len() + 1];
    let after = |closer: &[u8], fallback: &[usize], mut matched: usize, byte| {
        while matched > 0 && closer.get(matched) != Some(&byte) {
            matched = fallback[matched];
        }
        matched + usize::from(closer.get(matched) == Some(&byte))
    };
    for at in 1..closer.len() {
        fallback[at + 1] = after(&closer, &fallback, fallback[at], closer[at]);
    }
    let mut matched = 0;
    Box::new(move |next| {
        if closer.is_empty() {
            return Extent::Exclude;
        }
        let mut buffer = [0; 4];
        for &byte in next.map_or(&[][..], |next| next.encode(&mut buffer)) {
            matched = after(&closer, &fallback, matched, byte);
        }
        if matched == closer.len() { Extent::Include } else { Extent::Continue }
    })
}

#[doc(hidden)]
pub struct Extender(pub(crate) Box<dyn FnMut(Option<char>) -> Extent + Send>);

/// Gives both closures of an `extend` option the types of their parameters.
pub fn extender<'m, 's, T: Grammar, F>(
    found: &Match<'m, 's, T>,
    callback: impl FnOnce(&Match<'m, 's, T>) -> F,
) -> Extender
where
    F: FnMut(Option<<T::Slice as Slice>::Unit>) -> Extent + Send + 'static,
{
    let mut feed = callback(found);
    Extender(Box::new(move |next| feed(next.map(Unit::from_char))))
}
