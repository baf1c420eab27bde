//! A lexer's state between two tokens.

use core::fmt;

use crate::Location;
use crate::driver::Queue;
use crate::engine::Snapshot;
use crate::lexer::{Grammar, Mode};

/// A lexer's offset, location, modes, extras and queued tokens, to start from again.
///
/// Any of the four inputs makes one with `checkpoint()` and takes one with `resume()`. It does not
/// borrow the text, so an editor can keep one for each line and lex again from the last before an
/// edit. The text before the offset must not have changed, nor that which the token before it
/// looked at to find its end.
///
/// ```
/// use lexgen::Lexer;
///
/// #[derive(Lexer, Debug, PartialEq)]
/// #[lexer(skip = r"\s+")]
/// enum Token<'s> {
///     #[regex("[a-z]+")]
///     Word(&'s str),
/// }
///
/// let mut lexer = Token::lex("one\ntwo");
/// lexer.next();
/// let checkpoint = lexer.checkpoint();
///
/// let mut lexer = Token::lex("one\nthree").resume(checkpoint);
/// assert_eq!(lexer.next(), Some(Ok(Token::Word("three"))));
/// assert_eq!(lexer.location().line, 2);
/// ```
pub struct Checkpoint<T: Grammar> {
    pub(crate) snapshot: Snapshot,
    pub(crate) queue: Queue<T>,
    pub(crate) extras: T::Extras,
}

impl<T: Grammar> Checkpoint<T> {
    /// The offset of the next byte to lex. A resumed stream must be given the input from here on.
    #[must_use]
    pub fn offset(&self) -> usize {
        self.snapshot.mark.cursor
    }

    /// The location of the offset.
    #[must_use]
    pub fn location(&self) -> Location {
        self.snapshot.at_cursor.location()
    }

    /// The current mode.
    #[must_use]
    pub fn mode(&self) -> T::Mode {
        Mode::from_id(self.snapshot.modes.current)
    }

    /// The extras.
    #[must_use]
    pub fn extras(&self) -> &T::Extras {
        &self.extras
    }

    /// Whether the modes and extras are equal and no token is under way in either, wherever they
    /// stand. An editor can stop lexing again once it is past the edit and this holds.
    #[must_use]
    pub fn same_state(&self, other: &Self) -> bool
    where
        T::Extras: PartialEq,
    {
        [self, other].iter().all(|it| it.queue.is_empty() && it.snapshot.is_clean())
            && self.snapshot.modes.same_stack(&other.snapshot.modes)
            && self.extras == other.extras
    }
}

impl<T: Grammar<Extras: Clone>> Clone for Checkpoint<T> {
    fn clone(&self) -> Self {
        Checkpoint {
            snapshot: self.snapshot.clone(),
            queue: self.queue.clone(),
            extras: self.extras.clone(),
        }
    }
}

impl<T: Grammar> fmt::Debug for Checkpoint<T> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_struct("Checkpoint").field("offset", &self.offset()).finish_non_exhaustive()
    }
}
