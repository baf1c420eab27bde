//! The end of the input: modes that are still open, and going on after it from a checkpoint.

use lexgen_core::input::NeedMore;
use lexgen_core::nfa::{ModeId, RuleSet};

use super::fallback::{Event, Fallback};
use super::stack::Frames;
use super::{Context, Engine, Fault, Phase};

/// The modes that the end of the input has closed. A checkpoint has them open.
#[derive(Clone, Debug)]
pub(super) struct ClosedModes {
    pub(super) mode: ModeId,
    pub(super) frames: Frames,
}

impl Engine {
    fn close_modes(&mut self, cx: &Context) {
        if self.depth() > 0 {
            let closed = ClosedModes { mode: self.mode, frames: self.settled_frames(cx) };
            self.rare_mut().closed_modes = Some(closed);
            while self.pop(cx).is_ok() {}
        }
    }
}

impl Fallback<'_, '_> {
    /// Lets lexing go on if there is text past where the input once ended.
    #[cold]
    pub(super) fn look_past_former_end(&mut self) -> Result<(), NeedMore> {
        if self.cx.input.byte(self.at.cursor)?.is_some() {
            self.engine.phase = if self.at.cursor == 0 { Phase::Start } else { Phase::Running };
        } else if self.engine.phase == Phase::Reopened {
            self.engine.phase = Phase::Done;
        }
        Ok(())
    }

    pub(super) fn end_of_input(&mut self) -> Event {
        let cursor = self.at.cursor;
        if self.engine.phase == Phase::Unclosed {
            self.engine.close_modes(&self.cx);
        }
        if let Some(fault) = self.unclosed_mode() {
            self.take_until(cursor);
            self.engine.close_modes(&self.cx);
            self.engine.phase = Phase::Unclosed;
            return Event::Fault(fault);
        }
        if let (0, Some(kept)) = (self.engine.depth(), self.at.kept) {
            self.take_until(cursor);
            return Event::Fault(Fault::Unfinished(kept.rule));
        }
        self.take_until(cursor);
        self.engine.phase = Phase::Done;
        let eof = self.specials().eof;
        eof.map_or(Event::Nothing, |rule| Event::Match(self.matched(rule, cursor)))
    }

    /// For the innermost pushed mode that has no `#[eof]`.
    fn unclosed_mode(&self) -> Option<Fault> {
        let mut mode = self.engine.mode;
        for frame in self.engine.settled_frames(&self.cx).iter() {
            if (self.circumstances.specials_of)(RuleSet { mode, ..self.rules() }).eof.is_none() {
                return Some(Fault::Unclosed { mode, opener: frame.opener.clone() });
            }
            mode = frame.below;
        }
        None
    }
}
