//! Saves where the engine stands between two items, and takes it back there.

use alloc::vec::Vec;

use lexgen_core::input::MAX_CHAR;
use lexgen_core::scanner::Scanner;

use super::{Context, Engine, Kept, Modes, Phase};
use crate::location::{Locator, Position};

/// A place to go back to in the same input. The mode stack keeps its own record, so only the
/// latest mark is good.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Mark {
    pub(crate) cursor: usize,
    kept: Option<Kept>,
    phase: Phase,
}

/// All that another engine needs to go on from here.
#[derive(Clone, Debug)]
pub(crate) struct Snapshot {
    pub(crate) mark: Mark,
    origin: usize,
    pub(crate) modes: Modes,
    /// The position of the first byte that a later item covers.
    base: Position,
    pub(crate) at_cursor: Position,
    /// The text up to the cursor, from a character before `base`.
    pub(crate) tail: Vec<u8>,
}

impl Snapshot {
    /// Whether nothing but the modes carries over to the next item.
    pub(crate) fn is_clean(&self) -> bool {
        self.mark.kept.is_none() && self.mark.phase != Phase::Done
    }
}

impl Engine {
    #[inline]
    pub(crate) fn mark(&mut self) -> Mark {
        self.modes.save();
        Mark { cursor: self.cursor(), kept: self.kept, phase: self.phase }
    }

    pub(crate) fn rewind(&mut self, mark: Mark) {
        self.batch.leave();
        self.modes.restore();
        (self.cursor, self.kept, self.phase) = (mark.cursor, mark.kept, mark.phase);
    }

    /// Shows `span` as the item last returned, without moving the engine. Returns the one before.
    #[inline]
    pub(crate) fn show(&mut self, span: crate::Span) -> crate::Span {
        self.cursor = self.cursor();
        core::mem::replace(&mut self.span, span)
    }

    /// The state at `mark`, or else now. `queued_from` is the start of any tokens yet to come out.
    pub(crate) fn snapshot(
        &self,
        cx: &Context,
        mark: Option<Mark>,
        queued_from: usize,
    ) -> Snapshot {
        // The engine keeps these places, or each snapshot would count its way back to them.
        self.modes.locate_openers(|at| self.position(cx, at));
        let mut modes = self.modes.clone();
        if mark.is_some() {
            modes.restore();
            modes.locate_openers(|at| self.position(cx, at));
        }
        let mark =
            mark.unwrap_or(Mark { cursor: self.cursor(), kept: self.kept, phase: self.phase });
        let from = mark.kept.map_or(mark.cursor, |kept| kept.start).min(queued_from);
        Snapshot {
            mark,
            origin: self.origin,
            modes,
            base: self.unsettled_position(cx, from),
            at_cursor: self.position(cx, mark.cursor),
            tail: cx
                .input
                .get(from.saturating_sub(MAX_CHAR).max(cx.input.base)..mark.cursor)
                .into(),
        }
    }

    /// The limits stay this engine's.
    pub(crate) fn resume(&mut self, snapshot: Snapshot) {
        let Snapshot { mark, origin, mut modes, base, .. } = snapshot;
        modes.max_depth = self.modes.max_depth;
        let start = base.offset.min(mark.cursor);
        *self = Engine {
            span: start..start,
            cursor: mark.cursor,
            kept: mark.kept,
            match_start: start,
            phase: mark.phase,
            origin,
            scanner: Scanner::starting_at(mark.cursor),
            modes,
            locator: Locator::starting_at(base),
            max_token: self.max_token,
            ..Engine::new()
        };
    }
}

#[cfg(all(test, feature = "dynamic"))]
mod tests {
    use super::*;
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
            checkpoint.snapshot.mark = Mark { cursor: FAR, kept: None, phase: Phase::Running };
            checkpoint.snapshot.base = Position::start(FAR);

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
