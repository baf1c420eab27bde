//! The modes that lie under the current one.

use alloc::vec::Vec;

use lexgen_core::nfa::ModeId;

use crate::Span;
use crate::chain::Chain;
use crate::error::Stretch;

/// One push.
#[derive(Clone, Debug)]
pub(super) struct Push {
    pub(super) below: ModeId,
    /// What an error points at if the mode is never closed.
    pub(super) opener: Span,
}

/// A push that needs its text no more.
#[derive(Clone, Debug)]
pub(crate) struct Frame {
    pub(crate) below: ModeId,
    pub(super) opener: Stretch,
}

pub(crate) type Frames = Chain<Frame>;

/// Most pushes are popped before anyone asks where they were. The others become frames, once each,
/// which clones and checkpoints share.
#[derive(Debug, Default)]
pub(super) struct Stack {
    frames: Frames,
    /// Above the frames, with their openers in the order of the text.
    recent: Vec<Push>,
}

impl Stack {
    pub(super) fn of(frames: Frames) -> Self {
        Stack { frames, recent: Vec::new() }
    }

    #[inline]
    pub(super) fn depth(&self) -> usize {
        self.frames.len() + self.recent.len()
    }

    /// Whether the stack must be settled before a push with this opener.
    #[inline]
    pub(super) fn is_after(&self, opener: &Span) -> bool {
        self.recent.last().is_some_and(|last| last.opener.start > opener.start)
    }

    #[inline]
    pub(super) fn push(&mut self, push: Push) {
        self.recent.push(push);
    }

    /// The mode below the top one.
    #[inline]
    pub(super) fn pop(&mut self) -> Option<ModeId> {
        if let Some(push) = self.recent.pop() {
            return Some(push.below);
        }
        let below = self.frames.top()?.below;
        self.frames.drop_top();
        Some(below)
    }

    #[inline]
    pub(super) fn is_settled(&self) -> bool {
        self.recent.is_empty()
    }

    /// Turns each recent push into a frame.
    pub(super) fn settle(&mut self, mut locate: impl FnMut(Span) -> Stretch) -> &Frames {
        for Push { below, opener } in self.recent.drain(..) {
            self.frames.push(Frame { below, opener: locate(opener) });
        }
        &self.frames
    }
}
