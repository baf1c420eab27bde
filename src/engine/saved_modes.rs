//! A mode, the last token and the stack, without the places of the pushes, which an edit may move.

use alloc::vec::Vec;

use lexgen_core::nfa::{ModeId, TokenClass};

use super::Snapshot;
use super::stack::{Frame, Frames};
use crate::Span;
use crate::error::Stretch;
use crate::location::Position;

/// In place of its opener, the push with `n` below it has the empty span at `usize::MAX - n`.
#[derive(Clone, Default)]
pub(crate) struct Modes {
    mode: ModeId,
    last: TokenClass,
    frames: Frames,
}

/// No text in memory is as long.
const NO_OFFSET: usize = isize::MAX as usize;

impl Modes {
    pub(crate) fn frames(&self) -> Frames {
        self.frames.clone()
    }

    /// A lexer in these modes at `position`, before which the text ends with `behind`.
    pub(crate) fn at(&self, position: Position, has_bom: bool, behind: &[u8]) -> Snapshot {
        Snapshot::between_items(position, has_bom, behind, self.mode, self.last, self.frames())
    }

    pub(crate) fn are_those_of(&self, snapshot: &Snapshot) -> bool {
        (self.mode, self.last) == (snapshot.mode(), snapshot.last)
            && are_alike(&self.frames, snapshot.frames())
    }

    /// The snapshot's, whose lowest `kept` pushes are these.
    pub(crate) fn changed_to(&self, snapshot: &Snapshot, kept: usize) -> Self {
        let mut frames = self.frames();
        while frames.len() > kept {
            frames.drop_top();
        }
        let new: Vec<_> = snapshot.frames().iter().take(snapshot.frames().len() - kept).collect();
        for frame in new.into_iter().rev() {
            let mark = usize::MAX - frames.len();
            let opener = Stretch { span: mark..mark, ..Stretch::default() };
            frames.push(Frame { below: frame.below, opener });
        }
        Modes { mode: snapshot.mode(), last: snapshot.last, frames }
    }

    /// The openers at or after `offset`, in the order of the stack.
    pub(crate) fn openers_since(snapshot: &Snapshot, offset: usize) -> Vec<Span> {
        let openers = snapshot.frames().iter().map(|frame| frame.opener.span.clone());
        let mut new: Vec<_> =
            openers.take_while(|it| (offset..NO_OFFSET).contains(&it.start)).collect();
        new.reverse();
        new
    }

    /// How many pushes lie below the one with this opener.
    pub(crate) fn depth_of(frames: &Frames, opener: &Span) -> usize {
        frames.iter().skip_while(|frame| frame.opener.span != *opener).count().saturating_sub(1)
    }
}

fn are_alike(ours: &Frames, theirs: &Frames) -> bool {
    ours.matches(theirs, |a, b| a.below == b.below)
}
