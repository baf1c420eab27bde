//! Changes of mode.

use alloc::format;

use lexgen_core::nfa::ModeId;
use lexgen_core::program::Action;

use super::stack::Push;
use super::{Context, Engine};
use crate::error::Quoted;
use crate::{Error, ErrorKind, Span};

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Actor {
    /// The rule's own option, which the lanes have foreseen.
    Rule,
    /// A callback or the parser.
    Code,
}

impl Engine {
    #[inline(always)]
    pub(crate) fn mode(&self) -> ModeId {
        self.mode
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
    pub(crate) fn act(
        &mut self,
        cx: &Context,
        action: Action,
        actor: Actor,
        opener: Span,
    ) -> Result<(), Error> {
        let old = self.mode;
        let foreseen = match action {
            Action::Stay => return Ok(()),
            Action::Switch(mode) => {
                self.mode = mode;
                mode
            }
            Action::Push(mode) => {
                self.push(cx, mode, opener)?;
                mode
            }
            Action::Pop => {
                self.pop(cx)?;
                if !self.gear.is_following() {
                    return Ok(());
                }
                cx.automaton.table().mode_after_pop(old)
            }
        };
        if self.mode != if actor == Actor::Rule { foreseen } else { old } {
            self.leave_list();
        }
        Ok(())
    }

    /// For the parser.
    #[inline(always)]
    pub(crate) fn switch_mode(&mut self, mode: ModeId) {
        if self.gear.is_following() && mode != self.mode {
            self.leave_list();
        }
        self.mode = mode;
    }

    #[inline(always)]
    fn push(&mut self, cx: &Context, mode: ModeId, opener: Span) -> Result<(), Error> {
        if self.mark.is_some() {
            self.save_stack(cx);
        }
        if self.rare_mut().stack.get_mut().is_after(&opener) {
            self.settled_frames(cx);
        }
        let below = self.mode;
        let rare = self.rare_mut();
        if rare.stack.get_mut().depth() >= rare.settings.max_depth {
            return Err(self.too_deep(cx));
        }
        rare.stack.get_mut().push(Push { below, opener });
        self.mode = mode;
        Ok(())
    }

    #[inline(always)]
    fn pop(&mut self, cx: &Context) -> Result<(), Error> {
        if self.mark.is_some() {
            self.save_stack(cx);
        }
        match self.rare.get_mut().and_then(|rare| rare.stack.get_mut().pop()) {
            Some(below) => self.mode = below,
            None => return Err(self.nothing_to_pop(cx)),
        }
        Ok(())
    }

    /// Reports the innermost mode, and closes them all.
    #[cold]
    pub(super) fn unclosed(&mut self, cx: &Context) -> Error {
        let name = &cx.automaton.program().mode(self.mode).name;
        let message = format!("the input ends inside mode `{name}`, which was opened");
        let frames = self.settled_frames(cx);
        while self.depth() > 0 && self.pop(cx).is_ok() {}
        let opener = frames.top().map(|top| top.opener.clone()).unwrap_or_default();
        Error::new(ErrorKind::UnclosedMode, opener, message)
    }

    #[cold]
    fn too_deep(&mut self, cx: &Context) -> Error {
        self.leave_list();
        let message = format!("modes nest deeper than the limit of {}", self.settings().max_depth);
        self.error(cx, ErrorKind::ModeTooDeep, message)
    }

    #[cold]
    fn nothing_to_pop(&mut self, cx: &Context) -> Error {
        self.leave_list();
        let message = match cx.input.get(self.span()) {
            [] => "a mode is popped, but none is pushed".into(),
            text => format!("{} pops a mode, but none is pushed", Quoted(text)),
        };
        self.error(cx, ErrorKind::NothingToPop, message)
    }
}
