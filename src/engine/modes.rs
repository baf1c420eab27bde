//! Which rules apply: the mode, and the last token.

use lexgen_core::nfa::{ModeId, RuleSet, Situation, TokenClass};
use lexgen_core::program::Action;

use super::stack::Push;
use super::{Context, Engine, Fault};
use crate::Span;

impl Engine {
    #[inline(always)]
    pub(crate) fn mode(&self) -> ModeId {
        self.mode
    }

    #[inline(always)]
    pub(crate) fn rules(&self, situation: Situation) -> RuleSet {
        RuleSet { mode: self.mode, situation }
    }

    #[inline(always)]
    pub(crate) fn last(&self) -> TokenClass {
        self.last
    }

    #[inline(always)]
    pub(crate) fn set_last(&mut self, last: TokenClass) {
        self.last = last;
    }

    /// How many modes are pushed.
    #[inline(always)]
    pub(crate) fn depth(&self) -> usize {
        match self.rare.get() {
            Some(rare) => rare.stack.borrow().depth(),
            None => 0,
        }
    }

    /// `opener` is what an error points at if a pushed mode is never closed.
    #[inline(always)]
    pub(crate) fn act(&mut self, cx: &Context, action: Action, opener: Span) -> Result<(), Fault> {
        match action {
            Action::Stay => {}
            Action::Switch(mode) => self.switch_mode(mode),
            Action::Push(mode) => return self.push(cx, mode, opener),
            Action::Pop => return self.pop(cx),
        }
        Ok(())
    }

    #[inline]
    pub(crate) fn switch_mode(&mut self, mode: ModeId) {
        self.mode = mode;
    }

    #[inline(always)]
    fn push(&mut self, cx: &Context, mode: ModeId, opener: Span) -> Result<(), Fault> {
        if self.is_peeking() {
            self.save_stack(cx);
        }
        if self.rare_mut().stack.get_mut().is_after(&opener) {
            self.settled_frames(cx);
        }
        let below = self.mode;
        let rare = self.rare_mut();
        if rare.stack.get_mut().depth() >= rare.settings.max_depth {
            return Err(Fault::TooDeep);
        }
        rare.stack.get_mut().push(Push { below, opener });
        self.mode = mode;
        Ok(())
    }

    #[inline(always)]
    pub(super) fn pop(&mut self, cx: &Context) -> Result<(), Fault> {
        if self.is_peeking() {
            self.save_stack(cx);
        }
        match self.rare.get_mut().and_then(|rare| rare.stack.get_mut().pop()) {
            Some(below) => self.mode = below,
            None => return Err(Fault::NothingToPop),
        }
        Ok(())
    }
}
