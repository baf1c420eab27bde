//! The current mode, and the pushes that have led to it.

use lexgen_core::nfa::ModeId;

use super::State;
use super::stack::{Frames, Push, Stack};
use crate::Span;
use crate::text::Stretch;

#[derive(Clone, Debug, Default)]
pub(super) struct Pushed {
    stack: Stack,
    /// The mode and the stack that the end of the input has closed. A checkpoint has them open.
    closed: Option<(ModeId, Frames)>,
}

impl State {
    #[inline(always)]
    pub(crate) fn mode(&self) -> ModeId {
        self.mode
    }

    #[inline(always)]
    pub(crate) fn switch_mode(&mut self, mode: ModeId) {
        self.mode = mode;
    }

    /// How many modes are pushed.
    #[inline(always)]
    pub(crate) fn depth(&self) -> usize {
        self.rare().map_or(0, |rare| rare.modes.stack.depth())
    }

    /// Whether the openers so far must be located before a push with this one.
    #[inline]
    pub(crate) fn has_pushed_after(&mut self, opener: &Span) -> bool {
        self.rare_mut().modes.stack.is_after(opener)
    }

    /// `opener` is what an error points at if the mode is never closed.
    #[inline]
    pub(crate) fn push_mode(&mut self, mode: ModeId, opener: Span) {
        let below = core::mem::replace(&mut self.mode, mode);
        self.rare_mut().modes.stack.push(Push { below, opener });
    }

    /// Says whether a mode was pushed.
    #[inline]
    pub(crate) fn pop_mode(&mut self) -> bool {
        let below = self.rare.as_mut().and_then(|rare| rare.to_mut().modes.stack.pop());
        self.mode = below.unwrap_or(self.mode);
        below.is_some()
    }

    /// Finds the line and column of each opener that has none yet, in the order of the text.
    #[inline]
    pub(crate) fn locate_openers(&self, locate: impl FnMut(Span) -> Stretch) {
        if let Some(rare) = self.rare() {
            rare.modes.stack.locate_openers(locate);
        }
    }

    /// The pushes. Their openers must have been located.
    pub(crate) fn frames(&self) -> Frames {
        self.rare().map(|rare| rare.modes.stack.frames()).unwrap_or_default()
    }

    pub(crate) fn set_modes(&mut self, mode: ModeId, frames: Frames) {
        self.mode = mode;
        if !self.is_plain() || frames.len() > 0 {
            self.rare_mut().modes = Pushed { stack: Stack::of(frames), closed: None };
        }
    }

    pub(crate) fn copy_modes_from(&mut self, other: &State) {
        self.mode = other.mode;
        if !(self.is_plain() && other.is_plain()) {
            self.rare_mut().modes = other.rare().map(|it| it.modes.clone()).unwrap_or_default();
        }
    }

    /// Pops them all, at the end of the input. Their openers must have been located.
    pub(crate) fn close_modes(&mut self) {
        let (mode, frames) = (self.mode, self.frames());
        if let Some(top) = frames.top() {
            self.mode = top.bottom;
            self.rare_mut().modes =
                Pushed { stack: Stack::default(), closed: Some((mode, frames)) };
        }
    }

    pub(super) fn reopen_modes(&mut self) {
        if let Some((mode, frames)) = self.rare().and_then(|rare| rare.modes.closed.clone()) {
            self.set_modes(mode, frames);
        }
    }

    #[inline]
    pub(crate) fn has_closed_modes(&self) -> bool {
        self.rare().is_some_and(|rare| rare.modes.closed.is_some())
    }

    /// The modes as they are now are the ones to go on in.
    #[inline]
    pub(crate) fn forget_closed_modes(&mut self) {
        if self.has_closed_modes() {
            self.rare_mut().modes.closed = None;
        }
    }
}
