//! A lexer's state between two tokens.

use core::fmt;

use lexgen_core::input::Input;

use super::Driver;
use super::peek::Undo;
use crate::scan::Snapshot;
use crate::token::carried::Carried;
use crate::token::{Grammar, Mode, Queue, Slot};
use crate::{Location, Span};

/// A lexer's offset, location, modes, extras and queued tokens, to start from again.
///
/// Any of the four inputs makes one with `checkpoint()` and takes one with `resume()`. It does not
/// borrow the text. The text before the offset must not have changed, nor any that an earlier token
/// looked at to find its end. For a text that is being edited, use `Document`, which tracks that.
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
pub struct Checkpoint<T: Grammar, X = <T as Grammar>::Extras> {
    snapshot: Snapshot,
    queue: Queue<T>,
    extras: X,
}

impl<T: Grammar, X> Checkpoint<T, X> {
    #[cfg(feature = "document")]
    pub(crate) fn new(snapshot: Snapshot, extras: X) -> Self {
        Checkpoint { snapshot, queue: Queue::default(), extras }
    }

    #[cfg(feature = "document")]
    pub(crate) fn into_snapshot(self) -> Snapshot {
        self.snapshot
    }

    pub(crate) fn snapshot(&self) -> &Snapshot {
        &self.snapshot
    }

    /// The offset of the next byte to lex. A resumed stream must be given the input from here on.
    #[must_use]
    pub fn offset(&self) -> usize {
        self.snapshot.offset()
    }

    /// The location of the offset.
    #[must_use]
    pub fn location(&self) -> Location {
        self.snapshot.location()
    }

    /// The current mode.
    #[must_use]
    pub fn mode(&self) -> T::Mode {
        Mode::from_id(self.snapshot.state().mode())
    }

    /// The extras.
    #[must_use]
    pub fn extras(&self) -> &X {
        &self.extras
    }

    /// Whether the same text after both would give the same tokens, wherever they stand: the modes
    /// and extras are equal, no token is under way, and no assertion tells the text before apart.
    ///
    #[doc = example!(
        r#"let mut lexer = Token::lex("a, b");"#,
        "lexer.next();",
        "let before = lexer.checkpoint();",
        "lexer.next();",
        "assert!(lexer.checkpoint().same_state(&before));",
    )]
    #[must_use]
    pub fn same_state(&self, other: &Self) -> bool
    where
        X: PartialEq,
    {
        self.snapshot.is_like(&other.snapshot) && self.extras == other.extras
    }
}

impl<T: Grammar, X: Clone> Clone for Checkpoint<T, X> {
    fn clone(&self) -> Self {
        Checkpoint {
            snapshot: self.snapshot.clone(),
            queue: self.queue.clone(),
            extras: self.extras.clone(),
        }
    }
}

impl<T: Grammar, X> fmt::Debug for Checkpoint<T, X> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_struct("Checkpoint").field("offset", &self.offset()).finish_non_exhaustive()
    }
}

impl<G: Grammar, X> Driver<G, X> {
    /// Saves the state after the item last returned. If a peek has changed the extras for good, it
    /// saves the state after that change, with the items that the peek has made. `carry` copies the
    /// peeked item, and is given that item's span.
    pub(crate) fn checkpoint(
        &self,
        input: Input,
        extras: &X,
        carry: impl FnOnce(Span) -> Option<Carried<G>>,
    ) -> Checkpoint<G, X>
    where
        X: Clone,
    {
        let (engine, cx) = (&self.engine, &self.context(input));
        let mut queue = self.queue.get().cloned().unwrap_or_default();
        let span = engine.span();
        let snapshot = match engine.is_peeked_irreversible().then(|| carry(span.clone())).flatten()
        {
            Some(item) => {
                let mut ahead = engine.state().clone();
                queue = queue.after_carried(span, item, ahead.waiting());
                ahead.set_waiting(0..ahead.waiting().len() + 1);
                engine.snapshot(cx, &ahead)
            }
            None => engine.snapshot(cx, engine.committed_state().unwrap_or(&engine.state_shown())),
        };
        if snapshot.state().waiting().is_empty() {
            queue = Queue::default();
        }
        let extras = if let Undo::Saved(before) = self.undo() { before } else { extras };
        Checkpoint { snapshot, queue, extras: extras.clone() }
    }

    /// Goes on from a checkpoint, and returns its extras. `base` is the offset of the first byte at
    /// hand.
    pub(crate) fn resume(&mut self, checkpoint: Checkpoint<G, X>, base: usize) -> X {
        self.engine.resume(checkpoint.snapshot, base);
        self.take_undo();
        if let Some(queue) = self.queue.get_mut() {
            *queue = checkpoint.queue;
        }
        checkpoint.extras
    }
}

#[cfg(all(test, feature = "dynamic"))]
mod tests {
    use alloc::vec::Vec;

    use crate::ErrorKind;
    use crate::dynamic::{Builder, Rule};

    /// A checkpoint is the quick way to a stream that has all but run out of offsets.
    #[test]
    fn offsets_do_not_wrap() {
        const FAR: usize = usize::MAX - 5000;
        let text = b"ab;".repeat(2000);
        for budget in [0, 100] {
            let rules = Builder::new().rule(Rule::regex("A", r"ab\b|;")).table_budget(budget);
            let rules = rules.build().unwrap();
            let mut checkpoint = rules.lex("").checkpoint();
            checkpoint.snapshot.move_to(FAR);

            let mut chunks = rules.lex_chunks().resume(checkpoint.clone());
            chunks.feed(&text);
            chunks.finish();
            let fed: Vec<_> = core::iter::from_fn(|| chunks.next_token()).collect();
            let read: Vec<_> = rules.lex_reader(&text[..]).resume(checkpoint).collect();
            assert_eq!(fed, read);
            let (last, tokens) = read.split_last().unwrap();
            assert!(tokens.len() > 3000 && tokens.iter().all(Result::is_ok));
            let error = last.as_ref().unwrap_err();
            assert_eq!(error.kind(), ErrorKind::OffsetOverflow);
            assert!(error.span().start > FAR);
        }
    }
}
