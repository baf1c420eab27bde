//! The modes that lie under the current one.

use alloc::vec::Vec;

use lexgen_core::nfa::ModeId;
use lexgen_core::raw::Lock;

use super::chain::Chain;
use crate::Span;
use crate::text::Stretch;

/// One push.
#[derive(Clone, Debug)]
pub(super) struct Push {
    pub(super) below: ModeId,
    pub(super) opener: Span,
}

/// A push whose opener has been located, and so needs its text no more.
#[derive(Clone, Debug)]
pub(crate) struct Frame {
    pub(crate) below: ModeId,
    /// The mode under the first push.
    bottom: ModeId,
    pub(crate) opener: Stretch,
}

pub(crate) type Frames = Chain<Frame>;

impl Frames {
    pub(crate) fn push_frame(&mut self, below: ModeId, opener: Stretch) {
        let bottom = self.top().map_or(below, |top| top.bottom);
        self.push(Frame { below, bottom, opener });
    }

    /// Whether the same modes are pushed, wherever that was.
    pub(crate) fn has_the_modes_of(&self, other: &Frames) -> bool {
        self.matches(other, |a, b| a.below == b.below)
    }
}

/// Most pushes are popped before anyone asks where they were. The others become frames, once each,
/// which clones and checkpoints share. That happens behind a shared reference, hence the lock.
#[derive(Clone, Debug, Default)]
pub(super) struct Stack {
    depth: usize,
    pushes: Lock<Pushes>,
}

#[derive(Clone, Debug, Default)]
struct Pushes {
    frames: Frames,
    /// Above the frames, with their openers in the order of the text.
    recent: Vec<Push>,
}

impl Stack {
    pub(super) fn of(frames: Frames) -> Self {
        Stack { depth: frames.len(), pushes: Lock::new(Pushes { frames, recent: Vec::new() }) }
    }

    #[inline]
    pub(super) fn depth(&self) -> usize {
        self.depth
    }

    #[inline]
    pub(super) fn is_after(&mut self, opener: &Span) -> bool {
        self.pushes.get_mut().recent.last().is_some_and(|last| last.opener.start > opener.start)
    }

    #[inline]
    pub(super) fn push(&mut self, push: Push) {
        self.depth += 1;
        self.pushes.get_mut().recent.push(push);
    }

    /// Gives the mode below the top one.
    #[inline]
    pub(super) fn pop(&mut self) -> Option<ModeId> {
        self.depth = self.depth.checked_sub(1)?;
        let Pushes { frames, recent } = self.pushes.get_mut();
        if let Some(push) = recent.pop() {
            return Some(push.below);
        }
        let below = frames.top()?.below;
        frames.drop_top();
        Some(below)
    }

    /// The mode under the first push.
    pub(super) fn bottom(&mut self) -> Option<ModeId> {
        let Pushes { frames, recent } = self.pushes.get_mut();
        frames.top().map(|top| top.bottom).or(recent.first().map(|first| first.below))
    }

    /// Turns each recent push into a frame.
    #[inline]
    pub(super) fn locate_openers(&self, mut locate: impl FnMut(Span) -> Stretch) {
        if self.depth > 0 {
            self.pushes.with(|Pushes { frames, recent }| {
                for Push { below, opener } in &*recent {
                    frames.push_frame(*below, locate(opener.clone()));
                }
                recent.clear();
            });
        }
    }

    pub(super) fn frames(&self) -> Frames {
        self.pushes.with(|pushes| {
            debug_assert!(pushes.recent.is_empty(), "the openers have been located");
            pushes.frames.clone()
        })
    }
}
