//! A mode, the last token and the stack, without the places of the pushes, which an edit may move.

use alloc::vec::Vec;

use lexgen_core::nfa::{ModeId, TokenClass};

use crate::Span;
use crate::scan::Snapshot;
use crate::state::{Frames, Phase, State};
use crate::text::{Position, Stretch};

/// In place of its opener, the push with `n` below it has the empty span at `usize::MAX - n`.
#[derive(Clone, Default)]
pub(super) struct Modes {
    mode: ModeId,
    last: TokenClass,
    frames: Frames,
}

/// No text in memory is as long.
const NO_OFFSET: usize = isize::MAX as usize;

impl Modes {
    pub(super) fn frames(&self) -> Frames {
        self.frames.clone()
    }

    /// A lexer in these modes at `position`, before which the text ends with `behind`.
    pub(super) fn at(&self, position: Position, has_bom: bool, behind: &[u8]) -> Snapshot {
        let mut state = State::new(position.offset..position.offset, Phase::Running);
        state.set_modes(self.mode, self.frames());
        state.set_last(self.last);
        Snapshot::of(state, position, has_bom, behind)
    }

    pub(super) fn are_those_of(&self, snapshot: &Snapshot) -> bool {
        (self.mode, self.last) == (snapshot.state().mode(), snapshot.state().last())
            && self.frames.has_the_modes_of(&snapshot.state().frames())
    }

    /// The snapshot's, whose lowest `kept` pushes are these.
    pub(super) fn changed_to(&self, snapshot: &Snapshot, kept: usize) -> Self {
        let mut frames = self.frames();
        while frames.len() > kept {
            frames.drop_top();
        }
        let (state, theirs) = (snapshot.state(), snapshot.state().frames());
        let new: Vec<_> = theirs.iter().take(theirs.len() - kept).collect();
        for frame in new.into_iter().rev() {
            let mark = usize::MAX - frames.len();
            let opener = Stretch { span: mark..mark, ..Stretch::default() };
            frames.push_frame(frame.below, opener);
        }
        Modes { mode: state.mode(), last: state.last(), frames }
    }

    /// The openers at or after `offset`, in the order of the stack.
    pub(super) fn openers_since(snapshot: &Snapshot, offset: usize) -> Vec<Span> {
        let frames = snapshot.state().frames();
        let openers = frames.iter().map(|frame| frame.opener.span.clone());
        let mut new: Vec<_> =
            openers.take_while(|it| (offset..NO_OFFSET).contains(&it.start)).collect();
        new.reverse();
        new
    }

    /// How many pushes lie below the one with this opener.
    pub(super) fn depth_of(frames: &Frames, opener: &Span) -> usize {
        frames.iter().skip_while(|frame| frame.opener.span != *opener).count().saturating_sub(1)
    }
}
