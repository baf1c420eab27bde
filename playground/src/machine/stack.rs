//! The stack of modes, and the end of the input.

use lexgen_core::program::Action;

use super::{Accept, Machine, Output};

/// A mode on the stack.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Frame {
    pub(crate) mode: usize,
    /// `None` for the outermost.
    pub(crate) below: Option<Below>,
}

/// All that the end of the input needs to know of the frames below one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub(crate) struct Below {
    outermost: usize,
    /// One of them was pushed, and has no `#[eof]`.
    is_unclosed: bool,
}

impl Frame {
    pub(crate) const FIRST: Frame = Frame { mode: 0, below: None };
}

impl Machine {
    /// Changes the stack as an accept says, and gives what becomes of its text.
    pub(crate) fn act<'a>(&self, accept: &'a Accept, stack: &mut Vec<Frame>) -> &'a Output {
        let top = stack.len() - 1;
        match accept.action {
            Action::Stay => {}
            Action::Switch(mode) => stack[top].mode = mode.0.into(),
            Action::Push(mode) => {
                stack.push(Frame { mode: mode.0.into(), below: Some(self.sum_up(stack[top])) });
            }
            Action::Pop if top == 0 => return &Output::Error,
            Action::Pop => stack.truncate(top),
        }
        &accept.output
    }

    /// The items at the end of the input. The first takes any text that `more` has kept.
    pub(crate) fn ending(&self, top: Frame, has_kept: bool) -> Vec<&Output> {
        let Below { outermost, is_unclosed } = self.sum_up(top);
        let has_error = is_unclosed || has_kept && top.below.is_none();
        let eof = &self.modes[if is_unclosed { outermost } else { top.mode }].eof;
        has_error.then_some(&Output::Error).into_iter().chain(eof).collect()
    }

    /// This frame and those below it.
    fn sum_up(&self, Frame { mode, below }: Frame) -> Below {
        match below {
            None => Below { outermost: mode, is_unclosed: false },
            Some(below) => {
                Below { is_unclosed: below.is_unclosed || self.modes[mode].eof.is_none(), ..below }
            }
        }
    }
}
