//! The modes that lie under the current one.

use alloc::vec::Vec;

use lexgen_core::nfa::ModeId;

use super::chain::Chain;
use crate::Span;
use crate::text::Stretch;

/// The most pushes that a copy of a stack has to copy. The older ones are shared.
const MAX_RECENT: usize = 16;

/// A push whose opener is still only a span.
#[derive(Clone, Debug)]
pub(super) struct Push {
    pub(super) below: ModeId,
    pub(super) opener: Span,
}

/// A push whose opener has its line and column, so that the opener's text is no longer needed.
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

    /// Whether both have pushed the same modes, wherever in the text that was.
    pub(crate) fn has_the_modes_of(&self, other: &Frames) -> bool {
        self.matches(other, |a, b| a.below == b.below)
    }
}

/// Most pushes are popped before anyone asks where they were, and never become frames.
#[derive(Clone, Debug, Default)]
pub(super) struct Stack {
    frames: Frames,
    /// The pushes above the frames.
    recent: Vec<Push>,
    /// The openers of the first few recent pushes, whose text a stream has discarded.
    saved: Vec<Stretch>,
}

impl Stack {
    #[cfg(feature = "document")]
    pub(super) fn of(frames: Frames) -> Self {
        Stack { frames, recent: Vec::new(), saved: Vec::new() }
    }

    #[inline]
    pub(super) fn depth(&self) -> usize {
        self.frames.len() + self.recent.len()
    }

    #[inline]
    pub(super) fn is_full(&self) -> bool {
        self.recent.len() >= MAX_RECENT
    }

    #[inline]
    pub(super) fn push(&mut self, push: Push) {
        self.recent.push(push);
    }

    /// Returns the mode below the top one.
    #[inline]
    pub(super) fn pop(&mut self) -> Option<ModeId> {
        if let Some(push) = self.recent.pop() {
            self.saved.truncate(self.recent.len());
            return Some(push.below);
        }
        let below = self.frames.top()?.below;
        self.frames.drop_top();
        Some(below)
    }

    /// The mode under the first push.
    pub(super) fn bottom(&self) -> Option<ModeId> {
        self.frames.top().map(|top| top.bottom).or(self.recent.first().map(|first| first.below))
    }

    /// The opener of the last push.
    pub(super) fn top_opener(&self, locate: impl Fn(Span) -> Stretch) -> Option<Stretch> {
        match self.recent.last() {
            Some(_) if self.is_saved() => self.saved.last().cloned(),
            Some(push) => Some(locate(push.opener.clone())),
            None => Some(self.frames.top()?.opener.clone()),
        }
    }

    pub(super) fn is_located(&self) -> bool {
        self.recent.is_empty()
    }

    pub(super) fn is_saved(&self) -> bool {
        self.saved.len() == self.recent.len()
    }

    pub(super) fn save_openers(&mut self, locate: &dyn Fn(Span) -> Stretch) {
        let unsaved = &self.recent[self.saved.len()..];
        self.saved.extend(unsaved.iter().map(|push| locate(push.opener.clone())));
    }

    /// Turns each recent push into a frame.
    #[cold]
    pub(super) fn locate_openers(&mut self, locate: &dyn Fn(Span) -> Stretch) {
        let mut saved = self.saved.drain(..);
        for Push { below, opener } in self.recent.drain(..) {
            self.frames.push_frame(below, saved.next().unwrap_or_else(|| locate(opener)));
        }
    }

    /// The openers must have been located.
    pub(super) fn frames(&self) -> Frames {
        debug_assert!(self.is_located());
        self.frames.clone()
    }
}
