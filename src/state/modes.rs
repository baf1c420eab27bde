//! The current mode, and the pushes that have led to it.

use lexgen_core::nfa::ModeId;

use super::stack::{Frames, Push, Stack};
use super::{Rare, State};
use crate::Span;
use crate::text::Stretch;

#[derive(Clone, Debug, Default)]
pub(super) struct Pushed {
    stack: Stack,
    /// The mode and the stack that the end of the input has closed. A checkpoint opens them again.
    closed: Option<(ModeId, Stack)>,
}

impl State {
    #[inline(always)]
    pub(crate) fn mode(&self) -> ModeId {
        self.mode
    }

    #[inline]
    pub(crate) fn switch_mode(&mut self, mode: ModeId) {
        self.mode = mode;
    }

    /// How many modes are pushed.
    #[inline]
    pub(crate) fn depth(&self) -> usize {
        self.rare().map_or(0, |rare| rare.modes.stack.depth())
    }

    /// Whether the openers must be located before another push.
    #[inline]
    pub(crate) fn has_full_stack(&self) -> bool {
        self.rare().is_some_and(|rare| rare.modes.stack.is_full())
    }

    /// `opener` is what an error points at if the mode is never closed. The stack must not be
    /// [full](State::has_full_stack).
    #[inline]
    pub(crate) fn push_mode(&mut self, mode: ModeId, opener: Span) {
        let below = core::mem::replace(&mut self.mode, mode);
        self.rare_mut().modes.stack.push(Push { below, opener });
    }

    /// Returns `false`, and changes nothing, if no mode is pushed.
    #[inline]
    pub(crate) fn pop_mode(&mut self) -> bool {
        let below = self.rare_mut_if_any().and_then(|rare| rare.modes.stack.pop());
        self.mode = below.unwrap_or(self.mode);
        below.is_some()
    }

    /// Finds the line and column of each opener that has none yet, and turns its push into a frame.
    pub(crate) fn locate_openers(&mut self, locate: &dyn Fn(Span) -> Stretch) {
        self.change_stacks_unless(Stack::is_located, |stack| stack.locate_openers(locate));
    }

    /// Finds the line and column of each opener that has none yet, so that its text may be discarded.
    /// Unlike [`State::locate_openers`], it does not allocate for each push.
    pub(crate) fn save_openers(&mut self, locate: &dyn Fn(Span) -> Stretch) {
        self.change_stacks_unless(Stack::is_saved, |stack| stack.save_openers(locate));
    }

    /// Changes the open stack and any closed one. If both are done already, a shared state is not copied.
    fn change_stacks_unless(&mut self, is_done: fn(&Stack) -> bool, change: impl Fn(&mut Stack)) {
        let Some(Pushed { stack, closed }) = self.rare().map(|rare| &rare.modes) else { return };
        if !closed.iter().map(|closed| &closed.1).chain([stack]).all(is_done) {
            let Pushed { stack, closed } = &mut self.rare_mut().modes;
            closed.iter_mut().map(|closed| &mut closed.1).chain([stack]).for_each(change);
        }
    }

    /// The pushed modes. Their openers must have been [located](State::locate_openers).
    pub(crate) fn frames(&self) -> Frames {
        self.rare().map(|rare| rare.modes.stack.frames()).unwrap_or_default()
    }

    #[cfg(feature = "document")]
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

    /// Pops all modes, at the end of the input.
    pub(crate) fn close_modes(&mut self) {
        let mode = self.mode;
        if let Some(Rare { modes, .. }) = self.rare_mut_if_any() {
            let (_, stack) = modes.closed.insert((mode, core::mem::take(&mut modes.stack)));
            self.mode = stack.bottom().unwrap_or(mode);
        }
    }

    /// The opener of the innermost mode that the end of the input has closed.
    pub(crate) fn last_closed_opener(&self, locate: impl Fn(Span) -> Stretch) -> Option<Stretch> {
        self.rare()?.modes.closed.as_ref()?.1.top_opener(locate)
    }

    /// Undoes [`State::close_modes`].
    pub(super) fn reopen_modes(&mut self) {
        if let Some(Rare { modes, .. }) = self.rare_mut_if_any() {
            if let Some((mode, stack)) = modes.closed.take() {
                modes.stack = stack;
                self.mode = mode;
            }
        }
    }

    #[inline]
    pub(crate) fn has_closed_modes(&self) -> bool {
        self.rare().is_some_and(|rare| rare.modes.closed.is_some())
    }

    /// Makes a later checkpoint keep the current modes, in place of those that the end has closed.
    #[inline]
    pub(crate) fn forget_closed_modes(&mut self) {
        if self.has_closed_modes() {
            self.rare_mut().modes.closed = None;
        }
    }
}
