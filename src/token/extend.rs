//! Extending a match by hand.

use alloc::boxed::Box;
use alloc::{vec, vec::Vec};
use core::any::Any;

use lexgen_core::raw::Identity;

use super::{Grammar, Match};
use crate::scan::{ExtendBy, Extender, Extent};
use crate::text::{Slice, Unit};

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

impl<T: Grammar, X> Match<'_, '_, T, X> {
    /// For an `extend` callback to return: extends the match by `count` bytes, rounded up to a whole
    /// character. A stream gives the token as soon as it has them, also if `count` is 0.
    ///
    /// ```
    /// use lexgen::Lexer;
    ///
    /// #[derive(Lexer, Debug, PartialEq)]
    /// enum Token<'s> {
    ///     #[regex("[0-9]:", extend = |m| m.next_bytes(m.slice()[..1].parse().unwrap()))]
    ///     Frame(&'s str),
    /// }
    ///
    /// let mut lexer = Token::lex_chunks();
    /// lexer.feed(b"2:ab0:");
    /// assert_eq!(lexer.next_token(), Some(Ok(Token::Frame("2:ab"))));
    /// assert_eq!(lexer.next_token(), Some(Ok(Token::Frame("0:"))));
    /// ```
    #[must_use]
    #[allow(
        clippy::type_complexity,
        reason = "an alias would hide from the docs that it is a closure"
    )]
    pub fn next_bytes(
        &self,
        mut count: usize,
    ) -> Box<dyn FnMut(Option<<T::Slice as Slice>::Unit>) -> Extent + Send> {
        let length = count;
        let feed: Feed<<T::Slice as Slice>::Unit> = Box::new(move |next| {
            if count == 0 {
                return Extent::Exclude;
            }
            count = count.saturating_sub(next.map_or(0, |next| next.encode(&mut [0; 4]).len()));
            if count == 0 { Extent::Include } else { Extent::Continue }
        });
        self.byte_count().set(Some(ByteCount { length, feed: Identity::of(&*feed) }));
        feed
    }
}

type Feed<U> = Box<dyn FnMut(Option<U>) -> Extent + Send>;

/// The last call of [`Match::next_bytes`]. Its function sees only characters, so it cannot know how long
/// an invalid sequence is, and cannot end a token before it is fed. If the callback returns that very
/// function, the engine therefore counts the bytes itself.
pub(super) struct ByteCount<U> {
    length: usize,
    feed: Identity<dyn FnMut(Option<U>) -> Extent + Send>,
}

/// Gives both closures of an `extend` option the types of their parameters.
pub fn extender<'m, 's, T: Grammar, X, F>(
    found: &Match<'m, 's, T, X>,
    callback: impl FnOnce(&Match<'m, 's, T, X>) -> F,
) -> Extender
where
    F: FnMut(Option<<T::Slice as Slice>::Unit>) -> Extent + Send + 'static,
{
    let mut feed = callback(found);
    let returned = <dyn Any>::downcast_ref::<Feed<<T::Slice as Slice>::Unit>>(&feed);
    Extender(match (found.byte_count().take(), returned) {
        (Some(count), Some(returned)) if count.feed.is(&**returned) => {
            ExtendBy::Bytes(count.length)
        }
        _ => ExtendBy::Function(Box::new(move |next| feed(next.map(Unit::from_char)))),
    })
}
