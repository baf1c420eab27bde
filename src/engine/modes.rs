//! The mode stack.

use alloc::vec::Vec;
use core::cell::Cell;

use lexgen_core::nfa::ModeId;

use crate::Span;
use crate::location::Position;

pub(crate) const DEFAULT_MAX_DEPTH: usize = 65_536;

#[derive(Clone, Debug)]
pub(crate) struct Modes {
    pub(crate) current: ModeId,
    frames: Vec<Frame>,
    pub(crate) max_depth: usize,
    saved: Saved,
}

/// One push.
#[derive(Clone, Debug)]
pub(super) struct Frame {
    below: ModeId,
    pub(super) opener: Span,
    /// The opener's, once its text may be gone. Frames that have one lie under those that do not.
    pub(super) position: Cell<Option<Position>>,
}

/// How to get back the stack as it was saved, without a copy of it.
#[derive(Clone, Debug)]
struct Saved {
    current: ModeId,
    /// This many frames have stayed in place.
    untouched: usize,
    /// The others, top first.
    popped: Vec<Frame>,
}

impl Modes {
    pub(crate) const INITIAL: Modes = Modes {
        current: ModeId(0),
        frames: Vec::new(),
        max_depth: DEFAULT_MAX_DEPTH,
        saved: Saved { current: ModeId(0), untouched: 0, popped: Vec::new() },
    };

    pub(crate) fn depth(&self) -> usize {
        self.frames.len()
    }

    /// The current mode and the depth.
    pub(crate) fn now(&self) -> (ModeId, usize) {
        (self.current, self.depth())
    }

    pub(crate) fn as_saved(&self) -> (ModeId, usize) {
        (self.saved.current, self.saved.untouched + self.saved.popped.len())
    }

    pub(super) fn top(&self) -> Option<&Frame> {
        self.frames.last()
    }

    /// Says whether there was room.
    pub(super) fn push(&mut self, mode: ModeId, opener: Span) -> bool {
        let room = self.frames.len() < self.max_depth;
        if room {
            self.frames.push(Frame { below: self.current, opener, position: Cell::new(None) });
            self.current = mode;
        }
        room
    }

    /// Says whether a mode had been pushed.
    pub(super) fn pop(&mut self) -> bool {
        let Some(frame) = self.frames.pop() else { return false };
        self.current = frame.below;
        if self.frames.len() < self.saved.untouched {
            self.saved.untouched -= 1;
            self.saved.popped.push(frame);
        }
        true
    }

    #[inline]
    pub(super) fn save(&mut self) {
        (self.saved.current, self.saved.untouched) = (self.current, self.frames.len());
        self.saved.popped.clear();
    }

    pub(super) fn restore(&mut self) {
        self.current = self.saved.current;
        self.frames.truncate(self.saved.untouched);
        self.frames.extend(self.saved.popped.drain(..).rev());
    }

    pub(super) fn locate_openers(&self, locate: impl Fn(usize) -> Position) {
        let located = self.frames.iter().rposition(|frame| frame.position.get().is_some());
        for frame in &self.frames[located.map_or(0, |last| last + 1)..] {
            frame.position.set(Some(locate(frame.opener.start)));
        }
    }

    /// Whether the same modes are stacked, wherever they were pushed.
    pub(crate) fn same_stack(&self, other: &Modes) -> bool {
        let below = |frame: &Frame| frame.below;
        self.current == other.current
            && self.frames.iter().map(below).eq(other.frames.iter().map(below))
    }
}
